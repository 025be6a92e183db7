//! A certificate as text. `docs/certificates.md` gives the format.

use std::fmt::Display;

use hashbrown::HashMap;
use treize_certificate::{
    BlockUse, Choice, Claim, FORMAT, Facts, Head, Node, Polarity, Program, Proof, Statement, Term,
    TheoremId, VERSION,
};
use treize_kernel as kernel;

use crate::plan::Plan;

/// A proof as text, but for the numbers of its lemmas: those that fail will have none.
pub(crate) struct WrittenProof {
    /// The lines of its terms.
    parts: String,
    lemmas: Vec<(TheoremId, String)>,
    body: String,
}

/// The length of `items`, and then each.
fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let items = Vec::from_iter(items.into_iter().map(|item| format!(" {item}")));
    format!("{}{}", items.len(), items.concat())
}

/// The certificate of the statements that hold.
pub(crate) fn write(plan: &Plan, holds: &[bool], proofs: &[Option<WrittenProof>]) -> String {
    let mut lines = vec![format!("{FORMAT} {VERSION}")];
    signature(plan, &mut lines);
    let statements = &plan.theory.statements;
    lines.extend(
        statements
            .blocks
            .iter()
            .map(|block| format!("block {} {}", block.schema.0, block.some)),
    );
    for measure in &statements.measures {
        lines.push(format!(
            "measure {}",
            list(measure.0.iter().map(|family| family.0))
        ));
    }
    let kept = Vec::from_iter((0..holds.len()).filter(|&theorem| holds[theorem]));
    let number = |lemma: TheoremId| kept.partition_point(|&theorem| theorem < lemma.0);
    for &theorem in &kept {
        let statement = statement(&statements.theorems[theorem]);
        lines.push(match &proofs[theorem] {
            None => format!("theorem {statement} assumed"),
            Some(WrittenProof {
                parts,
                lemmas,
                body,
            }) => {
                let lemmas = lemmas
                    .iter()
                    .map(|(lemma, divisions)| format!("{} {divisions}", number(*lemma)));
                format!("{parts}theorem {statement} proved {} {body}", list(lemmas))
            }
        });
    }
    lines.push("end\n".to_owned());
    lines.join("\n")
}

fn signature(plan: &Plan, lines: &mut Vec<String>) {
    let (signature, notation) = (plan.theory.signature(), &plan.export.notation);
    lines.extend(
        notation
            .variables
            .iter()
            .map(|name| format!("variable {name}")),
    );
    for term in signature.terms().since(0) {
        let indices =
            |arguments: &[kernel::Term]| list(arguments.iter().map(|argument| argument.index()));
        lines.push(match signature.terms().node(term) {
            kernel::Node::Type => "t type".to_owned(),
            kernel::Node::Pi(hint, domain, rest) => {
                format!("t pi {} {} {}", hint.0, domain.index(), rest.index())
            }
            kernel::Node::Arrow(domain, rest) => {
                format!("t arrow {} {}", domain.index(), rest.index())
            }
            kernel::Node::Lambda(hint, body) => format!("t lam {} {}", hint.0, body.index()),
            kernel::Node::Apply(kernel::Head::Constant(head), arguments) => {
                format!("t c {} {}", head.0, indices(arguments))
            }
            kernel::Node::Apply(kernel::Head::Variable(head), arguments) => {
                format!("t b {head} {}", indices(arguments))
            }
        });
    }
    for (entry, name) in signature.entries().iter().zip(&notation.constants) {
        let fixity = if name.is_infix { "infix" } else { "prefix" };
        let rest = format!(
            "{} {} {fixity} {}",
            name.text,
            name.implicit,
            entry.classifier.index()
        );
        lines.push(match entry.value {
            None => format!("declare {rest}"),
            Some(value) => format!("define {rest} {}", value.index()),
        });
    }
}

