//! What is known of the name or the subterm at a point.

use treize_engine::{Constant, Description, Engine, Project, Verdict};
use treize_syntax::{Source, Span, TokenKind};

use super::loaded::{Reader, Surroundings, is_word};
use super::unfinished::finished;
use crate::checker::Report;
use crate::index::Index;
use crate::place::{Cursor, Hover, Site};

/// A subterm that is longer is not repeated before its type.
const LONGEST_QUOTED: usize = 60;

/// The directives that are shown with a family, as they were written.
const CLAIMS: [&str; 7] = [
    "%mode",
    "%unique",
    "%worlds",
    "%terminates",
    "%reduces",
    "%covers",
    "%total",
];

impl Reader {
    /// The type of what stands at `cursor`, and for a constant its declaration, its directives and
    /// the comment above it. Whether a family is total is taken from `report`.
    pub fn hover(
        &mut self,
        project: &Project,
        index: &Index,
        report: Option<&Report>,
        cursor: Cursor,
    ) -> Option<Hover> {
        let around = self.surroundings(project, cursor)?;
        let (step, _) = around.step.as_ref()?;
        let token = around.token();
        if token.is_some_and(|token| {
            matches!(token.kind, TokenKind::LineComment | TokenKind::BlockComment)
        }) {
            return None;
        }
        let point = Span::between(around.offset as usize, around.offset as usize);
        let word = token.filter(|token| is_word(token.kind));
        let span = word.map_or(point, |word| word.span);
        let text = finished(&around.text()[..around.in_text(step.span).end as usize]);
        let describe = |engine: &mut Engine| engine.describe(&text, around.in_text(span));
        let description = self.engine.as_of(&around.before, describe).flatten();

        let (mut code, mut prose) = (Vec::new(), Vec::new());
        let definition = word.and_then(|_| index.definition(cursor));
        if let Some(site) = definition
            && let Some(constant) = self.constant_at(site)
        {
            code.extend(self.engine.brief_declaration(constant));
            if self.engine.family_of(constant) == constant {
                let claims = self.claims(index, site);
                prose.extend(self.totality(constant, &claims, report));
                code.extend(claims.into_iter().map(|(_, text)| text));
            }
            prose.extend(index.comment_above(site));
        } else if let Some(site) = definition
            && description.is_none()
            && let Some((source, step)) = self.step_at(site)
            && (site.file, step.span) != (cursor.file, around.step.as_ref()?.0.span)
        {
            // A block, or a declaration that has failed.
            code.push(source.slice(step.span).to_owned());
            prose.extend(index.comment_above(site));
        }
        let mut span = span;
        if let Some(description) = description {
            let is_alone = code.is_empty();
            if word.is_none() {
                span = within(around.in_source(description.span), step.span);
            }
            code.extend(instance(&around, step.span, &description, is_alone));
        }
        (!code.is_empty()).then(|| Hover {
            span,
            code: code.join("\n"),
            prose: prose.join("\n\n"),
        })
    }

    /// The directives about the family that is declared at `site`, each with its place and text.
    fn claims(&self, index: &Index, site: Site) -> Vec<(Site, String)> {
        let mentions = index.references(Cursor {
            file: site.file,
            offset: site.span.start,
        });
        let steps = self.steps_at(&mentions).into_iter();
        let claim = |(file, source, span): (usize, &Source, Span)| {
            let text = source.slice(span);
            let bare = text.trim_start_matches("%trustme").trim_start();
            let is_claim = CLAIMS.iter().any(|claim| bare.starts_with(claim));
            is_claim.then(|| (Site { file, span }, text.to_owned()))
        };
        steps.filter_map(claim).collect()
    }

    /// Whether `family` is total, in words, if it has a mode.
    fn totality(
        &self,
        family: Constant,
        claims: &[(Site, String)],
        report: Option<&Report>,
    ) -> Option<String> {
        let Some((site, text)) = claims.iter().rfind(|(_, text)| text.contains("%total")) else {
            return (!claims.is_empty()).then(|| "It has no %total.".to_owned());
        };
        if text.starts_with("%trustme") {
            return Some("Its totality is taken on trust.".to_owned());
        }
        let (source, _) = self.step_at(*site)?;
        let trusted = self.engine.trusted_below(family).into_iter();
        let trusted = Vec::from_iter(trusted.map(|lower| self.engine.name_of(lower)));
        let words = match report.and_then(|report| report.verdict(source, site.span)) {
            Some(Verdict::Proved) if !trusted.is_empty() => {
                return Some(format!(
                    "It is total, given trust in {}.",
                    trusted.join(", ")
                ));
            }
            Some(Verdict::Proved) => "It is total.",
            Some(Verdict::Unfinished) => "It is not proved total: its proof rests on a hole.",
            Some(Verdict::Skipped) => "It is not proved total: its proof rests on an error.",
            Some(_) => "It is not proved total: its %total fails.",
            None if report.is_some() => "Its %total is still being checked.",
            None => "It is claimed to be total.",
        };
        Some(words.to_owned())
    }
}

/// The brackets that were added to read a declaration are no part of it.
fn within(span: Span, declaration: Span) -> Span {
    Span {
        start: span.start.min(declaration.end),
        end: span.end.min(declaration.end),
    }
}

/// The lines that say what a subterm is in its place. Under the declaration of its head they are
/// comments, and only what that does not say already.
fn instance(
    around: &Surroundings,
    declaration: Span,
    description: &Description,
    is_alone: bool,
) -> Vec<String> {
    let written = (around.source).slice(within(around.in_source(description.span), declaration));
    let mut quoted = Vec::from_iter(written.split_whitespace()).join(" ");
    if quoted.chars().count() > LONGEST_QUOTED {
        quoted = "…".to_owned();
    }
    let mut lines = Vec::new();
    match &description.ty {
        Some(ty) if is_alone => lines.push(format!("{quoted} : {ty}")),
        Some(ty) if !description.implicit.is_empty() || written.contains(' ') => {
            lines.push(comment(&format!("here {quoted} : {ty}")));
        }
        None if is_alone => lines.push(quoted),
        _ => {}
    }
    if let Some(value) = &description.value
        && value != written
    {
        lines.push(comment(&format!("stands for {value}")));
    }
    let implicit = description.implicit.iter();
    lines.extend(implicit.map(|(name, value)| comment(&format!("with {name} = {value}"))));
    lines
}

fn comment(text: &str) -> String {
    format!("% {}", text.replace('\n', "\n% "))
}
