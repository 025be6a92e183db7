//! Call patterns, and the orders that are written over their variables.

use hashbrown::HashMap;
use treize_signature::Signature;
use treize_syntax::{CallPattern, Mutual, Order, Polarity, Problem, Span};
use treize_unify::{Constant, Store, View};

use crate::Theory;

/// The number of arguments of a family, the implicit ones included.
pub(crate) fn arity(store: &Store, family: Constant) -> usize {
    let next = |kind: &_| match store.view(*kind) {
        View::Pi(_, _, rest) | View::Arrow(_, rest) => Some(rest),
        _ => None,
    };
    std::iter::successors(Some(store.entry(family).classifier), next).count() - 1
}

/// The call patterns of one directive.
pub(crate) struct Calls<'a> {
    patterns: &'a [CallPattern<'a>],
    pub families: Vec<Constant>,
    implicit: Vec<usize>,
}

impl<'a> Calls<'a> {
    pub fn resolve(
        signature: &Signature,
        patterns: &'a [CallPattern<'a>],
    ) -> Result<Calls<'a>, Problem> {
        let (mut families, mut implicit) = (Vec::new(), Vec::new());
        for pattern in patterns {
            let family = signature.declared_family(pattern.family)?;
            let hidden = signature.notation.implicit(family);
            let (wanted, given) = (
                arity(&signature.store, family) - hidden,
                pattern.arguments.len(),
            );
            if wanted != given {
                let message = format!(
                    "`{}` takes {wanted} arguments, but this pattern has {given}",
                    pattern.family.text
                );
                return Err(Problem::new(pattern.span, message));
            }
            families.push(family);
            implicit.push(hidden);
        }
        Ok(Calls {
            patterns,
            families,
            implicit,
        })
    }

    /// What `order` is for each family in turn. Of two patterns for one family, the later counts.
    pub fn orders(&self, order: &Order<Mutual>) -> Result<Vec<(Constant, Order<usize>)>, Problem> {
        let positions = self.resolve_order(order)?;
        let calls = self.families.iter().enumerate();
        let last: HashMap<Constant, usize> = calls
            .clone()
            .map(|(call, &family)| (family, call))
            .collect();
        calls
            .filter(|&(call, family)| last[family] == call)
            .map(|(call, &family)| Ok((family, positions.try_map(&mut |(all, _)| Ok(all[call]))?)))
            .collect()
    }

    /// Fails unless every family has a mode, in which the arguments of `order` are inputs.
    pub fn require_inputs(&self, theory: &Theory, order: &Order<Mutual>) -> Result<(), Problem> {
        let positions = self.resolve_order(order)?;
        for (call, (pattern, &family)) in self.patterns.iter().zip(&self.families).enumerate() {
            let Some(mode) = &theory.facts(family).mode else {
                let message = format!("`{}` needs a `%mode` first", pattern.family.text);
                return Err(Problem::new(pattern.family.span, message));
            };
            positions.try_map(&mut |(all, span)| match mode[all[call]] {
                Polarity::Input => Ok(()),
                _ => Err(Problem::new(
                    *span,
                    format!(
                        "an order can measure only inputs, and this is no input of `{}`",
                        pattern.family.text
                    ),
                )),
            })?;
        }
        Ok(())
    }

    /// Fails for a constraint solver's family, whose proofs are not made by its rules.
    pub fn require_own(&self, theory: &Theory) -> Result<(), Problem> {
        match self
            .families
            .iter()
            .position(|&family| theory.is_foreign(family))
        {
            Some(call) => Err(Problem::new(
                self.patterns[call].span,
                "this family is a constraint solver's",
            )),
            None => Ok(()),
        }
    }

    /// `order`, with the argument that each of its parts picks from each call.
    fn resolve_order(&self, order: &Order<Mutual>) -> Result<Order<(Vec<usize>, Span)>, Problem> {
        let mut arguments = HashMap::new();
        for (call, pattern) in self.patterns.iter().enumerate() {
            for (position, name) in pattern.arguments.iter().enumerate() {
                if let Some(name) = name
                    && arguments.insert(name.text, (call, position)).is_some()
                {
                    let message = format!("`{}` already names another argument", name.text);
                    return Err(Problem::new(name.span, message));
                }
            }
        }
        order.try_map(&mut |mutual| Ok((self.positions(mutual, &arguments)?, mutual.1)))
    }

    /// The argument that `mutual` picks from each call, given the call and position of each name.
    fn positions(
        &self,
        (names, span): &Mutual,
        arguments: &HashMap<&str, (usize, usize)>,
    ) -> Result<Vec<usize>, Problem> {
        let mut positions = vec![None; self.patterns.len()];
        for name in names {
            let missing =
                || Problem::new(name.span, format!("`{}` is in no call pattern", name.text));
            let &(call, position) = arguments.get(name.text).ok_or_else(missing)?;
            positions[call] = Some(self.implicit[call] + position);
        }
        let positions: Option<Vec<usize>> = positions.into_iter().collect();
        positions
            .filter(|positions| positions.len() == names.len())
            .ok_or_else(|| {
                Problem::new(*span, "this must name one argument of each call pattern")
                    .note("mutual families are measured together, as in `(M N) (even M) (odd N)`")
            })
    }
}
