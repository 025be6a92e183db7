//! The blocks that a proof is made in.

use std::sync::Arc;

use treize_meta::{Block, Theory};
use treize_unify::{Store, Telescope};

use super::Unsuitable;
use crate::Workbench;

/// The blocks of these names. A lemma can be called only where its own cases about parameters are
/// assumed, so a block that a lemma has added those to is taken in place of the plain one.
pub(super) fn blocks(
    bench: &mut Workbench,
    names: &[String],
) -> Result<Vec<Arc<Block>>, Unsuitable> {
    let (theory, store) = (bench.theory, &mut bench.signature.store);
    let mut blocks: Vec<Arc<Block>> = Vec::new();
    for name in names {
        let missing = || Unsuitable(format!("`{name}` is not a block"));
        for mut block in theory.label(name).ok_or_else(missing)?.iter() {
            for other in theory
                .total_families()
                .flat_map(|lemma| theory.blocks(lemma))
            {
                if store.tentatively(|store| adds_cases(store, theory, other, block)) {
                    block = other;
                }
            }
            if blocks.iter().all(|known| known.family != block.family) {
                blocks.push(block.clone());
            }
        }
    }
    Ok(blocks)
}

/// Whether `longer` is `block`, and then hypotheses about total families.
fn adds_cases(store: &mut Store, theory: &Theory, longer: &Block, block: &Block) -> bool {
    let added = longer
        .declarations
        .get(block.declarations.len()..)
        .unwrap_or_default();
    let is_total = |family| theory.total_families().any(|total| total == family);
    if longer.unfinished
        || longer.some != block.some
        || added.is_empty()
        || !added.iter().all(|hypothesis| is_total(hypothesis.family))
    {
        return false;
    }
    let (mut own, mut theirs) = (Telescope::new(block.schema), Telescope::new(longer.schema));
    while let Some((_, ty)) = own.domain(store) {
        if !theirs
            .domain(store)
            .is_some_and(|(_, other)| store.equal(ty, other))
        {
            return false;
        }
        let variable = store.free(ty);
        own.supply(store, variable);
        theirs.supply(store, variable);
    }
    true
}
