//! Matching a pattern, whose loose indices are its variables, against terms of the case.

use treize_certificate::{Case, Head, Node, Result, Term, Variable, descend};

use super::rule::loose_indices;

/// What the variables of a pattern stand for, so far.
#[derive(Clone)]
pub(super) struct Values {
    /// One that is not known is a blank.
    pub terms: Vec<Term>,
    pub is_known: Vec<bool>,
}

impl Values {
    pub fn unknown(count: usize) -> Result<Values> {
        Ok(Values {
            terms: vec![Term::new(Node::Type)?; count],
            is_known: vec![false; count],
        })
    }

    pub fn set(&mut self, position: usize, term: Term) {
        self.terms[position] = term;
        self.is_known[position] = true;
    }

    /// `pattern`, which sees so many variables and then `local` binders, with the values put in.
    pub fn fill(&self, visible: usize, local: usize, pattern: &Term) -> Result<Term> {
        pattern.substitute(local as u32, &self.terms[..visible], 0)
    }

    pub fn can_fill(&self, visible: usize, local: usize, pattern: &Term) -> bool {
        let mut can = true;
        loose_indices(pattern, local as u32, &mut |index| {
            can &= self.is_known[visible - 1 - index]
        });
        can
    }
}

/// One comparison of patterns with terms: first their rigid parts, and then their variables.
pub(super) struct Matcher<'c, 'a> {
    case: &'c Case<'a>,
    /// The variables of the case that stand where a pattern is rigid.
    pub wanted: Vec<Variable>,
    /// The pairs that are left, each under so many binders.
    pending: Vec<(u32, Term, Term)>,
}

impl<'c, 'a> Matcher<'c, 'a> {
    pub fn new(case: &'c Case<'a>) -> Self {
        Matcher {
            case,
            wanted: Vec::new(),
            pending: Vec::new(),
        }
    }

    /// Whether the rigid parts of all `pairs` of a pattern and a term agree, under `local` binders.
    pub fn agree<'t>(
        &mut self,
        local: u32,
        pairs: impl IntoIterator<Item = (&'t Term, &'t Term)>,
    ) -> Result<bool> {
        for (pattern, term) in pairs {
            if !self.agree_one(local, pattern, term)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn agree_one(&mut self, local: u32, pattern: &Term, term: &Term) -> Result<bool> {
        let _level = descend()?;
        // That of a hypothesis has parts of the case in it.
        let pattern = self.case.resolve(pattern)?;
        let is_flexible = match *pattern.node() {
            Node::Apply(Head::Bound(index), _) => index >= local,
            Node::Apply(head, _) => matches!(head, Head::Variable(_)),
            _ => false,
        };
        if is_flexible {
            self.pending.push((local, pattern, term.clone()));
            return Ok(true);
        }
        let term = self.case.resolve(term)?;
        Ok(match (pattern.node(), term.node()) {
            (Node::Lambda(pattern), Node::Lambda(term)) => {
                self.agree_one(local + 1, pattern, term)?
            }
            (Node::Pi(domain, rest), Node::Pi(found, found_rest)) => {
                self.agree_one(local, domain, found)?
                    && self.agree_one(local + 1, rest, found_rest)?
            }
            (_, Node::Apply(Head::Variable(variable), _)) => {
                self.wanted.push(*variable);
                true
            }
            (Node::Apply(head, patterns), Node::Apply(found, terms)) => {
                head == found && self.agree(local, patterns.iter().zip(terms))?
            }
            _ => false,
        })
    }

    /// Gives values to the `visible` variables, and says whether the patterns are then the terms.
    pub fn assign(&self, values: &mut Values, visible: usize) -> Result<bool> {
        if !self.wanted.is_empty() {
            return Ok(false);
        }
        let mut others = Vec::new();
        for pair @ (local, pattern, term) in &self.pending {
            if let Node::Apply(Head::Bound(index), arguments) = pattern.node()
                && let position = visible - 1 - (index - local) as usize
                && !values.is_known[position]
                && let Some(indices) = self.case.pattern(arguments)?
                && indices.iter().all(|index| index < local)
                && let Some(body) = abstract_over(self.case, term, 0, &indices, *local)?
            {
                values.set(position, body.under_lambdas(indices.len())?);
            } else {
                others.push(pair);
            }
        }
        for &(local, ref pattern, ref term) in others {
            let local = local as usize;
            if !values.can_fill(visible, local, pattern)
                || !self
                    .case
                    .equal(&values.fill(visible, local, pattern)?, term)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// `term`, moved from under `binders` to under those of them that are `indices`, if it mentions no
/// other. It has so many `inner` binders of its own.
fn abstract_over(
    case: &Case,
    term: &Term,
    inner: u32,
    indices: &[u32],
    binders: u32,
) -> Result<Option<Term>> {
    if term.is_closed_under(inner) || indices.iter().copied().eq((0..binders).rev()) {
        return Ok(Some(term.clone()));
    }
    let _level = descend()?;
    let term = case.resolve(term)?;
    let (head, arguments) = match term.node() {
        Node::Lambda(body) => {
            let body = abstract_over(case, body, inner + 1, indices, binders)?;
            return body.map(|body| body.under_lambdas(1)).transpose();
        }
        Node::Apply(head, arguments) => (*head, arguments),
        Node::Type | Node::Pi(..) => return Ok(None),
    };
    let head = match head {
        Head::Bound(index) if index >= inner + binders => {
            Head::Bound(index - binders + indices.len() as u32)
        }
        Head::Bound(index) if index >= inner => {
            match indices.iter().rev().position(|kept| kept + inner == index) {
                Some(position) => Head::Bound(inner + position as u32),
                None => return Ok(None),
            }
        }
        _ => head,
    };
    let mut moved = Vec::with_capacity(arguments.len());
    for argument in arguments {
        let Some(argument) = abstract_over(case, argument, inner, indices, binders)? else {
            return Ok(None);
        };
        moved.push(argument);
    }
    Term::new(Node::Apply(head, moved.into())).map(Some)
}
