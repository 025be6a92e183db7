//! The directives of the metatheory, and those that ask for trust.

use treize_meta::{Fault, Obligation};
use treize_syntax::{Claim, Form, Problem};

use crate::declare::Declarer;
use crate::failure::Failure;
use crate::state::State;
use crate::{Diagnostic, DiagnosticKind, Event};

/// Why a declaration is not known to hold.
pub(crate) enum Doubt {
    /// Its check failed.
    Own(Failure),
    /// It rests on something that failed.
    Inherited,
}

impl Declarer<'_> {
    pub fn claim(&mut self, claim: &Claim) -> Result<(), Failure> {
        match claim {
            Claim::Thaw(_) => self.require_unsafe("%thaw")?,
            Claim::Assert(_) => self.require_unsafe("%assert")?,
            _ => {}
        }
        let mut obligations = self.state_claim(claim)?;
        if let Some(deferred) = &mut self.deferred {
            deferred.append(&mut obligations);
        }
        let State {
            signature, theory, ..
        } = &mut *self.state;
        let verdict = obligations
            .iter()
            .try_for_each(|it| theory.check(&mut signature.store, &signature.notation, it));
        match (verdict, self.fallout) {
            (Ok(()), _) if obligations.iter().any(|it| theory.is_doubtful(it)) => {
                self.doubt = Some(Doubt::Inherited)
            }
            (Ok(()), _) => {}
            (Err(fault), None) => return Err(self.locate(fault)),
            (Err(fault), Some(fallout)) => {
                obligations.iter().for_each(|it| theory.doubt(it));
                self.doubt = Some(
                    match obligations
                        .iter()
                        .any(|it| fallout.excuses(self.state, it.family))
                    {
                        true => Doubt::Inherited,
                        false => Doubt::Own(self.locate(fault)),
                    },
                );
            }
        }
        if matches!(claim, Claim::Thaw(_) | Claim::Assert(_)) {
            self.report_trust();
        }
        Ok(())
    }

    fn state_claim(&mut self, claim: &Claim) -> Result<Vec<Obligation>, Failure> {
        let State {
            signature,
            program,
            theory,
            ..
        } = self.state;
        let obligations = theory.state(
            signature,
            &self.declaration.tree,
            claim,
            self.declaration.span,
        )?;
        if let Claim::Theorem { name, implicit, .. } = claim {
            program.add_family(signature.constant(*name)?, *implicit);
        }
        for obligation in obligations
            .iter()
            .filter(|obligation| obligation.is_totality())
        {
            program.make_total(obligation.family);
        }
        Ok(obligations)
    }

    /// `%trustme`: a claim is recorded unchecked. Anything that is refused is passed over, as in
    /// Twelf, unless it is about a family that does not exist.
    pub fn trusted(&mut self, form: &Form) -> Result<(), Failure> {
        self.require_unsafe("%trustme")?;
        if let Form::Claim(claim) = form {
            for name in claim.names() {
                if !self.state.theory.is_block(name.text) {
                    self.state.signature.constant(name)?;
                }
            }
        }
        let snapshot = self.state.snapshot();
        let outcome = match form {
            Form::Claim(claim) => self.state_claim(claim).map(drop),
            _ => self.run(form),
        };
        if outcome.is_err() {
            self.state.restore(snapshot);
        }
        self.report_trust();
        Ok(())
    }

    fn require_unsafe(&self, directive: &str) -> Result<(), Problem> {
        match self.options.allow_unsafe {
            true => Ok(()),
            false => Err(
                Problem::new(self.declaration.span, format!("`{directive}` is unsafe"))
                    .note("allow it with `--unsafe`, or in the server with `set unsafe true`"),
            ),
        }
    }

    fn report_trust(&mut self) {
        let words: Vec<&str> = self.text().split_whitespace().collect();
        let problem = Problem::new(self.declaration.span, words.join(" "));
        (self.listener)(Event::Trusted(Diagnostic::new(
            DiagnosticKind::Trusted,
            problem,
            Some(self.source),
        )));
    }

    /// Places a fault in the rule that it is about, or else in the present declaration.
    pub fn locate(&self, mut fault: Fault) -> Failure {
        let here = self.declaration.span;
        for aside in std::mem::take(&mut fault.asides) {
            if let Some(line) = self.state.origins.line(aside.rule) {
                let note = format!("the rule at {line} {}", aside.remark);
                fault.notes.push(note);
            }
        }
        let place = fault
            .site
            .take()
            .and_then(|site| self.state.origins.locate(self.state, &site));
        let Some((source, span)) = place else {
            return fault.problem(here).into();
        };
        let mut problem = fault.problem(span);
        if let Form::Claim(_) = self.declaration.form {
            let directive = self
                .text()
                .split([' ', '\t', '\r', '\n', '(', '{', '['])
                .next()
                .unwrap_or_default();
            let line = self.source.position(here.start).line;
            problem = problem.note(format!(
                "while checking the `{directive}` at {}:{line}",
                self.source.name()
            ));
        }
        Failure::Elsewhere(Diagnostic::new(
            DiagnosticKind::Rejected,
            problem,
            Some(source),
        ))
    }
}
