//! A claim that is accepted about a random signature holds of its small inputs in small worlds.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `TREIZE_SEED` | The seed of the first signature. Each next one has the next seed. |
//! | `TREIZE_SIGNATURES` | How many to try. |
//! | `TREIZE_SECONDS` | How long to go on for, instead. |
//! | `TREIZE_KEEP_GOING` | If set, report every signature that has a false claim. |

mod answer;
mod certified;
mod claim;
mod generator;
mod ground;
mod oracle;
mod shrink;

use std::collections::BTreeMap;
use std::time::Instant;
use std::{env, mem, panic};

use treize::Session;

use claim::Kind;
use generator::declaration::{Declaration, joined};
use oracle::{Oracle, Witness};

const SIGNATURES: u64 = 3_000;

/// What was tried of the claims of one kind.
#[derive(Debug, Default)]
struct Count {
    /// Claims that were held to a goal, and those of them to one in a context that is not empty.
    claims: u64,
    claims_in_worlds: u64,
    goals: usize,
    ill_formed: usize,
    given_up: usize,
}

type Tally = BTreeMap<Kind, Count>;

struct FalseClaim {
    /// The declarations that were accepted.
    signature: Vec<Declaration>,
    kind: Kind,
    directive: String,
    witness: Witness,
}

/// The strongest kind of claim comes first, since it is the worst to get wrong.
fn false_claim(declarations: &[Declaration], tally: &mut Tally) -> Option<FalseClaim> {
    let mut session = Session::new();
    let options = session.options_mut();
    (options.max_steps, options.max_memory) = (Some(100_000), 64 << 20);
    let signature = generator::load(&mut session, declarations);
    let mut oracle = Oracle::new(&mut session, &signature);
    let mut claims = claim::claims(&signature);
    claims.sort_by_key(|claim| std::cmp::Reverse(claim.kind));
    claims.iter().find_map(|claim| {
        let trial = oracle.try_claim(claim);
        let count = tally.entry(claim.kind).or_default();
        count.claims += u64::from(trial.goals > 0);
        count.claims_in_worlds += u64::from(trial.goals_with_hypotheses > 0);
        count.goals += trial.goals;
        count.ill_formed += trial.ill_formed;
        count.given_up += mem::take(&mut oracle.given_up);
        Some(FalseClaim {
            witness: trial.witness?,
            signature: signature.clone(),
            kind: claim.kind,
            directive: claim.directive.to_string(),
        })
    })
}

/// The report is itself a signature to load.
fn report(seed: u64, mut found: FalseClaim) -> String {
    let failure = (found.kind, found.witness.fault);
    shrink::shrink(found.signature.clone(), |candidate| {
        let smaller = false_claim(candidate, &mut Tally::new())?;
        ((smaller.kind, smaller.witness.fault) == failure).then(|| {
            found = smaller;
            found.signature.clone()
        })
    });
    let Witness { goal, answers, .. } = &found.witness;
    let answers = answers.lines().map(|line| format!("%   {line}\n"));
    format!(
        "% Seed {seed}: {failure:?}\n% Claim: {}\n% Goal: {goal}\n{}{}\n",
        found.directive,
        joined(answers, ""),
        joined(&found.signature, "\n"),
    )
}

fn setting(name: &str) -> Option<u64> {
    let value = env::var(name).ok()?;
    let number = value.parse();
    Some(number.unwrap_or_else(|_| panic!("{name} must be a number, not `{value}`")))
}

#[test]
fn accepted_claims_hold() {
    let first = setting("TREIZE_SEED").unwrap_or(0);
    let wanted = setting("TREIZE_SIGNATURES").unwrap_or(SIGNATURES);
    let (seconds, start) = (setting("TREIZE_SECONDS"), Instant::now());
    let is_enough = |signatures| match seconds {
        Some(seconds) => start.elapsed().as_secs() >= seconds,
        None => signatures >= wanted,
    };
    let (mut tally, mut signatures, mut failures) = (Tally::new(), 0, 0);
    while !is_enough(signatures) {
        let seed = first.wrapping_add(signatures);
        signatures += 1;
        let attempt = panic::AssertUnwindSafe(|| {
            let found = false_claim(&generator::signature(seed), &mut tally)?;
            Some(report(seed, found))
        });
        let panicked = |_| Some(format!("% Seed {seed}: a panic\n"));
        if let Some(report) = panic::catch_unwind(attempt).unwrap_or_else(panicked) {
            println!("{report}");
            failures += 1;
            if env::var_os("TREIZE_KEEP_GOING").is_none() {
                break;
            }
        }
    }
    println!("{signatures} signatures from seed {first}");
    for (kind, count) in &tally {
        println!("{kind:?}: {count:?}");
    }
    assert_eq!(
        failures, 0,
        "signatures with a false claim are printed above"
    );
    // A run of a few signatures is there to repeat a failure.
    if signatures >= SIGNATURES {
        assert_eq!(tally.len(), 5, "a kind of claim was never accepted");
        for (kind, count) in &tally {
            assert!(count.claims >= signatures / 20, "few {kind:?} claims");
            assert!(
                count.claims_in_worlds >= signatures / 100,
                "few {kind:?} claims in worlds"
            );
            assert!(
                count.ill_formed + count.given_up <= count.goals / 20,
                "many bad {kind:?} goals"
            );
        }
    }
}
