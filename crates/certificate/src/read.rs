//! Reading a certificate from its file. `docs/certificates.md` gives the format.

use std::str::SplitAsciiWhitespace;

use treize_kernel::{self as kernel, Constant, Hint};

use crate::budget::{Refusal, Result, descend, require};
use crate::families::Theory;
use crate::proof::{BlockUse, Call, Choice, Facts, Lemma, Program, Proof};
use crate::statement::{
    Block, BlockId, Bound, Claim, Measure, MeasureId, Polarity, Statement, Statements, TheoremId,
};
use crate::term::{Head, Instance, Node, Term, Variable};

/// The first word of a certificate.
pub const FORMAT: &str = "treize-certificate";
/// The second.
pub const VERSION: usize = 1;

/// A signature that the kernel has accepted, with theorems whose proofs are yet to be checked.
pub struct Certificate {
    /// The signature and the statements.
    pub theory: Theory,
    /// How to show it.
    pub notation: Notation,
    /// One for each theorem. An assumed one has none.
    pub proofs: Vec<Option<Proof>>,
}

/// Names, which have no bearing on any judgment.
#[derive(Default)]
pub struct Notation {
    /// By constant.
    pub constants: Vec<Name>,
    /// For the hints from 1 on.
    pub variables: Vec<String>,
}

/// How a constant is written.
#[allow(missing_docs)]
pub struct Name {
    pub text: String,
    /// How many of its first arguments are left out.
    pub implicit: usize,
    pub is_infix: bool,
}

/// What the lines so far have given.
#[derive(Default)]
struct Reader {
    signature: kernel::Signature,
    notation: Notation,
    statements: Statements,
    proofs: Vec<Option<Proof>>,
    terms: Vec<kernel::Term>,
    /// The terms of the next proof.
    parts: Vec<Term>,
}

/// One line, and the terms that it can refer to by position.
struct Line<'a> {
    words: SplitAsciiWhitespace<'a>,
    terms: &'a [kernel::Term],
    parts: &'a [Term],
}

impl Certificate {
    /// Reads `text`, and has the kernel check its signature, with `poll`. A refusal comes with the
    /// number of its line.
    pub fn read(text: &str, poll: fn(usize) -> bool) -> Result<Certificate, (usize, Refusal)> {
        let mut lines = (1..).zip(text.lines());
        let first = lines.next().map_or("", |(_, line)| line);
        match first.split_ascii_whitespace().collect::<Vec<_>>()[..] {
            [FORMAT, version] if version.parse() == Ok(VERSION) => {}
            [FORMAT, _] => return Err((1, Refusal("this version of the format is not known"))),
            _ => return Err((1, Refusal("this is no certificate"))),
        }
        let mut reader = Reader::default();
        reader.signature.set_poll(poll);
        while let Some((number, line)) = lines.next() {
            if line.trim_ascii() == "end" {
                return match lines.find(|(_, line)| !line.trim_ascii().is_empty()) {
                    Some((number, _)) => Err((number, Refusal("there is text after the end"))),
                    None => Ok(Certificate {
                        theory: Theory::new(reader.signature, reader.statements),
                        notation: reader.notation,
                        proofs: reader.proofs,
                    }),
                };
            }
            reader.add(line).map_err(|refusal| (number, refusal))?;
        }
        Err((text.lines().count(), Refusal("the file is cut short")))
    }
}

impl Reader {
    fn add(&mut self, text: &str) -> Result<()> {
        let (words, terms, parts) = (text.split_ascii_whitespace(), &self.terms, &self.parts);
        let mut line = Line {
            words,
            terms,
            parts,
        };
        let statements = &mut self.statements;
        let (mut term, mut part, mut ends_proof) = (None, None, false);
        match line.word()? {
            "variable" => self.notation.variables.push(line.word()?.to_owned()),
            "t" => term = Some(line.kernel_term(&mut self.signature)?),
            keyword @ ("declare" | "define") => {
                self.notation.constants.push(Name {
                    text: line.word()?.to_owned(),
                    implicit: line.number()?,
                    is_infix: line.choose(&[("prefix", false), ("infix", true)])?,
                });
                let classifier = line.term()?;
                let verdict = match keyword {
                    "define" => self.signature.define(line.term()?, classifier),
                    _ => self.signature.declare(classifier),
                };
                verdict.map_err(|_| Refusal("the kernel refuses this constant"))?;
            }
            "block" => statements.blocks.push(Block {
                schema: line.constant()?,
                some: line.number()?,
            }),
            "measure" => statements
                .measures
                .push(Measure(line.list(Line::constant)?)),
            "p" => part = Some(Term::new(line.node()?)?),
            "theorem" => {
                let statement = line.statement()?;
                let proof = (!statement.is_assumed).then(|| line.proof());
                self.proofs.push(proof.transpose()?);
                statements.theorems.push(statement);
                ends_proof = true;
            }
            _ => return Err(Refusal("this kind of line is not known")),
        }
        require(line.words.next().is_none(), "the line is too long")?;
        self.terms.extend(term);
        self.parts.extend(part);
        if ends_proof {
            self.parts.clear();
        }
        Ok(())
    }
}

