//! What is timed.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use treize_engine::{Disk, Project};

use crate::contest::{Contest, Entrant};

const SEARCHES: [&str; 10] = [
    "reverse",
    "queens",
    "countdown",
    "crypt",
    "cek",
    "binders",
    "church",
    "typed-eval",
    "infer",
    "cps",
];

/// Every contest. Generated inputs are written to `scratch`.
pub fn all(scratch: &Path) -> Vec<Contest> {
    [
        search(scratch),
        certify(),
        load(),
        theorems(),
        crate::graphs::contests(scratch),
        tabling(),
        recheck(scratch),
        programs(scratch),
        sizes(scratch),
    ]
    .into_iter()
    .flatten()
    .collect()
}

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// `words`, and then `file`.
pub fn entrant(label: &'static str, words: &[&str], file: &Path) -> Entrant {
    let words = words.iter().map(OsString::from);
    Entrant {
        label,
        command: words.chain([file.into()]).collect(),
        input: String::new(),
        edited: None,
        status: 0,
    }
}

pub fn treize(label: &'static str, arguments: &[&str], file: &Path) -> Entrant {
    entrant(
        label,
        &[&[env!("CARGO_BIN_EXE_treize")], arguments].concat(),
        file,
    )
}

pub fn is_installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).any(|folder| folder.join(program).is_file())
}

/// Each program is written for every system, such that all explore the same tree. All but GNU
/// Prolog do the occurs check.
fn search(scratch: &Path) -> Vec<Contest> {
    let peers: [(&str, &[&str]); 2] = [
        ("elpi", &["elpi", "-no-tc", "-test"]),
        ("pl", &["swipl", "-O", "-g", "main", "-t", "halt"]),
    ];
    let contest = |name| {
        let file = in_project(&format!("tests/benchmark/search/{name}.elf"));
        let mut entrants = vec![treize("treize", &["check", "--quiet"], &file)];
        for (extension, words) in peers {
            let file = file.with_extension(extension);
            entrants.extend(
                (file.exists() && is_installed(words[0])).then(|| entrant(words[0], words, &file)),
            );
        }
        let prolog = file.with_extension("pl");
        if prolog.exists() && is_installed("gplc") {
            entrants.push(native_prolog(&prolog, scratch));
        }
        Contest {
            name: format!("search/{name}"),
            entrants,
        }
    };
    SEARCHES.map(contest).into()
}

/// `file` as native code from GNU Prolog, which has no occurs check and no collector.
fn native_prolog(file: &Path, scratch: &Path) -> Entrant {
    let source = scratch.join(file.file_name().expect("a file"));
    let program = source.with_extension("");
    let text = std::fs::read_to_string(file).expect("a workload");
    let text = text.replace(":- set_prolog_flag(occurs_check, true).", "")
        + ":- initialization((main -> halt ; halt(1))).\n";
    std::fs::write(&source, text).expect("a writable temporary folder");
    let mut compiler = Command::new("gplc");
    compiler
        .args(["--no-top-level", "-o"])
        .args([&program, &source]);
    let is_compiled = compiler.status().is_ok_and(|status| status.success());
    assert!(is_compiled, "gplc cannot compile {}", file.display());
    // In kilobytes. All its stacks together must stay under 2 GB.
    entrant("gplc", &["env", "GLOBALSZ=1900000"], &program)
}

fn certify() -> Vec<Contest> {
    let search = |name| (name, format!("tests/benchmark/search/{name}.elf"));
    let report = ("report", "queries/repaired.cfg".to_owned());
    let contest = |(name, file): (&str, String)| Contest {
        name: format!("certify/{name}"),
        entrants: vec![
            treize("plain", &["check", "--quiet"], &in_project(&file)),
            treize(
                "certified",
                &["check", "--quiet", "--certify"],
                &in_project(&file),
            ),
        ],
    };
    SEARCHES
        .map(search)
        .into_iter()
        .chain([report])
        .map(contest)
        .collect()
}

