//! Loading files, one declaration after another.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use treize_syntax::{Claim, Declaration, Form, Parser, Problem, Source, Span, SyntaxError};
use treize_unify::Halt;

use crate::ahead::{Ahead, Restart};
use crate::claims::Doubt;
use crate::declare::Declarer;
use crate::failure::{Failure, describe};
use crate::files::{Contents, Development};
use crate::internal::Milestone;
use crate::parsing::ParseGuard;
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
        let _ = loader.source(&Arc::new(Source::new(name, text)));
        let summary = loader.summary;
        self.fallout = Default::default();
        summary
    }
}

/// Why loading does not go on with the next declaration.
enum Stop {
    Error,
    /// A claim that was read past is not known to hold.
    Back(Box<Restart>),
}

type Flow = ControlFlow<Stop>;

/// Where events go. They may be held back on the way.
struct Outlet<'a> {
    listener: &'a mut dyn FnMut(Event),
    ahead: Option<Ahead>,
    /// How many of them were [caveats](Event::is_caveat).
    caveats: usize,
}

impl Outlet<'_> {
    fn tell(&mut self, event: Event) {
        self.caveats += usize::from(event.is_caveat());
        match &mut self.ahead {
            Some(ahead) => ahead.tell(event, self.listener),
            None => (self.listener)(event),
        }
    }
}

