//! Where in a project a proof belongs, and the project as it would be without the one that it has.

use std::sync::Arc;

use treize_syntax::{Claim, Form, Name, Parser, Source, Span, TokenKind, tokens};
use treize_unify::{Constant, Halt};

use super::history::History;
use super::project::Project;
use super::recovery::apparent_target;
use super::step::{Step, Verdict};
use crate::diagnostic::Diagnostic;
use crate::engine::Engine;
use crate::event::Event;
use crate::state::State;

/// The place for a new proof of some families.
pub struct ProofSite {
    /// Those that were asked for, and those that share a `%worlds` or a `%total` with them.
    pub families: Vec<String>,
    /// Those of their `%worlds`.
    pub blocks: Vec<String>,
    /// All that comes before the place, with blanks for their rules.
    pub before: Project,
    /// The place: the position of a source in the project, and an offset in it.
    pub place: (usize, u32),
    /// Their rules, `%worlds` and `%total`, which a new proof replaces, in order.
    pub replaced: Vec<(usize, Span)>,
    /// Whether a rule is among those.
    pub has_rules: bool,
    /// The end of the latest declaration or `%mode` of one of them.
    stated: (usize, u32),
}

/// A step of the load, and what it is to the search for a site.
struct Passage<'a> {
    file: usize,
    step: &'a Step,
    text: &'a str,
    /// Without any `%trustme`. Only a directive is read again.
    form: Option<Form<'a>>,
}

impl Engine {
    /// Finds the site for a proof of `names` in `project`, which it only skims: at their first
    /// claim, or else after their last rule, or else before anything uses them. The names mean what
    /// they do at the place `near`, or else at the end.
    pub fn site(
        &self,
        project: &Project,
        names: &[&str],
        near: Option<(usize, u32)>,
    ) -> Result<ProofSite, Diagnostic> {
        let (mut reader, mut history) = (self.sibling(), History::default());
        (reader.options.skims, reader.options.keep_going) = (true, true);
        reader.options.answers = false;
        let mut first_error = None;
        history.load(&mut reader, project.clone(), &mut |event| {
            if let Event::Diagnostic(error) = event {
                first_error.get_or_insert(error);
            }
        });
        if let Some(error) = &project.unreadable {
            return Err(error.clone());
        }
        if reader.is_cancelled() {
            return Err(Diagnostic::halted(Halt::Interrupted, &self.options.names));
        }
        let state = &reader.state;
        let passages = Vec::from_iter(passages(&history, state));
        let shadows = |passage: &&Passage| {
            near.is_some_and(|near| near < passage.start())
                && names.iter().any(|name| passage.declares(state, name))
        };
        if let Some(namesake) = passages.iter().find(shadows) {
            return self.site(&cut(project, namesake.start(), &[]), names, None);
        }
        let mut families = Vec::new();
        for &name in names {
            match (state.family_named(name), &first_error) {
                (Ok(family), _) => families.push(family),
                (Err(_), Some(error)) if state.damage.lacks_name(name) => return Err(error.clone()),
                (Err(problem), _) => return Err(Diagnostic::rejection(problem, None)),
            }
        }
        Ok(ProofSite::among(&passages, state, families, project))
    }
}

impl ProofSite {
    fn among(
        all: &[Passage],
        state: &State,
        mut families: Vec<Constant>,
        project: &Project,
    ) -> ProofSite {
        let notation = &state.signature.notation;
        // What precedes the declaration of a family is about another of its name.
        let start = |family| {
            all.iter()
                .rposition(|passage| passage.declares(state, notation.name(family)))
        };
        let since = |family| &all[start(family).unwrap_or(0)..];
        let mut next = 0;
        while let Some(&family) = families.get(next) {
            let proofs = since(family).iter().filter(|passage| passage.is_of_proof());
            let shared = proofs.map(|passage| passage.subjects(state));
            for other in shared
                .filter(|subjects| subjects.contains(&family))
                .flatten()
            {
                if !families.contains(&other) {
                    families.push(other);
                }
            }
            next += 1;
        }

        let first = families.iter().filter_map(|&family| start(family)).min();
        let later = &all[first.unwrap_or(0)..];
        let is_about = |passage: &&Passage| {
            (passage.subjects(state).iter()).any(|family| families.contains(family))
        };
        let is_rule = |passage: &&Passage| {
            (passage.extends(state)).is_some_and(|family| families.contains(&family))
        };
        let is_statement = |passage: &&Passage| {
            families
                .iter()
                .any(|&family| passage.declares(state, notation.name(family)))
                || matches!(passage.form, Some(Form::Claim(Claim::Mode(_)))) && is_about(passage)
        };
        let names = Vec::from_iter(families.iter().map(|&family| notation.name(family)));
        let stated = later
            .iter()
            .rfind(is_statement)
            .map_or((0, 0), Passage::end);
        let end_of_all = all.last().map_or((0, 0), Passage::end);
        let claim = later
            .iter()
            .filter(|passage| passage.needs_rules())
            .find(is_about);
        let user = || {
            let mut users = later.iter().filter(|passage| passage.mentions(&names));
            users.find(|passage| passage.form.is_none() && passage.end() > stated)
        };
        let place = match (claim, later.iter().rfind(is_rule)) {
            (Some(claim), _) => claim.start(),
            (None, Some(rule)) => rule.end().max(stated),
            (None, None) => user().map_or(end_of_all, Passage::start),
        };

        let replaced = later
            .iter()
            .filter(|passage| is_rule(passage) || passage.is_of_proof() && is_about(passage));
        let replaced = Vec::from_iter(replaced.map(|passage| (passage.file, passage.step.span)));
        let mut blocks = Vec::new();
        for passage in later.iter().filter(is_about) {
            if let Some(Form::Claim(Claim::Worlds(named, _))) = &passage.form {
                blocks.extend(named.iter().map(|block| block.text.to_owned()));
            }
        }
        ProofSite {
            families: names.into_iter().map(str::to_owned).collect(),
            blocks,
            before: cut(project, place, &replaced),
            place,
            replaced,
            has_rules: later.iter().any(|passage| is_rule(&passage)),
            stated,
        }
    }

