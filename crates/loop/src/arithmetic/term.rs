//! Individuals in a form that can be compared and shared.

use std::fmt;
use std::rc::Rc;

use hashbrown::HashMap;
use treize_engine::{Head, Tree};

use super::Assignment;
use crate::deeper;
use crate::syntax::{Function, Individual};

/// An individual. The successor of a number is always a number, so equal terms are identical.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// `succ` so many times over 0.
    Number(usize),
    /// `n`.
    Variable(Rc<str>),
    /// The place in a context where a step rewrites.
    Hole,
    /// Made by [`Term::apply`].
    Apply(Function, Rc<[Term]>),
}

/// Starts the name of an unknown. egg takes such a name for a variable of a pattern.
const UNKNOWN: char = '?';

/// A value for each of some unknowns.
pub type Substitution = HashMap<Term, Term>;

impl Term {
    /// A variable that stands for any term, and that no program can name.
    pub fn unknown(number: usize) -> Term {
        Term::Variable(format!("{UNKNOWN}{number}").into())
    }

    /// Its number, if it is an unknown.
    pub fn as_unknown(&self) -> Option<usize> {
        match self {
            Term::Variable(name) => name.strip_prefix(UNKNOWN)?.parse().ok(),
            _ => None,
        }
    }

    /// Whether an unknown occurs in it.
    pub fn has_unknowns(&self) -> bool {
        match self {
            Term::Apply(_, arguments) => arguments.iter().any(Term::has_unknowns),
            _ => self.as_unknown().is_some(),
        }
    }

    /// Whether it is `term` under some extension of `values`, which is then made.
    pub fn matches(&self, term: &Term, values: &mut Substitution) -> bool {
        if self.as_unknown().is_some() {
            return values.entry(self.clone()).or_insert_with(|| term.clone()) == term;
        }
        match (self, term.split()) {
            (Term::Apply(function, patterns), Some((other, arguments))) => {
                let mut pairs = patterns.iter().zip(&arguments);
                *function == other && pairs.all(|(pattern, part)| pattern.matches(part, values))
            }
            _ => self == term,
        }
    }

    /// `function(arguments)`.
    pub fn apply(function: Function, arguments: Vec<Term>) -> Term {
        match (function, &arguments[..]) {
            (Function::Succ, [Term::Number(number)]) => Term::Number(number + 1),
            _ => Term::Apply(function, arguments.into()),
        }
    }

    /// The inverse of [`Term::apply`].
    pub fn split(&self) -> Option<(Function, Vec<Term>)> {
        match self {
            Term::Number(number @ 1..) => Some((Function::Succ, vec![Term::Number(number - 1)])),
            Term::Apply(function, arguments) => Some((*function, arguments.to_vec())),
            _ => None,
        }
    }

    /// Puts what `replacement` gives in the place of each variable and hole.
    pub fn substitute(&self, replacement: &impl Fn(&Term) -> Option<Term>) -> Term {
        match self {
            Term::Number(_) => self.clone(),
            Term::Variable(_) | Term::Hole => replacement(self).unwrap_or_else(|| self.clone()),
            Term::Apply(function, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|argument| argument.substitute(replacement));
                Term::apply(*function, arguments.collect())
            }
        }
    }

    /// This context, with `filling` in its hole.
    pub fn fill(&self, filling: &Term) -> Term {
        self.substitute(&|part| (*part == Term::Hole).then(|| filling.clone()))
    }

    /// Its variables, in order of first occurrence.
    pub fn variables(&self) -> Vec<Rc<str>> {
        match self {
            Term::Variable(name) => vec![name.clone()],
            Term::Apply(_, arguments) => Term::variables_of(arguments),
            _ => Vec::new(),
        }
    }

    /// The variables of all of `terms`, each once.
    pub fn variables_of(terms: &[Term]) -> Vec<Rc<str>> {
        let mut names = Vec::new();
        for name in terms.iter().flat_map(Term::variables) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// How many symbols it has, with its numbers in unary.
    pub(super) fn size(&self) -> usize {
        match self {
            Term::Number(number) => number + 1,
            Term::Apply(_, arguments) => 1 + arguments.iter().map(Term::size).sum::<usize>(),
            _ => 1,
        }
    }

    /// The individual `tree`, whose definitions are unfolded. `variable` reads the other leaves.
    pub fn read(tree: &Tree, variable: &impl Fn(&Head) -> Option<Term>) -> Option<Term> {
        match tree {
            Tree::Apply(Head::Constant(name), _) if &**name == "0" => Some(Term::Number(0)),
            Tree::Apply(Head::Constant(name), arguments) => {
                let function = Function::ALL
                    .into_iter()
                    .find(|function| function.constant() == &**name)?;
                let arguments = arguments
                    .iter()
                    .map(|argument| deeper(|| Term::read(argument, variable)));
                Some(Term::apply(function, arguments.collect::<Option<_>>()?))
            }
            Tree::Apply(head, _) => variable(head),
            _ => None,
        }
    }

    /// Whether `succ` is its only function.
    pub fn is_pattern(&self) -> bool {
        match self {
            Term::Apply(function, inner) => *function == Function::Succ && inner[0].is_pattern(),
            _ => true,
        }
    }

    /// Whether this pattern is `number` for some extension of `known`, which is then made.
    pub fn fits(&self, number: usize, known: &mut Assignment) -> bool {
        match self {
            Term::Number(it) => *it == number,
            Term::Apply(Function::Succ, inner) => number > 0 && inner[0].fits(number - 1, known),
            Term::Variable(name) => {
                known.push((name.clone(), number));
                known
                    .iter()
                    .all(|entry| entry.0 != *name || entry.1 == number)
            }
            _ => false,
        }
    }
}

impl From<&Individual> for Term {
    fn from(individual: &Individual) -> Term {
        match individual {
            Individual::Numeral(number) => Term::Number(*number),
            Individual::Variable(name) => Term::Variable(name.text.clone()),
            Individual::Apply(function, arguments) => {
                Term::apply(*function, arguments.iter().map(Term::from).collect())
            }
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Number(number) => write!(formatter, "{number}"),
            Term::Variable(name) => formatter.write_str(name),
            Term::Hole => formatter.write_str("_"),
            Term::Apply(function, arguments) => {
                formatter.write_str(function.spelling())?;
                for (position, argument) in arguments.iter().enumerate() {
                    let separator = if position == 0 { '(' } else { ',' };
                    write!(formatter, "{separator}{argument}")?;
                }
                formatter.write_str(")")
            }
        }
    }
}
