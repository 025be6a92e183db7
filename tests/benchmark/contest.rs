//! Whole processes, timed in turn so that all meet the same load. The best run of each counts.

use std::ffi::OsString;
use std::fs;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

pub const RUNS: usize = 3;

/// A line of the results.
pub struct Row {
    pub name: String,
    /// Gives what was measured, or what went wrong.
    pub run: Box<dyn FnOnce() -> Result<String, String>>,
}

/// The result of a row that has a bound.
pub fn judged(line: String, holds: bool, fault: &str) -> Result<String, String> {
    if holds {
        Ok(line)
    } else {
        Err(format!("{line}: {fault}"))
    }
}

impl From<Contest> for Row {
    fn from(contest: Contest) -> Row {
        Row {
            name: contest.name.clone(),
            run: Box::new(move || contest.run()),
        }
    }
}

/// One way to do the work.
pub struct Entrant {
    pub label: &'static str,
    pub command: Vec<OsString>,
    pub input: String,
    /// If there is one, this file is edited once the input is answered, and only the answer to
    /// `Config.load` after that is timed.
    pub edited: Option<PathBuf>,
    /// The exit status that shows the work was done.
    pub status: i32,
}

/// Entrants that do the same work. Each is compared with the first.
pub struct Contest {
    pub name: String,
    pub entrants: Vec<Entrant>,
}

#[derive(Copy, Clone)]
pub struct Cost {
    pub time: Duration,
    bytes: u64,
}

impl Entrant {
    pub fn run(&self) -> io::Result<Cost> {
        let mut start = Instant::now();
        let mut command = Command::new(&self.command[0]);
        command
            .args(&self.command[1..])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut child = command.spawn()?;
        let (Some(mut input), Some(replies)) = (child.stdin.take(), child.stdout.take()) else {
            unreachable!("both are piped")
        };
        let (mut replies, mut output) = (BufReader::new(replies), Vec::new());
        // A server answers its start, and then each line.
        let mut await_replies = |count| {
            let (mut left, mut line) = (count, Vec::new());
            while left > 0 && replies.read_until(b'\n', &mut line)? > 0 {
                left -= usize::from(line.starts_with(b"%% "));
                output.append(&mut line);
            }
            io::Result::Ok(())
        };
        input.write_all(self.input.as_bytes())?;
        let mut time = None;
        if let Some(file) = &self.edited {
            await_replies(1 + self.input.lines().count())?;
            // At the top, so that the whole file is checked again.
            let text = fs::read(file)?;
            fs::write(file, [b"\n", &text[..]].concat())?;
            start = Instant::now();
            input.write_all(b"Config.load\n")?;
            await_replies(1)?;
            time = Some(start.elapsed());
        }
        drop(input);
        replies.read_to_end(&mut output)?;
        let used = child.wait4()?;
        let time = time.unwrap_or_else(|| start.elapsed());
        // A server tells of a failure in its reply alone.
        let aborted = String::from_utf8_lossy(&output).contains("%% ABORT %%");
        match used.status.code() == Some(self.status) && !aborted {
            true => Ok(Cost {
                time,
                bytes: used.rusage.maxrss,
            }),
            false => Err(io::Error::other("it did not do the work")),
        }
    }
}

impl Contest {
    fn run(&self) -> Result<String, String> {
        let mut best: Vec<Option<Cost>> = vec![None; self.entrants.len()];
        for _ in 0..RUNS {
            for (entrant, best) in self.entrants.iter().zip(&mut best) {
                let cost = entrant
                    .run()
                    .map_err(|error| format!("{} failed: {error}", entrant.label))?;
                *best = best.filter(|best| best.time < cost.time).or(Some(cost));
            }
        }
        let costs: Vec<Cost> = best.into_iter().flatten().collect();
        let cells =
            self.entrants
                .iter()
                .zip(&costs)
                .enumerate()
                .map(|(position, (entrant, cost))| {
                    let cell = format!(
                        "{} {:.3} s {} MB",
                        entrant.label,
                        cost.time.as_secs_f64(),
                        cost.bytes >> 20
                    );
                    match position {
                        0 => cell,
                        _ => format!("{cell} ({:.1}x)", cost.time.div_duration_f64(costs[0].time)),
                    }
                });
        Ok(cells.collect::<Vec<_>>().join(" | "))
    }
}
