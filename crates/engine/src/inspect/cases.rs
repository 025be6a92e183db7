//! The cases that a proof still lacks, and splitting one that it has.

use treize_meta::{Fault, Home, MissingCase};
use treize_syntax::{Name, Parser, Problem, Repair, Source, Span};
use treize_unify::Constant;

use crate::damage::Loss;
use crate::diagnostic::Diagnostic;
use crate::directives::insertion;
use crate::engine::Engine;
use crate::state::State;

/// What the rules of a family leave uncovered.
#[derive(Clone, Debug)]
pub struct Cases {
    /// Empty if every input is covered.
    pub missing: Vec<MissingCase>,
    /// Whether the family has a `%worlds`. If not, no case is about a parameter.
    pub has_worlds: bool,
    /// Whether one of its rules was rejected, so that a case may be missing just for that.
    pub lacks_rule: bool,
}

impl Engine {
    /// The cases that `family` lacks. `on` is an input to split first: its name in the `%mode`, or
    /// its position from 1. A family with no rules is otherwise split on its induction argument.
    pub fn cases(&mut self, family: &str, on: Option<&str>) -> Result<Cases, Diagnostic> {
        let source = Source::new("<name>", family);
        let (text, span) = (family, source.span());
        self.ask(&source, span, |engine| {
            let State {
                signature,
                theory,
                damage,
                ..
            } = &mut engine.state;
            let family = signature.family(Name { text, span })?;
            let missing =
                theory.missing_cases(&mut signature.store, &signature.notation, family, on);
            Ok(Cases {
                missing: missing.map_err(|fault| fault.problem(span))?,
                has_worlds: theory.world_names(family).is_some(),
                lacks_rule: damage.has(&Loss::Rule(family)),
            })
        })
    }

    /// The edit that adds the clauses which `family` lacks, and the name of the file that it is for. With no
    /// rule yet, they go by the family's directives in `source`.
    pub fn add_cases(&mut self, family: Constant, source: &Source) -> Option<(String, Repair)> {
        let missing = self.quietly(|engine| {
            let State {
                signature, theory, ..
            } = &mut engine.state;
            theory.missing_cases(&mut signature.store, &signature.notation, family, None)
        });
        let missing = missing?
            .ok()?
            .into_iter()
            .filter(|case| case.home == Home::Rules);
        let clauses = Vec::from_iter(missing.map(|case| case.text));
        if clauses.is_empty() {
            return None;
        }
        let end = Span::between(source.text().len(), source.text().len());
        let (text, repair) = insertion(&self.state, family, &clauses, (source, end))?;
        Some((text.name().to_owned(), repair))
    }

    /// The latest rule of `family` that has the name `place`, or whose text has that line.
    pub fn find_rule(&self, family: &str, place: &str) -> Option<Constant> {
        let signature = &self.state.signature;
        let family = signature.notation.lookup(family)?;
        if signature.is_object(family) {
            return None;
        }
        let has_line = |rule| {
            let origin = signature.origin(rule)?;
            let line = |offset| origin.source.position(offset).line;
            Some((line(origin.span.start)..=line(origin.span.end)).contains(&place.parse().ok()?))
        };
        let mut rules = self.state.theory.rules(family).iter().copied();
        rules.rfind(|&rule| signature.notation.name(rule) == place || has_line(rule) == Some(true))
    }

    /// The clauses that replace `rule`, one for each form that its `variable` can have. They keep
    /// its premises and its names. There are none if the variable can have no value.
    pub fn split(&mut self, rule: Constant, variable: &str) -> Result<Vec<String>, Diagnostic> {
        let signature = &self.state.signature;
        let origin = signature.origin(rule).filter(|_| signature.is_object(rule));
        let Some(origin) = origin.cloned() else {
            let problem = Problem::new(Default::default(), "only a rule can be split");
            return Err(Diagnostic::rejection(problem, None));
        };
        let text = origin.source.slice(origin.span);
        self.ask(&origin.source, origin.span, |engine| {
            let parsed = Parser::new(text).next_declaration(&|name| engine.fixity(name));
            let declaration = parsed.and_then(Result::ok);
            let uses = declaration.iter().flat_map(|parsed| parsed.tree.uses());
            let mut uses = Vec::from_iter(uses);
            uses.sort_by_key(|name| name.span);
            let written = Vec::from_iter(uses.iter().map(|name| name.text));
            let State {
                signature, theory, ..
            } = &mut engine.state;
            let (store, notation) = (&mut signature.store, &signature.notation);
            let clauses = theory.split(store, notation, rule, variable, &written);
            Ok(clauses.map_err(|fault: Fault| fault.problem(origin.span))?)
        })
    }
}
