//! The state of reconstruction, and the way in.

use hashbrown::HashMap;
use smallvec::SmallVec;
use treize_print::Naming;
use treize_signature::{Notation, Signature};
use treize_syntax::{Expr, Node, Problem, Tree};
use treize_unify::{Constant, Level, Scope, Store, Term};

use crate::draft::Part;
use crate::holes::Holes;
use crate::misfit::Misfit;
use crate::report::{Attempt, Comparison, Failure};
use crate::shape::Shape;
use crate::survey::Sighting;

/// What an undeclared uppercase name stands for.
#[derive(Copy, Clone, PartialEq, Eq)]
pub enum Uppercase {
    /// Any object, as in a declaration.
    Universal,
    /// Some object, as in a query.
    Existential,
}

/// Something to reconstruct.
#[derive(Copy, Clone)]
pub enum Phrase {
    /// A type.
    Type(Expr),
    /// A type or a kind.
    Classifier(Expr),
    /// An object or a family, with its classifier if that is given.
    Value(Expr, Option<Expr>),
}

/// A term with its classifier.
#[derive(Copy, Clone, Debug)]
pub struct Typed<T = Term> {
    /// An object, family or kind.
    pub term: T,
    /// Its type or kind, or [`Term::KIND`].
    pub classifier: Term,
}

/// The result of reconstruction. It lives in the store's scratch.
pub struct Reconstructed {
    /// One for each phrase.
    pub terms: Vec<Typed>,
    /// The uppercase variables, in order of first occurrence.
    pub variables: Vec<(String, Term)>,
    pub(crate) holes: Holes,
    pub(crate) sightings: Vec<Sighting>,
    /// What each postponed equation is a part of, by its [origin](treize_unify::Origin), from 1.
    pub(crate) comparisons: Vec<Comparison>,
}

impl Reconstructed {
    /// The names that the user gave.
    pub fn naming(&self) -> Naming {
        let mut naming = Naming::default();
        for (name, variable) in &self.variables {
            naming.assign(*variable, name);
        }
        naming
    }
}

/// What the first pass found out about a leaf of the tree.
#[derive(Copy, Clone)]
pub(crate) enum Meaning {
    Parameter(Level),
    Constant(Constant),
    /// A literal of a constraint domain, with its type.
    Literal(Constant, Term),
    /// An index into the uppercase variables.
    Variable(usize),
    Omitted(Shape),
}

pub(crate) struct Variable<'a> {
    pub name: &'a str,
    pub shape: Term,
    /// The occurrence that is read first, which among premises need not be the leftmost.
    pub first_use: Expr,
    /// Made when the second pass first meets it.
    pub term: Option<Term>,
}

/// Reconstructs the terms of one declaration, which share their uppercase variables.
pub struct Elaborator<'a> {
    pub(crate) store: &'a mut Store,
    pub(crate) notation: &'a mut Notation,
    pub(crate) tree: &'a Tree<'a>,
    pub(crate) uppercase: Uppercase,
    pub(crate) meanings: Vec<Option<Meaning>>,
    /// The bound names in scope, and the uppercase variables met so far.
    pub(crate) locals: HashMap<&'a str, Meaning>,
    pub(crate) variables: Vec<Variable<'a>>,
    /// By level: shapes in the first pass, and types in the second.
    pub(crate) parameters: Vec<Term>,
    pub(crate) scope: Scope,
    /// What the open drafts are made of.
    pub(crate) parts: Vec<Part>,
    pub(crate) holes: Holes,
    pub(crate) misfits: Vec<Misfit>,
    /// `None` unless an editor asks.
    pub(crate) sightings: Option<Vec<Sighting>>,
    /// The subterm that the last error found not to fit its place.
    pub(crate) blamed: Option<Expr>,
    pub(crate) comparisons: Vec<Comparison>,
}

impl<'a> Elaborator<'a> {
    /// Reconstructs `phrases` together. Equations may be left postponed.
    pub fn run(
        signature: &'a mut Signature,
        tree: &'a Tree<'a>,
        uppercase: Uppercase,
        phrases: &[Phrase],
    ) -> Result<Reconstructed, Problem> {
        Elaborator::attempt(signature, tree, uppercase, phrases).map_err(|failure| {
            let attempt = Attempt {
                signature,
                tree,
                uppercase,
                phrases,
            };
            attempt.advise(failure)
        })
    }

    /// The same, with no advice on a failure.
    pub(crate) fn attempt(
        signature: &'a mut Signature,
        tree: &'a Tree<'a>,
        uppercase: Uppercase,
        phrases: &[Phrase],
    ) -> Result<Reconstructed, Failure> {
        Elaborator::attempt_keeping(signature, tree, uppercase, phrases, false)
    }

    /// The same, and it `keeps_sightings` if it is told to.
    pub(crate) fn attempt_keeping(
        signature: &'a mut Signature,
        tree: &'a Tree<'a>,
        uppercase: Uppercase,
        phrases: &[Phrase],
        keeps_sightings: bool,
    ) -> Result<Reconstructed, Failure> {
        let mut elaborator = Elaborator {
            store: &mut signature.store,
            notation: &mut signature.notation,
            tree,
            uppercase,
            meanings: vec![None; tree.len()],
            locals: HashMap::with_capacity((tree.len() / 4).min(64)),
            variables: Vec::new(),
            parameters: Vec::new(),
            scope: Scope::EMPTY,
            parts: Vec::new(),
            holes: Holes::default(),
            misfits: Vec::new(),
            sightings: keeps_sightings.then(Vec::new),
            blamed: None,
            comparisons: Vec::new(),
        };
        match elaborator.passes(phrases) {
            Ok(terms) => {
                elaborator.guess_around_holes();
                let sightings = elaborator.sightings.take().unwrap_or_default();
                Ok(Reconstructed {
                    sightings,
                    ..elaborator.finish(terms)
                })
            }
            Err(problem) => Err(Failure {
                problem,
                blamed: elaborator.blamed,
                meanings: elaborator.meanings,
            }),
        }
    }

    fn passes(&mut self, phrases: &[Phrase]) -> Result<Vec<Typed>, Problem> {
        for &phrase in phrases {
            let outcome = self.phrase_shape(phrase);
            outcome.map_err(|problem| self.first_misfit().unwrap_or(problem))?;
        }
        let terms = phrases.iter().map(|&phrase| self.phrase(phrase));
        match terms.collect() {
            Err(problem) if self.blamed.is_some() => Err(problem),
            // What else goes wrong after a misfit may be its fault.
            outcome => self.first_misfit().map_or(outcome, Err),
        }
    }

    pub(crate) fn finish(&self, terms: Vec<Typed>) -> Reconstructed {
        let variables = self.variables.iter();
        Reconstructed {
            terms,
            variables: variables
                .filter_map(|variable| Some((variable.name.to_owned(), variable.term?)))
                .collect(),
            holes: self.holes.clone(),
            sightings: Vec::new(),
            comparisons: self.comparisons.clone(),
        }
    }

    /// The head of an application, and its arguments.
    pub(crate) fn spine(&self, mut expr: Expr) -> (Expr, SmallVec<[Expr; 8]>) {
        let mut arguments = SmallVec::new();
        while let Node::Apply(function, argument) = self.tree.node(expr) {
            arguments.push(argument);
            expr = function;
        }
        arguments.reverse();
        (expr, arguments)
    }
}
