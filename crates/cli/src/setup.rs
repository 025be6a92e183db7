//! The limits and the threads that every command takes, and the engines that keep to them.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use clap::Args;
use treize_engine::{
    Cancellation, Diagnostic, Engine, Halt, Options, SettingNames, System, limits,
};

use crate::status::Status;
use crate::terminal::output;

#[derive(Args, Clone)]
#[command(next_help_heading = "Limits, for each declaration or solution")]
pub struct Limits {
    /// Stop after so many seconds
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// Stop after so many goals, unfoldings and case splits
    #[arg(long, global = true, value_name = "N")]
    max_steps: Option<u64>,

    /// Stop when terms, choices and stack take so many megabytes [default: 1024, most: 16384]
    #[arg(long, global = true, value_name = "MB", value_parser = clap::value_parser!(u32).range(1..=16384))]
    max_memory: Option<u32>,

    /// Load and check on so many threads [default: one for each core, up to 4]
    #[arg(short, long, global = true, value_name = "N", help_heading = "Threads",
          value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,
}

const FLAGS: SettingNames = SettingNames {
    allow_unsafe: "`--unsafe`, or in the server with `set unsafe true`",
    timeout: "`--timeout`",
    max_steps: "`--max-steps`",
    max_memory: "`--max-memory`",
};

/// Reading is most of the work and takes one thread, so more would only copy the signature.
const MOST_USEFUL_JOBS: usize = 4;

/// What every engine of this run is made from.
pub struct Setup {
    options: Options,
    host: Arc<System>,
}

impl Setup {
    pub fn new(limits: &Limits) -> Setup {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let defaults = Options::default();
        let options = Options {
            timeout: limits.timeout,
            max_steps: limits.max_steps,
            max_memory: (limits.max_memory).map_or(defaults.max_memory, |megabytes| {
                (megabytes as usize).saturating_mul(1 << 20)
            }),
            jobs: (limits.jobs).map_or_else(|| cores().min(MOST_USEFUL_JOBS), usize::from),
            names: FLAGS,
            ..defaults
        };
        Setup {
            options,
            host: Arc::default(),
        }
    }

    /// The same, but an interrupt lasts until it is withdrawn, so that none is lost between two
    /// operations of one command.
    pub fn with_lasting_interrupts(&self) -> Setup {
        let host = System {
            interrupt: self.cancellation(),
            is_interrupt_lasting: true,
        };
        Setup {
            options: self.options.clone(),
            host: Arc::new(host),
        }
    }

    /// An empty engine, within the limits of the command line.
    pub fn engine(&self) -> Engine {
        let mut engine = Engine::new(self.host.clone());
        engine.options = self.options.clone();
        engine
    }

    /// The same limits for work that no engine does, and what they are called.
    pub fn limits(&self) -> (limits::Limits, SettingNames) {
        (self.engine().begin(), self.options.names)
    }

    /// Stops whatever those engines are doing.
    pub fn cancellation(&self) -> Cancellation {
        self.host.interrupt.clone()
    }
}

/// Runs `work` if the system has the memory to begin, and reports a halt that no engine did.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Status> {
    let outcome = if limits::has_headroom(0) {
        limits::Limits::NONE.enforce(work)
    } else {
        Err(Halt::Exhausted)
    };
    outcome.map_err(|halt| {
        output::diagnostic(&Diagnostic::halted(halt, &FLAGS));
        Status::Trouble
    })
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a positive number of seconds")
}
