//! The outline of a file, and the search of the workspace.

use std::collections::{BTreeSet, HashSet};

use lsp_types::{SymbolKind, WorkspaceSymbolParams};
use serde_json::{Value, json};
use treize_analysis::{Class, Symbol};
use treize_engine::Files;

use super::subject::{Analyses, Language, Locator, Subject};
use crate::abilities::Abilities;
use crate::client::{Answer, parameters};
use crate::text::Lines;
use crate::workspace::{Root, Workspace, identity_of};

/// Of each project. An editor asks again as the query grows.
const MOST_FOUND: usize = 500;

pub fn outline(subject: &mut Subject, _: Value) -> Answer {
    let Language::Lf(signature, file) = &subject.language else {
        return Ok(Value::Null);
    };
    let symbols = signature.index.symbols(*file);
    if subject.abilities.nested_symbols {
        let lines = subject.lines();
        return Ok(tree(&symbols, &lines));
    }
    let mut all = Vec::from_iter(symbols.iter().flat_map(|symbol| &symbol.children));
    all.extend(&symbols);
    all.sort_by_key(|symbol| symbol.site);
    let mut locator = subject.locator(&signature.project);
    Ok((all.into_iter().map(|symbol| flat(symbol, &mut locator))).collect())
}

/// Editors find the symbol at a point by ranges, so a family's range spans its children, and these
/// are only the rules that come before any other symbol.
fn tree(symbols: &[Symbol], lines: &Lines) -> Value {
    let mut outline = Vec::new();
    for (position, symbol) in symbols.iter().enumerate() {
        let next = symbols.get(position + 1);
        let follows = |rule: &Symbol| next.is_none_or(|next| rule.site < next.site);
        let (near, far) = symbol
            .children
            .split_at(symbol.children.partition_point(follows));
        outline.push((symbol, near));
        outline.extend(far.iter().map(|rule| (rule, &[][..])));
    }
    outline.sort_by_key(|(symbol, _)| symbol.site);
    (outline
        .into_iter()
        .map(|(symbol, children)| node(symbol, children, lines)))
    .collect()
}

fn node(symbol: &Symbol, children: &[Symbol], lines: &Lines) -> Value {
    let last = children.last().unwrap_or(symbol);
    json!({
        "name": symbol.name,
        "detail": symbol.family.as_deref().unwrap_or_default(),
        "kind": kind(symbol.class),
        "range": lines.range(symbol.site.span.join(last.site.span)),
        "selectionRange": lines.range(symbol.name_site.span),
        "children": Vec::from_iter(children.iter().map(|child| node(child, &[], lines))),
    })
}

fn flat(symbol: &Symbol, locator: &mut Locator) -> Value {
    let mut information = json!({
        "name": symbol.name,
        "kind": kind(symbol.class),
        "location": locator.locate(symbol.site),
    });
    if let Some(family) = &symbol.family {
        information["containerName"] = json!(family);
    }
    information
}

/// These are all of the protocol's first version, which every editor knows.
fn kind(class: Class) -> SymbolKind {
    match class {
        Class::Family => SymbolKind::Class,
        Class::Definition => SymbolKind::Function,
        Class::Block => SymbolKind::Namespace,
        _ => SymbolKind::Constructor,
    }
}

/// In the projects of the open documents, and in the `sources.cfg` of each open folder.
pub fn search(
    analyses: &mut Analyses,
    workspace: &Workspace,
    abilities: &Abilities,
    params: Value,
) -> Answer {
    let WorkspaceSymbolParams { query, .. } = parameters(params)?;
    let configurations = (workspace.folders.iter()).map(|folder| folder.join("sources.cfg"));
    let mut roots = BTreeSet::from_iter(configurations.filter(|path| workspace.is_file(path)));
    for root in workspace.roots() {
        if let Root::Signature(path) = root {
            roots.insert(path.clone());
        }
    }
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    for root in roots {
        let signature = analyses.signature(&root, workspace);
        let mut locator = Locator::new(&signature.project, workspace, abilities.encoding);
        for symbol in signature.index.search(&query).iter().take(MOST_FOUND) {
            let file = identity_of(&signature.project.sources[symbol.site.file]);
            if seen.insert((file.to_owned(), symbol.name_site.span)) {
                found.push(flat(symbol, &mut locator));
            }
        }
    }
    Ok(found.into())
}
