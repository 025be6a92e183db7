//! Completion, renaming, and the form that any change takes.

use std::path::Path;
use std::sync::Arc;

use lsp_server::ErrorCode;
use lsp_types::{CompletionItemKind, RenameParams};
use serde_json::{Map, Value, json};
use treize_analysis::{Action, Class, Cursor};
use treize_engine::Project;
use treize_syntax::{Edit, Source};

use super::subject::{Language, Subject};
use crate::abilities::Abilities;
use crate::client::{Answer, Refusal, parameters};
use crate::text::Lines;
use crate::workspace::{Workspace, identity_of};

pub fn completion(subject: &mut Subject, params: Value) -> Answer {
    let offset = subject.offset(params)?;
    let Language::Lf(signature, file) = &mut subject.language else {
        return Ok(Value::Null);
    };
    let cursor = Cursor {
        file: *file,
        offset,
    };
    let found = signature.reader.complete(&signature.project, cursor);
    let range = subject.lines().range(found.span);
    // The editor drops what does not match the word, but anything may replace a hole.
    let word = subject.source.slice(found.span);
    let hole = if word.starts_with('?') || word == "_" {
        word
    } else {
        ""
    };
    let items = found.items.iter().enumerate().map(|(rank, item)| {
        let kind = match item.class {
            Class::Family => CompletionItemKind::Class,
            Class::Constant => CompletionItemKind::Constructor,
            Class::Definition => CompletionItemKind::Function,
            Class::Block => CompletionItemKind::Module,
            Class::Directive | Class::Keyword => CompletionItemKind::Keyword,
            _ => CompletionItemKind::Variable,
        };
        json!({
            "label": item.name,
            "kind": kind,
            "detail": item.detail,
            "sortText": format!("{rank:05}"),
            "filterText": format!("{hole}{}", item.name),
            "textEdit": { "range": range, "newText": item.name },
        })
    });
    Ok(json!({ "isIncomplete": found.is_cut_short, "items": Vec::from_iter(items) }))
}

pub fn prepare_rename(subject: &mut Subject, params: Value) -> Answer {
    let cursor = subject.cursor(params)?;
    let name = cursor.and_then(|(signature, cursor)| signature.index.name_at(cursor));
    Ok(json!(name.map(|site| subject.lines().range(site.span))))
}

pub fn rename(subject: &mut Subject, params: Value) -> Answer {
    let RenameParams { new_name, .. } = parameters(params.clone())?;
    let failed = |reason| Refusal(ErrorCode::RequestFailed, reason);
    let (signature, cursor) = (subject.cursor(params)?)
        .ok_or_else(|| failed("a name in a `.loop` file cannot be renamed".to_owned()))?;
    let action = signature.index.rename(cursor, &new_name).map_err(failed)?;
    Ok(Change::of(action, &signature.project).for_editor(subject.workspace, subject.abilities))
}

/// Edits, by the text that they refer to.
pub struct Change(pub Vec<(Arc<Source>, Vec<Edit>)>);

impl PartialEq for Change {
    fn eq(&self, other: &Change) -> bool {
        fn key((source, edits): &(Arc<Source>, Vec<Edit>)) -> (&str, &[Edit]) {
            (source.name(), edits)
        }
        self.0.iter().map(key).eq(other.0.iter().map(key))
    }
}

impl Change {
    pub fn of(mut action: Action, project: &Project) -> Change {
        action.edits.sort_by_key(|edit| edit.span.file);
        let by_file = (action.edits).chunk_by(|one, other| one.span.file == other.span.file);
        let files = by_file.map(|edits| {
            let local = edits.iter().map(|edit| Edit {
                span: edit.span.span,
                text: edit.text.clone(),
            });
            (project.sources[edits[0].span.file].clone(), local.collect())
        });
        Change(files.collect())
    }

    /// As a `WorkspaceEdit`. With versions, the editor can refuse it if a buffer has moved on.
    pub fn for_editor(&self, workspace: &Workspace, abilities: &Abilities) -> Value {
        let (mut versioned, mut plain) = (Vec::new(), Map::new());
        for (source, edits) in &self.0 {
            let lines = Lines::new(source.text(), abilities.encoding);
            let edits = Value::from_iter(edits.iter().map(|edit| {
                let text = lines.with_own_endings(&edit.text);
                json!({ "range": lines.range(edit.span), "newText": text })
            }));
            let uri = workspace.uri(Path::new(source.name()));
            if abilities.versioned_edits {
                let document = workspace.identified(identity_of(source));
                let version = document.map(|document| document.version);
                let document = json!({ "uri": uri, "version": version });
                versioned.push(json!({ "textDocument": document, "edits": edits }));
            } else {
                plain.insert(uri.0, edits);
            }
        }
        if abilities.versioned_edits {
            json!({ "documentChanges": versioned })
        } else {
            json!({ "changes": plain })
        }
    }
}
