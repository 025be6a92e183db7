//! What the kernel takes on trust from constraint domains, if any is installed.

use crate::Constant;
use crate::check::Checker;
use crate::evaluate::{Form, Spine, Value};

/// A part of an expression in postfix form.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// A literal or an operator.
    Constant(Constant),
    /// Any other term. Those that the kernel finds equal have the same number.
    Atom(usize),
}

/// A theory of literals and operators. The kernel asks it these three things, and believes it.
pub trait Oracle: Send + Sync {
    /// How many operands `constant` takes, if it is an operator.
    fn operands(&self, constant: Constant) -> Option<usize>;

    /// The type of a literal: a family, applied to literals.
    fn type_of(&self, literal: Constant) -> Option<(Constant, Vec<Constant>)>;

    /// Whether two expressions, of the sort of `operator`, are equal whatever their atoms are.
    fn equal(&self, operator: Constant, left: &[Symbol], right: &[Symbol]) -> bool;
}

impl Checker<'_> {
    /// The operator at the head of `form`, and how many operands it takes.
    pub(crate) fn operator(&self, form: Form) -> Option<(Constant, usize)> {
        let (Some(oracle), Form::Constant(constant)) = (self.oracle, form) else {
            return None;
        };
        Some((constant, oracle.operands(constant)?))
    }

    /// Decides `left ≡ right`, given as forms with their arguments, of which one is an operation.
    pub(crate) fn equal_in_theory(
        &mut self,
        operator: Constant,
        sides: [(Form, Spine); 2],
    ) -> bool {
        let mut atoms = Vec::new();
        let [left, right] = sides.map(|side| self.postfix(side, &mut atoms));
        self.oracle
            .is_some_and(|oracle| oracle.equal(operator, &left, &right))
    }

    fn postfix(&mut self, whole: (Form, Spine), atoms: &mut Vec<(Form, Spine)>) -> Vec<Symbol> {
        let (mut symbols, mut pending) = (Vec::new(), vec![whole]);
        while let Some((mut form, mut spine)) = pending.pop() {
            while let Some((_, value)) = self.definition(form) {
                form = self.evaluate(value, &mut spine);
            }
            symbols.push(match form {
                Form::Constant(it)
                    if it.literal_index().is_some() || self.operator(form).is_some() =>
                {
                    pending.extend(spine.into_iter().rev().map(|operand| self.opened(operand)));
                    Symbol::Constant(it)
                }
                _ => Symbol::Atom(self.atom((form, spine), atoms)),
            });
        }
        symbols.reverse();
        symbols
    }

    fn opened(&mut self, value: Value) -> (Form, Spine) {
        let mut spine = Spine::new();
        (self.evaluate(value, &mut spine), spine)
    }

    /// This alone recurses, once for each operation that is nested within an atom.
    fn atom(&mut self, atom: (Form, Spine), atoms: &mut Vec<(Form, Spine)>) -> usize {
        let mut is_same = |(form, spine): &(Form, Spine)| {
            let mut pairs = spine.iter().zip(&atom.1);
            (*form, spine.len()) == (atom.0, atom.1.len())
                && pairs.all(|(&other, &own)| self.equal(other, own))
        };
        atoms.iter().position(&mut is_same).unwrap_or_else(|| {
            atoms.push(atom);
            atoms.len() - 1
        })
    }
}
