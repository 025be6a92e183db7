//! The second pass: dependent types and implicit arguments.

use treize_syntax::{Binder, Expr, Node, Problem};
use treize_unify::{Head, Hint, Origin, Telescope, Term, deeper};

use crate::draft::{Arguments, Draft};
use crate::elaborator::Meaning;
use crate::report::Comparison;
use crate::survey::Seen;
use crate::{Elaborator, Phrase, Typed};

impl Elaborator<'_> {
    pub(crate) fn phrase(&mut self, phrase: Phrase) -> Result<Typed, Problem> {
        let (expr, typed) = match phrase {
            Phrase::Type(expr) => {
                let (term, classifier) = (Draft::Ready(self.ty(expr)?), Term::TYPE);
                (expr, Typed { term, classifier })
            }
            Phrase::Classifier(expr) => (expr, self.classifier(expr)?),
            Phrase::Value(expr, None) => (expr, self.draft(expr)?),
            Phrase::Value(expr, Some(ty)) => (expr, self.ascription(expr, ty)?),
        };
        let typed = self.closed(typed);
        // Closing a binder raises metavariables, which wakes the equations that wait for them.
        match self.store.wake() {
            Ok(()) => Ok(typed),
            Err(_) => Err(self.problem(expr, "the types within this term contradict each other")),
        }
    }

    pub(crate) fn infer(&mut self, expr: Expr) -> Result<Typed, Problem> {
        let typed = self.draft(expr)?;
        Ok(self.closed(typed))
    }

    fn closed(&mut self, Typed { term, classifier }: Typed<Draft>) -> Typed {
        let term = self.close(term);
        Typed { term, classifier }
    }

    /// `scope ⊢ expr ⇒ classifier`.
    fn draft(&mut self, expr: Expr) -> Result<Typed<Draft>, Problem> {
        let typed = deeper(|| match self.tree.node(expr) {
            Node::Name(_) | Node::Text(_) | Node::Hole | Node::Apply(..) => self.application(expr),
            Node::Type => Ok(Typed {
                term: Draft::Ready(Term::TYPE),
                classifier: Term::KIND,
            }),
            Node::Arrow { from, to } => {
                let (from, to) = (self.ty(from)?, self.classifier(to)?);
                let term = self.arrow(from, to.term);
                Ok(Typed { term, ..to })
            }
            Node::Pi(binder, to) => {
                let from = self.binder_type(binder)?;
                self.under(binder, from, |this, _| {
                    let to = this.classifier(to)?;
                    let term = this.pi(to.term);
                    Ok(Typed { term, ..to })
                })
            }
            Node::Lambda(binder, body) => {
                let from = self.binder_type(binder)?;
                self.under(binder, from, |this, _| {
                    let body = this.draft(body)?;
                    Ok(Typed {
                        term: this.lambda(body.term),
                        classifier: this.store.pi_over(this.scope, body.classifier),
                    })
                })
            }
            Node::Ascribe { term, ty } => self.ascription(term, ty),
        })?;
        self.sight(expr, Seen::Classifier(typed.classifier));
        Ok(typed)
    }

    /// `scope ⊢ expr ⇐ expected`.
    fn check(&mut self, expr: Expr, expected: Term) -> Result<Draft, Problem> {
        self.require_fit(expr, expected)?;
        self.sight(expr, Seen::Classifier(expected));
        let mut function = Telescope::new(expected);
        match self.tree.node(expr) {
            Node::Hole if self.store.family(expected).is_some() => {
                let term = self.store.meta(self.scope, expected);
                self.sight(expr, Seen::Value(term));
                Ok(Draft::Ready(term))
            }
            Node::Lambda(binder, body) if let Some((_, domain)) = function.domain(self.store) => {
                let mut from = domain;
                if self.tree.node(binder.ty) != Node::Hole {
                    from = self.ty(binder.ty)?;
                    self.agree(binder.ty, domain, from)?;
                }
                self.under(binder, from, |this, parameter| {
                    function.supply(this.store, parameter);
                    let expected = function.rest(this.store);
                    let body = deeper(|| this.check(body, expected))?;
                    Ok(this.lambda(body))
                })
            }
            Node::Name(_)
                if matches!(self.meanings[expr.index()], Some(Meaning::Omitted(_)))
                    && self.store.family(expected).is_some() =>
            {
                let (term, classifier) = (self.store.meta(self.scope, expected), expected);
                self.note_hole(expr, Typed { term, classifier });
                Ok(Draft::Ready(term))
            }
            Node::Name(_) if let Some(variable) = self.variable_of(expr, expected) => {
                Ok(Draft::Ready(variable))
            }
            _ => {
                let found = self.draft(expr)?;
                self.agree(expr, expected, found.classifier)?;
                Ok(found.term)
            }
        }
    }

    fn agree(&mut self, expr: Expr, expected: Term, found: Term) -> Result<(), Problem> {
        if expected == found {
            return Ok(());
        }
        let (span, scope) = (self.tree.span(expr), self.scope);
        self.comparisons.push(Comparison {
            span,
            scope,
            expected,
            found,
        });
        let origin = Origin(self.comparisons.len() as u32);
        let outcome = self.store.unify_from(origin, expected, found);
        outcome.map_err(|clash| self.mismatch(expr, expected, found, clash))
    }

    fn ty(&mut self, expr: Expr) -> Result<Term, Problem> {
        let typed = self.infer(expr)?;
        match typed.classifier {
            Term::TYPE => Ok(typed.term),
            classifier => Err(self.not_a_type(expr, classifier)),
        }
    }

    fn binder_type(&mut self, binder: Binder) -> Result<Term, Problem> {
        self.ty(binder.ty)
            .map_err(|problem| match (self.tree.node(binder.ty), binder.name) {
                (Node::Hole, Some(name)) => self
                    .problem(binder.ty, format!("cannot infer a type for `{name}`"))
                    .note(format!("give it one, as in `{name}:A`")),
                _ => problem,
            })
    }

    fn classifier(&mut self, expr: Expr) -> Result<Typed<Draft>, Problem> {
        let typed = self.draft(expr)?;
        match typed.classifier {
            Term::TYPE | Term::KIND => Ok(typed),
            classifier => Err(self.not_a_type(expr, classifier)),
        }
    }

    fn ascription(&mut self, term: Expr, ty: Expr) -> Result<Typed<Draft>, Problem> {
        let classifier = self.classifier(ty)?.term;
        let classifier = self.close(classifier);
        let term = self.check(term, classifier)?;
        Ok(Typed { term, classifier })
    }

    /// Runs `body` with a new parameter in scope, which its result must not mention.
    fn under<T>(
        &mut self,
        binder: Binder,
        ty: Term,
        body: impl FnOnce(&mut Self, Term) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        let hint = binder
            .name
            .map_or(Hint::default(), |name| self.notation.hint(name));
        self.sight(binder.ty, Seen::Binder(ty));
        let (outer, parameter) = (self.scope, self.store.extend(self.scope, hint, ty));
        self.scope = parameter.0;
        self.parameters.push(ty);
        let result = body(self, parameter.1);
        self.parameters.pop();
        self.scope = outer;
        result
    }

    fn application(&mut self, expr: Expr) -> Result<Typed<Draft>, Problem> {
        let (head, explicit) = self.spine(expr);
        let (function, implicit) = self.head(head)?;
        if head != expr {
            self.sight(head, Seen::Classifier(function.classifier));
        }
        let mut telescope = Telescope::new(function.classifier);
        let mut arguments = Arguments::default();
        for index in 0..implicit + explicit.len() {
            let given = index
                .checked_sub(implicit)
                .map(|index| (index, explicit[index]));
            let argument = match (telescope.domain(self.store), given) {
                (Some((_, domain)), Some((_, argument))) => self.check(argument, domain)?,
                (Some((hint, domain)), None) => {
                    let argument = self.implicit(hint, domain);
                    self.sight(head, Seen::Implicit(hint, argument));
                    Draft::Ready(argument)
                }
                (None, given) => {
                    let (taken, extra) = given.unwrap_or((0, expr));
                    return Err(self.too_many_arguments((head, function.classifier), taken, extra));
                }
            };
            if telescope.is_at_premise(self.store) {
                telescope.supply(self.store, Term::NONE);
                arguments.push(argument);
            } else {
                let argument = self.close(argument);
                telescope.supply(self.store, argument);
                arguments.push(Draft::Ready(argument));
            }
        }
        Ok(Typed {
            term: self.apply(function.term, arguments),
            classifier: telescope.rest(self.store),
        })
    }

    /// What is applied, and how many implicit arguments it takes.
    fn head(&mut self, expr: Expr) -> Result<(Typed, usize), Problem> {
        let typed = match self.meanings[expr.index()] {
            Some(Meaning::Constant(constant)) => {
                self.sight(expr, Seen::Constant);
                if self.notation.is_unfinished(constant) {
                    self.inherit();
                }
                let entry = self.store.entry(constant);
                let term = match entry.value {
                    Some(value) if self.notation.is_abbreviation(constant) => value,
                    _ => self.store.atom(self.store.head(constant)),
                };
                let classifier = entry.classifier;
                return Ok((Typed { term, classifier }, self.notation.implicit(constant)));
            }
            Some(Meaning::Parameter(level)) => Typed {
                term: self.store.atom(Head::Parameter(level)),
                classifier: self.parameters[level.0 as usize - 1],
            },
            Some(Meaning::Literal(literal, classifier)) => Typed {
                term: self.store.atom(Head::Constant(literal)),
                classifier,
            },
            Some(Meaning::Variable(index)) => self.variable(expr, index)?,
            Some(Meaning::Omitted(shape)) => self.omitted(expr, shape)?,
            None => self.infer(expr)?,
        };
        Ok((typed, 0))
    }
}
