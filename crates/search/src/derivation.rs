//! Proof terms. A search only logs the clauses that it uses, and a proof is built on demand.

use treize_unify::{Head, Level, Record, Scope, Store, Term, Terms};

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
        // The proofs of the premises of clauses still to come, each with its scope.
        let mut proofs: Vec<(Term, Scope)> = Vec::new();
        let (mut log, mut size) = (self, 0);
        while log != start {
            let Entry {
                clause,
                level,
                scope,
                earlier,
                ..
            } = log.newest(store);
            let clause = &program.clauses[clause.0 as usize];
            let mut arguments = Terms::new();
            let mut taken = clause.captured;
            let first = proofs.len() - clause.premises.len();
            for (premise, (proof, inner)) in clause.premises.iter().rev().zip(proofs.drain(first..))
            {
                arguments.extend_from_slice(&log.newest(store).slots[taken..premise.visible]);
                taken = premise.visible;
                arguments.push(store.lambda_over(scope, inner, proof));
            }
            arguments.extend_from_slice(&log.newest(store).slots[taken..]);
            let proof = match (clause.rule, level) {
                (Some(rule), _) => store.application(store.head(rule), &arguments),
                // No hypothesis has level 0, so this is a solver's proof.
                (None, Level(0)) => log.newest(store).slots[0],
                (None, level) => store.application(Head::Parameter(level), &arguments),
            };
            proofs.push((proof, scope));
            (log, size) = (earlier, size + 1);
        }
        let (proof, scope) = proofs.pop()?;
        let term = store.lambda_over(Scope::EMPTY, scope, proof);
        Some(Derivation { term, size })
    }
}
