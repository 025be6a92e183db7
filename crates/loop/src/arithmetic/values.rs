//! Computing with the axioms, to try an equation on numbers.

use std::rc::Rc;

use treize_engine::Halt;

use super::{Budget, Rule, Term};
use crate::syntax::Function;

/// How many rules may be applied in all, and how many of those may be unfinished at once.
const MOST_STEPS: usize = 2_000_000;
const MOST_NESTED: usize = 20_000;

/// How many assignments of small numbers are tried.
const MOST_TRIALS: usize = 256;

/// A number for each variable.
pub type Assignment = Vec<(Rc<str>, usize)>;

/// Why a term has no value.
#[derive(Clone, Debug)]
pub(super) enum Stuck {
    /// No axiom says what this is.
    At(Term),
    Exhausted,
    Halted(Halt),
}

pub(super) struct Calculator<'a> {
    rules: &'a [Rule],
    budget: &'a Budget,
    steps: usize,
}

impl<'a> Calculator<'a> {
    pub fn new(rules: &'a [Rule], budget: &'a Budget) -> Calculator<'a> {
        Calculator {
            rules,
            budget,
            steps: 0,
        }
    }

    pub fn value(&mut self, term: &Term, assignment: &Assignment) -> Result<usize, Stuck> {
        self.nested(term, assignment, 0)
    }

    /// Whether each of `equations` is known to hold under `assignment`.
    pub fn satisfies(&mut self, equations: &[Rule], assignment: &Assignment) -> Result<bool, Halt> {
        for Rule { from, to } in equations {
            match [from, to].map(|side| self.value(side, assignment)) {
                [Ok(left), Ok(right)] if left == right => {}
                [Err(Stuck::Halted(halt)), _] | [_, Err(Stuck::Halted(halt))] => return Err(halt),
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    fn nested(&mut self, term: &Term, known: &Assignment, depth: usize) -> Result<usize, Stuck> {
        let (function, arguments) = match term {
            Term::Number(number) => return Ok(*number),
            Term::Apply(function, arguments) => (*function, arguments),
            _ => {
                let is_applied = |name| matches!(term, Term::Variable(it) if it == name);
                let entry = known.iter().find(|(name, _)| is_applied(name));
                return entry
                    .map(|entry| entry.1)
                    .ok_or_else(|| Stuck::At(term.clone()));
            }
        };
        self.steps += 1;
        if self.steps.is_multiple_of(1 << 10) {
            self.budget.poll().map_err(Stuck::Halted)?;
        }
        if self.steps > MOST_STEPS || depth > MOST_NESTED {
            return Err(Stuck::Exhausted);
        }
        let numbers = arguments
            .iter()
            .map(|argument| self.nested(argument, known, depth + 1));
        let numbers = numbers.collect::<Result<Vec<_>, _>>()?;
        if let (Function::Succ, [number]) = (function, &numbers[..]) {
            return Ok(number + 1);
        }
        for rule in self.rules {
            let mut found = Assignment::new();
            if let Term::Apply(head, patterns) = &rule.from
                && *head == function
                && (patterns.iter().zip(&numbers)).all(|(it, &number)| it.fits(number, &mut found))
            {
                return self.nested(&rule.to, &found, depth + 1);
            }
        }
        let numbers = numbers.into_iter().map(Term::Number).collect();
        Err(Stuck::At(Term::apply(function, numbers)))
    }
}

/// The assignments to try on `sides`, the smallest first.
pub(super) fn trials(sides: &[Term]) -> Vec<Assignment> {
    let names = Term::variables_of(sides);
    let assign = |number: &dyn Fn(usize) -> usize| -> Assignment {
        let numbers = (0..names.len()).map(number);
        names.iter().cloned().zip(numbers).collect()
    };
    if names.is_empty() {
        return vec![Assignment::new()];
    }
    // Each variable takes two bits of the trial's number.
    let bits = 2 * names.len().min(MOST_TRIALS.ilog2() as usize / 2);
    let small =
        (0..1 << bits).map(|trial: usize| assign(&|variable| trial >> (2 * variable % bits) & 3));
    // No chain of `pred` in the terms takes these to zero.
    let size = sides.iter().map(Term::size).sum::<usize>();
    let large = [
        assign(&|variable| 4 + variable),
        assign(&|variable| size + variable),
    ];
    small.chain(large).collect()
}
