//! `%prove`, `%establish` and `%assert`, and having a proof written.

use treize_engine::{Engine, Event, Project, Summary, Totality, Wish, Worth};

use crate::{Memory, NAT, answers, engine, errors, errors_in};

const ZERO: &str = "%theorem zero : forall {N:nat} exists {D:plus N z N} true.\n";
const SUCCESSOR: &str = "%theorem succ : forall* {M:nat} {N:nat} {K:nat}
    forall {D:plus M N K} exists {E:plus M (s N) (s K)} true.\n";
const COMMUTES: &str = "%theorem comm : forall* {M:nat} {N:nat} {K:nat}
    forall {D:plus M N K} exists {E:plus N M K} true.\n";
const VOID: &str = "void : type.  %theorem absurd : exists {V:void} true.\n";

fn load(engine: &mut Engine, text: &str) -> Summary {
    let files = Memory::default();
    files.write("proofs.elf", text);
    engine.load_from(&files, "proofs.elf", |_| {})
}

fn trusting() -> Engine {
    let mut engine = engine("");
    engine.options.allow_unsafe = true;
    engine
}

#[track_caller]
fn assert_refused(text: &str, reason: &str) {
    let errors = errors_in(text);
    assert!(
        errors.first().is_some_and(|error| error.contains(reason)),
        "{errors:#?}"
    );
}

#[test]
fn a_proved_theorem_runs_and_is_certified() {
    let mut engine = engine("");
    let summary = load(&mut engine, &format!("{ZERO} %prove 3 N (zero N _)."));
    assert_eq!(
        (summary.is_ok(), summary.declarations, summary.theorems),
        (true, 2, 1)
    );
    assert_eq!(engine.totality("zero"), Some(Totality::Proved));
    assert_eq!(answers(&mut engine, "zero (s z) D"), ["D = plus/s plus/z"]);
    let certification = engine.certify(false).unwrap();
    assert_eq!(
        (certification.certified, certification.warnings),
        (1, vec![])
    );
}

#[test]
fn a_proved_theorem_is_a_lemma_for_the_prover_and_for_total() {
    engine(&format!(
        "{ZERO} %prove 3 N (zero N _). {SUCCESSOR} %prove 3 D (succ D _).
         {COMMUTES} %prove 3 D (comm D _).
         %terminates D (comm D _).  %prove 3 D (comm D _).
         back : plus M N K -> plus M N K -> type.  %mode back +D -E.
         - : back D F <- comm D E <- comm E F.
         %worlds () (back _ _).  %total {{}} (back _ _)."
    ));
}

#[test]
fn mutual_theorems_are_proved_together() {
    engine(
        "even : nat -> type.  odd : nat -> type.
         even/z : even z.  even/s : even (s N) <- odd N.  odd/s : odd (s N) <- even N.
         %theorem e : forall* {N:nat} forall {D:even N} exists {E:plus N z N} true.
         %theorem o : forall* {N:nat} forall {D:odd N} exists {E:plus N z N} true.
         %prove 3 (D E) (e D _) (o E _).",
    );
}

#[test]
fn a_for_all_g_gives_the_worlds() {
    let copy = "tm : type.  lam : (tm -> tm) -> tm.  cp : tm -> tm -> type.
        cp/lam : cp (lam F) (lam G) <- {x} cp x x -> cp (F x) (G x).";
    let statement = "forall {M:tm} exists {N:tm} {D:cp M N} true.  %prove 3 M (copies M _ _).";
    let engine = engine(&format!(
        "{copy} %theorem copies : forallG (pi {{x:tm}} {{u:cp x x}}) {statement}"
    ));
    assert!(engine.block_declaration("copies/block").is_some());
    // A parameter that comes with no hypothesis has no copy.
    let bare = format!("{copy} %theorem copies : forallG (pi {{x:tm}}) {statement}");
    assert_refused(&bare, "found no proof of `copies`");
}

#[test]
fn establish_leaves_nothing_behind() {
    let mut engine = engine(&format!("{ZERO} %establish 3 N (zero N _)."));
    assert_eq!(
        (engine.totality("zero"), engine.rule_names("zero")),
        (None, vec![])
    );
    assert_eq!(errors(&mut engine, "infinity : nat."), [""; 0]);
    assert_eq!(errors(&mut engine, "%establish 3 N (zero N _).").len(), 1);
}

