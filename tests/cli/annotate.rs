//! `treize loop annotate`.

use std::fs;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use snapbox::file;
use treize_engine::{Cancellation, Clock, Disk, Engine, Files, Halt, Host};
use treize_loop::arithmetic::{Axioms, Budget, Term};
use treize_loop::syntax::Function;

use crate::run::on_text;
use crate::{generator, root, treize};

fn annotate(flags: &[&str], text: &str) -> (i32, String) {
    on_text(&[&["annotate"], flags].concat(), text, &[])
}

/// A program that needs `found = expected`.
fn needing(found: &str, expected: &str) -> String {
    format!("cst p = proc forall n forall m [x:{found}] out [z:{expected}] {{ z := x; }};\n")
}

fn figure2(result: &str) -> String {
    let file = root().join("queries/programs/unannotated/figure2-five.loop");
    let text = fs::read_to_string(file).unwrap();
    text.replace("z:nat(5)", &format!("z:nat({result})"))
}

#[test]
fn every_kind_of_place_gets_its_coercions() {
    treize(&["loop", "annotate", "drafts/places.loop"])
        .assert()
        .code(0)
        .stdout_eq(file!["../files/drafts/places.annotated.loop"]);
}

#[test]
fn a_complete_program_is_printed_as_it_is() {
    let text = fs::read_to_string(root().join("queries/programs/figure2.loop")).unwrap();
    assert_eq!(annotate(&[], &text), (0, text));
}

#[test]
fn figure_2_needs_no_coercions_from_its_author() {
    for rules in ["report", "repaired"] {
        for result in ["add(3,2)", "5"] {
            let (status, text) = annotate(&["--rules", rules], &figure2(result));
            assert_eq!(status, 0, "{text}");
            let outputs = on_text(&["run", "--rules", rules], &text, &["a", "_"]);
            assert_eq!(outputs, (0, "z = 5\nmk = <proc>\n".to_owned()));
        }
    }
}

#[test]
fn an_error_is_located_in_the_text_of_the_author() {
    let text = figure2("6");
    let line = |needle| 1 + text.lines().position(|it| it.contains(needle)).unwrap();
    let (status, error) = annotate(&[], &text);
    assert_eq!(status, 1);
    assert!(
        error.starts_with("error: `add(3,2) = 6` is false"),
        "{error}"
    );
    assert!(
        error.contains(&format!("p.loop:{}:3", line("p_add{3}"))),
        "{error}"
    );
    assert!(
        error.contains(&format!("on line {}", line("z:nat(6)"))),
        "{error}"
    );
}

#[test]
fn it_says_what_is_known_of_an_unproved_equation() {
    for (found, expected, known) in [
        (
            "nat(add(n,1))",
            "nat(n)",
            "with n = 0, its sides are 1 and 0",
        ),
        ("nat(pred(pred(pred(pred(n)))))", "nat(0)", "is false"),
        (
            "nat(add(n,m))",
            "nat(add(m,n))",
            "`add(n,m) = add(m,n)` needs induction",
        ),
        ("nat(sub(3,1))", "nat(2)", "they give `sub(3,1)` no value"),
        (
            "nat(add(90000,1))",
            "nat(90001)",
            "its limit of 50000 terms",
        ),
        (
            "proc forall k([nat(add(0,k))] out [])",
            "proc forall j([nat(j)] out [])",
            "no coercion can cite `add(0,k) = k`",
        ),
        (
            "nat(0)",
            "top",
            "error: `z` does not end with the type promised",
        ),
    ] {
        let (status, error) = annotate(&[], &needing(found, expected));
        assert!(status == 1 && error.contains(known), "{error}");
    }
}

/// `text` is annotated, and its constant `p` then gives `outputs` for `arguments`.
fn annotates_and_runs(text: &str, arguments: &[&str], outputs: &str) -> String {
    let (status, annotated) = annotate(&[], text);
    assert_eq!(status, 0, "{annotated}");
    let run = on_text(&["run"], &annotated, &[&["p"], arguments].concat());
    assert_eq!(run, (0, outputs.to_owned()), "{annotated}");
    assert_eq!(annotate(&[], &annotated), (0, annotated.clone()));
    annotated
}

