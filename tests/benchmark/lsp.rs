//! The language server on the largest development of a Twelf checkout, which is edited only in buffers.

#[allow(dead_code, reason = "the tests use more of it")]
#[path = "../cli/lsp/client.rs"]
mod client;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use treize_engine::{Disk, Project};
use treize_syntax::Source;

use crate::contest::{RUNS, Row, judged};
use crate::workloads::{treize, twelf_checkout};
use client::{Client, point, uri};

/// A declaration with one error, on which nothing rests.
const SLIP: &str = "slip : undeclared. ";
const EDITS: usize = 1000;

type Measure = fn(&Development) -> Result<String, String>;

pub fn rows() -> Vec<Row> {
    let Some(twelf) = twelf_checkout() else {
        return Vec::new();
    };
    let measures: [(&str, Measure); 4] = [
        ("edit-middle", |all| edit(all, all.middle())),
        ("edit-largest", |all| edit(all, all.largest())),
        ("hover", hover),
        ("memory", memory),
    ];
    let row = |(name, measure): (&str, Measure)| {
        let path = twelf.join("TEST/crary/mldef-alpha/sources.cfg");
        Row {
            name: format!("lsp/{name}"),
            run: Box::new(move || measure(&Development::read(&path))),
        }
    };
    measures.map(row).into()
}

/// From an edit at the top of `file` to its diagnostics. It must take under a fifth of a full check.
fn edit(development: &Development, file: &Source) -> Result<String, String> {
    let mut editor = Editor::open(development, file);
    let check = treize(
        "check",
        &["check", "--quiet", "--unsafe"],
        &development.path,
    );
    let (mut edit, mut full) = (Duration::MAX, Duration::MAX);
    for _ in 0..RUNS {
        editor.await_check();
        full = full.min(check.run().map_err(|error| error.to_string())?.time);
        let start = Instant::now();
        editor.replace(0, 0, SLIP);
        let errors = editor.diagnostics().len();
        edit = edit.min(start.elapsed());
        if errors != 1 {
            return Err(format!("the edit gave {errors} diagnostics, not one"));
        }
        editor.replace(0, SLIP.len(), "");
    }
    let share = edit.div_duration_f64(full);
    let line = format!(
        "edit {} | full check {} ({share:.3})",
        seconds(edit),
        seconds(full)
    );
    judged(line, share < 0.2, "not under a fifth")
}

/// A hover at the end of the middle file, asked as that is opened, and then on each edit at its top.
/// It must be answered before the check ends.
fn hover(development: &Development) -> Result<String, String> {
    let mut editor = Editor::open(development, development.middle());
    let race = |editor: &mut Editor| {
        let start = Instant::now();
        editor.mark();
        let is_answered = !editor.hover().is_null();
        let (hover, is_first) = (start.elapsed(), !editor.has_passed_mark());
        editor.await_mark();
        let line = format!(
            "hover {}, check {}",
            seconds(hover),
            seconds(start.elapsed())
        );
        judged(
            line,
            is_answered && is_first,
            "no answer while the check ran",
        )
        .map(|line| (hover, line))
    };
    let (_, opening) = race(&mut editor)?;
    let mut edits = Vec::new();
    for _ in 0..RUNS {
        editor.replace(0, 0, " ");
        edits.push(race(&mut editor)?);
    }
    let (_, edited) = edits.iter().min().expect("there are runs");
    Ok(format!("on opening: {opening} | after an edit: {edited}"))
}

/// A new word is typed and deleted at line after line, down the largest file. There is a hover
/// after every tenth edit, and a full check after every hundredth. Memory may grow by a tenth.
fn memory(development: &Development) -> Result<String, String> {
    let file = development.largest();
    let (mut editor, lines) = (Editor::open(development, file), file.text().lines().count());
    let mut sizes = Vec::new();
    for edits in (2..=EDITS).step_by(2) {
        let (line, word) = ((edits - 2) * lines / EDITS, format!("word{edits} "));
        editor.replace(line, 0, &word);
        editor.diagnostics();
        editor.replace(line, word.len(), "");
        editor.diagnostics();
        if edits % 10 == 0 {
            editor.hover();
        }
        if edits % 100 == 0 {
            editor.await_check();
            sizes.push(editor.resident_megabytes()?);
        }
    }
    let line = format!("MB after each 100 edits: {sizes:?}");
    judged(
        line,
        sizes[sizes.len() - 1] * 10 <= sizes[0] * 11,
        "not flat",
    )
}

