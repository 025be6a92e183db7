//! Projects, buffers and the disk.

use std::fs;

use serde_json::json;

use super::client::{Client, point, uri};
use super::{NUMBERS, folder, range};

#[test]
fn the_edited_file_comes_first_and_its_buffer_wins() {
    let (_folder, [_, _, first, second]) = folder([
        ("all.cfg", "first one.elf\npart/sources.cfg\n"),
        ("part/sources.cfg", "second.elf\n"),
        ("first one.elf", "nat : type.\nbad : nothing.\n"),
        ("part/second.elf", "z : nat.\n"),
    ]);
    let mut client = Client::start(&[], json!({}));
    client.open(&second, "z : nat.\n");
    let earliest = client.wait_for(|message| message["params"]["diagnostics"].is_array());
    let expected = json!({ "uri": uri(&second), "version": 0, "diagnostics": [] });
    assert_eq!(earliest["params"], expected);
    assert_eq!(client.diagnostics(&first, None).len(), 1);

    client.open(&first, "number : type.\n");
    assert!(client.diagnostics(&first, Some(0)).is_empty());
    assert_eq!(
        client.diagnostics(&second, Some(0))[0]["range"],
        range(0, 4, 7)
    );

    let close = |path| json!({ "textDocument": { "uri": uri(path) } });
    client.notify("textDocument/didClose", close(&first));
    assert!(client.diagnostics(&second, Some(0)).is_empty());
    assert_eq!(client.diagnostics(&first, None).len(), 1);
    client.notify("textDocument/didClose", close(&second));
    assert!(client.diagnostics(&first, None).is_empty());
}

#[test]
fn the_disk_is_followed() {
    let (folder, [numbers, user]) = folder([("numbers.elf", NUMBERS), ("user.elf", "")]);
    let mut client = Client::start(&[], json!({}));
    client.open(&user, "t : type.\none : nat.\n");
    assert_eq!(client.diagnostics(&user, Some(0)).len(), 1);
    let configuration = folder.path().join("sources.cfg");
    fs::write(&configuration, "numbers.elf\nuser.elf\n").unwrap();
    assert!(client.diagnostics(&user, Some(0)).is_empty());

    fs::remove_file(&numbers).unwrap();
    assert_eq!(
        client.diagnostics(&configuration, None)[0]["range"],
        range(0, 0, 11)
    );
    let notice = &client.diagnostics(&user, Some(0))[0]["message"];
    assert!(notice.to_string().contains("not checked"), "{notice}");
    assert!(
        client
            .request("textDocument/hover", point(&user, 0, 0))
            .is_object()
    );

    fs::write(&numbers, NUMBERS).unwrap();
    assert!(client.diagnostics(&user, Some(0)).is_empty());
    assert!(client.diagnostics(&configuration, None).is_empty());
}

#[test]
fn a_buffer_need_not_be_a_file() {
    let mut client = Client::start(&[], json!({}));
    let document =
        json!({ "uri": "untitled:1", "languageId": "twelf", "version": 3, "text": "a : b." });
    client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    let published = client.wait_for(|message| message["params"]["uri"] == "untitled:1");
    assert_eq!(
        published["params"]["diagnostics"][0]["range"],
        range(0, 4, 5)
    );
}