#[test]
fn doubling_needs_no_proof_from_its_author() {
    for product in ["mult(l,2)", "mult(2,l)", "add(l,l)"] {
        let text = format!(
            "cst p = proc forall n [x:nat(n)] out [z:nat(mult(n,2))] {{
               z := 0;
               for c:nat(l) := 0 until x {{ inc(z); inc(z); }}[z:nat({product})];
             }};"
        );
        annotates_and_runs(&text, &["4"], "z = 8\n");
    }
}

#[test]
fn the_laws_join_equal_polynomials() {
    for (found, expected) in [
        ("add(n,m)", "add(m,n)"),
        ("mult(mult(n,m),n)", "mult(n,mult(m,n))"),
        ("mult(n,add(m,1))", "add(n,mult(m,n))"),
        ("mult(n,pred(m))", "mult(pred(m),n)"),
        (
            "mult(add(n,m),add(n,m))",
            "add(add(mult(n,n),mult(m,m)),mult(2,mult(n,m)))",
        ),
    ] {
        let text = needing(
            &format!("nat({found}), a:nat(n), b:nat(m)"),
            &format!("nat({expected})"),
        );
        let (status, text) = annotate(&[], &text);
        assert!(status == 0 && text.starts_with("include laws;\n"), "{text}");
    }
}

#[test]
fn an_equation_in_scope_is_used_in_either_direction() {
    for equation in ["n = succ(m)", "succ(m) = n"] {
        let (status, text) = annotate(
            &[],
            &needing(&format!("nat(pred(n)), e: {equation}"), "nat(m)"),
        );
        assert!(
            status == 0 && text.contains("[e]") && !text.contains("include"),
            "{text}"
        );
    }
    let (status, error) = annotate(&[], &needing("nat(n), e: n = succ(m)", "nat(m)"));
    assert!(
        status == 1 && error.contains("with n = 1, m = 0, its sides are 1 and 0"),
        "{error}"
    );
}

#[test]
fn a_lemma_is_proved_from_its_invariant_and_then_used() {
    for body in ["", "e := add(succ(l),1) = succ(add(l,1));"] {
        let text = format!(
            "cst lemma = proc forall n [x:nat(n)] out [e: pred(add(n,1)) = n] {{
               for c:nat(l) := 0 until x {{ {body} }}[e: add(l,1) = succ(l)];
             }};
             cst p = proc forall n [x:nat(n)] out [z:nat(pred(add(n,1)))] {{ z := x; }};"
        );
        let annotated = annotates_and_runs(&text, &["3"], "z = 3\n");
        assert!(annotated.contains("lemma{n}(x; fact1)") && !annotated.contains("include"));
    }
}

#[test]
fn the_arguments_of_a_call_or_a_jump_give_its_individuals() {
    let text = "cst first = proc forall n forall m [x:nat(succ(n)), y:nat(m)] out [z:nat(n)] {
          z := x; dec(z); };
        cst apply = proc forall k [f:proc([] out [nat(k)])] out [z:nat(k)] { f(; z); };
        cst p = proc [] out exists u [z:nat(u)] {
          done: {
            first(3, 0; z);
            first{1}(z, z; z);
            cst v = z;
            apply(proc [] out [r:nat(add(0,1))] { r := v; }; z);
            jump(done, z)[z:nat(0)];
            [0 in exists u [z:nat(u)]]
          } exists u [z:nat(u)]; ?u. [u in exists u [z:nat(u)]] };";
    let annotated = annotates_and_runs(text, &[], "z = 1\n");
    for call in [
        "first{2}{0}(",
        "first{1}{2}(",
        "apply{add(0,1)}(",
        "jump(done{add(0,1)},",
    ] {
        assert!(annotated.contains(call), "{annotated}");
    }
    let text =
        "cst q = proc forall n [] out [e: n = n] { }; cst p = proc [] out [] { var e; q(; e); };";
    let (status, error) = annotate(&[], text);
    assert!(
        status == 1 && error.contains("do not determine its `forall n`"),
        "{error}"
    );
}

