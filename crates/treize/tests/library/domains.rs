//! The constraint domains, by example and against brute force.

use proptest::prelude::*;
use treize::Session;

use crate::{answers, load, seeded, session};

fn using(domain: &str, sort: &str, more: &str) -> Session {
    session(&format!(
        "%use {domain}.  == : {sort} -> {sort} -> type.  %infix none 1 ==.  id : X == X.  {more}"
    ))
}

/// A clause for `goal`, over `X` and `Y`.
fn clause(sort: &str, premises: &[String]) -> String {
    format!(
        "goal : {sort} -> {sort} -> type.  goal/i : goal X Y <- {}.",
        premises.join(" <- ")
    )
}

#[test]
fn arithmetic_is_exact_and_its_proofs_are_checked() {
    let mut session = using(
        "inequality/rationals",
        "rational",
        "
        list : rational -> type.  nil : list 0.  cons : list N -> list (N + 1).
        two : list (4 * 1/2) = cons (cons nil).
        pinched : rational -> type.  pinched/i : pinched X <- X >= 2/3 <- 2 >= 3 * X.",
    );
    assert_eq!(answers(&mut session, "3 * X + 1 == 2 - X"), ["X = 1/4"]);
    assert_eq!(answers(&mut session, "D : 5 > 3"), ["D = +> 3 2>0"]);
    assert_eq!(answers(&mut session, "pinched X"), ["X = 2/3"]);
    assert_eq!(
        answers(&mut session, "X > 1"),
        ["X = X; Remaining constraints:;   X > 1"]
    );
    assert_eq!(answers(&mut session, "X == X + 1"), [""; 0]);
    for wrong in [
        "_ : 0 > 0 = 0>0.",
        "_ : 2 > 0 = 1>0.",
        "_ : X * X == X = id.",
        "c = 1/0.",
    ] {
        assert!(!session.load_text("wrong", wrong, drop).is_ok(), "{wrong}");
    }
}

#[test]
fn words_do_not_wrap_and_are_not_empty() {
    let mut session = session("%use word32.");
    assert_eq!(answers(&mut session, "D : + 3 X 9"), ["X = 6; D = 3+6"]);
    assert_eq!(answers(&mut session, "/ 7 2 X"), ["X = 3"]);
    for goal in ["+ 1 X 0", "* 65536 65536 X", "* 2 X 7", "/ 1 0 X"] {
        assert_eq!(answers(&mut session, goal), [""; 0], "{goal}");
    }
    let theorem =
        "%use word32.  p : word32 -> type.  %mode p +W.  %worlds () (p _).  %total {} (p _).";
    assert!(matches!(&load(theorem, false).1[..], [only] if only.contains("does not cover")));
}

#[test]
fn the_prove_families_hand_out_the_solvers_proof() {
    let mut session = session(
        "%use word32.
         late : word32 -> word32 -> type.  late/i : late X Y <- prove+ X 1 Y P <- + 1 1 X.",
    );
    assert_eq!(
        answers(&mut session, "D : prove+ 3 X 9 P"),
        ["X = 6; P = 3+6; D = proof+ 3 6 9 3+6"]
    );
    assert_eq!(answers(&mut session, "prove* X 4 12 P"), ["X = 3; P = 3*4"]);
    assert_eq!(answers(&mut session, "prove/ 7 2 X P"), ["X = 3; P = 7/2"]);
    assert_eq!(answers(&mut session, "late X Y"), ["X = 2; Y = 3"]);
    assert_eq!(answers(&mut session, "late X 7"), [""; 0]);
    for unproved in ["prove+ 1 1 3 P", "prove+ X Y 3 P"] {
        let text = format!("%solve d : {unproved}.");
        assert!(!session.load_text("wrong", &text, drop).is_ok(), "{text}");
    }
    let moded = "p : word32 -> type.  %mode p +X.  p/i : p X <- prove+ X 1 Y P.";
    assert!(session.load_text("moded", moded, drop).is_ok());
}

#[test]
fn word_goals_agree_with_machine_arithmetic() {
    let mut session = session("%use word32.");
    let words = [0, 1, 2, 3, 6, 65535, 65537, u32::MAX];
    for (left, right) in words
        .iter()
        .flat_map(|&left| words.map(|right| (left, right)))
    {
        for (sign, result) in [
            ("+", left.checked_add(right)),
            ("*", left.checked_mul(right)),
            ("/", left.checked_div(right)),
        ] {
            let expected = result.map(|result| format!("Z = {result}; P = {left}{sign}{right}"));
            for goal in [
                format!("P : {sign} {left} {right} Z"),
                format!("prove{sign} {left} {right} Z P"),
            ] {
                assert_eq!(answers(&mut session, &goal), expected.as_slice(), "{goal}");
            }
            for claimed in words {
                let goal = format!("prove{sign} {left} {right} {claimed} P");
                let holds = result == Some(claimed);
                assert_eq!(answers(&mut session, &goal).len(), holds.into(), "{goal}");
            }
        }
    }
}

#[test]
fn an_inequality_needs_nothing_ground_and_grounds_nothing() {
    for (domain, sort, sign) in [
        ("rationals", "rational", ">"),
        ("rationals", "rational", ">="),
        ("integers", "integer", ">="),
    ] {
        let text = |mode| {
            format!(
                "%use inequality/{domain}.  low : {sort} -> type.  %mode low {mode}X.
                 low/i : low X <- Y {sign} X <- 1 {sign} Y."
            )
        };
        let mut session = session(&text("+"));
        assert_eq!(answers(&mut session, "low 0").len(), 1);
        assert_eq!(answers(&mut session, "low 2"), [""; 0]);
        assert!(matches!(&load(&text("-"), false).1[..], [only] if only.contains("ground")));
    }
}

