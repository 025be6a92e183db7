//! Terms as a solution prints them, and what the oracle asks of them.

use std::iter::Peekable;
use std::str::SplitWhitespace;

use crate::generator::term::{Binder, Name, Substitution, Term, Type};
use crate::ground::Universe;

type Tokens<'a> = Peekable<SplitWhitespace<'a>>;

/// Reads a term, and drops the types of its binders.
pub fn parse(text: &str) -> Term {
    let spaced = ["(", ")", "[", "]", ":"]
        .iter()
        .fold(text.to_owned(), |text, mark| {
            text.replace(mark, &format!(" {mark} "))
        });
    term(&mut spaced.split_whitespace().peekable())
}

fn term(tokens: &mut Tokens) -> Term {
    let mut parts = Vec::new();
    while let Some(token) = tokens.next_if(|&token| token != ")") {
        parts.push(match token {
            "(" => {
                let inner = term(tokens);
                assert_eq!(tokens.next(), Some(")"));
                inner
            }
            "[" => lambda(tokens),
            name => Term::atom(&name.into()),
        });
    }
    parts.into_iter().reduce(Term::apply).expect("a term")
}

fn lambda(tokens: &mut Tokens) -> Term {
    let bound = tokens.next().expect("a variable").into();
    let mut open = 1;
    while open > 0 {
        match tokens.next().expect("a closing bracket") {
            "[" => open += 1,
            "]" => open -= 1,
            _ => {}
        }
    }
    Term::Lambda(bound, Box::new(term(tokens)))
}

fn is_unknown(name: &Name, bound: &[Name]) -> bool {
    name.starts_with(char::is_uppercase) && !bound.contains(name)
}

pub fn is_ground(term: &Term, bound: &[Name]) -> bool {
    match term {
        Term::Apply(head, arguments) => {
            !is_unknown(head, bound) && arguments.iter().all(|term| is_ground(term, bound))
        }
        Term::Lambda(name, body) => is_ground(body, &[bound, std::slice::from_ref(name)].concat()),
    }
}

/// Equality up to the names of bound variables, and η.
pub fn are_equal(left: &Term, right: &Term) -> bool {
    matches(left, right, &[], 0)
}

/// Whether `term` is `pattern`, with anything in the place of the `wild` variables.
fn matches(pattern: &Term, term: &Term, wild: &[Name], depth: usize) -> bool {
    match (pattern, term) {
        (Term::Apply(head, _), _) if wild.contains(head) => true,
        (Term::Apply(one, patterns), Term::Apply(other, terms)) => {
            let mut pairs = patterns.iter().zip(terms);
            one == other && pairs.all(|(pattern, term)| matches(pattern, term, wild, depth))
        }
        _ => {
            let fresh = Term::atom(&format!("#{depth}").into());
            let [pattern, term] = [pattern, term].map(|side| side.clone().apply(fresh.clone()));
            matches(&pattern, &term, wild, depth + 1)
        }
    }
}

/// Whether `part` is a proper subterm of `whole`. Below a λ, any instance of the body counts.
pub fn is_inside(part: &Term, whole: &Term, bound: &[Name]) -> bool {
    match whole {
        Term::Apply(_, arguments) => arguments
            .iter()
            .any(|argument| matches(argument, part, bound, 0) || is_inside(part, argument, bound)),
        Term::Lambda(name, body) => {
            let bound = [bound, std::slice::from_ref(name)].concat();
            matches(body, part, &bound, 0) || is_inside(part, body, &bound)
        }
    }
}

/// Whether `term`, of type `ty`, holds a logic variable for which there is no value.
pub fn has_empty_unknown(universe: &Universe, term: &Term, ty: &Type, context: &[Binder]) -> bool {
    let (mut context, mut body) = (context.to_vec(), term.clone());
    for binder in &ty.binders {
        let name = format!("#{}", context.len()).into();
        body = body.apply(Term::atom(&name));
        let ty = binder.ty.clone();
        context.push(Binder { name, ty });
    }
    let Term::Apply(head, arguments) = &body else {
        panic!("`{term}` is not of type `{ty}`");
    };
    let mut heads = context.iter().chain(&universe.constants);
    match heads.find(|known| known.name == *head) {
        Some(head) => (arguments.iter().zip(&head.ty.binders))
            .any(|(argument, field)| has_empty_unknown(universe, argument, &field.ty, &context)),
        None => universe.is_empty(&ty.target(), &context),
    }
}

/// The substitution that unfolds every definition.
pub fn unfolding<'a>(definitions: impl Iterator<Item = (&'a Binder, &'a Term)>) -> Substitution {
    let mut unfolding = Substitution::default();
    for (defined, body) in definitions {
        unfolding.bind(&defined.name, unfolding.term(body));
    }
    unfolding
}
