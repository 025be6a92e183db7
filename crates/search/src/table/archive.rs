//! Terms that outlive backtracking. They are shared, and their metavariables are numbered from
//! left to right, so two terms are variants just when they are archived as the same node.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use smallvec::SmallVec;
use treize_unify::{Head, Hint, Notes, Scope, Store, Term, Terms, View, deeper, limits};

use super::answer::{AnswerId, Citations};

#[derive(Copy, Clone, PartialEq, Eq, Hash)]
pub(super) struct NodeId(u32);

#[derive(Copy, Clone, PartialEq, Eq, Hash)]
enum Label {
    Rigid(Head),
    Unknown(u32),
    Citation(AnswerId),
    Lambda,
    Pi,
    Arrow,
}

struct Node {
    label: Label,
    /// No part of its identity: the first name met for a binder stays.
    hint: Hint,
    children: Range<u32>,
    /// Its copy in the store, and the last round of loading in which that is valid.
    built: (u64, Term),
}

/// The round of a node that is a term of the signature, and so is never built.
const FOR_EVER: u64 = u64::MAX;

/// Some terms, after the types of their metavariables.
#[derive(Clone, Default)]
pub(super) struct Copied {
    nodes: SmallVec<[NodeId; 4]>,
    unknowns: u32,
}

impl Copied {
    fn types(&self) -> &[NodeId] {
        &self.nodes[..self.unknowns as usize]
    }

    pub fn terms(&self) -> &[NodeId] {
        &self.nodes[self.unknowns as usize..]
    }

    pub fn is_ground(&self) -> bool {
        self.unknowns == 0
    }

    /// A spelling that variants have in common.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = u32> {
        self.nodes.iter().map(|node| node.0)
    }
}

/// What stands for the proof of a cited answer.
pub(super) type Meaning<'a> = &'a dyn Fn(&mut Store, AnswerId) -> Term;

#[derive(Default)]
pub(super) struct Archive {
    nodes: Vec<Node>,
    children: Vec<NodeId>,
    /// Every node that cites no answer, with its hash. Proofs are never compared.
    ids: HashTable<(u64, NodeId)>,
    hasher: DefaultHashBuilder,
    /// What terms of the signature have become.
    lasting: HashMap<Term, NodeId>,
    /// What the other terms being saved have become, and whether they cite an answer.
    saved: Notes<(NodeId, bool)>,
    /// The number of each of their unknowns.
    numbers: HashMap<Term, u32>,
    citations: Citations,
    round: u64,
}

impl Archive {
    /// An estimate of its size.
    pub fn bytes(&self) -> usize {
        let nodes = size_of_val(&self.nodes[..]) + size_of_val(&self.children[..]);
        3 * nodes / 2 + self.ids.allocation_size()
    }

    /// Copies `terms` out of the store, given their `unknowns`.
    pub fn save(&mut self, store: &mut Store, unknowns: &[Term], terms: &[Term]) -> Copied {
        self.saved.clear();
        self.numbers.clear();
        let mut nodes = SmallVec::new();
        for (&unknown, number) in unknowns.iter().zip(0..) {
            self.numbers.insert(unknown, number);
            nodes.push(self.node(store, store.type_of_unknown(unknown)).0);
        }
        for &term in terms {
            nodes.push(self.node(store, term).0);
        }
        let unknowns = unknowns.len() as u32;
        Copied { nodes, unknowns }
    }

    /// The answers cited by what was saved since the last call.
    pub fn take_citations(&mut self) -> Citations {
        std::mem::take(&mut self.citations)
    }

    /// Begins a round of loading. Within one, the unknowns must stand for the same terms.
    pub fn forget_loaded(&mut self) {
        self.round += 1;
    }

    /// Begins a round, and gives new metavariables for the unknowns of `copied`.
    #[inline]
    pub fn load_unknowns(&mut self, store: &mut Store, copied: &Copied) -> Terms {
        self.forget_loaded();
        let mut unknowns = Terms::new();
        for &ty in copied.types() {
            let ty = self.load(store, ty, &unknowns);
            unknowns.push(store.meta(Scope::EMPTY, ty));
        }
        unknowns
    }

    /// The same with parameters, and their scope.
    pub fn load_as_parameters(&mut self, store: &mut Store, copied: &Copied) -> (Scope, Terms) {
        self.forget_loaded();
        let (mut scope, mut parameters) = (Scope::EMPTY, Terms::new());
        for &ty in copied.types() {
            let ty = self.load(store, ty, &parameters);
            let (inner, parameter) = store.extend(scope, Hint::default(), ty);
            scope = inner;
            parameters.push(parameter);
        }
        (scope, parameters)
    }

