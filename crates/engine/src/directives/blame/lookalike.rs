//! Saying why a rule does not cover a case that it seems to.

use treize_meta::{Lookalike, Narrow};

use super::text::RuleText;
use crate::state::State;

pub(super) fn note(state: &State, lookalike: &Lookalike) -> Option<String> {
    let rule = RuleText::of(state, lookalike.rule)?;
    let unwritten = rule.unwritten();
    let name = |variable: &Narrow| {
        if unwritten.contains(&variable.name.as_str()) {
            "a `_`".to_owned()
        } else {
            format!("`{}`", variable.name)
        }
    };
    let narrow = &lookalike.narrow[..];
    let demand = match narrow {
        [] => None,
        [one, other] if one.ty == other.ty => Some(format!(
            "{} and {} must both be `{}`",
            name(one),
            name(other),
            one.ty
        )),
        _ => {
            let demand =
                |variable: &Narrow| format!("{} must be `{}`", name(variable), variable.ty);
            Some(Vec::from_iter(narrow.iter().map(demand)).join(" and "))
        }
    };
    let reason = match demand {
        Some(demand) => {
            let wanted = narrow.iter().map(|one| format!("`{}`", one.wanted));
            let wanted = Vec::from_iter(wanted).join(" and ");
            format!("there {demand}, but the case has {wanted}")
        }
        None => format!("in full, it concludes `{}`", lookalike.in_full),
    };
    Some(format!(
        "the rule at {} looks like such a case, but its types make it narrower:\n  \
         {reason}\n  \
         look in its outputs and premises for a wrong variable, or a missing lemma",
        rule.origin.line()
    ))
}
