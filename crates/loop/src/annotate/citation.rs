//! Writing the expression that proves one step, and the commands that must run before it.

use crate::annotate::lemma::{Conclusion, Lemma};
use crate::arithmetic::{Axioms, Facts, Rule, Step, Substitution, Term};
use crate::syntax::Function;

/// What is at hand at one point of a program. It grows by what the `commands` declare.
#[derive(Default)]
pub(super) struct Citations<'a> {
    /// The names that hold a proof.
    pub equations: Vec<(String, Rule)>,
    /// The names that hold a number.
    pub numbers: Vec<(String, Term)>,
    pub lemmas: Vec<&'a Lemma>,
    /// No new name may occur in this.
    pub text: &'a str,
    pub commands: Vec<String>,
}

/// A lemma would have to count up to this individual, but nothing at hand holds it.
pub(super) struct Unheld(pub Term);

impl Citations<'_> {
    /// What a proof may use.
    pub fn facts(&self) -> Facts {
        let mut facts = Facts::default();
        facts
            .equations
            .extend(self.equations.iter().map(|(_, rule)| rule.clone()));
        for lemma in &self.lemmas {
            match &lemma.conclusion {
                Conclusion::Equation(law) if lemma.is_included => facts.laws.push(law.clone()),
                Conclusion::Equation(law) => facts.lemmas.push(law.clone()),
                Conclusion::Number(_) => {}
            }
        }
        facts
    }

    /// An expression of the type `new = old`. `hole` is no individual in scope.
    pub fn cite(&mut self, axioms: &Axioms, step: &Step, hole: &str) -> Result<String, Unheld> {
        let Step { old, new, .. } = step;
        if axioms.has(new, old) {
            return Ok(format!("{new} = {old}"));
        }
        let reversed = |name| format!("{new} = {new} :> {{{hole}/{new} = {hole}}}[{name}]");
        if let Some(name) = self.held(new, old) {
            return Ok(name);
        }
        if let Some(name) = self.held(old, new) {
            return Ok(reversed(name));
        }
        match self.prove(new, old) {
            Some(name) => name,
            None => self
                .prove(old, new)
                .expect("a step is by one of the facts")
                .map(reversed),
        }
    }

    fn held(&self, left: &Term, right: &Term) -> Option<String> {
        let is_wanted = |(_, rule): &&(String, Rule)| rule.from == *left && rule.to == *right;
        self.equations
            .iter()
            .rfind(is_wanted)
            .map(|(name, _)| name.clone())
    }

    /// Calls the lemma of which `left = right` is an instance, if there is one.
    fn prove(&mut self, left: &Term, right: &Term) -> Option<Result<String, Unheld>> {
        let (lemma, values) =
            self.lemmas
                .iter()
                .rev()
                .find_map(|&lemma| match &lemma.conclusion {
                    Conclusion::Equation(law) => Some((lemma, law.instance(left, right)?)),
                    Conclusion::Number(_) => None,
                })?;
        let (from, to) = (left.clone(), right.clone());
        let name = self.call(lemma, &values, "fact");
        Some(name.inspect(|name| self.equations.push((name.clone(), Rule { from, to }))))
    }

    /// Calls `lemma`, and gives the new variable that holds its result.
    fn call(&mut self, lemma: &Lemma, values: &Substitution, stem: &str) -> Result<String, Unheld> {
        let instance = |term: &Term| term.substitute(&|unknown| values.get(unknown).cloned());
        let inputs = lemma
            .inputs
            .iter()
            .map(|input| self.number(&instance(input)));
        let inputs = inputs.collect::<Result<Vec<_>, _>>()?.join(", ");
        let individuals = (0..lemma.arity).map(|number| instance(&Term::unknown(number)));
        let individuals = String::from_iter(individuals.map(|term| format!("{{{term}}}")));
        let (name, result) = (&lemma.name, self.fresh(stem));
        self.commands.push(format!(
            "var {result}; {name}{individuals}({inputs}; {result});"
        ));
        Ok(result)
    }

    /// An expression of the type `nat(term)`.
    fn number(&mut self, term: &Term) -> Result<String, Unheld> {
        if let Term::Number(number) = term {
            return Ok(number.to_string());
        }
        if let Some((name, _)) = self.numbers.iter().find(|(_, held)| held == term) {
            return Ok(name.clone());
        }
        let name = match term {
            Term::Apply(function @ (Function::Succ | Function::Pred), arguments) => {
                let (start, name) = (self.number(&arguments[0])?, self.fresh("value"));
                let command = if *function == Function::Succ {
                    "inc"
                } else {
                    "dec"
                };
                self.commands
                    .push(format!("var {name} := {start}; {command}({name});"));
                name
            }
            _ => self.compute(term)?,
        };
        self.numbers.push((name.clone(), term.clone()));
        Ok(name)
    }

    /// Calls a lemma that gives `term` from proper parts of it, so that this ends.
    fn compute(&mut self, term: &Term) -> Result<String, Unheld> {
        let found = self.lemmas.iter().rev().find_map(|&lemma| {
            let Conclusion::Number(result @ Term::Apply(..)) = &lemma.conclusion else {
                return None;
            };
            let takes_parts = lemma
                .inputs
                .iter()
                .all(|input| input.as_unknown().is_some());
            let mut values = Substitution::new();
            (takes_parts && result.matches(term, &mut values)).then_some((lemma, values))
        });
        let (lemma, values) = found.ok_or_else(|| Unheld(term.clone()))?;
        self.call(lemma, &values, "value")
    }

    fn fresh(&self, stem: &str) -> String {
        let is_taken = |name: &String| {
            self.text.contains(name) || self.commands.iter().any(|command| command.contains(name))
        };
        let mut names = (1..).map(|number| format!("{stem}{number}"));
        names
            .find(|name| !is_taken(name))
            .expect("a text is finite")
    }
}
