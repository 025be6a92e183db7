//! What is reported as the results are reproduced.

use std::rc::Rc;

use treize_engine::{Diagnostic, Solution, Summary, Tree};

use super::examples::{Example, Step};
use super::theorems::Theorem;
use crate::rules::Rules;

/// Something that was begun or found.
#[derive(Clone)]
#[allow(missing_docs)]
pub enum Event {
    /// An error or a warning about a built-in file.
    Diagnostic(Diagnostic),
    /// The events up to the next of this kind belong to this part.
    Part(Part),
    /// The steps that follow are those of this example.
    Example(&'static Example),
    /// A step was searched for. Unless the kernel accepted it, it is the last of its example.
    Derived {
        example: &'static Example,
        step: &'static Step,
        solution: Option<Solution>,
        /// Its answer, if that is a type, ready for the report's [notation](crate::notation).
        found_type: Option<Rc<Tree>>,
    },
    /// A translation was run, and gave this if the kernel accepted a number.
    Computed {
        step: &'static Step,
        run: Option<Run>,
    },
    /// The search for the type of a wrong variant has ended.
    Variant {
        example: &'static Example,
        is_rejected: bool,
    },
    /// The queries and the properties of these rules were checked.
    Queries { rules: Rules, summary: Summary },
    /// A theorem is about to be checked. The statement is its declaration.
    Stated {
        theorem: &'static Theorem,
        statement: String,
    },
    /// Whether it is proved total, with nothing taken on trust. If not, it is not run.
    Total { is_proved: bool },
    /// The checker of certificates has been through the theorems and their lemmas.
    Certified {
        /// How many it has accepted.
        certified: usize,
        /// How many it has not.
        left: usize,
    },
    /// A preservation theorem was run on this example, and built a typing of so many rules, if the
    /// kernel accepted one.
    Built {
        example: &'static str,
        size: Option<u64>,
    },
}

/// The parts of the work, in order.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Part {
    /// Programs that must have every derivation.
    Examples,
    /// Programs that must have no type.
    WrongVariants,
    /// The queries, the witnesses of the errata, and the properties of the rules.
    Queries,
    /// The theorems of preservation and of soundness.
    Theorems,
}

/// A run of a translated program.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// The number that it returned.
    pub value: usize,
    /// How many rules its derivation applies.
    pub size: u64,
}

/// A listener for a load, which passes on its errors and warnings.
pub(super) fn loading(listener: &mut dyn FnMut(Event)) -> impl FnMut(treize_engine::Event) {
    use treize_engine::Event as Load;
    |event| {
        if let Load::Diagnostic(diagnostic) | Load::Warning(diagnostic) = event {
            listener(Event::Diagnostic(diagnostic));
        }
    }
}
