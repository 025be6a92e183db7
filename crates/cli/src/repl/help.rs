//! `:help`.

use super::commands::{COMMANDS, find};
use crate::terminal::output::{self, say};

/// What there is to say of a command beyond its summary.
const DETAILS: &[(&str, &str)] = &[
    (
        "load",
        "A load that fails changes nothing. `~` is your home folder.\nExample: :load ~/proofs/nat.elf",
    ),
    (
        "reload",
        "It stops at the first error in a file, and keeps what precedes that.\nThe steps after it wait for the next :reload.",
    ),
    (
        "save",
        "It writes the declarations and directives that were accepted and not undone.\nLoaded files are only named, in comments. It replaces no file but one that it wrote.\nExample: :save scratch.elf",
    ),
    (
        "show",
        "`:set implicit on` shows the implicit arguments too.\nExample: :show plus/s",
    ),
    ("rules", "Example: :rules plus"),
    (
        "rule",
        "The premises stand over a line, in the order that they run.\nExample: :rule plus/s",
    ),
    (
        "cases",
        "ON is a name in the family's %mode, or a position from 1.\nExample: :cases preservation S",
    ),
    (
        "prove",
        "A family with no rules keeps its proof. Another's rules are set aside, and stay as they are.\nExample: :prove preservation S",
    ),
    (
        "fill",
        "It prints the declaration as it would be, and changes no file.\nExample: :fill ?D",
    ),
    (
        "refute",
        "FAMILY needs a %mode, and no rules. The search takes three seconds, or the timeout.\nExample: :refute preservation",
    ),
    (
        "tree",
        "DEPTH is a number or `all`; the default is 4.\nExample: :tree 2 plus (s z) z X",
    ),
    (
        "tabled",
        "Only families that are declared %tabled get a table.\nExample: :tabled reach a X",
    ),
    ("type", "Example: :type plus/s plus/z"),
    ("why", "Each further :why says more."),
    (
        "trace",
        "It holds for the searches to come, until `:trace off`.\nExample: :trace plus",
    ),
    (
        "break",
        "At `step?`, Enter steps, o steps over, c continues and a aborts.\nExample: :break plus/s",
    ),
    (
        "set",
        "`width` is a number of columns, and the others are `on` or `off`.\nExample: :set implicit on",
    ),
];

pub fn help(topic: &str) {
    if topic.is_empty() {
        return list();
    }
    match find(topic.trim_start_matches(':')) {
        Ok(command) => {
            row(&command.usage(), command.summary);
            let details = DETAILS.iter().filter(|(name, _)| *name == command.name);
            details.for_each(|(_, text)| output::line(text));
        }
        Err(unknown) => output::error(unknown),
    }
}

fn list() {
    row("GOAL.", "find the first solution");
    row("D : GOAL.", "the same, with its derivation");
    row(";", "find the next solution");
    row("name : TYPE.", "declare, as in a file; directives work too");
    row("Ctrl-C", "stop a search, or drop what is typed");
    for command in COMMANDS {
        row(&command.usage(), command.summary);
    }
}

fn row(entry: &str, summary: &str) {
    say!("{entry:20}{summary}");
}
