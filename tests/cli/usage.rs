//! The command line itself.

use snapbox::str;

use crate::treize;

#[test]
fn help_lists_the_commands() {
    treize(&["--help"]).assert().code(0).stdout_eq(str![[r#"
An LF logical framework that reads Twelf's language. With no command, opens the files in the REPL

Usage: treize [OPTIONS] [COMMAND]
       treize [OPTIONS] [FILES]...

Commands:
  reproduce    Check the examples of Crolard's report by proof search
  check        Load files into one signature, check their theorems and run their queries
  verify       Check a certificate, and print what its theorems say
  query        Solve one goal
  cases        Print the cases that a proof lacks, as clauses to paste
  refute       Look for a counterexample to a statement, for three seconds or until --timeout
  prove        Search for a proof of a theorem, and print it as clauses to paste
  render       Draw the rules, and a derivation, as a web page or as LaTeX
  repl         Enter goals and declarations at a prompt
  loop         Work with programs in the report's own syntax
  server       Speak Twelf's server protocol on standard input and output
  lsp          Speak the Language Server Protocol on standard input and output
  export       Write the built-in signatures, queries and programs to a folder
  completions  Print a completion script for a shell
  man          Print the manual page
  help         Print this message or the help of the given subcommand(s)

Options:
      --rules <RULES>  Start with the report's rules and examples, as printed or as repaired [possible values: report, repaired]
      --unsafe         Allow %trustme, %assert and %thaw, which can make a false theorem pass
  -h, --help           Print help
  -V, --version        Print version

Limits, for each declaration or solution:
      --timeout <SECONDS>  Stop after so many seconds
      --max-steps <N>      Stop after so many goals, unfoldings and case splits
      --max-memory <MB>    Stop when terms, choices and stack take so many megabytes [default: 1024, most: 16384]

Threads:
  -j, --jobs <N>  Load and check on so many threads [default: one for each core, up to 4]

"#]]);
}

#[test]
fn the_version_is_the_package_version() {
    treize(&["--version"]).assert().code(0).stdout_eq(concat!(
        "treize ",
        env!("CARGO_PKG_VERSION"),
        "\n"
    ));
}

#[test]
fn bad_usage_has_status_two() {
    for arguments in [
        &["frobnicate"][..],
        &["check"],
        &["check", "--format", "xml", "nat.elf"],
        &["query"],
        &["query", "-n", "0", "nat"],
        &["repl", "--rules", "mine"],
        &["--rules", "report", "verify", "nat.elf"],
    ] {
        treize(arguments)
            .assert()
            .code(2)
            .stdout_eq("")
            .stderr_eq("error: [..]\n...");
    }
}
