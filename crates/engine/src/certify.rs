//! Certifying the theorems that have been loaded.

use hashbrown::HashSet;
use treize_evidence::{Directive, Resources, certify};
use treize_syntax::{Problem, Span};
use treize_unify::Constant;
use treize_unify::limits::{DEFAULT_MEMORY, Halt, Limits};

use crate::diagnostic::Diagnostic;
use crate::engine::Engine;
use crate::failure::Failure;
use crate::state::{Snapshot, State, Theorem};

/// What came of certifying the theorems of a signature.
pub struct Certification {
    /// How many `%total` directives the checker of certificates has accepted.
    pub certified: usize,
    /// One for each of the others that was not taken on trust, with the reason.
    pub warnings: Vec<Diagnostic>,
    /// The certificate, if it was asked for.
    pub text: Option<String>,
    /// The positions of the certified ones among the theorems.
    pub(crate) accepted: Vec<usize>,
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
        self.begin();
        let state = &self.state;
        let directives = Vec::from_iter(state.theorems.iter().map(|theorem| &theorem.directive));
        let outcome = self
            .certify_directives(&directives, wants_text)
            .map_err(|halt| {
                Failure::from(halt).diagnostic(None, Span::default(), &self.options.names)
            })?;
        let (mut accepted, mut warnings) = (Vec::new(), Vec::new());
        for (position, (theorem, verdict)) in
            state.theorems.iter().zip(outcome.verdicts).enumerate()
        {
            match verdict {
                _ if !theorem.is_counted() => {}
                Ok(()) => accepted.push(position),
                Err(reason) => warnings.push(uncertified(theorem, reason)),
            }
        }
        Ok(Certification {
            certified: accepted.len(),
            accepted,
            warnings,
            text: outcome.text,
        })
    }

    /// Certifies the theorems since `snapshot`, with those that they may rest on, and gives the
    /// reason if one of the former is refused.
    pub(crate) fn certify_since(&self, snapshot: &Snapshot) -> Result<Option<String>, Halt> {
        let (state, new) = (&self.state, self.state.theorems_since(snapshot));
        let claims = new.iter().flat_map(|theorem| &theorem.directive.claims);
        let below: HashSet<Constant> = claims
            .flat_map(|claimed| state.theory.subordinates(claimed.family))
            .collect();
        let is_needed = |directive: &&Directive| {
            (directive.claims.iter()).any(|claimed| below.contains(&claimed.family))
        };
        let directives = state.theorems.iter().map(|theorem| &theorem.directive);
        let needed = Vec::from_iter(directives.filter(is_needed));
        let mut verdicts = self.certify_directives(&needed, false)?.verdicts;
        let mut latest = verdicts.drain(needed.len() - new.len()..);
        Ok(latest.find_map(Result::err))
    }

    fn certify_directives(
        &self,
        directives: &[&Directive],
        wants_text: bool,
    ) -> Result<treize_evidence::Certification, Halt> {
        let resources = Resources {
            limits: self.limits(),
            jobs: self.options.jobs,
            spawn: &|work| self.host.spawn(work),
        };
        let cancellable = Limits {
            memory: self.options.max_memory.max(DEFAULT_MEMORY),
            cancellation: self.cancellation.clone(),
            ..Limits::NONE
        };
        let State {
            signature, theory, ..
        } = &self.state;
        let work = || certify(signature, theory, directives, wants_text, &resources);
        cancellable.enforce(work).flatten()
    }
}

fn uncertified(theorem: &Theorem, reason: String) -> Diagnostic {
    let problem = Problem::new(theorem.span, "this theorem is not certified").note(reason);
    Diagnostic::warning(problem, Some(&theorem.source))
}
