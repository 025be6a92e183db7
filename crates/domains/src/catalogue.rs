//! What each domain declares.

/// A type whose objects a solver knows.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// `rational`.
    Rational,
    /// `integer`.
    Integer,
    /// `bool`.
    Boolean,
    /// `string`.
    String,
    /// `word32`.
    Word,
}

/// What a constant means to a solver.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// The sort itself.
    Sort,
    /// A function on the sort.
    Operator(Operator),
    /// A family whose goals the solver takes.
    Relation(Relation),
    /// The rule that adds one term to both sides of an inequality.
    Shift(Relation),
    /// The rule from `>` to `>=`.
    Weaken,
    /// A family such as `prove+`, whose last argument is the solver's proof of the relation.
    Prove(Relation),
    /// The one rule of that family, such as `proof+`.
    Proof(Relation),
}

#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Negate,
    /// For booleans, exclusive or.
    Add,
    Subtract,
    /// For booleans, and.
    Multiply,
    Not,
    Or,
    Implies,
    Iff,
    Concatenate,
}

impl Operator {
    pub fn operands(self) -> usize {
        match self {
            Operator::Negate | Operator::Not => 1,
            _ => 2,
        }
    }
}

#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Greater,
    AtLeast,
    Sum,
    Product,
    Quotient,
}

impl Relation {
    pub fn sign(self) -> &'static str {
        match self {
            Relation::Greater => ">",
            Relation::AtLeast => ">=",
            Relation::Sum => "+",
            Relation::Product => "*",
            Relation::Quotient => "/",
        }
    }
}

/// What `%use` can name.
pub struct Domain {
    /// Its name.
    pub name: &'static str,
    /// The domain that must be installed first.
    pub needs: Option<&'static str>,
    /// The sort that it is about.
    pub sort: Sort,
    /// Its declarations. Roles take effect once all have been read.
    pub text: &'static str,
    /// The constants of the text that have a role.
    pub roles: &'static [(&'static str, Role)],
}

macro_rules! ring {
    ($name:literal, $sort:expr, $type:literal) => {
        Domain {
            name: $name,
            needs: None,
            sort: $sort,
            text: concat!(
                $type,
                " : type.",
                " ~ : ",
                $type,
                " -> ",
                $type,
                ". %prefix 9999 ~.",
                " + : ",
                $type,
                " -> ",
                $type,
                " -> ",
                $type,
                ". %infix left 9997 +.",
                " - : ",
                $type,
                " -> ",
                $type,
                " -> ",
                $type,
                ". %infix left 9997 -.",
                " * : ",
                $type,
                " -> ",
                $type,
                " -> ",
                $type,
                ". %infix left 9998 *.",
            ),
            roles: &[
                ($type, Role::Sort),
                ("~", Role::Operator(Operator::Negate)),
                ("+", Role::Operator(Operator::Add)),
                ("-", Role::Operator(Operator::Subtract)),
                ("*", Role::Operator(Operator::Multiply)),
            ],
        }
    };
}

impl Domain {
    /// Every domain.
    pub const ALL: &[Domain] = &[
        ring!("equality/rationals", Sort::Rational, "rational"),
        ring!("equality/integers", Sort::Integer, "integer"),
        Domain {
            name: "inequality/rationals",
            needs: Some("equality/rationals"),
            sort: Sort::Rational,
            text: "> : rational -> rational -> type.  %infix none 0 >.
                   >= : rational -> rational -> type.  %infix none 0 >=.
                   +> : {Z:rational} X > Y -> X + Z > Y + Z.
                   +>= : {Z:rational} X >= Y -> X + Z >= Y + Z.
                   >>= : X > Y -> X >= Y.",
            roles: &[
                (">", Role::Relation(Relation::Greater)),
                (">=", Role::Relation(Relation::AtLeast)),
                ("+>", Role::Shift(Relation::Greater)),
                ("+>=", Role::Shift(Relation::AtLeast)),
                (">>=", Role::Weaken),
            ],
        },
        Domain {
            name: "inequality/integers",
            needs: Some("equality/integers"),
            sort: Sort::Integer,
            text: ">= : integer -> integer -> type.  %infix none 0 >=.
                   +>= : {Z:integer} X >= Y -> X + Z >= Y + Z.",
            roles: &[
                (">=", Role::Relation(Relation::AtLeast)),
                ("+>=", Role::Shift(Relation::AtLeast)),
            ],
        },
        Domain {
            name: "equality/booleans",
            needs: None,
            sort: Sort::Boolean,
            text: "bool : type.
                   ! : bool -> bool.  %prefix 9999 !.
                   || : bool -> bool -> bool.  %infix left 9998 ||.
                   & : bool -> bool -> bool.  %infix left 9998 &.
                   | : bool -> bool -> bool.  %infix left 9998 |.
                   => : bool -> bool -> bool.  %infix left 9997 =>.
                   <=> : bool -> bool -> bool.  %infix left 9997 <=>.",
            roles: &[
                ("bool", Role::Sort),
                ("!", Role::Operator(Operator::Not)),
                ("||", Role::Operator(Operator::Add)),
                ("&", Role::Operator(Operator::Multiply)),
                ("|", Role::Operator(Operator::Or)),
                ("=>", Role::Operator(Operator::Implies)),
                ("<=>", Role::Operator(Operator::Iff)),
            ],
        },
        Domain {
            name: "equality/strings",
            needs: None,
            sort: Sort::String,
            text: "string : type.  ++ : string -> string -> string.  %infix right 9999 ++.",
            roles: &[
                ("string", Role::Sort),
                ("++", Role::Operator(Operator::Concatenate)),
            ],
        },
        Domain {
            name: "word32",
            needs: None,
            sort: Sort::Word,
            text: "word32 : type.
                   + : word32 -> word32 -> word32 -> type.
                   * : word32 -> word32 -> word32 -> type.
                   / : word32 -> word32 -> word32 -> type.
                   prove+ : {X} {Y} {Z} + X Y Z -> type.  proof+ : {X} {Y} {Z} {P} prove+ X Y Z P.
                   prove* : {X} {Y} {Z} * X Y Z -> type.  proof* : {X} {Y} {Z} {P} prove* X Y Z P.
                   prove/ : {X} {Y} {Z} / X Y Z -> type.  proof/ : {X} {Y} {Z} {P} prove/ X Y Z P.",
            roles: &[
                ("word32", Role::Sort),
                ("+", Role::Relation(Relation::Sum)),
                ("*", Role::Relation(Relation::Product)),
                ("/", Role::Relation(Relation::Quotient)),
                ("prove+", Role::Prove(Relation::Sum)),
                ("prove*", Role::Prove(Relation::Product)),
                ("prove/", Role::Prove(Relation::Quotient)),
                ("proof+", Role::Proof(Relation::Sum)),
                ("proof*", Role::Proof(Relation::Product)),
                ("proof/", Role::Proof(Relation::Quotient)),
            ],
        },
    ];
}
