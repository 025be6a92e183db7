//! `treize repl`: goals, declarations and commands at a prompt.

mod commands;
mod completion;
mod debugging;
mod entries;
mod files;
mod help;
mod history;
mod plain;
mod proving;
mod reader;
mod settings;
mod terminal;
mod workspace;

use std::io;

use treize_engine::{Diagnostic, Strategy};

use self::commands::Flow;
use self::entries::Entry;
use self::reader::Reader;
use self::terminal::Terminal;
use self::workspace::Workspace;
use crate::arguments::Trust;
use crate::setup::Setup;
use crate::source::Source;
use crate::status::Status;
use crate::terminal::{observers, output, progress};

struct Repl {
    workspace: Workspace,
    reader: Reader,
}

pub fn run(setup: &Setup, sources: Vec<Source>, trust: &Trust) -> io::Result<Status> {
    if sources.contains(&Source::StandardInput) {
        output::error("the REPL reads its entries from standard input, so `-` cannot be a file");
        return Ok(Status::Trouble);
    }
    let mut workspace = Workspace::new(setup);
    workspace.engine.options.allow_unsafe = trust.allow_unsafe;
    let terminal = Terminal::open(setup.cancellation())?;
    if terminal.is_some() {
        output::on_screen(&format!(
            "treize {}. End a goal or a declaration with a period.\n\
             Enter ; for the next solution, :help for the commands, Ctrl-D to leave.\n",
            env!("CARGO_PKG_VERSION")
        ));
    }
    for source in sources {
        // A rejected file can be mended and reloaded; a mistyped path cannot.
        if workspace.add(source) == Status::Trouble {
            return Ok(Status::Trouble);
        }
    }
    let reader = Reader::new(terminal);
    Repl { workspace, reader }.converse()?;
    Ok(Status::Accepted)
}

impl Repl {
    fn converse(&mut self) -> io::Result<()> {
        loop {
            self.reader.offer(&self.workspace.engine);
            match self.reader.next()? {
                Entry::Phrase(text) if self.workspace.engine.is_goal(&text) => {
                    self.solve(&text, 0)?
                }
                Entry::Phrase(text) => _ = self.workspace.add(Source::Typed(text)),
                Entry::Unfinished(text) => output::error(format_args!(
                    "`{text}` is dropped: a goal or a declaration ends with a period"
                )),
                Entry::More => match self.workspace.waiting.take() {
                    Some((goal, shown)) => self.solve(&goal, shown)?,
                    None => output::error("no goal is waiting for `;`"),
                },
                Entry::Command(line) => match commands::execute(&mut self.workspace, &line) {
                    Flow::Continue => {}
                    Flow::Quit => return Ok(()),
                },
                Entry::End => return Ok(()),
            }
        }
    }

    /// Prints a solution, and another for each `;` that comes next.
    ///
    /// A search holds the engine, so it cannot outlast a command. After one it is run again, past
    /// the solutions that were `shown`.
    fn solve(&mut self, goal: &str, shown: u64) -> io::Result<()> {
        let report = |problem: Diagnostic| output::diagnostic(&problem);
        self.workspace.forget_goal();
        let Ok(mut solutions) = self
            .workspace
            .engine
            .pose(goal, Strategy::DepthFirst)
            .map_err(report)
        else {
            return Ok(());
        };
        let mut found = 0;
        while let Some(solution) = progress::during("searching", || solutions.next()) {
            let Ok(solution) = solution.map_err(report) else {
                return Ok(());
            };
            found += 1;
            if found <= shown {
                continue;
            }
            output::solution(&solution);
            if !self.reader.wants_more()? {
                self.workspace.waiting = Some((goal.to_owned(), found));
                return Ok(());
            }
        }
        output::exhausted(found);
        if found == 0 {
            observers::why_not(&mut self.workspace.engine, goal, 0);
            self.workspace.failed = Some((goal.to_owned(), 0));
        }
        Ok(())
    }
}
