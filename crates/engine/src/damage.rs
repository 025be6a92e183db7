//! What failed declarations have left missing.

use hashbrown::HashSet;
use treize_unify::Constant;

/// Something that a later declaration may fail for want of.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Loss {
    /// The latest declaration of this name failed.
    Name(String),
    /// This family lacks a rule.
    Rule(Constant),
    /// A directive about this family could not be stated.
    Directive(Constant),
    /// That directive was a `%mode` or a `%worlds`, which others cannot be stated without.
    Prerequisite(Constant),
}

/// A set of losses that can go back.
#[derive(Default)]
pub(crate) struct Damage {
    losses: HashSet<Loss>,
    /// Each loss that came or went, in order. Doing that again undoes it.
    changes: Vec<Loss>,
}

impl Damage {
    pub fn is_empty(&self) -> bool {
        self.losses.is_empty()
    }

    pub fn has(&self, loss: &Loss) -> bool {
        self.losses.contains(loss)
    }

    pub fn lacks_name(&self, name: &str) -> bool {
        self.has(&Loss::Name(name.to_owned()))
    }

    pub fn losses(&self) -> impl Iterator<Item = &Loss> {
        self.losses.iter()
    }

    pub fn add(&mut self, loss: Loss) {
        if self.losses.insert(loss.clone()) {
            self.changes.push(loss);
        }
    }

    pub fn repair(&mut self, loss: &Loss) {
        self.changes.extend(self.losses.take(loss));
    }

    pub fn repair_all(&mut self) {
        self.changes.extend(self.losses.drain());
    }

    /// Grows with each change.
    pub fn age(&self) -> usize {
        self.changes.len()
    }

    pub fn restore(&mut self, age: usize) {
        for loss in self.changes.drain(age..).rev() {
            if !self.losses.remove(&loss) {
                self.losses.insert(loss);
            }
        }
    }
}
