//! Answers in the report's syntax. Definitions in them must be [unfolded](crate::answer::unfold).

mod functional;
mod phrase;

use std::rc::Rc;

use treize_engine::{Head, Tree};

use self::phrase::{Phrase, UNKNOWN};
use crate::answer::{identifier, items, view};
use crate::deeper;
use crate::encode::INDIVIDUAL;
use crate::syntax::{Function, Name};

const WIDTH: usize = 100;

/// `tree` on one line. `scope` names the parameters of the search, outermost first.
pub fn line(tree: &Tree, scope: &[Name]) -> String {
    Printer::new(scope).phrase(tree).line()
}

/// `heading` and then `tree`, on as many lines as they need.
pub fn layout(heading: &str, tree: &Tree) -> String {
    Phrase::new(heading)
        .gap()
        .child(Printer::new(&[]).phrase(tree))
        .layout(WIDTH)
}

/// `tree` on one line, with the report's signs in place of ASCII.
pub fn typeset(tree: &Tree, scope: &[Name]) -> String {
    Printer::with_signs(scope).phrase(tree).line()
}

/// `tree` alone, on as many lines of `width` as it needs.
pub fn block(tree: &Tree, width: usize) -> String {
    Printer::new(&[]).phrase(tree).layout(width)
}

/// The same, with the report's signs.
pub fn typeset_block(tree: &Tree, width: usize) -> String {
    Printer::with_signs(&[]).phrase(tree).layout(width)
}

/// Two labelled types, one above the other, each marked where it differs from the other.
pub fn contrast(labels: [&str; 2], trees: [&Tree; 2], scope: &[Name]) -> String {
    let phrases = trees.map(|tree| Printer::new(scope).phrase(tree));
    let width = labels[0].len().max(labels[1].len());
    let mut lines = Vec::new();
    for side in [0, 1] {
        let (text, marks) = excerpt(phrases[side].against(&phrases[1 - side]));
        lines.push(format!("{:>width$} {text}", labels[side]));
        if marks.contains('^') {
            lines.push(format!("{:width$} {}", "", marks.trim_end()));
        }
    }
    lines.join("\n")
}

/// The part of a long line that is around its first mark.
fn excerpt((text, marks): (String, String)) -> (String, String) {
    const LENGTH: usize = 100;
    let first = marks.find('^').unwrap_or(0);
    let start = first
        .saturating_sub(LENGTH / 2)
        .min(marks.len().saturating_sub(LENGTH));
    let cut = |line: &str, dots: &str| {
        let before = if start > 0 { dots } else { "" };
        let after = if start + LENGTH < marks.len() {
            dots
        } else {
            ""
        };
        format!(
            "{before}{}{after}",
            line.chars().skip(start).take(LENGTH).collect::<String>()
        )
    };
    (cut(&text, "..."), cut(&marks, "   "))
}

struct Printer {
    parameters: Vec<String>,
    /// Innermost last.
    bound: Vec<String>,
    /// Whether to write `∀` for `forall`, and so on.
    has_signs: bool,
}

impl Printer {
    fn new(scope: &[Name]) -> Printer {
        // A hidden individual gets a prime, since the program's name for it means another now.
        let mut parameters = Vec::new();
        for name in scope.iter().rev() {
            let mut name = name.text.to_string();
            while parameters.contains(&name) {
                name.push('\'');
            }
            parameters.push(name);
        }
        parameters.reverse();
        Printer {
            parameters,
            bound: Vec::new(),
            has_signs: false,
        }
    }

    fn with_signs(scope: &[Name]) -> Printer {
        Printer {
            has_signs: true,
            ..Printer::new(scope)
        }
    }

