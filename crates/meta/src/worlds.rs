//! Regular worlds (Schürmann, 2000): every context that a search builds is a sequence of blocks.
//!
//! Declarations that are not subordinate to the family being called are passed over, since no
//! proof of it can use them.

use std::sync::Arc;

use hashbrown::HashSet;
use treize_print::Naming;
use treize_unify::{Constant, Head, Scope, Telescope, Term, View, deeper};

use crate::Fault;
use crate::block::Block;
use crate::checker::Checker;

/// The declarations that one premise adds, each as the scope that ends with it.
struct Extension<'w> {
    declarations: Vec<Scope>,
    callee: Constant,
    blocks: &'w [Arc<Block>],
    /// The furthest that any attempt got: the declaration, and the block being matched.
    furthest: (usize, Option<&'w Block>),
}

impl<'a> Checker<'a> {
    pub(crate) fn within_worlds(&mut self, family: Constant) -> Result<(), Fault> {
        let mut callees = HashSet::new();
        self.each_rule(family, |checker, rule| {
            let ty = checker.store.entry(rule).classifier;
            let outcome = checker.clause_within(family, &mut callees, Scope::EMPTY, ty);
            outcome.map_err(|(position, fault)| fault.at(rule, Some(position)))
        })
    }

    /// The clause's variables are opened as parameters: they may be anything, but are fixed.
    fn clause_within(
        &mut self,
        family: Constant,
        callees: &mut HashSet<Constant>,
        mut scope: Scope,
        mut ty: Term,
    ) -> Result<(), (usize, Fault)> {
        let mut values = Vec::new();
        for position in 0.. {
            ty = match self.store.view(ty) {
                View::Pi(hint, from, to) => {
                    let from = self.store.instantiate(from, &values);
                    let parameter;
                    (scope, parameter) = self.store.extend(scope, hint, from);
                    values.push(parameter);
                    to
                }
                View::Arrow(mut from, to) => {
                    // An atom adds nothing to the context, so only its family matters.
                    if !matches!(self.store.view(from), View::Apply(_)) {
                        from = self.store.instantiate(from, &values);
                    }
                    deeper(|| self.goal_within(family, callees, scope, from))
                        .map_err(|fault| (position, fault))?;
                    to
                }
                _ => break,
            };
        }
        Ok(())
    }

    fn goal_within(
        &mut self,
        family: Constant,
        callees: &mut HashSet<Constant>,
        scope: Scope,
        ty: Term,
    ) -> Result<(), Fault> {
        let callee = self.store.family(ty).expect("a premise is a type");
        if self.theory.facts(callee).worlds.is_none() {
            return Err(Fault::new(format!(
                "`{}` is called here, but has no `%worlds`",
                self.name(callee)
            )));
        }
        if callees.insert(callee) {
            self.subsumed(family, callee)?;
        }
        let declarations = self.declarations(scope, Telescope::new(ty));
        let mut binder = ty;
        for &declaration in &declarations {
            let view = self.store.view(binder);
            if let View::Arrow(..) = view {
                let (outer, hypothesis) = (
                    self.store.outer(declaration),
                    self.store.innermost(declaration).1,
                );
                self.clause_within(family, callees, outer, hypothesis)
                    .map_err(|(_, fault)| fault)?;
            }
            if let View::Pi(_, _, rest) | View::Arrow(_, rest) = view {
                binder = rest;
            }
        }
        self.regular(declarations, callee).map_err(|notes| {
            let message = format!("this premise leaves the worlds of `{}`", self.name(callee));
            Fault {
                notes,
                ..Fault::new(message)
            }
        })
    }

    /// Checks that every context of `family` is one of `callee`.
    pub(crate) fn subsumed(&mut self, family: Constant, callee: Constant) -> Result<(), Fault> {
        let (own, theirs) = (self.blocks_of(family), self.blocks_of(callee));
        for block in own
            .iter()
            .filter(|block| theirs.iter().all(|it| it.family != block.family))
        {
            if !block
                .declarations
                .iter()
                .any(|it| self.theory.is_subordinate(it.family, callee))
            {
                continue;
            }
            let mut declarations = self.declarations(Scope::EMPTY, Telescope::new(block.schema));
            declarations.drain(..block.some);
            self.regular(declarations, callee).map_err(|notes| {
                let (family, callee) = (self.name(family), self.name(callee));
                let message = format!(
                    "`{family}` may call `{callee}` in the block `{}`, which is outside its worlds",
                    block.name
                );
                Fault {
                    notes,
                    ..Fault::new(message)
                }
            })?;
        }
        Ok(())
    }

