//! A signature and a derivation as texts in a structure, for those who draw them.

use treize_elab::{Signature, Typed};
use treize_print::{Naming, Style};
use treize_search::Evidence;
use treize_syntax::{Source, Span, parse_goal};
use treize_unify::{Constant, Head, Scope, View};

use crate::inferences::inferences;
use crate::query::Query;
use crate::state::State;
use crate::{Diagnostic, Session, Solution};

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

/// A derivation that the kernel has checked, unless its solution has constraints.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// The values of the goal's variables.
    pub solution: Solution,
    /// In preorder.
    pub nodes: Vec<Inference>,
}

/// One step of a derivation.
#[derive(Clone, Debug)]
pub struct Inference {
    /// The name of the rule or the hypothesis.
    pub rule: String,
    /// Which of the two it is.
    pub is_hypothesis: bool,
    /// The parameters and hypotheses that its parent lacks, as `x : A`.
    pub assumes: Vec<String>,
    /// What it concludes.
    pub judgment: String,
    /// Their positions among the nodes.
    pub premises: Vec<usize>,
}

/// The signature of `session`. The limits count afresh for each declaration.
pub fn outline(session: &mut Session) -> Result<Outline, Diagnostic> {
    session.begin();
    let state = &mut session.state;
    let constants: Vec<Constant> = state.origins.constants().collect();
    let mut items = Vec::new();
    for (position, &constant) in constants.iter().enumerate() {
        state.signature.store.clear();
        let texts = state.limited(|state| {
            let role = role(state, constant);
            let mut printer = state.signature.printer(Naming::default(), Style::ONE_LINE);
            Ok((role, printer.declaration(constant)))
        });
        let Some((source, span)) = state.origins.of(constant) else {
            continue;
        };
        let (role, declaration) = texts.map_err(|failure| failure.diagnostic(source, span))?;
        let previous = position
            .checked_sub(1)
            .and_then(|it| state.origins.of(constants[it]));
        let (before, after) = surroundings(source, span, previous);
        items.push(Item {
            name: state.signature.notation.name(constant).to_owned(),
            shadowed: state.signature.notation.is_shadowed(constant),
            file: source.name().to_owned(),
            before: before.to_owned(),
            after: after.to_owned(),
            declaration,
            role,
        });
    }
    Ok(Outline { items })
}

fn surroundings<'a>(
    source: &'a Source,
    span: Span,
    previous: Option<(&Source, Span)>,
) -> (&'a str, &'a str) {
    let previous = previous.filter(|it| std::ptr::eq(it.0, source));
    let start = previous.map_or(0, |it| it.1.end.min(span.start));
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
                .signature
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

/// The derivation of the first solution of `goal`. A judgment is cut short after so many nodes.
pub fn derivation(
    session: &mut Session,
    goal: &str,
    nodes_per_judgment: usize,
) -> Result<Option<Derivation>, Diagnostic> {
    let style = session.options.style();
    session.on_text("<goal>", goal, |state, span| {
        let (tree, goal) = parse_goal(goal, &|name| state.fixity(name))?;
        let mut query = Query::start(state, &tree, goal, &[], Evidence::Derivation)?;
        if !query.advance(state)? {
            return Ok(None);
        }
        let Some(proof) = query.certify(state, span)? else {
            return Ok(None);
        };
        let solution = query.solution(state, Some(proof), style);
        let style = Style {
            nodes: nodes_per_judgment,
            ..Style::ONE_LINE
        };
        Ok(Some(Derivation {
            solution,
            nodes: nodes(
                &mut state.signature,
                proof.typed,
                query.source.naming(),
                style,
            ),
        }))
    })
}

fn nodes(signature: &mut Signature, proof: Typed, naming: Naming, style: Style) -> Vec<Inference> {
    let inferences = inferences(signature, proof);
    let (mut printer, mut nodes) = (signature.printer(naming, style), Vec::<Inference>::new());
    let mut entered = Scope::EMPTY;
    for inference in inferences {
        if std::mem::replace(&mut entered, inference.scope) != inference.scope {
            printer.enter(inference.scope);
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
