//! The engine under hosts that lack a disk, a clock or threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use treize_engine::{Cancellation, Clock, Engine, Event, Files, Host, Strategy};

use crate::{Memory, NAT, answers, engine, errors};

#[derive(Default)]
struct Bare {
    files: Memory,
    clock: Option<Arc<dyn Clock>>,
    cancellation: Option<Cancellation>,
}

impl Host for Bare {
    fn files(&self) -> &dyn Files {
        &self.files
    }

    fn clock(&self) -> Option<Arc<dyn Clock>> {
        self.clock.clone()
    }

    fn cancellation(&self) -> Option<Cancellation> {
        self.cancellation.clone()
    }
}

/// It goes on by a second whenever it is read.
struct Ticking(AtomicU64);

impl Clock for Ticking {
    fn now(&self) -> Duration {
        Duration::from_secs(self.0.fetch_add(1, Ordering::Relaxed))
    }
}

const SPIN: &str = "spin : type.  again : spin <- spin.  %query 1 * spin.";

#[test]
fn a_host_needs_no_disk_no_clock_and_no_threads() {
    let theorem = |number| {
        "t# : nat -> type.  %mode t# +N.  t#/i : t# N.  %worlds () (t# _).  %total {} (t# _).\n"
            .replace('#', &format!("{number}"))
    };
    let host = Bare::default();
    host.files
        .write("proofs/sources.cfg", "../nat.elf\nmany.elf\n");
    host.files.write("nat.elf", NAT);
    host.files
        .write("proofs/many.elf", &String::from_iter((0..100).map(theorem)));
    let mut engine = Engine::new(Arc::new(host));
    engine.options.jobs = 4;

    let summary = engine.load("proofs/sources.cfg", drop);
    assert_eq!(
        (summary.files, summary.theorems, summary.errors),
        (2, 100, 0)
    );
    assert_eq!(answers(&mut engine, "plus X (s z) (s z)"), ["X = z"]);
    // Tests run in the folder that has this file.
    assert_eq!(engine.load("Cargo.toml", drop).unreadable, 1);

    engine.options.max_steps = Some(1000);
    assert!(errors(&mut engine, SPIN)[0].contains("the limit of 1000 steps"));
    engine.options.timeout = Some(Duration::from_secs(1));
    assert!(errors(&mut engine, "one = s z.")[0].contains("for want of a clock"));
}

#[test]
fn time_is_told_by_the_clock_of_the_host() {
    let mut engine = Engine::new(Arc::new(Bare {
        clock: Some(Arc::new(Ticking(AtomicU64::new(0)))),
        ..Bare::default()
    }));
    engine.options.timeout = Some(Duration::from_secs(3600));
    let errors = errors(&mut engine, SPIN);
    assert_eq!(errors.len(), 1);
    assert!(errors[0].contains("the time limit of 3600 s") && errors[0].contains("`spin`"));
}

/// Each goal takes longer than the last, so the explanation would outlast the search by far.
#[test]
fn a_halted_search_is_not_explained_at_any_cost() {
    let mut engine = Engine::new(Arc::new(Bare {
        clock: Some(Arc::new(Ticking(AtomicU64::new(0)))),
        ..Bare::default()
    }));
    engine.options.max_steps = Some(15);
    let rules = "pair : nat -> nat -> nat.  grow : nat -> type.
                 grow/i : grow T <- eq Y (s T) <- grow (pair T T).";
    let errors = errors(&mut engine, &format!("{NAT} {rules} %query 1 * grow X."));
    assert_eq!(errors.len(), 1);
    assert!(errors[0].contains("the limit of 15 steps"), "{errors:?}");
    assert!(!errors[0].contains("on the stack"), "{errors:?}");
}

#[test]
fn an_operation_is_cancelled_by_the_token_of_the_host() {
    let token = Cancellation::default();
    let mut engine = Engine::new(Arc::new(Bare {
        cancellation: Some(token.clone()),
        ..Bare::default()
    }));
    let mut messages = Vec::new();
    engine.load_text(
        "test",
        &format!("{SPIN} later : type."),
        |event| match event {
            Event::QueryStarted(_) => token.cancel(),
            Event::Diagnostic(error) => messages.push(error.message().to_owned()),
            _ => {}
        },
    );
    assert_eq!(messages, ["interrupted"]);
    assert!(engine.constants().eq(["spin", "again"]));
}

fn numeral() -> String {
    format!("d = {}z{}.", "s (".repeat(100_000), ")".repeat(100_000))
}

#[test]
fn limits_hold_in_an_operation_and_not_between_two() {
    let mut engine = engine(&numeral());
    engine.options.max_memory = 8 << 20;
    for error in [engine.declaration("d").err(), engine.outline().err()] {
        assert_eq!(
            error.unwrap().message(),
            "stopped at the memory limit of 8 MB"
        );
    }
    // Copying and dropping it takes more stack than that.
    assert!(engine.value("d").is_some());
}

#[test]
fn a_listener_may_use_another_engine() {
    let (mut outer, mut inner) = (engine(""), engine(""));
    outer.options.max_steps = Some(100);
    let mut messages = Vec::new();
    outer.load_text("test", "%query * * plus X Y Z.", |event| match event {
        Event::Solution(_) => {
            let solutions = inner.pose("plus X Y Z", Strategy::DepthFirst).unwrap();
            assert_eq!(solutions.take(200).flatten().count(), 200);
        }
        Event::Diagnostic(error) => messages.push(error.message().to_owned()),
        _ => {}
    });
    assert_eq!(messages, ["stopped at the limit of 100 steps"]);
}

#[test]
fn a_lasting_interrupt_is_not_lost_between_posing_a_goal_and_solving_it() {
    let host = treize_engine::System {
        is_interrupt_lasting: true,
        ..Default::default()
    };
    let interrupt = host.interrupt.clone();
    let mut engine = Engine::new(Arc::new(host));
    assert!(
        engine
            .load_text("rules", "p : type.  p/i : p.", drop)
            .is_ok()
    );
    let mut solutions = engine
        .pose("p", treize_engine::Strategy::DepthFirst)
        .unwrap();
    interrupt.cancel();
    let error = solutions.next().unwrap().err().unwrap();
    assert_eq!(error.kind(), treize_engine::DiagnosticKind::Interrupted);
}
