//! Proof terms. A search only logs the clauses that it uses, and a proof is built on demand.

mod piece;

use treize_unify::{Head, Indexer, Level, Record, Scope, Store, Term, Terms};

pub use self::piece::Piece;
use crate::clause::ClauseId;
use crate::hypotheses::Hypothesis;
use crate::program::Program;

/// A proof of a goal.
#[derive(Copy, Clone, Debug)]
pub struct Derivation {
    /// An object whose type is the goal.
    pub term: Term,
    /// How many times it applies a rule or a hypothesis.
    pub size: u64,
}

/// The clauses used so far, newest first: the derivation in reverse preorder.
#[derive(Copy, Clone, PartialEq, Eq)]
pub(crate) struct Log(pub Record);

/// The newest use of a clause in a [`Log`].
struct Entry<'a> {
    clause: ClauseId,
    /// The level of its proof if it is a hypothesis, and else 0.
    level: Level,
    scope: Scope,
    slots: &'a [Term],
    earlier: Log,
}

impl Log {
    pub const EMPTY: Log = Log(Record::NONE);

    pub fn push(
        self,
        store: &mut Store,
        clause: ClauseId,
        hypothesis: Hypothesis,
        scope: Scope,
        slots: &[Term],
    ) -> Log {
        let level = hypothesis.level(store);
        Log(store.record(clause.0, level.0, [self.0, scope.0], slots))
    }

    fn newest(self, store: &Store) -> Entry<'_> {
        let ([earlier, scope], slots) = store.fields(self.0);
        Entry {
            clause: ClauseId(store.label(self.0)),
            level: Level(store.number(self.0)),
            scope: Scope(scope),
            slots,
            earlier: Log(earlier),
        }
    }

    /// Builds the proof of the goal that was called at `start` and is now solved, from the leaves
    /// down. It is closed over the scope of that goal.
    pub fn replay(self, start: Log, program: &Program, store: &mut Store) -> Option<Derivation> {
        let (mut proofs, mut log, mut size) = (Proofs::default(), self, 0);
        while log != start {
            (log, size) = (proofs.apply(log, program, store), size + 1);
        }
        let term = (size > 0).then(|| proofs.take(store, Scope::EMPTY))?;
        Some(Derivation { term, size })
    }
}

/// The proofs of the premises of clauses still to come, as a log is read from its newest entry.
///
/// Each is built with indices for all the parameters of its scope, so binding them takes only a λ.
#[derive(Default)]
struct Proofs {
    /// The one that ran first is on top.
    stack: Vec<(Term, Scope)>,
    indexer: Indexer,
    /// How many premises had no proof. Each is a variable, bound outside the whole.
    open: u32,
}

impl Proofs {
    /// Applies the newest clause of `log` to the proofs of its premises, and gives the rest.
    fn apply(&mut self, log: Log, program: &Program, store: &mut Store) -> Log {
        let Entry {
            clause,
            level,
            scope,
            slots,
            earlier,
        } = log.newest(store);
        let (clause, mut slots) = (
            &program.clauses[clause.0 as usize],
            Terms::from_slice(slots),
        );
        let depth = store.depth(scope).0;
        // No hypothesis has level 0, so that marks a solver, whose one slot is the proof.
        let head = match (clause.rule, level) {
            (Some(rule), _) => store.head(rule),
            (None, Level(0)) => {
                let proof = self.indexer.term(store, slots[0], depth);
                self.stack.push((proof, scope));
                return earlier;
            }
            (None, level) => Head::Bound(depth - level.0),
        };
        for slot in &mut slots[clause.captured..] {
            *slot = self.indexer.term(store, *slot, depth);
        }
        let mut proofs = Terms::new();
        for _ in 0..clause.premises.len() {
            proofs.push(self.take(store, scope));
        }
        let (mut arguments, mut taken) = (Terms::new(), clause.captured);
        for (premise, &proof) in clause.premises.iter().zip(&proofs).rev() {
            arguments.extend(slots[taken..premise.visible].iter().copied());
            arguments.push(proof);
            taken = premise.visible;
        }
        arguments.extend(slots[taken..].iter().copied());
        self.stack
            .push((store.application(head, &arguments), scope));
        earlier
    }

    /// The proof of the next premise of a clause that is used in `outer`.
    fn take(&mut self, store: &mut Store, outer: Scope) -> Term {
        let depth = store.depth(outer);
        let Some((mut proof, mut scope)) = self.stack.pop() else {
            let variable = Head::Bound(depth.0 + self.open);
            self.open += 1;
            return store.build(variable, depth.0 as usize, |store, index| {
                store.atom(Head::Bound(depth.0 - 1 - index as u32))
            });
        };
        while store.depth(scope) > depth {
            proof = store.lambda(store.innermost(scope).0, proof);
            scope = store.outer(scope);
        }
        proof
    }
}
