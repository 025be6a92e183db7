//! Exit statuses. Scripts rely on their numbers.

use treize_engine::Summary;

/// How a command ended. A greater status outweighs a lesser one.
#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Accepted = 0,
    Rejected = 1,
    /// No verdict, because input or output failed. clap gives bad usage the same number.
    Trouble = 2,
}

impl Status {
    pub fn of(summary: &Summary) -> Status {
        if summary.unreadable > 0 {
            Status::Trouble
        } else {
            Status::accepted_if(summary.is_ok())
        }
    }

    pub fn accepted_if(condition: bool) -> Status {
        if condition {
            Status::Accepted
        } else {
            Status::Rejected
        }
    }
}
