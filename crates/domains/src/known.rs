//! Operations on known numbers, worked out as they are built, so that a loop which counts does not
//! pile up `N - 1 - 1 - …`. What is left alone here is still understood by the solvers.

use treize_unify::{Constant, Head, Store, Term, View};

use crate::catalogue::Operator;
use crate::literal::Literal;
use crate::normal::Normal;
use crate::numbering::Packed;
use crate::{Domains, Role, Sort};

/// It looks at so many nodes, lest a long sum with an unknown in it be walked at each addition.
const MOST_NODES: u32 = 32;
/// Squaring doubles a number's length, and nothing may ever ask for the result.
const MOST_BITS: u64 = 1 << 12;
/// Literals are never freed. Past this, results stay terms, which the limit on memory counts.
const MOST_BYTES: usize = 128 << 20;

impl Domains {
    /// The literal that `operation` comes to, if that is cheap to find and to keep.
    pub(crate) fn work_out(&self, store: &mut Store, operation: Term) -> Option<Constant> {
        let value = self.known(store, operation, &mut { MOST_NODES })?;
        self.numbering.constant_within(value, MOST_BYTES)
    }

    /// The value of `term`, if it is plainly a number that fits a machine word.
    pub(crate) fn small(&self, store: &mut Store, term: Term) -> Option<i64> {
        match self.known(store, term, &mut { MOST_NODES })? {
            Packed::Small(_, small) => Some(small),
            Packed::Large(_) => None,
        }
    }

    fn known(&self, store: &mut Store, term: Term, nodes_left: &mut u32) -> Option<Packed> {
        *nodes_left = nodes_left.checked_sub(1)?;
        let (term, view) = store.inspect(term);
        let constant = match view {
            View::Apply(Head::Constant(literal)) => return self.numbering.literal(literal),
            View::Apply(Head::Defined(constant)) => constant,
            _ => return None,
        };
        let arity = store.arity(term);
        match self.role(constant) {
            Some((sort, Role::Operator(operator)))
                if sort != Sort::String && arity == operator.operands() =>
            {
                let first = self.known(store, store.argument(term, 0), nodes_left)?;
                let second = match arity {
                    2 => Some(self.known(store, store.argument(term, 1), nodes_left)?),
                    _ => None,
                };
                in_words(sort, operator, &first, second.as_ref())
                    .or_else(|| exactly(sort, operator, [first].into_iter().chain(second)))
            }
            None if arity == 0 => self.known(store, store.entry(constant).value?, nodes_left),
            _ => None,
        }
    }
}

/// `None` if an operand or the result does not fit.
fn in_words(
    sort: Sort,
    operator: Operator,
    first: &Packed,
    second: Option<&Packed>,
) -> Option<Packed> {
    let (Sort::Integer | Sort::Rational, &Packed::Small(_, first)) = (sort, first) else {
        return None;
    };
    let result = match (operator, second) {
        (Operator::Negate, None) => first.checked_neg(),
        (Operator::Add, Some(&Packed::Small(_, second))) => first.checked_add(second),
        (Operator::Subtract, Some(&Packed::Small(_, second))) => first.checked_sub(second),
        (Operator::Multiply, Some(&Packed::Small(_, second))) => first.checked_mul(second),
        _ => None,
    };
    Some(Packed::Small(sort, result?))
}

fn exactly(
    sort: Sort,
    operator: Operator,
    operands: impl Iterator<Item = Packed>,
) -> Option<Packed> {
    let operands = operands.map(|operand| Normal::literal(operand.unpack()));
    let mut stack = operands.collect::<Option<_>>()?;
    Normal::operate(sort, operator, &mut stack)?;
    let Normal::Sum(sum) = stack.pop()? else {
        return None;
    };
    let number = sum.as_constant()?;
    let bits = number.numer().bits() + number.denom().bits();
    (bits <= MOST_BITS).then(|| Literal::Number(sort, number).into())
}
