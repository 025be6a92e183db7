//! Keeping another thread's signature in step with this one, so that it can check what was put off.
//! Handles mean the same in both. The copy has no names, and no solver.

use treize_kernel::{Entry, KernelSnapshot, Node, Term};

use crate::{Signature, SignatureSnapshot};

/// What a signature has gained since some snapshot.
pub struct News {
    since: KernelSnapshot,
    /// The kernel's new nodes, each without its arguments but with their number.
    nodes: Vec<(Node<'static>, u32)>,
    arguments: Vec<Term>,
    entries: Vec<Entry>,
    store: treize_unify::News,
}

impl Signature {
    /// What has been published since `snapshot`.
    pub fn news(&self, snapshot: SignatureSnapshot) -> News {
        let (terms, since) = (self.kernel.terms(), snapshot.kernel);
        let mut arguments = Vec::new();
        let detach = |term| match terms.node(term) {
            Node::Type => (Node::Type, 0),
            Node::Pi(hint, from, to) => (Node::Pi(hint, from, to), 0),
            Node::Arrow(from, to) => (Node::Arrow(from, to), 0),
            Node::Lambda(hint, body) => (Node::Lambda(hint, body), 0),
            Node::Apply(head, own) => {
                arguments.extend_from_slice(own);
                (Node::Apply(head, &[]), own.len() as u32)
            }
        };
        News {
            since,
            nodes: terms.since(since.terms).map(detach).collect(),
            arguments,
            entries: self.kernel.entries()[since.entries..].to_vec(),
            store: self.store.news(snapshot.store),
        }
    }

    /// Takes in `news` unchecked, in place of all that this copy has from where it begins.
    pub fn learn(&mut self, news: &News) {
        self.store.learn(&news.store);
        self.kernel.restore(news.since);
        let mut later = &news.arguments[..];
        for (number, &(node, arity)) in news.nodes.iter().enumerate() {
            let arguments;
            (arguments, later) = later.split_at(arity as usize);
            let term = self.kernel.term(match node {
                Node::Apply(head, _) => Node::Apply(head, arguments),
                _ => node,
            });
            assert_eq!(term.index(), news.since.terms + number, "handles agree");
        }
        for entry in &news.entries {
            self.kernel.assume(entry.classifier, entry.value);
        }
    }
}
