//! Moving a term out of its scope and under the binders of a pattern: inversion, the occurs check
//! and pruning, in one pass.

use smallvec::SmallVec;

use crate::heap::{OPEN, REACH, SHAPE, Summary};
use crate::limits::UNCHECKED_CALLS;
use crate::memo::Memo;
use crate::pattern::{Pattern, Variable};
use crate::trail::Content;
use crate::{Clash, Head, Level, Meta, Scope, Store, Term, Terms, View, deeper};

/// How firmly a subterm stands in the whole.
#[derive(Copy, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Position {
    /// Under constants only. It is in every instance.
    Strong,
    /// Under a variable, but under no metavariable. It is in every instance too.
    Weak,
    /// In an argument of a metavariable, which may drop it.
    Flexible,
}

/// The term might be renamed once more is known, but not now.
#[derive(Copy, Clone, Default, PartialEq, Eq)]
pub(crate) struct Blocked {
    /// Whether the metavariable being solved occurs in it rigidly.
    pub circular: bool,
}

pub(crate) struct Renaming<'a> {
    store: &'a mut Store,
    /// The metavariable that must not occur.
    target: Option<Meta>,
    /// The parameters that stay as they are, and their number.
    scope: Scope,
    depth: Level,
    pattern: &'a Pattern,
    /// Once this is set the result is of no use, but a clash further on is still worth finding.
    blocked: Option<Blocked>,
    memo: Memo<(Term, u32, Position), Term>,
    /// How deep the recursion is.
    calls: u32,
}

impl Store {
    /// The `body` with `scope ⊢ λ pattern. body` and `body[pattern] = term`, free of `target`.
    pub(crate) fn rename(
        &mut self,
        target: Option<Meta>,
        scope: Scope,
        pattern: &Pattern,
        term: Term,
    ) -> Result<Result<Term, Blocked>, Clash> {
        let mut renaming = Renaming {
            depth: self.depth(scope),
            store: self,
            target,
            scope,
            pattern,
            blocked: None,
            memo: Memo::new(),
            calls: 0,
        };
        let body = renaming.term(term, 0, Position::Strong)?;
        Ok(renaming.blocked.map_or(Ok(body), Err))
    }

    /// Turns the parameters past `outer`, up to `depth`, into loose indices of the closed `term`.
    /// Metavariables that could see them take them as arguments instead.
    pub fn abstract_parameters(&mut self, outer: Scope, depth: Level, term: Term) -> Term {
        let mut pattern = Pattern::default();
        for level in self.depth(outer).0..depth.0 {
            pattern.push(Variable::parameter(Level(level + 1)));
        }
        match self.rename(None, outer, &pattern, term) {
            Ok(Ok(body)) => body,
            _ => unreachable!("no variable is dropped, so nothing can stand in the way"),
        }
    }

    /// Records that a node is simpler than it looked when it was made, now that metavariables in
    /// it are solved. That makes repeated occurs checks on a growing term linear in all.
    fn settle(&mut self, term: Term, summary: Summary) {
        if !summary.open && self.summary(term).open {
            let shape = self.word(term.0 + SHAPE);
            self.write(term.0 + SHAPE, shape & !OPEN, Content::Number);
            if self.word(term.0 + REACH) != summary.reach() {
                self.write(term.0 + REACH, summary.reach(), Content::Number);
            }
        }
    }
}

