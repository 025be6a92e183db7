//! The names that could stand at a point, best first.

use treize_engine::{Candidate, Engine, Fit, Project};
use treize_syntax::{DIRECTIVES, Span, TokenKind};

use super::loaded::{Reader, Surroundings, is_word};
use super::unfinished::finished;
use crate::place::{Class, Cursor};

const MOST_OFFERED: usize = 200;

/// What could be typed at a point.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    /// The word that each of them replaces, which may be empty.
    pub span: Span,
    /// Best first. The letters before the point occur in each, in order.
    pub items: Vec<Completion>,
    /// Whether there are more.
    pub is_cut_short: bool,
}

/// A word that could be typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    /// The word.
    pub name: String,
    /// Its type, if it has one.
    pub detail: String,
    /// What it is.
    pub class: Class,
    /// Whether it has the type that is expected, perhaps once it is given arguments.
    pub fits: bool,
}

impl Reader {
    /// The names in scope at `cursor`, ranked by the type that is expected there.
    pub fn complete(&mut self, project: &Project, cursor: Cursor) -> Completions {
        let Some(around) = self.surroundings(project, cursor) else {
            return Completions::default();
        };
        let point = Span::between(around.offset as usize, around.offset as usize);
        let span = match around.token() {
            Some(token) if is_word(token.kind) => token.span,
            Some(token) if token.span.start < around.offset && is_comment(token.kind) => {
                return Completions::default();
            }
            _ => point,
        };
        let typed = around.source.slice(span.to(point));
        let mut items = if typed.starts_with('%') {
            let directives = DIRECTIVES.iter().filter(|name| name.starts_with(typed));
            Vec::from_iter(directives.map(|name| plain(name, Class::Directive)))
        } else {
            let names = |engine: &mut Engine| names(engine, &around, span, typed);
            (self.engine.as_of(&around.before, names)).unwrap_or_default()
        };
        let is_cut_short = items.len() > MOST_OFFERED;
        items.truncate(MOST_OFFERED);
        Completions {
            span,
            items,
            is_cut_short,
        }
    }
}

fn is_comment(kind: TokenKind) -> bool {
    matches!(kind, TokenKind::LineComment | TokenKind::BlockComment)
}

fn plain(name: &str, class: Class) -> Completion {
    Completion {
        name: name.to_owned(),
        detail: String::new(),
        class,
        fits: true,
    }
}

/// The names for the `word`, of which `typed` stands before the point.
fn names(engine: &mut Engine, around: &Surroundings, word: Span, typed: &str) -> Vec<Completion> {
    // A hole or a `_` is there to be replaced, by anything.
    let typed = if typed.starts_with('?') || typed == "_" {
        ""
    } else {
        typed
    };
    let is_wanted = |name: &str| has_in_order(name, typed);
    let (word, text) = (around.in_text(word), around.text());
    let before = format!("{} _", &text[..word.start as usize]);
    let place = Span::between(before.len() - 1, before.len());
    let end = (around.step.as_ref()).map_or(0, |(step, _)| around.in_text(step.span).end);
    let after = &text[word.end as usize..end.max(word.end) as usize];

    let first = around.tokens().find(|token| !is_comment(token.kind));
    let directive = first.filter(|token| token.kind == TokenKind::Directive);
    let directive = directive.map(|token| around.source.slice(token.span));
    let mut ask = |text: &str, place| engine.candidates(text, place, &is_wanted, MOST_OFFERED + 1);
    let candidates = (ask(&finished(&format!("{before} {after}")), place))
        .or_else(|| ask(&finished(&before), place));
    let candidates = match candidates {
        Some(candidates) if candidates.iter().any(|one| one.fit != Fit::Not) => candidates,
        // Outside its terms, a directive names families.
        _ if directive.is_some() => ask("- : _ .", Span::between(4, 5)).unwrap_or_default(),
        Some(candidates) => candidates,
        None => ask("- = _ .", Span::between(4, 5)).unwrap_or_default(),
    };
    let mut items = Vec::new();
    if matches!(directive, Some("%worlds" | "%block")) && !before.contains([')', ':']) {
        let blocks = engine.block_names().filter(|name| is_wanted(name));
        items.extend(blocks.map(|name| plain(name, Class::Block)));
    }
    items.extend(candidates.into_iter().map(|one| completion(engine, one)));
    items
}

fn completion(engine: &Engine, candidate: Candidate) -> Completion {
    let class = match candidate.constant {
        None => Class::Variable,
        Some(constant) if engine.is_defined(constant) => Class::Definition,
        Some(constant) if engine.family_of(constant) == constant => Class::Family,
        Some(_) => Class::Constant,
    };
    Completion {
        name: candidate.name,
        detail: Vec::from_iter(candidate.classifier.split_whitespace()).join(" "),
        class,
        fits: candidate.fit <= Fit::Applied,
    }
}

/// Whether the characters of `typed` occur in `name` in order, in either case.
fn has_in_order(name: &str, typed: &str) -> bool {
    let mut rest = name.chars();
    (typed.chars()).all(|wanted| rest.any(|found| found.eq_ignore_ascii_case(&wanted)))
}
