//! The types at a point, in words.

use treize_loop::point::{Binding, Typing};
use treize_syntax::Span;

use crate::Hover;

pub(super) fn describe(span: Span, typing: &Typing) -> Hover {
    let (lines, prose) = match typing {
        Typing::Name(binding) => (vec![declaration(binding)], ""),
        Typing::Change { before, after } => {
            let mut lines = vec![declaration(before) + "  // before"];
            lines.extend(after.iter().map(|after| declaration(after) + "  // after"));
            (lines, "")
        }
        Typing::Scope(bindings) => {
            let prose = match (bindings.is_empty(), span.start == span.end) {
                (true, _) => "No variable is in scope here.",
                (false, true) => "In scope here.",
                (false, false) => "In scope at this statement.",
            };
            (bindings.iter().map(declaration).collect(), prose)
        }
    };
    Hover {
        span,
        code: lines.join("\n"),
        prose: prose.to_owned(),
    }
}

fn declaration(binding: &Binding) -> String {
    let keyword = if binding.is_variable { "var" } else { "cst" };
    format!("{keyword} {} : {}", binding.name, binding.type_)
}
