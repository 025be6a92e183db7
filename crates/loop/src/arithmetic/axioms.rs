//! Reading the axioms out of the signature.

use treize_engine::{Engine, Head, Tree};

use super::{Rule, Term};
use crate::syntax::Function;

/// The rules of the family `axiom` that have no premise, and that a program could cite.
pub(super) fn read(engine: &mut Engine) -> Vec<Rule> {
    let names = engine.rule_names("axiom");
    names.iter().filter_map(|name| rule(engine, name)).collect()
}

fn rule(engine: &mut Engine, name: &str) -> Option<Rule> {
    let classifier = engine.classifier(name)?;
    let (mut tree, mut scope) = (&*classifier, Vec::new());
    while let Tree::Pi(_, _, body) = tree {
        scope.push(Term::unknown(scope.len()));
        tree = body;
    }
    let Tree::Apply(_, sides) = tree else {
        return None;
    };
    Some(Rule {
        from: term(engine, sides.first()?, &scope)?,
        to: term(engine, sides.get(1)?, &scope)?,
    })
}

/// `scope` has what the bound variables stand for, innermost last.
fn term(engine: &mut Engine, tree: &Tree, scope: &[Term]) -> Option<Term> {
    match tree {
        Tree::Lambda(_, body) => term(engine, body, scope),
        Tree::Apply(Head::Bound(index), _) => scope.iter().rev().nth(*index as usize).cloned(),
        Tree::Apply(Head::Constant(name), arguments) => {
            let arguments = arguments
                .iter()
                .map(|argument| term(engine, argument, scope));
            let arguments = arguments.collect::<Option<Vec<_>>>()?;
            let is_applied = |function: &Function| {
                function.constant() == &**name && function.arity() == arguments.len()
            };
            match Function::ALL.into_iter().find(is_applied) {
                Some(function) => Some(Term::apply(function, arguments)),
                None if &**name == "0" => Some(Term::Number(0)),
                None => {
                    let definition = engine.value(name)?;
                    term(engine, &definition, &arguments)
                }
            }
        }
        _ => None,
    }
}
