//! The top level of a file: constants, abbreviations and includes.

use std::mem;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use treize_syntax::{Problem, Span};

use super::abbreviations::{Abbreviation, Sort};
use super::{Parsed, Parser};
use crate::deeper;
use crate::lexer::{Kind, tokens};
use crate::sources::{Address, File, Sources};
use crate::syntax::{Constant, Program, System};

const DEEPEST_INCLUDE: usize = 200;

/// What the files of a program add up to, so far.
pub(super) struct Reading<'a> {
    pub sources: &'a Sources<'a>,
    pub program: Program,
    pub abbreviations: HashMap<(Sort, Rc<str>), Rc<Abbreviation>>,
    /// How many symbols the uses of abbreviations have come to.
    pub expanded: usize,
    /// How many tokens have been read.
    pub progress: usize,
    /// The files being read, each included by the one before it.
    open: Vec<Rc<File>>,
    finished: HashSet<Address>,
}

impl<'a> Reading<'a> {
    pub fn new(sources: &'a Sources<'a>, system: System) -> Self {
        Reading {
            sources,
            program: Program {
                system,
                constants: Vec::new(),
                uses: Vec::new(),
            },
            abbreviations: HashMap::new(),
            expanded: 0,
            progress: 0,
            open: Vec::new(),
            finished: HashSet::new(),
        }
    }

    pub fn main(&mut self) -> Parsed<()> {
        self.file(&self.sources.main_file()?)
    }

    fn file(&mut self, file: &Rc<File>) -> Parsed<()> {
        let tokens = tokens(file.source.text(), file.start)?;
        let is_main = self.open.is_empty();
        self.open.push(file.clone());
        let mut parser = Parser::new(tokens, self);
        let outcome = parser.items(is_main);
        self.progress += parser.position;
        self.open.pop();
        self.finished.insert(file.identity.clone());
        outcome
    }

    /// Reads `file` unless that has been done. `span` is what names it.
    fn include(&mut self, file: &Rc<File>, span: Span) -> Parsed<()> {
        let is_same = |other: &Rc<File>| other.identity == file.identity;
        if let Some(first) = self.open.iter().position(is_same) {
            let cycle = self.open[first..].iter().chain([file]);
            let names = Vec::from_iter(cycle.map(|file| format!("`{}`", file.source.name())));
            let mut problem = Problem::new(span, format!("{} includes itself", names[0]));
            if names.len() > 2 {
                problem = problem.note(format!("the cycle is {}", names.join(", ")));
            }
            return Err(problem);
        }
        if self.finished.contains(&file.identity) {
            return Ok(());
        }
        if self.open.len() > DEEPEST_INCLUDE {
            return Err(Problem::new(span, "includes are nested too deeply")
                .note(format!("the limit is {DEEPEST_INCLUDE} levels")));
        }
        deeper(|| self.file(file))
    }
}

impl Parser<'_, '_> {
    /// Only an included file may be empty.
    fn items(&mut self, is_main: bool) -> Parsed<()> {
        let mut has_constants = false;
        while self.peek(0).kind != Kind::End || is_main && self.position == 0 {
            match self.peek(0).text {
                "include" if has_constants => {
                    let message = "an `include` must come before the constants of its file";
                    return Err(Problem::new(self.peek(0).span, message));
                }
                "include" => self.include()?,
                "type" => self.abbreviation(Sort::Type)?,
                "ind" => self.abbreviation(Sort::Individual)?,
                _ => {
                    self.constant()?;
                    has_constants = true;
                }
            }
        }
        Ok(())
    }

    fn include(&mut self) -> Parsed<()> {
        self.advance();
        let token = self.peek(0);
        if !matches!(token.kind, Kind::Word | Kind::Path) {
            return Err(self.unexpected("a path in quotes, or the name of a library"));
        }
        self.advance();
        if token.kind == Kind::Word && matches!(self.peek(0).text, "." | "/" | "-") {
            return Err(Problem::new(token.span, "a path must stand in quotes"));
        }
        self.expect(";")?;
        let sources = self.reading.sources;
        let file = match token.kind {
            Kind::Path => sources.beside(token.text.trim_matches('"'), token.span)?,
            _ => sources.library(token.text, token.span)?,
        };
        self.reading.include(&file, token.span)
    }

    fn constant(&mut self) -> Parsed<()> {
        self.expect("cst").map_err(|problem| {
            problem.note("a program is a list of constants, each written `cst name = expression;`")
        })?;
        let name = self.name()?;
        self.expect("=")?;
        let value = self.value()?;
        self.expect(";")?;
        let (mut mentions, mut seen) = (mem::take(&mut self.mentions), HashSet::new());
        mentions.retain(|name| seen.insert(name.text.clone()));
        self.reading.program.constants.push(Constant {
            name,
            value,
            mentions,
        });
        Ok(())
    }
}
