//! `type T(x, y) = …;` and `ind f(x, y) = …;`, and their uses.
//!
//! A use is expanded as it is read, so a body holds no abbreviations and cannot be recursive.

use std::rc::Rc;

use treize_syntax::{Problem, Span};

use super::expansion::{Expansion, Phrase, placeholder};
use super::{Parsed, Parser};
use crate::syntax::{Function, Individual, Name, Type, Use};

/// What an abbreviation or a parameter stands for. Each sort has its own names.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    Type,
    Individual,
}

impl Sort {
    fn noun(self) -> &'static str {
        match self {
            Sort::Type => "a type",
            Sort::Individual => "an individual",
        }
    }

    fn other(self) -> Sort {
        match self {
            Sort::Type => Sort::Individual,
            Sort::Individual => Sort::Type,
        }
    }
}

pub(super) struct Abbreviation {
    name: Name,
    parameters: Vec<Sort>,
    /// Its only free individuals are [placeholders](placeholder).
    body: Phrase,
}

/// The abbreviation whose body is being read.
pub(super) struct Heading {
    name: Name,
    sort: Sort,
    /// The first use of each settles its sort.
    parameters: Vec<(Name, Option<Sort>)>,
}

impl Parser<'_, '_> {
    /// A definition, from its keyword on.
    pub(super) fn abbreviation(&mut self, sort: Sort) -> Parsed<()> {
        if sort == Sort::Individual {
            self.dependent_only("individuals")?;
        }
        self.advance();
        let name = self.name()?;
        self.check_is_free(&name, sort)?;
        let parameters = self.parameters(sort)?;
        self.expect("=")?;
        self.heading = Some(Heading {
            name: name.clone(),
            sort,
            parameters,
        });
        let body = self.phrase(sort)?;
        self.expect(";")?;
        self.mentions.clear();
        let heading = self.heading.take().into_iter();
        let settled = |(parameter, sort): (Name, Option<Sort>)| {
            let message = format!("the parameter `{}` is not used", parameter.text);
            sort.ok_or_else(|| {
                Problem::new(parameter.span, message)
                    .note("only its use tells whether it is a type or an individual")
            })
        };
        let parameters = heading.flat_map(|heading| heading.parameters).map(settled);
        let abbreviation = Abbreviation {
            parameters: parameters.collect::<Parsed<_>>()?,
            name: name.clone(),
            body,
        };
        (self.reading.abbreviations).insert((sort, name.text), Rc::new(abbreviation));
        Ok(())
    }

    fn check_is_free(&self, name: &Name, sort: Sort) -> Parsed<()> {
        let Name { text, span } = name;
        if is_built_in(text, sort) {
            let message = format!("`{text}` is built in, and cannot be defined");
            return Err(Problem::new(*span, message));
        }
        match self.atoms.get(text) {
            Some(&early) if sort == Sort::Type => {
                let message = format!("the type `{text}` is used before its definition");
                Err(Problem::new(early, message).note(self.defined_on(name, early)))
            }
            _ => Ok(()),
        }
    }

    fn parameters(&mut self, sort: Sort) -> Parsed<Vec<(Name, Option<Sort>)>> {
        let mut parameters: Vec<(Name, _)> = Vec::new();
        if !self.accept("(") {
            return Ok(parameters);
        }
        for name in self.list(Self::name, ")")? {
            let Name { text, span } = &name;
            if is_built_in(text, Sort::Type) {
                let message = format!("`{text}` is built in, and cannot be a parameter");
                return Err(Problem::new(*span, message));
            }
            if parameters.iter().any(|(other, _)| other.text == *text) {
                return Err(Problem::new(
                    *span,
                    format!("two parameters are named `{text}`"),
                ));
            }
            // An individual has no types in it.
            parameters.push((name, (sort == Sort::Individual).then_some(sort)));
        }
        Ok(parameters)
    }

    fn phrase(&mut self, sort: Sort) -> Parsed<Phrase> {
        match sort {
            Sort::Type => self.type_().map(Phrase::Type),
            Sort::Individual => self.individual().map(Phrase::Individual),
        }
    }

    /// Reads a parameter or the use of an abbreviation, if the next word is one for a type.
    pub(super) fn defined_type(&mut self) -> Parsed<Option<Type>> {
        if let Some(parameter) = self.parameter(Sort::Type)? {
            return Ok(Some(Type::Atom(parameter)));
        }
        Ok(match self.use_of(Sort::Type)? {
            Some(Phrase::Type(type_)) => Some(type_),
            _ => None,
        })
    }

    /// The same for an individual.
    pub(super) fn defined_individual(&mut self) -> Parsed<Option<Individual>> {
        if let Some(parameter) = self.parameter(Sort::Individual)? {
            return Ok(Some(Individual::Variable(parameter)));
        }
        Ok(match self.use_of(Sort::Individual)? {
            Some(Phrase::Individual(individual)) => Some(individual),
            _ => None,
        })
    }

