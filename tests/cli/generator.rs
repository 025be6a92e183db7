//! Random programs that are well typed under the repaired rules, with many name clashes.

/// Few, so that they clash. Some are also names in the signature or the translation.
const NAMES: [&str; 7] = ["x", "y", "z", "arg", "v1", "s", "n"];

#[derive(Clone)]
enum Type {
    Top,
    /// The individual as written, and its value unless it depends on a loop's counter.
    Nat(String, Option<usize>),
    /// It takes these numbers.
    Procedure(Vec<usize>, Vec<Type>),
    /// It takes this number.
    Label(usize),
}

impl Type {
    fn number(value: usize) -> Type {
        Type::Nat(value.to_string(), Some(value))
    }

    fn text(&self) -> String {
        match self {
            Type::Top => "top".to_owned(),
            Type::Nat(individual, _) => format!("nat({individual})"),
            Type::Procedure(inputs, outputs) => format!(
                "proc([{}] out [{}])",
                list(inputs, |it| format!("nat({it})")),
                list(outputs, Type::text)
            ),
            Type::Label(value) => format!("~nat({value})"),
        }
    }
}

fn list<T>(items: &[T], text: impl Fn(&T) -> String) -> String {
    Vec::from_iter(items.iter().map(text)).join(", ")
}

