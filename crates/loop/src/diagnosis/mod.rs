//! Why a program is ill typed, as read from the search's own chain of failed goals.

mod history;
mod walk;
pub(crate) mod wording;

use std::rc::Rc;

use treize_engine::{Engine, Subgoal, Tree};
use treize_syntax::Span;

use self::history::History;
use self::walk::{Node, Stop, constructor, walk};
use crate::answer::{declarations, identifier, items, unfold, view};
use crate::syntax::{Expression, ExpressionKind, Name, Program, Sequence, Statement};

/// What the rules could not type.
#[derive(Copy, Clone, Debug)]
pub enum Site<'p> {
    /// An expression.
    Expression(&'p Expression),
    /// A statement.
    Statement(&'p Statement),
    /// The end of a sequence, or the coercion that it ends with.
    End(&'p Sequence),
}

impl Site<'_> {
    /// Where it stands.
    pub fn span(self) -> Span {
        match self {
            Site::Expression(expression) => expression.span,
            Site::Statement(statement) => statement.span,
            Site::End(sequence) => sequence.end,
        }
    }

    fn is_header(self) -> bool {
        matches!(self, Site::Expression(it) if matches!(it.kind, ExpressionKind::Procedure(_)))
    }
}

/// What is wrong at the site. Definitions in the trees are unfolded.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Cause {
    /// The site, or a `variable` that it needs, has another type than the one `expected`.
    Mismatch {
        variable: Option<String>,
        expected: Rc<Tree>,
        found: Rc<Tree>,
    },
    /// A simply typed sequence ends with other variables than it should.
    Variables { expected: Rc<Tree>, found: Rc<Tree> },
    /// No rule takes the sequence here to `expected`. It may claim another postcondition.
    Postcondition {
        expected: Rc<Tree>,
        found: Option<Rc<Tree>>,
    },
    /// The results of the statement are existential, and no `?n.` follows.
    Packed(Rc<Tree>),
    /// The two sides of an equation.
    NoAxiom(Rc<Tree>, Rc<Tree>),
    /// The name is not among the `visible`. It is `hidden` if an enclosing scope has it.
    Unbound {
        name: String,
        visible: Vec<String>,
        hidden: bool,
    },
    /// A constant stands where a variable must.
    Immutable(String),
    /// A binder takes a name that it must not.
    Taken { name: String, by: Holder },
    /// Two outputs of a procedure have this name, at different types.
    Twice(String),
    /// A call has `found` arguments or outputs, for the list `expected`.
    Count {
        what: &'static str,
        expected: Rc<Tree>,
        found: usize,
    },
    /// A goal of another form has no solution.
    Goal(Rc<Tree>),
    /// The search is too long to be retraced.
    Unexplained,
}

/// What has a name already.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Holder {
    /// A member of Γ.
    Constant,
    /// A member of Ω.
    Variable,
    /// A member of Θ.
    Result,
}

/// The first error of a program.
#[derive(Clone, Debug)]
pub struct Diagnosis<'p> {
    /// The position of the constant that it is in.
    pub constant: usize,
    /// Where it is.
    pub site: Site<'p>,
    /// The nearest site around that, which for an expression is what uses it.
    pub within: Option<Site<'p>>,
    /// The rule that could not be applied.
    pub rule: Option<String>,
    /// Why not.
    pub cause: Cause,
    /// The individuals in scope. The parameter of level `k` in a tree is the `k`th, from 1.
    pub scope: Vec<Name>,
    /// The goal that is about the site.
    pub goal: Option<Rc<Tree>>,
    /// Γ and Ω at the site.
    pub visible: Environment,
    /// Γ and Ω before the last statement that the search has passed.
    pub visible_before: Environment,
    history: History<'p>,
}

/// Names with their types, oldest first.
pub type Environment = Vec<(String, Rc<Tree>)>;

