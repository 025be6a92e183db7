//! Inputs near earlier ones. Where the hypotheses are hard to meet, most tries from nothing fail,
//! and it is better to keep an input that met them and to grow one part of it anew.

use hashbrown::{HashMap, HashSet};
use treize_signature::Signature;
use treize_unify::{Head, Term, View, limits};

use super::guide::{Policy, Taste};
use super::shrink::{cut_out, parts};
use super::witness::{Witness, implicit};
use super::{Find, Refuter};

/// A larger input is not kept.
const LARGEST: u32 = 120;
/// A new part has about 1, 2, 4, … of fuel.
const SCALES: usize = 3;

/// A head, the position of one of its arguments, and the head of that.
type Link = (Head, usize, Head);

struct Specimen {
    witness: Witness,
    size: u32,
    /// The work that has gone to its variations.
    spent: u64,
}

/// The inputs that were the first to have some link, or to have it so often.
#[derive(Default)]
pub(super) struct Stock {
    specimens: Vec<Specimen>,
    /// Each with the logarithm of how often an input had it.
    links: HashSet<(Link, u32)>,
}

impl Stock {
    /// Keeps the ground `inputs` if they show something new.
    pub fn offer(&mut self, signature: &mut Signature, inputs: &[Term], size: u32) {
        if size > LARGEST {
            return;
        }
        let known = self.links.len();
        let links = count_links(signature, inputs).into_iter();
        (self.links).extend(links.map(|(link, count)| (link, count.ilog2())));
        if self.links.len() > known {
            self.specimens.push(Specimen {
                witness: Witness::copy(&mut signature.store, inputs),
                size,
                spent: 0,
            });
        }
    }
}

fn count_links(signature: &mut Signature, inputs: &[Term]) -> HashMap<Link, u32> {
    let mut counts = HashMap::new();
    let mut pending = Vec::from_iter(inputs.iter().map(|&input| (None, input)));
    while let Some((place, term)) = pending.pop() {
        limits::poll();
        match signature.store.inspect(term) {
            (_, View::Lambda(_, body)) => pending.push((place, body)),
            (term, View::Apply(head)) => {
                if let Some((parent, position)) = place {
                    *counts.entry((parent, position, head)).or_default() += 1;
                }
                let arguments = signature.store.arguments(term).iter().enumerate();
                let written = arguments.skip(implicit(signature, head));
                pending.extend(written.map(|(position, &part)| (Some((head, position)), part)));
            }
            _ => {}
        }
    }
    counts
}

impl Refuter<'_> {
    pub(super) fn vary(&mut self, allowance: u64) {
        if self.statement.hypotheses.is_empty() || self.stock.specimens.is_empty() {
            return;
        }
        let end = self.work() + allowance;
        while self.work() < end && !self.is_over() {
            // Of two at random, the one that has had less. So new ones soon catch up.
            let specimens = &self.stock.specimens;
            let [one, other] = [(); 2].map(|()| self.random.usize(..specimens.len()));
            let chosen = std::cmp::min_by_key(one, other, |&index| specimens[index].spent);
            let (witness, size) = (specimens[chosen].witness.clone(), specimens[chosen].size);
            let before = self.work();
            self.best = self.regrow_a_part(&witness, size);
            self.stock.specimens[chosen].spent += self.work() - before;
        }
    }

    /// Keeps the derivation of one hypothesis but for a part. That part and the other hypotheses are
    /// derived anew, and so is whatever the derivation does not determine.
    fn regrow_a_part(&mut self, witness: &Witness, size: u32) -> Option<Find> {
        self.generated += 1;
        let (mut arguments, mut hypotheses) = (self.open(), self.statement.hypotheses.clone());
        let mut places = Vec::new();
        for (&position, shape) in self.statement.inputs.iter().zip(&witness.0) {
            if hypotheses.contains(&position) {
                let parts = parts(self.workbench.signature, shape).into_iter();
                places.extend(parts.map(|part| (position, shape, part)));
            }
        }
        let (kept, shape, part) = places[self.random.usize(..places.len())];
        let signature = &mut *self.workbench.signature;
        let cut = cut_out(signature, shape, part, arguments[kept].ty)?;
        signature.store.unify(arguments[kept].term, cut.term).ok()?;
        hypotheses.retain(|&hypothesis| hypothesis != kept);
        if let Some(hole) = cut.hole {
            hypotheses.push(arguments.len());
            arguments.push(hole);
        }
        self.random.shuffle(&mut hypotheses);
        let scale = self.random.usize(..SCALES);
        let policy = Policy::Random(Taste::draw(&mut self.random, scale, hypotheses.is_empty()));
        let work = 60 + 2 * u64::from(size);
        (self.attempt(&arguments, &hypotheses, policy, work, usize::MAX)).find
    }
}
