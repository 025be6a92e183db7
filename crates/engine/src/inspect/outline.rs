//! A signature as texts in a structure, for those who draw it.

use treize_print::{Naming, Style};
use treize_signature::Origin;
use treize_unify::{Constant, View};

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
    /// The constant.
    pub name: String,
    /// Whether a later constant has taken its name.
    pub shadowed: bool,
    /// The file that it stands in.
    pub file: String,
    /// The source text between the declaration before it in that file and itself.
    pub before: String,
    /// The rest of its last line.
    pub after: String,
    /// The declaration, as reconstructed.
    pub declaration: String,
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
    },
    /// An object of a syntactic family.
    Constructor {
        /// That family.
        family: String,
    },
    /// An object of a judgment.
    Rule {
        /// That judgment.
        family: String,
        /// In the order they run.
        premises: Vec<String>,
        /// What it concludes.
        conclusion: String,
    },
    /// A definition or an abbreviation.
    Definition,
}

impl Engine {
    /// The signature. The limits count afresh for each declaration.
    pub fn outline(&mut self) -> Result<Outline, Diagnostic> {
        let texts = self.for_each_constant(|engine, constant| {
            let role = role(&mut engine.state, constant);
            let mut printer = engine.state.printer(Naming::default(), Style::ONE_LINE);
            (role, printer.declaration(constant))
        })?;
        let (signature, mut previous) = (&self.state.signature, None);
        let mut items = Vec::new();
        for (origin, (role, declaration)) in signature.origins().iter().zip(texts) {
            let (before, after) = surroundings(origin, previous.replace(origin));
            items.push(Item {
                name: signature.notation.name(origin.constant).to_owned(),
                shadowed: signature.notation.is_shadowed(origin.constant),
                file: origin.source.name().to_owned(),
                before: before.to_owned(),
                after: after.to_owned(),
                declaration,
                role,
            });
        }
        Ok(Outline { items })
    }
}

fn surroundings<'a>(origin: &'a Origin, previous: Option<&Origin>) -> (&'a str, &'a str) {
    let Origin { source, span, .. } = origin;
    let previous = previous.filter(|previous| std::sync::Arc::ptr_eq(&previous.source, source));
    let start = previous.map_or(0, |previous| previous.span.end.min(span.start));
    let after = source.text()[span.end as usize..].lines().next();
    (
        &source.text()[start as usize..span.start as usize],
        after.unwrap_or_default(),
    )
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
                    .map(|it| it.sign())
                    .collect();
                signs.join(" ")
            }),
        },
        Some(family) if is_syntax(state, family) => Role::Constructor {
            family: notation.name(family).to_owned(),
        },
        Some(family) => {
            let family = notation.name(family).to_owned();
            let (premises, conclusion) = state
                .printer(Naming::default(), Style::ONE_LINE)
                .rule(entry.classifier);
            Role::Rule {
                family,
                premises,
                conclusion,
            }
        }
    }
}
