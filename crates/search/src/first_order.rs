//! The usual reads of a head, in one tight loop. Any other is left to [the machine](crate::machine).

use treize_unify::{Hole, Node, Term, Window};

use crate::code::{Fresh, Part, Pattern, Read, StandIn};

/// Where [`read`] ended.
pub(crate) enum Outcome<'c> {
    Clash,
    /// Before these reads, of which there may be none.
    Before(&'c [Read]),
}

/// Runs `reads`. Unless it `may_build`, it makes no metavariable.
#[inline(always)]
pub(crate) fn read<'c>(
    mut heap: Window,
    registers: &mut [Term],
    mut reads: &'c [Read],
    fresh: Fresh,
    may_build: bool,
) -> Outcome<'c> {
    while let [read, rest @ ..] = reads {
        let goal = heap.node(registers[read.from.index()]);
        match read.pattern {
            Pattern::Atom(key) if key == goal.key => {}
            Pattern::Unary(key, ref only) if key == goal.key => {
                [registers[only.to.index()]] = heap.arguments(goal);
            }
            Pattern::Binary(key, [ref left, ref right]) if key == goal.key => {
                [registers[left.to.index()], registers[right.to.index()]] = heap.arguments(goal);
            }
            Pattern::Rigid(key, ref parts) if key == goal.key => {
                for (index, part) in parts.iter().enumerate() {
                    registers[part.to.index()] = heap.argument(goal, index);
                }
            }
            Pattern::Repeat(first, origin) => {
                let value = heap.node(registers[first.index()]);
                if value.term != goal.term {
                    let (flexible, solution, is_fresh) = if goal.is_meta() {
                        (goal, value, fresh.meets(read.argument))
                    } else {
                        (value, goal, fresh.meets(origin))
                    };
                    match heap.hole(flexible) {
                        Some(hole) if solution.key.is_rigid() && fits(hole, solution, is_fresh) => {
                            heap.bind(hole, solution.term);
                        }
                        None if goal.key != value.key
                            && goal.key.is_rigid()
                            && value.key.is_rigid() =>
                        {
                            return Outcome::Clash;
                        }
                        _ => break,
                    }
                }
            }
            Pattern::Closed => break,
            _ if !goal.is_meta() && goal.key.is_rigid() => return Outcome::Clash,
            _ => {
                let (true, Some(hole)) = (may_build, heap.hole(goal)) else {
                    break;
                };
                let Some(solution) =
                    write(&mut heap, registers, read, hole, fresh.meets(read.argument))
                else {
                    break;
                };
                heap.bind(hole, solution);
                reads = &rest[read.settled as usize..];
                continue;
            }
        }
        reads = rest;
    }
    Outcome::Before(reads)
}

/// Whether `node` may be a part of the solution of `hole`, with no look inside.
#[inline(always)]
fn fits(hole: Hole, node: Node, is_fresh: bool) -> bool {
    let is_other_meta = || node.is_meta() && node.term != hole.meta.into();
    node.is_in_reach(hole) && (node.is_ground() || is_fresh || is_other_meta())
}

/// The solution that `read` has for `hole`, if it plainly fits.
#[inline(always)]
fn write(
    heap: &mut Window,
    registers: &mut [Term],
    read: &Read,
    hole: Hole,
    is_fresh: bool,
) -> Option<Term> {
    match read.pattern {
        Pattern::Unary(key, ref only) => {
            let only = stand_in(heap, registers, only, hole, is_fresh)?;
            Some(heap.unary(key, only).term)
        }
        Pattern::Binary(key, [ref left, ref right]) => {
            let left = stand_in(heap, registers, left, hole, is_fresh)?;
            let right = stand_in(heap, registers, right, hole, is_fresh)?;
            Some(heap.binary(key, left, right).term)
        }
        Pattern::Rigid(key, ref parts) => {
            for part in parts {
                registers[part.to.index()] = stand_in(heap, registers, part, hole, is_fresh)?.term;
            }
            Some(heap.application(key, parts.iter().map(|part| registers[part.to.index()])))
        }
        _ => Some(read.term),
    }
}

#[inline(always)]
fn stand_in(
    heap: &mut Window,
    registers: &mut [Term],
    part: &Part,
    hole: Hole,
    is_fresh: bool,
) -> Option<Node> {
    let old = match part.stand_in {
        StandIn::Closed => part.term,
        StandIn::Repeat(first) => registers[first.index()],
        StandIn::Metavariable => {
            let new = heap.meta_beside(hole, part.term);
            registers[part.to.index()] = new.term;
            return Some(new);
        }
    };
    let old = heap.node(old);
    fits(hole, old, is_fresh).then_some(old)
}
