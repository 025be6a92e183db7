//! Filling, proving and refuting at a point, which a `|` marks.

use std::sync::Arc;

use treize_analysis::{Cursor, Finding, Reader, Search};
use treize_engine::{Engine, Options, Project, System};

const PLUS: &str = "\
nat : type.  %name nat N.  z : nat.  s : nat -> nat.
plus : nat -> nat -> nat -> type.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
";
const ZERO: &str = "zero : {N} plus N z N -> type.\n%mode zero +N -D.\n";
const CLAIMS: &str = "%worlds () (zero _ _).\n%total N (zero N _).\n";
const RULES: &str = "- : zero z plus/z.\n- : zero (s N) (plus/s D) <- zero N D.\n";
const FALSE: &str = "twice : {N} plus N N N -> type.\n%mode twi|ce +N -D.\n";

fn offered(rest: &str) -> (Project, Cursor, Vec<Search>) {
    let text = format!("{PLUS}{rest}");
    let offset = text.find('|').expect("a point") as u32;
    let project = Project::of_text("proof.elf", &text.replace('|', ""));
    let cursor = Cursor { file: 0, offset };
    let mut reader = Reader::new(Arc::new(System::default()), Options::default());
    let searches = reader.searches(&project, cursor);
    (project, cursor, searches)
}

/// What the search called `title` finds, and the text after [`PLUS`] once that is written.
fn after(title: &str, rest: &str) -> (Finding, String) {
    let (project, cursor, searches) = offered(rest);
    let Some(search) = searches.iter().find(|search| search.title() == title) else {
        panic!("`{title}` is not among {searches:?}");
    };
    let finding = search.run(Engine::default(), &project, cursor);
    let mut text = project.sources[0].text().to_owned();
    for edit in finding
        .change
        .iter()
        .flat_map(|action| action.edits.iter().rev())
    {
        text.replace_range(edit.span.span.range(), &edit.text);
    }
    (finding, text.split_off(PLUS.len()))
}

#[test]
fn only_a_statement_is_offered_a_proof() {
    assert_eq!(offered("%mode pl|us +M +N -P.").2, []);
    assert_eq!(offered("ze|ro : {N} plus N z N -> type.").2, []);
    let both = [
        Search::Prove("t".to_owned()),
        Search::Refute("t".to_owned()),
    ];
    assert_eq!(offered("%theorem t : exi|sts {D:plus z z z} true.").2, both);
}

#[test]
fn a_proof_goes_under_its_statement() {
    let (finding, text) = after("prove `zero`", &format!("|{ZERO}\nlater : type.\n"));
    assert_eq!(text, format!("{ZERO}{RULES}{CLAIMS}\nlater : type.\n"));
    assert_eq!(
        (finding.report.as_str(), finding.is_warning),
        ("Proved `zero`.", false)
    );
}

#[test]
fn a_proof_takes_the_place_of_an_unfinished_one() {
    let old = format!("{ZERO}- : zero N ?|D.\n% Kept.\n{CLAIMS}later : type.\n");
    let new = format!("{ZERO}% Kept.\n{RULES}{CLAIMS}later : type.\n");
    assert_eq!(after("prove `zero`", &old).1, new);
}

#[test]
fn a_later_family_of_the_same_name_is_left_alone() {
    let text = after("prove `zero`", &format!("|{ZERO}{ZERO}{CLAIMS}")).1;
    assert_eq!(text, format!("{ZERO}{RULES}{CLAIMS}{ZERO}{CLAIMS}"));
}

#[test]
fn half_a_proof_replaces_no_rule() {
    let (finding, text) = after("prove `twice`", FALSE);
    assert!(finding.is_warning && text.contains('?'), "{text}");
    let (finding, _) = after("prove `twice`", &format!("{FALSE}- : twice z plus/z.\n"));
    assert_eq!((finding.is_warning, finding.change), (true, None));
}

#[test]
fn a_counterexample_is_reported() {
    let (finding, _) = after("look for a counterexample to `twice`", FALSE);
    assert!(finding.report.starts_with("Counterexample"), "{finding:?}");
}

#[test]
fn a_hole_is_filled_by_induction_and_not_by_a_circle() {
    let holed = format!("{ZERO}- : zero z plus/z.\n- : zero (s N) ?|D.\n{CLAIMS}");
    let text = after("fill the hole `?D`", &holed).1;
    let summary = Engine::default().load_text("test", &format!("{PLUS}{text}"), drop);
    assert_eq!((summary.is_ok(), summary.theorems), (true, 1), "{text}");
    let claims = CLAIMS.replace("zero", "twice");
    let false_case = format!("{}- : twice (s N) ?|D.\n{claims}", FALSE.replace('|', ""));
    assert_eq!(after("fill the hole `?D`", &false_case).0.change, None);
}
