//! Finding the rules of a family that may match a goal, in signature order.
//!
//! The index is a decision tree. Each node looks at one [place](Place) of the goal, breadth first
//! through all its arguments, until one rule is left or no place can tell those left apart. Only
//! the branches that goals take are ever built.

use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;

use hashbrown::HashMap;
use treize_unify::{Key, Store, Term};

use crate::clause::{Clause, ClauseId};
use crate::place::{Place, child};
use crate::sieve::{RuleSet, Sieve};

/// No place lies deeper.
const DEEPEST: usize = 48;

/// So many keys are quicker to search than to hash.
const FEW_KEYS: usize = 12;

#[derive(Default)]
pub(crate) struct Index {
    rules: Vec<ClauseId>,
    /// Made when it is first wanted. A large family has none.
    sieve: OnceCell<Option<Sieve>>,
    /// The root comes first, if there is one.
    nodes: RefCell<Vec<Node>>,
    /// How many rules the tree was begun for. Its places suit those.
    planned_for: usize,
}

/// A node of an [`Index`]. The root is no one's child, so there it stands for a child not yet built.
#[derive(Copy, Clone, Default, PartialEq, Eq)]
struct NodeId(u32);

const UNBUILT: NodeId = NodeId(0);

struct Node {
    /// Those that fit all that was looked at on the way here.
    rules: Vec<ClauseId>,
    switch: Option<Switch>,
}

struct Switch {
    place: Place,
    /// The places to look at after it.
    later: VecDeque<Place>,
    /// Each key that a rule has there, with the child for it.
    branches: Vec<(Key, NodeId)>,
    /// For each key, its position among the branches and the rules that have it.
    keyed: HashMap<Key, (usize, Vec<ClauseId>)>,
    /// The rules that take anything there.
    open: Vec<ClauseId>,
    /// The children for a goal that has another key, and for one that has none.
    other: NodeId,
    unknown: NodeId,
}

/// The rules that a goal has yet to try.
#[derive(Copy, Clone, Default)]
pub(crate) struct RuleCursor {
    /// The node whose last so many rules they are, or `None` for a [`RuleSet`].
    node: Option<NodeId>,
    left: u32,
}

impl Index {
    pub fn rules(&self) -> &[ClauseId] {
        &self.rules
    }

    pub fn add(&mut self, id: ClauseId, clauses: &[Clause], store: &Store) {
        self.rules.push(id);
        self.sieve.take();
        let nodes = self.nodes.get_mut();
        if self.rules.len() > 2 * self.planned_for {
            nodes.clear();
            self.planned_for = self.rules.len();
        }
        let mut pending = Vec::from_iter((!nodes.is_empty()).then_some(NodeId(0)));
        while let Some(node) = pending.pop() {
            let Node { rules, switch } = &mut nodes[node.0 as usize];
            rules.push(id);
            let Some(switch) = switch else { continue };
            let children = match switch.file(id, clauses, store) {
                Some(branch) => vec![switch.branches[branch].1, switch.unknown],
                None => switch
                    .branches
                    .iter()
                    .map(|branch| branch.1)
                    .chain([switch.other, switch.unknown])
                    .collect(),
            };
            pending.extend(children.into_iter().filter(|&child| child != UNBUILT));
        }
    }

    /// Forgets `first` and the rules after it.
    pub fn forget_from(&mut self, first: ClauseId) {
        let kept = self.rules.partition_point(|&id| id < first);
        if kept < self.rules.len() {
            self.rules.truncate(kept);
            self.sieve.take();
            self.nodes.get_mut().clear();
            self.planned_for = kept;
        }
    }

    /// The only rule that may match a goal with these `arguments`, if one look tells.
    #[inline(always)]
    pub fn shortcut(&self, store: &Store, arguments: &mut [Term]) -> Option<ClauseId> {
        self.sieve.get()?.as_ref()?.shortcut(store, arguments)
    }

    /// The rules that may match a goal with these `arguments`.
    #[inline(always)]
    pub fn select(
        &self,
        clauses: &[Clause],
        store: &mut Store,
        arguments: &mut [Term],
    ) -> RuleCursor {
        if let Some(sieve) = self
            .sieve
            .get_or_init(|| Sieve::new(&self.rules, clauses, store))
            && let Some(RuleSet(left)) = sieve.select(store, arguments)
        {
            return RuleCursor { node: None, left };
        }
        self.descend(clauses, store, arguments)
    }

    #[inline(never)]
    fn descend(&self, clauses: &[Clause], store: &mut Store, arguments: &mut [Term]) -> RuleCursor {
        let mut nodes = self.nodes.borrow_mut();
        let mut id = NodeId(0);
        loop {
            let Some(node) = nodes.get(id.0 as usize) else {
                self.plant(&mut nodes, clauses, store);
                continue;
            };
            let Some(switch) = &node.switch else {
                return RuleCursor {
                    node: Some(id),
                    left: node.rules.len() as u32,
                };
            };
            let key = switch.place.key_in_goal(store, arguments);
            id = match switch.child(key) {
                UNBUILT => grow(&mut nodes, id, key, clauses, store),
                child => child,
            };
        }
    }

