//! `%terminates` and `%reduces`.

use crate::{load, session};

const LAMBDA: &str = "
    tm : type.  %name tm E x.  lam : (tm -> tm) -> tm.  app : tm -> tm -> tm.
";

const PREDECESSOR: &str = "
    pred : nat -> nat -> type.  %mode pred +N -M.  pred/i : pred (s N) N.
    pred/s : pred (s N) M <- pred N M.
    %terminates N (pred N _).  %reduces M < N (pred N M).
    most : nat -> nat -> type.  %mode most +N -M.
    most/same : most N N.  most/less : most (s N) M <- most N M.
    %terminates N (most N _).  %reduces M <= N (most N M).
";

/// The one error in `text` after `prelude`: the source that it points at, then its message.
fn error(prelude: &str, text: &str) -> String {
    let source = format!("{prelude} {text}").replace('\n', " ");
    let (_, errors) = load(&source, false);
    assert_eq!(errors.len(), 1, "{errors:#?}");
    let (place, message) = errors[0].split_once(' ').unwrap();
    let quote = |place: &str| {
        let (start, end) = place.strip_prefix("test:1.")?.split_once("-1.")?;
        let [start, end] = [start, end].map(|column| column.parse::<usize>().unwrap() - 1);
        Some(&source[start..end])
    };
    let (message, _directive) = message.rsplit_once("\nwhile checking").unwrap();
    let mut text = format!("at {}", quote(place).unwrap());
    for line in message.lines() {
        let related = line.split_once(": ");
        text += &match related.and_then(|(place, label)| Some((quote(place)?, label))) {
            Some((part, label)) => format!("\nat {part}: {label}"),
            None => format!("\n{line}"),
        };
    }
    text
}

fn accepted(prelude: &str, text: &str) {
    session(&format!("{prelude} {text}"));
}

#[test]
fn a_call_must_be_on_a_proper_subterm() {
    let half = "half : nat -> type.  %mode half +N.\n";
    accepted(
        half,
        "h : half (s (s N)) <- half N.  %terminates N (half N).",
    );
    accepted(
        half,
        "two = s (s z).  h : half two <- half z.  %terminates N (half N).",
    );
    assert_eq!(
        error(
            half,
            "h : half (s N) <- half N <- half (s N).  %terminates N (half N)."
        ),
        "at s N\n\
         a recursive call in `h` is not known to be smaller\n\
         at s N: compared with this\n\
         caller: half (s N)\n\
         callee: half (s N)\n\
         needed: (s N) < (s N)\n\
         this premise repeats the conclusion, so no order will do: remove or change it"
    );
}

#[test]
fn every_premise_needs_an_order() {
    let text = "a : type.  %mode a.  b : type.  %mode b.  b/i : b <- a.  %terminates {} (b).";
    assert_eq!(
        error("", text),
        "at a\n\
         `b/i` depends on `a`, which is not known to terminate\n\
         check `a` first with `%terminates` or `%total`, or in this directive if they call each other"
    );
}

#[test]
fn lexicographic_orders_let_later_parts_grow() {
    let ackermann = "
        ack : nat -> nat -> nat -> type.  %mode ack +M +N -K.
        ack/z : ack z N (s N).
        ack/sz : ack (s M) z K <- ack M (s z) K.
        ack/ss : ack (s M) (s N) K <- ack (s M) N J <- ack M J K.
    ";
    accepted(ackermann, "%terminates {M N} (ack M N _).");
    assert_eq!(
        error(ackermann, "%terminates {N M} (ack M N _)."),
        "at ack M (s z) K\n\
         a recursive call in `ack/sz` is not known to be smaller\n\
         caller: ack (s M) z K\n\
         callee: ack M (s z) K\n\
         needed: {(s z) M} < {z (s M)}\n\
         argument 1 does get smaller, so an order that begins with it would allow this call"
    );
    assert_eq!(
        error(ackermann, "%terminates [M N] (ack M N _)."),
        "at ack M (s z) K\n\
         a recursive call in `ack/sz` is not known to be smaller\n\
         caller: ack (s M) z K\n\
         callee: ack M (s z) K\n\
         needed: [M (s z)] < [(s M) z]\n\
         argument 1 does get smaller, so an order that begins with it would allow this call"
    );
}

#[test]
fn simultaneous_orders_need_one_part_to_shrink() {
    let both = "
        both : nat -> nat -> type.  %mode both +M +N.
        left : both (s M) N <- both M N.  right : both M (s N) <- both M N.
    ";
    accepted(both, "%terminates [M N] (both M N).");
    assert_eq!(
        error(
            both,
            "stay : both M N <- both M N.  %terminates [M N] (both M N)."
        ),
        "at both M N\n\
         a recursive call in `stay` is not known to be smaller\n\
         caller: both M N\n\
         callee: both M N\n\
         needed: [M N] < [M N]\n\
         this premise repeats the conclusion, so no order will do: remove or change it"
    );
}

