//! The arguments on which the induction hypothesis may be used.
//!
//! This only proposes. The checker of termination decides, by the same order.

use treize_syntax::Order;
use treize_unify::{Head, Store, Telescope, Term, Terms, View, deeper};

use super::case::{Case, Fact, Recursion};
use super::copy::as_variable;
use super::prover::Prover;

/// An argument of a call, and the object that it is to be, or to be an instance of.
#[derive(Copy, Clone)]
pub(super) struct Pin {
    pub position: usize,
    pub term: Term,
    pub ty: Term,
}

/// The ways to fix some arguments of a call.
type Ways = Vec<Vec<Pin>>;

/// The caller's arguments, each as a pin at its own position.
struct Caller<'c> {
    case: &'c Case,
    arguments: Vec<Pin>,
}

impl Prover<'_> {
    /// The ways in which a call from `case` to the mutual family `callee` goes down.
    pub fn ways_down(&mut self, case: &Case, callee: usize) -> Ways {
        let member = match (case.recursion, &self.orders[..]) {
            (Recursion::Member(member), _) => member,
            (Recursion::On(measure), &[Order::Argument(position)]) => {
                let facts = case.facts.iter().filter(|fact| fact.number == measure);
                let pins = facts.map(|&Fact { term, ty, .. }| Pin { position, term, ty });
                return pins.map(|pin| vec![pin]).collect();
            }
            _ => return Vec::new(),
        };
        let (family, store) = (self.families[member], &mut self.bench.signature.store);
        let mut kind = Telescope::new(store.entry(family).classifier);
        let mut arguments = Vec::new();
        for (position, &term) in case.arguments.iter().enumerate() {
            arguments.extend(kind.domain(store).map(|(_, ty)| Pin { position, term, ty }));
            kind.supply(store, term);
        }
        let caller = Caller { case, arguments };
        let (own, theirs) = (self.orders[member].clone(), self.orders[callee].clone());
        let mut ways = self.below(&caller, &own, &theirs);
        if callee < member {
            ways.push(caller.same(&own, &theirs));
        }
        ways
    }

    /// The ways to make the measure `theirs` less than the caller's `own`.
    fn below(&mut self, caller: &Caller, own: &Order<usize>, theirs: &Order<usize>) -> Ways {
        let (parts, is_simultaneous) = match (own, theirs) {
            (&Order::Argument(own), &Order::Argument(position)) => {
                let whole = caller.arguments[own].term;
                let facts = caller.case.facts.iter();
                let parts = facts.filter(|fact| self.is_within(fact.term, whole));
                let pins = parts.map(|fact| (fact.term, fact.ty));
                return (pins.map(|(term, ty)| vec![Pin { position, term, ty }])).collect();
            }
            (Order::Lexicographic(own), Order::Lexicographic(theirs)) => {
                (Vec::from_iter(own.iter().zip(theirs)), false)
            }
            (Order::Simultaneous(own), Order::Simultaneous(theirs)) => {
                (Vec::from_iter(own.iter().zip(theirs)), true)
            }
            _ => return Vec::new(),
        };
        // The first part to get smaller is `first`. A simultaneous order lets no later one grow.
        let mut all = Vec::new();
        for (first, &(own, theirs)) in parts.iter().enumerate() {
            let same = parts[..first]
                .iter()
                .flat_map(|(own, theirs)| caller.same(own, theirs));
            let mut ways = product(&vec![same.collect()], &self.below(caller, own, theirs));
            if is_simultaneous {
                for &(own, theirs) in &parts[first + 1..] {
                    let mut no_larger = self.below(caller, own, theirs);
                    no_larger.push(caller.same(own, theirs));
                    ways = product(&ways, &no_larger);
                }
            }
            all.extend(ways);
        }
        all
    }

    /// Whether `part`, or an instance of it, is a proper subterm of `whole`.
    fn is_within(&mut self, part: Term, whole: Term) -> bool {
        let signature = &mut *self.bench.signature;
        let (whole, head) = body(&mut signature.store, whole);
        match head {
            // The arguments of a block's parameter only pick it.
            Some(Head::Constant(constant)) if signature.notation.is_internal(constant) => false,
            Some(Head::Constant(_) | Head::Bound(_)) => {
                let arguments = Terms::from_slice(signature.store.arguments(whole));
                arguments.into_iter().any(|argument| {
                    is_instance(self.store(), argument, part)
                        || deeper(|| self.is_within(part, argument))
                })
            }
            _ => false,
        }
    }
}

impl Caller<'_> {
    /// The way to make the measure `theirs` equal to its `own`.
    fn same(&self, own: &Order<usize>, theirs: &Order<usize>) -> Vec<Pin> {
        let pairs = own.arguments().into_iter().zip(theirs.arguments());
        let pin = |(&own, &position): (&usize, &usize)| Pin {
            position,
            ..self.arguments[own]
        };
        pairs.map(pin).collect()
    }
}

/// What stands under the λs of `term`, and its head.
fn body(store: &mut Store, mut term: Term) -> (Term, Option<Head>) {
    loop {
        match store.expose(term) {
            (_, View::Lambda(_, inner)) => term = inner,
            (term, View::Apply(head)) => return (term, Some(head)),
            (term, _) => return (term, None),
        }
    }
}

fn is_instance(store: &mut Store, term: Term, of: Term) -> bool {
    match (as_variable(store, of), body(store, term).1) {
        (Some(variable), Some(Head::Free(free))) => variable == free.into(),
        (Some(_), _) => false,
        (None, head) => head == body(store, of).1 && store.is_closed(term) && store.equal(term, of),
    }
}

fn product(left: &Ways, right: &Ways) -> Ways {
    let with =
        |one: &Vec<Pin>| Vec::from_iter(right.iter().map(|other| [&one[..], other].concat()));
    left.iter().flat_map(with).collect()
}
