//! The kernel accepts a derivation, and refuses every way of tampering with it.

use treize_kernel::{Constant, Error, Head, Hint, Node, Signature, Term};

/// A term, outside any signature.
#[derive(Clone, Debug, PartialEq)]
enum Tree {
    Type,
    Pi(Box<Tree>, Box<Tree>),
    Arrow(Box<Tree>, Box<Tree>),
    Lambda(Box<Tree>),
    Apply(Head, Vec<Tree>),
}

const NAMES: [&str; 11] = [
    "tp", "base", "arrow", "tm", "lam", "app", "of", "of/lam", "of/app", "identity", "twin",
];

fn c<const N: usize>(name: &str, arguments: [Tree; N]) -> Tree {
    let position = NAMES.iter().position(|&it| it == name).unwrap();
    Tree::Apply(Head::Constant(Constant(position as u32)), arguments.into())
}

fn v<const N: usize>(index: u32, arguments: [Tree; N]) -> Tree {
    Tree::Apply(Head::Variable(index), arguments.into())
}

fn pi(from: Tree, to: Tree) -> Tree {
    Tree::Pi(from.into(), to.into())
}

fn arrow(from: Tree, to: Tree) -> Tree {
    Tree::Arrow(from.into(), to.into())
}

fn lambda(body: Tree) -> Tree {
    Tree::Lambda(body.into())
}

fn build(signature: &mut Signature, tree: &Tree) -> Term {
    let mut part = |tree| build(signature, tree);
    let arguments: Vec<Term>;
    let node = match tree {
        Tree::Type => Node::Type,
        Tree::Pi(from, to) => Node::Pi(Hint(0), part(from), part(to)),
        Tree::Arrow(from, to) => Node::Arrow(part(from), part(to)),
        Tree::Lambda(body) => Node::Lambda(Hint(0), part(body)),
        Tree::Apply(head, trees) => {
            arguments = trees.iter().map(part).collect();
            Node::Apply(*head, &arguments)
        }
    };
    signature.term(node)
}

fn declare(signature: &mut Signature, classifier: &Tree) -> Result<Constant, Error> {
    let classifier = build(signature, classifier);
    signature.declare(classifier)
}

fn verify(signature: &mut Signature, value: &Tree, ty: &Tree) -> Result<(), Error> {
    let (value, ty) = (build(signature, value), build(signature, ty));
    signature.verify(value, ty)
}

/// The simply typed λ-calculus, with the constants of `NAMES`.
fn calculus() -> Signature {
    let (tp, tm, x) = (|| c("tp", []), || c("tm", []), |index| v(index, []));
    let of = |term, ty| c("of", [term, ty]);
    let lam_premise = pi(tm(), arrow(of(x(0), x(3)), of(v(1, [x(0)]), x(2))));
    let lam_conclusion = of(c("lam", [x(0)]), c("arrow", [x(2), x(1)]));
    let app_rule = arrow(
        of(x(1), c("arrow", [x(3), x(2)])),
        arrow(of(x(0), x(3)), of(c("app", [x(1), x(0)]), x(2))),
    );
    let mut signature = Signature::default();
    for classifier in [
        Tree::Type,
        tp(),
        arrow(tp(), arrow(tp(), tp())),
        Tree::Type,
        arrow(arrow(tm(), tm()), tm()),
        arrow(tm(), arrow(tm(), tm())),
        arrow(tm(), arrow(tp(), Tree::Type)),
        pi(
            tp(),
            pi(
                tp(),
                pi(arrow(tm(), tm()), arrow(lam_premise, lam_conclusion)),
            ),
        ),
        pi(tp(), pi(tp(), pi(tm(), pi(tm(), app_rule)))),
    ] {
        declare(&mut signature, &classifier).unwrap();
    }
    for (value, ty) in [
        (c("lam", [lambda(x(0))]), tm()),
        (lambda(c("app", [x(0), x(0)])), arrow(tm(), tm())),
    ] {
        let (value, ty) = (build(&mut signature, &value), build(&mut signature, &ty));
        signature.define(value, ty).unwrap();
    }
    signature
}

/// A derivation of `of (twin identity) (arrow base base)`, which needs β, η and unfolding.
fn derivation() -> (Tree, Tree) {
    let endo = |ty: Tree| c("arrow", [ty.clone(), ty]);
    let identity_at = |ty: Tree| {
        c(
            "of/lam",
            [ty.clone(), ty, lambda(v(0, [])), lambda(lambda(v(0, [])))],
        )
    };
    let (base, identity) = (c("base", []), c("identity", []));
    let ty = endo(base.clone());
    let proof = c(
        "of/app",
        [
            ty.clone(),
            ty.clone(),
            identity.clone(),
            identity.clone(),
            identity_at(ty.clone()),
            identity_at(base),
        ],
    );
    (proof, c("of", [c("twin", [identity]), ty]))
}

