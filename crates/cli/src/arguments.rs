//! The command line. The comments here are the text of `--help`.

use std::env;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ErrorKind};
use clap::{ArgGroup, Args, CommandFactory, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;
use treize_loop::rules::{RuleSet, Rules};
use treize_loop::run::Argument;

use crate::setup::Limits;
use crate::source::Source;

/// An LF logical framework that reads Twelf's language. With no command, opens the files in the REPL.
#[derive(Parser)]
#[command(name = "treize", version)]
#[command(override_usage = "treize [OPTIONS] [COMMAND]\n       treize [OPTIONS] [FILES]...")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,

    #[command(flatten)]
    pub builtin: Builtin,

    #[command(flatten)]
    pub trust: Trust,

    #[command(flatten)]
    pub limits: Limits,
}

impl Arguments {
    /// Reads the command line. An option before the command is handed to it, or else refused.
    pub fn read() -> Result<Arguments, clap::Error> {
        let mut arguments = match Arguments::try_parse() {
            Err(error) if names_file(&error) => {
                let mut words = Vec::from_iter(env::args_os());
                words.insert(1, "repl".into());
                Arguments::try_parse_from(words)?
            }
            parsed => parsed?,
        };
        let (trust, builtin) = match &mut arguments.command {
            None => return Ok(arguments),
            Some(Command::Check(check)) => (Some(&mut check.trust), Some(&mut check.builtin)),
            Some(
                Command::Query(Query { preload, .. })
                | Command::Cases(Cases { preload, .. })
                | Command::Prove(Prove { preload, .. })
                | Command::Refute(Refute { preload, .. })
                | Command::Render(Render { preload, .. })
                | Command::Sweep(preload)
                | Command::Repl(preload),
            ) => (Some(&mut preload.trust), Some(&mut preload.builtin)),
            Some(Command::Lsp { trust, .. }) => (Some(trust), None),
            Some(_) => (None, None),
        };
        let misplaced = |option| {
            let message = format!("`{option}` cannot stand before this command");
            Arguments::command().error(ErrorKind::ArgumentConflict, message)
        };
        if arguments.trust.allow_unsafe {
            trust.ok_or_else(|| misplaced("--unsafe"))?.allow_unsafe = true;
        }
        if let Some(rules) = arguments.builtin.rules {
            builtin
                .ok_or_else(|| misplaced("--rules"))?
                .rules
                .get_or_insert(rules);
        }
        Ok(arguments)
    }
}

/// Whether `error` is about a path that stands where the command should.
fn names_file(error: &clap::Error) -> bool {
    let Some(word) = error.get(ContextKind::InvalidSubcommand) else {
        return false;
    };
    let word = word.to_string();
    let is_command = |word| Arguments::command().find_subcommand(word).is_some();
    let mut before = env::args_os().take_while(|earlier| *earlier != *word);
    (word.contains(['.', '/']) || Path::new(&word).exists()) && !before.any(is_command)
}

#[derive(Subcommand)]
pub enum Command {
    /// Check the examples of Crolard's report by proof search
    #[command(after_help = "Example:\n  treize reproduce")]
    Reproduce {
        /// Also write the programs, their derivations and the rules as one page
        #[arg(long, value_name = "FILE")]
        html: Option<PathBuf>,
        /// Show the goals, types and theorems as they are encoded in LF
        #[arg(long)]
        lf: bool,
    },

    /// Load files into one signature, check their theorems and run their queries
    #[command(after_help = "Example:\n  treize check --certify nat.elf proofs/")]
    Check(Check),

    /// Check a certificate, and print what its theorems say
    #[command(
        after_help = "Example:\n  treize check --certificate nat.proof nat.elf\n  treize verify nat.proof"
    )]
    Verify {
        /// What `check --certificate` wrote, or - for standard input
        file: PathBuf,

        /// Print only the verdict
        #[arg(short, long)]
        quiet: bool,
    },

    /// Solve one goal
    #[command(after_help = "Example:\n  treize query -n all 'plus X Y (s z)' nat.elf")]
    Query(Query),

    /// Print the cases that a proof lacks, as clauses to paste
    #[command(after_help = "Example:\n  treize cases preservation lambda.elf --on S")]
    Cases(Cases),

    /// Look for a counterexample to a statement, for three seconds or until --timeout
    #[command(after_help = "Example:\n  treize refute preservation lambda.elf --timeout 60")]
    Refute(Refute),

    /// Test treize itself: look for a counterexample to every theorem that it certifies
    #[command(
        hide = true,
        after_help = "Example:\n  treize sweep proofs/ --max-steps 5000"
    )]
    Sweep(Preload),

    /// Search for a proof of a theorem, and print it as clauses to paste
    #[command(after_help = "Example:\n  treize prove preservation lambda.elf --on S")]
    Prove(Prove),

    /// Draw the rules, and a derivation, as a web page or as LaTeX
    #[command(after_help = "Example:\n  treize render nat.elf -o nat.html --goal 'plus X Y (s z)'")]
    Render(Render),

    /// Enter goals and declarations at a prompt
    #[command(after_help = "Example:\n  treize repl --rules report")]
    Repl(Preload),

    /// Work with programs in the report's own syntax
    #[command(subcommand, after_help = "Example:\n  treize loop check figure1.loop")]
    Loop(Loop),

    /// Speak Twelf's server protocol on standard input and output
    #[command(after_help = "Example:\n  echo 'make sources.cfg' | treize server")]
    Server,

    /// Speak the Language Server Protocol on standard input and output
    #[command(after_help = "Example:\n  treize lsp --timeout 10")]
    Lsp {
        #[command(flatten)]
        trust: Trust,

        /// Does nothing; some editors pass it
        #[arg(long)]
        stdio: bool,
    },

    /// Write the built-in signatures, queries and programs to a folder
    #[command(after_help = "Example:\n  treize export crolard")]
    Export {
        /// It is made if it is missing; no file in it is overwritten
        folder: PathBuf,
    },

    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(treize completions bash)")]
    Completions {
        /// The shell that will read it
        shell: Shell,
    },

    /// Print the manual page
    #[command(after_help = "Example:\n  treize man > ~/.local/share/man/man1/treize.1")]
    Man,
}

