//! Lemmas that take no derivation, such as "any two numbers have a sum".
//!
//! Nothing that is known says what to apply one to, so the machine decides. It gets the lemma as a
//! hypothesis, with a function of the inputs for each output. Each use of such a function in the
//! solution then becomes an appeal.

use treize_syntax::Polarity;
use treize_unify::{Constant, Head, Hint, Scope, Store, Telescope, Term, Terms, View, deeper};

use super::case::{Case, Fact};
use super::clause::{Callee, Premise, Proof};
use super::copy::Copier;
use super::prover::Prover;

/// A free variable that gives one output of a lemma, for any inputs.
#[derive(Copy, Clone)]
pub(super) struct Witness {
    function: Term,
    lemma: Constant,
    /// That of the output among the lemma's arguments.
    position: usize,
}

impl Prover<'_> {
    /// Those of `lemma`. There are none if it takes a derivation.
    pub fn witnesses_of(&mut self, lemma: Constant) -> Vec<Witness> {
        let store = self.store();
        let arguments = Telescope::new(store.entry(lemma).classifier).saturate(store, Store::free);
        let inputs = self.of_polarity(lemma, &arguments, Polarity::Input);
        if inputs
            .iter()
            .any(|&input| self.is_judgment(self.type_of(input)))
        {
            return Vec::new();
        }
        let (mode, store) = (self.mode(lemma), self.store());
        let (mut copier, mut scope, mut parameters) =
            (Copier::default(), Scope::EMPTY, Terms::new());
        for input in inputs {
            let parameter;
            (scope, parameter) = store.extend(scope, Hint::default(), store.type_of_unknown(input));
            copier.replace(input, parameter);
            parameters.push(parameter);
        }
        let outputs = (0..mode.len()).filter(|&position| mode[position] == Polarity::Output);
        let witness = |position: usize| {
            let range = copier.copy(store, store.type_of_unknown(arguments[position]));
            let ty = store.pi_over_all(scope, range);
            let function = store.free(ty);
            copier.replace(arguments[position], store.apply(function, &parameters));
            Witness {
                function,
                lemma,
                position,
            }
        };
        outputs.map(witness).collect()
    }

    /// Like [`Prover::fill`], with whatever appeals to such lemmas it takes.
    pub fn fill_with_witnesses(&mut self, case: &Case) -> Option<Proof> {
        let mut functions = Vec::from_iter(self.witnesses.iter().map(|witness| witness.function));
        functions.retain(|&function| self.is_judgment(self.type_of(function)));
        if functions.is_empty() {
            return None;
        }
        self.attempt(|prover| {
            let hypotheses = functions
                .into_iter()
                .map(|function| prover.given(function, 0));
            let facts: Vec<Fact> = hypotheses.chain(case.facts.iter().copied()).collect();
            let mut copier = Copier::default();
            let outputs = copier.open(prover.store(), &case.wanted);
            prover.solve_shallowest(&facts, &outputs)?;
            let arguments = copier.all(prover.store(), &case.arguments);
            // This copy has no solved metavariable, so that each subterm has one handle.
            let arguments = Copier::default().all(prover.store(), &arguments);
            let (mut case, mut lifted) = (case.clone(), Copier::default());
            for &argument in &arguments {
                prover.lift(argument, &mut case, &mut lifted)?;
            }
            let arguments = lifted.all(prover.store(), &arguments);
            Some(prover.conclude(&case, arguments, None))
        })
    }

    /// Has `lifted` replace each use of a witness in `term` by the output of an appeal in `case`.
    /// Fails if one is applied to a bound variable.
    fn lift(&mut self, term: Term, case: &mut Case, lifted: &mut Copier) -> Option<()> {
        let head = match self.store().view(term) {
            View::Lambda(_, body) => return deeper(|| self.lift(body, case, lifted)),
            View::Apply(head) => head,
            _ => return Some(()),
        };
        let arguments = Terms::from_slice(self.store().arguments(term));
        for &argument in &arguments {
            deeper(|| self.lift(argument, case, lifted))?;
        }
        let is_used =
            |one: &&Witness| matches!(head, Head::Free(free) if one.function == free.into());
        let Some(&Witness {
            lemma, position, ..
        }) = self.witnesses.iter().find(is_used)
        else {
            return Some(());
        };
        let mode = self.mode(lemma);
        let count = mode
            .iter()
            .filter(|&&polarity| polarity == Polarity::Input)
            .count();
        let arguments = lifted.all(self.store(), &arguments);
        let (inputs, further) = arguments.split_at_checked(count)?;
        inputs
            .iter()
            .all(|&input| self.store().is_closed(input))
            .then_some(())?;
        let output = self.appeal_on(case, lemma, inputs)[position];
        let image = self.store().apply(output, further);
        lifted.replace(term, image);
        Some(())
    }

    /// The arguments of the appeal to `lemma` on these inputs, which is added if `case` lacks it.
    fn appeal_on(&mut self, case: &mut Case, lemma: Constant, inputs: &[Term]) -> Vec<Term> {
        let callee = Callee::Declared(lemma);
        for premise in case.premises.iter().filter(|one| one.callee.is(&callee)) {
            let earlier = self.of_polarity(lemma, &premise.arguments, Polarity::Input);
            if earlier
                .into_iter()
                .zip(inputs)
                .all(|(one, &other)| self.store().equal(one, other))
            {
                return premise.arguments.clone();
            }
        }
        let mut inputs = inputs.iter().copied();
        let argument = |&polarity| {
            (polarity == Polarity::Input)
                .then(|| inputs.next())
                .flatten()
        };
        let arguments = self.mode(lemma).iter().map(argument);
        let call = Premise {
            extensions: Vec::new(),
            callee,
            arguments: arguments.map(|input| input.unwrap_or(Term::NONE)).collect(),
        };
        let (premise, _) = self.with_outputs(lemma, &call);
        case.premises.push(premise.clone());
        premise.arguments
    }
}
