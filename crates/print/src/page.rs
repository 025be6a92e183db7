//! Laying a document out into a sink.

use pretty::{Render, RenderAnnotated};
use treize_unify::{Store, limits};

use crate::layout::Document;
use crate::sink::{Sink, Tag};

/// The text of `document`, in lines that keep within `width`. Only a halt cuts it short.
pub(crate) fn lay_out<S: Sink>(store: &Store, document: &Document, width: usize) -> S {
    let mut page = Page {
        store,
        sink: S::default(),
        room: 0,
        tag: None,
    };
    // After a halt the text is not used.
    let _ = document.render_raw(width, &mut page);
    page.sink
}

/// Text that is written within the limits: indentation can make it far larger than its document.
struct Page<'a, S> {
    store: &'a Store,
    sink: S,
    /// The length that the memory limit is known to allow.
    room: usize,
    /// That of the name being written. Only names are annotated, so annotations do not nest.
    tag: Option<Tag>,
}

struct Halted;

impl<S: Sink> Render for Page<'_, S> {
    type Error = Halted;

    fn write_str(&mut self, piece: &str) -> Result<usize, Halted> {
        limits::poll();
        let length = self.sink.as_ref().len() + piece.len();
        if length > self.room {
            self.room = 2 * length;
            self.store.fits(self.room);
        }
        limits::check().map_err(|_| Halted)?;
        self.sink.write(piece, self.tag);
        Ok(piece.len())
    }

    fn fail_doc(&self) -> Halted {
        Halted
    }
}

impl<S: Sink> RenderAnnotated<'_, Tag> for Page<'_, S> {
    fn push_annotation(&mut self, tag: &Tag) -> Result<(), Halted> {
        self.tag = Some(*tag);
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Halted> {
        self.tag = None;
        Ok(())
    }
}
