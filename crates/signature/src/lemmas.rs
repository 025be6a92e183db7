//! Checking many proofs that have parts in common, each part once.

use treize_kernel as kernel;
use treize_unify::{Constant, Exporter, Hint, Store, Term};

use crate::Signature;

/// A copy of the kernel's signature, in which the common parts are defined. They have no names,
/// and the store knows nothing of them.
pub struct Lemmas(kernel::Signature);

impl Lemmas {
    /// None so far.
    pub fn new(signature: &Signature) -> Lemmas {
        Lemmas(signature.kernel().clone())
    }

    /// Checks `proof : ty`, which have no unknown. Later proofs may use the constant for `proof`.
    pub fn define(
        &mut self,
        store: &mut Store,
        proof: Term,
        ty: Term,
    ) -> Result<Constant, kernel::Error> {
        let (proof, ty) = self.export(store, &[], proof, ty);
        self.0.define(proof, ty)
    }

    /// Checks `proof : ty` for all values of its [unknowns](Store::unknowns).
    pub fn verify(
        &mut self,
        store: &mut Store,
        unknowns: &[Term],
        proof: Term,
        ty: Term,
    ) -> Result<(), kernel::Error> {
        let (proof, ty) = self.export(store, unknowns, proof, ty);
        self.0.verify(proof, ty)
    }

    fn export(
        &mut self,
        store: &mut Store,
        unknowns: &[Term],
        proof: Term,
        ty: Term,
    ) -> (kernel::Term, kernel::Term) {
        let mut exporter = Exporter::new(store, &mut self.0);
        for &unknown in unknowns {
            exporter.quantify(unknown, Hint::default());
        }
        (exporter.value(proof), exporter.classifier(ty))
    }
}
