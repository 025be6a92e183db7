//! The `Print` commands.

use treize_engine::{Engine, Role};
use treize_render::latex;

use super::{Abort, Outcome};
use crate::server::protocol::Listing;
use crate::terminal::output::{self, say};

pub fn print(engine: &mut Engine, listing: Listing) -> Outcome {
    match listing {
        Listing::Signature => engine.declarations()?.iter().for_each(output::line),
        Listing::Program => program(engine)?,
        Listing::Subordination => {
            for (family, below) in engine.subordination() {
                output::line(format!("{family} #> {}", below.join(" ")).trim_end());
            }
        }
        Listing::Domains => treize_engine::domain_names().for_each(output::line),
        Listing::Latex => {
            let document = latex::document(&engine.outline()?, None);
            output::line(document.map_err(Abort::Usage)?.trim_end());
        }
    }
    Ok(())
}

/// Each rule has its conclusion first, and then its premises in the order that they run.
fn program(engine: &mut Engine) -> Outcome {
    for item in engine.outline()?.items {
        match item.role {
            Role::Rule {
                premises,
                conclusion,
                ..
            } => {
                let premises = premises
                    .iter()
                    .map(|premise| format!("\n   <- ({premise})"));
                say!(
                    "{} : {conclusion}{}.",
                    item.name,
                    String::from_iter(premises)
                );
            }
            _ => output::line(item.declaration),
        }
    }
    Ok(())
}
