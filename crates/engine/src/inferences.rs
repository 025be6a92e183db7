//! A proof term, read as a tree of inferences.

use treize_elab::Typed;
use treize_signature::Signature;
use treize_unify::{Head, Scope, Telescope, Term, Terms, View, limits};

/// One application of a rule or a hypothesis.
#[derive(Copy, Clone)]
pub(crate) struct Inference {
    /// The position in preorder of the inference that it is a premise of.
    pub parent: Option<usize>,
    /// The scope of its parent, and its own.
    pub outer: Scope,
    pub scope: Scope,
    pub rule: Head,
    pub conclusion: Term,
}

/// The inferences of a closed proof, in preorder, with premises in the order they run.
pub(crate) fn inferences(signature: &mut Signature, proof: Typed) -> Vec<Inference> {
    let store = &mut signature.store;
    let (mut all, mut pending) = (Vec::new(), vec![(None, Scope::EMPTY, proof)]);
    while let Some((parent, outer, proof)) = pending.pop() {
        limits::poll();
        let (mut scope, mut goal, mut parameters) =
            (outer, Telescope::new(proof.classifier), Terms::new());
        while goal.is_written_as_function(store)
            && let Some((hint, ty)) = goal.domain(store)
        {
            let parameter;
            (scope, parameter) = store.extend(scope, hint, ty);
            goal.supply(store, parameter);
            parameters.push(parameter);
        }
        let body = store.apply(proof.term, &parameters);
        let (body, View::Apply(rule)) = store.inspect(body) else {
            continue;
        };
        let mut clause = Telescope::new(store.type_of_head(scope, rule));
        for term in Terms::from_slice(store.arguments(body)) {
            if clause.is_at_premise(store)
                && let Some((_, classifier)) = clause.domain(store)
            {
                pending.push((Some(all.len()), scope, Typed { term, classifier }));
            }
            clause.supply(store, term);
        }
        all.push(Inference {
            parent,
            outer,
            scope,
            rule,
            conclusion: goal.rest(store),
        });
    }
    all
}
