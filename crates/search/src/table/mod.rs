//! The table of a tabled search: the goals met, each closed over its context, and their answers.

mod answer;
mod archive;
mod strengthen;
mod subgoal;

use hashbrown::{HashMap, HashSet};
use treize_unify::{Store, Term, limits};

use self::answer::Answer;
use self::archive::{Archive, Copied};
pub use self::strengthen::Subordination;
pub(crate) use self::subgoal::Subgoal;
use crate::program::FamilyId;

/// How goals are compared with those in the table.
#[derive(Copy, Clone, Debug, Default, PartialEq, Eq)]
pub struct Tabling {
    /// Whether a goal takes the answers of a more general one, and not only those of a variant.
    pub subsumption: bool,
    /// Whether assumptions that a goal cannot use, by subordination, or has twice are left out.
    pub strengthen: bool,
}

/// A goal, up to the names of its variables.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Variant {
    goal: Copied,
    /// Which of its quantifiers stand for hypotheses.
    assumed: Vec<bool>,
}

/// How far the clauses for a goal have been run.
#[derive(Copy, Clone, Default, PartialEq, Eq)]
pub(crate) enum Status {
    #[default]
    New,
    /// By a call that still has its choice.
    Running,
    /// To the end in this stage, but on answers that may have been too few.
    Ran(u64),
    /// There is no further answer.
    Complete,
}

#[derive(Default)]
pub(crate) struct Entry {
    pub status: Status,
    pub answers: Vec<Answer>,
    /// The answers without their proofs, of which only the first is kept.
    known: HashSet<Copied>,
}

#[derive(Default)]
pub(crate) struct Table {
    archive: Archive,
    pub entries: Vec<Entry>,
    variants: HashMap<Variant, usize>,
    by_family: HashMap<FamilyId, Vec<(Variant, usize)>>,
    /// How many answers all entries have together.
    pub answers: usize,
}

impl Table {
    /// An entry that no goal finds.
    pub fn private_entry(&mut self) -> usize {
        self.entries.push(Entry::default());
        self.entries.len() - 1
    }

    /// The entry for the variants of `subgoal`, which is made if there is none.
    pub fn entry(&mut self, store: &mut Store, family: FamilyId, subgoal: &Subgoal) -> usize {
        let variant = Variant {
            goal: self.archive.save(store, &subgoal.unknowns, &[subgoal.ty]),
            assumed: subgoal.assumed.clone(),
        };
        if let Some(&entry) = self.variants.get(&variant) {
            return entry;
        }
        self.require_room(store);
        let entry = self.private_entry();
        let of_family = self.by_family.entry(family).or_default();
        of_family.push((variant.clone(), entry));
        self.variants.insert(variant, entry);
        entry
    }

    /// The oldest usable entry that `subgoal` is an instance of. The unknowns of `subgoal` are
    /// then replaced by what those of the entry stand for.
    pub fn generalize(
        &mut self,
        store: &mut Store,
        family: FamilyId,
        subgoal: &mut Subgoal,
        is_usable: impl Fn(Status) -> bool,
    ) -> Option<usize> {
        for (variant, entry) in self.by_family.get(&family)? {
            if variant.assumed != subgoal.assumed || !is_usable(self.entries[*entry].status) {
                continue;
            }
            limits::spend();
            let mark = store.mark();
            let waiting = store.postponed().len();
            let (unknowns, general) = self.archive.load(store, &variant.goal);
            let matches = store.unify(general[0], subgoal.ty).is_ok()
                && store.postponed().len() == waiting
                && are_distinct_unknowns(store, &subgoal.unknowns);
            if !matches {
                store.undo(mark);
            }
            store.commit(mark);
            if matches {
                subgoal.unknowns = unknowns;
                return Some(*entry);
            }
        }
        None
    }

    fn require_room(&self, store: &Store) {
        const PER_ITEM: usize = 384;
        // The search learns of a halt at its next step.
        store.fits(self.archive.bytes() + PER_ITEM * (self.answers + self.entries.len()));
    }
}

/// Whether unification has at most renamed `unknowns`.
fn are_distinct_unknowns(store: &mut Store, unknowns: &[Term]) -> bool {
    let mut seen = HashSet::new();
    unknowns.iter().all(|&unknown| {
        matches!(store.eta_head(unknown), Some(treize_unify::Head::Meta(meta)) if seen.insert(meta))
    })
}
