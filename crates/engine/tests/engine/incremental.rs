//! Loading again from the first change gives what loading afresh gives.

use proptest::prelude::*;
use treize_engine::{Engine, Event, History, Project, Verdict};

use crate::{Memory, seeded};

const LINES: &[&str] = &[
    "a : type.\n",
    "b : a.\n",
    "c : a -> type.\n",
    "%prefix 3 c.\n",
    "d = c b.\n",
    "%query * 1 a.\n",
    "e : a.",
    "x\n",
    "%{ ",
    " }%\n",
    "%trustme %freeze a.\n",
    "%.\n",
    "b : c.\n",
    "f : (a.\n",
    "u : type. %mode u. %worlds () (u). %total {} (u).\n",
    "v : type. %mode v. v/i : v <- u. %worlds () (v). %total {} (v).\n",
    "% 50%. \n",
    "t : type. %mode t. t/i : t. %worlds () (t). %total {} (t).\n",
];

fn text() -> impl Strategy<Value = Vec<&'static str>> {
    prop::collection::vec(
        prop_oneof![2 => prop::sample::select(&LINES[..6]), 1 => prop::sample::select(LINES)],
        0..5,
    )
}

fn engine() -> Engine {
    let mut engine = Engine::default();
    engine.options.allow_unsafe = true;
    engine
}

fn note(told: &mut Vec<String>, event: Event) {
    if let Event::Diagnostic(report) | Event::Trusted(report) | Event::Warning(report) = event {
        told.push(report.to_string());
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_series_of_edits(edits in prop::collection::vec((0..2_usize, 0..9_usize, text()), 1..8)) {
        let memory = Memory::default();
        memory.write("sources.cfg", "0.elf\n1.elf\n");
        let mut files = [LINES[..3].to_vec(), Vec::new()];
        let (mut kept, mut history) = (engine(), History::default());
        for (file, same, lines) in edits {
            files[file].truncate(same);
            files[file].extend(lines);
            for (number, lines) in files.iter().enumerate() {
                memory.write(&format!("{number}.elf"), &lines.concat());
            }
            let (mut fresh, mut expected, mut found) = (engine(), Vec::new(), Vec::new());
            let summary = fresh.load_from(&memory, "sources.cfg", |event| note(&mut expected, event));
            let project = Project::read(&memory, &["sources.cfg"]);
            prop_assert_eq!(history.load(&mut kept, project, &mut |event| note(&mut found, event)), summary);
            prop_assert_eq!(found, expected);
            prop_assert!(kept.constants().eq(fresh.constants()));
        }
    }
}

/// One file, checked after each edit.
struct Editor {
    engine: Engine,
    history: History,
}

impl Editor {
    fn new() -> Editor {
        let (mut engine, history) = (engine(), History::default());
        engine.options.echo = true;
        Editor { engine, history }
    }

    /// The declarations and the queries that are checked, and the errors that are reported.
    fn save(&mut self, text: &str) -> (Vec<String>, Vec<String>) {
        let memory = Memory::default();
        memory.write("a.elf", text);
        let (mut checked, mut errors) = (Vec::new(), Vec::new());
        let project = Project::read(&memory, &["a.elf"]);
        assert!(self.history.project().differs_from(&project));
        self.history
            .load(&mut self.engine, project, &mut |event| match event {
                Event::Declared(text) | Event::QueryStarted(text) => checked.push(text),
                Event::Diagnostic(error) => errors.push(error.message().to_owned()),
                _ => {}
            });
        (checked, errors)
    }
}

#[test]
fn what_comes_before_an_edit_is_not_checked_again() {
    let mut editor = Editor::new();
    assert_eq!(editor.save("a : type. b : a. c : a.").0.len(), 3);
    assert_eq!(editor.save("a : type. b : a. d : a.").0, ["d : a."]);
}

#[test]
fn after_an_edit_below_errors_only_what_follows_the_edit_is_checked_again() {
    let above = "a : type.\nlost : missing.\nb : (x.\n%query 1 * a.\nfine : type.\n";
    let mut editor = Editor::new();
    let (checked, errors) = editor.save(&format!("{above}c : fine.\nd : fine."));
    assert_eq!((checked.len(), errors.len()), (5, 3));

    let (checked, again) = editor.save(&format!("{above}e : fine.\nuse = lost.\nd : fine."));
    assert_eq!(checked, ["e : fine.", "d : fine."]);
    // The errors above are told again, and what they left missing still excuses `use`.
    assert_eq!(again, errors);
    let verdicts = editor
        .history
        .steps()
        .map(|(_, step, _)| match step.verdict {
            Verdict::Failed(_) => 'x',
            Verdict::Skipped => '-',
            _ => '.',
        });
    assert_eq!(String::from_iter(verdicts), ".xxx..-.");
}

#[test]
fn each_reload_gives_the_warnings_of_the_whole() {
    let memory = Memory::default();
    memory.write("a.elf", "a : type. b : a. % 50%.");
    memory.write("sources.cfg", "a.elf b.elf");
    let (mut engine, mut history) = (engine(), History::default());
    for (name, text, count) in [
        ("last.elf", "c : a.", 4),
        ("last.elf", "c : a. d : a.", 4),
        ("a.elf", "a : type. b : a. % 60%.", 4),
        ("sources.cfg", "a.elf", 3),
        ("a.elf", "a : type. b : a.", 1),
    ] {
        memory.write(name, text);
        let project = Project::read(&memory, &["sources.cfg", "a.elf", "last.elf"]);
        assert!(history.project().differs_from(&project), "{text}");
        let mut warnings = Vec::new();
        history.load(&mut engine, project, &mut |event| {
            note(&mut warnings, event)
        });
        assert_eq!(warnings.len(), count, "{text}: {warnings:?}");
    }
}
