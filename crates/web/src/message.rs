//! What the page asks, and the replies. `page/src` has the same types. Offsets count UTF-16 units.

use serde::{Deserialize, Serialize};
use treize_analysis::Class;

use crate::document::Document;

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
pub enum Request {
    Examples,
    Tokens {
        document: Document,
    },
    Hover {
        document: Document,
        offset: u32,
    },
    Complete {
        document: Document,
        offset: u32,
    },
    Actions {
        document: Document,
        offset: u32,
    },
    /// Runs a search that an action at `offset` has offered.
    Search {
        document: Document,
        offset: u32,
        search: [String; 2],
    },
    Check {
        document: Document,
    },
    /// For the solution of this number, from 1.
    Query {
        document: Document,
        goal: String,
        number: usize,
    },
    Translate {
        document: Document,
    },
    Run {
        document: Document,
        call: String,
    },
    Annotate {
        document: Document,
    },
}

#[derive(Copy, Clone, Default, Serialize)]
pub struct Range {
    pub from: u32,
    pub to: u32,
}

/// Something about a stretch of the document.
#[derive(Serialize)]
pub struct At<T> {
    #[serde(flatten)]
    pub range: Range,
    #[serde(flatten)]
    pub what: T,
}

#[derive(Serialize)]
pub struct Token {
    pub class: &'static str,
    pub binds: bool,
}

#[derive(Serialize)]
pub struct Hover {
    pub code: String,
    pub prose: String,
}

#[derive(Default, Serialize)]
pub struct Completions {
    pub items: Vec<Completion>,
}

#[derive(Serialize)]
pub struct Completion {
    pub name: String,
    pub detail: String,
    pub class: &'static str,
    pub fits: bool,
}

#[derive(Serialize)]
pub struct Replacement {
    pub text: String,
}

#[derive(Serialize)]
pub struct Action {
    pub title: String,
    pub edits: Vec<At<Replacement>>,
    /// What has to be searched for first, in which case there are no edits yet.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub search: Option<[String; 2]>,
}

#[derive(Serialize)]
pub struct Finding {
    pub report: String,
    pub warns: bool,
    pub edits: Vec<At<Replacement>>,
}

#[derive(Serialize)]
pub struct Diagnostic {
    pub severity: &'static str,
    pub message: String,
    pub notes: Vec<String>,
    /// If it lies in the document.
    pub range: Option<Range>,
    /// `file:line`, if it lies in another file.
    pub place: Option<String>,
    pub related: Vec<Remark>,
    pub repair: Option<Action>,
}

#[derive(Serialize)]
pub struct Remark {
    pub range: Range,
    pub message: String,
}

#[derive(Serialize)]
pub struct Check {
    pub verdict: Verdict,
    pub summary: String,
    pub diagnostics: Vec<Diagnostic>,
    /// The answers of the queries, or the types of a program's constants.
    pub output: String,
}

#[derive(Copy, Clone, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Accepted,
    Unfinished,
    Rejected,
    /// Nothing was found wrong, but a limit was met.
    Stopped,
}

/// What came of a query or of a command.
#[derive(Serialize)]
#[serde(tag = "outcome", rename_all = "lowercase")]
pub enum Outcome {
    /// `derivation` is markup, as nothing else here is.
    Solution {
        text: String,
        derivation: String,
    },
    /// There is no solution at all.
    Failure {
        why: Vec<String>,
    },
    /// There is no further one.
    Exhausted,
    Done {
        text: String,
    },
    #[serde(rename = "done")]
    Edited {
        edits: Vec<At<Replacement>>,
    },
    Error {
        text: String,
    },
}

impl Outcome {
    pub fn of_errors(errors: &[treize_engine::Diagnostic]) -> Outcome {
        let texts = Vec::from_iter(errors.iter().map(|error| error.render(false)));
        Outcome::Error {
            text: texts.join("\n\n"),
        }
    }
}

impl Verdict {
    /// That on a text which has `errors`, and is not accepted.
    pub fn of_errors<'a>(mut errors: impl Iterator<Item = &'a treize_engine::Diagnostic>) -> Self {
        use treize_engine::DiagnosticKind::{Hole, Limit, Warning};
        if errors.all(|error| matches!(error.kind(), Limit | Warning | Hole)) {
            Verdict::Stopped
        } else {
            Verdict::Rejected
        }
    }
}

pub fn class_name(class: Class) -> &'static str {
    match class {
        Class::Family => "family",
        Class::Constant => "constant",
        Class::Definition => "definition",
        Class::Block => "block",
        Class::Bound => "bound",
        Class::Variable => "variable",
        Class::Hole => "hole",
        Class::Directive => "directive",
        Class::Keyword => "keyword",
        Class::Operator => "operator",
        Class::Comment => "comment",
        Class::Literal => "literal",
    }
}
