//! Case analysis, by the head of a canonical form.

use crate::budget::{Refusal, Result, descend, require};
use crate::case::Case;
use crate::proof::Choice;
use crate::term::{Head, Node, Telescope, Term, Variable};
use crate::unify::Outcome;

impl Case<'_> {
    /// A new variable, as a term, for an object `Γ ⊢ M : ty` that exists.
    ///
    /// Strengthening: a bound variable can occur in `M` only if its family is subordinate to that
    /// of `M`. This rests on the types of Ψ, so it is used only where the worlds account for those.
    pub fn fresh(&mut self, context: &[Term], ty: &Term) -> Result<Term> {
        let ((own, target), (family, _)) = (ty.binders(), ty.target()?);
        let binders = [context, &own].concat();
        let mut kept = Vec::new();
        for binder in &binders {
            let can_occur = self
                .checker
                .theory
                .is_subordinate(binder.target()?.0, family);
            kept.push(can_occur || !self.sees(family));
        }
        let body = match self.declare_over(&binders, target, &kept)? {
            None => self.declare_over(&binders, target, &vec![true; kept.len()])?,
            strengthened => strengthened,
        };
        body.ok_or(Refusal("a type is not closed"))?
            .under_lambdas(own.len())
    }

    /// The heads that `X : {Γ} a P⃗` may have under θ: a variable of Γ, one of Ψ, or a constant.
    pub fn choices(&self, variable: Variable) -> Result<Vec<Choice>> {
        let (ty, solution) = self.variable(variable)?;
        require(solution.is_none(), "a variable is split that is solved")?;
        let (family, indices) = ty.target()?;
        let is_seen = self.sees(family);
        require(is_seen, "a family is split that the worlds ignore")?;
        let (theory, mut choices) = (self.checker.theory, Vec::new());
        for (position, binder) in ty.binders().0.iter().enumerate() {
            if binder.target()?.0 == family {
                choices.push(Choice::Local(position));
            }
        }
        for &block in &self.statement.worlds {
            let schema = theory.block(block)?;
            let binders = self.checker.classifier(schema.schema)?.binders().0;
            for (position, declaration) in binders.iter().skip(schema.some).enumerate() {
                if declaration.target()?.0 == family {
                    choices.push(Choice::Parameter(block, position));
                }
            }
        }
        for &constant in theory.constructors(family) {
            if !self.differ(indices, self.checker.classifier(constant)?.target()?.1)? {
                choices.push(Choice::Constant(constant));
            }
        }
        Ok(choices)
    }

    /// A quick test for a clash: whether `general` has a constant where `indices` have another head
    /// that is rigid.
    fn differ(&self, indices: &[Term], general: &[Term]) -> Result<bool> {
        let _level = descend()?;
        for (index, general) in indices.iter().zip(general) {
            if let Node::Apply(constant @ Head::Constant(_), parts) = general.node()
                && let Node::Apply(head, arguments) = self.resolve(index)?.node()
                && !matches!(head, Head::Variable(_))
                && (head != constant || self.differ(arguments, parts)?)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Supposes that `X : {Γ} a P⃗` has one of its [choices](Case::choices), `h : {y⃗:B⃗} a Q⃗`. Then
    /// `X = [Γ] h Y⃗` for some objects `Y⃗`, and `P⃗ = Q⃗[Y⃗]`.
    pub fn suppose(&mut self, variable: Variable, choice: Choice) -> Result<Outcome> {
        let ty = self.variable(variable)?.0.clone();
        let (context, _) = ty.binders();
        let head = match choice {
            Choice::Local(position) => Head::Bound((context.len() - 1 - position) as u32),
            Choice::Parameter(block, position) => {
                Head::Parameter(self.instantiate(block)?, position as u32)
            }
            Choice::Constant(constant) => Head::Constant(constant),
        };
        let mut telescope = Telescope::new(self.classifier(&context, head)?);
        while let Some(domain) = telescope.domain()? {
            telescope.supply(self.fresh(&context, &domain)?);
        }
        let found = telescope.rest()?;
        let body = Term::new(Node::Apply(head, telescope.values.into()))?;
        self.solve(variable, body.under_lambdas(context.len())?);
        let (wanted, found) = (
            ty.target()?.1.iter().cloned(),
            found.target()?.1.iter().cloned(),
        );
        self.unify(wanted.zip(found).collect())
    }
}
