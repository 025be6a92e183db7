//! The types and terms of the functional systems.

use treize_engine::Tree;

use super::{Phrase, Printer};
use crate::answer::{items, view};

impl Printer {
    pub(super) fn functional(&mut self, tree: &Tree) -> Option<Phrase> {
        Some(match view(tree) {
            ("nat*", []) => Phrase::new("nat"),
            ("0*", []) => Phrase::new("0"),
            // No program can have this name.
            ("arg", []) => Phrase::new("$v"),
            ("ref", [variable]) => self.phrase(variable),
            ("tuple" | "tup", [list]) => self.tuple(list),
            ("=>", [from, to]) if is_absurd(to) => {
                Phrase::new(self.spell("~", "¬")).child(self.operand(from))
            }
            ("=>", [from, to]) => Phrase::default()
                .child(self.operand(from))
                .gap()
                .text(self.spell("-> ", "→ "))
                .child(self.phrase(to)),
            ("pred*", arguments) => self.arguments("pred(", arguments, ")"),
            ("rec", arguments) => self.arguments("rec(", arguments, ")"),
            ("fn", [variable, type_, body]) => self.function(variable, type_, body),
            ("app", [function, argument]) => {
                self.application(Phrase::default(), &[function, argument])
            }
            ("callcc", [body]) => self.application(Phrase::new("callcc "), &[body]),
            ("throw", [type_, target, value]) => {
                let head = Phrase::new("throw[")
                    .child(self.phrase(type_))
                    .text("]")
                    .gap();
                self.application(head, &[target, value])
            }
            ("let" | "match", [_, _, _]) => self.bindings(tree),
            ("lam", [body]) => self.binder(self.spell("\\", "λ"), body, ". ", Self::phrase),
            ("?*", [body]) => self.binder("?", body, ".", |this, body| {
                Phrase::default().newline().then(this.phrase(body))
            }),
            ("inst*", [term, individual]) => {
                self.operand(term)
                    .then(self.arguments("{", [individual], "}"))
            }
            ("pack", [witness, term, type_]) => {
                let value = Phrase::new(self.spell("<", "⟨"))
                    .child(self.phrase(witness))
                    .text(",")
                    .gap()
                    .child(self.phrase(term));
                value
                    .gap()
                    .text(": ")
                    .child(self.phrase(type_))
                    .text(self.spell(">", "⟩"))
            }
            ("coerce*", [term, type_, proof]) => {
                let pattern = match view(type_) {
                    ("some*", [body]) => self.binder("{", body, "/", Self::phrase).text("}"),
                    _ => self.operand(type_),
                };
                let subject = Phrase::default().child(self.operand(term));
                subject
                    .gap()
                    .text(":> ")
                    .child(pattern)
                    .child(self.arguments("[", [proof], "]"))
            }
            _ => return None,
        })
    }

    fn tuple(&mut self, list: &Tree) -> Phrase {
        self.list(self.spell("<", "⟨"), list, self.spell(">", "⟩"))
    }

    /// In parentheses, unless it has an end of its own.
    fn operand(&mut self, tree: &Tree) -> Phrase {
        match view(tree).0 {
            "=>" | "all*" | "some*" | "==*" | "===*" | "fn" | "app" | "callcc" | "throw"
            | "let" | "match" | "lam" | "?*" | "coerce*" => {
                Phrase::new("(").child(self.phrase(tree)).text(")")
            }
            _ => self.phrase(tree),
        }
    }

    fn application(&mut self, mut phrase: Phrase, operands: &[&Tree]) -> Phrase {
        for (index, operand) in operands.iter().enumerate() {
            phrase = if index > 0 { phrase.gap() } else { phrase }.child(self.operand(operand));
        }
        phrase
    }

    /// `fn x:φ => t`, or `fn (xs:φs) => t` for what that abbreviates (erratum 11).
    fn function(&mut self, variable: &Tree, type_: &Tree, body: &Tree) -> Phrase {
        let (parameters, body) = match (view(variable).0, view(type_), view(body)) {
            ("arg", ("tuple", [types]), ("match", [names, value, body]))
                if matches!(view(value), ("ref", [it]) if view(it).0 == "arg")
                    && items(names).len() == items(types).len() =>
            {
                let pairs = items(names).into_iter().zip(items(types));
                let pairs = pairs.map(|(name, type_)| self.infix(name, ":", type_));
                (Phrase::list("(", pairs.collect(), ")"), &**body)
            }
            _ => (self.infix(variable, ":", type_), body),
        };
        Phrase::new("fn ")
            .child(parameters)
            .text(self.spell(" =>", " ⇒"))
            .gap()
            .child(self.phrase(body))
    }

    /// A run of `let`s, one to a line.
    fn bindings(&mut self, mut tree: &Tree) -> Phrase {
        let mut phrase = Phrase::default();
        while let (keyword @ ("let" | "match"), [pattern, value, body]) = view(tree) {
            let pattern = match keyword {
                "let" => self.phrase(pattern),
                _ => self.tuple(pattern),
            };
            let binding = Phrase::new("let ")
                .child(pattern)
                .text(" =")
                .gap()
                .child(self.phrase(value));
            (phrase, tree) = (phrase.child(binding.text(" in")).newline(), body);
        }
        phrase.child(self.phrase(tree))
    }
}

/// Whether it is `<bot>`, the result of a negation (erratum 10).
fn is_absurd(formula: &Tree) -> bool {
    matches!(view(formula), ("tuple", [list]) if matches!(items(list)[..], [only] if view(only).0 == "bot*"))
}
