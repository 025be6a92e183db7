//! The commands of Twelf's line protocol, as read from a line. Reading one does nothing else.

use crate::lines::first_word;

pub enum Command<'a> {
    SetChatter(u32),
    SetUnsafe(bool),
    /// Loads a path into an empty signature.
    Make(&'a str),
    LoadFile(&'a str),
    Reset,
    Quit,
}

impl Command<'_> {
    /// The command on `line`, or what is wrong with it. A blank line has neither.
    pub fn parse(line: &str) -> Option<Result<Command<'_>, String>> {
        Some(match first_word(line) {
            ("", _) => return None,
            ("set", setting) => set(first_word(setting)),
            ("make", "") => Ok(Command::Make("sources.cfg")),
            ("make", path) => Ok(Command::Make(path)),
            ("loadFile", "") => Err("`loadFile` needs a file".into()),
            ("loadFile", path) => Ok(Command::LoadFile(path)),
            ("reset", _) => Ok(Command::Reset),
            ("quit", _) => Ok(Command::Quit),
            (command, _) => Err(format!("unknown command `{command}`")),
        })
    }
}

fn set((parameter, value): (&str, &str)) -> Result<Command<'static>, String> {
    let (command, needed) = match parameter {
        "chatter" => (
            value.parse().ok().map(Command::SetChatter),
            "a natural number",
        ),
        "unsafe" => (value.parse().ok().map(Command::SetUnsafe), "true or false"),
        _ => return Err(format!("unknown parameter `{parameter}`")),
    };
    command.ok_or_else(|| format!("`{parameter}` needs {needed}"))
}
