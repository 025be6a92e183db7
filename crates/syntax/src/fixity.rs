//! How operators are written.

/// How a chain of infix operators of one precedence groups.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    /// `a + b + c` is `(a + b) + c`.
    Left,
    /// `a + b + c` is `a + (b + c)`.
    Right,
    /// `a + b + c` is an error.
    None,
}

/// An operator's place among its arguments, and its precedence. Higher binds tighter.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Fixity {
    /// Between two arguments.
    Infix(Associativity, u16),
    /// Before its argument.
    Prefix(u16),
    /// After its argument.
    Postfix(u16),
}

impl Fixity {
    /// The highest precedence that can be declared. The lowest is 0.
    pub const MAX_PRECEDENCE: u16 = 9999;

    pub(crate) fn adjective(self) -> &'static str {
        match self {
            Fixity::Infix(..) => "infix",
            Fixity::Prefix(_) => "prefix",
            Fixity::Postfix(_) => "postfix",
        }
    }
}

/// The fixity of each name in scope, or `None` for a name that is no operator.
pub type Fixities<'f> = &'f dyn Fn(&str) -> Option<Fixity>;
