//! Regular worlds (Schürmann, 2000): every context that a search builds is a sequence of blocks.
//!
//! Declarations that are not subordinate to the family being called are passed over, since no
//! proof of it can use them.

use std::sync::Arc;

use hashbrown::HashSet;
use treize_print::{Naming, Printer, Tagged};
use treize_signature::Notation;
use treize_unify::{Constant, Head, Hint, Scope, Store, Telescope, Terms, deeper};

use crate::block::Block;
use crate::call::declare_worlds;
use crate::checker::{Checker, require_declared};
use crate::clause::{Assumption, Binder, Clause, Premise};
use crate::holes::mentions;
use crate::{Fault, Step, Theory};

/// The variables around a part of a rule, as parameters: they may be anything, but are fixed.
#[derive(Clone)]
struct Opened {
    scope: Scope,
    /// The value of each loose index.
    values: Terms,
    /// The parameters that stand for holes.
    holes: Vec<Head>,
}

/// The declarations that one premise adds, each as the scope that ends with it.
struct Extension<'w> {
    declarations: Vec<Scope>,
    callee: Constant,
    blocks: &'w [Arc<Block>],
    /// The furthest that any attempt got: the declaration, and the block being matched.
    furthest: (usize, Option<&'w Block>),
}

impl Theory {
    /// Whether every context that is made of `blocks` is one of `callee`.
    pub fn admits_contexts(
        &self,
        store: &mut Store,
        notation: &Notation,
        blocks: &[Arc<Block>],
        callee: Constant,
    ) -> bool {
        let mut checker = Checker {
            store,
            notation,
            theory: self,
        };
        self.facts(callee).worlds.is_some()
            && checker.tentatively(|checker| checker.within(blocks, callee, callee).is_ok())
    }
}

impl<'a> Checker<'a> {
    pub(crate) fn within_worlds(&mut self, family: Constant) -> Result<(), Fault> {
        let mut callees = HashSet::new();
        self.each_rule(family, |checker, rule| {
            let mut outer = Opened {
                scope: Scope::EMPTY,
                values: Terms::new(),
                holes: Vec::new(),
            };
            for &(binder, _) in &rule.context {
                checker.open(&mut outer, binder);
            }
            let outcome = checker.clause_within(family, &mut callees, outer, &rule.clause);
            outcome.map_err(|(position, fault)| fault.at(rule.source, Some(position)))
        })
    }

    fn open(&mut self, opened: &mut Opened, binder: Binder) {
        let ty = self.store.instantiate(binder.ty, &opened.values);
        let (scope, parameter) = self.store.extend(opened.scope, binder.hint, ty);
        opened.scope = scope;
        opened.values.push(parameter);
        if binder.is_hole() {
            opened.holes.push(Head::Parameter(self.store.depth(scope)));
        }
    }

    fn clause_within(
        &mut self,
        family: Constant,
        callees: &mut HashSet<Constant>,
        mut opened: Opened,
        clause: &Clause,
    ) -> Result<(), (usize, Fault)> {
        let outer = opened.values.len();
        for premise in clause.premises.iter().rev() {
            let fault_here = |fault| (premise.position, fault);
            self.may_call(family, callees, premise.call.family)
                .map_err(fault_here)?;
            if premise.assumptions.is_empty() {
                continue;
            }
            for &binder in &clause.variables[opened.values.len() - outer..premise.visible] {
                self.open(&mut opened, binder);
            }
            deeper(|| self.premise_within(family, callees, opened.clone(), premise))
                .map_err(fault_here)?;
        }
        Ok(())
    }

    /// Checks that `callee` can be called in the worlds of `family`, unless `callees` has it.
    fn may_call(
        &mut self,
        family: Constant,
        callees: &mut HashSet<Constant>,
        callee: Constant,
    ) -> Result<(), Fault> {
        if !callees.insert(callee) {
            return Ok(());
        }
        require_declared(self.store, self.notation, callee)?;
        if self.theory.facts(callee).worlds.is_none() {
            return Err(Fault::new(format!(
                "`{}` is called here, but has no `%worlds`",
                self.name(callee)
            ))
            .note(declare_worlds(self.store, self.notation, callee)));
        }
        self.subsumed(family, callee)
    }

    /// Checks that what `premise` assumes is a sequence of its callee's blocks.
    fn premise_within(
        &mut self,
        family: Constant,
        callees: &mut HashSet<Constant>,
        mut opened: Opened,
        premise: &Premise,
    ) -> Result<(), Fault> {
        let (callee, mut declarations) = (premise.call.family, Vec::new());
        for (position, &assumption) in premise.assumptions.iter().enumerate() {
            match assumption {
                Assumption::Parameter(binder) => self.open(&mut opened, binder),
                Assumption::Hypothesis(ty) => {
                    let clause = Clause::of(self.store, ty);
                    self.clause_within(family, callees, opened.clone(), &clause)
                        .map_err(|(inner, fault)| {
                            fault
                                .behind(Step::Domain(inner))
                                .behind(Step::Domain(position))
                        })?;
                    let ty = self.store.instantiate(ty, &opened.values);
                    (opened.scope, _) = self.store.extend(opened.scope, Hint::default(), ty);
                }
            }
            declarations.push(opened.scope);
        }
        let has_hole = |&scope: &Scope| {
            let (_, ty) = self.store.innermost(scope);
            mentions(self.store, ty, &opened.holes)
        };
        if declarations.iter().any(has_hole) {
            return Ok(());
        }
        self.regular(declarations, callee).map_err(|extension| {
            let name = self.name(callee).to_owned();
            let fault = Fault::new(format!("this premise leaves the worlds of `{name}`"));
            let (stray, _) = extension.furthest;
            let step = (stray < extension.declarations.len()).then_some(Step::Domain(stray));
            let remedy = if extension.blocks.is_empty() {
                format!("declare a `%block` of what is assumed here, and name it in the `%worlds` of `{name}`")
            } else {
                format!("assume just what a block has, in its order, or add a block to the `%worlds` of `{name}`")
            };
            self.explain(fault, &extension).behind(step).note(remedy)
        })
    }

