//! What the variables and the holes of a case are called.

use hashbrown::HashSet;
use treize_print::Naming;
use treize_unify::{Constant, Head, Meta, Telescope, Term, View};

use crate::checker::Checker;

impl Checker<'_> {
    /// What the `%mode` of `family`, or else its kind, calls the argument at `position`.
    pub(crate) fn argument_name(&self, family: Constant, position: usize) -> Option<String> {
        let written = position.checked_sub(self.notation.implicit(family));
        let names = self.theory.facts(family).argument_names.as_deref();
        if let Some(name) = written.and_then(|written| names?.get(written)) {
            return Some(name.clone()).filter(|name| !name.is_empty());
        }
        let after = |&kind: &Term| match self.store.view(kind) {
            View::Pi(_, _, rest) | View::Arrow(_, rest) => Some(rest),
            _ => None,
        };
        let whole = self.store.entry(family).classifier;
        let kind = std::iter::successors(Some(whole), after).nth(position)?;
        match self.store.view(kind) {
            View::Pi(hint, ..) => self.notation.text(hint).map(str::to_owned),
            _ => None,
        }
    }

    /// The variable that `term` is, up to η.
    pub(super) fn as_variable(&mut self, term: Term) -> Option<Meta> {
        match self.store.eta_head(term) {
            Some(Head::Meta(variable)) => Some(variable),
            _ => None,
        }
    }

    /// Gives each of `names` to its variable, if that is still a variable.
    pub(super) fn naming_of(&mut self, names: &[(Term, String)]) -> Naming {
        let mut naming = Naming::default();
        for (term, name) in names {
            match self.as_variable(*term) {
                Some(variable) => naming.assign(variable.into(), name),
                None => naming.reserve(name),
            }
        }
        naming
    }

    /// The variables that the text of `terms` shows, from left to right.
    pub(super) fn visible_variables(&mut self, terms: &[Term]) -> Vec<Meta> {
        let mut pending = Vec::from_iter(terms.iter().rev().copied());
        let (mut seen, mut visible) = (HashSet::new(), Vec::new());
        while let Some(term) = pending.pop() {
            let (term, view) = self.store.inspect(term);
            if self.store.is_ground(term) || !seen.insert(term) {
                continue;
            }
            match view {
                View::Lambda(_, body) => pending.push(body),
                View::Pi(_, from, to) | View::Arrow(from, to) => pending.extend([to, from]),
                View::Apply(head) => {
                    let hidden = match head {
                        Head::Constant(constant) | Head::Defined(constant) => {
                            self.notation.implicit(constant)
                        }
                        _ => 0,
                    };
                    if let Head::Meta(variable) = head
                        && !visible.contains(&variable)
                    {
                        visible.push(variable);
                    }
                    pending.extend(self.store.arguments(term).iter().skip(hidden).rev());
                }
                View::Type | View::Kind => {}
            }
        }
        visible
    }

    /// Whether `name` would be read as a variable that is new to the clause.
    pub(super) fn is_available(&self, naming: &Naming, name: &str) -> bool {
        name.starts_with(|first: char| first.is_ascii_uppercase())
            && !naming.is_taken(name)
            && self.notation.lookup(name).is_none()
    }

    /// `wish`, with as many primes as keep it apart from every constant and variable.
    pub(super) fn primed(&self, naming: &Naming, wish: &str) -> String {
        let mut name = wish.to_owned();
        while naming.is_taken(&name) || self.notation.lookup(&name).is_some() {
            name.push('\'');
        }
        name
    }

    /// Names those of `variables` that have no name, in a clause of `theorem`. A stem that only one
    /// of them has takes no number.
    pub(super) fn name_variables(
        &mut self,
        naming: &mut Naming,
        theorem: Constant,
        variables: &[Meta],
    ) {
        let mut unnamed = Vec::new();
        for &variable in variables {
            if !naming.has_name(variable.into()) {
                unnamed.push((variable, self.stem(theorem, variable)));
            }
        }
        for (variable, stem) in &unnamed {
            let is_alone = unnamed.iter().filter(|(_, other)| other == stem).count() == 1;
            let numbered = (1..).map(|number| format!("{stem}{number}"));
            let mut names = is_alone.then(|| stem.clone()).into_iter().chain(numbered);
            if let Some(name) = names.find(|name| self.is_available(naming, name)) {
                naming.assign((*variable).into(), &name);
            }
        }
    }

    /// By `%name`, or after an argument of `theorem` of the same family, or after the family.
    fn stem(&mut self, theorem: Constant, variable: Meta) -> String {
        let ty = self.store.type_of_unknown(variable.into());
        let Some(family) = self.store.family(ty) else {
            return "X".to_owned();
        };
        let preferred = self.notation.preference(family).existential;
        let preferred = preferred.and_then(|hint| self.notation.text(hint));
        let mut wishes = Vec::from_iter(preferred.map(str::to_owned));
        let mut kind = Telescope::new(self.store.entry(theorem).classifier);
        let arguments = kind.saturate(self.store, |store, ty| store.free(ty));
        for position in self.notation.implicit(theorem)..arguments.len() {
            let ty = self.store.type_of_unknown(arguments[position]);
            if self.store.family(ty) == Some(family)
                && let Some(name) = self.argument_name(theorem, position)
            {
                let is_suffix = |last: char| last.is_ascii_digit() || last == '\'';
                wishes.push(name.trim_end_matches(is_suffix).to_owned());
            }
        }
        let initial = self.name(family).chars().take(1);
        wishes.push(initial.map(|first| first.to_ascii_uppercase()).collect());
        let is_stem = |wish: &String| wish.starts_with(|first: char| first.is_ascii_uppercase());
        (wishes.into_iter().find(is_stem)).unwrap_or_else(|| "X".to_owned())
    }
}
