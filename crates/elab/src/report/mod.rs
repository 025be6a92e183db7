//! The errors of reconstruction.

mod advice;
mod amendment;
mod arguments;
mod mismatch;
mod undeclared;

use treize_print::{Naming, Printer, Style};
use treize_syntax::{Expr, Node, Problem};
use treize_unify::{Head, Scope, Term, View, deeper};

pub(crate) use advice::{Attempt, Failure};
pub(crate) use mismatch::Comparison;

use crate::Elaborator;
use crate::elaborator::Meaning;

impl Elaborator<'_> {
    pub(crate) fn problem(&self, expr: Expr, message: impl Into<String>) -> Problem {
        Problem::new(self.tree.span(expr), message)
    }

    /// A problem that lies in how `expr` fits its place, which other arguments might mend.
    fn blame(&mut self, expr: Expr, message: impl Into<String>) -> Problem {
        self.blamed = Some(expr);
        self.problem(expr, message)
    }

    /// The user's names, and `_` for all that shapes leave open in `types`.
    fn naming(&mut self, types: &[Term]) -> Naming {
        let mut naming = self.finish(Vec::new()).naming();
        for unknown in self.store.metas(types) {
            if self.store.type_of_unknown(unknown.into()) == Term::NONE {
                naming.assign(unknown.into(), "_");
            }
        }
        naming
    }

    fn show(&mut self, ty: Term) -> String {
        let naming = self.naming(&[ty]);
        let mut printer = Printer::new(self.store, self.notation, naming, Style::BRIEF).terse();
        printer.enter(self.scope);
        printer.term(ty)
    }

    /// `shape` with a `_` for each index, for where no more of a type is known.
    pub(crate) fn padded(&mut self, shape: Term) -> Term {
        match self.store.inspect(shape) {
            (_, View::Arrow(from, to)) => deeper(|| {
                let (from, to) = (self.padded(from), self.padded(to));
                self.store.arrow(from, to)
            }),
            (_, View::Apply(head @ Head::Constant(family))) => {
                let (indices, _) = self.result(self.store.entry(family).classifier);
                let blank = self.store.meta(Scope::EMPTY, Term::NONE);
                self.store.application(head, &vec![blank; indices])
            }
            (shape, _) => shape,
        }
    }

    /// How many arguments something of this classifier takes, and what it then ends in.
    fn result(&mut self, classifier: Term) -> (usize, Term) {
        let (mut end, mut view) = self.store.expose(classifier);
        let mut arguments = 0;
        while let View::Arrow(_, rest) | View::Pi(_, _, rest) = view {
            (end, view) = self.store.expose(rest);
            arguments += 1;
        }
        (arguments, end)
    }

    /// `expr` stands where a type must, but its classifier is `found`.
    pub(crate) fn not_a_type(&mut self, expr: Expr, found: Term) -> Problem {
        let (head, _) = self.spine(expr);
        if let Some(Meaning::Variable(index)) = self.meanings[head.index()] {
            let name = self.variables[index].name;
            let problem = self.blame(head, format!("`{name}` is not declared as a type"));
            let problem = problem.note("an uppercase variable stands for an object, never a type");
            return self.suggest(problem, head, name);
        }
        let found = match self.result(found) {
            (_, Term::KIND) => {
                return self
                    .blame(expr, "expected a type, found a kind")
                    .note("LF has no variables or arguments that range over types");
            }
            (missing, Term::TYPE) => {
                let missing = count(missing, "more argument");
                let message = format!("expected a type, found a family that needs {missing}");
                let problem = self.blame(expr, message);
                return self.listing_arguments(problem, head);
            }
            _ => self.show(found),
        };
        let message = format!("expected a type, found an object of type `{found}`");
        self.blame(expr, message)
    }

    /// `head`, of the type `function`, takes `taken` arguments, and `extra` follows them.
    pub(crate) fn too_many_arguments(
        &mut self,
        (head, function): (Expr, Term),
        taken: usize,
        extra: Expr,
    ) -> Problem {
        let name = match self.tree.node(head) {
            Node::Name(name) => format!("`{name}`"),
            _ => "the term before it".to_owned(),
        };
        let takes = count(taken, "argument");
        let message = format!("one argument too many: {name} takes {takes}");
        let problem = self.blame(extra, message);
        if taken > 0 && matches!(self.meanings[head.index()], Some(Meaning::Constant(_))) {
            return self.listing_arguments(problem, head);
        }
        let problem = problem.note(format!("{name} has the type `{}`", self.show(function)));
        self.pointing_at_first_use(problem, head)
    }

    fn listing_arguments(&mut self, mut problem: Problem, head: Expr) -> Problem {
        if let Some(Meaning::Constant(constant)) = self.meanings[head.index()] {
            let list = arguments::list(self.store, self.notation, constant);
            problem.notes.extend(list);
        }
        problem
    }

    /// If `head` is an uppercase variable, the slip may as well be where it got its type.
    fn pointing_at_first_use(&self, problem: Problem, head: Expr) -> Problem {
        let Some(Meaning::Variable(index)) = self.meanings[head.index()] else {
            return problem;
        };
        let variable = &self.variables[index];
        if variable.first_use == head {
            return problem;
        }
        let message = format!("`{}` gets its type here", variable.name);
        problem.also(self.tree.span(variable.first_use), message)
    }
}

fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}
