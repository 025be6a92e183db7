//! What the drawings of a derivation have in common.

use treize_engine::Inference;

/// For each node, the number of inferences in its subtree.
pub fn sizes(nodes: &[Inference]) -> Vec<usize> {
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
