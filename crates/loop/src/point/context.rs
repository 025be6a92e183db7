//! Γ and Ω at a point, as the rules have them.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use treize_engine::{Engine, Tree};
use treize_syntax::Source;

use super::Binding;
use super::place::Point;
use crate::answer::{declarations, unfold, view};
use crate::check::Checker;
use crate::page::{deductions, steps};
use crate::queries::Query;
use crate::syntax::{Expression, Name, System};
use crate::{Sources, notation, parse};

/// The judgment `Γ;Ω ⊢ s ▷ Θ` about the sequence that starts at some point.
#[derive(Clone)]
pub(super) struct Context {
    judgment: Rc<Tree>,
    /// The individuals that its parameters stand for.
    scope: Rc<[Name]>,
}

impl Context {
    /// Those of all the points in `value`, from the derivation of its `typing`.
    pub fn derived(
        engine: &mut Engine,
        value: &Expression,
        typing: &Query,
    ) -> Option<HashMap<Point, Context>> {
        let (steps, _) = steps::imperative(value, &deductions(engine, typing).ok()?);
        let sequences = steps
            .into_iter()
            .filter(|step| matches!(view(&step.deduction.conclusion).0, "id-seq" | "is-seq"));
        let contexts = sequences.map(|step| {
            let context = Context {
                judgment: step.deduction.conclusion,
                scope: step.scope,
            };
            (Point(step.piece.head().start), context)
        });
        Some(contexts.collect())
    }

    /// That of `point`, if it comes before the error of an ill-typed constant. Such a constant has no
    /// derivation, so the search is made to fail at the point, on a variable that nothing declares.
    pub fn probed(
        engine: &mut Engine,
        sources: &Sources,
        system: System,
        point: Point,
    ) -> Option<Context> {
        let mut text = sources.main().text().to_owned();
        let mut undeclared = "probe".to_owned();
        while text.contains(&undeclared) {
            undeclared.push('_');
        }
        text.insert_str(point.0 as usize, &format!("inc({undeclared});"));
        let program = parse(&sources.revised(Source::new("", text)), system).ok()?;
        let diagnosis = Checker::new(engine, &program).ok()?.find_types().ok()??;
        if diagnosis.site.span().start != point.0 {
            return None;
        }
        Some(Context {
            judgment: diagnosis.goal?,
            scope: diagnosis.scope.into(),
        })
    }

    /// Γ without its first `skipped` names, and then Ω. Each loses the names that it hides.
    pub fn bindings(&self, engine: &mut Engine, skipped: usize) -> Vec<Binding> {
        let [constants, variables, ..] = view(&self.judgment).1 else {
            return Vec::new();
        };
        let mut bindings = Vec::new();
        for (environment, skipped, is_variable) in
            [(variables, 0, true), (constants, skipped, false)]
        {
            let mut seen = HashSet::new();
            for (name, type_) in declarations(environment).into_iter().skip(skipped).rev() {
                if seen.insert(name) {
                    bindings.push(Binding {
                        name: name.to_owned(),
                        is_variable,
                        type_: notation::line(&unfold(engine, type_), &self.scope),
                    });
                }
            }
        }
        bindings.reverse();
        bindings
    }
}