impl Renaming<'_> {
    /// Renames `term`, which stands under `local` binders of its own.
    #[inline]
    fn term(&mut self, term: Term, local: u32, position: Position) -> Result<Term, Clash> {
        if self.is_unaffected(term, local) {
            return Ok(term);
        }
        let term = self.store.resolve(term);
        if self.is_unaffected(term, local) {
            return Ok(term);
        }
        if self.store.arity(term) == 0 {
            return self.node(term, local, position);
        }
        if let Some(renamed) = self.memo.get(&(term, local, position)) {
            return Ok(renamed);
        }
        self.calls += 1;
        let renamed = if self.calls.is_multiple_of(UNCHECKED_CALLS) {
            deeper(|| self.node(term, local, position))
        } else {
            self.node(term, local, position)
        };
        self.calls -= 1;
        let renamed = renamed?;
        if self.store.arity(term) > 1 {
            self.memo.insert((term, local, position), renamed);
        }
        Ok(renamed)
    }

    #[inline]
    fn is_unaffected(&self, term: Term, local: u32) -> bool {
        let summary = self.store.summary(term);
        summary.is_closed_under(local)
            && summary.is_within(self.depth.0)
            && !(summary.open && self.target.is_some())
    }

    fn node(&mut self, term: Term, local: u32, position: Position) -> Result<Term, Clash> {
        Ok(match self.store.view(term) {
            View::Apply(Head::Constant(_)) if self.store.arity(term) == 1 => {
                self.constant::<1>(term, local, position)?
            }
            View::Apply(Head::Constant(_)) if self.store.arity(term) == 2 => {
                self.constant::<2>(term, local, position)?
            }
            View::Apply(Head::Constant(_)) if self.store.arity(term) == 3 => {
                self.constant::<3>(term, local, position)?
            }
            View::Apply(Head::Meta(meta)) => self.flexible(term, meta, local, position)?,
            View::Apply(head) => match self.head(head, local) {
                Some(renamed) => {
                    let inner = match renamed {
                        Head::Bound(_) => position.max(Position::Weak),
                        // An operator may cancel its operands.
                        Head::Defined(_) if self.store.operands(term).is_some() => {
                            Position::Flexible
                        }
                        _ => position,
                    };
                    self.arguments(term, renamed, local, inner)?
                }
                None if position == Position::Flexible => self.block(term),
                None => return Err(Clash::Escape(head)),
            },
            View::Lambda(hint, body) => {
                let renamed = self.term(body, local + 1, position)?;
                if renamed != body && renamed != self.store.resolve(body) {
                    return Ok(self.store.lambda(hint, renamed));
                }
                self.store.settle(term, self.store.summary(renamed).bind());
                term
            }
            View::Pi(hint, from, to) => {
                let from = self.term(from, local, position)?;
                let to = self.term(to, local + 1, position)?;
                self.store.pi(hint, from, to)
            }
            View::Arrow(from, to) => {
                let from = self.term(from, local, position)?;
                let to = self.term(to, local, position)?;
                self.store.arrow(from, to)
            }
            View::Type | View::Kind => term,
        })
    }

    #[inline]
    fn head(&self, head: Head, local: u32) -> Option<Head> {
        let variable = match head {
            Head::Bound(index) if index >= local => Variable::bound(index - local),
            Head::Parameter(level) if level > self.depth => Variable::parameter(level),
            _ => return Some(head),
        };
        Some(Head::Bound(self.pattern.invert(variable)? + local))
    }

    /// The usual case of [`Renaming::arguments`]: a declared constant that has so many.
    #[inline(always)]
    fn constant<const N: usize>(
        &mut self,
        term: Term,
        local: u32,
        position: Position,
    ) -> Result<Term, Clash> {
        let (mut same, mut summary, mut arguments) = (true, Summary::default(), [Term::NONE; N]);
        for (index, renamed) in arguments.iter_mut().enumerate() {
            let argument = self.store.argument(term, index);
            *renamed = self.term(argument, local, position)?;
            same = same && (*renamed == argument || *renamed == self.store.follow(argument).0);
            summary = summary.join(self.store.summary(*renamed));
        }
        if same {
            self.store.settle(term, summary);
            return Ok(term);
        }
        Ok(self
            .store
            .fixed(self.store.header(term), summary, &arguments))
    }

    /// `head` applied to the renamed arguments of `term`. That is `term` if nothing changes.
    fn arguments(
        &mut self,
        term: Term,
        head: Head,
        local: u32,
        position: Position,
    ) -> Result<Term, Clash> {
        let mut same = match head {
            Head::Meta(_) | Head::Free(_) => {
                self.store.header(term) == head.header()
                    && self.store.view(term) == View::Apply(head)
            }
            _ => self.store.header(term) == head.header(),
        };
        let mut summary = Summary::default();
        let mut arguments = Terms::new();
        for index in 0..self.store.arity(term) {
            let argument = self.store.argument(term, index);
            let renamed = self.term(argument, local, position)?;
            same = same && (renamed == argument || renamed == self.store.resolve(argument));
            summary = summary.join(self.store.summary(renamed));
            arguments.push(renamed);
        }
        if !same {
            return Ok(self.store.application(head, &arguments));
        }
        if matches!(head, Head::Constant(_) | Head::Defined(_)) {
            self.store.settle(term, summary);
        }
        Ok(term)
    }

    /// Renames an application of `meta`, first taking from `meta` what the result may not mention.
    fn flexible(
        &mut self,
        term: Term,
        meta: Meta,
        local: u32,
        position: Position,
    ) -> Result<Term, Clash> {
        let mut kept = SmallVec::<[bool; 8]>::new();
        // Only an argument that is a variable is sure to show if it is used.
        let mut prunable = position != Position::Flexible;
        for index in 0..self.store.arity(term) {
            match self.store.eta_head(self.store.argument(term, index)) {
                Some(head @ (Head::Bound(_) | Head::Parameter(_))) => {
                    kept.push(self.head(head, local).is_some());
                }
                _ => {
                    prunable = false;
                    kept.push(true);
                }
            }
        }
        if self.target == Some(meta) {
            if position == Position::Strong || prunable {
                return Err(Clash::Occurs(meta));
            }
            self.blocked.get_or_insert_default().circular |= position == Position::Weak;
            return Ok(term);
        }
        if !prunable {
            kept.fill(true);
        }
        let own_scope = self.store.scope_of(meta);
        let own_depth = self.store.depth(own_scope);
        if own_depth <= self.depth && !kept.contains(&false) {
            return self.arguments(term, Head::Meta(meta), local, Position::Flexible);
        }
        let parameters = self.parameters_up_to(own_depth);
        let hidden = own_depth.0.saturating_sub(self.depth.0) as usize;
        let scope = if hidden > 0 { self.scope } else { own_scope };
        let allowed = prunable || parameters.len() == hidden;
        if allowed
            && self
                .store
                .restrict(meta, self.target, scope, &parameters, &kept)
        {
            self.term(term, local, position)
        } else {
            Ok(self.block(term))
        }
    }

    /// The parameters of the pattern that are at most `depth`, outermost first.
    fn parameters_up_to(&self, depth: Level) -> Vec<Level> {
        let heads = self
            .pattern
            .variables()
            .iter()
            .map(|variable| variable.head());
        let mut levels: Vec<Level> = heads
            .filter_map(|head| match head {
                Head::Parameter(level) if level <= depth => Some(level),
                _ => None,
            })
            .collect();
        levels.sort_unstable();
        levels
    }

    fn block(&mut self, term: Term) -> Term {
        self.blocked.get_or_insert_default();
        term
    }
}
