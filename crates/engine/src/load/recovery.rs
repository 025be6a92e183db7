//! Going on after an error, such that one slip gives one error.

use treize_syntax::{Claim, Declaration, Expr, Form, Name, Node, Tree};
use treize_unify::Constant;

use crate::damage::Loss;
use crate::state::State;

/// Notes that the declaration of `name` has failed.
pub(super) fn lose_name(state: &mut State, name: &str) {
    state.damage.add(Loss::Name(name.to_owned()));
}

/// Notes what is missing for want of `declaration`.
pub(super) fn note_failure(state: &mut State, declaration: &Declaration) {
    for name in declared(&declaration.form) {
        lose_name(state, name);
    }
    match &declaration.form {
        Form::Claim(claim) => {
            for name in claim.names() {
                if let Some(family) = state.signature.notation.lookup(name.text) {
                    state.damage.add(Loss::Directive(family));
                }
            }
        }
        Form::Constant { ty, .. } => {
            if let Some(family) = target(state, &declaration.tree, *ty) {
                state.damage.add(Loss::Rule(family));
            }
        }
        _ => {}
    }
}

/// Notes that the names of `declaration` are not missing any more.
pub(super) fn note_success(state: &mut State, declaration: &Declaration) {
    if !state.damage.is_empty() {
        for name in declared(&declaration.form) {
            state.damage.repair(&Loss::Name(name.to_owned()));
        }
    }
}

/// Whether a theorem about `family` may fail just for what is missing.
pub(super) fn excuses(state: &State, family: Constant) -> bool {
    state.damage.losses().any(|loss| match *loss {
        Loss::Name(_) => false,
        Loss::Rule(incomplete) => incomplete == family,
        Loss::Directive(lower) => state.theory.is_subordinate(lower, family),
    })
}

/// Whether `declaration` mentions a lost name, or searches a family that lacks a rule.
pub(super) fn rests_on_damage(state: &mut State, declaration: &Declaration) -> bool {
    if state.damage.is_empty() {
        return false;
    }
    let (named, goal): (Vec<Name>, _) = match &declaration.form {
        Form::Fixity(name, _)
        | Form::NamePreference { family: name, .. }
        | Form::Tabled(name)
        | Form::KeepTable(name) => (vec![*name], None),
        Form::Deterministic(names) => (names.clone(), None),
        Form::Claim(claim) => (claim.names(), None),
        Form::Query { goal, .. } | Form::TabledQuery { goal, .. } => (Vec::new(), Some(goal.ty)),
        Form::Solve { goal, .. } => (Vec::new(), Some(*goal)),
        _ => (Vec::new(), None),
    };
    let mut mentioned = named.into_iter().chain(declaration.tree.uses());
    if mentioned.any(|name| state.damage.lacks_name(name.text)) {
        return true;
    }
    let Some(family) = goal.and_then(|goal| target(state, &declaration.tree, goal)) else {
        return false;
    };
    state.prepare_search();
    let mut callees = state.program.callees(&[family]).into_iter();
    callees.any(|callee| state.damage.has(&Loss::Rule(callee)))
}

/// Whether `text`, which could not be read, may have failed for want of an operator.
pub(super) fn lacks_operator(state: &State, text: &str) -> bool {
    let mut words = text.split(|sign: char| sign.is_whitespace() || "()[]{}:.".contains(sign));
    words.any(|word| state.damage.lacks_name(word))
}

fn declared<'a>(form: &Form<'a>) -> Vec<&'a str> {
    let names = match form {
        Form::Constant { name, .. } => vec![Some(*name)],
        Form::Definition(_, definition) => vec![definition.name],
        Form::Solve {
            definitions, name, ..
        } => definitions
            .iter()
            .map(|definition| definition.name)
            .chain([*name])
            .collect(),
        Form::Claim(
            Claim::Block(name, _) | Claim::BlockUnion(name, _) | Claim::Theorem { name, .. },
        ) => vec![Some(*name)],
        _ => Vec::new(),
    };
    names.into_iter().flatten().map(|name| name.text).collect()
}

/// The family that the type `expr` appears to end in.
fn target(state: &State, tree: &Tree, mut expr: Expr) -> Option<Constant> {
    loop {
        expr = match tree.node(expr) {
            Node::Arrow { to: next, .. } | Node::Pi(_, next) | Node::Apply(next, _) => next,
            Node::Name(name) => return state.signature.notation.lookup(name),
            _ => return None,
        };
    }
}
