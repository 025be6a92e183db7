//! Internal to treize: loading, directives and queries, for any front end.
//!
//! An [`Engine`] has a signature and a [`Host`], which is all that it knows of files, clocks and
//! threads. It changes by [steps](Engine::step), one for each declaration, and can go back to a
//! [`Snapshot`] taken between any two. A [`History`] keeps the steps of a load, so that the next
//! load repeats only those that follow an edit. Nothing here prints or exits.
//!
//! ```
//! use treize_engine::{Engine, Strategy};
//!
//! let mut engine = Engine::default();
//! let summary = engine.load_text("bits.elf", "bit : type.  off : bit.  on : bit.", |_| {});
//! assert_eq!(summary.declarations, 3);
//!
//! let solutions = engine.pose("B : bit", Strategy::Certified)?;
//! let proofs: Result<Vec<_>, _> = solutions.map(|found| Ok(found?.to_string())).collect();
//! assert_eq!(proofs?, ["B = off", "B = on"]);
//! # Ok::<(), treize_engine::Diagnostic>(())
//! ```

// Each group imports only from those above it.
mod excerpt;

mod diagnostic;
mod host;
mod inferences;
mod observers;
mod options;
mod solution;
mod tree;

mod hole;

mod damage;
mod event;
mod failure;
mod state;

mod engine;
mod explain;

mod query;

mod certify;
mod directives;
mod inspect;
mod refute;
mod solutions;

mod load;

mod prove;

pub use certify::Certification;
pub use diagnostic::{Diagnostic, DiagnosticKind, Remark};
pub use engine::Engine;
pub use event::{Event, Summary};
pub use excerpt::Location;
pub use explain::Subgoal;
pub use hole::Hole;
pub use host::{Disk, Files, Host, System};
pub use inspect::{Binders, Cases, Item, Outline, Passage, Role, Totality, domain_names};
pub use load::{History, Listener, Project, ProofSite, Step, Verdict, configuration_roots};
pub use observers::{Console, Counts, Observers, Resume, Trace};
pub use options::{Options, QueryLimit, SettingNames};
pub use prove::{Attempt, Wish, Worth};
pub use query::{Derivation, Inference, Strategy};
pub use refute::{Counterexample, Refutation};
pub use solution::Solution;
pub use solutions::Solutions;
pub use state::Snapshot;
pub use tree::{Deduction, Head, Tree};
pub use treize_elab::{Candidate, Description, Fit, Goal, InScope};
pub use treize_meta::{Home, MissingCase};
pub use treize_print::{Sink, Tag, Tagged};
pub use treize_prover::{Effort, Tally};
pub use treize_search::Tabling;
pub use treize_syntax::{Edit, Position, Repair};
pub use treize_unify::Constant;
pub use treize_unify::limits::{self, Cancellation, Clock, Halt};
