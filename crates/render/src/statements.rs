//! The statements of a certificate in words, from the terms that the kernel accepted.

use std::collections::{BTreeSet, HashMap};

use treize_certificate::{Block, Certificate, Claim, Polarity, Statement, TheoremId};
use treize_kernel::{Constant, Head, Node, Term};

/// A term is cut short after so many nodes.
const MOST_NODES: usize = 500;

/// The blocks and the theorems of a certificate that has been checked, a paragraph each. Each
/// theorem rests on its `assumptions`.
pub fn describe(certificate: &Certificate, assumptions: &[Vec<TheoremId>]) -> Vec<String> {
    let (theory, mut printer) = (&certificate.theory, Printer::new(certificate));
    let statements = &theory.statements.theorems;
    let worlds = BTreeSet::from_iter(statements.iter().flat_map(|statement| &statement.worlds));
    let mut paragraphs = Vec::new();
    for block in worlds.into_iter().flat_map(|&block| theory.block(block)) {
        let name = printer.name(block.schema);
        paragraphs.push(format!("block {name}\n  {}\n", printer.block(block)));
    }
    for (statement, assumptions) in statements.iter().zip(assumptions) {
        let blocks = statement
            .worlds
            .iter()
            .flat_map(|&block| theory.block(block));
        let blocks = Vec::from_iter(blocks.map(|block| printer.name(block.schema)));
        let status = if statement.is_assumed {
            "assumption"
        } else {
            "theorem"
        };
        let mut lines = vec![format!("{status} {}", printer.heading(statement))];
        lines.push(match &blocks[..] {
            [] => "in the empty context".to_owned(),
            blocks => format!("in any context of the blocks {}", blocks.join(" | ")),
        });
        lines.extend(printer.statement(statement));
        if !statement.is_assumed && !assumptions.is_empty() {
            let names = assumptions
                .iter()
                .map(|assumed| printer.heading(&statements[assumed.0]));
            lines.push(format!("assuming {}", Vec::from_iter(names).join(", ")));
        }
        paragraphs.push(lines.join("\n  ") + "\n");
    }
    paragraphs
}

/// What to call a theorem in a message, even if its statement makes no sense.
pub fn title(certificate: &Certificate, theorem: TheoremId) -> String {
    match certificate.theory.statement(theorem) {
        Ok(statement) => format!("`{}`", Printer::new(certificate).heading(statement)),
        Err(_) => format!("theorem {}", theorem.0),
    }
}

struct Printer<'a> {
    certificate: &'a Certificate,
    /// The last constant of each name.
    newest: HashMap<&'a str, usize>,
    /// The names in scope, each with whether the kernel gives it an index.
    scope: Vec<(String, bool)>,
    nodes_left: usize,
}