    fn parameter(&mut self, sort: Sort) -> Parsed<Option<Name>> {
        let (token, next) = (self.peek(0), self.peek(1));
        let parameters = (self.heading.iter_mut()).flat_map(|heading| &mut heading.parameters);
        let found = (parameters.enumerate()).find(|(_, (name, _))| *name.text == *token.text);
        let Some((position, (_, known))) = found else {
            return Ok(None);
        };
        if next.text == "(" {
            return Ok(None);
        }
        if *known.get_or_insert(sort) != sort {
            return Err(wrong_sort(token.text, token.span, sort));
        }
        self.advance();
        Ok(Some(placeholder(position, token.span)))
    }

    fn use_of(&mut self, sort: Sort) -> Parsed<Option<Phrase>> {
        let head = self.peek(0);
        let Some(abbreviation) = self.lookup(head.text, sort) else {
            return self.check_is_undefined(sort).map(|()| None);
        };
        self.advance();
        let arguments = self.scoped(|this| this.arguments(&abbreviation, head.span))?;
        let span = self.since(head.span);
        // With no arguments there is nothing for a binder to capture.
        let visible = if arguments.is_empty() {
            &[][..]
        } else {
            &self.individuals[..]
        };
        let mut expansion = Expansion {
            arguments: &arguments,
            visible,
            span,
            depth: self.depth,
            size: &mut self.reading.expanded,
            atoms: &mut self.mentions,
            binders: Vec::new(),
        };
        let phrase = (expansion.phrase(&abbreviation.body))
            .map_err(|problem| problem.note(self.defined_on(&abbreviation.name, span)))?;
        self.reading.program.uses.push(Use {
            span,
            definition: abbreviation.name.clone(),
        });
        Ok(Some(phrase))
    }

    fn lookup(&self, name: &str, sort: Sort) -> Option<Rc<Abbreviation>> {
        self.reading
            .abbreviations
            .get(&(sort, name.into()))
            .cloned()
    }

    /// The next word abbreviates nothing of this sort. That is an error if it was meant to.
    fn check_is_undefined(&self, sort: Sort) -> Parsed<()> {
        let token = self.peek(0);
        if let Some(heading) = &self.heading
            && (heading.sort, &*heading.name.text) == (sort, token.text)
        {
            let message = format!("`{}` is used in its own definition", token.text);
            return Err(
                Problem::new(token.span, message).note("an abbreviation cannot be recursive")
            );
        }
        match self.lookup(token.text, sort.other()) {
            Some(other) if !is_built_in(token.text, sort) => {
                let note = self.defined_on(&other.name, token.span);
                Err(wrong_sort(token.text, token.span, sort).note(note))
            }
            _ => Ok(()),
        }
    }

    fn arguments(&mut self, abbreviation: &Abbreviation, head: Span) -> Parsed<Vec<Phrase>> {
        let Abbreviation {
            name, parameters, ..
        } = abbreviation;
        let miscounted = |this: &Self, span| {
            let count = match parameters.len() {
                0 => "no arguments".to_owned(),
                1 => "one argument".to_owned(),
                count => format!("{count} arguments"),
            };
            Problem::new(span, format!("`{}` takes {count}", name.text))
                .note(this.defined_on(name, head))
        };
        let whole = match self.peek(0) {
            opening if opening.text == "(" => head.to(self.token(opening.after - 1).span),
            _ if parameters.is_empty() => return Ok(Vec::new()),
            _ => return Err(miscounted(self, head)),
        };
        self.advance();
        let mut arguments = Vec::new();
        while !self.accept(")") {
            if !arguments.is_empty() && !self.accept(",") {
                return Err(self.unexpected("`,` or `)`"));
            }
            let Some(&sort) = parameters.get(arguments.len()) else {
                return Err(miscounted(self, whole));
            };
            let (start, number) = (self.peek(0).span, arguments.len() + 1);
            let argument = self.phrase(sort).map_err(|problem| {
                if problem.span != start {
                    return problem;
                }
                problem
                    .note(format!(
                        "argument {number} of `{}` is {}",
                        name.text,
                        sort.noun()
                    ))
                    .note(self.defined_on(name, head))
            });
            arguments.push(argument?);
        }
        if arguments.len() < parameters.len() {
            return Err(miscounted(self, whole));
        }
        Ok(arguments)
    }

    fn defined_on(&self, name: &Name, reader: Span) -> String {
        self.reading.sources.defined_on(name, reader)
    }
}

fn is_built_in(name: &str, sort: Sort) -> bool {
    match sort {
        Sort::Type => matches!(name, "top" | "bot" | "nat" | "proc"),
        Sort::Individual => Function::named(name).is_some(),
    }
}

fn wrong_sort(name: &str, span: Span, needed: Sort) -> Problem {
    let (found, needed) = (needed.other().noun(), needed.noun());
    Problem::new(
        span,
        format!("`{name}` is {found}, where {needed} is needed"),
    )
}
