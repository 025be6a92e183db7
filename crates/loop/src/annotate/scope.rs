//! The individuals in scope at an error, and the terms over them that types hold.

use std::rc::Rc;

use treize_engine::{Head, Tree};

use crate::answer::view;
use crate::arithmetic::Term;
use crate::encode::INDIVIDUAL;
use crate::notation::line;
use crate::syntax::Name;

/// Ends the name of an individual that a later one hides.
const HIDDEN: char = '\'';

/// A place where two types both have an individual. A variable that they bind is the unknown of
/// its de Bruijn index.
pub(super) struct Slot {
    pub found: Term,
    pub expected: Term,
    /// The names of the quantifiers around it, outermost first.
    pub binders: Vec<Rc<str>>,
}

pub(super) struct Scope {
    /// The individuals with distinct names, and then the hole of the coercions.
    names: Vec<Name>,
    /// What the loose variable of a type stands for, if it is a coercion's pattern.
    pub filling: Option<Term>,
}

impl Scope {
    pub fn new(scope: &[Name]) -> Scope {
        let mut names: Vec<Name> = Vec::new();
        let is_taken = |names: &[Name], name: &str| names.iter().any(|other| *other.text == *name);
        for name in scope.iter().rev() {
            let mut name = name.text.to_string();
            while is_taken(&names, &name) {
                name.push(HIDDEN);
            }
            names.insert(0, Name::new(name));
        }
        let (mut hole, mut number) = ("i".to_owned(), 0);
        while is_taken(&names, &hole) {
            number += 1;
            hole = format!("i{number}");
        }
        names.push(Name::new(hole));
        Scope {
            names,
            filling: None,
        }
    }

    /// A name that no individual in scope has.
    pub fn hole(&self) -> &str {
        &self.names[self.names.len() - 1].text
    }

    /// One of the individuals in `terms` that a program cannot name here.
    pub fn hidden<'t>(terms: impl Iterator<Item = &'t Term>) -> Option<String> {
        let mut names = terms.flat_map(Term::variables);
        let name = names.find(|name| name.ends_with(HIDDEN))?;
        Some(name.trim_end_matches(HIDDEN).to_owned())
    }

    /// The slots of two types, if they differ in nothing else.
    pub fn slots(&self, found: &Tree, expected: &Tree) -> Option<Vec<Slot>> {
        let mut slots = Vec::new();
        self.align(found, expected, &[], &mut slots)?;
        Some(slots)
    }

    /// The text of the type `tree`, with `terms` in its slots.
    pub fn text(&self, tree: &Rc<Tree>, terms: &[Term]) -> String {
        line(&self.rebuild(tree, &mut terms.iter()), &self.names)
    }

    /// Collects the slots of two types. What the search has left open in `expected` fits anything.
    fn align(
        &self,
        found: &Tree,
        expected: &Tree,
        binders: &[Rc<str>],
        slots: &mut Vec<Slot>,
    ) -> Option<()> {
        match (found, expected) {
            (_, Tree::Apply(Head::Unknown(_), _)) => self.align_with_itself(found, binders, slots),
            (Tree::Lambda(hint, body), Tree::Lambda(_, other)) => {
                let name = hint
                    .as_deref()
                    .unwrap_or("n")
                    .trim_start_matches(INDIVIDUAL);
                self.align(body, other, &[binders, &[name.into()]].concat(), slots)
            }
            (Tree::Apply(head, these), Tree::Apply(other, those)) if head == other => {
                for (this, that) in these.iter().zip(those) {
                    if !holds_individuals(found) {
                        self.align(this, that, binders, slots)?;
                        continue;
                    }
                    let found = self.term(this, binders.len())?;
                    let expected = self
                        .term(that, binders.len())
                        .unwrap_or_else(|| found.clone());
                    slots.push(Slot {
                        found,
                        expected,
                        binders: binders.to_vec(),
                    });
                }
                Some(())
            }
            _ => None,
        }
    }

    fn align_with_itself(
        &self,
        found: &Tree,
        binders: &[Rc<str>],
        slots: &mut Vec<Slot>,
    ) -> Option<()> {
        match found {
            Tree::Apply(Head::Unknown(_), _) => None,
            _ => self.align(found, found, binders, slots),
        }
    }

    /// The individual `tree`, under `depth` binders of its type.
    pub fn term(&self, tree: &Tree, depth: usize) -> Option<Term> {
        Term::read(tree, &|head| match *head {
            Head::Bound(index) if index as usize >= depth => self.filling.clone(),
            Head::Bound(index) => Some(Term::unknown(index as usize)),
            Head::Parameter(level, _) => {
                let name = self.names.get((level as usize).checked_sub(1)?)?;
                Some(Term::Variable(name.text.clone()))
            }
            _ => None,
        })
    }

    /// `tree`, with `terms` in its slots.
    fn rebuild(&self, tree: &Rc<Tree>, terms: &mut std::slice::Iter<Term>) -> Rc<Tree> {
        Rc::new(match &**tree {
            Tree::Lambda(hint, body) => Tree::Lambda(hint.clone(), self.rebuild(body, terms)),
            Tree::Apply(head, arguments) if holds_individuals(tree) => {
                let terms = terms.take(arguments.len()).map(|term| self.tree(term));
                Tree::Apply(head.clone(), terms.collect())
            }
            Tree::Apply(head, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|argument| self.rebuild(argument, terms));
                Tree::Apply(head.clone(), arguments.collect())
            }
            _ => return tree.clone(),
        })
    }

    /// A tree that prints as `term`.
    fn tree(&self, term: &Term) -> Rc<Tree> {
        let leaf = |head| Tree::Apply(head, Vec::new());
        Rc::new(match (term, term.as_unknown()) {
            (_, Some(index)) => leaf(Head::Bound(index as u32)),
            (Term::Hole, _) => leaf(Head::Parameter(self.names.len() as u32, None)),
            (Term::Variable(name), _) => leaf(Head::Parameter(0, Some(name.clone()))),
            (Term::Number(number), _) => leaf(Head::Constant(number.to_string().into())),
            (Term::Apply(function, arguments), _) => Tree::Apply(
                Head::Constant(function.constant().into()),
                arguments
                    .iter()
                    .map(|argument| self.tree(argument))
                    .collect(),
            ),
        })
    }
}

fn holds_individuals(tree: &Tree) -> bool {
    matches!(view(tree).0, "nat" | "==")
}