    /// Copies a term back, with these terms for its unknowns.
    #[inline]
    pub fn load(&mut self, store: &mut Store, id: NodeId, unknowns: &[Term]) -> Term {
        self.load_proof(store, id, unknowns, &|store, cited| {
            store.atom(cited.citation())
        })
    }

    /// The same, with another `meaning` for its citations.
    #[inline]
    pub fn load_proof(
        &mut self,
        store: &mut Store,
        id: NodeId,
        unknowns: &[Term],
        meaning: Meaning,
    ) -> Term {
        match self.nodes[id.0 as usize].built {
            (round, term) if round >= self.round => term,
            _ => deeper(|| self.build(store, id, unknowns, meaning)),
        }
    }

    fn build(
        &mut self,
        store: &mut Store,
        id: NodeId,
        unknowns: &[Term],
        meaning: Meaning,
    ) -> Term {
        let mut parts = Terms::new();
        for child in self.nodes[id.0 as usize].children.clone() {
            parts.push(self.load_proof(store, self.children[child as usize], unknowns, meaning));
        }
        let node = &mut self.nodes[id.0 as usize];
        let term = match node.label {
            Label::Rigid(head) => store.application(head, &parts),
            Label::Unknown(number) => store.apply(unknowns[number as usize], &parts),
            Label::Citation(answer) => {
                let proof = meaning(store, answer);
                store.apply(proof, &parts)
            }
            Label::Lambda => store.lambda(node.hint, parts[0]),
            Label::Pi => store.pi(node.hint, parts[0], parts[1]),
            Label::Arrow => store.arrow(parts[0], parts[1]),
        };
        node.built = (self.round, term);
        term
    }

    /// The node for `term`, and whether it cites an answer.
    #[inline]
    fn node(&mut self, store: &mut Store, term: Term) -> (NodeId, bool) {
        let term = store.resolve(term);
        if store.is_lasting(term) {
            let known = self.lasting.get(&term).copied();
            return (
                known.unwrap_or_else(|| self.copy_lasting(store, term)),
                false,
            );
        }
        self.saved.get(term).unwrap_or_else(|| {
            let copy = deeper(|| self.copy(store, term));
            self.saved.set(term, copy);
            copy
        })
    }

    #[cold]
    fn copy_lasting(&mut self, store: &mut Store, term: Term) -> NodeId {
        let (id, _) = deeper(|| self.copy(store, term));
        self.lasting.insert(term, id);
        // The node may be a simpler term, and answers are to be given in that form.
        let is_verbatim = store.simplify(term) == term
            && contract(store, term) == term
            && store.arguments(term).iter().all(|part| {
                let part_id = self.lasting.get(part);
                part_id.is_some_and(|id| self.nodes[id.0 as usize].built == (FOR_EVER, *part))
            });
        let built = &mut self.nodes[id.0 as usize].built;
        if is_verbatim && built.0 != FOR_EVER {
            *built = (FOR_EVER, term);
        }
        id
    }

    fn copy(&mut self, store: &mut Store, term: Term) -> (NodeId, bool) {
        limits::poll();
        // Equal sums must not count as different answers.
        let short = store.simplify(term);
        let short = contract(store, short);
        let (label, hint) = match store.view(short) {
            View::Apply(head) => (self.label(head), Hint::default()),
            View::Lambda(hint, _) => (Label::Lambda, hint),
            View::Pi(hint, ..) => (Label::Pi, hint),
            View::Arrow(..) => (Label::Arrow, Hint::default()),
            View::Type | View::Kind => unreachable!("goals and proofs hold no kind"),
        };
        let mut cites = false;
        if let Label::Citation(answer) = label {
            self.citations.push(answer);
            cites = true;
        }
        let mut children = SmallVec::<[NodeId; 8]>::new();
        for index in 0..store.arity(short) {
            let (child, child_cites) = self.node(store, store.argument(short, index));
            children.push(child);
            cites |= child_cites;
        }
        if cites {
            (self.push(label, hint, &children), true)
        } else {
            (self.intern(label, hint, &children), false)
        }
    }

    fn label(&self, head: Head) -> Label {
        match head {
            Head::Meta(meta) => Label::Unknown(self.numbers[&Term::from(meta)]),
            Head::Constant(constant) => {
                AnswerId::cited_by(constant).map_or(Label::Rigid(head), Label::Citation)
            }
            _ => Label::Rigid(head),
        }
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
        let id = self.push(label, hint, children);
        self.ids.insert_unique(hash, (hash, id), |&(hash, _)| hash);
        id
    }

    fn push(&mut self, label: Label, hint: Hint, children: &[NodeId]) -> NodeId {
        let start = self.children.len() as u32;
        self.children.extend_from_slice(children);
        self.nodes.push(Node {
            label,
            hint,
            children: start..self.children.len() as u32,
            built: (0, Term::NONE),
        });
        NodeId(self.nodes.len() as u32 - 1)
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
