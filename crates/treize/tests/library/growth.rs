//! Inputs that a naive algorithm would not finish, or not within the steps that it is given.

use crate::{answers, load, session};

fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

fn errors(text: &str) -> Vec<String> {
    load(text, false).1
}

/// Towers `x0 … x80` and `y0 … y80`. In `floor`, `@` stands for the definition below.
fn towers(floor: &str) -> String {
    let floors = ["x", "y"].map(|name| {
        let above = |height| {
            let value = floor.replace('@', &format!("{name}{height}"));
            format!("{name}{} = [v] {value}.\n", height + 1)
        };
        format!("{name}0 = [v] b v v.\n{}", each(80, above))
    });
    "b : nat -> nat -> nat.  lam : (nat -> nat) -> nat.  zero = z.\n".to_owned() + &floors.concat()
}

#[test]
fn a_dag_of_definitions_is_compared_once() {
    for floor in [
        "b (@ v) (@ v)",
        "b (@ (s v)) (s (@ (s v)))",
        "b (lam [w] b w (@ v)) (lam [w] b (@ v) w)",
    ] {
        let towers = towers(floor);
        let mut session = session(&(towers.clone() + "c : eq (x80 z) (y80 zero) = eq/i."));
        assert_eq!(answers(&mut session, "eq (x80 X) (y80 z)"), ["X = z"]);
        for claim in ["(x80 z) (y80 (s z))", "(b (x80 z) z) (b (y80 z) (s z))"] {
            assert_eq!(errors(&format!("{towers} c : eq {claim} = eq/i.")).len(), 1);
        }
    }
}

#[test]
fn one_definition_is_compared_by_its_arguments() {
    let towers = towers("@ (@ v)") + "%abbrev first = [a:nat] [c:nat] a.";
    for (claim, faults) in [
        ("(x80 z) (x80 zero)", 0),
        ("(x80 z) (x79 (x79 zero))", 0),
        ("(first (x80 z) z) (first (x80 zero) (s z))", 0),
        ("(x80 z) (x80 (s z))", 1),
    ] {
        let errors = errors(&format!("{towers} c : eq {claim} = eq/i."));
        assert_eq!(errors.len(), faults, "{claim}");
    }
}

const ARITHMETIC: &str = "
    %use inequality/integers.
    down : integer -> type.
    down/0 : down 0.
    down/n : down N <- down (N - 1).
    fib : integer -> integer -> integer -> integer -> type.
    fib/0 : fib 0 A B A.
    fib/n : fib N A B R <- N >= 1 <- fib (N - 1) B (A + B) R.
    is : integer -> integer -> type.  is/i : is N N.
    results : integer -> integer -> integer -> integer -> integer -> integer -> type.
    results/i : results M N S D P O <- is S (M + N) <- is D (M - N) <- is P (M * N) <- is O (~ M).
";

#[test]
fn a_counting_loop_takes_steps_in_proportion() {
    let mut session = session(ARITHMETIC);
    session.options_mut().max_steps = Some(100_000);
    for goal in ["down (2 * 5000)", "fib 4000 0 1 _"] {
        let first = session.query(goal).unwrap().next();
        assert!(first.unwrap().is_ok(), "{goal}");
    }
    let fibonacci = answers(&mut session, "fib 100 0 1 R");
    assert_eq!(fibonacci, ["R = 354224848179261915075"]);
}

#[test]
fn arithmetic_is_exact_where_a_representation_ends() {
    let mut session = session(ARITHMETIC);
    let show = |number: i128| number.to_string().replace('-', "~");
    let edges = [0, 1 << 25, -(1 << 25), 1 << 63, -(1 << 63)];
    let numbers = edges.map(|edge| [edge - 1, edge]).concat();
    for (&m, &n) in (numbers.iter()).flat_map(|m| numbers.iter().map(move |n| (m, n))) {
        let goal = format!("results {} {} S D P O", show(m), show(n));
        let [sum, difference, product, opposite] = [m + n, m - n, m * n, -m].map(show);
        let expected = format!("S = {sum}; D = {difference}; P = {product}; O = {opposite}");
        assert_eq!(answers(&mut session, &goal), [expected]);
        let proofs = answers(&mut session, &format!("{} >= {}", show(m), show(n)));
        assert_eq!(proofs.len(), usize::from(m >= n));
    }
}

