//! Rules and hypotheses: cases on the inputs, then premises, then outputs.

use super::Generator;
use super::declaration::Mode;
use super::term::{Binder, Name, Substitution, Term, Type};

/// A rule in the making.
#[derive(Clone, Default)]
struct Draft {
    /// What it will quantify.
    variables: Vec<Binder>,
    /// The arguments of its conclusion so far.
    arguments: Vec<Term>,
    /// The variables that are ground by now, those of an enclosing block included.
    known: Vec<Binder>,
    /// Those that a recursive call is likely to be allowed on.
    smaller: Vec<Binder>,
    /// In the order in which they run.
    premises: Vec<Binder>,
}

impl Draft {
    fn substituted(&self, values: &Substitution) -> Draft {
        let remaining = |binders: &[Binder]| {
            let unbound = binders.iter().filter(|old| values.get(&old.name).is_none());
            unbound.map(|binder| values.binder(binder)).collect()
        };
        Draft {
            variables: remaining(&self.variables),
            smaller: remaining(&self.smaller),
            arguments: self.arguments.iter().map(|old| values.term(old)).collect(),
            ..self.clone()
        }
    }

    /// Quantifies the variables that occur, each after those that its type mentions.
    fn close(mut self, family: &Name) -> Type {
        self.premises.reverse();
        let mut ty = Type::atom(family, self.arguments).under(self.premises);
        let is_needed = |variable: &Binder, rest: &[Binder]| {
            rest.iter().any(|other| other.ty.mentions(&variable.name))
        };
        let mut rest = self.variables;
        while let Some(last) = rest.iter().rposition(|next| !is_needed(next, &rest)) {
            let variable = rest.remove(last);
            if ty.mentions(&variable.name) {
                ty.binders.insert(0, variable);
            }
        }
        ty
    }
}

impl Generator {
    /// The types of the rules of a relation.
    pub(super) fn rules(&mut self, relation: usize) -> Vec<Type> {
        let general = self.general_case(relation);
        let mut cases = match self.relations[relation].induction {
            Some(at) => self.split(&general, &general.variables[at]),
            None => vec![general.clone()],
        };
        if !cases.is_empty() && self.chance(15) {
            let case = cases.remove(self.random.usize(..cases.len()));
            cases.extend(self.split_any(case));
        }
        if !cases.is_empty() && self.slip() {
            cases.remove(self.random.usize(..cases.len()));
        }
        if self.slip() {
            cases.push(self.random.choice(&cases).unwrap_or(&general).clone());
        }
        let cases = cases.into_iter();
        cases.map(|case| self.rule(relation, case, &[])).collect()
    }

    /// The hypotheses of a block about a relation, with a parameter as the `subject` input.
    pub(super) fn hypotheses(
        &mut self,
        relation: usize,
        subject: Option<(usize, &Binder)>,
        scope: &[Binder],
    ) -> Vec<Type> {
        let mut general = self.general_case(relation);
        if let Some((at, parameter)) = subject {
            let (variable, mut values) = (&general.variables[at], Substitution::default());
            values.bind(&variable.name, parameter.term().under(&variable.ty.binders));
            general = general.substituted(&values);
        }
        let cases = if self.chance(20) {
            self.split_any(general)
        } else {
            vec![general]
        };
        let cases = cases.into_iter();
        cases.map(|case| self.rule(relation, case, scope)).collect()
    }

    fn general_case(&mut self, relation: usize) -> Draft {
        let relation = self.relations[relation].clone();
        let inputs = &relation.family.indices[..relation.positions(Mode::Input).len()];
        let variables = self.renamed(inputs, "X", &mut Substitution::default());
        Draft {
            arguments: variables.iter().map(Binder::term).collect(),
            variables,
            ..Draft::default()
        }
    }

    fn renamed(&mut self, old: &[Binder], stem: &str, values: &mut Substitution) -> Vec<Binder> {
        let rename = |old: &Binder| {
            let new = self.binder(stem, values.ty(&old.ty));
            values.bind(&old.name, Term::atom(&new.name));
            new
        };
        old.iter().map(rename).collect()
    }