impl<'a> Line<'a> {
    fn word(&mut self) -> Result<&'a str> {
        self.words.next().ok_or(Refusal("the line is too short"))
    }

    fn index(&mut self) -> Result<u32> {
        let number = self.word()?.parse();
        number.map_err(|_| Refusal("a number is expected"))
    }

    fn number(&mut self) -> Result<usize> {
        Ok(self.index()? as usize)
    }

    fn choose<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<T> {
        let word = self.word()?;
        let found = choices.iter().find(|(spelling, _)| *spelling == word);
        Ok(found.ok_or(Refusal("a word is not known"))?.1)
    }

    /// A length, and so many items.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.number()?).map(|_| item(self)).collect()
    }

    fn constant(&mut self) -> Result<Constant> {
        self.index().map(Constant)
    }

    fn term(&mut self) -> Result<kernel::Term> {
        let found = self.terms.get(self.number()?).copied();
        found.ok_or(Refusal("there is no such term"))
    }

    fn part(&mut self) -> Result<Term> {
        let found = self.parts.get(self.number()?).cloned();
        found.ok_or(Refusal("there is no such term"))
    }

    fn kernel_term(&mut self, signature: &mut kernel::Signature) -> Result<kernel::Term> {
        let arguments;
        let node = match self.word()? {
            "type" => kernel::Node::Type,
            "pi" => kernel::Node::Pi(Hint(self.index()?), self.term()?, self.term()?),
            "arrow" => kernel::Node::Arrow(self.term()?, self.term()?),
            "lam" => kernel::Node::Lambda(Hint(self.index()?), self.term()?),
            keyword @ ("c" | "b") => {
                let head = match keyword {
                    "c" => kernel::Head::Constant(self.constant()?),
                    _ => kernel::Head::Variable(self.index()?),
                };
                arguments = self.list(Line::term)?;
                kernel::Node::Apply(head, &arguments)
            }
            _ => return Err(Refusal("a term is expected")),
        };
        Ok(signature.term(node))
    }

    fn node(&mut self) -> Result<Node> {
        let head = match self.word()? {
            "pi" => return Ok(Node::Pi(self.part()?, self.part()?)),
            "lam" => return Ok(Node::Lambda(self.part()?)),
            "c" => Head::Constant(self.constant()?),
            "b" => Head::Bound(self.index()?),
            "v" => Head::Variable(Variable(self.index()?)),
            "parameter" => Head::Parameter(Instance(self.index()?), self.index()?),
            _ => return Err(Refusal("a term is expected")),
        };
        Ok(Node::Apply(head, self.list(Line::part)?.into()))
    }

    fn statement(&mut self) -> Result<Statement> {
        let polarities = [
            ("+", Polarity::Input),
            ("-", Polarity::Output),
            ("*", Polarity::Ignored),
        ];
        Ok(Statement {
            claim: self.choose(&[("total", Claim::Total), ("unique", Claim::Unique)])?,
            family: self.constant()?,
            mode: self.list(|line| line.choose(&polarities))?,
            worlds: self.list(|line| line.number().map(BlockId))?,
            bounds: self.list(|line| {
                Ok(Bound {
                    measure: MeasureId(line.number()?),
                    small: line.number()?,
                    is_strict: line.choose(&[("<", true), ("<=", false)])?,
                    large: line.number()?,
                })
            })?,
            group: self.number()?,
            order: self.list(|line| Ok((MeasureId(line.number()?), line.number()?)))?,
            rank: self.number()?,
            is_assumed: self.choose(&[("assumed", true), ("proved", false)])?,
        })
    }

    fn proof(&mut self) -> Result<Proof> {
        let lemma = |line: &mut Self| {
            Ok(Lemma {
                theorem: TheoremId(line.number()?),
                divisions: line.list(Line::division)?,
            })
        };
        Ok(Proof {
            lemmas: self.list(lemma)?,
            body: self.program()?,
        })
    }

    fn division(&mut self) -> Result<Vec<BlockUse>> {
        self.list(|line| {
            Ok(BlockUse {
                block: BlockId(line.number()?),
                some: line.list(Line::part)?,
                declarations: line.list(Line::number)?,
            })
        })
    }

    fn inequalities(&mut self) -> Result<Vec<Facts>> {
        self.list(|line| line.list(Line::number))
    }

    fn program(&mut self) -> Result<Program> {
        let _level = descend()?;
        Ok(match self.word()? {
            "split" => Program::Split(Variable(self.index()?), self.list(Line::branch)?),
            keyword @ ("call" | "refute") => {
                let call = Call {
                    lemma: self.number()?,
                    assumptions: self.list(Line::part)?,
                    blocks: self.division()?,
                    arguments: self.list(Line::part)?,
                    descent: self.inequalities()?,
                };
                let rest = (keyword == "call").then(|| self.program().map(Box::new));
                Program::Call(call, rest.transpose()?)
            }
            "return" => Program::Return(Some(self.part()?), self.inequalities()?),
            "equal" => Program::Return(None, Vec::new()),
            _ => return Err(Refusal("a step of a proof is expected")),
        })
    }

    fn branch(&mut self) -> Result<(Choice, Program)> {
        let choice = match self.word()? {
            "local" => Choice::Local(self.number()?),
            "parameter" => Choice::Parameter(BlockId(self.number()?), self.number()?),
            "constant" => Choice::Constant(self.constant()?),
            _ => return Err(Refusal("a case is expected")),
        };
        Ok((choice, self.program()?))
    }
}
