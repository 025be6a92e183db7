//! Finding the slip behind a type error by experiment: amend one application, and reconstruct again.

use treize_signature::Signature;
use treize_syntax::{Expr, Node, Problem, Tree};
use treize_unify::{Constant, Store, Term, View, limits};

use super::amendment::{Amendment, Application};
use super::{arguments, count};
use crate::elaborator::Meaning;
use crate::{Elaborator, Phrase, Uppercase};

/// How many nodes the experiments for one error may reconstruct in all.
const BUDGET: usize = 400_000;
/// An application of more arguments is left alone.
const MOST_ARGUMENTS: usize = 24;

/// What is reconstructed.
pub(crate) struct Attempt<'a> {
    pub signature: &'a mut Signature,
    pub tree: &'a Tree<'a>,
    pub uppercase: Uppercase,
    pub phrases: &'a [Phrase],
}

/// An error, with what was known when it arose.
pub(crate) struct Failure {
    pub problem: Problem,
    /// The subterm that does not fit its place.
    pub blamed: Option<Expr>,
    pub meanings: Vec<Option<Meaning>>,
}

impl Failure {
    fn constant(&self, expr: Expr) -> Option<Constant> {
        match self.meanings[expr.index()] {
            Some(Meaning::Constant(constant)) => Some(constant),
            _ => None,
        }
    }

    fn is_at(&self, application: &Application) -> bool {
        (self.blamed).is_some_and(|at| application.whole == at || application.parts.contains(&at))
    }
}

/// An amendment after which the whole declaration is well typed.
struct Cure<'a> {
    application: &'a Application,
    amendment: Amendment,
}

impl Cure<'_> {
    /// Whether it drops or adds an argument where another slip could as well be the cause.
    fn is_guess(&self, failure: &Failure) -> bool {
        match self.amendment {
            Amendment::Remove(_) => true,
            Amendment::Blanks { .. } => failure.constant(self.application.parts[0]).is_some(),
            Amendment::Swap(..) | Amendment::Reverse | Amendment::Group(_) => false,
        }
    }
}

