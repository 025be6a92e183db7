//! Running a rule abstractly, from the inputs of its conclusion to its outputs.

use treize_syntax::Polarity;
use treize_unify::{Constant, Head, Hint, Telescope, Term, Terms, View, deeper};

use super::variables::{Status, Variables};
use crate::Fault;
use crate::block::Block;
use crate::checker::Checker;
use crate::theory::Mode;

/// What is asked of a rule.
#[derive(Copy, Clone, PartialEq, Eq)]
pub(crate) enum Demand {
    /// It follows the `%mode`s.
    Ground,
    /// Also, no premise's output is constrained before the premise runs, so any output will do.
    Free,
    /// It follows the `%unique`s.
    Unique,
}

pub(super) enum Flaw {
    NoMode(Constant),
    /// In an input of a premise.
    Input(Unknown),
    /// In an output of the conclusion.
    Output(Unknown),
    /// In an output of a premise.
    Constrained(Unknown),
}

/// The variable at fault, in an argument of `family`.
pub(super) struct Unknown {
    pub family: Constant,
    pub argument: usize,
    pub variable: usize,
    pub hint: Hint,
    pub status: Status,
}

pub(super) struct Premise {
    /// As in [`Site`](crate::Site).
    pub position: usize,
    /// How many variables are in scope.
    pub visible: usize,
    pub ty: Term,
}

/// An application of a family.
struct Atom {
    family: Constant,
    arguments: Terms,
    mode: Mode,
}

impl Atom {
    fn with(&self, wanted: impl Fn(Polarity) -> bool) -> impl Iterator<Item = (usize, Term)> {
        let arguments = self.arguments.iter().copied().enumerate();
        arguments.filter(move |&(position, _)| wanted(self.mode[position]))
    }
}

fn is_input(polarity: Polarity) -> bool {
    polarity == Polarity::Input
}

fn is_output(polarity: Polarity) -> bool {
    matches!(polarity, Polarity::Output | Polarity::Unique)
}

struct Run<'c, 'a> {
    checker: &'c mut Checker<'a>,
    demand: Demand,
    variables: Variables,
}

impl Checker<'_> {
    pub(crate) fn well_moded(&mut self, rule: Constant, demand: Demand) -> Result<(), Fault> {
        let ty = self.store.entry(rule).classifier;
        let mut run = Run {
            checker: self,
            demand,
            variables: Variables::default(),
        };
        let outcome = run.clause(ty);
        outcome.map_err(|(position, flaw)| self.mode_fault(rule, demand, position, flaw))
    }

    /// Whether the hypotheses for `family` that `block` brings determine their unique outputs.
    pub(crate) fn is_block_unique(&mut self, block: &Block, family: Constant) -> bool {
        let mut run = Run {
            checker: self,
            demand: Demand::Unique,
            variables: Variables::default(),
        };
        let mut schema = block.schema;
        for position in 0.. {
            let view = run.checker.store.view(schema);
            let (View::Pi(_, from, to) | View::Arrow(from, to)) = view else {
                break;
            };
            let is_rule = position >= block.some && run.checker.store.family(from) == Some(family);
            if is_rule && run.hypothesis(from).is_err() {
                return false;
            }
            if let View::Pi(hint, ..) = view {
                run.variables.0.push((hint, Status::Universal));
            }
            schema = to;
        }
        true
    }

    /// The variables, the premises in the order they run, and the conclusion of a clause that
    /// has `outer` variables around it.
    pub(super) fn open_clause(
        &self,
        mut ty: Term,
        outer: usize,
    ) -> (Vec<Hint>, Vec<Premise>, Term) {
        let (mut hints, mut premises) = (Vec::new(), Vec::new());
        for position in 0.. {
            ty = match self.store.view(ty) {
                View::Pi(hint, _, to) => {
                    hints.push(hint);
                    to
                }
                View::Arrow(from, to) => {
                    premises.push(Premise {
                        position,
                        visible: outer + hints.len(),
                        ty: from,
                    });
                    to
                }
                _ => break,
            };
        }
        premises.reverse();
        (hints, premises, ty)
    }
}