    /// Checks that every context of `family` is one of `callee`.
    pub(crate) fn subsumed(&mut self, family: Constant, callee: Constant) -> Result<(), Fault> {
        self.within(self.theory.blocks(family), family, callee)
    }

    /// The same for the contexts of `own`, which a fault ascribes to `family`.
    fn within(
        &mut self,
        own: &[Arc<Block>],
        family: Constant,
        callee: Constant,
    ) -> Result<(), Fault> {
        let theirs = self.theory.blocks(callee);
        for block in own
            .iter()
            .filter(|block| theirs.iter().all(|their| their.family != block.family))
        {
            if !block
                .declarations
                .iter()
                .any(|declaration| self.theory.is_subordinate(declaration.family, callee))
            {
                continue;
            }
            let mut declarations = self.declarations(Scope::EMPTY, Telescope::new(block.schema));
            declarations.drain(..block.some);
            self.regular(declarations, callee).map_err(|extension| {
                let (family, callee) = (self.name(family), self.name(callee));
                let message = format!(
                    "`{family}` may call `{callee}` in the block `{}`, which is outside its worlds",
                    block.name
                );
                let remedy = format!("add `{}` to the `%worlds` of `{callee}`, or take it out of those of `{family}`", block.name);
                let mut fault = self.explain(Fault::new(message), &extension);
                // These variables are the block's, whatever the rule calls its own.
                fault.details.shown.clear();
                fault.note(remedy)
            })?;
        }
        Ok(())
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

    /// Checks that `declarations` are a sequence of the blocks of `callee`, or says how far they are.
    fn regular(&mut self, declarations: Vec<Scope>, callee: Constant) -> Result<(), Extension<'a>> {
        let mut extension = Extension {
            declarations,
            callee,
            blocks: self.theory.blocks(callee),
            furthest: (0, None),
        };
        if self.accept(&mut extension, 0, &mut HashSet::new()) {
            Ok(())
        } else {
            Err(extension)
        }
    }

    fn matters(&self, declaration: Scope, callee: Constant) -> bool {
        self.is_relevant(self.store.innermost(declaration).1, callee)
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
            .position(|&assumption| self.matters(assumption, extension.callee))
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
        let mut instances = Terms::new();
        for &needed in &block.needed {
            let (_, ty) = telescope.domain(self.store)?;
            let unknown = self.store.meta(outer, ty);
            telescope.supply(self.store, unknown);
            instances.extend(needed.then_some(unknown));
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
                if self.matters(declaration, extension.callee) {
                    return None;
                }
            };
            let parameter = self
                .store
                .atom(Head::Parameter(self.store.depth(declaration)));
            telescope.supply(self.store, parameter);
        }
        // The callee takes each `some` variable that it can see for an object that exists.
        let is_determined = self.store.metas(&instances).is_empty();
        // A hole in the block matches anything, but not as a pattern.
        (block.unfinished || is_determined && self.store.postponed().is_empty()).then_some(next)
    }

    fn explain(&mut self, fault: Fault, extension: &Extension) -> Fault {
        let (position, block) = extension.furthest;
        let fault = match extension.declarations.get(position) {
            Some(&declaration) => self.stray(fault, declaration),
            None => fault.note("the declarations end in the middle of a block"),
        };
        let Some(block) = block.or(extension.blocks.first().map(|block| &**block)) else {
            let callee = self.name(extension.callee);
            return fault.note(format!("`{callee}` has only the empty world"));
        };
        let schema = self
            .printer(Naming::default())
            .block(block.schema, block.some);
        fault.note(format!("the nearest is `{} : {schema}`", block.name))
    }

    /// Notes the declaration that no block has. It has kept its name only if something mentions it.
    fn stray(&mut self, mut fault: Fault, declaration: Scope) -> Fault {
        let parameter = self
            .store
            .atom(Head::Parameter(self.store.depth(declaration)));
        let (hint, ty) = self.store.innermost(declaration);
        let is_named = self.notation.text(hint).is_some();
        let mut printer: Printer<Tagged> = self.printer(Naming::default()).with_sink();
        printer.enter(declaration);
        let (kind, text) = if is_named {
            ("the parameter", printer.judgment(parameter, ty))
        } else {
            ("an assumption of type", printer.term(ty))
        };
        fault.details.show(&text);
        fault.note(format!("no block accounts for {kind} `{text}`"))
    }
}
