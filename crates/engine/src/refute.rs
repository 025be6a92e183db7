//! Looking for a counterexample to a statement.

use std::fmt;
use std::time::Duration;

use treize_print::{Naming, Printer, Style};
use treize_prover::{Exhibit, Irrefutable, Refuter, Tally, Workbench};
use treize_syntax::{Name, Problem, Source, Span};
use treize_unify::{Constant, View};
use unicode_width::UnicodeWidthStr;

use crate::certify::Certification;
use crate::damage::Loss;
use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::engine::Engine;
use crate::explain;
use crate::failure::Failure;

/// How long the search goes on if nobody says.
const USUAL_TIME: Duration = Duration::from_secs(3);

/// What stands for that on a host with no clock.
const USUAL_STEPS: u64 = 3_000_000;

/// What came of looking for a counterexample. Its `Display` is the whole report.
#[derive(Clone, Debug)]
pub struct Refutation {
    /// The name of the statement.
    pub family: String,
    /// What was tried.
    pub tally: Tally,
    /// Whether the types of the outputs are inhabited whatever the inputs.
    pub is_trivial: bool,
    /// `None` proves nothing.
    pub counterexample: Option<Counterexample>,
}

/// Inputs that the kernel has checked, for which the outputs have no derivation.
#[derive(Clone, Debug)]
pub struct Counterexample {
    /// The name and the value of each input, the implicit ones first.
    pub inputs: Vec<(String, String)>,
    /// The name and the type of each output that is written.
    pub outputs: Vec<(String, String)>,
    /// Where the search for those fails, in a few lines.
    pub reason: Vec<String>,
}

impl Engine {
    /// Looks for inputs of `family`, which needs only a `%mode`, for which the types of its outputs
    /// are empty. It searches for `time`, or else as long as the options allow, or else for a few
    /// seconds. A limit or a cancellation ends the search, and is no error.
    pub fn refute(
        &mut self,
        family: &str,
        time: Option<Duration>,
        mut progress: impl FnMut(&Tally),
    ) -> Result<Refutation, Diagnostic> {
        self.begin();
        let source = Source::new("<name>", family);
        let name = Name {
            text: family,
            span: source.span(),
        };
        let outcome = match self.state.signature.declared_family(name) {
            Ok(family) => self.refute_family(family, name, time, &mut progress),
            Err(problem) => Err(problem.into()),
        };
        self.state.signature.store.clear();
        outcome.map_err(|failure| failure.diagnostic(Some(&source), name.span, &self.options.names))
    }

    /// The same for each family of each theorem of `certification`, which must be of the present
    /// signature. A counterexample shows a fault in treize, or in something that was taken on trust.
    pub fn refute_theorems(
        &mut self,
        certification: &Certification,
        mut report: impl FnMut(Result<Refutation, Diagnostic>),
    ) {
        self.begin();
        let mut claims = Vec::new();
        for &position in &certification.accepted {
            let theorem = &self.state.theorems[position];
            let families = theorem
                .directive
                .claims
                .iter()
                .map(|claimed| claimed.family);
            claims.extend(families.map(|family| (family, theorem.source.clone(), theorem.span)));
        }
        for (family, source, span) in claims {
            let text = &self.state.signature.notation.name(family).to_owned();
            let outcome = self.refute_family(family, Name { text, span }, None, &mut |_| {});
            self.state.signature.store.clear();
            let names = &self.options.names;
            report(outcome.map_err(|failure| failure.diagnostic(Some(&source), span, names)));
        }
    }

    fn refute_family(
        &mut self,
        family: Constant,
        name: Name,
        time: Option<Duration>,
        progress: &mut dyn FnMut(&Tally),
    ) -> Result<Refutation, Failure> {
        let time = time.or(self.options.timeout).unwrap_or(USUAL_TIME);
        let steps = match self.host.clock() {
            Some(_) => self.options.max_steps,
            None => self.options.max_steps.or(Some(USUAL_STEPS)),
        };
        self.require_all_rules(family, name.span)?;
        let searching = self.limits_of(steps, Some(time));
        let shrinking = self.limits_of(None, Some(USUAL_TIME.max(time / 4)));
        let reporting = self.limits_of(None, None);
        let style = self.options.style();

        let workbench = self.state.workbench();
        let mut refuter = match Refuter::new(workbench, family, progress) {
            Ok(refuter) => refuter,
            Err(reason) => return Err(self.irrefutable(name, reason).into()),
        };
        // A halt is how a search that finds nothing ends.
        let _halted = searching.enforce(|| refuter.search());
        let mut refutation = Refutation {
            family: name.text.to_owned(),
            tally: refuter.tally(),
            is_trivial: refuter.is_trivial(),
            counterexample: None,
        };
        if !refuter.has_found() {
            return Ok(refutation);
        }
        let _halted = shrinking.clone().enforce(|| refuter.minimise());
        let shown = reporting.enforce(|| {
            let exhibit = refuter.exhibit()?;
            let (counterexample, naming) = describe(refuter.workbench(), family, &exhibit, style);
            Some((counterexample, naming, refuter.blame(&exhibit)))
        })?;
        let Some((mut counterexample, naming, culprit)) = shown else {
            let message = "internal error: a counterexample did not pass its check";
            let note = "please report this as a bug in treize, with the input";
            let problem = Problem::new(name.span, message).note(note);
            return Err(Failure::Placed(Diagnostic::new(
                DiagnosticKind::Internal,
                problem,
                None,
            )));
        };
        if let Some(goal) = culprit {
            let reason = shrinking.enforce(|| explain::why_not(&mut self.state, goal, &naming, 0));
            counterexample.reason = reason.unwrap_or_default();
        }
        refutation.counterexample = Some(counterexample);
        Ok(refutation)
    }

