//! The session: an engine on the operating system.

use std::path::Path;
use std::sync::Arc;

use treize_engine::{Cancellation, Engine, Snapshot, Strategy, System};

use crate::files::Supplied;
use crate::{Diagnostic, Event, Files, Options, Solutions, Summary};

/// A signature, and everything that can be done with one.
pub struct Session {
    engine: Engine,
    options: Options,
    interrupter: Interrupter,
}

/// A state of a [`Session`] to go back to.
#[derive(Clone, Debug)]
pub struct Checkpoint(Snapshot);

/// Stops a [`Session`]'s work from another thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Interrupter(Cancellation);

impl Interrupter {
    /// Has the running operation end soon, with a diagnostic. The declaration that it was at
    /// changes nothing. If none is running, this has no effect.
    pub fn interrupt(&self) {
        self.0.cancel();
    }
}

impl Default for Session {
    fn default() -> Session {
        Session::new()
    }
}

impl Session {
    /// A session with an empty signature.
    pub fn new() -> Session {
        let host = System::default();
        Session {
            interrupter: Interrupter(host.interrupt.clone()),
            engine: Engine::new(Arc::new(host)),
            options: Options::default(),
        }
    }

    /// The engine, with the present settings.
    fn engine(&mut self) -> &mut Engine {
        self.engine.options = self.options.to_engine();
        &mut self.engine
    }

    /// The present settings.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The settings, to change.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// A handle that interrupts this session.
    pub fn interrupter(&self) -> Interrupter {
        self.interrupter.clone()
    }

    /// Loads a source file, a `.cfg` file, or a folder with a `sources.cfg`.
    ///
    /// A declaration that fails changes nothing, and those that rest on it are skipped. Under
    /// [`keep_going`](crate::Options::keep_going) a theorem that fails is assumed, and every
    /// theorem that may rest on it is counted as [skipped](Summary::skipped).
    pub fn load(&mut self, path: impl AsRef<Path>, mut listener: impl FnMut(Event)) -> Summary {
        let listener = |event| listener(Event::wrap(event));
        Summary::wrap(&self.engine().load(path, listener))
    }

    /// Like [`Session::load`], but reads from `files`.
    pub fn load_from(
        &mut self,
        files: &dyn Files,
        path: impl AsRef<Path>,
        mut listener: impl FnMut(Event),
    ) -> Summary {
        let listener = |event| listener(Event::wrap(event));
        Summary::wrap(&self.engine().load_from(&Supplied(files), path, listener))
    }

    /// Loads declarations from a text, which diagnostics call `name`. Failures in earlier loads
    /// excuse nothing in it, so what is typed at a prompt always gets an answer.
    pub fn load_text(
        &mut self,
        name: &str,
        text: &str,
        mut listener: impl FnMut(Event),
    ) -> Summary {
        let listener = |event| listener(Event::wrap(event));
        Summary::wrap(&self.engine().load_text(name, text, listener))
    }

    /// Poses `A` or `D : A`, where uppercase names stand for objects to be found. The kernel
    /// checks every derivation that is named by a `D`.
    pub fn query(&mut self, goal: &str) -> Result<Solutions<'_>, Diagnostic> {
        let solutions = self.engine().pose(goal, Strategy::DepthFirst);
        solutions.map(Solutions).map_err(Diagnostic::wrap)
    }

    /// Like [`Session::query`], but the kernel checks a derivation of every solution.
    pub fn prove(&mut self, goal: &str) -> Result<Solutions<'_>, Diagnostic> {
        let solutions = self.engine().pose(goal, Strategy::Certified);
        solutions.map(Solutions).map_err(Diagnostic::wrap)
    }

    /// Whether `phrase`, typed at a prompt, is a goal rather than a declaration or a directive.
    pub fn is_goal(&self, phrase: &str) -> bool {
        self.engine.is_goal(phrase)
    }

    /// `term : type`, for an object or a family.
    pub fn infer(&mut self, term: &str) -> Result<String, Diagnostic> {
        self.engine().infer(term).map_err(Diagnostic::wrap)
    }

    /// The declaration of a constant, as reconstructed.
    pub fn declaration(&mut self, name: &str) -> Result<String, Diagnostic> {
        self.engine().declaration(name).map_err(Diagnostic::wrap)
    }

    /// The declarations of the rules of a family, in the order that search tries them.
    pub fn rules(&mut self, family: &str) -> Result<Vec<String>, Diagnostic> {
        self.engine().rules(family).map_err(Diagnostic::wrap)
    }

    /// The names in scope, oldest first.
    pub fn constants(&self) -> impl Iterator<Item = &str> {
        self.engine.constants()
    }

    /// The present signature, to go back to. This takes constant time.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.engine.snapshot())
    }

    /// Forgets everything loaded since `checkpoint`. Does nothing and returns `false` if that is
    /// not in this session's past.
    pub fn restore(&mut self, checkpoint: &Checkpoint) -> bool {
        let is_past = self.engine.restore(&checkpoint.0);
        if is_past {
            self.engine.forget_failures();
        }
        is_past
    }

    /// Empties the signature. The options stay.
    pub fn reset(&mut self) {
        self.engine.reset();
    }
}
