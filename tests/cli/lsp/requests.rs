//! Each request, from an editor that can do much and from one that can do little.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::client::{Client, point, uri};
use super::{NUMBERS, folder, range};
use crate::root;

const COPY: &str = "copy : nat -> nat -> type.\r
%mode copy +N -M.\r
copy/z : copy z z.\r
%worlds () (copy _ _).\r
%total N (copy N _).\r
%query 1 1 copy z X.\r
";

fn able() -> Value {
    json!({
        "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "codeAction": { "codeActionLiteralSupport": {} },
        },
        "workspace": { "workspaceEdit": { "documentChanges": true } },
    })
}

fn checked(capabilities: Value) -> (Client, TempDir, [PathBuf; 2]) {
    let (folder, [_, numbers, copy]) = folder([
        ("sources.cfg", "numbers.elf\ncopy.elf\n"),
        ("numbers.elf", NUMBERS),
        ("copy.elf", COPY),
    ]);
    let mut client = Client::start(&[], capabilities);
    client.open(&copy, COPY);
    assert_eq!(client.diagnostics(&copy, Some(0)).len(), 1);
    (client, folder, [numbers, copy])
}

fn stretch(path: &Path, range: Value) -> Value {
    let document = json!({ "uri": uri(path) });
    json!({ "textDocument": document, "range": range, "context": { "diagnostics": [] } })
}

#[test]
fn hovers_and_outlines_take_the_form_that_the_editor_knows() {
    let (mut client, _folder, [numbers, copy]) = checked(able());
    let hover = client.request("textDocument/hover", point(&copy, 0, 8));
    let text = "```twelf\nnat : type.\n```\n\nThe \\*natural\\* numbers.";
    assert_eq!(
        hover["contents"],
        json!({ "kind": "markdown", "value": text })
    );
    assert_eq!(hover["range"], range(0, 7, 10));
    let outline = client.request("textDocument/documentSymbol", point(&numbers, 0, 0));
    assert_eq!(outline[0]["children"][1]["selectionRange"], range(3, 0, 1));
    assert_eq!(outline[0]["range"]["end"]["line"], 3);

    let (mut client, _folder, [numbers, copy]) = checked(json!({}));
    let hover = client.request("textDocument/hover", point(&copy, 0, 8));
    assert_eq!(
        hover["contents"]["value"],
        "nat : type.\n\nThe *natural* numbers."
    );
    let outline = client.request("textDocument/documentSymbol", point(&numbers, 0, 0));
    assert_eq!(outline[2]["containerName"], "nat");
}

#[test]
fn names_are_found_across_files() {
    let (mut client, _folder, [numbers, copy]) = checked(json!({}));
    let mut params = point(&copy, 2, 14);
    let declared = json!({ "uri": uri(&numbers), "range": range(2, 0, 1) });
    assert_eq!(
        client.request("textDocument/definition", params.clone()),
        declared
    );
    let highlights = client.request("textDocument/documentHighlight", params.clone());
    assert_eq!(highlights[1]["range"], range(2, 16, 17));
    for (is_included, count) in [(true, 4), (false, 3)] {
        params["context"] = json!({ "includeDeclaration": is_included });
        let found = client.request("textDocument/references", params.clone());
        assert_eq!(found.as_array().unwrap().len(), count);
    }
    let found = client.request("workspace/symbol", json!({ "query": "cz" }));
    assert_eq!(found[0]["name"], "copy/z");
}

#[test]
fn tokens_keep_to_one_line() {
    let (mut client, _folder, [_, copy]) = checked(json!({}));
    client.change(&copy, 1, json!({ "text": "%{ a\r\n𝔼 }% t : type." }));
    let tokens = client.request("textDocument/semanticTokens/full", point(&copy, 0, 0));
    let expected = [
        [0, 0, 4, 9, 0],
        [1, 0, 5, 9, 0],
        [0, 6, 1, 0, 1],
        [0, 2, 1, 8, 0],
        [0, 2, 4, 7, 0],
    ];
    assert_eq!(tokens["data"], json!(expected.concat()));
}

