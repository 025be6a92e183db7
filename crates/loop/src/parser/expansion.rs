//! Putting the arguments of an abbreviation into its body, without capture and within limits.

use std::rc::Rc;

use treize_syntax::{Problem, Span};

use super::{DEEPEST_NESTING, Parsed};
use crate::deeper;
use crate::syntax::{Individual, Name, Output, Type};

/// For all the uses in a program together. Thirty short definitions can stand for a billion.
const MOST_SYMBOLS: usize = 1_000_000;

/// A long name counts as several symbols.
const BYTES_IN_A_SYMBOL: usize = 16;

/// A body or an argument.
pub(super) enum Phrase {
    Type(Type),
    Individual(Individual),
}

/// What a body has for the parameter at `position`. It is a numeral, which nothing else is called.
pub(super) fn placeholder(position: usize, span: Span) -> Name {
    Name {
        text: position.to_string().into(),
        span,
    }
}

/// One use of an abbreviation.
pub(super) struct Expansion<'a> {
    pub arguments: &'a [Phrase],
    /// The individuals that the arguments may mention.
    pub visible: &'a [Name],
    /// The use, which all of the result is said to stand at.
    pub span: Span,
    pub depth: usize,
    /// The symbols so far, of this use and of those before it.
    pub size: &'a mut usize,
    /// Receives the propositional variables of the result.
    pub atoms: &'a mut Vec<Name>,
    /// The binders passed, innermost last: the name in the body, and that in the result.
    pub binders: Vec<(Rc<str>, Rc<str>)>,
}

impl<'a> Expansion<'a> {
    pub fn phrase(&mut self, body: &Phrase) -> Parsed<Phrase> {
        match body {
            Phrase::Type(type_) => self.type_(type_).map(Phrase::Type),
            Phrase::Individual(individual) => self.individual(individual).map(Phrase::Individual),
        }
    }

    fn individual(&mut self, individual: &Individual) -> Parsed<Individual> {
        self.nested(|this| match individual {
            Individual::Numeral(count) => {
                this.spend(*count)?;
                Ok(Individual::Numeral(*count))
            }
            Individual::Variable(name) => {
                if let Some(Phrase::Individual(argument)) = this.argument(name) {
                    return this.verbatim().individual(argument);
                }
                let binder = this.binders.iter().rfind(|(old, _)| *old == name.text);
                let text = binder.map_or(&name.text, |(_, new)| new).clone();
                this.name(text).map(Individual::Variable)
            }
            Individual::Apply(function, arguments) => {
                let arguments = arguments.iter().map(|argument| this.individual(argument));
                Ok(Individual::Apply(
                    *function,
                    arguments.collect::<Parsed<_>>()?,
                ))
            }
        })
    }

    fn type_(&mut self, type_: &Type) -> Parsed<Type> {
        self.nested(|this| match type_ {
            Type::Top | Type::Bottom | Type::Nat(None) => Ok(type_.clone()),
            Type::Atom(name) => {
                if let Some(Phrase::Type(argument)) = this.argument(name) {
                    return this.verbatim().type_(argument);
                }
                let name = this.name(name.text.clone())?;
                this.atoms.push(name.clone());
                Ok(Type::Atom(name))
            }
            Type::Nat(Some(value)) => Ok(Type::Nat(Some(this.individual(value)?))),
            Type::Equal(left, right) => {
                Ok(Type::Equal(this.individual(left)?, this.individual(right)?))
            }
            Type::Procedure {
                binders,
                inputs,
                output,
            } => Ok(Type::Procedure {
                binders: this.bind(binders)?,
                inputs: this.types(inputs)?,
                output: Output {
                    binders: this.bind(&output.binders)?,
                    items: this.types(&output.items)?,
                    span: this.span,
                },
            }),
        })
    }

    fn types(&mut self, types: &[Type]) -> Parsed<Vec<Type>> {
        types.iter().map(|type_| self.type_(type_)).collect()
    }

    fn argument(&self, name: &Name) -> Option<&'a Phrase> {
        self.arguments.get(name.text.parse::<usize>().ok()?)
    }

    /// Copies an argument, in which nothing is replaced or renamed.
    fn verbatim(&mut self) -> Expansion<'_> {
        Expansion {
            arguments: &[],
            visible: &[],
            span: self.span,
            depth: self.depth - 1,
            size: self.size,
            atoms: self.atoms,
            binders: Vec::new(),
        }
    }

    /// Enters `binders`. Each gets primes until it hides nothing that its scope may mention.
    fn bind(&mut self, binders: &[Name]) -> Parsed<Vec<Name>> {
        let mut renamed = Vec::new();
        for binder in binders {
            let mut name = self.name(binder.text.clone())?;
            while self.would_capture(&binder.text, &name.text) {
                name = self.name(format!("{}'", name.text).into())?;
            }
            self.binders.push((binder.text.clone(), name.text.clone()));
            renamed.push(name);
        }
        Ok(renamed)
    }

    fn would_capture(&self, binder: &str, candidate: &str) -> bool {
        let mut outer = self.binders.iter();
        self.visible.iter().any(|name| *name.text == *candidate)
            || outer.any(|(old, new)| **new == *candidate && **old != *binder)
    }

    fn name(&mut self, text: Rc<str>) -> Parsed<Name> {
        self.spend(text.len().div_ceil(BYTES_IN_A_SYMBOL))?;
        Ok(Name {
            text,
            span: self.span,
        })
    }

    /// Copies one symbol and what is under it, and then leaves the binders entered there.
    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.spend(1)?;
        if self.depth >= DEEPEST_NESTING {
            return Err(
                Problem::new(self.span, "this expands to something nested too deeply")
                    .note(format!("the limit is {DEEPEST_NESTING} levels")),
            );
        }
        let bound = self.binders.len();
        self.depth += 1;
        let result = deeper(|| work(self));
        self.depth -= 1;
        self.binders.truncate(bound);
        result
    }

    fn spend(&mut self, symbols: usize) -> Parsed<()> {
        *self.size += symbols;
        if *self.size <= MOST_SYMBOLS {
            return Ok(());
        }
        Err(
            Problem::new(self.span, "the abbreviations expand to too much").note(format!(
                "the limit is {MOST_SYMBOLS} symbols for all uses together, with numerals in unary"
            )),
        )
    }
}
