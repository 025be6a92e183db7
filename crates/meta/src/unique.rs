//! Uniqueness (Anderson and Pfenning, 2004): the inputs determine the `-1` outputs, if at most
//! one rule applies and each rule determines its own.

use std::sync::Arc;

use hashbrown::HashSet;
use treize_syntax::Polarity;
use treize_unify::{Constant, Scope, Store, Telescope, Term, limits};

use crate::Fault;
use crate::block::Block;
use crate::checker::Checker;
use crate::mode::Demand;
use crate::rule::{Source, hypotheses};

impl Source<'_> {
    /// Its most general conclusion, and for a hypothesis the instance that it belongs to.
    fn conclusion(self, store: &mut Store) -> (Term, Option<Term>) {
        let (ty, instance) = match self {
            Source::Declared(rule) => (store.entry(rule).classifier, None),
            Source::Hypothesis(block, declaration) => {
                let instance = block.any_instance(store);
                (declaration.ty(store, &instance), instance.last().copied())
            }
        };
        let mut telescope = Telescope::new(ty);
        telescope.saturate(store, |store, ty| store.meta(Scope::EMPTY, ty));
        (telescope.rest(store), instance)
    }
}

impl Checker<'_> {
    pub(crate) fn unique(&mut self, family: Constant) -> Result<(), Fault> {
        self.enumerable(family)?;
        let sources: Vec<Source> = self.theory.sources(family).collect();
        self.exclusive(family, &sources, 0)?;
        self.each_rule(family, |checker, rule| {
            checker.well_moded(rule, Demand::Unique).map(drop)
        })
    }

    /// Checks that the `%unique` of `family` holds in the worlds of `theorem` too. It leaves the
    /// store as it is.
    ///
    /// A derivation there stands in blocks of `theorem`, and then in blocks that its own rules
    /// add. Of the checks that were made, only those on hypotheses depend on the worlds, so they
    /// are made again with both kinds of block, for each family that the derivation can use.
    pub(crate) fn unique_within(
        &mut self,
        theorem: Constant,
        family: Constant,
    ) -> Result<(), Fault> {
        if self.subsumed(theorem, family).is_ok() {
            return Ok(());
        }
        let (mut pending, mut seen) = (vec![family], HashSet::<Constant>::from([family]));
        while let Some(family) = pending.pop() {
            let own = self.enumerable(family)?;
            let is_foreign = |block: &&Arc<Block>| own.iter().all(|own| own.family != block.family);
            let wider = self.theory.blocks(theorem).iter().filter(is_foreign);
            let wider: Vec<Arc<Block>> = wider.cloned().collect();
            let mut sources: Vec<Source> = self.theory.sources(family).collect();
            let checked = sources.len();
            sources.extend(hypotheses(&wider, family));
            for (position, source) in sources.iter().enumerate() {
                let rule = source.open(self.store);
                self.well_moded(&rule, Demand::Unique)?;
                for premise in &rule.clause.premises {
                    if position >= checked && !premise.assumptions.is_empty() {
                        let hypothesis = source.cite(self.notation, "a rule");
                        return Err(Fault::new(format!("{hypothesis} extends the context")));
                    }
                    if seen.insert(premise.call.family) {
                        pending.push(premise.call.family);
                    }
                }
            }
            self.exclusive(family, &sources, checked)?;
        }
        Ok(())
    }

    /// Checks that no two of `sources` apply to the same inputs, given that the first `checked` do not.
    fn exclusive(
        &mut self,
        family: Constant,
        sources: &[Source],
        checked: usize,
    ) -> Result<(), Fault> {
        let mode = self
            .theory
            .facts(family)
            .unique
            .as_deref()
            .unwrap_or_default();
        for (position, &later) in sources.iter().enumerate().skip(checked) {
            // Two instances of one block may overlap, but a rule does not overlap itself.
            let rivals = position + usize::from(matches!(later, Source::Hypothesis(..)));
            for (rival, &earlier) in sources[..rivals].iter().enumerate() {
                limits::poll();
                self.tentatively(|checker| {
                    checker.disjoint(mode, [earlier, later], rival == position)
                })?;
            }
        }
        Ok(())
    }

    /// Fails if both may apply to the same inputs. An equation left over may have a solution.
    fn disjoint(
        &mut self,
        mode: &[Polarity],
        sources: [Source; 2],
        same: bool,
    ) -> Result<(), Fault> {
        let store = &mut *self.store;
        let [(left, one), (right, other)] = sources.map(|source| source.conclusion(store));
        let mut inputs = (0..mode.len()).filter(|&position| mode[position] == Polarity::Input);
        let clashes = inputs.any(|position| {
            let (left, right) = (
                store.argument(left, position),
                store.argument(right, position),
            );
            store.unify(left, right).is_err()
        });
        let instances = one.zip(other);
        if clashes || same && instances.is_some_and(|(one, other)| store.equal(one, other)) {
            return Ok(());
        }
        let [first, second] = sources.map(|source| source.cite(self.notation, "a rule"));
        let second = if second == first {
            "another".to_owned()
        } else {
            second
        };
        let mut printer = self.printer(Default::default());
        let (left, right) = (printer.term(left), printer.term(right));
        let mut fault = Fault::new(format!("{first} and {second} may apply to the same inputs"))
            .note(format!("one concludes `{left}`"))
            .note(format!("the other `{right}`"))
            .note("each variable there stands for any term");
        if one.or(other).is_some() {
            fault = fault.note("`#b_x I` is the parameter `x` of an instance `I` of the block `b`");
        }
        let fault = fault.note("only the conclusions are compared, so make their inputs differ, or prove uniqueness as a theorem");
        Err(match sources {
            [earlier, later @ Source::Declared(_)] => fault
                .also(earlier, None, Vec::new(), "the other rule")
                .at(later, None),
            [earlier @ Source::Declared(_), _] => fault.at(earlier, None),
            _ => fault,
        })
    }
}
