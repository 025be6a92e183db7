//! Loading files, one declaration after another.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use treize_syntax::{Declaration, Form, Parser, Source, SyntaxError};

use crate::claims::Doubt;
use crate::declare::Declarer;
use crate::failure::Failure;
use crate::files::Development;
use crate::internal::Milestone;
use crate::{Diagnostic, DiagnosticKind, Event, Files, Session, Summary};

impl Session {
    /// Loads a source file, a `.cfg` file, or a folder with a `sources.cfg`.
    ///
    /// A declaration that fails changes nothing, and those that rest on it are skipped. Under
    /// [`keep_going`](crate::Options::keep_going) a theorem that fails is assumed, and every
    /// theorem that may rest on it is counted as [skipped](Summary::skipped).
    pub fn load(&mut self, path: impl AsRef<Path>, mut listener: impl FnMut(Event)) -> Summary {
        Loader::new(self, &mut listener).development(Development::new(None, path.as_ref()))
    }

    /// Like [`Session::load`], but reads from `files`.
    pub fn load_from(
        &mut self,
        files: &dyn Files,
        path: impl AsRef<Path>,
        mut listener: impl FnMut(Event),
    ) -> Summary {
        Loader::new(self, &mut listener).development(Development::new(Some(files), path.as_ref()))
    }

    /// Loads declarations from a text, which diagnostics call `name`. Failures in earlier loads
    /// excuse nothing in it, so what is typed at a prompt always gets an answer.
    pub fn load_text(
        &mut self,
        name: &str,
        text: &str,
        mut listener: impl FnMut(Event),
    ) -> Summary {
        self.fallout = Default::default();
        let mut loader = Loader::new(self, &mut listener);
        loader.assuming = false;
        let _ = loader.source(&Arc::new(Source::new(name, text)), 0, |_, _| {});
        let summary = loader.summary;
        self.fallout = Default::default();
        summary
    }
}

pub(crate) struct Loader<'a> {
    session: &'a mut Session,
    listener: &'a mut dyn FnMut(Event),
    summary: Summary,
    /// Whether a theorem that fails is assumed, so that those that use it are not blamed.
    assuming: bool,
    /// The directives that were taken on trust since this was last emptied.
    trusted: Vec<Diagnostic>,
}

