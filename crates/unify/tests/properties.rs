//! Unification on random equations between untyped λ-terms, encoded in LF.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use treize_kernel::{self as kernel, Node};
use treize_unify::{Constant, Exporter, Head, Hint, Level, Scope, Store, Term};

const TM: Constant = Constant(0);
const UNIT: Constant = Constant(1);
const APP: Constant = Constant(2);
const LAM: Constant = Constant(3);
/// `twin = [x] app x x`.
const TWIN: Constant = Constant(4);
const PARAMETERS: u32 = 2;
/// The depth and the arity of each metavariable.
const METAS: [(u32, usize); 6] = [(0, 0), (0, 1), (0, 2), (1, 1), (2, 0), (2, 1)];

#[derive(Clone, Debug)]
enum Tree {
    Unit,
    /// Counted round the variables in scope.
    Variable(u32),
    App(Box<Tree>, Box<Tree>),
    Lam(Box<Tree>),
    Twin(Box<Tree>),
    Meta(usize, Vec<Tree>),
}

fn tree(with_metas: bool) -> impl Strategy<Value = Tree> {
    let variable = || (0..6_u32).prop_map(Tree::Variable);
    let meta = move |argument: BoxedStrategy<Tree>| {
        (0..METAS.len(), [argument.clone(), argument]).prop_map(move |(meta, arguments)| {
            match with_metas {
                true => Tree::Meta(meta, arguments[..METAS[meta].1].to_vec()),
                false => arguments[0].clone(),
            }
        })
    };
    let leaf = prop_oneof![1 => Just(Tree::Unit), 1 => variable(), 4 => meta(variable().boxed())];
    leaf.prop_recursive(4, 16, 2, move |inner| {
        prop_oneof![
            3 => (inner.clone(), inner.clone()).prop_map(|(f, x)| Tree::App(f.into(), x.into())),
            3 => inner.clone().prop_map(|body| Tree::Lam(body.into())),
            1 => inner.clone().prop_map(|body| Tree::Twin(body.into())),
            1 => meta(inner),
        ]
    })
}

struct World {
    signature: kernel::Signature,
    store: Store,
    scope: Scope,
    tm: Term,
    metas: Vec<Term>,
}

impl World {
    fn new() -> World {
        let mut signature = kernel::Signature::default();
        let ty = signature.term(Node::Type);
        let tm = signature.term(Node::Apply(kernel::Head::Constant(TM), &[]));
        let unary = signature.term(Node::Arrow(tm, tm));
        let binary = signature.term(Node::Arrow(tm, unary));
        let binder = signature.term(Node::Arrow(unary, tm));
        for classifier in [ty, tm, binary, binder] {
            signature.declare(classifier).unwrap();
        }
        let x = signature.term(Node::Apply(kernel::Head::Variable(0), &[]));
        let body = signature.term(Node::Apply(kernel::Head::Constant(APP), &[x, x]));
        let twin = signature.term(Node::Lambda(Hint(0), body));
        signature.define(twin, unary).unwrap();
        let mut store = Store::default();
        store.import(&signature);
        let tm = store.atom(Head::Constant(TM));
        let scope =
            (0..PARAMETERS).fold(Scope::EMPTY, |scope, _| store.extend(scope, Hint(0), tm).0);
        let metas = METAS.map(|(depth, arity)| {
            let ty = (0..arity).fold(tm, |to, _| store.arrow(tm, to));
            store.meta(store.prefix(scope, Level(depth)), ty)
        });
        World {
            signature,
            store,
            scope,
            tm,
            metas: metas.into(),
        }
    }

    fn term(&mut self, tree: &Tree, parameters: u32, bound: u32) -> Term {
        let mut part = |tree| self.term(tree, parameters, bound);
        let (head, arguments) = match tree {
            Tree::Variable(number) if parameters + bound > 0 => match number % (parameters + bound)
            {
                index if index < bound => (Head::Bound(index), vec![]),
                index => (Head::Parameter(Level(index - bound + 1)), vec![]),
            },
            Tree::Unit | Tree::Variable(_) => (Head::Constant(UNIT), vec![]),
            Tree::App(function, argument) => {
                (Head::Constant(APP), vec![part(function), part(argument)])
            }
            Tree::Twin(argument) => (Head::Defined(TWIN), vec![part(argument)]),
            Tree::Lam(body) => {
                let body = self.term(body, parameters, bound + 1);
                (Head::Constant(LAM), vec![self.store.lambda(Hint(0), body)])
            }
            Tree::Meta(meta, arguments) => {
                let arguments: Vec<Term> = arguments.iter().map(part).collect();
                return self.store.apply(self.metas[*meta], &arguments);
            }
        };
        self.store.application(head, &arguments)
    }

