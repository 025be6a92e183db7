//! What `%prove` asks for, and what `%assert` takes for granted.

use std::sync::Arc;

use treize_signature::Signature;
use treize_syntax::{Challenge, Order, Problem};
use treize_unify::Constant;

use crate::call::Calls;
use crate::obligation::Property;
use crate::theory::{Group, Member};
use crate::{Obligation, Theory};

impl Theory {
    /// The families of `challenge`, each with the order of its induction.
    pub fn inductions(
        &self,
        signature: &Signature,
        challenge: &Challenge,
    ) -> Result<Vec<(Constant, Order<usize>)>, Problem> {
        let calls = Calls::resolve(signature, &challenge.calls)?;
        calls.require_own(self)?;
        calls.require_inputs(self, &challenge.order)?;
        calls.orders(&challenge.order)
    }

    /// Takes `family` for total, in the worlds of these `blocks` unless it has its own, and gives the
    /// obligation that nobody will check. Nothing is frozen, so a real proof may still follow.
    pub fn assert(&mut self, family: Constant, blocks: &[String]) -> Obligation {
        let member = Member {
            place: 0,
            order: Order::Lexicographic(Vec::new()),
        };
        let group = Arc::new(Group {
            age: self.age(),
            members: [(family, member)].into(),
        });
        let labels = blocks.iter().filter_map(|name| self.label(name));
        let worlds = labels.flat_map(|blocks| blocks.iter().cloned()).collect();
        let facts = self.change(family);
        facts.worlds.get_or_insert(worlds);
        if facts.termination.is_none() {
            (facts.termination, facts.asserted) = (Some(group.clone()), true);
        }
        (facts.total, facts.trusted) = (true, true);
        Obligation {
            family,
            property: Property::Total(group),
        }
    }
}