#[test]
fn hints_wait_for_the_answers() {
    let (mut client, _folder, [_, copy]) = checked(json!({}));
    client.change(&copy, 1, json!({ "range": range(5, 18, 19), "text": "Y" }));
    let hints = client.request("textDocument/inlayHint", stretch(&copy, range(5, 0, 99)));
    assert_eq!(hints[0]["label"], "Y = z");
    assert_eq!(hints[0]["position"], json!({ "line": 5, "character": 20 }));
}

#[test]
fn completion_replaces_the_word() {
    let (mut client, _folder, [_, copy]) = checked(json!({}));
    let list = client.request("textDocument/completion", point(&copy, 0, 9));
    let edit = json!({ "range": range(0, 7, 10), "newText": "nat" });
    assert_eq!(list["items"][0]["textEdit"], edit);
}

#[test]
fn a_rename_has_versions_and_refuses_a_capture() {
    let (mut client, _folder, [numbers, copy]) = checked(able());
    let mut params = point(&copy, 2, 14);
    assert_eq!(
        client.request("textDocument/prepareRename", params.clone()),
        range(2, 14, 15)
    );
    params["newName"] = json!("zero");
    let changes = &client.request("textDocument/rename", params.clone())["documentChanges"];
    assert_eq!(
        changes[0]["textDocument"],
        json!({ "uri": uri(&numbers), "version": null })
    );
    assert_eq!(
        changes[1]["textDocument"],
        json!({ "uri": uri(&copy), "version": 0 })
    );
    assert_eq!(fs::read_to_string(numbers).unwrap(), NUMBERS);
    params["newName"] = json!("copy");
    let id = client.ask("textDocument/rename", params);
    assert_eq!(client.response(id)["error"]["code"], -32803);
}

#[test]
fn the_missing_cases_are_offered_once_with_the_line_endings_of_the_file() {
    let (mut client, _folder, [_, copy]) = checked(able());
    let actions = client.request("textDocument/codeAction", stretch(&copy, range(4, 0, 0)));
    assert_eq!(actions.as_array().unwrap().len(), 1, "{actions}");
    assert_eq!(actions[0]["kind"], "quickfix");
    let text = actions[0]["edit"]["documentChanges"][0]["edits"][0]["newText"]
        .as_str()
        .unwrap();
    assert!(text.contains("copy (s ") && text.contains("\r\n"), "{text}");
    assert!(!text.replace("\r\n", "").contains('\n'));

    let mut params = stretch(&copy, range(4, 0, 0));
    params["context"]["only"] = json!(["source"]);
    assert_eq!(client.request("textDocument/codeAction", params), json!([]));
}

#[test]
fn a_program_is_checked() {
    let file = root().join("queries/programs/figure1.loop");
    let mut client = Client::start(&[], able());
    client.open(&file, &fs::read_to_string(&file).unwrap());
    assert!(client.diagnostics(&file, Some(0)).is_empty());
    client.change(&file, 1, json!({ "range": range(0, 0, 0), "text": ")\n" }));
    assert_eq!(
        client.diagnostics(&file, Some(1))[0]["range"],
        range(0, 0, 1)
    );
}

#[test]
fn a_program_can_be_annotated() {
    let file = root().join("queries/programs/unannotated/figure1.loop");
    let mut client = Client::start(&[], able());
    client.open(&file, &fs::read_to_string(&file).unwrap());
    let actions = client.request("textDocument/codeAction", stretch(&file, range(0, 0, 0)));
    assert_eq!(actions[0]["title"], "Annotate the program");
    let edit = &actions[0]["edit"]["documentChanges"][0]["edits"][0];
    assert!(edit["newText"].as_str().unwrap().contains(":>"));
}

#[test]
fn a_variable_of_a_program_has_its_type() {
    let text = "cst p = proc [] out [z:nat(1)] {\n  z := 0;\n  inc(z);\n};\n";
    let (_folder, [file]) = folder([("p.loop", text)]);
    let mut client = Client::start(&[], json!({}));
    let hover = client.request("textDocument/hover", point(&file, 2, 6));
    assert!(
        hover["contents"]["value"].to_string().contains("nat("),
        "{hover}"
    );
    client.open(&file, text);
    assert!(client.diagnostics(&file, Some(0)).is_empty());
}
