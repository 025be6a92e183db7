//! `treize lsp`.

use std::io::{self, BufReader};

use treize_engine::Options;
use treize_lsp::{Ending, Settings};

use crate::arguments::Trust;
use crate::builtin::Embedded;
use crate::setup::Setup;
use crate::status::Status;

pub fn run(setup: &Setup, trust: &Trust) -> Status {
    let settings = Settings {
        options: Options {
            allow_unsafe: trust.allow_unsafe,
            ..setup.engine().options
        },
        builtin: &Embedded,
    };
    let ending = treize_lsp::serve(BufReader::new(io::stdin()), io::stdout(), &settings);
    Status::accepted_if(ending == Ending::Orderly)
}