    fn spell(&self, ascii: &'static str, sign: &'static str) -> &'static str {
        if self.has_signs { sign } else { ascii }
    }

    fn phrase(&mut self, tree: &Tree) -> Phrase {
        deeper(|| {
            self.imperative(tree)
                .or_else(|| self.functional(tree))
                .unwrap_or_else(|| self.plain(tree))
        })
    }

    fn list(&mut self, open: &str, list: &Tree, close: &str) -> Phrase {
        match list {
            Tree::Apply(Head::Unknown(_), _) => Phrase::new(UNKNOWN),
            _ => self.arguments(open, items(list), close),
        }
    }

    fn arguments<'t>(
        &mut self,
        open: &str,
        trees: impl IntoIterator<Item = &'t Rc<Tree>>,
        close: &str,
    ) -> Phrase {
        Phrase::list(
            open,
            trees.into_iter().map(|tree| self.phrase(tree)).collect(),
            close,
        )
    }

    fn infix(&mut self, left: &Tree, sign: &str, right: &Tree) -> Phrase {
        Phrase::default()
            .child(self.phrase(left))
            .text(sign)
            .child(self.phrase(right))
    }

    /// Individuals, and the types and environments of the imperative systems.
    fn imperative(&mut self, tree: &Tree) -> Option<Phrase> {
        Some(match view(tree) {
            ("succ" | "succ*", [_]) => self.successors(tree),
            ("top", []) => Phrase::new(self.spell("top", "⊤")),
            ("bot" | "bot*", []) => Phrase::new(self.spell("bot", "⊥")),
            ("atom" | "atom*" | "$", [name]) => self.phrase(name),
            ("nat" | "nat*", [value]) => self.arguments("nat(", [value], ")"),
            ("==" | "==*" | "===*", [left, right]) => self.infix(left, " = ", right),
            ("@", [name, type_]) => self.infix(name, ":", type_),
            ("nil" | "nilp" | "," | ",p", _) => self.list("[", tree, "]"),
            ("types" | "vars", [list]) => self.list("[", list, "]"),
            ("some" | "exists" | "some*", [body]) => {
                self.binder(self.spell("exists ", "∃"), body, " ", Self::phrase)
            }
            ("all" | "all*", [body]) => {
                self.binder(self.spell("forall ", "∀"), body, " ", Self::phrase)
            }
            ("out", [inputs, output]) => self.prototype(inputs, output),
            ("proc", [inputs, outputs]) => {
                Phrase::new("proc").child(self.prototype(inputs, outputs))
            }
            ("proc", [prototype]) => match (negated(prototype), view(prototype).0) {
                (Some(inputs), _) => match items(inputs)[..] {
                    [input] if view(input).0 != "==" => {
                        Phrase::new(self.spell("~", "∼")).child(self.phrase(input))
                    }
                    _ => Phrase::new(self.spell("~", "∼")).child(self.list("(", inputs, ")")),
                },
                (None, "out") => Phrase::new("proc").child(self.phrase(prototype)),
                (None, _) => Phrase::new("proc ").child(self.phrase(prototype)),
            },
            (name, arguments) => {
                let function = Function::ALL
                    .into_iter()
                    .find(|function| function.constant() == name)?;
                let arguments = arguments.iter().enumerate();
                let mut phrase = Phrase::new(function.spelling());
                for (index, argument) in arguments {
                    phrase = phrase
                        .text(if index == 0 { "(" } else { "," })
                        .child(self.phrase(argument));
                }
                phrase.text(")")
            }
        })
    }

    fn prototype(&mut self, inputs: &Tree, output: &Tree) -> Phrase {
        let inputs = Phrase::new("(").child(self.phrase(inputs));
        inputs
            .gap()
            .text("out ")
            .child(self.phrase(output))
            .text(")")
    }

    /// A numeral, if they end in zero.
    fn successors(&mut self, mut tree: &Tree) -> Phrase {
        let mut count = 0;
        while let ("succ" | "succ*", [inner]) = view(tree) {
            (tree, count) = (inner, count + 1);
        }
        match view(tree).0 {
            "0" | "0*" => Phrase::new(&count.to_string()),
            _ => (0..count).fold(self.phrase(tree), |inner, _| {
                Phrase::new("succ(").child(inner).text(")")
            }),
        }
    }

    /// `before`, the name that `function` binds, `after`, and its body.
    fn binder(
        &mut self,
        before: &str,
        function: &Tree,
        after: &str,
        body: fn(&mut Self, &Tree) -> Phrase,
    ) -> Phrase {
        let name = self.fresh(function);
        let phrase = Phrase::new(before)
            .bound(&name, self.bound.len())
            .text(after);
        phrase.child(self.under(name, function, body))
    }

    fn fresh(&self, function: &Tree) -> String {
        let stem = match function {
            Tree::Lambda(Some(hint), _) => hint.trim_start_matches(INDIVIDUAL),
            _ => "n",
        };
        let (mut name, mut number) = (stem.to_owned(), self.bound.len());
        while self.bound.contains(&name) || self.parameters.contains(&name) {
            (name, number) = (format!("{stem}{number}"), number + 1);
        }
        name
    }

    fn under(
        &mut self,
        name: String,
        function: &Tree,
        body: fn(&mut Self, &Tree) -> Phrase,
    ) -> Phrase {
        match function {
            Tree::Lambda(_, inner) => {
                self.bound.push(name);
                let phrase = body(self, inner);
                self.bound.pop();
                phrase
            }
            Tree::Apply(head, arguments) => {
                let variable = Rc::new(Tree::Apply(
                    Head::Parameter(u32::MAX, Some(name.into())),
                    Vec::new(),
                ));
                body(
                    self,
                    &Tree::Apply(
                        head.clone(),
                        arguments.iter().cloned().chain([variable]).collect(),
                    ),
                )
            }
            _ => body(self, function),
        }
    }

    /// Names, and whatever has no notation in the report.
    fn plain(&mut self, tree: &Tree) -> Phrase {
        let (head, arguments) = match tree {
            Tree::Apply(head, arguments) => (head, arguments),
            Tree::Lambda(..) => return self.binder("{", tree, "/", Self::phrase).text("}"),
            _ => return Phrase::new(UNKNOWN),
        };
        let phrase = match head {
            Head::Unknown(_) => return Phrase::new(UNKNOWN),
            Head::Constant(_) => Phrase::new(identifier(tree).unwrap_or(view(tree).0)),
            Head::Bound(index) => match self.bound.len().checked_sub(*index as usize + 1) {
                Some(depth) => Phrase::default().bound(&self.bound[depth], depth),
                None => Phrase::new(UNKNOWN),
            },
            Head::Parameter(level, hint) => {
                let name = self.parameters.get((*level as usize).wrapping_sub(1));
                Phrase::new(
                    name.map(String::as_str)
                        .or(hint.as_deref())
                        .unwrap_or(UNKNOWN),
                )
            }
        };
        if arguments.is_empty() {
            phrase
        } else {
            phrase.then(self.arguments("(", arguments, ")"))
        }
    }
}

/// The inputs of a prototype whose one output is `bot`.
fn negated(prototype: &Tree) -> Option<&Tree> {
    let ("out", [inputs, output]) = view(prototype) else {
        return None;
    };
    let ("types", [outputs]) = view(output) else {
        return None;
    };
    matches!(items(outputs)[..], [only] if view(only).0 == "bot").then_some(inputs)
}
