//! Judgments as the report writes them.

use std::rc::Rc;

use hashbrown::HashMap;
use treize_engine::{Engine, Head, Tree};

use super::listing::Listing;
use super::pieces::Piece;
use super::steps::{Step, subject};
use crate::answer::{items, same, unfold, view};
use crate::syntax::{Name, StatementKind};
use crate::{deeper, notation};

/// The judgment of `family`. A digit stands for that argument, and `#` for the subject.
fn form(family: &str) -> Option<&'static str> {
    Some(match family {
        "id-exp" | "is-exp" => "Γ;Ω ⊢ # : 3",
        "id-seq" | "is-seq" => "Γ;Ω ⊢ # ▷ 3",
        "id-header" => "Γ;Ω ⊢ # : proc 2",
        "id-update-qenv" => "Γ;Ω⟦2⟧ ⊢ # ▷ 4",
        "fd-term" | "fs-term" => "Σ ⊢ # : 2",
        "tr-exp" | "tr-header" => "(#)★ = 1",
        "tr-seq" => "(#)★ = 2",
        "lookup" | "lookup*" => "0:1 ∈ 2",
        "notin" | "qnotin" => "0 ∉ 1",
        "disjoint" => "0 ∉ Γ′",
        "subset" => "0 ⊂ 1",
        "update" => "Ω[1:2] = Ω′",
        "updates" => "Ω⟦1 : 2⟧ = Ω′",
        "append" => "Γ, 1 = Γ′",
        "append*" => "Σ, 1 : 2 = Σ′",
        "restrict" => "Ω|1 = 2",
        "split" | "qsplit" => "0 = 1 : 2",
        "zip" | "qzip" => "0 ⇐ 1 : 2",
        "axiom" => "⊢ 0 = 1",
        "neg" => "∼0 = proc 1",
        "tr-type" | "tr-types" | "tr-output" | "tr-proto" | "tr-abs-type" | "tr-abs-types" => {
            "(0)★ = 1"
        }
        "tr-env" | "tr-qenv" | "tr-abs-env" => "(0)★ = 1 : 2",
        _ => return None,
    })
}

/// The contexts of a step's judgment, by their letters.
pub fn contexts(judgment: &Tree) -> Vec<(&'static str, &Rc<Tree>)> {
    let (family, arguments) = view(judgment);
    let letters: &[&str] = match family {
        "fd-term" | "fs-term" => &["Σ"],
        "id-header" => &["Γ"],
        _ if family.starts_with("tr-") => &[],
        _ => &["Γ", "Ω"],
    };
    letters.iter().copied().zip(arguments).collect()
}

/// A tree and a scope, by their addresses.
type Key = (*const Tree, *const Name);

/// What a key points at, held so that no address is used again, and its text.
type Entry = (Rc<Tree>, Rc<[Name]>, Rc<str>);

/// Writes the judgments of one program.
pub struct Writer<'a> {
    pub engine: &'a mut Engine,
    listing: &'a Listing<'a>,
    written: HashMap<Key, Entry>,
}

impl<'a> Writer<'a> {
    pub fn new(engine: &'a mut Engine, listing: &'a Listing<'a>) -> Self {
        Writer {
            engine,
            listing,
            written: HashMap::new(),
        }
    }

    /// The judgment of `step`: what stands before its subject, the subject, and what follows.
    pub fn conclusion(&mut self, step: &Step) -> [String; 3] {
        let judgment = &step.deduction.conclusion;
        let family = view(judgment).0;
        let (before, after) = form(family)
            .and_then(|form| form.split_once('#'))
            .unwrap_or_default();
        let subject = match (family, subject(judgment)) {
            ("fd-term" | "fs-term", Some(term)) => self.term(term, &step.scope).to_string(),
            _ => self.piece(step.piece),
        };
        [
            self.fill(before, judgment, step),
            subject,
            self.fill(after, judgment, step),
        ]
    }

    /// A premise of `step`, unless it only does the bookkeeping of the encoding.
    pub fn condition(&mut self, judgment: &Tree, step: &Step) -> Option<String> {
        let form = form(view(judgment).0).filter(|form| !form.contains('#'))?;
        Some(self.fill(form, judgment, step))
    }

