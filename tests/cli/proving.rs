//! `treize prove`, `:prove` and `:fill`, and the server's settings for `%prove`.

use std::fs;

use snapbox::cmd::Command;
use snapbox::str;

use crate::{root, treize};

const PLUS: &str = "../../docs/plus.elf";
const CONJECTURES: &str = "../../docs/theorem/conjectures.elf";
const HOLES: &str = "../../docs/theorem/holes.elf";

/// `treize prove`, on [`PLUS`] and then `text`.
fn prove(arguments: &[&str], text: &str) -> Command {
    treize(&[&["prove"], arguments, &[PLUS, "-"]].concat()).stdin(text.to_owned())
}

fn printed(command: Command) -> String {
    let outcome = command.assert().code(0);
    String::from_utf8(outcome.get_output().stdout.clone()).unwrap()
}

#[track_caller]
fn assert_certified(text: &str) {
    let check = treize(&["check", "--certify", PLUS, "-"]).stdin(text.to_owned());
    check.assert().code(0).stderr_eq("");
}

#[test]
fn a_proof_uses_the_lemmas_so_far_and_can_be_pasted() {
    let mut text = String::new();
    for (family, statement) in [
        ("zero", "zero : {N} plus N z N -> type. %mode zero +N -D."),
        (
            "succ",
            "succ : plus M N P -> plus M (s N) (s P) -> type. %mode succ +D -E.",
        ),
        (
            "comm",
            "comm : plus M N P -> plus N M P -> type. %mode comm +D -E.",
        ),
    ] {
        text += &format!("{statement}\n");
        text += &printed(prove(&[family], &text));
    }
    assert_certified(&text);
}

#[test]
fn an_old_proof_is_set_aside_and_later_lemmas_are_not_used() {
    let later = "again : {N} plus N z N -> type. %mode again +N -D. %prove 3 N (again N _).";
    let text = fs::read_to_string(root().join("docs/theorem/holes.elf")).unwrap() + later;
    prove(&["plus-z"], &text)
        .assert()
        .code(0)
        .stderr_eq("")
        .stdout_eq(str![[r#"
- : plus-z z plus/z.
- : plus-z (s N) (plus/s D) <- plus-z N D.
%worlds () (plus-z _ _).
%total N (plus-z N _).

"#]]);
}

#[test]
fn mutual_families_and_blocks_can_be_named() {
    let mutual = "even : nat -> type. odd : nat -> type.
        even/z : even z. even/s : even (s N) <- odd N. odd/s : odd (s N) <- even N.
        e : even N -> plus N z N -> type. %mode e +D -P.
        o : odd N -> plus N z N -> type. %mode o +E -P.\n";
    let proof = printed(prove(&["e", "--with", "o", "--on", "D,E"], mutual));
    assert_certified(&format!("{mutual}{proof}"));

    let copy = "tm : type. lam : (tm -> tm) -> tm. cp : tm -> tm -> type.
        cp/lam : cp (lam F) (lam G) <- {x} cp x x -> cp (F x) (G x).
        %block pair : block {x:tm} {u:cp x x}.
        copies : {M} cp M N -> type. %mode copies +M -D.\n";
    let proof = printed(prove(&["copies", "--worlds", "pair"], copy));
    assert_certified(&format!("{copy}{proof}"));
}

#[test]
fn a_mistake_in_the_request_is_named() {
    let statement = "bare : nat -> type. t : {N} plus N z N -> type. %mode t +N -D.";
    for (arguments, error) in [
        (&["tt"][..], "error: `tt` is not declared\n..."),
        (&["z"], "error: `z` [..]\n..."),
        (&["bare"], "error: `bare` needs a `%mode` first\n..."),
        (&["t", "--on", "D"], "error: `t` has no input `D`\n..."),
        (
            &["t", "--on", "N,N"],
            "error: the induction needs one argument of each of `t`\n",
        ),
        (&["t", "--worlds", "b"], "error: `b` is not a block\n"),
    ] {
        prove(arguments, statement)
            .assert()
            .code(1)
            .stdout_eq("")
            .stderr_eq(error);
    }
    let swapped = treize(&["prove", PLUS, "t"]).assert().code(2);
    swapped.stderr_eq("...\nhint: the family comes before the files: treize prove FAMILY [..]\n");
}

#[test]
fn a_lost_rule_stops_the_search() {
    let text = "p : nat -> type. p/z : p y. t : p N -> plus z z (s z) -> type. %mode t +D -E.";
    prove(&["t"], text)
        .assert()
        .code(1)
        .stdout_eq("")
        .stderr_eq(str![[r#"
warning: the files have errors, of which this is the first:
...
error: `t` is about `p`, of which a rule has an error

"#]]);
}

#[test]
fn the_repl_keeps_the_proof_of_a_bare_statement() {
    let input = ":prove plus-s D\nplus-s (plus/z : plus z z z) E.\n:undo\n:rules plus-s\n";
    treize(&["repl", PLUS, CONJECTURES])
        .stdin(input)
        .assert()
        .stderr_eq("")
        .stdout_eq(str![[r#"
...
%total D (plus-s D _).
% This is now in the signature; :undo takes it back.
E = plus/z
...
`plus-s` has no rules.

"#]]);
}

#[test]
fn the_repl_fills_a_hole() {
    let repl = treize(&["repl", PLUS, HOLES]).stdin(":fill ?D\n:fill 9\n:prove plus-z\n");
    repl.assert()
        .stdout_eq(str![[r#"
...
% `?D` at [..]holes.elf:4:
- : plus-z (s N) (plus/s D) <- plus-z N D.
- : plus-z z plus/z.
...
%total N (plus-z N _).

"#]])
        .stderr_eq("...\nerror: no hole has the name or the line `9`; try :holes\n");
}

#[test]
fn the_settings_of_the_server_bound_the_search() {
    let by_induction = [
        "%theorem t : forall {N:nat} exists {D:plus N z N} true.",
        "%prove 3 N (t N _).",
    ];
    let by_cases = [
        "shape : nat -> type.",
        "shape/z : shape z.",
        "shape/s : shape (s N).",
        "%theorem t : forall {N:nat} exists {D:shape N} true.",
        "%prove 3 {} (t _ _).",
    ];
    for (setting, declarations, verdict) in [
        ("strategy RFS", &by_induction[..], "OK"),
        ("maxRecurse 0", &by_induction, "ABORT"),
        ("maxSplit 1", &by_cases, "OK"),
        ("maxSplit 0", &by_cases, "ABORT"),
    ] {
        let declarations = declarations.join("\nreadDecl\n");
        let input = format!("loadFile {PLUS}\nset Prover.{setting}\nreadDecl\n{declarations}\n");
        let replies = printed(treize(&["server"]).stdin(input));
        let ending = format!("%% {verdict} %%\n");
        assert!(replies.ends_with(&ending), "{setting}: {replies}");
    }
}
