//! Certifying a derivation that nobody will look at, a piece at a time.
//!
//! A long search pauses now and then. What it has done becomes a [`Lemma`], which says that the
//! goals still open imply the query, and its log is freed. The next piece cites that lemma.

use treize_elab::Refusal;
use treize_search::{Piece, Program, Search, Stop};
use treize_signature::{Lemma, Signature};
use treize_unify::{Circular, Hint, Term, limits};

use crate::failure::Failure;

/// The lemmas that the present branch or a choice rests on, by their numbers.
#[derive(Default)]
pub(super) struct Pieces {
    lemmas: Vec<Proved>,
}

struct Proved {
    lemma: Lemma,
    /// How many rules and hypotheses its proof applied, with those of the lemmas before it.
    size: u64,
}

impl Pieces {
    /// Finds the next solution of `goal`, if there is one.
    pub fn search(
        &mut self,
        search: &mut Search,
        goal: Term,
        program: &Program,
        signature: &mut Signature,
    ) -> Result<bool, Failure> {
        loop {
            let stop = search.run_unobserved(program, &mut signature.store);
            limits::check()?;
            if stop != Stop::Paused {
                return Ok(stop == Stop::Solved);
            }
            // What rests on an equation is no proof yet, so the log grows until that is solved.
            let piece = if signature.store.postponed().is_empty() {
                let citation = Lemma::citation(signature.kernel());
                let piece = search.piece(goal, citation, program, &mut signature.store);
                piece.ok().flatten()
            } else {
                None
            };
            let mut lemma = None;
            if let Some(piece) = &piece {
                let earlier = search.lemma(&signature.store);
                let proved = self.check(piece, earlier.map(|(number, _)| number), signature)?;
                let number = earlier.map_or(0, |(number, is_kept)| number + u32::from(is_kept));
                lemma = Some((piece, number, proved.lemma.size()));
                self.lemmas.truncate(number as usize);
                self.lemmas.push(proved);
            }
            search.shorten(program, &mut signature.store, lemma);
        }
    }

    /// Checks the last piece of the present solution, and tells the size of its derivation. With
    /// equations left over, that piece is only measured.
    pub fn finish(
        &self,
        search: &Search,
        goal: Term,
        program: &Program,
        signature: &mut Signature,
    ) -> Result<Result<u64, Circular>, Failure> {
        let citation = Lemma::citation(signature.kernel());
        let earlier = search.lemma(&signature.store).map(|(number, _)| number);
        let is_proof = signature.store.postponed().is_empty();
        let mark = signature.store.mark();
        let size = match search.piece(goal, citation, program, &mut signature.store) {
            Ok(piece) => {
                let piece = piece.expect("a solution leaves no goal open");
                if is_proof {
                    assert!(piece.statement == goal, "the last piece proves the query");
                    Ok(self.check(&piece, earlier, signature)?.size)
                } else {
                    Ok(self.size(earlier) + piece.size)
                }
            }
            Err(circular) => Err(circular),
        };
        signature.store.undo(mark);
        signature.store.commit(mark);
        Ok(size)
    }

    fn size(&self, lemma: Option<u32>) -> u64 {
        lemma.map_or(0, |number| self.lemmas[number as usize].size)
    }

    fn check(
        &self,
        piece: &Piece,
        earlier: Option<u32>,
        signature: &mut Signature,
    ) -> Result<Proved, Failure> {
        let cited = earlier.map(|number| &self.lemmas[number as usize].lemma);
        let verdict = signature.tentatively(|signature| {
            let mut exporter = signature.exporter();
            for &unknown in &piece.unknowns {
                exporter.quantify(unknown, Hint::default());
            }
            let statement = exporter.classifier(piece.statement);
            let proof = exporter.value(piece.proof);
            signature.prove(cited, proof, statement)
        });
        limits::check()?;
        Ok(Proved {
            lemma: verdict.map_err(Refusal::Kernel)?,
            size: self.size(earlier) + piece.size,
        })
    }
}
