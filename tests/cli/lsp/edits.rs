//! After random edits, the published diagnostics are those of a fresh `treize check`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::client::{Client, uri};

const ROUNDS: usize = 60;
/// An edit may make a query loop.
const LIMIT: [&str; 2] = ["--max-steps", "500"];
const CONFIGURATION: &str = "sources.cfg";

/// One has other line ends, and one has characters that UTF-16 counts twice.
const FILES: [(&str, &str); 4] = [
    (
        "nat.elf",
        "%{ Numbers. }%
nat : type.  %name nat N.
z : nat.
s : nat -> nat.
plus : nat -> nat -> nat -> type.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
",
    ),
    (
        "the sums.elf",
        "%mode plus +M +N -P.\r
%worlds () (plus _ _ _).\r
%total M (plus M _ _).\r
two = s (s z).\r
%query 1 * plus two two N.\r
%solve four : plus two two _.\r
",
    ),
    (
        "lists.elf",
        "𝕃 : type. % Lists of numbers, é.
ε : 𝕃.  , : nat -> 𝕃 -> 𝕃.  %infix right 5 ,.
sum : 𝕃 -> nat -> type.  %mode sum +L -N.
sum/ε : sum ε z.
sum/, : sum (N , L) P <- sum L M <- plus N M P.
%worlds () (sum _ _).  %total L (sum L _).
%query 1 * sum (two , z , ε) two.
",
    ),
    (
        "zero.elf",
        "zero : {N} plus N z N -> type.
%mode zero +N -D.
- : zero z plus/z.
- : zero (s N) (plus/s D) <- zero N D.
%worlds () (zero _ _).
%total N (zero N _).
%query 0 * plus (s z) z z.
",
    ),
];

/// What is typed, apart by `|`.
const TYPED: &str = ".| |\n|(|)|%{|}%|/*|*/|% |%.|[x]|{|_|:| -> | <- |→|𝕃|\u{a0}|s |z|N| ?hole |\
    \nextra : nat.\n|\nplus/s' : plus M N P <- plus M N P.\n|\n%query 1 * plus z z (s z).\n|\
    \nn : nat = s ?n.\n|\n%. The rest is unread.\n";

#[test]
fn with_every_file_open() {
    run(1, &[true; 4]);
}

#[test]
fn with_some_files_changed_on_disk() {
    run(2, &[false, true, false, true]);
}

fn run(seed: u64, are_open: &[bool]) {
    let (mut random, mut session) = (Random(seed), Session::start(are_open));
    let mut headlines = BTreeSet::new();
    for round in 0..ROUNDS {
        // All but the last edit of a round are likely to have their checks cancelled.
        for _ in 0..=random.below(3) {
            let file = random.below(FILES.len());
            let (range, text) = random.edit(&session.files[file].text, FILES[file].1);
            session.edit(file, range, &text);
        }
        let [published, expected] = [session.published(), session.fresh_check()].map(untimed);
        let texts = Vec::from_iter(session.files.iter().map(|file| &file.text));
        assert_eq!(published, expected, "round {round}, on {texts:#?}");
        let headline = |found: &Value| Some(found["message"].as_str()?.lines().next()?.to_owned());
        headlines.extend(expected.values().flatten().filter_map(headline));
    }
    assert!(headlines.len() >= ROUNDS / 2, "too tame: {headlines:#?}");
}

/// What a stopped search was doing is told only if that is found out in time, so it is left out.
fn untimed(mut diagnostics: Diagnostics) -> Diagnostics {
    for diagnostic in diagnostics.values_mut().flatten() {
        let headline = text(&diagnostic["message"])
            .lines()
            .next()
            .unwrap_or_default();
        if headline.starts_with("stopped at") {
            diagnostic["message"] = json!(headline);
        }
    }
    diagnostics
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = (self.0.wrapping_mul(6_364_136_223_846_793_005)).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    /// A stretch of `text`, and what to put there. Going back to `original` keeps much of it valid.
    fn edit(&mut self, text: &str, original: &str) -> (Range<usize>, String) {
        let boundary = |offset| {
            let offset = text.floor_char_boundary(offset);
            offset - usize::from(text[..offset].ends_with('\r'))
        };
        let at = boundary(self.below(text.len() + 1));
        let start = text[..at].rfind('\n').map_or(0, |newline| newline + 1);
        let end = (text[at..].find('\n')).map_or(text.len(), |rest| at + rest + 1);
        match self.below(10) {
            0..=2 => (0..text.len(), original.to_owned()),
            3 => (start..end, String::new()),
            4 => (start..start, self.pick(original.split_inclusive('\n'))),
            5 => (at..boundary(at + 1 + self.below(6)), String::new()),
            6 => (start..start, self.pick(TYPED.split('|'))),
            _ => (at..at, self.pick(TYPED.split('|'))),
        }
    }

    fn pick<'a>(&mut self, choices: impl Iterator<Item = &'a str>) -> String {
        let choices = Vec::from_iter(choices);
        choices[self.below(choices.len())].to_owned()
    }
}

/// The diagnostics of each file that has any, by its URI.
type Diagnostics = BTreeMap<String, Vec<Value>>;

struct Session {
    client: Client,
    /// What the server sees, where an open file stays as it was at the start.
    folder: PathBuf,
    /// The same project with every buffer saved.
    saved: PathBuf,
    files: Vec<File>,
    version: i64,
    shown: Diagnostics,
    _scratch: TempDir,
}

struct File {
    name: &'static str,
    text: String,
    is_open: bool,
}

