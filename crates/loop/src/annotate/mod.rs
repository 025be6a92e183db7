//! Filling in the coercions that a program lacks.
//!
//! The rules say where the first mismatch is and between which types, [`crate::arithmetic`]
//! proposes the coercions, and the rules are asked again.

mod difference;
mod draft;
mod place;
mod wording;

use std::rc::Rc;

use hashbrown::HashSet;
use treize_engine::{Engine, Head, Tree};
use treize_syntax::{Problem, Source, Span};

use self::difference::{Comparison, Obstacle};
use self::draft::Draft;
use self::place::Place;
use crate::answer::view;
use crate::arithmetic::{Axioms, Budget, Term, with_stack};
use crate::check::Checker;
use crate::diagnosis::{Cause, Diagnosis, Site};
use crate::notation::line;
use crate::syntax::{ExpressionKind, Program, StatementKind, System};
use crate::{Failure, Sources, deeper, parse};

/// The main file, with the coercions that ID needs to accept it. The engine is left as it was, and its
/// time limit counts afresh for each constant. What no coercion repairs is located in `sources`.
pub fn annotate(engine: &mut Engine, sources: &Sources) -> Result<String, Failure> {
    let program = parse(sources, System::Dependent).map_err(Failure::Rejected)?;
    let mut annotator = Annotator {
        axioms: with_stack(|| Axioms::of(engine))?,
        budget: Budget::new(engine),
        engine,
        sources,
        repaired: HashSet::new(),
    };
    let mut draft = Draft::new(sources.main().text());
    for constant in 0..program.constants.len() {
        annotator.budget = Budget::new(annotator.engine);
        annotator.complete(&mut draft, constant, 0)?;
    }
    Ok(draft.text)
}

struct Annotator<'a> {
    engine: &'a mut Engine,
    sources: &'a Sources<'a>,
    axioms: Axioms,
    budget: Budget,
    /// An error that comes back was not repaired after all, as can be under other rules.
    repaired: HashSet<(Span, String)>,
}