    fn split_any(&mut self, case: Draft) -> Vec<Draft> {
        match self.random.choice(&case.variables) {
            Some(variable) => self.split(&case, variable),
            None => vec![case],
        }
    }

    /// A case for each head that `variable` can have, parameters of the world aside.
    fn split(&mut self, case: &Draft, variable: &Binder) -> Vec<Draft> {
        let bound = &variable.ty.binders;
        let mut heads = [&self.constants[..], bound].concat();
        heads.retain(|head| head.ty.family == variable.ty.family);
        let mut cases = Vec::new();
        for head in heads {
            let (mut case, mut fields) = (case.clone(), Substitution::default());
            let mut arguments = Vec::new();
            for field in &head.ty.binders {
                let (part, term) = self.variable(&mut case, &fields.ty(&field.ty), bound);
                case.smaller.push(part);
                fields.bind(&field.name, term.clone());
                arguments.push(term);
            }
            let (found, mut values) = (fields.ty(&head.ty.target()), Substitution::default());
            if values.unify(&found.arguments, &variable.ty.arguments, &case.variables) {
                let pattern = Term::Apply(head.name, arguments).under(bound);
                values.bind(&variable.name, values.term(&pattern));
                cases.push(case.substituted(&values));
            }
        }
        cases
    }

    /// A new variable of the rule that may depend on `locals`, and its use at type `ty`.
    fn variable(&mut self, draft: &mut Draft, ty: &Type, locals: &[Binder]) -> (Binder, Term) {
        let mut bound = [locals, &ty.binders].concat();
        bound.retain(|local| {
            ty.target().mentions(&local.name)
                || (local.ty.family == ty.family) != self.chance(self.slips / 2)
        });
        let mut renaming = Substitution::default();
        let own = self.renamed(&bound, "y", &mut renaming);
        let variable = self.binder("X", renaming.ty(&ty.target()).under(own));
        draft.variables.push(variable.clone());
        let arguments = bound.iter().map(Binder::term).collect();
        let term = Term::Apply(variable.name.clone(), arguments).under(&ty.binders);
        (variable, term)
    }

    fn rule(&mut self, position: usize, mut draft: Draft, scope: &[Binder]) -> Type {
        if self.slip() {
            draft = self.narrowed(draft, scope);
        }
        draft.known = [scope, &draft.variables].concat();
        let family = self.relations[position].family.clone();
        let premises = if scope.is_empty() {
            [0, 0, 1, 1, 1, 2]
        } else {
            [0, 0, 0, 1, 1, 1]
        };
        for _ in 0..premises[self.random.usize(..6)] {
            self.premise(position, &mut draft, None);
        }
        let mut values = Substitution::default();
        for (at, index) in family.indices.iter().enumerate() {
            if at == draft.arguments.len() {
                let ty = values.ty(&index.ty);
                if draft.premises.len() < 2 && self.term(&ty, &draft.known, 1).is_none() {
                    self.premise(position, &mut draft, Some(&ty.family));
                }
                let output = self.ground(&mut draft, &ty, &[]);
                draft.arguments.push(output);
            }
            values.bind(&index.name, draft.arguments[at].clone());
        }
        draft.close(&family.name)
    }

    /// The case with one variable replaced by a term over the others.
    fn narrowed(&mut self, case: Draft, scope: &[Binder]) -> Draft {
        let mut values = Substitution::default();
        if let Some(at) = self.random.choice(0..case.variables.len()) {
            let (variable, earlier) = (&case.variables[at], &case.variables[..at]);
            if let Some(term) = self.term(&variable.ty, &[scope, earlier].concat(), 1) {
                values.bind(&variable.name, term);
            }
        }
        case.substituted(&values)
    }

    /// A term where a ground one is due. It is an unknown by a slip, or for want of any other.
    fn ground(&mut self, draft: &mut Draft, ty: &Type, locals: &[Binder]) -> Term {
        match self.term(ty, &[&draft.known, locals].concat(), 2) {
            Some(term) if !self.chance(self.slips / 2) => term,
            _ => self.variable(draft, ty, locals).1,
        }
    }

