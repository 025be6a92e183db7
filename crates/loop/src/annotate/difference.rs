//! The coercions that take one type to another of the same shape.

use std::rc::Rc;

use treize_engine::{Halt, Head, Tree};

use crate::answer::view;
use crate::arithmetic::{Axioms, Budget, Step, Term, Unproved};
use crate::encode::INDIVIDUAL;
use crate::notation::line;
use crate::syntax::Name;

/// Starts the name of a variable that the type itself binds. Its de Bruijn index follows.
const BOUND: char = '?';

/// Ends the name of an individual that a later one hides.
const HIDDEN: char = '\'';

/// Why no coercions lead from one type to another.
pub(super) enum Obstacle {
    /// They differ in more than their individuals.
    Shape,
    /// This equation is about a variable that the type itself binds.
    Bound([Term; 2]),
    /// A coercion would have to mention this individual.
    Hidden(String),
    Unproved([Term; 2], Unproved),
    /// The budget ran out, so nothing is known.
    Halted(Halt),
}

/// A place where both types have an individual.
struct Slot {
    found: Term,
    expected: Term,
    /// The names of the quantifiers around it, outermost first.
    binders: Vec<Rc<str>>,
}

/// Compares types in which the individuals `scope` are free.
pub(super) struct Comparison<'a> {
    axioms: &'a Axioms,
    budget: &'a Budget,
    /// Those individuals with distinct names, and then the hole of the coercions.
    names: Vec<Name>,
    /// What the loose variable of the type found stands for, if it is a coercion's pattern.
    filling: Option<Term>,
}

impl<'a> Comparison<'a> {
    pub fn new(
        axioms: &'a Axioms,
        budget: &'a Budget,
        scope: &[Name],
        filling: Option<Term>,
    ) -> Self {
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
        Comparison {
            axioms,
            budget,
            names,
            filling,
        }
    }

    /// Each `:> {hole/pattern}[new = old]` from `found` to `expected`, in the order they apply.
    pub fn coercions(&self, found: &Rc<Tree>, expected: &Tree) -> Result<Vec<String>, Obstacle> {
        let mut slots = Vec::new();
        self.align(found, expected, &[], &mut slots)
            .ok_or(Obstacle::Shape)?;
        let mut present = Vec::from_iter(slots.iter().map(|slot| slot.found.clone()));
        let hole = &self.names[self.names.len() - 1].text;
        let mut coercions = Vec::new();
        for (position, slot) in slots.iter().enumerate() {
            for step in self.steps(&slot.found, &slot.expected, &slot.binders)? {
                self.budget.poll().map_err(Obstacle::Halted)?;
                present[position] = step.context.clone();
                let mentioned = present.iter().chain([&step.old, &step.new]);
                if let Some(name) = mentioned
                    .flat_map(Term::variables)
                    .find(|name| name.ends_with(HIDDEN))
                {
                    return Err(Obstacle::Hidden(name.trim_end_matches(HIDDEN).to_owned()));
                }
                let pattern = line(&self.rebuild(found, &mut present.iter()), &self.names);
                coercions.push(format!(
                    ":> {{{hole}/{pattern}}}[{} = {}]",
                    step.new, step.old
                ));
                present[position] = step.result();
            }
        }
        if coercions.is_empty() {
            Err(Obstacle::Shape)
        } else {
            Ok(coercions)
        }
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

    fn term(&self, tree: &Tree, depth: usize) -> Option<Term> {
        Term::read(tree, &|head| match *head {
            Head::Bound(index) if index as usize >= depth => self.filling.clone(),
            Head::Bound(index) => Some(Term::Variable(format!("{BOUND}{index}").into())),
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
        Rc::new(match (term, index(term)) {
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

    /// A coercion's equation stands outside its pattern, so only subterms without a bound
    /// variable can be rewritten.
    fn steps(&self, old: &Term, new: &Term, binders: &[Rc<str>]) -> Result<Vec<Step>, Obstacle> {
        let is_free = |term: &Term| !term.variables().iter().any(|name| name.starts_with(BOUND));
        if old == new {
            return Ok(Vec::new());
        }
        if is_free(old) && is_free(new) {
            return self.prove([old, new]);
        }
        self.steps_inside(old, new, binders).map_err(|obstacle| {
            if matches!(obstacle, Obstacle::Halted(_)) {
                return obstacle;
            }
            let name = |term: &Term| {
                binders
                    .iter()
                    .rev()
                    .nth(index(term)?)
                    .cloned()
                    .map(Term::Variable)
            };
            let sides = [old, new].map(|side| side.substitute(&name));
            match self.prove(sides.each_ref()) {
                Ok(_) => Obstacle::Bound(sides),
                Err(obstacle) => obstacle,
            }
        })
    }

    fn prove(&self, [old, new]: [&Term; 2]) -> Result<Vec<Step>, Obstacle> {
        let proof = self
            .axioms
            .prove(old, new, self.budget)
            .map_err(Obstacle::Halted)?;
        proof.map_err(|why| Obstacle::Unproved([old.clone(), new.clone()], why))
    }

    fn steps_inside(
        &self,
        old: &Term,
        new: &Term,
        binders: &[Rc<str>],
    ) -> Result<Vec<Step>, Obstacle> {
        let halves = old
            .split()
            .zip(new.split())
            .filter(|(old, new)| old.0 == new.0);
        let ((function, mut arguments), (_, targets)) = halves.ok_or(Obstacle::Shape)?;
        let mut all = Vec::new();
        for (position, target) in targets.into_iter().enumerate() {
            let argument = std::mem::replace(&mut arguments[position], Term::Hole);
            let around = Term::apply(function, arguments.clone());
            for step in self.steps(&argument, &target, binders)? {
                all.push(Step {
                    context: around.fill(&step.context),
                    ..step
                });
            }
            arguments[position] = target;
        }
        Ok(all)
    }
}

fn holds_individuals(tree: &Tree) -> bool {
    matches!(view(tree).0, "nat" | "==")
}

/// The de Bruijn index, if `term` is a variable that the type binds.
fn index(term: &Term) -> Option<usize> {
    match term {
        Term::Variable(name) => name.strip_prefix(BOUND)?.parse().ok(),
        _ => None,
    }
}
