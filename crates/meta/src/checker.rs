//! What every checker reads, and what it reports.

use treize_print::{Naming, Printer, Style};
use treize_signature::Notation;
use treize_unify::{Constant, Store, Term};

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
    /// What needs the places of other rules.
    pub advice: Option<Box<Advice>>,
}

/// What a fault has to say of other places.
#[derive(Clone, Debug, Default)]
pub struct Advice {
    /// Further notes.
    pub asides: Vec<Aside>,
    /// Other places that have the same fault.
    pub likewise: Vec<Site>,
    /// A family, and the clauses that it lacks.
    pub clauses: Option<(Constant, Vec<String>)>,
}

impl Fault {
    pub(crate) fn new(message: impl Into<String>) -> Fault {
        Fault {
            site: None,
            message: message.into(),
            notes: Vec::new(),
            advice: None,
        }
    }

    #[must_use]
    pub(crate) fn note(mut self, note: impl Into<String>) -> Fault {
        self.notes.push(note.into());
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

    /// Whether an object of type `ty` can occur in a derivation of `family`.
    pub fn is_relevant(&self, ty: Term, family: Constant) -> bool {
        let lower = self.store.family(ty);
        lower.is_some_and(|lower| self.theory.is_subordinate(lower, family))
    }

    /// Runs `work`, and undoes what it did to the store.
    pub fn tentatively<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.store.mark();
        let result = work(self);
        self.store.undo(mark);
        self.store.commit(mark);
        result
    }

    pub fn printer(&mut self, naming: Naming) -> Printer<'_> {
        Printer::new(self.store, self.notation, naming, Style::BRIEF)
    }
}

/// Fails for a defined family. Search runs the rules declared for its name, of which no claim speaks.
pub(crate) fn require_declared(
    store: &Store,
    notation: &Notation,
    family: Constant,
) -> Result<(), Fault> {
    if store.entry(family).value.is_none() {
        return Ok(());
    }
    let name = notation.name(family);
    Err(Fault::new(format!(
        "`{name}` is called here, but is a defined family, which search does not unfold"
    ))
    .note("make that definition an `%abbrev`"))
}
