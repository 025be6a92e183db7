//! Lists of distinct variables: the arguments that make an equation solvable (Miller, 1991).

use smallvec::SmallVec;

use crate::{Head, Level, Meta, Store, Term};

/// A parameter or a loose index, ordered from the outermost to the innermost.
#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Variable(u32);

impl Variable {
    pub fn parameter(level: Level) -> Variable {
        Variable(level.0)
    }

    pub fn bound(index: u32) -> Variable {
        Variable(!index)
    }

    pub fn head(self) -> Head {
        if self.0 < 1 << 31 {
            Head::Parameter(Level(self.0))
        } else {
            Head::Bound(!self.0)
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Pattern {
    variables: SmallVec<[Variable; 8]>,
    /// Variables nearly always ascend, and can then be found by bisection.
    shuffled: bool,
}

impl Pattern {
    /// Adds a variable, unless it is there already.
    #[inline]
    pub fn push(&mut self, variable: Variable) -> bool {
        self.shuffled |= self.variables.last().is_some_and(|&last| last >= variable);
        let repeated = self.shuffled && self.variables.contains(&variable);
        if !repeated {
            self.variables.push(variable);
        }
        !repeated
    }

    pub fn pop(&mut self) {
        self.variables.pop();
    }

    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The index that `variable` has under a λ for each variable of the pattern.
    #[inline]
    pub fn invert(&self, variable: Variable) -> Option<u32> {
        let position = if self.shuffled {
            self.variables.iter().position(|&known| known == variable)?
        } else {
            self.variables.binary_search(&variable).ok()?
        };
        Some((self.variables.len() - 1 - position) as u32)
    }
}

impl Store {
    /// Whether the arguments of `term`, which `meta` heads, are a pattern.
    pub fn is_pattern(&mut self, meta: Meta, term: Term) -> bool {
        self.pattern(meta, term).is_some()
    }

    /// The arguments of `term`, an application of `meta`, if they are distinct variables that
    /// `meta` cannot see by itself.
    #[inline]
    pub(crate) fn pattern(&mut self, meta: Meta, term: Term) -> Option<Pattern> {
        let depth = self.depth(self.scope_of(meta));
        let mut pattern = Pattern::default();
        for index in 0..self.arity(term) {
            let variable = match self.eta_head(self.argument(term, index))? {
                Head::Bound(index) => Variable::bound(index),
                Head::Parameter(level) if level > depth => Variable::parameter(level),
                _ => return None,
            };
            if !pattern.push(variable) {
                return None;
            }
        }
        Some(pattern)
    }
}
