//! Runs queries that never end into each kind of limit. Under `--profile abort` nothing can unwind,
//! as in WebAssembly, so this shows that those limits come back as values.

use std::time::Duration;

use treize_engine::{DiagnosticKind, Engine, Event, Options, Strategy};

const RULES: &str = "
    nat : type.  z : nat.  s : nat -> nat.  pair : nat -> nat -> nat.
    eq : nat -> nat -> type.  eq/i : eq N N.
    frames : type.  frames/i : frames <- frames <- frames.
    choices : type.  choices/1 : choices <- choices.  choices/2 : choices.
    terms : nat -> type.  terms/i : terms N <- terms (s N).
    binders : type.  binders/i : binders <- ({x:nat} eq x x -> binders).
    table : nat -> type.  %tabled table.  table/i : table N <- table (s N).
    tree : nat -> nat -> type.  tree/z : tree z z.  tree/s : tree (s N) (pair T T) <- tree N T.
    occurs : nat -> type.  occurs/i : occurs T <- eq Y (s T) <- occurs (pair T T).
    t0 = [x] s x.  u0 = [x] s x.
";

fn main() {
    let tower = |height: u32| {
        let next = height + 1;
        format!("t{next} = [x] t{height} (t{height} x).  u{next} = [x] u{height} (u{height} x).\n")
    };
    let rules = RULES.to_owned() + &String::from_iter((0..60).map(tower));
    let mut engine = Engine::default();
    assert!(engine.load_text("rules", &rules, drop).is_ok());

    let unprintable = format!("%query 1 * tree {}z{} T.", "(s ".repeat(60), ")".repeat(60));
    let queries = [
        "%query 1 * frames.",
        "%query 1 * choices.",
        "%query 1 * terms z.",
        "%query 1 * D : binders.",
        "%querytabled 1 * table z.",
        "%query 1 * eq (t60 z) (u60 z).",
        &unprintable,
    ];
    let with = |change: fn(&mut Options)| {
        let mut options = Options::default();
        change(&mut options);
        options
    };
    let small = with(|options| options.max_memory = 4 << 20);
    let brief = with(|options| options.timeout = Some(Duration::from_millis(50)));
    let short = with(|options| options.max_steps = Some(10_000));
    let mut runs = Vec::new();
    for query in queries {
        runs.extend([(query, small.clone()), (query, brief.clone())]);
    }
    // Each goal takes longer than the last, and hardly any memory.
    runs.push(("%query 1 * occurs X.", brief));
    runs.extend(queries[..6].iter().map(|&query| (query, short.clone())));
    // By default these end where the store does, and the last where the stack does.
    for query in [queries[0], queries[1], queries[5]] {
        runs.push((query, Options::default()));
    }

    for (query, options) in runs {
        engine.options = options;
        let mut errors = Vec::new();
        engine.load_text("runaway", query, |event| {
            if let Event::Diagnostic(error) = event {
                errors.push(error);
            }
        });
        assert!(matches!(&errors[..], [error] if error.kind() == DiagnosticKind::Limit));
        println!("{query:32.32}  {}", errors[0].message());
        engine.options = Options::default();
        let solutions = engine.pose("eq X z", Strategy::Certified);
        assert_eq!(solutions.map(|all| all.flatten().count()), Ok(1));
    }
}
