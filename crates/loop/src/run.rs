//! Running a checked procedure, by asking the evaluator of the signature.

use std::fmt::{self, Write};
use std::rc::Rc;
use std::str::FromStr;

use treize_engine::{Diagnostic, Engine, Head, Strategy, Tree};
use treize_syntax::{Problem, Span};

use crate::Failure;
use crate::answer::{self, items, view};
use crate::arithmetic::{Assignment, Axioms, Budget, Term, with_stack};
use crate::encode::{IDENTIFIER, mark};
use crate::parser::LARGEST_NUMERAL;
use crate::queries::queries;
use crate::syntax::{Constant, Expression, ExpressionKind, Name, Procedure, Program, System};

/// What a procedure is given.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Argument {
    /// A number.
    Number(usize),
    /// `_`, which may be passed on but not used.
    Unused,
}

impl FromStr for Argument {
    type Err = String;

    fn from_str(text: &str) -> Result<Argument, String> {
        match text.parse() {
            Ok(number @ ..=LARGEST_NUMERAL) => Ok(Argument::Number(number)),
            _ if text == "_" => Ok(Argument::Unused),
            _ => Err(format!(
                "expected a numeral up to {LARGEST_NUMERAL}, or `_`"
            )),
        }
    }
}

/// What a procedure returns in one output.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// A number.
    Number(usize),
    /// `*`, which is also all that is left of a proof.
    Star,
    /// A procedure or a continuation.
    Procedure,
    /// An [`Argument::Unused`] of another type.
    Unused,
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Number(number) => write!(formatter, "{number}"),
            Value::Star => formatter.write_str("*"),
            Value::Procedure => formatter.write_str("<proc>"),
            Value::Unused => formatter.write_str("_"),
        }
    }
}

/// That of the newest constant called `name` in the program of `file`, or else what there is.
pub fn position_of(program: &Program, name: &str, file: &str) -> Result<usize, String> {
    let constants = program.constants.iter();
    let names = Vec::from_iter(constants.map(|constant| &*constant.name.text));
    let position = names.iter().rposition(|&other| other == name);
    position.ok_or_else(|| match &names[..] {
        [] => format!("`{file}` has no constant `{name}`"),
        _ => format!(
            "`{file}` has no constant `{name}`, only `{}`",
            names.join("`, `")
        ),
    })
}

/// Calls the constant at `position`, of type `type_`. `engine` must have accepted `program`.
pub fn run<'p>(
    engine: &mut Engine,
    program: &'p Program,
    position: usize,
    type_: &Tree,
    arguments: &[Argument],
) -> Result<Vec<(&'p Name, Value)>, Failure> {
    let Constant { name, value, .. } = &program.constants[position];
    let procedure = source(&program.constants[..position], value);
    let Some((procedure, [inputs, outputs])) = procedure.zip(prototype(type_)) else {
        let message = format!("`{}` is not a procedure", name.text);
        return Err(Failure::Misuse(Problem::new(name.span, message)));
    };
    with_stack(|| admit(engine, name, procedure, &inputs, arguments))??;

    let goal = goal(program, position, arguments);
    let Some(results) = evaluate(engine, &goal).map_err(Failure::Undecided)? else {
        return Err(Failure::Rejected(stuck(name, arguments)));
    };
    let results = items(&results).into_iter().zip(outputs);
    let values = results.map(|(result, type_)| value_of(result, type_));
    let names = procedure.outputs.items.iter().map(|output| &output.name);
    Ok(names.zip(values).collect())
}

/// The tuple `R` that `goal` asks for, unless the evaluator is stuck.
fn evaluate(engine: &mut Engine, goal: &str) -> Result<Option<Rc<Tree>>, Diagnostic> {
    let mut solutions = engine.pose(goal, Strategy::DepthFirst)?;
    match solutions.next().transpose()? {
        Some(_) => solutions.value("R"),
        None => Ok(None),
    }
}

/// The procedure that `expression` stands for, which has the names of the inputs and outputs.
fn source<'p>(
    mut earlier: &'p [Constant],
    mut expression: &'p Expression,
) -> Option<&'p Procedure> {
    loop {
        expression = match &expression.kind {
            ExpressionKind::Procedure(procedure) => return Some(procedure),
            ExpressionKind::Instance(subject, _) | ExpressionKind::Continuation(subject, ..) => {
                subject
            }
            ExpressionKind::Coerce(coercion) => &coercion.subject,
            ExpressionKind::Variable(name) => {
                let position = earlier
                    .iter()
                    .rposition(|constant| constant.name.text == name.text)?;
                let value = &earlier[position].value;
                earlier = &earlier[..position];
                value
            }
            _ => return None,
        }
    }
}