impl Attempt<'_> {
    /// The problem, with what would mend it if just one amendment does.
    pub fn advise(mut self, failure: Failure) -> Problem {
        let Some(blamed) = failure.blamed else {
            return failure.problem;
        };
        let roots = self.phrases.iter().flat_map(|&phrase| match phrase {
            Phrase::Type(expr) | Phrase::Classifier(expr) => [Some(expr), None],
            Phrase::Value(term, ty) => [Some(term), ty],
        });
        let mut applications = Application::within(self.tree, roots.flatten());
        applications.sort_by_key(|application| !failure.is_at(application));
        let (mut cures, is_exhaustive) = self.cures(&applications, &failure);
        // In `p s N` or `N s`, the `s` was not written in order to be removed.
        let is_removal = |cure: &Cure| matches!(cure.amendment, Amendment::Remove(_));
        if !cures.iter().all(is_removal) {
            cures.retain(|cure| !is_removal(cure));
        }
        let near = Vec::from_iter(cures.iter().filter(|cure| failure.is_at(cure.application)));
        let mut problem = failure.problem.clone();
        if let Some(parent) = (applications.iter()).find(|it| it.parts[1..].contains(&blamed)) {
            problem = self.noting_surplus(problem, parent, &failure);
        }
        match (&near[..], &cures[..]) {
            (&[cure], _) => {
                let problem = self.explain(problem, cure, &failure);
                if !is_exhaustive || cures.len() > 1 || cure.is_guess(&failure) {
                    return problem;
                }
                let title = cure.application.title(self.tree, &cure.amendment);
                problem.repair(title, cure.application.edits(self.tree, &cure.amendment))
            }
            ([], [cure]) if is_exhaustive => {
                let span = self.tree.span(cure.application.whole);
                (self.explain(problem, cure, &failure)).also(span, "the slip may be here")
            }
            _ => problem,
        }
    }

    /// The cures that were found, and whether all amendments were tried.
    fn cures<'c>(&mut self, all: &'c [Application], failure: &Failure) -> (Vec<Cure<'c>>, bool) {
        let (mut cures, mut trials) = (Vec::new(), BUDGET / self.tree.len());
        // The failure has left equations behind, which are no part of an experiment.
        self.signature.store.withdraw();
        self.signature.store.tentatively(|_| ());
        for application in all {
            for amendment in self.amendments(application, failure) {
                if trials == 0 || limits::check().is_err() {
                    return (cures, false);
                }
                trials -= 1;
                let mark = self.signature.store.mark();
                let is_cure = self.is_cure(application, &amendment);
                self.signature.store.undo(mark);
                self.signature.store.commit(mark);
                if is_cure {
                    cures.push(Cure {
                        application,
                        amendment,
                    });
                }
            }
        }
        (cures, true)
    }

    /// Away from the error only the order is changed: to drop or add there would hide any slip.
    fn amendments(&self, application: &Application, failure: &Failure) -> Vec<Amendment> {
        let (parts, end) = (&application.parts, application.parts.len());
        let mut amendments = Vec::new();
        if end > MOST_ARGUMENTS {
            return amendments;
        }
        for one in 1..end {
            amendments.extend((one + 1..end).map(|other| Amendment::Swap(one, other)));
        }
        // With three arguments or fewer, that is a swap.
        if end > 4 {
            amendments.push(Amendment::Reverse);
        }
        if !application.is_plain(self.tree) {
            return amendments;
        }
        let is_constant = |position: usize| match self.tree.node(parts[position]) {
            Node::Name(name) => self.signature.notation.lookup(name).is_some(),
            _ => false,
        };
        if is_constant(1) {
            amendments.push(Amendment::Swap(0, 1));
        }
        if !failure.is_at(application) {
            return amendments;
        }
        for before in 1..end {
            amendments.extend([1, 2].map(|count| Amendment::Blanks { before, count }));
        }
        if let Some(surplus @ 1..) = self.surplus(application, failure) {
            for start in 1..=end - surplus {
                amendments.push(Amendment::Remove(start..start + surplus));
                if start + surplus < end && is_constant(start) {
                    amendments.push(Amendment::Group(start..start + surplus + 1));
                }
            }
        }
        amendments
    }

    fn is_cure(&mut self, application: &Application, amendment: &Amendment) -> bool {
        let tree = application.amended(self.tree, amendment);
        let outcome = Elaborator::attempt(self.signature, &tree, self.uppercase, self.phrases);
        let Signature {
            store, notation, ..
        } = &mut *self.signature;
        let (Ok(reconstructed), true) = (outcome, store.postponed().is_empty()) else {
            return false;
        };
        let &Amendment::Blanks { before, count } = amendment else {
            return true;
        };
        // A `_` fits anywhere, but is the remedy only where later types determine it.
        let Node::Name(head) = tree.node(application.parts[0]) else {
            return false;
        };
        let variable = (reconstructed.variables.iter()).find(|(name, _)| name == head);
        let (function, implicit) = match (variable, notation.lookup(head)) {
            (Some(&(_, variable)), _) => (store.type_of_unknown(variable), 0),
            (None, Some(head)) => (store.entry(head).classifier, notation.implicit(head)),
            (None, None) => return false,
        };
        let first = implicit + before - 1;
        (first..first + count).all(|position| depends_on(store, function, position))
    }

    /// How many more arguments a constant is given than its declaration shows.
    fn surplus(&self, application: &Application, failure: &Failure) -> Option<usize> {
        let constant = failure.constant(application.parts[0])?;
        let (store, mut taken) = (&self.signature.store, 0);
        let mut rest = store.entry(constant).classifier;
        while let View::Pi(_, _, to) | View::Arrow(_, to) = store.view(rest) {
            (rest, taken) = (to, taken + 1);
        }
        let written = taken - self.signature.notation.implicit(constant).min(taken);
        (application.parts.len() - 1).checked_sub(written)
    }

    fn noting_surplus(&self, problem: Problem, parent: &Application, failure: &Failure) -> Problem {
        let head = failure.constant(parent.parts[0]);
        let (Some(head), Some(surplus @ 1..)) = (head, self.surplus(parent, failure)) else {
            return problem;
        };
        let (name, given) = (self.signature.notation.name(head), parent.parts.len() - 1);
        let takes = count(given - surplus, "argument");
        let mut note = format!("`{name}` takes {takes}, and is given {given}");
        if surplus <= self.signature.notation.implicit(head) {
            note +=
                "; the variables that its declaration leaves free are implicit, and never written";
        } else if failure.blamed == parent.parts.get(given - surplus + 1).copied() {
            // The message says as much.
            return problem;
        }
        problem.note(note)
    }

    fn explain(&mut self, mut problem: Problem, cure: &Cure, failure: &Failure) -> Problem {
        let head = failure.constant(cure.application.parts[0]);
        match (&cure.amendment, head) {
            (Amendment::Swap(1.., _) | Amendment::Reverse, Some(head)) => {
                let signature = &mut *self.signature;
                let list = arguments::list(&mut signature.store, &signature.notation, head);
                (problem.notes).extend(Vec::from_iter(
                    list.filter(|list| !problem.notes.contains(list)),
                ));
                let origin = signature.origin(head);
                if origin.is_some_and(|origin| origin.source.slice(origin.span).contains("<-")) {
                    problem =
                        problem.note("`<-` reverses them: the last premise is the first argument");
                }
            }
            (Amendment::Blanks { .. }, _) => {
                problem = problem.note("each `{x}` in a type takes an argument, which may be `_`");
            }
            _ => {}
        }
        let title = cure.application.title(self.tree, &cure.amendment);
        problem.note(format!("the types agree if you {title}"))
    }
}

/// Whether the rest of the type `function` mentions its argument at `position`.
fn depends_on(store: &mut Store, mut function: Term, position: usize) -> bool {
    for _ in 0..position {
        match store.expose(function).1 {
            View::Pi(_, _, rest) | View::Arrow(_, rest) => function = rest,
            _ => return false,
        }
    }
    matches!(store.expose(function).1, View::Pi(_, _, rest) if store.mentions(rest, 0))
}
