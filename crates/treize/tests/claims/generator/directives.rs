//! The claims, and the order in which they and the rules are declared.

use std::ops::Range;

use super::declaration::{Comparison, Declaration, Mode, Order, Reduction};
use super::term::{Binder, Term};
use super::{Generator, Relation};

impl Generator {
    pub(super) fn rules_and_directives(&mut self) {
        let groups = self.groups();
        let (interleaved, modes_first) = (self.chance(25), self.chance(50));
        self.subordinations();
        let start = self.declarations.len();
        let mut postponed = Vec::new();
        for group in &groups {
            let relations = self.relations[group.clone()].to_vec();
            let mode = |relation: Relation| Declaration::Mode(relation.family, relation.modes);
            let modes = relations.into_iter().map(mode);
            if modes_first {
                self.declarations.extend(modes);
            } else {
                postponed.extend(modes);
            }
            for relation in group.clone() {
                self.declare_rules(relation);
            }
            if interleaved {
                postponed.push(self.worlds(group.clone()));
                postponed.extend(self.claims(group.clone()));
                self.declarations.append(&mut postponed);
            }
        }
        self.declarations.append(&mut postponed);
        if !interleaved {
            self.directives(&groups);
        }
        while self.chance(35) {
            self.afterthought();
        }
        while self.chance(20) {
            let moved = self.random.usize(start..self.declarations.len());
            let declaration = self.declarations.remove(moved);
            let position = self.random.usize(start..=self.declarations.len());
            self.declarations.insert(position, declaration);
        }
    }

    fn groups(&self) -> Vec<Range<usize>> {
        self.runs(|_, next| next.mutual)
    }

    fn runs(&self, together: impl FnMut(&Relation, &Relation) -> bool) -> Vec<Range<usize>> {
        let mut end = 0;
        let range = |run: &[Relation]| {
            end += run.len();
            end - run.len()..end
        };
        self.relations.chunk_by(together).map(range).collect()
    }

    /// Declares early what the blocks will need, since freezing forbids it later.
    fn subordinations(&mut self) {
        let entries = self.blocks.iter().flat_map(|block| &block.entries);
        for entry in entries.cloned().collect::<Vec<_>>() {
            let mut pairs = Vec::new();
            for binder in &entry.ty.binders {
                pairs.push((binder.ty.family.clone(), entry.ty.family.clone()));
            }
            let relation = self.random.usize(..self.relations.len());
            if self.chance(40) {
                let upper = self.relations[relation].family.name.clone();
                pairs.push((entry.ty.family.clone(), upper));
            }
            for (lower, upper) in pairs {
                let declaration = Declaration::Subordinate(lower, upper);
                self.declarations.push(declaration);
            }
        }
    }

    fn declare_rules(&mut self, relation: usize) {
        for ty in self.rules(relation) {
            let rule = self.binder("r", ty);
            self.constants.push(rule.clone());
            self.declarations.push(Declaration::Constant(rule));
        }
    }

    fn directives(&mut self, groups: &[Range<usize>]) {
        for run in self.runs(|one, next| one.world == next.world) {
            self.declarations.push(self.worlds(run));
        }
        if self.chance(20) {
            self.change_mode();
        }
        let mut schedule = groups.to_vec();
        if self.chance(25) {
            self.random.shuffle(&mut schedule);
            schedule.extend_from_slice(groups);
        }
        for group in schedule {
            let claims = self.claims(group);
            self.declarations.extend(claims);
        }
    }

    fn worlds(&self, group: Range<usize>) -> Declaration {
        let relations = &self.relations[group];
        let blocks = relations[0].world.iter();
        Declaration::Worlds(
            blocks.map(|&at| self.blocks[at].name.clone()).collect(),
            relations.iter().map(|one| one.family.clone()).collect(),
        )
    }

    fn claims(&mut self, group: Range<usize>) -> Vec<Declaration> {
        let relations = self.relations[group].to_vec();
        let mut claims = Vec::new();
        for relation in &relations {
            if self.chance(70) {
                claims.extend(self.reduces(relation));
            }
            if self.chance(60) && relation.modes.contains(&Mode::Output) {
                claims.push(self.unique(relation));
            }
        }
        if self.chance(60) {
            claims.push(Declaration::Terminates(self.order(&relations)));
        }
        if self.chance(90) {
            claims.push(Declaration::Total(self.order(&relations)));
        }
        claims
    }