    /// A relation for a premise to call, if possible one with an output in the family `wanted`.
    fn callee(&mut self, caller: usize, draft: &Draft, wanted: Option<&Name>) -> Option<usize> {
        let (count, anything) = (self.relations.len(), self.slip());
        let recursion = !draft.smaller.is_empty();
        if recursion && self.chance(40) {
            return Some(caller);
        }
        let allowed = |&callee: &usize| {
            let relation = &self.relations[callee];
            let is_grouped = callee == caller || (callee == caller + 1 && relation.mutual);
            let mut outputs = relation.positions(Mode::Output).into_iter();
            let gives =
                |family: &Name| outputs.any(|at| relation.family.indices[at].ty.family == *family);
            (anything || callee < caller || (recursion && is_grouped)) && wanted.is_none_or(gives)
        };
        let candidates: Vec<usize> = (0..count).filter(allowed).collect();
        self.random.choice(candidates)
    }

    fn premise(&mut self, caller: usize, draft: &mut Draft, wanted: Option<&Name>) {
        let Some(callee) = self.callee(caller, draft, wanted) else {
            return;
        };
        let relation = self.relations[callee].clone();
        let locals = self.assumptions(draft, &relation.world);
        let (mut values, mut arguments) = (Substitution::default(), Vec::new());
        let mut results = Vec::new();
        for (at, index) in relation.family.indices.iter().enumerate() {
            let ty = values.ty(&index.ty);
            let argument = if relation.modes[at] == Mode::Output {
                let before = draft.variables.len();
                let pattern = self.output_pattern(draft, &ty, &locals);
                results.extend_from_slice(&draft.variables[before..]);
                pattern
            } else if callee >= caller
                && relation.induction == Some(at)
                && !self.slip()
                && let Some(part) = self.part(draft, &ty, &locals)
            {
                part
            } else {
                self.ground(draft, &ty, &locals)
            };
            values.bind(&index.name, argument.clone());
            arguments.push(argument);
        }
        // A `%reduces` may make a result fit to recurse on.
        if self.chance(30) {
            draft.smaller.extend_from_slice(&results);
        }
        draft.known.extend(results);
        let premise = Type::atom(&relation.family.name, arguments).under(locals);
        draft.premises.push(self.binder("D", premise));
    }

    fn part(&mut self, draft: &Draft, ty: &Type, locals: &[Binder]) -> Option<Term> {
        let scope = [&draft.known, locals, &ty.binders].concat();
        let mut parts = draft.smaller.iter().rev();
        let body = parts.find_map(|part| self.application(part, ty, &scope, 1))?;
        Some(body.under(&ty.binders))
    }

    /// A new variable, or by a slip a term over that and what is known.
    fn output_pattern(&mut self, draft: &mut Draft, ty: &Type, locals: &[Binder]) -> Term {
        let (variable, general) = self.variable(draft, ty, locals);
        let mut scope = [&draft.known, locals].concat();
        if self.chance(40) {
            scope.push(variable);
        }
        let slips = self.slips + if ty.binders.is_empty() { 0 } else { 30 };
        match self.term(ty, &scope, 1) {
            Some(term) if self.chance(slips) => term,
            _ => general,
        }
    }

    /// Instances of up to two blocks of `world`, for a premise to assume.
    fn assumptions(&mut self, draft: &mut Draft, world: &[usize]) -> Vec<Binder> {
        let mut locals = Vec::new();
        for likelihood in [self.assumptions, self.assumptions / 5] {
            if self.chance(likelihood)
                && let Some(&position) = self.random.choice(world)
                && let Some(block) = self.blocks.get(position).cloned()
            {
                let mut values = Substitution::default();
                for variable in &block.some {
                    let ty = values.ty(&variable.ty);
                    let value = if self.slip() {
                        self.variable(draft, &ty, &[]).1
                    } else {
                        self.ground(draft, &ty, &locals)
                    };
                    values.bind(&variable.name, value);
                }
                locals.extend(self.renamed(&block.entries, "x", &mut values));
            }
        }
        locals
    }
}
