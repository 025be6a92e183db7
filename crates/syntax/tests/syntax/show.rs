//! What the parser read, as text.

use treize_syntax::Associativity::{Left, None as Neither, Right};
use treize_syntax::{
    Binder, Declaration, Definition, Expr, Fixity, Form, Goal, Name, Node, Parser, Span,
    SyntaxError, Tree, parse_term,
};

pub fn fixities(name: &str) -> Option<Fixity> {
    Some(match name {
        "@" => Fixity::Infix(Left, 0),
        "==" => Fixity::Infix(Neither, 1),
        "not" => Fixity::Prefix(2),
        "?" => Fixity::Postfix(2),
        "+" => Fixity::Infix(Left, 5),
        "," => Fixity::Infix(Right, 5),
        "#" => Fixity::Prefix(5),
        "$" => Fixity::Postfix(5),
        "*" => Fixity::Infix(Left, 6),
        "~" => Fixity::Prefix(8),
        "!" => Fixity::Postfix(9999),
        _ => return None,
    })
}

pub fn slice(text: &str, span: Span) -> &str {
    &text[span.start as usize..span.end as usize]
}

pub fn expr(tree: &Tree, root: Expr) -> String {
    let show = |child| expr(tree, child);
    let bound = |binder: Binder| format!("{}:{}", binder.name.unwrap_or("_"), show(binder.ty));
    match tree.node(root) {
        Node::Name(text) | Node::Text(text) => text.to_owned(),
        Node::Hole => "_".to_owned(),
        Node::Type => "type".to_owned(),
        Node::Apply(function, argument) => format!("({} {})", show(function), show(argument)),
        Node::Arrow { from, to } => format!("({} -> {})", show(from), show(to)),
        Node::Pi(binder, body) => format!("({{{}}} {})", bound(binder), show(body)),
        Node::Lambda(binder, body) => format!("([{}] {})", bound(binder), show(body)),
        Node::Ascribe { term, ty } => format!("({} : {})", show(term), show(ty)),
    }
}

/// The term, or `<what is blamed> message`.
pub fn term(text: &str) -> String {
    match parse_term(text, &fixities) {
        Ok((tree, root)) => expr(&tree, root),
        Err(problem) => format!("<{}> {problem}", slice(text, problem.span)),
    }
}

fn form(Declaration { form, tree, .. }: &Declaration) -> String {
    let name = |name: Option<Name>| name.map_or("_", |name| name.text).to_owned();
    let goal = |goal: &Goal| format!("{} : {}", name(goal.proof), expr(tree, goal.ty));
    let definition = |it: &Definition| {
        let ty = it
            .ty
            .map(|ty| format!(" : {}", expr(tree, ty)))
            .unwrap_or_default();
        format!("{}{ty} = {}", name(it.name), expr(tree, it.value))
    };
    match form {
        Form::Constant { name, ty } => format!("{} : {}", name.text, expr(tree, *ty)),
        Form::Definition(kind, it) => format!("{kind:?} {}", definition(it)),
        Form::Claim(_) | Form::Prove(_) | Form::Trusted(_) => "a claim".to_owned(),
        Form::Use(name) => format!("use {}", name.text),
        Form::Fixity(name, fixity) => format!("{fixity:?} {}", name.text),
        Form::NamePreference {
            family,
            existential,
            universal,
        } => {
            format!(
                "name {} ({}) ({})",
                family.text,
                existential.join(" "),
                universal.join(" ")
            )
        }
        Form::Query {
            expected,
            limit,
            goal: it,
        } => format!("query {expected:?} {limit:?} {}", goal(it)),
        Form::TabledQuery {
            expected,
            stages,
            goal: it,
        } => format!("querytabled {expected:?} {stages:?} {}", goal(it)),
        Form::Tabled(family) => format!("tabled {}", family.text),
        Form::KeepTable(family) => format!("keepTable {}", family.text),
        Form::Solve {
            definitions,
            name: proof,
            goal,
        } => {
            let definitions: Vec<_> = definitions.iter().map(definition).collect();
            format!(
                "solve [{}] {} : {}",
                definitions.join("; "),
                name(*proof),
                expr(tree, *goal)
            )
        }
        Form::Deterministic(names) => {
            let names: Vec<_> = names.iter().map(|name| name.text).collect();
            format!("deterministic ({})", names.join(" "))
        }
        Form::Goal(it) => format!("goal {}", goal(it)),
    }
}

fn outcome(text: &str, result: Result<Declaration, SyntaxError>) -> String {
    match result {
        Ok(declaration) => form(&declaration),
        Err(SyntaxError { problem, .. }) => format!("<{}> {problem}", slice(text, problem.span)),
    }
}

pub fn results(text: &str) -> impl Iterator<Item = Result<Declaration<'_>, SyntaxError<'_>>> {
    let mut parser = Parser::new(text);
    std::iter::from_fn(move || parser.next_declaration(&fixities))
}

/// Each declaration or error of a file, with ` | ` between.
pub fn file(text: &str) -> String {
    results(text)
        .map(|result| outcome(text, result))
        .collect::<Vec<_>>()
        .join(" | ")
}

pub fn phrase(text: &str) -> String {
    outcome(text, Parser::new(text).next_phrase(&fixities).unwrap())
}

pub fn first_error(text: &str) -> SyntaxError<'_> {
    results(text).find_map(Result::err).unwrap()
}

#[track_caller]
pub fn check(read: fn(&str) -> String, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(read(text), *expected, "reading {text:?}");
    }
}

/// Whether `text` is whole phrases, as a prompt would find.
pub fn is_complete(mut text: &str) -> bool {
    while let Some(length) = treize_syntax::first_phrase(text) {
        text = &text[length..];
    }
    treize_syntax::is_blank(text)
}
