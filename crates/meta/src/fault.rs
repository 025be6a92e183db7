//! What a checker reports.
//!
//! A checker sees a rule as it was reconstructed. Only the rule's text tells where a part stands, and
//! which variables its author wrote, so a fault leaves both to whoever has that text.

use std::sync::Arc;

use treize_print::{Tag, Tagged};
use treize_syntax::{Problem, Source, Span};
use treize_unify::Constant;

use crate::coverage::Lookalike;
use crate::frozen::Freezer;

/// A premise or the conclusion of a rule.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub struct Site {
    /// The rule.
    pub rule: Constant,
    /// The premise, by its position among all the quantifiers and arrows of the rule's type, from
    /// the outside and from 0. `None` is the conclusion.
    pub premise: Option<usize>,
}

/// From a part of a rule to a part of that.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// To the domain of a quantifier or an arrow, counted from the outside and from 0.
    Domain(usize),
    /// Past all binders, to an explicit argument, counted from 0. The head is `None` for a variable.
    Argument(Option<Constant>, usize),
}

/// Another place that bears on a fault.
#[derive(Clone, Debug)]
pub struct Related {
    /// In which rule, and which part of it.
    pub site: Site,
    /// The way from there to a subterm.
    pub path: Vec<Step>,
    /// What it has to do with the fault.
    pub label: String,
}

/// What a fault has to say of other places.
#[derive(Clone, Debug, Default)]
pub struct Advice {
    /// Rules that were likely meant to cover a missing case.
    pub lookalikes: Vec<Lookalike>,
    /// A family, and the clauses that it lacks.
    pub clauses: Option<(Constant, Vec<String>)>,
}

/// A variable of a rule.
#[derive(Clone, Debug)]
pub struct Variable {
    /// As it was written, or else as reconstruction made it up.
    pub name: String,
    /// Its type.
    pub ty: Tagged,
    /// Whether that is the type of the variable at fault.
    pub fits: bool,
}

/// The variable that a mode error is about.
#[derive(Clone, Debug)]
pub struct Culprit {
    /// The variable.
    pub variable: Variable,
    /// What the message says of it, after its name.
    pub complaint: String,
    /// If it occurs only in implicit arguments: of which constant, and that term with them shown.
    pub hidden_in: Option<(Constant, Tagged)>,
    /// If it ought to be ground, the variables that are so at that point.
    pub ground: Option<Vec<Variable>>,
}

/// What only some faults have.
#[derive(Clone, Debug, Default)]
pub struct Details {
    /// The way from the site to the subterm at fault.
    pub path: Vec<Step>,
    /// For a mode error.
    pub culprit: Option<Culprit>,
    /// Other places to point at.
    pub related: Vec<Related>,
    /// The names of the bound variables that the notes show.
    pub shown: Vec<String>,
    pub(crate) freezer: Option<Arc<Freezer>>,
}

/// Why a property does not hold.
#[derive(Clone, Debug)]
pub struct Fault {
    /// Where, if not in the directive itself.
    pub site: Option<Site>,
    /// What is wrong, in one line.
    pub message: String,
    /// Details and remedies.
    pub notes: Vec<String>,
    /// What needs the places of other rules.
    pub advice: Option<Box<Advice>>,
    /// Boxed, since every `Result` pays for the size of a fault.
    pub details: Box<Details>,
}

impl Details {
    /// Takes note that a message shows `text`.
    pub fn show(&mut self, text: &Tagged) {
        let pieces = text.pieces();
        let variables = pieces.filter(|(_, tag)| matches!(tag, Some(Tag::Binder(_))));
        self.shown.extend(variables.map(|(name, _)| name.into()));
    }
}

impl Fault {
    pub(crate) fn new(message: impl Into<String>) -> Fault {
        Fault {
            site: None,
            message: message.into(),
            notes: Vec::new(),
            advice: None,
            details: Box::default(),
        }
    }

    #[must_use]
    pub(crate) fn note(mut self, note: impl Into<String>) -> Fault {
        self.notes.push(note.into());
        self
    }

    /// Adds the note `label: text`, where `text` may show the rule's variables.
    #[must_use]
    pub(crate) fn showing(mut self, label: &str, text: &Tagged) -> Fault {
        self.details.show(text);
        self.note(format!("{label}: {text}"))
    }

    /// The fault of a part, as one of the whole from which `step` leads to that part.
    #[must_use]
    pub(crate) fn behind(mut self, step: impl Into<Option<Step>>) -> Fault {
        self.details.path.splice(..0, step.into());
        self
    }

    /// The fault, placed at `span`.
    pub fn problem(self, span: Span) -> Problem {
        let problem = Problem::new(span, self.message);
        self.notes.into_iter().fold(problem, Problem::note)
    }

    /// The same, pointing also at a directive in `source` that froze the family.
    pub fn problem_in(mut self, source: &Source, span: Span) -> Problem {
        match self.details.freezer.take() {
            Some(freezer) => freezer.cited_in(self.problem(span), source),
            None => self.problem(span),
        }
    }
}
