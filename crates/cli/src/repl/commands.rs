//! The commands that start with a colon.

use treize_engine::{Diagnostic, Event, Strategy};

use super::workspace::Workspace;
use super::{debugging, files, help, proving, settings};
use crate::commands::{cases, refute};
use crate::terminal::lines::first_word;
use crate::terminal::output::{self, say};
use crate::terminal::pictures;

pub struct Command {
    pub name: &'static str,
    /// As `:help` shows it: empty if there is none, and in brackets if it is optional.
    argument: &'static str,
    pub summary: &'static str,
    /// `None` leaves the REPL.
    action: Option<fn(&mut Workspace, &str)>,
}

pub enum Flow {
    Continue,
    Quit,
}

pub const COMMANDS: &[Command] = &[
    Command {
        name: "load",
        argument: "PATH",
        summary: "add a .elf file, a .cfg file or a folder",
        action: Some(files::load),
    },
    Command {
        name: "reload",
        argument: "",
        summary: "read the files again, keeping typed declarations",
        action: Some(|workspace, _| _ = workspace.reload()),
    },
    Command {
        name: "save",
        argument: "FILE",
        summary: "write the typed declarations to a new file",
        action: Some(files::save),
    },
    Command {
        name: "save!",
        argument: "FILE",
        summary: "the same, even if the file exists",
        action: Some(files::overwrite),
    },
    Command {
        name: "undo",
        argument: "",
        summary: "take back the last declaration or :load",
        action: Some(undo),
    },
    Command {
        name: "reset",
        argument: "",
        summary: "empty the signature",
        action: Some(|workspace, _| workspace.reset()),
    },
    Command {
        name: "show",
        argument: "NAME",
        summary: "print a constant's declaration",
        action: Some(|workspace, name| print(workspace.engine.declaration(name))),
    },
    Command {
        name: "rules",
        argument: "FAMILY",
        summary: "print a family's rules, in the order of search",
        action: Some(rules),
    },
    Command {
        name: "rule",
        argument: "NAME",
        summary: "draw a rule, or all the rules of a family",
        action: Some(|workspace, name| print(pictures::rule(&mut workspace.engine, name))),
    },
    Command {
        name: "cases",
        argument: "FAMILY [ON]",
        summary: "print a family's missing cases, split on the input ON",
        action: Some(|workspace, argument| {
            let (family, on) = first_word(argument);
            let on = (!on.is_empty()).then_some(on);
            cases::list(&mut workspace.engine, family, on);
        }),
    },
    Command {
        name: "prove",
        argument: "FAMILY [ON]",
        summary: "search for a proof, by induction on the input ON",
        action: Some(proving::prove),
    },
    Command {
        name: "refute",
        argument: "FAMILY",
        summary: "look for a counterexample to a statement",
        action: Some(|workspace, family| {
            refute::report(&mut workspace.engine, family);
        }),
    },
    Command {
        name: "holes",
        argument: "",
        summary: "print what each hole needs",
        action: Some(|workspace, _| match workspace.engine.holes() {
            [] => output::line("There are no holes."),
            holes => (holes.iter()).for_each(|hole| output::line(hole.diagnostic.render(false))),
        }),
    },
    Command {
        name: "fill",
        argument: "[HOLE|LINE]",
        summary: "search for a term for a hole, or for each",
        action: Some(proving::fill),
    },
    Command {
        name: "tree",
        argument: "[DEPTH] GOAL",
        summary: "draw a derivation, folded below DEPTH",
        action: Some(tree),
    },
    Command {
        name: "tabled",
        argument: "GOAL",
        summary: "find all answers by tabled search",
        action: Some(tabled),
    },
    Command {
        name: "type",
        argument: "TERM",
        summary: "infer a term's type",
        action: Some(|workspace, term| print(workspace.engine.infer(term))),
    },
    Command {
        name: "why",
        argument: "",
        summary: "say more about why the last goal failed",
        action: Some(debugging::why),
    },
    Command {
        name: "trace",
        argument: "[NAMES|off]",
        summary: "print the steps of these families and rules, or of all",
        action: Some(debugging::trace),
    },
    Command {
        name: "break",
        argument: "NAMES|off",
        summary: "step through a search from these families and rules on",
        action: Some(debugging::breakpoints),
    },
    Command {
        name: "set",
        argument: "[NAME VALUE]",
        summary: "change a setting, or list them",
        action: Some(set),
    },
    Command {
        name: "help",
        argument: "[COMMAND]",
        summary: "print this list, or more about a command",
        action: Some(|_, topic| help::help(topic)),
    },
    Command {
        name: "quit",
        argument: "",
        summary: "leave, as Ctrl-D does",
        action: None,
    },
];