    /// Closes `term` and has the kernel check it, so that equal results mean identical terms.
    fn checked(&mut self, term: Term) -> kernel::Term {
        let (signature, scope, tm) = (&mut self.signature, self.scope, self.tm);
        self.store.tentatively(|store| {
            let term = store.lambda_over(Scope::EMPTY, scope, term);
            let ty = (0..PARAMETERS).fold(tm, |to, _| store.arrow(tm, to));
            let unknowns = store.unknowns(&[term]).unwrap();
            let mut exporter = Exporter::new(store, signature);
            for unknown in unknowns {
                exporter.quantify(unknown, Hint(0));
            }
            let (value, ty) = (exporter.value(term), exporter.classifier(ty));
            signature.verify(value, ty).unwrap();
            value
        })
    }

    /// One term that shows the state of every metavariable.
    fn all_metas(&mut self) -> Term {
        let arguments = |arity| (0..arity as u32).map(Tree::Variable).collect();
        let metas = METAS
            .iter()
            .enumerate()
            .map(|(meta, &(_, arity))| Tree::Meta(meta, arguments(arity)));
        let tree = metas.fold(Tree::Unit, |all, meta| Tree::App(all.into(), meta.into()));
        self.term(&Tree::Lam(Tree::Lam(tree.into()).into()), PARAMETERS, 0)
    }

    /// Unifies each metavariable with a ground term.
    fn instantiate(&mut self, values: &[Tree]) -> bool {
        METAS
            .iter()
            .zip(values)
            .enumerate()
            .all(|(meta, (&(depth, arity), value))| {
                let body = self.term(value, depth, arity as u32);
                let value = (0..arity).fold(body, |body, _| self.store.lambda(Hint(0), body));
                self.store.unify(self.metas[meta], value).is_ok()
            })
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: RngSeed::Fixed(13),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_solution_makes_both_sides_equal(left in tree(true), right in tree(true)) {
        let mut world = World::new();
        let [left, right] = [left, right].map(|tree| world.term(&tree, PARAMETERS, 0));
        if world.store.unify(left, right).is_ok() {
            prop_assert_eq!(world.store.equal(left, right), world.store.postponed().is_empty());
            let metas = world.all_metas();
            world.checked(metas);
        }
    }

    /// Whether it solves, prunes or postpones, unification neither loses a solution nor adds one.
    #[test]
    fn the_solutions_stay_the_same(
        left in tree(true),
        right in tree(true),
        values in prop::collection::vec(tree(false), METAS.len()),
        solvable: bool,
    ) {
        let mut world = World::new();
        let [left, mut right] = [left, right].map(|tree| world.term(&tree, PARAMETERS, 0));
        let mark = world.store.mark();
        prop_assert!(world.instantiate(&values));
        let instance = world.store.abstract_parameters(Scope::EMPTY, Level(PARAMETERS), left);
        let expected = solvable || world.store.equal(left, right);
        let instance = tree_of(&mut world.store, instance, 0);
        world.store.undo(mark);
        if solvable {
            right = world.term(&instance, PARAMETERS, 0);
        }
        let found = world.store.unify(left, right).is_ok() && world.instantiate(&values);
        prop_assert_eq!(found, expected);
        prop_assert!(!found || world.store.postponed().is_empty());
    }

    #[test]
    fn undo_restores_the_store(trees in [tree(true), tree(true), tree(true), tree(true)]) {
        let mut world = World::new();
        let terms = trees.map(|tree| world.term(&tree, PARAMETERS, 0));
        let metas = world.all_metas();
        let _ = world.store.unify(terms[0], terms[1]);
        let before = (world.checked(metas), world.store.postponed().len());
        let mark = world.store.mark();
        if world.store.unify(terms[2], terms[3]).is_ok() && world.store.wake().is_ok() {
            let solved = world.checked(metas);
            world.store.collect_garbage(&mut []);
            prop_assert_eq!(world.checked(metas), solved);
        }
        world.store.undo(mark);
        prop_assert_eq!(world.store.young_size(), 0);
        prop_assert_eq!((world.checked(metas), world.store.postponed().len()), before);
    }
}

/// Reads back a ground term, whose parameters have been abstracted, under `bound` binders.
fn tree_of(store: &mut Store, term: Term, bound: u32) -> Tree {
    let (term, treize_unify::View::Apply(head)) = store.inspect(term) else {
        panic!("not an object of base type");
    };
    let mut part = |index| Box::new(tree_of(store, store.argument(term, index), bound));
    match head {
        Head::Bound(index) if index < bound => Tree::Variable(index),
        Head::Bound(index) => Tree::Variable(bound + PARAMETERS - 1 - (index - bound)),
        Head::Constant(APP) => Tree::App(part(0), part(1)),
        Head::Defined(TWIN) => Tree::Twin(part(0)),
        Head::Constant(LAM) => {
            let body = store.eta_body(store.argument(term, 0));
            Tree::Lam(tree_of(store, body, bound + 1).into())
        }
        _ => Tree::Unit,
    }
}
