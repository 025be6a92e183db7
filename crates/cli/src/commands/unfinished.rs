//! Loading files that someone is still working on, to ask about them.

use treize_engine::{Diagnostic, DiagnosticKind, Engine, Event};

use crate::arguments::Preload;
use crate::terminal::output;

/// Loads in silence, and gives the errors. A file that cannot be read is reported, and gives `None`.
pub fn load(engine: &mut Engine, preload: &Preload) -> Option<Vec<Diagnostic>> {
    engine.options.answers = false;
    engine.options.allow_unsafe = preload.trust.allow_unsafe;
    let mut errors: Vec<Diagnostic> = Vec::new();
    for source in preload.sources() {
        let summary = source.load(engine, |event| {
            if let Event::Diagnostic(error) = event {
                errors.push(error);
            }
        });
        if summary.unreadable > 0 {
            errors.retain(|error| error.kind() == DiagnosticKind::Unreadable);
            errors.iter().for_each(output::diagnostic);
            return None;
        }
    }
    Some(errors)
}

/// Shows one error, since it may be why the answer is not what was expected.
pub fn warn_of(first: &Diagnostic) {
    output::warning("the files have errors, of which this is the first:");
    output::diagnostic(first);
}