impl<'a> Loader<'a> {
    pub fn new(session: &'a mut Session, listener: &'a mut dyn FnMut(Event)) -> Loader<'a> {
        session.begin_change();
        if !session.options.keep_going {
            session.fallout = Default::default();
        }
        Loader {
            assuming: session.options.keep_going,
            session,
            listener,
            summary: Summary::default(),
            trusted: Vec::new(),
        }
    }

    fn development(mut self, mut development: Development) -> Summary {
        let _ = development.try_for_each(|source| match source {
            Err(diagnostic) => self.report(diagnostic),
            Ok(source) => self.file(&Arc::new(source), 0, |_, _| {}),
        });
        self.summary
    }

    /// Goes on from the last milestone, and adds one after each declaration until an error.
    pub fn resume(
        mut self,
        sources: &[Arc<Source>],
        unreadable: Option<Diagnostic>,
        milestones: &mut Vec<Milestone>,
        trusted: &mut Vec<(usize, Diagnostic)>,
    ) -> Summary {
        let Some(start) = milestones.last().cloned() else {
            return self.summary;
        };
        self.summary = Summary {
            files: start.file,
            ..start.summary
        };
        let flow = sources
            .iter()
            .enumerate()
            .skip(start.file)
            .try_for_each(|(file, source)| {
                let offset = if file == start.file { start.offset } else { 0 };
                let mut mark = |loader: &mut Loader, offset| {
                    trusted.extend(loader.trusted.drain(..).map(|it| (milestones.len(), it)));
                    if loader.summary.is_ok() {
                        loader.session.stamp();
                        let (checkpoint, summary) =
                            (loader.session.checkpoint(), loader.summary.clone());
                        milestones.push(Milestone {
                            file,
                            offset,
                            checkpoint,
                            summary,
                        });
                        loader.session.stamp();
                    }
                };
                if file > start.file {
                    mark(&mut self, 0);
                }
                self.file(source, offset, mark)
            });
        if let Some(diagnostic) = unreadable.filter(|_| flow.is_continue()) {
            let _ = self.report(diagnostic);
        }
        self.summary
    }

    fn file(
        &mut self,
        source: &Arc<Source>,
        offset: usize,
        after: impl FnMut(&mut Self, usize),
    ) -> ControlFlow<()> {
        self.summary.files += 1;
        (self.listener)(Event::Opened(source.name().to_owned()));
        let flow = self.source(source, offset, after);
        (self.listener)(Event::Closed(source.name().to_owned()));
        flow
    }

    /// Loads from `offset` on, and calls `after` with the end of each declaration.
    fn source(
        &mut self,
        source: &Arc<Source>,
        offset: usize,
        mut after: impl FnMut(&mut Self, usize),
    ) -> ControlFlow<()> {
        let mut parser = Parser::at(source.text(), offset as u32);
        while let Some(parsed) = parser.next_declaration(&|name| self.session.state.fixity(name)) {
            match parsed {
                Ok(declaration) => {
                    self.declaration(source, &declaration)?;
                    after(self, declaration.span.end as usize);
                }
                Err(error) => self.syntax_error(source, error)?,
            }
        }
        ControlFlow::Continue(())
    }

    fn syntax_error(&mut self, source: &Source, error: SyntaxError) -> ControlFlow<()> {
        let fallout = &mut self.session.fallout;
        let excused =
            fallout.explains(&source.text()[error.span.start as usize..error.span.end as usize]);
        if let Some(name) = error.declares {
            fallout.lose(name);
        }
        if excused {
            self.summary.skipped += 1;
            return ControlFlow::Continue(());
        }
        self.report(Diagnostic::new(
            DiagnosticKind::Rejected,
            error.problem,
            Some(source),
        ))
    }

    fn declaration(&mut self, source: &Arc<Source>, declaration: &Declaration) -> ControlFlow<()> {
        let Session {
            state,
            options,
            fallout,
            ..
        } = self.session;
        let snapshot = state.snapshot();
        let listener = &mut |event: Event| {
            if let Event::Trusted(directive) = &event {
                self.trusted.push(directive.clone());
            }
            (self.listener)(event);
        };
        let outcome = state.limited(|state| {
            state.signature.store.poll();
            if fallout.touches(state, declaration) {
                fallout.fail(state, declaration);
                return Ok(Some(Doubt::Inherited));
            }
            let assuming = self.assuming.then_some(&*fallout);
            let mut declarer = Declarer {
                state,
                options,
                listener,
                source,
                declaration,
                fallout: assuming,
                doubt: None,
            };
            declarer.run(&declaration.form)?;
            let doubt = declarer.doubt;
            fallout.admit(declaration);
            Ok(doubt)
        });
        let failure = match (outcome, &declaration.form) {
            (Ok(None), Form::Query { .. } | Form::TabledQuery { .. } | Form::Solve { .. }) => {
                return count(&mut self.summary.queries);
            }
            (Ok(None), _) => return count(&mut self.summary.declarations),
            (Ok(Some(Doubt::Inherited)), _) => return count(&mut self.summary.skipped),
            (Ok(Some(Doubt::Own(failure))), _) => failure,
            (Err(failure), _) => {
                state.restore(snapshot);
                if !matches!(failure, Failure::Halted(DiagnosticKind::Interrupted, _)) {
                    fallout.fail(state, declaration);
                }
                failure
            }
        };
        self.report(failure.diagnostic(source, declaration.span))
    }

    /// Nothing is loaded after a missing file, since all of it would likely be blamed.
    fn report(&mut self, diagnostic: Diagnostic) -> ControlFlow<()> {
        let kind = diagnostic.kind();
        self.summary.errors += 1;
        self.summary.unreadable += usize::from(kind == DiagnosticKind::Unreadable);
        (self.listener)(Event::Diagnostic(diagnostic));
        let fatal = matches!(
            kind,
            DiagnosticKind::Unreadable | DiagnosticKind::Interrupted
        );
        match self.session.options.keep_going && !fatal {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        }
    }
}

fn count(counter: &mut usize) -> ControlFlow<()> {
    *counter += 1;
    ControlFlow::Continue(())
}
