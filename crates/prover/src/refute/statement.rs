//! A family with a mode, read as "for all inputs, the types of the outputs are inhabited".

use treize_syntax::Polarity;
use treize_unify::{Constant, Scope, Store, Telescope, Term, View};

use crate::Workbench;

/// Why a family states nothing that a search could refute.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Irrefutable {
    /// It has no `%mode`.
    NoMode,
    /// An argument has the mode `*`.
    Undirected,
    /// It has no output.
    NoOutput,
    /// This family, which an argument is made of, rests on a hole.
    Unfinished(Constant),
}

/// An argument in an instance of the statement.
#[derive(Copy, Clone)]
pub struct Argument {
    /// A metavariable, or its value.
    pub term: Term,
    /// Its type, over the arguments before it.
    pub ty: Term,
}

/// Arguments are given by their positions, the implicit ones included.
pub(super) struct Statement {
    pub family: Constant,
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
    /// The inputs whose types have indices, and which no other input mentions. The rest are data.
    pub hypotheses: Vec<usize>,
    /// The outputs whose types may be empty. Those that another output mentions come last.
    pub conclusions: Vec<usize>,
}

impl Statement {
    pub fn read(workbench: &mut Workbench, family: Constant) -> Result<Statement, Irrefutable> {
        let theory = workbench.theory;
        let mode = theory.mode(family).ok_or(Irrefutable::NoMode)?;
        if mode.contains(&Polarity::Any) {
            return Err(Irrefutable::Undirected);
        }
        let (inputs, outputs): (Vec<_>, Vec<_>) =
            (0..mode.len()).partition(|&position| mode[position] == Polarity::Input);
        if outputs.is_empty() {
            return Err(Irrefutable::NoOutput);
        }
        let store = &mut workbench.signature.store;
        let arguments = open_arguments(store, family);
        let mut families = arguments.iter().filter_map(|one| store.family(one.ty));
        if let Some(unfinished) = families.find(|&family| theory.is_unfinished(family)) {
            return Err(Irrefutable::Unfinished(unfinished));
        }

        let mut is_mentioned = |position: usize, among: &[usize]| {
            let types = Vec::from_iter(among.iter().map(|&other| arguments[other].ty));
            let mut mentioned = store.metas(&types).into_iter();
            mentioned.any(|meta| Term::from(meta) == arguments[position].term)
        };
        let (mut hypotheses, mut conclusions) = (inputs.clone(), outputs.clone());
        hypotheses.retain(|&input| !is_mentioned(input, &inputs));
        conclusions.sort_by_cached_key(|&output| is_mentioned(output, &outputs));
        hypotheses.retain(|&input| has_indices(store, arguments[input].ty));
        let mut splitter = workbench.splitter(family, &[]);
        conclusions.retain(|&output| !splitter.is_inhabited(arguments[output].ty));
        Ok(Statement {
            family,
            inputs,
            outputs,
            hypotheses,
            conclusions,
        })
    }

    /// What a symbol of this input counts for in shrinking. A shorter derivation is worth a longer type.
    pub fn weight(&self, input: usize) -> usize {
        if self.hypotheses.contains(&input) {
            4
        } else {
            1
        }
    }

    /// A new instance, with a metavariable for each argument.
    pub fn open(&self, store: &mut Store) -> Vec<Argument> {
        open_arguments(store, self.family)
    }
}

fn open_arguments(store: &mut Store, family: Constant) -> Vec<Argument> {
    let mut arguments = Vec::new();
    Telescope::new(store.entry(family).classifier).saturate(store, |store, ty| {
        let term = store.meta(Scope::EMPTY, ty);
        arguments.push(Argument { term, ty });
        term
    });
    arguments
}

fn has_indices(store: &Store, ty: Term) -> bool {
    let family = store.family(ty);
    family.is_some_and(|family| store.view(store.entry(family).classifier) != View::Type)
}