    #[cold]
    fn plant(&self, nodes: &mut Vec<Node>, clauses: &[Clause], store: &Store) {
        let arity = self
            .rules
            .first()
            .map_or(0, |rule| store.arity(clauses[rule.0 as usize].atom));
        let places = (0..arity).map(Place::argument).collect();
        nodes.push(Node::new(self.rules.clone(), places, clauses, store));
    }

    /// Takes the earliest rule that is left.
    #[inline(always)]
    pub fn next(&self, cursor: &mut RuleCursor) -> Option<ClauseId> {
        let (left, fewer) = (cursor.left, cursor.left.checked_sub(1)?);
        let Some(node) = cursor.node else {
            cursor.left = left & fewer;
            return Some(self.rules[left.trailing_zeros() as usize]);
        };
        cursor.left = fewer;
        let rules = &self.nodes.borrow()[node.0 as usize].rules;
        Some(rules[rules.len() - left as usize])
    }
}

impl RuleCursor {
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.left == 0
    }
}

/// Builds the child of `parent` for a goal that has `key`.
#[cold]
fn grow(
    nodes: &mut Vec<Node>,
    parent: NodeId,
    key: Key,
    clauses: &[Clause],
    store: &Store,
) -> NodeId {
    let id = NodeId(nodes.len() as u32);
    let Node {
        rules,
        switch: Some(switch),
    } = &mut nodes[parent.0 as usize]
    else {
        unreachable!("only a switch has children")
    };
    let mut places = switch.later.clone();
    let rules = match switch.keyed.get(&key) {
        Some((branch, keyed)) => {
            switch.branches[*branch].1 = id;
            let terms = keyed
                .iter()
                .filter_map(|rule| switch.place.in_head(store, &clauses[rule.0 as usize], &[]));
            let arity = terms
                .filter(|&term| child(store, term, 0).is_some())
                .map(|term| store.arity(term))
                .next();
            if switch.place.below.len() < DEEPEST {
                places.extend((0..arity.unwrap_or(0)).map(|index| switch.place.child(index)));
            }
            let mut rules = [&keyed[..], &switch.open].concat();
            rules.sort();
            rules
        }
        None if key == Key::ANY => {
            switch.unknown = id;
            rules.clone()
        }
        None => {
            switch.other = id;
            switch.open.clone()
        }
    };
    nodes.push(Node::new(rules, places, clauses, store));
    id
}

impl Node {
    /// It looks at the first of `places` where one of several `rules` has a key.
    fn new(
        rules: Vec<ClauseId>,
        mut places: VecDeque<Place>,
        clauses: &[Clause],
        store: &Store,
    ) -> Node {
        let has_key = |place: &Place| {
            let mut keys = rules
                .iter()
                .map(|rule| place.key_in_head(store, &clauses[rule.0 as usize], &[]));
            rules.len() > 1 && keys.any(|key| key != Key::ANY)
        };
        let place = std::iter::from_fn(|| places.pop_front()).find(has_key);
        let switch = place.map(|place| {
            let mut switch = Switch {
                place,
                later: places,
                branches: Vec::new(),
                keyed: HashMap::new(),
                open: Vec::new(),
                other: UNBUILT,
                unknown: UNBUILT,
            };
            for &rule in &rules {
                switch.file(rule, clauses, store);
            }
            switch
        });
        Node { rules, switch }
    }
}

impl Switch {
    /// Notes what `rule` has at the place, and gives its branch if that is a key.
    fn file(&mut self, rule: ClauseId, clauses: &[Clause], store: &Store) -> Option<usize> {
        let key = self
            .place
            .key_in_head(store, &clauses[rule.0 as usize], &[]);
        if key == Key::ANY {
            self.open.push(rule);
            return None;
        }
        let (branch, rules) = self.keyed.entry(key).or_insert_with(|| {
            self.branches.push((key, UNBUILT));
            (self.branches.len() - 1, Vec::new())
        });
        rules.push(rule);
        Some(*branch)
    }

    #[inline(always)]
    fn child(&self, key: Key) -> NodeId {
        let branch = if self.branches.len() <= FEW_KEYS {
            self.branches.iter().find(|branch| branch.0 == key)
        } else {
            self.keyed
                .get(&key)
                .map(|(branch, _)| &self.branches[*branch])
        };
        match branch {
            Some(&(_, child)) => child,
            None if key == Key::ANY => self.unknown,
            None => self.other,
        }
    }
}
