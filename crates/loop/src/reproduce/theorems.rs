//! The two preservation theorems: stated, checked, and run on an example.

use treize_engine::{Diagnostic, Engine, Strategy};

use super::event::{Event, loading};

/// Loads the proofs, and names the derivations that they are run on.
pub const CONFIGURATION: &str = "queries/metatheory.cfg";

/// That one of the translations preserves types.
pub struct Theorem {
    /// Which.
    pub system: &'static str,
    family: &'static str,
    /// What the names of the example's derivations start with.
    pub example: &'static str,
}

static THEOREMS: [Theorem; 2] = [
    Theorem {
        system: "ID to FD",
        family: "id-preservation",
        example: "figure2",
    },
    Theorem {
        system: "IS to FS",
        family: "is-preservation",
        example: "ackermann",
    },
];

/// Says whether both theorems hold in `engine`, which has loaded [`CONFIGURATION`].
pub fn check(engine: &mut Engine, listener: &mut dyn FnMut(Event)) -> Result<bool, Diagnostic> {
    let mut expected = true;
    for theorem in &THEOREMS {
        let statement = engine.declaration(theorem.family)?;
        listener(Event::Stated { theorem, statement });
        let is_proved = theorem.is_total(engine, listener);
        listener(Event::Total { is_proved });
        if !is_proved {
            expected = false;
            continue;
        }
        let size = theorem.run(engine)?;
        listener(Event::Built { theorem, size });
        expected &= size.is_some();
    }
    let certification = engine.certify(false)?;
    expected &= certification.warnings.is_empty();
    listener(Event::Certified {
        certified: certification.certified,
        left: certification.warnings.len(),
    });
    (certification.warnings.into_iter().map(Event::Diagnostic)).for_each(listener);
    Ok(expected)
}

impl Theorem {
    /// The claim is made again here, since a file that omitted it would load just as well.
    fn is_total(&self, engine: &mut Engine, listener: &mut dyn FnMut(Event)) -> bool {
        let claim = format!("%total {{}} ({} _ _ _ _).", self.family);
        engine
            .load_text("<theorem>", &claim, loading(listener))
            .is_ok()
    }

    /// Builds the example's functional typing from its imperative one, and gives its size.
    fn run(&self, engine: &mut Engine) -> Result<Option<u64>, Diagnostic> {
        let Theorem {
            family, example, ..
        } = self;
        let goal =
            format!("{family} {example}-typed {example}-translated {example}-type-translated D");
        let mut solutions = engine.pose(&goal, Strategy::Certified)?;
        match solutions.next().transpose()? {
            Some(solution) if solution.is_certified() => solutions.size_of("D"),
            _ => Ok(None),
        }
    }
}
