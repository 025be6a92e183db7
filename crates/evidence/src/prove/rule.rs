//! A constant, a `%clause` or a hypothesis, read as one case of a program.

use treize_certificate::{Case, Head, Node, Polarity, Result, Term, TheoremId};

use crate::plan::Plan;

pub(super) struct Rule {
    pub head: Head,
    /// The types of its variables and premises, each under those before it.
    pub binders: Vec<Term>,
    /// The arguments of its conclusion, under all the binders.
    pub conclusion: Vec<Term>,
    /// In the order that they run.
    pub premises: Vec<Premise>,
}

pub(super) struct Premise {
    /// Among the binders.
    pub position: usize,
    pub lemma: TheoremId,
    /// The binders that its assumptions and its inputs mention.
    pub needs: Vec<usize>,
}

impl Rule {
    pub fn new(case: &Case, plan: &Plan, head: Head) -> Result<Rule> {
        let ty = match head {
            Head::Constant(constant) => case.checker.classifier(constant)?,
            _ => case.classifier(&[], head)?,
        };
        let (binders, conclusion) = ty.binders();
        let mut is_mentioned = vec![false; binders.len()];
        for (position, part) in binders.iter().chain([conclusion]).enumerate() {
            loose_indices(part, 0, &mut |index| {
                is_mentioned[position - 1 - index] = true
            });
        }
        let mut premises = Vec::new();
        for position in (0..binders.len())
            .rev()
            .filter(|&position| !is_mentioned[position])
        {
            let (family, arguments) = binders[position].target()?;
            let Some(lemma) = plan.totality(family, case.statement.group) else {
                continue;
            };
            let (assumptions, mut needs) = (binders[position].binders().0, Vec::new());
            let modes = plan.statements()[lemma.0].mode.iter().zip(arguments);
            let inputs = modes.filter(|(polarity, _)| **polarity == Polarity::Input);
            let inputs = inputs.map(|(_, input)| (assumptions.len(), input));
            for (local, part) in assumptions.iter().enumerate().chain(inputs) {
                loose_indices(part, local as u32, &mut |index| {
                    needs.push(position - 1 - index)
                });
            }
            needs.sort_unstable();
            needs.dedup();
            premises.push(Premise {
                position,
                lemma,
                needs,
            });
        }
        Ok(Rule {
            head,
            conclusion: ty.target()?.1.to_vec(),
            binders,
            premises,
        })
    }

    /// The derivation that ends in it.
    pub fn applied(&self, case: &Case, arguments: Vec<Term>) -> Result<Term> {
        if let Head::Constant(constant) = self.head
            && let Some(value) = case.checker.value(constant)?
        {
            return value.apply(&arguments);
        }
        Term::new(Node::Apply(self.head, arguments.into()))
    }
}

/// Tells `note` of each index of `term` that reaches past `local` binders, as seen from outside those.
pub(super) fn loose_indices(term: &Term, local: u32, note: &mut impl FnMut(usize)) {
    if term.is_closed_under(local) {
        return;
    }
    match term.node() {
        Node::Type => {}
        Node::Pi(domain, rest) => {
            loose_indices(domain, local, note);
            loose_indices(rest, local + 1, note);
        }
        Node::Lambda(body) => loose_indices(body, local + 1, note),
        Node::Apply(head, arguments) => {
            if let Head::Bound(index) = *head
                && index >= local
            {
                note((index - local) as usize);
            }
            arguments
                .iter()
                .for_each(|argument| loose_indices(argument, local, note));
        }
    }
}