    /// Moves a site that replaces nothing up to its statement, where a writer looks for the proof.
    #[must_use]
    pub fn at_statement(mut self) -> ProofSite {
        if self.replaced.is_empty() && self.stated < self.place {
            self.place = self.stated;
            self.before = cut(&self.before, self.place, &[]);
        }
        self
    }
}

/// `project` up to `place`, with blanks in the spans of `omitted`. Lines stay as they were.
fn cut(project: &Project, (last, offset): (usize, u32), omitted: &[(usize, Span)]) -> Project {
    let version = |(file, source): (usize, &Arc<Source>)| {
        let mut text = source.text().to_owned();
        for (_, span) in omitted.iter().filter(|(other, _)| *other == file) {
            let bytes = source.slice(*span).bytes();
            let blanks = bytes.map(|byte| if byte == b'\n' { '\n' } else { ' ' });
            text.replace_range(span.range(), &String::from_iter(blanks));
        }
        if file == last {
            text.truncate(offset as usize);
        }
        let version = Source::new(source.name(), text);
        Arc::new(match source.identity() {
            Some(identity) => version.identified(identity),
            None => version,
        })
    };
    Project {
        sources: (project.sources.iter().enumerate().take(last + 1))
            .map(version)
            .collect(),
        ..Project::default()
    }
}

fn passages<'a>(history: &'a History, state: &'a State) -> impl Iterator<Item = Passage<'a>> {
    let (sources, mut file) = (&history.project().sources, 0);
    history.steps().map(move |(source, step, _)| {
        while !Arc::ptr_eq(&sources[file], source) {
            file += 1;
        }
        let text = source.slice(step.span);
        let parse = || {
            Parser::new(text)
                .next_declaration(&|name| state.fixity(name))?
                .ok()
        };
        let declaration = text.starts_with('%').then(parse).flatten();
        let form = declaration.map(|declaration| match declaration.form {
            Form::Trusted(form) => *form,
            form => form,
        });
        Passage {
            file,
            step,
            text,
            form,
        }
    })
}

impl Passage<'_> {
    fn start(&self) -> (usize, u32) {
        (self.file, self.step.span.start)
    }

    fn end(&self) -> (usize, u32) {
        (self.file, self.step.span.end)
    }

    fn declares(&self, state: &State, name: &str) -> bool {
        let mut constants = self.step.constants.iter();
        match &self.form {
            Some(Form::Claim(Claim::Theorem { name: stated, .. })) => stated.text == name,
            _ => constants.any(|&constant| state.signature.notation.name(constant) == name),
        }
    }

    /// The family that it is a rule of, or would be but for an error.
    fn extends(&self, state: &State) -> Option<Constant> {
        let store = &state.signature.store;
        match (self.step.constants.as_slice(), &self.step.verdict) {
            (&[rule], _) => {
                let family = store.target(store.entry(rule).classifier)?;
                state.theory.rules(family).contains(&rule).then_some(family)
            }
            ([], Verdict::Failed(_) | Verdict::Skipped) if !self.text.starts_with('%') => {
                apparent_target(state, self.text)
            }
            _ => None,
        }
    }

    /// The families that a directive is about.
    fn subjects(&self, state: &State) -> Vec<Constant> {
        let names: Vec<Name> = match &self.form {
            Some(Form::Claim(Claim::Worlds(_, calls))) => {
                calls.iter().map(|call| call.family).collect()
            }
            Some(Form::Claim(Claim::Mode(_))) => {
                // A full mode names its family only in a term.
                return words(self.text)
                    .flat_map(|word| state.family_named(word))
                    .collect();
            }
            Some(Form::Claim(claim)) => claim.names(),
            Some(Form::Prove(challenge)) => challenge.names(),
            _ => Vec::new(),
        };
        names
            .iter()
            .flat_map(|name| state.family_named(name.text))
            .collect()
    }

    /// Whether a new proof of its subjects would take its place.
    fn is_of_proof(&self) -> bool {
        matches!(
            self.form,
            Some(
                Form::Prove(_)
                    | Form::Claim(Claim::Worlds(..) | Claim::Total(..) | Claim::Assert(_))
            )
        )
    }

    /// Whether all the rules of its subjects must come before it.
    fn needs_rules(&self) -> bool {
        let is_final = |claim: &Claim| {
            matches!(
                claim,
                Claim::Terminates(..)
                    | Claim::Reduces(..)
                    | Claim::Covers(_)
                    | Claim::Unique(_)
                    | Claim::Freeze(_)
            )
        };
        self.is_of_proof() || matches!(&self.form, Some(Form::Claim(claim)) if is_final(claim))
    }

    fn mentions(&self, names: &[&str]) -> bool {
        words(self.text).any(|word| names.contains(&word))
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let names = tokens(text).filter(|token| token.kind == TokenKind::Name);
    names.map(|token| &text[token.span.range()])
}
