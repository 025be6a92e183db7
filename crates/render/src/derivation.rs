//! What the drawings of a derivation have in common.

use treize_engine::{Inference, Sink, Tagged};

/// For each node, the number of inferences in its subtree.
pub fn sizes(nodes: &[Inference]) -> Vec<usize> {
    let mut sizes = vec![1; nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        for &premise in &node.premises {
            sizes[index] += sizes[premise];
        }
    }
    sizes
}

/// The name of a node's rule. A hypothesis has brackets, which no name can contain.
pub fn label(node: &Inference) -> String {
    if node.is_hypothesis {
        format!("[{}]", node.rule)
    } else {
        node.rule.as_str().to_owned()
    }
}

/// A node's judgment, after what it newly assumes.
pub fn sequent(node: &Inference) -> Tagged {
    let mut sequent = Tagged::default();
    for (position, assumption) in node.assumes.iter().enumerate() {
        let is_last = position + 1 == node.assumes.len();
        sequent.append(assumption);
        sequent.write(if is_last { " ⊢ " } else { ", " }, None);
    }
    sequent.append(&node.judgment);
    sequent
}
