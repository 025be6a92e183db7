//! The limits on the command line, and those of the system.

use snapbox::str;

use crate::run::on_text;
use crate::treize;

#[test]
fn an_option_may_stand_before_the_command() {
    treize(&["--timeout", "500", "check", "nat.elf"])
        .assert()
        .code(0);
    treize(&["--max-steps", "10", "query", "plus X (s Y) X", "nat.elf"])
        .assert()
        .code(1)
        .stderr_eq("error: stopped at the limit of 10 steps\n...");
    treize(&["check", "nat.elf", "trusted.elf"])
        .assert()
        .code(1);
    treize(&["--unsafe", "check", "nat.elf", "trusted.elf"])
        .assert()
        .code(0);
}

#[test]
fn an_option_that_the_command_lacks_is_refused() {
    treize(&["--rules", "report", "verify", "nat.elf"])
        .assert()
        .code(2)
        .stderr_eq(str![[r#"
error: `--rules` cannot stand before this command
...
"#]]);
}

/// A program whose one equation is beyond the prover.
const PRODUCT: &str = "cst p = proc [x:nat(mult(40,40))] out [z:nat(1600)] { z := x; };";

#[test]
fn annotate_keeps_to_the_memory_limit() {
    let outcome = on_text(&["annotate", "--max-memory", "2"], PRODUCT, &[]);
    assert_eq!(
        outcome,
        (2, "error: stopped at the memory limit of 2 MB\n".to_owned())
    );
}

#[cfg(target_os = "linux")]
mod address_space {
    use snapbox::cmd::Command;

    use crate::root;

    /// The program, after `ulimit -v`.
    fn within(kilobytes: u32, arguments: &[&str]) -> Command {
        Command::new("sh")
            .args(["-c", &format!("ulimit -v {kilobytes} && exec \"$@\""), "sh"])
            .arg(env!("CARGO_BIN_EXE_treize"))
            .args(arguments)
            .current_dir(root().join("queries/programs"))
    }

    #[test]
    fn a_little_is_enough() {
        within(200_000, &["loop", "check", "figure2.loop"])
            .assert()
            .code(0);
        within(200_000, &["reproduce"]).assert().code(0);
        for kilobytes in [200_000, 500_000] {
            let annotate = ["loop", "annotate", "unannotated/figure2-five.loop"];
            within(kilobytes, &annotate).assert().code(0);
        }
    }

    #[test]
    fn too_little_is_an_error() {
        within(40_000, &["loop", "check", "figure2.loop"])
            .assert()
            .code(2)
            .stderr_eq("error: out of memory: the system has no more to give\n...");
    }
}
