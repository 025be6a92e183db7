//! Choosing names for variables, so that none captures another or hides a constant.

use hashbrown::{HashMap, HashSet};
use treize_signature::Notation;
use treize_unify::{Constant, Store, Term};

/// The names of the variables of one message or answer.
#[derive(Clone, Default)]
pub struct Naming {
    unknowns: HashMap<Term, String>,
    /// The parameters of blocks, by their projection and the unknown that is their instance.
    parameters: HashMap<(Constant, Term), String>,
    taken: HashSet<String>,
    /// For each stem, the last number tried. A hundred thousand nested `x` stay linear.
    numbers: HashMap<String, u32>,
}

/// A name that is taken until it is [released](Naming::release).
pub(crate) struct Lease {
    pub name: String,
    /// The stem and its number before, if this is a numbered name.
    counter: Option<(String, u32)>,
}

impl Naming {
    /// Whether some variable has `name`.
    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    /// Keeps `name` from being given to any variable.
    pub fn reserve(&mut self, name: &str) {
        self.taken.insert(name.to_owned());
    }

    /// Gives a metavariable or free variable the name that the user wrote.
    pub fn assign(&mut self, unknown: Term, name: &str) {
        self.reserve(name);
        self.unknowns
            .entry(unknown)
            .or_insert_with(|| name.to_owned());
    }

    /// Whether `unknown` has a name yet.
    pub fn has_name(&self, unknown: Term) -> bool {
        self.unknowns.contains_key(&unknown)
    }

    /// Has the parameter that `projection` picks from the block `instance` print as `name`.
    pub fn assign_parameter(&mut self, projection: Constant, instance: Term, name: &str) {
        self.reserve(name);
        (self.parameters).insert((projection, instance), name.to_owned());
    }

    pub(crate) fn parameter(&self, projection: Constant, instance: Term) -> Option<&str> {
        (self.parameters.get(&(projection, instance))).map(String::as_str)
    }

    /// The name of a metavariable or free variable. A new one follows `%name`.
    pub fn unknown(&mut self, store: &Store, notation: &Notation, unknown: Term) -> &str {
        if !self.unknowns.contains_key(&unknown) {
            let family = store.family(store.type_of_unknown(unknown));
            let preferred =
                family.and_then(|family| notation.text(notation.preference(family).existential?));
            let name = self.numbered(notation, preferred.unwrap_or("X")).name;
            self.unknowns.insert(unknown, name);
        }
        &self.unknowns[&unknown]
    }

    /// A name for a bound variable of `family`: `wish`, if that is free.
    pub(crate) fn bound(
        &mut self,
        notation: &Notation,
        wish: Option<&str>,
        family: Option<Constant>,
    ) -> Lease {
        let preferred = || {
            let preference = notation.preference(family?);
            match preference.universal {
                Some(hint) => notation.text(hint).map(str::to_owned),
                None => notation
                    .text(preference.existential?)
                    .map(str::to_lowercase),
            }
        };
        let name = wish
            .map(str::to_owned)
            .or_else(preferred)
            .unwrap_or_else(|| "x".to_owned());
        if self.take(notation, &name) {
            return Lease {
                name,
                counter: None,
            };
        }
        let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
        self.numbered(notation, if stem.is_empty() { "x" } else { stem })
    }

    pub(crate) fn release(&mut self, lease: Lease) {
        self.taken.remove(&lease.name);
        self.numbers.extend(lease.counter);
    }

    fn take(&mut self, notation: &Notation, name: &str) -> bool {
        notation.lookup(name).is_none() && self.taken.insert(name.to_owned())
    }

    fn numbered(&mut self, notation: &Notation, stem: &str) -> Lease {
        let before = self.numbers.get(stem).copied().unwrap_or(0);
        let mut number = before;
        loop {
            number += 1;
            let name = format!("{stem}{number}");
            if self.take(notation, &name) {
                self.numbers.insert(stem.to_owned(), number);
                let counter = Some((stem.to_owned(), before));
                return Lease { name, counter };
            }
        }
    }
}
