//! The usual slips in giving arguments, each as the change that would undo it.

use std::ops::Range;

use treize_syntax::{Edit, Expr, Node, Span, Tree};

/// A head with all its arguments.
pub(super) struct Application {
    pub whole: Expr,
    /// The head, and then the arguments.
    pub parts: Vec<Expr>,
}

/// A change to the parts of an application, by their positions. The head is at 0.
#[derive(Clone)]
pub(super) enum Amendment {
    Swap(usize, usize),
    /// All the arguments, in the opposite order.
    Reverse,
    /// So many `_` before a part.
    Blanks {
        before: usize,
        count: usize,
    },
    Remove(Range<usize>),
    /// Parentheses around several arguments.
    Group(Range<usize>),
}

impl Application {
    /// All those within `roots`.
    pub fn within(tree: &Tree, roots: impl Iterator<Item = Expr>) -> Vec<Application> {
        let (mut pending, mut found) = (Vec::from_iter(roots), Vec::new());
        while let Some(whole) = pending.pop() {
            match tree.node(whole) {
                Node::Apply(..) => {
                    let (mut parts, mut head) = (Vec::new(), whole);
                    while let Node::Apply(function, argument) = tree.node(head) {
                        parts.push(argument);
                        head = function;
                    }
                    parts.push(head);
                    parts.reverse();
                    pending.extend(&parts);
                    found.push(Application { whole, parts });
                }
                Node::Arrow { from, to } => pending.extend([from, to]),
                Node::Pi(binder, body) | Node::Lambda(binder, body) => {
                    pending.extend([binder.ty, body]);
                }
                Node::Ascribe { term, ty } => pending.extend([term, ty]),
                Node::Name(_) | Node::Text(_) | Node::Hole | Node::Type => {}
            }
        }
        found
    }

    /// Whether the parts stand in order with only space between them, as an operator's do not.
    pub fn is_plain(&self, tree: &Tree) -> bool {
        self.parts.windows(2).all(|pair| {
            let gap = enclosed(tree, pair[0]).end..enclosed(tree, pair[1]).start;
            (tree.text().get(gap)).is_some_and(|gap| gap.trim().is_empty())
        })
    }

    /// `tree` with `amendment` made to this application.
    pub fn amended<'a>(&self, tree: &Tree<'a>, amendment: &Amendment) -> Tree<'a> {
        let (mut tree, mut parts) = (tree.clone(), self.parts.clone());
        let span = tree.span(self.whole);
        let apply = |tree: &mut Tree, parts: &[Expr]| {
            let apply = |function, &argument| tree.push(Node::Apply(function, argument), span);
            parts[1..].iter().fold(parts[0], apply)
        };
        match amendment.clone() {
            Amendment::Swap(one, other) => parts.swap(one, other),
            Amendment::Reverse => parts[1..].reverse(),
            Amendment::Blanks { before, count } => {
                for _ in 0..count {
                    parts.insert(before, tree.push(Node::Hole, span));
                }
            }
            Amendment::Remove(range) => drop(parts.drain(range)),
            Amendment::Group(range) => {
                let group = apply(&mut tree, &parts[range.clone()]);
                parts.splice(range, [group]);
            }
        }
        let amended = apply(&mut tree, &parts);
        tree.replace(self.whole, tree.node(amended));
        tree
    }

    /// The same change, to the text.
    pub fn edits(&self, tree: &Tree, amendment: &Amendment) -> Vec<Edit> {
        let place = |position: usize| enclosed(tree, self.parts[position]);
        let edit = |range: Range<usize>, text: &str| Edit {
            span: Span::between(range.start, range.end),
            text: text.to_owned(),
        };
        let insert = |offset: usize, text: &str| edit(offset..offset, text);
        // Each move is from one position to another.
        let permute = |moves: &[(usize, usize)]| {
            let put = |&(from, to): &(usize, usize)| {
                let (mut text, range) = (as_argument(tree, self.parts[from]), place(to));
                // A name needs the spaces that parentheses could do without.
                let is_apart = |next: char| next.is_whitespace() || "()[]{}.:".contains(next);
                let follows_move = moves
                    .iter()
                    .any(|&(_, other)| place(other).end == range.start);
                if !follows_move && !tree.text()[..range.start].ends_with(is_apart) {
                    text.insert(0, ' ');
                }
                if tree.text()[range.end..].starts_with(|next| next == '(' || !is_apart(next)) {
                    text.push(' ');
                }
                edit(range, &text)
            };
            Vec::from_iter(moves.iter().map(put))
        };
        match amendment.clone() {
            Amendment::Swap(one, other) => permute(&[(other, one), (one, other)]),
            Amendment::Reverse => {
                let end = self.parts.len();
                permute(&Vec::from_iter((1..end).map(|to| (end - to, to))))
            }
            Amendment::Blanks { before, count } => {
                vec![insert(place(before - 1).end, &" _".repeat(count))]
            }
            Amendment::Remove(range) => {
                vec![edit(
                    place(range.start - 1).end..place(range.end - 1).end,
                    "",
                )]
            }
            Amendment::Group(range) => vec![
                insert(place(range.start).start, "("),
                insert(place(range.end - 1).end, ")"),
            ],
        }
    }

    /// The change, as a command.
    pub fn title(&self, tree: &Tree, amendment: &Amendment) -> String {
        const WORTH_QUOTING: usize = 32;
        let quote = |Range { start, end }: Range<usize>| {
            let range =
                enclosed(tree, self.parts[start]).start..enclosed(tree, self.parts[end - 1]).end;
            match &tree.text()[range] {
                text if text.len() <= WORTH_QUOTING && !text.contains('\n') => format!("`{text}`"),
                _ if end - start == 1 => format!("argument {start}"),
                _ => format!("arguments {start} to {}", end - 1),
            }
        };
        let part = |position| quote(position..position + 1);
        match amendment.clone() {
            Amendment::Swap(one, other) => format!("swap {} and {}", part(one), part(other)),
            Amendment::Reverse => "reverse the arguments".to_owned(),
            Amendment::Blanks { before, count } => {
                format!(
                    "put `{}` before {}",
                    vec!["_"; count].join(" "),
                    part(before)
                )
            }
            Amendment::Remove(range) => format!("remove {}", quote(range)),
            Amendment::Group(range) => format!("put parentheses around {}", quote(range)),
        }
    }
}

/// Where `expr` stands, with the parentheses around it.
fn enclosed(tree: &Tree, expr: Expr) -> Range<usize> {
    let (text, mut range) = (tree.text(), tree.span(expr).range());
    while let Some(before) = text[..range.start].trim_end().strip_suffix('(')
        && let Some(after) = text[range.end..].trim_start().strip_prefix(')')
    {
        range = before.len()..text.len() - after.len();
    }
    range
}

/// The text of `expr`, such that it can stand anywhere.
fn as_argument(tree: &Tree, expr: Expr) -> String {
    let range = enclosed(tree, expr);
    let is_word = matches!(tree.node(expr), Node::Name(_) | Node::Text(_) | Node::Hole);
    if is_word || range != tree.span(expr).range() {
        tree.text()[range].to_owned()
    } else {
        format!("({})", &tree.text()[range])
    }
}
