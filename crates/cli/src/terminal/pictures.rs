//! Rules and derivations, drawn for a terminal.

use treize_engine::{Derivation, Diagnostic, Engine, Inference, Item, Role, Strategy};

use crate::commands::render::NODES_PER_JUDGMENT;
use crate::terminal::output::{self, say};

/// Between premises that share a line.
const GAP: &str = "    ";
/// Deep in a tree, or beside a long name, text overruns the width sooner than be thinner than this.
const NARROWEST: usize = 40;

/// The figure of the rule `name`, or those of all the rules of the family `name`.
pub fn rule(engine: &mut Engine, name: &str) -> Result<String, Diagnostic> {
    let declaration = engine.declaration(name)?;
    let width = engine.options.width;
    let items = engine.outline()?.items;
    // A shadowed family of the same name has its rules before this one.
    let start = items.iter().rposition(|item| item.name == name);
    let items = &items[start.unwrap_or(items.len())..];
    let figures = Vec::from_iter(items.iter().filter_map(|item| drawn(item, name, width)));
    Ok(if figures.is_empty() {
        declaration
    } else {
        figures.join("\n\n")
    })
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

/// Prints the first solution of `goal`, and its derivation to `depth` levels below the root.
/// Says whether there is a solution.
pub fn tree(engine: &mut Engine, goal: &str, depth: usize) -> Result<bool, Diagnostic> {
    let Some(derivation) = engine
        .pose(goal, Strategy::Certified)?
        .next_derivation(NODES_PER_JUDGMENT)?
    else {
        output::exhausted(0);
        return Ok(false);
    };
    output::solution(&derivation.solution);
    print_tree(&derivation, depth, engine.options.width);
    Ok(true)
}

fn print_tree(derivation: &Derivation, depth: usize, width: usize) {
    let sizes = sizes(&derivation.nodes);
    // A derivation may be deeper than the call stack.
    let mut pending = vec![(0, 0, "", String::new())];
    while let Some((index, level, branch, margin)) = pending.pop() {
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
        say!("{margin}{branch}{}", lines[0]);
        let stem = if shown.is_empty() { ' ' } else { '│' };
        for line in &lines[1..] {
            say!("{inner}{stem}{line}");
        }
        for (from_last, &premise) in shown.iter().rev().enumerate() {
            let branch = if from_last == 0 { "└─ " } else { "├─ " };
            pending.push((premise, level + 1, branch, inner.clone()));
        }
    }
}

/// For each node, the number of inferences in its subtree.
fn sizes(nodes: &[Inference]) -> Vec<usize> {
    let mut sizes = vec![1; nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        sizes[index] += node.premises.iter().map(|&it| sizes[it]).sum::<usize>();
    }
    sizes
}

/// The name of a node's rule. A hypothesis has brackets, which no name can contain.
pub fn label(node: &Inference) -> String {
    if node.is_hypothesis {
        format!("[{}]", node.rule)
    } else {
        node.rule.clone()
    }
}

/// A node's judgment, after what it newly assumes.
pub fn sequent(node: &Inference) -> String {
    if node.assumes.is_empty() {
        node.judgment.clone()
    } else {
        format!("{} ⊢ {}", node.assumes.join(", "), node.judgment)
    }
}

/// Breaks `text` at spaces into one line or more, and indents all but the first.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            None => lines.push(word.to_owned()),
            Some(line) if columns(line) + columns(word) < width => line.extend([" ", word]),
            Some(_) if word.is_empty() => {}
            Some(_) => lines.push(format!("  {word}")),
        }
    }
    lines
}

pub fn widest(lines: &[String]) -> usize {
    lines.iter().map(|line| columns(line)).max().unwrap_or(0)
}

pub fn columns(text: &str) -> usize {
    text.chars().count()
}