impl Session {
    fn start(are_open: &[bool]) -> Session {
        let scratch = tempfile::tempdir().unwrap();
        let [folder, saved] = ["edited", "saved"].map(|name| scratch.path().join(name));
        let list = FILES.map(|(name, _)| format!("{name}\n")).concat();
        for folder in [&folder, &saved] {
            fs::create_dir(folder).unwrap();
            for (name, text) in FILES.into_iter().chain([(CONFIGURATION, &*list)]) {
                fs::write(folder.join(name), text).unwrap();
            }
        }
        let abilities = json!({ "relatedInformation": true, "versionSupport": true });
        let abilities = json!({ "textDocument": { "publishDiagnostics": abilities } });
        let mut client = Client::start(&LIMIT, abilities);
        client.open(&folder.join(CONFIGURATION), &list);
        let mut files = Vec::new();
        for ((name, text), &is_open) in FILES.into_iter().zip(are_open) {
            if is_open {
                client.open(&folder.join(name), text);
            }
            let text = text.to_owned();
            files.push(File {
                name,
                text,
                is_open,
            });
        }
        Session {
            client,
            folder,
            saved,
            files,
            version: 0,
            shown: Diagnostics::new(),
            _scratch: scratch,
        }
    }

    fn edit(&mut self, file: usize, range: Range<usize>, text: &str) {
        let file = &mut self.files[file];
        let [start, end] = [range.start, range.end].map(|at| position_after(&file.text[..at]));
        file.text.replace_range(range, text);
        fs::write(self.saved.join(file.name), &file.text).unwrap();
        let path = self.folder.join(file.name);
        if file.is_open {
            self.version += 1;
            let change = json!({ "range": { "start": start, "end": end }, "text": text });
            self.client.change(&path, self.version, change);
        } else {
            fs::write(path, &file.text).unwrap();
        }
    }

    /// What the editor shows once the server has caught up.
    fn published(&mut self) -> Diagnostics {
        // The protocol has no word for that. But the configuration is published only when a check
        // is complete, and by the second time all else from the first has come.
        let configuration = self.folder.join(CONFIGURATION);
        for _ in 0..2 {
            self.version += 1;
            let start = position_after("");
            let nothing = json!({ "range": { "start": start, "end": start }, "text": "" });
            self.client.change(&configuration, self.version, nothing);
            while self.receive()["version"] != self.version {}
        }
        self.shown.retain(|_, found| !found.is_empty());
        self.shown.clone()
    }

    fn receive(&mut self) -> Value {
        let is_wanted = |message: &Value| message["method"] == "textDocument/publishDiagnostics";
        let params = self.client.wait_for(is_wanted)["params"].take();
        let found = items(&params["diagnostics"]).iter().map(essentials);
        (self.shown).insert(text(&params["uri"]).to_owned(), found.collect());
        params
    }

    fn fresh_check(&self) -> Diagnostics {
        let mut command = crate::program(&["check", "--format", "json"]);
        let output = command.args(LIMIT).arg(&self.saved).output().unwrap();
        let mut found = Diagnostics::new();
        for line in String::from_utf8(output.stdout).unwrap().lines() {
            let event: Value = serde_json::from_str(line).unwrap();
            if let Some(diagnostic) = self.diagnostic(&event) {
                let file = text(&self.location(&event["location"])["uri"]).to_owned();
                found.entry(file).or_default().push(diagnostic);
            }
        }
        found
    }

    /// An event of `treize check` in the protocol's terms, if it is a diagnostic.
    fn diagnostic(&self, event: &Value) -> Option<Value> {
        let lines = [&event["message"]]
            .into_iter()
            .chain(items(&event["notes"]));
        let message = || Vec::from_iter(lines.map(text)).join("\n");
        let (severity, message) = match text(&event["type"]) {
            "error" => (1, message()),
            "warning" => (2, message()),
            "hole" => (
                3,
                format!("{} : {}", text(&event["name"]), text(&event["goal"])),
            ),
            _ => return None,
        };
        let [saved, folder] = [&self.saved, &self.folder].map(|path| path.to_str().unwrap());
        let remark = |remark: &Value| {
            let location = self.location(&remark["location"]);
            json!({ "location": location, "message": remark["message"] })
        };
        Some(json!({
            "range": self.location(&event["location"])["range"],
            "severity": severity,
            "message": message.replace(saved, folder),
            "related": Vec::from_iter(items(&event["related"]).iter().map(remark)),
        }))
    }

    fn location(&self, location: &Value) -> Value {
        let path = Path::new(text(&location["file"]));
        let file = self.files.iter().find(|file| path.ends_with(file.name));
        let file = file.unwrap();
        let position = |at: &Value| {
            let [line, column] = ["line", "column"].map(|part| at[part].as_u64().unwrap() as usize);
            let mut lines = file.text.split_inclusive('\n');
            let mut before = String::from_iter(lines.by_ref().take(line - 1));
            before.extend(lines.next().unwrap_or_default().chars().take(column - 1));
            position_after(before.trim_end_matches('\r'))
        };
        let range =
            json!({ "start": position(&location["start"]), "end": position(&location["end"]) });
        json!({ "uri": uri(&self.folder.join(file.name)), "range": range })
    }
}

/// What a published diagnostic has in common with an event. For a hole that is only its goal.
fn essentials(diagnostic: &Value) -> Value {
    let mut message = text(&diagnostic["message"]);
    if diagnostic["severity"] == 3 {
        message = message.lines().next().unwrap();
    }
    json!({
        "range": diagnostic["range"],
        "severity": diagnostic["severity"],
        "message": message,
        "related": items(&diagnostic["relatedInformation"]),
    })
}

fn position_after(text: &str) -> Value {
    let last_line = text.rsplit('\n').next().unwrap();
    json!({ "line": text.matches('\n').count(), "character": last_line.encode_utf16().count() })
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}
