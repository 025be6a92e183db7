//! What `treize render` says of theorems.

use std::fs;

use crate::treize;

const THEOREMS: &str = "\
nat : type.  z : nat.  s : nat -> nat.  void : type.
%block var : block {x:nat}.

same : nat -> nat -> type.  %mode same +M -N.
same/i : same N N.
%worlds (var) (same _ _).  %total {} (same _ _).

absurd : void -> nat -> type.  %mode absurd +V -N.
%worlds () (absurd _ _).  %total {} (absurd _ _).

pred : nat -> nat -> type.  %mode pred +M -N.
pred/s : pred (s N) N.
%worlds () (pred _ _).  %trustme %total {} (pred _ _).

user : nat -> nat -> type.  %mode user +M -N.
user/i : user M N <- pred M N.
%worlds () (user _ _).  %total {} (user _ _).

thawed : nat -> type.  %mode thawed -N.
thawed/z : thawed z.
%worlds () (thawed _).  %total {} (thawed _).
%thaw thawed.

% Another family of that name, which is no theorem.
thawed : nat -> type.  %mode thawed +N.
partial : thawed z.
% The end.
";

/// Each family that has a verdict, in order, with its worlds and that verdict.
const VERDICTS: [[&str; 3]; 5] = [
    ["same", "worlds (var)", "proved total"],
    ["absurd", "worlds ()", "proved total"],
    ["pred", "worlds ()", "taken on trust"],
    ["user", "worlds ()", "total, given trust in pred"],
    ["thawed", "worlds ()", "total, given trust in thawed"],
];

/// Checks the part of `output` that follows each `heading`, which starts a judgment, and gives
/// all of it.
fn assert_verdicts(output: &str, heading: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("theorems.elf"), THEOREMS).unwrap();
    let render = treize(&["render", "--unsafe", "theorems.elf", "-o", output]);
    render.current_dir(&folder).assert().code(0);
    let text = fs::read_to_string(folder.path().join(output)).unwrap();
    let judgments = Vec::from_iter(text.split(heading).skip(1));
    let (partial, theorems) = judgments.split_last().unwrap();
    assert_eq!(theorems.len(), VERDICTS.len());
    for (theorem, parts) in theorems.iter().zip(VERDICTS) {
        for part in parts {
            assert!(theorem.contains(part), "no `{part}` in {theorem}");
        }
    }
    assert!(!partial.contains("proved total") && !partial.contains("trust in"));
    text
}

#[test]
fn a_page_tells_proof_from_trust() {
    let page = assert_verdicts("theorems.html", "<div class=\"judgment\"");
    assert!(page.contains("<p>The end.</p>"));
}

#[test]
fn so_does_latex() {
    assert_verdicts("theorems.tex", "\\subsection*");
}
