//! A checker that has seen other texts reports what a fresh load does.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use treize_analysis::{Checker, Progress, Report};
use treize_engine::{
    Cancellation, Clock, Diagnostic, DiagnosticKind, Engine, Event, Files, History, Host, Options,
    Project, QueryLimit, Verdict,
};
use treize_syntax::{Source, Span};

const NAT: &str = "nat : type.  z : nat.  s : nat -> nat.
plus : nat -> nat -> nat -> type.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
";
const TOTAL: &str = "%mode plus +M +N -P.
%worlds () (plus _ _ _).
%total M (plus M _ _).
";
const LOOP: &str = "loop : type.  again : loop <- loop.\n%query 1 * loop.\n";

/// A host whose clock advances when it is read, and cancels at a given reading.
#[derive(Clone, Default)]
struct Bench {
    token: Cancellation,
    readings: Arc<AtomicU64>,
    cancels_at: Option<u64>,
}

impl Host for Bench {
    fn files(&self) -> &dyn Files {
        self
    }

    fn clock(&self) -> Option<Arc<dyn Clock>> {
        Some(Arc::new(self.clone()))
    }

    fn cancellation(&self) -> Option<Cancellation> {
        self.token.withdraw();
        Some(self.token.clone())
    }
}

impl Files for Bench {
    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }
}

impl Clock for Bench {
    fn now(&self) -> Duration {
        let reading = self.readings.fetch_add(1, Ordering::Relaxed);
        if Some(reading) == self.cancels_at {
            self.token.cancel();
        }
        Duration::from_micros(reading)
    }
}

fn checker_on(host: &Bench, options: Options) -> Checker {
    let query_limit = Some(QueryLimit {
        steps: 1000,
        time: Duration::from_secs(1),
    });
    let options = Options {
        query_limit,
        ..options
    };
    Checker::new(Arc::new(host.clone()), options)
}

fn checker() -> Checker {
    checker_on(&Bench::default(), Options::default())
}

/// The files are `0.elf`, `1.elf` and so on.
fn project(texts: &[&str]) -> Project {
    let source = |(file, text): (usize, &&str)| {
        let name = format!("{file}.elf");
        Arc::new(Source::new(&name, *text).identified(&name))
    };
    Project {
        sources: texts.iter().enumerate().map(source).collect(),
        ..Project::default()
    }
}

fn check(checker: &mut Checker, texts: &[&str]) -> Report {
    (checker.check(project(texts), |_| {})).expect("nothing cancels it")
}

fn diagnostics(report: &Report) -> Vec<Diagnostic> {
    report.diagnostics().cloned().collect()
}

fn fresh(texts: &[&str]) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let listener = &mut |event| match event {
        Event::Diagnostic(diagnostic) | Event::Warning(diagnostic) => found.push(diagnostic),
        Event::Hole(hole) => found.push(hole.diagnostic),
        _ => {}
    };
    History::default().load(&mut Engine::default(), project(texts), listener);
    found
}

/// How many declarations a check takes.
fn steps_taken(checker: &mut Checker, texts: &[&str]) -> usize {
    let mut steps = 0;
    checker.check(project(texts), |progress| {
        steps += usize::from(matches!(progress, Progress::Advanced { .. }));
    });
    steps
}

#[test]
fn each_version_gets_the_diagnostics_of_a_fresh_load() {
    let partial = NAT.replace("plus/z : plus z N N.", "");
    let versions: [(&[&str], usize); 7] = [
        (&[NAT, TOTAL], 0),
        (&[&partial, TOTAL], 1),
        (
            &[NAT, TOTAL, "one : nat = s ?n.\n%query 1 * plus z z (s z)."],
            2,
        ),
        (&[NAT, "%. unread", "bad : natt."], 2),
        (&[NAT, "%. unread", "bad : nat."], 1),
        (&[], 0),
        (&[TOTAL, NAT], 3),
    ];
    let mut checker = checker();
    for (texts, count) in versions {
        let found = diagnostics(&check(&mut checker, texts));
        assert_eq!(found, fresh(texts));
        assert_eq!(found.len(), count, "{found:#?}");
    }
}

#[test]
fn a_report_is_told_as_each_file_from_the_edited_one_ends() {
    let mut checker = checker();
    check(&mut checker, &["a : b.", NAT, "", "c : d."]);
    let mut told = Vec::new();
    checker.check(project(&["a : b.", "e : f.", "", "c : d."]), |progress| {
        if let Progress::Finished { file, report } = progress {
            told.push((file, report.clone()));
        }
    });
    let sizes =
        |(file, report): &(usize, Report)| (*file, report.finished(), report.diagnostics().count());
    let told = Vec::from_iter(told.iter().map(sizes));
    assert_eq!(told, [(1, 2, 2), (2, 3, 2), (3, 4, 3)]);
}

#[test]
fn a_diagnostic_belongs_to_the_file_where_it_lies() {
    let report = check(&mut checker(), &[NAT, "%mode plus +M -N -P."]);
    assert_eq!(report.diagnostics_in("0.elf").count(), 1);
    assert_eq!(report.diagnostics_in("1.elf").count(), 0);
}

