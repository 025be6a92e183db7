//! Appeals to lemmas and to the induction hypothesis. Their outputs become facts.

use std::sync::Arc;

use treize_meta::Block;
use treize_syntax::Polarity;
use treize_unify::{Constant, Hint, Scope, Telescope, Term};

use super::case::{Case, Fact};
use super::clause::{Callee, Extension, Premise};
use super::copy::Copier;
use super::fill::{Problem, Taker};
use super::prover::Prover;
use super::smaller::Pin;

/// So many appeals of one shape are made in a round, so that none crowds out the others.
const MOST_ALIKE: usize = 3;

/// How deep the inputs of an appeal may be, unless nothing says which appeal is wanted.
const INPUT_DEPTH: u32 = 3;

/// What is settled of an appeal before its inputs are looked for.
#[derive(Copy, Clone)]
struct Shape<'s> {
    callee: Constant,
    /// It is made under an instance of each of these.
    blocks: &'s [Arc<Block>],
    guide: Guide<'s>,
}

impl<'s> Shape<'s> {
    fn new(callee: Constant, blocks: &'s [Arc<Block>], guide: Guide<'s>) -> Self {
        Shape {
            callee,
            blocks,
            guide,
        }
    }
}

#[derive(Copy, Clone)]
enum Guide<'s> {
    /// Some inputs are smaller objects.
    Smaller(&'s [Pin]),
    /// The argument at this position has the type of this wanted output.
    Aimed(usize, usize),
    /// Its inputs are facts as they stand.
    Forward,
}

impl<'a> Prover<'a> {
    /// Adds to `case` at most so many appeals to the induction hypothesis, and says how many.
    pub fn use_hypothesis(&mut self, case: &mut Case, most: usize) -> usize {
        let before = case.premises.len();
        let facts = case.facts.clone();
        for (member, &callee) in self.families.iter().enumerate() {
            for pins in self.ways_down(case, member) {
                let binders = pins.iter().map(|pin| self.store().domains(pin.ty)).max();
                for blocks in self.contexts(case, self.blocks, binders.unwrap_or(0)) {
                    let shape = Shape::new(callee, &blocks, Guide::Smaller(&pins));
                    self.appeal(case, &facts, shape, before + most);
                }
            }
        }
        case.premises.len() - before
    }

    /// The same for lemmas. Those that give an output outright come first.
    pub fn use_lemmas(&mut self, case: &mut Case, most: usize) -> usize {
        let (before, facts) = (case.premises.len(), case.facts.clone());
        let binders = facts.iter().map(|fact| self.store().domains(fact.ty)).max();
        for callee in self.lemmas.clone() {
            for (position, wanted) in self.aims(case, callee) {
                let shape = Shape::new(callee, &[], Guide::Aimed(position, wanted));
                self.appeal(case, &facts, shape, before + most);
            }
        }
        for callee in self.lemmas.clone() {
            let worlds = self.bench.theory.blocks(callee);
            for blocks in self.contexts(case, worlds, binders.unwrap_or(0)) {
                let shape = Shape::new(callee, &blocks, Guide::Forward);
                self.appeal(case, &facts, shape, before + most);
            }
        }
        case.premises.len() - before
    }

    /// The outputs of `lemma`, each with a wanted derivation of the same family.
    fn aims(&mut self, case: &Case, lemma: Constant) -> Vec<(usize, usize)> {
        self.tentatively(|prover| {
            let (arguments, mut aims) = (prover.any_arguments(lemma), Vec::new());
            for (position, &polarity) in prover.mode(lemma).iter().enumerate() {
                let ty = prover.type_of(arguments[position]);
                if polarity == Polarity::Output && prover.is_judgment(ty) {
                    let store = &prover.bench.signature.store;
                    let is_alike = |&wanted: &usize| {
                        store.family(store.type_of_unknown(case.wanted[wanted])) == store.family(ty)
                    };
                    let alike = (0..case.wanted.len()).filter(is_alike);
                    aims.extend(alike.map(|wanted| (position, wanted)));
                }
            }
            aims
        })
    }

    /// The sequences of `blocks` to go under, for objects with so many binders. A hypothesis in a
    /// block goes under none, or the block would hold itself.
    fn contexts(
        &mut self,
        case: &Case,
        blocks: &[Arc<Block>],
        binders: usize,
    ) -> Vec<Vec<Arc<Block>>> {
        let mut contexts = vec![Vec::new()];
        if binders > 0 && self.instances(case).is_empty() {
            contexts.extend(blocks.iter().map(|block| vec![block.clone()]));
            if binders > 1 {
                for outer in blocks {
                    contexts.extend(
                        blocks
                            .iter()
                            .map(|inner| vec![outer.clone(), inner.clone()]),
                    );
                }
            }
        }
        contexts
    }

