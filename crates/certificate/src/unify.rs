//! Drawing consequences from equations that hold under θ (Miller, 1991).
//!
//! Each step keeps the invariant: θ extends to any variable that it makes, and agrees with any
//! solution that it notes. A clash shows that there is no θ. An equation that yields to no step is
//! dropped, which can only leave a case more general than it need be.

use crate::budget::{Refusal, Result, descend};
use crate::case::Case;
use crate::term::{Head, Instance, Node, Term, Variable, map};

/// What came of some equations.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// They have no solution.
    Clash,
    /// They hold as things now stand.
    Solved,
    /// Some were dropped.
    Partial,
}

enum Stop {
    Clash,
    /// No step applies for now.
    Stuck,
    Refused(Refusal),
}

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Stop {
        Stop::Refused(refusal)
    }
}

/// For each loose index, what it becomes, if it stays in scope.
type Renaming = [Option<u32>];

/// Whether a subterm is sure to be there under θ, or is an argument that a variable may ignore.
#[derive(Copy, Clone, PartialEq)]
enum Position {
    Rigid,
    Flexible,
}

impl Case<'_> {
    /// Uses `equations`, again and again while that changes anything.
    pub(crate) fn unify(&mut self, mut equations: Vec<(Term, Term)>) -> Result<Outcome> {
        loop {
            let (before, mut stuck) = (self.mark(), Vec::new());
            for (left, right) in &equations {
                match self.equate(left, right, &mut stuck) {
                    Err(Stop::Clash) => return Ok(Outcome::Clash),
                    Err(Stop::Refused(refusal)) => return Err(refusal),
                    Ok(()) | Err(Stop::Stuck) => {}
                }
            }
            if stuck.is_empty() {
                return Ok(Outcome::Solved);
            } else if self.mark() == before {
                return Ok(Outcome::Partial);
            }
            equations = stuck;
        }
    }

    /// `left = right`, for two objects.
    fn equate(
        &mut self,
        left: &Term,
        right: &Term,
        stuck: &mut Vec<(Term, Term)>,
    ) -> Result<(), Stop> {
        let _level = descend()?;
        let (left, right) = (self.resolve(left)?, self.resolve(right)?);
        match (left.node(), right.node()) {
            _ if left.is_same(&right) => Ok(()),
            (Node::Lambda(body), Node::Lambda(other)) => self.equate(body, other, stuck),
            (Node::Apply(Head::Variable(_), _), _) | (_, Node::Apply(Head::Variable(_), _)) => {
                for (flexible, other) in [(&right, &left), (&left, &right)] {
                    match self.solve_for(flexible, other) {
                        Err(Stop::Stuck) => {}
                        outcome => return outcome,
                    }
                }
                if !self.equal(&left, &right)? {
                    stuck.push((left, right));
                }
                Ok(())
            }
            // h M⃗ = h' N⃗ gives h = h' and M⃗ = N⃗.
            (Node::Apply(head, arguments), Node::Apply(other_head, others)) => {
                match (*head, *other_head) {
                    _ if head == other_head => {}
                    (Head::Parameter(one, position), Head::Parameter(other, same))
                        if position == same =>
                    {
                        self.identify(one, other, stuck)?;
                    }
                    _ => return Err(Stop::Clash),
                }
                let mut pairs = arguments.iter().zip(others);
                pairs.try_for_each(|(left, right)| self.equate(left, right, stuck))
            }
            _ => Err(Refusal("an equation is ill typed").into()),
        }
    }

    /// The instances of Ψ are disjoint, so two that share a variable are one.
    fn identify(
        &mut self,
        one: Instance,
        other: Instance,
        stuck: &mut Vec<(Term, Term)>,
    ) -> Result<(), Stop> {
        let ((block, some, _), (other_block, others, _)) =
            (self.instance(one)?, self.instance(other)?);
        if block != other_block {
            return Err(Stop::Clash);
        }
        let pairs = Vec::from_iter(some.iter().cloned().zip(others.iter().cloned()));
        self.merge(other, one);
        pairs
            .iter()
            .try_for_each(|(left, right)| self.equate(left, right, stuck))
    }

    /// `X x⃗ = term`, where `x⃗` are distinct bound variables, gives `X = [x⃗] term`.
    fn solve_for(&mut self, flexible: &Term, term: &Term) -> Result<(), Stop> {
        let (flexible, term) = (self.resolve(flexible)?, self.resolve(term)?);
        let Node::Apply(Head::Variable(variable), ref arguments) = *flexible.node() else {
            return Err(Stop::Stuck);
        };
        let indices = self.pattern(arguments)?.ok_or(Stop::Stuck)?;
        // X x⃗ = X y⃗: X ignores the positions where they differ.
        if let Node::Apply(head, others) = term.node()
            && *head == Head::Variable(variable)
        {
            let others = self.pattern(others)?.ok_or(Stop::Stuck)?;
            let kept = indices.iter().zip(&others).map(|(one, other)| one == other);
            return self.prune(variable, &Vec::from_iter(kept));
        }
        self.check_occurrences(variable, &term, Position::Rigid)?;
        let mut renaming = vec![None; indices.iter().max().map_or(0, |most| *most as usize + 1)];
        for (image, &index) in (0..).zip(indices.iter().rev()) {
            renaming[index as usize] = Some(image);
        }
        let body = self.rename(&term, 0, &renaming, Position::Rigid)?;
        self.solve(variable, body.under_lambdas(indices.len())?);
        Ok(())
    }

    /// The indices that `arguments` are, if they are distinct bound variables.
    pub fn pattern(&self, arguments: &[Term]) -> Result<Option<Vec<u32>>> {
        let mut indices = Vec::new();
        for argument in arguments {
            match self.contract(argument)? {
                Some(Head::Bound(index)) if !indices.contains(&index) => indices.push(index),
                _ => return Ok(None),
            }
        }
        Ok(Some(indices))
    }

    /// `X x⃗` and `X y⃗` are of one size under θ, so neither is a proper part of the other.
    fn check_occurrences(
        &self,
        variable: Variable,
        term: &Term,
        position: Position,
    ) -> Result<(), Stop> {
        let _level = descend()?;
        let term = self.resolve(term)?;
        let (parts, position) = match term.node() {
            Node::Apply(head, arguments) if *head == Head::Variable(variable) => {
                let is_sure = position == Position::Rigid && self.pattern(arguments)?.is_some();
                return Err(if is_sure { Stop::Clash } else { Stop::Stuck });
            }
            Node::Apply(Head::Variable(_), arguments) => (&arguments[..], Position::Flexible),
            Node::Apply(_, arguments) => (&arguments[..], position),
            Node::Lambda(body) => (std::slice::from_ref(body), position),
            Node::Type | Node::Pi(..) => return Ok(()),
        };
        (parts.iter()).try_for_each(|part| self.check_occurrences(variable, part, position))
    }

    /// `term[renaming]`, under `local` binders. In a rigid position, `term` is known to have no
    /// variable under θ that is out of scope.
    fn rename(
        &mut self,
        term: &Term,
        local: u32,
        renaming: &Renaming,
        position: Position,
    ) -> Result<Term, Stop> {
        let unmoved = (0..)
            .zip(renaming)
            .take_while(|&(index, image)| *image == Some(index));
        if term.is_closed_under(local + unmoved.count() as u32) {
            return Ok(term.clone());
        }
        let _level = descend()?;
        let image = |index: u32| match index.checked_sub(local) {
            Some(outer) => Some((*renaming.get(outer as usize)?)? + local),
            None => Some(index),
        };
        let term = self.resolve(term)?;
        let (head, arguments, inner) = match *term.node() {
            Node::Type => return Ok(term),
            Node::Pi(ref domain, ref rest) => {
                let domain = self.rename(domain, local, renaming, position)?;
                let rest = self.rename(rest, local + 1, renaming, position)?;
                return Ok(Term::new(Node::Pi(domain, rest))?);
            }
            Node::Lambda(ref body) => {
                return Ok(self
                    .rename(body, local + 1, renaming, position)?
                    .under_lambdas(1)?);
            }
            Node::Apply(Head::Bound(index), ref arguments) => match image(index) {
                Some(index) => (Head::Bound(index), arguments, position),
                None if position == Position::Rigid => return Err(Stop::Clash),
                None => return Err(Stop::Stuck),
            },
            Node::Apply(Head::Variable(variable), ref arguments) => {
                if position == Position::Rigid
                    && let Some(kept) = self.usable(arguments, |index| image(index).is_some())?
                    && kept.contains(&false)
                {
                    self.prune(variable, &kept)?;
                    return self.rename(&term, local, renaming, position);
                }
                (Head::Variable(variable), arguments, Position::Flexible)
            }
            Node::Apply(head, ref arguments) => (head, arguments, position),
        };
        let arguments = map(arguments, |argument| {
            self.rename(argument, local, renaming, inner)
        })?;
        Ok(Term::new(Node::Apply(head, arguments))?)
    }

    /// Which `arguments` of a variable it may use: not one whose head is out of scope. That holds
    /// only if none is a function that could discard another, so each must be a bound variable or
    /// no function.
    fn usable(
        &self,
        arguments: &[Term],
        is_in_scope: impl Fn(u32) -> bool,
    ) -> Result<Option<Vec<bool>>> {
        let mut usable = Vec::new();
        for argument in arguments {
            usable.push(
                match (self.contract(argument)?, self.resolve(argument)?.node()) {
                    (Some(Head::Bound(index)), _) | (_, &Node::Apply(Head::Bound(index), _)) => {
                        is_in_scope(index)
                    }
                    (_, Node::Apply(..)) => true,
                    _ => return Ok(None),
                },
            );
        }
        Ok(Some(usable))
    }

    /// Notes that `variable` uses only the arguments that are `kept`.
    fn prune(&mut self, variable: Variable, kept: &[bool]) -> Result<(), Stop> {
        if kept.contains(&false) {
            let ty = self.variable(variable)?.0.clone();
            let (binders, target) = ty.binders();
            let body = self
                .declare_over(&binders, target, kept)?
                .ok_or(Stop::Stuck)?;
            self.solve(variable, body.under_lambdas(binders.len())?);
        }
        Ok(())
    }

    /// `X x⃗` with a new `X`, for an object `Γ ⊢ M : target` in which only the `x⃗` of Γ that are
    /// `kept` occur. There is none if their types or `target` mention the others.
    pub(crate) fn declare_over(
        &mut self,
        context: &[Term],
        target: &Term,
        kept: &[bool],
    ) -> Result<Option<Term>> {
        let (mut renaming, mut binders, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        let kept = kept.iter().chain([&true]);
        for (position, (ty, &is_kept)) in context.iter().chain([target]).zip(kept).enumerate() {
            if is_kept {
                match self.rename(ty, 0, &renaming, Position::Flexible) {
                    Ok(renamed) => binders.push(renamed),
                    Err(Stop::Refused(refusal)) => return Err(refusal),
                    Err(Stop::Clash | Stop::Stuck) => return Ok(None),
                }
                if let Some(index) = context.len().checked_sub(position + 1) {
                    arguments.push(Term::expansion(Head::Bound(index as u32), &[], ty)?);
                }
                renaming.iter_mut().flatten().for_each(|image| *image += 1);
            }
            renaming.insert(0, is_kept.then_some(0));
        }
        let target = binders.pop().ok_or(Refusal("a type is expected"))?;
        let variable = self.declare(target.under_pis(&binders)?);
        Term::new(Node::Apply(Head::Variable(variable), arguments.into())).map(Some)
    }
}
