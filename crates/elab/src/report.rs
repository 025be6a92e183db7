//! The errors of reconstruction.

use treize_print::{Printer, Style};
use treize_signature::nearest;
use treize_syntax::{Expr, Node, Problem, invisible};
use treize_unify::{Clash, Head, Term, View};

use crate::Elaborator;
use crate::elaborator::Meaning;

impl Elaborator<'_> {
    pub(crate) fn problem(&self, expr: Expr, message: impl Into<String>) -> Problem {
        Problem::new(self.tree.span(expr), message)
    }

    fn printer(&mut self) -> Printer<'_> {
        let naming = self.finish(Vec::new()).naming();
        let mut printer = Printer::new(self.store, self.notation, naming, Style::BRIEF);
        printer.enter(self.scope);
        printer
    }

    /// The unknown parts of a shape have no names worth showing.
    fn show_shape(&mut self, shape: Term) -> String {
        let unknowns = self.store.metas(&[shape]);
        let mut printer = self.printer();
        for unknown in unknowns {
            printer.naming.assign(unknown.into(), "_");
        }
        printer.term(shape)
    }

    fn suggest(&self, problem: Problem, name: &str) -> Problem {
        if let Some(note) = mistyped_arrow(name).or_else(|| self.invisibly_different(name)) {
            return problem.note(note);
        }
        let mut locals: Vec<&str> = self
            .locals
            .keys()
            .copied()
            .filter(|&other| other != name)
            .collect();
        locals.sort_unstable();
        match nearest(
            name,
            locals.into_iter().chain(self.notation.names_around(name)),
        ) {
            Some(near) => problem.note(format!("did you mean `{near}`?")),
            None => problem,
        }
    }

    fn invisibly_different(&self, name: &str) -> Option<String> {
        self.notation.names_around(name).find_map(|declared| {
            let hidden = declared.chars().find_map(invisible)?;
            let visible = declared
                .chars()
                .filter(|&character| invisible(character).is_none());
            visible
                .eq(name.chars())
                .then(|| format!("its declaration has {hidden} as a part of the name"))
        })
    }

    pub(crate) fn undeclared(&self, expr: Expr, name: &str) -> Problem {
        let problem = self.problem(expr, format!("`{name}` is not declared"));
        self.suggest(problem, name)
    }

    /// `expr` stands where a type must, but its classifier, or the shape of that, is `found`.
    pub(crate) fn not_a_type(&mut self, expr: Expr, found: Term) -> Problem {
        let (head, _) = self.spine(expr);
        if let Some(Meaning::Variable(index)) = self.meanings[head.index()] {
            let name = self.variables[index].name;
            let problem = self.problem(head, format!("`{name}` is not declared as a type"));
            let problem = problem.note("an uppercase variable stands for an object, never a type");
            return self.suggest(problem, name);
        }
        let (mut end, mut missing) = (self.store.resolve(found), 0);
        while let View::Arrow(_, rest) | View::Pi(_, _, rest) = self.store.view(end) {
            (end, missing) = (self.store.resolve(rest), missing + 1);
        }
        let found = match end {
            Term::KIND => {
                return self
                    .problem(expr, "expected a type, found a kind")
                    .note("LF has no variables or arguments that range over types");
            }
            Term::TYPE => format!("a family that needs {}", count(missing, "more argument")),
            _ => format!("an object of type `{}`", self.show_shape(found)),
        };
        self.problem(expr, format!("expected a type, found {found}"))
    }

    pub(crate) fn too_many_arguments(&self, head: Expr, taken: usize, extra: Expr) -> Problem {
        let function = match self.tree.node(head) {
            Node::Name(name) => format!("`{name}`"),
            _ => "the term before it".to_owned(),
        };
        let takes = count(taken, "argument");
        self.problem(
            extra,
            format!("one argument too many: {function} takes {takes}"),
        )
    }

    pub(crate) fn shape_mismatch(
        &mut self,
        expr: Expr,
        expected: Term,
        found: Term,
        clash: Clash,
    ) -> Problem {
        let sides = [self.show_shape(expected), self.show_shape(found)];
        let problem = self.expected_and_found(expr, sides);
        match clash {
            Clash::Occurs(_) => problem.note("the type would have to contain itself"),
            _ => problem,
        }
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
        let escaping = match clash {
            Clash::Escape(head @ Head::Parameter(_)) => Some(self.store.atom(head)),
            _ => None,
        };
        let mut printer = self.printer();
        let mut sides = [printer.term(expected), printer.term(found)];
        if sides[0] == sides[1] {
            printer.style.implicit = true;
            sides = [printer.term(expected), printer.term(found)];
        }
        let reason = match clash {
            Clash::Different(left, right) => {
                let parts = [printer.term(left), printer.term(right)];
                (parts != sides).then(|| format!("`{}` is not `{}`", parts[0], parts[1]))
            }
            Clash::Occurs(meta) => Some(format!(
                "`{}` would have to contain itself",
                printer.term(meta.into())
            )),
            Clash::Escape(_) => Some(match escaping {
                Some(parameter) => format!(
                    "`{}` would be used outside its scope",
                    printer.term(parameter)
                ),
                None => "a bound variable would be used outside its scope".to_owned(),
            }),
        };
        let mut problem = self.expected_and_found(expr, sides);
        problem.notes.extend(reason);
        if is_rigid_variable {
            problem.note(
                "an uppercase variable stands for any object; `_` stands for one to be inferred",
            )
        } else {
            problem
        }
    }

    fn expected_and_found(&self, expr: Expr, [expected, found]: [String; 2]) -> Problem {
        self.problem(expr, "type mismatch")
            .note(format!("expected: {expected}"))
            .note(format!("found:    {found}"))
    }
}

fn mistyped_arrow(name: &str) -> Option<String> {
    match ["->", "<-"].into_iter().find(|arrow| name.contains(arrow)) {
        Some(arrow) => Some(format!(
            "`{arrow}` needs spaces around it, or it is part of a name"
        )),
        None if name.contains(['→', '⟶']) => Some("an arrow is written `->`".to_owned()),
        None if name.contains(['←', '⟵']) => {
            Some("a backward arrow is written `<-`".to_owned())
        }
        None => None,
    }
}

fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}
