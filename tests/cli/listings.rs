//! The pages that draw programs: `treize reproduce --html` and `treize render FILE.loop`.

use std::fs;

use serde_json::Value;

use crate::html::written;
use crate::treize;

/// What is between each `opening` and the next `closing`.
fn each<'a>(text: &'a str, opening: &'a str, closing: &'a str) -> impl Iterator<Item = &'a str> {
    let rests = text.split(opening).skip(1);
    rests.map(move |rest| rest.split_once(closing).unwrap().0)
}

/// A step's rule, its judgment, and the source that it marks.
type Step = [String; 3];

/// The tokens of one program's listing, and its three derivations.
fn drawn(program: &str) -> (Vec<&str>, Vec<Vec<Step>>) {
    let source = each(program, "class=\"source\"", "class=\"prover\"")
        .next()
        .unwrap();
    let elements = source
        .split('<')
        .filter_map(|element| element.split_once('>'));
    let tokens = elements.filter(|(tag, _)| ["i", "b", "var", "data"].contains(tag));
    let tokens = Vec::from_iter(tokens.map(|(_, text)| text));

    let data: Value = serde_json::from_str(program.split_once("json\">").unwrap().1).unwrap();
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let text = |position: &Value| data["texts"][number(position)].as_str().unwrap();
    let step = |step: &Value| {
        let judgment = step[3].as_array().unwrap().iter().map(text).collect();
        let marked = tokens[number(&step[4][0])..number(&step[4][1])].concat();
        [
            text(&step[2]).to_owned(),
            judgment,
            marked.trim().to_owned(),
        ]
    };
    let derivations = data["derivations"].as_array().unwrap().iter();
    let derivations = derivations.map(|steps| steps.as_array().unwrap().iter().map(step).collect());
    let derivations = derivations.collect();
    (tokens, derivations)
}

fn programs(page: &str) -> impl Iterator<Item = &str> {
    each(page, "<div class=\"program\">", "</script>")
}

/// The page of `p.loop`, which can include `lib.loop`.
fn render(main: &str, library: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("p.loop");
    fs::write(&path, main).unwrap();
    fs::write(folder.path().join("lib.loop"), library).unwrap();
    written(&["render", path.to_str().unwrap(), "-o"])
}

#[test]
fn the_reproduction_is_one_small_page_with_a_step_for_each_command() {
    let page = written(&["reproduce", "--html"]);
    assert!(page.len() < 2_000_000, "{} bytes", page.len());
    for text in [
        "<dt>Returns</dt><dd><code>5</code>",
        "id-soundness",
        "AX_MULT_0",
        "the loop counts down",
    ] {
        assert!(page.contains(text), "{text}");
    }
    assert_eq!(programs(&page).count(), 8);
    for (tokens, derivations) in programs(&page).map(drawn) {
        // These stand in the bodies of loops.
        let has_inc =
            |steps: &Vec<Step>| steps.iter().any(|[.., marked]| marked.starts_with("inc("));
        assert!(
            derivations
                .iter()
                .all(|steps| has_inc(steps) == tokens.contains(&"inc"))
        );
        for (keyword, typing, functional) in [
            ("jump", "/t_jump", "/tc_throw"),
            ("for", "/t_for", "/tc_rec"),
        ] {
            let count = tokens
                .iter()
                .filter(|token| token.trim() == keyword)
                .count();
            for (steps, ending) in [(&derivations[0], typing), (&derivations[2], functional)] {
                let steps =
                    Vec::from_iter(steps.iter().filter(|[rule, ..]| rule.ends_with(ending)));
                assert_eq!(steps.len(), count, "{ending}");
                assert!(
                    steps.iter().all(|[.., marked]| marked.starts_with(keyword)),
                    "{steps:?}"
                );
            }
        }
    }
}

#[test]
fn each_step_marks_the_piece_that_it_types() {
    let page = render(
        "include \"lib.loop\"; // é\r\ncst p = proc ∀m [x:nat(m)] out ∃u [z:nat(u)] {\r\n  \
         z := one; inc(z); inc(z);\r\n  [3 ∈ ∃u [z:nat(u)]]\r\n};",
        "cst one = 1;",
    );
    let (_, derivations) = drawn(programs(&page).next().unwrap());
    let expected = [
        [
            "id/t_assign",
            "Γ;Ω ⊢ z := one; … ▷ ∃u [z:nat(u)]",
            "z := one",
        ],
        ["id/t_env_i", "Γ;Ω ⊢ one : nat(1)", "one"],
        ["id/t_inc", "Γ;Ω ⊢ inc(z); … ▷ ∃u [z:nat(u)]", "inc(z)"],
        ["id/t_inc", "Γ;Ω ⊢ inc(z); … ▷ ∃u [z:nat(u)]", "inc(z)"],
        [
            "id/t_witness",
            "Γ;Ω ⊢ [3 ∈ ∃u [z:nat(u)]] ▷ ∃u [z:nat(u)]",
            "[3 ∈ ∃u [z:nat(u)]]",
        ],
        ["id/t_empty", "Γ;Ω ⊢ ε ▷ [z:nat(3)]", "}"],
        ["id/t_num", "Γ;Ω ⊢ 1 : nat(1)", "1"],
    ];
    assert_eq!(derivations[0][2..], expected);
    let successor = ["fd/tc_succ", "Σ ⊢ succ(z) : nat(3)", "inc(z)"];
    assert!(derivations[2].iter().any(|step| *step == successor));
}

#[test]
fn the_text_of_a_program_stays_text() {
    let page = render("// </script><img src=x> &amp;\ncst p = 0; // <!--", "");
    assert!(page.contains("// &lt;/script&gt;&lt;img src=x&gt; &amp;amp;"));
    assert!(!page.contains("<img") && !page.contains("<!--"));
}

#[test]
fn an_ill_typed_program_has_a_located_error_and_no_page() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("p.loop"),
        "cst p = proc [] out [z:nat(0)] {\n  inc(z);\n};",
    )
    .unwrap();
    let run = treize(&["render", "p.loop", "-o", "p.html"]).current_dir(folder.path());
    let errors = String::from_utf8(run.assert().code(1).get_output().stderr.clone()).unwrap();
    assert!(errors.contains("p.loop:2:7"), "{errors}");
    assert!(!folder.path().join("p.html").exists());
}
