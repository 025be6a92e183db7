//! What every checker reads, and what it reports.

use treize_print::{Naming, Notation, Printer, Style};
use treize_unify::{Constant, Store};

use crate::Theory;

/// A check changes nothing but the store's scratch, so checks are independent of each other.
pub(crate) struct Checker<'a> {
    pub store: &'a mut Store,
    pub notation: &'a Notation,
    pub theory: &'a Theory,
}

/// The part of a rule that is at fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Site {
    /// The rule.
    pub rule: Constant,
    /// The premise, by its position among all the quantifiers and arrows of the rule's type, from
    /// the outside and from 0. `None` is the conclusion.
    pub premise: Option<usize>,
    /// A variable in that part.
    pub variable: Option<String>,
}

/// A note about a rule other than the one at fault.
#[derive(Clone, Debug)]
pub struct Aside {
    /// The rule.
    pub rule: Constant,
    /// What follows "the rule at FILE:LINE".
    pub remark: String,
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
    /// Further notes, which need the place of a rule.
    pub asides: Box<[Aside]>,
}

impl Fault {
    pub(crate) fn new(message: impl Into<String>) -> Fault {
        Fault {
            site: None,
            message: message.into(),
            notes: Vec::new(),
            asides: Box::default(),
        }
    }

    #[must_use]
    pub(crate) fn note(mut self, note: impl Into<String>) -> Fault {
        self.notes.push(note.into());
        self
    }

    #[must_use]
    pub(crate) fn at(mut self, rule: Constant, premise: Option<usize>) -> Fault {
        self.site = Some(Site {
            rule,
            premise,
            variable: None,
        });
        self
    }
}

/// A rule as a message cites it. The cases of a proof are all called `-`, which tells a reader
/// nothing, so those are cited as `otherwise`.
pub(crate) fn cite(notation: &Notation, rule: Constant, otherwise: &str) -> String {
    match notation.name(rule) {
        "-" | "_" => otherwise.to_owned(),
        name => format!("`{name}`"),
    }
}

impl Checker<'_> {
    pub fn name(&self, constant: Constant) -> &str {
        self.notation.name(constant)
    }

    pub fn printer(&mut self, naming: Naming) -> Printer<'_> {
        Printer::new(self.store, self.notation, naming, Style::BRIEF)
    }
}
