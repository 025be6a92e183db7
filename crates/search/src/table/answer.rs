//! Putting answers into the table, and taking them out.

use smallvec::SmallVec;
use treize_unify::{Constant, Equation, Halt, Head, Origin, Store, Term, Terms};

use super::archive::Copied;
use super::subgoal::close;
use super::{EntryId, Subgoal, Subordination, Table, strengthen};
use crate::Derivation;

/// An answer, by its position among those of all entries.
#[derive(Copy, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct AnswerId(u32);

impl AnswerId {
    /// In the store, an answer is cited by a constant of this range, which no signature reaches
    /// and which lies below the literals.
    const CONSTANTS: std::ops::Range<u32> = 1 << 26..1 << 27;

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Applied to the unknowns of the answer, it stands for the proof.
    pub fn citation(self) -> Head {
        Head::Constant(Constant(AnswerId::CONSTANTS.start + self.0))
    }

    pub fn cited_by(constant: Constant) -> Option<AnswerId> {
        let range = AnswerId::CONSTANTS;
        (range.contains(&constant.0)).then(|| AnswerId(constant.0 - range.start))
    }
}

pub(super) type Citations = SmallVec<[AnswerId; 4]>;

pub(super) struct Answer {
    pub entry: EntryId,
    /// The values of the goal's unknowns, the sides of the equations left over, and the proof.
    pub copied: Copied,
    /// One for each of those equations. An answer that has any is no theorem, so it is not cited:
    /// its proof is copied into those that use it.
    origins: Box<[Origin]>,
    /// The answers that the proof cites.
    pub cites: Citations,
    /// That of the proof, with each citation written out.
    pub size: u64,
    /// What the kernel calls it, once it is checked.
    pub checked_as: Option<Constant>,
}

impl Table {
    /// Adds the present instance of `subgoal` to `entry` if it is new there, and then gives a proof
    /// of it. All waiting equations are taken to be part of it.
    pub fn record(
        &mut self,
        store: &mut Store,
        entry: EntryId,
        subgoal: &Subgoal,
        strengthening: Option<Subordination>,
        prove: impl FnOnce(&mut Store) -> Option<Derivation>,
    ) -> Option<Term> {
        const BYTES: usize = 2 * size_of::<Answer>();
        let stated = self.new_statement(store, entry, subgoal, strengthening)?;
        let Derivation { term: proof, size } = prove(store)?;
        // Most answers have no unknown, in their statement or in their proof.
        let is_ground = stated.is_ground() && store.unknowns(&[proof]).ok()?.is_empty();
        if !is_ground {
            close(store, &[proof], strengthening)?;
        }
        let (mut terms, origins) = statement(store, subgoal);
        let proof = strengthen::proof(store, proof, subgoal);
        terms.push(proof);
        let unknowns = if is_ground {
            Vec::new()
        } else {
            store.unknowns(&terms).ok()?
        };
        let copied = self.archive.save(store, &unknowns, &terms);
        let cites = self.archive.take_citations();
        if self.answers.len() == AnswerId::CONSTANTS.len() {
            Halt::Exhausted.raise();
        }
        let id = AnswerId(self.answers.len() as u32);
        let proof = if origins.is_empty() {
            store.application(id.citation(), &unknowns)
        } else {
            proof
        };
        self.answers.push(Answer {
            entry,
            copied,
            origins,
            size: self.full_size(size, &cites),
            cites,
            checked_as: None,
        });
        self[entry].answers.push(id);
        self.insert(store, entry, &stated);
        self.charge(store, BYTES);
        Some(subgoal.open(store, proof))
    }

    /// The same for an entry whose answers nobody takes. It tells whether the instance is new.
    pub fn note(&mut self, store: &mut Store, entry: EntryId, subgoal: &Subgoal) -> bool {
        let stated = store.tentatively(|store| self.new_statement(store, entry, subgoal, None));
        (stated.inspect(|stated| self.insert(store, entry, stated))).is_some()
    }

    /// What the present instance of `subgoal` states, unless `entry` knows that.
    fn new_statement(
        &mut self,
        store: &mut Store,
        entry: EntryId,
        subgoal: &Subgoal,
        strengthening: Option<Subordination>,
    ) -> Option<Copied> {
        if self[entry].is_complete {
            return None;
        }
        let mut terms = statement(store, subgoal).0;
        let mut unknowns = store.unknowns(&terms).ok()?;
        if !unknowns.is_empty() {
            close(store, &terms, strengthening)?;
            terms = statement(store, subgoal).0;
            unknowns = store.unknowns(&terms).ok()?;
        }
        let stated = self.archive.save(store, &unknowns, &terms);
        let is_new = self[entry].known.place(stated.symbols()).is_none();
        is_new.then_some(stated)
    }

    fn insert(&mut self, store: &Store, entry: EntryId, stated: &Copied) {
        const BYTES_PER_SYMBOL: usize = 24;
        let entry = &mut self[entry];
        *entry.known.place(stated.symbols()) = Some(());
        // A goal with no unknown is proved outright, and there is no more to be said of it.
        entry.is_complete = stated.terms().is_empty();
        self.charge(store, BYTES_PER_SYMBOL * stated.symbols().len());
    }

    /// Instantiates `subgoal` by an answer of `entry`, and gives its proof, unless they clash.
    pub fn reuse(
        &mut self,
        store: &mut Store,
        entry: EntryId,
        position: usize,
        subgoal: &Subgoal,
    ) -> Option<Term> {
        let id = self[entry].answers[position];
        let (answer, archive) = (&self.answers[id.index()], &mut self.archive);
        let unknowns = archive.load_unknowns(store, &answer.copied);
        let (&proof, stated) = answer.copied.terms().split_last()?;
        let (values, sides) = stated.split_at(subgoal.unknowns.len());
        for (&value, &unknown) in values.iter().zip(&subgoal.unknowns) {
            let value = archive.load(store, value, &unknowns);
            store.unify(unknown, value).ok()?;
        }
        for (sides, &origin) in sides.chunks(2).zip(&answer.origins) {
            let equation = Equation {
                left: archive.load(store, sides[0], &unknowns),
                right: archive.load(store, sides[1], &unknowns),
                origin,
            };
            store.impose(equation).ok()?;
        }
        let proof = if sides.is_empty() {
            store.application(id.citation(), &unknowns)
        } else {
            archive.load(store, proof, &unknowns)
        };
        Some(subgoal.open(store, proof))
    }

    /// The size of a proof that takes so many `steps`, one for each of `cites`.
    pub(super) fn full_size(&self, steps: u64, cites: &[AnswerId]) -> u64 {
        let sizes = cites.iter().map(|id| self.answers[id.index()].size - 1);
        sizes.fold(steps, u64::saturating_add)
    }
}

/// An answer but for its proof.
fn statement(store: &Store, subgoal: &Subgoal) -> (Terms, Box<[Origin]>) {
    let (mut terms, mut origins) = (Terms::from_slice(&subgoal.unknowns), Vec::new());
    for equation in store.postponed() {
        terms.extend([equation.left, equation.right]);
        origins.push(equation.origin);
    }
    (terms, origins.into())
}
