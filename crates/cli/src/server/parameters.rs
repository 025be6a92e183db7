//! `get` and `set`. A value that treize would not honour is refused.

use std::str::FromStr;

use treize::internal;

use super::{Abort, Outcome, Server};

/// The parameters that have one value only, each with that value and the reason.
const FIXED: &[(&str, &str, &str)] = &[
    ("autoFreeze", "true", "theorems are sound only if frozen"),
    ("Print.depth", "*", "terms are printed whole"),
    ("Print.length", "*", "terms are printed whole"),
    ("Print.indent", "2", "there is one layout"),
    ("Trace.detail", "1", "there is one level of detail"),
    ("Compile.optimize", "Indexing", "there is one compiler"),
    ("Recon.trace", "false", "reconstruction is not traced"),
];

const BOOLEAN: &str = "true or false";
const NATURAL: &str = "a natural number";

impl Server {
    pub(super) fn get(&mut self, parameter: &str) -> Result<String, Abort> {
        let options = self.session.options();
        Ok(match parameter {
            "chatter" => self.chatter.to_string(),
            "unsafe" => options.allow_unsafe.to_string(),
            "doubleCheck" => options.certify.to_string(),
            "Print.implicit" => options.implicit.to_string(),
            "Print.width" => options.width.to_string(),
            "Table.strategy" => match internal::tabling(&mut self.session).subsumption {
                true => "Subsumption".into(),
                false => "Variant".into(),
            },
            "Table.strengthen" => internal::tabling(&mut self.session).strengthen.to_string(),
            _ => fixed(parameter)?.0.into(),
        })
    }

    pub(super) fn set(&mut self, parameter: &str, value: &str) -> Outcome {
        let before = self.get(parameter)?;
        let options = self.session.options_mut();
        match parameter {
            "chatter" => self.chatter = parse(parameter, value, NATURAL)?,
            "unsafe" => options.allow_unsafe = parse(parameter, value, BOOLEAN)?,
            "doubleCheck" => options.certify = parse(parameter, value, BOOLEAN)?,
            "Print.implicit" => options.implicit = parse(parameter, value, BOOLEAN)?,
            "Print.width" => options.width = parse::<u32>(parameter, value, NATURAL)? as usize,
            "Table.strategy" => {
                internal::tabling(&mut self.session).subsumption = match value {
                    "Subsumption" => true,
                    "Variant" => false,
                    _ => return Err(needs(parameter, "Variant or Subsumption")),
                }
            }
            "Table.strengthen" => {
                internal::tabling(&mut self.session).strengthen = parse(parameter, value, BOOLEAN)?
            }
            _ if value == before => {}
            _ => {
                let (only, reason) = fixed(parameter)?;
                let message = format!("`{parameter}` is always {only} in treize: {reason}");
                return Err(Abort::Usage(message));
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

fn fixed(parameter: &str) -> Result<(&'static str, &'static str), Abort> {
    if let Some(&(_, value, reason)) = FIXED.iter().find(|it| it.0 == parameter) {
        return Ok((value, reason));
    }
    Err(Abort::Usage(match parameter {
        "Prover.strategy" | "Prover.maxSplit" | "Prover.maxRecurse" => {
            format!("`{parameter}` is not supported: treize has no theorem prover")
        }
        "Recon.traceMode" => {
            format!("`{parameter}` is not supported: reconstruction is not traced")
        }
        _ => format!("unknown parameter `{parameter}`"),
    }))
}

fn parse<T: FromStr>(parameter: &str, value: &str, needed: &str) -> Result<T, Abort> {
    value.parse().map_err(|_| needs(parameter, needed))
}

fn needs(parameter: &str, needed: &str) -> Abort {
    Abort::Usage(format!("`{parameter}` needs {needed}"))
}
