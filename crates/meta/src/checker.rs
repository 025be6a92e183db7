//! What every checker reads.

use treize_print::{Naming, Printer, Style};
use treize_signature::Notation;
use treize_unify::{Constant, Store, Term};

use crate::Theory;
pub(crate) use crate::fault::{Advice, Fault};

/// A check changes nothing but the store's scratch, so checks are independent of each other.
pub(crate) struct Checker<'a> {
    pub store: &'a mut Store,
    pub notation: &'a Notation,
    pub theory: &'a Theory,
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
        Printer::new(self.store, self.notation, naming, Style::BRIEF).terse()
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
