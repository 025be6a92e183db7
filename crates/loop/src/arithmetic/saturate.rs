//! Equality saturation.

use std::time::Duration;

use egg::{
    EGraph, ENodeOrVar, Id, Pattern, PatternAst, Rewrite, Runner, SimpleScheduler, StopReason,
    SymbolLang, TreeExplanation,
};
use treize_engine::Halt;

use super::{Budget, Rule, Term};
use crate::syntax::Function;

// Numbers are unary, so `add(n,m)` alone takes n rounds: egg's own limits are far too low.
const MOST_ROUNDS: usize = 2_000;
pub(super) const MOST_NODES: usize = 50_000;
const MOST_TIME: Duration = Duration::from_secs(5);

/// Keeps a variable apart from a function of the same name.
const VARIABLE: char = '#';

pub(super) enum Outcome {
    Equal(TreeExplanation<SymbolLang>),
    /// The rules have nothing more to add.
    Saturated,
    /// The limit that was reached.
    Stopped(String),
}

pub(super) fn saturate(
    rules: &[Rule],
    [from, to]: &[Term; 2],
    limit: usize,
    budget: &Budget,
) -> Result<Outcome, Halt> {
    let (room, lack) = budget.nodes();
    let most_nodes = room.min(limit);
    let too_large = || {
        if room < limit {
            return Err(lack);
        }
        Ok(Outcome::Stopped(format!("{limit} terms")))
    };
    if from.size().max(to.size()) > most_nodes {
        return too_large();
    }
    let rewrites = Vec::from_iter(rules.iter().enumerate().filter_map(rewrite));
    let mut graph = EGraph::new(()).with_explanations_enabled();
    let [from, to] = [from, to].map(|side| build(side, &mut |node| graph.add_uncanonical(node)));
    let watched = budget.clone();
    let mut runner = Runner::<SymbolLang, ()>::default()
        .with_egraph(graph)
        .with_scheduler(SimpleScheduler)
        .with_iter_limit(MOST_ROUNDS)
        .with_node_limit(most_nodes)
        .with_time_limit(MOST_TIME.min(budget.time_left()))
        .with_hook(move |runner| {
            let is_proved = runner.egraph.find(from) == runner.egraph.find(to);
            // An error only stops the rounds. Its reason is looked into below.
            if is_proved || watched.poll().is_err() {
                Err(String::new())
            } else {
                Ok(())
            }
        })
        .run(&rewrites);
    budget.poll()?;
    if runner.egraph.find(from) == runner.egraph.find(to) {
        let explanation = runner.egraph.explain_id_equivalence(from, to);
        return Ok(Outcome::Equal(explanation.explanation_trees));
    }
    Ok(match runner.stop_reason {
        Some(StopReason::Saturated) => Outcome::Saturated,
        Some(StopReason::NodeLimit(_)) => too_large()?,
        Some(StopReason::TimeLimit(_)) => Outcome::Stopped(format!("{} s", MOST_TIME.as_secs())),
        _ => Outcome::Stopped(format!("{MOST_ROUNDS} rounds")),
    })
}

fn rewrite((number, rule): (usize, &Rule)) -> Option<Rewrite<SymbolLang, ()>> {
    Rewrite::new(number.to_string(), pattern(&rule.from), pattern(&rule.to)).ok()
}

fn pattern(term: &Term) -> Pattern<SymbolLang> {
    let mut tree = PatternAst::default();
    build(term, &mut |node| {
        let variable = node.op.as_str().strip_prefix(VARIABLE);
        tree.add(match variable.and_then(|name| name.parse().ok()) {
            Some(variable) => ENodeOrVar::Var(variable),
            None => ENodeOrVar::ENode(node),
        })
    });
    Pattern::new(tree)
}

/// Gives each node of `term` to `add`, children first.
fn build(term: &Term, add: &mut impl FnMut(SymbolLang) -> Id) -> Id {
    let node = match term.split() {
        Some((function, arguments)) => {
            let children = arguments.iter().map(|argument| build(argument, add));
            SymbolLang::new(function.constant(), children.collect())
        }
        None if *term == Term::Number(0) => SymbolLang::leaf("0"),
        None => SymbolLang::leaf(format!("{VARIABLE}{term}")),
    };
    add(node)
}

/// The term that [`build`] made `node` of, given those of its children.
pub(super) fn unbuild(node: &SymbolLang, arguments: Vec<Term>) -> Term {
    let symbol = node.op.as_str();
    let function = Function::ALL
        .into_iter()
        .find(|function| function.constant() == symbol);
    match (function, symbol.strip_prefix(VARIABLE)) {
        (Some(function), _) => Term::apply(function, arguments),
        (None, Some(name)) => Term::Variable(name.into()),
        (None, None) => Term::Number(0),
    }
}
