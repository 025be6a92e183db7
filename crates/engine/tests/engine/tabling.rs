//! Tabled search, under each strategy.

use std::collections::BTreeSet;

use proptest::prelude::*;
use treize_engine::{Diagnostic, Engine, Strategy as Search, Tabling};

use crate::{engine, errors_in, seeded};

const GRAPH: &str = "
    node : type.  a : node.  b : node.  c : node.
    edge : node -> node -> type.  ab : edge a b.  ba : edge b a.  bc : edge b c.
    path : node -> node -> type.  %tabled path.  %keepTable path.
    longer : path X Z <- path X Y <- edge Y Z.
    single : path X Y <- edge X Y.
";

fn strategies() -> impl Iterator<Item = Tabling> {
    (0..4).map(|bits| Tabling {
        subsumption: bits & 1 != 0,
        strengthen: bits & 2 != 0,
    })
}

/// The answers in order of their text, or the first line of the error that ends the search.
fn tabled(engine: &mut Engine, strategy: Tabling, goal: &str) -> Result<Vec<String>, String> {
    engine.options.tabling = strategy;
    engine.options.max_steps.get_or_insert(2_000_000);
    let message = |error: Diagnostic| error.message().to_owned();
    let mut answers = Vec::new();
    for found in engine.pose(goal, Search::Tabled(None)).map_err(message)? {
        let found = found.map_err(message)?;
        assert_eq!(found.is_certified(), found.constraints().is_empty());
        let values: Vec<_> = found.bindings().map(|(_, value)| value).collect();
        answers.push(values.join(", "));
    }
    answers.sort();
    Ok(answers)
}

fn assert_answers(text: &str, goal: &str, expected: &[&str]) {
    for strategy in strategies() {
        let found = tabled(&mut engine(text), strategy, goal);
        assert_eq!(found.unwrap(), expected, "{goal} with {strategy:?}");
    }
}

#[test]
fn left_recursion_over_a_cycle_ends() {
    assert_answers(GRAPH, "path a X", &["a", "b", "c"]);
    assert_answers(GRAPH, "path c X", &[]);
}

#[test]
fn an_answer_holds_only_under_its_hypotheses() {
    assert_answers(GRAPH, "edge c c -> path c X", &["c"]);
    assert_answers(
        GRAPH,
        "{n} edge c n -> edge n a -> path c X",
        &["a", "b", "c"],
    );
    let text = format!("{GRAPH} p : type.  p/i : p <- (edge c a -> path c b) <- path c b.");
    assert_answers(&text, "p", &[]);
}

#[test]
fn a_hypothesis_of_the_query_can_make_another_relevant() {
    assert_answers(GRAPH, "eq z z -> (eq z z -> edge c a) -> path c c", &[""]);
    let text = format!("{GRAPH} flag : type.");
    assert_answers(&text, "flag -> (flag -> edge c a) -> path c c", &[""]);
}

#[test]
fn an_equation_of_one_caller_costs_another_no_answer() {
    let text = "
        f : (nat -> nat) -> nat -> type.  %tabled f.  f/0 : f ([x] x) z.  f/1 : f s z.
        g : (nat -> nat) -> type.
        g/0 : g G <- eq (F N) z <- f F N <- f G M.";
    assert_answers(text, "g ([x] G x)", &["[x:nat] s x", "[x:nat] x"]);
}

#[test]
fn a_number_is_one_answer_however_it_is_computed() {
    let text = "
        %use inequality/integers.
        n : integer -> type.  %tabled n.  n/0 : n 0.  n/1 : n (X + 1) <- n X <- 2 >= X.
        big : integer -> type.  %tabled big.  big/0 : big X <- big X.  big/1 : big X <- X >= 2.
        both : integer -> type.  both/i : both X <- 9 >= X <- big X <- big X <- n X.";
    assert_answers(text, "n X", &["0", "1", "2", "3"]);
    assert_answers(text, "both X", &["2", "3"]);
}

#[test]
fn tabled_search_takes_no_notice_of_deterministic() {
    let text = format!("{GRAPH} %deterministic path edge.");
    assert_answers(&text, "path a X", &["a", "b", "c"]);
    assert_answers(&text, "edge b X", &["a", "c"]);
    assert_eq!(crate::answers(&mut engine(&text), "edge b X"), ["X = a"]);
}

#[test]
fn a_bound_of_no_stages_skips_the_search_but_not_the_goal() {
    engine("%querytabled 1 0 plus z z (s z).");
    let errors = errors_in("%querytabled 1 0 plus z z y.");
    assert_eq!(errors.len(), 1);
    assert!(errors[0].contains("`y` is not declared"));
}

