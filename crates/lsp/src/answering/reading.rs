//! Hovers, jumps and colours.

use std::path::Path;

use lsp_types::{Position, ReferenceParams};
use serde_json::{Value, json};
use treize_analysis::{Cursor, Hover, Programs};

use super::subject::{Language, Signature, Subject};
use crate::abilities::token_type;
use crate::client::{Answer, parameters};
use crate::outcome::Outcome;

pub fn hover(subject: &mut Subject, params: Value) -> Answer {
    let offset = subject.offset(params)?;
    let (hover, language) = match &mut subject.language {
        Language::Lf(signature, file) => {
            let Signature {
                project,
                index,
                reader,
                ..
            } = signature;
            let report = subject.outcome.and_then(Outcome::report);
            let cursor = Cursor {
                file: *file,
                offset,
            };
            (reader.hover(project, index, report, cursor), "twelf")
        }
        Language::Loop(programs) => {
            let path = Path::new(subject.source.name());
            (programs.hover(path, subject.workspace, offset), "loop")
        }
    };
    let Some(hover) = hover else {
        return Ok(Value::Null);
    };
    let (kind, value) = if subject.abilities.markdown {
        ("markdown", markdown(&hover, language))
    } else {
        ("plaintext", format!("{}\n\n{}", hover.code, hover.prose))
    };
    Ok(json!({
        "contents": { "kind": kind, "value": value.trim() },
        "range": subject.lines().range(hover.span),
    }))
}

/// A name may have backticks, and a comment must show as it was written.
fn markdown(hover: &Hover, language: &str) -> String {
    let mut text = String::new();
    if !hover.code.is_empty() {
        let mut fence = "```".to_owned();
        while hover.code.contains(&fence) {
            fence.push('`');
        }
        text = format!("{fence}{language}\n{}\n{fence}\n\n", hover.code);
    }
    for line in hover.prose.lines() {
        let has_pairs = line.matches('`').count() % 2 == 0;
        let mut is_code = false;
        for (offset, character) in line.char_indices() {
            let is_first = line[..offset].trim_start().is_empty();
            if character == '`' && has_pairs {
                is_code = !is_code;
            } else if !is_code
                && ("\\`*_[]<&~|".contains(character) || (is_first && "#>=-+".contains(character)))
            {
                text.push('\\');
            }
            text.push(character);
        }
        text.push_str(if line.is_empty() { "\n" } else { "  \n" });
    }
    text
}

pub fn definition(subject: &mut Subject, params: Value) -> Answer {
    let location = subject.cursor(params)?.and_then(|(signature, cursor)| {
        let site = signature.index.definition(cursor)?;
        Some(subject.locator(&signature.project).locate(site))
    });
    Ok(json!(location))
}

pub fn references(subject: &mut Subject, params: Value) -> Answer {
    let ReferenceParams { context, .. } = parameters(params.clone())?;
    let Some((signature, cursor)) = subject.cursor(params)? else {
        return Ok(Value::Null);
    };
    let sites = signature.index.references(cursor).into_iter();
    let mut locator = subject.locator(&signature.project);
    let wanted = sites.skip(usize::from(!context.include_declaration));
    Ok(wanted.map(|site| json!(locator.locate(site))).collect())
}

pub fn highlights(subject: &mut Subject, params: Value) -> Answer {
    let Some((signature, cursor)) = subject.cursor(params)? else {
        return Ok(Value::Null);
    };
    let (sites, lines) = (signature.index.references(cursor), subject.lines());
    let here = sites.iter().filter(|site| site.file == cursor.file);
    Ok((here.map(|site| json!({ "range": lines.range(site.span) }))).collect())
}

/// Each token takes five numbers, and its place is relative to the last. None spans two lines.
pub fn tokens(subject: &mut Subject, _: Value) -> Answer {
    let tokens = match &subject.language {
        Language::Lf(signature, file) => signature.index.tokens(*file),
        Language::Loop(_) => Programs::tokens(subject.source.text()),
    };
    let (lines, mut last, mut data) = (subject.lines(), Position::default(), Vec::new());
    for token in tokens {
        for piece in lines.pieces(token.span) {
            let start = piece.start;
            let margin = if start.line == last.line {
                last.character
            } else {
                0
            };
            data.extend([
                start.line - last.line,
                start.character - margin,
                piece.end.character - start.character,
                token_type(token.class),
                u32::from(token.is_binding),
            ]);
            last = start;
        }
    }
    Ok(json!({ "data": data }))
}
