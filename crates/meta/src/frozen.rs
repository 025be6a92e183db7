//! The errors about a frozen family, which name the directive that froze it.

use std::sync::Arc;

use treize_signature::Notation;
use treize_syntax::{Problem, Source, Span};
use treize_unify::Constant;

use crate::subordination::Thawing;
use crate::{Fault, Theory, TheorySnapshot};

/// A directive that froze a family, and so all that the family depends on.
#[derive(Debug)]
pub(crate) struct Freezer {
    /// As it is written: `%worlds`.
    pub keyword: &'static str,
    pub family: Constant,
    pub quotation: Arc<Quotation>,
}

/// A directive and its place. It does not hold on to the file, of which an editor makes many versions.
#[derive(Debug)]
pub(crate) struct Quotation {
    file: String,
    line: u32,
    span: Span,
    text: String,
}

impl Quotation {
    pub fn new(source: &Source, span: Span) -> Quotation {
        Quotation {
            file: source.name().to_owned(),
            line: source.position(span.start).line,
            span,
            text: source.slice(span).to_owned(),
        }
    }
}

impl Freezer {
    /// Points at the directive, if `source` has it.
    pub fn cited_in(&self, problem: Problem, source: &Source) -> Problem {
        let Quotation {
            file, span, text, ..
        } = &*self.quotation;
        if source.name() == file && source.text().get(span.range()) == Some(text) {
            problem.also(*span, "frozen here")
        } else {
            problem
        }
    }
}

impl Theory {
    /// Takes all freezing since `snapshot` for the work of the `%prove` of `family` at `span`.
    pub fn attribute(
        &mut self,
        snapshot: TheorySnapshot,
        family: Constant,
        source: &Source,
        span: Span,
    ) {
        let freezer = Arc::new(Freezer {
            keyword: "%prove",
            family,
            quotation: Arc::new(Quotation::new(source, span)),
        });
        self.has_mentioned = true;
        for frozen in self.settled_since(snapshot) {
            let facts = self.change(frozen);
            facts.freezer = Some(freezer.clone());
            facts.only_mentioned = facts.worlds.is_none();
        }
    }

    /// Fails if `family` is frozen, and so can be given no proof.
    pub fn require_open(&self, notation: &Notation, family: Constant) -> Result<(), Fault> {
        if self.facts(family).frozen.is_none() {
            return Ok(());
        }
        let message = format!(
            "`{}` is frozen, so it can be given no proof",
            notation.name(family)
        );
        Err(self.frozen_fault(notation, family, message))
    }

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
        let Quotation { file, line, .. } = &*freezer.quotation;
        let mut note = format!(
            "the `{}` at {file}:{line} froze `{}`",
            freezer.keyword,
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
