//! Filling in the coercions and instantiations that a program lacks.
//!
//! The rules say where the first mismatch is and between which types, [`crate::arithmetic`]
//! proposes the coercions, and the rules are asked again.

mod citation;
mod difference;
mod draft;
mod instance;
mod lemma;
mod place;
mod repair;
mod scope;
mod wording;

use hashbrown::HashSet;
use treize_engine::{Engine, Files, Tree};
use treize_syntax::{Edit, Source, Span};

use self::difference::Obstacle;
use self::draft::Draft;
use self::lemma::lemmas;
use self::place::Place;
use self::repair::Repair;
use self::scope::Scope;
use crate::arithmetic::{Axioms, Budget, with_stack};
use crate::check::Checker;
use crate::diagnosis::{Cause, Diagnosis, Site};
use crate::sources::is_included;
use crate::syntax::{Expression, Name, Program, StatementKind, System};
use crate::{Failure, Sources, deeper, parse};

/// The names of the constants of the library `laws` start with this.
const LAW: &str = "law_";

/// Gives the main file of `sources` what it lacks, checks the very text that results, and returns the
/// changes. A failure is located in `sources` as they are left. `builtin` is as for
/// [`Checker::problem`].
pub fn verified(
    engine: &mut Engine,
    sources: &mut Sources,
    system: System,
    builtin: Option<&dyn Files>,
) -> Result<Vec<Edit>, Failure> {
    let mut edits = Vec::new();
    // The simple system has no coercions.
    if system == System::Dependent {
        let draft = annotate(engine, sources)?;
        edits = draft.edits();
        if !edits.is_empty() {
            let name = format!("{} (annotated)", sources.main().name());
            *sources = sources.revised(Source::new(name, draft.text));
        }
    }
    let program = parse(sources, system).map_err(Failure::Rejected)?;
    Checker::accepted(engine, &program, sources, builtin)?;
    Ok(edits)
}

/// The main file, with what ID needs to accept it. The engine is left as it was, and its time
/// limit counts afresh for each constant. What cannot be repaired is located in `sources`.
fn annotate<'s>(engine: &mut Engine, sources: &'s Sources) -> Result<Draft<'s>, Failure> {
    let mut draft = Draft::new(sources);
    let is_law = |name: &Name| name.text.starts_with(LAW);
    let has_laws = draft
        .parse()?
        .constants
        .iter()
        .any(|constant| is_law(&constant.name));
    // The laws are at hand throughout, and taken out again if none is cited.
    let include = if has_laws {
        String::new()
    } else {
        format!("include laws;{}", draft.newline)
    };
    draft.insert(0, &include);
    let mut annotator = Annotator {
        axioms: with_stack(|| Axioms::of(engine))?,
        budget: Budget::new(engine),
        engine,
        repaired: HashSet::new(),
    };
    for (position, constant) in draft.parse()?.constants.iter().enumerate() {
        if !constant.is_included() {
            annotator.budget = Budget::new(annotator.engine);
            annotator.complete(&mut draft, position, 0)?;
        }
    }
    let program = draft.parse()?;
    let mut own = program
        .constants
        .iter()
        .filter(|constant| !constant.is_included());
    if !own.any(|constant| constant.mentions.iter().any(is_law)) {
        draft.replace(0..include.len(), "");
    }
    Ok(draft)
}

struct Annotator<'a> {
    engine: &'a mut Engine,
    axioms: Axioms,
    budget: Budget,
    /// An error that comes back was not repaired after all, as can be under other rules.
    repaired: HashSet<(Span, String)>,
}

