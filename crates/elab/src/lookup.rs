//! The constants that directives name.

use treize_print::nearest;
use treize_syntax::{Name, Problem};
use treize_unify::Constant;

use crate::Signature;

impl Signature {
    /// The constant that `name` names.
    pub fn constant(&self, name: Name) -> Result<Constant, Problem> {
        self.notation.lookup(name.text).ok_or_else(|| {
            let problem = Problem::new(name.span, format!("`{}` is not declared", name.text));
            match nearest(name.text, self.notation.names()) {
                Some(near) => problem.note(format!("did you mean `{near}`?")),
                None => problem,
            }
        })
    }

    /// The family, declared or defined, that `name` names.
    pub fn family(&self, name: Name) -> Result<Constant, Problem> {
        let constant = self.constant(name)?;
        match self.is_object(constant) {
            false => Ok(constant),
            true => Err(Problem::new(
                name.span,
                format!("`{}` is an object, not a type family", name.text),
            )),
        }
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
