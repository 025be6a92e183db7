//! Having a hole filled.

use treize_elab::{Elaborator, Reconstructed, Uppercase};
use treize_prover::{Effort, Gap, fill};
use treize_syntax::{Declaration, Edit, Form, Problem, Repair, Source, Span};

use super::point::phrases;
use crate::diagnostic::Diagnostic;
use crate::engine::Engine;

/// Someone is waiting, so a hole gets less than a theorem.
const STEPS: u64 = 2_000_000;

impl Engine {
    /// The edits to `source` that fill the hole at `offset`, in the declaration at `declaration`.
    /// They may add premises. `None` if nothing was found that reconstructs.
    ///
    /// Names mean what they mean now, so it is best asked [as of](Engine::as_of) the declaration.
    pub fn fill(
        &mut self,
        source: &Source,
        declaration: Span,
        offset: u32,
    ) -> Result<Option<Repair>, Diagnostic> {
        let (text, start) = (source.slice(declaration), declaration.start);
        self.ask(source, declaration, |engine| {
            let no_hole = || {
                Problem::new(
                    declaration,
                    "this is no rule or definition with a hole there",
                )
            };
            let parsed = engine.parse(text).ok_or_else(no_hole)?;
            engine.state.prepare_search();
            let whole = engine.reconstruct(&parsed).ok_or_else(no_hole)?;
            let (span, scope, term) = whole
                .hole_at(offset.saturating_sub(start))
                .ok_or_else(no_hole)?;
            let typed = whole.terms[0];
            let gap = Gap {
                declaration: if matches!(parsed.form, Form::Constant { .. }) {
                    typed.term
                } else {
                    typed.classifier
                },
                term,
                scope,
                holes: whole.open_holes(&mut engine.state.signature.store),
                variables: whole.variables,
            };
            let effort = Effort {
                steps: STEPS,
                ..Effort::default()
            };
            let Some(filling) = fill(engine.state.workbench_with_scratch(), &gap, &effort) else {
                return Ok(None);
            };
            let period = parsed.span.end as usize - 1;
            let premises = filling
                .premises
                .iter()
                .map(|premise| format!("\n  <- {premise}"));
            let mut edits = vec![
                (span, filling.term),
                (Span::between(period, period), premises.collect()),
            ];
            edits.retain(|(_, new)| !new.is_empty());
            let mut filled = text.to_owned();
            for (span, new) in edits.iter().rev() {
                filled.replace_range(span.range(), new);
            }
            let reconstructed = engine
                .parse(&filled)
                .and_then(|filled| engine.reconstruct(&filled));
            let edit = |(
                Span {
                    start: from,
                    end: to,
                },
                text,
            )| Edit {
                span: Span {
                    start: start + from,
                    end: start + to,
                },
                text,
            };
            Ok(reconstructed.map(|_| Repair {
                title: format!("fill `{}`", &text[span.range()]),
                edits: edits.into_iter().map(edit).collect(),
            }))
        })
    }

    /// A rule or a definition, on a clear scratch, with no equation left over.
    fn reconstruct(&mut self, declaration: &Declaration) -> Option<Reconstructed> {
        if !matches!(
            declaration.form,
            Form::Constant { .. } | Form::Definition(..)
        ) {
            return None;
        }
        let (signature, phrases) = (&mut self.state.signature, phrases(&declaration.form));
        signature.store.clear();
        let whole =
            Elaborator::run(signature, &declaration.tree, Uppercase::Universal, &phrases).ok()?;
        whole.require_solved(signature, declaration.span).ok()?;
        Some(whole)
    }
}
