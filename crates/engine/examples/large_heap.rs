//! Searches in a heap of more than a gigabyte, where an address no longer fits a header.

use treize_engine::{DiagnosticKind, Engine, Event};

/// `fill N z L` makes a list of `2^N` cells, of 84 bytes each. `work` then binds variables from
/// before and after that, backtracks, goes under binders and runs long enough to collect garbage.
const RULES: &str = "
    nat : type.  z : nat.  s : nat -> nat.  lam : (nat -> nat) -> nat.
    cell : nat -> nat -> nat -> nat -> nat -> nat -> nat -> nat -> nat
        -> nat -> nat -> nat -> nat -> nat -> nat -> nat -> nat -> nat -> nat.
    eq : nat -> nat -> type.  eq/i : eq N N.

    fill : nat -> nat -> nat -> type.
    fill/z : fill z L (cell L L L L L L L L L L L L L L L L L L).
    fill/s : fill (s N) L L2 <- fill N L L1 <- fill N L1 L2.

    copy : nat -> nat -> type.
    copy/z : copy z z.
    copy/s : copy (s N) (s M) <- copy N M.
    copy/lam : copy (lam F) (lam G) <- ({x} copy x x -> copy (F x) (G x)).
    spin : nat -> nat -> nat -> type.
    spin/z : spin z T U <- copy T U.
    spin/s : spin (s N) T V <- spin N T U <- spin N U V.
    pick : nat -> type.  pick/1 : pick z.  pick/2 : pick (s z).  pick/3 : pick (s (s z)).

    4+ = [n] s (s (s (s n))).  16+ = [n] 4+ (4+ (4+ (4+ n))).
    work : nat -> nat -> type.
    work/i : work X (lam F)
        <- fill (16+ (4+ (4+ z))) z L
        <- pick X
        <- ({x} copy x x -> spin (16+ z) (lam [y] s (lam [w] x)) (F x))
        <- eq X (s (s z))
        <- eq L L.
    test : type.
    test/i : test <- work X T <- eq T (lam [x] lam [y] s (lam [w] x)).
";

fn main() {
    let mut engine = Engine::default();
    assert!(engine.load_text("rules", RULES, drop).is_ok());
    let mut errors_within = |bytes: usize| {
        engine.options.max_memory = bytes;
        let mut errors = Vec::new();
        engine.load_text("query", "%query 1 * test.", |event| {
            if let Event::Diagnostic(error) = event {
                errors.push(error.kind());
            }
        });
        errors
    };
    assert_eq!(errors_within(1 << 30), [DiagnosticKind::Limit]);
    assert_eq!(errors_within(3 << 30), []);
    println!("the search needs more than 1 GB, and succeeds within 3 GB");
}
