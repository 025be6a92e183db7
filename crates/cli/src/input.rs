//! Standard input, which `-` stands for among the files of a command.

use std::io::{self, Read};
use std::path::Path;

use treize_engine::Files;

/// What diagnostics call it.
pub const NAME: &str = "<stdin>";

pub fn is_meant_by(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub struct StandardInput;

impl Files for StandardInput {
    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}
