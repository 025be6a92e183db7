//! `.loop` files: programs in the report's own syntax, judged by its rules.

mod hover;
mod tokens;

use std::path::Path;
use std::sync::Arc;

use treize_engine::{Diagnostic, Engine, Event, Files, Host, Options};
use treize_loop::check::Checker;
use treize_loop::rules::{RuleSet, Rules};
use treize_loop::syntax::{Program, System};
use treize_loop::{Failure, Sources, annotate, parse, parse_either, point, results, run};
use treize_syntax::{Edit, Problem, Source, Span};

use crate::{Hover, Token};

/// Answers questions about programs. It loads its rules at the first, and keeps them.
///
/// A program is the file at `path` in `files`, with all that it includes.
pub struct Programs {
    /// Between questions it holds the rules and nothing else, or is empty.
    engine: Engine,
    has_rules: bool,
    rules: RuleSet,
    system: Option<System>,
    builtin: &'static (dyn Files + Sync),
}

/// A program that has been read, and the engine that has the rules for it.
struct Subject<'a> {
    engine: &'a mut Engine,
    sources: Sources<'a>,
    program: Program,
    /// The built-in files, if the rules are among them.
    builtin: Option<&'a dyn Files>,
}

impl Subject<'_> {
    fn accepted(&mut self) -> Result<Checker<'_, '_>, Failure> {
        Checker::accepted(self.engine, &self.program, &self.sources, self.builtin)
    }

    fn diagnostic(&self, failure: Failure) -> Diagnostic {
        failure.diagnostic(self.engine, &self.sources)
    }
}

impl Programs {
    /// It starts with the repaired rules. `builtin` holds `signatures/` and `queries/`.
    pub fn new(
        host: Arc<dyn Host>,
        options: Options,
        builtin: &'static (dyn Files + Sync),
    ) -> Programs {
        let mut engine = Engine::new(host);
        engine.options = options;
        Programs {
            engine,
            has_rules: false,
            rules: RuleSet::Builtin(Rules::Repaired),
            system: None,
            builtin,
        }
    }

    /// Chooses the rules, which the next question loads afresh. A path is among the host's files.
    pub fn set_rules(&mut self, rules: RuleSet) {
        self.rules = rules;
        self.has_rules = false;
    }

    /// Chooses the type system. With none, as at first, a program's syntax tells which it is for.
    pub fn set_system(&mut self, system: Option<System>) {
        self.system = system;
    }

    /// The errors of `treize loop check`. One may lie in an included file, in the rules, or nowhere.
    pub fn check(&mut self, path: &Path, files: &dyn Files) -> Vec<Diagnostic> {
        self.types(path, files).err().unwrap_or_default()
    }

    /// The same, or else the types that it prints.
    pub fn types(&mut self, path: &Path, files: &dyn Files) -> Result<String, Vec<Diagnostic>> {
        self.ask(path, files, |subject| {
            let mut checker = subject.accepted()?;
            let types = checker.types().into_iter();
            let own = types.filter(|(constant, _)| !constant.is_included());
            let lines = own.map(|(constant, type_)| results::typing(constant, &type_));
            Ok(Vec::from_iter(lines).join("\n"))
        })
    }

    /// What `treize loop translate` prints.
    pub fn translate(&mut self, path: &Path, files: &dyn Files) -> Result<String, Vec<Diagnostic>> {
        self.ask(path, files, |subject| {
            Ok(results::translation(&subject.accepted()?.translations()))
        })
    }

