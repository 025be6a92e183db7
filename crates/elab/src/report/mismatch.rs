//! Two types that do not agree, side by side.

use std::ops::Range;

use treize_print::{Printer, Style};
use treize_signature::Signature;
use treize_syntax::{Expr, Problem, Span};
use treize_unify::{Clash, Head, Scope, Store, Term, View};
use unicode_width::UnicodeWidthStr;

use super::count;
use crate::{Elaborator, Reconstructed};

/// The type of a subterm, and the one that its place calls for.
#[derive(Copy, Clone)]
pub(crate) struct Comparison {
    pub span: Span,
    pub scope: Scope,
    pub expected: Term,
    pub found: Term,
}

impl Elaborator<'_> {
    /// `expr` has a type of another shape than is `expected`.
    pub(crate) fn shape_mismatch(&mut self, expr: Expr, expected: Term, found: Term) -> Problem {
        let mut problem = self.contrast(expr, [expected, found], None);
        let ((wanted, goal), (taken, end)) = (self.result(expected), self.result(found));
        if end == Term::TYPE && self.store.family(goal).is_some() {
            problem = problem.note("this is a type or a family, and an object is expected");
        } else if self.store.family(goal) == self.store.family(end) && taken > wanted {
            let missing = count(taken - wanted, "more argument");
            problem = problem.note(format!("it needs {missing}"));
            let (head, given) = self.spine(expr);
            if !given.is_empty() {
                problem = self.listing_arguments(problem, head);
            }
        }
        problem
    }

    pub(crate) fn mismatch(
        &mut self,
        expr: Expr,
        expected: Term,
        found: Term,
        clash: Clash,
    ) -> Problem {
        let is_free = |view| matches!(view, View::Apply(Head::Free(_)));
        let is_rigid_variable = matches!(clash, Clash::Different(left, right)
            if is_free(self.store.view(left)) || is_free(self.store.view(right)));
        let problem = self.contrast(expr, [expected, found], Some(clash));
        if is_rigid_variable {
            problem.note(
                "an uppercase variable stands for any object; `_` stands for one to be inferred",
            )
        } else {
            problem
        }
    }

    fn contrast(&mut self, expr: Expr, types: [Term; 2], clash: Option<Clash>) -> Problem {
        let escaping = match clash {
            Some(Clash::Escape(head @ Head::Parameter(_))) => Some(self.store.atom(head)),
            _ => None,
        };
        let (head, _) = self.spine(expr);
        let variables = self.finish(Vec::new()).variables;
        let sources = sources(self.store, &variables, &types);
        let naming = self.naming(&types);
        let mut printer = Printer::new(self.store, self.notation, naming, Style::BRIEF).terse();
        printer.enter(self.scope);
        let mut sides = types.map(|ty| printer.term(ty));
        if sides[0] == sides[1] {
            printer.style.implicit = true;
            sides = types.map(|ty| printer.term(ty));
        }
        let mut marks = [None, None];
        let reason = clash.and_then(|clash| match clash {
            Clash::Different(left, right) => {
                let parts = [printer.term(left), printer.term(right)];
                if parts == sides {
                    return None;
                }
                marks = locate(&sides, &parts);
                Some(format!("`{}` is not `{}`", parts[0], parts[1]))
            }
            Clash::Occurs(meta) => {
                let meta = printer.term(meta.into());
                Some(format!("`{meta}` would have to contain itself"))
            }
            Clash::Escape(_) => {
                let name = escaping.map(|parameter| format!("`{}`", printer.term(parameter)));
                let name = name.as_deref().unwrap_or("a bound variable");
                Some(format!("{name} would be used outside its scope"))
            }
        });
        let sources = clash.and_then(|_| where_clause(&mut printer, &sources));
        let mut problem = self.blame(expr, "type mismatch");
        problem.notes.extend(expected_and_found(&sides, marks));
        problem.notes.extend(reason.into_iter().chain(sources));
        self.pointing_at_first_use(problem, head)
    }
}

