//! The ways in which a variable can be instantiated, by the head of its canonical form.

use treize_print::Naming;
use treize_unify::{Constant, Head, Hint, Level, Meta, Scope, Telescope, Term, Terms};

use super::Coverage;
use super::matching::{Pattern, agrees};
use crate::block::{Block, Declaration};
use crate::checker::Checker;

#[derive(Copy, Clone)]
pub(super) enum Case<'a> {
    /// One of the variable's own arguments.
    Argument(Level),
    /// A parameter of the world.
    Parameter(&'a Block, Declaration),
    Constant(Constant),
}

impl Case<'_> {
    pub fn head(self) -> Head {
        match self {
            Case::Argument(level) => Head::Parameter(level),
            Case::Parameter(_, declaration) => Head::Constant(declaration.projection),
            Case::Constant(constant) => Head::Constant(constant),
        }
    }
}

/// A split that cannot be made, since one case rests on an equation that is left over.
pub(super) struct Blocked<'a> {
    variable: Meta,
    case: Case<'a>,
}

/// A variable applied to a parameter for each of its arguments.
struct Lowered {
    scope: Scope,
    term: Term,
    ty: Term,
}

impl Checker<'_> {
    /// A new variable for any object of `ty` in `scope`. It takes only the parameters that can
    /// occur in such an object.
    pub(super) fn any_object(&mut self, scope: Scope, ty: Term) -> Term {
        let object = self.store.meta(scope, ty);
        let (mut kept, mut prefix) = (Vec::new(), scope);
        while prefix != Scope::EMPTY {
            let families = self
                .store
                .family(self.store.innermost(prefix).1)
                .zip(self.store.family(ty));
            if families.is_some_and(|(lower, upper)| self.theory.is_subordinate(lower, upper)) {
                kept.push(self.store.depth(prefix));
            }
            prefix = self.store.outer(prefix);
        }
        if scope != Scope::EMPTY
            && let Some(meta) = self.store.as_meta(object)
        {
            kept.reverse();
            // If this fails the variable keeps all parameters, which is only more general.
            self.store.restrict(meta, None, Scope::EMPTY, &kept, &[]);
        }
        object
    }
}

