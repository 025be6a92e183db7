//! Internal to treize: open terms, and higher-order pattern unification.
//!
//! A [`Store`] holds every term. A variable is one of four things:
//!
//! - *bound* by a λ or Π within the term, and then a de Bruijn index;
//! - a *parameter* of the enclosing [`Scope`], and then a [`Level`];
//! - *free*: rigid, and visible everywhere;
//! - a *metavariable*, whose solution may mention the parameters of the scope it was born in.
//!
//! Terms are β-normal but for solved metavariables, which [`Store::resolve`] sees through. They
//! need not be η-long, and definitions stay folded until a comparison needs to look inside.

mod abstraction;
mod constants;
mod direct;
mod export;
mod foreign;
mod freeze;
mod garbage;
mod heap;
mod indexer;
pub mod limits;
mod lower;
mod memo;
mod notes;
mod pattern;
mod postpone;
mod prune;
mod record;
mod reduce;
mod rename;
mod replica;
mod scope;
mod solve;
mod store;
mod substitute;
mod telescope;
mod term;
mod trail;
mod unfolded;
mod unify;
mod window;

pub use abstraction::Abstraction;
pub use constants::Entry;
pub use direct::{Glance, Hole};
pub use export::{Circular, Exporter};
pub use foreign::{Progress, Solver};
pub use freeze::{Base, Frozen};
pub use indexer::Indexer;
pub use limits::{Halt, deeper};
pub use notes::Notes;
pub use postpone::{Equation, Origin};
pub use record::Record;
pub use replica::News;
pub use scope::{Level, Scope};
pub use store::{Store, StoreSnapshot};
pub use telescope::Telescope;
pub use term::{Free, Head, Key, Meta, Term, Terms, View};
pub use trail::Mark;
pub use treize_kernel::{Constant, Hint};
pub use unify::Clash;
pub use window::{Node, Window};
