//! Filling one hole in a declaration that someone is writing.

use treize_syntax::{Order, Polarity};
use treize_unify::{Scope, Telescope, Term, Terms};

use super::case::{Case, Recursion};
use super::clause::Proof;
use super::copy::make_rigid;
use super::prover::Prover;
use super::{Effort, write};
use crate::Workbench;

/// How many times it appeals, and then tries again.
const ROUNDS: u32 = 3;

/// A hole in a declaration that has been reconstructed, and lies in the scratch.
pub struct Gap {
    /// The type of the declaration.
    pub declaration: Term,
    /// What stands for the hole.
    pub term: Term,
    /// The variables that are bound around it.
    pub scope: Scope,
    /// The metavariables of all the declaration's holes.
    pub holes: Vec<Term>,
    /// The variables that are written.
    pub variables: Vec<(String, Term)>,
}

/// What could be written for a hole. Nothing has checked it yet.
#[derive(Clone, Debug)]
pub struct Filling {
    /// It can stand as an argument.
    pub term: String,
    /// To be added to the rule, after those that it has.
    pub premises: Vec<String>,
}

/// The declaration around a hole, read as a rule.
struct Surroundings {
    /// What is known by the time that the hole is needed.
    known: Vec<Term>,
    /// The arguments of the conclusion, if the hole is among its outputs.
    conclusion: Option<Terms>,
}

/// Looks for an object for `gap`. One in an output of the conclusion may come from new premises.
pub fn fill(mut bench: Workbench, gap: &Gap, effort: &Effort) -> Option<Filling> {
    let Surroundings { known, conclusion } = surroundings(&mut bench, gap)?;
    let theory = bench.theory;
    let families = [bench.signature.store.family(gap.declaration)?];
    let mut prover = Prover::new(bench, &families, theory.blocks(families[0]), *effort);
    (prover.steps_left, prover.steps_per_fill) = (effort.steps, effort.steps / 8);

    let mut wanted = prover.unknowns(&[gap.term]);
    wanted.retain(|&one| !known.contains(&one) && prover.store().as_meta(one).is_some());
    let mut given = known;
    given.retain(|one| !gap.holes.contains(one));
    for unknown in prover.unknowns(&[gap.declaration, gap.term]) {
        make_rigid(prover.store(), unknown);
    }
    wanted
        .iter_mut()
        .for_each(|one| *one = prover.store().resolve(*one));
    let case = Case {
        recursion: conclusion
            .as_ref()
            .map_or(Recursion::None, |_| Recursion::Member(0)),
        arguments: [&conclusion.unwrap_or_default()[..], &wanted].concat(),
        facts: given.into_iter().map(|one| prover.given(one, 0)).collect(),
        wanted,
        premises: Vec::new(),
    };
    let proof = prover.fill(&case).or_else(|| {
        if case.recursion == Recursion::None || gap.scope != Scope::EMPTY {
            return None;
        }
        let claimed = theory.order(families[0]).cloned().map(|order| vec![order]);
        let inputs = prover.written_inputs(families[0]).into_iter();
        let mut orders = claimed.unwrap_or_else(|| inputs.map(Order::Argument).collect());
        orders.push(Order::Lexicographic(Vec::new()));
        (orders.into_iter()).find_map(|order| prover.with_appeals(case.clone(), order))
    })?;
    Some(write::filling(&mut prover, gap, &case, &proof.clauses[0]))
}

fn surroundings(bench: &mut Workbench, gap: &Gap) -> Option<Surroundings> {
    let store = &mut bench.signature.store;
    let (mut rule, mut premises, mut known) =
        (Telescope::new(gap.declaration), Vec::new(), Vec::new());
    while rule.is_at_premise(store)
        && let Some((_, premise)) = rule.domain(store)
    {
        premises.insert(0, premise);
        rule.supply(store, Term::NONE);
    }
    let conclusion = rule.rest(store);
    let own = store.unknowns(&[gap.term]).ok()?.into_iter();
    let own = Vec::from_iter(own.filter(|one| gap.holes.contains(one)));
    let mut has_hole =
        |term| (store.unknowns(&[term])).is_ok_and(|all| own.iter().all(|one| all.contains(one)));
    let (holder, is_concluded) = (
        premises.iter().position(|&one| has_hole(one)),
        has_hole(conclusion),
    );
    let family = store.family(conclusion)?;
    let is_atomic = Telescope::new(conclusion).domain(store).is_none();
    let is_in_rule = is_atomic && (is_concluded || holder.is_some());
    let (true, Some(mode)) = (is_in_rule, bench.theory.mode(family)) else {
        let mut known = store.unknowns(&[gap.declaration]).ok()?;
        known.retain(|one| !own.contains(one));
        return Some(Surroundings {
            known,
            conclusion: None,
        });
    };
    let arguments = Terms::from_slice(store.arguments(conclusion));
    let inputs = arguments
        .iter()
        .zip(mode)
        .filter(|&(_, &polarity)| polarity == Polarity::Input);
    known.extend(inputs.map(|(&input, _)| input));
    known.extend(&premises[..holder.unwrap_or(premises.len())]);
    let mut known = store.unknowns(&known).ok()?;
    known.retain(|one| !own.contains(one));
    Some(Surroundings {
        known,
        conclusion: holder.is_none().then_some(arguments),
    })
}

impl Prover<'_> {
    fn with_appeals(&mut self, mut case: Case, order: Order<usize>) -> Option<Proof> {
        self.orders = vec![order];
        let most = self.effort.appeals as usize;
        self.attempt(|prover| {
            (0..ROUNDS).find_map(|_| {
                prover.use_hypothesis(&mut case, most);
                let proof = prover
                    .fill(&case)
                    .or_else(|| prover.fill_with_witnesses(&case));
                proof.or_else(|| {
                    prover.use_lemmas(&mut case, most);
                    prover.fill(&case)
                })
            })
        })
    }
}
