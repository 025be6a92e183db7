//! A log that is too long to keep, as a lemma: the goals still open imply the query.

use hashbrown::HashMap;
use treize_unify::{Circular, Constant, Head, Hint, Indexer, Scope, Store, Term, Terms, View};

use super::{Log, Proofs};
use crate::program::Program;

/// The label of the record that a log starts with, once a lemma has replaced its beginning. Its
/// number tells which lemma. Its terms are the lemma's unknowns, and its link is a record of the
/// premises, in the order that they run.
const LEMMA: u32 = (1 << 28) - 1;

/// `proof : Gn -> … -> G1 -> goal`, for all values of the unknowns. `G1` is the next to run.
pub struct Piece {
    /// Each comes after those of its type.
    pub unknowns: Vec<Term>,
    /// `G1` to `Gn`, each closed over its parameters and hypotheses.
    premises: Vec<Term>,
    /// The type.
    pub statement: Term,
    /// It may cite the lemma that the log starts with.
    pub proof: Term,
    /// How many rules and hypotheses it applies.
    pub size: u64,
}

/// A goal that was not yet solved where a log ends.
enum Open {
    /// A premise of the clause that this entry uses, by its place in the order that they run.
    Premise(Log, usize),
    /// A premise of the lemma.
    Left(Term),
}

/// What one pass over a log finds.
struct Survey {
    /// In the order that they run.
    open: Vec<Open>,
    /// The work of stating the open premises of clauses: their number, with their parameters.
    burden: usize,
    entries: usize,
    /// How many of the entries were made since the newest choice.
    young: usize,
}

impl Log {
    /// A log that stands for all that `piece` proves, which is now the lemma `number`.
    pub fn of_lemma(store: &mut Store, number: u32, piece: &Piece) -> Log {
        let premises = store.record(0, 0, [], &piece.premises);
        Log(store.record(LEMMA, number, [premises], &piece.unknowns))
    }

    fn is_start(self, store: &Store) -> bool {
        self == Log::EMPTY || store.label(self.0) == LEMMA
    }

    /// The number of the lemma that it starts with, and whether a choice may come back to that.
    pub fn lemma(mut self, store: &Store) -> Option<(u32, bool)> {
        while !self.is_start(store) {
            self = self.newest(store).earlier;
        }
        (self != Log::EMPTY).then(|| (store.number(self.0), store.is_old(self.0.into())))
    }

    /// What the log proves of `goal`, citing its lemma as `citation`. A piece that leaves goals
    /// open is not made if it would cost more than the search did.
    pub fn piece(
        self,
        goal: Term,
        citation: Constant,
        program: &Program,
        store: &mut Store,
    ) -> Result<Option<Piece>, Circular> {
        let survey = self.survey(program, store);
        let is_dear = 2 * survey.burden > survey.entries || 4 * survey.young < survey.entries;
        if is_dear && !survey.open.is_empty() {
            return Ok(None);
        }
        let mut proofs = Proofs::default();
        let premise = |open: &Open| match *open {
            Open::Left(ty) => ty,
            Open::Premise(log, place) => log.premise(place, program, store, &mut proofs.indexer),
        };
        let premises = Vec::from_iter(survey.open.iter().map(premise));
        let statement = (premises.iter()).fold(goal, |to, &from| store.arrow(from, to));
        // The statement's unknowns have all left their scopes by now.
        proofs.indexer.prunes = true;

        let mut log = self;
        while !log.is_start(store) {
            log = proofs.apply(log, program, store);
        }
        let body = if log == Log::EMPTY {
            proofs.take(store, Scope::EMPTY)
        } else {
            let mut arguments = Terms::from_slice(store.terms(log.0, 1));
            let count = store.terms(store.link(log.0, 0), 0).len();
            let given = Vec::from_iter((0..count).map(|_| proofs.take(store, Scope::EMPTY)));
            arguments.extend(given.into_iter().rev());
            store.application(Head::Constant(citation), &arguments)
        };
        let proof = (premises.iter()).fold(body, |body, _| store.lambda(Hint::default(), body));
        Ok(Some(Piece {
            unknowns: unknowns(store, statement, proof)?,
            premises,
            statement,
            proof,
            size: survey.entries as u64,
        }))
    }

    fn survey(mut self, program: &Program, store: &Store) -> Survey {
        let mut survey = Survey {
            open: Vec::new(),
            burden: 0,
            entries: 0,
            young: 0,
        };
        // How many subproofs the newer entries make up.
        let mut begun = 0;
        while !self.is_start(store) {
            let entry = self.newest(store);
            let premises = program.clauses[entry.clause.0 as usize].premises.len();
            for place in begun..premises {
                survey.open.push(Open::Premise(self, place));
                survey.burden += 1 + store.depth(entry.scope).0 as usize;
            }
            begun = begun.saturating_sub(premises) + 1;
            survey.entries += 1;
            survey.young += usize::from(!store.is_old(self.0.into()));
            self = entry.earlier;
        }
        if self != Log::EMPTY {
            let premises = store.link(self.0, 0);
            let left = &store.terms(premises, 0)[begun..];
            survey.open.extend(left.iter().copied().map(Open::Left));
        }
        survey
    }

    /// The closed type of a premise of the newest entry.
    fn premise(
        self,
        place: usize,
        program: &Program,
        store: &mut Store,
        indexer: &mut Indexer,
    ) -> Term {
        let entry = self.newest(store);
        let (clause, scope) = (&program.clauses[entry.clause.0 as usize], entry.scope);
        let values = Terms::from_slice(&entry.slots[clause.captured..]);
        let head = (clause.rule).map_or(Head::Parameter(entry.level), |rule| store.head(rule));
        let mut ty = store.type_of_head(scope, head);
        // The premise that runs last stands first.
        let (mut before, mut bound) = (clause.premises.len() - 1 - place, 0);
        loop {
            match store.inspect(ty).1 {
                View::Pi(_, _, to) => (ty, bound) = (to, bound + 1),
                View::Arrow(_, to) if before > 0 => (ty, before) = (to, before - 1),
                View::Arrow(premise, _) => {
                    let premise = store.instantiate(premise, &values[..bound]);
                    return indexer.pi(store, scope, premise);
                }
                _ => unreachable!("a clause has an arrow for each premise"),
            }
        }
    }
}

/// The unknowns of a piece. One that `statement` lacks will never be solved, and any value will do
/// for it. So those of one type are made one, lest each lemma quantify over all that came before.
fn unknowns(store: &mut Store, statement: Term, proof: Term) -> Result<Vec<Term>, Circular> {
    let live = store.unknowns(&[statement])?.len();
    let mut unknowns = store.unknowns(&[statement, proof])?;
    let mut first_of_type = HashMap::new();
    for dead in unknowns.split_off(live) {
        let ty = store.resolve(store.type_of_unknown(dead));
        let first = *first_of_type.entry(ty).or_insert(dead);
        match store.as_meta(dead) {
            Some(meta) if first != dead => store.bind(meta, first),
            _ => unknowns.push(dead),
        }
    }
    Ok(unknowns)
}
