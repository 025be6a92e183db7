//! The `Trace` commands.

use treize_engine::{Console, Resume, Trace};

use super::input::Input;
use super::{Abort, Outcome, Server, report};
use crate::server::protocol::Selection;
use crate::terminal::output::{self, say};

/// Shows a trace within the reply, and takes the stepper's commands from the server's input.
struct Stepper(Input);

impl Console for Stepper {
    fn show(&mut self, line: &str) {
        output::line(line);
    }

    fn pause(&mut self) -> Resume {
        loop {
            report::prompt("step? ");
            return match self.0.line().as_deref().map(str::trim) {
                Ok("" | "s") => Resume::Step,
                Ok("o") => Resume::Over,
                Ok("c") => Resume::Continue,
                Ok("a") | Err(_) => Resume::Abort,
                Ok(_) => {
                    say!("Enter or s: step.  o: step over.  c: continue.  a: abort.");
                    continue;
                }
            };
        }
    }
}

impl Server {
    pub(super) fn trace(&mut self, selection: Selection) -> Outcome {
        let shown = match selection {
            Selection::Everything => Some(Vec::new()),
            _ => Some(self.names(selection)?).filter(|names| !names.is_empty()),
        };
        self.change_trace(|trace| trace.shown = shown);
        Ok(())
    }

    pub(super) fn pause_at(&mut self, selection: Selection) -> Outcome {
        let names = self.names(selection)?;
        self.change_trace(|trace| trace.breakpoints = names);
        Ok(())
    }

    pub(super) fn show_trace(&mut self) {
        let trace = self.engine.observers.trace.as_ref();
        match trace.and_then(|trace| trace.shown.as_deref()) {
            None => say!("Traced: nothing"),
            Some([]) => say!("Traced: everything"),
            Some(names) => say!("Traced: {}", names.join(" ")),
        }
        match trace.map_or(&[][..], |trace| &trace.breakpoints) {
            [] => say!("Breakpoints: none"),
            names => say!("Breakpoints: {}", names.join(" ")),
        }
    }

    fn names(&self, selection: Selection) -> Result<Vec<String>, Abort> {
        let declared = |name: &str| {
            if self.engine.constants().any(|constant| constant == name) {
                Ok(name.to_owned())
            } else {
                Err(Abort::Usage(format!("`{name}` is not declared")))
            }
        };
        match selection {
            Selection::Nothing => Ok(Vec::new()),
            Selection::Named(names) => names.split_whitespace().map(declared).collect(),
            Selection::Everything => Ok(self.engine.constants().map(str::to_owned).collect()),
        }
    }

    fn change_trace(&mut self, change: impl FnOnce(&mut Trace)) {
        let console = Box::new(Stepper(self.input.clone()));
        crate::terminal::observers::change_trace(&mut self.engine, |trace| {
            trace.console = console;
            change(trace);
        });
    }
}
