//! The signature as a logic program.

use hashbrown::HashMap;
use treize_unify::{Constant, Store, Term};

use crate::clause::{Assuming, Clause, ClauseId};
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
    total: bool,
    is_foreign: bool,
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
    rules: Vec<Constant>,
    /// The families that `%deterministic` changed, in order.
    deterministic: Vec<FamilyId>,
    /// Likewise for `%tabled`.
    tabled: Vec<FamilyId>,
    /// Likewise for `%total`.
    total: Vec<FamilyId>,
    foreign: Vec<FamilyId>,
    /// Those of the compiled rules, and then the hypotheses of the last query.
    pub(crate) clauses: Vec<Clause>,
    compiled: Compiled,
    /// How many registers a search needs.
    pub(crate) most_slots: usize,
    pub(crate) most_arguments: usize,
}

#[derive(Copy, Clone, Debug, Default, PartialEq, Eq)]
struct Compiled {
    rules: usize,
    clauses: usize,
    /// How often compilation has started afresh.
    generation: u64,
}

/// A past state of a [`Program`].
#[derive(Copy, Clone, Debug)]
pub struct Checkpoint {
    families: usize,
    rules: usize,
    deterministic: usize,
    tabled: usize,
    total: usize,
    compiled: Compiled,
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
            total: false,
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

    /// Has the rules of `family` assume what its `%total` counts on.
    pub fn make_total(&mut self, family: Constant) {
        let id = self.family_ids[&family];
        let family = &mut self.families[id.0 as usize];
        if std::mem::replace(&mut family.total, true) {
            return;
        }
        self.total.push(id);
        let rules = family.index.rules().iter();
        let mut premises = rules.flat_map(|rule| &self.clauses[rule.0 as usize].premises);
        if premises.any(|premise| !premise.steps.is_empty()) {
            self.forget_clauses();
        }
    }

    pub(crate) fn ends_in_total(&self, store: &Store, ty: Term) -> bool {
        let family = store
            .target(ty)
            .and_then(|family| self.family_ids.get(&family));
        family.is_some_and(|id| self.families[id.0 as usize].total)
    }

    /// Compiles the new rules. The store must hold no scratch, since what this makes is kept.
    pub fn prepare(&mut self, store: &mut Store) {
        self.clauses.truncate(self.compiled.clauses);
        while let Some(&rule) = self.rules.get(self.compiled.rules) {
            let ty = store.entry(rule).classifier;
            let assuming = if self.ends_in_total(store, ty) {
                Assuming::Theorems
            } else {
                Assuming::Arrows
            };
            let id = self.compile_clause(store, Some(rule), ty, 0, assuming);
            let clause = &self.clauses[id.0 as usize];
            let family = &mut self.families[clause.family.0 as usize];
            if !family.is_foreign {
                family.index.add(id, clause);
            }
            store.keep();
            self.compiled.rules += 1;
            self.compiled.clauses = self.clauses.len();
        }
        for &family in &self.foreign {
            self.families[family.0 as usize].foreign = Some(ClauseId(self.clauses.len() as u32));
            self.clauses.push(Clause::of_solver(family));
            self.most_slots = self.most_slots.max(1);
        }
    }

    /// The families that a search for `families` may call, themselves included. It must be prepared.
    pub fn callees(&self, families: &[Constant]) -> Vec<Constant> {
        let mut reached = vec![false; self.families.len()];
        let mut pending: Vec<FamilyId> = families
            .iter()
            .filter_map(|it| self.family_ids.get(it).copied())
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
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            families: self.families.len(),
            rules: self.rules.len(),
            deterministic: self.deterministic.len(),
            tabled: self.tabled.len(),
            total: self.total.len(),
            compiled: self.compiled,
        }
    }

    /// Forgets everything since `checkpoint`, in step with the store.
    pub fn restore(&mut self, checkpoint: Checkpoint) {
        for id in self.deterministic.drain(checkpoint.deterministic..) {
            self.families[id.0 as usize].deterministic = false;
        }
        for id in self.tabled.drain(checkpoint.tabled..) {
            self.families[id.0 as usize].tabled = false;
        }
        for id in self.total.drain(checkpoint.total..) {
            self.families[id.0 as usize].total = false;
        }
        for family in self.families.drain(checkpoint.families..) {
            self.family_ids.remove(&family.constant);
        }
        self.foreign
            .retain(|id| (id.0 as usize) < checkpoint.families);
        self.rules.truncate(checkpoint.rules);
        // Clauses compiled since then refer to terms that the store is about to forget.
        if self.compiled != checkpoint.compiled {
            self.forget_clauses();
        }
    }

    fn forget_clauses(&mut self) {
        self.compiled = Compiled {
            generation: self.compiled.generation + 1,
            ..Compiled::default()
        };
        for family in &mut self.families {
            family.index = Index::default();
        }
    }
}
