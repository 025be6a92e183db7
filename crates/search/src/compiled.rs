//! Compiling rules when a search first needs them, and keeping that work when going back.
//!
//! A clause is made of parts of its rule's type, which last as long as the rule does. Only its
//! hypotheses need new terms. The store may lose those when it goes back, and such a rule is then
//! compiled again, into the places that its clauses had.

use treize_unify::{Store, StoreSnapshot};

use crate::clause::{Clause, ClauseId};
use crate::compile::Assuming;
use crate::program::{FamilyId, Program};

#[derive(Default)]
pub(crate) struct Compiled {
    /// The clause of each rule so far. Its hypotheses come just before it.
    rules: Vec<ClauseId>,
    /// The rules that needed new terms, by position, each with the store that has those. Oldest
    /// store first.
    with_terms: Vec<(usize, StoreSnapshot)>,
    /// The rules whose terms were lost.
    stale: Vec<usize>,
    /// Where the next clause goes.
    pub next: usize,
}

impl Compiled {
    /// How many clauses the first so many rules have.
    fn clauses_of(&self, rules: usize) -> usize {
        let last = self.rules[..rules].last();
        last.map_or(0, |clause| clause.0 as usize + 1)
    }
}

impl Program {
    /// Compiles the rules that need it. The store must hold no scratch: what this makes is kept.
    pub fn prepare(&mut self, store: &mut Store) {
        debug_assert_eq!(store.scratch_size(), 0);
        let known = self.compiled.rules.len();
        self.clauses.truncate(self.compiled.clauses_of(known));
        while let Some(&position) = self.compiled.stale.last() {
            let id = self.compile_rule(store, position);
            debug_assert_eq!(id, self.compiled.rules[position]);
            self.compiled.stale.pop();
        }
        for position in known..self.rules.len() {
            let id = self.compile_rule(store, position);
            self.compiled.rules.push(id);
            let family = &mut self.families[self.clauses[id.0 as usize].family.0 as usize];
            if !family.is_foreign {
                family.index.add(id, &self.clauses, store);
            }
        }
        self.compiled.next = self.clauses.len();
        for family in self.foreign.clone() {
            self.families[family.0 as usize].foreign = Some(self.place(Clause::of_solver(family)));
        }
    }

    fn compile_rule(&mut self, store: &mut Store, position: usize) -> ClauseId {
        let rule = self.rules[position];
        let ty = store.entry(rule).classifier;
        let assuming = (self.total_after(store, ty)).map_or(Assuming::Arrows, Assuming::Theorems);
        self.compiled.next = self.compiled.clauses_of(position);
        let id = self.compile_clause(store, Some(rule), ty, 0, assuming);
        if store.scratch_size() > 0 {
            store.keep();
            self.compiled.with_terms.push((position, store.snapshot()));
        }
        id
    }

    pub(crate) fn place(&mut self, clause: Clause) -> ClauseId {
        let position = self.compiled.next;
        match self.clauses.get_mut(position) {
            Some(stale) => *stale = clause,
            None => self.clauses.push(clause),
        }
        self.compiled.next += 1;
        ClauseId(position as u32)
    }

    /// Notes which rules have lost their terms, now that `store` has gone back.
    pub(crate) fn note_lost_terms(&mut self, store: &Store) {
        let Compiled {
            with_terms, stale, ..
        } = &mut self.compiled;
        while let Some((position, _)) = with_terms.pop_if(|(_, then)| !store.has_kept(*then)) {
            stale.push(position);
        }
    }

    /// Forgets what was compiled since the first rule of `family` that adds to the context.
    pub(crate) fn forget_rules_that_assume(&mut self, family: FamilyId) {
        let extends_context = |id: &&ClauseId| {
            let premises = &self.clauses[id.0 as usize].premises;
            premises.iter().any(|premise| !premise.steps.is_empty())
        };
        let rules = self.families[family.0 as usize].index.rules();
        if let Some(&first) = rules.iter().find(extends_context) {
            self.forget_compiled_from(self.compiled.rules.partition_point(|&id| id < first));
        }
    }

    /// Forgets what was compiled of the rules from `position` on.
    pub(crate) fn forget_compiled_from(&mut self, position: usize) {
        let Some(&first) = self.compiled.rules.get(position) else {
            return;
        };
        for id in self.compiled.rules.drain(position..) {
            let family = self.clauses[id.0 as usize].family;
            self.families[family.0 as usize].index.forget_from(first);
        }
        self.compiled
            .with_terms
            .retain(|&(rule, _)| rule < position);
        self.compiled.stale.retain(|&rule| rule < position);
    }
}