fn seconds(time: Duration) -> String {
    format!("{:.3} s", time.as_secs_f64())
}

struct Development {
    path: PathBuf,
    project: Project,
}

impl Development {
    fn read(path: &Path) -> Development {
        let path = path.canonicalize().expect("a checkout of Twelf");
        let project = Project::read(&Disk, &[&path]);
        Development { path, project }
    }

    /// The file that holds the middle byte.
    fn middle(&self) -> &Source {
        let sources = &self.project.sources;
        let total: usize = sources.iter().map(|file| file.text().len()).sum();
        let mut passed = 0;
        let passes_half = |file: &&Arc<Source>| {
            passed += file.text().len();
            2 * passed > total
        };
        sources.iter().find(passes_half).expect("some text")
    }

    fn largest(&self) -> &Source {
        let sources = self.project.sources.iter();
        sources
            .max_by_key(|file| file.text().len())
            .expect("a file")
    }
}

/// A server with one file open, and the configuration, whose diagnostics mark the end of a check.
struct Editor {
    client: Client,
    configuration: PathBuf,
    file: PathBuf,
    /// That of the file's last `%mode`.
    hovered_line: usize,
    version: i64,
}

impl Editor {
    fn open(development: &Development, file: &Source) -> Editor {
        let mut client = Client::start(&["--unsafe"], json!({}));
        let (configuration, path) = (development.path.clone(), PathBuf::from(file.name()));
        client.open(&configuration, development.project.configurations[0].text());
        client.open(&path, file.text());
        let mode = file.text().rfind("\n%mode ").expect("a mode");
        Editor {
            client,
            configuration,
            file: path,
            hovered_line: file.position(mode as u32 + 1).line as usize - 1,
            version: 0,
        }
    }

    /// Puts `text` for the first `length` characters of a line.
    fn replace(&mut self, line: usize, length: usize, text: &str) {
        self.version += 1;
        (self.client).change(&self.file, self.version, change(line, length, text));
    }

    fn diagnostics(&mut self) -> Vec<Value> {
        self.client.diagnostics(&self.file, Some(self.version))
    }

    fn hover(&mut self) -> Value {
        let name = point(&self.file, self.hovered_line, "%mode  ".len());
        self.client.request("textDocument/hover", name)
    }

    /// Gives the configuration a new version, which is published when all is checked.
    fn mark(&mut self) {
        self.version += 1;
        (self.client).change(&self.configuration, self.version, change(0, 0, ""));
    }

    fn has_passed_mark(&self) -> bool {
        let mut published = self.client.unread.iter().map(|message| &message["params"]);
        published.any(|params| {
            params["uri"] == uri(&self.configuration) && params["version"] == self.version
        })
    }

    fn await_mark(&mut self) {
        (self.client).diagnostics(&self.configuration, Some(self.version));
        self.client.unread.clear();
    }

    fn await_check(&mut self) {
        self.mark();
        self.await_mark();
    }

    fn resident_megabytes(&self) -> Result<u64, String> {
        let id = self.client.server.id().to_string();
        let output = Command::new("ps").args(["-o", "rss=", "-p", &id]).output();
        let output = output.map_err(|error| format!("`ps` failed: {error}"))?;
        let kilobytes = String::from_utf8_lossy(&output.stdout)
            .trim()
            .parse::<u64>();
        Ok(kilobytes.map_err(|_| "`ps` gave no size")? >> 10)
    }
}

fn change(line: usize, length: usize, text: &str) -> Value {
    let [start, end] = [0, length].map(|character| json!({ "line": line, "character": character }));
    json!({ "range": { "start": start, "end": end }, "text": text })
}
