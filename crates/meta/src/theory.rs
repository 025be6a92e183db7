//! What is known of each family.

use std::collections::BTreeSet;
use std::sync::Arc;

use hashbrown::HashMap;
use treize_syntax::{Order, Polarity, Relation};
use treize_unify::Constant;

use crate::block::Block;
use crate::frozen::Freezer;
use crate::subordination::FamilySet;

/// The polarity of each argument of a family, the implicit ones included.
pub(crate) type Mode = Arc<[Polarity]>;

/// The blocks that a family's contexts are made of.
pub(crate) type Worlds = Arc<[Arc<Block>]>;

/// Families that are shown to terminate together. A call within the group must be smaller, or,
/// if it goes to a member that stands earlier, no larger.
pub(crate) struct Group {
    /// A group that was stated later has a greater one.
    pub age: usize,
    pub members: HashMap<Constant, Member>,
}

#[derive(Clone)]
pub(crate) struct Member {
    /// Where it stands in its directive.
    pub place: usize,
    /// Arguments are numbered from 0, the implicit ones included.
    pub order: Order<usize>,
}

/// `left relation right` holds of every solution.
pub(crate) struct Reduction {
    pub left: Order<usize>,
    pub relation: Relation,
    pub right: Order<usize>,
}

/// What directives have said of a family.
#[derive(Clone, Default)]
pub(crate) struct Facts {
    pub mode: Option<Mode>,
    /// What a short `%mode` or a `%theorem` calls the written arguments.
    pub argument_names: Option<Arc<[String]>>,
    pub unique: Option<Mode>,
    pub worlds: Option<Worlds>,
    /// The group of the first directive that made it terminate. Hypotheses that were checked long
    /// ago may be in use together with new ones, so all must be held to this one order.
    pub termination: Option<Arc<Group>>,
    pub reductions: Vec<Arc<Reduction>>,
    pub total: bool,
    /// Whether only an `%assert` makes it terminate, so that a directive may still give its order.
    pub asserted: bool,
    /// Set once it is frozen: the families that are subordinate to it, itself included.
    pub frozen: Option<Arc<FamilySet>>,
    /// The directive that last froze it.
    pub freezer: Option<Arc<Freezer>>,
    /// Whether only a `%prove` has frozen it, and it has no worlds. No proof calls such a family, so
    /// it can still be given a mode and worlds, as if those had come first.
    pub only_mentioned: bool,
    /// Whether it is a constraint solver's, so that it has objects beyond its constants.
    pub foreign: bool,
    /// Further modes that a solver's relation has.
    pub other_modes: Vec<Mode>,
    /// Whether a type-level definition ends in it.
    pub aliased: bool,
    /// Whether one of these facts was only assumed, to go on after an error.
    pub doubtful: bool,
    /// Whether its kind or one of its rules rests on a hole.
    pub unfinished: bool,
    /// Whether one of these facts was taken on trust, or it was thawed.
    pub trusted: bool,
}

impl Facts {
    /// Whether a claim may rest on its mode and its worlds being what they are.
    pub fn is_settled(&self) -> bool {
        self.frozen.is_some() && !self.only_mentioned
    }
}

#[derive(Clone)]
pub(crate) struct Family {
    pub constant: Constant,
    /// Its constants and `%clause` definitions, in order.
    pub rules: Vec<Constant>,
    /// The positions of the families that are directly subordinate to it.
    pub below: Vec<usize>,
    pub facts: Facts,
}

#[derive(Clone)]
enum Change {
    Family,
    Rule(usize),
    Below(usize),
    Facts(usize, Facts),
    Label(String, Option<Worlds>),
}

