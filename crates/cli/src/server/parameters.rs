//! `get` and `set`. A value that would ask for what treize does not do is refused.

use std::collections::HashMap;
use std::str::FromStr;

use super::{Abort, Outcome, Server};

/// A parameter of Twelf's that changes nothing in treize.
struct Inert {
    name: &'static str,
    /// What it may be set to, Twelf's default among them. It starts as the first.
    values: &'static [&'static str],
    /// Why it takes no other.
    reason: &'static str,
}

const fn inert(name: &'static str, values: &'static [&'static str], reason: &'static str) -> Inert {
    Inert {
        name,
        values,
        reason,
    }
}

const INERT: &[Inert] = &[
    inert("autoFreeze", &["true"], "theorems are sound only if frozen"),
    inert("Print.depth", &["*"], "terms are printed whole"),
    inert("Print.length", &["*"], "terms are printed whole"),
    inert("Print.indent", &["2", "3"], "there is one layout"),
    inert("Trace.detail", &["1"], "there is one level of detail"),
    inert(
        "Compile.optimize",
        &["Indexing", "LinearHeads", "No"],
        "there is one compiler",
    ),
    inert("Recon.trace", &["false"], NO_TRACE),
    inert("Recon.traceMode", &["Omniscient"], NO_TRACE),
];

const NO_TRACE: &str = "reconstruction is not traced";

/// The inert parameters that have been set, so that `get` gives back what `set` was given.
pub type InertValues = HashMap<&'static str, &'static str>;

const BOOLEAN: &str = "true or false";
const NATURAL: &str = "a natural number";

impl Server {
    pub(super) fn get(&mut self, parameter: &str) -> Result<String, Abort> {
        let options = &self.engine.options;
        Ok(match parameter {
            "chatter" => self.chatter.to_string(),
            "unsafe" => options.allow_unsafe.to_string(),
            "doubleCheck" => options.certify.to_string(),
            "Print.implicit" => options.implicit.to_string(),
            "Print.width" => options.width.to_string(),
            "Table.strategy" if self.engine.options.tabling.subsumption => "Subsumption".into(),
            "Table.strategy" => "Variant".into(),
            "Table.strengthen" => self.engine.options.tabling.strengthen.to_string(),
            "Prover.strategy" if options.effort.fills_first => "FRS".into(),
            "Prover.strategy" => "RFS".into(),
            "Prover.maxSplit" => options.effort.splits.to_string(),
            "Prover.maxRecurse" => options.effort.appeals.to_string(),
            _ => {
                let initial = Inert::named(parameter)?.values[0];
                self.inert.get(parameter).copied().unwrap_or(initial).into()
            }
        })
    }

    pub(super) fn set(&mut self, parameter: &str, value: &str) -> Outcome {
        let before = self.get(parameter)?;
        let options = &mut self.engine.options;
        match parameter {
            "chatter" => self.chatter = parse(parameter, value, NATURAL)?,
            "unsafe" => options.allow_unsafe = parse(parameter, value, BOOLEAN)?,
            "doubleCheck" => options.certify = parse(parameter, value, BOOLEAN)?,
            "Print.implicit" => options.implicit = parse(parameter, value, BOOLEAN)?,
            "Print.width" => options.width = parse::<u32>(parameter, value, NATURAL)? as usize,
            "Table.strategy" => {
                self.engine.options.tabling.subsumption = match value {
                    "Subsumption" => true,
                    "Variant" => false,
                    _ => return Err(needs(parameter, "Variant or Subsumption")),
                }
            }
            "Table.strengthen" => {
                self.engine.options.tabling.strengthen = parse(parameter, value, BOOLEAN)?
            }
            "Prover.strategy" => {
                options.effort.fills_first = match value {
                    "FRS" => true,
                    "RFS" => false,
                    _ => return Err(needs(parameter, "FRS or RFS")),
                }
            }
            "Prover.maxSplit" => options.effort.splits = parse(parameter, value, NATURAL)?,
            "Prover.maxRecurse" => options.effort.appeals = parse(parameter, value, NATURAL)?,
            _ => {
                let inert = Inert::named(parameter)?;
                self.inert.insert(inert.name, inert.admit(value)?);
                return Ok(());
            }
        }
        // What was accepted under the old value may not be under the new.
        let decides = parameter != "chatter" && !parameter.starts_with("Print.");
        if decides && value != before {
            self.configuration.forget_loads();
        }
        Ok(())
    }
}

impl Inert {
    fn named(parameter: &str) -> Result<&'static Inert, Abort> {
        (INERT.iter().find(|inert| inert.name == parameter))
            .ok_or_else(|| Abort::Usage(format!("unknown parameter `{parameter}`")))
    }

    fn admit(&self, value: &str) -> Result<&'static str, Abort> {
        let Inert {
            name,
            values,
            reason,
        } = self;
        let found = values.iter().copied().find(|&known| known == value);
        found.ok_or_else(|| {
            let values = values.join(" or ");
            Abort::Usage(format!("`{name}` is always {values} in treize: {reason}"))
        })
    }
}

fn parse<T: FromStr>(parameter: &str, value: &str, needed: &str) -> Result<T, Abort> {
    value.parse().map_err(|_| needs(parameter, needed))
}

fn needs(parameter: &str, needed: &str) -> Abort {
    Abort::Usage(format!("`{parameter}` needs {needed}"))
}
