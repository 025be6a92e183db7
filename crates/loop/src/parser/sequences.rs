//! Sequences and commands.

use treize_syntax::Problem;

use super::{Parsed, Parser};
use crate::lexer::Kind;
use crate::syntax::{
    Expression, ExpressionKind, Loop, Postcondition, Sequence, Statement, StatementKind, System,
};

impl Parser<'_, '_> {
    /// `{ seq }`.
    pub(super) fn body(&mut self) -> Parsed<Sequence> {
        self.expect("{")?;
        let sequence = self.scoped(Self::sequence)?;
        self.expect("}")
            .map_err(|problem| match sequence.coercion {
                Some(_) => problem.note("`(… :> …)` ends its sequence, and takes no `;`"),
                None => problem,
            })?;
        Ok(sequence)
    }

    fn sequence(&mut self) -> Parsed<Sequence> {
        let mut statements = Vec::new();
        loop {
            let start = self.peek(0).span;
            let kind = match self.peek(0).text {
                "}" | ":>" | ")" | "" => {
                    return Ok(Sequence {
                        statements,
                        coercion: None,
                        end: start,
                    });
                }
                "(" if !self.is_at_callee() => {
                    self.advance();
                    let subject = self.scoped(Self::sequence)?;
                    if self.peek(0).text != ":>" {
                        return Err(self.unexpected("`:>`"));
                    }
                    let coercion = Some(self.coercion(subject, Self::postcondition)?);
                    self.expect(")")?;
                    return Ok(Sequence {
                        statements,
                        coercion,
                        end: self.since(start),
                    });
                }
                "?" => self.unpack()?,
                "[" => self.witness()?,
                _ => self.command()?,
            };
            let span = self.since(start);
            if !matches!(kind, StatementKind::Unpack(_) | StatementKind::Witness(..)) {
                self.expect(";")?;
            }
            statements.push(Statement { kind, span });
        }
    }

    /// Whether the parenthesis here starts an expression, which arguments must follow.
    fn is_at_callee(&self) -> bool {
        let mut next = self.token(self.peek(0).after);
        while matches!(next.text, "{" | "[" | ":>" | "<:") {
            next = self.token(next.after);
        }
        next.text == "("
    }

    /// Whether the parentheses after this word hold a `;`, as only those of a call do.
    pub(super) fn is_at_call(&self) -> bool {
        let mut position = self.position + 2;
        while position < self.peek(1).after && self.token(position).text != ";" {
            position = self.token(position).after.max(position + 1);
        }
        position < self.peek(1).after
    }

    fn unpack(&mut self) -> Parsed<StatementKind> {
        self.dependent_only("individuals")?;
        self.advance();
        let binder = self.binder()?;
        self.expect(".")?;
        Ok(StatementKind::Unpack(binder))
    }

    fn witness(&mut self) -> Parsed<StatementKind> {
        self.dependent_only("witnesses")?;
        self.advance();
        let individual = self.individual()?;
        self.expect("in")?;
        let postcondition = self.postcondition()?;
        self.expect("]")?;
        Ok(StatementKind::Witness(individual, postcondition))
    }

    fn command(&mut self) -> Parsed<StatementKind> {
        let (first, second) = (self.peek(0), self.peek(1));
        match (first.text, second.text) {
            ("{", _) => Ok(StatementKind::Block(
                None,
                self.body()?,
                self.postcondition()?,
            )),
            (_, ":=") => {
                let name = self.identifier()?;
                self.advance();
                Ok(StatementKind::Assign(name, self.value()?))
            }
            (_, ":") => {
                self.dependent_only("labels")?;
                let label = self.identifier()?;
                self.advance();
                Ok(StatementKind::Block(
                    Some(label),
                    self.body()?,
                    self.postcondition()?,
                ))
            }
            (_, "=") if first.kind == Kind::Word => {
                Err(Problem::new(second.span, "expected `:=`, found `=`"))
            }
            ("cst", _) if second.kind == Kind::Word => {
                self.advance();
                let name = self.identifier()?;
                self.expect("=")?;
                Ok(StatementKind::Constant(name, self.value()?))
            }
            ("var", _) if second.kind == Kind::Word => self.variable(),
            ("for", _) if second.kind == Kind::Word => self.scoped(Self::for_loop),
            ("inc" | "dec", "(") if !self.is_at_call() => {
                self.position += 2;
                let name = self.identifier()?;
                self.expect(")")?;
                Ok(match first.text {
                    "inc" => StatementKind::Increment(name),
                    _ => StatementKind::Decrement(name),
                })
            }
            ("jump", "(") if !self.is_at_call() => self.jump(),
            _ if first.kind == Kind::Symbol && !matches!(first.text, "(" | "*") => {
                Err(self.unexpected("a command"))
            }
            _ => {
                let foreign = self.foreign_command();
                self.call().map_err(|problem| foreign.unwrap_or(problem))
            }
        }
    }

    fn variable(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let name = self.identifier()?;
        let value = match self.peek(0).text {
            ":" | "=" => return Err(self.unexpected("`:=` or `;`")),
            _ if self.accept(":=") => self.value()?,
            _ => Expression {
                kind: ExpressionKind::Star,
                span: name.span,
            },
        };
        Ok(StatementKind::Variable(name, value))
    }

    fn jump(&mut self) -> Parsed<StatementKind> {
        self.dependent_only("jumps")?;
        self.position += 2;
        if self.peek(0).text == ")" {
            return Err(self.unexpected("a label or a continuation"));
        }
        let mut arguments = self.list(Self::value, ")")?;
        let target = arguments.remove(0);
        Ok(StatementKind::Jump(
            target,
            arguments,
            self.postcondition()?,
        ))
    }

    fn call(&mut self) -> Parsed<StatementKind> {
        let callee = self.expression()?;
        if !self.accept("(") {
            return Err(self.unexpected("`:=` or the arguments of a call"));
        }
        let arguments = self.list(Self::value, ";").map_err(|problem| {
            let next = self.peek(0);
            if next.text == ")" && problem.span == next.span {
                problem.note("a call is written `p(arguments; outputs)`, even if a list is empty")
            } else {
                problem
            }
        })?;
        Ok(StatementKind::Call(
            callee,
            arguments,
            self.list(Self::identifier, ")")?,
        ))
    }

    fn for_loop(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let counter = self.identifier()?;
        let mut index = None;
        if self.system() == System::Dependent || self.peek(0).text == ":" {
            self.dependent_only("type on a loop's counter")?;
            for text in [":", "nat", "("] {
                self.expect(text).map_err(|problem| {
                    problem.note(
                        "a loop starts `for i:nat(n) := 0 until`, where `n` is a new individual",
                    )
                })?;
            }
            index = Some(self.name()?);
            self.expect(")")?;
        }
        for text in [":=", "0", "until"] {
            self.expect(text)?;
        }
        let bound = self.bound()?;
        self.individuals.extend(index.clone());
        let body = self.body()?;
        let start = self.peek(0);
        let items = match start.kind {
            Kind::Word if self.peek(1).text == ":" => vec![self.declaration()?],
            _ if self.accept("[") => self.list(Self::declaration, "]")?,
            _ => return Err(self.unexpected("the loop's invariant, such as `[x:top]`")),
        };
        let invariant = Postcondition {
            binders: Vec::new(),
            items,
            span: self.since(start.span),
        };
        Ok(StatementKind::For(Box::new(Loop {
            counter,
            index,
            bound,
            body,
            invariant,
        })))
    }
}
