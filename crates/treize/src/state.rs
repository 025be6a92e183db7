//! Everything that declarations change.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use treize_elab::Signature;
use treize_print::nearest;
use treize_search::Program;
use treize_syntax::{Fixity, Name, Problem};
use treize_unify::Constant;

pub(crate) struct State {
    pub signature: Signature,
    pub program: Program,
}

/// A past [`State`].
#[derive(Copy, Clone, Debug)]
pub(crate) struct Snapshot {
    signature: treize_elab::Checkpoint,
    program: treize_search::Checkpoint,
}

impl State {
    pub fn new(interrupt: Arc<AtomicBool>) -> State {
        State {
            signature: Signature::new(interrupt),
            program: Program::default(),
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            signature: self.signature.checkpoint(),
            program: self.program.checkpoint(),
        }
    }

    pub fn restore(&mut self, snapshot: Snapshot) {
        self.signature.restore(snapshot.signature);
        self.program.restore(snapshot.program);
    }

    pub fn fixity(&self, name: &str) -> Option<Fixity> {
        let notation = &self.signature.notation;
        notation.fixity(notation.lookup(name)?)
    }

    /// The constant that `name` names.
    pub fn constant(&self, name: Name) -> Result<Constant, Problem> {
        let notation = &self.signature.notation;
        notation.lookup(name.text).ok_or_else(|| {
            let problem = Problem::new(name.span, format!("`{}` is not declared", name.text));
            match nearest(name.text, notation.names()) {
                Some(near) => problem.note(format!("did you mean `{near}`?")),
                None => problem,
            }
        })
    }

    /// The family, declared or defined, that `name` names.
    pub fn family(&self, name: Name) -> Result<Constant, Problem> {
        let constant = self.constant(name)?;
        match self.signature.is_object(constant) {
            false => Ok(constant),
            true => Err(Problem::new(
                name.span,
                format!("`{}` is an object, not a type family", name.text),
            )),
        }
    }
}
