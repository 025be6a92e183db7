//! Going on after an error, such that one slip gives one error.

use treize_syntax::{
    Claim, Declaration, Expr, Form, ModePattern, Name, Node, SyntaxError, TokenKind, Tree,
    invisible, tokens,
};
use treize_unify::Constant;

use crate::damage::Loss;
use crate::state::State;

/// Notes that the declaration of `name` has failed.
fn lose_name(state: &mut State, name: &str) {
    // Its users will have left out what cannot be seen.
    let visible = name.trim_matches(|character| invisible(character).is_some());
    state.damage.add(Loss::Name(visible.to_owned()));
    state.damage.add(Loss::Name(name.to_owned()));
}

/// Notes that a directive about the families among `names` has failed.
fn lose_directive(state: &mut State, names: &[&str], is_prerequisite: bool) {
    let mut families = Vec::from_iter(names.iter().filter_map(|name| family(state, name)));
    let is_misspelt =
        families.is_empty() && !names.iter().any(|name| state.damage.lacks_name(name));
    if is_misspelt {
        // Such a directive is nearly always about the latest family.
        let names = state.signature.notation.names();
        families.extend(names.filter_map(|name| family(state, name)).last());
    }
    for family in families {
        state.damage.add(Loss::Directive(family));
        if is_prerequisite {
            state.damage.add(Loss::Prerequisite(family));
        }
    }
}

/// Notes what is missing for want of `text`, which could not be read.
pub(super) fn note_unread(state: &mut State, error: &SyntaxError, text: &str) {
    let words = tokens(text).filter(|token| token.kind == TokenKind::Name);
    let names = Vec::from_iter(words.map(|token| &text[token.span.range()]));
    match (error.directive, error.declares) {
        (None | Some("%clause"), Some(_)) => {
            if let Some(family) = apparent_target(state, text) {
                state.damage.add(Loss::Rule(family));
            }
        }
        (Some("%infix" | "%prefix" | "%postfix"), _) => {
            if let Some(operator) = names.last() {
                lose_name(state, operator);
            }
        }
        (Some("%tabled" | "%deterministic"), _) => {
            // Without it, a search goes another way.
            for family in Vec::from_iter(names.iter().filter_map(|name| family(state, name))) {
                state.damage.add(Loss::Rule(family));
            }
        }
        (Some("%mode" | "%worlds" | "%prove"), _) => lose_directive(state, &names, true),
        (Some("%total" | "%terminates" | "%reduces" | "%covers" | "%unique" | "%subord"), _) => {
            lose_directive(state, &names, false);
        }
        // An unknown directive may be any.
        (None, None) if text.starts_with('%') && error.has_period => {
            lose_directive(state, &names, true);
        }
        _ => {}
    }
    if let Some(name) = error.declares {
        lose_name(state, name);
    }
}

/// Notes what is missing for want of `declaration`.
pub(super) fn note_failure(state: &mut State, declaration: &Declaration) {
    for name in declared(&declaration.form) {
        lose_name(state, name);
    }
    match &declaration.form {
        Form::Claim(Claim::Block(..) | Claim::BlockUnion(..) | Claim::Theorem { .. }) => {}
        Form::Claim(claim) => {
            let is_prerequisite = matches!(claim, Claim::Mode(_) | Claim::Worlds(..));
            let mut names = Vec::from_iter(claim.names().iter().map(|name| name.text));
            if let Claim::Mode(modes) = claim {
                names.extend(modes.iter().filter_map(|mode| match mode {
                    ModePattern::Full(ty, _) => head(&declaration.tree, *ty),
                    ModePattern::Short(..) => None,
                }));
            }
            lose_directive(state, &names, is_prerequisite);
        }
        Form::Prove(challenge) if challenge.is_kept => {
            let names = Vec::from_iter(challenge.names().iter().map(|name| name.text));
            lose_directive(state, &names, true);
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
        Loss::Name(_) | Loss::Prerequisite(_) => false,
        Loss::Rule(incomplete) => incomplete == family,
        Loss::Directive(lower) => state.theory.is_subordinate(lower, family),
    })
}

/// Whether `declaration` may have been refused just for want of a `%mode` or a `%worlds` that failed.
pub(super) fn lacks_prerequisite(state: &State, declaration: &Declaration) -> bool {
    let lost = |name: Name| {
        family(state, name.text).filter(|&family| state.damage.has(&Loss::Prerequisite(family)))
    };
    let has_mode = |family| state.theory.mode(family).is_some();
    match &declaration.form {
        Form::Claim(claim @ (Claim::Total(..) | Claim::Terminates(..) | Claim::Reduces(..))) => {
            claim.names().into_iter().any(|name| lost(name).is_some())
        }
        Form::Prove(challenge) => {
            let mut families = challenge.names().into_iter().filter_map(lost);
            families.any(|family| !has_mode(family))
        }
        Form::Constant { ty, .. } => {
            let mut callees = declaration.tree.uses().filter_map(lost);
            target(state, &declaration.tree, *ty).is_some_and(has_mode)
                && callees.any(|callee| !has_mode(callee))
        }
        _ => false,
    }
}

/// Whether `declaration` mentions a lost name, or searches in a family that lacks a rule.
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
        Form::Prove(challenge) => {
            let names = challenge.names();
            let mut families = names.iter().filter_map(|name| family(state, name.text));
            if families.any(|family| state.incomplete_below(family).is_some()) {
                return true;
            }
            (names, None)
        }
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

fn family(state: &State, name: &str) -> Option<Constant> {
    let constant = state.signature.notation.lookup(name)?;
    (!state.signature.is_object(constant)).then_some(constant)
}

/// The family that the type `expr` appears to end in.
fn target(state: &State, tree: &Tree, expr: Expr) -> Option<Constant> {
    state.signature.notation.lookup(head(tree, expr)?)
}

fn head<'a>(tree: &Tree<'a>, mut expr: Expr) -> Option<&'a str> {
    loop {
        expr = match tree.node(expr) {
            Node::Arrow { to: next, .. } | Node::Pi(_, next) | Node::Apply(next, _) => next,
            Node::Name(name) => return Some(name),
            _ => return None,
        };
    }
}

/// The same for a declaration that has no tree: the first family after the last `->` of its
/// conclusion, where that is within the fewest brackets.
pub(super) fn apparent_target(state: &State, text: &str) -> Option<Constant> {
    let (mut depth, mut found) = (0_usize, None);
    for token in tokens(text).skip(1) {
        match token.kind {
            TokenKind::Open(_) => depth += 1,
            TokenKind::Close(_) => depth = depth.saturating_sub(1),
            TokenKind::BackArrow if found.is_some() => break,
            TokenKind::Arrow if depth == 0 => found = None,
            TokenKind::Type => return None,
            TokenKind::Name if found.is_none_or(|(least, _)| depth < least) => {
                let named = family(state, &text[token.span.range()]);
                found = named.map(|family| (depth, family)).or(found);
            }
            _ => {}
        }
    }
    found.map(|(_, family)| family)
}
