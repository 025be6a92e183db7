//! Internal to treize: the constraint domains behind `%use`, in exact arithmetic.
//!
//! A domain is a few ordinary declarations, some of whose constants get a [role](Role), and
//! infinitely many literals. [`Domains`] is at once the unifier's
//! [`Solver`](treize_unify::Solver), which is not trusted, and the kernel's
//! [`Oracle`](treize_kernel::Oracle), which is. The trusted part is `literal`,
//! `numbering` and `normal`.

mod catalogue;
mod equation;
mod inequality;
mod known;
mod literal;
mod normal;
mod numbering;
mod polynomial;
mod reading;
mod simplex;
mod solver;
mod strings;
mod word;

pub use catalogue::{Domain, Role, Sort};
pub use solver::Domains;