#[test]
fn true_is_enumerated_first() {
    let mut session = session("%use equality/booleans.");
    assert_eq!(answers(&mut session, "B : bool"), ["B = true", "B = false"]);
}

#[test]
fn a_numeral_is_a_word_only_if_it_is_nothing_else() {
    session("%use equality/integers.  %use word32.  c : integer = 1.  d : + _ _ _ = 1+2.");
    session("%use word32.  %use equality/integers.  c : integer = 1.");
    session("%use equality/rationals.  %use word32.  c : rational = 1/2.");
}

#[test]
fn a_domain_is_undone_with_the_rest() {
    let mut session = session("");
    let before = session.checkpoint();
    assert!(
        session
            .load_text("on", "%use equality/integers.  c = 1 + 2.", drop)
            .is_ok()
    );
    session.restore(&before);
    assert!(session.load_text("off", "t : type.  f : t -> t.  g : t -> t.  r : t -> type.  i : r (f X).  %query 0 * r (g X).", drop).is_ok());
    assert!(!session.load_text("off", "c = 1.", drop).is_ok());
}

fn number(value: i32) -> String {
    value.to_string().replace('-', "~")
}

fn formula() -> impl Strategy<Value = (String, u8)> {
    let leaves = [("p", 0b1010), ("q", 0b1100), ("true", 0b1111), ("false", 0)];
    prop::sample::select(
        leaves
            .map(|(text, table)| (text.to_owned(), table))
            .to_vec(),
    )
    .prop_recursive(3, 8, 2, |inner| {
        (0..6_usize, inner.clone(), inner).prop_map(|(choice, (left, a), (right, b))| {
            let (sign, table) = [
                ("&", a & b),
                ("|", a | b),
                ("||", a ^ b),
                ("=>", !a | b),
                ("<=>", !(a ^ b)),
                ("& !", a & !b),
            ][choice];
            (format!("({left} {sign} {right})"), table & 15)
        })
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    /// The constraints come first and `X` and `Y` are then enumerated, so a solver that prunes
    /// too much loses a solution, and one that prunes too little is caught by the kernel.
    #[test]
    fn linear_constraints_keep_exactly_their_solutions(
        rows in prop::collection::vec((-4..5, -4..5, -6..7, 0..5), 1..5),
        integers: bool,
    ) {
        let sort = if integers { "integer" } else { "rational" };
        let relation = |kind| match kind { 0 => "==", 1 if !integers => ">", _ => ">=" };
        let mut premises: Vec<String> = rows.iter().map(|&(a, b, c, kind)| {
            format!("{} * X + {} * Y {} {}", number(a), number(b), relation(kind), number(c))
        }).collect();
        let constraints = clause(sort, &premises).replace("goal", "bare");
        premises.extend(["small X".to_owned(), "small Y".to_owned()]);
        let small: String = (-3..4).map(|it| format!("r : small {}. ", number(it))).collect();
        let text = format!("small : {sort} -> type. {small} {} {constraints}", clause(sort, &premises));
        let mut session = using(&format!("inequality/{sort}s"), sort, &text);
        let holds = |x: i32, y: i32| rows.iter().all(|&(a, b, c, kind)| match relation(kind) {
            "==" => a * x + b * y == c,
            ">" => a * x + b * y > c,
            _ => a * x + b * y >= c,
        });
        let pairs = (-3..4).flat_map(|x| (-3..4).map(move |y| (x, y)));
        let expected: Vec<String> = pairs.filter(|&(x, y)| holds(x, y)).map(|(x, y)| format!("X = {}\nY = {}", number(x), number(y))).collect();
        let found: Vec<String> = session.prove("goal X Y").unwrap().map(|it| it.unwrap().to_string()).collect();
        prop_assert_eq!(found, expected);
        // Within a box, the integer solver alone decides.
        if integers {
            let boxed = "boxed : type.  boxed/i : boxed <- bare X Y <- X >= ~3 <- 3 >= X <- Y >= ~3 <- 3 >= Y.";
            session.load_text("boxed", boxed, drop);
            let any = (-3..4).any(|x| (-3..4).any(|y| holds(x, y)));
            prop_assert_eq!(session.query("boxed").unwrap().count(), usize::from(any));
        }
    }

    #[test]
    fn booleans_are_equal_when_their_tables_are((left, one) in formula(), (right, other) in formula()) {
        let mut session = using("equality/booleans", "bool", "");
        let found = answers(&mut session, &format!("{{p:bool}} {{q:bool}} {left} == {right}"));
        prop_assert_eq!(found.len(), usize::from(one == other));
    }

    #[test]
    fn strings_keep_exactly_their_solutions(pattern in "[abXY]{1,4}", text in "[ab]{0,5}") {
        let words = ["", "a", "b", "aa", "ab", "ba", "bb"];
        let parts: Vec<String> = pattern.chars().map(|it| if it.is_uppercase() { it.to_string() } else { format!("\"{it}\"") }).collect();
        let premises = [format!("{} == \"{text}\"", parts.join(" ++ ")), "short X".to_owned(), "short Y".to_owned()];
        let short: String = words.iter().map(|it| format!("r : short \"{it}\". ")).collect();
        let mut session = using("equality/strings", "string", &format!("short : string -> type. {short} {}", clause("string", &premises)));
        let expected = words.iter().flat_map(|x| words.map(|y| pattern.replace('X', x).replace('Y', y))).filter(|it| *it == text);
        prop_assert_eq!(session.prove("goal X Y").unwrap().map(Result::unwrap).count(), expected.count());
    }
}