/// The types of the inputs and of the outputs, under their quantifiers.
fn prototype(type_: &Tree) -> Option<[Vec<&Rc<Tree>>; 2]> {
    fn bare(mut tree: &Tree) -> &Tree {
        while let (("proc" | "all" | "some" | "types", [inner]), _) | (_, Tree::Lambda(_, inner)) =
            (view(tree), tree)
        {
            tree = inner;
        }
        tree
    }
    match view(bare(type_)) {
        ("out" | "proc", [inputs, outputs]) => Some([items(inputs), items(bare(outputs))]),
        _ => None,
    }
}

/// Refuses arguments that the types of the inputs rule out, since the result would then belie
/// its own type.
fn admit(
    engine: &mut Engine,
    name: &Name,
    procedure: &Procedure,
    types: &[&Rc<Tree>],
    arguments: &[Argument],
) -> Result<(), Failure> {
    if types.len() != arguments.len() {
        let plural = if types.len() == 1 { "" } else { "s" };
        let message = format!(
            "`{}` takes {} argument{plural}, not {}",
            name.text,
            types.len(),
            arguments.len()
        );
        return Err(Failure::Misuse(Problem::new(name.span, message)));
    }
    let refuse = |span: Span, number, note: Option<String>| {
        let mut problem = Problem::new(span, format!("{number} is no value for this input"));
        problem.notes.extend(note);
        Failure::Misuse(problem)
    };
    let (mut known, mut computed) = (Assignment::new(), Vec::new());
    for ((input, type_), argument) in procedure.inputs.iter().zip(types).zip(arguments) {
        let Argument::Number(number) = *argument else {
            continue;
        };
        let ("nat", individual) = view(type_) else {
            let note = "give `_` for an input that is not a number";
            return Err(refuse(input.span, number, Some(note.into())));
        };
        match individual
            .first()
            .and_then(|tree| Term::read(tree, &variable))
        {
            Some(term) if !term.is_pattern() => computed.push((input.span, term, number)),
            Some(term) if !term.fits(number, &mut known) => {
                return Err(refuse(input.span, number, None));
            }
            _ => {}
        }
    }
    let (axioms, budget) = (Axioms::of(engine), Budget::new(engine));
    for (span, term, number) in computed {
        if let Some(due) = axioms
            .value(&term, &known, &budget)?
            .filter(|&due| due != number)
        {
            return Err(refuse(span, number, Some(format!("it must be {due}"))));
        }
    }
    Ok(())
}

fn variable(head: &Head) -> Option<Term> {
    match head {
        Head::Bound(index) => Some(Term::Variable(index.to_string().into())),
        _ => None,
    }
}

fn goal(program: &Program, position: usize, arguments: &[Argument]) -> String {
    let (mark, queries) = (mark(program.system), queries(program));
    let mut goal = match program.system {
        System::Simple => "fs-run".to_owned(),
        System::Dependent => "fd-run".to_owned(),
    };
    for (constant, asked) in program.constants[..position].iter().zip(&queries) {
        _ = write!(
            goal,
            " (let{mark} {IDENTIFIER}{} {}@term",
            constant.name.text, asked.stem
        );
    }
    _ = write!(
        goal,
        " {}@term{} (nilv",
        queries[position].stem,
        ")".repeat(position)
    );
    for argument in arguments {
        _ = match *argument {
            Argument::Number(count) => write!(
                goal,
                " ,v v-number {}zero{}",
                "(s ".repeat(count),
                ")".repeat(count)
            ),
            Argument::Unused => write!(goal, " ,v v-opaque"),
        };
    }
    goal + ") R"
}

fn value_of(result: &Tree, type_: &Tree) -> Value {
    match view(result) {
        ("v-number", [numeral]) if let Some(count) = answer::number(numeral) => {
            Value::Number(count)
        }
        ("nilv", _) => Value::Star,
        _ if view(type_).0 == "proc" => Value::Procedure,
        _ => Value::Unused,
    }
}

/// The evaluator has no rule for a state that the run reached.
fn stuck(name: &Name, arguments: &[Argument]) -> Problem {
    let Name { text, span } = name;
    if arguments.contains(&Argument::Unused) {
        let message = format!("`{text}` uses an argument that was given as `_`");
        Problem::new(*span, message)
            .note("such an argument can be passed on, but not counted, called or jumped to")
    } else {
        let message = format!("the evaluator of these rules is stuck on `{text}`");
        Problem::new(*span, message)
    }
}
