//! Some object of a type, for a variable that nothing determines.

use hashbrown::HashMap;
use treize_certificate::{Checker, Head, Node, Result, Term};
use treize_kernel::Constant;

/// A closed object of `ty`, if that ends in a family with no index that plainly has one.
pub(super) fn inhabitant(checker: &Checker, ty: &Term) -> Result<Option<Term>> {
    let (mut families, mut next) = (vec![ty.target()?.0], 0);
    while let Some(&family) = families.get(next) {
        for (_, binders) in plain_constructors(checker, family)? {
            for binder in &binders {
                let (part, _) = binder.target()?;
                if !families.contains(&part) {
                    families.push(part);
                }
            }
        }
        next += 1;
    }
    let mut found = HashMap::new();
    loop {
        let before = found.len();
        for &family in &families {
            for (constructor, binders) in plain_constructors(checker, family)? {
                let arguments = binders
                    .iter()
                    .map(|binder| constant_function(&found, binder));
                if let Some(arguments) = arguments.collect::<Result<Option<_>>>()? {
                    let object = Term::new(Node::Apply(Head::Constant(constructor), arguments))?;
                    found.entry(family).or_insert(object);
                }
            }
        }
        if found.len() == before || found.contains_key(&families[0]) {
            return constant_function(&found, ty);
        }
    }
}

/// The constructors of `family` with their binders, or none if it has an index.
fn plain_constructors(checker: &Checker, family: Constant) -> Result<Vec<(Constant, Vec<Term>)>> {
    if !matches!(checker.classifier(family)?.node(), Node::Type) {
        return Ok(Vec::new());
    }
    let constructors = checker.theory.constructors(family).iter();
    constructors
        .map(|&constructor| Ok((constructor, checker.classifier(constructor)?.binders().0)))
        .collect()
}

fn constant_function(found: &HashMap<Constant, Term>, ty: &Term) -> Result<Option<Term>> {
    let body = found.get(&ty.target()?.0).cloned();
    body.map(|body| body.under_lambdas(ty.binders().0.len()))
        .transpose()
}