impl<'a> Printer<'a> {
    /// A printer for `certificate`.
    fn new(certificate: &'a Certificate) -> Printer<'a> {
        let names = certificate
            .notation
            .constants
            .iter()
            .map(|name| &*name.text);
        Printer {
            certificate,
            newest: names.zip(0..).collect(),
            scope: Vec::new(),
            nodes_left: 0,
        }
    }

    /// The name of `constant`, with its position if a later one has taken that.
    fn name(&self, constant: Constant) -> String {
        let text = &*self.certificate.notation.constants[constant.index()].text;
        if self.newest[text] == constant.index() {
            visible(text)
        } else {
            format!("{}%{}", visible(text), constant.0)
        }
    }

    fn heading(&self, statement: &Statement) -> String {
        match statement.claim {
            Claim::Total => self.name(statement.family),
            Claim::Unique => format!("{} is unique", self.name(statement.family)),
        }
    }

    /// `some (X : A) block (x : B)`.
    fn block(&mut self, block: Block) -> String {
        let mut words = Vec::from_iter(
            self.binders(block.schema)
                .into_iter()
                .map(|(_, binder)| binder),
        );
        words.insert(block.some.min(words.len()), "block".to_owned());
        format!(
            "{}{}",
            if block.some > 0 { "some " } else { "" },
            words.join(" ")
        )
    }

    /// What `statement` says in each context, a quantifier to a line.
    fn statement(&mut self, statement: &Statement) -> Vec<String> {
        let binders = self.binders(statement.family);
        let with = |wanted| {
            binders
                .iter()
                .zip(&statement.mode)
                .filter(move |pair| *pair.1 == wanted)
        };
        let line = |start: &str, wanted| {
            let binders = Vec::from_iter(with(wanted).map(|((_, binder), _)| &**binder));
            (!binders.is_empty()).then(|| format!("{start} {}", binders.join(" ")))
        };
        let names = binders.iter().map(|(name, _)| name.clone());
        let atom = self.application(statement.family, names.collect());
        let mut lines = Vec::from_iter(line("∀", Polarity::Input));
        if statement.claim == Claim::Total {
            lines.extend(line("∃", Polarity::Output));
        } else {
            lines.extend(line("there is at most one", Polarity::Output));
            lines.extend(line("with some", Polarity::Ignored));
        }
        lines.push(format!("such that {atom}"));
        // The bounds of a theorem that is proved serve only the proofs of others.
        let assumed = if statement.is_assumed {
            &statement.bounds[..]
        } else {
            &[]
        };
        for bound in assumed {
            let name = |position: usize| {
                binders
                    .get(position)
                    .map_or("its derivation", |(name, _)| name)
            };
            let relation = if bound.is_strict { '<' } else { '≤' };
            lines.push(format!(
                "and |{}| {relation} |{}|",
                name(bound.small),
                name(bound.large)
            ));
        }
        lines.dedup();
        lines
    }

    /// The binders of the kind of `family`: the name of each, and `(name : type)`.
    fn binders(&mut self, family: Constant) -> Vec<(String, String)> {
        let signature = self.certificate.theory.signature();
        let (mut kind, mut binders) = (signature.entries()[family.index()].classifier, Vec::new());
        self.scope.clear();
        while let node @ (Node::Pi(_, ty, rest) | Node::Arrow(ty, rest)) =
            signature.terms().node(kind)
        {
            self.nodes_left = MOST_NODES;
            let ty = self.term(ty);
            let name = self.bind(node, if ty.contains(' ') { "D" } else { "X" });
            binders.push((name.clone(), format!("({name} : {ty})")));
            kind = rest;
        }
        binders
    }

    /// Gives the variable of `binder` a name that nothing else has.
    fn bind(&mut self, binder: Node, otherwise: &str) -> String {
        let hint = match binder {
            Node::Pi(hint, ..) | Node::Lambda(hint, _) => Some(hint.0 as usize),
            _ => None,
        };
        let given = hint.and_then(|hint| {
            self.certificate
                .notation
                .variables
                .get(hint.checked_sub(1)?)
        });
        let stem = visible(given.map_or(otherwise, |given| given));
        let is_free = |name: &String| {
            !self.newest.contains_key(&**name) && self.scope.iter().all(|(taken, _)| taken != name)
        };
        let numbered = (1..).map(|number| format!("{stem}{number}"));
        let name = (given.map(|_| stem.clone()).into_iter().chain(numbered))
            .find(is_free)
            .unwrap_or_default();
        self.scope.push((name.clone(), hint.is_some()));
        name
    }

    fn term(&mut self, term: Term) -> String {
        let Some(left) = self.nodes_left.checked_sub(1) else {
            return "…".to_owned();
        };
        self.nodes_left = left;
        let (node, outer) = (
            self.certificate.theory.signature().terms().node(term),
            self.scope.len(),
        );
        let text = match node {
            Node::Type => "type".to_owned(),
            Node::Arrow(from, to) => match (
                self.certificate.theory.signature().terms().node(from),
                self.term(from),
            ) {
                (Node::Apply(..), from) => format!("{from} -> {}", self.term(to)),
                (_, from) => format!("({from}) -> {}", self.term(to)),
            },
            Node::Pi(_, ty, rest) => {
                let ty = self.term(ty);
                format!("{{{}:{ty}}} {}", self.bind(node, "x"), self.term(rest))
            }
            Node::Lambda(_, body) => format!("[{}] {}", self.bind(node, "x"), self.term(body)),
            Node::Apply(Head::Constant(constant), arguments) => {
                let implicit = self.certificate.notation.constants[constant.index()].implicit;
                let hidden = arguments.iter().take(implicit).map(|_| String::new());
                let shown = Vec::from_iter(
                    arguments
                        .iter()
                        .skip(implicit)
                        .map(|&argument| self.operand(argument)),
                );
                self.application(constant, hidden.chain(shown).collect())
            }
            Node::Apply(Head::Variable(index), arguments) => {
                let mut indexed = self.scope.iter().rev().filter(|(_, has_index)| *has_index);
                let head = indexed.nth(index as usize).map(|(name, _)| name.clone());
                let arguments = arguments.iter().map(|&argument| self.operand(argument));
                Vec::from_iter(head.into_iter().chain(arguments)).join(" ")
            }
        };
        self.scope.truncate(outer);
        text
    }

    fn operand(&mut self, term: Term) -> String {
        let text = self.term(term);
        if text.contains(' ') {
            format!("({text})")
        } else {
            text
        }
    }

    fn application(&self, constant: Constant, arguments: Vec<String>) -> String {
        let notation = &self.certificate.notation.constants[constant.index()];
        let mut words = Vec::from_iter(arguments.into_iter().skip(notation.implicit));
        words.insert(
            usize::from(notation.is_infix && words.len() == 2),
            self.name(constant),
        );
        words.join(" ")
    }
}

/// `text`, with nothing in it that a terminal would obey.
fn visible(text: &str) -> String {
    let show = |sign: char| if sign.is_control() { '\u{fffd}' } else { sign };
    text.chars().map(show).collect()
}
