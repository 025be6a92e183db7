//! Where parentheses go, and where lines break.

use pretty::{DocAllocator, DocBuilder};
use treize_syntax::{Associativity, Fixity};

use crate::sink::Tag;

pub(crate) type Arena<'a> = pretty::Arena<'a, Tag>;
pub(crate) type Document<'a> = DocBuilder<'a, Arena<'a>, Tag>;

/// How tightly a form holds together.
#[derive(Copy, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Strength {
    /// Of the place of a whole term.
    None,
    Binder,
    Arrow,
    Operator(u16),
    Application,
}

/// What may stand in a place without parentheses.
#[derive(Copy, Clone)]
pub(crate) struct Place {
    /// Anything stronger than this.
    strength: Strength,
    /// Also the next link of this chain.
    chain: Option<Form>,
    /// The number of groups around the place.
    depth: u32,
}

/// The compound forms of term.
#[derive(Copy, Clone, PartialEq, Eq)]
pub(crate) enum Form {
    Binder,
    Arrow,
    Operator(Fixity),
    Application,
    /// An application to one argument.
    Wrapper,
}

impl Form {
    fn strength(self) -> Strength {
        match self {
            Form::Binder => Strength::Binder,
            Form::Arrow => Strength::Arrow,
            Form::Operator(
                Fixity::Infix(_, precedence)
                | Fixity::Prefix(precedence)
                | Fixity::Postfix(precedence),
            ) => Strength::Operator(precedence),
            Form::Application | Form::Wrapper => Strength::Application,
        }
    }

    /// The others fill their lines, so that a numeral does not take one for each `s`.
    fn is_group(self) -> bool {
        !matches!(self, Form::Binder | Form::Wrapper)
    }
}

/// The side of an operator that an operand stands on.
#[derive(Copy, Clone, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

/// Deeper groups are not indented further, nor measured: that would be quadratic.
const DEEPEST_GROUP: u32 = 24;

impl Place {
    pub const WHOLE: Place = Place {
        strength: Strength::None,
        chain: None,
        depth: 0,
    };

    /// Before a colon, which a binder would take into its body.
    pub const ASCRIBED: Place = Place {
        strength: Strength::Binder,
        ..Place::WHOLE
    };

    /// After a function, where only a name stands bare.
    pub const ARGUMENT: Place = Place {
        strength: Strength::Application,
        ..Place::WHOLE
    };

    /// The place of a part of `form`, which itself stands here.
    pub fn operand(self, form: Form, side: Side) -> Place {
        let chains = match form {
            Form::Binder | Form::Arrow => side == Side::Right,
            Form::Operator(Fixity::Infix(Associativity::Left, _)) => side == Side::Left,
            Form::Operator(Fixity::Infix(Associativity::Right, _)) => side == Side::Right,
            Form::Operator(Fixity::Infix(Associativity::None, _))
            | Form::Application
            | Form::Wrapper => false,
            Form::Operator(Fixity::Prefix(_) | Fixity::Postfix(_)) => true,
        };
        Place {
            strength: if form == Form::Binder {
                Strength::None
            } else {
                form.strength()
            },
            chain: chains.then_some(form),
            depth: self.depth + u32::from(form.is_group() && self.chain != Some(form)),
        }
    }

    /// The gap between the parts of `form`. A group breaks at all its gaps or at none.
    pub fn gap<'a>(self, form: Form, arena: &'a Arena<'a>) -> Document<'a> {
        if form.is_group() && self.depth < DEEPEST_GROUP {
            arena.line()
        } else {
            arena.softline()
        }
    }

    /// Fits the parts of `form` into this place.
    pub fn enclose(self, form: Form, mut parts: Document<'_>) -> Document<'_> {
        if self.chain == Some(form) {
            return parts;
        }
        if form.is_group() && self.depth < DEEPEST_GROUP {
            parts = parts.nest(2).group();
        }
        if form.strength() <= self.strength {
            parts.parens()
        } else {
            parts
        }
    }
}
