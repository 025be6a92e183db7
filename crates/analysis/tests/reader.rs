//! Hovers, completions and actions. A `|` in a text marks the point.

use std::sync::Arc;

use treize_analysis::{Action, Cursor, Index, Reader};
use treize_engine::{Engine, Options, Project, System};

const NUMBERS: &str = "\
nat : type.  %name nat N.
z : nat.
s : nat -> nat.
bool : type.
yes : bool.

% Addition.
plus : nat -> nat -> nat -> type.
%mode plus +M +N -P.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
%worlds () (plus _ _ _).
%total M (plus M _ _).
";

fn reader() -> Reader {
    Reader::new(Arc::new(System::default()), Options::default())
}

fn marked(rest: &str) -> (Project, Cursor) {
    let text = format!("{NUMBERS}{rest}");
    let offset = text.find('|').expect("a point") as u32;
    let project = Project::of_text("proof.elf", &text.replace('|', ""));
    (project, Cursor { file: 0, offset })
}

fn hover(rest: &str) -> String {
    let (project, cursor) = marked(rest);
    let mut index = Index::default();
    index.update(&project);
    let hover = reader().hover(&project, &index, None, cursor);
    hover.map_or_else(String::new, |hover| {
        format!("{}\n{}", hover.code, hover.prose)
    })
}

/// The names that are offered and fit, best first.
fn fitting(rest: &str) -> Vec<String> {
    let (project, cursor) = marked(rest);
    let items = reader().complete(&project, cursor).items.into_iter();
    items
        .filter(|item| item.fits)
        .map(|item| item.name)
        .collect()
}

/// The text after the action called `title`.
fn after(title: &str, rest: &str) -> String {
    let (project, cursor) = marked(rest);
    let actions = reader().actions(&project, cursor);
    let Some(Action { edits, .. }) = actions.iter().find(|action| action.title == title) else {
        panic!("`{title}` is not among {actions:?}");
    };
    let mut text = project.sources[0].text().to_owned();
    for edit in edits.iter().rev() {
        text.replace_range(edit.span.span.range(), &edit.text);
    }
    text
}

/// How many errors and holes `text` has.
fn faults(text: &str) -> (usize, usize) {
    let mut engine = Engine::default();
    engine.options.keep_going = true;
    let summary = engine.load_text("proof.elf", text, |_| {});
    (summary.errors, summary.holes)
}

#[test]
fn a_family_shows_its_directives_and_its_comment() {
    let shown = hover("two : pl|us z z z -> type.");
    for part in [
        "plus : nat -> nat -> nat -> type.",
        "%mode plus +M +N -P.",
        "%total M (plus M _ _).",
        "Addition.",
    ] {
        assert!(shown.contains(part), "no `{part}` in:\n{shown}");
    }
}

#[test]
fn a_rule_shows_its_implicit_arguments_at_this_use() {
    let shown = hover("one : plus (s z) z (s z) = plu|s/s plus/z.");
    assert!(shown.contains("% with M = z"), "{shown}");
    assert!(
        shown.contains("% here plus/s plus/z : plus (s z) z (s z)"),
        "{shown}"
    );
}

#[test]
fn variables_and_omissions_have_their_reconstructed_types() {
    let rule = "same : plus M N P -> type.
- : same (plus/s (|D : plus z A B)).";
    assert_eq!(
        hover(rule),
        "D : plus z A B
"
    );
    assert_eq!(hover("twice = [|x] s (s x)."), "x : nat\n");
    assert_eq!(hover("- : plus z z |?N."), "?N : nat\n");
    assert_eq!(
        hover("- : plus z z |_ = plus/z."),
        "_ : nat\n% stands for z\n"
    );
}

#[test]
fn a_declaration_with_an_error_still_has_types() {
    assert_eq!(hover("bad : plus |X yes X -> type."), "X : nat\n");
    assert_eq!(hover("bad : plus (s |X"), "X : nat\n");
}

#[test]
fn a_name_means_what_it_meant_there() {
    let shown = hover("one = s |z.\nz : bool.");
    assert!(shown.starts_with("z : nat."), "{shown}");
}

#[test]
fn completions_of_the_expected_type_come_first() {
    assert_eq!(fitting("- : plus N |"), ["N", "z", "s"]);
    assert_eq!(fitting("one : plus (s z) z (s z) = |."), ["plus/s"]);
    assert_eq!(fitting("f : nat -> b|"), ["bool"]);
}

#[test]
fn later_names_are_not_offered() {
    assert_eq!(fitting("one = s |.\nlater : nat."), ["z", "s"]);
}

#[test]
fn directives_and_their_families_are_offered() {
    assert_eq!(fitting("%wor|"), ["%worlds"]);
    assert_eq!(fitting("%mode pl|"), ["plus"]);
    assert_eq!(fitting("% a comm|ent"), [""; 0]);
}

const HALF: &str = "\
zero : {N} plus N z N -> type.
%mode zero +N -D.
";

#[test]
fn the_cases_that_are_added_cover_the_theorem() {
    let claims = "%worlds () (zero _ _).\n%tot|al N (zero N _).\n";
    let text = after(
        "add the missing cases of `zero`",
        &format!("{HALF}{claims}"),
    );
    assert_eq!(faults(&text), (0, 2), "{text}");
}

#[test]
fn a_split_keeps_the_proof_covered_and_its_comments() {
    let rest = "- : zero |N % why\n ?.\n%worlds () (zero _ _).\n%total N (zero N _).\n";
    let text = after("split `N`", &format!("{HALF}{rest}"));
    assert_eq!(faults(&text), (0, 2), "{text}");
    assert!(text.contains("% why"), "{text}");
}

#[test]
fn every_point_of_a_broken_text_has_an_answer() {
    let text =
        "nat : type. é : nat.\r\n%{ open ( }% s : nat -> [x] {y ?h. %mode (s +) %query 1 * \"";
    let project = Project::of_text("broken.elf", text);
    let (mut reader, mut index) = (reader(), Index::default());
    index.update(&project);
    let mut hovers = 0;
    for offset in 0..text.len() as u32 + 3 {
        let cursor = Cursor { file: 0, offset };
        hovers += usize::from(reader.hover(&project, &index, None, cursor).is_some());
        let completions = reader.complete(&project, cursor);
        assert!(text.get(completions.span.range()).is_some());
        reader.actions(&project, cursor);
    }
    assert!(hovers > 0);
}
