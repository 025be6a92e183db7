//! Unifying a goal with the head of a clause.
//!
//! The first occurrence of a variable is assigned, with no occurs check and no trailing (Pientka
//! and Pfenning, 2003). Whatever is not that simple is set aside for the one unifier.

use treize_unify::{Head, Meta, Scope, Store, Term, View};

use crate::clause::Clause;
use crate::template::{Rigid, Slot, Template};

pub(crate) struct Matcher {
    /// The values of the clause's variables, and then stale words. A slot whose first occurrence
    /// was set aside is [`Term::NONE`] until the end of the match.
    pub slots: Vec<Term>,
    /// Whether metavariables need exact types.
    typed: bool,
    /// The scope of the goal.
    scope: Scope,
    /// Parts of the goal that have no rigid head, each with the head's term for it.
    flexible: Vec<(Term, Term)>,
    /// Repeated variables and higher-order parts. They come last, as they may cost most.
    residual: Vec<(Term, Term)>,
}

/// The metavariable that a part of the head is being built for.
struct Target {
    meta: Meta,
    scope: Scope,
    /// Whether it plainly does not occur in what has been built.
    is_absent: bool,
}

impl Matcher {
    /// A matcher for clauses and goals of at most so many slots.
    pub fn new(slots: usize, typed: bool) -> Matcher {
        Matcher {
            slots: vec![Term::NONE; slots],
            typed,
            scope: Scope::EMPTY,
            flexible: Vec::new(),
            residual: Vec::new(),
        }
    }

    /// Fills the slots after the captured ones, such that the head of `clause` is `arguments`.
    #[inline(always)]
    pub fn unify(
        &mut self,
        store: &mut Store,
        scope: Scope,
        clause: &Clause,
        arguments: &[Term],
    ) -> bool {
        self.scope = scope;
        for (template, &argument) in clause.head.iter().zip(arguments) {
            if !self.read(store, clause, template, argument) {
                self.flexible.clear();
                self.residual.clear();
                return false;
            }
        }
        if !self.may_build(clause) || !self.flexible.is_empty() {
            self.fill_in_order(store, clause);
        } else {
            for &(slot, ty) in &clause.unread {
                self.slots[slot.index()] = store.meta(scope, ty);
            }
        }
        if self.flexible.is_empty() && self.residual.is_empty() {
            store.wake().is_ok()
        } else {
            self.solve_the_rest(store, clause)
        }
    }

    /// Whether metavariables can be made in the middle of a match. An exact type that depends on
    /// earlier slots must wait until those are filled.
    #[inline]
    fn may_build(&self, clause: &Clause) -> bool {
        !self.typed || clause.is_simply_typed
    }

    fn fill_in_order(&mut self, store: &mut Store, clause: &Clause) {
        for &(slot, _) in &clause.unread {
            self.slots[slot.index()] = Term::NONE;
        }
        for (slot, &ty) in (clause.captured..).zip(&clause.variables) {
            if self.slots[slot] == Term::NONE {
                let ty = if self.typed {
                    store.instantiate(ty, &self.slots[..slot])
                } else {
                    ty
                };
                self.slots[slot] = store.meta(self.scope, ty);
            }
        }
    }

    #[inline(never)]
    fn solve_the_rest(&mut self, store: &mut Store, clause: &Clause) -> bool {
        let slots = &self.slots[..clause.slots()];
        let solved = self
            .flexible
            .iter()
            .chain(&self.residual)
            .all(|&(goal, term)| {
                let term = store.instantiate(term, slots);
                store.unify(goal, term).is_ok()
            });
        self.flexible.clear();
        self.residual.clear();
        solved && store.wake().is_ok()
    }

    #[inline(always)]
    fn read(
        &mut self,
        store: &mut Store,
        clause: &Clause,
        template: &Template,
        goal: Term,
    ) -> bool {
        match template {
            Template::First(slot) => {
                self.slots[slot.index()] = goal;
                true
            }
            Template::Rigid(rigid) => self.read_rigid(store, clause, rigid, goal),
            _ => self.read_leaf(store, clause, template, goal),
        }
    }

