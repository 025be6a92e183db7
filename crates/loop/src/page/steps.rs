//! A derivation as a reader follows it: a step for each piece of the program, with the other
//! inferences as the side conditions of those steps.

use std::rc::Rc;

use treize_engine::{Deduction, Tree};

use super::pieces::{Part, Piece, alike};
use crate::answer::view;
use crate::syntax::{Expression, Name};

/// An inference about a piece of the program, or about the translation of one.
pub struct Step<'p> {
    pub deduction: Deduction,
    /// The step that it is drawn inside. The rest of a sequence is drawn after its first statement.
    pub within: Option<usize>,
    pub piece: Piece<'p>,
    /// The individuals in scope.
    pub scope: Rc<[Name]>,
    /// Its premises that are not steps. Their own derivations are left out.
    pub conditions: Vec<Deduction>,
}

/// The piece of program or the term that `judgment` is about, unless it is a side condition.
pub fn subject(judgment: &Tree) -> Option<&Rc<Tree>> {
    let (family, arguments) = view(judgment);
    arguments.get(match family {
        "tr-exp" | "tr-header" | "tr-seq" => 0,
        "id-header" | "fd-term" | "fs-term" => 1,
        "id-exp" | "id-seq" | "is-exp" | "is-seq" => 2,
        // This is where `?n.` is typed.
        "id-update-qenv" if view(arguments.get(2)?).0 == "exists" => 3,
        _ => return None,
    })
}

/// Whether `judgment` only leads to others: it takes a list apart, or passes a context on.
fn is_relay(judgment: &Tree) -> bool {
    let family = view(judgment).0;
    family.starts_with("id-update")
        || family == "tr-body"
        || ["-exps", "-terms", "-match"]
            .iter()
            .any(|end| family.ends_with(end))
}

/// Makes a step of each deduction that has a subject, by `step`, which is given the position of
/// the nearest step above and returns that of the new one.
fn gather<'p>(
    deductions: &[Deduction],
    mut step: impl FnMut(&mut Vec<Step<'p>>, Option<usize>, &Deduction, &Rc<Tree>) -> Option<usize>,
) -> Vec<Step<'p>> {
    let mut steps = Vec::<Step>::new();
    // For each deduction, the step that its premises belong to, if they are shown.
    let mut owners = Vec::<Option<usize>>::new();
    for deduction in deductions {
        let above = deduction.parent.and_then(|parent| owners[parent]);
        let owner = match (subject(&deduction.conclusion), above) {
            (_, None) if deduction.parent.is_some() => None,
            (Some(subject), _) if let Some(made) = step(&mut steps, above, deduction, subject) => {
                Some(made)
            }
            (_, Some(_)) if is_relay(&deduction.conclusion) => above,
            (_, Some(above)) => {
                steps[above].conditions.push(deduction.clone());
                None
            }
            (_, None) => None,
        };
        owners.push(owner);
    }
    steps
}

/// The steps of the typing or the translation of `root`, each with the position of the step that
/// it is a premise of.
pub fn imperative<'p>(
    root: &'p Expression,
    deductions: &[Deduction],
) -> (Vec<Step<'p>>, Vec<Option<usize>>) {
    // For each step, the parts of its piece that no premise has been about yet.
    let mut unvisited = Vec::<Vec<Part>>::new();
    let mut parents = Vec::new();
    let steps = gather(deductions, |steps, above, deduction, subject| {
        let (mut piece, mut within, mut scope) = (Piece::Expression(root), above, Rc::from([]));
        if let Some(above) = above {
            let parts = &mut unvisited[above];
            let part = parts.remove(parts.iter().position(|part| alike(&part.term, subject))?);
            (piece, scope) = (part.piece, steps[above].scope.clone());
            if let Some(binder) = part.binder {
                scope = scope.iter().chain([binder]).cloned().collect();
            }
            if part.is_rest {
                within = steps[above].within;
            }
            // The report has no rule from a procedure to its header, so the two are one step.
            if let Piece::Header(.., 0) = piece {
                steps[above].deduction.rule.clone_from(&deduction.rule);
                unvisited[above] = piece.parts(subject);
                return Some(above);
            }
        }
        unvisited.push(piece.parts(subject));
        parents.push(above);
        steps.push(Step {
            deduction: deduction.clone(),
            within,
            piece,
            scope,
            conditions: Vec::new(),
        });
        Some(steps.len() - 1)
    });
    (steps, parents)
}

/// The steps of the typing of a translation. Each is about the piece that its term comes from,
/// which is read from `translation` and its `parents`.
pub fn functional<'p>(
    translation: &[Step<'p>],
    parents: &[Option<usize>],
    deductions: &[Deduction],
) -> Vec<Step<'p>> {
    let mut unvisited = vec![Vec::new(); translation.len()];
    for (premise, parent) in parents.iter().enumerate() {
        parent
            .iter()
            .for_each(|&parent| unvisited[parent].push(premise));
    }
    let is_result = |step: usize, term: &Rc<Tree>| {
        let result = view(&translation[step].deduction.conclusion).1.last();
        result.is_some_and(|result| alike(opened(result), term))
    };
    // For each step, the step of the translation that made its term.
    let mut origins = Vec::<usize>::new();
    gather(deductions, |steps, above, deduction, subject| {
        let mut origin = above.map_or(0, |above| origins[above]);
        while let Some(position) = unvisited
            .get(origin)?
            .iter()
            .position(|&premise| is_result(premise, subject))
        {
            origin = unvisited[origin].remove(position);
        }
        let within = match above {
            Some(above) if is_body(&steps[above].deduction.conclusion, subject) => {
                steps[above].within
            }
            _ => above,
        };
        origins.push(origin);
        let Step { piece, scope, .. } = &translation[origin];
        steps.push(Step {
            deduction: deduction.clone(),
            within,
            piece: *piece,
            scope: scope.clone(),
            conditions: Vec::new(),
        });
        Some(steps.len() - 1)
    })
}

/// Whether `judgment` is about a `let` whose body is `term`.
fn is_body(judgment: &Tree, term: &Rc<Tree>) -> bool {
    let Some(("let" | "match", [_, _, body])) = subject(judgment).map(|subject| view(subject))
    else {
        return false;
    };
    alike(opened(body), term)
}

/// `term` without the `?n.` that it starts with. The `let` around it types those.
fn opened(mut term: &Rc<Tree>) -> &Rc<Tree> {
    while let ("?*", [function]) = view(term)
        && let Tree::Lambda(_, body) = &**function
    {
        term = body;
    }
    term
}
