//! Mending one mismatch.

use std::rc::Rc;

use treize_engine::{Head, Tree};
use treize_syntax::Span;

use super::citation::Citations;
use super::difference::{Comparison, Conversion, Obstacle};
use super::draft::Draft;
use super::lemma::Lemma;
use super::place::Place;
use super::scope::Scope;
use crate::answer::view;
use crate::arithmetic::{Axioms, Budget, Rule, Term};
use crate::diagnosis::{Cause, Diagnosis, Environment, Site};
use crate::syntax::{ExpressionKind, StatementKind};

/// One error, and what there is to mend it with.
pub(super) struct Repair<'a> {
    pub axioms: &'a Axioms,
    pub budget: &'a Budget,
    pub diagnosis: &'a Diagnosis<'a>,
    /// Outside a procedure there is none, and so nowhere to call a lemma.
    pub place: Option<Place<'a>>,
    pub lemmas: &'a [Lemma],
    pub scope: Scope,
}

impl Repair<'_> {
    pub fn apply(mut self, draft: &mut Draft) -> Result<(), Obstacle> {
        let diagnosis = self.diagnosis;
        let span = diagnosis.site.span();
        // Commands go in last, since they stand before all else that is written.
        let commands = match (&diagnosis.cause, diagnosis.site, self.place) {
            (
                Cause::Mismatch {
                    variable: None,
                    expected,
                    found,
                },
                Site::Expression(_),
                _,
            ) => {
                let conversion = self.here(draft).convert(found, expected)?;
                draft.coerce(span, &conversion.coercions);
                conversion.commands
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
                return self.retype(draft, place, name, [found, expected]);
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
                self.scope.filling = filling;
                let conversion = self.here(draft).convert(found, expected)?;
                let end = match (&place.sequence.coercion, place.sequence.statements.last()) {
                    (None, Some(last)) => draft.past_semicolon(last.span.range().end),
                    _ => place.sequence.end.range().end,
                };
                draft.wrap(
                    Span::between(span.range().start, end),
                    &conversion.coercions,
                );
                conversion.commands
            }
            (Cause::NoAxiom(left, right), Site::Expression(_), _) => {
                let (start, conversion) = self.prove(draft, [left, right])?;
                draft.coerce(span, &conversion.coercions);
                draft.replace(span.range(), &start);
                conversion.commands
            }
            _ => return Err(Obstacle::Shape),
        };
        if let Some(place) = self.place {
            draft.add_commands(place, &commands);
        }
        Ok(())
    }

    /// Coerces the variable `name` just before `place`: in its assignment, if that stands there
    /// and no lemma is needed. A variable that is to hold an equation may get a new proof instead.
    fn retype(
        &self,
        draft: &mut Draft,
        place: Place,
        name: &str,
        [found, expected]: [&Rc<Tree>; 2],
    ) -> Result<(), Obstacle> {
        use StatementKind::{Assign, Variable};
        if let Some(Assign(target, value) | Variable(target, value)) =
            place.previous().map(|statement| &statement.kind)
            && *target.text == *name
        {
            let earlier = self.comparison(&self.diagnosis.visible_before, &[], draft);
            match earlier.convert(found, expected) {
                Ok(conversion) => {
                    draft.coerce(value.span, &conversion.coercions);
                    return Ok(());
                }
                Err(halted @ Obstacle::Halted(_)) => return Err(halted),
                Err(_) => {}
            }
        }
        let (start, mut conversion) = match view(expected) {
            ("==", [left, right]) if matches!(view(found).0, "==" | "top") => {
                self.prove(draft, [left, right])?
            }
            _ => (name.to_owned(), self.here(draft).convert(found, expected)?),
        };
        let coercions = draft.continued(&draft.margin_for(place), &conversion.coercions);
        conversion
            .commands
            .push(format!("{name} := {start}{coercions};"));
        draft.add_commands(place, &conversion.commands);
        Ok(())
    }

    /// An equation is reached from an axiom, which is given as text. The left side is the one that
    /// is rewritten, since a coercion reads its equation from right to left.
    fn prove(
        &self,
        draft: &Draft,
        [left, right]: [&Rc<Tree>; 2],
    ) -> Result<(String, Conversion), Obstacle> {
        let sides = [left, right].map(|side| self.scope.term(side, 0));
        let [Some(goal), Some(start)] = sides else {
            return Err(Obstacle::Shape);
        };
        if let Some(name) = Scope::hidden([&goal, &start].into_iter()) {
            return Err(Obstacle::Hidden(name));
        }
        if self.axioms.has(&goal, &start) {
            return Ok((format!("{goal} = {start}"), Conversion::default()));
        }
        let [found, expected] = [right, left].map(|left| {
            let sides = vec![left.clone(), right.clone()];
            Rc::new(Tree::Apply(Head::Constant("==".into()), sides))
        });
        let conversion = self.here(draft).convert(&found, &expected);
        Ok((
            format!("{start} = {start}"),
            conversion.map_err(Obstacle::reversed)?,
        ))
    }

    /// A comparison that may use all that there is at the site.
    fn here<'a>(&'a self, draft: &'a Draft) -> Comparison<'a> {
        let lemmas = if self.place.is_some() {
            self.lemmas
        } else {
            &[]
        };
        self.comparison(&self.diagnosis.visible, lemmas, draft)
    }

    fn comparison<'a>(
        &'a self,
        visible: &Environment,
        lemmas: &'a [Lemma],
        draft: &'a Draft,
    ) -> Comparison<'a> {
        // Γ has a constant of the program only if it is mentioned, and then before all others.
        let is_unhidden = |lemma: &&Lemma| {
            let mut namesakes = visible.iter().filter(|(name, _)| **name == *lemma.name);
            namesakes.nth(1).is_none()
        };
        let mut citations = Citations {
            lemmas: lemmas.iter().filter(is_unhidden).collect(),
            text: &draft.text,
            ..Citations::default()
        };
        for (position, (name, ty)) in visible.iter().enumerate() {
            if visible[position + 1..]
                .iter()
                .any(|(later, _)| later == name)
            {
                continue;
            }
            let (former, individuals) = view(ty);
            let terms = individuals.iter().map(|tree| self.scope.term(tree, 0));
            match (former, terms.collect::<Option<Vec<_>>>().as_deref()) {
                ("nat", Some([number])) => citations.numbers.push((name.clone(), number.clone())),
                ("==", Some([from, to])) if from != to => {
                    let (from, to) = (from.clone(), to.clone());
                    citations.equations.push((name.clone(), Rule { from, to }));
                }
                _ => {}
            }
        }
        Comparison {
            axioms: self.axioms,
            budget: self.budget,
            scope: &self.scope,
            citations,
        }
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