#[test]
fn a_call_to_an_earlier_family_may_stay_level() {
    let mutual = "
        a : nat -> type.  %mode a +N.  b : nat -> type.  %mode b +N.
        a/s : a (s N) <- b N.  b/i : b N <- a N.
    ";
    accepted(mutual, "%terminates (M N) (a M) (b N).");
    assert_eq!(
        error(mutual, "%terminates (N M) (b N) (a M)."),
        "at N\n\
         a recursive call in `b/i` is not known to be smaller\n\
         at N: compared with this\n\
         caller: b N\n\
         callee: a N\n\
         needed: N < N\n\
         call it on a subterm; only a call to a family listed earlier may keep the same term"
    );
    assert_eq!(
        error(
            mutual,
            "b/up : b N <- a (s N).  %terminates (M N) (a M) (b N)."
        ),
        "at s N\n\
         a recursive call in `b/up` may be larger\n\
         at N: compared with this\n\
         caller: b N\n\
         callee: a (s N)\n\
         needed: (s N) <= N\n\
         call it on a subterm; only a call to a family listed earlier may keep the same term"
    );
}

#[test]
fn a_body_is_smaller_only_at_a_parameter() {
    let walk = format!("{LAMBDA} walk : tm -> type.  %mode walk +E.");
    accepted(
        &walk,
        "w : walk (lam [x] lam [y] E x y) <- {x} {y} walk x -> walk (E y x).  %terminates E (walk E).",
    );
    assert_eq!(
        error(
            &walk,
            "w : walk (app (lam E) F) <- walk (E F).  %terminates E (walk E)."
        ),
        "at E F\n\
         a recursive call in `w` is not known to be smaller\n\
         at app (lam E) F: compared with this\n\
         caller: walk (app (lam ([x:tm] E x)) F)\n\
         callee: walk (E F)\n\
         needed: (E F) < (app (lam ([x:tm] E x)) F)\n\
         call it on a subterm, or choose another order"
    );
    error(
        &walk,
        "w : walk (lam [x] app (E x) x) <- {f:tm -> tm} walk (lam [x] E (f x)).  %terminates E (walk E).",
    );
}

#[test]
fn an_unknown_function_may_drop_its_argument() {
    let text = "
        two : (tm -> tm) -> tm -> tm -> type.  %mode two +F +X +E.
        t : two F X (F X) <- two F X X.  %terminates E (two _ _ E).";
    assert!(error(LAMBDA, text).contains("not known to be smaller"));
}

#[test]
fn a_body_is_smaller_at_any_object_of_a_lower_family() {
    let formulas = "
        o : type.  all : (nat -> o) -> o.  true : o -> type.  %mode true +A.
        t : true (all A) <- true (A (s z)).
    ";
    accepted(formulas, "%terminates A (true A).");
    error(formulas, "code : o -> nat.  %terminates A (true A).");
}

#[test]
fn hypotheses_are_rules_too() {
    let walk = format!("{LAMBDA} walk : tm -> type.  %mode walk +E.");
    let rule = |hypothesis| {
        format!(
            "w : walk (lam E) <- {{x}} ({{F}} {hypothesis}) -> walk (E x).  %terminates E (walk E)."
        )
    };
    accepted(&walk, &rule("walk (app x F) <- walk F"));
    assert_eq!(
        error(&walk, &rule("walk F <- walk (app x F)")),
        "at app x F\n\
         a recursive call in `w` is not known to be smaller\n\
         caller: walk F\n\
         callee: walk (app x F)\n\
         needed: (app x F) < F\n\
         call it on a subterm, or choose another order"
    );
}

#[test]
fn a_hypothesis_cannot_close_a_cycle_between_groups() {
    let text = "
        old : type.  %mode old.  new : type.  %mode new.
        new/i : new <- ((old <- new) -> old).
        %terminates {} (old).";
    assert_eq!(
        error(text, "%terminates {} (new)."),
        "at new\n\
         a hypothesis of `new/i` lets `old` call `new`, which may call it back\n\
         caller: old\n\
         callee: new\n\
         check `old` and `new` in one directive"
    );
}

#[test]
fn reductions_of_earlier_premises_are_known() {
    let down = format!("{PREDECESSOR} down : nat -> type.  %mode down +N.");
    accepted(
        &down,
        "d : down N <- most N M <- pred M K <- most K J <- down J.  %terminates N (down N).",
    );
    assert_eq!(
        error(
            &down,
            "d : down N <- most N M <- down M.  %terminates N (down N)."
        ),
        "at M\n\
         a recursive call in `d` is not known to be smaller\n\
         at N: compared with this\n\
         caller: down N\n\
         callee: down M\n\
         needed: M < N\n\
         known: M <= N\n\
         a `%reduces` on `most` can show that what it yields here is smaller"
    );
    error(
        &down,
        "d : down N <- pred N (s M) <- down (s (s M)).  %terminates N (down N).",
    );
}

