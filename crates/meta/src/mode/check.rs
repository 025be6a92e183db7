//! Running a rule abstractly, from the inputs of its conclusion to its outputs.

use treize_syntax::Polarity;
use treize_unify::{Constant, Telescope, Term, Terms, deeper};

use super::report::Stop;
use super::variables::{Status, Variables};
use crate::checker::Checker;
use crate::clause::{Assumption, Atom, Clause, Premise};
use crate::rule::{Role, Rule};
use crate::{Fault, Step};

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

/// How a run comes to know one of the rule's own variables.
#[derive(Copy, Clone)]
pub(crate) struct Course {
    /// The position of the premise that is first to constrain it, unless the inputs do.
    pub first_met: Option<usize>,
    /// Whether it is ground in the end.
    pub is_ground: bool,
}

pub(super) enum Flaw {
    NoMode(Constant),
    /// There is at least one unknown.
    Lacking(Lack, Atom, Vec<Unknown>),
}

#[derive(Copy, Clone, PartialEq, Eq)]
pub(super) enum Lack {
    /// In an input of a premise.
    Input,
    /// In an output of the conclusion.
    Output,
    /// In an output of a premise.
    Constrained,
}

/// A variable at fault, and the argument that has it.
#[derive(Copy, Clone)]
pub(super) struct Unknown {
    pub argument: usize,
    pub variable: usize,
}

/// An atom, with the mode that it is held to.
struct Moded<'a> {
    atom: Atom,
    arguments: Terms,
    mode: &'a [Polarity],
}

impl Moded<'_> {
    fn refuse(&self, lack: Lack, unknowns: Vec<Unknown>) -> Result<(), Flaw> {
        if unknowns.is_empty() {
            Ok(())
        } else {
            Err(Flaw::Lacking(lack, self.atom, unknowns))
        }
    }

    fn with(&self, wanted: impl Fn(Polarity) -> bool) -> impl Iterator<Item = (usize, Term)> {
        let arguments = self.arguments.iter().copied().enumerate();
        arguments.filter(move |&(position, _)| wanted(self.mode[position]))
    }

    fn inputs(&self) -> impl Iterator<Item = (usize, Term)> {
        self.with(|polarity| polarity == Polarity::Input)
    }

    fn outputs(&self) -> impl Iterator<Item = (usize, Term)> {
        self.with(|polarity| matches!(polarity, Polarity::Output | Polarity::Unique))
    }
}

struct Run<'c, 'a> {
    checker: &'c mut Checker<'a>,
    demand: Demand,
    variables: Variables,
    /// The holes, and the variables of their types, which filling them would determine.
    excused: Vec<usize>,
    /// After a flaw in a hypothesis, the way to it from the premise.
    path: Vec<Step>,
}

impl Checker<'_> {
    /// Checks that `rule` meets `demand`, and gives the course of each of its variables.
    pub(crate) fn well_moded(&mut self, rule: &Rule, demand: Demand) -> Result<Vec<Course>, Fault> {
        // Two uses of one hypothesis share its block's instance.
        let context = rule.context.iter().map(|&(binder, role)| match role {
            Role::Unknown => (binder, Status::Unique),
            Role::Parameter => (binder, Status::Universal),
        });
        let mut run = Run {
            checker: self,
            demand,
            variables: Variables(context.collect()),
            excused: Vec::new(),
            path: Vec::new(),
        };
        let outcome = run.clause(&rule.clause);
        let Run {
            variables, path, ..
        } = run;
        outcome.map_err(|(premise, flaw)| {
            self.mode_fault(
                Stop {
                    rule,
                    demand,
                    premise,
                    path,
                    variables,
                },
                flaw,
            )
        })
    }
}

