//! Programs as LF text.
//!
//! The identifier `x` becomes the constant `'x`, and the individual `n` the variable `#n`. No
//! constructor starts with either mark, so a program may use any name.

use std::fmt::Write;

use hashbrown::HashSet;

use crate::deeper;
use crate::syntax::{
    Declaration, Exists, Expression, ExpressionKind, Individual, Name, Output, Postcondition,
    Procedure, Program, Sequence, StatementKind, System, Type,
};

/// Starts the LF name of an identifier.
pub const IDENTIFIER: char = '\'';

/// Starts the LF name of an individual.
pub const INDIVIDUAL: char = '#';

/// Defines each identifier of `program` as a distinct string of bits, as short as can be.
pub fn identifiers(program: &Program) -> String {
    let mut seen = HashSet::new();
    let names = program
        .constants
        .iter()
        .flat_map(|constant| constant.mentions.iter().chain([&constant.name]));
    let mut text = String::new();
    for (mut number, name) in names.filter(|name| seen.insert(&name.text)).enumerate() {
        _ = write!(text, "{IDENTIFIER}{} : ident = ", name.text);
        let mut length = 0;
        while number > 0 {
            text.push_str(["b0 (", "b1 ("][(number - 1) % 2]);
            (number, length) = ((number - 1) / 2, length + 1);
        }
        _ = writeln!(text, "eps{}.", ")".repeat(length));
    }
    text
}

/// `expression` as an LF term.
pub fn expression(expression: &Expression, system: System) -> String {
    Encoder::run(system, |encoder| encoder.expression(expression))
}

/// `individual` as an LF term.
pub fn individual(individual: &Individual) -> String {
    Encoder::run(System::Dependent, |encoder| encoder.individual(individual))
}

/// What ends the constants of `system` that both systems have.
pub fn mark(system: System) -> &'static str {
    match system {
        System::Simple => "'",
        System::Dependent => "",
    }
}

/// Each method writes a term that can stand as an argument, with a space before it.
struct Encoder {
    text: String,
    system: System,
    /// How many parentheses are open.
    depth: usize,
}

impl Encoder {
    fn run(system: System, work: impl FnOnce(&mut Encoder)) -> String {
        let mut encoder = Encoder {
            text: String::new(),
            system,
            depth: 0,
        };
        work(&mut encoder);
        encoder.text
    }

    fn word(&mut self, word: &str) {
        if !self.text.is_empty() && !self.text.ends_with(['(', ' ']) {
            self.text.push(' ');
        }
        self.text.push_str(word);
    }

    fn constant(&mut self, name: &str) {
        self.word(name);
        self.text.push_str(mark(self.system));
    }

    fn identifier(&mut self, name: &Name) {
        self.word(&format!("{IDENTIFIER}{}", name.text));
    }

    /// Opens a parenthesis, which the enclosing [`Encoder::group`] closes.
    fn open(&mut self) {
        self.word("(");
        self.depth += 1;
    }

    fn group(&mut self, work: impl FnOnce(&mut Self)) {
        let depth = self.depth;
        self.open();
        deeper(|| work(self));
        self.text.extend((depth..self.depth).map(|_| ')'));
        self.depth = depth;
    }

    fn apply(&mut self, head: &str, arguments: impl FnOnce(&mut Self)) {
        self.group(|this| {
            this.constant(head);
            arguments(this);
        });
    }

    /// `([n] body)`, or in the simple system just the body.
    fn lambda(&mut self, binder: Option<&Name>, body: impl FnOnce(&mut Self)) {
        self.group(|this| {
            binder.into_iter().for_each(|binder| this.binder(binder));
            body(this);
        });
    }

    fn binder(&mut self, binder: &Name) {
        self.word(&format!("[{INDIVIDUAL}{}:ind]", binder.text));
    }

    fn quantifiers(&mut self, quantifier: &str, binders: &[Name]) {
        for binder in binders {
            self.word(quantifier);
            self.binder(binder);
        }
    }

    fn list<T>(&mut self, letter: &str, items: &[T], item: fn(&mut Self, &T)) {
        self.apply(&format!("nil{letter}"), |this| {
            for each in items {
                this.constant(&format!(",{letter}"));
                item(this, each);
            }
        });
    }

    fn unary(&mut self, count: usize, successor: &str, zero: &str) {
        let opening = format!("({successor} ").repeat(count);
        self.word(&format!("{opening}{zero}{}", ")".repeat(count)));
    }

    fn individual(&mut self, individual: &Individual) {
        match individual {
            Individual::Numeral(count) => self.unary(*count, "succ", "0"),
            Individual::Variable(name) => self.word(&format!("{INDIVIDUAL}{}", name.text)),
            Individual::Apply(function, arguments) => self.apply(function.constant(), |this| {
                arguments
                    .iter()
                    .for_each(|argument| this.individual(argument));
            }),
        }
    }

    fn equation(&mut self, left: &Individual, sign: &str, right: &Individual) {
        self.group(|this| {
            this.individual(left);
            this.word(sign);
            this.individual(right);
        });
    }

