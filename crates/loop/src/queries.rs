//! What is asked about each constant, as Twelf text.
//!
//! For `cst p = e`, the expression is `p@exp`, its type `p@type`, its translation `p@term` and the
//! translated type `p@form`. The second constant called `p` has `p@2@exp`, and so on.

use std::fmt::Write;

use hashbrown::HashMap;

use crate::encode::{self, IDENTIFIER};
use crate::syntax::{Program, System};

/// A goal whose derivation is kept, so that the kernel checks it.
#[derive(Clone, Debug)]
pub struct Query {
    /// Its answer, if it has one, is the variable `A`.
    pub goal: String,
    /// The constant to define as that answer.
    pub answer: Option<String>,
    /// The constant to define as the derivation.
    pub derivation: String,
}

impl Query {
    /// The `%solve` directive.
    pub fn directive(&self) -> String {
        let define = self
            .answer
            .as_ref()
            .map(|name| format!("%define {name} = A\n"));
        format!(
            "{}%solve {} : {}.\n",
            define.unwrap_or_default(),
            self.derivation,
            self.goal
        )
    }
}

/// The queries for one constant, each of which needs those before it.
#[derive(Clone, Debug)]
pub struct Queries {
    /// What the names of its definitions start with, up to the last `@`.
    pub stem: String,
    /// Defines the expression.
    pub definition: String,
    /// Finds its type.
    pub typing: Query,
    /// Translates the expression.
    pub translation: Query,
    /// Translates the type.
    pub type_translation: Query,
    /// Checks the one translation against the other.
    pub preservation: Query,
}

/// The queries for each constant of `program`.
pub fn queries(program: &Program) -> Vec<Queries> {
    let mark = encode::mark(program.system);
    let (imperative, functional) = match program.system {
        System::Simple => ("is", "fs"),
        System::Dependent => ("id", "fd"),
    };
    let mut earlier: HashMap<&str, (usize, String)> = HashMap::new();
    let mut all = Vec::new();
    for constant in &program.constants {
        // No rule looks at a name that the expression lacks, so those are left out of Γ and Σ.
        let (mut constants, mut context) = (format!("nil{mark}"), format!("nils{mark}"));
        for name in constant.mentions.iter().map(|name| &*name.text) {
            if let Some((_, stem)) = earlier.get(name) {
                _ = write!(constants, " ,{mark} {IDENTIFIER}{name} @{mark} {stem}@type");
                _ = write!(
                    context,
                    " ,s{mark} $ {IDENTIFIER}{name} @s{mark} {stem}@form"
                );
            }
        }
        let name = &*constant.name.text;
        let (count, stem) = match earlier.get(name) {
            Some((count, _)) => (count + 1, format!("{name}@{}", count + 1)),
            None => (1, name.to_owned()),
        };
        let query = |derivation: &str, answer: Option<&str>, goal: String| Query {
            goal,
            answer: answer.map(|answer| format!("{stem}@{answer}")),
            derivation: format!("{stem}@{derivation}"),
        };
        let value = encode::expression(&constant.value, program.system);
        all.push(Queries {
            stem: stem.clone(),
            definition: format!("{stem}@exp : exp{mark} = {value}.\n"),
            typing: query(
                imperative,
                Some("type"),
                format!("{imperative}-exp ({constants}) nil{mark} {stem}@exp A"),
            ),
            translation: query("tr-exp", Some("term"), format!("tr-exp{mark} {stem}@exp A")),
            type_translation: query(
                "tr-type",
                Some("form"),
                format!("tr-type{mark} {stem}@type A"),
            ),
            preservation: query(
                functional,
                None,
                format!("{functional}-term ({context}) {stem}@term {stem}@form"),
            ),
        });
        earlier.insert(name, (count, stem));
    }
    all
}

/// Defines `name` as the whole of `program`, once its expressions are defined.
pub fn whole(name: &str, program: &Program, queries: &[Queries]) -> String {
    let mark = encode::mark(program.system);
    let mut text = format!("{name} : program{mark} =");
    for (index, (constant, Queries { stem, .. })) in
        program.constants.iter().zip(queries).enumerate()
    {
        let head = if index + 1 == queries.len() {
            "last"
        } else {
            "first"
        };
        _ = write!(
            text,
            "\n  ({head}{mark} {IDENTIFIER}{} {stem}@exp",
            constant.name.text
        );
    }
    text + &")".repeat(queries.len()) + ".\n"
}

/// A Twelf file that defines `program` and runs its queries.
pub fn twelf(program: &Program) -> String {
    let mut text = "% Load signatures/report.cfg or signatures/repaired.cfg first.\n\n".to_owned();
    text += &encode::identifiers(program);
    for asked in queries(program) {
        _ = write!(text, "\n{}\n", asked.definition);
        for query in [
            asked.typing,
            asked.translation,
            asked.type_translation,
            asked.preservation,
        ] {
            text += &query.directive();
        }
    }
    text
}