impl<'a> Run<'_, 'a> {
    fn clause(&mut self, clause: &Clause) -> Result<Vec<Course>, (Option<usize>, Flaw)> {
        let outer = self.variables.0.len();
        let own = clause.variables.iter();
        self.variables
            .0
            .extend(own.map(|&binder| (binder, Status::Free)));
        self.excuse_holes(clause, outer);
        let conclusion = self.moded(clause.conclusion).map_err(|flaw| (None, flaw))?;
        for (_, argument) in conclusion.inputs() {
            self.variables
                .learn(self.checker.store, argument, Status::Unique);
        }
        let mut first_met = vec![None; clause.variables.len()];
        for premise in &clause.premises {
            for (variable, met) in first_met.iter_mut().enumerate() {
                if self.variables.status(outer + variable) == Status::Free {
                    *met = Some(premise.position);
                }
            }
            let unseen = self.variables.0.split_off(outer + premise.visible);
            self.premise(premise)
                .map_err(|flaw| (Some(premise.position), flaw))?;
            self.variables.0.truncate(outer + premise.visible);
            self.variables.0.extend(unseen);
        }
        let mut unknowns = Vec::new();
        for (position, _) in conclusion.outputs() {
            let least = match conclusion.mode[position] {
                Polarity::Unique => Status::Unique,
                _ => Status::Ground,
            };
            unknowns.extend(self.unknowns(&conclusion, position, least));
        }
        conclusion
            .refuse(Lack::Output, unknowns)
            .map_err(|flaw| (None, flaw))?;
        let course = |(variable, first_met)| Course {
            first_met,
            is_ground: self.variables.status(outer + variable) >= Status::Ground
                || self.excused.contains(&(outer + variable)),
        };
        Ok(first_met.into_iter().enumerate().map(course).collect())
    }

    fn excuse_holes(&mut self, clause: &Clause, outer: usize) {
        for (position, binder) in clause.variables.iter().enumerate().rev() {
            let variable = outer + position;
            if binder.is_hole() || (outer == 0 && self.excused.contains(&variable)) {
                let before = Variables(self.variables.0[..variable].to_vec());
                self.excused.push(variable);
                (self.excused).extend(before.lacking(self.checker.store, binder.ty, |_| false));
            }
        }
    }

    /// A hypothesis need never be used, so nothing is learnt from it.
    fn hypothesis(&mut self, position: usize, ty: Term) -> Result<(), Flaw> {
        let (before, clause) = (self.variables.clone(), Clause::of(self.checker.store, ty));
        deeper(|| self.clause(&clause)).map_err(|(premise, flaw)| {
            let steps = std::iter::once(position).chain(premise).map(Step::Domain);
            self.path.splice(..0, steps);
            flaw
        })?;
        self.variables = before;
        Ok(())
    }

    /// Enters the context of a premise, and says whether the inputs determine it.
    fn assume(&mut self, premise: &Premise) -> Result<bool, Flaw> {
        let mut determined = true;
        for (position, &assumption) in premise.assumptions.iter().enumerate() {
            let ty = assumption.ty();
            if let Assumption::Hypothesis(_) = assumption {
                self.hypothesis(position, ty)?;
            }
            let callee = premise.call.family;
            match self.demand {
                Demand::Ground => {}
                // The callee's answer depends on its context.
                Demand::Unique => {
                    if self.checker.is_relevant(ty, callee) && !self.is_known(ty, Status::Unique) {
                        determined = false;
                    }
                }
                // A total family's rules assume such a parameter too, and to use it may bind variables.
                Demand::Free => {
                    if !self.is_known(ty, Status::Ground) && self.checker.may_use(callee, ty) {
                        self.hypothesis(position, ty)?;
                        self.variables
                            .learn(self.checker.store, ty, Status::Touched);
                    }
                }
            }
            if let Assumption::Parameter(binder) = assumption {
                self.variables.0.push((binder, Status::Universal));
            }
        }
        Ok(determined)
    }

    fn is_known(&mut self, term: Term, least: Status) -> bool {
        let is_enough = |status| status >= least;
        self.variables
            .lacking(self.checker.store, term, is_enough)
            .is_empty()
    }

    fn premise(&mut self, premise: &Premise) -> Result<(), Flaw> {
        let mut determined = self.assume(premise)? && self.demand == Demand::Unique;
        let mut call = self.moded(premise.call)?;
        for mode in &self.checker.theory.facts(call.atom.family).other_modes {
            let is_lacking =
                |(position, _)| !self.unknowns(&call, position, Status::Ground).is_empty();
            if call.inputs().any(is_lacking) {
                call.mode = mode;
            }
        }
        let mut unknowns = Vec::new();
        for (position, _) in call.inputs() {
            unknowns.extend(self.unknowns(&call, position, Status::Ground));
            determined = determined && self.unknowns(&call, position, Status::Unique).is_empty();
        }
        call.refuse(Lack::Input, unknowns)?;
        if self.demand == Demand::Free {
            let outputs = call.outputs();
            let constrained = outputs.flat_map(|(position, _)| self.constrained(&call, position));
            call.refuse(Lack::Constrained, constrained.collect())?;
        }
        for (position, argument) in call.outputs() {
            let status = if determined && call.mode[position] == Polarity::Unique {
                Status::Unique
            } else {
                Status::Ground
            };
            self.variables.learn(self.checker.store, argument, status);
        }
        Ok(())
    }

    fn moded(&mut self, atom: Atom) -> Result<Moded<'a>, Flaw> {
        let Atom { family, term } = atom;
        let facts = self.checker.theory.facts(family);
        let mode = match self.demand {
            Demand::Unique => &facts.unique,
            Demand::Ground | Demand::Free => &facts.mode,
        };
        Ok(Moded {
            atom,
            arguments: Terms::from_slice(self.checker.store.arguments(term)),
            mode: mode.as_deref().ok_or(Flaw::NoMode(family))?,
        })
    }

    /// The variables of an argument that are known less well than `least`.
    fn unknowns(&mut self, call: &Moded, argument: usize, least: Status) -> Vec<Unknown> {
        let (store, term) = (&mut *self.checker.store, call.arguments[argument]);
        let lacking = self
            .variables
            .lacking(store, term, |status| status >= least);
        let mut unknowns = Vec::new();
        for variable in lacking {
            if self.excused.contains(&variable) {
                self.variables.0[variable].1 = Status::Unique;
            } else {
                unknowns.push(Unknown { argument, variable });
            }
        }
        unknowns
    }

    /// A known variable may stand in an output whose type mentions it. Whether that loses any
    /// answer is for output coverage to say, which holds the variable fixed.
    fn constrained(&mut self, call: &Moded, argument: usize) -> Vec<Unknown> {
        let store = &mut *self.checker.store;
        let is_free = |status| status == Status::Free;
        let mut constrained = self
            .variables
            .lacking(store, call.arguments[argument], is_free);
        if constrained.is_empty() {
            return Vec::new();
        }
        let mut kind = Telescope::new(store.entry(call.atom.family).classifier);
        for &earlier in &call.arguments[..argument] {
            kind.supply(store, earlier);
        }
        let ty = kind.domain(store).map_or(Term::TYPE, |(_, ty)| ty);
        constrained.retain(|&variable| !self.variables.occurs_strictly(store, variable, ty));
        let unknown = |variable| Unknown { argument, variable };
        constrained.into_iter().map(unknown).collect()
    }
}