type Environment = Vec<(&'static str, Type)>;

fn declarations(environment: &Environment) -> String {
    let items = list(environment, |(name, it)| format!("{name}:{}", it.text()));
    format!("[{items}]")
}

fn has(environment: &[(&str, Type)], name: &str) -> bool {
    environment.iter().any(|it| it.0 == name)
}

fn bind(environment: &mut Environment, name: &'static str, type_: Type) {
    match environment.iter_mut().find(|it| it.0 == name) {
        Some(entry) => entry.1 = type_,
        None => environment.push((name, type_)),
    }
}

struct Scope {
    constants: Environment,
    /// The variables that the sequence exports come first.
    variables: Environment,
    exported: usize,
    /// How many of the first variables must be left alone, for a loop's invariant.
    frozen: usize,
    depth: usize,
}

impl Scope {
    fn inner(&self, variables: Environment) -> Scope {
        Scope {
            constants: self.constants.clone(),
            exported: variables.len(),
            variables,
            frozen: 0,
            depth: self.depth + 1,
        }
    }

    fn exports(mut self) -> Environment {
        self.variables.truncate(self.exported);
        self.variables
    }
}

/// A program whose last constant is `main`, and the lines that running it must print.
pub fn program(seed: u64, with_coercions: bool) -> (String, String) {
    let mut generator = Generator {
        state: seed,
        with_coercions,
    };
    let mut scope = Scope {
        constants: Vec::new(),
        variables: vec![
            ("x", Type::number(1)),
            ("y", Type::Top),
            ("z", Type::number(2)),
        ],
        exported: 3,
        frozen: 0,
        depth: 0,
    };
    let body = generator.sequence(&mut scope);
    let outputs = scope.exports();
    let lines = outputs.iter().map(|(name, type_)| match type_ {
        Type::Top => format!("{name} = *\n"),
        Type::Nat(_, value) => format!("{name} = {}\n", value.unwrap()),
        _ => format!("{name} = <proc>\n"),
    });
    let header = declarations(&outputs);
    let text = format!("cst main = proc [] out {header} {{\nx := 1; z := 2;\n{body}}};\n");
    (text, lines.collect())
}

struct Generator {
    state: u64,
    with_coercions: bool,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        // Knuth's linear congruential generator, whose high bits are the good ones.
        self.state =
            (self.state.wrapping_mul(6364136223846793005)).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        (!items.is_empty()).then(|| items[self.below(items.len())].clone())
    }

    fn name(&mut self, is_allowed: impl Fn(&str) -> bool) -> Option<&'static str> {
        self.pick(&Vec::from_iter(
            NAMES.into_iter().filter(|it| is_allowed(it)),
        ))
    }

    fn coerce(&self, name: &str, new: &str, old: &str) -> String {
        match self.with_coercions {
            true => format!("{name} := {name} :> {{i/nat(i)}}[{new} = {old}];\n"),
            false => String::new(),
        }
    }

    fn sequence(&mut self, scope: &mut Scope) -> String {
        let length = [20, 6, 4, 2, 0][scope.depth];
        (0..length).filter_map(|_| self.statement(scope)).collect()
    }

    fn expression(&mut self, scope: &Scope) -> Option<(String, Type)> {
        let value = self.below(5);
        match self.below(8) {
            0 => Some(("*".to_owned(), Type::Top)),
            1 | 2 => Some((value.to_string(), Type::number(value))),
            3 | 4 => self.procedure(scope),
            _ => {
                let visible = [&scope.constants[..], &scope.variables[..]].concat();
                self.pick(&visible).map(|it| (it.0.to_owned(), it.1))
            }
        }
    }

    fn procedure(&mut self, scope: &Scope) -> Option<(String, Type)> {
        let (input, value) = (self.name(|_| true)?, self.below(5));
        let output = self.name(|it| it != input && !has(&scope.constants, it))?;
        let mut inner = scope.inner(vec![(output, Type::Top)]);
        bind(&mut inner.constants, input, Type::number(value));
        let body = self.sequence(&mut inner);
        let outputs = inner.exports();
        let header = format!("[{input}:nat({value})] out {}", declarations(&outputs));
        let type_ = Type::Procedure(vec![value], outputs.into_iter().map(|it| it.1).collect());
        Some((format!("proc {header} {{\n{body}}}"), type_))
    }

    /// `None`, with the scope unchanged, if the kind that was drawn is not possible here.
    fn statement(&mut self, scope: &mut Scope) -> Option<String> {
        let kind = self.below(13);
        if kind < 2 {
            let name = self.name(|it| !has(&scope.variables, it))?;
            let (text, type_) = self.expression(scope)?;
            bind(&mut scope.constants, name, type_);
            return Some(format!("cst {name} = {text};\n"));
        }
        if kind < 4 {
            let exported = &scope.variables[..scope.exported];
            let name = self.name(|it| !has(&scope.constants, it) && !has(exported, it))?;
            let (text, type_) = self.expression(scope)?;
            bind(&mut scope.variables, name, type_);
            return Some(format!("var {name} := {text};\n"));
        }
        let (name, old) = self.pick(&scope.variables[scope.frozen..])?;
        let (text, new) = match (kind, old) {
            (4, Type::Nat(it, value)) => (
                format!("inc({name})"),
                Type::Nat(format!("succ({it})"), value.map(|it| it + 1)),
            ),
            (5, Type::Nat(it, value)) => (
                format!("dec({name})"),
                Type::Nat(format!("pred({it})"), value.map(|it| it.saturating_sub(1))),
            ),
            (6, Type::Nat(it, value)) => self.count(scope, name, &it, value)?,
            (7, old) => {
                let mut inner = scope.inner(vec![(name, old)]);
                let body = self.sequence(&mut inner);
                let mut exports = inner.exports();
                let text = format!("{{\n{body}}}{}", declarations(&exports));
                (text, exports.remove(0).1)
            }
            (8, old) => self.label(scope, name, old)?,
            (9..=11, _) => self.call(scope, name)?,
            _ => {
                let (text, type_) = self.expression(scope)?;
                (format!("{name} := {text}"), type_)
            }
        };
        bind(&mut scope.variables, name, new);
        Some(text + ";\n")
    }

    /// A loop that increments `name`, which starts at `start`.
    fn count(
        &mut self,
        scope: &Scope,
        name: &'static str,
        start: &str,
        value: Option<usize>,
    ) -> Option<(String, Type)> {
        let (counter, bound) = (self.name(|it| it != name)?, self.below(4));
        let index = format!("l{}", scope.depth);
        let sum = |count: &str| format!("add({count},{start})");
        let mut inner = scope.inner(vec![(name, Type::Nat(sum(&index), None))]);
        inner.frozen = 1;
        bind(
            &mut inner.constants,
            counter,
            Type::Nat(index.clone(), None),
        );
        let body = self.sequence(&mut inner);
        let (invariant, next) = (sum(&index), sum(&format!("succ({index})")));
        let entry = self.coerce(name, &sum("0"), start);
        let exit = self.coerce(name, &next, &format!("succ({invariant})"));
        let text = format!(
            "{entry}for {counter}:nat({index}) := 0 until {bound} {{\n\
             {body}inc({name});\n{exit}}}[{name}:nat({invariant})]"
        );
        let value = value.map(|it| it + bound);
        Some((text, Type::Nat(sum(&bound.to_string()), value)))
    }

    /// A block that can end only by a jump, so that a jump that returned would be noticed.
    fn label(&mut self, scope: &Scope, name: &'static str, old: Type) -> Option<(String, Type)> {
        let (label, value) = (self.name(|it| it != name)?, self.below(5));
        let mut inner = scope.inner(vec![(name, old)]);
        let result = format!("[{name}:nat({value})]");
        // The inner block keeps the label from being hidden before the jump.
        bind(&mut inner.constants, label, Type::Label(value));
        let body = self.sequence(&mut inner);
        let body = format!("{{\n{body}}}{};\n", declarations(&inner.exports()));
        let mut text = format!("{label}: {{\n{body}jump({label}, {value}){result};\n}}{result}");
        if self.below(3) == 0 {
            let some = format!("exists u [{name}:nat(u)]");
            let target = format!("{label} <: {{u/[nat(u)]}}{{{value}}}");
            text = format!(
                "{label}: {{ jump({target}, {value}){result}; [{value} in {some}] }} {some}; ?u.\n\
                 {name} := {value}"
            );
        }
        Some((text, Type::number(value)))
    }

    /// Calls a procedure, or jumps to a label and claims a result that never comes.
    fn call(&mut self, scope: &Scope, name: &str) -> Option<(String, Type)> {
        let visible = scope.constants.iter().chain(&scope.variables);
        let calls = visible.filter_map(|(callee, type_)| match type_ {
            Type::Procedure(inputs, outputs) => Some((
                format!("{callee}({}; {name})", list(inputs, usize::to_string)),
                outputs[0].clone(),
            )),
            Type::Label(value) => Some((
                format!("jump({callee}, {value})[{name}:nat(7)]"),
                Type::number(7),
            )),
            _ => None,
        });
        self.pick(&Vec::from_iter(calls))
    }
}