impl Reconstructed {
    /// Fails if an equation is still postponed.
    pub fn require_solved(&self, signature: &mut Signature, span: Span) -> Result<(), Problem> {
        const WORTH_SHOWING: usize = 5;
        let equations = signature.store.postponed();
        let Some(first) = equations.first() else {
            return Ok(());
        };
        let index = (first.origin.0 as usize).checked_sub(1);
        let Some(comparison) = index.and_then(|index| self.comparisons.get(index)) else {
            let mut problem = Problem::new(span, "some constraints remain unsolved");
            let mut printer = Printer::of(signature, self.naming(), Style::BRIEF).terse();
            let shown = equations.iter().take(WORTH_SHOWING);
            (problem.notes).extend(shown.map(|&equation| printer.equation(equation)));
            return Err(problem.note("a type ascription `(M : A)` can settle them"));
        };
        let sides = [first.left, first.right];
        let sources = sources(&mut signature.store, &self.variables, &sides);
        let mut printer = Printer::of(signature, self.naming(), Style::BRIEF).terse();
        printer.enter(comparison.scope);
        let sides = [comparison.expected, comparison.found].map(|ty| printer.term(ty));
        let message = "the types may not match: some constraints remain unsolved";
        let mut problem = Problem::new(comparison.span, message);
        (problem.notes).extend(expected_and_found(&sides, [None, None]));
        let related = (equations.iter()).filter(|equation| equation.origin == first.origin);
        for &equation in related.take(WORTH_SHOWING) {
            let equation = printer.equation(equation);
            problem = problem.note(format!("they match only if `{equation}`"));
        }
        problem.notes.extend(where_clause(&mut printer, &sources));
        Err(problem.note(
            "either this is the wrong term, or a `_` or an implicit argument must be \
             spelt out, as by `(M : A)`",
        ))
    }
}

/// The user's variables whose types show what the unnamed unknowns of `terms` stand for.
fn sources<'v>(
    store: &mut Store,
    variables: &'v [(String, Term)],
    terms: &[Term],
) -> Vec<(&'v str, Term)> {
    const WORTH_SHOWING: usize = 4;
    let mut unexplained = store.metas(terms);
    unexplained.retain(|&meta| variables.iter().all(|&(_, named)| named != meta.into()));
    let mut sources = Vec::new();
    for (name, variable) in variables {
        if unexplained.is_empty() || sources.len() == WORTH_SHOWING {
            break;
        }
        let ty = store.type_of_unknown(*variable);
        let (mentioned, before) = (store.metas(&[ty]), unexplained.len());
        unexplained.retain(|meta| !mentioned.contains(meta));
        if unexplained.len() < before && !terms.contains(&ty) {
            sources.push((name.as_str(), ty));
        }
    }
    sources
}

fn where_clause(printer: &mut Printer, sources: &[(&str, Term)]) -> Option<String> {
    let lines = (sources.iter()).map(|&(name, ty)| format!("{name} : {}", printer.term(ty)));
    let lines = Vec::from_iter(lines).join("\n").replace('\n', "\n      ");
    (!sources.is_empty()).then(|| format!("where {lines}"))
}

/// Where the two `parts` that clash stand in the two `sides`. Unification has made all that
/// precedes them equal, so they are where the texts first differ, unless they are hidden.
fn locate(sides: &[String; 2], parts: &[String; 2]) -> [Option<Range<usize>>; 2] {
    let pairs = sides[0].bytes().zip(sides[1].bytes());
    let agreed = pairs.take_while(|(one, other)| one == other).count();
    let place = |side: &str, part: &str| {
        // The first difference may be the parenthesis before a part.
        let starts = agreed.saturating_sub(part.len())..=agreed + 1;
        let mut ranges = starts.rev().map(|start| start..start + part.len());
        ranges.find(|range| side.get(range.clone()) == Some(part) && is_whole(side, range))
    };
    match [place(&sides[0], &parts[0]), place(&sides[1], &parts[1])] {
        both @ [Some(_), Some(_)] => both,
        _ => [None, None],
    }
}

/// Whether `range` cuts no name of `text` in two.
fn is_whole(text: &str, range: &Range<usize>) -> bool {
    let ends_name = |character: char| character.is_whitespace() || ":()[]{}".contains(character);
    let before = text[..range.start].chars().next_back();
    before.is_none_or(ends_name) && text[range.end..].chars().next().is_none_or(ends_name)
}

fn expected_and_found(sides: &[String; 2], marks: [Option<Range<usize>>; 2]) -> [String; 2] {
    let [expected, found] = marks;
    [
        labelled("expected: ", &sides[0], expected),
        labelled("found:    ", &sides[1], found),
    ]
}

/// `text` after `label`, with carets under the range `mark`.
fn labelled(label: &str, text: &str, mark: Option<Range<usize>>) -> String {
    let (mut lines, mut start) = (Vec::new(), 0);
    for line in text.split('\n') {
        lines.push(line.to_owned());
        let end = start + line.len();
        if let Some(mark) = &mark
            && (start..end).contains(&mark.start)
        {
            let (before, marked) = (
                &text[start..mark.start],
                &text[mark.start..mark.end.min(end)],
            );
            lines.push(" ".repeat(before.width()) + &"^".repeat(marked.width()));
        }
        start = end + 1;
    }
    let margin = format!("\n{}", " ".repeat(label.len()));
    format!("{label}{}", lines.join(&margin))
}
