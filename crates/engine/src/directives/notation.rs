//! `%infix`, `%prefix`, `%postfix` and `%name`.

use treize_signature::Preference;
use treize_syntax::{Fixity, Name, Problem};
use treize_unify::Telescope;

use super::context::Context;

pub(super) fn fixity(context: &mut Context, name: Name, fixity: Fixity) -> Result<(), Problem> {
    let signature = &mut context.engine.state.signature;
    let constant = signature.constant(name)?;
    let (operands, needs) = match fixity {
        Fixity::Infix(..) => (2, "two arguments"),
        Fixity::Prefix(_) | Fixity::Postfix(_) => (1, "an argument"),
    };
    let mut ty = Telescope::new(signature.store.entry(constant).classifier);
    for _ in 0..signature.notation.implicit(constant) + operands {
        let Some((_, domain)) = ty.domain(&mut signature.store) else {
            let text = name.text;
            let message = format!("`{text}` cannot be this operator: it does not take {needs}");
            return Err(Problem::new(name.span, message));
        };
        let argument = signature.store.free(domain);
        ty.supply(&mut signature.store, argument);
    }
    signature.notation.set_fixity(constant, fixity);
    Ok(())
}

/// Of each list of names, only the first is used.
pub(super) fn prefer(
    context: &mut Context,
    family: Name,
    existential: &[&str],
    universal: &[&str],
) -> Result<(), Problem> {
    let signature = &mut context.engine.state.signature;
    let family = signature.family(family)?;
    let notation = &mut signature.notation;
    let preference = Preference {
        existential: existential.first().map(|name| notation.hint(name)),
        universal: universal.first().map(|name| notation.hint(name)),
    };
    notation.set_preference(family, preference);
    Ok(())
}
