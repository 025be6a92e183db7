//! The commands of Twelf's line protocol, as read from a line. Reading one does nothing else.

use crate::terminal::lines::first_word;

pub const DEFAULT_CONFIGURATION: &str = "sources.cfg";

#[derive(Copy, Clone)]
pub enum Command<'a> {
    /// A parameter and its value.
    Set(&'a str, &'a str),
    Get(&'a str),
    ReadConfiguration(&'a str),
    LoadConfiguration,
    AppendConfiguration,
    /// Reads a configuration, and loads all of it into an empty signature.
    Make(&'a str),
    LoadFile(&'a str),
    /// Loads the declaration on the lines that follow.
    ReadDeclaration,
    ShowDeclaration(&'a str),
    Top,
    TabledTop,
    Print(Listing),
    Trace(Selection<'a>),
    Break(Selection<'a>),
    ShowTrace,
    ResetTrace,
    Timers {
        show: bool,
        reset: bool,
    },
    ChangeFolder(&'a str),
    ShowFolder,
    Version,
    Help,
    Reset,
    Quit,
}

#[derive(Copy, Clone)]
pub enum Listing {
    Signature,
    Program,
    Subordination,
    Domains,
    Latex,
}

/// The constants to trace, or to pause at.
#[derive(Copy, Clone)]
pub enum Selection<'a> {
    Nothing,
    /// Names with spaces between them.
    Named(&'a str),
    Everything,
}

impl Command<'_> {
    /// The command on `line`, or what is wrong with it. A blank line has neither.
    pub fn parse(line: &str) -> Option<Result<Command<'_>, String>> {
        let (name, rest) = first_word(line);
        let needed = |what| match rest {
            "" => Err(format!("`{name}` needs {what}")),
            _ => Ok(rest),
        };
        let configuration = match rest {
            "" => DEFAULT_CONFIGURATION,
            _ => rest,
        };
        Some(match name {
            "" => return None,
            "set" => needed("a parameter")
                .map(first_word)
                .map(|(parameter, value)| Command::Set(parameter, value)),
            "get" => needed("a parameter").map(Command::Get),
            "Config.read" => Ok(Command::ReadConfiguration(configuration)),
            "make" => Ok(Command::Make(configuration)),
            "loadFile" => needed("a file").map(Command::LoadFile),
            "decl" => needed("a name").map(Command::ShowDeclaration),
            "Trace.trace" => Ok(Command::Trace(Selection::Named(rest))),
            "Trace.break" => Ok(Command::Break(Selection::Named(rest))),
            "OS.chDir" => needed("a folder").map(Command::ChangeFolder),
            "quit" => Ok(Command::Quit),
            _ => match without_argument(name) {
                None => Err(format!("unknown command `{name}`")),
                Some(command) if rest.is_empty() => Ok(command),
                Some(_) => Err(format!("`{name}` takes no argument")),
            },
        })
    }
}

fn without_argument(name: &str) -> Option<Command<'static>> {
    let timers = |show, reset| Command::Timers { show, reset };
    Some(match name {
        "Config.load" => Command::LoadConfiguration,
        "Config.append" => Command::AppendConfiguration,
        "readDecl" => Command::ReadDeclaration,
        "top" => Command::Top,
        "Table.top" => Command::TabledTop,
        "Print.sgn" => Command::Print(Listing::Signature),
        "Print.prog" => Command::Print(Listing::Program),
        "Print.subord" => Command::Print(Listing::Subordination),
        "Print.domains" => Command::Print(Listing::Domains),
        "Print.TeX.sgn" | "Print.TeX.prog" => Command::Print(Listing::Latex),
        "Trace.traceAll" => Command::Trace(Selection::Everything),
        "Trace.untrace" => Command::Trace(Selection::Nothing),
        "Trace.breakAll" => Command::Break(Selection::Everything),
        "Trace.unbreak" => Command::Break(Selection::Nothing),
        "Trace.show" => Command::ShowTrace,
        "Trace.reset" => Command::ResetTrace,
        "Timers.show" => timers(true, true),
        "Timers.check" => timers(true, false),
        "Timers.reset" => timers(false, true),
        "OS.getDir" => Command::ShowFolder,
        "OS.exit" => Command::Quit,
        "version" => Command::Version,
        "help" => Command::Help,
        "reset" => Command::Reset,
        _ => return None,
    })
}