impl Annotator<'_> {
    /// Repairs one constant, except for errors in the last `ignored` bytes of the draft.
    fn complete(
        &mut self,
        draft: &mut Draft,
        constant: usize,
        ignored: usize,
    ) -> Result<(), Failure> {
        loop {
            self.budget.poll()?;
            let reject = |draft: &Draft, problem: Problem| {
                Failure::Rejected(Problem {
                    span: draft.origin(problem.span),
                    ..problem
                })
            };
            let sources = self.sources.revised(Source::new("", &*draft.text));
            let program =
                parse(&sources, System::Dependent).map_err(|problem| reject(draft, problem))?;
            let program = needed_by(program, constant);
            let checkpoint = self.engine.snapshot();
            let diagnosis =
                Checker::new(self.engine, &program).and_then(|mut checker| checker.find_types());
            self.engine.restore(&checkpoint);
            let diagnosis = diagnosis.map_err(Failure::Undecided)?;
            if let Some(found) = &diagnosis
                && program.constants[found.constant].is_included()
            {
                return Err(Failure::Rejected(found.problem(&program, &sources)));
            }
            let ignored_from = draft.text.len() - ignored;
            let is_due = |found: &Diagnosis| found.site.span().range().start < ignored_from;
            let Some(diagnosis) = diagnosis.filter(is_due) else {
                return Ok(());
            };
            let problem =
                diagnosis.problem(&program, &sources.revised(draft.with_original_lines()));
            if !self
                .repaired
                .insert((draft.origin(problem.span), problem.message.clone()))
            {
                return Err(reject(draft, problem));
            }
            let root = &program.constants[diagnosis.constant].value;
            let place = match diagnosis.site {
                Site::End(sequence) => Some(Place::end_of(sequence)),
                site => with_stack(|| Place::around(site.span(), root))?,
            };
            match (&diagnosis.cause, diagnosis.site, place) {
                (Cause::Goal(_), Site::Expression(expression), Some(place)) => {
                    deeper(|| self.complete_apart(draft, constant, place, expression.span))?;
                }
                _ => {
                    let unrepaired = with_stack(|| {
                        let obstacle = self.repair(draft, &diagnosis, place).err()?;
                        Some(obstacle.explain(problem))
                    })?;
                    if let Some(problem) = unrepaired {
                        return Err(reject(draft, problem?));
                    }
                }
            }
        }
    }

    /// An expression that lacks coercions both inside and around it has no type to start from.
    /// So a copy is completed first, as the value of a constant, where any type will do.
    fn complete_apart(
        &mut self,
        draft: &mut Draft,
        constant: usize,
        place: Place,
        span: Span,
    ) -> Result<(), Failure> {
        let mut name = "apart".to_owned();
        while draft.text.contains(&name) {
            name.push('_');
        }
        let opening = format!("cst {name} = ");
        let start = place.start() + opening.len();
        let mut copy = draft.clone();
        copy.insert(place.start(), &(opening + ";"));
        let rest = copy.text.len() - start;
        copy.paste(start..start, draft, span.range());
        self.complete(&mut copy, constant, rest)?;
        draft.paste(span.range(), &copy, start..copy.text.len() - rest);
        Ok(())
    }

    fn repair(
        &self,
        draft: &mut Draft,
        diagnosis: &Diagnosis,
        place: Option<Place>,
    ) -> Result<(), Obstacle> {
        let compare =
            |filling| Comparison::new(&self.axioms, &self.budget, &diagnosis.scope, filling);
        let span = diagnosis.site.span();
        match (&diagnosis.cause, diagnosis.site, place) {
            (
                Cause::Mismatch {
                    variable: None,
                    expected,
                    found,
                },
                Site::Expression(_),
                _,
            ) => {
                draft.coerce(span, &compare(None).coercions(found, expected)?);
            }
            (
                Cause::Mismatch {
                    variable: Some(name),
                    expected,
                    found,
                },
                _,
                Some(place),
            ) => {
                retype(
                    draft,
                    place,
                    name,
                    &compare(None).coercions(found, expected)?,
                );
            }
            (
                Cause::Postcondition {
                    expected,
                    found: Some(found),
                },
                _,
                Some(place),
            ) => {
                let (found, filling) = claim(place, found).ok_or(Obstacle::Shape)?;
                let coercions = compare(filling).coercions(found, expected)?;
                let end = match (&place.sequence.coercion, place.sequence.statements.last()) {
                    (None, Some(last)) => draft.past_semicolon(last.span.range().end),
                    _ => place.sequence.end.range().end,
                };
                draft.wrap(Span::between(span.range().start, end), &coercions);
            }
            // An equation that takes several axioms is reached from a reflexive one.
            (Cause::NoAxiom(left, right), Site::Expression(_), _) => {
                let [found, expected] = [left, right].map(|right| {
                    let sides = vec![left.clone(), right.clone()];
                    Rc::new(Tree::Apply(Head::Constant("==".into()), sides))
                });
                draft.coerce(span, &compare(None).coercions(&found, &expected)?);
                draft.replace(span.range(), &line(&found, &diagnosis.scope));
            }
            _ => return Err(Obstacle::Shape),
        }
        Ok(())
    }
}

/// The postcondition that the witness or coercion at `place` gives, and what fills its hole.
fn claim<'t>(place: Place, written: &'t Rc<Tree>) -> Option<(&'t Rc<Tree>, Option<Term>)> {
    if place.statement().is_some() {
        return Some((written, None));
    }
    match (
        &place.sequence.coercion.as_ref()?.proof.kind,
        &**view(written).1.first()?,
    ) {
        (ExpressionKind::Axiom(new, _), Tree::Lambda(_, pattern)) => {
            Some((pattern, Some(new.into())))
        }
        _ => None,
    }
}

/// Coerces the variable `name` just before `place`: in its assignment, if that stands there.
fn retype(draft: &mut Draft, place: Place, name: &str, coercions: &[String]) {
    match place.previous().map(|statement| &statement.kind) {
        Some(StatementKind::Assign(target, value) | StatementKind::Variable(target, value))
            if *target.text == *name =>
        {
            draft.coerce(value.span, coercions);
        }
        _ => {
            let model = place.statement().or(place.previous());
            draft.reassign(
                place.start(),
                model.map(|statement| statement.span.range().start),
                name,
                coercions,
            );
        }
    }
}

/// The constant at `position`, after those that it may depend on. Checking no others keeps the
/// many rounds short.
fn needed_by(mut program: Program, position: usize) -> Program {
    program.constants.truncate(position + 1);
    let mut wanted = HashSet::new();
    wanted.insert(program.constants[position].name.text.clone());
    program.constants.reverse();
    program.constants.retain(|constant| {
        let is_wanted = wanted.remove(&constant.name.text);
        if is_wanted {
            wanted.extend(constant.mentions.iter().map(|name| name.text.clone()));
        }
        is_wanted
    });
    program.constants.reverse();
    program
}
