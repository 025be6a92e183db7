//! The constants that directives name.

use treize_syntax::{Name, Problem};
use treize_unify::Constant;

use crate::signature::Signature;

impl Signature {
    /// The constant that `name` names.
    pub fn constant(&self, name: Name) -> Result<Constant, Problem> {
        self.notation.lookup(name.text).ok_or_else(|| {
            let problem = Problem::new(name.span, format!("`{}` is not declared", name.text));
            match nearest(name.text, self.notation.names_around(name.text)) {
                Some(near) => problem.note(format!("did you mean `{near}`?")),
                None => problem,
            }
        })
    }

    /// The family, declared or defined, that `name` names.
    pub fn family(&self, name: Name) -> Result<Constant, Problem> {
        let constant = self.constant(name)?;
        if self.is_object(constant) {
            let message = format!("`{}` is an object, not a type family", name.text);
            return Err(Problem::new(name.span, message));
        }
        Ok(constant)
    }

    /// The declared family that `name` names.
    pub fn declared_family(&self, name: Name) -> Result<Constant, Problem> {
        let family = self.family(name)?;
        match self.store.entry(family).value {
            None => Ok(family),
            Some(_) => Err(Problem::new(
                name.span,
                format!(
                    "`{}` is defined, and only a declared family will do here",
                    name.text
                ),
            )),
        }
    }
}

/// The first of the candidates that `name` is most likely a slip for, if any is close.
pub fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let length = name.chars().count();
    let tolerance = length.div_ceil(4).min(3).min(length.saturating_sub(1));
    candidates
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= tolerance)
        .map(|candidate| (strsim::osa_distance(name, candidate), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}
