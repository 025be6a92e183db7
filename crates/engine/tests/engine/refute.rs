//! The search for counterexamples: what it must find, and above all what it must not.

use std::sync::Arc;

use treize_engine::{Engine, Files, History, Host, Project, Refutation};

use crate::{Memory, NAT, engine, errors};

const STEPS: u64 = 6_000;

const LAMBDA: &str = "
    tp : type.  unit : tp.  bit : tp.  arrow : tp -> tp -> tp.
    tm : type.  it : tm.  on : tm.  lam : (tm -> tm) -> tm.  app : tm -> tm -> tm.
    of : tm -> tp -> type.
    of/it : of it unit.
    of/on : of on bit.
    of/lam : of (lam M) (arrow A B) <- {x} of x A -> of (M x) B.
    of/app : of (app M N) B <- of M (arrow A B) <- of N A.
    step : tm -> tm -> type.
    step/left : step (app M N) (app M' N) <- step M M'.
    claim : of M A -> step M M' -> of M' A -> type.
    %mode claim +D +S -E.
";

fn refute(engine: &mut Engine, steps: u64) -> Refutation {
    engine.options.max_steps = Some(steps);
    let hour = std::time::Duration::from_secs(3600);
    engine.refute("claim", Some(hour), |_| {}).unwrap()
}

/// The inputs of the counterexample to `claim`.
#[track_caller]
fn refuted(text: &str) -> String {
    let refutation = refute(&mut engine(text), 100 * STEPS);
    let inputs = refutation.counterexample.expect("a counterexample").inputs;
    Vec::from_iter(
        inputs
            .iter()
            .map(|(name, value)| format!("{name} = {value}")),
    )
    .join("; ")
}

/// `claim` is true, and inputs are tried.
#[track_caller]
fn stands(text: &str) -> Refutation {
    let refutation = refute(&mut engine(text), STEPS);
    assert!(refutation.counterexample.is_none(), "{refutation}");
    assert!(refutation.tally.inputs > 0, "{refutation}");
    refutation
}

/// `claim` is true, and search cannot tell.
#[track_caller]
fn is_beyond_search(text: &str) {
    let tally = stands(text).tally;
    assert_eq!(tally.inconclusive, tally.inputs);
}

/// The statement that `goal` has a derivation.
fn that(rules: &str, goal: &str) -> String {
    format!("{rules} claim : ({goal}) -> type.  %mode claim -D.")
}

fn refusal(text: &str) -> String {
    let mut engine = engine("");
    let project = Project::of_text("test", text);
    History::default().load(&mut engine, project, &mut |_| {});
    let error = engine.refute("claim", None, |_| {}).unwrap_err();
    error.message().to_owned()
}

#[test]
fn the_smallest_counterexample_is_found() {
    let claim = "claim : plus M N K -> eq M K -> type.  %mode claim +P -E.";
    assert_eq!(refuted(claim), "M = z; N = s z; K = s z; P = plus/z");
}

#[test]
fn inputs_that_share_indices_are_made_together() {
    let sound = format!("{LAMBDA} step/beta : step (app (lam M) N) (M N).");
    assert!(stands(&sound).tally.inputs > 10);
    let faulty = format!("{LAMBDA} step/beta : step (app (lam M) N) (M it).");
    assert!(refuted(&faulty).starts_with("M = app (lam ([x] x)) on; A = bit; M' = it;"));
}

#[test]
fn a_counterexample_beyond_the_enumeration_is_found_and_shrunk() {
    let text = "
        tree : type.  leaf : tree.  node : tree -> tree -> tree.  twig : tree -> tree -> tree.
        low : tree -> nat -> type.
        low/leaf : low leaf N.
        low/twig : low (twig L R) N <- low L N <- low R N.
        low/node : low (node L R) (s N) <- low L N <- low R (s N).
        claim : {T} low T (s (s (s (s (s (s z)))))) -> type.  %mode claim +T -D.";
    let found = refuted(text);
    let counts = ["node", "twig", "leaf"].map(|word| found.matches(word).count());
    assert_eq!(counts, [7, 0, 8], "{found}");
}

#[test]
fn a_function_that_is_left_open_may_use_its_argument() {
    let claim = "constant : (nat -> nat) -> type.  constant/i : constant [x] N.
        claim : {F} constant F -> type.  %mode claim +F -C.";
    assert_eq!(refuted(claim), "F = [n] n");
}

#[test]
fn outputs_must_agree_with_each_other() {
    let text = "claim : {N} {K} eq K N -> eq K z -> type.  %mode claim +N -K -E -F.";
    assert_eq!(refuted(text), "N = s z");
    // The first solution of one output need not suit the other.
    stands("claim : {N} plus M K N -> eq K z -> type.  %mode claim +N -P -E.");
}

#[test]
fn an_endless_output_does_not_hide_the_failure_of_another() {
    let text = "any : nat -> type.  any/z : any z.  any/s : any (s N) <- any N.
        claim : {N} any K -> plus K (s z) N -> type.  %mode claim +N -A -P.";
    assert_eq!(refuted(text), "N = z");
}

#[test]
fn an_output_with_no_index_is_refuted_if_it_is_empty() {
    let text = "void : type.  claim : plus M N M -> void -> type.  %mode claim +P -V.";
    assert_eq!(refuted(text), "M = z; N = z; P = plus/z");
    let text = "void : type.  claim : eq z (s N) -> void -> type.  %mode claim +E -V.";
    let tally = refute(&mut engine(text), STEPS).tally;
    assert_eq!((tally.inputs, tally.is_exhaustive), (0, true));
}

#[test]
fn an_output_that_another_mentions_must_exist_too() {
    let text = "fine : eq M N -> type.  fine/i : fine E.
        claim : {N} {E:eq N z} fine E -> type.  %mode claim +N -E -F.";
    assert_eq!(refuted(text), "N = s z");
}

#[test]
fn only_the_statement_counts() {
    let partial = "claim : nat -> nat -> type.  %mode claim +M -N.  - : claim z z.";
    assert!(stands(partial).is_trivial);
    stands("claim : {N} eq N N -> type.  %mode claim +N -E.  - : claim z eq/i.");
    let circular = "claim : {N} eq N z -> type.  %mode claim +N -E.  - : claim N E <- claim N E.";
    assert_eq!(refuted(circular), "N = s z");
}

#[test]
fn a_search_that_is_cut_off_shows_nothing() {
    is_beyond_search(&that(
        "q : nat -> type.  - : q N <- q (s N).  - : q z.",
        "q z",
    ));
}

#[test]
fn a_long_failure_is_waited_for() {
    let rules = "bit : nat -> type.  - : bit z.  - : bit (s z).  bits : nat -> type.
        - : bits z.  - : bits (s N) <- bit B <- bits N.
        p : nat -> type.  - : p N <- bits N <- eq N z.";
    assert_eq!(
        refuted(&that(rules, "p (s (s (s (s (s (s (s (s (s (s z))))))))))")),
        ""
    );
}

#[test]
fn a_search_that_is_halted_shows_nothing() {
    let mut engine = engine("claim : {M} plus M z M -> type.  %mode claim +M -P.");
    for steps in 0..300 {
        assert!(refute(&mut engine, steps).counterexample.is_none());
    }
}

#[test]
fn inputs_that_double_at_each_rule_do_not_hold_it_up() {
    stands(
        "tree : type.  leaf : tree.  node : tree -> tree -> tree.
        full : tree -> type.  - : full leaf.  - : full (node T T) <- full T.
        some : tree -> type.  - : some T.
        claim : full T -> some T -> type.  %mode claim +F -S.",
    );
}

#[test]
fn cuts_are_ignored() {
    let rules = "pick : nat -> type.  - : pick z.  - : pick (s z).  %deterministic pick.
        p : nat -> type.  - : p z <- pick N <- eq N (s z).";
    assert_eq!(stands(&that(rules, "p z")).tally.inconclusive, 0);
}

#[test]
fn a_postponed_equation_is_no_failure() {
    let rules = "p : nat -> type.  - : {F:nat -> nat} p z <- eq (F z) (s z).";
    is_beyond_search(&that(rules, "p z"));
}

#[test]
fn a_parameter_that_search_does_not_assume_may_be_the_derivation() {
    let rules = "p : nat -> type.  q : p z -> type.  r : nat -> type.";
    is_beyond_search(&that(rules, "{d:p z} q d -> p z"));
    let nested = format!("{rules} - : r z <- {{d:p z}} q d -> p z.");
    is_beyond_search(&that(&nested, "r z"));
    let functional = "p : nat -> type.  q : (eq z z -> p z) -> type.";
    is_beyond_search(&that(functional, "{f:eq z z -> p z} q f -> p z"));
    // A parameter of another family changes nothing.
    assert_eq!(refuted(&that("", "{x:nat} eq x z")), "");
}

#[test]
fn a_variable_of_a_rule_may_stand_for_a_hypothesis() {
    let rules = "p : type.  q : p -> type.  - : q D.  r : nat -> type.  - : {d:p} q d -> r z.";
    stands(&that(rules, "p -> r z"));
}

#[test]
fn a_defined_family_has_the_rules_of_both_its_names() {
    let rules = "p : nat -> type.  q : nat -> type = [n] p n.";
    is_beyond_search(&that(&format!("{rules} - : q z."), "p z"));
    is_beyond_search(&that(&format!("{rules} - : p z."), "q z"));
    is_beyond_search(&that(rules, "q z -> p z"));
    is_beyond_search(&that("p : nat -> type.  q : type = p z -> p z.", "q"));
}

#[test]
fn definitions_and_derived_rules_change_nothing() {
    let text = "one = s z.  %clause two : plus one one (s one) = plus/s plus/z.
        claim : plus M N K -> plus N M K -> type.  %mode claim +P -Q.";
    assert_eq!(stands(text).tally.inconclusive, 0);
}

#[test]
fn a_solver_is_not_asked_for_the_last_word() {
    let rules = "%use inequality/rationals.  p : nat -> type.";
    is_beyond_search(&that(&format!("{rules} - : p z <- 1 > 2."), "0 > 1 -> p z"));
}

#[test]
fn numbers_are_made_and_compared() {
    let rules = "%use equality/integers.  same : integer -> integer -> type.  - : same X X.";
    let claim = |types| format!("{rules} claim : {{X}} same {types} -> type.  %mode claim +X -S.");
    stands(&claim("(X + X) (2 * X)"));
    assert_eq!(refuted(&claim("(X * X) X")), "X = 2");
}

#[test]
fn only_the_empty_context_is_tried() {
    let text = "p : nat -> type.  void : type.  claim : p N -> void -> type.  %mode claim +P -V.
        %block b : block {d:p z}.  %worlds (b) (claim _ _).";
    assert_eq!(refute(&mut engine(text), STEPS).tally.inputs, 0);
}

#[test]
fn what_states_nothing_is_refused() {
    let claim = "claim : {N} eq N z -> type.";
    assert!(refusal(claim).contains("has no `%mode`"));
    assert!(refusal(&format!("{claim} %mode claim +N +E.")).contains("has no output"));
    assert!(refusal(&format!("{claim} %mode claim +N *E.")).contains("the mode `*`"));
}

#[test]
fn a_signature_that_is_not_whole_is_refused() {
    let claim = "claim : {N} p N -> type.  %mode claim +N -P.";
    let broken = format!("q : type.  - : q <- z.  p : nat -> type.  - : p N <- q.  {claim}");
    assert!(refusal(&broken).starts_with("a rule of `q` has an error"));
    let unfinished = format!("p : nat -> type.  - : p ?N.  {claim}");
    assert!(refusal(&unfinished).contains("rests on a hole"));
}

#[test]
fn a_proof_with_holes_and_errors_does_not_matter() {
    let mut engine = engine("claim : {N} eq N z -> type.  %mode claim +N -E.");
    let proof =
        "- : claim (s N) ?E.  - : claim z z.  %worlds () (claim _ _).  %total N (claim N _).";
    assert!(!errors(&mut engine, proof).is_empty());
    assert!(refute(&mut engine, STEPS).counterexample.is_some());
}

#[test]
fn every_run_is_the_same_and_tells_its_progress() {
    let mut engine = engine("claim : plus M N K -> plus N M K -> type.  %mode claim +P -Q.");
    let first = refute(&mut engine, STEPS).tally;
    let mut told = Vec::new();
    let second = engine.refute("claim", None, |tally| told.push(tally.inputs));
    assert_eq!(first, second.unwrap().tally);
    assert!(!told.is_empty() && told.is_sorted());
}

#[test]
fn it_needs_no_clock() {
    struct Clockless(Memory);
    impl Host for Clockless {
        fn files(&self) -> &dyn Files {
            &self.0
        }
    }
    let mut engine = Engine::new(Arc::new(Clockless(Memory::default())));
    let text = format!("{NAT} claim : {{N}} eq N z -> type.  %mode claim +N -E.");
    assert_eq!(errors(&mut engine, &text), [""; 0]);
    let refutation = engine.refute("claim", None, |_| {}).unwrap();
    assert!(refutation.counterexample.is_some());
}

#[test]
fn a_sweep_finds_a_theorem_that_rests_on_a_false_lemma() {
    let mut engine = engine("");
    engine.options.allow_unsafe = true;
    let text = "lemma : {N} eq N z -> type.  %mode lemma +N -E.
        %worlds () (lemma _ _).  %trustme %total N (lemma N _).
        claim : {N} eq N z -> type.  %mode claim +N -E.  - : claim N E <- lemma N E.
        %worlds () (claim _ _).  %total N (claim N _).  claim : type.";
    assert_eq!(errors(&mut engine, text), [""; 0]);
    let (certification, mut found) = (engine.certify(false).unwrap(), Vec::new());
    engine.refute_theorems(&certification, |outcome| {
        found.push(outcome.unwrap().counterexample.is_some());
    });
    assert_eq!(found, [true]);
}
