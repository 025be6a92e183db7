//! A signature as texts in a structure, for those who draw it.

use std::sync::Arc;

use treize_print::{Naming, Printer, Style, Tagged};
use treize_signature::Origin;
use treize_unify::{Constant, View};

use super::totality::{Totality, totality};
use super::written::{Passage, passages};
use crate::diagnostic::Diagnostic;
use crate::engine::Engine;
use crate::state::State;

/// The declarations of a signature, in order.
#[derive(Clone, Debug)]
pub struct Outline {
    /// One for each constant.
    pub items: Vec<Item>,
}

/// A declaration.
#[derive(Clone, Debug)]
pub struct Item {
    /// The constant, as tags refer to it.
    pub constant: Constant,
    /// Its name.
    pub name: String,
    /// Whether a later constant has taken its name.
    pub shadowed: bool,
    /// The file that it stands in.
    pub file: String,
    /// What stands between it and the line of the declaration before it, or the start of the file.
    pub before: Vec<Passage>,
    /// What follows it on its last line.
    pub after: Vec<Passage>,
    /// The later lines of its file, if it is the last declaration there.
    pub closing: Vec<Passage>,
    /// The declaration, as reconstructed. Its first piece is the name.
    pub declaration: Tagged,
    /// What it is.
    pub role: Role,
}

/// What a constant is to a reader. LF itself does not tell syntax from judgments.
#[derive(Clone, Debug)]
pub enum Role {
    /// A family with no index and no mode, which is built from such families only.
    Syntax,
    /// Any other family.
    Judgment {
        /// As in `+ + -`, for the explicit arguments.
        mode: Option<String>,
        /// The names of the blocks of its `%worlds`.
        worlds: Option<Vec<String>>,
        /// What came of its `%total`.
        totality: Option<Totality>,
    },
    /// An object of a syntactic family.
    Constructor {
        /// That family.
        family: String,
    },
    /// An object of a judgment.
    Rule {
        /// That judgment's name.
        family: String,
        /// That judgment, whose name a later one may have taken.
        judgment: Constant,
        /// In the order they run.
        premises: Vec<Tagged>,
        /// What it concludes.
        conclusion: Tagged,
    },
    /// A definition or an abbreviation.
    Definition,
}

impl Engine {
    /// The signature. The limits count afresh for each declaration.
    pub fn outline(&mut self) -> Result<Outline, Diagnostic> {
        let texts = self.for_each_constant(|engine, constant| {
            let role = role(&mut engine.state, constant);
            (role, printer(&mut engine.state).declaration(constant))
        })?;
        let (origins, notation) = (
            self.state.signature.origins(),
            &self.state.signature.notation,
        );
        let mut items = Vec::new();
        // What the previous declaration has left for this one, if they are of one text.
        let mut left_over = None;
        for (position, (role, declaration)) in texts.into_iter().enumerate() {
            let Origin {
                constant,
                ref source,
                span,
            } = origins[position];
            let text = source.text();
            let before = left_over.take().unwrap_or_else(|| {
                let opening = passages(&text[..span.start as usize], notation, Some(constant));
                [opening.first_line, opening.later].concat()
            });
            let next = origins.get(position + 1);
            let next = next.filter(|next| Arc::ptr_eq(&next.source, source));
            // The constants of one `%solve` share its span.
            let end = next.map_or(text.len(), |next| next.span.start.max(span.end) as usize);
            let limit = origins.get(position + 1).map(|later| later.constant);
            let following = passages(&text[span.end as usize..end], notation, limit);
            let mut closing = Vec::new();
            if next.is_some() {
                left_over = Some(following.later);
            } else {
                closing = following.later;
            }
            items.push(Item {
                constant,
                name: notation.name(constant).to_owned(),
                shadowed: notation.is_shadowed(constant),
                file: source.name().to_owned(),
                before,
                after: following.first_line,
                closing,
                declaration,
                role,
            });
        }
        Ok(Outline { items })
    }
}

fn printer(state: &mut State) -> Printer<'_, Tagged> {
    state
        .printer(Naming::default(), Style::ONE_LINE)
        .with_sink()
}

fn is_syntax(state: &State, family: Constant) -> bool {
    let store = &state.signature.store;
    let is_plain = |family| {
        store.view(store.entry(family).classifier) == View::Type
            && state.theory.mode(family).is_none()
    };
    let has_plain_parts = |&rule: &Constant| {
        let mut ty = store.entry(rule).classifier;
        while let View::Pi(_, from, to) | View::Arrow(from, to) = store.view(ty) {
            if !store.target(from).is_some_and(is_plain) {
                return false;
            }
            ty = to;
        }
        true
    };
    is_plain(family) && state.theory.rules(family).iter().all(has_plain_parts)
}

fn role(state: &mut State, constant: Constant) -> Role {
    let (entry, notation) = (
        state.signature.store.entry(constant),
        &state.signature.notation,
    );
    match state.signature.store.target(entry.classifier) {
        _ if entry.value.is_some() => Role::Definition,
        None if is_syntax(state, constant) => Role::Syntax,
        None => Role::Judgment {
            mode: state.theory.mode(constant).map(|mode| {
                let signs: Vec<&str> = mode[notation.implicit(constant)..]
                    .iter()
                    .map(|polarity| polarity.sign())
                    .collect();
                signs.join(" ")
            }),
            worlds: state.theory.world_names(constant),
            totality: totality(state, constant),
        },
        Some(family) if is_syntax(state, family) => Role::Constructor {
            family: notation.name(family).to_owned(),
        },
        Some(judgment) => {
            let family = notation.name(judgment).to_owned();
            let classifier = entry.classifier;
            let (premises, conclusion) = printer(state).rule(classifier);
            Role::Rule {
                family,
                judgment,
                premises,
                conclusion,
            }
        }
    }
}