#[derive(Args)]
pub struct Check {
    /// .elf files, .cfg files, folders that hold a sources.cfg, or - for standard input
    #[arg(required = true)]
    pub files: Vec<PathBuf>,

    /// Have the kernel check every solution, and a small checker every theorem
    #[arg(long)]
    pub certify: bool,

    /// Certify, and write the signature with its proofs for `treize verify`
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,

    #[command(flatten)]
    pub builtin: Builtin,

    #[command(flatten)]
    pub trust: Trust,

    #[command(flatten)]
    pub watching: Watching,

    /// Check again on each save, from the first changed declaration, until Ctrl-C
    #[arg(long)]
    pub watch: bool,

    /// Run queries without printing them or their solutions
    #[arg(short, long)]
    pub quiet: bool,

    /// How to print solutions, errors and the verdict
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
}

#[derive(Copy, Clone, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Args)]
pub struct Cases {
    /// A family that has a %mode
    pub family: String,

    #[command(flatten)]
    pub preload: Preload,

    /// The input to split first: its name in the %mode, or its position from 1
    #[arg(long, value_name = "ARGUMENT")]
    pub on: Option<String>,

    /// Split this rule instead, on its variable that --on names
    #[arg(long, value_name = "NAME|LINE", requires = "on")]
    pub rule: Option<String>,
}

#[derive(Args)]
pub struct Refute {
    /// A family that has a %mode; it needs no rules
    pub family: String,

    #[command(flatten)]
    pub preload: Preload,
}

#[derive(Args)]
pub struct Prove {
    /// A family that has a %mode; any rules that it has are set aside
    pub family: String,

    #[command(flatten)]
    pub preload: Preload,

    /// The input to do induction on: its name in the %mode, or its position from 1; one for each family
    #[arg(long, value_name = "ARGUMENT", value_delimiter = ',')]
    pub on: Vec<String>,

    /// Prove these families too, by mutual induction
    #[arg(long, value_name = "FAMILY", value_delimiter = ',')]
    pub with: Vec<String>,

    /// The blocks that its contexts are made of [default: those of its %worlds or its forallG]
    #[arg(long, value_name = "BLOCK", value_delimiter = ',')]
    pub worlds: Vec<String>,

    /// How many rules deep an output may be [default: 10]
    #[arg(long, value_name = "N")]
    pub depth: Option<u32>,

    /// How often a variable, and then its parts, may be split [default: 2]
    #[arg(long, value_name = "N")]
    pub splits: Option<u32>,
}

#[derive(Args)]
pub struct Query {
    /// A type to inhabit; `D : GOAL` also prints the derivation
    pub goal: String,

    #[command(flatten)]
    pub preload: Preload,

    #[command(flatten)]
    pub watching: Watching,

    /// The most solutions to print: a number, or `all`
    #[arg(short = 'n', long, value_name = "N", default_value = "1", value_parser = count)]
    pub solutions: usize,

    /// Draw the first solution's derivation, folded below DEPTH: a number, or `all`
    #[arg(long, value_name = "DEPTH", value_parser = depth, conflicts_with = "solutions")]
    pub tree: Option<usize>,

    /// Have the kernel check every solution
    #[arg(long)]
    pub certify: bool,
}

#[derive(Args)]
#[command(group = ArgGroup::new("input").args(["files", "rules"]).required(true).multiple(true))]
pub struct Render {
    #[command(flatten)]
    pub preload: Preload,

    /// The file to write: its extension, .html or .tex, picks the format
    #[arg(short, long, value_name = "FILE", value_parser = destination)]
    pub output: Destination,

