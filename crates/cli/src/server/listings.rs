//! The `Print` commands.

use treize::Session;
use treize::internal::{self, Role};

use super::{Abort, Outcome};
use crate::output::{self, say};
use crate::protocol::Listing;
use crate::render::latex;

pub fn print(session: &mut Session, listing: Listing) -> Outcome {
    match listing {
        Listing::Signature => internal::declarations(session)
            .iter()
            .for_each(output::line),
        Listing::Program => program(session)?,
        Listing::Subordination => {
            for (family, below) in internal::subordination(session) {
                output::line(format!("{family} #> {}", below.join(" ")).trim_end());
            }
        }
        Listing::Domains => internal::domain_names().for_each(output::line),
        Listing::Latex => {
            let document = latex::document(&internal::outline(session)?, None);
            output::line(document.map_err(Abort::Usage)?.trim_end());
        }
    }
    Ok(())
}

/// Each rule has its conclusion first, and then its premises in the order that they run.
fn program(session: &mut Session) -> Outcome {
    for item in internal::outline(session)?.items {
        match item.role {
            Role::Rule {
                premises,
                conclusion,
                ..
            } => {
                let premises = premises.iter().map(|it| format!("\n   <- ({it})"));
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
