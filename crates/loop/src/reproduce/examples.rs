//! Which goals `reproduce` asks. The programs and the judgments are in `queries/` and `signatures/`.

/// What stands for the program in the goal of a [`Step`].
const PROGRAM: &str = "{program}";

/// One judgment to derive for an example.
pub struct Step {
    /// The system that it belongs to.
    pub system: &'static str,
    /// The variable that it finds. In the goals of later steps, that stands for what was found.
    pub answer: Answer,
    goal: &'static str,
}

/// What a step finds.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Answer {
    Type,
    Translation,
    TranslatedType,
    Value,
    Nothing,
}

impl Answer {
    /// What goals call it.
    pub fn variable(self) -> Option<&'static str> {
        match self {
            Answer::Type => Some("P"),
            Answer::Translation => Some("T"),
            Answer::TranslatedType => Some("F"),
            Answer::Value => Some("N"),
            Answer::Nothing => None,
        }
    }
}

impl Step {
    /// Its goal for `example`.
    pub fn goal(&self, example: &Example) -> String {
        self.goal.replace(PROGRAM, example.program)
    }
}

/// A program of the report, or a variant of one.
pub struct Example {
    /// What it is, or for a wrong variant, its slip.
    pub title: &'static str,
    /// For a wrong variant, what it is a variant of.
    pub original: &'static str,
    /// Its name in LF.
    pub program: &'static str,
    /// The file that has it in the report's own syntax. Wrong variants are not shown, and have none.
    pub(super) file: &'static str,
    /// Type the program, translate it, translate its type, type the translation.
    pub(super) steps: &'static [Step; 4],
    /// The number that it must return, if it takes only a meta-continuation.
    pub(super) value: Option<usize>,
}

impl Example {
    const fn written(mut self, file: &'static str) -> Example {
        self.file = file;
        self
    }

    const fn of(mut self, original: &'static str) -> Example {
        self.original = original;
        self
    }

    const fn returning(mut self, value: usize) -> Example {
        self.value = Some(value);
        self
    }

    /// Its steps, and then its run if it has a value.
    pub(super) fn all_steps(&self) -> impl Iterator<Item = &'static Step> {
        self.steps.iter().chain(self.value.map(|_| &RUN))
    }
}

/// Runs a translated program, which must not call its meta-continuation.
const RUN: Step = step(
    "machine",
    "fd-run T (nilv ,v v-opaque) (nilv ,v v-number N ,v v-opaque)",
    Answer::Value,
);

const fn step(system: &'static str, goal: &'static str, answer: Answer) -> Step {
    Step {
        system,
        answer,
        goal,
    }
}

const fn dependent(program: &'static str, title: &'static str) -> Example {
    const STEPS: [Step; 4] = [
        step("ID", "id-program nil {program} P", Answer::Type),
        step("ID to FD", "tr-program {program} T", Answer::Translation),
        step("ID to FD", "tr-type P F", Answer::TranslatedType),
        step("FD", "fd-term nils T F", Answer::Nothing),
    ];
    Example {
        title,
        original: "",
        program,
        file: "",
        steps: &STEPS,
        value: None,
    }
}

const fn simple(program: &'static str, title: &'static str) -> Example {
    const STEPS: [Step; 4] = [
        step("IS", "is-program nil' {program} P", Answer::Type),
        step("IS to FS", "tr-program' {program} T", Answer::Translation),
        step("IS to FS", "tr-type' P F", Answer::TranslatedType),
        step("FS", "fs-term nils' T F", Answer::Nothing),
    ];
    Example {
        steps: &STEPS,
        ..dependent(program, title)
    }
}

pub const CORRECT: &[Example] = &[
    dependent("figure2", "Figure 2: shift and reset")
        .written("queries/programs/figure2.loop")
        .returning(5),
    dependent("figure1", "Figure 1: addition").written("queries/programs/figure1.loop"),
    dependent("shift-twice", "1 + reset (10 + shift f. f (f 100))")
        .written("queries/programs/shift-twice.loop")
        .returning(121),
    dependent("shift-abort", "1 + reset (10 + shift f. 100)")
        .written("queries/programs/shift-abort.loop")
        .returning(101),
    dependent("shift-sum", "1 + reset (10 + shift f. f 100 + f 1000)")
        .written("queries/programs/shift-sum.loop")
        .returning(1121),
    dependent("multiplication", "Multiplication").written("queries/programs/mult.loop"),
    simple("addition'", "Addition, simply typed").written("queries/programs/simple/add.loop"),
    simple("ackermann'", "Ackermann's function, simply typed")
        .written("queries/programs/simple/ackermann.loop"),
];

/// Programs that must fail the first step.
pub const WRONG: &[Example] = &[
    dependent("figure2-result", "the header promises 3 + 3").of("Figure 2"),
    dependent("figure2-swapped", "p_add is instantiated at 2 and 3").of("Figure 2"),
    dependent("figure2-false-axiom", "F32(0) = 2 is cited as an axiom").of("Figure 2"),
    dependent("figure2-witness", "the conditional has the wrong witness").of("Figure 2"),
    dependent("figure2-no-unpack", "the result of shift is not opened").of("Figure 2"),
    dependent("figure2-escape", "shift claims to return 0").of("Figure 2"),
    dependent("figure2-no-jump-k", "the context does not jump back").of("Figure 2"),
    dependent("figure1-dec", "the loop counts down").of("Figure 1"),
    dependent("figure1-no-inc", "the loop does not count").of("Figure 1"),
    dependent("figure1-flipped", "an equation is the wrong way round").of("Figure 1"),
    dependent("figure1-result", "the header promises n + n").of("Figure 1"),
    simple("bad-inc'", "an unset variable is incremented").of("In IS"),
    simple("bad-loop'", "a loop changes a variable's type").of("In IS"),
];