    /// Adds appeals of one shape, with inputs from `facts`, until `case` has `limit` premises.
    fn appeal(&mut self, case: &mut Case, facts: &[Fact], shape: Shape, limit: usize) {
        let room = limit - case.premises.len();
        for _ in 0..room.min(MOST_ALIKE) {
            let find = |prover: &mut Self| prover.attempt(|prover| prover.find(case, facts, shape));
            let Some((premise, outputs)) = self.within(self.steps_per_fill, find) else {
                return;
            };
            case.premises.push(premise);
            (case.facts).extend(outputs.into_iter().map(|output| self.given(output, 0)));
        }
    }

    /// An appeal that tells `case` something new, and the variables for its outputs.
    fn find(&mut self, case: &Case, facts: &[Fact], shape: Shape) -> Option<(Premise, Vec<Term>)> {
        let extensions = Vec::from_iter(shape.blocks.iter().map(|block| self.extension(block)));
        let arguments = self.any_arguments(shape.callee).to_vec();
        let draft = Premise {
            extensions,
            callee: Callee::Declared(shape.callee),
            arguments,
        };
        let parameters = Vec::from_iter(draft.parameters().map(|one| self.given(one, 0)));
        let (facts, known) = (
            [facts, &parameters].concat(),
            [&case.facts, &parameters[..]].concat(),
        );
        let inputs = self.of_polarity(shape.callee, &draft.arguments, Polarity::Input);
        let some = draft
            .extensions
            .iter()
            .flat_map(|extension| &extension.some);
        let terms = Vec::from_iter(inputs.iter().chain(some).copied());

        let mut take = |prover: &mut Self| {
            let is_apt = match shape.guide {
                Guide::Forward => prover.rests_on_facts(&inputs),
                Guide::Smaller(_) | Guide::Aimed(..) => true,
            };
            let is_wanted = is_apt
                && prover.needs_its_context(&draft, &inputs)
                && prover.is_news(&known, shape.callee, &draft);
            is_wanted.then(|| prover.with_outputs(shape.callee, &draft))
        };
        let mut solve = |prover: &mut Self, depth| {
            let (facts, terms) = (&facts[..], &terms[..]);
            prover.solve(
                Problem {
                    facts,
                    terms,
                    depth,
                },
                &mut take,
            )
        };
        match shape.guide {
            Guide::Forward => solve(self, 1 + u32::from(!parameters.is_empty())),
            Guide::Smaller(pins) => {
                self.pin(&draft, pins, &mut |prover| solve(prover, INPUT_DEPTH))
            }
            Guide::Aimed(position, wanted) => {
                let wanted = Copier::default().open(self.store(), &case.wanted)[wanted];
                let [given, wanted] =
                    [draft.arguments[position], wanted].map(|one| self.type_of(one));
                let store = self.store();
                (store.domains(given) == store.domains(wanted)).then_some(())?;
                store.unify(given, wanted).ok()?;
                solve(self, INPUT_DEPTH)
            }
        }
    }

    /// Any instance of `block`.
    pub fn extension(&mut self, block: &Arc<Block>) -> Extension {
        let (store, mut schema) = (self.store(), Telescope::new(block.schema));
        let mut some = Vec::new();
        while some.len() < block.some
            && let Some((_, ty)) = schema.domain(store)
        {
            some.push(store.meta(Scope::EMPTY, ty));
            schema.supply(store, some[some.len() - 1]);
        }
        Extension {
            block: block.clone(),
            some,
            parameters: schema.saturate(store, |store, ty| store.free(ty)).to_vec(),
        }
    }

    /// Fixes the pinned arguments of `call` in each way, and goes on by `then`. A function is applied
    /// as far as the argument's type asks. That keeps it smaller only if what it is applied to is a
    /// parameter, or can hold nothing of its family.
    fn pin<T>(&mut self, call: &Premise, pins: &[Pin], then: Taker<'_, 'a, T>) -> Option<T> {
        let Some((&pin, rest)) = pins.split_first() else {
            return then(self);
        };
        let argument = call.arguments[pin.position];
        let store = self.store();
        let expected = store.type_of_unknown(argument);
        if store.family(pin.ty) != store.family(expected) {
            return None;
        }
        if store.domains(pin.ty).checked_sub(store.domains(expected))? == 0 {
            store.unify(pin.ty, expected).ok()?;
            store.unify(argument, pin.term).ok()?;
            return self.pin(call, rest, then);
        }
        let mut function = Telescope::new(pin.ty);
        let (_, domain) = function.domain(store)?;
        let values = if self.is_subordinate(pin.ty, domain) {
            call.parameters().collect()
        } else {
            vec![self.store().meta(Scope::EMPTY, domain)]
        };
        values.into_iter().find_map(|value| {
            self.attempt(|prover| {
                let (store, mut function) = (prover.store(), function.clone());
                let ty = store.type_of_unknown(value);
                (store.domains(ty) == store.domains(domain)).then_some(())?;
                store.unify(ty, domain).ok()?;
                function.supply(store, value);
                let (term, ty) = (store.apply(pin.term, &[value]), function.rest(store));
                prover.pin(call, &[&[Pin { term, ty, ..pin }], rest].concat(), then)
            })
        })
    }

