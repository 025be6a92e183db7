//! A buffer of the editor.

use std::path::PathBuf;
use std::sync::Arc;

use lsp_types::{TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri};
use treize_engine::Files;

use super::{Root, Workspace, path_of};
use crate::disk::has_extension;
use crate::text::{Encoding, Lines};

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone)]
pub struct Document {
    pub uri: Uri,
    pub path: PathBuf,
    pub identity: PathBuf,
    pub version: i32,
    pub root: Root,
    text: Arc<String>,
    encoding: Encoding,
}

impl Document {
    /// It stands alone, until the workspace [finds its project](Workspace::discover).
    pub fn new(item: TextDocumentItem, encoding: Encoding, workspace: &Workspace) -> Document {
        let path = path_of(&item.uri);
        let root = if item.language_id.to_string() == "loop" {
            Root::Program(path.clone())
        } else {
            Root::alone(&path)
        };
        Document {
            uri: item.uri,
            identity: workspace.identity(&path),
            path,
            version: item.version,
            root,
            text: Arc::new(item.text),
            encoding,
        }
    }

    pub fn is_configuration(&self) -> bool {
        has_extension(&self.path, "cfg")
    }

    pub fn apply(&mut self, change: Change) {
        match change {
            Change::TextDocumentContentChangePartial(change) => {
                let span = Lines::new(&self.text, self.encoding).span(change.range);
                Arc::make_mut(&mut self.text).replace_range(span.range(), &change.text);
            }
            Change::TextDocumentContentChangeWholeDocument(change) => {
                self.text = Arc::new(change.text);
            }
        }
    }

    /// As a file. Decoding would drop a byte-order mark, so spaces keep its columns.
    pub fn contents(&self) -> Vec<u8> {
        match self.text.strip_prefix(BYTE_ORDER_MARK) {
            Some(rest) => (" ".repeat(self.encoding.width(BYTE_ORDER_MARK)) + rest).into_bytes(),
            None => self.text.as_bytes().to_vec(),
        }
    }
}
