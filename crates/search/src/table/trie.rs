//! Sequences of symbols, with their common prefixes shared.

use hashbrown::HashMap;

/// A map from sequences to numbers. A symbol is a whole archived term, so a path is short.
#[derive(Default)]
pub(super) struct Trie {
    /// The value of the empty sequence. Its node has number 0.
    root: Option<u32>,
    /// Every other node, under the number of its parent and its last symbol.
    nodes: HashMap<(u32, u32), Node>,
}

struct Node {
    number: u32,
    value: Option<u32>,
}

impl Trie {
    /// The place for the value of `path`, which is made if there is none.
    #[inline]
    pub fn place(&mut self, path: impl IntoIterator<Item = u32>) -> &mut Option<u32> {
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
    fn child(&mut self, parent: u32, symbol: u32) -> &mut Node {
        let number = self.nodes.len() as u32 + 1;
        self.nodes.entry((parent, symbol)).or_insert(Node {
            number,
            value: None,
        })
    }
}
