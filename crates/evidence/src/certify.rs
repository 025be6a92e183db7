//! Proving and checking all the theorems of a signature.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};

use hashbrown::HashSet;
use treize_certificate::{Checked, Checker, Claim, STACK, TheoremId, conclude, set_budget};
use treize_signature::Signature;
use treize_unify::limits::{self, Halt, Limits};

use crate::plan::{Directive, Plan};
use crate::prove::{Draft, Failure, prove};
use crate::write::{WrittenProof, write};

/// What certification may use.
pub struct Resources<'a> {
    /// For each theorem.
    pub limits: Limits,
    /// How many threads to work on, this one included.
    pub jobs: usize,
    /// Starts work on another thread, or says that it cannot.
    pub spawn: &'a dyn Fn(Box<dyn FnOnce() + Send>) -> bool,
}

/// What came of certifying some directives.
pub struct Certification {
    /// For each, why it is not certified, if it is not.
    pub verdicts: Vec<Result<(), String>>,
    /// The certificate of all that are, if it was asked for.
    pub text: Option<String>,
}

/// A proof that the checker has accepted.
struct Accepted {
    checked: Checked,
    lemmas: Vec<TheoremId>,
    written: Option<WrittenProof>,
}

type Outcome = Result<Accepted, String>;

/// The theorems are taken in runs of this length, since neighbours need the same constants.
const RUN: usize = 8;

/// Certifies `directives`, which are about `signature` as it now stands.
pub fn certify(
    signature: &Signature,
    theory: &treize_meta::Theory,
    directives: &[&Directive],
    wants_text: bool,
    resources: &Resources,
) -> Result<Certification, Halt> {
    let (mut plan, stated) = with_stack(|| Plan::new(signature, theory, directives))?;
    with_stack(|| settle(&mut plan, &resources.limits))??;
    let plan = Arc::new(plan);
    let outcomes = check_all(&plan, wants_text, resources)?;

    let (mut checked, mut lemmas, mut written, mut faults) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for outcome in outcomes {
        let (accepted, fault) = (outcome.as_ref().ok(), outcome.as_ref().err());
        lemmas.push(
            accepted
                .map(|accepted| accepted.lemmas.clone())
                .unwrap_or_default(),
        );
        faults.push(fault.cloned());
        let (token, text) = outcome
            .ok()
            .map(|accepted| (accepted.checked, accepted.written))
            .unzip();
        checked.extend(token);
        written.push(text.flatten());
    }
    let holds = Vec::from_iter(conclude(&plan.theory, &checked).iter().map(Option::is_some));
    let verdict = |theorems: Vec<TheoremId>| {
        if let Some(fault) = theorems
            .iter()
            .find_map(|theorem| faults[theorem.0].clone())
        {
            return Err(fault);
        }
        let used = theorems.iter().flat_map(|theorem| &lemmas[theorem.0]);
        let mut lacking = used.filter(|lemma| !theorems.contains(lemma) && !holds[lemma.0]);
        match lacking.next() {
            Some(&lemma) => Err(format!(
                "it rests on `{}`, which is not certified",
                plan.name(lemma)
            )),
            None if theorems.iter().all(|theorem| holds[theorem.0]) => Ok(()),
            None => Err("the checker does not conclude it".to_owned()),
        }
    };
    Ok(Certification {
        verdicts: stated.into_iter().map(|stated| verdict(stated?)).collect(),
        text: wants_text.then(|| write(&plan, &holds, &written)),
    })
}

/// Runs `work`, which calls the checker, on a stack that is enough for it.
fn with_stack<T>(work: impl FnOnce() -> T) -> Result<T, Halt> {
    limits::with_stack(STACK, |stack| {
        set_budget(stack, || limits::fits(0));
        work()
    })
}

