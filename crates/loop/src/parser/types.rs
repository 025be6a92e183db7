//! Individuals, types and environments.

use treize_syntax::Problem;

use super::{Parsed, Parser};
use crate::lexer::Kind;
use crate::syntax::{
    Declaration, Exists, Function, Individual, Output, Postcondition, System, Type,
};

impl Parser<'_, '_> {
    pub(super) fn individual(&mut self) -> Parsed<Individual> {
        match self.peek(0).kind {
            Kind::Numeral => return self.numeral().map(Individual::Numeral),
            Kind::Word => {}
            _ => return Err(self.unexpected("an individual, such as `0`, `n` or `succ(n)`")),
        }
        let (word, is_applied) = (self.peek(0).text, self.peek(1).text == "(");
        if !is_applied
            && self
                .individuals
                .iter()
                .rev()
                .any(|bound| *bound.text == *word)
        {
            return self.name().map(Individual::Variable);
        }
        if let Some(individual) = self.defined_individual()? {
            return Ok(individual);
        }
        if is_applied {
            return self.scoped(Self::application);
        }
        let name = self.name()?;
        let text = &name.text;
        let problem = Problem::new(name.span, format!("the individual `{text}` is not bound"))
            .note(format!(
                "`forall {text}`, `exists {text}`, `?{text}.` or `for x:nat({text})` would bind it"
            ));
        if self.mentions.iter().any(|other| other.text == name.text) {
            return Err(problem.note(format!(
                "a type cannot mention the program's `{text}`, only the individual in its type"
            )));
        }
        Err(problem)
    }

    fn application(&mut self) -> Parsed<Individual> {
        let head = self.advance();
        let Some(function) = Function::named(head.text) else {
            let known = Function::ALL.map(Function::spelling).join(", ");
            return Err(
                Problem::new(head.span, format!("unknown function `{}`", head.text))
                    .note(format!("the functions are {known}"))
                    .note(format!(
                        "an earlier `ind {}(…) = …;` would define it",
                        head.text
                    )),
            );
        };
        self.expect("(")?;
        let arguments = self.list(Self::individual, ")")?;
        if arguments.len() != function.arity() {
            let count = if function.arity() == 1 {
                "one argument"
            } else {
                "two arguments"
            };
            return Err(Problem::new(
                self.since(head.span),
                format!("`{}` takes {count}", head.text),
            ));
        }
        Ok(Individual::Apply(function, arguments))
    }

    pub(super) fn is_at_equation(&self) -> bool {
        let next = self.peek(1);
        matches!(self.peek(0).kind, Kind::Word | Kind::Numeral)
            && (next.text == "=" || next.text == "(" && self.token(next.after).text == "=")
    }

    pub(super) fn equation(&mut self) -> Parsed<(Individual, Individual)> {
        self.dependent_only("equations")?;
        let left = self.individual()?;
        self.expect("=")?;
        Ok((left, self.individual()?))
    }

    pub(super) fn type_(&mut self) -> Parsed<Type> {
        self.scoped(|this| {
            if this.is_at_equation() {
                return this
                    .equation()
                    .map(|(left, right)| Type::Equal(left, right));
            }
            if this.accept("top") {
                return Ok(Type::Top);
            }
            let token = this.peek(0);
            match token.text {
                "nat" => this.nat(),
                "proc" => this.prototype(),
                "~" => this.negation(),
                "bot" => {
                    this.dependent_only("`bot`")?;
                    this.advance();
                    Ok(Type::Bottom)
                }
                _ if token.kind == Kind::Word => this.named_type(),
                _ => Err(this.unexpected("a type")),
            }
        })
    }

    fn named_type(&mut self) -> Parsed<Type> {
        if let Some(type_) = self.defined_type()? {
            return Ok(type_);
        }
        if self.peek(1).text == "(" {
            let word = self.peek(0);
            return Err(
                Problem::new(word.span, format!("unknown type `{}`", word.text)).note(format!(
                    "an earlier `type {}(…) = …;` would define it",
                    word.text
                )),
            );
        }
        self.dependent_only("propositional variables")?;
        let name = self.identifier()?;
        self.atoms.entry(name.text.clone()).or_insert(name.span);
        Ok(Type::Atom(name))
    }

    fn nat(&mut self) -> Parsed<Type> {
        let word = self.advance();
        match (self.accept("("), self.system()) {
            (false, System::Simple) => Ok(Type::Nat(None)),
            (false, System::Dependent) => Err(Problem::new(
                word.span,
                "`nat` needs its value, as in `nat(n)`",
            )
            .note("for simple types, pass `--simple`")),
            (true, _) => {
                self.dependent_only("individuals")?;
                let value = self.individual()?;
                self.expect(")")?;
                Ok(Type::Nat(Some(value)))
            }
        }
    }

    fn prototype(&mut self) -> Parsed<Type> {
        self.advance();
        let binders = self.binders("forall")?;
        self.expect("(")?;
        self.expect("[")?;
        let inputs = self.list(Self::type_, "]")?;
        self.expect("out")?;
        let output = self.output()?;
        self.expect(")")?;
        Ok(Type::Procedure {
            binders,
            inputs,
            output,
        })
    }

    fn negation(&mut self) -> Parsed<Type> {
        self.dependent_only("continuations")?;
        let span = self.advance().span;
        let inputs = if self.accept("(") {
            self.list(Self::type_, ")")?
        } else {
            vec![self.type_()?]
        };
        let output = Output {
            binders: Vec::new(),
            items: vec![Type::Bottom],
            span,
        };
        Ok(Type::Procedure {
            binders: Vec::new(),
            inputs,
            output,
        })
    }

    pub(super) fn declaration(&mut self) -> Parsed<Declaration> {
        let name = self.identifier()?;
        self.expect(":")?;
        let type_ = self.type_()?;
        Ok(Declaration {
            span: self.since(name.span),
            name,
            type_,
        })
    }

    pub(super) fn output(&mut self) -> Parsed<Output> {
        self.exists(Self::type_, "a list of types, such as `[nat(0)]`")
    }

    pub(super) fn postcondition(&mut self) -> Parsed<Postcondition> {
        self.exists(
            Self::declaration,
            "a list of variables with their types, such as `[x:top]`",
        )
    }

    fn exists<T>(&mut self, item: fn(&mut Self) -> Parsed<T>, what: &str) -> Parsed<Exists<T>> {
        self.scoped(|this| {
            let start = this.peek(0).span;
            let binders = this.binders("exists")?;
            if !this.accept("[") {
                return Err(this.unexpected(what));
            }
            let items = this.list(item, "]")?;
            Ok(Exists {
                binders,
                items,
                span: this.since(start),
            })
        })
    }
}
