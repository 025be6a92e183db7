//! Three models of PLT Redex's benchmark, and its bugs as edits to them.
//!
//! The languages, the conjectures and the bugs are those of the package `redex-benchmark`, by Robert
//! Bruce Findler and Burke Fetscher. docs/prover.md says where these differ.

use std::fs;
use std::path::{Path, PathBuf};

/// A statement about a model, which holds until a bug is put in.
pub struct Conjecture {
    pub name: &'static str,
    files: &'static [&'static str],
    pub family: &'static str,
}

pub const STLC: Conjecture = Conjecture {
    name: "stlc",
    files: &["names.elf", "stlc.elf"],
    family: "soundness",
};

pub const STLC_SUB: Conjecture = Conjecture {
    name: "stlc-sub",
    files: &["names.elf", "stlc.elf", "stlc-sub.elf"],
    family: "contraction",
};

pub const LIST_MACHINE: Conjecture = Conjecture {
    name: "list-machine",
    files: &["names.elf", "list-machine.elf"],
    family: "soundness",
};

/// A piece of a model, and what takes its place.
pub type Edit = [&'static str; 2];

impl Conjecture {
    /// Writes the model, with `edits`, as one file in `folder`.
    ///
    /// # Panics
    ///
    /// If an edit does not apply in exactly one place.
    pub fn write(&self, edits: &[Edit], folder: &Path) -> PathBuf {
        let models = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/benchmark/redex");
        let read = |file| fs::read_to_string(models.join(file)).expect("a model");
        let mut text = String::from_iter(self.files.iter().map(read));
        for [old, new] in edits {
            let places = text.matches(old).count();
            assert_eq!(places, 1, "`{old}` must stand once in {}", self.name);
            text = text.replace(old, new);
        }
        let file = folder.join("model.elf");
        fs::write(&file, text).expect("a writable temporary folder");
        file
    }
}

/// A fault that makes a conjecture false.
pub struct Bug {
    /// As in Redex.
    pub name: &'static str,
    pub conjecture: Conjecture,
    pub edits: &'static [Edit],
}

const fn bug(name: &'static str, conjecture: Conjecture, edits: &'static [Edit]) -> Bug {
    Bug {
        name,
        conjecture,
        edits,
    }
}

// Redex tries each of these four against both conjectures about the λ-calculus.
const VARIABLE_STAYS: Edit = ["subst (var X) X V V.", "subst (var X) X V (var X)."];
const RENAMES_BACKWARDS: Edit = ["rename M Y Z M'", "rename M Z Y M'"];
const SWAPS_APPLICATION: Edit = ["X V (M' @ N')", "X V (N' @ M')"];
const REPLACES_EVERY_VARIABLE: Edit = ["subst (var Y) X V (var Y)", "subst (var Y) X V V"];

#[rustfmt::skip]
pub const BUGS: [Bug; 21] = [
    bug("stlc-1", STLC, &[["<- of G N T.", "<- of G N U."]]),
    bug("stlc-2", STLC, &[["value/pair ", "% value/pair "]]),
    bug("stlc-3", STLC, &[["<- of G M (T => U)", "<- of G M (U => T)"]]),
    bug("stlc-4", STLC, &[["(int => list => list)", "(int => list => int)"]]),
    bug("stlc-5", STLC, &[["(ok W)", "(ok V)"]]),
    bug("stlc-6", STLC, &[["@ V @ W)) (ok V) <- value V <- value W.", "@ V)) (ok V) <- value V."]]),
    bug("stlc-7", STLC, &[["focus/argument ", "% focus/argument "]]),
    bug("stlc-8", STLC, &[["lookup (bind G X T) X T.", "lookup (bind G X T) X int."]]),
    bug("stlc-9", STLC, &[
        ["lookup (bind G X T) X T.", "lookup (bind G Y T) X T."],
        ["lookup/there ", "% lookup/there "],
    ]),

    bug("stlc-sub-1", STLC_SUB, &[VARIABLE_STAYS]),
    bug("stlc-sub-2", STLC_SUB, &[RENAMES_BACKWARDS]),
    bug("stlc-sub-3", STLC_SUB, &[SWAPS_APPLICATION]),
    bug("stlc-sub-4", STLC_SUB, &[["(none , X , Y) Used", "none Used"]]),
    bug("stlc-sub-5", STLC_SUB, &[REPLACES_EVERY_VARIABLE]),
    bug("stlc-sub-6", STLC, &[VARIABLE_STAYS]),
    bug("stlc-sub-7", STLC, &[RENAMES_BACKWARDS]),
    bug("stlc-sub-8", STLC, &[SWAPS_APPLICATION]),
    bug("stlc-sub-9", STLC, &[REPLACES_EVERY_VARIABLE]),

    bug("list-machine-1", LIST_MACHINE, &[["<- lookup G Y U", "<- lookup G X U"]]),
    bug("list-machine-2", LIST_MACHINE, &[["<- X != Y <- write S X D S'", "<- write S X D S'"]]),
    bug("list-machine-3", LIST_MACHINE, &[["(cons X Y Z ; C) S' C", "(cons X Y Z ; C) S C"]]),
];
