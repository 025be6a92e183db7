//! What both searches work with.

use std::sync::Arc;

use treize_meta::{Block, Splitter, Theory};
use treize_search::Program;
use treize_signature::Signature;
use treize_unify::Constant;

/// A signature with its program, which must be prepared. Only the store's scratch is changed.
pub struct Workbench<'a> {
    /// The constants and their terms.
    pub signature: &'a mut Signature,
    /// The rules, for the machine.
    pub program: &'a mut Program,
    /// Modes, worlds and what is total.
    pub theory: &'a Theory,
}

impl<'a> Workbench<'a> {
    /// For the variables of a statement about `family`, in contexts that are made of `blocks`.
    pub fn splitter<'b>(&mut self, family: Constant, blocks: &'b [Arc<Block>]) -> Splitter<'_, 'b>
    where
        'a: 'b,
    {
        Splitter {
            store: &mut self.signature.store,
            notation: &self.signature.notation,
            theory: self.theory,
            family,
            blocks,
        }
    }
}