    /// What `treize loop run` prints. `call` is a name and its arguments.
    pub fn run(
        &mut self,
        path: &Path,
        files: &dyn Files,
        call: &str,
    ) -> Result<String, Vec<Diagnostic>> {
        let misuse = |message: String| {
            let problem = Problem::new(Span::default(), message);
            vec![Diagnostic::rejection(problem, None)]
        };
        let mut words = call.split_whitespace();
        let name = words.next().unwrap_or_default();
        let arguments: Result<Vec<_>, _> = words.map(str::parse).collect();
        let arguments = arguments.map_err(misuse)?;
        let (sources, program) = self.read(path, files).map_err(|error| vec![error])?;
        let position = run::position_of(&program, name, sources.main().name()).map_err(misuse)?;
        self.ask(path, files, |subject| {
            let type_ = subject.accepted()?.types().swap_remove(position).1;
            let outputs = run::run(
                subject.engine,
                &subject.program,
                position,
                &type_,
                &arguments,
            )?;
            let lines = (outputs.iter()).map(|(name, value)| format!("{} = {value}", name.text));
            Ok(Vec::from_iter(lines).join("\n"))
        })
    }

    /// The type of the variable at `offset`, at that point; elsewhere in a sequence, of all in scope.
    pub fn hover(&mut self, path: &Path, files: &dyn Files, offset: u32) -> Option<Hover> {
        let typing = self.ask(path, files, |subject| {
            let (sources, program) = (&subject.sources, &subject.program);
            Ok(point::typing_at(subject.engine, sources, program, offset))
        });
        let (span, typing) = typing.ok()??;
        Some(hover::describe(span, &typing))
    }

    /// What `treize loop annotate` changes, in the order of the text. The edits do not touch.
    pub fn annotate(&mut self, path: &Path, files: &dyn Files) -> Result<Vec<Edit>, Diagnostic> {
        let edits = self.ask(path, files, |subject| {
            let system = subject.program.system;
            annotate::verified(
                subject.engine,
                &mut subject.sources,
                system,
                subject.builtin,
            )
        });
        edits.map_err(|mut errors| errors.swap_remove(0))
    }

    /// The words and comments of `text`, which need not be a program.
    pub fn tokens(text: &str) -> Vec<Token> {
        tokens::classify(text)
    }

    /// Puts `question` about a program, and then forgets the program. A failure has an error or more.
    fn ask<T>(
        &mut self,
        path: &Path,
        files: &dyn Files,
        question: impl FnOnce(&mut Subject) -> Result<T, Failure>,
    ) -> Result<T, Vec<Diagnostic>> {
        let (sources, program) = self.read(path, files).map_err(|error| vec![error])?;
        self.load_rules()?;
        let rules_alone = self.engine.snapshot();
        let mut subject = Subject {
            engine: &mut self.engine,
            sources,
            program,
            builtin: self.rules.among(self.builtin),
        };
        let answer = question(&mut subject).map_err(|failure| vec![subject.diagnostic(failure)]);
        self.has_rules = self.engine.restore(&rules_alone);
        answer
    }

    fn read<'a>(
        &self,
        path: &Path,
        files: &'a dyn Files,
    ) -> Result<(Sources<'a>, Program), Diagnostic> {
        let name = path.display().to_string();
        let bytes = files.read(path).map_err(|error| {
            let problem = Problem::new(Span::default(), format!("cannot read `{name}`: {error}"));
            Diagnostic::rejection(problem, None)
        })?;
        let sources = Sources::new(Source::from_bytes(name, &bytes), path, files, self.builtin);
        let program = match self.system {
            Some(system) => parse(&sources, system),
            None => parse_either(&sources),
        };
        let program = program.map_err(|problem| sources.diagnostic(problem))?;
        Ok((sources, program))
    }

    /// A load that fails or is interrupted is tried again at the next question.
    fn load_rules(&mut self) -> Result<(), Vec<Diagnostic>> {
        if self.has_rules {
            return Ok(());
        }
        self.engine.reset();
        let mut errors = Vec::new();
        self.rules.load(&mut self.engine, self.builtin, |event| {
            if let Event::Diagnostic(error) = event {
                errors.push(error);
            }
        });
        self.has_rules = errors.is_empty();
        if self.has_rules { Ok(()) } else { Err(errors) }
    }
}
