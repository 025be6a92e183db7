//! Terms that outlive backtracking. They are shared, and their metavariables are numbered from
//! left to right, so two terms are variants just when they are archived as the same node.

use hashbrown::HashMap;
use treize_unify::{Head, Hint, Scope, Store, Term, Terms, View, deeper};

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

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    label: Label,
    children: Box<[NodeId]>,
}

/// Some terms, with the types of their metavariables.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Copied {
    types: Box<[NodeId]>,
    terms: Box<[NodeId]>,
}

#[derive(Default)]
pub(crate) struct Archive {
    /// The name of a binder is no part of a node's identity: the first one met stays.
    nodes: Vec<(Node, Hint)>,
    ids: HashMap<Node, NodeId>,
    /// An estimate of its size.
    pub bytes: usize,
}

impl Archive {
    /// Copies `terms` out of the store. `unknowns` are theirs, and must see no parameter.
    pub fn save(&mut self, store: &mut Store, unknowns: &[Term], terms: &[Term]) -> Copied {
        let mut saver = Saver {
            archive: self,
            numbers: unknowns.iter().copied().zip(0..).collect(),
            seen: HashMap::new(),
        };
        let types = unknowns
            .iter()
            .map(|&it| saver.save(store, store.type_of_unknown(it)))
            .collect();
        let terms = terms.iter().map(|&it| saver.save(store, it)).collect();
        Copied { types, terms }
    }

    /// Copies terms back: their new metavariables, and the terms themselves.
    pub fn load(&self, store: &mut Store, copied: &Copied) -> (Vec<Term>, Vec<Term>) {
        let (mut unknowns, mut seen) = (Vec::new(), HashMap::new());
        for &ty in &copied.types {
            let ty = self.build(store, ty, &unknowns, &mut seen);
            unknowns.push(store.meta(Scope::EMPTY, ty));
        }
        let terms = (copied.terms.iter())
            .map(|&it| self.build(store, it, &unknowns, &mut seen))
            .collect();
        (unknowns, terms)
    }

    fn build(
        &self,
        store: &mut Store,
        id: NodeId,
        unknowns: &[Term],
        seen: &mut HashMap<NodeId, Term>,
    ) -> Term {
        if let Some(&term) = seen.get(&id) {
            return term;
        }
        let (node, hint) = &self.nodes[id.0 as usize];
        let parts: Terms = (node.children.iter())
            .map(|&child| deeper(|| self.build(store, child, unknowns, seen)))
            .collect();
        let term = match node.label {
            Label::Rigid(head) => store.application(head, &parts),
            Label::Unknown(number) => store.apply(unknowns[number as usize], &parts),
            Label::Lambda => store.lambda(*hint, parts[0]),
            Label::Pi => store.pi(*hint, parts[0], parts[1]),
            Label::Arrow => store.arrow(parts[0], parts[1]),
        };
        seen.insert(id, term);
        term
    }

    fn intern(&mut self, node: Node, hint: Hint) -> NodeId {
        *self.ids.entry(node).or_insert_with_key(|node| {
            self.bytes += 4 * size_of::<Node>() + 2 * size_of_val(&node.children[..]);
            self.nodes.push((node.clone(), hint));
            NodeId(self.nodes.len() as u32 - 1)
        })
    }
}

struct Saver<'a> {
    archive: &'a mut Archive,
    numbers: HashMap<Term, u32>,
    seen: HashMap<Term, NodeId>,
}

impl Saver<'_> {
    fn save(&mut self, store: &mut Store, term: Term) -> NodeId {
        let term = store.resolve(term);
        if let Some(&id) = self.seen.get(&term) {
            return id;
        }
        store.poll();
        // Equal sums must not count as different answers.
        let short = store.simplify(term);
        let short = contract(store, short);
        let (label, hint) = match store.view(short) {
            View::Apply(Head::Meta(meta)) => {
                let number = self.numbers[&Term::from(meta)];
                (Label::Unknown(number), Hint::default())
            }
            View::Apply(head) => (Label::Rigid(head), Hint::default()),
            View::Lambda(hint, _) => (Label::Lambda, hint),
            View::Pi(hint, ..) => (Label::Pi, hint),
            View::Arrow(..) => (Label::Arrow, Hint::default()),
            View::Type | View::Kind => unreachable!("goals and proofs hold no kind"),
        };
        let children = (0..store.arity(short))
            .map(|index| deeper(|| self.save(store, store.argument(short, index))))
            .collect();
        let id = self.archive.intern(Node { label, children }, hint);
        self.seen.insert(term, id);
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