    /// Also draw the first derivation of this goal
    #[arg(long)]
    pub goal: Option<String>,
}

#[derive(Clone)]
pub struct Destination {
    pub path: PathBuf,
    pub medium: Medium,
}

#[derive(Copy, Clone)]
pub enum Medium {
    Html,
    Latex,
}

#[derive(Subcommand)]
pub enum Loop {
    /// Find the type of each constant, and check that its translation has the translated type
    #[command(after_help = "Example:\n  treize loop check figure1.loop")]
    Check {
        #[command(flatten)]
        file: ProgramFile,

        /// How to print the types, errors and the verdict
        #[arg(long, value_enum, default_value_t = Format::Text)]
        format: Format,
    },

    /// Check a program, and print its functional translation
    #[command(after_help = "Example:\n  treize loop translate figure1.loop")]
    Translate {
        #[command(flatten)]
        file: ProgramFile,

        /// Print the program and its queries as a Twelf file instead, unchecked
        #[arg(long)]
        lf: bool,
    },

    /// Check a program, call one of its procedures, and print the outputs
    #[command(after_help = "Example:\n  treize loop run figure1.loop p_add 20 22")]
    Run {
        #[command(flatten)]
        file: ProgramFile,

        /// The constant to call
        name: String,

        /// For each input a numeral, or `_` for a value that must not be used
        arguments: Vec<Argument>,
    },

    /// Print a program with its missing coercions filled in
    #[command(after_help = "Example:\n  treize loop annotate draft.loop > proved.loop")]
    Annotate {
        #[command(flatten)]
        file: ProgramFile,
    },
}

#[derive(Args)]
pub struct ProgramFile {
    /// A .loop file, or - for standard input
    #[arg(value_name = "FILE")]
    pub path: PathBuf,

    /// The rules that judge it: `report`, `repaired`, or the path of a .cfg file
    #[arg(long, default_value = "repaired", value_parser = rule_set)]
    pub rules: RuleSet,

    /// Use the simple type systems, IS and FS
    #[arg(long)]
    pub simple: bool,
}

#[derive(Args)]
pub struct Preload {
    /// .elf files, .cfg files, folders that hold a sources.cfg, or - for standard input (not in repl)
    files: Vec<PathBuf>,

    #[command(flatten)]
    builtin: Builtin,

    #[command(flatten)]
    pub trust: Trust,
}

impl Preload {
    /// What to load, in order.
    pub fn sources(&self) -> Vec<Source> {
        let files = self.files.iter().map(|path| Source::argument(path));
        self.builtin.source().into_iter().chain(files).collect()
    }
}

#[derive(Args)]
pub struct Builtin {
    /// Start with the report's rules and examples, as printed or as repaired
    #[arg(long, value_parser = builtin_rules())]
    rules: Option<Rules>,
}

impl Builtin {
    pub fn source(&self) -> Option<Source> {
        self.rules.map(Source::Builtin)
    }
}

#[derive(Args)]
pub struct Watching {
    /// Print each step of each search, or only those of these families and rules
    #[arg(long, value_name = "NAMES", num_args = 0.., require_equals = true, value_delimiter = ',')]
    pub trace: Option<Vec<String>>,

    /// Print how often each rule was tried, succeeded and was given up
    #[arg(long)]
    pub profile: bool,
}

#[derive(Args)]
pub struct Trust {
    /// Allow %trustme, %assert and %thaw, which can make a false theorem pass
    #[arg(long = "unsafe")]
    pub allow_unsafe: bool,
}

fn builtin_rules() -> impl TypedValueParser<Value = Rules> {
    let names = PossibleValuesParser::new(Rules::ALL.map(Rules::name));
    names.try_map(|name| Rules::named(&name).ok_or("no such rules"))
}

fn rule_set(text: &str) -> Result<RuleSet, &'static str> {
    match Rules::named(text) {
        Some(rules) => Ok(RuleSet::Builtin(rules)),
        None if text.contains(['.', '/', '\\']) => Ok(RuleSet::Path(text.into())),
        None => Err("expected `report`, `repaired`, or the path of a .cfg file"),
    }
}

fn depth(text: &str) -> Result<usize, &'static str> {
    match text {
        "all" => Ok(usize::MAX),
        _ => text.parse().map_err(|_| "expected a number or `all`"),
    }
}

fn destination(text: &str) -> Result<Destination, &'static str> {
    let path = PathBuf::from(text);
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let medium = match extension.to_str() {
        Some("html" | "htm") => Medium::Html,
        Some("tex") => Medium::Latex,
        _ => return Err("expected a name that ends in .html or .tex"),
    };
    Ok(Destination { path, medium })
}

fn count(text: &str) -> Result<usize, &'static str> {
    if text == "all" {
        return Ok(usize::MAX);
    }
    text.parse()
        .map(NonZeroUsize::get)
        .map_err(|_| "expected a positive number or `all`")
}
