//! Adding the missing cases of a proof, splitting a variable, and offering searches.

use treize_engine::{Constant, Engine, Project, Step};
use treize_syntax::{Edit, Name, Span, TokenKind};

use super::loaded::{Reader, Surroundings};
use crate::place::{Action, Cursor, Site};
use crate::search::Search;

impl Reader {
    /// What can be written for the declaration at `cursor`.
    pub fn actions(&mut self, project: &Project, cursor: Cursor) -> Vec<Action> {
        let Some(around) = self.surroundings(project, cursor) else {
            return Vec::new();
        };
        let Some((step, after)) = &around.step else {
            return Vec::new();
        };
        let actions = self.engine.as_of(after, |engine| {
            let families = families(engine, &around, step).into_iter();
            let mut actions = Vec::from_iter(
                families.filter_map(|family| cases(engine, project, &around, family)),
            );
            actions.extend(split(engine, &around, step, cursor.file));
            actions
        });
        actions.unwrap_or_default()
    }

    /// What can be searched for at `cursor`. Nothing is searched yet.
    pub fn searches(&mut self, project: &Project, cursor: Cursor) -> Vec<Search> {
        let Some(around) = self.surroundings(project, cursor) else {
            return Vec::new();
        };
        let Some((step, after)) = &around.step else {
            return Vec::new();
        };
        let holes = step
            .holes
            .iter()
            .map(|hole| Search::Fill(hole.goal.name.clone()));
        let mut searches = Vec::from_iter(holes);
        searches.dedup();
        self.engine.as_of(after, |engine| {
            for family in families(engine, &around, step) {
                if engine.is_statement(family) {
                    let name = engine.name_of(family).to_owned();
                    searches.extend([Search::Prove(name.clone()), Search::Refute(name)]);
                }
            }
        });
        searches
    }
}

/// The families that `step` declares, claims something of, or is a case in the proof of.
fn families(engine: &Engine, around: &Surroundings, step: &Step) -> Vec<Constant> {
    if let Some(&constant) = step.constants.first() {
        let family = engine.family_of(constant);
        let is_meant = family == constant || engine.has_worlds(family) || !step.holes.is_empty();
        return Vec::from_iter(is_meant.then_some(family));
    }
    let text = around.source.slice(step.span);
    if text.starts_with("%theorem") {
        let names = around
            .tokens()
            .filter(|token| token.kind == TokenKind::Name);
        let stated = names
            .take(1)
            .filter_map(|name| engine.constant(around.source.slice(name.span)));
        return stated.collect();
    }
    let claims = [
        "%mode",
        "%worlds",
        "%total",
        "%covers",
        "%terminates",
        "%prove",
        "%establish",
    ];
    if !claims.iter().any(|claim| text.starts_with(claim)) {
        return Vec::new();
    }
    let words = around
        .tokens()
        .take_while(|token| token.span.end <= step.span.end);
    let named = words.filter_map(|token| engine.constant(around.source.slice(token.span)));
    let mut families = Vec::from_iter(named.filter(|&named| engine.family_of(named) == named));
    families.dedup();
    families
}

fn cases(
    engine: &mut Engine,
    project: &Project,
    around: &Surroundings,
    family: Constant,
) -> Option<Action> {
    let (name, repair) = engine.add_cases(family, &around.source)?;
    let file = (project.sources.iter()).position(|source| source.name() == name)?;
    let edit = |Edit { span, text }| Edit {
        span: Site { file, span },
        text,
    };
    Some(Action {
        title: format!("add the missing cases of `{}`", engine.name_of(family)),
        edits: repair.edits.into_iter().map(edit).collect(),
    })
}

fn split(engine: &mut Engine, around: &Surroundings, step: &Step, file: usize) -> Option<Action> {
    let (&rule, word) = (step.constants.first()?, around.token()?);
    let text = around.source.slice(word.span);
    let variable = Name {
        text,
        span: word.span,
    };
    if word.kind != TokenKind::Name || !variable.is_uppercase() || engine.is_defined(rule) {
        return None;
    }
    let clauses = engine.split(rule, text).ok()?;
    let title = if clauses.is_empty() {
        format!("remove this rule, since `{text}` can have no value")
    } else {
        format!("split `{text}`")
    };
    let lines = comments(around, step.span).chain(clauses.iter().map(String::as_str));
    Some(Action {
        title,
        edits: vec![Edit {
            span: Site {
                file,
                span: step.span,
            },
            text: Vec::from_iter(lines).join("\n"),
        }],
    })
}

/// Those within `span`, which the new clauses would otherwise lose.
fn comments(around: &Surroundings, span: Span) -> impl Iterator<Item = &str> {
    let within = around
        .tokens()
        .take_while(move |token| token.span.end <= span.end);
    within
        .filter(move |token| span.start <= token.span.start)
        .filter(|token| matches!(token.kind, TokenKind::LineComment | TokenKind::BlockComment))
        .map(|token| around.source.slice(token.span).trim_end())
}