    /// Whether `inputs` take in a derivation that is given, or any variable if they have no derivation.
    fn rests_on_facts(&mut self, inputs: &[Term]) -> bool {
        let is_derivation = |prover: &Self, term: Term| prover.is_judgment(prover.type_of(term));
        let variables = self.unknowns(inputs);
        if inputs.iter().any(|&input| is_derivation(self, input)) {
            variables
                .into_iter()
                .any(|variable| is_derivation(self, variable))
        } else {
            !variables.is_empty()
        }
    }

    /// Whether the inputs mention each instance, and no instance depends on itself or a later one.
    fn needs_its_context(&mut self, call: &Premise, inputs: &[Term]) -> bool {
        let mentioned = self.unknowns(inputs);
        call.extensions
            .iter()
            .enumerate()
            .all(|(position, extension)| {
                let some = self.unknowns(&extension.some);
                let mut later = call.extensions[position..]
                    .iter()
                    .flat_map(|one| &one.parameters);
                extension
                    .parameters
                    .iter()
                    .any(|parameter| mentioned.contains(parameter))
                    && !later.any(|parameter| some.contains(parameter))
            })
    }

    /// Whether the outputs of `call` are more than `facts` have at hand. An output from under
    /// binders takes one more step to use.
    fn is_news(&mut self, facts: &[Fact], callee: Constant, call: &Premise) -> bool {
        self.tentatively(|prover| {
            let arguments = prover.complete(callee, call, |prover, ty| {
                prover.store().meta(Scope::EMPTY, ty)
            });
            let terms = &prover.of_polarity(callee, &arguments, Polarity::Output);
            let depth = 1 + u32::from(!call.extensions.is_empty());
            (prover.solve(
                Problem {
                    facts,
                    terms,
                    depth,
                },
                &mut |_| Some(()),
            ))
            .is_none()
                && prover.steps_left > 0
        })
    }

    /// `call` with a new variable for each output, and those variables.
    pub fn with_outputs(&mut self, callee: Constant, call: &Premise) -> (Premise, Vec<Term>) {
        let (parameters, mut outputs) = (Vec::from_iter(call.parameters()), Vec::new());
        let arguments = self.complete(callee, call, |prover, ty| {
            let (output, applied) = prover.raised(&parameters, ty);
            outputs.push(output);
            applied
        });
        (
            Premise {
                arguments,
                ..call.clone()
            },
            outputs,
        )
    }

    /// The inputs of `call`, among outputs that are made from their types.
    fn complete(
        &mut self,
        callee: Constant,
        call: &Premise,
        mut output: impl FnMut(&mut Self, Term) -> Term,
    ) -> Vec<Term> {
        let mut kind = Telescope::new(self.store().entry(callee).classifier);
        let mut arguments = call.arguments.clone();
        for (argument, &polarity) in arguments.iter_mut().zip(self.mode(callee)) {
            if polarity == Polarity::Output
                && let Some((_, ty)) = kind.domain(self.store())
            {
                *argument = output(self, ty);
            }
            kind.supply(self.store(), *argument);
        }
        arguments
    }

    /// A new variable for an object of `ty`, over those `parameters` that can occur in one. Gives it
    /// alone, and applied to them.
    fn raised(&mut self, parameters: &[Term], ty: Term) -> (Term, Term) {
        let (mentioned, mut kept) = (self.unknowns(&[ty]), parameters.to_vec());
        kept.retain(|one| mentioned.contains(one) || self.is_subordinate(self.type_of(*one), ty));
        let (store, mut copier, mut scope) = (self.store(), Copier::default(), Scope::EMPTY);
        for &parameter in &kept {
            let domain = copier.copy(store, store.type_of_unknown(parameter));
            let image;
            (scope, image) = store.extend(scope, Hint::default(), domain);
            copier.replace(parameter, image);
        }
        let range = copier.copy(store, ty);
        let function = store.pi_over_all(scope, range);
        let variable = store.free(function);
        (variable, store.apply(variable, &kept))
    }
}
