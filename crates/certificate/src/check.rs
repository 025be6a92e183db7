//! The rules for programs, and what follows from the proofs that pass them.

use crate::budget::{Refusal, Result, descend, require};
use crate::call::Answer;
use crate::canonical::Checker;
use crate::case::Case;
use crate::families::Theory;
use crate::proof::{BlockUse, Call, Choice, Facts, Lemma, Program, Proof};
use crate::size::Fact;
use crate::statement::{BlockId, Claim, Polarity, Statement, TheoremId};
use crate::term::{Head, Telescope, Term, Variable};
use crate::unify::Outcome;

/// Shows that a theorem holds if its lemmas do. Only [`Checker::check`] makes one.
pub struct Checked {
    theorem: TheoremId,
    lemmas: Vec<TheoremId>,
}

/// The check of one proof.
struct Walk<'a> {
    case: Case<'a>,
    /// What the theorem was given.
    given: Vec<Answer>,
    lemmas: Vec<&'a Statement>,
}

impl Checker<'_> {
    /// Checks `proof` of `theorem`. One that is assumed has only to make sense.
    pub fn check(&self, theorem: TheoremId, proof: Option<&Proof>) -> Result<Checked> {
        let statement = self.theory.statement(theorem)?;
        let mut case = Case::new(self, statement);
        case.check_statement(statement)?;
        let Some(proof) = proof else {
            require(statement.is_assumed, "it has no proof")?;
            let lemmas = Vec::new();
            return Ok(Checked { theorem, lemmas });
        };
        let lemmas = proof.lemmas.iter().map(|lemma| case.check_lemma(lemma));
        let (lemmas, given) = (lemmas.collect::<Result<_>>()?, case.enter()?);
        Walk {
            case,
            given,
            lemmas,
        }
        .program(&proof.body)?;
        let lemmas = proof.lemmas.iter().map(|lemma| lemma.theorem).collect();
        Ok(Checked { theorem, lemmas })
    }
}

/// For each theorem that holds, the assumed ones that it rests on. A theorem holds if it was
/// `checked` in this `theory`, and so were all that it reaches: by induction on the order of calls.
pub fn conclude(theory: &Theory, checked: &[Checked]) -> Vec<Option<Vec<TheoremId>>> {
    let statements = &theory.statements.theorems;
    let mut results = vec![None; statements.len()];
    let mut users = vec![Vec::new(); statements.len()];
    for Checked { theorem, lemmas } in checked {
        results[theorem.0] = Some(Vec::new());
        for lemma in lemmas {
            users[lemma.0].push(theorem.0);
        }
    }
    let unchecked = (0..results.len()).filter(|&theorem| results[theorem].is_none());
    let mut failed = Vec::from_iter(unchecked);
    while let Some(lemma) = failed.pop() {
        let newly_fails = |&&user: &&usize| results[user].take().is_some();
        failed.extend(users[lemma].iter().filter(newly_fails));
    }
    for assumed in (0..results.len()).filter(|&theorem| statements[theorem].is_assumed) {
        let mut pending = vec![assumed];
        while let Some(theorem) = pending.pop() {
            if let Some(assumptions) = &mut results[theorem]
                && assumptions.last() != Some(&TheoremId(assumed))
            {
                assumptions.push(TheoremId(assumed));
                pending.extend(&users[theorem]);
            }
        }
    }
    results
}

