//! `treize verify`: check a certificate, with the kernel and the checker of certificates alone.

use std::path::Path;

use treize_certificate::{
    Certificate, Checker, Claim, Refusal, STACK, TheoremId, conclude, set_budget,
};
use treize_engine::limits::{self, Halt, Limits};
use treize_engine::{Diagnostic, Disk, Files};
use treize_render::statements;
use treize_render::wording::counted;

use crate::input::{self, StandardInput};
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output::{self, say};
use crate::terminal::progress;

/// Why a file is not verified.
enum Fault {
    Refused(String),
    Halted(Halt),
}

impl From<Halt> for Fault {
    fn from(halt: Halt) -> Fault {
        Fault::Halted(halt)
    }
}

pub fn run(setup: &Setup, path: &Path, is_quiet: bool) -> Status {
    let (name, bytes) = if input::is_meant_by(path) {
        (input::NAME.to_owned(), StandardInput.read(path))
    } else {
        (path.display().to_string(), Disk.read(path))
    };
    let text = match bytes {
        Ok(bytes) => treize_syntax::decode(&bytes),
        Err(failure) => {
            output::error(format_args!("cannot read `{name}`: {failure}"));
            return Status::Trouble;
        }
    };
    let (limits, names) = setup.limits();
    let outcome = limits::with_stack(STACK, |stack| {
        set_budget(stack, || limits::fits(0));
        verify(&name, &text, &limits, is_quiet)
    });
    match outcome {
        Ok(Ok(())) => return Status::Accepted,
        Ok(Err(Fault::Refused(message))) => output::error(message),
        Ok(Err(Fault::Halted(halt))) | Err(halt) => {
            output::diagnostic(&Diagnostic::halted(halt, &names));
        }
    }
    say!("Not verified.");
    Status::Rejected
}

fn verify(name: &str, text: &str, limits: &Limits, is_quiet: bool) -> Result<(), Fault> {
    let read = || {
        limits
            .clone()
            .enforce(|| Certificate::read(text, limits::fits))
    };
    let certificate = progress::during("reading", read)?
        .map_err(|(line, Refusal(reason))| Fault::Refused(format!("{name}:{line}: {reason}")))?;
    let assumptions = progress::during("verifying", || check(name, &certificate, limits))?;
    if !is_quiet {
        statements::describe(&certificate, &assumptions)
            .iter()
            .for_each(output::line);
    }
    let statements = &certificate.theory.statements.theorems;
    let count = |claim, is_assumed| {
        let all = statements.iter();
        all.filter(|statement| (statement.claim, statement.is_assumed) == (claim, is_assumed))
            .count() as u64
    };
    say!(
        "Verified: {}, {} and {}, about {}.",
        counted(count(Claim::Total, false), "total family", "total families"),
        counted(count(Claim::Unique, false), "uniqueness", "uniquenesses"),
        counted(
            count(Claim::Total, true) + count(Claim::Unique, true),
            "assumption",
            "assumptions"
        ),
        counted(
            certificate.notation.constants.len() as u64,
            "constant",
            "constants"
        ),
    );
    Ok(())
}

/// The assumptions of each theorem, if all hold.
fn check(
    name: &str,
    certificate: &Certificate,
    limits: &Limits,
) -> Result<Vec<Vec<TheoremId>>, Fault> {
    let (theory, mut checked) = (&certificate.theory, Vec::new());
    let mut checker = Checker::new(theory);
    for (theorem, proof) in (0..).map(TheoremId).zip(&certificate.proofs) {
        let verdict = limits
            .clone()
            .enforce(|| checker.check(theorem, proof.as_ref()))?;
        checked.push(verdict.map_err(|Refusal(reason)| {
            let theorem = statements::title(certificate, theorem);
            Fault::Refused(format!("{name}: the proof of {theorem} is wrong: {reason}"))
        })?);
        let cases = theory.constructors(theory.statements.theorems[theorem.0].family);
        cases.iter().for_each(|&case| checker.forget(case));
    }
    let all: Option<_> = conclude(theory, &checked).into_iter().collect();
    all.ok_or_else(|| Fault::Refused(format!("{name}: a lemma has no proof")))
}
