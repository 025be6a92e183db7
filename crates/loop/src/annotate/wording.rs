//! Why a coercion could not be found, in words.

use treize_engine::Halt;
use treize_syntax::Problem;

use super::difference::Obstacle;
use crate::arithmetic::Unproved;

impl Obstacle {
    /// Explains the type error `problem`, which this keeps from being repaired. A halt
    /// explains nothing.
    pub(super) fn explain(self, mut problem: Problem) -> Result<Problem, Halt> {
        let (message, note) = match self {
            Obstacle::Shape => return Ok(problem),
            Obstacle::Halted(halt) => return Err(halt),
            Obstacle::Hidden(name) => (
                format!("a coercion here would have to mention a `{name}` that is hidden"),
                format!("rename one of the individuals called `{name}`"),
            ),
            Obstacle::Bound([left, right]) => (
                format!("no coercion can cite `{left} = {right}`"),
                "it holds, but it is about a variable that the type itself binds".to_owned(),
            ),
            Obstacle::Unheld([left, right], term) => (
                format!("`{left} = {right}` needs induction"),
                format!(
                    "a loop would have to count up to `{term}`, but nothing here is a `nat({term})`"
                ),
            ),
            Obstacle::Undetermined(name) => (
                format!("the arguments of this call do not determine its `forall {name}`"),
                "write its individuals, as in `p{0}`".to_owned(),
            ),
            Obstacle::Unproved([left, right], why) => {
                let (verdict, note) = describe(why);
                (format!("`{left} = {right}` {verdict}"), note)
            }
        };
        let need = std::mem::replace(&mut problem.message, message);
        let notes = [note, format!("it is needed because {need}")];
        problem.notes.splice(0..0, notes);
        Ok(problem)
    }
}

fn describe(why: Unproved) -> (&'static str, String) {
    match why {
        Unproved::False(assignment, [left, right]) => {
            let values = assignment
                .iter()
                .map(|(name, value)| format!("{name} = {value}, "));
            let opening = if assignment.is_empty() { "" } else { "with " };
            let values = values.collect::<String>();
            (
                "is false",
                format!("{opening}{values}its sides are {left} and {right}"),
            )
        }
        Unproved::NeedsInduction => (
            "needs induction",
            "it holds of all the numbers tried, but no chain of axioms, laws and equations in scope proves it".to_owned(),
        ),
        Unproved::Undetermined(term) => (
            "does not follow from the axioms",
            format!("they give `{term}` no value"),
        ),
        Unproved::Limit(limit) => (
            "was neither proved nor refuted",
            format!("the search hit its limit of {limit}"),
        ),
    }
}
