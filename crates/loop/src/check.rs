//! Asking the rules for a verdict.

use std::rc::Rc;

use treize_engine::{
    Diagnostic, DiagnosticKind, Engine, Event, Files, Strategy, Subgoal, Summary, Tree,
};
use treize_syntax::Problem;

use crate::diagnosis::Diagnosis;
use crate::queries::{Queries, Query, queries};
use crate::syntax::{Constant, ExpressionKind, Program};
use crate::{Failure, Sources, answer, encode};

/// What errors call the text that is made from a program.
pub(crate) const GENERATED: &str = "<the program in LF>";

/// What the rules make of a program.
#[derive(Debug)]
pub enum Verdict<'p> {
    /// Each constant has a type, and its translation has the translation of that type.
    Accepted,
    /// The imperative system rejects it.
    IllTyped(Box<Diagnosis<'p>>),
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
    /// The constants that the engine has defined, and the queries that it has answered.
    summary: Summary,
}

impl<'s, 'p> Checker<'s, 'p> {
    /// Defines the identifiers and the expressions of `program`.
    pub fn new(engine: &'s mut Engine, program: &'p Program) -> Result<Self, Diagnostic> {
        let queries = queries(program);
        load(engine, &encode::identifiers(program))?;
        let definitions = String::from_iter(queries.iter().map(|asked| &*asked.definition));
        let summary = load(engine, &definitions)?;
        Ok(Checker {
            engine,
            program,
            queries,
            typed: 0,
            summary,
        })
    }

    /// The checker of `program`, once it is accepted. The rest is as for [`Checker::problem`].
    pub fn accepted(
        engine: &'s mut Engine,
        program: &'p Program,
        sources: &Sources,
        builtin: Option<&dyn Files>,
    ) -> Result<Self, Failure> {
        let mut checker = Checker::new(engine, program).map_err(Failure::Undecided)?;
        let verdict = checker.verdict().map_err(Failure::Undecided)?;
        match checker.problem(&verdict, sources, builtin) {
            Some(problem) => Err(Failure::Rejected(problem)),
            None => Ok(checker),
        }
    }

    /// The error that `verdict` stands for in `sources`, the files of the program.
    ///
    /// Give `builtin` only if the rules came from there, to have a bad translation traced to an
    /// erratum. With rules of the user's own, the fault is as likely theirs as the report's.
    pub fn problem(
        &mut self,
        verdict: &Verdict,
        sources: &Sources,
        builtin: Option<&dyn Files>,
    ) -> Option<Problem> {
        match verdict {
            Verdict::Accepted => None,
            Verdict::IllTyped(diagnosis) => Some(diagnosis.problem(self.program, sources)),
            Verdict::BadTranslation(failure) => {
                let mut problem = failure.problem(self.engine);
                if let Some(builtin) = builtin {
                    let erratum = failure.erratum(self.engine.sibling(), builtin, self.program);
                    problem.notes.extend(erratum);
                }
                Some(problem)
            }
        }
    }

    /// Types every constant, and then translates each.
    pub fn verdict(&mut self) -> Result<Verdict<'p>, Diagnostic> {
        if let Some(diagnosis) = self.find_types()? {
            return Ok(Verdict::IllTyped(diagnosis.into()));
        }
        Ok(self
            .translate()?
            .map_or(Verdict::Accepted, Verdict::BadTranslation))
    }

    /// Finds the type of each constant, up to the first that has none.
    pub fn find_types(&mut self) -> Result<Option<Diagnosis<'p>>, Diagnostic> {
        while let Some(queries) = self.queries.get(self.typed) {
            if let Some(steps) = solve(self.engine, &queries.typing, &mut self.summary)? {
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
        for (constant, asked) in self.program.constants.iter().zip(&self.queries) {
            for query in [
                &asked.translation,
                &asked.type_translation,
                &asked.preservation,
            ] {
                if let Some(steps) = solve(self.engine, query, &mut self.summary)? {
                    return Ok(Some(BadTranslation { constant, steps }));
                }
            }
        }
        Ok(None)
    }

    /// How many constants have been defined, and how many queries about them answered.
    pub fn summary(&self) -> &Summary {
        &self.summary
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
                ExpressionKind::Procedure(procedure) => {
                    [&procedure.binders[..], &procedure.outputs.binders].concat()
                }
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
pub fn load(engine: &mut Engine, text: &str) -> Result<Summary, Diagnostic> {
    let mut error = None;
    let summary = engine.load_text(GENERATED, text, |event| {
        if let Event::Diagnostic(diagnostic) = event {
            error.get_or_insert(diagnostic);
        }
    });
    error.map_or(Ok(summary), Err)
}

/// The failed goals, if `query` has no solution. One that has is counted in `summary`.
fn solve(
    engine: &mut Engine,
    query: &Query,
    summary: &mut Summary,
) -> Result<Option<Vec<Subgoal>>, Diagnostic> {
    match load(engine, &query.directive()) {
        Ok(answered) => {
            *summary += answered;
            Ok(None)
        }
        Err(error) if error.kind() == DiagnosticKind::Rejected => engine
            .pose(&query.goal, Strategy::Certified)?
            .failed_subgoals()
            .map(Some),
        Err(error) => Err(error),
    }
}
