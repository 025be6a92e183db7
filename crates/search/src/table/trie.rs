//! Sequences of symbols, with their common prefixes shared.

use hashbrown::HashMap;

/// A map from sequences to values. A symbol is a whole archived term, so a path is short.
pub(super) struct Trie<T> {
    /// The value of the empty sequence. Its node has number 0.
    root: Option<T>,
    /// Every other node, under the number of its parent and its last symbol.
    nodes: HashMap<(u32, u32), Node<T>>,
}

struct Node<T> {
    number: u32,
    value: Option<T>,
}

impl<T> Default for Trie<T> {
    fn default() -> Trie<T> {
        Trie {
            root: None,
            nodes: HashMap::new(),
        }
    }
}

impl<T> Trie<T> {
    /// The place for the value of `path`, which is made if there is none.
    #[inline]
    pub fn place(&mut self, path: impl IntoIterator<Item = u32>) -> &mut Option<T> {
        let mut path = path.into_iter();
        let Some(mut symbol) = path.next() else {
            return &mut self.root;
        };
        let mut parent = 0;
        for next in path {
            (parent, symbol) = (self.child(parent, symbol).number, next);
        }
        &mut self.child(parent, symbol).value
    }

    #[inline]
    fn child(&mut self, parent: u32, symbol: u32) -> &mut Node<T> {
        let number = self.nodes.len() as u32 + 1;
        self.nodes.entry((parent, symbol)).or_insert(Node {
            number,
            value: None,
        })
    }
}
