//! The errata in brief, numbered as in `docs/report.md`.

pub struct Group {
    pub title: &'static str,
    pub remark: &'static str,
    /// The number of each, what the report has, and what is done about it.
    pub errata: &'static [[&'static str; 3]],
}

pub const ERRATA: [Group; 3] = [
    Group {
        title: "Repairs",
        remark: "Only the repaired rules have these, and the theorems need them. The figures are not affected.",
        errata: &[
            [
                "16",
                "A label for ∃n φ has a type that translates to ∀n ¬φ, but is bound at ¬∃n φ.",
                "The label is curried where it is bound.",
            ],
            [
                "17",
                "A constant and a variable may share a name, and the translation merges them.",
                "Γ and Ω share no name.",
            ],
            [
                "18",
                "In IS, var may hide an output.",
                "The name must not be in Ω.",
            ],
            [
                "19",
                "An output that is never assigned is free in the translation.",
                "Each output is first bound to ⟨⟩.",
            ],
            [
                "20",
                "In ID, a block may assign a variable that its annotation omits, and the old type survives.",
                "The body sees only the annotated variables.",
            ],
            [
                "23",
                "In IS, two outputs may share a name at different types.",
                "Outputs of one name have one type.",
            ],
        ],
    },
    Group {
        title: "Completions",
        remark: "Both rule sets have these.",
        errata: &[
            [
                "1",
                "FS and FD can look up only the newest variable.",
                "A second rule reaches the others.",
            ],
            [
                "2",
                "FD cannot type pred, which dec translates to.",
                "TC_PRED is added.",
            ],
            [
                "3",
                "TC_QZIP_II leaves its individual free, so a caller could choose a witness.",
                "The premise is quantified.",
            ],
            [
                "4",
                "TC_UPDATE_SEQ_I is its own premise.",
                "It removes the brackets of [Ω′].",
            ],
            ["5", "TC_ZIP_I has no body.", "It zips the empty lists."],
            [
                "6",
                "Five rules have no name.",
                "They are named by analogy.",
            ],
            [
                "7",
                "The simple translation uses τ for types of both languages.",
                "The variables are distinct.",
            ],
            [
                "8",
                "The introduction calls the functional systems IS and ID.",
                "They are FS and FD.",
            ],
            ["9", "Nothing in F has the type ⊤.", "⊤ is ⟨⟩."],
            [
                "10",
                "Negation is undefined in both languages.",
                "∼ψ is proc([ψ] out [⊥]), and ¬φ is φ → ⟨⊥⟩.",
            ],
            [
                "11",
                "The variables that the translation introduces can capture a program's.",
                "It uses one that is not an identifier.",
            ],
            ["12", "AX_MULT_0 says mult(0, i) = i.", "mult(0, i) = 0."],
        ],
    },
    Group {
        title: "Left as they are",
        remark: "No rule is changed for these.",
        errata: &[
            [
                "13",
                "sub has no axioms.",
                "Subtraction cannot be verified without assuming two.",
            ],
            [
                "14",
                "Figure 2 adds by recursion on the second argument, and the axioms recurse on the first.",
                "The program loops over the other operand.",
            ],
            [
                "15",
                "Figure 2 declares var mk where mk is an output, against T_VAR.",
                "The program assigns it.",
            ],
            [
                "21",
                "i = i follows from an axiom in both directions, which multiplies derivations.",
                "Under the repaired rules, search stops at the first.",
            ],
            [
                "22",
                "A block may list its variables in any order.",
                "This is no defect: typing and translation read the same annotation.",
            ],
        ],
    },
];
