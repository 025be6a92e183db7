//! Making what was left out from its shape: the most general type that has it.

use treize_syntax::{Expr, Problem};
use treize_unify::{Head, Hint, Scope, Store, Telescope, Term, Terms, View, deeper};

use crate::elaborator::Meaning;
use crate::shape::Shape;
use crate::{Elaborator, Typed, Uppercase};

impl Elaborator<'_> {
    /// An uppercase variable. Its type lives in the empty scope, since it is quantified outermost.
    pub(crate) fn variable(&mut self, expr: Expr, index: usize) -> Result<Typed, Problem> {
        let (name, shape) = (self.variables[index].name, self.variables[index].shape);
        let term = match self.variables[index].term {
            Some(term) => term,
            None => {
                let Some(ty) = self.general_type(Scope::EMPTY, shape) else {
                    if self.misfits.is_empty() {
                        self.blamed = Some(expr);
                    }
                    let problem = self.problem(expr, format!("cannot infer a type for `{name}`"));
                    return Err(problem.note(format!("give it one, as in `({name} : A)`")));
                };
                match self.uppercase {
                    Uppercase::Universal => self.store.free(ty),
                    Uppercase::Existential => self.store.meta(Scope::EMPTY, ty),
                }
            }
        };
        self.variables[index].term = Some(term);
        let classifier = self.store.type_of_unknown(term);
        Ok(Typed { term, classifier })
    }

    /// A `_`, a hole, or the type of a binder that has none.
    pub(crate) fn omitted(&mut self, expr: Expr, shape: Shape) -> Result<Typed, Problem> {
        let typed = match (
            self.general_type(self.scope, shape.classifier),
            shape.denotes,
        ) {
            (Some(classifier), _) => Some(Typed {
                term: self.store.meta(self.scope, classifier),
                classifier,
            }),
            (None, Some(denotes)) => self.general_family(self.scope, denotes, shape.classifier),
            (None, None) => None,
        };
        let typed = typed.ok_or_else(|| {
            if let Some(problem) = self.misplaced_hole(expr) {
                return problem;
            }
            let problem = self.problem(expr, "cannot infer what is left out here");
            problem.note(match self.store.inspect(shape.classifier).1 {
                View::Arrow(..) => {
                    "this `_` stands for a function or a family that nothing else in \
                    the declaration determines, so write its name"
                }
                _ => "nothing else in the declaration determines the type, so write it out",
            })
        })?;
        self.note_hole(expr, typed);
        Ok(typed)
    }

    /// `None` if the shape is a kind's, or is not fully known.
    fn general_type(&mut self, scope: Scope, shape: Term) -> Option<Term> {
        let typed = self.general_classifier(scope, shape)?;
        (typed.classifier == Term::TYPE).then_some(typed.term)
    }

    /// Every arrow may be dependent, and every index is a new metavariable.
    fn general_classifier(&mut self, scope: Scope, shape: Term) -> Option<Typed> {
        self.general_under(scope, &mut Terms::new(), shape)
    }

    /// The same under binders of the types `domains`, outermost first, which stay de Bruijn indices.
    fn general_under(&mut self, scope: Scope, domains: &mut Terms, shape: Term) -> Option<Typed> {
        match self.store.inspect(shape).1 {
            View::Type => Some(Typed {
                term: Term::TYPE,
                classifier: Term::KIND,
            }),
            View::Arrow(from, to) => deeper(|| {
                let from = self.general_under(scope, domains, from)?;
                if from.classifier != Term::TYPE {
                    return None;
                }
                domains.push(from.term);
                let to = self.general_under(scope, domains, to)?;
                domains.pop();
                let term = self.store.pi(Hint::default(), from.term, to.term);
                Some(Typed { term, ..to })
            }),
            View::Apply(head @ Head::Constant(family)) => {
                let mut kind = Telescope::new(self.store.entry(family).classifier);
                let indices =
                    kind.saturate(self.store, |store, ty| raised(store, scope, domains, ty));
                Some(Typed {
                    term: self.store.application(head, &indices),
                    classifier: Term::TYPE,
                })
            }
            _ => None,
        }
    }

    /// Makes `expr` an uppercase variable of the type `expected`, if this is where it first occurs
    /// and its most general type would simply become that.
    pub(crate) fn variable_of(&mut self, expr: Expr, expected: Term) -> Option<Term> {
        let Some(Meaning::Variable(index)) = self.meanings[expr.index()] else {
            return None;
        };
        let is_new = self.uppercase == Uppercase::Universal && self.variables[index].term.is_none();
        if !is_new || !self.store.is_within(expected, Scope::EMPTY) || self.store.solver().is_some()
        {
            return None;
        }
        let ty = self.plain_type(expected)?;
        self.variables[index].term = Some(self.store.free(ty));
        self.variables[index].term
    }

    /// `ty` with no names for its binders, unless a family in it is defined.
    fn plain_type(&mut self, ty: Term) -> Option<Term> {
        let (ty, view) = self.store.inspect(ty);
        let (View::Pi(_, from, to) | View::Arrow(from, to)) = view else {
            return matches!(view, View::Apply(Head::Constant(_))).then_some(ty);
        };
        let (from, to) = deeper(|| Some((self.plain_type(from)?, self.plain_type(to)?)))?;
        let to = self
            .store
            .shift(to, u32::from(matches!(view, View::Arrow(..))));
        Some(self.store.pi(Hint::default(), from, to))
    }

    /// A family of the shape `kind`, which once applied has the shape `denotes`.
    fn general_family(&mut self, scope: Scope, denotes: Term, kind: Term) -> Option<Typed> {
        let View::Arrow(from, to) = self.store.inspect(kind).1 else {
            return self.general_classifier(scope, denotes);
        };
        let inner = self.extend_by_shape(scope, from)?;
        let body = deeper(|| self.general_family(inner, denotes, to))?;
        (body.classifier != Term::KIND).then(|| Typed {
            term: self.store.lambda_over(scope, inner, body.term),
            classifier: self.store.pi_over(inner, body.classifier),
        })
    }

    fn extend_by_shape(&mut self, scope: Scope, shape: Term) -> Option<Scope> {
        let ty = self.general_type(scope, shape)?;
        Some(self.store.extend(scope, Hint::default(), ty).0)
    }
}

/// `X x1 … xn` of the type `ty`, under binders of the types `domains`, with `X` new in `scope`.
fn raised(store: &mut Store, scope: Scope, domains: &[Term], ty: Term) -> Term {
    let bind = |to, &from| store.pi(Hint::default(), from, to);
    let ty = domains.iter().rfold(ty, bind);
    let unknown = store.meta(scope, ty);
    let indices = (0..domains.len() as u32).rev();
    let variables = Terms::from_iter(indices.map(|index| store.atom(Head::Bound(index))));
    store.apply(unknown, &variables)
}