impl<'p> Diagnosis<'p> {
    pub(crate) fn new(
        engine: &mut Engine,
        program: &'p Program,
        constant: usize,
        steps: &[Subgoal],
    ) -> Self {
        let root = &program.constants[constant].value;
        let (mut stops, mut scope) = walk(root, steps);
        // An expression that has some type is not at fault inside.
        let has_type = |stop: &Stop| {
            matches!(stop.node, Node::Expression(_))
                && steps
                    .get(stop.step)
                    .is_some_and(|step| step.found.is_some())
        };
        let mistyped = stops.iter().position(has_type);
        stops.truncate(mistyped.map_or(stops.len(), |at| at + 1));
        scope.truncate(stops[stops.len() - 1].depth);

        let mut sites = stops
            .iter()
            .rev()
            .filter_map(|stop| Some((stop.step, stop.site()?)));
        let (position, site) = sites.next().unwrap_or((0, Site::Expression(root)));
        let (outer, within) = sites.next().unzip();
        let (mut rule, mut cause) = (None, Cause::Unexplained);
        if let Some(step) = steps.get(position) {
            let mut evidence = Evidence {
                engine,
                steps,
                position,
                is_header: site.is_header(),
            };
            cause = mistyped
                .and_then(|_| evidence.mismatch(step, None, 3))
                .unwrap_or_else(|| evidence.cause(&stops));
            rule = match (mistyped, outer) {
                (Some(_), Some(outer)) => steps[outer].rule.clone(),
                // A procedure's own rule only leads to that of its header.
                _ => (stops
                    .last()
                    .filter(|stop| matches!(stop.node, Node::Header(..))))
                .map_or(step, |stop| &steps[stop.step])
                .rule
                .clone()
                .or_else(|| rule_for(engine, &step.goal)),
            };
        }
        let mut statements = stops
            .iter()
            .rev()
            .filter(|stop| stop.step < position && matches!(stop.site(), Some(Site::Statement(_))));
        let before = statements.next().and_then(|stop| steps.get(stop.step));
        Diagnosis {
            goal: steps.get(position).map(|step| step.goal.clone()),
            visible: environment(engine, steps.get(position)),
            visible_before: environment(engine, before),
            constant,
            site,
            within,
            rule,
            cause,
            scope,
            history: History::new(&stops),
        }
    }
}

/// The first two arguments of a goal about an expression or a sequence.
fn environment(engine: &mut Engine, step: Option<&Subgoal>) -> Environment {
    let arguments = step.map_or(&[][..], |step| view(&step.goal).1);
    let all = arguments.iter().take(2).flat_map(|part| declarations(part));
    all.map(|(name, ty)| (name.to_owned(), unfold(engine, ty)))
        .collect()
}

/// The rule whose conclusion is about the same constructor as `goal`.
fn rule_for(engine: &mut Engine, goal: &Tree) -> Option<String> {
    let wanted = constructor(goal)?;
    engine.rule_names(view(goal).0).into_iter().find(|rule| {
        engine.classifier(rule).is_some_and(|classifier| {
            let mut conclusion = &classifier;
            while let Tree::Pi(_, _, rest) | Tree::Arrow(_, rest) = &**conclusion {
                conclusion = rest;
            }
            constructor(conclusion) == Some(wanted)
        })
    })
}

struct Evidence<'a> {
    engine: &'a mut Engine,
    steps: &'a [Subgoal],
    /// The step that is about the site.
    position: usize,
    /// Whether the site is a procedure, so that the fault is in its header.
    is_header: bool,
}