#[test]
fn the_proof_is_echoed() {
    let (mut engine, mut echo) = (engine(ZERO), Vec::new());
    engine.options.echo = true;
    engine.load_text("test", "%establish 3 N (zero N _).", |event| {
        if let Event::Declared(text) = event {
            echo.push(text);
        }
    });
    assert_eq!(echo[0], "%establish 3 N (zero N _).");
    assert!(echo[1].contains("zero z plus/z."), "{echo:?}");
}

#[test]
fn a_false_statement_is_refused_at_its_directive() {
    let statement = "%theorem f : forall {N:nat} exists {D:plus N N N} true.";
    for directive in ["%prove", "%establish"] {
        let errors = errors_in(&format!("{statement}\n{directive} 3 N (f N _)."));
        assert!(errors[0].starts_with("test:2.1-"), "{errors:?}");
        assert!(errors[0].contains("found no proof of `f`"), "{errors:?}");
    }
}

#[test]
fn an_empty_type_gets_no_proof() {
    let no_proof = "found no proof";
    assert_refused(&format!("{VOID} %prove 9 {{}} (absurd _)."), no_proof);
    // By a circle.
    let circle = "void : type.
        %theorem a : forall {N:nat} exists {V:void} true.  %theorem b : forall {N:nat} exists {V:void} true.
        %prove 9 (M N) (a M _) (b N _).";
    assert_refused(circle, no_proof);
    // By a rule that was there already, and never ends.
    let mut looping = engine(&format!("{VOID} - : absurd V <- absurd V."));
    assert_eq!(errors(&mut looping, "%prove 9 {} (absurd _).").len(), 1);
    // By a lemma that needs a parameter, or one that is false.
    let parameter = "void : type.  t : type.
        %theorem l : forallG (pi {x:t} {v:void}) forall {X:t} exists {V:void} true.  %prove 3 X (l X _).
        %theorem absurd : exists {V:void} true.  %prove 9 {} (absurd _).";
    assert_refused(parameter, "found no proof of `absurd`");
    let mut doubtful = engine("void : type.");
    let summary = load(
        &mut doubtful,
        "l : void -> type.  %mode l -V.  %worlds () (l _).  %total {} (l _).
         %theorem absurd : exists {V:void} true.  %prove 9 {} (absurd _).",
    );
    assert_eq!((summary.theorems, doubtful.totality("absurd")), (0, None));
}

#[test]
fn the_checkers_have_the_last_word() {
    let looping = format!("{ZERO} - : zero N D <- zero N D. %prove 3 N (zero N _).");
    assert_refused(&looping, "a proof that the checkers refuse");
    let in_domain = "%use equality/strings.  p : string -> type.  p/i : p S.
        %theorem t : forall {S:string} exists {D:p S} true.  %prove 3 {} (t _ _).";
    assert_refused(in_domain, "it is not certified");
}

#[test]
fn what_a_proof_has_split_cannot_grow() {
    let proved = "t : type.  void : type.
        %theorem none : forall {X:t} exists {V:void} true.  %prove 3 X (none X _).\n";
    assert_refused(
        &format!("{proved} c : t."),
        "the `%prove` at test:2 froze `none`",
    );
    assert_refused(
        &format!("{proved} %block b : block {{x:t}}. %worlds (b) (none _ _)."),
        "frozen",
    );
    assert_refused(&format!("{proved} %mode none -X -V."), "frozen");
    let in_context = "%block b : block {x:t}.  u : (t -> void) -> type.  %mode u -F.
        - : u F <- {x} none x (F x).  %worlds (b) (u _).";
    assert_eq!(errors_in(&format!("{proved} {in_context}")).len(), 1);
}

#[test]
fn what_a_proof_only_mentions_can_still_be_given_a_mode_and_worlds() {
    let proved = format!("%mode plus +M +N -K. {ZERO} %prove 3 N (zero N _).");
    let claims = "%mode plus +M +N -K.  %worlds () (plus _ _ _).  %total M (plus M _ _).";
    let mut engine = engine(&format!("{proved} {claims}"));
    assert_eq!(engine.certify(false).unwrap().certified, 2);
    assert_refused(
        &format!("{proved} {claims} %worlds () (plus _ _ _)."),
        "frozen",
    );
    let terminates =
        format!("{proved} %terminates M (plus M _ _). {SUCCESSOR} %prove 3 D (succ D _).");
    assert_refused(&format!("{terminates} %mode plus -M -N +K."), "frozen");
}