    fn reduces(&mut self, relation: &Relation) -> Option<Declaration> {
        let comparisons = [Comparison::Less, Comparison::AtMost, Comparison::Equal];
        let mut first_order = |mode| {
            let mut positions = relation.positions(mode);
            positions.retain(|&at| relation.family.indices[at].ty.binders.is_empty());
            self.random.choice(positions)
        };
        let reduction = Reduction {
            output: first_order(Mode::Output)?,
            input: first_order(Mode::Input)?,
            comparison: comparisons[[0, 0, 1, 1, 2][self.random.usize(..5)]],
        };
        Some(Declaration::Reduces(relation.family.clone(), reduction))
    }

    fn unique(&mut self, relation: &Relation) -> Declaration {
        let mut modes = relation.modes.clone();
        for mode in &mut modes {
            if *mode == Mode::Output && self.chance(90) {
                *mode = Mode::UniqueOutput;
            }
        }
        Declaration::Unique(relation.family.clone(), modes)
    }

    fn order(&mut self, group: &[Relation]) -> Order {
        let mut members = Vec::new();
        let mut length = [1, 1, 1, 2][self.random.usize(..4)];
        for relation in group {
            let mut inputs = relation.positions(Mode::Input);
            self.random.shuffle(&mut inputs);
            if !self.slip() {
                inputs.sort_by_key(|&at| Some(at) != relation.induction);
            }
            length = length.min(inputs.len());
            members.push((relation.family.clone(), inputs));
        }
        for (_, inputs) in &mut members {
            inputs.truncate(length);
        }
        if self.slip() {
            self.random.shuffle(&mut members);
        }
        let simultaneous = length > 1 && self.random.bool();
        Order {
            simultaneous,
            members,
        }
    }

    /// Something that could undermine what has been accepted.
    fn afterthought(&mut self) {
        let count = self.relations.len();
        let relation = self.random.usize(..count);
        match self.random.u32(..6) {
            0 => self.declare_rules(relation),
            1 => self.change_mode(),
            2 => {
                let blocks = 0..self.blocks.len();
                self.relations[relation].world = blocks.filter(|_| self.random.bool()).collect();
                self.declarations.push(self.worlds(relation..relation + 1));
            }
            3 => {
                let mut group = self.relations.clone();
                self.random.shuffle(&mut group);
                let order = self.order(&group[..2]);
                self.declarations.push(Declaration::Total(order));
            }
            _ => return self.clause(),
        }
        for later in relation..count {
            let claims = self.claims(later..later + 1);
            self.declarations.extend(claims);
        }
    }

    /// Turns the first output of a relation into an input, or its last input into an output.
    fn change_mode(&mut self) {
        let (position, forwards) = (self.random.usize(..self.relations.len()), self.chance(70));
        let relation = &mut self.relations[position];
        let inputs = relation.positions(Mode::Input).len();
        if forwards && inputs < relation.modes.len() {
            relation.modes[inputs] = Mode::Input;
            relation.induction = Some(inputs);
        } else if inputs > 0 {
            relation.modes[inputs - 1] = Mode::Output;
            relation.induction = None;
        }
        let mode = Declaration::Mode(relation.family.clone(), relation.modes.clone());
        self.declarations.push(mode);
    }

    /// A `%clause` that restates a rule with its premises reordered, or one more.
    fn clause(&mut self) {
        let is_rule = |constant: &&Binder| {
            let mut relations = self.relations.iter();
            relations.any(|relation| relation.family.name == constant.ty.family)
        };
        let rules: Vec<Binder> = self.constants.iter().filter(is_rule).cloned().collect();
        let Some(rule) = self.random.choice(rules) else {
            return;
        };
        let mut ty = rule.ty.clone();
        let variables = (0..ty.binders.len()).filter(|&at| !ty.is_arrow(at)).count();
        if self.chance(50) {
            ty.binders.push(self.binder("D", rule.ty.target()));
        }
        self.random.shuffle(&mut ty.binders[variables..]);
        let arguments = rule.ty.binders.iter().map(Binder::term).collect();
        let body = Term::Apply(rule.name, arguments).under(&ty.binders);
        let clause = Declaration::Clause(self.binder("r", ty), body);
        self.declarations.push(clause);
    }
}
