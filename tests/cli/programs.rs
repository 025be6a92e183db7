//! `treize loop check` and `treize loop translate`.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use snapbox::cmd::Command;
use snapbox::{Data, str};
use treize_engine::{Disk, Engine, Files};
use treize_loop::syntax::System;
use treize_loop::{Sources, check, parse, queries};
use treize_syntax::Source;

use crate::{root, treize};

fn examples() -> PathBuf {
    root().join("queries/programs")
}

/// The files that the program embeds.
struct Checkout;

impl Files for Checkout {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        fs::read(root().join(path))
    }
}

fn sources(path: &Path, text: &str) -> Sources<'static> {
    Sources::new(Source::new("p.loop", text), path, &Disk, &Checkout)
}

/// The names of the programs in a folder of examples, without `.loop`.
fn names(folder: &str) -> Vec<String> {
    let files = fs::read_dir(examples().join(folder)).unwrap();
    let files = files.map(|it| it.unwrap().file_name().into_string().unwrap());
    let mut names =
        Vec::from_iter(files.filter_map(|it| Some(it.strip_suffix(".loop")?.to_owned())));
    names.sort();
    assert!(!names.is_empty());
    names
}

fn example(arguments: &[&str]) -> Command {
    treize(arguments).current_dir(examples())
}

/// The status and all the output of `treize loop ARGUMENTS` on a file that holds `text`.
fn on_text(arguments: &[&str], text: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("p.loop"), text).unwrap();
    let command = treize(&["loop"]).args(arguments).arg("p.loop");
    let output = command
        .current_dir(folder.path())
        .stderr_to_stdout()
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
    )
}

fn snapshot(name: &str) -> Data {
    Data::read_from(&root().join("tests/cli/programs").join(name), None).raw()
}

#[test]
fn each_example_denotes_its_twin() {
    let mut engine = Engine::default();
    for file in ["signatures/repaired.cfg", "queries/examples.cfg"] {
        assert!(engine.load(root().join(file), |_| {}).is_ok());
    }
    let start = engine.snapshot();
    for folder in [".", "errata", "simple", "wrong"] {
        for name in names(folder) {
            let (system, mark) = match folder {
                "simple" => (System::Simple, "'"),
                _ => (System::Dependent, ""),
            };
            let twin = match name.as_str() {
                "mult" => "multiplication".to_owned(),
                "add" => "addition'".to_owned(),
                _ if name.starts_with(char::is_numeric) => format!("erratum{name}{mark}"),
                _ => format!("{name}{mark}"),
            };
            let path = examples().join(folder).join(format!("{name}.loop"));
            let program =
                parse(&sources(&path, &fs::read_to_string(&path).unwrap()), system).unwrap();

            // The twins' identifiers stand in for the program's. Their capitals have the quote.
            let mut text = String::new();
            for constant in &program.constants {
                for name in constant.mentions.iter().chain([&constant.name]) {
                    if name.text.starts_with(char::is_lowercase) {
                        text += &format!("'{0} : ident = {0}.\n", name.text);
                    }
                }
            }
            let asked = queries::queries(&program);
            text.extend(asked.iter().map(|it| &*it.definition));
            text += &queries::whole("parsed", &program, &asked);
            text += &format!(
                "same : program{mark} -> program{mark} -> type.  - : same P P.
                 %query 1 1 same parsed {twin}."
            );
            if let Err(error) = check::load(&mut engine, &text) {
                panic!("{folder}/{name}.loop is not {twin}: {}", error.message());
            }
            engine.restore(&start);
        }
    }
}

#[test]
fn each_wrong_variant_has_an_error_that_leads_to_its_slip() {
    for name in names("wrong") {
        example(&["loop", "check", &format!("wrong/{name}.loop")])
            .assert()
            .code(1)
            .stderr_eq(snapshot(&format!("{name}.txt")));
    }
}

