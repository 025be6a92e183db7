//! A relation that passes `%total` has an answer for every input, and its search ends.

use std::cell::Cell;
use std::fmt::Write;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;
use treize::Session;

use crate::{load, seeded};

const CASES: u32 = 2000;
const INPUTS: [&str; 4] = ["z", "(s z)", "(s (s z))", "(s (s (s z)))"];
const ORDERS: [&str; 5] = ["X", "Y", "{X Y}", "{Y X}", "[X Y]"];

/// The inputs of the rules. Each set is exhaustive, until a rule is dropped.
const SPLITS: [&[(&str, &str)]; 6] = [
    &[("z", "B"), ("(s A)", "B")],
    &[("A", "z"), ("A", "(s B)")],
    &[("z", "B"), ("(s A)", "z"), ("(s A)", "(s B)")],
    &[("z", "B"), ("(s z)", "B"), ("(s (s A))", "B")],
    &[
        ("A", "A"),
        ("z", "(s B)"),
        ("(s A)", "z"),
        ("(s A)", "(s B)"),
    ],
    &[("A", "z"), ("z", "B"), ("(s A)", "(s B)")],
];

/// `%` stands for a variable. Outputs are mostly variables, or too few relations would pass.
const ARGUMENTS: [&str; 6] = ["%", "%", "%", "%", "(s %)", "z"];
const OUTPUTS: [&str; 10] = ["%", "%", "%", "%", "%", "%", "%", "(s %)", "z", "A"];

/// A form from [`ARGUMENTS`], and which of the known variables goes in it.
type Argument = (&'static str, usize);

#[derive(Clone, Debug)]
struct Rule {
    kept: bool,
    premises: Vec<(&'static str, Argument, Argument, &'static str)>,
    result: Argument,
}

fn rule() -> impl Strategy<Value = Rule> {
    let argument = || (select(&ARGUMENTS[..]), 0..12usize);
    let family = select(&["r", "r", "plus"][..]);
    // Passing a variable on in its own place is what most often makes a call smaller.
    let input = |place| prop_oneof![Just(("%", place)), argument()];
    let premise = (family, input(0), input(1), select(&OUTPUTS[..]));
    let premises = prop_oneof![Just(Vec::new()), vec(premise, 1..3)];
    (prop::bool::weighted(0.93), premises, argument()).prop_map(|(kept, premises, result)| Rule {
        kept,
        premises,
        result,
    })
}

fn write_rule((left, right): (&str, &str), rule: &Rule) -> String {
    let mut known = Vec::from_iter(
        ["A", "B"]
            .into_iter()
            .filter(|name| left.contains(name) || right.contains(name)),
    );
    let fill =
        |(form, index): Argument, known: &[&str]| form.replace('%', known[index % known.len()]);
    let mut premises = String::new();
    for (&(family, first, second, output), name) in rule.premises.iter().zip(["C", "D"]) {
        let (first, second) = (fill(first, &known), fill(second, &known));
        write!(
            premises,
            " <- {family} {first} {second} {}",
            output.replace('%', name)
        )
        .unwrap();
        if output.contains('%') {
            known.push(name);
        }
    }
    format!(
        "- : r {left} {right} {}{premises}.\n",
        fill(rule.result, &known)
    )
}

/// The text of a relation `r`, and the claim that it is total.
fn relation() -> impl Strategy<Value = String> {
    (select(&SPLITS[..]), vec(rule(), 4), select(&ORDERS[..])).prop_map(|(heads, rules, order)| {
        let kept = heads.iter().zip(&rules).filter(|(_, rule)| rule.kept);
        let rules = String::from_iter(kept.map(|(&head, rule)| write_rule(head, rule)));
        format!(
            "%mode plus +M +N -K.  %worlds () (plus _ _ _).  %total M (plus M _ _).
             r : nat -> nat -> nat -> type.  %mode r +X +Y -Z.
             {rules}
             %worlds () (r _ _ _).  %total {order} (r X Y _)."
        )
    })
}

/// Whether `goal` has a solution. A search that does not end is interrupted, and has none.
fn succeeds(session: &mut Session, goal: &str) -> bool {
    let interrupter = session.interrupter();
    let (done, waiting) = mpsc::channel::<()>();
    thread::spawn(move || {
        if waiting.recv_timeout(Duration::from_secs(10)) == Err(RecvTimeoutError::Timeout) {
            interrupter.interrupt();
        }
    });
    let first = session.query(goal).unwrap().next();
    drop(done);
    matches!(first, Some(Ok(_)))
}

#[test]
fn a_total_relation_answers_every_small_input() {
    let (total, recursive) = (Cell::new(0), Cell::new(0));
    let outcome = TestRunner::new(seeded(CASES)).run(&relation(), |text| {
        let (mut session, errors) = load(&text, false);
        if errors.is_empty() {
            total.set(total.get() + 1);
            recursive.set(recursive.get() + u32::from(text.contains("<- r")));
            for (left, right) in INPUTS
                .iter()
                .flat_map(|left| INPUTS.map(|right| (left, right)))
            {
                let goal = format!("r {left} {right} _");
                prop_assert!(succeeds(&mut session, &goal), "{goal}");
            }
        }
        Ok(())
    });
    outcome.unwrap();
    let (total, recursive) = (total.get(), recursive.get());
    println!("{total} of {CASES} pass, {recursive} of them recursive");
    assert!(
        (CASES / 10..CASES * 9 / 10).contains(&total),
        "{total} pass"
    );
    assert!(recursive >= CASES / 40, "{recursive} recursive ones pass");
}
