//! What failed declarations leave missing, so that one slip gives one error.

use hashbrown::HashSet;
use treize_syntax::{Claim, Declaration, Expr, Form, Node, Tree};
use treize_unify::Constant;

use crate::state::State;

#[derive(Default)]
pub(crate) struct Fallout {
    /// The names whose latest declaration failed.
    names: HashSet<String>,
    /// The families that lack a rule.
    families: HashSet<Constant>,
    /// The families of which a directive could not be stated.
    unstated: HashSet<Constant>,
}

impl Fallout {
    /// Whether nothing is missing.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty() && self.families.is_empty() && self.unstated.is_empty()
    }

    /// Notes that the declaration of `name` could not be read.
    pub fn lose(&mut self, name: &str) {
        self.names.insert(name.to_owned());
    }

    /// Notes that `declaration` was not admitted.
    pub fn fail(&mut self, state: &State, declaration: &Declaration) {
        self.names
            .extend(declared(&declaration.form).into_iter().map(str::to_owned));
        if let Form::Claim(claim) = &declaration.form {
            self.unstated.extend(
                claim
                    .names()
                    .iter()
                    .filter_map(|it| state.signature.notation.lookup(it.text)),
            );
        }
        if let Form::Constant { ty, .. } = declaration.form {
            self.families.extend(target(state, &declaration.tree, ty));
        }
    }

    /// Whether a theorem about `family` may fail just for what is missing.
    pub fn excuses(&self, state: &State, family: Constant) -> bool {
        self.families.contains(&family)
            || self
                .unstated
                .iter()
                .any(|&lower| state.theory.is_subordinate(lower, family))
    }

    /// Notes that `declaration` was admitted.
    pub fn admit(&mut self, declaration: &Declaration) {
        if !self.names.is_empty() {
            for name in declared(&declaration.form) {
                self.names.remove(name);
            }
        }
    }

    /// Whether `declaration` mentions a lost name, or searches a family that lacks a rule.
    pub fn touches(&self, state: &mut State, declaration: &Declaration) -> bool {
        if self.names.is_empty() && self.families.is_empty() {
            return false;
        }
        let lost = |name: &str| self.names.contains(name);
        let goal = match &declaration.form {
            Form::Fixity(name, _) | Form::NamePreference { family: name, .. } => {
                return lost(name.text);
            }
            Form::Deterministic(names) => return names.iter().any(|name| lost(name.text)),
            Form::Tabled(name) | Form::KeepTable(name) => return lost(name.text),
            Form::Query { goal, .. } | Form::TabledQuery { goal, .. } => {
                target(state, &declaration.tree, goal.ty)
            }
            Form::Solve { goal, .. } => target(state, &declaration.tree, *goal),
            Form::Claim(claim) if claim.names().iter().any(|name| lost(name.text)) => return true,
            _ => None,
        };
        declaration.tree.uses().any(|name| lost(name.text))
            || goal.is_some_and(|family| {
                state.signature.store.clear();
                state.program.prepare(&mut state.signature.store);
                state
                    .program
                    .callees(&[family])
                    .iter()
                    .any(|callee| self.families.contains(callee))
            })
    }

    /// Whether `text`, which could not be read, may have failed for want of an operator.
    pub fn explains(&self, text: &str) -> bool {
        let mut words = text.split(|it: char| it.is_whitespace() || "()[]{}:.".contains(it));
        words.any(|word| self.names.contains(word))
    }
}

fn declared<'a>(form: &Form<'a>) -> Vec<&'a str> {
    let names = match form {
        Form::Constant { name, .. } => vec![Some(*name)],
        Form::Definition(_, definition) => vec![definition.name],
        Form::Solve {
            definitions, name, ..
        } => definitions
            .iter()
            .map(|it| it.name)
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
