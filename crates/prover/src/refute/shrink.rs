//! Making a counterexample smaller. One part of one input is cut out, or replaced by a part of
//! itself. The generator then completes the inputs in the shortest ways, and they are judged again.

use std::ptr;

use treize_signature::Signature;
use treize_unify::{Head, Scope, Telescope, Term, Terms, deeper, limits};

use super::guide::{Fuel, Policy, Taste};
use super::statement::Argument;
use super::witness::{Shape, implicit};
use super::{Find, Refuter};

/// How many completions of an edit are tried.
const COMPLETIONS: usize = 3;
/// How far below a part its replacement is looked for.
const REACH: usize = 3;
/// How many goals and splits all shrinking may take.
const MOST_WORK: u64 = 400_000;

/// `part` becomes `replacement`, or a hole.
#[derive(Copy, Clone)]
struct Edit<'s> {
    input: usize,
    part: &'s Shape,
    replacement: Option<&'s Shape>,
}

/// What becomes of the inputs that are not edited. Hypotheses are always derived anew.
#[derive(Copy, Clone, PartialEq)]
enum Others {
    Kept,
    Forgotten,
}

impl Refuter<'_> {
    pub(super) fn shrink(&mut self, best: &mut Find) {
        let end = self.work() + MOST_WORK;
        // A pass goes on where the last success was, and the last pass is one with no success.
        let mut start = 0;
        while let Some((position, smaller)) = self.improve(best, start, end) {
            (start, *best) = (position, smaller);
        }
    }

    fn improve(&mut self, best: &Find, start: usize, end: u64) -> Option<(usize, Find)> {
        let edits = edits(self.workbench.signature, &best.witness.0);
        let start = start.min(edits.len());
        for position in (start..edits.len()).chain(0..start) {
            for others in [Others::Kept, Others::Forgotten] {
                if self.work() > end || limits::check().is_err() {
                    return None;
                }
                if let Some(smaller) = self.complete(best, edits[position], others) {
                    return Some((position, smaller));
                }
            }
        }
        None
    }

    fn complete(&mut self, best: &Find, edit: Edit, others: Others) -> Option<Find> {
        let arguments = self.open();
        self.generated += 1;
        let mut given = Vec::new();
        for (input, &position) in self.statement.inputs.iter().enumerate() {
            let is_data = !self.statement.hypotheses.contains(&position);
            if input == edit.input || (others == Others::Kept && is_data) {
                let (signature, argument) = (&mut *self.workbench.signature, arguments[position]);
                let mut builder = Builder {
                    signature,
                    edit,
                    variables: Vec::new(),
                    hole: None,
                };
                let term = builder.build(&best.witness.0[input], Scope::EMPTY, argument.ty)?;
                signature.store.unify(argument.term, term).ok()?;
                given.push(position);
            }
        }
        let mut hypotheses = self.statement.hypotheses.clone();
        hypotheses.retain(|hypothesis| !given.contains(hypothesis));
        (0..COMPLETIONS).find_map(|_| {
            self.random.shuffle(&mut hypotheses);
            let policy = Policy::Random(Taste {
                weights: self.random.u64(..),
                fuel: Fuel(0.0),
                filling: Fuel(0.0),
                least_fuel: Fuel(-(best.size as f32) - 2.0),
            });
            let work = 40 + 6 * u64::from(best.size);
            (self.attempt(&arguments, &hypotheses, policy, work, best.weight)).find
        })
    }
}

/// Every written part of `shape`, itself included.
pub(super) fn parts<'s>(signature: &Signature, shape: &'s Shape) -> Vec<&'s Shape> {
    let (mut parts, mut pending) = (Vec::new(), vec![body(shape)]);
    while let Some(part) = pending.pop() {
        parts.push(part);
        pending.extend(written_arguments(signature, part));
    }
    parts
}

/// An input that lacks a part.
pub(super) struct Cut {
    pub term: Term,
    /// What stands for that part, if it is under no λ.
    pub hole: Option<Argument>,
}

/// `shape` at the type `ty`, without `part`. `None` if it cannot have that type.
pub(super) fn cut_out(
    signature: &mut Signature,
    shape: &Shape,
    part: &Shape,
    ty: Term,
) -> Option<Cut> {
    let edit = Edit {
        input: 0,
        part,
        replacement: None,
    };
    let mut builder = Builder {
        signature,
        edit,
        variables: Vec::new(),
        hole: None,
    };
    let term = builder.build(shape, Scope::EMPTY, ty)?;
    Some(Cut {
        term,
        hole: builder.hole,
    })
}

