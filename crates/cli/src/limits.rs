//! `--timeout`, `--max-steps`, `--max-memory` and `--jobs`, which every command takes.

use std::sync::OnceLock;
use std::thread;
use std::time::Duration;

use clap::Args;
use treize::Session;
use treize::internal::{self, Halt};

use crate::output;
use crate::status::Status;

#[derive(Args, Clone)]
#[command(next_help_heading = "Limits, for each declaration or solution")]
pub struct Limits {
    /// Stop after so many seconds
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// Stop after so many goals, unfoldings and case splits
    #[arg(long, global = true, value_name = "N")]
    max_steps: Option<u64>,

    /// Stop when terms, choices and stack take so many megabytes [default and most: 1024]
    #[arg(long, global = true, value_name = "MB", value_parser = clap::value_parser!(u32).range(1..=1024))]
    max_memory: Option<u32>,

    /// Check theorems on so many threads [default: one for each core, up to 4]
    #[arg(short, long, global = true, value_name = "N", help_heading = "Threads",
          value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,
}

/// Reading is most of the work and takes one thread, so more would only copy the signature.
const MOST_USEFUL_JOBS: usize = 4;

static LIMITS: OnceLock<Limits> = OnceLock::new();

impl Limits {
    /// Makes these the limits of every [`session`].
    pub fn impose(&self) {
        LIMITS.get_or_init(|| self.clone());
    }
}

/// A new session, within the limits of the command line.
pub fn session() -> Session {
    let mut session = Session::new();
    if let Some(limits) = LIMITS.get() {
        let options = session.options_mut();
        (options.timeout, options.max_steps) = (limits.timeout, limits.max_steps);
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        options.jobs = (limits.jobs).map_or_else(|| cores().min(MOST_USEFUL_JOBS), usize::from);
        options.max_memory = limits
            .max_memory
            .map_or(options.max_memory, |it| (it as usize) << 20);
    }
    session
}

/// Runs `work` if the system has the memory to begin, and reports a halt that no session did.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Status> {
    let outcome = if internal::has_headroom(0) {
        Halt::catch(work)
    } else {
        Err(Halt::Exhausted)
    };
    outcome.map_err(|halt| {
        output::diagnostic(&internal::stopped(halt));
        Status::Trouble
    })
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&it: &f64| it > 0.0);
    seconds
        .and_then(|it| Duration::try_from_secs_f64(it).ok())
        .ok_or("expected a positive number of seconds")
}
