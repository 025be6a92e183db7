//! Internal to treize: Twelf's concrete syntax.
//!
//! A [`Parser`] yields one [`Declaration`] at a time, because each may change the fixities under
//! which the next is read. It knows no signature: the caller says which names are operators.
//! Nothing here recurses on the depth of a term. The parser skips comments, and [`tokens`] has them.
//!
//! ```
//! use treize_syntax::{Form, Node, Parser};
//!
//! let mut parser = Parser::new("s : nat -> nat.");
//! let declaration = parser.next_declaration(&|_| None).unwrap().unwrap();
//! let Form::Constant { name, ty } = declaration.form else { panic!() };
//! assert_eq!(name.text, "s");
//! assert!(matches!(declaration.tree.node(ty), Node::Arrow { .. }));
//! ```

mod claim;
mod claim_grammar;
mod config;
mod cursor;
mod declaration;
mod directive;
mod encoding;
mod fixity;
mod grammar;
mod lexer;
mod parser;
mod problem;
mod recovery;
mod remarks;
mod seam;
mod slips;
mod source;
mod term;
mod token;
mod tree;

pub use claim::{
    BlockSchema, CallPattern, Challenge, Claim, ModePattern, Mutual, Order, Polarity, Relation,
};
pub use config::{parse_config, unread_after, whole_entry};
pub use declaration::{Declaration, Definition, DefinitionKind, Form, Goal, Name};
pub use directive::DIRECTIVES;
pub use fixity::{Associativity, Fixities, Fixity};
pub use lexer::tokens;
pub use parser::{Parser, first_phrase, is_blank, parse_goal, parse_term};
pub use problem::{Edit, Problem, Repair, SyntaxError};
pub use seam::run_together;
pub use slips::invisible;
pub use source::{MAX_TEXT, Position, Source, Span, decode};
pub use token::{Bracket, Fault, Kind as TokenKind, Token};
pub use tree::{Binder, Expr, Node, Tree};
