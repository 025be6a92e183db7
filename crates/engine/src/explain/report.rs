//! A failure, in a few lines.

use std::cmp::Reverse;

use treize_print::{Naming, Style};
use treize_search::{Call, FailureChain, Used};
use treize_syntax::Polarity;
use treize_unify::{Clash, Constant, Head, Level, Scope, Store, Telescope, Term};

use super::outputs::with_true_outputs;
use crate::state::State;

/// How many of the innermost goals are asked for their true outputs.
const MOST_SUSPECTS: usize = 200;
const MOST_CLOSE_RULES: usize = 2;
const MOST_HYPOTHESES: usize = 6;

/// A goal of the chain.
struct Link {
    family: Option<Constant>,
    /// The clause that leads on, without and with its place.
    clause: Option<(String, String)>,
    goal: String,
    /// What is to be said of it, should it be the one to blame.
    details: Vec<String>,
    has_other_outputs: bool,
}

/// The lines that tell why `goal` has no solution. Each `level` shows more goals, and more of each.
pub(crate) fn why_not(state: &mut State, goal: Term, naming: &Naming, level: u32) -> Vec<String> {
    let Some(mut failures) =
        FailureChain::new(&mut state.program, &mut state.signature.store, goal)
    else {
        return Vec::new();
    };
    let style = Style {
        nodes: 40 << level.min(16),
        ..Style::ONE_LINE
    };
    let wanted = 2 << level.min(16);
    let mut chain: Vec<Link> = Vec::new();
    while let Some(failed) = failures.innermost(&state.program, &mut state.signature.store) {
        let mut link = Link {
            family: state.signature.store.target(failed.call.atom),
            clause: failed
                .clause
                .map(|clause| (name(state, clause), place(state, clause))),
            goal: String::new(),
            details: Vec::new(),
            has_other_outputs: false,
        };
        if chain.len() < MOST_SUSPECTS + wanted {
            describe(
                state,
                &mut failures,
                failed.call,
                (naming, style),
                &mut link,
            );
        }
        failures.pop();
        chain.push(link);
    }
    let chain = &chain[culprit(&chain)..];
    let (near, far) = chain[1..].split_at(wanted.min(chain.len() - 1));
    let mut lines = Vec::from_iter(route(far));
    for link in near.iter().rev() {
        lines.push(format!("to prove {}", link.goal));
        lines.extend(
            link.clause
                .iter()
                .map(|(name, place)| format!("  by {name}{place}")),
        );
    }
    lines.push(format!("cannot prove {}", chain[0].goal));
    lines.extend(chain[0].details.iter().map(|line| format!("  {line}")));
    lines
}

/// A goal that has other outputs says more than whatever fails beneath it. Where its family
/// recurs, as in a lookup, the outermost call is the one that its caller made.
fn culprit(chain: &[Link]) -> usize {
    let Some(first) = chain
        .iter()
        .take(MOST_SUSPECTS)
        .position(|link| link.has_other_outputs)
    else {
        return 0;
    };
    let same = chain[first..].iter().take(MOST_SUSPECTS - first);
    first
        + same
            .take_while(|link| link.has_other_outputs && link.family == chain[first].family)
            .count()
        - 1
}

/// The rules on the way to the goals that are shown.
fn route(far: &[Link]) -> Option<String> {
    const ENDS: usize = 3;
    let mut names: Vec<String> = far
        .iter()
        .rev()
        .filter_map(|link| Some(link.clause.as_ref()?.0.clone()))
        .collect();
    if names.len() > 2 * ENDS + 1 {
        names.splice(
            ENDS..names.len() - ENDS,
            [format!("{} more", names.len() - 2 * ENDS)],
        );
    }
    (!names.is_empty()).then(|| format!("through {}", names.join(", ")))
}

fn name(state: &State, clause: Used) -> String {
    match clause {
        Used::Rule(rule) => state.signature.notation.name(rule).to_owned(),
        Used::Hypothesis(_) => "a hypothesis".to_owned(),
        Used::Solver => "the solver".to_owned(),
    }
}

pub(super) fn place(state: &State, clause: Used) -> String {
    let Used::Rule(rule) = clause else {
        return String::new();
    };
    let origin = state.signature.origin(rule);
    origin.map_or(String::new(), |origin| format!(" ({})", origin.line()))
}

fn describe(
    state: &mut State,
    failures: &mut FailureChain,
    call: Call,
    (naming, style): (&Naming, Style),
    link: &mut Link,
) {
    let mut printer = state.printer(naming.clone(), style);
    printer.enter(call.scope);
    link.goal = printer.term(call.atom);
    let mut context = printer.parameters_beyond(Scope::EMPTY);
    printer.enter(Scope::EMPTY);
    let naming = printer.naming;
    if context.len() > MOST_HYPOTHESES {
        context.splice(..context.len() - MOST_HYPOTHESES, ["…".to_owned()]);
    }
    link.details
        .extend((!context.is_empty()).then(|| format!("given {}", context.join(", "))));
    if link.clause.is_none() {
        link.details.extend(closest(state, call, (&naming, style)));
    }
    let given = outputs(state, call.scope, call.atom, (&naming, style));
    if let Some(atom) = with_true_outputs(state, failures) {
        link.has_other_outputs = true;
        let found = outputs(state, call.scope, atom, (&naming, style));
        for (given, found) in given
            .iter()
            .zip(&found)
            .filter(|(given, found)| !given.is_empty() && given != found)
        {
            link.details
                .extend([format!("expected: {given}"), format!("found:    {found}")]);
        }
    }
}