impl<'a> Case<'a> {
    /// Ψ is in the worlds of `lemma`: it sees no family that the caller does not, and each of the
    /// caller's blocks is one of its own, or divides into such.
    fn check_lemma(&self, lemma: &Lemma) -> Result<&'a Statement> {
        let (theory, caller) = (self.checker.theory, self.statement);
        let callee = theory.statement(lemma.theorem)?;
        self.check_statement(callee)?;
        let is_seen = self.sees(callee.family);
        require(is_seen, "a lemma is not subordinate to its caller")?;
        let mut divisions = lemma.divisions.iter();
        let is_foreign = |block: &&BlockId| !callee.worlds.contains(block);
        for &block in caller.worlds.iter().filter(is_foreign) {
            let block = theory.block(block)?;
            let mut binders = self.checker.classifier(block.schema)?.binders().0;
            let division = divisions.next().ok_or(Refusal("a block is left out"))?;
            self.check_division(callee, &mut binders, block.some, division)?;
        }
        Ok(callee)
    }

    /// `uses` are disjoint instances of the blocks of `callee`, among the variables of Γ from
    /// `first` on, and they leave out none of those that it sees.
    fn check_division(
        &self,
        callee: &Statement,
        context: &mut Vec<Term>,
        first: usize,
        uses: &[BlockUse],
    ) -> Result<()> {
        let theory = self.checker.theory;
        let mut is_taken = Vec::from_iter((0..context.len()).map(|position| position < first));
        for used in uses {
            let block = theory.block(used.block)?;
            let is_own = callee.worlds.contains(&used.block);
            require(is_own, "a block is not in a lemma's worlds")?;
            let has_values = used.some.len() == block.some;
            require(has_values, "a `some` variable has no value")?;
            let mut schema = Telescope::new(self.checker.classifier(block.schema)?);
            for value in &used.some {
                self.check(context, value, &schema.next_domain()?)?;
                schema.supply(value.clone());
            }
            for &position in &used.declarations {
                let is_free = is_taken.get(position) == Some(&false);
                require(is_free, "instances of blocks overlap")?;
                is_taken[position] = true;
                let variable = Head::Bound((context.len() - 1 - position) as u32);
                let ty = self.classifier(context, variable)?;
                let fits = self.equal(&ty, &schema.next_domain()?)?;
                require(fits, "an instance does not fit its block")?;
                schema.supply(Term::expansion(variable, &[], &ty)?);
            }
            require(schema.domain()?.is_none(), "an instance lacks a part")?;
        }
        for (ty, is_taken) in context.iter().zip(is_taken) {
            let is_seen = theory.is_subordinate(ty.target()?.0, callee.family);
            require(is_taken || !is_seen, "a call leaves its worlds")?;
        }
        Ok(())
    }
}

