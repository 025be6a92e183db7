//! Recording what a directive claims.

use std::sync::Arc;

use treize_elab::{Elaborator, Phrase, Reconstructed, Refusal, Uppercase};
use treize_signature::{Signature, nearest};
use treize_syntax::{
    BlockSchema, CallPattern, Claim, Expr, ModePattern, Mutual, Name, Node, Order, Polarity,
    Problem, Relation, Source, Span, Tree,
};
use treize_unify::Constant;

use crate::block::Block;
use crate::call::Calls;
use crate::frozen::{Freezer, Quotation};
use crate::obligation::Property;
use crate::rule::hypotheses;
use crate::subordination::Thawing;
use crate::theory::{Family, Group, Member, Mode, Reduction, Worlds};
use crate::{Obligation, Theory, mode};

struct Statement<'a> {
    theory: &'a mut Theory,
    signature: &'a mut Signature,
    tree: &'a Tree<'a>,
    source: &'a Source,
    /// Made when it first freezes a family.
    quotation: Option<Arc<Quotation>>,
    span: Span,
    keyword: &'static str,
    obligations: Vec<Obligation>,
}

impl Theory {
    /// Records a well-formed claim as true, and gives what must be checked for that to be so.
    /// The family of a `%theorem` is declared and published here.
    pub fn state(
        &mut self,
        signature: &mut Signature,
        tree: &Tree,
        claim: &Claim,
        source: &Source,
        span: Span,
    ) -> Result<Vec<Obligation>, Refusal> {
        let mut statement = Statement {
            theory: self,
            signature,
            tree,
            source,
            quotation: None,
            span,
            keyword: claim.keyword(),
            obligations: Vec::new(),
        };
        statement.claim(claim)?;
        Ok(statement.obligations)
    }
}

