//! Nothing that a load reports depends on the number of threads.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use proptest::prelude::*;
use treize_engine::{Clock, Engine, Event, Files, History, Host, Options, Project};

use crate::{Memory, NAT, seeded};

/// What may befall a theorem. `#` is its number, and `@` that of the one before.
const SLIPS: &[(&str, &str)] = &[
    ("t#/z : t# z z.", ""),
    ("<- t# N M", "<- t# (s N) M"),
    ("t#/z : t# z z.", "t#/z : t# z M."),
    ("%worlds () (t# _ _).", ""),
    ("t#/z : t# z z.", "t#/z : t# z t#."),
    ("t#/z : t# z z.", "t#/z : t# z (."),
    ("t#/z : t# z z.", "t#/z : t# z z.  d# : t# z (s z) = t#/z."),
    (
        "t#/z : t# z z.",
        "t#/z : t# z z.  o# = z.  p# = o#.  q# = p#.  d# : t# q# q# = t#/z.",
    ),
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

/// A clock that stands still, and counts how often each thread looks at it.
struct Stopped;

thread_local!(static LOOKS: Cell<usize> = const { Cell::new(0) });

impl Clock for Stopped {
    fn now(&self) -> Duration {
        LOOKS.set(LOOKS.get() + 1);
        Duration::ZERO
    }
}

impl Threaded {
    fn new(threads: Threads) -> Arc<Threaded> {
        Arc::new(Threaded {
            files: Memory::default(),
            threads,
            asked: AtomicUsize::new(0),
        })
    }
}

impl Host for Threaded {
    fn files(&self) -> &dyn Files {
        &self.files
    }

    fn clock(&self) -> Option<Arc<dyn Clock>> {
        Some(Arc::new(Stopped))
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
fn run(versions: &[Vec<String>], options: Options, threads: Threads) -> (Vec<String>, usize) {
    let host = Threaded::new(threads);
    let mut engine = Engine::new(host.clone());
    engine.options = options;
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

fn on(jobs: usize) -> Options {
    Options {
        jobs,
        echo: true,
        allow_unsafe: true,
        ..Options::default()
    }
}

fn told(versions: &[Vec<String>], options: Options) -> Vec<String> {
    run(versions, options, Threads::Working).0
}

#[test]
fn threads_are_asked_for_and_can_be_done_without() {
    let versions = [files(&[(77, SLIPS[0])])];
    let (alone, asked) = run(&versions, on(1), Threads::Working);
    assert_eq!(asked, 0);
    for (threads, asked) in [
        (Threads::Working, 2),
        (Threads::Refused, 1),
        (Threads::Dying, 2),
    ] {
        let expected = (alone.clone(), asked);
        assert_eq!(run(&versions, on(3), threads), expected, "{threads:?}");
    }
}

/// Under a time limit each step looks at the clock. So if two declarations are reported with no
/// look between them, the loader had read past the first and left its checks to the threads.
#[test]
fn threads_stay_on_after_an_error_or_a_query_and_under_limits() {
    let reads_past = |slip: (&str, &str), jobs| {
        let mut engine = Engine::new(Threaded::new(Threads::Working));
        engine.options = Options {
            timeout: Some(Duration::from_secs(1)),
            max_steps: Some(1000),
            max_memory: 64 << 20,
            ..on(jobs)
        };
        let end = "a : type.  b : type.";
        let text = files(&[(50, slip)]).concat() + end;
        let mut looks = Vec::new();
        engine.load_text("all", &text, |event| {
            if let Event::Declared(_) = event {
                looks.push(LOOKS.get());
            }
        });
        looks.pop() == looks.pop()
    };
    // Text that is typed keeps no false theorem, so each slip must leave the later ones true.
    for slip in [
        "wrong : z.",
        "wrong : (.",
        "wrong : nat -> type.  %mode wrong -N.  - : wrong N.",
        "wrong : nat -> type.  %mode wrong +N.  %worlds () (wrong _).  %total N (wrong N).",
        "%query 1 * t@ z M.",
    ] {
        let slip = ("%worlds", &format!("{slip} %worlds")[..]);
        assert!(reads_past(slip, 2), "{slip:?}");
        assert!(!reads_past(slip, 1), "{slip:?}");
    }
}

#[test]
fn a_false_theorem_is_found_wherever_it_stands() {
    for number in [1, 30, 77, THEOREMS] {
        let told = told(&[files(&[(number, SLIPS[0])])], on(3));
        // Those before it hold, from number 0 on, and those after it rest on it.
        let counts = format!("theorems: {number}, errors: 1,");
        assert!(told.last().unwrap().contains(&counts), "{number}");
    }
    assert!(
        told(&[files(&[])], on(3))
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
        max_steps in prop::option::weighted(0.4, 1..12_u64),
    ) {
        let versions: Vec<_> = versions.iter().map(|slips| files(slips)).collect();
        let options = |jobs| Options { keep_going, max_steps, ..on(jobs) };
        prop_assert_eq!(told(&versions, options(jobs)), told(&versions, options(1)));
    }
}