impl Evidence<'_> {
    fn unfold(&mut self, tree: &Rc<Tree>) -> Rc<Tree> {
        unfold(self.engine, tree)
    }

    /// Compares the argument `output` of a goal with the one that it does have.
    fn outputs(&mut self, step: &Subgoal, output: usize) -> Option<[Rc<Tree>; 2]> {
        let [expected, found] =
            [&step.goal, step.found.as_ref()?].map(|goal| view(goal).1.get(output));
        Some([self.unfold(expected?), self.unfold(found?)])
    }

    fn mismatch(&mut self, step: &Subgoal, variable: Option<&str>, output: usize) -> Option<Cause> {
        let [expected, found] = self.outputs(step, output)?;
        Some(Cause::Mismatch {
            variable: variable.map(str::to_owned),
            expected,
            found,
        })
    }

    fn cause(&mut self, stops: &[Stop]) -> Cause {
        let (steps, last) = (self.steps, &stops[stops.len() - 1]);
        let premises = &steps[last.step + 1..];
        let cause = if premises.is_empty() {
            self.no_rule(stops)
        } else {
            premises.iter().find_map(|premise| self.premise(premise))
        };
        cause.unwrap_or_else(|| {
            Cause::Goal(self.unfold(&premises.first().unwrap_or(&steps[last.step]).goal))
        })
    }

    /// The last goal matches the conclusion of no rule.
    fn no_rule(&mut self, stops: &[Stop]) -> Option<Cause> {
        let last = stops.last()?;
        let step = &self.steps[last.step];
        Some(match (view(&step.goal), last.node) {
            (_, Node::Arguments(_)) => {
                let whole = stops.iter().find(|stop| stop.step > self.position)?;
                let [.., given, expected] = view(&self.steps[whole.step].goal).1 else {
                    return None;
                };
                Cause::Count {
                    what: "argument",
                    expected: self.unfold(expected),
                    found: items(given).len(),
                }
            }
            (("id-update-qenv", [_, _, results, ..]), _) => Cause::Packed(self.unfold(results)),
            (("id-seq", [.., sequence, expected]), _) => {
                let found = match view(sequence) {
                    ("witness" | "subst", [_, claimed, _]) => Some(self.unfold(claimed)),
                    _ => None,
                };
                Cause::Postcondition {
                    expected: self.unfold(expected),
                    found,
                }
            }
            (("is-seq", _), _) => {
                let [expected, found] = self.outputs(step, 3)?;
                Cause::Variables { expected, found }
            }
            // With the type that is expected of it, an equation gets no further than this.
            (("id-exp", [_, _, equation, _]), _) => {
                let ("===", [left, right]) = view(equation) else {
                    return None;
                };
                Cause::NoAxiom(self.unfold(left), self.unfold(right))
            }
            _ => return None,
        })
    }

    fn premise(&mut self, step: &Subgoal) -> Option<Cause> {
        Some(match view(&step.goal) {
            ("axiom", _) => {
                let ("===", [left, right]) = view(view(&self.steps[self.position].goal).1.get(2)?)
                else {
                    return None;
                };
                Cause::NoAxiom(self.unfold(left), self.unfold(right))
            }
            // A simply typed header looks each output up among them all.
            ("lookup", [name, ..]) if self.is_header => Cause::Twice(identifier(name)?.to_owned()),
            ("lookup", [name, ..]) if step.found.is_some() => {
                self.mismatch(step, identifier(name), 1)?
            }
            ("lookup", [name, ..]) | ("update", [_, name, ..]) => self.missing(identifier(name)?),
            ("qnotin", [name, _]) => Cause::Taken {
                name: identifier(name)?.to_owned(),
                by: Holder::Result,
            },
            ("notin", [name, _]) => {
                let name = identifier(name)?;
                let is_variable =
                    !self.is_header && self.names(self.position, 1).any(|other| other == name);
                Cause::Taken {
                    name: name.to_owned(),
                    by: if is_variable {
                        Holder::Variable
                    } else {
                        Holder::Constant
                    },
                }
            }
            ("qzip", [_, names, output]) | ("updates", [_, names, output, _]) => {
                let expected = self.unfold(output);
                let found = items(names).len();
                (length(&expected) != found).then_some(Cause::Count {
                    what: "output",
                    expected,
                    found,
                })?
            }
            _ => return None,
        })
    }

    /// The names in an environment of a goal: Γ is its first argument, and Ω its second.
    fn names(&self, step: usize, argument: usize) -> impl Iterator<Item = &str> {
        let environment = view(&self.steps[step].goal).1.get(argument);
        environment
            .into_iter()
            .flat_map(|environment| declarations(environment))
            .map(|(name, _)| name)
    }

    fn missing(&self, name: &str) -> Cause {
        if self.names(self.position, 0).any(|other| other == name) {
            return Cause::Immutable(name.to_owned());
        }
        let visible = self
            .names(self.position, 0)
            .chain(self.names(self.position, 1));
        Cause::Unbound {
            name: name.to_owned(),
            visible: visible.map(str::to_owned).collect(),
            hidden: (0..self.position).any(|step| self.names(step, 1).any(|other| other == name)),
        }
    }
}

/// How many types a list or an output has.
fn length(mut types: &Tree) -> usize {
    loop {
        types = match (view(types), types) {
            (("some" | "types", [inner]), _) | (_, Tree::Lambda(_, inner)) => inner,
            _ => return items(types).len(),
        };
    }
}
