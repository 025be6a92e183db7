//! Which constant stands for which literal. The kernel trusts what is said here.

use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hashbrown::HashMap;
use num_traits::ToPrimitive;
use treize_unify::Constant;

use crate::Sort;
use crate::literal::{Literal, whole};

/// These integers take the first indices, in order, and so no memory.
const IMMEDIATE: Range<i64> = -(1 << 25)..1 << 25;
const FIRST_STORED: usize = (IMMEDIATE.end - IMMEDIATE.start) as usize;

/// A literal, in a machine word if it fits one.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Packed {
    Small(Sort, i64),
    /// Never a whole number that would fit.
    Large(Arc<Literal>),
}

impl From<Literal> for Packed {
    fn from(literal: Literal) -> Packed {
        if let Literal::Number(sort, number) = &literal
            && number.is_integer()
            && let Some(small) = number.numer().to_i64()
        {
            return Packed::Small(*sort, small);
        }
        Packed::Large(Arc::new(literal))
    }
}

impl Packed {
    pub fn unpack(self) -> Literal {
        match self {
            Packed::Small(sort, small) => Literal::Number(sort, whole(small)),
            Packed::Large(literal) => Arc::unwrap_or_clone(literal),
        }
    }

    /// About how much memory it takes in the table, if it is a number.
    fn bytes(&self) -> usize {
        let entry = 4 * size_of::<Packed>();
        match self {
            Packed::Large(literal) if let Literal::Number(_, number) = &**literal => {
                let digits = (number.numer().bits() + number.denom().bits()) / 8;
                entry + 2 * size_of::<Literal>() + digits as usize
            }
            _ => entry,
        }
    }
}

/// One constant for each literal. Clones share their literals, which are never forgotten.
#[derive(Clone, Default)]
pub(crate) struct Numbering(Arc<Mutex<Table>>);

#[derive(Default)]
struct Table {
    literals: Vec<Packed>,
    constants: HashMap<Packed, Constant>,
    bytes: usize,
}

impl Numbering {
    fn table(&self) -> MutexGuard<'_, Table> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn literal(&self, constant: Constant) -> Option<Packed> {
        let index = constant.literal_index()?;
        match index.checked_sub(FIRST_STORED) {
            None => Some(Packed::Small(Sort::Integer, IMMEDIATE.start + index as i64)),
            Some(position) => self.table().literals.get(position).cloned(),
        }
    }

    pub fn constant(&self, literal: Packed) -> Constant {
        immediate(&literal).unwrap_or_else(|| self.table().constant(literal))
    }

    /// The same, unless that needs the table and it has grown past so many `bytes`.
    pub fn constant_within(&self, literal: Packed, bytes: usize) -> Option<Constant> {
        immediate(&literal).or_else(|| {
            let mut table = self.table();
            (table.bytes <= bytes).then(|| table.constant(literal))
        })
    }
}

fn immediate(literal: &Packed) -> Option<Constant> {
    match literal {
        Packed::Small(Sort::Integer, small) if IMMEDIATE.contains(small) => {
            Some(Constant::literal((small - IMMEDIATE.start) as usize))
        }
        _ => None,
    }
}

impl Table {
    fn constant(&mut self, literal: Packed) -> Constant {
        *self.constants.entry(literal).or_insert_with_key(|literal| {
            self.bytes += literal.bytes();
            self.literals.push(literal.clone());
            Constant::literal(FIRST_STORED + self.literals.len() - 1)
        })
    }
}