    /// A rule that failed to load could be just the one that an output needs.
    fn require_all_rules(&self, statement: Constant, span: Span) -> Result<(), Problem> {
        let state = &self.state;
        let (store, mut kind) = (&state.signature.store, Vec::new());
        let mut rest = store.entry(statement).classifier;
        while let View::Pi(_, from, to) | View::Arrow(from, to) = store.view(rest) {
            kind.extend(store.family(from));
            rest = to;
        }
        let mut needed = (kind.into_iter()).flat_map(|family| state.theory.subordinates(family));
        match needed.find(|&family| state.damage.has(&Loss::Rule(family))) {
            Some(family) => {
                let family = state.signature.notation.name(family);
                let message = format!("a rule of `{family}` has an error, and this depends on it");
                Err(Problem::new(span, message)
                    .note("without that rule, a counterexample could be false"))
            }
            None => Ok(()),
        }
    }

    fn irrefutable(&self, Name { text, span }: Name, reason: Irrefutable) -> Problem {
        let (message, note) = match reason {
            Irrefutable::NoMode => (
                format!("`{text}` has no `%mode`, so it states nothing"),
                "a `%mode` marks what is given with `+`, and what is to exist with `-`",
            ),
            Irrefutable::Undirected => (
                format!("an argument of `{text}` has the mode `*`"),
                "in a statement each argument is given, `+`, or is to exist, `-`",
            ),
            Irrefutable::NoOutput => (
                format!("`{text}` has no output, so there is nothing to refute"),
                "to say that the inputs cannot exist, add an output of a family with no constants",
            ),
            Irrefutable::Unfinished(family) => (
                format!(
                    "`{text}` is about `{}`, which rests on a hole",
                    self.state.signature.notation.name(family)
                ),
                "until that is filled, a counterexample could be false",
            ),
        };
        Problem::new(span, message).note(note)
    }
}

/// The texts of `exhibit`, and the names that they give to its open outputs.
fn describe(
    workbench: &mut Workbench,
    family: Constant,
    exhibit: &Exhibit,
    style: Style,
) -> (Counterexample, Naming) {
    let (mut naming, mut names) = (Naming::default(), Vec::new());
    for (position, argument) in exhibit.arguments.iter().enumerate() {
        let mut splitter = workbench.splitter(family, &[]);
        let wish = splitter.argument_name(position);
        let name = splitter.primed(&naming, wish.as_deref().unwrap_or("X"));
        naming.assign(argument.term, &name);
        names.push(name);
    }
    let implicit = workbench.signature.notation.implicit(family);
    let mut printer = Printer::of(workbench.signature, naming, style).terse();
    let mut text = |position: usize, is_input: bool| {
        let (name, argument) = (&names[position], exhibit.arguments[position]);
        printer.style.width = style.width.saturating_sub(name.width() + "   = ".len());
        let text = if is_input {
            printer.typed(argument.term, argument.ty)
        } else {
            printer.term(argument.ty)
        };
        (name.clone(), text)
    };
    let written = exhibit.outputs.iter().filter(|&&output| output >= implicit);
    let counterexample = Counterexample {
        inputs: exhibit
            .inputs
            .iter()
            .map(|&input| text(input, true))
            .collect(),
        outputs: written.map(|&output| text(output, false)).collect(),
        reason: Vec::new(),
    };
    (counterexample, printer.naming)
}

impl fmt::Display for Refutation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (family, tally) = (&self.family, self.tally);
        let inputs = match tally.inputs {
            1 => "1 input".to_owned(),
            count => format!("{count} inputs"),
        };
        if let Some(counterexample) = &self.counterexample {
            writeln!(out, "Counterexample to `{family}`, after {inputs}:")?;
            return counterexample.fmt(out);
        }
        write!(out, "No counterexample to `{family}`: tried {inputs}")?;
        match tally {
            Tally {
                inputs: 0,
                is_exhaustive: true,
                ..
            } => write!(out, ", since it has none.")?,
            Tally {
                inputs: 0,
                enumerated,
                ..
            } => {
                write!(
                    out,
                    ", since none was found; there is none up to size {enumerated}."
                )?;
            }
            Tally {
                is_exhaustive: true,
                largest,
                ..
            } => {
                write!(out, " up to size {largest}, which are all that it has.")?;
            }
            Tally {
                largest,
                enumerated,
                ..
            } => {
                let enumerated = enumerated.min(largest);
                write!(
                    out,
                    " up to size {largest}, and all up to size {enumerated}."
                )?;
            }
        }
        if tally.inconclusive > 0 {
            let count = tally.inconclusive;
            write!(
                out,
                "\nFor {count} of them the search for the outputs showed nothing either way."
            )?;
        }
        if self.is_trivial {
            write!(
                out,
                "\nOnly the types of the outputs count, and those are never empty. \
                 Whether the rules of\n`{family}` cover its inputs is for `%total` to say."
            )?;
        }
        write!(out, "\nThis is no proof.")
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let entry = |(name, text): &(String, String), sign: char| {
            let indent = format!("\n{}", " ".repeat(name.width() + "   = ".len()));
            format!("  {name} {sign} {}", text.replace('\n', &indent))
        };
        let mut lines = Vec::from_iter(self.inputs.iter().map(|input| entry(input, '=')));
        lines.push(match self.outputs.len() {
            1 => "There is no derivation of".to_owned(),
            _ => "There are no derivations of all of".to_owned(),
        });
        lines.extend(self.outputs.iter().map(|output| entry(output, ':')));
        if !self.reason.is_empty() {
            lines.push("because the search fails:".to_owned());
            lines.extend(self.reason.iter().map(|line| format!("  {line}")));
        }
        out.write_str(&lines.join("\n"))
    }
}