    fn type_(&mut self, type_: &Type) {
        match type_ {
            Type::Top => self.constant("top"),
            Type::Bottom => self.constant("bot"),
            Type::Atom(name) => self.apply("atom", |this| this.identifier(name)),
            Type::Nat(None) => self.constant("nat"),
            Type::Nat(Some(value)) => self.apply("nat", |this| this.individual(value)),
            Type::Equal(left, right) => self.equation(left, "==", right),
            Type::Procedure {
                binders,
                inputs,
                output,
            } => self.apply("proc", |this| {
                if this.system == System::Simple {
                    this.list("p", inputs, Self::type_);
                    return this.list("p", &output.items, Self::type_);
                }
                this.open();
                this.quantifiers("all", binders);
                this.list("p", inputs, Self::type_);
                this.word("out");
                this.output(output, 0);
            }),
        }
    }

    /// Without the first `skipped` binders.
    fn output(&mut self, output: &Output, skipped: usize) {
        self.group(|this| {
            this.quantifiers("some", &output.binders[skipped..]);
            this.word("types");
            this.list("p", &output.items, Self::type_);
        });
    }

    fn environment(&mut self, declarations: &[Declaration]) {
        self.list("", declarations, |this, declaration| {
            this.identifier(&declaration.name);
            this.constant("@");
            this.type_(&declaration.type_);
        });
    }

    fn postcondition(&mut self, Exists { binders, items, .. }: &Postcondition) {
        match self.system {
            System::Simple => self.environment(items),
            System::Dependent => self.group(|this| {
                this.quantifiers("exists", binders);
                this.word("vars");
                this.environment(items);
            }),
        }
    }

    fn expression(&mut self, expression: &Expression) {
        match &expression.kind {
            ExpressionKind::Variable(name) => self.apply("^", |this| this.identifier(name)),
            ExpressionKind::Star => self.constant("star"),
            ExpressionKind::Numeral(count) => {
                self.apply("num", |this| this.unary(*count, "s", "zero"))
            }
            ExpressionKind::Axiom(left, right) => self.equation(left, "===", right),
            ExpressionKind::Procedure(procedure) => {
                self.apply("procedure", |this| this.header(procedure))
            }
            ExpressionKind::Instance(subject, individual) => self.apply("inst", |this| {
                this.expression(subject);
                this.individual(individual);
            }),
            ExpressionKind::Continuation(subject, output, individual) => {
                self.apply("cont-inst", |this| {
                    this.expression(subject);
                    this.lambda(output.binders.first(), |this| this.output(output, 1));
                    this.individual(individual);
                })
            }
            ExpressionKind::Coerce(coercion) => self.apply("coerce", |this| {
                this.expression(&coercion.subject);
                this.lambda(Some(&coercion.binder), |this| this.type_(&coercion.pattern));
                this.expression(&coercion.proof);
            }),
        }
    }

    fn header(&mut self, procedure: &Procedure) {
        if self.system == System::Dependent {
            self.open();
            self.quantifiers("forall", &procedure.binders);
            self.word("params");
        }
        self.environment(&procedure.inputs);
        self.postcondition(&procedure.outputs);
        self.sequence(&procedure.body);
    }

    fn sequence(&mut self, sequence: &Sequence) {
        self.group(|this| {
            for statement in &sequence.statements {
                this.text.push('\n');
                this.text.push_str(&"  ".repeat((this.depth / 2).min(12)));
                this.statement(&statement.kind);
            }
            let Some(coercion) = &sequence.coercion else {
                return this.constant("end");
            };
            this.word("subst");
            this.sequence(&coercion.subject);
            this.group(|this| {
                this.word("exists");
                this.binder(&coercion.binder);
                this.postcondition(&coercion.pattern);
            });
            this.expression(&coercion.proof);
        });
    }

    /// Writes all that comes before the rest of the sequence.
    fn statement(&mut self, statement: &StatementKind) {
        match statement {
            StatementKind::Unpack(binder) => {
                self.word("?");
                return self.binder(binder);
            }
            StatementKind::Witness(individual, postcondition) => {
                self.word("witness");
                self.individual(individual);
                self.postcondition(postcondition);
                return self.open();
            }
            StatementKind::Constant(name, value) => {
                self.named("cst", name);
                self.expression(value);
            }
            StatementKind::Variable(name, value) => {
                self.named("var", name);
                self.expression(value);
            }
            StatementKind::Assign(name, value) => {
                self.identifier(name);
                self.constant("<==");
                self.expression(value);
            }
            StatementKind::Increment(name) => self.named("inc", name),
            StatementKind::Decrement(name) => self.named("dec", name),
            StatementKind::Call(callee, arguments, outputs) => {
                self.constant("call");
                self.expression(callee);
                self.list("e", arguments, Self::expression);
                // Both systems have the same lists of identifiers.
                self.group(|this| {
                    this.word("nilx");
                    for output in outputs {
                        this.word(",x");
                        this.identifier(output);
                    }
                });
            }
            StatementKind::Block(label, body, postcondition) => {
                match label {
                    Some(label) => self.named("label", label),
                    None => self.constant("block"),
                }
                self.sequence(body);
                self.postcondition(postcondition);
            }
            StatementKind::Jump(target, arguments, postcondition) => {
                self.constant("jump");
                self.expression(target);
                self.list("e", arguments, Self::expression);
                self.postcondition(postcondition);
            }
            StatementKind::For(it) => {
                self.named("for", &it.counter);
                self.expression(&it.bound);
                self.lambda(it.index.as_ref(), |this| this.sequence(&it.body));
                self.lambda(it.index.as_ref(), |this| {
                    this.environment(&it.invariant.items)
                });
            }
        }
        self.constant(";");
    }

    fn named(&mut self, head: &str, name: &Name) {
        self.constant(head);
        self.identifier(name);
    }
}
