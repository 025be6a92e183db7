//! `.loop` files, each as its source beside its derivations.

use treize_loop::page::{Comments, GUIDE, Page, code, draw, facts};
use treize_render::html::file_name;

use super::{engine, load, stopped, title};
use crate::arguments::Render;
use crate::commands::programs::{failed, is_program, read};
use crate::setup::Setup;
use crate::source::Source;
use crate::status::Status;

/// Whether there is a program among the files.
pub fn are_given(render: &Render) -> bool {
    let is_program = |source: &Source| matches!(source, Source::Path(path) if is_program(path));
    render.preload.sources().iter().any(is_program)
}

/// Each program is judged by the rules that are loaded before it.
pub fn page(setup: &Setup, render: &Render) -> Result<String, Status> {
    let (mut engine, mut page) = (engine(setup, render), Page::default());
    page.push(GUIDE);
    let sources = render.preload.sources();
    for (position, source) in sources.iter().enumerate() {
        load(&mut engine, source)?;
        if let Source::Path(path) = source
            && is_program(path)
        {
            let files = read(path)?;
            let drawing = draw(&mut engine, &files, Comments::Shown)
                .map_err(|failure| failed(failure, &engine, &files))?;
            let types = drawing
                .types
                .iter()
                .map(|(name, type_)| (code(&format!("{name} :")), code(type_)));
            // A file that is alone has its name in the title.
            let heading = if sources.len() == 1 {
                "The program"
            } else {
                file_name(files.main().name())
            };
            let markup = facts(types) + &drawing.markup;
            page.section(&format!("program-{position}"), heading, heading, &markup);
        }
    }
    page.finish(&title(render), &mut engine).map_err(stopped)
}
