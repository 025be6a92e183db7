//! Compiled heads, the indexes and the skipped occurs checks find what the plain unifier does.
//!
//! Each random program is written twice. In the plain form a head has only distinct variables,
//! and its real arguments are then unified under a λ, which no fast path looks into.

use fastrand::Rng;
use treize::Session;

const PRELUDE: &str = "
    t : type.  a : t.  b : t.  f : t -> t.  g : t -> t -> t.  h : t -> t -> t -> t.
    lam : (t -> t) -> t.  twin = [x] g x x.  fuel : type.  z : fuel.  s : fuel -> fuel.
    same : (fuel -> t) -> (fuel -> t) -> type.  same/i : same X X.
    p0 : fuel -> t -> t -> t -> type.  p1 : fuel -> t -> t -> t -> type.";

const VARIABLES: [&str; 6] = ["A", "B", "C", "D", "E", "F"];

/// A program in its usual form, and in the plain one.
type Forms = [String; 2];

struct Generator {
    random: Rng,
    /// The parameters and bound variables in scope, by number.
    parameters: usize,
}

impl Generator {
    fn term(&mut self, depth: u32) -> String {
        let part = |generator: &mut Generator| generator.term(depth - 1);
        match self.random.u32(..if depth == 0 { 7 } else { 13 }) {
            0 => "a".to_owned(),
            1 => "b".to_owned(),
            2 | 3 if self.parameters > 0 => format!("x{}", self.random.usize(..self.parameters)),
            2..=6 => self.random.choice(VARIABLES).unwrap().to_owned(),
            7 | 8 => format!("(f {})", part(self)),
            9 => format!("(g {} {})", part(self), part(self)),
            10 => format!("(h {} {} {})", part(self), part(self), part(self)),
            11 => format!("(twin {})", part(self)),
            _ => {
                self.parameters += 1;
                let body = part(self);
                self.parameters -= 1;
                format!("(lam [x{}] {body})", self.parameters)
            }
        }
    }

    fn arguments(&mut self) -> [String; 3] {
        [(); 3].map(|()| {
            let depth = self.random.u32(..4).saturating_sub(1);
            self.term(depth)
        })
    }

    /// A head for any fuel, and in the plain form the premises that come before all others.
    fn head(&mut self, fuel: &str) -> Forms {
        let (family, [one, two, three]) = (self.random.u32(..2), self.arguments());
        [
            format!("p{family} {fuel} {one} {two} {three}"),
            format!("p{family} {fuel} U V W <- same ([u] h U V W) ([u] h {one} {two} {three})"),
        ]
    }

    /// It may assume a few hypotheses, or so many that they are indexed.
    fn goal(&mut self, fuel: &str) -> Forms {
        let count = self.random.choice([0, 0, 0, 0, 1, 2, 30]).unwrap();
        let mut forms = Forms::default();
        for _ in 0..count {
            let parameter = self.parameters;
            self.parameters += 1;
            let [usual, plain] = self.head("M");
            forms[0] += &format!("{{x{parameter}:t}} ({{M}} {usual}) -> ");
            forms[1] += &format!("{{x{parameter}:t}} ({{M}} {{U}} {{V}} {{W}} {plain}) -> ");
        }
        let atom = format!(
            "p{} {fuel} {}",
            self.random.u32(..2),
            self.arguments().join(" ")
        );
        self.parameters -= count;
        forms.map(|assumed| format!("({assumed}{atom})"))
    }

    fn rule(&mut self) -> Forms {
        let mut forms = self.head("(s N)");
        for _ in 0..self.random.choice([0, 0, 1, 1, 2, 3]).unwrap() {
            for (form, premise) in forms.iter_mut().zip(self.goal("N")) {
                *form += &format!(" <- {premise}");
            }
        }
        forms.map(|rule| format!("- : {rule}.\n"))
    }
}

