//! Recursive descent over the tokens. It also checks that every individual is bound, and expands
//! includes and abbreviations, so that the rules see neither.

mod abbreviations;
mod expansion;
mod expressions;
mod items;
mod sequences;
mod slips;
mod types;

use std::rc::Rc;

use hashbrown::HashMap;
use treize_syntax::{Problem, Span};

use self::abbreviations::Heading;
use self::items::Reading;
use crate::lexer::{Kind, Token};
use crate::syntax::{Name, Program, System};
use crate::{Sources, deeper};

/// Numerals are unary in LF.
pub(crate) const LARGEST_NUMERAL: usize = 100_000;

/// Trees are cloned and dropped by plain recursion.
const DEEPEST_NESTING: usize = 5_000;

type Parsed<T> = Result<T, Problem>;

/// Reads a program, up to its first error.
pub fn parse(sources: &Sources, system: System) -> Result<Program, Problem> {
    let mut reading = Reading::new(sources, system);
    reading.main()?;
    Ok(reading.program)
}

/// Reads a program of either system. If it is of neither, the one that reads further has its say.
pub fn parse_either(sources: &Sources) -> Result<Program, Problem> {
    let mut dependent = Reading::new(sources, System::Dependent);
    let Err(problem) = dependent.main() else {
        return Ok(dependent.program);
    };
    let mut simple = Reading::new(sources, System::Simple);
    match simple.main() {
        Ok(()) => Ok(simple.program),
        Err(further) if simple.progress > dependent.progress => Err(further),
        Err(_) => Err(problem),
    }
}

/// Reads one file.
struct Parser<'a, 's> {
    reading: &'a mut Reading<'s>,
    tokens: Vec<Token<'a>>,
    position: usize,
    depth: usize,
    /// The individuals in scope, innermost last.
    individuals: Vec<Name>,
    /// Every identifier so far in the present constant.
    mentions: Vec<Name>,
    /// Where each propositional variable of this file is first written.
    atoms: HashMap<Rc<str>, Span>,
    heading: Option<Heading>,
}

impl<'a, 's> Parser<'a, 's> {
    fn new(tokens: Vec<Token<'a>>, reading: &'a mut Reading<'s>) -> Self {
        Parser {
            reading,
            tokens,
            position: 0,
            depth: 0,
            individuals: Vec::new(),
            mentions: Vec::new(),
            atoms: HashMap::new(),
            heading: None,
        }
    }

    fn system(&self) -> System {
        self.reading.program.system
    }

    fn token(&self, position: usize) -> Token<'a> {
        self.tokens[position.min(self.tokens.len() - 1)]
    }

    fn peek(&self, ahead: usize) -> Token<'a> {
        self.token(self.position + ahead)
    }

    fn advance(&mut self) -> Token<'a> {
        self.position += 1;
        self.token(self.position - 1)
    }

    /// From `start` to the last token read.
    fn since(&self, start: Span) -> Span {
        start.to(self.last_read())
    }

    fn last_read(&self) -> Span {
        self.token(self.position.saturating_sub(1)).span
    }

    fn accept(&mut self, text: &str) -> bool {
        let is_next = self.peek(0).text == text;
        self.position += usize::from(is_next);
        is_next
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.accept(text) {
            return Ok(());
        }
        let mut problem = self.unexpected(&format!("`{text}`"));
        if text == ";" {
            // The next token is often on another line, and innocent.
            let end = self.last_read().end;
            problem.span = Span { start: end, end };
        }
        Err(problem)
    }

    fn unexpected(&self, expected: &str) -> Problem {
        let token = self.peek(0);
        let found = match token.kind {
            Kind::End => "the end of the file".to_owned(),
            _ => format!("`{}`", token.written),
        };
        let mut problem = Problem::new(token.span, format!("expected {expected}, found {found}"));
        problem.notes.extend(self.respelling());
        problem
    }

    fn name(&mut self) -> Parsed<Name> {
        if self.peek(0).kind != Kind::Word {
            return Err(self.unexpected("a name"));
        }
        let Token { text, span, .. } = self.advance();
        Ok(Name {
            text: text.into(),
            span,
        })
    }

    /// A name that is not an individual's.
    fn identifier(&mut self) -> Parsed<Name> {
        let name = self.name()?;
        self.mentions.push(name.clone());
        Ok(name)
    }

    /// The name of an individual, in scope until the enclosing [`Parser::scoped`] ends.
    fn binder(&mut self) -> Parsed<Name> {
        let name = self.name()?;
        self.individuals.push(name.clone());
        Ok(name)
    }

    /// `keyword n keyword m …`.
    fn binders(&mut self, keyword: &str) -> Parsed<Vec<Name>> {
        let mut binders = Vec::new();
        while self.peek(0).text == keyword {
            self.dependent_only("quantifiers")?;
            self.advance();
            binders.push(self.binder()?);
        }
        Ok(binders)
    }

    fn numeral(&mut self) -> Parsed<usize> {
        let token = self.advance();
        token
            .text
            .parse()
            .ok()
            .filter(|&number| number <= LARGEST_NUMERAL)
            .ok_or_else(|| {
                Problem::new(token.span, "this numeral is too large").note(format!(
                    "the rules count in unary, so the limit is {LARGEST_NUMERAL}"
                ))
            })
    }

    /// Items with commas between them, and then `close`.
    fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>, close: &str) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.accept(close) {
            if !items.is_empty() && !self.accept(",") {
                return Err(self.unexpected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Parses one level deeper, and then forgets the individuals bound there.
    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let (depth, bound) = (self.depth, self.individuals.len());
        self.descend()?;
        let result = deeper(|| work(self));
        self.depth = depth;
        self.individuals.truncate(bound);
        result
    }

    fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth <= DEEPEST_NESTING {
            return Ok(());
        }
        Err(Problem::new(self.peek(0).span, "this is nested too deeply")
            .note(format!("the limit is {DEEPEST_NESTING} levels")))
    }

    fn dependent_only(&self, what: &str) -> Parsed<()> {
        match self.system() {
            System::Dependent => Ok(()),
            System::Simple => Err(Problem::new(
                self.peek(0).span,
                format!("the simple system has no {what}"),
            )
            .note("for dependent types, leave out `--simple`")),
        }
    }
}
