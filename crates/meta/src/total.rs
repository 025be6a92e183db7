//! Totality: a search for any ground inputs ends, with a solution. That holds if it terminates,
//! some rule matches any inputs, and no premise can fail.

use treize_syntax::Polarity;
use treize_unify::{Constant, Hint, Scope, Term, View, deeper};

use crate::Fault;
use crate::checker::Checker;
use crate::mode::Demand;

impl Checker<'_> {
    pub(crate) fn total(&mut self, family: Constant) -> Result<(), Fault> {
        let mode = self.theory.facts(family).mode.clone().unwrap_or_default();
        if mode.contains(&Polarity::Any) {
            let message = format!(
                "`{}` cannot be total, since an argument has the mode `*`",
                self.name(family)
            );
            return Err(Fault::new(message)
                .note("every argument, implicit or not, must be an input or an output"));
        }
        self.family_terminates(family)?;
        self.covers_inputs(family, &mode)?;
        self.each_rule(family, |checker, rule| {
            checker.well_moded(rule, Demand::Free)?;
            let outcome =
                checker.premises_succeed(checker.store.entry(rule).classifier, &mut Vec::new());
            outcome.map_err(|(position, fault)| fault.at(rule, Some(position)))
        })
    }

    /// `variables` has a metavariable for each loose index of the clause `ty`.
    fn premises_succeed(
        &mut self,
        mut ty: Term,
        variables: &mut Vec<Term>,
    ) -> Result<(), (usize, Fault)> {
        let outer = variables.len();
        for position in 0.. {
            ty = match self.store.view(ty) {
                View::Pi(_, from, to) => {
                    self.add_variable(from, variables);
                    to
                }
                View::Arrow(from, to) => {
                    deeper(|| self.succeeds(from, variables)).map_err(|fault| (position, fault))?;
                    to
                }
                _ => break,
            };
        }
        variables.truncate(outer);
        Ok(())
    }

    fn add_variable(&mut self, ty: Term, variables: &mut Vec<Term>) {
        let ty = self.store.instantiate(ty, variables);
        variables.push(self.store.meta(Scope::EMPTY, ty));
    }

    fn succeeds(&mut self, mut goal: Term, variables: &mut Vec<Term>) -> Result<(), Fault> {
        let callee = self.store.family(goal).expect("a premise is a type");
        if !self.theory.facts(callee).total {
            return Err(Fault::new(format!(
                "`{}` is called here, but is not known to be total",
                self.name(callee)
            )));
        }
        // An output may depend on a hypothesis just as on a parameter, so both become binders.
        let (outer, mut binders) = (variables.len(), Vec::new());
        loop {
            let (hint, from, to) = match self.store.view(goal) {
                View::Pi(hint, from, to) => (hint, from, to),
                View::Arrow(from, to) => {
                    // The totality of the hypothesis's family may rest on this very case.
                    if self
                        .store
                        .family(from)
                        .is_some_and(|it| self.theory.facts(it).total)
                    {
                        self.premises_succeed(from, variables)
                            .map_err(|(_, fault)| fault)?;
                    }
                    (Hint::default(), from, self.store.shift(to, 1))
                }
                _ => break,
            };
            self.add_variable(from, variables);
            binders.push((hint, from));
            goal = to;
        }
        variables.truncate(outer);
        self.covers_outputs(callee, variables, &binders, goal)
    }
}
