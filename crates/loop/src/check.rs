//! Asking the rules for a verdict.

use std::rc::Rc;

use treize_engine::{Diagnostic, DiagnosticKind, Engine, Event, Strategy, Subgoal, Tree};

use crate::diagnosis::Diagnosis;
use crate::queries::{Queries, Query, queries};
use crate::syntax::{Constant, ExpressionKind, Program};
use crate::{answer, encode};

/// What errors call the text that is made from a program.
const GENERATED: &str = "<the program in LF>";

/// What the rules make of a program.
#[derive(Debug)]
pub enum Verdict<'p> {
    /// Each constant has a type, and its translation has the translation of that type.
    Accepted,
    /// The imperative system rejects it.
    IllTyped(Diagnosis<'p>),
    /// The imperative system accepts it, but not all that follows.
    BadTranslation(BadTranslation<'p>),
}

/// A well-typed constant whose translation fails.
#[derive(Debug)]
pub struct BadTranslation<'p> {
    /// The first such.
    pub constant: &'p Constant,
    /// The failed goals, outermost first.
    pub steps: Vec<Subgoal>,
}

/// A program, and the engine that its queries are posed in. Their definitions stay there.
///
/// A method fails if there is no verdict: the search was stopped, or the signature lacks a
/// judgment or a constructor.
pub struct Checker<'s, 'p> {
    engine: &'s mut Engine,
    program: &'p Program,
    queries: Vec<Queries>,
    /// How many constants have been given their types.
    typed: usize,
}

impl<'s, 'p> Checker<'s, 'p> {
    /// Defines the identifiers and the expressions of `program`.
    pub fn new(engine: &'s mut Engine, program: &'p Program) -> Result<Self, Diagnostic> {
        let queries = queries(program);
        let mut text = encode::identifiers(program);
        text.extend(queries.iter().map(|it| &*it.definition));
        load(engine, &text)?;
        Ok(Checker {
            engine,
            program,
            queries,
            typed: 0,
        })
    }

    /// Types every constant, and then translates each.
    pub fn verdict(&mut self) -> Result<Verdict<'p>, Diagnostic> {
        if let Some(diagnosis) = self.find_types()? {
            return Ok(Verdict::IllTyped(diagnosis));
        }
        Ok(self
            .translate()?
            .map_or(Verdict::Accepted, Verdict::BadTranslation))
    }

    /// Finds the type of each constant, up to the first that has none.
    pub fn find_types(&mut self) -> Result<Option<Diagnosis<'p>>, Diagnostic> {
        while let Some(queries) = self.queries.get(self.typed) {
            if let Some(steps) = solve(self.engine, &queries.typing)? {
                return Ok(Some(Diagnosis::new(
                    self.engine,
                    self.program,
                    self.typed,
                    &steps,
                )));
            }
            self.typed += 1;
        }
        Ok(None)
    }

    fn translate(&mut self) -> Result<Option<BadTranslation<'p>>, Diagnostic> {
        for (constant, it) in self.program.constants.iter().zip(&self.queries) {
            for query in [&it.translation, &it.type_translation, &it.preservation] {
                if let Some(steps) = solve(self.engine, query)? {
                    return Ok(Some(BadTranslation { constant, steps }));
                }
            }
        }
        Ok(None)
    }

    /// What was asked about each constant.
    pub fn queries(&self) -> &[Queries] {
        &self.queries
    }

    /// The constants that have a type so far, with it.
    pub fn types(&mut self) -> Vec<(&'p Constant, Rc<Tree>)> {
        self.answers(self.typed, "type")
    }

    /// The constants with their translations, once the program is accepted.
    pub fn translations(&mut self) -> Vec<(&'p Constant, Rc<Tree>)> {
        self.answers(self.queries.len(), "term")
    }

    fn answers(&mut self, count: usize, part: &str) -> Vec<(&'p Constant, Rc<Tree>)> {
        let constants = self.program.constants.iter().zip(&self.queries).take(count);
        let answer = |(constant, queries): (&'p Constant, &Queries)| {
            let tree = self.engine.value(&format!("{}@{part}", queries.stem))?;
            let binders = match &constant.value.kind {
                ExpressionKind::Procedure(it) => [&it.binders[..], &it.outputs.binders].concat(),
                _ => Vec::new(),
            };
            Some((
                constant,
                answer::rename(&answer::unfold(self.engine, &tree), &binders),
            ))
        };
        constants.filter_map(answer).collect()
    }
}

/// Loads generated text, and gives its first error.
pub fn load(engine: &mut Engine, text: &str) -> Result<(), Diagnostic> {
    let mut error = None;
    engine.load_text(GENERATED, text, |event| {
        if let Event::Diagnostic(diagnostic) = event {
            error.get_or_insert(diagnostic);
        }
    });
    error.map_or(Ok(()), Err)
}

/// The failed goals, if `query` has no solution.
fn solve(engine: &mut Engine, query: &Query) -> Result<Option<Vec<Subgoal>>, Diagnostic> {
    match load(engine, &query.directive()) {
        Ok(()) => Ok(None),
        Err(error) if error.kind() == DiagnosticKind::Rejected => engine
            .pose(&query.goal, Strategy::Certified)?
            .failed_subgoals()
            .map(Some),
        Err(error) => Err(error),
    }
}
