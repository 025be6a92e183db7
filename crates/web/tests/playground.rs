//! The playground's requests, put to a native build.

use serde_json::{Value, json};
use treize_web::Playground;

const NUMBERS: &str = "nat : type.  z : nat.  s : nat -> nat.
plus : nat -> nat -> nat -> type.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
";

fn ask(playground: &mut Playground, request: Value) -> Value {
    let reply = playground.answer(&request.to_string());
    serde_json::from_str(&reply.expect("a reply")).expect("JSON")
}

fn lf(text: &str) -> Value {
    json!({ "name": "draft.elf", "text": text, "rules": "none" })
}

fn query(playground: &mut Playground, document: &Value, goal: &str, number: u32) -> Value {
    let request = json!({ "ask": "query", "document": document, "goal": goal, "number": number });
    ask(playground, request)
}

#[test]
fn each_example_has_its_verdict_and_answers_its_prompt() {
    let playground = &mut Playground::default();
    let examples = ask(playground, json!({ "ask": "examples" }));
    let mut others = Vec::new();
    for example in examples.as_array().expect("a list") {
        let (name, prompt) = (&example["name"], &example["prompt"]);
        let check = ask(playground, json!({ "ask": "check", "document": example }));
        if check["verdict"] != "accepted" {
            others.push(json!([name, check["verdict"]]));
        } else if name.as_str().is_some_and(|name| name.ends_with(".loop")) {
            let run = json!({ "ask": "run", "document": example, "call": prompt });
            assert_eq!(ask(playground, run)["outcome"], "done", "{name}");
        } else {
            let answer = query(playground, example, prompt.as_str().expect("a goal"), 1);
            assert_eq!(answer["outcome"], "solution", "{name}");
        }
    }
    let expected = json!([
        ["unannotated-figure1.loop", "rejected"],
        ["wrong-figure2-result.loop", "rejected"],
        ["holes.elf", "unfinished"],
        ["evenness.elf", "rejected"],
    ]);
    assert_eq!(json!(others), expected);
}

#[test]
fn solutions_come_by_number_until_there_are_no_more() {
    let (playground, document) = (&mut Playground::default(), lf(NUMBERS));
    let mut answer = |number| query(playground, &document, "?- plus M N (s z).", number);
    assert_eq!(answer(2)["text"], "M = s z\nN = z");
    assert_eq!(answer(1)["text"], "M = z\nN = s z");
    assert_eq!(answer(3), json!({ "outcome": "exhausted" }));
}

#[test]
fn a_goal_that_fails_says_why() {
    let answer = query(
        &mut Playground::default(),
        &lf(NUMBERS),
        "plus (s z) z z",
        1,
    );
    assert_eq!(answer["outcome"], "failure");
    assert!(answer["why"].to_string().contains("plus/s"), "{answer}");
}

#[test]
fn a_name_in_a_derivation_stays_text() {
    let document = lf("<b> : type.  <img/src=x> : <b>.");
    let answer = query(&mut Playground::default(), &document, "<b>", 1);
    let markup = answer["derivation"].as_str().expect("markup");
    assert!(markup.contains("&lt;img/src=x&gt;") && !markup.contains("<img"));
}

#[test]
fn places_count_units_of_utf16() {
    let (playground, document) = (&mut Playground::default(), lf("𝔹 : type. é : 𝔹. x : oops."));
    let check = ask(playground, json!({ "ask": "check", "document": document }));
    assert_eq!(
        check["diagnostics"][0]["range"],
        json!({ "from": 23, "to": 27 })
    );
    let hover = json!({ "ask": "hover", "document": document, "offset": 15 });
    let hover = ask(playground, hover);
    assert_eq!([&hover["from"], &hover["to"]], [15, 17]);
}

#[test]
fn a_document_can_stand_on_the_rules_of_the_report() {
    let playground = &mut Playground::default();
    let mut verdict = |rules| {
        let document =
            json!({ "name": "mine.elf", "text": "mine : prop -> type.", "rules": rules });
        ask(playground, json!({ "ask": "check", "document": document }))["verdict"].take()
    };
    let verdicts = ["repaired", "none", "report"].map(&mut verdict);
    assert_eq!(verdicts, ["accepted", "rejected", "accepted"]);
}

#[test]
fn a_malformed_request_is_refused() {
    let refusal = Playground::default().answer(r#"{ "ask": "check" }"#);
    assert!(refusal.is_err_and(|reason| reason.contains("document")));
}