/// Outer parts come first, since they promise most.
fn edits<'s>(signature: &Signature, inputs: &'s [Shape]) -> Vec<Edit<'s>> {
    let (mut edits, mut level) = (Vec::new(), Vec::from_iter(inputs.iter().enumerate()));
    while !level.is_empty() {
        let mut next = Vec::new();
        for (input, part) in level {
            let part = body(part);
            let mut below = written_arguments(signature, part);
            next.extend(below.iter().map(|&argument| (input, argument)));
            let edit = |replacement| Edit {
                input,
                part,
                replacement,
            };
            if !below.is_empty() {
                edits.push(edit(None));
            }
            for _ in 0..REACH {
                let alike = below
                    .iter()
                    .filter(|other| may_replace(signature, part, other));
                edits.extend(alike.map(|&other| edit(Some(other))));
                below = (below.iter())
                    .flat_map(|other| written_arguments(signature, other))
                    .collect();
            }
        }
        level = next;
    }
    edits
}

/// What stands under the λs of `shape`.
fn body(mut shape: &Shape) -> &Shape {
    while let Shape::Lambda(_, inner) = shape {
        shape = inner;
    }
    shape
}

fn written_arguments<'s>(signature: &Signature, shape: &'s Shape) -> Vec<&'s Shape> {
    let Shape::Apply(head, arguments) = body(shape) else {
        return Vec::new();
    };
    (arguments.iter().skip(implicit(signature, *head)).map(body)).collect()
}

/// It is false if their heads show that they are of different families.
fn may_replace(signature: &Signature, part: &Shape, other: &Shape) -> bool {
    let family = |shape: &Shape| match shape {
        Shape::Apply(Head::Constant(constant), _) => {
            (signature.store).family(signature.store.entry(*constant).classifier)
        }
        _ => None,
    };
    family(part)
        .zip(family(other))
        .is_none_or(|(one, other)| one == other)
}

/// Puts an edited input into the store, with a metavariable for all that is not written.
struct Builder<'b, 's> {
    signature: &'b mut Signature,
    edit: Edit<'s>,
    /// The parameter for each λ around the present shape, unless the edit has dropped that λ.
    variables: Vec<Option<Head>>,
    /// What stands for the part that was cut out, if that is under no λ.
    hole: Option<Argument>,
}

impl Builder<'_, '_> {
    /// `None` if the result cannot have the type `ty`.
    fn build(&mut self, shape: &Shape, scope: Scope, ty: Term) -> Option<Term> {
        if !ptr::eq(shape, self.edit.part) {
            return deeper(|| self.build_unedited(shape, scope, ty));
        }
        let Some(replacement) = self.edit.replacement else {
            let term = self.signature.store.meta(scope, ty);
            self.hole = (scope == Scope::EMPTY).then_some(Argument { term, ty });
            return Some(term);
        };
        let outer = self.variables.len();
        let dropped = binders_above(shape, replacement, REACH)?;
        self.variables.resize(outer + dropped, None);
        let term = self.build_unedited(replacement, scope, ty);
        self.variables.truncate(outer);
        term
    }

    fn build_unedited(&mut self, shape: &Shape, scope: Scope, ty: Term) -> Option<Term> {
        match shape {
            Shape::Lambda(hint, body) => {
                let (store, mut telescope) = (&mut self.signature.store, Telescope::new(ty));
                let (_, domain) = telescope.domain(store)?;
                let (inner, parameter) = store.extend(scope, *hint, domain);
                telescope.supply(store, parameter);
                let range = telescope.rest(store);
                self.variables
                    .push(Some(Head::Parameter(store.depth(inner))));
                let body = self.build(body, inner, range);
                self.variables.pop();
                Some(self.signature.store.lambda_over(scope, inner, body?))
            }
            Shape::Apply(Head::Bound(index), arguments) => {
                match self.variables[self.variables.len() - 1 - *index as usize] {
                    Some(parameter) => self.apply(parameter, arguments, scope, ty),
                    None => Some(self.signature.store.meta(scope, ty)),
                }
            }
            Shape::Apply(head, arguments) => self.apply(*head, arguments, scope, ty),
        }
    }

    fn apply(&mut self, head: Head, arguments: &[Shape], scope: Scope, ty: Term) -> Option<Term> {
        let mut telescope = Telescope::new(self.signature.store.type_of_head(scope, head));
        let mut terms = Terms::new();
        for (position, argument) in arguments.iter().enumerate() {
            let (_, domain) = telescope.domain(&mut self.signature.store)?;
            let term = if position < implicit(self.signature, head) {
                self.signature.store.meta(scope, domain)
            } else {
                self.build(argument, scope, domain)?
            };
            telescope.supply(&mut self.signature.store, term);
            terms.push(term);
        }
        let store = &mut self.signature.store;
        let range = telescope.rest(store);
        store.unify(range, ty).ok()?;
        Some(store.application(head, &terms))
    }
}

/// How many λs lie between `shape` and `part`, if that is within `reach` applications of it.
fn binders_above(shape: &Shape, part: &Shape, reach: usize) -> Option<usize> {
    match shape {
        _ if ptr::eq(shape, part) => Some(0),
        Shape::Lambda(_, body) => Some(1 + binders_above(body, part, reach)?),
        Shape::Apply(_, arguments) => {
            let reach = reach.checked_sub(1)?;
            (arguments.iter()).find_map(|argument| binders_above(argument, part, reach))
        }
    }
}
