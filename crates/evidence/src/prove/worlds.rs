//! Dividing a context into instances of a lemma's blocks.

use treize_certificate::{BlockId, BlockUse, Case, Head, Result, Statement, Term, descend};

use super::matching::{Matcher, Values};

/// How each block of the theorem that `callee` lacks divides into its blocks, if all do.
pub(crate) fn divisions(case: &Case, callee: &Statement) -> Result<Option<Vec<Vec<BlockUse>>>> {
    let lacking = case
        .statement
        .worlds
        .iter()
        .filter(|block| !callee.worlds.contains(block));
    let divide_block = |&block| {
        let block = case.checker.theory.block(block)?;
        divide(
            case,
            callee,
            &case.checker.classifier(block.schema)?.binders().0,
            block.some,
        )
    };
    lacking.map(divide_block).collect()
}

/// Instances that take in all that `callee` sees of `context`, from position `first` on.
pub(super) fn divide(
    case: &Case,
    callee: &Statement,
    context: &[Term],
    first: usize,
) -> Result<Option<Vec<BlockUse>>> {
    let mut search = Division {
        case,
        callee,
        context,
        is_taken: (0..context.len())
            .map(|position| position < first)
            .collect(),
        uses: Vec::new(),
    };
    Ok(search.rest()?.then_some(search.uses))
}

struct Division<'d, 'a> {
    case: &'d Case<'a>,
    callee: &'d Statement,
    context: &'d [Term],
    is_taken: Vec<bool>,
    uses: Vec<BlockUse>,
}

/// An instance that is being put together.
struct Candidate {
    block: BlockId,
    binders: Vec<Term>,
    some: usize,
    /// The position that it must take in.
    anchor: usize,
}

impl Division<'_, '_> {
    /// Whether what is not yet taken divides.
    fn rest(&mut self) -> Result<bool> {
        let _level = descend()?;
        let theory = self.case.checker.theory;
        for (anchor, ty) in self.context.iter().enumerate() {
            if self.is_taken[anchor] || !theory.is_subordinate(ty.target()?.0, self.callee.family) {
                continue;
            }
            for &block in &self.callee.worlds {
                let schema = theory.block(block)?;
                let candidate = Candidate {
                    block,
                    binders: self.case.checker.classifier(schema.schema)?.binders().0,
                    some: schema.some,
                    anchor,
                };
                if self.extend(
                    &candidate,
                    &Values::unknown(candidate.some)?,
                    &mut Vec::new(),
                )? {
                    return Ok(true);
                }
            }
            return Ok(false);
        }
        Ok(true)
    }

    /// Whether `candidate`, whose first declarations are `taken`, can be completed, and the rest divided.
    fn extend(
        &mut self,
        candidate: &Candidate,
        values: &Values,
        taken: &mut Vec<usize>,
    ) -> Result<bool> {
        let visible = candidate.some + taken.len();
        let has_anchor = taken.contains(&candidate.anchor);
        let Some(wanted) = candidate.binders.get(visible) else {
            return Ok(has_anchor && self.complete(candidate, values, taken)?);
        };
        let end = if has_anchor {
            self.context.len()
        } else {
            candidate.anchor + 1
        };
        for position in taken.last().map_or(0, |last| last + 1)..end {
            if self.is_taken[position] || self.context[position].target()?.0 != wanted.target()?.0 {
                continue;
            }
            let ty = self.under_declarations(position, taken)?;
            let (mut matcher, mut values) = (Matcher::new(self.case), values.clone());
            let agree = matcher.agree(taken.len() as u32, [(wanted, &ty)])?;
            if agree && matcher.assign(&mut values, candidate.some)? {
                self.is_taken[position] = true;
                taken.push(position);
                if self.extend(candidate, &values, taken)? {
                    return Ok(true);
                }
                taken.pop();
                self.is_taken[position] = false;
            }
        }
        Ok(false)
    }

    /// The type at `position`, under a binder of its own for each of the variables that are `taken`,
    /// as a declaration stands in its block.
    fn under_declarations(&self, position: usize, taken: &[usize]) -> Result<Term> {
        let variable = |(earlier, ty)| {
            let own = taken
                .iter()
                .rev()
                .position(|&declaration| declaration == earlier);
            let index = own.unwrap_or(taken.len() + self.context.len() - 1 - earlier);
            Term::expansion(Head::Bound(index as u32), &[], ty)
        };
        let variables = self.context[..position].iter().enumerate().map(variable);
        self.context[position].instantiate(&variables.collect::<Result<Vec<_>>>()?)
    }

    fn complete(
        &mut self,
        candidate: &Candidate,
        values: &Values,
        taken: &[usize],
    ) -> Result<bool> {
        if values.is_known.contains(&false) {
            return Ok(false);
        }
        self.uses.push(BlockUse {
            block: candidate.block,
            some: values.terms.clone(),
            declarations: taken.to_vec(),
        });
        let divides = self.rest()?;
        if !divides {
            self.uses.pop();
        }
        Ok(divides)
    }
}