#[test]
fn slips_are_located_and_explained() {
    let in_body =
        |body: &str| format!("cst p = proc forall n [x:nat(n)] out [z:nat(n)] {{\n  {body}\n}};\n");
    let bodies = [
        "z := x",
        "z = x;",
        "z := x + 1;",
        "z := 1000001;",
        "z := x :> {i/nat(i)}[m = n];",
        "z := x :> {i/nat(i)}[add(n) = n];",
        "z := x :> {i/nat(i)}[x];",
        "var total := x; z := totl;",
        "z := p;",
        "inc(x);",
        "var x := 0;",
        "cst z = 0;",
        "z := x; { inc(z); }[];",
        "z := x; { }[z:nat(0)];",
        "z := x; cst q = proc [] out [r:nat(n)] { r := z; };",
        "x(; z);",
        "cst q = proc [a:top] out [] { }; q(*, *; );",
        "cst q = proc [] out [] { }; q(; z);",
        "cst q = proc [] out [r:top] { }; q(; x);",
        "cst q = proc forall m [] out [] { }; q(; );",
        "cst q = proc [] out exists m [r:nat(m)] { r := 0; };",
        "z := x; ?u.",
        "z := x; [0 in exists m [z:nat(m)]]",
        "z := x; for i:nat(i) := 0 until x { inc(z); } z:nat(i);",
        "z := 0; for i:nat(n) := 0 until x { z := x; } z:nat(n);",
        "z := x; for i:nat(i) := 0 until * { } [];",
        "z := x; (:> {i/[z:nat(succ(i))]}[n = n])",
        "k: { jump(k, 0)[z:nat(n)]; }[z:nat(n)];",
    ];
    let simple = [
        "cst p = proc [x:nat(0)] out [] { };",
        "cst p = proc [] out [z:nat] { z := 0; { }[z:top]; };",
        "cst p = proc [] out [z:nat] { var y := 0; { y := *; }[y:nat]; inc(y); };",
        "cst p = proc [] out [z:top, z:nat] { z := 0; };",
    ];
    let dependent = bodies.map(|body| on_text(&["check"], &in_body(body)));
    let simple = simple.map(|text| on_text(&["check", "--simple"], text));
    let mut all = String::new();
    for (status, output) in dependent.into_iter().chain(simple) {
        assert_eq!(status, 1, "{output}");
        all += &format!("{output}\n");
    }
    snapbox::assert_data_eq!(all, snapshot("slips.txt"));
}

#[test]
fn a_bad_translation_names_its_erratum() {
    for file in [
        "errata/16-label-inst.loop",
        "errata/16-proc-cinst.loop",
        "errata/17-closure.loop",
        "errata/17-cst-hides.loop",
        "errata/19-unset.loop",
        "simple/17-overlap.loop",
        "simple/18-var-hides.loop",
        "simple/19-unset.loop",
        "simple/23-two-outputs.loop",
    ] {
        example(&["loop", "check", "--rules", "report", file])
            .args(file.starts_with("simple").then_some("--simple"))
            .assert()
            .code(1)
            .stderr_eq(format!("...\n[..] likely erratum {} [..]\n", &file[7..9]));
    }
}

#[test]
fn json_is_one_object_with_a_verdict() {
    let verdict = |rules: &str, text: &str| {
        let (status, output) = on_text(&["check", "--format", "json", "--rules", rules], text);
        let object: serde_json::Value = serde_json::from_str(&output).unwrap();
        let errors = object["errors"].as_array().unwrap().len();
        (
            status,
            object["verdict"].as_str().unwrap().to_owned(),
            errors,
        )
    };
    let unset = "cst p = proc [] out [z:top] { };";
    assert_eq!(verdict("repaired", unset), (0, "accepted".into(), 0));
    assert_eq!(verdict("report", unset), (1, "bad-translation".into(), 1));
    assert_eq!(
        verdict("report", &format!("{unset} cst q = r;")),
        (1, "ill-typed".into(), 1)
    );
    assert_eq!(verdict("report", ""), (1, "ill-typed".into(), 1));
}

