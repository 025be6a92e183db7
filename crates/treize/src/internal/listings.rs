//! Lists of what a configuration or a signature holds.

use std::path::PathBuf;

use treize_domains::Domain;
use treize_print::{Naming, Style};
use treize_unify::Constant;

use crate::files::Development;
use crate::{Diagnostic, Session};

/// The source files that `paths` stand for and their texts, up to one that cannot be read.
pub fn listed_files(paths: &[PathBuf]) -> (Vec<(PathBuf, String)>, Option<Diagnostic>) {
    let mut files = Vec::new();
    for source in paths.iter().flat_map(|path| Development::new(None, path)) {
        match source {
            Ok(source) => files.push((source.name().into(), source.text().to_owned())),
            Err(problem) => return (files, Some(problem)),
        }
    }
    (files, None)
}

/// The declaration of every constant and block, shadowed or not, oldest first.
pub fn declarations(session: &mut Session) -> Vec<String> {
    session.begin();
    let style = Style {
        quantifiers: false,
        ..session.options.style()
    };
    let state = &mut session.state;
    let signature = &mut state.signature;
    signature.store.clear();
    let declaration = |constant| {
        let text = (signature.printer(Naming::default(), style)).declaration(constant);
        match signature.is_abbreviation(constant) {
            true => format!("%abbrev {text}"),
            false => text,
        }
    };
    let mut all: Vec<String> = state.origins.constants().map(declaration).collect();
    for block in state.origins.blocks() {
        all.insert(block.position, block.declaration.clone());
    }
    all
}

/// The declaration of the latest block called `name`.
pub fn block_declaration<'a>(session: &'a Session, name: &str) -> Option<&'a str> {
    let mut blocks = session.state.origins.blocks().iter();
    Some(&blocks.rfind(|block| block.name == name)?.declaration)
}

/// Each family, with the other families whose objects can occur in its own.
pub fn subordination(session: &Session) -> Vec<(&str, Vec<&str>)> {
    let state = &session.state;
    let name = |family| state.signature.notation.name(family);
    let row = |family: Constant| {
        let below = state.theory.subordinates(family);
        let others = below.iter().copied().filter(|&it| it != family);
        (!below.is_empty()).then(|| (name(family), others.map(name).collect()))
    };
    let constants = state.origins.constants();
    let families = constants.filter(|&it| !state.signature.is_object(it));
    families.filter_map(row).collect()
}

/// What `%use` accepts.
pub fn domain_names() -> impl Iterator<Item = &'static str> {
    Domain::ALL.iter().map(|domain| domain.name)
}
