//! Dropping the parameters and hypotheses that can play no part in a goal.

use treize_unify::{Constant, Head, Hint, Level, Scope, Store, Term, Terms, View, limits};

use super::Subgoal;

/// Whether objects of the first family can occur in those of the second.
pub type Subordination<'a> = &'a dyn Fn(Constant, Constant) -> bool;

/// `ty` without those of its first `most` quantifiers that are of no use, and which ones stay.
/// One that [`repeats`] another is of no use.
pub(crate) fn ty(
    store: &mut Store,
    mut ty: Term,
    most: usize,
    repeats: &[Option<Level>],
    is_subordinate: Subordination,
) -> (Term, Vec<bool>) {
    let mut binders = Vec::new();
    while binders.len() < most
        && let (_, View::Pi(hint, from, to)) = store.inspect(ty)
    {
        binders.push((hint, from));
        ty = to;
    }
    // A hypothesis of a query may link families that the signature does not.
    let mut wanted = families(store, ty);
    let offered: Vec<_> = binders
        .iter()
        .map(|&(_, from)| families(store, from))
        .collect();
    let mut kept = vec![false; binders.len()];
    while let Some(index) = (0..kept.len()).find(|&index| {
        let lower = offered[index][0];
        !kept[index] && (wanted.iter()).any(|&upper| lower == upper || is_subordinate(lower, upper))
    }) {
        limits::spend();
        kept[index] = true;
        wanted.extend(&offered[index]);
        wanted.sort_by_key(|family| family.0);
        wanted.dedup();
    }
    for (kept, repeated) in kept.iter_mut().zip(repeats) {
        *kept &= repeated.is_none();
    }
    for (&(hint, from), kept) in binders.iter().zip(&mut kept).rev() {
        *kept = *kept || store.mentions(ty, 0);
        ty = if *kept {
            store.pi(hint, from, ty)
        } else {
            store.renumber(ty, |index| index.saturating_sub(1))
        };
    }
    (ty, kept)
}

/// For each parameter of `scope` that is among `hypotheses`, an older one that says the same.
pub(crate) fn repeats(store: &mut Store, scope: Scope, hypotheses: &[Level]) -> Vec<Option<Level>> {
    let mut repeats = vec![None; store.depth(scope).0 as usize];
    let mut distinct: Vec<(Level, Term)> = Vec::new();
    for &level in hypotheses {
        let ty = store.type_of_head(scope, Head::Parameter(level));
        match distinct.iter().find(|&&(_, said)| store.equal(said, ty)) {
            Some(&(older, _)) => repeats[level.0 as usize - 1] = Some(older),
            None => distinct.push((level, ty)),
        }
    }
    repeats
}

/// The family that `ty` ends in, and then those of its premises at any depth.
fn families(store: &mut Store, ty: Term) -> Vec<Constant> {
    let (mut families, mut pending) = (Vec::new(), vec![ty]);
    while let Some(ty) = pending.pop() {
        match store.inspect(ty).1 {
            View::Pi(_, from, to) | View::Arrow(from, to) => pending.extend([from, to]),
            View::Apply(Head::Constant(family) | Head::Defined(family)) => families.push(family),
            _ => unreachable!("a type ends in a family"),
        }
    }
    families
}

/// Has the metavariables of `terms`, which see no parameter, ignore the arguments of no use.
pub(crate) fn unknowns(store: &mut Store, terms: &[Term], is_subordinate: Subordination) {
    for unknown in store.unknowns(terms).unwrap_or_default() {
        let Some(meta) = store.as_meta(unknown) else {
            continue;
        };
        let whole = store.type_of_unknown(unknown);
        let (ty, kept) = ty(store, whole, usize::MAX, &[], is_subordinate);
        if kept.contains(&false) {
            let arguments: Terms = (0..kept.len() as u32)
                .rev()
                .zip(&kept)
                .filter(|&(_, &is_kept)| is_kept)
                .map(|(index, _)| store.atom(Head::Bound(index)))
                .collect();
            let fresh = store.meta(Scope::EMPTY, ty);
            let body = store.apply(fresh, &arguments);
            let value = (kept.iter()).fold(body, |body, _| store.lambda(Hint::default(), body));
            store.bind(meta, value);
        }
    }
}

/// `proof`, which has a λ for each parameter of `subgoal`, with only those that are kept.
pub(crate) fn proof(store: &mut Store, mut proof: Term, subgoal: &Subgoal) -> Term {
    let Subgoal { kept, repeats, .. } = subgoal;
    if !kept.contains(&false) {
        return proof;
    }
    let mut hints = Vec::new();
    for _ in kept {
        hints.push(match store.inspect(proof).1 {
            View::Lambda(hint, _) => hint,
            _ => Hint::default(),
        });
        proof = store.eta_body(proof);
    }
    (0..kept.len()).rfold(proof, |body, position| {
        if kept[position] {
            return store.lambda(hints[position], body);
        }
        let older = repeats[position].map_or(0, |level| position as u32 - level.0);
        store.renumber(body, |index| index.checked_sub(1).unwrap_or(older))
    })
}
