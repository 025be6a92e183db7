//! The signature as a logic program.

use hashbrown::HashMap;
use treize_unify::{Constant, Store, Term};

use crate::clause::{Clause, ClauseId};
use crate::compiled::Compiled;
use crate::index::Index;

/// A type family, by its position in the program.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FamilyId(pub u32);

pub(crate) struct Family {
    pub constant: Constant,
    /// The argument that hypotheses are indexed by: the first explicit one.
    pub subject: usize,
    /// Known once a goal of the family has been compiled.
    pub arity: usize,
    pub deterministic: bool,
    tabled: bool,
    /// How many families were total before its `%total`, if it has one.
    pub total_after: Option<usize>,
    pub is_foreign: bool,
    /// For a solver's family, the clause that stands for the solver.
    pub foreign: Option<ClauseId>,
    pub index: Index,
}

impl Family {
    /// A solver's goals go to the solver, whatever has been declared.
    pub fn is_tabled(&self) -> bool {
        self.tabled && !self.is_foreign
    }
}

/// The families and rules of a signature. Rules are compiled when a search first needs them.
#[derive(Default)]
pub struct Program {
    pub(crate) families: Vec<Family>,
    pub(crate) family_ids: HashMap<Constant, FamilyId>,
    pub(crate) rules: Vec<Constant>,
    /// The families that `%deterministic` changed, in order.
    deterministic: Vec<FamilyId>,
    /// Likewise for `%tabled`.
    tabled: Vec<FamilyId>,
    /// Likewise for `%total`.
    total: Vec<FamilyId>,
    pub(crate) foreign: Vec<FamilyId>,
    /// Those of the compiled rules, and then the hypotheses of the last query.
    pub(crate) clauses: Vec<Clause>,
    pub(crate) compiled: Compiled,
    /// How many registers a search needs.
    pub(crate) registers: usize,
}

/// A past state of a [`Program`].
#[derive(Copy, Clone, Debug)]
pub struct ProgramSnapshot {
    families: usize,
    rules: usize,
    deterministic: usize,
    tabled: usize,
    total: usize,
}

impl Program {
    /// Adds a family, which has so many implicit arguments.
    pub fn add_family(&mut self, constant: Constant, implicit: usize) {
        self.family_ids
            .insert(constant, FamilyId(self.families.len() as u32));
        self.families.push(Family {
            constant,
            subject: implicit,
            arity: 0,
            deterministic: false,
            tabled: false,
            total_after: None,
            is_foreign: false,
            foreign: None,
            index: Index::default(),
        });
    }

    /// Adds an object constant, after the other rules of its family.
    pub fn add_rule(&mut self, rule: Constant) {
        self.rules.push(rule);
    }

    /// Has the solver take the goals of `family`, which must be new. Its rules are then not tried.
    pub fn make_foreign(&mut self, family: Constant) {
        self.families[self.family_ids[&family].0 as usize].is_foreign = true;
        self.foreign.push(self.family_ids[&family]);
    }

    /// Has each goal of `family` commit to its first solution.
    pub fn make_deterministic(&mut self, family: Constant) {
        let id = self.family_ids[&family];
        if !std::mem::replace(&mut self.families[id.0 as usize].deterministic, true) {
            self.deterministic.push(id);
        }
    }

    /// Has a tabled search keep the goals of `family` and their answers.
    pub fn make_tabled(&mut self, family: Constant) {
        let id = self.family_ids[&family];
        if !std::mem::replace(&mut self.families[id.0 as usize].tabled, true) {
            self.tabled.push(id);
        }
    }

    /// Has the rules of `families`, which are total together, assume what their `%total` counts on.
    pub fn make_total(&mut self, families: impl IntoIterator<Item = Constant>) {
        let before = self.total.len();
        for family in families {
            let id = self.family_ids[&family];
            if self.families[id.0 as usize].total_after.is_none() {
                self.set_total(id, Some(before));
                self.total.push(id);
            }
        }
    }

    fn set_total(&mut self, family: FamilyId, total_after: Option<usize>) {
        self.families[family.0 as usize].total_after = total_after;
        self.forget_rules_that_assume(family);
    }

    /// See [`Family::total_after`]. It is that of the family that `ty` ends in.
    pub(crate) fn total_after(&self, store: &Store, ty: Term) -> Option<usize> {
        let id = self.family_ids.get(&store.target(ty)?)?;
        self.families[id.0 as usize].total_after
    }

    /// The families that a search for `families` may call, themselves included. It must be prepared.
    pub fn callees(&self, families: &[Constant]) -> Vec<Constant> {
        let mut reached = vec![false; self.families.len()];
        let mut pending: Vec<FamilyId> = families
            .iter()
            .filter_map(|family| self.family_ids.get(family).copied())
            .collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut reached[id.0 as usize], true) {
                let rules = self.families[id.0 as usize].index.rules().iter();
                let premises = rules.flat_map(|rule| &self.clauses[rule.0 as usize].premises);
                pending.extend(premises.map(|premise| premise.family));
            }
        }
        let families = self.families.iter().zip(reached);
        families
            .filter_map(|(family, reached)| reached.then_some(family.constant))
            .collect()
    }

    /// The present state.
    pub fn snapshot(&self) -> ProgramSnapshot {
        ProgramSnapshot {
            families: self.families.len(),
            rules: self.rules.len(),
            deterministic: self.deterministic.len(),
            tabled: self.tabled.len(),
            total: self.total.len(),
        }
    }

    /// Forgets everything since `snapshot`, right after `store` has. What was compiled of the
    /// rules that remain stays compiled.
    pub fn restore(&mut self, snapshot: ProgramSnapshot, store: &Store) {
        for id in self.deterministic.drain(snapshot.deterministic..) {
            self.families[id.0 as usize].deterministic = false;
        }
        for id in self.tabled.drain(snapshot.tabled..) {
            self.families[id.0 as usize].tabled = false;
        }
        self.forget_compiled_from(snapshot.rules);
        for id in self.total.split_off(snapshot.total) {
            self.set_total(id, None);
        }
        self.note_lost_terms(store);
        for family in self.families.drain(snapshot.families..) {
            self.family_ids.remove(&family.constant);
        }
        self.foreign
            .retain(|id| (id.0 as usize) < snapshot.families);
        self.rules.truncate(snapshot.rules);
    }
}