/// The first answers, each with its variables numbered as they come. `None` if that takes long.
fn answers(session: &mut Session, goal: &str) -> Option<Vec<String>> {
    let mut answers = Vec::new();
    for solution in session.query(goal).unwrap().take(12) {
        let (solution, mut names) = (solution.ok()?, Vec::new());
        assert!(solution.constraints().is_empty());
        let text = VARIABLES
            .map(|name| solution.binding(name).unwrap_or("_"))
            .join(" , ");
        let words = text.split(|sign: char| "()[]".contains(sign) || sign.is_whitespace());
        let numbered = words.filter(|word| !word.is_empty()).map(|word| {
            if ["a", "b", "f", "g", "h", "lam", "twin"].contains(&word) {
                return word.to_owned();
            }
            let (name, is_binder) = (word.trim_end_matches(":t"), word.ends_with(":t"));
            if is_binder || !names.contains(&name) {
                names.push(name);
            }
            names
                .iter()
                .rposition(|other| *other == name)
                .unwrap()
                .to_string()
        });
        answers.push(Vec::from_iter(numbered).join(" "));
    }
    Some(answers)
}

#[test]
fn the_fast_paths_find_the_same_answers_in_the_same_order() {
    let (mut solved, mut unsolved) = (0, 0);
    for seed in 0..400 {
        let mut generator = Generator {
            random: Rng::with_seed(seed),
            parameters: 0,
        };
        let mut sessions = [(); 2].map(|()| crate::session(PRELUDE));
        // Rules are added between queries, so that an index has to grow.
        let mut program = String::new();
        for _ in 0..4 {
            for _ in 0..generator.random.choice([1, 3, 12]).unwrap() {
                let forms = generator.rule();
                program += &forms[0];
                for (session, rule) in sessions.iter_mut().zip(forms) {
                    assert!(session.load_text("rule", &rule, drop).is_ok(), "{rule}");
                }
            }
            let goals = generator.goal("(s (s (s z)))");
            let found = [0, 1].map(|form| {
                let options = sessions[form].options_mut();
                (options.max_steps, options.certify) = (Some(20_000), form == 0 && seed % 3 == 0);
                answers(&mut sessions[form], &goals[form])
            });
            let [Some(usual), Some(plain)] = found else {
                continue;
            };
            assert_eq!(
                usual.len(),
                plain.len(),
                "seed {seed}: {}\n{program}",
                goals[0]
            );
            // A definition may be printed folded in one, and unfolded in the other.
            for (usual, plain) in usual.iter().zip(&plain) {
                let is_folded = [usual, plain].iter().any(|answer| answer.contains("twin"));
                assert!(
                    usual == plain || is_folded,
                    "seed {seed}: {usual} / {plain}\n{}\n{program}",
                    goals[0]
                );
            }
            solved += usize::from(!usual.is_empty());
            unsolved += usize::from(usual.is_empty());
        }
    }
    assert!(solved > 300 && unsolved > 100, "{solved} and {unsolved}");
}

/// A quadratic search would take minutes.
#[test]
fn keys_below_a_constant_and_open_lists_take_constant_time() {
    let size = 30_000;
    let mut text = "key : type.  label : key -> key.  next : key -> key -> type.
        list : type.  nil : list.  cons : key -> list -> list.
        at : key -> key -> type.  all : list -> type.  - : all nil.
        - : all (cons X L) <- at _ (label X) <- all L.
        tail : list -> list -> type.  - : tail (cons X L) L.
        rest : list -> list -> type.  - : rest L K <- tail L K.
        walk : list -> type.  - : walk nil.  - : walk L <- rest L K <- walk K.
        c0 : key.\n"
        .to_owned();
    for number in 1..=size {
        text += &format!(
            "c{number} : key.  - : next (label c{number}) (label c{}).\n",
            number - 1
        );
    }
    text += "go : key -> list -> list -> type.  - : go (label c0) L K <- all L <- walk K.
        - : go X L K <- next X Y <- {x} at c0 (label x) -> go Y (cons x L) (cons Z K).";
    let mut session = crate::session(&text);
    assert_eq!(
        session
            .query(&format!("go (label c{size}) nil nil"))
            .unwrap()
            .flatten()
            .count(),
        1
    );
}