#[test]
fn a_hidden_individual_cannot_be_cited() {
    let text = "cst p = proc forall n [x:nat(add(0,n)), f:proc([nat(n)] out [])] out [] {
        cst q = proc forall n [] out [] { f(x;); }; };";
    let (status, error) = annotate(&[], text);
    assert!(
        status == 1 && error.contains("a `n` that is hidden"),
        "{error}"
    );
}

#[test]
fn a_long_proof_has_no_detours() {
    let (status, text) = annotate(&[], &needing("nat(add(60,60))", "nat(120)"));
    assert_eq!((status, text.matches(":>").count()), (0, 61));
}

#[test]
fn the_axioms_are_those_of_the_signature() {
    let rules = root().join("tests/files/drafts/more-axioms.cfg");
    for (found, expected) in [
        ("nat(sub(3,1))", "nat(2)"),
        ("nat(add(n,2))", "nat(add(2,n))"),
    ] {
        let draft = needing(found, expected);
        assert_eq!(annotate(&[], &draft).0, 1);
        let (status, text) = annotate(&["--rules", rules.to_str().unwrap()], &draft);
        assert_eq!(status, 0, "{text}");
    }
}

#[test]
fn new_lines_end_like_the_old() {
    let draft = needing("nat(add(2,0))", "nat(2)").replace('\n', "\r\n");
    let (_, text) = annotate(&[], &draft);
    assert_eq!(
        [text.matches('\n').count(), text.matches("\r\n").count()],
        [4, 4]
    );
}

#[test]
fn random_programs_get_their_coercions_back() {
    let mut changed = 0;
    for seed in 0..40 {
        let (draft, outputs) = generator::program(seed, false);
        let (status, text) = annotate(&[], &draft);
        assert_eq!(status, 0, "seed {seed}\n{draft}\n{text}");
        assert_eq!(
            on_text(&["run"], &text, &["main"]),
            (0, outputs),
            "seed {seed}"
        );
        changed += usize::from(text != draft);
    }
    assert!(changed >= 20, "only {changed} programs needed a coercion");
}

/// A host whose time passes only when it is told to.
#[derive(Clone, Default)]
struct Paused {
    seconds: Arc<AtomicU64>,
    cancellation: Cancellation,
}

impl Clock for Paused {
    fn now(&self) -> Duration {
        Duration::from_secs(self.seconds.load(Ordering::Relaxed))
    }
}

impl Host for Paused {
    fn files(&self) -> &dyn Files {
        &Disk
    }

    fn clock(&self) -> Option<Arc<dyn Clock>> {
        Some(Arc::new(self.clone()))
    }

    fn cancellation(&self) -> Option<Cancellation> {
        Some(self.cancellation.clone())
    }
}

#[test]
fn arithmetic_heeds_the_clock_and_the_cancellation_of_the_host() {
    let (host, allowed) = (Paused::default(), Duration::from_secs(60));
    let mut engine = Engine::new(Arc::new(host.clone()));
    engine.options.timeout = Some(allowed);
    engine.load(root().join("signatures/repaired.cfg"), |_| {});
    let (axioms, budget) = (Axioms::of(&mut engine), Budget::new(&mut engine));
    let sum = Term::apply(Function::Add, vec![Term::Number(3), Term::Number(2)]);
    let prove = || (axioms.prove(&sum, &Term::Number(5), &budget)).map(|proof| proof.is_ok());

    host.seconds.store(59, Ordering::Relaxed);
    assert_eq!(prove(), Ok(true));
    host.seconds.store(60, Ordering::Relaxed);
    assert_eq!(prove(), Err(Halt::Time(allowed)));
    host.cancellation.cancel();
    assert_eq!(prove(), Err(Halt::Interrupted));
}