#[test]
fn what_is_known_is_analysed_by_cases() {
    let pair = format!("{PREDECESSOR} pair : nat -> nat -> type.  %mode pair +M +N.");
    accepted(
        &pair,
        "p : pair M (s N) <- most M K <- pair K N.  %terminates {M N} (pair M N).",
    );
    accepted(
        &pair,
        "p : pair M (s N) <- pred (s M) K <- pair K N.  %terminates {M N} (pair M N).",
    );
    error(
        &pair,
        "p : pair M N <- most M K <- pair K N.  %terminates {M N} (pair M N).",
    );
}

#[test]
fn a_rule_must_satisfy_the_reduction() {
    let copy = "
        copy : nat -> nat -> type.  %mode copy +N -M.
        copy/z : copy z z.  copy/s : copy (s N) (s M) <- copy N M.
    ";
    accepted(copy, "%reduces M = N (copy N M).");
    assert_eq!(
        error(copy, "%reduces M < N (copy N M)."),
        "at copy z z\n\
         `copy/z` is not known to satisfy the reduction\n\
         conclusion: copy z z\n\
         needed: z < z\n\
         claim less, or first give a `%reduces` to the premises that yield these terms"
    );
}

#[test]
fn a_second_reduction_adds_to_the_first() {
    let kids = format!(
        "{LAMBDA} kids : tm -> tm -> tm -> type.  %mode kids +E -L -R.
        kids/i : kids (app L R) L R.
        %terminates {{}} (kids _ _ _).  %reduces L < E (kids E L _).
        walk : tm -> type.  %mode walk +E.
        w : walk E <- kids E L R <- walk L <- walk R."
    );
    accepted(
        &kids,
        "%reduces R < E (kids E _ R).  %terminates E (walk E).",
    );
    error(&kids, "%terminates E (walk E).");
    error(&kids, "%reduces R = E (kids E _ R).");
}

#[test]
fn a_reduction_may_relate_functions() {
    let text = "
        body : tm -> (tm -> tm) -> type.  %mode body +E -F.  body/i : body (lam F) F.
        %terminates {} (body _ _).  %reduces F < E (body E F).
        walk : tm -> type.  %mode walk +E.";
    let prelude = format!("{LAMBDA}{text}");
    accepted(
        &prelude,
        "w : walk E <- body E F <- {x} walk (F x).  %terminates E (walk E).",
    );
    error(
        &prelude,
        "w : walk E <- body E F <- walk (F E).  %terminates E (walk E).",
    );
}

#[test]
fn a_hypothesis_must_satisfy_the_reductions_of_its_family() {
    let text = "
        down : nat -> type.  %mode down +N.
        d : down N <- (pred N N -> pred N M) <- down M.";
    assert_eq!(
        error(&format!("{PREDECESSOR} {text}"), "%terminates N (down N)."),
        "at pred N N\n\
         a hypothesis of `d` is not known to satisfy a reduction of `pred`\n\
         hypothesis: pred N N\n\
         needed: N < N\n\
         claim less, or first give a `%reduces` to the premises that yield these terms"
    );
    let circular =
        "same : nat -> nat -> type.  %mode same +N -M.  i : same N N <- (same N N -> same N N).";
    error(circular, "%reduces M < N (same N M).");
}

#[test]
fn an_empty_family_reduces_anything() {
    let text = "
        void : type.  absurd : void -> nat -> tm -> type.  %mode absurd +V +N -E.
        %reduces E < N (absurd _ N E).
        use : void -> nat -> tm -> type.  %mode use +V +N -E.
        u : use V (s N) E <- absurd V N E.  %reduces E < N (use _ N E).";
    accepted(LAMBDA, text);
}

#[test]
fn a_long_search_is_cut_short() {
    let known: String = (0..40)
        .map(|it| format!(" <- most N{it} N{}", it + 1))
        .collect();
    let known = format!("{known}{known}");
    let text = format!(
        "down : nat -> type.  %mode down +N.  d : down N0 {known} <- down N40.  %terminates N (down N)."
    );
    assert!(error(PREDECESSOR, &text).contains("was not decided within"));
}

#[test]
fn a_block_must_keep_the_reductions_that_termination_relies_on() {
    let (_, errors) = crate::load(
        "pred : nat -> nat -> type.  %mode pred +N -M.  pred/s : pred (s N) N.
         %block b : block {x:nat} {d:pred x x}.
         %worlds (b) (pred _ _).  %terminates {} (pred _ _).  %reduces M < N (pred N M).
         down : nat -> type.  %mode down +N.  down/i : down N <- pred N M <- down M.
         %worlds (b) (down _).  %terminates N (down N).",
        false,
    );
    assert!(
        errors[0].contains("a hypothesis of the block `b` is not known to satisfy the reduction"),
        "{errors:?}"
    );
}