pub fn twelf_checkout() -> Option<PathBuf> {
    std::env::var_os("TWELF_DIR").map(PathBuf::from)
}

/// A server that is told `commands`, quietly.
fn told(commands: &str, server: Entrant) -> Entrant {
    Entrant {
        input: format!("set chatter 0\nset unsafe true\n{commands}"),
        ..server
    }
}

fn our_server(label: &'static str, commands: &str) -> Entrant {
    told(commands, treize(label, &[], Path::new("server")))
}

fn twelf_server(checkout: &Path, commands: &str) -> Entrant {
    let server = entrant("twelf", &[], &checkout.join("bin/twelf-server"));
    told(&format!("{commands}quit\n"), server)
}

/// The tabled examples of a Twelf checkout that Twelf finishes, one after another.
fn tabling() -> Vec<Contest> {
    let Some(twelf) = twelf_checkout() else {
        return Vec::new();
    };
    let examples = "cr/tab mini-ml/tab parsing/arithml parsing/foll parsing/tab refine/tab \
        subtype/tab subtype1/tab tests/tab";
    let make = |name| format!("make {}/examples/tabled/{name}.cfg\n", twelf.display());
    let commands: String = examples.split(' ').map(make).collect();
    vec![Contest {
        name: "tabling/examples".to_owned(),
        entrants: vec![
            our_server("treize", &commands),
            twelf_server(&twelf, &commands),
        ],
    }]
}

/// A large development after an edit to its last file, which is a copy, beside a full check.
fn recheck(scratch: &Path) -> Vec<Contest> {
    let Some(twelf) = twelf_checkout() else {
        return Vec::new();
    };
    let original = twelf.join("TEST/crary/mldef-alpha/sources.cfg");
    let mut files = Project::read(&Disk, &[original]).sources;
    let (last, configuration) = (scratch.join("last.elf"), scratch.join("recheck.cfg"));
    let edited = files.pop().expect("a checkout of Twelf");
    let paths = files
        .iter()
        .map(|file| Path::new(file.name()))
        .chain([last.as_path()]);
    let list: String = paths.map(|it| format!("{}\n", it.display())).collect();
    std::fs::write(&last, edited.text()).expect("a writable temporary folder");
    std::fs::write(&configuration, list).expect("a writable temporary folder");
    let commands = format!("make {}\n", configuration.display());
    let again = Entrant {
        edited: Some(last),
        ..our_server("again", &commands)
    };
    vec![Contest {
        name: "recheck".to_owned(),
        entrants: vec![again, our_server("full", &commands)],
    }]
}

/// The largest developments of a Twelf checkout.
fn load() -> Vec<Contest> {
    let Some(twelf) = twelf_checkout() else {
        return Vec::new();
    };
    let contest = |name| {
        let file = twelf.join(format!("TEST/crary/{name}/sources.cfg"));
        Contest {
            name: format!("load/{name}"),
            entrants: vec![
                treize("treize", &["check", "--quiet", "--unsafe"], &file),
                treize(
                    "one thread",
                    &["check", "--quiet", "--unsafe", "--jobs=1"],
                    &file,
                ),
                twelf_server(&twelf, &format!("make {}\n", file.display())),
            ],
        }
    };
    ["synsing", "tslf", "mldef-alpha"].map(contest).into()
}

/// The same, with and without certifying their theorems.
fn theorems() -> Vec<Contest> {
    let Some(twelf) = twelf_checkout() else {
        return Vec::new();
    };
    let contest = |name| {
        let file = twelf.join(format!("TEST/crary/{name}/sources.cfg"));
        Contest {
            name: format!("theorems/{name}"),
            entrants: vec![
                treize("plain", &["check", "--quiet", "--unsafe"], &file),
                treize(
                    "certified",
                    &["check", "--quiet", "--unsafe", "--certify"],
                    &file,
                ),
            ],
        }
    };
    ["synsing", "tslf", "mldef-alpha"].map(contest).into()
}

