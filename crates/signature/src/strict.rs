//! Strictness (Pfenning and Schürmann, 1998): a definition is injective if each argument occurs
//! rigidly, applied to distinct variables. Unification relies on that to leave it folded.

use hashbrown::HashSet;
use treize_kernel::{Head, Hint, Node, Term, Terms};
use treize_unify::Solver;

/// Why a definition is not strict.
pub enum Lax {
    /// It begins with one of its own arguments.
    Head,
    /// It is an operation that lacks operands, which nothing determines.
    Operator,
    /// This argument has no strict occurrence.
    Argument(Hint),
}

pub(crate) fn check(terms: &Terms, solver: Option<&dyn Solver>, mut body: Term) -> Result<(), Lax> {
    let mut arguments = Vec::new();
    while let Node::Lambda(hint, inner) = terms.node(body) {
        arguments.push(hint);
        body = inner;
    }
    if let Node::Apply(Head::Constant(head), given) = terms.node(body)
        && let Some(operands) = solver.and_then(|solver| solver.operands(head))
        && given.len() < operands
    {
        return Err(Lax::Operator);
    }
    if arguments.is_empty() {
        return Ok(());
    }
    let strict = strict_indices(terms, solver, body);
    let lax =
        (0..arguments.len()).find(|at| !strict.contains(&((arguments.len() - 1 - at) as u32)));
    match (lax, terms.node(body)) {
        (Some(at), _) => Err(Lax::Argument(arguments[at])),
        (None, Node::Apply(Head::Variable(_), _)) => Err(Lax::Head),
        _ => Ok(()),
    }
}

/// The loose indices of `body` that have a strict occurrence.
fn strict_indices(terms: &Terms, solver: Option<&dyn Solver>, body: Term) -> HashSet<u32> {
    let (mut strict, mut seen) = (HashSet::new(), HashSet::new());
    let mut pending = vec![(body, 0)];
    while let Some((term, local)) = pending.pop() {
        if !seen.insert((term, local)) {
            continue;
        }
        match terms.node(term) {
            Node::Type => {}
            Node::Apply(Head::Constant(head), _)
                if solver.is_some_and(|it| it.operands(head).is_some()) => {}
            Node::Pi(_, from, to) => pending.extend([(from, local), (to, local + 1)]),
            Node::Arrow(from, to) => pending.extend([(from, local), (to, local)]),
            Node::Lambda(_, body) => pending.push((body, local + 1)),
            Node::Apply(Head::Variable(index), arguments) if index >= local => {
                let mut distinct = HashSet::new();
                let is_new_local = |&argument: &Term| match terms.node(argument) {
                    Node::Apply(Head::Variable(it), []) => it < local && distinct.insert(it),
                    _ => false,
                };
                if arguments.iter().all(is_new_local) {
                    strict.insert(index - local);
                }
            }
            Node::Apply(_, arguments) => pending.extend(arguments.iter().map(|&it| (it, local))),
        }
    }
    strict
}