    fn blocks_of(&self, family: Constant) -> &'a [Arc<Block>] {
        self.theory
            .facts(family)
            .worlds
            .as_deref()
            .unwrap_or_default()
    }

    fn declarations(&mut self, mut scope: Scope, mut telescope: Telescope) -> Vec<Scope> {
        let mut declarations = Vec::new();
        while let Some((hint, ty)) = telescope.domain(self.store) {
            let parameter;
            (scope, parameter) = self.store.extend(scope, hint, ty);
            telescope.supply(self.store, parameter);
            declarations.push(scope);
        }
        declarations
    }

    /// Checks that `declarations` are a sequence of the blocks of `callee`, or explains why not.
    fn regular(&mut self, declarations: Vec<Scope>, callee: Constant) -> Result<(), Vec<String>> {
        let mut extension = Extension {
            declarations,
            callee,
            blocks: self.blocks_of(callee),
            furthest: (0, None),
        };
        match self.accept(&mut extension, 0, &mut HashSet::new()) {
            true => Ok(()),
            false => Err(self.explain(&extension)),
        }
    }

    fn is_relevant(&self, declaration: Scope, callee: Constant) -> bool {
        let family = self.store.family(self.store.innermost(declaration).1);
        family.is_some_and(|family| self.theory.is_subordinate(family, callee))
    }

    /// Whether the declarations from `start` on are a sequence of blocks.
    fn accept(
        &mut self,
        extension: &mut Extension<'a>,
        start: usize,
        tried: &mut HashSet<usize>,
    ) -> bool {
        let rest = &extension.declarations[start..];
        let Some(skipped) = rest
            .iter()
            .position(|&it| self.is_relevant(it, extension.callee))
        else {
            return true;
        };
        if start + skipped > extension.furthest.0 {
            extension.furthest = (start + skipped, None);
        }
        tried.insert(start)
            && extension.blocks.iter().any(|block| {
                let mark = self.store.mark();
                let end = self.match_block(extension, block, start);
                self.store.undo(mark);
                self.store.commit(mark);
                end.is_some_and(|end| deeper(|| self.accept(extension, end, tried)))
            })
    }

    /// Where an instance of `block` that begins at `next` ends.
    fn match_block(
        &mut self,
        extension: &mut Extension<'a>,
        block: &'a Block,
        mut next: usize,
    ) -> Option<usize> {
        let outer = self.store.outer(extension.declarations[next]);
        let mut telescope = Telescope::new(block.schema);
        for _ in 0..block.some {
            let (_, ty) = telescope.domain(self.store)?;
            let unknown = self.store.meta(outer, ty);
            telescope.supply(self.store, unknown);
        }
        while let Some((_, wanted)) = telescope.domain(self.store) {
            if next > extension.furthest.0
                || next == extension.furthest.0 && extension.furthest.1.is_none()
            {
                extension.furthest = (next, Some(block));
            }
            let declaration = loop {
                let declaration = *extension.declarations.get(next)?;
                next += 1;
                if self
                    .store
                    .try_unify(self.store.innermost(declaration).1, wanted)
                {
                    break declaration;
                }
                if self.is_relevant(declaration, extension.callee) {
                    return None;
                }
            };
            let parameter = self
                .store
                .atom(Head::Parameter(self.store.depth(declaration)));
            telescope.supply(self.store, parameter);
        }
        self.store.postponed().is_empty().then_some(next)
    }

    fn explain(&mut self, extension: &Extension) -> Vec<String> {
        let (position, block) = extension.furthest;
        let callee = self.name(extension.callee).to_owned();
        let mut notes = Vec::new();
        match extension.declarations.get(position) {
            Some(&declaration) => {
                let parameter = self
                    .store
                    .atom(Head::Parameter(self.store.depth(declaration)));
                let ty = self.store.innermost(declaration).1;
                let mut printer = self.printer(Naming::default());
                printer.enter(declaration);
                notes.push(format!(
                    "no block accounts for `{}`",
                    printer.judgment(parameter, ty)
                ));
            }
            None => notes.push("the declarations end in the middle of a block".to_owned()),
        }
        notes.push(match block.or(extension.blocks.first().map(|it| &**it)) {
            Some(block) => format!(
                "the nearest is `{} : {}`",
                block.name,
                self.printer(Naming::default())
                    .block(block.schema, block.some)
            ),
            None => format!("`{callee}` has only the empty world"),
        });
        notes
    }
}
