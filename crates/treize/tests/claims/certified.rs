//! With every check of `meta` switched off, no false theorem gets past the checker of certificates.

use treize::Session;
use treize_engine::Engine;

use crate::claim::{self, Kind};
use crate::generator::declaration::{Declaration, joined};
use crate::oracle::Oracle;
use crate::{generator, setting};

const SIGNATURES: u64 = 1_500;

/// The declarations that an engine believes, and for each whether it is a certified `%total`.
fn believed(declarations: &[Declaration]) -> (Vec<Declaration>, Vec<bool>) {
    let mut engine = Engine::credulous();
    engine.options.max_steps = Some(100_000);
    let mut accepted = Vec::new();
    for declaration in declarations {
        // Each is a file that is named by its position, by which a warning is traced to it.
        let (name, before) = (accepted.len().to_string(), engine.snapshot());
        if engine
            .load_text(&name, &declaration.to_string(), drop)
            .is_ok()
        {
            accepted.push(declaration.clone());
        } else {
            assert!(engine.restore(&before));
        }
    }
    let is_total = |declaration: &Declaration| matches!(declaration, Declaration::Total(_));
    let mut certified = Vec::from_iter(accepted.iter().map(is_total));
    let certification = engine.certify(false).unwrap();
    for warning in &certification.warnings {
        certified[warning.location().unwrap().file.parse::<usize>().unwrap()] = false;
    }
    let count = certified.iter().filter(|&&is_certified| is_certified);
    assert_eq!(count.count(), certification.certified);
    (accepted, certified)
}

/// A session in which to search: it has the constants of `signature`, and none of its claims.
/// There is none if a family is defined, since search then misses derivations.
fn constants_of(signature: &[Declaration]) -> Option<Session> {
    use Declaration::{Alias, Constant, Definition, Family};
    if signature
        .iter()
        .any(|declaration| matches!(declaration, Alias(..)))
    {
        return None;
    }
    let constants = signature
        .iter()
        .filter_map(|declaration| match declaration {
            Family(_) | Constant(_) | Definition(..) => Some(declaration.clone()),
            Declaration::Clause(defined, body) => Some(Definition(defined.clone(), body.clone())),
            _ => None,
        });
    let mut session = Session::new();
    session.options_mut().max_memory = 64 << 20;
    let summary = session.load_text("random.elf", &joined(constants, "\n"), drop);
    summary.is_ok().then_some(session)
}

#[test]
fn no_false_theorem_is_certified() {
    let first = setting("TREIZE_SEED").unwrap_or(0);
    let count = setting("TREIZE_SIGNATURES").unwrap_or(SIGNATURES);
    let (mut upheld, mut refuted) = (0, 0);
    for seed in first..first + count {
        let (signature, certified) = believed(&generator::signature(seed));
        let Some(mut session) = constants_of(&signature) else {
            continue;
        };
        let mut oracle = Oracle::new(&mut session, &signature);
        for claim in claim::claims(&signature) {
            if claim.kind != Kind::Total {
                continue;
            }
            match (oracle.underivable(&claim), certified[claim.position]) {
                (Some(goal), true) => panic!(
                    "% Seed {seed}: `{}` is certified, but nothing derives {goal}\n{}",
                    claim.directive,
                    joined(&signature, "\n"),
                ),
                (Some(_), false) => refuted += 1,
                (None, true) => upheld += 1,
                (None, false) => {}
            }
        }
    }
    println!("{upheld} theorems certified, and {refuted} false ones refused");
    assert!(count < SIGNATURES || upheld.min(refuted) >= count / 10);
}
