//! What is said of a family beside its kind, in the same words on a page and in LaTeX.

use treize_engine::Totality;

/// As in `worlds (var | hypothesis)`. Empty brackets are the closed world, as in a `%worlds`.
pub fn worlds(blocks: &[String]) -> String {
    format!("worlds ({})", blocks.join(" | "))
}

/// The verdict on a `%total`.
pub fn verdict(totality: &Totality) -> String {
    match totality {
        Totality::Proved => "proved total".to_owned(),
        Totality::Conditional(trusted) => {
            format!("total, given trust in {}", trusted.join(", "))
        }
        Totality::Trusted => "taken on trust".to_owned(),
    }
}
