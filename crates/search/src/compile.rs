//! Reading a type as a [clause or a goal](crate::clause), and laying out its registers.

use hashbrown::HashMap;
use treize_unify::{Constant, Head, Store, Term, View, Window, deeper};

use crate::assemble::{HeadAssembler, Layout, count_slots};
use crate::clause::{Clause, ClauseId, Goal, Step};
use crate::code::{Fresh, Register, Value};
use crate::program::{FamilyId, Program};

/// Which of the declarations that a goal adds to the context are rules.
#[derive(Copy, Clone, PartialEq, Eq)]
pub(crate) enum Assuming {
    /// Those that nothing mentions.
    Arrows,
    /// Also the parameters of the families that were total by the time that this many were. The
    /// check of a total family counts on those.
    Theorems(usize),
}

impl Assuming {
    fn takes(self, total_after: Option<usize>) -> bool {
        matches!((self, total_after), (Assuming::Theorems(own), Some(other)) if other <= own)
    }
}

/// A premise, before it is compiled.
struct Premise {
    ty: Term,
    /// How often it mentions each of the slots that it sees.
    mentions: Vec<u32>,
}

/// What is known of a slot that no premise so far has mentioned.
#[derive(Copy, Clone)]
enum Novelty {
    /// The head does not mention it.
    New,
    /// The head mentions it only in this argument, so it is fresh if that is.
    Within(Fresh),
    Shared,
}

impl Program {
    /// Compiles the clause `ty`, which has `captured` loose indices.
    pub(crate) fn compile_clause(
        &mut self,
        store: &mut Store,
        rule: Option<Constant>,
        mut ty: Term,
        captured: usize,
        assuming: Assuming,
    ) -> ClauseId {
        let (mut types, mut premises) = (vec![Term::NONE; captured], Vec::new());
        let (atom, family) = loop {
            ty = match store.inspect(ty) {
                (_, View::Pi(_, from, to)) => {
                    types.push(from);
                    to
                }
                (_, View::Arrow(ty, to)) => {
                    let mut mentions = vec![0; types.len()];
                    count_slots(store, ty, 0, &mut mentions);
                    premises.push(Premise { ty, mentions });
                    to
                }
                (atom, view) => break (atom, self.family_of(view)),
            };
        };
        premises.reverse();
        let mut layout = Layout {
            slots: vec![None; types.len()],
            size: store.arity(atom) as u32,
        };
        for slot in 0..captured {
            layout.slots[slot] = Some(layout.allocate());
        }
        let mut in_head = vec![0; types.len()];
        count_slots(store, atom, 0, &mut in_head);
        let mut head = HeadAssembler {
            arity: store.arity(atom),
            mentions: &in_head,
            is_simply_typed: types
                .iter()
                .all(|&ty| ty == Term::NONE || store.is_closed(ty)),
            store,
            layout,
            types: &types,
            reads: Vec::new(),
            higher_order: Vec::new(),
            origins: vec![Fresh::default(); types.len()],
        };
        head.arguments(atom);
        let HeadAssembler {
            mut layout,
            reads,
            higher_order,
            origins,
            is_simply_typed,
            ..
        } = head;

        let (mut unread, mut novelties) = (Vec::new(), Vec::new());
        for (slot, &ty) in types.iter().enumerate() {
            novelties.push(match in_head[slot] {
                0 if slot >= captured => Novelty::New,
                1 => Novelty::Within(origins[slot]),
                _ => Novelty::Shared,
            });
            if layout.slots[slot].is_none() {
                layout.slots[slot] = Some(layout.allocate());
                unread.push((layout.of(slot), ty));
            }
        }
        self.registers = self.registers.max(layout.size as usize);
        let (frame, resumed) = frame(&layout, premises.get(1..).unwrap_or_default());
        let mut goals = Vec::new();
        for premise in &premises {
            let whole = if goals.is_empty() { &layout } else { &resumed };
            let visible = Layout {
                slots: whole.slots[..premise.mentions.len()].to_vec(),
                size: whole.size,
            };
            let mut goal = self.compile_goal(store, premise.ty, visible.clone(), assuming);
            mark_fresh(&mut goal, &visible, &premise.mentions, &mut novelties);
            goals.push(goal);
        }
        self.place(Clause {
            rule,
            family,
            captured,
            variables: types[captured..].into(),
            slots: layout.registers(),
            is_simply_typed,
            atom,
            words: reads
                .iter()
                .map(|read| Window::words_for(read.pattern.parts().len()))
                .sum(),
            head: reads.into(),
            higher_order: higher_order.into(),
            unread: unread.into(),
            premises: goals.into(),
            frame,
        })
    }