/// The explicit outputs of `atom`. One that is left open is empty.
fn outputs(
    state: &mut State,
    scope: Scope,
    atom: Term,
    (naming, style): (&Naming, Style),
) -> Vec<String> {
    let store = &state.signature.store;
    let Some(family) = store.target(atom) else {
        return Vec::new();
    };
    let mode = state.theory.mode(family).unwrap_or_default();
    let arguments = store
        .arguments(atom)
        .iter()
        .zip(mode)
        .skip(state.signature.notation.implicit(family));
    let outputs: Vec<Term> = arguments
        .filter_map(|(&argument, &polarity)| (polarity == Polarity::Output).then_some(argument))
        .collect();
    let store = &mut state.signature.store;
    let is_open = |store: &mut Store, output| {
        let output = store.resolve(output);
        store.as_meta(output).is_some()
    };
    let outputs: Vec<Option<Term>> = outputs
        .into_iter()
        .map(|output| (!is_open(store, output)).then_some(output))
        .collect();
    let mut printer = state.printer(
        naming.clone(),
        Style {
            nodes: 4 * style.nodes,
            ..style
        },
    );
    printer.enter(scope);
    outputs
        .into_iter()
        .map(|output| output.map_or(String::new(), |output| printer.term(output)))
        .collect()
}

/// The clauses whose heads agree with `call` on the most arguments, each with its clash.
fn closest(state: &mut State, call: Call, look: (&Naming, Style)) -> Vec<String> {
    let store = &state.signature.store;
    let Some(family) = store.target(call.atom) else {
        return Vec::new();
    };
    if state.theory.is_foreign(family) {
        return vec!["the solver refutes it".to_owned()];
    }
    let levels = (1..=store.depth(call.scope).0).rev().take(1000).map(Level);
    let is_hypothesis = |&level: &Level| {
        store.target(store.type_of_head(call.scope, Head::Parameter(level))) == Some(family)
    };
    let rules = state
        .theory
        .rules(family)
        .iter()
        .map(|&rule| Used::Rule(rule));
    let clauses: Vec<Used> = levels
        .filter(is_hypothesis)
        .map(Used::Hypothesis)
        .chain(rules)
        .collect();
    if clauses.is_empty() {
        return vec![format!(
            "`{}` has no rules",
            state.signature.notation.name(family)
        )];
    }
    let mut ranked: Vec<(Distance, String)> = clauses
        .into_iter()
        .filter_map(|clause| compare(state, call, clause, look))
        .collect();
    ranked.sort_by_key(|&(distance, _)| distance);
    ranked
        .into_iter()
        .take(MOST_CLOSE_RULES)
        .map(|(_, line)| line)
        .collect()
}

/// How many arguments clash; then how early the first of them stands, since the subject of a
/// judgment comes before its results; then how many differ from the goal's at the top.
type Distance = (usize, Reverse<usize>, usize);

/// How far `clause` is from fitting, and a line on its first clash.
fn compare(
    state: &mut State,
    call: Call,
    clause: Used,
    (naming, style): (&Naming, Style),
) -> Option<(Distance, String)> {
    let place = place(state, clause);
    let store = &mut state.signature.store;
    let head = match clause {
        Used::Rule(rule) => store.head(rule),
        Used::Hypothesis(level) => Head::Parameter(level),
        Used::Solver => return None,
    };
    let mark = store.mark();
    let mut ty = Telescope::new(store.type_of_head(call.scope, head));
    let mut naming = naming.clone();
    while ty.is_written_as_function(store)
        && let Some((hint, domain)) = ty.domain(store)
    {
        let variable = store.meta(call.scope, domain);
        if let Some(name) = state
            .signature
            .notation
            .text(hint)
            .filter(|name| !naming.is_taken(name))
        {
            naming.assign(variable, name);
        }
        ty.supply(store, variable);
    }
    let conclusion = ty.rest(store);
    let pairs = store
        .arguments(call.atom)
        .iter()
        .zip(store.arguments(conclusion));
    let pairs: Vec<(Term, Term)> = pairs.map(|(&left, &right)| (left, right)).collect();
    let mut key = |term| {
        let term = store.resolve(term);
        store.key(term)
    };
    let unlike = pairs
        .iter()
        .filter(|&&(given, wanted)| key(given) != key(wanted))
        .count();
    let clashing: Vec<(Term, Term)> = pairs
        .iter()
        .copied()
        .filter(|&(given, wanted)| !store.try_unify(given, wanted))
        .collect();
    let agreeing = pairs
        .iter()
        .take_while(|pair| !clashing.contains(pair))
        .count();
    let clash = clashing
        .first()
        .and_then(|&(given, wanted)| store.unify(given, wanted).err());
    let mut printer = state.printer(naming, style);
    printer.enter(call.scope);
    let line = clash.map(|clash| {
        let reason = match clash {
            Clash::Different(left, right) => {
                format!("`{}` is not `{}`", printer.term(left), printer.term(right))
            }
            Clash::Occurs(meta) => format!("`{}` would contain itself", printer.term(meta.into())),
            Clash::Escape(head) => format!("`{}` would leave its scope", printer.name(head)),
        };
        (
            (clashing.len(), Reverse(agreeing), unlike),
            format!("{}{place} does not fit: {reason}", printer.name(head)),
        )
    });
    state.signature.store.undo(mark);
    state.signature.store.commit(mark);
    line
}