impl Statement<'_> {
    fn claim(&mut self, claim: &Claim) -> Result<(), Refusal> {
        match claim {
            Claim::Mode(patterns) => patterns.iter().try_for_each(|it| self.mode(it))?,
            Claim::Unique(patterns) => {
                for pattern in patterns {
                    let (family, mode) =
                        mode::resolve(self.signature, self.tree, pattern, self.span)?;
                    self.theory.change(family).unique = Some(mode);
                    self.theory.has_unique = true;
                    self.owe(family, Property::Unique);
                }
            }
            Claim::Covers(patterns) => {
                for pattern in patterns {
                    let (family, mode) = self.plain_mode(pattern)?;
                    self.owe(family, Property::Covers(mode));
                }
            }
            Claim::Block(name, schema) => self.block(*name, *schema)?,
            Claim::BlockUnion(name, parts) => {
                let blocks = self.blocks(parts)?;
                self.theory.add_label(name.text, blocks);
            }
            Claim::Worlds(blocks, calls) => self.worlds(blocks, calls)?,
            Claim::Terminates(order, calls) => {
                self.terminates(order, calls, Property::Terminates)?
            }
            Claim::Total(order, calls) => self.terminates(order, calls, Property::Total)?,
            Claim::Reduces(orders, relation, calls) => self.reduces(orders, *relation, calls)?,
            Claim::Subordinate(pairs) => {
                for &[lower, upper] in pairs {
                    let outcome = self
                        .theory
                        .subordinate(self.unfolded(lower)?, self.unfolded(upper)?);
                    outcome
                        .map_err(|thawing| self.thawing(thawing, lower.span.join(upper.span)))?;
                }
            }
            Claim::Freeze(names) => names
                .iter()
                .try_for_each(|&it| self.unfolded(it).map(|it| self.freeze(it)))?,
            Claim::Thaw(names) => names
                .iter()
                .try_for_each(|&it| self.unfolded(it).map(|it| self.theory.thaw(it)))?,
            // See `Theory::assert`, which needs blocks to be declared first.
            Claim::Assert(calls) => drop(Calls::resolve(self.signature, calls)?),
            Claim::Theorem {
                name,
                contexts,
                kind,
                implicit,
                polarities,
            } => {
                for context in contexts {
                    self.closed_kind(context.binders)?;
                }
                self.theorem(*name, *kind, *implicit, polarities)?;
            }
        }
        Ok(())
    }

    fn freeze(&mut self, family: Constant) {
        let quote = || Arc::new(Quotation::new(self.source, self.span));
        self.theory.freeze(Freezer {
            keyword: self.keyword,
            family,
            quotation: self.quotation.get_or_insert_with(quote).clone(),
        });
    }

    /// The problem that `family` is frozen, with the `consequence` of that.
    fn frozen(&self, family: Constant, consequence: &str, span: Span) -> Problem {
        let notation = &self.signature.notation;
        let message = format!("`{}` is frozen, so {consequence}", notation.name(family));
        let fault = self.theory.frozen_fault(notation, family, message);
        fault.problem_in(self.source, span)
    }

    fn thawing(&self, thawing: Thawing, span: Span) -> Problem {
        let fault = self.theory.thawing_fault(&self.signature.notation, thawing);
        fault.problem_in(self.source, span)
    }

    fn owe(&mut self, family: Constant, property: Property) {
        // After a `%thaw` the family may have gained rules, which its worlds must allow.
        let facts = self.theory.facts(family);
        if facts.worlds.is_some()
            && facts.frozen.is_none()
            && matches!(
                property,
                Property::Unique | Property::Covers(_) | Property::Total(_)
            )
        {
            self.freeze(family);
            self.owe(family, Property::Worlds);
        }
        self.obligations.push(Obligation { family, property });
    }

    /// The declared family that `name` names, or that its definition ends in.
    fn unfolded(&self, name: Name) -> Result<Constant, Problem> {
        let (family, store) = (self.signature.family(name)?, &self.signature.store);
        Ok(store
            .entry(family)
            .value
            .and_then(|it| store.family(it))
            .unwrap_or(family))
    }

    fn plain_mode(&mut self, pattern: &ModePattern) -> Result<(Constant, Mode), Problem> {
        let (family, mode) = mode::resolve(self.signature, self.tree, pattern, self.span)?;
        match mode.contains(&Polarity::Unique) {
            true => Err(
                Problem::new(self.span, "the mode `-1` belongs in `%unique`")
                    .note("write `-` here"),
            ),
            false => Ok((family, mode)),
        }
    }

    fn mode(&mut self, pattern: &ModePattern) -> Result<(), Problem> {
        let (family, mode) = self.plain_mode(pattern)?;
        let facts = self.theory.change(family);
        if let ModePattern::Short(_, arguments) = pattern {
            let names = arguments.iter().map(|(_, name)| name.text.to_owned());
            facts.argument_names = Some(names.collect());
        }
        if facts.foreign && mode.contains(&Polarity::Output) && !facts.other_modes.contains(&mode) {
            return Err(Problem::new(
                self.span,
                "this family is a constraint solver's, which does not have that mode",
            ));
        }
        if facts.mode.replace(mode).is_some() && facts.is_settled() {
            let problem = self.frozen(family, "its mode cannot change", self.span);
            return Err(
                problem.note("keep one `%mode`, or check the other on a copy of the family")
            );
        }
        self.owe(family, Property::Mode);
        Ok(())
    }

    /// Reconstructs binders that may leave nothing to be quantified, unless for a hole.
    fn closed_kind(&mut self, kind: Expr) -> Result<Reconstructed, Problem> {
        let source = Elaborator::run(
            self.signature,
            self.tree,
            Uppercase::Universal,
            &[Phrase::Classifier(kind)],
        )?;
        source.require_solved(self.signature, self.span)?;
        let unknown = match self.signature.store.unknowns(&[source.terms[0].term]) {
            Ok(unknowns) => unknowns.first().copied(),
            Err(circular) => Some(circular.0),
        };
        let unknown = match source.variables.first() {
            variable if source.is_unfinished() => variable.map(|(_, term)| *term),
            _ => unknown,
        };
        let Some(unknown) = unknown else {
            return Ok(source);
        };
        let message = match source.variables.iter().find(|it| it.1 == unknown) {
            Some((name, _)) => format!("`{name}` is free here, where every variable must be bound"),
            None => "an omitted term or implicit argument is not determined here".to_owned(),
        };
        Err(Problem::new(self.span, message).note("bind it first, as in `some {A:tp} block …`"))
    }

    fn block(&mut self, name: Name, schema: BlockSchema) -> Result<(), Refusal> {
        let source = self.closed_kind(schema.binders)?;
        let (mut kind, mut holes) = (source.terms[0].term, 0);
        if source.is_unfinished() {
            (kind, holes) = source.generalize(self.signature, kind, self.span)?;
            self.theory.has_holes = true;
        }
        let mut block = Block::declare(self.signature, name.text, kind, holes + schema.some)?;
        block.unfinished = source.is_unfinished();
        let outcome = self
            .theory
            .subordinate_within(&self.signature.store, block.schema, None);
        outcome.map_err(|thawing| self.thawing(thawing, self.span))?;
        self.theory.add_label(name.text, [Arc::new(block)].into());
        Ok(())
    }

    fn blocks(&self, names: &[Name]) -> Result<Worlds, Problem> {
        let mut blocks: Vec<Arc<Block>> = Vec::new();
        for &name in names {
            for block in self
                .theory
                .label(name.text)
                .ok_or_else(|| self.not_a_block(name))?
                .iter()
            {
                if blocks.iter().all(|it| it.family != block.family) {
                    blocks.push(block.clone());
                }
            }
        }
        Ok(blocks.into())
    }

    fn not_a_block(&self, name: Name) -> Problem {
        let problem = Problem::new(name.span, format!("`{}` is not a block", name.text));
        let mut labels: Vec<&str> = self.theory.labels().collect();
        labels.sort_unstable();
        match nearest(name.text, labels.into_iter()) {
            Some(near) => problem.note(format!("did you mean `{near}`?")),
            None => problem.note("a block is declared by `%block`"),
        }
    }

    fn worlds(&mut self, blocks: &[Name], patterns: &[CallPattern]) -> Result<(), Problem> {
        let (calls, worlds) = (
            Calls::resolve(self.signature, patterns)?,
            self.blocks(blocks)?,
        );
        for (&family, pattern) in calls.families.iter().zip(patterns) {
            if self.theory.facts(family).is_settled() {
                let problem = self.frozen(family, "its worlds cannot be declared", pattern.span);
                return Err(problem.note("declare the worlds of a family once, before those of any family that depends on it"));
            }
            self.theory.change(family).worlds = Some(worlds.clone());
            self.owe(family, Property::Worlds);
            // The hypotheses of its blocks become rules of the family.
            let has_hypotheses = hypotheses(&worlds, family).next().is_some();
            if has_hypotheses && self.theory.mode(family).is_some() {
                self.owe(family, Property::Mode);
            }
        }
        calls
            .families
            .iter()
            .for_each(|&family| self.freeze(family));
        Ok(())
    }

    fn terminates(
        &mut self,
        order: &Order<Mutual>,
        patterns: &[CallPattern],
        property: fn(Arc<Group>) -> Property,
    ) -> Result<(), Problem> {
        let calls = Calls::resolve(self.signature, patterns)?;
        calls.require_own(self.theory)?;
        let members = calls.orders(order)?;
        calls.require_inputs(self.theory, order)?;
        let group = |is_member: &dyn Fn(Constant) -> bool| {
            let members = members.iter().cloned().enumerate();
            let members = members
                .filter(|(_, (family, _))| is_member(*family))
                .map(|(place, (family, order))| (family, Member { place, order }));
            Arc::new(Group {
                age: self.theory.age(),
                members: members.collect(),
            })
        };
        let property = property(group(&|_| true));
        let newcomers = group(&|family| {
            let facts = self.theory.facts(family);
            facts.termination.is_none() || facts.asserted
        });
        let is_total = matches!(property, Property::Total(_));
        for (family, _) in members {
            let facts = self.theory.change(family);
            if std::mem::take(&mut facts.asserted) {
                facts.termination = None;
            }
            facts.termination.get_or_insert_with(|| newcomers.clone());
            facts.total |= is_total;
            self.owe(family, property.clone());
            // A total family is frozen by its `%worlds`, which may follow a `%trustme %total`.
            if !is_total {
                self.freeze(family);
            }
        }
        Ok(())
    }

    fn reduces(
        &mut self,
        [left, right]: &[Order<Mutual>; 2],
        relation: Relation,
        patterns: &[CallPattern],
    ) -> Result<(), Problem> {
        let calls = Calls::resolve(self.signature, patterns)?;
        calls.require_own(self.theory)?;
        let outline = |order: &Order<Mutual>| order.try_map(&mut |_| Ok::<(), ()>(()));
        if outline(left) != outline(right) {
            return Err(Problem::new(
                self.span,
                "the two sides of `%reduces` must be orders of the same form",
            ));
        }
        let sides = calls.orders(left)?.into_iter().zip(calls.orders(right)?);
        for ((family, left), (_, right)) in sides {
            self.theory
                .change(family)
                .reductions
                .push(Arc::new(Reduction {
                    left,
                    relation,
                    right,
                }));
            self.freeze(family);
            self.owe(family, Property::Reduces);
        }
        self.owe_again_above(&calls.families);
        Ok(())
    }

    /// A family that was checked before a `%reduces` may assume a hypothesis that breaks it, and
    /// then call one that relies on it. With worlds, its hypotheses have been checked as blocks.
    fn owe_again_above(&mut self, reduced: &[Constant]) {
        for Family {
            constant, facts, ..
        } in &self.theory.families
        {
            let is_above = |&lower: &Constant| self.theory.is_subordinate(lower, *constant);
            let is_checked = facts.termination.is_some() || !facts.reductions.is_empty();
            if is_checked && facts.worlds.is_none() && reduced.iter().any(is_above) {
                self.obligations.push(Obligation {
                    family: *constant,
                    property: Property::Assumptions,
                });
            }
        }
    }

    fn theorem(
        &mut self,
        name: Name,
        kind: Expr,
        implicit: usize,
        polarities: &[Polarity],
    ) -> Result<(), Refusal> {
        let source = self.closed_kind(kind)?;
        if source.is_unfinished() {
            source.refuse_holes(self.signature, "a `%theorem`")?;
            return Err(Problem::new(self.span, "a `%theorem` cannot rest on a hole").into());
        }
        let family = source.declare(self.signature, name.text, source.terms[0].term, self.span)?;
        self.signature.notation.set_implicit(family, implicit);
        self.signature.publish();
        self.theory
            .admit(self.signature, family, false)
            .map_err(|fault| fault.problem_in(self.source, self.span))?;
        let quantifier = |expr: Expr| match self.tree.node(expr) {
            Node::Pi(binder, rest) => Some((binder.name.unwrap_or_default(), rest)),
            _ => None,
        };
        let quantifiers = std::iter::successors(quantifier(kind), |&(_, rest)| quantifier(rest));
        let names = quantifiers.skip(implicit).map(|(name, _)| name.to_owned());
        let facts = self.theory.change(family);
        (facts.mode, facts.argument_names) = (Some(polarities.into()), Some(names.collect()));
        Ok(())
    }
}
