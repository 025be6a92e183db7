//! Certifying the theorems that have been loaded.

use treize_evidence::{Resources, certify};
use treize_syntax::{Problem, Span};
use treize_unify::limits::{DEFAULT_MEMORY, Limits};

use crate::diagnostic::Diagnostic;
use crate::engine::Engine;
use crate::failure::Failure;
use crate::state::Theorem;

/// What came of certifying the theorems of a signature.
pub struct Certification {
    /// How many `%total` directives the checker of certificates has accepted.
    pub certified: usize,
    /// One for each of the others that was not taken on trust, with the reason.
    pub warnings: Vec<Diagnostic>,
    /// The certificate, if it was asked for.
    pub text: Option<String>,
}

impl Engine {
    /// An engine that believes every claim, for tests of the checker of certificates.
    pub fn credulous() -> Engine {
        let mut engine = Engine::default();
        engine.state.theory.is_credulous = true;
        engine
    }

    /// Has the checker of certificates prove each `%total` again, of the signature as it now stands.
    /// The limits count afresh for each.
    pub fn certify(&mut self, wants_text: bool) -> Result<Certification, Diagnostic> {
        let resources = Resources {
            limits: self.begin(),
            jobs: self.options.jobs,
            spawn: &|work| self.host.spawn(work),
        };
        let state = &self.state;
        let directives = Vec::from_iter(state.theorems.iter().map(|theorem| &theorem.directive));
        let cancellable = Limits {
            memory: self.options.max_memory.max(DEFAULT_MEMORY),
            cancellation: self.cancellation.clone(),
            ..Limits::NONE
        };
        let work = || {
            certify(
                &state.signature,
                &state.theory,
                &directives,
                wants_text,
                &resources,
            )
        };
        let outcome = cancellable.enforce(work).flatten().map_err(|halt| {
            Failure::from(halt).diagnostic(None, Span::default(), &self.options.names)
        })?;
        let (mut certified, mut warnings) = (0, Vec::new());
        for (theorem, verdict) in state.theorems.iter().zip(outcome.verdicts) {
            match verdict {
                _ if !theorem.is_counted() => {}
                Ok(()) => certified += 1,
                Err(reason) => warnings.push(uncertified(theorem, reason)),
            }
        }
        Ok(Certification {
            certified,
            warnings,
            text: outcome.text,
        })
    }
}

fn uncertified(theorem: &Theorem, reason: String) -> Diagnostic {
    let problem = Problem::new(theorem.span, "this theorem is not certified").note(reason);
    Diagnostic::warning(problem, Some(&theorem.source))
}