/// `.loop` programs, each beside one a tenth of its size.
fn programs(scratch: &Path) -> Vec<Contest> {
    let contest =
        |name: &str, sizes: [(&'static str, usize); 2], status, program: fn(usize) -> String| {
            let entrants = sizes.map(|(label, size)| {
                let file = scratch.join(format!("{name}-{size}.loop"));
                std::fs::write(&file, program(size)).expect("a writable temporary folder");
                Entrant {
                    status,
                    ..treize(label, &["loop", "check"], &file)
                }
            });
            Contest {
                name: format!("loop/{name}"),
                entrants: entrants.into(),
            }
        };
    let lines = [("1,000 lines", 1_000), ("10,000 lines", 10_000)];
    vec![
        contest("procedures", lines, 0, many_procedures),
        contest("sequence", lines, 0, long_sequence),
        contest(
            "lookups",
            [("100 lines", 100), ("1,000 lines", 1_000)],
            0,
            far_lookups,
        ),
        contest(
            "coercions",
            [("10", 10), ("100", 100)],
            1,
            reflexive_coercions,
        ),
    ]
}

/// Five-line procedures, each calling the one before.
fn many_procedures(lines: usize) -> String {
    let procedure = |number: usize| {
        let call = number
            .checked_sub(1)
            .map_or("z := x;".to_owned(), |before| {
                format!("p{before}{{n}}(x; z);")
            });
        format!(
            "cst p{number} = proc forall n [x:nat(n)] out [z:nat(n)] {{\n  var y := x;\n  inc(y);\n  {call}\n}};\n"
        )
    };
    (0..lines / 5).map(procedure).collect()
}

/// One procedure, whose commands pass values among a few variables.
fn long_sequence(lines: usize) -> String {
    let commands = "  y := w;\n  inc(y);\n  z := w;\n  w := z;\n".repeat(lines / 4);
    format!(
        "cst main = proc forall n [x:nat(n)] out [z:nat(n)] {{\n  var y; var w := x;\n{commands}}};\n"
    )
}

/// Every line reads the first name, so FD's derivation is quadratic.
fn far_lookups(lines: usize) -> String {
    format!(
        "cst main = proc forall n [x:nat(n)] out [z:nat(n)] {{\n{}}};\n",
        "  z := x;\n".repeat(lines)
    )
}

/// LF signatures, each beside one a tenth of its size.
fn sizes(scratch: &Path) -> Vec<Contest> {
    let contest = |name: &str, size: usize, item: fn(usize) -> String, start: &str, end: &str| {
        let entrants = [("usual", size), ("tenfold", 10 * size)].map(|(label, size)| {
            let file = scratch.join(format!("{name}-{size}.elf"));
            let items: String = (0..size).map(item).collect();
            let text = format!("t : type. p : t -> type. {start}{items}{end}");
            std::fs::write(&file, text).expect("a writable temporary folder");
            treize(label, &["check", "--quiet"], &file)
        });
        Contest {
            name: format!("size/{name}"),
            entrants: entrants.into(),
        }
    };
    vec![
        contest(
            "declarations",
            20_000,
            |it| format!("c{it} : p X -> t.\n"),
            "",
            "",
        ),
        contest(
            "clauses",
            1_000,
            |it| format!("k{it} : t. r{it} : p k{it}. %query 1 * p k{it}.\n"),
            "",
            "",
        ),
        contest(
            "hypotheses",
            1_000,
            |it| format!("{{x{it}}} p x{it} -> "),
            "%query 1 * ",
            "p x0.",
        ),
    ]
}

/// The printed rules can read each coercion in two ways, and try all before the error at the end.
fn reflexive_coercions(count: usize) -> String {
    format!(
        "cst main = proc [] out [z:nat(1)] {{\n  z := 0{};\n}};\n",
        " :> {i/nat(i)}[0 = 0]".repeat(count)
    )
}
