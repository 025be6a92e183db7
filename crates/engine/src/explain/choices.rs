//! A memory that is full of choices.

use treize_search::{Leftovers, Search};

use crate::state::State;

/// A note on the choices of `search`, which has run out of memory, if they are to blame.
pub(crate) fn leftovers(state: &State, search: &Search) -> Option<String> {
    let Leftovers { family, count } = search.leftovers(&state.program, &state.signature.store)?;
    let name = state.signature.notation.name(family);
    let lines = [
        format!("{count} goals of `{name}` have left a choice, since another rule may match them,"),
        "and nothing that was built before a choice can be freed".to_owned(),
        format!("`%deterministic {name}.` drops a goal's choices as soon as it is solved;"),
        "a recursive rule leaves none if it is the last that may match".to_owned(),
    ];
    Some(lines.join("\n"))
}
