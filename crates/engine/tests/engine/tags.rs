//! The tags on printed and on written text.

use treize_engine::{Engine, Passage, Strategy, Tag, Tagged};

const TERMS: &str = "tm : type.  c : tm.  lam : (tm -> tm) -> tm.  app : tm -> tm -> tm.\n";

/// Constants with their numbers, binders numbered as they first occur, and unknowns with a `?`.
fn show(text: &Tagged) -> String {
    let (mut shown, mut binders) = (String::new(), Vec::new());
    for (piece, tag) in text.pieces() {
        shown += piece;
        match tag {
            Some(Tag::Constant(constant)) => shown += &format!("#{}", constant.0),
            Some(Tag::Binder(binder)) => {
                if !binders.contains(&binder) {
                    binders.push(binder);
                }
                let number = binders.iter().position(|&other| other == binder).unwrap();
                shown += &format!("@{number}");
            }
            Some(Tag::Unknown) => shown += "?",
            None => {}
        }
    }
    shown
}

fn engine(text: &str) -> Engine {
    let mut engine = Engine::default();
    assert!(engine.load_text("tags.elf", text, |_| {}).is_ok());
    engine
}

fn with_terms(more: &str) -> Engine {
    engine(&format!("{TERMS}{more}"))
}

#[test]
fn a_printed_name_has_its_constant_or_binder() {
    let mut engine = with_terms("d = app (lam [x] x) (lam [x] app x c).  c : tm.");
    assert_eq!(
        show(&engine.outline().unwrap().items[4].declaration),
        "d#4 : tm#0 = app#3 (lam#2 ([x@0:tm#0] x@0)) (lam#2 ([x@1:tm#0] app#3 x@1 %c%#1))."
    );
}

#[test]
fn a_derivation_has_its_unknowns() {
    let mut engine = with_terms("p : tm -> type.  r : p (app c _).");
    let mut solutions = engine.pose("p (app A B)", Strategy::Certified).unwrap();
    let derivation = solutions.next_derivation(60).unwrap().unwrap();
    assert_eq!(show(&derivation.nodes[0].rule), "r#5");
    assert_eq!(show(&derivation.nodes[0].judgment), "p#4 (app#3 c#1 B?)");
    assert_eq!(show(&derivation.solution.values()[0].1), "c#1");
}

#[test]
fn a_written_binder_hides_a_constant_within_its_scope() {
    let text = with_terms("").tag("app (lam [c:tm] app c X) c % c");
    assert_eq!(show(&text), "app#3 (lam#2 [c@0:tm#0] app#3 c@0 X?) c#1 % c");
}

#[test]
fn passages_go_to_the_declaration_on_their_line_or_else_the_next() {
    let source = "t : type. % beside\n_ = t. % left out\n\n%name t %{ . }% T.\nt : type.";
    let items = engine(source).outline().unwrap().items;
    assert_eq!(items[0].after, [Passage::LineComment("% beside".into())]);
    let [Passage::EmptyLine, Passage::Directive { keyword, text }] = &items[1].before[..] else {
        panic!("{:?}", items[1].before);
    };
    assert_eq!(keyword, "%name");
    assert_eq!(show(text), "%name t#0 %{ . }% T?.");
}
