//! A totality: split until a rule matches the inputs, call its premises, and return it.

use treize_certificate::{Answer, Head, Node, Polarity, Program, Term, Variable, descend};
use treize_meta::Wanted;

use super::inhabit::inhabitant;
use super::matching::{Matcher, Values};
use super::prover::{Attempt, Prover};
use super::refine::Unknowns;
use super::rule::{Premise, Rule};
use super::sizes::justify;

enum Fit {
    /// No refinement of the case can make the rule match.
    Never,
    NotYet,
    Matches(Values),
}

/// A rule that has matched, and the premises that it has yet to call.
struct Progress<'r> {
    rule: &'r Rule,
    values: Values,
    premises: Vec<&'r Premise>,
}

/// The members of `all` at the positions of `mode` that have `wanted`.
fn select<'t>(
    mode: &'t [Polarity],
    wanted: Polarity,
    all: &'t [Term],
) -> impl Iterator<Item = &'t Term> {
    (mode.iter().zip(all)).filter_map(move |(polarity, term)| (*polarity == wanted).then_some(term))
}

impl Prover<'_> {
    pub fn totality(&mut self) -> Attempt {
        let rules = self.plan.rules[&self.case.statement.family].iter();
        let rules = rules.map(|&rule| Rule::new(&self.case, self.plan, Head::Constant(rule)));
        let rules: Vec<Rule> = rules.collect::<Result<_, _>>()?;
        self.cover(&Vec::from_iter(&rules))
    }

    fn cover(&mut self, rules: &[&Rule]) -> Attempt {
        let (mut wanted, mut possible) = (Wanted::default(), Vec::new());
        for &rule in rules {
            match self.fit(rule, &mut wanted)? {
                Fit::Never => {}
                Fit::NotYet => possible.push(rule),
                Fit::Matches(values) => return self.begin(rule, values),
            }
        }
        let mode = &self.case.statement.mode;
        let inputs =
            Vec::from_iter(select(mode, Polarity::Input, &self.given[0].arguments).cloned());
        let unknowns = Unknowns::of(&self.case, &inputs)?;
        for hypothesis in self.hypotheses(&unknowns)? {
            if let Fit::Matches(values) = self.fit(&hypothesis, &mut wanted)? {
                return self.begin(&hypothesis, values);
            }
        }
        let program = self.refine(&unknowns, &wanted, (&inputs, &inputs), &|prover| {
            prover.cover(&possible)
        })?;
        program.ok_or_else(|| self.failure("no rule is found"))
    }

    /// The rules of the theorem in the instances that are at hand.
    fn hypotheses(&self, unknowns: &Unknowns) -> Attempt<Vec<Rule>> {
        let mut rules = Vec::new();
        for &instance in &unknowns.instances {
            for (position, ty) in (0..).zip(self.case.instance(instance)?.2) {
                if ty.target()?.0 == self.case.statement.family {
                    rules.push(Rule::new(
                        &self.case,
                        self.plan,
                        Head::Parameter(instance, position),
                    )?);
                }
            }
        }
        Ok(rules)
    }

    /// Whether `rule` matches the inputs. Adds to `wanted` the variables that keep it from that.
    fn fit(&self, rule: &Rule, wanted: &mut Wanted<Variable>) -> Attempt<Fit> {
        let (mode, mut matcher) = (&self.case.statement.mode, Matcher::new(&self.case));
        let [patterns, inputs] = [&rule.conclusion, &self.given[0].arguments]
            .map(|all| select(mode, Polarity::Input, all));
        if !matcher.agree(0, patterns.zip(inputs))? {
            return Ok(Fit::Never);
        }
        if !matcher.wanted.is_empty() {
            wanted.add(&matcher.wanted);
            return Ok(Fit::NotYet);
        }
        let mut values = Values::unknown(rule.binders.len())?;
        let matches = matcher.assign(&mut values, rule.binders.len())?;
        Ok(if matches {
            Fit::Matches(values)
        } else {
            Fit::NotYet
        })
    }

    fn begin(&mut self, rule: &Rule, values: Values) -> Attempt {
        let premises = rule.premises.iter().collect();
        self.proceed(Progress {
            rule,
            values,
            premises,
        })
    }

    /// Calls the first premise that has all that it needs, or else gives the first one something.
    fn proceed(&mut self, mut progress: Progress) -> Attempt {
        let _level = descend()?;
        if progress.premises.is_empty() {
            return self.conclude(progress);
        }
        let is_ready = |premise: &&Premise| {
            premise
                .needs
                .iter()
                .all(|&need| progress.values.is_known[need])
        };
        let premise = progress
            .premises
            .remove(progress.premises.iter().position(is_ready).unwrap_or(0));
        self.invent(&mut progress, premise.needs.iter().copied())?;

        let (lemma, ty) = (
            &self.plan.statements()[premise.lemma.0],
            &progress.rule.binders[premise.position],
        );
        let fill = |local, pattern: &Term| progress.values.fill(premise.position, local, pattern);
        let assumptions = ty
            .binders()
            .0
            .iter()
            .enumerate()
            .map(|(local, ty)| fill(local, ty))
            .collect::<Result<Vec<_>, _>>()?;
        let (blank, mut arguments) = (Term::new(Node::Type)?, Vec::new());
        for (polarity, pattern) in lemma.mode.iter().zip(ty.target()?.1) {
            arguments.push(match polarity {
                Polarity::Input => fill(assumptions.len(), pattern)?,
                _ => blank.clone(),
            });
        }
        let inputs = select(&lemma.mode, Polarity::Input, &arguments)
            .cloned()
            .collect();
        let asked = Answer::asked(arguments)?;
        let call = self.call(premise.lemma, assumptions, inputs, &asked)?;
        let answer = self
            .case
            .call_total(lemma, &call.assumptions, &asked.arguments)?;
        let derivation = answer
            .derivation
            .clone()
            .under_lambdas(call.assumptions.len())?;
        progress.values.set(premise.position, derivation);
        let rest = self.accept(&progress, premise, &answer)?;
        Ok(Program::Call(call, Some(rest.into())))
    }

    /// Splits the outputs of `answer` until they match those of `premise`.
    fn accept(&mut self, progress: &Progress, premise: &Premise, answer: &Answer) -> Attempt {
        let (mode, ty) = (
            &self.plan.statements()[premise.lemma.0].mode,
            &progress.rule.binders[premise.position],
        );
        let outputs = Vec::from_iter(select(mode, Polarity::Output, &answer.arguments).cloned());
        let pairs = select(mode, Polarity::Output, ty.target()?.1).zip(&outputs);
        let (mut matcher, mut values) = (Matcher::new(&self.case), progress.values.clone());
        if matcher.agree(ty.binders().0.len() as u32, pairs)?
            && matcher.assign(&mut values, premise.position)?
        {
            let (rule, premises) = (progress.rule, progress.premises.clone());
            return self.proceed(Progress {
                rule,
                values,
                premises,
            });
        }
        let mut wanted = Wanted::default();
        wanted.add(&matcher.wanted);
        let unknowns = Unknowns::of(&self.case, &answer.arguments)?;
        let next = |prover: &mut Self| prover.accept(progress, premise, answer);
        let program = self.refine(&unknowns, &wanted, (&outputs, &answer.arguments), &next)?;
        let name = self.plan.name(premise.lemma);
        program.ok_or_else(|| {
            self.failure(&format!("a premise does not accept an output of `{name}`"))
        })
    }

    /// Gives some object to each of these variables that nothing has determined.
    fn invent(
        &self,
        progress: &mut Progress,
        variables: impl Iterator<Item = usize>,
    ) -> Attempt<()> {
        for position in variables {
            if !progress.values.is_known[position] {
                let ty = &progress.rule.binders[position];
                let Some(object) = inhabitant(self.case.checker, ty)? else {
                    let family = self.plan.export.name(ty.target()?.0);
                    return Err(
                        self.failure(&format!("nothing gives a `{family}` that a rule needs"))
                    );
                };
                progress.values.set(position, object);
            }
        }
        Ok(())
    }

    fn conclude(&mut self, mut progress: Progress) -> Attempt {
        let (rule, own) = (progress.rule, self.case.statement);
        self.invent(&mut progress, 0..rule.binders.len())?;
        let derivation = rule.applied(&self.case, progress.values.terms.clone())?;
        if own.bounds.is_empty() {
            return Ok(Program::Return(Some(derivation), Vec::new()));
        }
        let arguments = rule
            .conclusion
            .iter()
            .map(|pattern| pattern.instantiate(&progress.values.terms));
        let answer = Answer {
            arguments: arguments.collect::<Result<_, _>>()?,
            derivation,
        };
        let mut reasons = Vec::new();
        for (position, &bound) in own.bounds.iter().enumerate() {
            let facts = justify(&self.case, &self.case.bound(own, &[], &answer, bound)?)?;
            if facts.is_none() && !self.unproved_bounds.contains(&position) {
                self.unproved_bounds.push(position);
            }
            reasons.push(facts.unwrap_or_default());
        }
        Ok(Program::Return(Some(answer.derivation), reasons))
    }
}
