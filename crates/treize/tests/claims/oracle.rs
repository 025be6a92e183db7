//! Holds claims to what search finds, on small ground inputs in small contexts.

use std::collections::HashMap;
use std::rc::Rc;
use std::time::Duration;

use treize::{DiagnosticKind, Event, Session, Solution};

use crate::answer;
use crate::claim::{Claim, Kind};
use crate::generator::declaration::{Comparison, Declaration, Mode, Reduction};
use crate::generator::term::{Binder, Substitution, Term, Type};
use crate::ground::Universe;

/// The answers that are read, and the steps that each may take.
const ANSWERS: usize = 8;
const STEPS: u64 = 500;
/// A search that goes beyond those is taken for endless if it goes beyond this many of either. One
/// that ends may still be wide, since each instance of a block multiplies the choices.
const ENDLESS: u64 = 3_000_000;
/// Steps do not bound a search whose terms double at each. One that takes this long is given up,
/// which never counts against a claim.
const PATIENCE: Duration = Duration::from_millis(300);
const PATIENCE_TO_END: Duration = Duration::from_secs(10);

#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    OutputNotGround,
    EndlessSearch,
    OutputNotSmaller,
    OutputsDiffer,
    NoAnswer,
    NoGroundDerivation,
}

/// A goal on which a claim fails.
pub struct Witness {
    pub fault: Fault,
    pub goal: String,
    pub answers: String,
}

/// How a claim stood up.
#[derive(Default)]
pub struct Trial {
    pub goals: usize,
    pub goals_with_hypotheses: usize,
    /// Goals that treize refused to pose.
    pub ill_formed: usize,
    pub witness: Option<Witness>,
}

struct Goal {
    ty: Type,
    parameters: Vec<Binder>,
}

struct Answer {
    arguments: Vec<Term>,
    derivation: Term,
}

/// The beginning of a search.
struct Search {
    solutions: Vec<Solution>,
    /// Those of the solutions that leave no constraints.
    answers: Vec<Answer>,
    is_complete: bool,
}

pub struct Oracle<'a> {
    session: &'a mut Session,
    signature: &'a [Declaration],
    universe: Universe,
    unfolding: Substitution,
    /// By goal, since the claims about a family share their goals.
    searches: HashMap<String, Option<Rc<Search>>>,
    /// How many searches that were to end were given up.
    pub given_up: usize,
}