/// Every tree that differs from `tree` by one edit.
fn tamperings(tree: &Tree) -> Vec<Tree> {
    let mut all = vec![Tree::Type, lambda(tree.clone())];
    match tree {
        Tree::Lambda(body) => {
            all.push((**body).clone());
            all.extend(tamperings(body).into_iter().map(lambda));
        }
        Tree::Apply(head, arguments) => {
            let constants = (0..=NAMES.len() as u32).map(|it| Head::Constant(Constant(it)));
            let heads = constants.chain((0..3).map(Head::Variable));
            all.extend(heads.map(|head| Tree::Apply(head, arguments.clone())));
            let mut edit = |change: &dyn Fn(&mut Vec<Tree>)| {
                let mut arguments = arguments.clone();
                change(&mut arguments);
                all.push(Tree::Apply(*head, arguments));
            };
            edit(&|it| it.push(c("base", [])));
            for (index, argument) in arguments.iter().enumerate() {
                edit(&|it| drop(it.remove(index)));
                edit(&|it| it.swap(index, index.saturating_sub(1)));
                for tampered in tamperings(argument) {
                    edit(&|it| it[index] = tampered.clone());
                }
            }
        }
        _ => {}
    }
    all.retain(|it| it != tree);
    all
}

#[test]
fn no_tampered_derivation_passes() {
    let (mut signature, (proof, goal)) = (calculus(), derivation());
    assert_eq!(verify(&mut signature, &proof, &goal), Ok(()));
    let proofs = tamperings(&proof);
    assert!(proofs.len() > 400);
    for proof in proofs {
        assert!(verify(&mut signature, &proof, &goal).is_err(), "{proof:?}");
    }
    for goal in tamperings(&goal) {
        assert!(verify(&mut signature, &proof, &goal).is_err(), "{goal:?}");
    }
}

#[test]
fn only_types_and_kinds_classify() {
    let mut signature = calculus();
    let tm = c("tm", []);
    for classifier in [
        pi(Tree::Type, v(0, [])),
        arrow(Tree::Type, Tree::Type),
        arrow(arrow(tm.clone(), Tree::Type), tm.clone()),
        c("of", []),
        c("base", []),
        lambda(tm.clone()),
        pi(tm, v(0, [])),
    ] {
        assert!(
            declare(&mut signature, &classifier).is_err(),
            "{classifier:?}"
        );
    }
    assert_eq!(signature.entries().len(), NAMES.len());
    assert!(verify(&mut signature, &Tree::Type, &Tree::Type).is_err());
}

#[test]
fn a_term_is_checked_before_it_is_evaluated() {
    let omega = lambda(v(0, [v(0, [])]));
    let base = c("base", []);
    let proof = c("of/lam", [base.clone(), base, omega.clone(), omega]);
    assert!(verify(&mut calculus(), &proof, &derivation().1).is_err());
}

#[test]
fn sharing_and_depth_cost_nothing() {
    let mut signature = calculus();
    let (tm, mut term) = (
        build(&mut signature, &c("tm", [])),
        build(&mut signature, &c("identity", [])),
    );
    for _ in 0..100_000 {
        term = signature.term(Node::Apply(Head::Constant(Constant(5)), &[term, term]));
    }
    assert_eq!(signature.verify(term, tm), Ok(()));
}

#[test]
fn a_forgotten_constant_is_unbound() {
    let mut signature = calculus();
    let snapshot = signature.snapshot();
    let (proof, goal) = derivation();
    let axiom = Tree::Apply(
        Head::Constant(declare(&mut signature, &goal).unwrap()),
        Vec::new(),
    );
    assert_eq!(verify(&mut signature, &axiom, &goal), Ok(()));
    signature.restore(snapshot);
    assert!(matches!(
        verify(&mut signature, &axiom, &goal),
        Err(Error::Unbound(_))
    ));
    assert_eq!(verify(&mut signature, &proof, &goal), Ok(()));
}

#[test]
fn a_definition_need_not_be_injective() {
    let mut signature = calculus();
    let (tp, base) = (c("tp", []), c("base", []));
    let endo = c("arrow", [base.clone(), base.clone()]);
    let value = build(&mut signature, &lambda(lambda(v(1, []))));
    let ty = build(&mut signature, &arrow(tp.clone(), arrow(tp.clone(), tp)));
    let first = Head::Constant(signature.define(value, ty).unwrap());
    let claim = |kept: &Tree, dropped: &Tree| {
        let ty = Tree::Apply(first, vec![kept.clone(), dropped.clone()]);
        c("of", [c("identity", []), ty])
    };
    let axiom = declare(&mut signature, &claim(&base, &base)).unwrap();
    let axiom = Tree::Apply(Head::Constant(axiom), Vec::new());
    assert_eq!(verify(&mut signature, &axiom, &claim(&base, &endo)), Ok(()));
    assert!(verify(&mut signature, &axiom, &claim(&endo, &base)).is_err());
}