pub(crate) struct Loader<'a> {
    session: &'a mut Session,
    outlet: Outlet<'a>,
    summary: Summary,
    /// Whether a theorem that fails is assumed, so that those that use it are not blamed.
    assuming: bool,
    /// If there are any, one is added after each declaration until an error.
    milestones: Option<&'a mut Vec<Milestone>>,
    /// The file being read, and the end of its last declaration.
    place: (usize, usize),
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
            outlet: Outlet {
                listener,
                ahead: None,
                caveats: 0,
            },
            summary: Summary::default(),
            milestones: None,
            place: (0, 0),
        }
    }

    fn development(self, development: Development) -> Summary {
        let contents = Development::read([development]);
        for warning in &contents.warnings {
            (self.outlet.listener)(Event::Warning(warning.clone()));
        }
        self.run(&contents)
    }

    /// Goes on from `start`, the last of the `milestones`.
    pub fn resume(
        mut self,
        contents: &Contents,
        start: Milestone,
        milestones: &'a mut Vec<Milestone>,
    ) -> Summary {
        self.summary = Summary {
            files: start.file,
            ..start.summary
        };
        (self.place, self.outlet.caveats) = ((start.file, start.offset), start.caveats);
        self.milestones = Some(milestones);
        self.run(contents)
    }

    fn run(mut self, contents: &Contents) -> Summary {
        let Session {
            fallout, options, ..
        } = &*self.session;
        self.outlet.ahead = Ahead::new(options).filter(|_| fallout.is_empty());
        let mut flow = self.files(&contents.sources, false);
        if let ControlFlow::Break(Stop::Back(restart)) = flow {
            self.go_back(*restart);
            flow = self.files(&contents.sources, true);
        }
        if let Some(diagnostic) = &contents.unreadable
            && flow.is_continue()
        {
            let _ = self.report(diagnostic.clone());
        }
        self.summary
    }

    /// Loads from the present place on, whose file may be `open` already.
    fn files(&mut self, sources: &[Arc<Source>], mut open: bool) -> Flow {
        for (file, source) in sources.iter().enumerate().skip(self.place.0) {
            if file > self.place.0 {
                self.reach((file, 0));
            }
            if !std::mem::take(&mut open) {
                self.summary.files += 1;
                self.outlet.tell(Event::Opened(source.name().to_owned()));
                if self.place.1 == 0 {
                    self.warn_if_loaded(source);
                }
            }
            let flow = self.source(source);
            if !matches!(flow, ControlFlow::Break(Stop::Back(_))) {
                self.outlet.tell(Event::Closed(source.name().to_owned()));
            }
            flow?;
        }
        self.settle()
    }

    /// The warning has no place: Twelf's Emacs mode, where loading a file again is routine, would
    /// go there instead of to the first error.
    fn warn_if_loaded(&mut self, source: &Source) {
        let Some(earlier) = self.session.state.earlier_load(source) else {
            return;
        };
        let name = source.name();
        let message = format!("`{name}` is loaded twice, and so declares its rules afresh");
        let mut problem = Problem::new(Span::default(), message);
        if earlier.name() != name {
            problem = problem.note(format!("it was first loaded as `{}`", earlier.name()));
        }
        let problem = problem
            .note(
                "its constants hide their first copies, which earlier declarations still refer to",
            )
            .note("a `.cfg` file loads each file once, however often it is listed");
        self.outlet
            .tell(Event::Warning(Diagnostic::warning(problem, None)));
    }

    fn source(&mut self, source: &Arc<Source>) -> Flow {
        let guard = ParseGuard::new(&self.session.state);
        let mut parser = Parser::at(source.text(), self.place.1 as u32);
        parser.set_poll(&guard);
        while let Some(parsed) = guard.next(&mut parser, &mut self.session.state) {
            match parsed {
                Ok(declaration) => {
                    let constants = self.session.state.origins.count();
                    self.declaration(source, &declaration)?;
                    if self.session.state.origins.count() > constants {
                        self.session.state.record_file(source);
                    }
                    self.reach((self.place.0, declaration.span.end as usize));
                }
                Err((error, None)) => self.syntax_error(source, error)?,
                Err((error, Some(halt))) => self.unread(source, error, halt)?,
            }
        }
        if let Some(problem) = parser.unread() {
            let warning = Diagnostic::warning(problem, Some(source));
            self.outlet.tell(Event::Warning(warning));
        }
        ControlFlow::Continue(())
    }

    /// Reports a declaration that a limit or an interrupt kept from being parsed.
    fn unread(&mut self, source: &Source, error: SyntaxError, halt: Halt) -> Flow {
        if let Some(name) = error.declares
            && halt != Halt::Interrupted
        {
            self.session.fallout.lose(name);
        }
        let (kind, problem) = describe(halt);
        self.report(Failure::Halted(kind, problem).diagnostic(source, error.span))
    }

    fn reach(&mut self, (file, offset): (usize, usize)) {
        self.place = (file, offset);
        if let Some(milestones) = self.milestones.as_mut().filter(|_| self.summary.is_ok()) {
            self.session.stamp();
            milestones.push(Milestone {
                file,
                offset,
                checkpoint: self.session.checkpoint(),
                summary: self.summary.clone(),
                caveats: self.outlet.caveats,
            });
            self.session.stamp();
        }
    }

    /// Waits for the claims that were read past.
    fn settle(&mut self) -> Flow {
        let Outlet {
            listener, ahead, ..
        } = &mut self.outlet;
        match ahead
            .as_mut()
            .and_then(|it| it.settle(&self.session.state, listener))
        {
            Some(restart) => ControlFlow::Break(Stop::Back(Box::new(restart))),
            None => ControlFlow::Continue(()),
        }
    }

    fn go_back(&mut self, restart: Restart) {
        self.session.state.restore(restart.snapshot);
        self.session.fallout = Default::default();
        (self.outlet.ahead, self.outlet.caveats) = (None, restart.caveats);
        (self.place, self.summary) = (restart.place, restart.summary);
        if let Some(milestones) = &mut self.milestones {
            milestones.retain(|it| (it.file, it.offset) <= self.place);
        }
    }

    fn syntax_error(&mut self, source: &Source, error: SyntaxError) -> Flow {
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

    fn declaration(&mut self, source: &Arc<Source>, declaration: &Declaration) -> Flow {
        if (self.outlet.ahead.as_ref()).is_some_and(|it| it.must_settle(&declaration.form)) {
            self.settle()?;
        }
        let Session {
            state,
            options,
            fallout,
            ..
        } = self.session;
        let snapshot = state.snapshot();
        let restart = Restart {
            place: self.place,
            snapshot,
            summary: self.summary.clone(),
            caveats: self.outlet.caveats,
        };
        let ahead = self.outlet.ahead.as_mut();
        let deferring = ahead.is_some_and(|it| it.begin(state, &declaration.form, restart));
        let mut obligations = Vec::new();
        let listener = &mut |event| self.outlet.tell(event);
        let outcome = state.limited(|state| {
            state.signature.store.poll();
            state.signature.store.hold(declaration.tree.bytes());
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
                deferred: deferring.then_some(&mut obligations),
            };
            declarer.run(&declaration.form)?;
            let doubt = declarer.doubt;
            fallout.admit(declaration);
            Ok(doubt)
        });
        if let (Some(ahead), true, Ok(_)) = (&mut self.outlet.ahead, deferring, &outcome) {
            ahead.defer(state, obligations);
        }
        let failure = match (outcome, &declaration.form) {
            (Ok(None), Form::Query { .. } | Form::TabledQuery { .. } | Form::Solve { .. }) => {
                return count(&mut self.summary.queries);
            }
            (Ok(None), Form::Claim(Claim::Total(..))) => {
                // If its check is deferred and fails, the summary goes back with the rest.
                self.summary.theorems += 1;
                return count(&mut self.summary.declarations);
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
    fn report(&mut self, diagnostic: Diagnostic) -> Flow {
        let kind = diagnostic.kind();
        self.settle()?;
        self.outlet.ahead = None;
        self.summary.errors += 1;
        self.summary.unreadable += usize::from(kind == DiagnosticKind::Unreadable);
        self.outlet.tell(Event::Diagnostic(diagnostic));
        let fatal = matches!(
            kind,
            DiagnosticKind::Unreadable | DiagnosticKind::Interrupted
        );
        match self.session.options.keep_going && !fatal {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(Stop::Error),
        }
    }
}

fn count(counter: &mut usize) -> Flow {
    *counter += 1;
    ControlFlow::Continue(())
}
