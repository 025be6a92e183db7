//! What is assumed gets the check that it would have had, and terms stay shared.

use treize_kernel::{Constant, Error, Head, Node, Signature, Term};

fn apply(signature: &mut Signature, constant: Constant, arguments: &[Term]) -> Term {
    signature.term(Node::Apply(Head::Constant(constant), arguments))
}

#[test]
fn an_assumed_constant_is_confirmed_against_those_before_it() {
    let mut signature = Signature::default();
    let ty = signature.term(Node::Type);
    let family = signature.assume(ty, None);
    let nat = apply(&mut signature, family, &[]);
    let itself = apply(&mut signature, Constant(1), &[]);
    let circular = signature.assume(nat, Some(itself));
    let ill_typed = signature.assume(nat, Some(nat));
    assert_eq!(signature.confirm(family), Ok(()));
    assert_eq!(signature.confirm(circular), Err(Error::Unbound(itself)));
    assert_eq!(signature.confirm(ill_typed), Err(Error::Mismatch(nat)));
}

#[test]
fn equal_nodes_have_equal_handles_wherever_they_stand() {
    let mut signature = Signature::default();
    let build = |signature: &mut Signature| {
        let part = apply(signature, Constant(0), &[]);
        let next_to_it = apply(signature, Constant(1), &[part]);
        [part, next_to_it, apply(signature, Constant(2), &[part])]
    };
    let start = signature.snapshot();
    let first = build(&mut signature);
    assert_eq!(first.map(Term::index), [0, 1, 2]);
    assert_eq!(build(&mut signature), first);
    signature.restore(start);
    assert_eq!(build(&mut signature), first);
}
