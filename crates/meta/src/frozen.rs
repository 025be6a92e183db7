//! The errors about a frozen family, which name the directive that froze it.

use std::sync::Arc;

use treize_signature::Notation;
use treize_syntax::{Problem, Source, Span};
use treize_unify::Constant;

use crate::subordination::Thawing;
use crate::{Fault, Theory};

/// A directive that froze a family, and so all that the family depends on.
#[derive(Debug)]
pub(crate) struct Freezer {
    /// As it is written: `%worlds`.
    pub keyword: &'static str,
    pub family: Constant,
    pub source: Arc<Source>,
    pub span: Span,
}

impl Freezer {
    /// Points at the directive, if `source` has it.
    pub fn cited_in(&self, problem: Problem, source: &Source) -> Problem {
        if source.continues(&self.source, self.span.end) {
            problem.also(self.span, "frozen here")
        } else {
            problem
        }
    }
}

impl Theory {
    /// The fault `message`, with what froze `family`.
    pub(crate) fn frozen_fault(
        &self,
        notation: &Notation,
        family: Constant,
        message: String,
    ) -> Fault {
        let mut fault = Fault::new(message);
        let Some(freezer) = &self.facts(family).freezer else {
            return fault;
        };
        let line = freezer.source.position(freezer.span.start).line;
        let mut note = format!(
            "the `{}` at {}:{line} froze `{}`",
            freezer.keyword,
            freezer.source.name(),
            notation.name(freezer.family)
        );
        if freezer.family != family {
            note += &format!(
                ", and with it `{}`, which it depends on",
                notation.name(family)
            );
        }
        fault.details.freezer = Some(freezer.clone());
        fault.note(note)
    }

    pub(crate) fn thawing_fault(&self, notation: &Notation, thawing: Thawing) -> Fault {
        let (lower, upper) = (notation.name(thawing.lower), notation.name(thawing.upper));
        let message = format!("`{upper}` is frozen, and this would make it depend on `{lower}`");
        self.frozen_fault(notation, thawing.upper, message)
            .note(format!(
                "to allow it, put `%subord ({lower} {upper}).` before that directive"
            ))
    }
}
