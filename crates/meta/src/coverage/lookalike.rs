//! A rule that reads as if it covered a missing case.
//!
//! Reconstruction makes a rule as narrow as its types demand, and says nothing. The slip is then
//! in a rule that is there, and the difference is in the types of its variables.

use treize_print::{Naming, Style};
use treize_signature::Notation;
use treize_unify::{Constant, Head, Store, Telescope, Term, Terms, View, deeper};

use super::Coverage;
use super::matching::Pattern;
use super::opened::OpenRule;

/// A rule that has a missing case as written, but not as reconstructed.
#[derive(Clone, Debug)]
pub struct Lookalike {
    /// The rule.
    pub rule: Constant,
    /// Variables whose types rule the case out together. None of them can be spared.
    pub narrow: Vec<Narrow>,
    /// Its conclusion, with every implicit argument.
    pub in_full: String,
}

/// A variable of a [`Lookalike`].
#[derive(Clone, Debug)]
pub struct Narrow {
    /// As it was written, or else as reconstruction made it up.
    pub name: String,
    /// Its type in the rule.
    pub ty: String,
    /// The type of what stands at its place in the case.
    pub wanted: String,
}

/// A variable of a pattern, and the part of the case at its place.
#[derive(Copy, Clone)]
struct Faced {
    index: u32,
    term: Term,
    ty: Term,
}

/// A walk down the written arguments of a case and a pattern together.
struct Comparison<'a> {
    store: &'a mut Store,
    notation: &'a Notation,
    /// Those under no binder, from left to right.
    faced: Vec<Faced>,
}

impl Comparison<'_> {
    fn arguments(
        &mut self,
        owner: Constant,
        is_compared: impl Fn(usize) -> bool,
        [case, pattern]: [Term; 2],
        depth: u32,
    ) -> bool {
        let implicit = self.notation.implicit(owner);
        let mut telescope = Telescope::new(self.store.entry(owner).classifier);
        let arguments = Terms::from_slice(self.store.arguments(case));
        (arguments.into_iter().enumerate()).all(|(position, argument)| {
            let ty = telescope.domain(self.store).map(|(_, ty)| ty);
            telescope.supply(self.store, argument);
            if position < implicit || !is_compared(position) {
                return true;
            }
            let pair = [argument, self.store.argument(pattern, position)];
            match (self.store.eta_head(pair[1]), ty) {
                (Some(Head::Bound(index)), Some(ty)) if depth == 0 => self.face(Faced {
                    index,
                    term: argument,
                    ty,
                }),
                _ => deeper(|| self.terms(pair, depth)),
            }
        })
    }

    fn face(&mut self, new: Faced) -> bool {
        match self.faced.iter().find(|old| old.index == new.index) {
            Some(old) => self.store.equal(old.term, new.term),
            None => {
                self.faced.push(new);
                true
            }
        }
    }

    fn terms(&mut self, pair: [Term; 2], depth: u32) -> bool {
        let [(case, found), (pattern, wanted)] = pair.map(|term| self.store.inspect(term));
        let is_operation = |term| self.store.operands(term).is_some();
        match (found, wanted) {
            (_, View::Apply(Head::Bound(index))) if index >= depth => true,
            _ if is_operation(case) || is_operation(pattern) => false,
            (View::Lambda(..), _) | (_, View::Lambda(..)) => {
                let bodies = [case, pattern].map(|function| self.store.eta_body(function));
                deeper(|| self.terms(bodies, depth + 1))
            }
            (View::Apply(Head::Defined(_)), _) | (_, View::Apply(Head::Defined(_))) => {
                let pair = [case, pattern].map(|term| self.store.unfold(term).unwrap_or(term));
                deeper(|| self.terms(pair, depth))
            }
            (View::Apply(one), View::Apply(other)) if one == other => match one {
                Head::Constant(owner) if self.store.arity(pattern) > 0 => {
                    self.arguments(owner, |_| true, [case, pattern], depth)
                }
                _ => true,
            },
            _ => false,
        }
    }
}

impl Coverage<'_, '_> {
    /// The rule that has the present case as written, if there is just one.
    pub(super) fn lookalike(&mut self) -> Option<Lookalike> {
        let rules = self.checker.theory.rules(self.family).iter();
        let alike = rules.filter_map(|&rule| Some((rule, self.compare(rule)?)));
        let [(rule, faced)] = <[_; 1]>::try_from(Vec::from_iter(alike)).ok()?;
        let opened = OpenRule::of(self.checker.store, self.checker.notation, rule);
        let mut pairs = Vec::from_iter(faced.iter().map(|faced| {
            let variable = opened.variables[opened.variables.len() - 1 - faced.index as usize];
            (variable, faced.ty)
        }));
        if self.types_match(&pairs) {
            pairs.clear();
        }
        for position in (0..pairs.len()).rev() {
            let spared = pairs.remove(position);
            if self.types_match(&pairs) {
                pairs.insert(position, spared);
            }
        }
        let naming = self.checker.naming_of(&opened.names);
        let wanted = Vec::from_iter(pairs.iter().map(|&(_, ty)| ty));
        let mut writer = self.checker.writer(&Naming::default());
        let wanted = Vec::from_iter(wanted.into_iter().map(|ty| writer.term(ty)));
        let mut narrow = Vec::new();
        for (&(variable, _), wanted) in pairs.iter().zip(wanted) {
            let ty = self.checker.store.type_of_unknown(variable);
            let mut writer = self.checker.writer(&naming);
            let (name, ty) = (writer.term(variable), writer.term(ty));
            narrow.push(Narrow { name, ty, wanted });
        }
        let mut writer = self.checker.writer(&naming);
        writer.style = Style {
            implicit: true,
            ..Style::BRIEF
        };
        Some(Lookalike {
            rule,
            narrow,
            in_full: writer.term(opened.conclusion),
        })
    }

    fn compare(&mut self, rule: Constant) -> Option<Vec<Faced>> {
        let store = &mut *self.checker.store;
        let pattern = Pattern::of_clause(store, store.entry(rule).classifier).atom;
        let mut comparison = Comparison {
            store,
            notation: self.checker.notation,
            faced: Vec::new(),
        };
        let is_input = |position| self.matched.contains(&position);
        let is_alike = comparison.arguments(self.family, is_input, [self.atom, pattern], 0);
        is_alike.then_some(comparison.faced)
    }

    /// Whether these variables of a rule can all have these types from the case.
    fn types_match(&mut self, pairs: &[(Term, Term)]) -> bool {
        let variables = self.variables(&[self.goal]).unwrap_or_default();
        self.checker.store.tentatively(|store| {
            store.set_typed(false);
            for variable in variables {
                let rigid = store.free(Term::NONE);
                store.bind(variable, rigid);
            }
            let is_match = (pairs.iter())
                .all(|&(variable, ty)| store.unify(store.type_of_unknown(variable), ty).is_ok());
            store.set_typed(true);
            is_match
        })
    }
}
