//! The typing rules of canonical LF. `Γ` is a list of types that extends Ψ, each under those before
//! it. Each judgment holds under θ, since θ gives every variable an object of its type.

use crate::budget::{Refusal, Result, descend, require};
use crate::case::Case;
use crate::term::{Head, Node, Telescope, Term};

impl Case<'_> {
    /// `Γ ⊢ ty : type`.
    pub(crate) fn check_type(&self, context: &mut Vec<Term>, ty: &Term) -> Result<()> {
        let _level = descend()?;
        if let Node::Pi(domain, rest) = ty.node() {
            self.check_type(context, domain)?;
            return under(context, domain, |context| self.check_type(context, rest));
        }
        let kind = self.infer(context, ty)?;
        require(matches!(kind.node(), Node::Type), "a type is expected")
    }

    /// `Γ ⊢ term ⇐ ty`, where `ty` is a type.
    pub(crate) fn check(&self, context: &mut Vec<Term>, term: &Term, ty: &Term) -> Result<()> {
        let _level = descend()?;
        if let (Node::Lambda(body), Node::Pi(domain, rest)) = (term.node(), ty.node()) {
            return under(context, domain, |context| self.check(context, body, rest));
        }
        let found = self.infer(context, term)?;
        require(self.equal(&found, ty)?, "a term has the wrong type")
    }

    /// `Γ ⊢ h M1 … Mn ⇒ P`, where `P` is no function type.
    pub fn infer(&self, context: &mut Vec<Term>, term: &Term) -> Result<Term> {
        let Node::Apply(head, arguments) = term.node() else {
            return Err(Refusal("an application is expected"));
        };
        let mut telescope = Telescope::new(self.classifier(context, *head)?);
        for argument in arguments {
            self.check(context, argument, &telescope.next_domain()?)?;
            telescope.supply(argument.clone());
        }
        require(telescope.domain()?.is_none(), "a term is not η-long")?;
        telescope.rest()
    }

    /// `Γ ⊢ head ⇒ A`.
    pub fn classifier(&self, context: &[Term], head: Head) -> Result<Term> {
        match head {
            Head::Constant(constant) => {
                let is_declared = self.checker.value(constant)?.is_none();
                require(is_declared, "a definition is not unfolded")?;
                self.checker.classifier(constant)
            }
            Head::Bound(index) => {
                let ty = context.iter().nth_back(index as usize);
                ty.ok_or(Refusal("a variable is not bound"))?
                    .shifted(index + 1)
            }
            Head::Variable(variable) => Ok(self.variable(variable)?.0.clone()),
            Head::Parameter(instance, position) => {
                let ty = self.instance(instance)?.2.get(position as usize);
                ty.cloned()
                    .ok_or(Refusal("a block has no such declaration"))
            }
        }
    }
}

/// Runs `work` in `Γ, x:ty`.
pub(crate) fn under<T>(
    context: &mut Vec<Term>,
    ty: &Term,
    work: impl FnOnce(&mut Vec<Term>) -> T,
) -> T {
    context.push(ty.clone());
    let result = work(context);
    context.pop();
    result
}
