//! Taking the engine's answers apart.

use std::rc::Rc;

use hashbrown::HashMap;
use treize_engine::{Engine, Head, Tree};

use crate::deeper;
use crate::encode::IDENTIFIER;
use crate::syntax::Name;

/// The constant at the head of `tree`, or `""`, and its arguments. The mark of the simple system
/// is dropped, so that one pattern serves both systems.
pub fn view(tree: &Tree) -> (&str, &[Rc<Tree>]) {
    match tree {
        Tree::Apply(Head::Constant(name), arguments) if name.starts_with(IDENTIFIER) => {
            (name, arguments)
        }
        Tree::Apply(Head::Constant(name), arguments) => {
            (name.strip_suffix('\'').unwrap_or(name), arguments)
        }
        _ => ("", &[]),
    }
}

/// The name that a program has for the identifier `tree`.
pub fn identifier(tree: &Tree) -> Option<&str> {
    view(tree).0.strip_prefix(IDENTIFIER)
}

/// The items of a list, first to last.
pub fn items(mut list: &Tree) -> Vec<&Rc<Tree>> {
    let mut items = Vec::new();
    while let (comma, [rest, item]) = view(list)
        && comma.starts_with(',')
    {
        items.push(item);
        list = rest;
    }
    items.reverse();
    items
}

/// The number that `s (s … zero)` stands for.
pub fn number(mut numeral: &Tree) -> Option<usize> {
    let mut count = 0;
    while let ("s", [predecessor]) = view(numeral) {
        (numeral, count) = (predecessor, count + 1);
    }
    (view(numeral).0 == "zero").then_some(count)
}

/// The names and types of an environment, oldest first.
pub fn declarations(environment: &Tree) -> Vec<(&str, &Rc<Tree>)> {
    let parts = items(environment).into_iter().map(|item| view(item).1);
    parts
        .filter_map(|parts| Some((identifier(parts.first()?)?, parts.get(1)?)))
        .collect()
}

/// Equality, at any depth.
pub(crate) fn same(left: &Rc<Tree>, right: &Rc<Tree>) -> bool {
    Rc::ptr_eq(left, right)
        || deeper(|| match (&**left, &**right) {
            (Tree::Apply(head, these), Tree::Apply(other, those)) => {
                head == other
                    && these.len() == those.len()
                    && these.iter().zip(those).all(|(this, that)| same(this, that))
            }
            (Tree::Lambda(_, this), Tree::Lambda(_, that)) => same(this, that),
            _ => false,
        })
}

/// `tree` with each constant replaced by its definition, identifiers aside. A definition that binds
/// variables of its own or applies a parameter is replaced only where it stands alone.
pub fn unfold(engine: &mut Engine, tree: &Rc<Tree>) -> Rc<Tree> {
    Unfolder {
        engine,
        definitions: HashMap::new(),
    }
    .tree(tree)
}

/// Gives the quantifiers of a procedure's type or translation the names that its header has, in
/// place of those of the rules.
pub(crate) fn rename(tree: &Rc<Tree>, names: &[Name]) -> Rc<Tree> {
    deeper(|| match (&**tree, names) {
        (Tree::Lambda(_, body), [name, rest @ ..]) => {
            Rc::new(Tree::Lambda(Some(name.text.clone()), rename(body, rest)))
        }
        (Tree::Apply(head, arguments), [_, ..])
            if matches!(
                view(tree).0,
                "proc" | "all" | "all*" | "out" | "some" | "lam"
            ) && let [before @ .., last] = &arguments[..] =>
        {
            Rc::new(Tree::Apply(
                head.clone(),
                [before, &[rename(last, names)]].concat(),
            ))
        }
        _ => tree.clone(),
    })
}

struct Unfolder<'a> {
    engine: &'a mut Engine,
    definitions: HashMap<Rc<str>, Option<Rc<Tree>>>,
}

impl Unfolder<'_> {
    fn tree(&mut self, tree: &Rc<Tree>) -> Rc<Tree> {
        deeper(|| match &**tree {
            Tree::Apply(Head::Constant(name), arguments)
                if arguments.is_empty() && !name.starts_with(IDENTIFIER) =>
            {
                self.definition(name).unwrap_or_else(|| tree.clone())
            }
            Tree::Apply(head, arguments) if !arguments.is_empty() => {
                let arguments = Vec::from_iter(arguments.iter().map(|part| self.tree(part)));
                self.instance(head, &arguments)
                    .unwrap_or_else(|| Rc::new(Tree::Apply(head.clone(), arguments)))
            }
            Tree::Lambda(hint, body) => Rc::new(Tree::Lambda(hint.clone(), self.tree(body))),
            _ => tree.clone(),
        })
    }

    /// The body of the definition of `head`, with `arguments` for its parameters.
    fn instance(&mut self, head: &Head, arguments: &[Rc<Tree>]) -> Option<Rc<Tree>> {
        let Head::Constant(name) = head else {
            return None;
        };
        let definition = self.definition(name)?;
        let body = arguments
            .iter()
            .try_fold(&definition, |function, _| match &**function {
                Tree::Lambda(_, body) => Some(body),
                _ => None,
            })?;
        substitute(body, arguments)
    }

    fn definition(&mut self, name: &Rc<str>) -> Option<Rc<Tree>> {
        // The placeholder stops a definition that mentions the constant it hides.
        if let Some(known) = self.definitions.get(name) {
            return known.clone();
        }
        self.definitions.insert(name.clone(), None);
        let value = self.engine.value(name).map(|value| self.tree(&value));
        self.definitions.insert(name.clone(), value.clone());
        value
    }
}

/// `body` with `arguments` for its variables, the last for the innermost, if it is first-order.
fn substitute(body: &Tree, arguments: &[Rc<Tree>]) -> Option<Rc<Tree>> {
    deeper(|| match body {
        Tree::Apply(Head::Bound(index), parts) if parts.is_empty() => {
            arguments.iter().rev().nth(*index as usize).cloned()
        }
        Tree::Apply(head @ Head::Constant(_), parts) => {
            let parts = parts.iter().map(|part| substitute(part, arguments));
            Some(Rc::new(Tree::Apply(
                head.clone(),
                parts.collect::<Option<_>>()?,
            )))
        }
        _ => None,
    })
}