/// The metatheory of a signature.
#[derive(Clone, Default)]
pub struct Theory {
    pub(crate) families: Vec<Family>,
    positions: HashMap<Constant, usize>,
    /// Blocks have names of their own, apart from those of constants.
    labels: HashMap<String, Worlds>,
    changes: Vec<Change>,
    /// Whether any family has ever had these facts. Most signatures are spared looking for them.
    pub(crate) has_aliases: bool,
    pub(crate) has_unique: bool,
    pub(crate) has_doubted: bool,
    pub(crate) has_holes: bool,
    pub(crate) has_mentioned: bool,
    /// Whether every check passes, and nothing is frozen against a constant. It serves to test the
    /// checker of certificates, and no front end sets it.
    pub is_credulous: bool,
}

/// A past state of a [`Theory`].
#[derive(Copy, Clone, Debug)]
pub struct TheorySnapshot(usize);

/// What a theory has gained since some snapshot, for a copy of it on another thread.
pub struct News {
    since: TheorySnapshot,
    /// Those that are new or changed, by position and in order.
    families: Vec<(usize, Family)>,
    changes: Vec<Change>,
    has_aliases: bool,
    has_unique: bool,
}

impl Theory {
    /// The position of a family, or `None` for the family that stands for a block.
    #[inline]
    pub(crate) fn position(&self, family: Constant) -> Option<usize> {
        self.positions.get(&family).copied()
    }

    pub(crate) fn facts(&self, family: Constant) -> &Facts {
        &self.families[self.positions[&family]].facts
    }

    /// Marks `family` as a constraint solver's, which can be called in any of `modes`.
    pub fn make_foreign(&mut self, family: Constant, modes: &[&[Polarity]]) {
        let facts = self.change(family);
        facts.foreign = true;
        facts.other_modes = modes.iter().map(|&mode| mode.into()).collect();
        facts.mode = facts.other_modes.first().cloned();
    }

    /// Whether `family` is a constraint solver's.
    pub fn is_foreign(&self, family: Constant) -> bool {
        self.position(family)
            .is_some_and(|it| self.families[it].facts.foreign)
    }

    /// The polarity of each argument of `family`, if it has a `%mode`.
    pub fn mode(&self, family: Constant) -> Option<&[Polarity]> {
        self.families[self.position(family)?].facts.mode.as_deref()
    }

    /// The names of the blocks of `family`, if it has a `%worlds`.
    pub fn world_names(&self, family: Constant) -> Option<Vec<String>> {
        let blocks = self.families[self.position(family)?]
            .facts
            .worlds
            .as_ref()?;
        Some(blocks.iter().map(|block| block.name.clone()).collect())
    }

    /// The constants and `%clause` definitions of a family, in order.
    pub fn rules(&self, family: Constant) -> &[Constant] {
        &self.families[self.positions[&family]].rules
    }

    /// The order under which `family` was first claimed to terminate.
    pub fn order(&self, family: Constant) -> Option<&Order<usize>> {
        Some(
            &self
                .facts(family)
                .termination
                .as_ref()?
                .members
                .get(&family)?
                .order,
        )
    }

    /// The families that have a `%total`, oldest first.
    pub fn total_families(&self) -> impl DoubleEndedIterator<Item = Constant> {
        let total = self.families.iter().filter(|family| family.facts.total);
        total.map(|family| family.constant)
    }

    /// Whether a claim about `family` has failed, or it has a hole. What it says may be false.
    pub fn is_unsettled(&self, family: Constant) -> bool {
        let is_open = |lower| self.facts(lower).doubtful || self.facts(lower).unfinished;
        (self.has_doubted || self.has_holes) && self.subordinates(family).into_iter().any(is_open)
    }

    /// The blocks that `name` stands for.
    pub fn label(&self, name: &str) -> Option<&Arc<[Arc<Block>]>> {
        self.labels.get(name)
    }

    /// Whether a `%block` has this name.
    pub fn is_block(&self, name: &str) -> bool {
        self.labels.contains_key(name)
    }

    pub(crate) fn labels(&self) -> impl Iterator<Item = &str> {
        self.labels.keys().map(String::as_str)
    }