/// Takes back the bounds and the uniquenesses that find no proof, which were only hoped for, and
/// whatever that in turn leaves without one. After this no statement changes.
fn settle(plan: &mut Plan, limits: &Limits) -> Result<(), Halt> {
    let is_doubtful = |&theorem: &TheoremId| {
        let statement = &plan.statements()[theorem.0];
        !statement.is_assumed && (statement.claim == Claim::Unique || !statement.bounds.is_empty())
    };
    let doubtful = Vec::from_iter(
        (0..plan.statements().len())
            .map(TheoremId)
            .filter(is_doubtful),
    );
    let mut lemmas = vec![Vec::new(); plan.statements().len()];
    let mut pending = doubtful.clone();
    while !pending.is_empty() {
        let checker = Checker::new(&plan.theory);
        let mut unproved = Vec::new();
        for theorem in pending {
            match limits.clone().enforce(|| prove(&checker, plan, theorem)) {
                Ok(Ok(Draft {
                    proof,
                    unproved_bounds,
                })) => {
                    lemmas[theorem.0] = proof.lemmas.iter().map(|lemma| lemma.theorem).collect();
                    unproved.extend(
                        (!unproved_bounds.is_empty()).then_some((theorem, unproved_bounds)),
                    );
                }
                Err(Halt::Interrupted) => return Err(Halt::Interrupted),
                _ => unproved.push((
                    theorem,
                    (0..plan.statements()[theorem.0].bounds.len()).collect(),
                )),
            }
        }
        let changed: HashSet<TheoremId> = unproved.iter().map(|&(theorem, _)| theorem).collect();
        for (theorem, mut bounds) in unproved {
            let statement = &mut plan.theory.statements.theorems[theorem.0];
            bounds.sort_unstable();
            for bound in bounds.into_iter().rev() {
                statement.bounds.remove(bound);
            }
            if let Some(usable) = plan.uniquenesses.get_mut(&statement.family) {
                usable.retain(|&lemma| lemma != theorem);
            }
            if statement.bounds.is_empty() {
                lemmas[theorem.0].clear();
            }
        }
        let is_affected = |theorem: &TheoremId| {
            lemmas[theorem.0]
                .iter()
                .any(|lemma| changed.contains(lemma))
        };
        pending = doubtful.iter().copied().filter(is_affected).collect();
    }
    Ok(())
}

/// The outcome for each statement, in order.
fn check_all(
    plan: &Arc<Plan>,
    wants_text: bool,
    resources: &Resources,
) -> Result<Vec<Outcome>, Halt> {
    let (count, taken) = (plan.statements().len(), Arc::new(AtomicUsize::new(0)));
    let (sender, receiver) = mpsc::channel();
    let job = || {
        let (plan, taken, sender, limits) = (
            plan.clone(),
            taken.clone(),
            sender.clone(),
            resources.limits.clone(),
        );
        move || {
            with_stack(|| {
                let mut checker = Checker::new(&plan.theory);
                let runs = std::iter::repeat_with(|| taken.fetch_add(RUN, Ordering::Relaxed));
                for theorem in runs
                    .flat_map(|start| start..start + RUN)
                    .take_while(|&theorem| theorem < count)
                {
                    let work = || check(&mut checker, &plan, TheoremId(theorem), wants_text);
                    let outcome = match limits.clone().enforce(work) {
                        Ok(outcome) => outcome,
                        Err(Halt::Interrupted) => return,
                        Err(_) => Err("a limit was reached".to_owned()),
                    };
                    let _ = sender.send((theorem, outcome));
                }
            })
        }
    };
    let has_room = |&threads: &usize| limits::has_headroom(2 * STACK * threads);
    for _ in (2..=resources.jobs.min(count.div_ceil(RUN))).take_while(has_room) {
        let job = job();
        // A thread that has no room for its stack takes no theorem.
        (resources.spawn)(Box::new(move || _ = job()));
    }
    job()()?;
    drop(sender);
    let mut outcomes = Vec::from_iter(receiver);
    if outcomes.len() < count {
        return Err(Halt::Interrupted);
    }
    outcomes.sort_unstable_by_key(|&(theorem, _)| theorem);
    Ok(outcomes.into_iter().map(|(_, outcome)| outcome).collect())
}

fn check(checker: &mut Checker, plan: &Plan, theorem: TheoremId, wants_text: bool) -> Outcome {
    let (statement, name) = (&plan.statements()[theorem.0], plan.name(theorem));
    let draft = (!statement.is_assumed)
        .then(|| prove(checker, plan, theorem))
        .transpose();
    let proof = draft
        .map_err(|Failure(reason)| format!("in `{name}`, {reason}"))?
        .map(|draft| draft.proof);
    let checked = checker.check(theorem, proof.as_ref());
    // The cases of a proof are seldom wanted again.
    plan.rules[&statement.family]
        .iter()
        .for_each(|&rule| checker.forget(rule));
    Ok(Accepted {
        checked: checked.map_err(|refusal| {
            format!("the checker refuses the proof of `{name}`: {}", refusal.0)
        })?,
        lemmas: proof
            .iter()
            .flat_map(|proof| &proof.lemmas)
            .map(|lemma| lemma.theorem)
            .collect(),
        written: wants_text
            .then(|| proof.as_ref().map(WrittenProof::new))
            .flatten(),
    })
}
