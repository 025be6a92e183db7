//! Numbers, strings, and the proofs of facts about them. The kernel trusts what is said here.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::Sort;
use crate::catalogue::Relation;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Literal {
    /// A boolean is 0 or 1.
    Number(Sort, BigRational),
    Text(String),
    /// A proof that the relation holds of these numbers. Only [`Literal::fact`] makes one.
    Fact(Sort, Relation, Vec<BigRational>),
}

pub(crate) fn whole(number: impl Into<BigInt>) -> BigRational {
    BigRational::from_integer(number.into())
}

impl Literal {
    /// The number, if it is one of `sort`.
    pub fn number(sort: Sort, number: BigRational) -> Option<Literal> {
        let as_word = if number.is_integer() {
            number.to_integer().to_u32()
        } else {
            None
        };
        let fits = match sort {
            Sort::Rational => true,
            Sort::Integer => number.is_integer(),
            Sort::Word => as_word.is_some(),
            Sort::Boolean => as_word.is_some_and(|word| word <= 1),
            Sort::String => false,
        };
        fits.then_some(Literal::Number(sort, number))
    }

    /// The proof of `left > 0` or `left >= 0`, or of a sum, product or quotient of two words.
    pub fn fact(
        sort: Sort,
        relation: Relation,
        left: BigRational,
        right: BigRational,
    ) -> Option<Literal> {
        let result = match relation {
            Relation::Greater | Relation::AtLeast => {
                let holds = left.is_positive() || left.is_zero() && relation == Relation::AtLeast;
                return (holds && right.is_zero())
                    .then(|| Literal::Fact(sort, relation, vec![left, right]));
            }
            Relation::Sum => &left + &right,
            Relation::Product => &left * &right,
            Relation::Quotient if right.is_zero() => return None,
            Relation::Quotient => (&left / &right).floor(),
        };
        Literal::number(sort, result.clone())?;
        Some(Literal::Fact(sort, relation, vec![left, right, result]))
    }

    /// What `text` means in `sort`, which has these relations.
    pub fn parse(sort: Sort, relations: &[Relation], text: &str) -> Option<Literal> {
        let number = |text: &str| {
            parse_number(sort, text).filter(|value| Literal::number(sort, value.clone()).is_some())
        };
        let fact = |&relation: &Relation| {
            let (left, right) = text.split_once(relation.sign())?;
            Literal::fact(sort, relation, number(left)?, number(right)?)
        };
        match sort {
            Sort::String => Some(Literal::Text(
                text.strip_prefix('"')?.strip_suffix('"')?.to_owned(),
            )),
            Sort::Boolean => Literal::number(
                sort,
                whole(
                    ["false", "true"]
                        .iter()
                        .position(|&spelling| spelling == text)?,
                ),
            ),
            _ => number(text)
                .map(|value| Literal::Number(sort, value))
                .or_else(|| relations.iter().find_map(fact)),
        }
    }
}

fn parse_number(sort: Sort, text: &str) -> Option<BigRational> {
    let digits = |text: &str| {
        if !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        text.parse::<BigInt>().ok()
    };
    let unsigned = text.strip_prefix('~').unwrap_or(text);
    let size = match unsigned.split_once('/') {
        Some((above, below)) if sort == Sort::Rational => BigRational::new(
            digits(above)?,
            digits(below).filter(|divisor| !divisor.is_zero())?,
        ),
        _ => whole(digits(unsigned)?),
    };
    Some(if unsigned.len() < text.len() {
        -size
    } else {
        size
    })
}

impl fmt::Display for Literal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |number: &BigRational| number.to_string().replace('-', "~");
        match self {
            Literal::Number(Sort::Boolean, number) => write!(formatter, "{}", !number.is_zero()),
            Literal::Number(_, number) => formatter.write_str(&show(number)),
            Literal::Text(text) => write!(formatter, "\"{text}\""),
            Literal::Fact(_, relation, numbers) => write!(
                formatter,
                "{}{}{}",
                show(&numbers[0]),
                relation.sign(),
                show(&numbers[1])
            ),
        }
    }
}