    pub(crate) fn change(&mut self, family: Constant) -> &mut Facts {
        let position = self.positions[&family];
        let facts = &mut self.families[position].facts;
        self.changes.push(Change::Facts(position, facts.clone()));
        facts
    }

    pub(crate) fn add_family(&mut self, constant: Constant) {
        self.positions.insert(constant, self.families.len());
        self.families.push(Family {
            constant,
            rules: Vec::new(),
            below: Vec::new(),
            facts: Facts::default(),
        });
        self.changes.push(Change::Family);
    }

    pub(crate) fn add_rule(&mut self, family: Constant, rule: Constant) {
        let position = self.positions[&family];
        self.families[position].rules.push(rule);
        self.changes.push(Change::Rule(position));
    }

    pub(crate) fn add_below(&mut self, lower: usize, upper: usize) {
        if !self.families[upper].below.contains(&lower) {
            self.families[upper].below.push(lower);
            self.changes.push(Change::Below(upper));
        }
    }

    pub(crate) fn add_label(&mut self, name: &str, blocks: Worlds) {
        let old = self.labels.insert(name.to_owned(), blocks);
        self.changes.push(Change::Label(name.to_owned(), old));
    }

    /// The families that have been [settled](Facts::is_settled) since `snapshot`.
    pub(crate) fn settled_since(&self, snapshot: TheorySnapshot) -> Vec<Constant> {
        let unsettled = self.changes[snapshot.0..]
            .iter()
            .filter_map(|change| match change {
                Change::Facts(position, old) if !old.is_settled() => Some(*position),
                _ => None,
            });
        let families = BTreeSet::from_iter(unsettled).into_iter();
        families
            .map(|position| &self.families[position])
            .filter(|family| family.facts.is_settled())
            .map(|family| family.constant)
            .collect()
    }

    /// Grows with each change.
    pub(crate) fn age(&self) -> usize {
        self.changes.len()
    }

    /// The present state.
    pub fn snapshot(&self) -> TheorySnapshot {
        TheorySnapshot(self.changes.len())
    }

    /// All that the checkers read of what has changed `since`.
    pub fn news(&self, since: TheorySnapshot) -> News {
        let changes = self.changes[since.0..].to_vec();
        let mut new = (0..self.families.len()).rev();
        let changed = changes.iter().filter_map(|change| match change {
            Change::Family => new.next(),
            Change::Rule(it) | Change::Below(it) | Change::Facts(it, _) => Some(*it),
            Change::Label(..) => None,
        });
        let changed = BTreeSet::from_iter(changed).into_iter();
        News {
            since,
            families: changed.map(|it| (it, self.families[it].clone())).collect(),
            changes,
            has_aliases: self.has_aliases,
            has_unique: self.has_unique,
        }
    }

    /// Takes in `news`, which must not begin beyond this theory's end. The snapshots of the
    /// original then serve here too.
    pub fn learn(&mut self, news: &News) {
        self.restore(news.since);
        for (position, family) in &news.families {
            self.positions.insert(family.constant, *position);
            match self.families.get_mut(*position) {
                Some(old) => *old = family.clone(),
                None => self.families.push(family.clone()),
            }
        }
        self.changes.extend_from_slice(&news.changes);
        (self.has_aliases, self.has_unique) = (news.has_aliases, news.has_unique);
    }

    /// Forgets everything since `snapshot`.
    pub fn restore(&mut self, snapshot: TheorySnapshot) {
        for change in self.changes.drain(snapshot.0..).rev() {
            match change {
                Change::Family => drop(
                    self.families
                        .pop()
                        .map(|it| self.positions.remove(&it.constant)),
                ),
                Change::Rule(family) => drop(self.families[family].rules.pop()),
                Change::Below(family) => drop(self.families[family].below.pop()),
                Change::Facts(family, facts) => self.families[family].facts = facts,
                Change::Label(name, Some(blocks)) => drop(self.labels.insert(name, blocks)),
                Change::Label(name, None) => drop(self.labels.remove(&name)),
            }
        }
    }
}