impl<'a> Coverage<'_, 'a> {
    fn lower(&mut self, variable: Meta) -> Lowered {
        let store = &mut *self.checker.store;
        let mut telescope = Telescope::new(store.type_of_unknown(variable.into()));
        let mut scope = Scope::EMPTY;
        let parameters = telescope.saturate(store, |store, ty| {
            let parameter;
            (scope, parameter) = store.extend(scope, Hint::default(), ty);
            parameter
        });
        Lowered {
            scope,
            term: store.apply(variable.into(), &parameters),
            ty: telescope.rest(store),
        }
    }

    /// The heads that are not plainly impossible for a variable of `family`.
    fn candidates(&mut self, family: Constant, lowered: &Lowered) -> Vec<Case<'a>> {
        let (store, mut cases, mut prefix) = (&mut *self.checker.store, Vec::new(), lowered.scope);
        while prefix != Scope::EMPTY {
            if store.family(store.innermost(prefix).1) == Some(family) {
                cases.push(Case::Argument(store.depth(prefix)));
            }
            prefix = store.outer(prefix);
        }
        for block in self.blocks {
            let declarations = block
                .declarations
                .iter()
                .filter(|declaration| declaration.family == family);
            cases.extend(declarations.map(|&declaration| Case::Parameter(block, declaration)));
        }
        let mut ignored = Vec::new();
        for &rule in self.checker.theory.rules(family) {
            let entry = store.entry(rule);
            let conclusion = Pattern::of_clause(store, entry.classifier).atom;
            if entry.value.is_none() && agrees(store, lowered.ty, conclusion, 0, &mut ignored) {
                cases.push(Case::Constant(rule));
            }
        }
        cases
    }

    /// The heads that `variable` can have.
    pub(super) fn cases_of(&mut self, variable: Meta) -> Result<Vec<Case<'a>>, Blocked<'a>> {
        let (family, lowered) = (self.family_of(variable), self.lower(variable));
        let mut possible = Vec::new();
        for case in self.candidates(family, &lowered) {
            match self.trying(&lowered, case, |this| {
                this.checker.store.postponed().is_empty()
            }) {
                Some(true) => possible.push(case),
                Some(false) => return Err(Blocked { variable, case }),
                None => {}
            }
        }
        Ok(possible)
    }

    /// Gives `variable` the head of `case`, unless their types clash.
    pub(super) fn instantiate(&mut self, variable: Meta, case: Case) -> bool {
        let lowered = self.lower(variable);
        self.unify_with(&lowered, case)
    }

    fn unify_with(&mut self, lowered: &Lowered, case: Case) -> bool {
        let store = &mut *self.checker.store;
        let (mut arguments, ty) = match case {
            Case::Parameter(block, declaration) => {
                let instance = block.any_instance(store);
                let ty = declaration.ty(store, &instance);
                (instance, ty)
            }
            _ => (Terms::new(), store.type_of_head(lowered.scope, case.head())),
        };
        let mut telescope = Telescope::new(ty);
        while let Some((_, ty)) = telescope.domain(self.checker.store) {
            let argument = self.checker.any_object(lowered.scope, ty);
            telescope.supply(self.checker.store, argument);
            arguments.push(argument);
        }
        let store = &mut *self.checker.store;
        let (term, ty) = (
            store.application(case.head(), &arguments),
            telescope.rest(store),
        );
        store.unify(lowered.ty, ty).is_ok() && store.unify(lowered.term, term).is_ok()
    }

    /// What `look` sees in a case, if it is possible. The case is then undone.
    fn trying<T>(
        &mut self,
        lowered: &Lowered,
        case: Case,
        look: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        let mark = self.checker.store.mark();
        let seen = self.unify_with(lowered, case).then(|| look(self));
        self.checker.store.undo(mark);
        self.checker.store.commit(mark);
        seen
    }

    /// The cases of `variable`, if they are fewer than `bound`, and none is blocked or recursive.
    pub(super) fn finite_cases(&mut self, variable: Meta, bound: usize) -> Option<Vec<Case<'a>>> {
        let (family, lowered) = (self.family_of(variable), self.lower(variable));
        let mut possible = Vec::new();
        // The recursive rules of a family tend to come last.
        for case in self.candidates(family, &lowered).into_iter().rev() {
            let is_finite = self.trying(&lowered, case, |this| {
                this.checker.store.postponed().is_empty() && !this.may_hold(lowered.term, family)
            });
            match is_finite {
                Some(true) if possible.len() + 1 < bound => possible.push(case),
                Some(_) => return None,
                None => {}
            }
        }
        possible.reverse();
        (possible.len() < bound).then_some(possible)
    }

    /// Whether `term` has a variable that could hold an object of `family`.
    fn may_hold(&mut self, term: Term, family: Constant) -> bool {
        let Ok(parts) = self.variables(&[term]) else {
            return true;
        };
        let theory = self.checker.theory;
        (parts.into_iter()).any(|part| theory.is_subordinate(family, self.family_of(part)))
    }

    pub(super) fn explain_blocked(&mut self, blocked: Blocked, mut naming: Naming) -> String {
        let Checker {
            store, notation, ..
        } = &*self.checker;
        let name = naming
            .unknown(store, notation, blocked.variable.into())
            .to_owned();
        let lowered = self.lower(blocked.variable);
        let equation = self.trying(&lowered, blocked.case, |this| {
            let equation = this.checker.store.postponed()[0];
            let mut printer = this.checker.printer(naming);
            printer.enter(lowered.scope);
            printer.equation(equation)
        });
        format!(
            "`{name}` cannot be split: one of its rules gives `{}`, which has no most general \
             solution; analyse it in a lemma whose statement has a variable for that index",
            equation.unwrap_or_default()
        )
    }
}
