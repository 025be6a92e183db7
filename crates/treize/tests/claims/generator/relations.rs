//! The relations, and the blocks of their worlds.

use super::declaration::{Block, Declaration, Family, Mode};
use super::term::{Binder, Type};
use super::{Generator, Relation};

impl Relation {
    pub(super) fn positions(&self, mode: Mode) -> Vec<usize> {
        let positions = 0..self.modes.len();
        positions.filter(|&at| self.modes[at] == mode).collect()
    }
}

impl Generator {
    pub(super) fn relations(&mut self) {
        for _ in 0..self.random.usize(2..=4) {
            let relation = match self.relations.last().cloned() {
                Some(previous) if self.chance(5) => self.alias(previous),
                _ => self.relation(),
            };
            self.relations.push(relation);
        }
    }

    fn alias(&mut self, mut relation: Relation) -> Relation {
        let original = std::mem::replace(&mut relation.family.name, self.name("alias"));
        let alias = Declaration::Alias(relation.family.clone(), original);
        self.declarations.push(alias);
        relation
    }

    fn relation(&mut self) -> Relation {
        let (mut indices, mut modes) = (Vec::new(), Vec::new());
        let inputs = [0, 1, 1, 1, 1, 2, 2][self.random.usize(..7)];
        let outputs = [0, 1, 1, 1, 1, 1, 2][self.random.usize(..7)];
        for (mode, count) in [(Mode::Input, inputs), (Mode::Output, outputs)] {
            for _ in 0..count {
                let ty = self.argument_type(&mut indices, "A");
                indices.push(self.binder("A", ty));
            }
            modes.resize(indices.len(), mode);
        }
        let name = self.name("p");
        let family = Family { name, indices };
        self.declarations.push(Declaration::Family(family.clone()));
        if family.indices.len() <= 2 && self.chance(self.dependence) {
            self.indexed.push(family.clone());
        }
        let mut relation = Relation {
            family,
            modes,
            induction: None,
            world: Vec::new(),
            mutual: !self.relations.is_empty() && self.chance(12),
        };
        if self.chance(60) {
            relation.induction = self.random.choice(relation.positions(Mode::Input));
        }
        relation
    }

    /// Worlds tend to narrow from the lemmas to their callers, which assume the rest.
    pub(super) fn blocks(&mut self) {
        let count = [0, 1, 1, 1, 2, 2][self.random.usize(..6)];
        let mut world: Vec<usize> = (0..count).collect();
        for position in 0..self.relations.len() {
            if position > 0 && !self.relations[position].mutual && self.chance(30) {
                world.pop();
            }
            let mut own = world.clone();
            if self.slip() {
                own = (0..count).filter(|_| self.random.bool()).collect();
            }
            self.relations[position].world = own;
        }
        for _ in 0..count {
            let block = self.block();
            self.blocks.push(block.clone());
            self.declarations.push(Declaration::Block(block));
        }
    }

    fn block(&mut self) -> Block {
        let mut some = Vec::new();
        for _ in 0..[0, 0, 1, 1, 1, 2][self.random.usize(..6)] {
            let ty = self.atomic_type(&mut some, "S");
            some.push(self.binder("S", ty));
        }
        let sort = self.parameter_sort();
        let parameter = self.binder("x", sort);
        let mut entries = vec![parameter.clone()];
        if let Some(family) = self.random.choice(&self.indexed).cloned()
            && self.chance(40)
        {
            let mut scope = [&some[..], &entries].concat();
            let known = scope.len();
            let ty = self.instance(&family, &mut scope, "S");
            some.extend(scope.split_off(known));
            entries.push(self.binder("u", ty));
        }
        for position in 0..self.relations.len() {
            let relation = &self.relations[position];
            let is_about =
                |&at: &usize| relation.family.indices[at].ty.family == parameter.ty.family;
            let subject = relation.positions(Mode::Input).into_iter().find(is_about);
            let is_inside = relation.world.contains(&self.blocks.len());
            let likelihood = match subject {
                Some(_) if is_inside => 75,
                _ if is_inside => 15,
                _ => self.slips,
            };
            if self.chance(likelihood) {
                let scope = [&some[..], &entries].concat();
                let subject = subject.map(|at| (at, &parameter));
                for ty in self.hypotheses(position, subject, &scope) {
                    entries.push(self.binder("d", ty));
                }
            }
        }
        let name = self.name("b");
        Block {
            name,
            some,
            entries,
        }
    }

    /// Most often the sort of some input.
    fn parameter_sort(&mut self) -> Type {
        let inputs = self.relations.iter().flat_map(|relation| {
            let positions = relation.positions(Mode::Input).into_iter();
            positions.map(|at| &relation.family.indices[at])
        });
        let simple: Vec<&Binder> = inputs
            .filter(|input| input.ty.arguments.is_empty())
            .collect();
        match self.random.choice(simple).map(|input| input.ty.target()) {
            Some(sort) if self.chance(85) => sort,
            _ => self.sort(),
        }
    }
}