    /// Compiles the closed goal `ty`.
    pub(crate) fn compile_query(&mut self, store: &mut Store, ty: Term) -> Goal {
        let layout = Layout {
            slots: Vec::new(),
            size: 0,
        };
        self.compile_goal(store, ty, layout, Assuming::Arrows)
    }

    /// Compiles the goal `ty`, which sees the slots of `layout`.
    fn compile_goal(
        &mut self,
        store: &mut Store,
        mut ty: Term,
        mut layout: Layout,
        assuming: Assuming,
    ) -> Goal {
        let (mut steps, visible) = (Vec::new(), layout.slots.len());
        let (atom, family) = loop {
            ty = match store.inspect(ty) {
                (_, View::Pi(hint, from, to)) => {
                    steps.push(Step::Parameter(hint, from));
                    if assuming.takes(self.total_after(store, from)) {
                        let (clause, captures) =
                            deeper(|| self.compile_hypothesis(store, from, &layout, assuming));
                        steps.push(Step::Assume {
                            ty: None,
                            clause,
                            captures,
                        });
                    }
                    let parameter = layout.allocate();
                    layout.slots.push(Some(parameter));
                    to
                }
                (_, View::Arrow(from, to)) => {
                    let (clause, captures) =
                        deeper(|| self.compile_hypothesis(store, from, &layout, assuming));
                    steps.push(Step::Assume {
                        ty: Some(from),
                        clause,
                        captures,
                    });
                    to
                }
                (atom, view) => break (atom, self.family_of(view)),
            };
        };
        let mut code = Vec::new();
        let arguments = layout.build_arguments(store, atom, 0, &mut code);
        self.families[family.0 as usize].arity = arguments.len();
        self.registers = self
            .registers
            .max(layout.size as usize)
            .max(arguments.len());
        let substitutes = code
            .iter()
            .any(|build| matches!(build.value, Value::General(_)));
        Goal {
            visible,
            slots: if substitutes || !steps.is_empty() {
                layout.registers()
            } else {
                Box::default()
            },
            steps: steps.into(),
            family,
            words: code
                .iter()
                .map(|build| Window::words_for(build.value.arity()))
                .sum(),
            code: code.into(),
            arguments,
            fresh: Fresh::default(),
            inherited: Default::default(),
        }
    }

    /// A hypothesis captures only the slots that it mentions, so assuming it takes constant time.
    fn compile_hypothesis(
        &mut self,
        store: &mut Store,
        ty: Term,
        layout: &Layout,
        assuming: Assuming,
    ) -> (ClauseId, Box<[Register]>) {
        let (mut captures, mut renumbered) = (Vec::new(), HashMap::new());
        let closure = store.renumber(ty, |index| {
            *renumbered.entry(index).or_insert_with(|| {
                captures.push(layout.of(layout.slots.len() - 1 - index as usize));
                captures.len() as u32 - 1
            })
        });
        captures.reverse();
        let clause = self.compile_clause(store, None, closure, captures.len(), assuming);
        (clause, captures.into())
    }

    fn family_of(&self, atom: View) -> FamilyId {
        match atom {
            View::Apply(Head::Constant(family) | Head::Defined(family)) => self.family_ids[&family],
            _ => unreachable!("a type ends in a family"),
        }
    }
}

/// The registers that the `later` premises need, and their layout once they are taken up again.
fn frame(layout: &Layout, later: &[Premise]) -> (Box<[Register]>, Layout) {
    let mut resumed = Layout {
        slots: vec![None; layout.slots.len()],
        size: 0,
    };
    let mut saved = Vec::new();
    for premise in later {
        for (slot, &count) in premise.mentions.iter().enumerate() {
            if count > 0 && resumed.slots[slot].is_none() {
                resumed.slots[slot] = Some(resumed.allocate());
                saved.push(layout.of(slot));
            }
        }
    }
    (saved.into(), resumed)
}

/// An argument is fresh if it is a slot that nothing else can have reached.
fn mark_fresh(goal: &mut Goal, layout: &Layout, mentions: &[u32], novelties: &mut [Novelty]) {
    let mut inherited = Vec::new();
    for (slot, &count) in mentions.iter().enumerate().filter(|&(_, &count)| count > 0) {
        let novelty = std::mem::replace(&mut novelties[slot], Novelty::Shared);
        let position = goal
            .arguments
            .iter()
            .position(|&argument| argument == layout.of(slot));
        let (1, Some(position)) = (count, position) else {
            continue;
        };
        let argument = Fresh::at(position, goal.arguments.len());
        match novelty {
            Novelty::New => goal.fresh.0 |= argument.0,
            Novelty::Within(origin) if origin != Fresh::default() => {
                inherited.push((origin, argument))
            }
            Novelty::Within(_) | Novelty::Shared => {}
        }
    }
    for (kept, pair) in goal.inherited.iter_mut().zip(inherited) {
        *kept = pair;
    }
}