impl Command {
    pub fn usage(&self) -> String {
        format!(":{} {}", self.name, self.argument)
    }

    fn accepts(&self, argument: &str) -> bool {
        self.argument.starts_with('[') || self.argument.is_empty() == argument.is_empty()
    }
}

/// The command called `name`, or the complaint that there is none.
pub fn find(name: &str) -> Result<&'static Command, String> {
    let meant = if name == "exit" { "quit" } else { name };
    let found = COMMANDS.iter().find(|command| command.name == meant);
    found.ok_or_else(|| format!("unknown command `:{name}`; try :help"))
}

pub fn execute(workspace: &mut Workspace, line: &str) -> Flow {
    let (name, argument) = first_word(without_period(line));
    match find(name) {
        Err(unknown) => output::error(unknown),
        Ok(command) if !command.accepts(argument) => {
            output::error(format_args!("usage: {}", command.usage().trim_end()));
        }
        Ok(command) => match command.action {
            Some(action) => action(workspace, argument),
            None => return Flow::Quit,
        },
    }
    Flow::Continue
}

/// `line` without the period that habit puts after it. One that ends a path such as `..` stays.
fn without_period(line: &str) -> &str {
    line.strip_suffix('.')
        .filter(|rest| !(rest.starts_with("load") && rest.ends_with([' ', '.', '/'])))
        .unwrap_or(line)
}

fn undo(workspace: &mut Workspace, _: &str) {
    match workspace.undo() {
        Some(source) => say!("Took back {source}."),
        None => output::error("there is nothing to undo"),
    }
}

fn rules(workspace: &mut Workspace, family: &str) {
    print(workspace.engine.rules(family).map(|rules| {
        if rules.is_empty() {
            format!("`{family}` has no rules.")
        } else {
            rules.join("\n")
        }
    }));
}

fn tree(workspace: &mut Workspace, argument: &str) {
    const DEFAULT_DEPTH: usize = 4;
    workspace.waiting = None;
    let (first, rest) = first_word(argument);
    let (depth, goal) = match first.parse() {
        Ok(depth) => (depth, rest),
        Err(_) if first == "all" => (usize::MAX, rest),
        Err(_) => (DEFAULT_DEPTH, argument),
    };
    if goal.is_empty() {
        output::error("usage: :tree [DEPTH] GOAL");
    } else if let Err(problem) = pictures::tree(&mut workspace.engine, goal, depth) {
        output::diagnostic(&problem);
    }
}

fn tabled(workspace: &mut Workspace, goal: &str) {
    workspace.forget_goal();
    let outcome = (workspace.engine.pose(goal, Strategy::Tabled(None))).and_then(|mut answers| {
        answers.try_fold(0, |count, answer| {
            output::numbered(&answer?);
            Ok(count + 1)
        })
    });
    output::everything(outcome.map_or_else(Event::Diagnostic, Event::QueryFinished));
}

fn set(workspace: &mut Workspace, argument: &str) {
    match first_word(argument) {
        ("", _) => settings::list(workspace),
        (name, value) => settings::set(workspace, name, value).unwrap_or_else(output::error),
    }
}

fn print(result: Result<String, Diagnostic>) {
    match result {
        Ok(text) => output::line(text),
        Err(problem) => output::diagnostic(&problem),
    }
}
