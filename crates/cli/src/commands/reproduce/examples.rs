//! Which goals `reproduce` asks. The programs and the judgments are in `queries/` and `signatures/`.

/// A goal with a hole for each program or earlier answer, written as its name in braces.
pub struct Step {
    pub system: &'static str,
    pub goal: &'static str,
}

pub struct Example {
    pub title: &'static str,
    pub program: &'static str,
    /// The program in the report's own syntax. Wrong variants are not shown, and have none.
    pub source: &'static str,
    /// Type the program, translate it, translate its type, type the translation.
    pub steps: &'static [Step; 4],
    /// The number that it must return, if it takes only a meta-continuation.
    pub value: Option<usize>,
}

/// The text of a program in `queries/programs/`.
macro_rules! source {
    ($name:literal) => {
        include_str!(concat!("../../../../../queries/programs/", $name, ".loop"))
    };
}

impl Example {
    const fn written(mut self, source: &'static str) -> Example {
        self.source = source;
        self
    }

    const fn returning(mut self, value: usize) -> Example {
        self.value = Some(value);
        self
    }
}

/// Runs a translated program, which must not call its meta-continuation.
pub const RUN: Step = step(
    "machine",
    "fd-run {T} (nilv ,v v-opaque) (nilv ,v v-number N ,v v-opaque)",
);

const fn step(system: &'static str, goal: &'static str) -> Step {
    Step { system, goal }
}

const fn dependent(program: &'static str, title: &'static str) -> Example {
    const STEPS: [Step; 4] = [
        step("ID", "id-program nil {program} P"),
        step("ID to FD", "tr-program {program} T"),
        step("ID to FD", "tr-type {P} F"),
        step("FD", "fd-term nils {T} {F}"),
    ];
    Example {
        title,
        program,
        source: "",
        steps: &STEPS,
        value: None,
    }
}

const fn simple(program: &'static str, title: &'static str) -> Example {
    const STEPS: [Step; 4] = [
        step("IS", "is-program nil' {program} P"),
        step("IS to FS", "tr-program' {program} T"),
        step("IS to FS", "tr-type' {P} F"),
        step("FS", "fs-term nils' {T} {F}"),
    ];
    Example {
        title,
        program,
        source: "",
        steps: &STEPS,
        value: None,
    }
}

pub const CORRECT: &[Example] = &[
    dependent("figure2", "Figure 2: shift and reset")
        .written(source!("figure2"))
        .returning(5),
    dependent("figure1", "Figure 1: addition").written(source!("figure1")),
    dependent("shift-twice", "1 + reset (10 + shift f. f (f 100))")
        .written(source!("shift-twice"))
        .returning(121),
    dependent("shift-abort", "1 + reset (10 + shift f. 100)")
        .written(source!("shift-abort"))
        .returning(101),
    dependent("shift-sum", "1 + reset (10 + shift f. f 100 + f 1000)")
        .written(source!("shift-sum"))
        .returning(1121),
    dependent("multiplication", "Multiplication").written(source!("mult")),
    simple("addition'", "Addition, simply typed").written(source!("simple/add")),
    simple("ackermann'", "Ackermann's function, simply typed").written(source!("simple/ackermann")),
];

/// Programs that must fail the first step. The title of each is its slip.
pub const WRONG: &[Example] = &[
    dependent("figure2-result", "the header promises 3 + 3"),
    dependent("figure2-swapped", "p_add is instantiated at 2 and 3"),
    dependent("figure2-false-axiom", "f32(0) = 2 is cited as an axiom"),
    dependent("figure2-witness", "the conditional has the wrong witness"),
    dependent("figure2-no-unpack", "the result of shift is not opened"),
    dependent("figure2-escape", "shift claims to return 0"),
    dependent("figure2-no-jump-k", "the context does not jump back"),
    dependent("figure1-dec", "the loop counts down"),
    dependent("figure1-no-inc", "the loop does not count"),
    dependent("figure1-flipped", "an equation is the wrong way round"),
    dependent("figure1-result", "the header promises N + N"),
    simple("bad-inc'", "an unset variable is incremented"),
    simple("bad-loop'", "a loop changes a variable's type"),
];
