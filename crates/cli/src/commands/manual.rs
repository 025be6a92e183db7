//! `treize man` and `treize completions`, both made from the description of the command line.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::arguments::Arguments;
use crate::status::Status;
use crate::terminal::output;

const EXIT_STATUS: &str = "\
.SH \"EXIT STATUS\"
0 if the input is accepted, 1 if it is rejected, and 2 if there is no verdict.
.SH ENVIRONMENT
.TP
.B NO_COLOR
Turns colours off, unless it is empty.
.TP
.B CLICOLOR_FORCE
Turns colours on even in a pipe or a file, unless it is empty or NO_COLOR is set.
.TP
.B CLICOLOR
0 turns colours off.
.TP
.B TERM
dumb turns off colours, the progress line and the line editor.";

pub fn completions(shell: Shell) -> Status {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "treize", &mut script);
    output::line(String::from_utf8_lossy(&script).trim());
    Status::Accepted
}

/// Prints one page for all the commands, so that there is one file to install.
pub fn page() -> io::Result<Status> {
    let mut root = Arguments::command().disable_help_subcommand(true);
    root.build();
    let mut page = Vec::new();
    let man = Man::new(root.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_options_section(&mut page)?;
    commands(&root, &mut page)?;
    output::line(String::from_utf8_lossy(&page) + EXIT_STATUS);
    Ok(Status::Accepted)
}

fn commands(parent: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    for command in parent.get_subcommands() {
        if command.has_subcommands() {
            commands(command, page)?;
            continue;
        }
        let name = command.get_bin_name().unwrap_or_default();
        writeln!(page, ".SH \"{}\"", name.to_uppercase())?;
        let (man, mut sections) = (Man::new(command.clone()), Vec::new());
        man.render_synopsis_section(&mut sections)?;
        man.render_description_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        man.render_extra_section(&mut sections)?;
        let sections = String::from_utf8_lossy(&sections).replace(".SH EXTRA", ".PP");
        page.write_all(sections.replace("\n.SH ", "\n.SS ").as_bytes())?;
    }
    Ok(())
}
