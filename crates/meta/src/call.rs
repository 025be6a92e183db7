//! Call patterns, and the orders that are written over their variables.

use hashbrown::HashMap;
use treize_signature::{Notation, Signature};
use treize_syntax::{CallPattern, Edit, Mutual, Order, Polarity, Problem, Span};
use treize_unify::{Constant, Store};

use crate::Theory;

/// The number of arguments of a family, the implicit ones included.
pub(crate) fn arity(store: &Store, family: Constant) -> usize {
    store.domains(store.entry(family).classifier)
}

/// The problem that `family` is given the wrong number of arguments by a pattern or a mode.
pub(crate) fn miscounted(
    signature: &Signature,
    family: Constant,
    giver: &str,
    given: usize,
    span: Span,
) -> Problem {
    let (name, implicit) = (
        signature.notation.name(family),
        signature.notation.implicit(family),
    );
    let wanted = arity(&signature.store, family) - implicit;
    let plural = if wanted == 1 { "" } else { "s" };
    let mut problem = Problem::new(
        span,
        format!("`{name}` takes {wanted} argument{plural}, but this {giver} has {given}"),
    );
    if let Some(origin) = signature.origin(family) {
        problem = problem.note(format!("it is declared at {}", origin.line()));
    }
    if implicit > 0 && given > wanted {
        problem = problem.note("leave its implicit arguments out");
    }
    problem
}

fn misfit(signature: &Signature, family: Constant, pattern: &CallPattern) -> Problem {
    let problem = miscounted(
        signature,
        family,
        "pattern",
        pattern.arguments.len(),
        pattern.span,
    );
    let problem = problem.note("write a name or a `_` for each argument");
    if pattern.arguments.iter().any(Option::is_some) {
        return problem;
    }
    let text = blank_pattern(&signature.store, &signature.notation, family);
    let title = format!("write `{text}`");
    problem.repair(
        title,
        vec![Edit {
            span: pattern.span,
            text,
        }],
    )
}

/// `(plus _ _ _)`.
pub(crate) fn blank_pattern(store: &Store, notation: &Notation, family: Constant) -> String {
    let explicit = arity(store, family) - notation.implicit(family);
    format!("({}{})", notation.name(family), " _".repeat(explicit))
}

/// The remedy for a family that has no `%worlds`.
pub(crate) fn declare_worlds(store: &Store, notation: &Notation, family: Constant) -> String {
    let pattern = blank_pattern(store, notation, family);
    format!(
        "put `%worlds () {pattern}.` after its rules, with the blocks that it may assume in the `()`"
    )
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
                return Err(misfit(signature, family, pattern));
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
                return Err(Problem::new(pattern.family.span, message)
                    .note("a `%mode` marks each argument as an input, `+`, or an output, `-`"));
            };
            positions.try_map(&mut |(all, span)| match mode[all[call]] {
                Polarity::Input => Ok(()),
                _ => Err(Problem::new(
                    *span,
                    format!(
                        "an order can measure only inputs, and this is no input of `{}`",
                        pattern.family.text
                    ),
                )
                .note("name an argument that its `%mode` marks with `+`")),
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
                    return Err(Problem::new(name.span, message)
                        .note("give each argument its own name, or `_`"));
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
            let missing = || {
                Problem::new(name.span, format!("`{}` is in no call pattern", name.text)).note(
                    "write it in the pattern, in place of the argument that is to get smaller",
                )
            };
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
