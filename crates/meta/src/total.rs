//! Totality: a search for any ground inputs ends, with a solution that has a ground derivation.
//! That holds if it terminates, some rule matches any inputs, and no rule that matches can fail.

use hashbrown::HashSet;
use treize_syntax::Polarity;
use treize_unify::{Constant, Scope, Term, limits};

use crate::Fault;
use crate::call::arity;
use crate::checker::Checker;
use crate::clause::{Assumption, Clause, Premise};
use crate::fault::Related;
use crate::mode::{Course, Demand};
use crate::rule::{Rule, Source};
use crate::theory::Group;

impl Checker<'_> {
    pub(crate) fn total(&mut self, family: Constant, group: &Group) -> Result<(), Fault> {
        let mode = self.theory.mode(family).unwrap_or_default();
        if mode.contains(&Polarity::Any) {
            let message = format!(
                "`{}` cannot be total, since an argument has the mode `*`",
                self.name(family)
            );
            return Err(Fault::new(message)
                .note("every argument, implicit or not, must be an input or an output"));
        }
        self.each_rule(family, |checker, rule| checker.descends(rule, group))?;
        self.covers_inputs(family, mode)?;
        let mut refusals = Vec::new();
        let verdict = self.each_rule(family, |checker, rule| {
            checker.cannot_fail(rule, &mut refusals)
        });
        let mut refusals = refusals.into_iter();
        let Some(mut first) = refusals.next() else {
            return verdict;
        };
        let others = refusals.filter_map(|other| other.site);
        first.details.related.extend(others.map(|site| Related {
            site,
            path: Vec::new(),
            label: "nor does this one".to_owned(),
        }));
        Err(first)
    }

    /// It holds only if it also adds nothing to `refusals`, which has a fault for each premise that
    /// does not accept every output. One slip of that kind is usually made in many rules.
    fn cannot_fail(&mut self, rule: &Rule, refusals: &mut Vec<Fault>) -> Result<(), Fault> {
        let courses = self.well_moded(rule, Demand::Free)?;
        // A callee divides the context into its own blocks, so to it a parameter is any object.
        let context = rule.context.iter().map(|(binder, _)| binder);
        let (mut variables, mut names) = (Vec::new(), Vec::new());
        for binder in context.chain(&rule.clause.variables) {
            let ty = self.store.instantiate(binder.ty, &variables);
            let variable = self.store.meta(Scope::EMPTY, ty);
            variables.push(variable);
            names.extend((self.notation.text(binder.hint)).map(|name| (variable, name.to_owned())));
        }
        let outer = rule.context.len();
        for premise in rule.clause.premises.iter().rev() {
            let is_new = |variable: usize| {
                variable >= outer && courses[variable - outer].first_met == Some(premise.position)
            };
            if let Source::Hypothesis(..) = rule.source {
                self.needs_no_parameter(premise)
                    .map_err(|fault| fault.at(rule.source, Some(premise.position)))?;
            }
            let place = |fault: Fault| fault.at(rule.source, Some(premise.position));
            self.require_total(premise.call.family).map_err(place)?;
            let visible = &variables[..outer + premise.visible];
            if let Err(mut fault) = self.covers_outputs(premise, visible, &names, is_new) {
                if refusals.is_empty() {
                    let lemma = self.lemma(&rule.clause, premise, &variables, &names);
                    fault = fault.note(format!(
                        "each rule must succeed by itself: take the output in a variable,\n\
                         and analyse it in a lemma such as\n  {}",
                        lemma.replace('\n', "\n  ")
                    ));
                }
                refusals.push(place(fault));
            }
        }
        self.leaves_nothing_open(&rule.clause, &courses)
            .map_err(|fault| fault.at(rule.source, None))
    }

    fn require_total(&self, callee: Constant) -> Result<(), Fault> {
        if !self.theory.facts(callee).total {
            return Err(Fault::new(format!(
                "`{}` is called here, but is not known to be total",
                self.name(callee)
            )));
        }
        Ok(())
    }

    /// A block's hypothesis may be assumed by a query, or by a rule that is not total. Search then
    /// takes no parameter of its premises for a rule, so the callee must not count on one.
    fn needs_no_parameter(&self, premise: &Premise) -> Result<(), Fault> {
        let callee = premise.call.family;
        let mut parameters = premise.parameters();
        let Some(parameter) = parameters.find(|binder| self.may_use(callee, binder.ty)) else {
            return Ok(());
        };
        let name = self.notation.text(parameter.hint).unwrap_or("_");
        Err(Fault::new(format!(
            "`{}` may need `{name}` as a rule, but search does not assume it, since it is mentioned",
            self.name(callee)
        ))
        .note("move this premise into a lemma, whose rules do assume it"))
    }

    /// Whether a search for the total `family` may come to use a declaration of type `ty` as a rule.
    pub(crate) fn may_use(&self, family: Constant, ty: Term) -> bool {
        let is_total = |&wanted: &Constant| self.theory.facts(wanted).total;
        let Some(wanted) = self.store.target(ty).filter(is_total) else {
            return false;
        };
        let (mut pending, mut seen) = (vec![family], HashSet::<Constant>::from([family]));
        while let Some(caller) = pending.pop() {
            limits::poll();
            for source in self.theory.sources(caller) {
                let premises = source.open(self.store).clause.premises.into_iter();
                let callees = premises.map(|premise| premise.call.family);
                pending.extend(callees.filter(|&callee| seen.insert(callee)));
            }
        }
        seen.contains(&wanted)
    }

    /// A variable that nothing determines stays in the derivation, so its type must have an object.
    fn leaves_nothing_open(&mut self, clause: &Clause, courses: &[Course]) -> Result<(), Fault> {
        let mut variables = clause.variables.iter().zip(courses);
        let open =
            variables.find(|(binder, course)| !course.is_ground && !self.is_inhabited(binder.ty));
        let Some((binder, _)) = open else {
            return Ok(());
        };
        let name = self.notation.text(binder.hint).unwrap_or("_");
        let family = self
            .store
            .target(binder.ty)
            .map_or("_", |family| self.name(family));
        Err(Fault::new(format!(
            "nothing determines `{name}`, and there may be no `{family}` to put there"
        ))
        .note("take it from an input or from the output of a premise, or write out an object"))
    }

    /// Whether `ty` plainly has a closed object: it ends in a family with no index, which has a
    /// constant all of whose arguments plainly do.
    pub(crate) fn is_inhabited(&self, ty: Term) -> bool {
        let Some(family) = self.store.family(ty) else {
            return false;
        };
        let mut candidates = self.theory.subordinates(family);
        candidates.retain(|&family| arity(self.store, family) == 0);
        let mut inhabited = HashSet::new();
        loop {
            limits::poll();
            let can_be_built = |&constant: &Constant| {
                let (arguments, _) =
                    Assumption::all_of(self.store, self.store.entry(constant).classifier);
                arguments
                    .iter()
                    .all(|argument| inhabited.contains(&self.store.family(argument.ty())))
            };
            let found = candidates.iter().position(|&family| {
                self.theory.is_foreign(family) || self.theory.rules(family).iter().any(can_be_built)
            });
            match found {
                Some(position) => inhabited.insert(Some(candidates.swap_remove(position))),
                None => return inhabited.contains(&Some(family)),
            };
        }
    }
}