#[test]
fn a_directive_about_search_may_name_an_object() {
    for directive in ["%deterministic", "%tabled", "%keepTable"] {
        let mut engine = engine(&format!("{directive} plus/z."));
        assert_eq!(crate::answers(&mut engine, "plus X Y (s z)").len(), 2);
        assert_eq!(errors_in(&format!("{directive} missing.")).len(), 1);
    }
}

/// Without `strategy`, the search for `goal` does not fit in a thousand steps.
fn assert_needs(strategy: Tabling, text: &str, goal: &str, answer: &str) {
    let mut engine = engine(text);
    engine.options.max_steps = Some(1000);
    let plain = tabled(&mut engine, Tabling::default(), goal);
    assert!(plain.unwrap_err().contains("steps"));
    assert_eq!(tabled(&mut engine, strategy, goal).unwrap(), [answer]);
}

#[test]
fn subsumption_ends_a_chain_of_ever_larger_goals() {
    let strategy = Tabling {
        subsumption: true,
        strengthen: false,
    };
    let text = "p : nat -> type.  %tabled p.  p/s : p N <- p (s N).  p/z : p z.";
    assert_needs(strategy, text, "p X", "z");
}

#[test]
fn strengthening_shares_a_goal_between_contexts() {
    let strategy = Tabling {
        subsumption: false,
        strengthen: true,
    };
    let text = format!(
        "%tabled plus.  left : type.  right : type.  r : nat -> type.
         r/z : r z <- plus {}z{} z K.
         r/s : r (s N) <- (left -> r N) <- (right -> r N).",
        "(s ".repeat(40),
        ")".repeat(40)
    );
    assert_needs(strategy, &text, "r (s (s (s (s (s z)))))", "");
}

#[test]
fn strengthening_ends_a_chain_of_repeated_hypotheses() {
    let strategy = Tabling {
        subsumption: false,
        strengthen: true,
    };
    let text = "q : type.  p : nat -> type.  %tabled p.  p/q : p N <- (q -> p N).  p/z : p z <- q.";
    assert_needs(strategy, text, "p X", "z");
}

#[test]
fn an_expected_count_must_be_reached() {
    let errors = |query| errors_in(&format!("{GRAPH} %querytabled {query}."));
    for query in [
        "3 * path a X",
        "2 * path a X",
        "0 * path c X",
        "* 1 path a X",
    ] {
        assert_eq!(errors(query), [""; 0]);
    }
    assert!(errors("4 * path a X")[0].contains("expected 4 solutions, found 3"));
    assert!(errors("0 * path a X")[0].contains("expected 0 solutions, found 1"));
    assert!(errors("3 1 path a X")[0].contains("the bound on stages is 1"));
}

/// Paths in a ring of so many nodes, by left and by right recursion.
fn ring(size: usize) -> String {
    let nodes = (0..size).map(|node| format!("n{node} : node. "));
    let edges = (0..size).map(|node| format!("e{node} : edge n{node} n{}. ", (node + 1) % size));
    format!(
        "node : type. {} edge : node -> node -> type. {}
         left : node -> node -> type.  %tabled left.
         left/more : left X Z <- left X Y <- edge Y Z.  left/one : left X Y <- edge X Y.
         right : node -> node -> type.  %tabled right.
         right/one : right X Y <- edge X Y.  right/more : right X Z <- edge X Y <- right Y Z.",
        String::from_iter(nodes),
        String::from_iter(edges),
    )
}

#[test]
fn a_call_takes_each_answer_once() {
    for (size, goal, answers, steps) in [
        (2000, "left n0 X", 2000, 20 * 2000),
        (60, "right n0 X", 60, 5 * 60 * 60),
        (60, "left X Y", 60 * 60, 20 * 60 * 60),
    ] {
        let mut engine = engine(&ring(size));
        engine.options.max_steps = Some(steps);
        let text = format!("%querytabled {answers} * {goal}.  %querytabled * * {goal}.");
        assert_eq!(crate::errors(&mut engine, &text), [""; 0], "{goal}");
    }
}

#[test]
fn each_stage_feeds_answers_back_once_more() {
    let mut engine = engine(&ring(9));
    for stages in 1..12 {
        let found = engine.pose("left n0 X", Search::Tabled(Some(stages)));
        assert_eq!(found.unwrap().count() as u64, stages.min(9));
    }
}