#[test]
fn a_verdict_is_given_only_for_the_text_that_was_checked() {
    let report = check(&mut checker(), &[NAT, TOTAL]);
    let span = Span::between(TOTAL.find("%total").unwrap(), TOTAL.len() - 1);
    let verdict = |text: &str| report.verdict(&Source::new("1.elf", text), span);
    assert!(matches!(verdict(TOTAL), Some(Verdict::Proved)));
    assert!(verdict(&TOTAL.replace('M', "K")).is_none());
}

#[test]
fn answers_outlast_an_edit_after_them() {
    let queries = "%query 1 * plus z z N.\n%query * 50 plus M z _.\n";
    let mut checker = checker();
    check(&mut checker, &[NAT, queries]);
    let edited = format!("{queries}%query 0 * plus z z (s z).\n");
    let report = check(&mut checker, &[NAT, &edited]);
    let source = &report.project().sources[1];
    let mut seen = Vec::new();
    for (span, answers) in report.answers(source) {
        let first = answers.solutions.first().map(ToString::to_string);
        seen.push((
            source.slice(span),
            first,
            answers.solutions.len(),
            answers.count,
        ));
    }
    let expected = [
        ("%query 1 * plus z z N.", Some("N = z".into()), 1, Some(1)),
        (
            "%query * 50 plus M z _.",
            Some("M = z".into()),
            10,
            Some(50),
        ),
        ("%query 0 * plus z z (s z).", None, 0, Some(0)),
    ];
    assert_eq!(seen, expected);
}

#[test]
fn a_looping_query_is_stopped_and_not_run_again() {
    let mut checker = checker();
    let stopped = diagnostics(&check(&mut checker, &[LOOP]));
    assert_eq!(stopped[0].kind(), DiagnosticKind::Limit);
    assert_eq!(stopped[0].message(), "stopped at the limit of 1000 steps");
    let edited = format!("{LOOP}a : type.\n");
    assert_eq!(steps_taken(&mut checker, &[&edited]), 1);
    assert_eq!(diagnostics(&check(&mut checker, &[&edited])), stopped);
}

#[test]
fn a_limit_in_the_options_replaces_the_default() {
    let options = Options {
        max_steps: Some(2000),
        ..Options::default()
    };
    let report = check(&mut checker_on(&Bench::default(), options), &[LOOP]);
    let message = "stopped at the limit of 2000 steps";
    assert_eq!(diagnostics(&report)[0].message(), message);
}

#[test]
fn the_limit_on_queries_spares_theorems() {
    let query_limit = Some(QueryLimit {
        steps: 0,
        time: Duration::ZERO,
    });
    let options = Options {
        query_limit,
        ..Options::default()
    };
    let mut checker = Checker::new(Arc::new(Bench::default()), options);
    assert_eq!(diagnostics(&check(&mut checker, &[NAT, TOTAL])), []);
}

/// With a time limit the clock is read all through a check, and so in an explanation too.
#[test]
fn a_check_that_is_cancelled_anywhere_leaves_no_trace() {
    let queries = "%query 1 * plus (s z) z z.\n%query 1 2 plus M N (s z).\nn : nat = ?n.\n";
    let texts = [NAT, "a %{ b. c.", "a : %. b.", TOTAL, queries];
    let expected = fresh(&texts);
    let options = Options {
        timeout: Some(Duration::from_secs(1000)),
        ..Options::default()
    };
    for reading in 0.. {
        let host = Bench {
            cancels_at: Some(reading),
            ..Bench::default()
        };
        let mut checker = checker_on(&host, options.clone());
        let first = checker.check(project(&texts), |_| assert!(!host.token.is_cancelled()));
        if let Some(report) = first {
            assert!(reading > 10);
            assert_eq!(diagnostics(&report), expected);
            break;
        }
        assert_eq!(diagnostics(&check(&mut checker, &texts)), expected);
    }
}

#[test]
fn no_earlier_version_of_a_text_is_kept() {
    let text = format!("{NAT}{TOTAL}");
    let mut checker = checker();
    let earlier = Arc::downgrade(&check(&mut checker, &[&text]).project().sources[0]);
    assert_eq!(steps_taken(&mut checker, &[&format!("{text}a : type.")]), 1);
    assert!(earlier.upgrade().is_none());
}

#[test]
fn a_syntax_error_is_read_again_when_the_text_after_it_changes() {
    for (start, end) in [("/* One.\nTwo.\n", "*/"), ("%remark. Two\n", "a b c.")] {
        let mut checker = checker();
        check(&mut checker, &[start]);
        let edited = format!("{start}{end}");
        assert_eq!(
            diagnostics(&check(&mut checker, &[&edited])),
            fresh(&[&edited])
        );
    }
}

#[test]
fn a_check_that_is_cancelled_at_an_unclosed_comment_reads_nothing_after_it() {
    let (host, texts) = (Bench::default(), ["a %{ b. c."]);
    let mut checker = checker_on(&host, Options::default());
    let cancel = |progress: Progress| {
        if let Progress::Finished { .. } = progress {
            host.token.cancel();
        }
    };
    assert!(checker.check(project(&texts), cancel).is_none());
    assert_eq!(diagnostics(&check(&mut checker, &texts)), fresh(&texts));
}
