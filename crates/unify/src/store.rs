//! The store, and the line between what lasts and what is scratch.

use std::sync::Arc;

use crate::heap::{Header, Summary, tag};
use crate::notes::Notes;
use crate::term::SHARED_VARIABLES;
use crate::trail::{Change, Fence};
use crate::{Entry, Record, Solver, Term, limits};

/// All terms: an image of the kernel's signature, and above it the scratch of one declaration.
pub struct Store {
    /// Headers are kept as `Term`s too, so that a node's children are a slice.
    pub(crate) words: Vec<Term>,
    /// Words below this last. They hold no metavariable, and are never written again.
    pub(crate) floor: u32,
    /// Words from here on are unused.
    pub(crate) top: u32,
    pub(crate) constants: Vec<Entry>,
    /// The image of each of the kernel's terms.
    pub(crate) images: Vec<Term>,
    pub(crate) trail: Vec<Change>,
    pub(crate) fence: Fence,
    /// The newest postponed equation, which links to those before it.
    pub(crate) equations: Record,
    /// The waiters of metavariables that were solved since equations were last retried.
    pub(crate) woken: Vec<Record>,
    pub(crate) solver: Option<Arc<dyn Solver>>,
    /// See [`Store::set_typed`].
    pub(crate) typed: bool,
    /// Whether the scratch may hold a free variable, of which no node's summary tells.
    pub(crate) has_free: bool,
    /// Where a collection copies to.
    pub(crate) spare: Vec<Term>,
    /// Whether [`Store::unknowns`] is done with a node that it has met.
    pub(crate) visited: Notes<bool>,
    /// What an [`Exporter`](crate::Exporter) made of a node, and at which depth.
    pub(crate) exported: Notes<(u32, treize_kernel::Term)>,
}

/// A past state of the lasting part of a [`Store`].
#[derive(Copy, Clone, Debug)]
pub struct StoreSnapshot {
    pub(crate) floor: u32,
    pub(crate) constants: usize,
    images: usize,
}

impl Default for Store {
    fn default() -> Store {
        let mut store = Store {
            words: Vec::new(),
            floor: 0,
            top: 0,
            constants: Vec::new(),
            images: Vec::new(),
            trail: Vec::new(),
            fence: Fence::default(),
            equations: Record::NONE,
            woken: Vec::new(),
            solver: None,
            typed: true,
            has_free: false,
            spare: Vec::new(),
            visited: Notes::default(),
            exported: Notes::default(),
        };
        // In the order that the constants of `Term` and the shared variables assume.
        for tag in [tag::RECORD, tag::TYPE, tag::KIND] {
            store.fixed(Header::new(tag, 0), Summary::default(), &[]);
        }
        for number in 0..SHARED_VARIABLES {
            let (bound, parameter) = (
                Summary::new(false, number + 1, 0),
                Summary::new(false, 0, number),
            );
            store.fixed(Header::new(tag::BOUND, number), bound, &[]);
            store.fixed(Header::new(tag::PARAMETER, number), parameter, &[]);
        }
        store.keep();
        store
    }
}

impl Store {
    fn note_size(&self) {
        limits::note_stored(self.top as usize * size_of::<Term>() + size_of_val(&self.trail[..]));
    }

    /// [`limits::fits`], with the present size of this store.
    pub fn fits(&self, bytes: usize) -> bool {
        self.note_size();
        limits::fits(bytes)
    }

    /// [`limits::require`], with the present size of this store.
    pub fn require(&self, bytes: usize) {
        self.note_size();
        limits::require(bytes);
    }

    /// Says whether new metavariables get exact types, as they do after [`Store::clear`].
    ///
    /// Unification needs no types, so a search that builds no proof saves their cost. The type
    /// of a metavariable then tells its family at most.
    pub fn set_typed(&mut self, typed: bool) {
        self.typed = typed;
    }

    /// Whether new metavariables get exact types.
    pub fn is_typed(&self) -> bool {
        self.typed
    }

    /// Whether `term` [lasts](Store::keep), and so neither changes nor moves.
    #[inline]
    pub fn is_lasting(&self, term: Term) -> bool {
        term.0 < self.floor
    }

    /// The number of words of scratch in use.
    pub fn scratch_size(&self) -> usize {
        (self.top - self.floor) as usize
    }

    /// Makes all present terms last. None of them may hold a metavariable.
    pub fn keep(&mut self) {
        self.floor = self.top;
    }

    /// Frees the scratch, with its metavariables, marks and postponed equations.
    pub fn clear(&mut self) {
        const WORTH_RETURNING: usize = 1 << 22;
        self.top = self.floor;
        self.trail.clear();
        self.fence = Fence::default();
        self.equations = Record::NONE;
        self.woken.clear();
        (self.typed, self.has_free) = (true, false);
        if self.words.len() > self.top as usize + WORTH_RETURNING {
            self.words.truncate(self.top as usize);
            self.words.shrink_to_fit();
            self.trail = Vec::new();
            self.spare = Vec::new();
            (self.visited, self.exported) = Default::default();
        }
        // Room that was left over would be filled without being weighed.
        self.words.truncate(self.top as usize + crate::heap::STEP);
        self.note_size();
    }

    /// The present state of what lasts.
    pub fn snapshot(&self) -> StoreSnapshot {
        StoreSnapshot {
            floor: self.floor,
            constants: self.constants.len(),
            images: self.images.len(),
        }
    }

    /// Forgets the constants made since `snapshot`, and their terms. If there are none, what
    /// else was [kept](Store::keep) meanwhile is kept still.
    pub fn restore(&mut self, snapshot: StoreSnapshot) {
        if (self.constants.len(), self.images.len()) != (snapshot.constants, snapshot.images) {
            self.floor = self.floor.min(snapshot.floor);
            self.constants.truncate(snapshot.constants);
            self.images.truncate(snapshot.images);
        }
        self.clear();
    }

    /// Right after a [restore](Store::restore), whether all that lasted at `snapshot` still does.
    pub fn has_kept(&self, snapshot: StoreSnapshot) -> bool {
        self.floor >= snapshot.floor
    }
}
