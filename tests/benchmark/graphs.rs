//! Tabled reachability, beside SWI-Prolog's tabling. Both print every answer.

use std::fmt::Write;
use std::path::Path;

use crate::contest::Contest;
use crate::workloads::{entrant, is_installed, treize};

/// The same text, for treize and for Prolog.
type Both = [&'static str; 2];

const LEFT: Both = [
    "longer : path X Z <- path X Y <- edge Y Z.  single : path X Y <- edge X Y.",
    "path(X, Z) :- path(X, Y), edge(Y, Z).  path(X, Y) :- edge(X, Y).",
];
const RIGHT: Both = [
    "single : path X Y <- edge X Y.  longer : path X Z <- edge X Y <- path Y Z.",
    "path(X, Y) :- edge(X, Y).  path(X, Z) :- edge(X, Y), path(Y, Z).",
];
const FROM_ONE: Both = ["path n0 X", r#"path(n0, X), format("X = ~w.~n", [X])"#];
const ALL_PAIRS: Both = [
    "path X Y",
    r#"path(X, Y), format("X = ~w;~nY = ~w.~n", [X, Y])"#,
];

/// A ring, with some chords.
struct Graph {
    nodes: usize,
    chords: usize,
}

impl Graph {
    fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        let ring = (0..self.nodes).map(|node| (node, (node + 1) % self.nodes));
        // Lehmer's generator, so that every run has the same graph.
        let mut state = 1_u64;
        let mut random = move || {
            state = state * 48_271 % 0x7fff_ffff;
            state as usize % self.nodes
        };
        ring.chain((0..self.chords).map(move |_| (random(), random())))
    }

    fn twelf(&self, rules: &str, goal: &str) -> String {
        let mut text = String::from("node : type.  edge : node -> node -> type.\n");
        for node in 0..self.nodes {
            writeln!(text, "n{node} : node.").expect("a string");
        }
        for (number, (from, to)) in self.edges().enumerate() {
            writeln!(text, "e{number} : edge n{from} n{to}.").expect("a string");
        }
        text + "path : node -> node -> type.  %tabled path.\n"
            + &format!("{rules}\n%querytabled * * {goal}.\n")
    }

    fn prolog(&self, rules: &str, goal: &str) -> String {
        let mut text = String::from(":- table path/2.\n");
        for (from, to) in self.edges() {
            writeln!(text, "edge(n{from}, n{to}).").expect("a string");
        }
        text + &format!("{rules}\nmain :- forall({goal}).\n")
    }
}

/// Their inputs are written to `scratch`.
pub fn contests(scratch: &Path) -> Vec<Contest> {
    let contest = |name: &str, (nodes, chords), rules: Both, goal: Both| {
        let write = |extension, text| {
            let file = scratch.join(format!("{name}.{extension}"));
            std::fs::write(&file, text).expect("a writable temporary folder");
            file
        };
        let graph = Graph { nodes, chords };
        let file = write("elf", graph.twelf(rules[0], goal[0]));
        let mut entrants = vec![treize("treize", &["check"], &file)];
        if is_installed("swipl") {
            let file = write("pl", graph.prolog(rules[1], goal[1]));
            let words = ["swipl", "-O", "-g", "main", "-t", "halt"];
            entrants.push(entrant("swipl", &words, &file));
        }
        Contest {
            name: format!("tabling/{name}"),
            entrants,
        }
    };
    vec![
        contest("left", (10_000, 0), LEFT, FROM_ONE),
        contest("right", (1_000, 0), RIGHT, FROM_ONE),
        contest("all-pairs", (1_000, 2_000), LEFT, ALL_PAIRS),
    ]
}
