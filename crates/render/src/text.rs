//! Rules and derivations, drawn for a terminal.

use std::iter;

use treize_engine::{Derivation, Inference, Item, Outline, Role, Sink, Tagged};

use crate::columns::{columns, widest, wrap};
use crate::derivation::{label, sequent, sizes};

/// Between premises that share a line.
const GAP: &str = "    ";
/// Deep in a tree, or beside a long name, text overruns the width sooner than be thinner than this.
const NARROWEST: usize = 40;

/// The figure of the rule `name`, or those of all the rules of the family `name`, if there are any.
pub fn rules(outline: &Outline, name: &str, width: usize) -> Option<String> {
    // A shadowed family of the same name has its rules before this one.
    let start = outline.items.iter().rposition(|item| item.name == name)?;
    let items = outline.items[start..].iter();
    let figures = Vec::from_iter(items.filter_map(|item| drawn(item, name, width)));
    (!figures.is_empty()).then(|| figures.join("\n\n"))
}

/// The picture of `item`, if it is the constant `name` or belongs to the family `name`.
fn drawn(item: &Item, name: &str, width: usize) -> Option<String> {
    match &item.role {
        Role::Rule {
            family,
            premises,
            conclusion,
            ..
        } if family == name || item.name == name => {
            Some(figure(&item.name, premises, conclusion, width))
        }
        // Syntax has no premises to draw.
        Role::Constructor { family } if family == name => {
            Some(item.declaration.as_str().to_owned())
        }
        _ => None,
    }
}

fn figure(name: &str, premises: &[Tagged], conclusion: &Tagged, width: usize) -> String {
    let width = width.saturating_sub(columns(name) + 1).max(NARROWEST);
    let mut above: Vec<Vec<String>> = Vec::new();
    for premise in premises {
        match above.last_mut().map(Vec::as_mut_slice) {
            Some([row]) if columns(row) + GAP.len() + columns(premise.as_str()) <= width => {
                row.extend([GAP, premise.as_str()]);
            }
            _ => above.push(wrap(premise, width)),
        }
    }
    let below = wrap(conclusion, width);
    let blocks = above.iter().chain([&below]);
    let length = blocks.map(|block| widest(block)).max().unwrap_or(0);
    let centred = |block: &Vec<String>| {
        let margin = " ".repeat((length - widest(block)) / 2);
        Vec::from_iter(block.iter().map(|line| format!("{margin}{line}")))
    };
    let mut lines = Vec::from_iter(above.iter().flat_map(centred));
    lines.push(format!("{} {name}", "─".repeat(length)));
    lines.extend(centred(&below));
    lines.join("\n")
}

/// The lines of `derivation`, to `depth` levels below the root. They are made as they are asked
/// for, since the margins of a deep tree take room that is quadratic in its depth.
pub fn tree(derivation: &Derivation, depth: usize, width: usize) -> impl Iterator<Item = String> {
    let sizes = sizes(&derivation.nodes);
    // A derivation may be deeper than the call stack.
    let mut pending = vec![Subtree {
        index: 0,
        level: 0,
        branch: String::new(),
        margin: String::new(),
    }];
    let next_node = move || {
        let Subtree {
            index,
            level,
            branch,
            margin,
        } = pending.pop()?;
        let node = &derivation.nodes[index];
        let is_unfolded = level < depth && !node.premises.is_empty();
        let hidden = if is_unfolded { 0 } else { sizes[index] - 1 };
        let room = width.saturating_sub(columns(&margin) + 1).max(NARROWEST);
        let mut lines = wrap(&step(node, hidden), room);
        lines[0].insert_str(0, &branch);
        let stem = if is_unfolded { '│' } else { ' ' };
        for line in &mut lines[1..] {
            *line = format!("{margin}{stem}{line}");
        }
        if is_unfolded {
            for (from_last, &premise) in node.premises.iter().rev().enumerate() {
                let (fork, below) = if from_last == 0 {
                    ("└─ ", "   ")
                } else {
                    ("├─ ", "│  ")
                };
                pending.push(Subtree {
                    index: premise,
                    level: level + 1,
                    branch: format!("{margin}{fork}"),
                    margin: format!("{margin}{below}"),
                });
            }
        }
        Some(lines)
    };
    iter::from_fn(next_node).flatten()
}

/// A node that is still to be drawn.
struct Subtree {
    index: usize,
    level: usize,
    /// What starts its first line.
    branch: String,
    /// What starts its other lines, and those of its premises.
    margin: String,
}

/// The rule and the sequent of `node`, with the number of inferences that are `hidden` under it.
fn step(node: &Inference, hidden: usize) -> Tagged {
    let mut text = Tagged::default();
    text.write(&label(node), None);
    if hidden > 0 {
        text.write(&format!(" (+{hidden})"), None);
    }
    text.write("  ", None);
    text.append(&sequent(node));
    text
}
