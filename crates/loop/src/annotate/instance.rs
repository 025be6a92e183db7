//! Inferring the individuals of a call from the types of its arguments.

use std::rc::Rc;

use treize_engine::{Head, Tree};

use super::difference::Obstacle;
use super::scope::Scope;
use crate::answer::{items, view};
use crate::arithmetic::{Substitution, Term};
use crate::encode::INDIVIDUAL;

/// Whether `ty` is that of a procedure that has a `forall` left.
pub(super) fn is_general(ty: &Tree) -> bool {
    matches!(view(ty), ("proc", [prototype]) if view(prototype).0 == "all")
}

/// The `{i}` for each `forall` of `callee`. An argument's type is `None` if it is not known.
pub(super) fn infer(
    scope: &Scope,
    callee: &Tree,
    arguments: &[Option<&Rc<Tree>>],
) -> Result<String, Obstacle> {
    let (mut prototype, mut names) = (view(callee).1.first().ok_or(Obstacle::Shape)?, Vec::new());
    while let ("all", [binder]) = view(prototype)
        && let Tree::Lambda(name, body) = &**binder
    {
        names.push(
            name.as_deref()
                .unwrap_or("n")
                .trim_start_matches(INDIVIDUAL),
        );
        prototype = body;
    }
    let inputs = items(view(prototype).1.first().ok_or(Obstacle::Shape)?);
    let mut pairs = Vec::new();
    for (input, argument) in inputs.into_iter().zip(arguments) {
        if let Some(argument) = argument {
            collect(scope, [input, argument], 0, &mut pairs);
        }
    }
    // An input that is just `nat(n)` decides `n`. Any other may yet be reached by coercions.
    pairs.sort_by_key(|(pattern, _)| pattern.as_unknown().is_none());
    let mut values = Substitution::new();
    for (pattern, term) in &pairs {
        let mut extended = values.clone();
        if pattern.matches(term, &mut extended) {
            values = extended;
        }
    }
    let mut text = String::new();
    for (index, name) in names.iter().rev().enumerate().rev() {
        let value = values.get(&Term::unknown(index));
        let value = value.ok_or_else(|| Obstacle::Undetermined((*name).to_owned()))?;
        if let Some(name) = Scope::hidden([value].into_iter()) {
            return Err(Obstacle::Hidden(name));
        }
        text += &format!("{{{value}}}");
    }
    Ok(text)
}

/// Pairs the individuals of an input's type with those of its argument's, under `depth` binders of
/// both. A `forall` of the callee is the unknown of its de Bruijn index.
fn collect(scope: &Scope, trees: [&Tree; 2], depth: usize, pairs: &mut Vec<(Term, Term)>) {
    let read = |tree| {
        Term::read(tree, &|head| match *head {
            Head::Bound(index) => (index as usize).checked_sub(depth).map(Term::unknown),
            _ => scope.term(&Tree::Apply(head.clone(), Vec::new()), 0),
        })
    };
    match (trees.map(read), trees) {
        ([Some(pattern), Some(term)], _) => pairs.push((pattern, term)),
        (_, [Tree::Lambda(_, input), Tree::Lambda(_, argument)]) => {
            collect(scope, [input, argument], depth + 1, pairs);
        }
        (_, [Tree::Apply(head, inputs), Tree::Apply(other, arguments)]) if head == other => {
            for (input, argument) in inputs.iter().zip(arguments) {
                crate::deeper(|| collect(scope, [input, argument], depth, pairs));
            }
        }
        _ => {}
    }
}
