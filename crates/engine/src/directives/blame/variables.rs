//! Speaking of a rule's variables as its author knows them.

use treize_meta::{Culprit, Fault, Variable};

use super::text::{Place, RuleText};

/// Words a mode error by what stands at its `place`, and narrows that to the variable.
pub(super) fn describe(fault: &mut Fault, culprit: Culprit, rule: &RuleText, place: &mut Place) {
    let Variable { name, ty, .. } = &culprit.variable;
    let unwritten = rule.unwritten();
    let is_written = |name: &str| !unwritten.contains(&name);
    let mut notes = Vec::new();
    let raised = if place.is_under_binder {
        ", taking as arguments any bound variables that it may mention"
    } else {
        ""
    };
    let subject = if let Some((head, term)) = &culprit.hidden_in {
        let head = rule.state.signature.notation.name(*head);
        notes.push(format!("in full, this is `{term}`"));
        notes.push(format!("`{name}` has the type `{ty}`"));
        fault.details.show(term);
        let advice = "an ascription, `(M : A)`, can say what an implicit argument is";
        fault.notes.push(advice.to_owned());
        if is_written(name) {
            format!("`{name}`, which is implicit here,")
        } else {
            format!("`{name}`, which this `{head}` leaves implicit,")
        }
    } else if is_written(name) {
        place.span = rule.last_use(name, place.span).unwrap_or(place.span);
        notes.push(format!("it has the type `{ty}`"));
        format!("`{name}`")
    } else if place.is_omitted && place.is_exact {
        notes.push(format!("it has the type `{ty}`{raised}"));
        "this `_`".to_owned()
    } else {
        notes.push(format!("that part has the type `{ty}`{raised}"));
        "an omitted part of this term".to_owned()
    };
    fault.details.show(ty);
    fault.message = format!("{subject} {}", culprit.complaint);
    if let Some(mut ground) = culprit.ground {
        ground.retain(|variable| is_written(&variable.name));
        let mut list = if ground.is_empty() {
            "none of the variables that the rule names is ground here".to_owned()
        } else {
            "ground here:".to_owned()
        };
        for Variable { name, ty, .. } in &ground {
            list += &format!("\n  {name} : {}", ty.as_str().replace('\n', "\n  "));
            fault.details.show(ty);
        }
        notes.push(list);
        // A misspelt name leaves the right one with a single occurrence.
        let mut spare = ground
            .iter()
            .filter(|other| other.fits && rule.occurs_once(&other.name));
        if place.is_exact
            && culprit.hidden_in.is_none()
            && let (Some(Variable { name, .. }), None) = (spare.next(), spare.next())
        {
            notes.push(format!(
                "`{name}` has the same type, and nothing uses it: is that meant?"
            ));
        }
        if place.is_omitted && place.is_exact {
            let advice =
                "`_` asks for reconstruction; to leave a hole and check the rest, write `?`";
            fault.notes.push(advice.to_owned());
        }
    }
    fault.notes.splice(..0, notes);
}

/// Says which of the variables that `fault` shows were named by reconstruction.
pub(super) fn own_up(fault: &mut Fault, rule: &RuleText) {
    let mut names = rule.unwritten();
    names.retain(|&name| fault.details.shown.iter().any(|shown| shown == name));
    names.sort_unstable();
    let names = Vec::from_iter(names.iter().map(|name| format!("`{name}`")));
    let subject = match names.split_last() {
        None => return,
        Some((only, [])) => format!("{only} is a name"),
        Some((last, others)) => format!("{} and {last} are names", others.join(", ")),
    };
    let note = format!("{subject} for what the rule leaves implicit, or writes as `_`");
    fault.notes.push(note);
}
