//! What a directive works with, and what it hands back.

use std::sync::Arc;

use treize_elab::{Elaborator, Goal, Phrase, Reconstructed, Uppercase};
use treize_meta::{Claimed, Obligation};
use treize_syntax::{Declaration, Form, Problem, Source};
use treize_unify::Constant;

use crate::diagnostic::Diagnostic;
use crate::engine::Engine;
use crate::event::Event;
use crate::failure::Failure;

/// One declaration being carried out. After a failure, the engine must be restored.
pub(crate) struct Context<'a> {
    pub engine: &'a mut Engine,
    pub source: &'a Arc<Source>,
    pub declaration: &'a Declaration<'a>,
    /// Hears of a query as it runs.
    pub listener: &'a mut dyn FnMut(Event),
    pub findings: &'a mut Findings,
    pub load: Load,
}

/// Takes a strict step for each declaration of a text that a directive has written, as far as the
/// first that does not stand.
pub(crate) type Load = fn(&mut Engine, &str) -> Result<Loaded, Diagnostic>;

/// What the steps of such a text have come to.
#[derive(Default)]
pub(crate) struct Loaded {
    pub constants: Vec<Constant>,
    /// Whether a theorem in it rests on a hole.
    pub is_unfinished: bool,
}

/// What a declaration has done, beyond changing the signature.
#[derive(Default)]
pub(crate) struct Findings {
    pub constants: Vec<Constant>,
    /// What it has claimed. Nothing has checked these yet.
    pub obligations: Vec<Obligation>,
    /// Those of its claims that a certificate can hold, whether or not they are to be checked.
    pub claims: Vec<Claimed>,
    pub is_trusted: bool,
    /// Those of its holes.
    pub goals: Vec<Goal>,
    /// Whether it is a query or a `%prove` that rests on a hole.
    pub is_unfinished: bool,
    /// What to show of it, if the options ask and it stands.
    pub echo: Vec<String>,
}

impl<'a> Context<'a> {
    /// The declaration as it was written.
    pub fn text(&self) -> &'a str {
        self.source.slice(self.declaration.span)
    }

    /// A problem with the whole declaration.
    pub fn problem(&self, message: impl Into<String>) -> Problem {
        Problem::new(self.declaration.span, message)
    }

    pub fn reconstruct(&mut self, phrase: Phrase) -> Result<Reconstructed, Problem> {
        let (signature, tree) = (&mut self.engine.state.signature, &self.declaration.tree);
        let source = Elaborator::run(signature, tree, Uppercase::Universal, &[phrase])?;
        self.findings.goals = source.goals(signature);
        Ok(source)
    }

    pub fn echo_as_written(&mut self) {
        if self.engine.options.echo {
            self.findings.echo.push(self.text().to_owned());
        }
    }
}

/// Carries out a form, for a directive that holds others.
pub(super) type CarryOut = fn(&mut Context, &Form) -> Result<(), Failure>;