fn statement(statement: &Statement) -> String {
    let claim = match statement.claim {
        Claim::Total => "total",
        Claim::Unique => "unique",
    };
    let mode = list(statement.mode.iter().map(|polarity| match polarity {
        Polarity::Input => '+',
        Polarity::Output => '-',
        Polarity::Ignored => '*',
    }));
    let worlds = list(statement.worlds.iter().map(|block| block.0));
    let bounds = list(statement.bounds.iter().map(|bound| {
        let relation = if bound.is_strict { "<" } else { "<=" };
        format!(
            "{} {} {relation} {}",
            bound.measure.0, bound.small, bound.large
        )
    }));
    let order = list(
        statement
            .order
            .iter()
            .map(|(measure, position)| format!("{} {position}", measure.0)),
    );
    let Statement {
        family,
        group,
        rank,
        ..
    } = statement;
    format!(
        "{claim} {} {mode} {worlds} {bounds} {group} {order} {rank}",
        family.0
    )
}

impl WrittenProof {
    pub fn new(proof: &Proof) -> WrittenProof {
        let mut parts = Parts::default();
        let lemmas = proof.lemmas.iter().map(|lemma| {
            let divisions = lemma
                .divisions
                .iter()
                .map(|division| parts.division(division));
            (lemma.theorem, list(divisions))
        });
        let (lemmas, mut body) = (lemmas.collect(), Vec::new());
        parts.program(&proof.body, &mut body);
        WrittenProof {
            parts: parts.lines,
            lemmas,
            body: body.join(" "),
        }
    }
}

/// The terms of one proof, each written once.
#[derive(Default)]
struct Parts {
    lines: String,
    numbers: HashMap<String, usize>,
}

impl Parts {
    fn term(&mut self, term: &Term) -> usize {
        let text = match term.node() {
            Node::Type => "type".to_owned(),
            Node::Pi(domain, rest) => format!("pi {} {}", self.term(domain), self.term(rest)),
            Node::Lambda(body) => format!("lam {}", self.term(body)),
            Node::Apply(head, arguments) => match (*head, self.terms(arguments)) {
                (Head::Constant(constant), arguments) => format!("c {} {arguments}", constant.0),
                (Head::Bound(index), arguments) => format!("b {index} {arguments}"),
                (Head::Variable(variable), arguments) => format!("v {} {arguments}", variable.0),
                (Head::Parameter(instance, position), arguments) => {
                    format!("parameter {} {position} {arguments}", instance.0)
                }
            },
        };
        let next = self.numbers.len();
        *self.numbers.entry_ref(&text).or_insert_with(|| {
            self.lines += &format!("p {text}\n");
            next
        })
    }

    fn terms(&mut self, terms: &[Term]) -> String {
        list(terms.iter().map(|term| self.term(term)))
    }

    fn division(&mut self, uses: &[BlockUse]) -> String {
        list(uses.iter().map(|used| {
            format!(
                "{} {} {}",
                used.block.0,
                self.terms(&used.some),
                list(&used.declarations)
            )
        }))
    }

    fn program(&mut self, program: &Program, words: &mut Vec<String>) {
        let inequalities = |all: &[Facts]| list(all.iter().map(list));
        match program {
            Program::Split(variable, branches) => {
                words.push(format!("split {} {}", variable.0, branches.len()));
                for (choice, branch) in branches {
                    words.push(match choice {
                        Choice::Local(position) => format!("local {position}"),
                        Choice::Parameter(block, position) => {
                            format!("parameter {} {position}", block.0)
                        }
                        Choice::Constant(constant) => format!("constant {}", constant.0),
                    });
                    self.program(branch, words);
                }
            }
            Program::Call(call, rest) => {
                words.extend([
                    format!(
                        "{} {}",
                        if rest.is_some() { "call" } else { "refute" },
                        call.lemma
                    ),
                    self.terms(&call.assumptions),
                    self.division(&call.blocks),
                    self.terms(&call.arguments),
                    inequalities(&call.descent),
                ]);
                rest.iter().for_each(|rest| self.program(rest, words));
            }
            Program::Return(Some(derivation), bounds) => {
                words.push(format!(
                    "return {} {}",
                    self.term(derivation),
                    inequalities(bounds)
                ));
            }
            Program::Return(None, _) => words.push("equal".to_owned()),
        }
    }
}