#[test]
fn a_slip_before_a_proof_is_the_only_error() {
    let text = format!(
        "{NAT} plus/t : plus y z z. {ZERO} %prove 3 N (zero N _). %terminates N (zero N _)."
    );
    assert_eq!(load(&mut Engine::default(), &text).errors, 1);
}

#[test]
fn a_skim_runs_no_prover() {
    let mut engine = engine(VOID);
    engine.options.skims = true;
    let summary = load(&mut engine, "%prove 9 {} (absurd _).");
    assert_eq!((summary.errors, summary.skipped), (0, 1));
}

#[test]
fn a_proof_waits_for_the_checks_that_were_put_off() {
    let padding = String::from_iter((0..300).map(|number| format!("c{number} : type.\n")));
    let lemma = "l : void -> type.  %mode l -V.  %worlds () (l _).  %total {} (l _).";
    let text = format!(
        "{NAT} {padding} {ZERO} %prove 3 N (zero N _). {padding} {VOID} {lemma} %prove 9 {{}} (absurd _). {padding}"
    );
    let [alone, shared] = [1, 3].map(|jobs| {
        let mut engine = Engine::default();
        engine.options.jobs = jobs;
        load(&mut engine, &text)
    });
    assert_eq!((alone.theorems, alone.errors), (1, 2));
    assert_eq!(alone, shared);
}

#[test]
fn an_asserted_theorem_is_a_lemma_on_trust() {
    let text = format!(
        "{ZERO} %assert (zero _ _). {SUCCESSOR} %assert (succ _ _). {COMMUTES} %prove 3 D (comm D _)."
    );
    assert_refused(&text, "`%assert` is unsafe");
    let mut engine = trusting();
    let user = "u : {N} plus N z N -> type.  %mode u +N -D.  - : u N D <- zero N D.
        %worlds () (u _ _).  %total {} (u _ _).";
    assert_eq!(errors(&mut engine, &format!("{text} {user}")), [""; 0]);
    assert_eq!(engine.totality("zero"), Some(Totality::Trusted));
    let trusted = vec!["zero".to_owned(), "succ".to_owned()];
    assert_eq!(
        engine.totality("comm"),
        Some(Totality::Conditional(trusted))
    );
    assert_eq!(engine.certify(false).unwrap().certified, 2);
}

#[test]
fn an_asserted_theorem_can_still_be_given_a_proof() {
    let asserted = format!("{ZERO} %assert (zero _ _). - : zero z plus/z.");
    let claims = "%worlds () (zero _ _).  %total N (zero N _).";
    let step = "- : zero (s N) (plus/s D) <- zero N D.";
    assert_eq!(
        errors(&mut trusting(), &format!("{asserted} {step} {claims}")),
        [""; 0]
    );
    assert_eq!(
        errors(&mut trusting(), &format!("{asserted} {claims}")).len(),
        1
    );
}

#[test]
fn a_wish_changes_no_signature() {
    let mut engine = engine(ZERO);
    let wish = Wish {
        families: vec!["zero".to_owned()],
        ..Wish::default()
    };
    let attempt = engine.prove(&wish).unwrap();
    assert_eq!(
        (attempt.worth, engine.totality("zero")),
        (Worth::Proved, None)
    );
    assert_eq!(errors(&mut engine, &attempt.text), [""; 0]);
    assert_eq!(engine.totality("zero"), Some(Totality::Proved));
}

#[test]
fn a_site_sets_the_old_proof_aside() {
    let text = "t : type. a : t -> type. %mode a +X. b : t -> type. %mode b +X.
        - : a X <- b X. %block v : block {x:t}. - : b wrong.
        %worlds (v) (a _) (b _). %total (X Y) (b X) (a Y). later : type.";
    let project = Project::of_text("test", text);
    let site = Engine::default().site(&project, &["a"], None).unwrap();
    assert_eq!(
        (site.families, site.blocks),
        (vec!["a".to_owned(), "b".to_owned()], vec!["v".to_owned()])
    );
    let kept = Vec::from_iter(site.before.sources[0].text().split_whitespace()).join(" ");
    assert!(
        kept.ends_with("%mode b +X. %block v : block {x:t}."),
        "{kept}"
    );
    assert_eq!(site.replaced.len(), 4);
}