#[test]
fn a_derivation_is_given_in_full() {
    let mut engine = engine(&ring(4));
    let mut found = engine.pose("left n0 X", Search::Tabled(None)).unwrap();
    for edges in 1..=4 {
        assert_eq!(found.next().unwrap().unwrap().size(), Some(2 * edges));
        assert_eq!(found.deductions().unwrap().len() as u64, 2 * edges);
    }
    let mut found = engine.pose("D : left n0 X", Search::Tabled(None)).unwrap();
    let third = found.nth(2).unwrap().unwrap();
    let proof = "left/more e2 (left/more e1 (left/one e0))";
    assert_eq!(third.proof().unwrap().1, proof);
}

#[test]
fn a_proof_of_exponential_size_is_checked_by_its_shared_parts() {
    let text = "p : nat -> type.  %tabled p.  p/z : p z.  p/s : p (s N) <- p N <- p N.";
    let mut engine = engine(text);
    let mut found = engine.pose("p X", Search::Tabled(None)).unwrap();
    let last = found.nth(49).unwrap().unwrap();
    assert!(last.is_certified());
    assert_eq!(last.size(), Some((1 << 50) - 1));
}

#[test]
fn a_suspended_call_keeps_its_bindings_of_the_query() {
    let text = format!(
        "{GRAPH} key : node -> type.  open : node -> type.
         open/a : open X <- key a <- path a X.  open/b : open X <- key b <- path b X."
    );
    let expected = ["a, a", "a, b", "a, c", "b, a", "b, b", "b, c"];
    assert_answers(&text, "key K -> open X", &expected);
}

#[test]
fn a_suspended_call_keeps_its_equations() {
    let text = "
        %use inequality/integers.
        n : integer -> type.  %tabled n.  n/1 : n (X + 1) <- 3 >= X <- n X.  n/0 : n 0.
        high : integer -> type.  high/i : high X <- X >= 2 <- n X.";
    assert_answers(text, "high X", &["2", "3", "4"]);
}

#[test]
fn a_goal_with_no_unknown_ends_at_its_first_proof() {
    let text = "p : nat -> type.  %tabled p.  p/z : p z.  p/s : p N <- p (s N).";
    assert_answers(text, "p z", &[""]);
}

/// A relation of two arguments. Those below [`NODES`] are nodes, and the others variables.
type Atom = (usize, [usize; 2]);

const NODES: usize = 3;

fn text((relation, arguments): Atom) -> String {
    let [left, right] = arguments.map(|it| ["a", "b", "c", "X", "Y", "Z"][it]);
    format!("r{relation} {left} {right}")
}

fn least_fixed_point(rules: &[(Atom, Vec<Atom>)]) -> BTreeSet<Atom> {
    let mut facts = BTreeSet::new();
    loop {
        let before = facts.len();
        for (head, premises) in rules {
            for choice in 0..NODES.pow(3) {
                let values = [0, 1, 2, choice % 3, choice / 3 % 3, choice / 9];
                let ground =
                    |&(relation, arguments): &Atom| (relation, arguments.map(|it| values[it]));
                if premises.iter().all(|it| facts.contains(&ground(it))) {
                    facts.insert(ground(head));
                }
            }
        }
        if facts.len() == before {
            return facts;
        }
    }
}

fn atom() -> impl Strategy<Value = Atom> {
    (0..3_usize, [0..2 * NODES, 0..2 * NODES])
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn answers_are_the_least_fixed_point(
        rules in prop::collection::vec((atom(), prop::collection::vec(atom(), 0..4)), 1..20),
        is_under_binders: bool,
    ) {
        let mut program = String::from(
            "node : type.  a : node.  b : node.  c : node.
             is : node -> type.  is/a : is a.  is/b : is b.  is/c : is c.",
        );
        for relation in 0..3 {
            program += &format!(" r{relation} : node -> node -> type.  %tabled r{relation}.");
        }
        for (number, (head, premises)) in rules.iter().enumerate() {
            let premises: String = premises.iter().map(|&it| format!(" <- {}", text(it))).collect();
            program += &format!(" rule{number} : {}{premises}.", text(*head));
        }
        // Answers may have variables, and this spells out their instances.
        program += " all : node -> node -> type.  all/i : all X Y <- r0 X Y <- is X <- is Y.";
        let expected: Vec<_> = least_fixed_point(&rules)
            .into_iter()
            .filter(|it| it.0 == 0)
            .map(|it| text(it)["r0 ".len()..].replace(' ', ", "))
            .collect();
        let goal = if is_under_binders { "{n:nat} eq n z -> all X Y" } else { "all X Y" };
        let mut engine = engine(&program);
        for strategy in strategies() {
            prop_assert_eq!(&tabled(&mut engine, strategy, goal).unwrap(), &expected);
        }
    }
}
