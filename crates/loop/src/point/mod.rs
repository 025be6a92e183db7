//! The types that variables have at a point of a program.
//!
//! `place` finds what an offset is on, and `context` asks the rules for Γ and Ω there.

mod context;
mod place;

use std::rc::Rc;

use hashbrown::HashMap;
use treize_engine::{Engine, Tree};
use treize_syntax::Span;

use self::context::Context;
use self::place::{Place, Point, covers};
use crate::check::Checker;
use crate::syntax::{Constant, Name, Program};
use crate::{Sources, notation};

/// The columns that the type of a constant at the top of a file may take.
const WIDTH: usize = 80;

/// A name in scope, with its type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    /// Its spelling.
    pub name: String,
    /// Whether it is in Ω, and not in Γ.
    pub is_variable: bool,
    /// In the syntax of programs.
    pub type_: String,
}

/// What the rules say of a stretch of the main file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Typing {
    /// It is this name.
    Name(Binding),
    /// It is a variable that its statement changes.
    Change {
        /// The variable before the statement.
        before: Binding,
        /// And after, unless the statement is ill typed.
        after: Option<Binding>,
    },
    /// It is a statement or a gap, which these are in scope at, oldest first. The constants at the top
    /// of the program are left out.
    Scope(Vec<Binding>),
}

/// What is at `offset` in the main file of `sources`, which `program` was read from. Nothing is known
/// past the first error. The engine is left as it was.
pub fn typing_at(
    engine: &mut Engine,
    sources: &Sources,
    program: &Program,
    offset: u32,
) -> Option<(Span, Typing)> {
    let is_there = |constant: &Constant| {
        !constant.is_included() && covers(constant.name.span.to(constant.value.span), offset)
    };
    let position = program.constants.iter().position(is_there)?;
    let mut program = program.clone();
    program.constants.truncate(position + 1);
    let snapshot = engine.snapshot();
    let typing = Inquiry::new(engine, sources, &program).and_then(|mut inquiry| inquiry.at(offset));
    engine.restore(&snapshot);
    typing
}

/// A question about the last constant of a program.
struct Inquiry<'a> {
    engine: &'a mut Engine,
    sources: &'a Sources<'a>,
    program: &'a Program,
    constant: &'a Constant,
    /// The constants before it, with their types.
    earlier: Vec<(&'a Constant, Rc<Tree>)>,
    /// Its own type and the context of each of its points, if it is well typed.
    derived: Option<(Rc<Tree>, HashMap<Point, Context>)>,
}

impl<'a> Inquiry<'a> {
    fn new(engine: &'a mut Engine, sources: &'a Sources, program: &'a Program) -> Option<Self> {
        let (constant, others) = program.constants.split_last()?;
        let mut checker = Checker::new(engine, program).ok()?;
        checker.find_types().ok()?;
        let (mut earlier, typing) = (checker.types(), checker.queries().last()?.typing.clone());
        let own = earlier.split_off(others.len().min(earlier.len())).pop();
        let derived = match own {
            Some((_, type_)) => Some((type_, Context::derived(engine, &constant.value, &typing)?)),
            None => None,
        };
        Some(Inquiry {
            engine,
            sources,
            program,
            constant,
            earlier,
            derived,
        })
    }

    fn at(&mut self, offset: u32) -> Option<(Span, Typing)> {
        let Constant { name, value, .. } = self.constant;
        if covers(name.span, offset) {
            let (type_, _) = self.derived.as_ref()?;
            return Some((name.span, Typing::Name(top_level(name, type_))));
        }
        Some(match place::in_expression(value, None, offset)? {
            Place::Name(name, point) => (name.span, Typing::Name(self.lookup(name, point)?)),
            Place::Target {
                name,
                before,
                after,
            } => {
                let before = self.lookup(name, Some(before))?;
                let after = self.lookup(name, Some(after));
                (name.span, Typing::Change { before, after })
            }
            Place::Statement(span, point) => (span, Typing::Scope(self.locals(point)?)),
        })
    }

    /// As in the rules, a name in both Γ and Ω is first taken for a constant.
    fn lookup(&mut self, name: &Name, point: Option<Point>) -> Option<Binding> {
        let locals = match point {
            Some(point) => self.locals(point)?,
            None => Vec::new(),
        };
        let local = locals.into_iter().find(|local| *local.name == *name.text);
        local.or_else(|| Some(top_level(name, self.earlier_type(name)?)))
    }

    fn earlier_type(&self, name: &Name) -> Option<&Rc<Tree>> {
        let mut earlier = self.earlier.iter();
        let (_, type_) = earlier.rfind(|(constant, _)| constant.name.text == name.text)?;
        Some(type_)
    }

    /// What the constant itself has bound at `point`.
    fn locals(&mut self, point: Point) -> Option<Vec<Binding>> {
        let context = match &self.derived {
            Some((_, contexts)) => contexts.get(&point)?.clone(),
            None => Context::probed(self.engine, self.sources, self.program.system, point)?,
        };
        // Γ starts with the earlier constants that this one mentions.
        let mentions = self.constant.mentions.iter();
        let given = mentions
            .filter(|name| self.earlier_type(name).is_some())
            .count();
        Some(context.bindings(self.engine, given))
    }
}

fn top_level(name: &Name, type_: &Tree) -> Binding {
    Binding {
        name: name.text.to_string(),
        is_variable: false,
        type_: notation::block(type_, WIDTH),
    }
}