impl<'a> Oracle<'a> {
    /// `session` holds `signature`.
    pub fn new(session: &'a mut Session, signature: &'a [Declaration]) -> Oracle<'a> {
        let definitions = signature
            .iter()
            .filter_map(|declaration| match declaration {
                Declaration::Definition(defined, body) | Declaration::Clause(defined, body) => {
                    Some((defined, body))
                }
                _ => None,
            });
        Oracle {
            session,
            signature,
            universe: Universe::new(signature),
            unfolding: answer::unfolding(definitions),
            searches: HashMap::new(),
            given_up: 0,
        }
    }

    /// A goal for each small input in each small context.
    fn goals(&self, claim: &Claim) -> Vec<Goal> {
        let moded = claim.family.indices.iter().zip(claim.modes);
        let inputs = moded.filter(|(_, mode)| **mode == Mode::Input);
        let inputs: Vec<Binder> = inputs.map(|(index, _)| index.clone()).collect();
        let mut goals = Vec::new();
        for context in self.universe.contexts(&claim.blocks) {
            for values in self.universe.inputs(&inputs, &context) {
                goals.push(self.goal(claim, &context, &values));
            }
        }
        goals
    }

    /// A goal of `claim` for which search ends without a ground derivation.
    pub fn underivable(&mut self, claim: &Claim) -> Option<String> {
        for goal in self.goals(claim) {
            let search = self.search(&goal)?;
            if !search.is_complete {
                return None;
            }
            if self.lack_of_derivation(&goal, &search).is_some() {
                return Some(goal.ty.to_string());
            }
        }
        None
    }

    pub fn try_claim(&mut self, claim: &Claim) -> Trial {
        let mut trial = Trial::default();
        for goal in self.goals(claim) {
            let Some(search) = self.search(&goal) else {
                trial.ill_formed += 1;
                continue;
            };
            trial.goals += 1;
            trial.goals_with_hypotheses += usize::from(!goal.ty.binders.is_empty());
            if let Some(fault) = self.fault(claim, &goal, &search) {
                let answers = search.solutions.iter().take(2);
                trial.witness = Some(Witness {
                    fault,
                    goal: goal.ty.to_string(),
                    answers: answers.map(|solution| format!("{solution}\n")).collect(),
                });
                return trial;
            }
            // A search that is cut short is slow, and its like would be too.
            if !search.is_complete && !matches!(claim.kind, Kind::Terminates | Kind::Total) {
                return trial;
            }
        }
        trial
    }

    /// An entry of the context is a parameter if a term can mention it, and a hypothesis if search
    /// can use it. It may be both.
    fn goal(&self, claim: &Claim, context: &[Binder], inputs: &Substitution) -> Goal {
        let (mut binders, mut parameters) = (Vec::new(), Vec::new());
        for entry in context {
            if self.is_data(&entry.ty) {
                parameters.push(entry.clone());
                binders.push(entry.clone());
            }
            let (name, ty) = ("_".into(), entry.ty.clone());
            binders.push(Binder { name, ty });
        }
        let names: Vec<Term> = parameters.iter().map(|one| Term::atom(&one.name)).collect();
        let argument = |(position, index): (usize, &Binder)| match inputs.get(&index.name) {
            Some(input) => input.clone(),
            None => Term::Apply(format!("Out{position}").into(), names.clone()),
        };
        let arguments = claim.family.indices.iter().enumerate().map(argument);
        let ty = Type::atom(&claim.family.name, arguments.collect()).under(binders);
        Goal { ty, parameters }
    }

    /// Whether an object of this type can be an argument of a family, or part of one.
    fn is_data(&self, ty: &Type) -> bool {
        let mut data = Vec::new();
        for declaration in self.signature {
            if let Declaration::Family(family) = declaration {
                data.extend(family.indices.iter().map(|index| &index.ty));
            }
        }
        let mut seen = Vec::new();
        while let Some(next) = data.pop() {
            data.extend(next.binders.iter().map(|binder| &binder.ty));
            if !seen.contains(&&next.family) {
                seen.push(&next.family);
                let heads = self.universe.constants.iter().map(|head| &head.ty);
                data.extend(heads.filter(|head| head.family == next.family));
            }
        }
        seen.contains(&&ty.family)
    }

    fn search(&mut self, goal: &Goal) -> Option<Rc<Search>> {
        let text = format!("Proof : {}", goal.ty);
        if !self.searches.contains_key(&text) {
            let search = self.run(&text, goal).map(Rc::new);
            self.searches.insert(text.clone(), search);
        }
        self.searches[&text].clone()
    }

    fn run(&mut self, text: &str, goal: &Goal) -> Option<Search> {
        let options = self.session.options_mut();
        (options.max_steps, options.timeout) = (Some(STEPS), Some(PATIENCE));
        let (mut solutions, mut is_complete) = (Vec::new(), true);
        for outcome in self.session.query(text).ok()?.take(ANSWERS) {
            match outcome {
                Ok(solution) => solutions.push(solution),
                Err(error) => {
                    assert_eq!(error.kind(), DiagnosticKind::Limit, "{text}\n{error}");
                    is_complete = false;
                }
            }
        }
        let settled = solutions.iter().filter(|one| one.constraints().is_empty());
        Some(Search {
            answers: settled.map(|one| self.read(one, goal)).collect(),
            is_complete: is_complete && solutions.len() < ANSWERS,
            solutions,
        })
    }

    fn read(&self, solution: &Solution, goal: &Goal) -> Answer {
        let argument = |(position, given): (usize, &Term)| {
            let Some(output) = solution.binding(&format!("Out{position}")) else {
                return self.unfolding.term(given);
            };
            let parameters = goal.parameters.iter().map(|one| Term::atom(&one.name));
            let output = parameters.fold(answer::parse(output), Term::apply);
            self.unfolding.term(&output)
        };
        let (_, derivation) = solution.proof().expect("the goal names its proof");
        Answer {
            arguments: goal.ty.arguments.iter().enumerate().map(argument).collect(),
            derivation: self.unfolding.term(&answer::parse(derivation)),
        }
    }

    /// `None` if the search was given up.
    fn ends(&mut self, goal: &Goal) -> Option<bool> {
        let options = self.session.options_mut();
        (options.max_steps, options.timeout) = (Some(ENDLESS), Some(PATIENCE_TO_END));
        options.answers = false;
        // The query asks for endless solutions, so it is rejected if the search ends.
        let (query, mut ends) = (format!("%query * {ENDLESS} {}.", goal.ty), Some(false));
        self.session.load_text("goal.elf", &query, |event| {
            if let Event::Diagnostic(error) = event {
                ends = match error.kind() {
                    DiagnosticKind::Rejected => Some(true),
                    DiagnosticKind::Limit if error.message().contains("time limit") => None,
                    DiagnosticKind::Limit => Some(false),
                    _ => panic!("{query}\n{error}"),
                };
            }
        });
        ends
    }

    fn fault(&mut self, claim: &Claim, goal: &Goal, search: &Search) -> Option<Fault> {
        let answers = || search.answers.iter();
        let is_total = claim.kind == Kind::Total;
        let is_ground = |term| answer::is_ground(term, &[]);
        if (is_total || claim.kind == Kind::Mode)
            && !answers().flat_map(|one| &one.arguments).all(is_ground)
        {
            return Some(Fault::OutputNotGround);
        }
        if (is_total || claim.kind == Kind::Terminates) && !search.is_complete {
            match self.ends(goal) {
                Some(true) => {}
                Some(false) => return Some(Fault::EndlessSearch),
                None => self.given_up += 1,
            }
        }
        if let Some(reduction) = claim.reduction
            && !answers().all(|answer| answer.reduces(reduction))
        {
            return Some(Fault::OutputNotSmaller);
        }
        if !answers().all(|answer| answer.agrees(&search.answers[0], claim.modes)) {
            return Some(Fault::OutputsDiffer);
        }
        if is_total && search.is_complete {
            return self.lack_of_derivation(goal, search);
        }
        None
    }

    /// `search` is complete.
    fn lack_of_derivation(&self, goal: &Goal, search: &Search) -> Option<Fault> {
        if search.solutions.is_empty() {
            return Some(Fault::NoAnswer);
        }
        let is_hollow = |answer: &&Answer| {
            answer::has_empty_unknown(&self.universe, &answer.derivation, &goal.ty, &[])
        };
        let hollow = search.answers.iter().filter(is_hollow).count();
        (hollow == search.solutions.len()).then_some(Fault::NoGroundDerivation)
    }
}

impl Answer {
    fn reduces(&self, reduction: Reduction) -> bool {
        let [output, input] = [reduction.output, reduction.input].map(|at| &self.arguments[at]);
        let is_less = answer::is_inside(output, input, &[]);
        match reduction.comparison {
            Comparison::Less => is_less,
            Comparison::AtMost => is_less || answer::are_equal(output, input),
            Comparison::Equal => answer::are_equal(output, input),
        }
    }

    /// Whether the two determine the `-1` outputs, and alike.
    fn agrees(&self, other: &Answer, modes: &[Mode]) -> bool {
        let mut outputs = self.arguments.iter().zip(&other.arguments).zip(modes);
        outputs.all(|((one, other), mode)| {
            *mode != Mode::UniqueOutput
                || (answer::is_ground(one, &[]) && answer::are_equal(one, other))
        })
    }
}
