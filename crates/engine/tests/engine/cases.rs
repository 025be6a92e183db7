//! Missing cases and splits: what is printed must load, and must cover.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use treize_engine::{Engine, Event, Home, Snapshot, Verdict};
use treize_syntax::{Claim, Form, Node, Parser, Source, Span};

use crate::{engine, errors};

fn read(path: &str) -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    fs::read_to_string(root.join(path)).unwrap()
}

/// A rule of a theorem, and the state before it.
struct Rule {
    family: String,
    span: Span,
    before: Snapshot,
}

/// Loads `text`. Deletes each rule of each theorem in turn, and pastes the missing cases in its
/// place. Gives the number of rules whose loss left a gap.
fn delete_each_rule(engine: &mut Engine, text: &str) -> usize {
    let source = Arc::new(Source::new("proof", text));
    let (mut parser, mut rules, mut gaps) = (Parser::new(text), Vec::new(), 0);
    while let Some(parsed) = parser.next_declaration(&|name| engine.fixity(name)) {
        let (declaration, before) = (parsed.unwrap(), engine.snapshot());
        let (tree, span) = (&declaration.tree, declaration.span);
        match &declaration.form {
            Form::Constant { ty, .. } => {
                let mut head = *ty;
                while let Node::Arrow { to: next, .. } | Node::Pi(_, next) | Node::Apply(next, _) =
                    tree.node(head)
                {
                    head = next;
                }
                if let Node::Name(family) = tree.node(head) {
                    let family = family.to_owned();
                    rules.push(Rule {
                        family,
                        span,
                        before,
                    });
                }
            }
            Form::Claim(Claim::Total(_, calls)) => {
                let is_own = |rule: &Rule| calls.iter().any(|call| call.family.text == rule.family);
                // Going back to a rule forgets the states after it, so the last one goes first.
                for rule in rules.iter().rev().take_while(|rule| is_own(rule)) {
                    let rest = &text[rule.span.end as usize..span.end as usize];
                    gaps += usize::from(refill(engine, rule, rest));
                    assert!(engine.restore(&rule.before));
                    let skipped = &text[rule.span.start as usize..span.start as usize];
                    assert_eq!(errors(engine, skipped), [""; 0]);
                }
                rules.clear();
            }
            _ => {}
        }
        let step = engine.step(&source, &declaration, |_| {});
        assert!(!matches!(step.verdict, Verdict::Failed(_)));
    }
    gaps
}

/// Loads `rest` without `rule`, and then with the missing cases. Says whether there were any.
fn refill(engine: &mut Engine, rule: &Rule, rest: &str) -> bool {
    assert!(engine.restore(&rule.before));
    let has_gap = !errors(engine, rest).is_empty();
    let missing = engine.cases(&rule.family, None).unwrap().missing;
    let pasted = String::from_iter(missing.iter().map(|case| format!("{case}\n")));
    assert_eq!(has_gap, !missing.is_empty(), "{}", rule.family);
    assert!(engine.restore(&rule.before));
    assert_eq!(
        errors(engine, &(pasted.clone() + rest)),
        [""; 0],
        "{pasted}"
    );
    let left = engine.cases(&rule.family, None).unwrap().missing;
    assert_eq!(left, [], "{pasted}");
    has_gap
}

fn lambda_calculus() -> Engine {
    let mut engine = Engine::default();
    let text = read("tests/files/newcomer/stlc.elf");
    assert_eq!(errors(&mut engine, &text), [""; 0]);
    engine
}

#[test]
fn each_rule_of_type_safety_can_be_refilled() {
    let mut engine = lambda_calculus();
    let text = read("tests/files/newcomer/pres.elf") + &read("tests/files/newcomer/prog.elf");
    assert_eq!(delete_each_rule(&mut engine, &text), 23);
}

#[test]
fn each_rule_of_the_projects_proofs_can_be_refilled() {
    let mut engine = Engine::default();
    let rules = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../signatures/repaired.cfg");
    assert!(engine.load(&rules, |_| {}).is_ok());
    let gaps = ["names", "is-types", "is-environments"].map(|name| {
        delete_each_rule(
            &mut engine,
            &read(&format!("signatures/metatheory/{name}.elf")),
        )
    });
    assert_eq!(gaps, [22, 17, 27]);
}

const SAME: &str = "
    same : of E T -> of E T -> type.
    %mode same +D -D'.
    - : same of/triv of/triv.
";

#[test]
fn a_case_about_a_parameter_is_its_block() {
    let mut engine = lambda_calculus();
    let before = engine.snapshot();
    let block = "%block b : some {T:tp} block {x:tm} {d:of x T}.";
    let worlds = "%worlds (b) (same _ _).";
    assert_eq!(
        errors(&mut engine, &format!("{SAME}{block} {worlds}")),
        [""; 0]
    );
    let missing = engine.cases("same", None).unwrap().missing;
    assert_eq!(missing[0].home, Home::Block("b".to_owned()));
    assert!(missing[1..].iter().all(|case| case.home == Home::Rules));
    assert!(engine.restore(&before));
    let pasted = String::from_iter(missing.iter().map(|case| format!("{case}\n")));
    let whole = format!("{SAME}{pasted}{worlds} %total D (same D _).");
    assert_eq!(errors(&mut engine, &whole), [""; 0]);
}

#[test]
fn a_split_keeps_premises_names_and_holes() {
    let statement = "add : {M} {N} plus M N K -> type.  %mode add +M +N -D.";
    let mut engine = engine(statement);
    let before = engine.snapshot();
    let rule = "add/s : add (s Left) Right ?sum <- add Left Right Smaller.";
    assert_eq!(errors(&mut engine, rule), [""; 0]);
    let rule = engine.find_rule("add", "add/s").unwrap();
    let clauses = engine.split(rule, "Right").unwrap();
    assert_eq!(
        clauses,
        [
            "add/s-1 : add (s Left) z ?sum <- add Left z Smaller.",
            "add/s-2 : add (s Left) (s N) ?sum <- add Left (s N) Smaller.",
        ]
    );
    let error = engine.split(rule, "Wrong").unwrap_err();
    assert_eq!(error.message(), "this rule has no variable `Wrong`");
    assert!(engine.restore(&before));
    assert_eq!(errors(&mut engine, &clauses.join("\n")), [""; 0]);
    let missing = engine.cases("add", None).unwrap().missing;
    assert_eq!(
        Vec::from_iter(missing.iter().map(|case| &case.text)),
        ["- : add z N ?D."]
    );
}

/// `text`, with the repair of its one error made.
fn repaired(text: &str) -> String {
    let mut edits = Vec::new();
    engine("").load_text("test", text, |event| {
        if let Event::Diagnostic(error) = event {
            edits.clone_from(&error.repair().unwrap().edits);
        }
    });
    let [edit] = &edits[..] else {
        panic!("{edits:?}");
    };
    let mut text = text.to_owned();
    text.replace_range(edit.span.span.range(), &edit.text);
    text
}

#[test]
fn a_coverage_error_inserts_its_cases() {
    let (start, end) = (
        "pred : nat -> nat -> type.\n%mode pred +N -P.\n",
        "%worlds () (pred _ _).\n%total N (pred N _).\n",
    );
    assert_eq!(
        repaired(&format!("{start}{end}")),
        format!("{start}- : pred z ?P.\n- : pred (s N) ?P.\n{end}")
    );
    assert_eq!(
        repaired(&format!("{start}- : pred z z. % The base.\n{end}")),
        format!("{start}- : pred z z. % The base.\n- : pred (s N) ?P.\n{end}")
    );
}
