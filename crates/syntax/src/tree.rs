//! Terms as written, in a flat arena.

use crate::{Name, Span};

/// A handle to a node of a [`Tree`]. It means nothing in any other tree.
#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expr(u32);

impl Expr {
    /// A dense index below [`Tree::len`], for side tables.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The `x:A` of `{x:A}` or `[x:A]`.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub struct Binder<'a> {
    /// The bound name, or `None` for `_`.
    pub name: Option<&'a str>,
    /// Its type. An omitted one is a [`Node::Hole`] with the span of the bound name.
    pub ty: Expr,
}

/// One level of a term, type or kind. Operators are already resolved to [`Node::Apply`].
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Node<'a> {
    /// A constant or a variable.
    Name(&'a str),
    /// A string literal as written, with its quotes.
    Text(&'a str),
    /// `_`.
    Hole,
    /// `type`.
    Type,
    /// `M N`.
    Apply(Expr, Expr),
    /// `from -> to`, or `to <- from`.
    Arrow {
        /// The domain.
        from: Expr,
        /// The codomain.
        to: Expr,
    },
    /// `{x:A} B`.
    Pi(Binder<'a>, Expr),
    /// `[x:A] M`.
    Lambda(Binder<'a>, Expr),
    /// `term : ty`.
    Ascribe {
        /// What is ascribed a type.
        term: Expr,
        /// The type.
        ty: Expr,
    },
}

/// The terms of one declaration.
#[derive(Clone, Debug, Default)]
pub struct Tree<'a> {
    nodes: Vec<(Node<'a>, Span)>,
    text: &'a str,
}

impl<'a> Tree<'a> {
    pub(crate) fn of(text: &'a str) -> Tree<'a> {
        Tree {
            nodes: Vec::new(),
            text,
        }
    }

    /// The whole text that the spans refer to.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The top level of `expr`.
    #[inline]
    pub fn node(&self, expr: Expr) -> Node<'a> {
        self.nodes[expr.index()].0
    }

    /// Where `expr` stands: without parentheses around the whole, but with those around its parts.
    #[inline]
    pub fn span(&self, expr: Expr) -> Span {
        self.nodes[expr.index()].1
    }

    /// Every name that is used in a term, bound or not.
    pub fn uses(&self) -> impl Iterator<Item = Name<'a>> {
        self.nodes.iter().filter_map(|&(node, span)| match node {
            Node::Name(text) => Some(Name { text, span }),
            _ => None,
        })
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The memory that the nodes take.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..])
    }

    /// Whether the declaration holds no term.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// Adds a node, whose children are in this tree already. A text has no more nodes than bytes,
    /// so handles fit wherever spans do.
    #[inline]
    pub fn push(&mut self, node: Node<'a>, span: Span) -> Expr {
        let expr = Expr(self.nodes.len() as u32);
        self.nodes.push((node, span));
        expr
    }

    /// Puts `node`, which must not have `expr` among its parts, in the place of `expr`.
    pub fn replace(&mut self, expr: Expr, node: Node<'a>) {
        self.nodes[expr.index()].0 = node;
    }

    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
    }

    /// Moves the nodes out. A small tree is copied, so that this one need not grow again.
    pub(crate) fn take(&mut self) -> Tree<'a> {
        const WORTH_COPYING: usize = 4096;
        if self.len() > WORTH_COPYING {
            return std::mem::replace(self, Tree::of(self.text));
        }
        let tree = self.clone();
        self.clear();
        tree
    }
}
