//! A rule with a metavariable for each of its variables, so that it can be split or shown.

use treize_signature::Notation;
use treize_unify::{Constant, Scope, Store, Telescope, Term};

pub(super) struct OpenRule {
    pub conclusion: Term,
    /// In the order that they run.
    pub premises: Vec<Term>,
    /// Outermost first.
    pub variables: Vec<Term>,
    /// Of those that are no hole.
    pub names: Vec<(Term, String)>,
    pub holes: Vec<Term>,
}

impl OpenRule {
    pub fn of(store: &mut Store, notation: &Notation, rule: Constant) -> OpenRule {
        let mut telescope = Telescope::new(store.entry(rule).classifier);
        let (mut premises, mut variables) = (Vec::new(), Vec::new());
        let (mut names, mut holes) = (Vec::new(), Vec::new());
        while let Some((hint, ty)) = telescope.domain(store) {
            let variable = store.meta(Scope::EMPTY, ty);
            if telescope.is_at_premise(store) {
                premises.insert(0, ty);
            } else {
                variables.push(variable);
                if hint == Notation::HOLE {
                    holes.push(variable);
                } else if let Some(name) = notation.text(hint) {
                    names.push((variable, name.to_owned()));
                }
            }
            telescope.supply(store, variable);
        }
        OpenRule {
            conclusion: telescope.rest(store),
            premises,
            variables,
            names,
            holes,
        }
    }
}
