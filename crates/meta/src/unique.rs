//! Uniqueness (Anderson and Pfenning, 2004): the inputs determine the `-1` outputs, if at most
//! one clause applies and each clause determines its own.

use treize_syntax::Polarity;
use treize_unify::{Constant, Scope, Store, Telescope, Term};

use crate::Fault;
use crate::block::{Block, Declaration};
use crate::checker::{Checker, cite};
use crate::mode::Demand;

/// Where a proof of a family can come from.
#[derive(Copy, Clone)]
enum Source<'a> {
    Rule(Constant),
    Hypothesis(&'a Block, Declaration),
}

impl Source<'_> {
    /// Its most general conclusion, and for a hypothesis the instance that it belongs to.
    fn conclusion(self, store: &mut Store) -> (Term, Option<Term>) {
        let (ty, instance) = match self {
            Source::Rule(rule) => (store.entry(rule).classifier, None),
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
        let worlds = self.enumerable(family)?;
        let mode = self.theory.facts(family).unique.clone().unwrap_or_default();
        let mut sources: Vec<Source> = self
            .theory
            .rules(family)
            .iter()
            .map(|&it| Source::Rule(it))
            .collect();
        for block in worlds.iter() {
            let hypotheses = block.declarations.iter().filter(|it| it.family == family);
            sources.extend(hypotheses.map(|&it| Source::Hypothesis(block, it)));
            if !self.is_block_unique(block, family) {
                return Err(Fault::new(format!(
                    "a hypothesis of the block `{}` does not determine its `-1` outputs",
                    block.name
                )));
            }
        }
        for (position, &later) in sources.iter().enumerate() {
            // Two instances of one block may overlap, but a rule does not overlap itself.
            let rivals = position + usize::from(matches!(later, Source::Hypothesis(..)));
            for (rival, &earlier) in sources[..rivals].iter().enumerate() {
                self.store.clear();
                self.store.poll();
                self.disjoint(&mode, [earlier, later], rival == position)?;
            }
        }
        self.each_rule(family, |checker, rule| {
            checker.well_moded(rule, Demand::Unique)
        })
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
        if inputs.any(|it| {
            store
                .unify(store.argument(left, it), store.argument(right, it))
                .is_err()
        }) || same
            && one
                .zip(other)
                .is_some_and(|(one, other)| store.equal(one, other))
        {
            return Ok(());
        }
        let [first, second] = sources.map(|source| match source {
            Source::Rule(rule) => cite(self.notation, rule, "a rule"),
            Source::Hypothesis(block, _) => format!("a hypothesis of the block `{}`", block.name),
        });
        let second = if second == first {
            "another".to_owned()
        } else {
            second
        };
        let mut printer = self.printer(Default::default());
        let (left, right) = (printer.term(left), printer.term(right));
        Err(
            Fault::new(format!("{first} and {second} may apply to the same inputs"))
                .note(format!("one concludes `{left}`"))
                .note(format!("the other `{right}`")),
        )
    }
}
