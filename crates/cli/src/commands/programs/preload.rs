//! A `.loop` file as a part of a signature, so that queries can mention its constants.

use std::path::Path;

use treize_engine::{Engine, Summary};
use treize_loop::define::define;

use super::{failed, read};
use crate::builtin::Embedded;
use crate::status::Status;
use crate::terminal::output;

pub fn is_program(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("loop"))
}

/// Checks the program at `path`, and keeps its definitions. It prints its own errors.
pub fn load(engine: &mut Engine, path: &Path) -> Summary {
    let outcome = read(path).and_then(|sources| {
        define(engine, &Embedded, &sources, output::errors_only)
            .map_err(|failure| failed(failure, engine, &sources))
    });
    let summary = outcome.unwrap_or_else(|status| Summary {
        errors: 1,
        unreadable: usize::from(status == Status::Trouble),
        ..Summary::default()
    });
    Summary {
        files: 1,
        ..summary
    }
}
