//! Terms and types in η-long form, with named variables and every argument explicit.

use std::fmt;
use std::rc::Rc;

pub type Name = Rc<str>;

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Apply(Name, Vec<Term>),
    Lambda(Name, Box<Term>),
}

/// `{binders} family arguments`. A binder that nothing mentions is written as an arrow.
#[derive(Clone, Debug)]
pub struct Type {
    pub binders: Vec<Binder>,
    pub family: Name,
    pub arguments: Vec<Term>,
}

/// A variable or a constant, with its type.
#[derive(Clone, Debug)]
pub struct Binder {
    pub name: Name,
    pub ty: Type,
}

/// No value mentions a variable that is replaced.
#[derive(Clone, Default)]
pub struct Substitution(Vec<(Name, Term)>);

impl Term {
    pub fn atom(name: &Name) -> Term {
        Term::Apply(name.clone(), Vec::new())
    }

    pub fn under(self, binders: &[Binder]) -> Term {
        let bind = |body, binder: &Binder| Term::Lambda(binder.name.clone(), Box::new(body));
        binders.iter().rev().fold(self, bind)
    }

    pub fn mentions(&self, name: &Name) -> bool {
        match self {
            Term::Apply(head, arguments) => {
                head == name || arguments.iter().any(|argument| argument.mentions(name))
            }
            Term::Lambda(bound, body) => bound != name && body.mentions(name),
        }
    }

    /// The normal form of `self argument`.
    pub fn apply(self, argument: Term) -> Term {
        match self {
            Term::Apply(head, mut arguments) => {
                arguments.push(argument);
                Term::Apply(head, arguments)
            }
            Term::Lambda(bound, body) => Substitution(vec![(bound, argument)]).term(&body),
        }
    }
}

impl Type {
    pub fn atom(family: &Name, arguments: Vec<Term>) -> Type {
        Type {
            binders: Vec::new(),
            family: family.clone(),
            arguments,
        }
    }

    pub fn under(mut self, binders: Vec<Binder>) -> Type {
        self.binders.splice(..0, binders);
        self
    }

    pub fn target(&self) -> Type {
        Type::atom(&self.family, self.arguments.clone())
    }

    pub fn mentions(&self, name: &Name) -> bool {
        self.mentions_from(0, name)
    }

    /// Whether the binder at `position` is an arrow: in a rule, a premise.
    pub fn is_arrow(&self, position: usize) -> bool {
        !self.mentions_from(position + 1, &self.binders[position].name)
    }

    fn mentions_from(&self, position: usize, name: &Name) -> bool {
        let mut binders = self.binders[position..].iter();
        binders.any(|binder| binder.ty.mentions(name))
            || self.arguments.iter().any(|term| term.mentions(name))
    }
}

impl Binder {
    /// The variable as a term, in η-long form.
    pub fn term(&self) -> Term {
        let bound = &self.ty.binders;
        Term::Apply(self.name.clone(), bound.iter().map(Binder::term).collect()).under(bound)
    }
}

impl Substitution {
    pub fn get(&self, name: &Name) -> Option<&Term> {
        let found = self.0.iter().find(|(variable, _)| variable == name);
        found.map(|(_, value)| value)
    }

    pub fn bind(&mut self, name: &Name, value: Term) {
        let single = Substitution(vec![(name.clone(), value)]);
        for (_, earlier) in &mut self.0 {
            *earlier = single.term(earlier);
        }
        self.0.extend(single.0);
    }

    pub fn term(&self, term: &Term) -> Term {
        match term {
            Term::Apply(head, arguments) => {
                let head = self.get(head).cloned().unwrap_or_else(|| Term::atom(head));
                let arguments = arguments.iter().map(|argument| self.term(argument));
                arguments.fold(head, Term::apply)
            }
            Term::Lambda(bound, body) => {
                // Every binder is renamed apart from the values, so that none is captured.
                let mut fresh = bound.clone();
                while self.get(&fresh).is_some()
                    || self.0.iter().any(|(_, value)| value.mentions(&fresh))
                    || (fresh != *bound && body.mentions(&fresh))
                {
                    fresh = format!("{fresh}'").into();
                }
                if fresh == *bound {
                    return Term::Lambda(fresh, Box::new(self.term(body)));
                }
                let renamed = term.clone().apply(Term::atom(&fresh));
                Term::Lambda(fresh, Box::new(self.term(&renamed)))
            }
        }
    }

    pub fn ty(&self, ty: &Type) -> Type {
        Type {
            binders: ty.binders.iter().map(|bound| self.binder(bound)).collect(),
            family: ty.family.clone(),
            arguments: ty.arguments.iter().map(|term| self.term(term)).collect(),
        }
    }

    pub fn binder(&self, binder: &Binder) -> Binder {
        Binder {
            name: binder.name.clone(),
            ty: self.ty(&binder.ty),
        }
    }

    /// First-order unification of two lists, in which only `flexible` variables may be bound.
    pub fn unify(&mut self, left: &[Term], right: &[Term], flexible: &[Binder]) -> bool {
        let is_flexible = |name: &Name| flexible.iter().any(|binder| binder.name == *name);
        let mut pairs = left.iter().zip(right);
        pairs.all(|(left, right)| match (self.term(left), self.term(right)) {
            (left, right) if left == right => true,
            (Term::Apply(name, arguments), value) | (value, Term::Apply(name, arguments))
                if arguments.is_empty() && is_flexible(&name) && !value.mentions(&name) =>
            {
                self.bind(&name, value);
                true
            }
            (Term::Apply(one, left), Term::Apply(other, right)) => {
                one == other && self.unify(&left, &right, flexible)
            }
            _ => false,
        })
    }

    /// The values of the binders of `head` that `wanted` forces, if `head` can build one.
    pub fn aiming(head: &Binder, wanted: &Type) -> Option<Substitution> {
        let mut forced = Substitution::default();
        let fits = head.ty.family == wanted.family
            && forced.unify(&head.ty.arguments, &wanted.arguments, &head.ty.binders);
        fits.then_some(forced)
    }
}

fn application(out: &mut fmt::Formatter<'_>, head: &Name, arguments: &[Term]) -> fmt::Result {
    out.write_str(head)?;
    arguments.iter().try_for_each(|argument| match argument {
        Term::Apply(name, inner) if inner.is_empty() => write!(out, " {name}"),
        _ => write!(out, " ({argument})"),
    })
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Apply(head, arguments) => application(out, head, arguments),
            Term::Lambda(bound, body) => write!(out, "[{bound}] {body}"),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, binder) in self.binders.iter().enumerate() {
            if !self.is_arrow(position) {
                write!(out, "{binder} ")?;
            } else if binder.ty.binders.is_empty() {
                write!(out, "{} -> ", binder.ty)?;
            } else {
                write!(out, "({}) -> ", binder.ty)?;
            }
        }
        application(out, &self.family, &self.arguments)
    }
}

impl fmt::Display for Binder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{{{}:{}}}", self.name, self.ty)
    }
}
