//! A diagnosis in words.

use treize_engine::Tree;
use treize_syntax::{Problem, Span};

use super::{Cause, Diagnosis, Holder, Site, length};
use crate::Sources;
use crate::answer::view;
use crate::notation::{contrast, line};
use crate::syntax::{ExpressionKind, Name, Program, StatementKind};

impl Diagnosis<'_> {
    /// The error to show for `program`.
    pub fn problem(&self, program: &Program, sources: &Sources) -> Problem {
        let mut problem = self.describe(program, sources);
        for name in self.abbreviations(program, problem.span) {
            problem.notes.push(sources.defined_on(name, problem.span));
        }
        match &self.rule {
            Some(rule) => problem.note(format!("the rule {} cannot be applied", rule_name(rule))),
            None => problem,
        }
    }

    /// The first few abbreviations used at `span`, or in the promise that is broken there.
    fn abbreviations<'p>(&self, program: &'p Program, span: Span) -> Vec<&'p Name> {
        let promise = match (&self.cause, self.site) {
            (
                Cause::Mismatch {
                    variable: Some(name),
                    ..
                },
                Site::End(_),
            ) => self.history.promise(name),
            _ => None,
        };
        let mut names: Vec<&Name> = Vec::new();
        for used in &program.uses {
            let covers = |outer: Span| outer.join(used.span) == outer;
            let is_new = names.iter().all(|name| name.span != used.definition.span);
            if (covers(span) || promise.is_some_and(covers)) && is_new && names.len() < 3 {
                names.push(&used.definition);
            }
        }
        names
    }

    fn describe(&self, program: &Program, sources: &Sources) -> Problem {
        let here = |message: &str| Problem::new(self.heading(), message);
        let at = |name: &str, message: String| Problem::new(self.occurrence(name), message);
        match &self.cause {
            Cause::Mismatch { variable, expected, found } => {
                let problem = self.mismatch(variable.as_deref(), expected, found);
                self.with_origins(problem, variable.as_deref(), sources)
            }
            Cause::Variables { expected, found } => {
                here("the variables do not have the types promised for this point").note(self.contrast(expected, found))
            }
            Cause::Postcondition { expected, found } => self.postcondition(expected, found.as_deref()),
            Cause::Packed(results) => here("the results of this command must be unpacked")
                .note(format!("they are {}", self.line(results)))
                .note("after the `;`, name each `exists` with a `?n.`"),
            Cause::NoAxiom(left, right) => {
                here(&format!("`{} = {}` is not an axiom", self.line(left), self.line(right)))
                    .note("an equation must be one instance of one axiom, read in either direction")
            }
            Cause::Unbound { name, hidden: true, .. } => at(name, format!("the variable `{name}` is not visible here"))
                .note("a block or a loop sees only the variables listed after it, and a procedure only its own"),
            Cause::Unbound { name, visible, .. } => {
                let problem = at(name, format!("`{name}` is not declared"));
                let earlier = program.constants[..self.constant].iter().map(|constant| &*constant.name.text);
                match nearest(name, visible.iter().map(String::as_str).chain(earlier)) {
                    _ if *program.constants[self.constant].name.text == **name => {
                        problem.note("a constant is not in scope in its own definition")
                    }
                    Some(other) => problem.note(format!("did you mean `{other}`?")),
                    None => problem,
                }
            }
            Cause::Immutable(name) => at(name, format!("`{name}` is a constant, where a variable is needed"))
                .note("only outputs and names declared with `var` can change"),
            Cause::Taken { name, by } => {
                let holder = match by {
                    Holder::Constant => "a constant or an input",
                    Holder::Variable => "a variable",
                    Holder::Result => "a result of this sequence",
                };
                at(name, format!("`{name}` is already the name of {holder}")).note(match by {
                    Holder::Result => format!("assign it with `{name} := ...`, or choose another name"),
                    _ => "choose another name".to_owned(),
                })
            }
            Cause::Twice(name) => at(name, format!("`{name}` is an output twice, at different types"))
                .note("choose another name for one of them"),
            Cause::Count { what, expected, found } => {
                let wanted = length(expected);
                let plural = if wanted == 1 { "" } else { "s" };
                here(&format!("expected {wanted} {what}{plural}, found {found}"))
                    .note(format!("the {what}s are {}", self.line(expected)))
            }
            Cause::Goal(goal) => here("the rules give this no type").note(format!("nothing proves {}", self.line(goal))),
            Cause::Unexplained => {
                let name = &program.constants[self.constant].name;
                Problem::new(name.span, format!("the rules give `{}` no type", name.text))
                    .note("the search is too long to retrace; `--rules repaired` fails sooner (erratum 21)")
            }
        }
    }

    fn line(&self, tree: &Tree) -> String {
        line(tree, &self.scope)
    }

    fn contrast(&self, expected: &Tree, found: &Tree) -> String {
        contrast(["expected", "found"], [expected, found], &self.scope)
    }

    fn mismatch(&self, variable: Option<&str>, expected: &Tree, found: &Tree) -> Problem {
        let message = match (variable, self.site) {
            (Some(name), Site::End(_)) => {
                format!("`{name}` does not end with the type promised for it")
            }
            (Some(name), Site::Statement(statement)) => match statement.kind {
                StatementKind::For(_) => {
                    format!("`{name}` does not fit the invariant when the loop starts")
                }
                _ => format!("`{name}` has the wrong type for this command"),
            },
            _ => format!("{} has the wrong type", self.role()),
        };
        let span = variable.map_or(self.heading(), |name| self.occurrence(name));
        let problem = Problem::new(span, message).note(self.contrast(expected, found));
        match (self.within, self.site) {
            _ if view(found).0 == "top"
                && !matches!(self.site, Site::Expression(it) if matches!(it.kind, ExpressionKind::Star)) =>
            {
                problem.note("a variable has the type `top` until it is assigned")
            }
            _ if quantifies(found) && !quantifies(expected) => {
                problem.note("give each `forall` its individual first, as in `p{0}`")
            }
            (Some(Site::Expression(outer)), Site::Expression(inner)) if matches!(&outer.kind, ExpressionKind::Coerce(it) if it.subject.span == inner.span) => {
                problem.note(
                    "`:> {n/type}[i = j]` takes the type with j for n, and gives it with i for n",
                )
            }
            _ => problem,
        }
    }

    /// Says where the two types of a mismatch come from.
    fn with_origins(
        &self,
        mut problem: Problem,
        variable: Option<&str>,
        sources: &Sources,
    ) -> Problem {
        let read = match self.site {
            Site::Expression(expression) => match &expression.kind {
                ExpressionKind::Variable(name) => Some(&*name.text),
                _ => None,
            },
            _ => None,
        };
        let Some(name) = variable.or(read) else {
            return problem;
        };
        let (writer, mut origins) = (self.history.writer(name), Vec::new());
        if let Site::End(sequence) = self.site {
            if let Some(promise) = self.history.promise(name) {
                let promised = sources.text(promise);
                let words = Vec::from_iter(promised.split_whitespace());
                let written = words.join(" ");
                let text = if written.len() <= 50 {
                    format!(" `{written}`,")
                } else {
                    String::new()
                };
                let instance = self
                    .history
                    .instance
                    .map(|(name, by)| format!(", with {by} for `{}`", name.text));
                let (line, instance) = (
                    sources.line(promise, problem.span),
                    instance.unwrap_or_default(),
                );
                origins.push(format!("the promise is{text} on {line}{instance}"));
            }
            // A closing brace tells a reader less than the statement that decided the matter.
            let is_here = |span: &Span| {
                let mut statements = sequence.statements.iter();
                statements.any(|statement| statement.span.end == span.end)
            };
            if let Some(span) = self.history.witness().filter(is_here) {
                problem.span = span;
                problem.message = format!("with this witness, {}", problem.message);
            } else if let Some(span) = writer.filter(is_here) {
                problem.span = span;
            }
        }
        if let Some(writer) = writer.filter(|&span| span != problem.span) {
            origins.push(format!(
                "`{name}` got its type on {}",
                sources.line(writer, problem.span)
            ));
        }
        problem.notes.splice(1..1, origins);
        problem
    }

    /// What the expression at the site is to that which uses it.
    fn role(&self) -> &'static str {
        let is = |span: Span| span == self.site.span();
        match self.within {
            Some(Site::Statement(statement)) => match &statement.kind {
                StatementKind::Call(callee, ..) if is(callee.span) => "the procedure of this call",
                StatementKind::Jump(target, ..) if is(target.span) => "the target of this jump",
                StatementKind::Call(..) | StatementKind::Jump(..) => "this argument",
                StatementKind::For(_) => "the bound of this loop",
                _ => "this expression",
            },
            Some(Site::Expression(outer)) => match &outer.kind {
                ExpressionKind::Coerce(it) if is(it.proof.span) => "the proof of this coercion",
                ExpressionKind::Coerce(_) => "the subject of this coercion",
                _ => "the subject of this instantiation",
            },
            Some(Site::End(_)) => "the proof of this coercion",
            None => "this expression",
        }
    }

    fn postcondition(&self, expected: &Tree, found: Option<&Tree>) -> Problem {
        let here = |message| Problem::new(self.heading(), message);
        match (self.site, found) {
            (Site::Statement(_), Some(found)) => {
                here("this witness is for another postcondition than the one promised")
                    .note(self.contrast(expected, found))
            }
            (_, Some(found)) => {
                let pattern = view(found).1.first().map_or(found, |pattern| pattern);
                here("this coercion does not give the postcondition that is promised").note(
                    format!(
                        "expected {}\n   found {}",
                        self.line(expected),
                        self.line(pattern)
                    ),
                )
            }
            (Site::Statement(statement), _)
                if matches!(statement.kind, StatementKind::Unpack(_)) =>
            {
                here("there is nothing to unpack here")
                    .note("a `?n.` follows a command whose results have an `exists`, once for each")
            }
            (Site::End(_), _) if view(expected).0 == "exists" => {
                here("this sequence ends with no witness").note(format!(
                    "name one before the end, with `[i in {}]`",
                    self.line(expected)
                ))
            }
            _ => here("no rule applies here")
                .note(format!("the postcondition is {}", self.line(expected))),
        }
    }

    /// The site, without any body that it has.
    fn heading(&self) -> Span {
        let span = self.site.span();
        match self.site {
            Site::Expression(expression) => match &expression.kind {
                ExpressionKind::Procedure(procedure) => span.to(procedure.outputs.span),
                _ => span,
            },
            Site::Statement(statement) => match &statement.kind {
                StatementKind::For(it) => span.to(it.bound.span),
                StatementKind::Block(_, _, postcondition) => postcondition.span,
                _ => span,
            },
            Site::End(_) => span,
        }
    }

    /// Where the site binds, assigns or lists `name`.
    fn occurrence(&self, name: &str) -> Span {
        use StatementKind::*;
        let (bound, listed): (Vec<&Name>, &[_]) = match self.site {
            Site::Statement(statement) => match &statement.kind {
                Constant(it, _)
                | Variable(it, _)
                | Assign(it, _)
                | Increment(it)
                | Decrement(it) => (vec![it], &[]),
                Call(_, _, outputs) => (outputs.iter().collect(), &[]),
                Block(label, _, listed) => (label.iter().collect(), &listed.items),
                Jump(_, _, listed) | Witness(_, listed) => (Vec::new(), &listed.items),
                For(it) => (vec![&it.counter], &it.invariant.items),
                Unpack(_) => (Vec::new(), &[]),
            },
            Site::Expression(expression) => match &expression.kind {
                ExpressionKind::Procedure(procedure) => (Vec::new(), &procedure.outputs.items),
                _ => (Vec::new(), &[]),
            },
            Site::End(_) => (Vec::new(), &[]),
        };
        let mut names = bound
            .into_iter()
            .chain(listed.iter().map(|item| &item.name));
        names
            .find(|other| *other.text == *name)
            .map_or(self.heading(), |found| found.span)
    }
}

fn quantifies(type_: &Tree) -> bool {
    matches!(view(type_), ("proc", [prototype]) if view(prototype).0 == "all")
}

/// The report's name for a rule, and the signature's.
pub(crate) fn rule_name(rule: &str) -> String {
    match rule.split_once('/') {
        Some((_, name)) => format!("{} (`{rule}`)", name.to_uppercase()),
        None => format!("`{rule}`"),
    }
}

fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let distance = |other: &&str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
    candidates
        .min_by_key(distance)
        .filter(|best| distance(best) <= name.chars().count() / 3)
}