impl Run<'_, '_> {
    fn clause(&mut self, ty: Term) -> Result<(), (Option<usize>, Flaw)> {
        let (hints, premises, head) = self.checker.open_clause(ty, self.variables.0.len());
        self.variables
            .0
            .extend(hints.into_iter().map(|hint| (hint, Status::Free)));
        let head = self.atom(head).map_err(|flaw| (None, flaw))?;
        for (_, argument) in head.with(is_input) {
            self.variables
                .learn(self.checker.store, argument, Status::Unique);
        }
        for premise in premises {
            let inner = self.variables.0.split_off(premise.visible);
            self.goal(premise.ty)
                .map_err(|flaw| (Some(premise.position), flaw))?;
            self.variables.0.truncate(premise.visible);
            self.variables.0.extend(inner);
        }
        for (position, _) in head.with(is_output) {
            let least = if head.mode[position] == Polarity::Unique {
                Status::Unique
            } else {
                Status::Ground
            };
            self.require(&head, position, least)
                .map_err(|unknown| (None, Flaw::Output(unknown)))?;
        }
        Ok(())
    }

    /// A hypothesis need never be used, so nothing is learnt from it.
    fn hypothesis(&mut self, ty: Term) -> Result<(), Flaw> {
        let before = self.variables.clone();
        deeper(|| self.clause(ty)).map_err(|(_, flaw)| flaw)?;
        self.variables = before;
        Ok(())
    }

    fn goal(&mut self, mut ty: Term) -> Result<(), Flaw> {
        loop {
            ty = match self.checker.store.view(ty) {
                View::Pi(hint, _, to) => {
                    self.variables.0.push((hint, Status::Universal));
                    to
                }
                View::Arrow(from, to) => self.hypothesis(from).map(|()| to)?,
                _ => break,
            };
        }
        let mut atom = self.atom(ty)?;
        for mode in &self.checker.theory.facts(atom.family).other_modes {
            if atom
                .with(is_input)
                .any(|(position, _)| self.require(&atom, position, Status::Ground).is_err())
            {
                atom.mode = mode.clone();
            }
        }
        let mut determined = self.demand == Demand::Unique;
        for (position, _) in atom.with(is_input) {
            self.require(&atom, position, Status::Ground)
                .map_err(Flaw::Input)?;
            determined = determined && self.require(&atom, position, Status::Unique).is_ok();
        }
        if self.demand == Demand::Free {
            atom.with(is_output)
                .try_for_each(|(position, _)| self.require_free(&atom, position))?;
        }
        for (position, argument) in atom.with(is_output) {
            let unique = determined && atom.mode[position] == Polarity::Unique;
            let status = if unique {
                Status::Unique
            } else {
                Status::Ground
            };
            self.variables.learn(self.checker.store, argument, status);
        }
        Ok(())
    }

    fn atom(&mut self, term: Term) -> Result<Atom, Flaw> {
        let View::Apply(Head::Constant(family) | Head::Defined(family)) =
            self.checker.store.view(term)
        else {
            unreachable!("a type ends in a family");
        };
        let facts = self.checker.theory.facts(family);
        let mode = if self.demand == Demand::Unique {
            &facts.unique
        } else {
            &facts.mode
        };
        Ok(Atom {
            family,
            arguments: Terms::from_slice(self.checker.store.arguments(term)),
            mode: mode.clone().ok_or(Flaw::NoMode(family))?,
        })
    }

    fn unknown(&self, atom: &Atom, argument: usize, variable: usize) -> Unknown {
        let (hint, status) = self.variables.0[variable];
        Unknown {
            family: atom.family,
            argument,
            variable,
            hint,
            status,
        }
    }

    fn require(&mut self, atom: &Atom, position: usize, least: Status) -> Result<(), Unknown> {
        let lacking = self
            .variables
            .lacking(self.checker.store, atom.arguments[position], |it| {
                it >= least
            });
        lacking.first().map_or(Ok(()), |&variable| {
            Err(self.unknown(atom, position, variable))
        })
    }

    /// A variable that the output's type determines constrains nothing.
    fn require_free(&mut self, atom: &Atom, position: usize) -> Result<(), Flaw> {
        let store = &mut *self.checker.store;
        let constrained = self
            .variables
            .lacking(store, atom.arguments[position], |it| it == Status::Free);
        if constrained.is_empty() {
            return Ok(());
        }
        let mut kind = Telescope::new(store.entry(atom.family).classifier);
        for &argument in &atom.arguments[..position] {
            kind.supply(store, argument);
        }
        let ty = kind.domain(store).map_or(Term::TYPE, |(_, ty)| ty);
        match constrained
            .into_iter()
            .find(|&it| !self.variables.occurs_strictly(store, it, ty))
        {
            Some(variable) => Err(Flaw::Constrained(self.unknown(atom, position, variable))),
            None => Ok(()),
        }
    }
}
