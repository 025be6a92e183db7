//! A derivation as texts in a tree, for those who draw it.

use treize_elab::Typed;
use treize_print::{Naming, Printer, Style, Tagged};
use treize_signature::Signature;
use treize_unify::{Head, Scope};

use crate::inferences::inferences;
use crate::solution::Solution;

/// A derivation that the kernel has checked, unless its solution has constraints.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// The values of the goal's variables.
    pub solution: Solution<Tagged>,
    /// In preorder.
    pub nodes: Vec<Inference>,
}

/// One step of a derivation.
#[derive(Clone, Debug)]
pub struct Inference {
    /// The name of the rule or the hypothesis.
    pub rule: Tagged,
    /// Which of the two it is.
    pub is_hypothesis: bool,
    /// The parameters and hypotheses that its parent lacks, as `x : A`.
    pub assumes: Vec<Tagged>,
    /// What it concludes.
    pub judgment: Tagged,
    /// Their positions among the nodes.
    pub premises: Vec<usize>,
}

/// The inferences of `proof`. A judgment is cut short after so many nodes.
pub(crate) fn derivation(
    signature: &mut Signature,
    proof: Typed,
    naming: Naming,
    nodes_per_judgment: usize,
) -> Vec<Inference> {
    let inferences = inferences(signature, proof);
    let style = Style {
        nodes: nodes_per_judgment,
        ..Style::ONE_LINE
    };
    let mut printer = Printer::of(signature, naming, style).with_sink();
    let (mut nodes, mut entered) = (Vec::<Inference>::new(), Scope::EMPTY);
    for inference in inferences {
        if entered != inference.scope {
            entered = inference.scope;
            printer.enter(entered);
        }
        let position = nodes.len();
        if let Some(parent) = inference.parent {
            nodes[parent].premises.push(position);
        }
        nodes.push(Inference {
            rule: printer.name(inference.rule),
            is_hypothesis: matches!(inference.rule, Head::Parameter(_)),
            assumes: printer.parameters_beyond(inference.outer),
            judgment: printer.term(inference.conclusion),
            premises: Vec::new(),
        });
    }
    nodes
}
