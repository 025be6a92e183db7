//! Reading the axioms out of the signature.

use treize_engine::{Engine, Head, Tree};

use super::Term;
use crate::syntax::Function;

/// An axiom, read in one direction.
#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub from: Term,
    pub to: Term,
}

impl Rule {
    pub fn reversed(&self) -> Rule {
        Rule {
            from: self.to.clone(),
            to: self.from.clone(),
        }
    }

    /// Whether it applies to some terms only, and a match determines the result.
    pub fn is_directed(&self) -> bool {
        let known = self.from.variables();
        !matches!(self.from, Term::Variable(_))
            && self
                .to
                .variables()
                .iter()
                .all(|variable| known.contains(variable))
    }

    /// Whether it defines a function on arguments made of numbers, `succ` and variables.
    pub fn is_by_cases(&self) -> bool {
        matches!(&self.from, Term::Apply(function, arguments)
            if *function != Function::Succ && arguments.iter().all(Term::is_pattern))
    }
}

/// The rules of the family `axiom` that have no premise, and that a program could cite.
pub(super) fn read(engine: &mut Engine) -> Vec<Rule> {
    let names = engine.rule_names("axiom");
    names.iter().filter_map(|name| rule(engine, name)).collect()
}

fn rule(engine: &mut Engine, name: &str) -> Option<Rule> {
    let classifier = engine.classifier(name)?;
    let (mut tree, mut scope) = (&*classifier, Vec::new());
    while let Tree::Pi(_, _, body) = tree {
        scope.push(Term::Variable(format!("?{}", scope.len()).into()));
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
