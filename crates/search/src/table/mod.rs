//! The table of a tabled search: the goals met, each closed over its context, and their answers.

mod answer;
mod archive;
mod lemma;
mod strengthen;
mod subgoal;
mod trie;

use std::ops::{Index, IndexMut};

use hashbrown::{HashMap, HashSet};
use treize_unify::{Store, Term, limits};

use self::answer::{Answer, AnswerId};
use self::archive::{Archive, Copied};
pub use self::lemma::{Lemma, Sketch};
pub use self::strengthen::Subordination;
pub(crate) use self::subgoal::{Closed, Subgoal};
use self::trie::Trie;
use crate::program::FamilyId;

/// How goals are compared with those in the table.
#[derive(Copy, Clone, Debug, Default, PartialEq, Eq)]
pub struct Tabling {
    /// Whether a goal takes the answers of a more general one, and not only those of a variant.
    pub subsumption: bool,
    /// Whether assumptions that a goal cannot use, by subordination, or has twice are left out.
    pub strengthen: bool,
}

/// An entry, by its position in the table.
#[derive(Copy, Clone, PartialEq, Eq)]
pub(crate) struct EntryId(pub u32);

/// A goal, up to the names of its variables, and its answers.
pub(crate) struct Entry {
    goal: Copied,
    /// Which of its quantifiers stand for hypotheses.
    assumed: Vec<bool>,
    /// Oldest first.
    answers: Vec<AnswerId>,
    /// The same, by what they state.
    known: Trie<()>,
    /// Whether it will have no further answer.
    pub is_complete: bool,
}

impl Entry {
    pub fn answer_count(&self) -> usize {
        self.answers.len()
    }
}

/// What the table has for a goal.
pub(crate) enum Lookup {
    Old(EntryId),
    New(EntryId),
}

#[derive(Default)]
pub(crate) struct Table {
    archive: Archive,
    entries: Vec<Entry>,
    /// The entries, by their goals.
    variants: Trie<EntryId>,
    /// Kept only under subsumption.
    by_family: HashMap<FamilyId, Vec<EntryId>>,
    /// Of all entries. A proof cites only earlier ones.
    answers: Vec<Answer>,
    /// An estimate of what it takes, apart from the archive.
    bytes: usize,
}

impl Index<EntryId> for Table {
    type Output = Entry;

    fn index(&self, id: EntryId) -> &Entry {
        &self.entries[id.0 as usize]
    }
}

impl IndexMut<EntryId> for Table {
    fn index_mut(&mut self, id: EntryId) -> &mut Entry {
        &mut self.entries[id.0 as usize]
    }
}

impl Table {
    /// The entry that answers `goal`. Under `subsumption` it may be that of a more general goal,
    /// and the unknowns of `goal` are then replaced by what those of the entry stand for.
    pub fn look_up(
        &mut self,
        store: &mut Store,
        family: FamilyId,
        goal: &mut Closed,
        subsumption: bool,
    ) -> Lookup {
        let copied = self.archive.save(store, &goal.subgoal.unknowns, &[goal.ty]);
        // No term has so high a number.
        let flags = goal.assumed.iter().map(|&flag| u32::MAX - u32::from(flag));
        let path: Vec<u32> = copied.symbols().chain(flags).collect();
        if let Some(known) = *self.variants.place(path.iter().copied()) {
            return Lookup::Old(known);
        }
        if subsumption && let Some(general) = self.generalize(store, family, goal) {
            return Lookup::Old(general);
        }
        let entry = self.add_entry(store, copied, goal.assumed.clone());
        *self.variants.place(path) = Some(entry);
        if subsumption {
            self.by_family.entry(family).or_default().push(entry);
        }
        Lookup::New(entry)
    }

    /// An entry that no goal finds.
    pub fn private_entry(&mut self, store: &Store) -> EntryId {
        self.add_entry(store, Copied::default(), Vec::new())
    }

    fn add_entry(&mut self, store: &Store, goal: Copied, assumed: Vec<bool>) -> EntryId {
        const BYTES: usize = 512;
        self.charge(store, BYTES + 48 * assumed.len());
        self.entries.push(Entry {
            goal,
            assumed,
            answers: Vec::new(),
            known: Trie::default(),
            is_complete: false,
        });
        EntryId(self.entries.len() as u32 - 1)
    }

    /// The oldest entry that `goal` is an instance of.
    fn generalize(
        &mut self,
        store: &mut Store,
        family: FamilyId,
        goal: &mut Closed,
    ) -> Option<EntryId> {
        for &id in self.by_family.get(&family)? {
            let entry = &self.entries[id.0 as usize];
            // A goal with no unknown has no instance but its variants.
            if entry.assumed != goal.assumed || entry.goal.is_ground() {
                continue;
            }
            limits::spend();
            let mark = store.mark();
            let waiting = store.postponed().len();
            let unknowns = self.archive.load_unknowns(store, &entry.goal);
            let general = self.archive.load(store, entry.goal.terms()[0], &unknowns);
            let matches = store.unify(general, goal.ty).is_ok()
                && store.postponed().len() == waiting
                && are_distinct_unknowns(store, &goal.subgoal.unknowns);
            if !matches {
                store.undo(mark);
            }
            store.commit(mark);
            if matches {
                goal.subgoal.unknowns = unknowns;
                return Some(id);
            }
        }
        None
    }

    /// Counts so many more bytes towards the limit. The search learns of a halt at its next step.
    pub fn charge(&mut self, store: &Store, bytes: usize) {
        self.bytes += bytes;
        store.fits(self.archive.bytes() + self.bytes);
    }
}

/// Whether unification has at most renamed `unknowns`.
fn are_distinct_unknowns(store: &mut Store, unknowns: &[Term]) -> bool {
    let mut seen = HashSet::new();
    unknowns.iter().all(|&unknown| {
        matches!(store.eta_head(unknown), Some(treize_unify::Head::Meta(meta)) if seen.insert(meta))
    })
}
