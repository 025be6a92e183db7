//! Terms that outlive backtracking. They are shared, and their metavariables are numbered from
//! left to right, so two terms are variants just when they are archived as the same node.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use smallvec::SmallVec;
use treize_unify::{Head, Hint, Notes, Scope, Store, Term, Terms, View, deeper, limits};

#[derive(Copy, Clone, PartialEq, Eq, Hash)]
pub(crate) struct NodeId(u32);

#[derive(Copy, Clone, PartialEq, Eq, Hash)]
enum Label {
    Rigid(Head),
    Unknown(u32),
    Lambda,
    Pi,
    Arrow,
}

struct Node {
    label: Label,
    /// No part of its identity: the first name met for a binder stays.
    hint: Hint,
    children: Range<u32>,
    /// Its copy in the store, if it was made in the present round of loading.
    built: (u64, Term),
}

/// Some terms, with the types of their metavariables.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Copied {
    types: Box<[NodeId]>,
    terms: Box<[NodeId]>,
}

#[derive(Default)]
pub(crate) struct Archive {
    nodes: Vec<Node>,
    children: Vec<NodeId>,
    /// Every node, with its hash.
    ids: HashTable<(u64, NodeId)>,
    hasher: DefaultHashBuilder,
    /// What the terms being saved have become.
    saved: Notes<NodeId>,
    round: u64,
}

impl Archive {
    /// An estimate of its size.
    pub fn bytes(&self) -> usize {
        3 * (size_of_val(&self.nodes[..]) + size_of_val(&self.children[..]))
    }

    /// Copies `terms` out of the store. `unknowns` are theirs, and must see no parameter.
    pub fn save(&mut self, store: &mut Store, unknowns: &[Term], terms: &[Term]) -> Copied {
        self.saved.clear();
        let numbers = unknowns.iter().copied().zip(0..).collect();
        let types = (unknowns.iter())
            .map(|&unknown| self.node(store, store.type_of_unknown(unknown), &numbers))
            .collect();
        let terms = terms
            .iter()
            .map(|&term| self.node(store, term, &numbers))
            .collect();
        Copied { types, terms }
    }

    /// Copies terms back: their new metavariables, and the terms themselves.
    pub fn load(&mut self, store: &mut Store, copied: &Copied) -> (Vec<Term>, Vec<Term>) {
        self.round += 1;
        let mut unknowns = Vec::new();
        for &ty in &copied.types {
            let ty = self.term(store, ty, &unknowns);
            unknowns.push(store.meta(Scope::EMPTY, ty));
        }
        let terms = copied
            .terms
            .iter()
            .map(|&node| self.term(store, node, &unknowns))
            .collect();
        (unknowns, terms)
    }

    #[inline]
    fn term(&mut self, store: &mut Store, id: NodeId, unknowns: &[Term]) -> Term {
        match self.nodes[id.0 as usize].built {
            (round, term) if round == self.round => term,
            _ => deeper(|| self.build(store, id, unknowns)),
        }
    }

    fn build(&mut self, store: &mut Store, id: NodeId, unknowns: &[Term]) -> Term {
        let mut parts = Terms::new();
        for child in self.nodes[id.0 as usize].children.clone() {
            parts.push(self.term(store, self.children[child as usize], unknowns));
        }
        let node = &mut self.nodes[id.0 as usize];
        let term = match node.label {
            Label::Rigid(head) => store.application(head, &parts),
            Label::Unknown(number) => store.apply(unknowns[number as usize], &parts),
            Label::Lambda => store.lambda(node.hint, parts[0]),
            Label::Pi => store.pi(node.hint, parts[0], parts[1]),
            Label::Arrow => store.arrow(parts[0], parts[1]),
        };
        node.built = (self.round, term);
        term
    }

    #[inline]
    fn node(&mut self, store: &mut Store, term: Term, numbers: &HashMap<Term, u32>) -> NodeId {
        let term = store.resolve(term);
        self.saved.get(term).unwrap_or_else(|| {
            let id = deeper(|| self.copy(store, term, numbers));
            self.saved.set(term, id);
            id
        })
    }

    fn copy(&mut self, store: &mut Store, term: Term, numbers: &HashMap<Term, u32>) -> NodeId {
        limits::poll();
        // Equal sums must not count as different answers.
        let short = store.simplify(term);
        let short = contract(store, short);
        let (label, hint) = match store.view(short) {
            View::Apply(Head::Meta(meta)) => {
                (Label::Unknown(numbers[&Term::from(meta)]), Hint::default())
            }
            View::Apply(head) => (Label::Rigid(head), Hint::default()),
            View::Lambda(hint, _) => (Label::Lambda, hint),
            View::Pi(hint, ..) => (Label::Pi, hint),
            View::Arrow(..) => (Label::Arrow, Hint::default()),
            View::Type | View::Kind => unreachable!("goals and proofs hold no kind"),
        };
        let mut children = SmallVec::<[NodeId; 8]>::new();
        for index in 0..store.arity(short) {
            children.push(self.node(store, store.argument(short, index), numbers));
        }
        self.intern(label, hint, &children)
    }

    fn intern(&mut self, label: Label, hint: Hint, children: &[NodeId]) -> NodeId {
        let hash = self.hasher.hash_one((label, children));
        let same = |&(other, id): &(u64, NodeId)| {
            other == hash && {
                let node = &self.nodes[id.0 as usize];
                let Range { start, end } = node.children;
                node.label == label && self.children[start as usize..end as usize] == *children
            }
        };
        if let Some(&(_, id)) = self.ids.find(hash, same) {
            return id;
        }
        let (id, start) = (NodeId(self.nodes.len() as u32), self.children.len() as u32);
        self.children.extend_from_slice(children);
        self.nodes.push(Node {
            label,
            hint,
            children: start..self.children.len() as u32,
            built: (0, Term::NONE),
        });
        self.ids.insert_unique(hash, (hash, id), |&(hash, _)| hash);
        id
    }
}

/// `term` resolved, without the λs at its top that η removes.
fn contract(store: &mut Store, term: Term) -> Term {
    let (term, View::Lambda(_, body)) = store.inspect(term) else {
        return store.resolve(term);
    };
    let body = deeper(|| contract(store, body));
    if let View::Apply(head) = store.view(body)
        && let [others @ .., last] = &Terms::from_slice(store.arguments(body))[..]
        && store.eta_head(*last) == Some(Head::Bound(0))
    {
        let function = store.application(head, others);
        if !store.mentions(function, 0) {
            let function = store.renumber(function, |index| index.saturating_sub(1));
            return store.resolve(function);
        }
    }
    term
}
