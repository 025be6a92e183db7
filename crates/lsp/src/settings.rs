//! What the server's engines are made from.

use std::sync::Arc;
use std::thread::{self, JoinHandle};

use treize_analysis::{Programs, QUERY_LIMIT};
use treize_engine::{Cancellation, Files, Host, Options, System};

/// What the command line gives the server.
#[derive(Clone)]
pub struct Settings {
    /// The limits, and whether `%trustme` is allowed.
    pub options: Options,
    /// `signatures/` and `queries/`, by which `.loop` files are judged.
    pub builtin: &'static (dyn Files + Sync),
}

impl Settings {
    pub(crate) fn programs(&self, host: Arc<dyn Host>) -> Programs {
        let options = Options {
            jobs: 1,
            query_limit: Some(QUERY_LIMIT),
            ..self.options.clone()
        };
        Programs::new(host, options, self.builtin)
    }
}

/// A host whose engines do nothing while `interrupt` is cancelled.
pub fn host(interrupt: &Cancellation) -> Arc<dyn Host> {
    Arc::new(System {
        interrupt: interrupt.clone(),
        is_interrupt_lasting: true,
    })
}

/// Starts a thread for engines, with as much stack as they have in any other command.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> JoinHandle<()> {
    let builder = thread::Builder::new().stack_size(8 << 20);
    builder.spawn(work).expect("the system refuses a thread")
}
