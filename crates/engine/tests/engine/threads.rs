//! Nothing that a load reports depends on the number of threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use proptest::prelude::*;
use treize_engine::{Engine, Event, Files, History, Host, Project};

use crate::{Memory, NAT, seeded};

/// What may befall a theorem. `#` is its number, and `@` that of the one before.
const SLIPS: &[(&str, &str)] = &[
    ("t#/z : t# z z.", ""),
    ("<- t# N M", "<- t# (s N) M"),
    ("t#/z : t# z z.", "t#/z : t# z M."),
    ("%worlds () (t# _ _).", ""),
    ("t#/z : t# z z.", "t#/z : t# z t#."),
    ("t#/z : t# z z.", "t#/z : t# z (."),
    ("%total", "%query 1 * D : t# z M. %total"),
    ("%total", "%query 2 * t# z M. %total"),
    ("%total", "%trustme %total"),
    ("%total", "%thaw t@. t@/more : t@ z z. %total"),
];

const THEOREM: &str = "
    t# : nat -> nat -> type.  %mode t# +N -M.
    t#/z : t# z z.
    t#/s : t# (s N) K <- t# N M <- t@ M K.
    %worlds () (t# _ _).  %total N (t# N _).
";

const THEOREMS: usize = 150;

fn files(slips: &[(usize, (&str, &str))]) -> Vec<String> {
    let theorem = |number: usize| {
        let own = slips.iter().filter(|it| it.0 == number);
        own.fold(THEOREM.to_owned(), |text, (_, (old, new))| {
            text.replace(old, new)
        })
        .replace('#', &number.to_string())
        .replace('@', &(number - 1).to_string())
    };
    let start = "t0 : nat -> nat -> type.  %mode t0 +N -M.  t0/i : t0 N N.
        %worlds () (t0 _ _).  %total {} (t0 _ _).";
    let theorems: Vec<String> = (1..=THEOREMS).map(theorem).collect();
    let later = theorems.chunks(40).map(<[String]>::concat);
    [format!("{NAT}{start}")].into_iter().chain(later).collect()
}

#[derive(Copy, Clone, Debug, PartialEq)]
enum Threads {
    Working,
    Refused,
    /// They are granted, and end at once.
    Dying,
}

struct Threaded {
    files: Memory,
    threads: Threads,
    asked: AtomicUsize,
}

impl Host for Threaded {
    fn files(&self) -> &dyn Files {
        &self.files
    }

    fn spawn(&self, work: Box<dyn FnOnce() + Send>) -> bool {
        self.asked.fetch_add(1, Ordering::Relaxed);
        if self.threads == Threads::Working {
            thread::spawn(work);
        }
        self.threads != Threads::Refused
    }
}

/// All that is told of each version of a development, as one is edited into the next, and how many
/// threads were asked for.
fn run(
    versions: &[Vec<String>],
    jobs: usize,
    keep_going: bool,
    threads: Threads,
) -> (Vec<String>, usize) {
    let host = Arc::new(Threaded {
        files: Memory::default(),
        threads,
        asked: AtomicUsize::new(0),
    });
    let mut engine = Engine::new(host.clone());
    let options = &mut engine.options;
    (options.jobs, options.keep_going) = (jobs, keep_going);
    (options.echo, options.allow_unsafe) = (true, true);
    let (mut history, mut told) = (History::default(), Vec::new());
    for files in versions {
        let paths = Vec::from_iter((0..files.len()).map(|number| format!("{number}.elf")));
        for (path, text) in paths.iter().zip(files) {
            host.files.write(path, text);
        }
        let project = Project::read(host.files(), &paths);
        let summary = history.load(&mut engine, project, &mut |event: Event| {
            told.push(format!("{event:?}"));
        });
        told.push(format!(
            "{summary:?}, {} constants",
            engine.constants().count()
        ));
    }
    (told, host.asked.load(Ordering::Relaxed))
}

fn told(versions: &[Vec<String>], jobs: usize, keep_going: bool) -> Vec<String> {
    run(versions, jobs, keep_going, Threads::Working).0
}

#[test]
fn threads_are_asked_for_and_can_be_done_without() {
    let versions = [files(&[(77, SLIPS[0])])];
    let (alone, asked) = run(&versions, 1, true, Threads::Working);
    assert_eq!(asked, 0);
    for (threads, asked) in [
        (Threads::Working, 3),
        (Threads::Refused, 1),
        (Threads::Dying, 3),
    ] {
        assert_eq!(
            run(&versions, 3, true, threads),
            (alone.clone(), asked),
            "{threads:?}"
        );
    }
}

#[test]
fn a_false_theorem_is_found_wherever_it_stands() {
    for number in [1, 30, 77, THEOREMS] {
        let told = told(&[files(&[(number, SLIPS[0])])], 3, true);
        // Those before it hold, from number 0 on, and those after it rest on it.
        let counts = format!("theorems: {number}, errors: 1,");
        assert!(told.last().unwrap().contains(&counts), "{number}");
    }
    assert!(
        told(&[files(&[])], 3, true)
            .last()
            .unwrap()
            .contains(&format!("theorems: {}, errors: 0,", THEOREMS + 1))
    );
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_slips_in_any_places(
        versions in prop::collection::vec(
            prop::collection::vec((1..=THEOREMS, prop::sample::select(SLIPS)), 0..4), 1..3),
        jobs in 2..6_usize,
        keep_going: bool,
    ) {
        let versions: Vec<_> = versions.iter().map(|slips| files(slips)).collect();
        prop_assert_eq!(told(&versions, jobs, keep_going), told(&versions, 1, keep_going));
    }
}
