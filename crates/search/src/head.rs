//! Unifying a goal with the head of a clause.
//!
//! The first occurrence of a variable is assigned, with no occurs check and no trailing (Pientka
//! and Pfenning, 2003). Whatever is not that simple is set aside for the one unifier.

use treize_unify::{Constant, Head, Key, Meta, Scope, Store, Term, View};

use crate::clause::Clause;
use crate::template::Template;

#[derive(Default)]
pub(crate) struct Matcher {
    /// The values of the clause's variables, or [`Term::NONE`] where there is none yet.
    pub slots: Vec<Term>,
    /// Whether metavariables need exact types. Those can be made only once all earlier slots are
    /// filled, so no structure is built in the middle of a match.
    pub typed: bool,
    /// Parts of the goal that have no rigid head, each with the head's term for it.
    flexible: Vec<(Term, Term)>,
    /// Repeated variables and higher-order parts. They come last, as they may cost most.
    residual: Vec<(Term, Term)>,
}

/// The metavariable that a part of the head is being built for.
struct Target {
    meta: Meta,
    scope: Scope,
    /// Whether what has been built so far can be its solution without further checks.
    fits: bool,
}

impl Matcher {
    /// Fills the slots after the captured ones, such that the head of `clause` is `arguments`.
    #[inline]
    pub fn unify(
        &mut self,
        store: &mut Store,
        scope: Scope,
        clause: &Clause,
        arguments: &[Term],
    ) -> bool {
        self.slots
            .resize(clause.captured + clause.variables.len(), Term::NONE);
        self.flexible.clear();
        self.residual.clear();
        for (template, &argument) in clause.head.iter().zip(arguments) {
            if !self.read(store, clause, template, argument) {
                return false;
            }
        }
        for (slot, &ty) in (clause.captured..).zip(&clause.variables) {
            if self.slots[slot] == Term::NONE {
                let ty = if self.typed {
                    store.instantiate(ty, &self.slots[..slot])
                } else {
                    ty
                };
                self.slots[slot] = store.meta(scope, ty);
            }
        }
        for &(goal, term) in self.flexible.iter().chain(&self.residual) {
            let term = store.instantiate(term, &self.slots);
            if store.unify(goal, term).is_err() {
                return false;
            }
        }
        store.wake().is_ok()
    }

    #[inline]
    fn read(
        &mut self,
        store: &mut Store,
        clause: &Clause,
        template: &Template,
        goal: Term,
    ) -> bool {
        match *template {
            Template::Slot(slot) => match self.slots[slot.0 as usize] {
                Term::NONE => self.slots[slot.0 as usize] = goal,
                value if value == goal => {}
                value => self.residual.push((goal, value)),
            },
            Template::Atom(key, term) => {
                let (goal, view) = store.inspect(goal);
                match view {
                    View::Apply(Head::Constant(constant)) => return Key::of(constant) == key,
                    View::Apply(Head::Meta(meta)) if goal == meta.into() && !self.typed => {
                        store.bind(meta, term)
                    }
                    _ => self.flexible.push((goal, term)),
                }
            }
            Template::Rigid(constant, ref parts, term) => {
                return self.read_rigid(store, clause, (constant, parts, term), goal);
            }
            Template::Closed(term) | Template::General(term) => self.residual.push((goal, term)),
        }
        true
    }

    fn read_rigid(
        &mut self,
        store: &mut Store,
        clause: &Clause,
        (constant, parts, term): (Constant, &[Template], Term),
        goal: Term,
    ) -> bool {
        let (goal, view) = store.expose(goal);
        match view {
            View::Apply(Head::Constant(head)) if head == constant => {
                let mut parts = parts.iter().enumerate();
                return parts.all(|(index, part)| {
                    self.read(store, clause, part, store.argument(goal, index))
                });
            }
            View::Apply(Head::Meta(meta)) if goal == meta.into() && !self.typed => {
                let scope = store.scope_of(meta);
                let mut target = Target {
                    meta,
                    scope,
                    fits: true,
                };
                let built = self.write_rigid(store, clause, constant, parts, &mut target);
                match target.fits {
                    true => store.bind(meta, built),
                    false => self.flexible.push((goal, built)),
                }
            }
            View::Apply(Head::Meta(_)) | View::Lambda(..) => self.flexible.push((goal, term)),
            _ => return false,
        }
        true
    }

    fn write_rigid(
        &mut self,
        store: &mut Store,
        clause: &Clause,
        constant: Constant,
        parts: &[Template],
        target: &mut Target,
    ) -> Term {
        store.build(Head::Constant(constant), parts.len(), |store, index| {
            self.write(store, clause, &parts[index], target)
        })
    }

    /// New metavariables are born in the target's scope, where pruning would put them anyway.
    #[inline]
    fn write(
        &mut self,
        store: &mut Store,
        clause: &Clause,
        template: &Template,
        target: &mut Target,
    ) -> Term {
        let known = match *template {
            Template::Slot(slot) if self.slots[slot.0 as usize] == Term::NONE => {
                let ty = clause.variables[slot.0 as usize - clause.captured];
                self.slots[slot.0 as usize] = store.meta(target.scope, ty);
                return self.slots[slot.0 as usize];
            }
            Template::Slot(slot) => store.resolve(self.slots[slot.0 as usize]),
            Template::Atom(_, term) => return term,
            Template::Closed(term) => store.resolve(term),
            Template::Rigid(constant, ref parts, _) => {
                return self.write_rigid(store, clause, constant, parts, target);
            }
            Template::General(term) => {
                let placeholder = store.meta(target.scope, Term::NONE);
                self.residual.push((placeholder, term));
                return placeholder;
            }
        };
        target.fits &= store.plainly_fits(target.meta, known);
        known
    }
}
