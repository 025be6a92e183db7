//! Where each constant was declared, and the blocks between them.
//!
//! Only the place of the whole declaration is kept. The place of a part is wanted just for an
//! error, and is then found by reading the declaration again.

use std::sync::Arc;

use treize_meta::Site;
use treize_syntax::{Expr, Form, Node, Parser, Source, Span, Tree};
use treize_unify::Constant;

use crate::state::State;

/// Both lists are oldest first.
#[derive(Default)]
pub(crate) struct Origins {
    constants: Vec<(Constant, Arc<Source>, Span)>,
    blocks: Vec<Block>,
}

/// A `%block`, as it is listed.
pub(crate) struct Block {
    pub name: String,
    pub declaration: String,
    /// How many constants and blocks come before it.
    pub position: usize,
}

impl Origins {
    pub fn record(&mut self, constant: Constant, source: &Arc<Source>, span: Span) {
        self.constants.push((constant, source.clone(), span));
    }

    pub fn record_block(&mut self, name: &str, declaration: String) {
        self.blocks.push(Block {
            name: name.to_owned(),
            declaration,
            position: self.count(),
        });
    }

    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    pub fn constants(&self) -> impl Iterator<Item = Constant> {
        self.constants.iter().map(|origin| origin.0)
    }

    pub fn count(&self) -> usize {
        self.constants.len() + self.blocks.len()
    }

    pub fn truncate(&mut self, count: usize) {
        let blocks = self.blocks.partition_point(|block| block.position < count);
        self.blocks.truncate(blocks);
        self.constants.truncate(count - blocks);
    }

    /// The declaration of `constant`.
    pub fn of(&self, constant: Constant) -> Option<(&Source, Span)> {
        let found = (self.constants).binary_search_by_key(&constant, |origin| origin.0);
        let (_, source, span) = &self.constants[found.ok()?];
        Some((source, *span))
    }

    /// Where that declaration starts, as `file:line`.
    pub fn line(&self, constant: Constant) -> Option<String> {
        let (source, span) = self.of(constant)?;
        let line = source.position(span.start).line;
        Some(format!("{}:{line}", source.name()))
    }

    /// The narrowest place that surely holds `site`.
    pub fn locate(&self, state: &State, site: &Site) -> Option<(&Source, Span)> {
        let (source, whole) = self.of(site.rule)?;
        let text = &source.text()[whole.start as usize..whole.end as usize];
        let span = within(state, text, site).map_or(whole, |part| Span {
            start: whole.start + part.start,
            end: whole.start + part.end,
        });
        Some((source, span))
    }
}

fn within(state: &State, text: &str, site: &Site) -> Option<Span> {
    let declaration = Parser::new(text)
        .next_declaration(&|name| state.fixity(name))?
        .ok()?;
    let (Form::Constant { mut ty, .. }, tree) = (declaration.form, &declaration.tree) else {
        return None;
    };
    let implicit = state.signature.notation.implicit(site.rule);
    let mut binders = Vec::new();
    loop {
        let (from, to) = match tree.node(ty) {
            Node::Arrow { from, to } => (from, to),
            Node::Pi(binder, to) => (binder.ty, to),
            _ => break,
        };
        binders.push(from);
        ty = to;
    }
    let part = match site.premise {
        Some(position) => *binders.get(position.checked_sub(implicit)?)?,
        None => ty,
    };
    let variable = site
        .variable
        .as_deref()
        .and_then(|name| occurrence(tree, part, name));
    Some(variable.unwrap_or(tree.span(part)))
}

/// The last occurrence of `name` within `part`: a hypothesis comes before the call that is at fault.
fn occurrence(tree: &Tree, part: Expr, name: &str) -> Option<Span> {
    let whole = tree.span(part);
    let uses = tree
        .uses()
        .filter(|it| it.text == name && whole.join(it.span) == whole);
    uses.map(|it| it.span).max()
}
