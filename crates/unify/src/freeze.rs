//! Setting a computation aside, to take it up again after backtracking has undone it.
//!
//! What its roots reach above a [`Base`] is copied out, with the addresses that it will have when
//! it is put back right on that base. So thawing is a copy of words, and neither step knows what
//! a record means.

use hashbrown::HashMap;

use crate::heap::{CELL_WAITERS, CHILDREN, Header, SHAPE, referent, set_referent, tag};
use crate::trail::Content;
use crate::{Mark, Meta, Record, Store, Term};

/// The state that computations start from, and are thawed in.
pub struct Base {
    mark: Mark,
    top: u32,
    /// The older metavariables that they can reach. Any other change to an older node only saves
    /// work, and may be forgotten.
    metas: Vec<Meta>,
}

/// A computation that was set aside.
pub struct Frozen {
    words: Box<[Term]>,
    /// For each metavariable of the base.
    cells: Box<[Cell]>,
    equations: Record,
}

struct Cell {
    solution: Option<Term>,
    waiters: Term,
}

impl Frozen {
    /// Its size.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.words) + size_of_val(&*self.cells)
    }
}

impl Store {
    /// Marks the present state, of which computations will see only `terms` and what lasts. No
    /// equation may be waiting.
    pub fn base(&mut self, terms: &[Term]) -> Base {
        debug_assert!(self.postponed().is_empty());
        let mut metas = self.metas(terms);
        let mut next = 0;
        while let Some(&meta) = metas.get(next) {
            for other in self.metas(&[self.type_of_unknown(meta.into())]) {
                if !metas.contains(&other) {
                    metas.push(other);
                }
            }
            next += 1;
        }
        Base {
            mark: self.mark(),
            top: self.top,
            metas,
        }
    }

    /// Copies out the waiting equations and what `roots` reach. The store is left as it is, and
    /// `roots` become the handles that are valid after a [thaw](Store::thaw).
    pub fn freeze(&self, base: &Base, roots: &mut [Term]) -> Frozen {
        debug_assert!(self.woken.is_empty(), "waiters are no roots");
        let mut copier = Copier {
            store: self,
            base: base.top,
            words: Vec::new(),
            addresses: HashMap::new(),
        };
        for root in roots {
            *root = copier.copy(*root);
        }
        let cells = base.metas.iter().map(|&meta| Cell {
            solution: (self.is_solved(meta)).then(|| copier.copy(self.referent(meta.into()))),
            waiters: copier.copy(Term(self.word(meta.0 + CELL_WAITERS))),
        });
        Frozen {
            cells: cells.collect(),
            equations: copier.copy(self.equations.into()).into(),
            words: copier.finish(),
        }
    }

    /// Goes back to `base`, and from there to the state that was frozen.
    pub fn thaw(&mut self, base: &Base, frozen: &Frozen) {
        self.undo(base.mark);
        let start = self.allocate(frozen.words.len()) as usize;
        self.words[start..][..frozen.words.len()].copy_from_slice(&frozen.words);
        for (&meta, cell) in base.metas.iter().zip(&frozen.cells) {
            if let Some(solution) = cell.solution {
                self.bind(meta, solution);
            }
            self.write(meta.0 + CELL_WAITERS, cell.waiters.0, Content::Handle);
        }
        self.equations = frozen.equations;
    }
}

/// Cheney's algorithm, with forwarding addresses kept apart so that the store stays intact.
struct Copier<'a> {
    store: &'a Store,
    base: u32,
    words: Vec<Term>,
    addresses: HashMap<Term, Term>,
}

impl Copier<'_> {
    /// The address that `node` will have. A solved metavariable is bypassed.
    fn copy(&mut self, mut node: Term) -> Term {
        let store = self.store;
        while node.0 >= self.base && store.header(node).tag() == tag::SOLVED {
            node = store.referent(node);
        }
        if node.0 < self.base {
            return node;
        }
        *self.addresses.entry(node).or_insert_with(|| {
            let address = Term(self.base + self.words.len() as u32);
            let size = Store::size(store.word(node.0 + SHAPE)) as usize;
            (self.words).extend_from_slice(&store.words[node.0 as usize..][..size]);
            address
        })
    }

    /// Copies what the copies point at, until nothing is missing.
    fn finish(mut self) -> Box<[Term]> {
        let mut scan = 0;
        while scan < self.words.len() {
            let end = scan + Store::size(self.words[scan + SHAPE as usize].0) as usize;
            if Header(self.words[scan].0).has_referent() {
                let cell = self.copy(referent(&self.words[scan..]));
                set_referent(&mut self.words[scan..], cell);
            }
            for field in scan + CHILDREN as usize..end {
                self.words[field] = self.copy(self.words[field]);
            }
            scan = end;
        }
        self.words.into()
    }
}
