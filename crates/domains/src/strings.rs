//! Equations between strings. One is solved when it has just one solution, and else waits.

use treize_unify::{Head, Progress, Term, View, deeper, limits};

use crate::normal::Piece;
use crate::polynomial::Atom;
use crate::reading::{Reading, characters};

/// Values for atoms, as parts of the known side.
type Split<'t> = Vec<(Atom, &'t [Piece])>;

impl Reading<'_> {
    pub fn match_strings(&mut self, left: &[Piece], right: &[Piece]) -> Progress {
        let start = left
            .iter()
            .zip(right)
            .take_while(|(one, other)| one == other)
            .count();
        let (left, right) = (&left[start..], &right[start..]);
        let end = left
            .iter()
            .rev()
            .zip(right.iter().rev())
            .take_while(|(one, other)| one == other)
            .count();
        let (left, right) = (&left[..left.len() - end], &right[..right.len() - end]);
        let is_rigid = |piece: Option<&Piece>| piece.is_some_and(|&piece| !self.is_unknown(piece));
        if is_rigid(left.first()) && is_rigid(right.first())
            || is_rigid(left.last()) && is_rigid(right.last())
        {
            let is_certain = self.store.metas(&self.atoms.clone()).is_empty()
                || [[left.first(), right.first()], [left.last(), right.last()]]
                    .iter()
                    .any(|ends| {
                        matches!(ends, [Some(Piece::Character(_)), Some(Piece::Character(_))])
                    });
            return if is_certain {
                Progress::Clash
            } else {
                Progress::Blocked
            };
        }
        for (one, other) in [(left, right), (right, left)] {
            if let &[Piece::Atom(atom)] = one
                && self.is_solvable(atom)
                && !other.contains(&one[0])
            {
                return Progress::Assign(vec![(self.atoms[atom], self.text_term(other))]);
            }
            if characters(other).is_some() {
                return self.split(one, other);
            }
        }
        Progress::Blocked
    }

    fn is_unknown(&self, piece: Piece) -> bool {
        matches!(piece, Piece::Atom(atom) if matches!(self.store.view(self.atoms[atom]), View::Apply(Head::Meta(_))))
    }

    fn is_solvable(&mut self, atom: Atom) -> bool {
        let term = self.atoms[atom];
        matches!(self.store.view(term), View::Apply(Head::Meta(meta)) if self.store.is_pattern(meta, term))
    }

    /// `pattern = text`, where `text` holds no atom.
    fn split(&mut self, pattern: &[Piece], text: &[Piece]) -> Progress {
        let mut found = Vec::new();
        self.splits(pattern, text, &mut Vec::new(), &mut found);
        match &found[..] {
            [] => Progress::Clash,
            [only] if only.is_empty() => Progress::Holds,
            [only] if only.iter().all(|&(atom, _)| self.is_solvable(atom)) => {
                let assignment = |&(atom, value): &(Atom, &[Piece])| -> (Term, Term) {
                    (self.atoms[atom], self.text_term(value))
                };
                Progress::Assign(only.iter().map(assignment).collect())
            }
            _ => Progress::Blocked,
        }
    }

    /// Finds up to two ways to extend `split` such that `pattern = text`.
    fn splits<'t>(
        &mut self,
        mut pattern: &[Piece],
        mut text: &'t [Piece],
        split: &mut Split<'t>,
        found: &mut Vec<Split<'t>>,
    ) {
        limits::spend();
        while let ([piece @ Piece::Character(_), rest @ ..], [first, more @ ..]) = (pattern, text)
            && piece == first
        {
            (pattern, text) = (rest, more);
        }
        let atom = match pattern.first() {
            None if text.is_empty() => return found.push(split.clone()),
            Some(&piece @ Piece::Atom(atom)) if self.is_unknown(piece) => atom,
            _ => return,
        };
        let earlier = split
            .iter()
            .find(|&&(known, _)| known == atom)
            .map(|&(_, value)| value);
        for length in 0..=text.len() {
            let (value, rest) = text.split_at(length);
            if found.len() < 2 && earlier.is_none_or(|earlier| earlier == value) {
                let before = split.len();
                split.extend(earlier.is_none().then_some((atom, value)));
                deeper(|| self.splits(&pattern[1..], rest, split, found));
                split.truncate(before);
            }
        }
    }
}