    fn read_leaf(
        &mut self,
        store: &mut Store,
        clause: &Clause,
        template: &Template,
        goal: Term,
    ) -> bool {
        match *template {
            Template::Slot(slot) | Template::First(slot) => match self.slots[slot.index()] {
                Term::NONE => self.slots[slot.index()] = goal,
                value if value == goal => {}
                value => self.residual.push((goal, value)),
            },
            Template::Atom(key, term) => {
                let goal = store.resolve(goal);
                match store.as_meta(goal) {
                    _ if store.is_headed(goal, key) => {}
                    Some(meta) if self.may_build(clause) => store.bind(meta, term),
                    _ if key.admits(store.key(goal)) => self.flexible.push((goal, term)),
                    _ => return false,
                }
            }
            Template::Closed(term)
            | Template::General(term)
            | Template::Rigid(Rigid { term, .. }) => self.residual.push((goal, term)),
        }
        true
    }

    fn read_rigid(
        &mut self,
        store: &mut Store,
        clause: &Clause,
        rigid: &Rigid,
        goal: Term,
    ) -> bool {
        let goal = store.resolve(goal);
        if store.is_headed(goal, rigid.key) {
            for (index, part) in rigid.parts.iter().enumerate() {
                if !self.read(store, clause, part, store.argument(goal, index)) {
                    return false;
                }
            }
            return true;
        }
        let meta = match store.as_meta(goal) {
            Some(meta) if self.may_build(clause) => meta,
            _ => return self.read_unusual(store, clause, rigid, goal),
        };
        let mut target = Target {
            meta,
            scope: store.scope_of(meta),
            is_absent: true,
        };
        let built = rigid.construct(store, |store, part| {
            self.write(store, clause, part, &mut target)
        });
        let is_plain_binding = target.is_absent
            && store.is_within(built, target.scope)
            && store.as_meta(goal).is_some();
        if is_plain_binding {
            store.bind(meta, built);
        } else {
            self.flexible.push((goal, built));
        }
        true
    }

    #[inline(never)]
    fn read_unusual(
        &mut self,
        store: &mut Store,
        clause: &Clause,
        rigid: &Rigid,
        goal: Term,
    ) -> bool {
        let simpler = match store.view(goal) {
            View::Apply(Head::Defined(_)) if store.operands(goal).is_some() => None,
            View::Apply(Head::Defined(_)) => Some(store.expose(goal).0),
            View::Apply(Head::Meta(meta)) if !self.typed => store.lower(meta, goal, self.scope),
            View::Apply(Head::Meta(_)) | View::Lambda(..) => None,
            _ => return false,
        };
        if let Some(goal) = simpler {
            return self.read_rigid(store, clause, rigid, goal);
        }
        self.flexible.push((goal, rigid.term));
        self.pass_over(rigid);
        true
    }

    fn pass_over(&mut self, rigid: &Rigid) {
        for part in &rigid.parts {
            match part {
                Template::First(slot) => self.slots[slot.index()] = Term::NONE,
                Template::Rigid(inner) => self.pass_over(inner),
                _ => {}
            }
        }
    }

    #[inline(always)]
    fn write(
        &mut self,
        store: &mut Store,
        clause: &Clause,
        template: &Template,
        target: &mut Target,
    ) -> Term {
        match *template {
            Template::First(slot) => self.invent(store, clause, slot, target),
            Template::Slot(slot) if self.slots[slot.index()] != Term::NONE => {
                target.admit(store, self.slots[slot.index()])
            }
            _ => self.write_compound(store, clause, template, target),
        }
    }

    fn write_compound(
        &mut self,
        store: &mut Store,
        clause: &Clause,
        template: &Template,
        target: &mut Target,
    ) -> Term {
        match *template {
            Template::First(slot) | Template::Slot(slot) => {
                self.invent(store, clause, slot, target)
            }
            Template::Atom(_, term) | Template::Closed(term) => target.admit(store, term),
            Template::Rigid(ref rigid) => {
                rigid.construct(store, |store, part| self.write(store, clause, part, target))
            }
            Template::General(term) => {
                let placeholder = store.meta(target.scope, Term::NONE);
                self.residual.push((placeholder, term));
                placeholder
            }
        }
    }

    /// A new metavariable is born in the target's scope, where pruning would put it anyway.
    #[inline(always)]
    fn invent(&mut self, store: &mut Store, clause: &Clause, slot: Slot, target: &Target) -> Term {
        let meta = store.meta(
            target.scope,
            clause.variables[slot.index() - clause.captured],
        );
        self.slots[slot.index()] = meta;
        meta
    }
}

impl Target {
    /// Makes an existing term a part of what is built.
    #[inline(always)]
    fn admit(&mut self, store: &mut Store, term: Term) -> Term {
        if store.is_ground(term) {
            return term;
        }
        let term = store.resolve(term);
        self.is_absent &=
            store.is_ground(term) || store.as_meta(term).is_some_and(|other| other != self.meta);
        term
    }
}