/// `f` has 40 inputs, of which the first that is not `z` decides. It lacks the rule `without`.
fn first_decides(is_reversed: bool, without: Option<usize>) -> String {
    const INPUTS: usize = 40;
    let rule = |deciding| {
        let mut patterns = vec![" z"; deciding];
        patterns.push(" (s _)");
        patterns.resize(INPUTS, " _");
        if is_reversed {
            patterns.reverse();
        }
        format!("- : f{}.\n", patterns.concat())
    };
    let rules = (0..=INPUTS).filter(|&deciding| Some(deciding) != without);
    format!(
        "f : {}type.  %mode f{}.\n{}%worlds () (f{blanks}).  %total {{}} (f{blanks}).",
        "nat -> ".repeat(INPUTS),
        each(INPUTS, |input| format!(" +X{input}")),
        rules.map(rule).collect::<String>(),
        blanks = " _".repeat(INPUTS),
    )
}

#[test]
fn splits_do_not_multiply() {
    for is_reversed in [false, true] {
        let mut session = session("");
        session.options_mut().max_steps = Some(1000);
        let text = first_decides(is_reversed, None);
        assert!(session.load_text("test", &text, drop).is_ok());
        for missing in [0, 20, 40] {
            let errors = errors(&first_decides(is_reversed, Some(missing)));
            assert!(errors[0].contains("missing"), "{errors:?}");
        }
    }
}

const LOGIC: &str = "
    o : type.  p : nat -> o.  pf : o -> type.
    all : (nat -> o) -> o.  imp : o -> o -> o.
    alli : ({x} pf (A x)) -> pf (all A).  impi : (pf A -> pf B) -> pf (imp A B).
    have : pf A -> (pf A -> pf B) -> pf B.  both : pf (p X) -> pf (p X) -> pf (p X).
";

#[test]
fn a_long_proof_takes_memory_in_proportion() {
    const STEPS: usize = 10_000;
    let mut session = session(LOGIC);
    session.options_mut().max_memory = 200 << 20;
    let step = |step| format!("have (both h{} h{step}) [h{}] ", step / 2, step + 1);
    let text = format!(
        "long : pf (all [x] imp (p x) (p x)) = alli [x] impi [h0] {} h{STEPS}.",
        each(STEPS, step)
    );
    assert!(session.load_text("test", &text, drop).is_ok());
}

#[test]
fn deep_binders_keep_their_variables_and_their_unknowns() {
    let binders = each(40, |level| format!("lam [x{level}] "));
    let mut session = session(&format!(
        "b : nat -> nat -> nat.  lam : (nat -> nat) -> nat.
         d = {binders} b x3 (b x20 (b x39 _))."
    ));
    let all = each(40, |level| format!(" x{level}"));
    let text = session.declaration("d").unwrap();
    let text = Vec::from_iter(text.split_whitespace()).join(" ");
    assert!(text.contains("b x3 (b x20 (b x39 ("), "{text}");
    assert!(text.contains(&all), "{text}");
}

#[test]
fn a_slip_is_recognised_among_many_names() {
    let constants = each(3000, |number| format!("constant{number}-of-nat : nat.\n"));
    for slip in [
        "konstant1234-of-nat",
        "constant1234-of-nap",
        "constant1234_of-nat",
    ] {
        let errors = errors(&format!("{constants} d = {slip}."));
        let note = "did you mean `constant1234-of-nat`?";
        assert!(errors[0].contains(note), "{errors:?}");
    }
}

#[test]
fn mutual_families_are_frozen_together_and_nothing_above_them() {
    let families = "
        low : type.  a : type.  b : type.  c : type.  top : type.  aside : type.
        - : a <- b.  - : b <- c.  - : c <- a <- low.  - : top <- b.  - : aside <- low.
        %freeze b.";
    for (addition, faults) in [
        ("- : a.", 1),
        ("- : c.", 1),
        ("- : low.", 1),
        ("- : top.  - : aside.", 0),
        ("%subord (low a) (b a) (a b).", 0),
        ("%subord (a low).", 1),
    ] {
        let errors = errors(&format!("{families} {addition}"));
        assert_eq!(errors.len(), faults, "{addition}");
    }
}