impl Annotator<'_> {
    /// Repairs one constant, except for errors in the last `ignored` bytes of the draft.
    fn complete(
        &mut self,
        draft: &mut Draft,
        constant: usize,
        ignored: usize,
    ) -> Result<(), Failure> {
        loop {
            self.budget.poll()?;
            let program = draft.parse()?;
            let lemmas = with_stack(|| lemmas(&program.constants[..constant]))?;
            let program = needed_by(program, constant);
            let ignored_from = draft.text.len() - ignored;
            let is_due = |found: &Diagnosis| {
                let span = found.site.span();
                is_included(span) || span.range().start < ignored_from
            };
            let Some(diagnosis) = self.diagnose(&program)?.filter(is_due) else {
                return Ok(());
            };
            let problem = diagnosis.problem(&program, &draft.with_original_lines());
            let is_new = self
                .repaired
                .insert((draft.origin(problem.span), problem.message.clone()));
            if !is_new || is_included(diagnosis.site.span()) {
                return Err(draft.rejection(problem));
            }
            let root = &program.constants[diagnosis.constant].value;
            let place = match diagnosis.site {
                Site::End(sequence) => Some(Place::end_of(sequence)),
                site => with_stack(|| Place::around(site.span(), root))?,
            };
            let outcome = match (&diagnosis.cause, diagnosis.site, place) {
                (Cause::Goal(_), Site::Expression(expression), Some(place)) => {
                    deeper(|| self.complete_apart(draft, constant, place, expression.span))?;
                    Ok(())
                }
                (Cause::Mismatch { found, .. }, Site::Expression(callee), Some(place))
                    if place.calls(callee) && instance::is_general(found) =>
                {
                    self.instantiate(draft, constant, place, callee, found)?
                }
                _ => {
                    let repair = Repair {
                        axioms: &self.axioms,
                        budget: &self.budget,
                        diagnosis: &diagnosis,
                        place,
                        lemmas: &lemmas,
                        scope: Scope::new(&diagnosis.scope),
                    };
                    with_stack(|| repair.apply(draft))?
                }
            };
            if let Err(obstacle) = outcome {
                return Err(draft.rejection(with_stack(|| obstacle.explain(problem))??));
            }
        }
    }

    /// An expression that lacks coercions both inside and around it has no type to start from.
    /// So a copy is completed first, as the value of a constant, where any type will do.
    fn complete_apart(
        &mut self,
        draft: &mut Draft,
        constant: usize,
        place: Place,
        span: Span,
    ) -> Result<(), Failure> {
        let opening = format!("cst {} = ", draft.unused_name("apart"));
        let start = place.start() + opening.len();
        let mut copy = draft.clone();
        copy.insert(place.start(), &(opening + ";"));
        let rest = copy.text.len() - start;
        copy.paste(start..start, draft, span.range());
        self.complete(&mut copy, constant, rest)?;
        draft.paste(span.range(), &copy, start..copy.text.len() - rest);
        Ok(())
    }

    /// Writes the individuals that the arguments of the call at `place` give its `callee`. The
    /// rules tell the types of the arguments, in a copy where each is first made a constant.
    fn instantiate(
        &mut self,
        draft: &mut Draft,
        constant: usize,
        place: Place,
        callee: &Expression,
        ty: &Tree,
    ) -> Result<Result<(), Obstacle>, Failure> {
        let arguments = match place.statement().map(|statement| &statement.kind) {
            Some(StatementKind::Call(_, arguments, _) | StatementKind::Jump(_, arguments, _)) => {
                arguments
            }
            _ => return Ok(Err(Obstacle::Shape)),
        };
        let (stem, mut copy) = (draft.unused_name("argument"), draft.clone());
        let rest = copy.text.len() - place.start();
        for (position, argument) in arguments.iter().enumerate() {
            copy.insert(copy.text.len() - rest, &format!("cst {stem}{position} = ;"));
            let at = copy.text.len() - rest - 1;
            copy.paste(at..at, draft, argument.span.range());
        }
        let repaired = self.repaired.clone();
        deeper(|| self.complete(&mut copy, constant, rest))?;
        self.repaired = repaired;
        let program = needed_by(copy.parse()?, constant);
        let Some(diagnosis) = self.diagnose(&program)? else {
            return Ok(Err(Obstacle::Shape));
        };
        let types = Vec::from_iter((0..arguments.len()).map(|position| {
            let name = format!("{stem}{position}");
            let declaration = diagnosis.visible.iter().find(|(other, _)| *other == name);
            declaration.map(|(_, ty)| ty)
        }));
        let individuals =
            with_stack(|| instance::infer(&Scope::new(&diagnosis.scope), ty, &types))?;
        Ok(individuals.map(|text| draft.insert(callee.span.range().end, &text)))
    }

    /// The first error of `program`.
    fn diagnose<'p>(&mut self, program: &'p Program) -> Result<Option<Diagnosis<'p>>, Failure> {
        let checkpoint = self.engine.snapshot();
        let diagnosis =
            Checker::new(self.engine, program).and_then(|mut checker| checker.find_types());
        self.engine.restore(&checkpoint);
        diagnosis.map_err(Failure::Undecided)
    }
}

/// The constant at `position`, after those that it may depend on. Checking no others keeps the
/// many rounds short.
fn needed_by(mut program: Program, position: usize) -> Program {
    program.constants.truncate(position + 1);
    let mut wanted = HashSet::new();
    wanted.insert(program.constants[position].name.text.clone());
    program.constants.reverse();
    program.constants.retain(|constant| {
        let is_wanted = wanted.remove(&constant.name.text);
        if is_wanted {
            wanted.extend(constant.mentions.iter().map(|name| name.text.clone()));
        }
        is_wanted
    });
    program.constants.reverse();
    program
}
