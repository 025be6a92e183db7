//! The actions that search only once they are chosen.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::client::{Client, point, uri};
use super::{NUMBERS, folder, range};

const STATEMENTS: &str = "even : nat -> type.  even/z : even z.  even/s : even (s (s N)) <- even N.
true : even N -> even (s (s N)) -> type.  %mode true +D -E.
false : even N -> even (s N) -> type.  %mode false +D -E.
";
const TRUE: usize = 5;
const FALSE: usize = 6;

fn opened(arguments: &[&str], applies_edits: bool) -> (Client, TempDir, PathBuf) {
    let text = format!("{NUMBERS}{STATEMENTS}");
    let (folder, [file]) = folder([("even.elf", &text)]);
    let capabilities = json!({
        "textDocument": { "codeAction": { "codeActionLiteralSupport": {} } },
        "workspace": { "applyEdit": applies_edits },
    });
    let mut client = Client::start(arguments, capabilities);
    client.open(&file, &text);
    (client, folder, file)
}

/// That of the action on `line` whose title starts with `title`.
fn command(client: &mut Client, file: &Path, line: usize, title: &str) -> Option<Value> {
    let params =
        json!({ "textDocument": { "uri": uri(file) }, "range": range(line, 1, 1), "context": {} });
    let actions = client.request("textDocument/codeAction", params);
    let is_meant = |action: &&Value| action["title"].as_str().unwrap().starts_with(title);
    Some(actions.as_array()?.iter().find(is_meant)?["command"].clone())
}

fn sent(client: &mut Client, method: &str) -> Value {
    client.wait_for(|message| message["method"] == method)["params"].clone()
}

#[test]
fn a_proof_comes_as_an_edit() {
    let (mut client, _folder, file) = opened(&[], true);
    let command = command(&mut client, &file, TRUE, "Prove `true`").unwrap();
    client.request("workspace/executeCommand", command);
    let edit = &sent(&mut client, "workspace/applyEdit")["edit"]["changes"][uri(&file)][0];
    assert_eq!(edit["range"]["start"]["line"], TRUE);
    assert!(
        edit["newText"].as_str().unwrap().contains("%total"),
        "{edit}"
    );
    assert_eq!(
        sent(&mut client, "window/showMessage")["message"],
        "Proved `true`."
    );
}

#[test]
fn a_counterexample_comes_as_a_warning() {
    let (mut client, _folder, file) = opened(&[], true);
    let command = command(&mut client, &file, FALSE, "Look for").unwrap();
    client.request("workspace/executeCommand", command);
    let shown = sent(&mut client, "window/showMessage");
    assert_eq!(shown["type"], 2);
    assert!(
        shown["message"]
            .as_str()
            .unwrap()
            .starts_with("Counterexample"),
        "{shown}"
    );
}

#[test]
fn a_search_holds_up_no_hover_and_can_be_stopped() {
    let (mut client, _folder, file) = opened(&["--timeout", "600"], true);
    let command = command(&mut client, &file, TRUE, "Look for").unwrap();
    let id = client.ask("workspace/executeCommand", command.clone());
    assert!(
        !client
            .request("textDocument/hover", point(&file, TRUE, 1))
            .is_null()
    );
    client.notify("$/cancelRequest", json!({ "id": id }));
    assert_eq!(client.response(id)["error"]["code"], -32800);

    client.ask("workspace/executeCommand", command);
    client.change(&file, 1, json!({ "range": range(0, 0, 0), "text": "\n" }));
    let shown = sent(&mut client, "window/showMessage");
    assert_eq!(
        shown["message"],
        "The search was stopped, since the text has changed."
    );
}

#[test]
fn an_editor_that_applies_no_edit_is_offered_no_search() {
    let (mut client, _folder, file) = opened(&[], false);
    assert_eq!(command(&mut client, &file, TRUE, "Prove"), None);
}

#[test]
fn a_bad_command_is_refused() {
    let (mut client, _folder, file) = opened(&[], true);
    let mut unknown = point(&file, 0, 0);
    unknown["search"] = json!(["guess", "true"]);
    for params in [
        json!({ "command": "other" }),
        json!({ "command": "treize.search" }),
        json!({ "command": "treize.search", "arguments": [unknown] }),
    ] {
        let id = client.ask("workspace/executeCommand", params);
        assert_eq!(client.response(id)["error"]["code"], -32602);
    }
}
