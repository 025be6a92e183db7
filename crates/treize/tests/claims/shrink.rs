//! Making a signature smaller while it keeps a property.

use crate::generator::declaration::Declaration;
use crate::generator::term::Type;

/// `keeps` returns what is left of a candidate that still has the property.
pub fn shrink(
    mut signature: Vec<Declaration>,
    mut keeps: impl FnMut(&[Declaration]) -> Option<Vec<Declaration>>,
) -> Vec<Declaration> {
    loop {
        let mut has_shrunk = false;
        for position in (0..signature.len()).rev() {
            let candidates = candidates(&signature, position);
            if let Some(smaller) = candidates.iter().find_map(|candidate| keeps(candidate)) {
                (signature, has_shrunk) = (smaller, true);
            }
        }
        if !has_shrunk {
            return signature;
        }
    }
}

/// The signature without the declaration at `position`, or with less of it.
fn candidates(signature: &[Declaration], position: usize) -> Vec<Vec<Declaration>> {
    let Some(declaration) = signature.get(position) else {
        return Vec::new();
    };
    let replaced = |replacement: Option<Declaration>| {
        let mut candidate = signature.to_vec();
        candidate.splice(position..=position, replacement);
        candidate
    };
    let replacements = simpler(declaration).into_iter().map(Some);
    [None]
        .into_iter()
        .chain(replacements)
        .map(replaced)
        .collect()
}

fn simpler(declaration: &Declaration) -> Vec<Declaration> {
    let mut simpler = Vec::new();
    match declaration {
        Declaration::Constant(constant) => {
            for ty in with_a_binder_less(&constant.ty) {
                let mut constant = constant.clone();
                constant.ty = ty;
                simpler.push(Declaration::Constant(constant));
            }
        }
        Declaration::Block(block) => {
            for some in with_one_less(&block.some) {
                let mut block = block.clone();
                block.some = some;
                simpler.push(Declaration::Block(block));
            }
            for entries in with_one_less(&block.entries) {
                let mut block = block.clone();
                block.entries = entries;
                simpler.push(Declaration::Block(block));
            }
        }
        Declaration::Worlds(blocks, families) => {
            for blocks in with_one_less(blocks) {
                simpler.push(Declaration::Worlds(blocks, families.clone()));
            }
            for families in with_one_less(families) {
                simpler.push(Declaration::Worlds(blocks.clone(), families));
            }
        }
        _ => {}
    }
    simpler
}

fn with_one_less<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|position| [&items[..position], &items[position + 1..]].concat())
}

/// Each type that lacks one arrow of `ty`, at any depth.
fn with_a_binder_less(ty: &Type) -> Vec<Type> {
    let mut smaller = Vec::new();
    for position in (0..ty.binders.len()).filter(|&position| ty.is_arrow(position)) {
        let mut without = ty.clone();
        let premise = without.binders.remove(position);
        smaller.push(without);
        for inner in with_a_binder_less(&premise.ty) {
            let mut outer = ty.clone();
            outer.binders[position].ty = inner;
            smaller.push(outer);
        }
    }
    smaller
}
