//! Carrying the answers of an example's steps into its later goals, as trees.

use std::rc::Rc;
use std::sync::Arc;

use hashbrown::HashSet;
use treize_engine::{Diagnostic, Engine, Head, Solutions, Strategy, Tree};
use treize_syntax::{self as syntax, Binder, Expr, Goal, Node, Problem, Source, Span, parse_goal};

use super::examples::{Answer, Example, Step};
use crate::syntax::Name;
use crate::{answer, deeper};

/// What the steps of one example have found so far.
#[derive(Default)]
pub struct Answers(Vec<Found>);

pub struct Found {
    pub answer: Answer,
    pub variable: &'static str,
    /// Every binder has a name, which hides no constant and no other binder.
    pub tree: Rc<Tree>,
}

impl Answers {
    pub fn iter(&self) -> impl Iterator<Item = &Found> {
        self.0.iter()
    }

    pub fn get(&self, variable: &str) -> Option<&Tree> {
        let found = self.iter().find(|found| found.variable == variable)?;
        Some(&found.tree)
    }

    /// `answer`, if it is a type that has been found, unfolded and with the report's names for its
    /// quantifiers.
    pub fn found_type(&self, engine: &mut Engine, answer: Answer) -> Option<Rc<Tree>> {
        if !matches!(answer, Answer::Type | Answer::TranslatedType) {
            return None;
        }
        let found = self.iter().find(|found| found.answer == answer)?;
        let names = ["n", "m"].map(|text| Name {
            text: text.into(),
            span: Span::default(),
        });
        Some(answer::rename(&answer::unfold(engine, &found.tree), &names))
    }

    /// Poses `step`, has `search` look for its first solution, and keeps the answer of that.
    pub fn derive<T>(
        &mut self,
        engine: &mut Engine,
        step: &Step,
        example: &Example,
        search: impl FnOnce(&mut Solutions) -> Result<Option<T>, Diagnostic>,
    ) -> Result<Option<T>, Diagnostic> {
        let mut solutions = self.pose(engine, &step.goal(example))?;
        let result = search(&mut solutions)?;
        if result.is_some()
            && let Some(variable) = step.answer.variable()
            && let Some(tree) = solutions.value(variable)?
        {
            let mut taken = HashSet::from_iter(engine.constants().map(Rc::from));
            self.0.push(Found {
                answer: step.answer,
                variable,
                tree: name_binders(&tree, &mut taken),
            });
        }
        Ok(result)
    }

    /// Poses `goal`, with each variable that has an answer replaced by it.
    fn pose<'e>(&self, engine: &'e mut Engine, goal: &str) -> Result<Solutions<'e>, Diagnostic> {
        let source = Arc::new(Source::new("<goal>", goal));
        let reject = |problem| Diagnostic::rejection(problem, Some(&source));
        let (written, goal) = parse_goal(goal, &|name| engine.fixity(name)).map_err(reject)?;
        let mut builder = Builder {
            answers: self,
            tree: syntax::Tree::default(),
            bound: Vec::new(),
        };
        let ty = builder.goal(&written, goal.ty).map_err(reject)?;
        let goal = Goal { proof: None, ty };
        engine.pose_tree(source, &builder.tree, goal, Strategy::Certified)
    }
}

/// An error that has no place in a text.
pub fn failure(message: impl Into<String>) -> Diagnostic {
    Diagnostic::rejection(Problem::new(Span::default(), message), None)
}

/// `tree` with a number after the name of each binder whose own is `taken` or bound around it.
fn name_binders(tree: &Rc<Tree>, taken: &mut HashSet<Rc<str>>) -> Rc<Tree> {
    deeper(|| match &**tree {
        Tree::Apply(head, arguments) => {
            let arguments = arguments
                .iter()
                .map(|argument| name_binders(argument, taken));
            Rc::new(Tree::Apply(head.clone(), arguments.collect()))
        }
        Tree::Lambda(hint, body) => {
            // The examples bind only individuals.
            let stem = hint.as_deref().unwrap_or("n");
            let (mut name, mut number) = (Rc::<str>::from(stem), 0);
            while !taken.insert(name.clone()) {
                number += 1;
                name = format!("{stem}{number}").into();
            }
            let body = name_binders(body, taken);
            taken.remove(&name);
            Rc::new(Tree::Lambda(Some(name), body))
        }
        Tree::Pi(..) | Tree::Arrow(..) | Tree::Type => tree.clone(),
    })
}

struct Builder<'a> {
    answers: &'a Answers,
    tree: syntax::Tree<'a>,
    /// The binders around the part of an answer that is being copied, innermost last.
    bound: Vec<&'a str>,
}

impl<'a> Builder<'a> {
    /// Copies a goal, which is made of names and applications.
    fn goal(&mut self, written: &syntax::Tree<'a>, expr: Expr) -> Result<Expr, Problem> {
        let span = written.span(expr);
        let node = match written.node(expr) {
            Node::Name(name) if let Some(answer) = self.answers.get(name) => {
                let message = || format!("the answer for `{name}` is not a closed object");
                return self
                    .answer(answer, span)
                    .ok_or_else(|| Problem::new(span, message()));
            }
            Node::Name(name) => Node::Name(name),
            Node::Apply(function, argument) => {
                Node::Apply(self.goal(written, function)?, self.goal(written, argument)?)
            }
            _ => return Err(Problem::new(span, "expected a name or an application")),
        };
        Ok(self.tree.push(node, span))
    }

    /// Copies an answer, all of which is located at its variable.
    fn answer(&mut self, answer: &'a Tree, span: Span) -> Option<Expr> {
        deeper(|| match answer {
            Tree::Apply(head, arguments) => {
                let name = match head {
                    Head::Constant(name) => &**name,
                    Head::Bound(index) => self.bound.iter().rev().nth(*index as usize)?,
                    Head::Parameter(..) | Head::Unknown(_) => return None,
                };
                let mut function = self.tree.push(Node::Name(name), span);
                for argument in arguments {
                    let argument = self.answer(argument, span)?;
                    function = self.tree.push(Node::Apply(function, argument), span);
                }
                Some(function)
            }
            Tree::Lambda(name, body) => {
                let name = name.as_deref();
                let ty = self.tree.push(Node::Hole, span);
                self.bound.push(name?);
                let body = self.answer(body, span)?;
                self.bound.pop();
                Some(
                    self.tree
                        .push(Node::Lambda(Binder { name, ty }, body), span),
                )
            }
            Tree::Pi(..) | Tree::Arrow(..) | Tree::Type => None,
        })
    }
}