#[test]
fn a_program_may_use_any_name() {
    let text = "cst nat = 1; cst nat = nat; cst A = *;
        cst inc = proc forall succ [for:nat(succ), _:exp] out [cst:nat(succ)] { cst := for; };
        cst é = proc [nil':exp] out [var:nat(1)] { inc{1}(nat, nil'; var); };";
    let (status, output) = on_text(&["check"], text);
    assert_eq!(status, 0, "{output}");
    snapbox::assert_data_eq!(
        output,
        str![[r#"
nat : nat(1)
nat : nat(1)
A : top
inc : proc forall succ ([nat(succ), exp] out [nat(succ)])
é : proc([exp] out [nat(1)])

"#]]
    );
}

#[test]
fn length_and_depth_do_not_overflow_the_stack() {
    let long = |last| {
        format!(
            "cst p = proc [] out [z:nat(20000)] {{ z := 0; {} {last} }};",
            "inc(z);\n".repeat(20_000)
        )
    };
    assert_eq!(on_text(&["translate"], &long("")).0, 0);
    assert_eq!(on_text(&["check"], &long("dec(z);")).0, 1);
    let (status, output) = on_text(&["check"], &format!("cst p = {}", "(\n".repeat(100_000)));
    assert!(status == 1 && output.contains("nested too deeply"));
}

#[test]
fn every_prefix_of_a_program_parses_or_has_a_located_error() {
    let text = fs::read_to_string(examples().join("figure2.loop")).unwrap();
    for end in (0..text.len()).filter(|&end| text.is_char_boundary(end)) {
        if let Err(problem) = parse(
            &sources(Path::new("p.loop"), &text[..end]),
            System::Dependent,
        ) {
            assert!(text[..end].get(problem.span.range()).is_some());
        }
    }
}

#[test]
fn the_rules_are_the_only_judge() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, text: &str| {
        let path = folder.path().join(name);
        fs::write(&path, text).unwrap();
        path.display().to_string()
    };
    file("more.elf", "ax/sub_0 : axiom (sub I 0) I.");
    let rules = root().join("signatures/repaired.cfg");
    let more = file("more.cfg", &format!("{}\nmore.elf\n", rules.display()));
    let text = "cst e = sub(1,0) = 1;";
    assert_eq!(on_text(&["check"], text).0, 1);
    assert_eq!(
        on_text(&["check", "--rules", &more], text),
        (0, "e : sub(1,0) = 1\n".into())
    );
    assert_eq!(
        on_text(&["check", "--rules", &file("empty.cfg", "")], text).0,
        2
    );
}

#[test]
fn translations_are_in_the_syntax_of_the_report() {
    example(&["loop", "translate", "figure2.loop"])
        .assert()
        .code(0)
        .stdout_eq(snapshot("figure2-translated.txt"));
}

#[test]
fn the_twelf_file_loads_after_the_rules() {
    for (file, is_accepted) in [("figure2.loop", true), ("wrong/figure2-result.loop", false)] {
        let output = example(&["loop", "translate", "--lf", file])
            .output()
            .unwrap();
        let mut engine = Engine::default();
        engine.load(root().join("signatures/report.cfg"), |_| {});
        let loaded = check::load(&mut engine, &String::from_utf8(output.stdout).unwrap());
        assert_eq!(loaded.is_ok(), is_accepted);
    }
}

#[test]
fn the_repl_loads_a_program() {
    example(&["repl"])
        .stdin(":load simple/add.loop\nis-program nil' main@program P.\n:undo\n:type main@exp\n")
        .stderr_to_stdout()
        .assert()
        .stdout_eq(str![[r#"
Loaded simple/add.loop: 1 file, 1 declaration, 4 queries, 0 theorems.
P = proc' (nilp' ,p' nat' ,p' nat') (nilp' ,p' nat')
...
error: [..]main@exp[..]
...
"#]]);
}
