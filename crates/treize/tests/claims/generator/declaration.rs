//! Declarations and directives, and their text.

use std::fmt::{self, Display};

use super::term::{Binder, Name, Term, Type};

#[derive(Clone)]
pub enum Declaration {
    Family(Family),
    /// A family that is defined as the named one.
    Alias(Family, Name),
    Constant(Binder),
    Definition(Binder, Term),
    Clause(Binder, Term),
    Block(Block),
    Subordinate(Name, Name),
    Worlds(Vec<Name>, Vec<Family>),
    Mode(Family, Vec<Mode>),
    Unique(Family, Vec<Mode>),
    Reduces(Family, Reduction),
    Terminates(Order),
    Total(Order),
}

#[derive(Clone)]
pub struct Family {
    pub name: Name,
    pub indices: Vec<Binder>,
}

#[derive(Clone)]
pub struct Block {
    pub name: Name,
    pub some: Vec<Binder>,
    pub entries: Vec<Binder>,
}

#[derive(Copy, Clone, PartialEq)]
pub enum Mode {
    Input,
    Output,
    UniqueOutput,
}

/// The arguments are given by position.
#[derive(Copy, Clone)]
pub struct Reduction {
    pub output: usize,
    pub comparison: Comparison,
    pub input: usize,
}

#[derive(Copy, Clone)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
}

#[derive(Clone)]
pub struct Order {
    pub simultaneous: bool,
    /// Each family of the group, with the positions that are measured: as many in each.
    pub members: Vec<(Family, Vec<usize>)>,
}

pub fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let texts: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(separator)
}

impl Family {
    fn kind(&self) -> Type {
        Type::atom(&"type".into(), Vec::new()).under(self.indices.clone())
    }

    /// A call pattern that names the arguments at `positions`.
    fn pattern(&self, positions: &[usize]) -> String {
        let mut words = vec![&*self.name];
        words.extend(self.indices.iter().map(|_| "_"));
        for &position in positions {
            words[position + 1] = &self.indices[position].name;
        }
        format!("({})", words.join(" "))
    }

    fn moded(&self, modes: &[Mode]) -> String {
        let arguments = self.indices.iter().zip(modes).map(|(index, mode)| {
            let sign = match mode {
                Mode::Input => "+",
                Mode::Output => "-",
                Mode::UniqueOutput => "-1",
            };
            format!(" {sign}{}", index.name)
        });
        format!("{}{}", self.name, joined(arguments, ""))
    }
}

impl Display for Order {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let members = || self.members.iter();
        let components = (0..self.members[0].1.len()).map(|component| {
            let names = members().map(|(family, at)| &family.indices[at[component]].name);
            format!("({})", joined(names, " "))
        });
        let components = joined(components, " ");
        let patterns = joined(members().map(|(family, at)| family.pattern(at)), " ");
        if self.simultaneous {
            write!(out, "[{components}] {patterns}")
        } else {
            write!(out, "{{{components}}} {patterns}")
        }
    }
}

impl Display for Declaration {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Family(family) => write!(out, "{} : {}.", family.name, family.kind()),
            Self::Alias(family, original) => {
                let indices = family.indices.iter().map(Binder::term).collect();
                let body = Term::Apply(original.clone(), indices).under(&family.indices);
                write!(out, "{} : {} = {body}.", family.name, family.kind())
            }
            Self::Constant(Binder { name, ty }) => write!(out, "{name} : {ty}."),
            Self::Definition(Binder { name, ty }, body) => write!(out, "{name} : {ty} = {body}."),
            Self::Clause(Binder { name, ty }, body) => {
                write!(out, "%clause {name} : {ty} = {body}.")
            }
            Self::Block(block) => {
                write!(out, "%block {} : ", block.name)?;
                if !block.some.is_empty() {
                    write!(out, "some {} ", joined(&block.some, " "))?;
                }
                write!(out, "block {}.", joined(&block.entries, " "))
            }
            Self::Subordinate(lower, upper) => write!(out, "%subord ({lower} {upper})."),
            Self::Worlds(blocks, families) => {
                let patterns = joined(families.iter().map(|family| family.pattern(&[])), " ");
                write!(out, "%worlds ({}) {patterns}.", joined(blocks, " | "))
            }
            Self::Mode(family, modes) => write!(out, "%mode {}.", family.moded(modes)),
            Self::Unique(family, modes) => write!(out, "%unique {}.", family.moded(modes)),
            Self::Reduces(family, reduction) => {
                let positions = [reduction.output, reduction.input];
                let [output, input] = positions.map(|position| &family.indices[position].name);
                let sign = match reduction.comparison {
                    Comparison::Less => "<",
                    Comparison::AtMost => "<=",
                    Comparison::Equal => "=",
                };
                let pattern = family.pattern(&positions);
                write!(out, "%reduces {output} {sign} {input} {pattern}.")
            }
            Self::Terminates(order) => write!(out, "%terminates {order}."),
            Self::Total(order) => write!(out, "%total {order}."),
        }
    }
}
