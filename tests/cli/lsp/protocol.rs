//! The server's life, positions, progress, and bad input.

use serde_json::{Value, json};

use super::client::{Client, point, uri};
use super::{NUMBERS, folder, range};

fn refusal(client: &mut Client, method: &str, params: Value) -> Value {
    let id = client.ask(method, params);
    client.response(id)["error"]["code"].clone()
}

#[test]
fn requests_come_between_initialize_and_shutdown() {
    let mut client = Client::spawn(&["--stdio"]);
    assert_eq!(refusal(&mut client, "shutdown", json!({})), -32002);
    client.initialize(json!({}));
    assert_eq!(refusal(&mut client, "initialize", json!({})), -32600);
    let earlier = client.ask("workspace/symbol", json!({ "query": "" }));
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    assert_eq!(client.response(earlier)["result"], json!([]));
    assert_eq!(refusal(&mut client, "workspace/symbol", json!({})), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));

    let mut client = Client::start(&[], json!({}));
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn bad_input_is_refused_and_the_server_goes_on() {
    let (_folder, [file]) = folder([("a.elf", NUMBERS)]);
    let mut client = Client::start(&[], json!({}));
    for (bytes, code) in [
        (&b"Content-Length: 3\r\n\r\n{\xff]"[..], -32700),
        (b"Content-Length: many\r\n\r\n{}", -32700),
        (b"Content-Length: 2\r\n\r\n{\"id\": 1}", -32700),
        (
            b"Content-Length: 2\r\nContent-Type: a; charset=latin1\r\n\r\n{}",
            -32700,
        ),
        (b"Content-Length: 2\r\n\r\n[]", -32600),
        (b"Content-Length: 2\r\n\r\n{}", -32600),
    ] {
        client.send_bytes(bytes);
        let response = client.wait_for(|message| message["error"].is_object());
        assert_eq!(response["error"]["code"], code);
        assert_eq!(response.get("id"), Some(&Value::Null));
    }
    assert_eq!(refusal(&mut client, "$/unknown", json!({})), -32601);
    for params in [json!(null), json!(7), json!({ "textDocument": 1 })] {
        assert_eq!(refusal(&mut client, "textDocument/hover", params), -32602);
    }
    client.notify("unknown", json!({}));
    client.notify("textDocument/didOpen", json!([]));
    client.notify("$/cancelRequest", json!({ "id": 999 }));
    client.change(&file, 1, json!({ "text": "not open" }));
    let missing = point(&file.with_extension("thm"), 0, 0);
    assert_eq!(client.request("textDocument/hover", missing), Value::Null);

    client.open(&file, NUMBERS);
    for method in ["hover", "definition", "completion", "prepareRename"] {
        for (line, character) in [(1, 1000), (1000, 0)] {
            let params = point(&file, line, character);
            client.request(&format!("textDocument/{method}"), params);
        }
    }
    client.change(&file, 1, json!({ "range": { "start": -1 }, "text": "" }));
    client.send(json!({ "id": null, "error": { "code": 1, "message": "" } }));
    let change = json!({ "range": range(99, 9, 5), "text": "a : b." });
    client.change(&file, 1, change);
    assert_eq!(
        client.diagnostics(&file, Some(1))[0]["range"],
        range(4, 4, 5)
    );
    assert!(
        client
            .unread
            .iter()
            .all(|message| message["error"].is_null())
    );
}

#[test]
fn columns_are_in_the_agreed_encoding() {
    let (_folder, [file]) = folder([("a.elf", "")]);
    for (encoding, width) in [("utf-8", 4), ("utf-16", 2), ("utf-32", 1)] {
        let mut client = Client::spawn(&[]);
        let offered = json!({ "general": { "positionEncodings": ["latin-1", encoding] } });
        assert_eq!(client.initialize(offered)["positionEncoding"], encoding);
        client.open(&file, "\u{feff}nat : type.\r\n\r𝔼 : nut.\r\n");
        let word = range(2, width + 3, width + 6);
        assert_eq!(client.diagnostics(&file, Some(0))[0]["range"], word);
        client.change(&file, 1, json!({ "range": word, "text": "nat" }));
        assert!(client.diagnostics(&file, Some(1)).is_empty());
    }
}

#[test]
fn an_endless_query_shows_progress_blocks_nothing_and_ends_at_an_edit() {
    let text = "p : type.\n- : p <- p.\n%query 1 1 p.\n";
    let (_folder, [file]) = folder([("a.elf", text)]);
    let capabilities = json!({ "window": { "workDoneProgress": true } });
    let mut client = Client::start(&["--timeout=1000"], capabilities);
    client.open(&file, text);
    let create = client.wait_for(|message| message["method"] == "window/workDoneProgress/create");
    client.send(json!({ "jsonrpc": "2.0", "id": create["id"], "result": null }));
    let begin = client.wait_for(|message| message["params"]["value"]["kind"] == "begin");
    assert_eq!(begin["params"]["token"], create["params"]["token"]);

    let whole = json!({ "textDocument": { "uri": uri(&file) }, "range": range(2, 0, 99) });
    let hints = client.ask("textDocument/inlayHint", whole);
    let hover = client.request("textDocument/hover", point(&file, 2, 11));
    assert!(hover["contents"]["value"].to_string().contains("p : type"));
    client.notify("$/cancelRequest", json!({ "id": hints }));
    assert_eq!(client.response(hints)["error"]["code"], -32800);

    client.change(&file, 1, json!({ "range": range(1, 5, 10), "text": "" }));
    assert!(client.diagnostics(&file, Some(1)).is_empty());
    client.wait_for(|message| message["params"]["value"]["kind"] == "end");
    assert!((client.unread.iter()).all(|message| message["params"]["version"] != 0));
}
