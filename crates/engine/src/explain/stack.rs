//! What a search that had to be stopped was doing.
//!
//! A running search keeps no stack of goals: it drops a frame before a last premise. So its
//! beginning is run again, under an observer. A search that loops shows it early.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use treize_print::{Naming, Printer, Style};
use treize_search::{Call, Evidence, Observer, Search, Stop};
use treize_unify::limits::{Clock, Halt, Limits, TimeLimit};
use treize_unify::{Constant, Store, Term};

use crate::state::State;

/// How much is run again: so many goals, or until so many words are in use.
const GOALS: u32 = 20_000;
const WORDS: usize = 1 << 22;
/// The bytes that the run may take beyond the user's limit.
const MORE_MEMORY: usize = 64 << 20;
/// How long it may take, unless the user has waited out a time limit.
const PATIENCE: Duration = Duration::from_secs(2);
const LONGEST_CYCLE: usize = 32;
/// A shorter run of one pattern is ordinary recursion.
const FEWEST_REPEATS: usize = 100;
const SHOWN: usize = 4;

struct Sample {
    goals: u32,
}

impl Observer for Sample {
    fn call(&mut self, store: &mut Store, _: Call) -> ControlFlow<()> {
        self.goals += 1;
        if self.goals < GOALS && store.scratch_size() < WORDS {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }
}

/// The run has bounds of its own. The user's `limits` may be too tight for an observed search, and
/// have been reached just now.
pub(crate) fn stack_limits(limits: Limits, halt: Halt, clock: Option<Arc<dyn Clock>>) -> Limits {
    // Steps do not bound a search whose unifications grow, and nothing can cancel this one.
    let allowed = match (halt, limits.time) {
        (Halt::Time(allowed), _) => allowed,
        (_, Some(time)) => time.allowed.min(PATIENCE),
        (_, None) => PATIENCE,
    };
    Limits {
        memory: limits.memory.saturating_add(MORE_MEMORY),
        steps: Some(100 * u64::from(GOALS)),
        time: clock.map(|clock| TimeLimit { allowed, clock }),
        cancellation: None,
    }
}

/// Lines that show the goals on the stack, from the outermost, and name a cycle among them.
pub(crate) fn stack(state: &mut State, goal: Term, naming: &Naming) -> Vec<String> {
    let State {
        signature, program, ..
    } = state;
    let store = &mut signature.store;
    let (mut search, mut sample) = (
        Search::new(program, store, goal, Evidence::Derivation),
        Sample { goals: 0 },
    );
    while search.run(program, store, &mut sample) == Stop::Solved {}
    let stack = search.stack(store);
    let families: Vec<Option<Constant>> =
        stack.iter().map(|call| store.target(call.atom)).collect();
    let cycle = cycle(&families);
    let mut lines = Vec::new();
    let mut shown = stack.len().saturating_sub(SHOWN)..stack.len();
    if let Some((start, length)) = cycle {
        let names = families[start..=start + length].iter().flatten();
        let names: Vec<String> = names
            .map(|&family| format!("`{}`", signature.notation.name(family)))
            .collect();
        let repeats = (stack.len() - start) / length;
        lines.push(format!(
            "it seems to loop: the cycle {} repeats {repeats} times",
            names.join(" → ")
        ));
        shown = start..start + 2 * length.min(SHOWN) + 1;
    }
    if !stack.is_empty() {
        lines.push(format!(
            "after its first {} goals, {} were on the stack:",
            sample.goals,
            stack.len()
        ));
    }
    let mut printer = Printer::of(
        signature,
        naming.clone(),
        Style {
            nodes: 40,
            ..Style::ONE_LINE
        },
    );
    for (depth, call) in stack
        .iter()
        .enumerate()
        .filter(|(depth, _)| *depth == 0 || shown.contains(depth))
    {
        printer.enter(call.scope);
        lines.push(format!("{:>7}  {}", depth + 1, printer.term(call.atom)));
    }
    lines
}

/// The start and length of the shortest pattern that fills the inner end of the stack. The very
/// last goals may be side errands of the loop.
fn cycle(families: &[Option<Constant>]) -> Option<(usize, usize)> {
    let end = families.len() - families.len() / 8;
    (1..=LONGEST_CYCLE).find_map(|length| {
        let periodic = (length..end)
            .rev()
            .take_while(|&at| families[at] == families[at - length])
            .count();
        (periodic >= FEWEST_REPEATS * length).then(|| (end - periodic - length, length))
    })
}