    fn fill(&mut self, form: &str, judgment: &Tree, step: &Step) -> String {
        let (arguments, contexts) = (view(judgment).1, contexts(&step.deduction.conclusion));
        let mut text = String::new();
        for character in form.chars() {
            let Some(argument) = character
                .to_digit(10)
                .and_then(|digit| arguments.get(digit as usize))
            else {
                text.push(character);
                continue;
            };
            let is_searched = text.ends_with("∈ ") || text.ends_with("∉ ") || text.ends_with("⊂ ");
            match contexts
                .iter()
                .rfind(|(_, context)| is_searched && same(context, argument))
            {
                Some((letter, _)) => text += letter,
                None => text += &self.term(argument, &step.scope),
            }
        }
        text
    }

    /// A type, a declaration, a list, or the outline of a functional term.
    pub fn term(&mut self, tree: &Rc<Tree>, scope: &Rc<[Name]>) -> Rc<str> {
        let key = (Rc::as_ptr(tree), scope.as_ptr());
        if let Some((.., text)) = self.written.get(&key) {
            return text.clone();
        }
        let text = match view(tree) {
            ("nilx" | ",x" | "nilf" | ",f", _) => {
                let items =
                    Vec::from_iter(items(tree).into_iter().map(|item| self.term(item, scope)));
                format!("({})", items.join(", "))
            }
            ("@s", [name, type_]) => {
                format!("{}:{}", self.term(name, scope), self.term(type_, scope))
            }
            _ => notation::typeset(&unfold(self.engine, &outline(tree, true)), scope),
        };
        let text = Rc::<str>::from(text);
        self.written
            .insert(key, (tree.clone(), scope.clone(), text.clone()));
        text
    }

    fn piece(&self, piece: Piece) -> String {
        match piece {
            Piece::Header(procedure, mut span, bound @ 1..) => {
                span.start = procedure.binders[bound - 1].span.end;
                format!("proc {}", self.listing.excerpt(span))
            }
            Piece::Sequence(sequence, index) => match sequence.statements.get(index) {
                None if sequence.coercion.is_none() => "ε".to_owned(),
                None => self.listing.excerpt(sequence.end),
                Some(statement) => {
                    let is_prefix = matches!(
                        statement.kind,
                        StatementKind::Unpack(_) | StatementKind::Witness(..)
                    );
                    let is_last =
                        index + 1 == sequence.statements.len() && sequence.coercion.is_none();
                    let separator = if is_prefix { "" } else { ";" };
                    let rest = if is_last { "" } else { " …" };
                    format!("{}{separator}{rest}", self.listing.excerpt(statement.span))
                }
            },
            _ => self.listing.excerpt(piece.head()),
        }
    }
}

/// `tree` with dots for the body of a `let`, and for each binding form below the outermost.
fn outline(tree: &Rc<Tree>, is_outermost: bool) -> Rc<Tree> {
    let dots = || Rc::new(Tree::Apply(Head::Constant("…".into()), Vec::new()));
    deeper(|| match &**tree {
        Tree::Apply(head, _) => {
            let arguments = match view(tree) {
                ("fn" | "let" | "match" | "lam" | "?*", _) if !is_outermost => return dots(),
                ("let" | "match", [names, value, _]) => {
                    vec![names.clone(), outline(value, false), dots()]
                }
                // The `let` that takes the argument apart is written as the parameters.
                ("fn", [variable, type_, body]) => {
                    vec![
                        variable.clone(),
                        type_.clone(),
                        outline(body, view(variable).0 == "arg"),
                    ]
                }
                ("", _) | (_, []) => return tree.clone(),
                (_, arguments) => arguments
                    .iter()
                    .map(|argument| outline(argument, false))
                    .collect(),
            };
            Rc::new(Tree::Apply(head.clone(), arguments))
        }
        Tree::Lambda(hint, body) => Rc::new(Tree::Lambda(hint.clone(), outline(body, false))),
        _ => tree.clone(),
    })
}
