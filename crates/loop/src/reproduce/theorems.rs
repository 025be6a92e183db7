//! The theorems of preservation and soundness: stated, checked and certified.

use treize_engine::{Diagnostic, Engine, Strategy, Totality};

use super::event::Event;

/// Loads the proofs, and names the derivations that they are run on.
pub const CONFIGURATION: &str = "queries/metatheory.cfg";

/// A theorem about the repaired rules.
pub struct Theorem {
    /// The system or the translation that it is about.
    pub system: &'static str,
    /// The family that states it.
    pub family: &'static str,
    /// What it says, in lines of at most 64 columns.
    pub words: &'static str,
    /// For a preservation theorem, what the names of an example's derivations start with.
    example: Option<&'static str>,
}

/// Those that are reported, each after any that it rests on.
pub static THEOREMS: [Theorem; 6] = [
    Theorem {
        system: "ID to FD",
        family: "id-preservation",
        words: "If a program has a type in ID, its translation has the\n\
                translated type in FD.",
        example: Some("figure2"),
    },
    Theorem {
        system: "IS to FS",
        family: "is-preservation",
        words: "The same holds from IS to FS.",
        example: Some("ackermann"),
    },
    Theorem {
        system: "FD",
        family: "fd-soundness",
        words: "A well-typed term of FD never gets stuck, and what it returns\n\
                is a value of its type: for nat(i), the number that i denotes.",
        example: None,
    },
    Theorem {
        system: "ID",
        family: "id-soundness",
        words: "A program that ID accepts, run on inputs that fit its header,\n\
                never gets stuck, and returns only what its header says.",
        example: None,
    },
    Theorem {
        system: "ID",
        family: "figure2-returns-five",
        words: "Any number that Figure 2 returns is 5.",
        example: None,
    },
    Theorem {
        system: "ID",
        family: "zero-is-not-one",
        words: "No run of a program that ID accepts returns a proof of 0 = 1.",
        example: None,
    },
];

/// What the theorems leave open.
pub const NOT_PROVED: &str =
    "Not proved: termination. For all they say, a well-typed program may run for ever.";

/// Says whether the theorems hold in `engine`, which has loaded [`CONFIGURATION`].
pub fn check(engine: &mut Engine, listener: &mut dyn FnMut(Event)) -> Result<bool, Diagnostic> {
    let mut expected = true;
    for theorem in &THEOREMS {
        let statement = engine.declaration(theorem.family)?;
        listener(Event::Stated { theorem, statement });
        // A file that omitted the `%total` would load just as well.
        let is_proved = engine.totality(theorem.family) == Some(Totality::Proved);
        listener(Event::Total { is_proved });
        expected &= is_proved;
        if is_proved && let Some(example) = theorem.example {
            let size = run(engine, theorem.family, example)?;
            listener(Event::Built { example, size });
            expected &= size.is_some();
        }
    }
    // Each `%total` that is proved is either certified or warned of.
    let certification = engine.certify(false)?;
    expected &= certification.warnings.is_empty();
    listener(Event::Certified {
        certified: certification.certified,
        left: certification.warnings.len(),
    });
    (certification.warnings.into_iter().map(Event::Diagnostic)).for_each(listener);
    Ok(expected)
}

/// Has `family` build the functional typing of `example` from its imperative one, and gives its size.
fn run(engine: &mut Engine, family: &str, example: &str) -> Result<Option<u64>, Diagnostic> {
    let goal = format!("{family} {example}-typed {example}-translated {example}-type-translated D");
    let mut solutions = engine.pose(&goal, Strategy::Certified)?;
    match solutions.next().transpose()? {
        Some(solution) if solution.is_certified() => solutions.size_of("D"),
        _ => Ok(None),
    }
}
