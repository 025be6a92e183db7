//! The proofs of soundness fail as soon as a well-typed term can return the wrong number.

use std::fs;

use crate::{root, treize};

const ONE: &str = "(v-number (s zero))";

/// After `old` becomes `new` in `file`, the goal `witness` has a solution, and the file `proof`
/// has the first error.
fn bites(file: &str, [old, new]: [&str; 2], witness: &[&str], proof: &str) {
    let folder = tempfile::tempdir().unwrap();
    let folder = &folder.path().join("copy");
    treize(&["export"]).arg(folder).assert().success();
    let is_witnessed = || {
        witness.iter().all(|goal| {
            let run = treize(&["query", goal, "signatures/repaired.cfg"]).current_dir(folder);
            let output = run.output().unwrap();
            assert!(!String::from_utf8_lossy(&output.stderr).contains("error:"));
            output.status.success()
        })
    };
    assert!(!is_witnessed());

    let file = folder.join("signatures").join(file);
    let text = fs::read_to_string(&file).unwrap();
    fs::write(file, text.replacen(old, new, 1)).unwrap();
    assert!(is_witnessed());
    treize(&["check", "signatures/metatheory.cfg"])
        .current_dir(folder)
        .assert()
        .code(1)
        .stderr_eq(format!(
            "error: [..]\n[..]--> signatures/metatheory/{proof}:[..]\n..."
        ));
}

#[test]
fn the_proof_needs_the_repaired_axiom_for_mult() {
    let term = "(fn arg top* (coerce* (succ* 0*) (some* nat*) (mult 0 1 ===* 1)))";
    let witness = [
        &*format!("fd-term nils {term} (top* => nat* (mult 0 1))"),
        &format!("fd-run {term} nilv {ONE}"),
    ];
    let printed = ["axiom (mult 0 J) 0", "axiom (mult 0 J) J"];
    bites("arithmetic.elf", printed, &witness, "model-facts.elf");
}

#[test]
fn the_proof_needs_the_machine_to_run_the_proof_of_a_coercion() {
    let term = "(fn arg top* (callcc (fn ($ eps) (not (nat* 0))
        (coerce* (succ* 0*) (some* nat*) (throw (0 ==* 1) (^* eps) 0*)))))";
    let witness = [
        &*format!("fd-term nils {term} (top* => nat* 0)"),
        &format!("fd-run {term} nilv {ONE}"),
    ];
    let skip = ["execute C Env (k-then D Env K) R", "execute D Env K R"];
    bites("machine.elf", skip, &witness, "steps-facts.elf");
    bites(
        "erasure.elf",
        ["(c-then C' C)", "C"],
        &witness,
        "erasure.elf",
    );
}

#[test]
fn figure_2_returns_five_by_a_certified_theorem() {
    treize(&["check", "--certify", "queries/soundness.cfg"])
        .current_dir(root())
        .assert()
        .code(0)
        .stderr_eq("")
        .stdout_eq("...\nRs = nilv ,v v-number (s (s (s (s (s zero))))) ,v v-opaque\n...");
}
