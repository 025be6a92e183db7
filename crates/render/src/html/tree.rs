//! A derivation as a tree that folds, with each conclusion above its premises.

use std::collections::{BinaryHeap, VecDeque};

use treize_engine::{Derivation, Inference};

use super::text::{Links, escape};
use crate::derivation::sizes;

/// Deeper premises continue in a tree of their own: browsers flatten what nests past 512 levels.
const DEPTH: usize = 100;

/// About how many lines are unfolded at first.
const FIRST_LINES: usize = 24;

/// `id` must differ from that of any other tree on the page. `links` lead to its rules, if any.
pub fn tree(derivation: &Derivation, id: &str, links: Option<&Links>) -> String {
    let nodes = &derivation.nodes;
    let sizes = sizes(nodes);
    let mut drawing = Drawing {
        nodes,
        unfolded: unfolded(nodes, &sizes),
        sizes,
        id,
        links,
        roots: VecDeque::from([0]),
        markup: String::from("<div class=\"tree\">\n"),
    };
    while let Some(root) = drawing.roots.pop_front() {
        if root == 0 {
            drawing.node(root, 0);
        } else {
            drawing.markup += &format!(
                "<details class=\"continued\"><summary>Step {root}, continued</summary>\
                 <div id=\"{id}-{root}\">\n"
            );
            drawing.node(root, 0);
            drawing.markup += "</div></details>\n";
        }
    }
    drawing.markup + "</div>\n"
}

/// The largest subtrees, which are the outline of the proof rather than its side conditions, and
/// every only premise, so that one click opens a whole chain.
fn unfolded(nodes: &[Inference], sizes: &[usize]) -> Vec<bool> {
    let mut unfolded = vec![false; nodes.len()];
    let mut folded = BinaryHeap::from([(sizes[0], 0)]);
    let mut lines = 1;
    while lines < FIRST_LINES
        && let Some((_, index)) = folded.pop()
    {
        unfolded[index] = true;
        lines += nodes[index].premises.len();
        for &premise in &nodes[index].premises {
            folded.push((sizes[premise], premise));
        }
    }
    for node in nodes {
        if let [only] = node.premises[..] {
            unfolded[only] = true;
        }
    }
    unfolded
}

struct Drawing<'a> {
    nodes: &'a [Inference],
    sizes: Vec<usize>,
    unfolded: Vec<bool>,
    id: &'a str,
    links: Option<&'a Links<'a>>,
    /// The nodes that start a tree which is still to be drawn.
    roots: VecDeque<usize>,
    markup: String,
}

impl Drawing<'_> {
    fn node(&mut self, index: usize, depth: usize) {
        let node = &self.nodes[index];
        let step = self.step(node);
        if node.premises.is_empty() {
            self.markup += &format!("<p>{step}</p>\n");
        } else if depth == DEPTH {
            let id = self.id;
            self.markup +=
                &format!("<p><a href=\"#{id}-{index}\">Continued at step {index}</a></p>\n");
            self.roots.push_back(index);
        } else {
            let open = if self.unfolded[index] { " open" } else { "" };
            let size = self.sizes[index];
            self.markup +=
                &format!("<details{open}><summary>{step}<small>{size}</small></summary>\n");
            for &premise in &node.premises {
                self.node(premise, depth + 1);
            }
            self.markup += "</details>\n";
        }
    }

    /// Only the rule is a link, so that a click anywhere on the judgment folds it.
    fn step(&self, node: &Inference) -> String {
        let rule = if node.is_hypothesis {
            format!("<i>{}</i>", escape(node.rule.as_str()))
        } else if let Some(links) = self.links {
            links.term(&node.rule)
        } else {
            format!("<b>{}</b>", escape(node.rule.as_str()))
        };
        let mut assumed = String::new();
        for assumption in &node.assumes {
            assumed += &format!("<i>{{{}}}</i> ", escape(assumption.as_str()));
        }
        format!(
            "{rule}<code>{assumed}{}</code>",
            escape(node.judgment.as_str())
        )
    }
}
