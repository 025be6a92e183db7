//! What the check of a root has found, and how the protocol says it.

use std::path::Path;
use std::sync::Arc;

use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, Range};
use treize_analysis::Report;
use treize_engine::{Diagnostic, DiagnosticKind, Location};
use treize_syntax::{Source, Span};

use crate::abilities::Abilities;
use crate::text::Lines;
use crate::workspace::{Root, Workspace};

/// What the checking thread tells the answering one, before the editor hears of it.
pub enum News {
    /// In whole or so far.
    Found(Root, Outcome),
    /// Nothing more will be found in this workspace.
    Finished(Workspace),
}

/// Diagnostics, with the texts that their places are in.
#[derive(Clone)]
pub enum Outcome {
    Signature(Report),
    Program {
        /// The main file, and then those that it includes.
        sources: Vec<Arc<Source>>,
        errors: Vec<Diagnostic>,
    },
}

impl Outcome {
    pub fn report(&self) -> Option<&Report> {
        match self {
            Outcome::Signature(report) => Some(report),
            Outcome::Program { .. } => None,
        }
    }

    /// The root's own comes first.
    fn sources(&self) -> impl Iterator<Item = &Arc<Source>> {
        let (first, rest): (&[_], &[_]) = match self {
            Outcome::Signature(report) => {
                (&report.project().configurations, &report.project().sources)
            }
            Outcome::Program { sources, .. } => (sources, &[]),
        };
        first.iter().chain(rest)
    }

    /// The files that it has the last word on. A program's errors all show in its main file.
    pub fn files(&self) -> impl Iterator<Item = &Arc<Source>> {
        let count = if self.report().is_some() {
            usize::MAX
        } else {
            1
        };
        self.sources().take(count)
    }

    pub fn source(&self, name: &str) -> Option<&Arc<Source>> {
        self.sources().find(|source| source.name() == name)
    }

    /// Those to show in `file`. One that lies in none of [the files](Outcome::files) shows in the root.
    pub fn diagnostics_in(&self, file: &Source) -> Vec<&Diagnostic> {
        let is_root = (self.files().next()).is_some_and(|root| root.name() == file.name());
        let belongs = |diagnostic: &&Diagnostic| match diagnostic.location() {
            Some(location) if location.file == file.name() => true,
            Some(location) => is_root && self.files().all(|other| other.name() != location.file),
            None => is_root,
        };
        match self {
            Outcome::Signature(report) => report.diagnostics().filter(belongs).collect(),
            Outcome::Program { errors, .. } => errors.iter().filter(belongs).collect(),
        }
    }
}

/// Where `diagnostic` shows in `file`: at its start, if it lies elsewhere.
pub fn span_in(file: &Source, diagnostic: &Diagnostic) -> Span {
    match diagnostic.location() {
        Some(location) if location.file == file.name() => location.span,
        _ => Span::default(),
    }
}

/// Puts the diagnostics of an outcome in the protocol's terms.
pub struct Translator<'a> {
    pub outcome: &'a Outcome,
    pub workspace: &'a Workspace,
    pub abilities: &'a Abilities,
}

impl Translator<'_> {
    /// All that show in `file`.
    pub fn diagnostics(&self, file: &Source) -> Vec<lsp_types::Diagnostic> {
        let found = self.outcome.diagnostics_in(file);
        if found.is_empty() {
            return Vec::new();
        }
        let lines = Lines::new(file.text(), self.abilities.encoding);
        let translate = |diagnostic| self.diagnostic(diagnostic, file, &lines);
        found.into_iter().map(translate).collect()
    }

    /// `lines` are those of `file`.
    pub fn diagnostic(
        &self,
        diagnostic: &Diagnostic,
        file: &Source,
        lines: &Lines,
    ) -> lsp_types::Diagnostic {
        let severity = match diagnostic.kind() {
            DiagnosticKind::Warning | DiagnosticKind::Trusted => DiagnosticSeverity::Warning,
            DiagnosticKind::Hole => DiagnosticSeverity::Information,
            _ => DiagnosticSeverity::Error,
        };
        let mut message = vec![diagnostic.message()];
        message.extend(diagnostic.notes().iter().map(String::as_str));
        let elsewhere = (diagnostic.location()).filter(|location| location.file != file.name());
        let remarks =
            (diagnostic.related().iter()).map(|remark| (&remark.location, &*remark.message));
        let remarks = (elsewhere
            .map(|location| (location, "the error is here"))
            .into_iter())
        .chain(remarks);
        let range = lines.range(span_in(file, diagnostic));
        self.assemble(range, severity, message.join("\n"), remarks)
    }

    /// For a file that the project lists after one that cannot be read.
    pub fn unreached(&self) -> Option<lsp_types::Diagnostic> {
        let cause = self.outcome.report()?.project().unreadable.as_ref()?;
        let message = format!("this file is not checked: {}", cause.message());
        let entry = cause
            .location()
            .map(|location| (location, "it is listed here"));
        let severity = DiagnosticSeverity::Warning;
        Some(self.assemble(Range::default(), severity, message, entry.into_iter()))
    }

    /// A remark goes into the message if it cannot be a link.
    fn assemble<'r>(
        &self,
        range: Range,
        severity: DiagnosticSeverity,
        mut message: String,
        remarks: impl Iterator<Item = (&'r Location, &'r str)>,
    ) -> lsp_types::Diagnostic {
        let mut related = Vec::new();
        for (location, remark) in remarks {
            match self.outcome.source(&location.file) {
                Some(source) if self.abilities.related_information => {
                    let uri = self.workspace.uri(Path::new(source.name()));
                    let lines = Lines::new(source.text(), self.abilities.encoding);
                    related.push(DiagnosticRelatedInformation {
                        location: lsp_types::Location::new(uri, lines.range(location.span)),
                        message: remark.to_owned(),
                    });
                }
                _ => message.push_str(&format!("\n{location}: {remark}")),
            }
        }
        lsp_types::Diagnostic {
            range,
            severity: Some(severity),
            code: None,
            code_description: None,
            source: Some("treize".to_owned()),
            message: message.into(),
            tags: None,
            related_information: (!related.is_empty()).then_some(related),
            data: None,
        }
    }
}