impl Walk<'_> {
    /// If the invariant holds here, `program` ends with what the theorem claims.
    fn program(&mut self, program: &Program) -> Result<()> {
        let _level = descend()?;
        match program {
            Program::Split(variable, branches) => self.split(*variable, branches),
            Program::Call(call, rest) => match (self.call(call)?, rest) {
                (Outcome::Clash, _) => Ok(()),
                (_, Some(rest)) => self.program(rest),
                (_, None) => Err(Refusal("a case that is possible has no proof")),
            },
            Program::Return(derivation, bounds) => self.finish(derivation.as_ref(), bounds),
        }
    }

    /// Every head that does not clash has its branch, in order.
    fn split(&mut self, variable: Variable, branches: &[(Choice, Program)]) -> Result<()> {
        let mut branches = branches.iter();
        for choice in self.case.choices(variable)? {
            let before = self.case.mark();
            if self.case.suppose(variable, choice)? != Outcome::Clash {
                let branch = branches.next().filter(|(given, _)| *given == choice);
                self.program(&branch.ok_or(Refusal("a case is missing"))?.1)?;
            }
            self.case.undo(before);
        }
        require(branches.next().is_none(), "a case is not possible")
    }

    /// Ψ and the assumptions are in the lemma's worlds, the arguments have their types, and the
    /// call goes down. Only then is anything that it gives in scope.
    fn call(&mut self, call: &Call) -> Result<Outcome> {
        let lemma = self.lemmas.get(call.lemma).copied();
        let lemma = lemma.ok_or(Refusal("there is no such lemma"))?;
        let mut context = Vec::new();
        for assumption in &call.assumptions {
            self.case.check_type(&mut context, assumption)?;
            context.push(assumption.clone());
        }
        self.case
            .check_division(lemma, &mut context, 0, &call.blocks)?;
        let mut arguments = call.arguments.iter();
        let mut next = || arguments.next().ok_or(Refusal("a call lacks an argument"));
        if lemma.claim == Claim::Unique {
            let one = self.derivation(lemma, &mut context, next()?)?;
            let other = self.derivation(lemma, &mut context, next()?)?;
            let (first, second) = (&one.arguments, &other.arguments);
            let agree = self.case.agree(lemma, Polarity::Input, first, second)?;
            require(agree, "two derivations have different inputs")?;
            self.descent(lemma, &context, &one, &call.descent)?;
            return self.case.call_unique(lemma, first, second);
        }
        let arguments = self.case.inputs(lemma, |case, ty| {
            let input = next()?;
            case.check(&mut context, input, &ty).map(|()| input.clone())
        })?;
        let asked = Answer::asked(arguments)?;
        self.descent(lemma, &context, &asked, &call.descent)?;
        self.case.call_total(lemma, &context, &asked.arguments)?;
        Ok(Outcome::Solved)
    }

    /// `(group, sizes…, rank)` of the call is below that of the theorem.
    fn descent(
        &self,
        lemma: &Statement,
        context: &[Term],
        asked: &Answer,
        descent: &[Facts],
    ) -> Result<()> {
        let (case, own) = (&self.case, self.case.statement);
        if lemma.group < own.group {
            return Ok(());
        }
        let is_comparable = lemma.group == own.group && lemma.order.len() == own.order.len();
        let is_within = is_comparable && descent.len() <= own.order.len();
        require(is_within, "a call goes up")?;
        let rank_decides = descent.len() == own.order.len() && lemma.rank < own.rank;
        let goes_down = rank_decides || !descent.is_empty();
        require(goes_down, "a call does not go down")?;
        for (level, facts) in descent.iter().enumerate() {
            let ((measure, small), (same, large)) = (lemma.order[level], own.order[level]);
            require(measure == same, "a group has two measures")?;
            let goal = Fact {
                measure,
                small: case.object(lemma, context, asked, small)?,
                large: case.object(own, &[], &self.given[0], large)?,
                is_strict: !rank_decides && level + 1 == descent.len(),
            };
            case.check_inequality(&goal, facts)?;
        }
        Ok(())
    }

    /// For a totality, `derivation` is one for the inputs, and its outputs keep the bounds. For a
    /// uniqueness, the outputs have turned out equal.
    fn finish(&self, derivation: Option<&Term>, bounds: &[Facts]) -> Result<()> {
        let (case, own) = (&self.case, self.case.statement);
        if let [one, other] = &self.given[..] {
            let agree = case.agree(own, Polarity::Output, &one.arguments, &other.arguments)?;
            return require(agree, "two derivations may have different outputs");
        }
        let derivation = derivation.ok_or(Refusal("no derivation is returned"))?;
        let answer = self.derivation(own, &mut Vec::new(), derivation)?;
        let inputs = &self.given[0].arguments;
        let agree = case.agree(own, Polarity::Input, &answer.arguments, inputs)?;
        require(agree, "a derivation is for other inputs")?;
        require(bounds.len() == own.bounds.len(), "a bound is not shown")?;
        for (&bound, facts) in own.bounds.iter().zip(bounds) {
            case.check_inequality(&case.bound(own, &[], &answer, bound)?, facts)?;
        }
        Ok(())
    }

    /// `Γ ⊢ derivation ⇒ a M⃗`, where `a` is the family of `statement`.
    fn derivation(
        &self,
        statement: &Statement,
        context: &mut Vec<Term>,
        derivation: &Term,
    ) -> Result<Answer> {
        let ty = self.case.infer(context, derivation)?;
        let (family, arguments) = ty.target()?;
        let is_own = family == statement.family;
        require(is_own, "a derivation is of another family")?;
        Ok(Answer {
            arguments: arguments.to_vec(),
            derivation: derivation.clone(),
        })
    }
}
