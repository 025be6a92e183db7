//! Proofs. One that uses an answer only cites it, and is written out when that is asked for.

use std::collections::BinaryHeap;

use hashbrown::HashMap;
use treize_unify::{Constant, Head, Scope, Store, Term, Terms, limits};

use super::Table;
use super::answer::{Answer, AnswerId, Citations};
use super::archive::{Copied, Meaning, NodeId};
use crate::Derivation;

/// An answer as a theorem: `⊢ proof : ty`, with no unknown.
pub struct Lemma {
    /// The goal that it answers, quantified over what the answer leaves open.
    pub ty: Term,
    /// It may mention the constants that earlier lemmas were given.
    pub proof: Term,
}

/// A proof that cites answers.
pub struct Sketch {
    term: Term,
    unknowns: Vec<Term>,
    copied: Copied,
    cites: Citations,
    /// With each citation written out.
    size: u64,
}

impl Table {
    pub fn sketch(&mut self, store: &mut Store, proof: Derivation) -> Option<Sketch> {
        let unknowns = store.unknowns(&[proof.term]).ok()?;
        let copied = self.archive.save(store, &unknowns, &[proof.term]);
        let cites = self.archive.take_citations();
        Some(Sketch {
            term: proof.term,
            size: self.full_size(proof.size, &cites),
            unknowns,
            copied,
            cites,
        })
    }

    /// `sketch` with its citations written out, each answer's proof once.
    pub fn write_out(&mut self, store: &mut Store, sketch: &Sketch) -> Derivation {
        let mut proofs = HashMap::new();
        for id in self.unseen(&sketch.cites, |_| false) {
            let copied = self.answers[id.index()].copied.clone();
            let (scope, parameters) = self.archive.load_as_parameters(store, &copied);
            let meaning: Meaning = &|_, cited| proofs[&cited];
            let proof = (self.archive).load_proof(store, proof_of(&copied), &parameters, meaning);
            proofs.insert(id, store.lambda_over(Scope::EMPTY, scope, proof));
        }
        sketch.complete(self, store, |_, _, cited| proofs[&cited])
    }

    /// `sketch` with a constant for each citation. `define` is asked for those that are still
    /// missing, and is given each answer at most once, after those that it cites.
    pub fn abridge<E>(
        &mut self,
        store: &mut Store,
        sketch: &Sketch,
        mut define: impl FnMut(&mut Store, Lemma) -> Result<Constant, E>,
    ) -> Result<Derivation, E> {
        /// The kernel's copy of a short lemma.
        const BYTES: usize = 192;
        let is_checked = |id: AnswerId| self.answers[id.index()].checked_as.is_some();
        for id in self.unseen(&sketch.cites, is_checked) {
            let constant = store.tentatively(|store| {
                let lemma = self.lemma(store, id);
                define(store, lemma)
            })?;
            self.answers[id.index()].checked_as = Some(constant);
            self.charge(store, BYTES);
        }
        Ok(sketch.complete(self, store, constant_for))
    }

    fn lemma(&mut self, store: &mut Store, id: AnswerId) -> Lemma {
        let (answers, archive) = (&self.answers, &mut self.archive);
        let answer = &answers[id.index()];
        let (scope, parameters) = archive.load_as_parameters(store, &answer.copied);
        let meaning: Meaning = &|store, cited| constant_for(answers, store, cited);
        let terms = answer.copied.terms().iter();
        let mut values: Terms = terms
            .map(|&node| archive.load_proof(store, node, &parameters, meaning))
            .collect();
        let proof = values.pop().expect("an answer ends with its proof");
        archive.forget_loaded();
        let goal = self.entries[answer.entry.0 as usize].goal.terms()[0];
        let goal = archive.load(store, goal, &values);
        Lemma {
            ty: store.pi_over_all(scope, goal),
            proof: store.lambda_over(Scope::EMPTY, scope, proof),
        }
    }

    /// The answers that `cites` lead to without passing one that `is_seen`, oldest first.
    fn unseen(&self, cites: &[AnswerId], is_seen: impl Fn(AnswerId) -> bool) -> Citations {
        // A heap gives the newest first, so the citations of one answer come out together.
        let mut pending = BinaryHeap::from_iter(cites.iter().copied().filter(|&id| !is_seen(id)));
        let mut found = Citations::new();
        while let Some(id) = pending.pop() {
            limits::poll();
            if found.last() != Some(&id) {
                found.push(id);
                let cites = self.answers[id.index()].cites.iter().copied();
                pending.extend(cites.filter(|&cited| !is_seen(cited)));
            }
        }
        found.reverse();
        found
    }
}

impl Sketch {
    fn complete(
        &self,
        table: &mut Table,
        store: &mut Store,
        meaning: impl Fn(&[Answer], &mut Store, AnswerId) -> Term,
    ) -> Derivation {
        let (answers, archive) = (&table.answers, &mut table.archive);
        let term = if self.cites.is_empty() {
            self.term
        } else {
            archive.forget_loaded();
            let meaning: Meaning = &|store, cited| meaning(answers, store, cited);
            archive.load_proof(store, proof_of(&self.copied), &self.unknowns, meaning)
        };
        Derivation {
            term,
            size: self.size,
        }
    }
}

fn proof_of(copied: &Copied) -> NodeId {
    *copied.terms().last().expect("a proof comes last")
}

fn constant_for(answers: &[Answer], store: &mut Store, cited: AnswerId) -> Term {
    let constant = answers[cited.index()].checked_as;
    store.atom(Head::Constant(
        constant.expect("a lemma is checked before its users"),
    ))
}
