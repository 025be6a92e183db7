//! What front ends get from the engine beyond the public library, which has tests of its own.

mod cases;
mod certificates;
mod hosts;
mod incremental;
mod layers;
mod proofs;
mod refute;
mod slips;
mod snapshots;
mod tabling;
mod tags;
mod threads;

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use treize_engine::{Engine, Event, Files, Strategy};

const NAT: &str = "
    nat : type.  %name nat N.  z : nat.  s : nat -> nat.
    eq : nat -> nat -> type.  eq/i : eq N N.
    plus : nat -> nat -> nat -> type.
    plus/z : plus z N N.
    plus/s : plus (s M) N (s K) <- plus M N K.
";

/// Files that are on no disk.
#[derive(Default)]
struct Memory(Mutex<HashMap<PathBuf, String>>);

impl Memory {
    fn write(&self, path: &str, text: &str) {
        self.0.lock().unwrap().insert(path.into(), text.to_owned());
    }
}

impl Files for Memory {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let text = self.0.lock().unwrap().get(path).cloned();
        Ok(text.ok_or(io::ErrorKind::NotFound)?.into_bytes())
    }
}

/// The errors of loading `text`.
fn errors(engine: &mut Engine, text: &str) -> Vec<String> {
    let mut errors = Vec::new();
    engine.load_text("test", text, |event| {
        if let Event::Diagnostic(error) = event {
            errors.push(error.to_string());
        }
    });
    errors
}

/// The errors of loading `text` after [`NAT`].
fn errors_in(text: &str) -> Vec<String> {
    errors(&mut engine(""), text)
}

/// An engine with [`NAT`] and `text`, which must be accepted.
fn engine(text: &str) -> Engine {
    let mut engine = Engine::default();
    assert_eq!(errors(&mut engine, &format!("{NAT}{text}")), [""; 0]);
    engine
}

/// The first few solutions of `goal`, each checked by the kernel.
fn answers(engine: &mut Engine, goal: &str) -> Vec<String> {
    let solutions = engine.pose(goal, Strategy::Certified).unwrap().take(8);
    Vec::from_iter(solutions.map(|found| found.unwrap().to_string().replace('\n', "; ")))
}

fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(13),
        failure_persistence: None,
        ..Default::default()
    }
}
