//! The proofs in `signatures/metatheory/` need every repair, and trust nothing.

use std::fs;
use std::path::Path;

use crate::{root, treize};

/// An edit that takes the force out of one repair. It keeps the number of the rule's premises, so
/// that the proof fails for want of a fact, and not of an argument.
struct Undoing {
    /// In `signatures/repaired/`.
    file: &'static str,
    /// The rule that is edited.
    rule: &'static str,
    old: &'static str,
    new: &'static str,
    /// A procedure that is then well typed, with a translation that is not.
    witness: &'static str,
}

const fn undo(
    [file, rule]: [&'static str; 2],
    [old, new]: [&'static str; 2],
    witness: &'static str,
) -> Undoing {
    Undoing {
        file,
        rule,
        old,
        new,
        witness,
    }
}

impl Undoing {
    fn apply(&self, folder: &Path) {
        let file = folder.join("signatures/repaired").join(self.file);
        let mut text = fs::read_to_string(&file).unwrap();
        let rule = text.find(&format!("\n{} :", self.rule)).unwrap();
        let end = rule + text[rule..].find(".\n").unwrap();
        let start = rule + text[rule..end].find(self.old).unwrap();
        text.replace_range(start..start + self.old.len(), self.new);
        fs::write(file, text).unwrap();
    }

    fn is_simple(&self) -> bool {
        self.file.starts_with("is")
    }

    /// What the rules in `folder` make of the witness.
    fn verdict(&self, folder: &Path) -> String {
        let program = format!("cst main = {};", self.witness);
        fs::write(folder.join("witness.loop"), program).unwrap();
        let output = treize(&["loop", "check", "--format", "json", "witness.loop"])
            .args(["--rules", "signatures/repaired.cfg"])
            .args(self.is_simple().then_some("--simple"))
            .current_dir(folder)
            .output()
            .unwrap();
        let object: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        object["verdict"].as_str().unwrap().to_owned()
    }

    /// Checks that the edit makes the theorem false, and that the proof then fails.
    fn breaks_the_proof(&self) {
        let (folder, rule) = (tempfile::tempdir().unwrap(), self.rule);
        let folder = &folder.path().join("copy");
        treize(&["export"]).arg(folder).assert().success();
        assert_ne!(self.verdict(folder), "bad-translation", "{rule}");
        self.apply(folder);
        assert_eq!(self.verdict(folder), "bad-translation", "{rule}");

        let proof = if self.is_simple() { "is-fs" } else { "id-fd" };
        treize(&["check", "signatures/metatheory.cfg"])
            .current_dir(folder)
            .assert()
            .code(1)
            .stderr_eq(format!(
                "error: [..]\n[..]--> signatures/metatheory/{proof}.elf:[..]\n..."
            ));
    }
}

#[test]
fn the_proof_needs_repair_16() {
    undo(
        ["id-fd.elf", "id-fd/tr_seq_label"],
        ["(let Y U T)", "T"],
        "proc [] out exists u [z:nat(u)] {
           k: { jump(k{0}, 0)[z:nat(0)]; [0 in exists u [z:nat(u)]] } exists u [z:nat(u)];
           ?u. [u in exists u [z:nat(u)]] }",
    )
    .breaks_the_proof();
}

#[test]
fn the_proof_needs_each_premise_of_repair_17() {
    for undoing in [
        undo(
            ["id.elf", "id/t_proc_decl"],
            ["disjoint Zs G'", "disjoint Zs nil"],
            "proc [z:nat(0)] out [z:nat(0)] { z := 1; z := z; }",
        ),
        undo(
            ["id.elf", "id/t_cst"],
            ["notin Y O", "notin Y nil"],
            "proc [] out [z:nat(0)] { z := 0; cst z = 1; }",
        ),
        undo(
            ["id.elf", "id/t_var"],
            ["notin Y G", "notin Y nil"],
            "proc [x:nat(0)] out [z:nat(0)] { var x := 1; z := x; }",
        ),
        undo(
            ["id.elf", "id/t_label"],
            ["notin Y W", "notin Y nil"],
            "proc [] out [z:nat(0)] { z := 0; z: { }[z:nat(0)]; }",
        ),
        undo(
            ["id.elf", "id/t_for"],
            ["notin Y (W 0)", "notin Y nil"],
            "proc [] out [z:top] { for z:nat(i) := 0 until 0 { var y := z; inc(y); } z:top; }",
        ),
        undo(
            ["is.elf", "is/t_proc"],
            ["disjoint' Zs G'", "disjoint' Zs nil'"],
            "proc [z:nat] out [z:nat] { z := *; z := z; }",
        ),
        undo(
            ["is.elf", "is/t_cst"],
            ["notin' Y O", "notin' Y nil'"],
            "proc [] out [z:nat] { z := 0; cst z = *; }",
        ),
        undo(
            ["is.elf", "is/t_var"],
            ["notin' Y G", "notin' Y nil'"],
            "proc [x:nat] out [z:nat] { var x := *; z := x; }",
        ),
        undo(
            ["is.elf", "is/t_for"],
            ["notin' Y W", "notin' Y nil'"],
            "proc [] out [z:top] { for z := 0 until 0 { var y := z; inc(y); }[z:top]; }",
        ),
    ] {
        undoing.breaks_the_proof();
    }
}

#[test]
fn the_proof_needs_repair_18() {
    undo(
        ["is.elf", "is/t_var"],
        ["notin' Y O", "notin' Y nil'"],
        "proc [] out [z:nat] { z := 0; var z := *; }",
    )
    .breaks_the_proof();
}

#[test]
fn both_proofs_need_repair_19() {
    let witness = "proc [] out [z:top] { }";
    for rule in [
        ["id-fd.elf", "id-fd/tr_header_i"],
        ["is-fs.elf", "is-fs/tr_exp_4"],
    ] {
        undo(rule, ["Xs Fs T')", "Xs Fs T)"], witness).breaks_the_proof();
    }
}

#[test]
fn the_proof_needs_repair_23() {
    undo(
        ["is.elf", "is/t_proc"],
        ["subset' W W", "subset' nil' W"],
        "proc [] out [z:top, z:nat] { z := 0; }",
    )
    .breaks_the_proof();
}

#[test]
fn the_proofs_are_accepted_with_nothing_on_trust() {
    treize(&["check", "signatures/metatheory.cfg"])
        .current_dir(root())
        .assert()
        .code(0)
        .stderr_eq("");
    // The other ways round a proof need `--unsafe`.
    for folder in ["signatures", "signatures/repaired", "signatures/metatheory"] {
        for entry in fs::read_dir(root().join(folder)).unwrap() {
            let file = entry.unwrap().path();
            if file.is_file() {
                let text = fs::read_to_string(&file).unwrap();
                assert!(!text.contains("%unique"), "{}", file.display());
            }
        }
    }
}

#[test]
fn on_figure_2_the_theorem_builds_what_search_finds() {
    let answer = |goal| {
        let run = treize(&["query", goal, "queries/metatheory.cfg"]).current_dir(root());
        String::from_utf8(run.assert().code(0).get_output().stdout.clone()).unwrap()
    };
    let built =
        answer("id-preservation figure2-typed figure2-translated figure2-type-translated D");
    assert!(built.contains("fd/tc_callcc"));
    assert_eq!(
        built,
        answer("D : fd-term nils figure2-term figure2-formula")
    );
}
