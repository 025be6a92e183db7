//! Rules and derivations, drawn for a terminal.

use std::iter;

use treize_engine::{Derivation, Item, Outline, Role};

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
        } if family == name || item.name == name => {
            Some(figure(&item.name, premises, conclusion, width))
        }
        // Syntax has no premises to draw.
        Role::Constructor { family } if family == name => Some(item.declaration.clone()),
        _ => None,
    }
}

fn figure(name: &str, premises: &[String], conclusion: &str, width: usize) -> String {
    let width = width.saturating_sub(columns(name) + 1).max(NARROWEST);
    let mut above: Vec<Vec<String>> = Vec::new();
    for premise in premises {
        match above.last_mut().map(Vec::as_mut_slice) {
            Some([row]) if columns(row) + GAP.len() + columns(premise) <= width => {
                row.extend([GAP, premise]);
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
    let mut pending = vec![(0, 0, "", String::new())];
    let next_node = move || {
        let (index, level, branch, margin) = pending.pop()?;
        let node = &derivation.nodes[index];
        let inner = match branch {
            "├─ " => format!("{margin}│  "),
            _ => format!("{margin}{}", " ".repeat(columns(branch))),
        };
        let shown = if level < depth {
            &node.premises[..]
        } else {
            &[]
        };
        let folded = match sizes[index] - 1 {
            hidden if hidden > 0 && shown.is_empty() => format!(" (+{hidden})"),
            _ => String::new(),
        };
        let text = format!("{}{folded}  {}", label(node), sequent(node));
        let lines = wrap(
            &text,
            width.saturating_sub(columns(&inner) + 1).max(NARROWEST),
        );
        let mut drawn = vec![format!("{margin}{branch}{}", lines[0])];
        let stem = if shown.is_empty() { ' ' } else { '│' };
        for line in &lines[1..] {
            drawn.push(format!("{inner}{stem}{line}"));
        }
        for (from_last, &premise) in shown.iter().rev().enumerate() {
            let branch = if from_last == 0 { "└─ " } else { "├─ " };
            pending.push((premise, level + 1, branch, inner.clone()));
        }
        Some(drawn)
    };
    iter::from_fn(next_node).flatten()
}
