//! Questions about a point in a declaration, which need not be right, with the names that were in
//! scope at a snapshot.

use treize_elab::{Candidate, Description, Phrase, Survey, Uppercase};
use treize_print::{Naming, Style};
use treize_syntax::{
    Claim, Declaration, Definition, Form, ModePattern, Node, Parser, Source, Span, Tree,
};
use treize_unify::{Constant, View};

use crate::engine::Engine;
use crate::state::Snapshot;

impl Engine {
    /// Runs `work`, which takes no step, with the names and the operators of `snapshot`. If that is
    /// not in this engine's past, nothing is run.
    pub fn as_of<T>(
        &mut self,
        snapshot: &Snapshot,
        work: impl FnOnce(&mut Engine) -> T,
    ) -> Option<T> {
        let hidden = self.state.hide_names_since(snapshot)?;
        let result = work(self);
        self.state.signature.notation.reveal(hidden);
        Some(result)
    }

    /// Describes the least subterm that holds `word`, in the declaration that `text` starts with.
    pub fn describe(&mut self, text: &str, word: Span) -> Option<Description> {
        let declaration = self.parse(text)?;
        self.quietly(|engine| {
            // If it has no type as it stands, it may be that arguments are still to be written.
            [None, Some(word.start)].into_iter().find_map(|unfinished| {
                let survey = engine.survey(&declaration, unfinished);
                survey.describe(&mut engine.state.signature, word)
            })
        })?
    }

    /// Of the names that `is_wanted`, the best `most` for the `_` at `place` in the declaration
    /// that `text` starts with. `None` if that cannot be read.
    pub fn candidates(
        &mut self,
        text: &str,
        place: Span,
        is_wanted: &dyn Fn(&str) -> bool,
        most: usize,
    ) -> Option<Vec<Candidate>> {
        let declaration = self.parse(text)?;
        let is_type = stands_for_type(&declaration.tree, &phrases(&declaration.form), place);
        self.quietly(|engine| {
            let survey = engine.survey(&declaration, Some(place.start));
            survey.candidates(&mut engine.state.signature, place, is_type, is_wanted, most)
        })
    }

    /// The declaration of `constant`, as people write it, and cut short if it is very long.
    pub fn brief_declaration(&mut self, constant: Constant) -> Option<String> {
        self.quietly(|engine| {
            let printer = engine.state.printer(Naming::default(), Style::BRIEF);
            printer.terse().declaration(constant)
        })
    }

    /// The name that `constant` was declared with.
    pub fn name_of(&self, constant: Constant) -> &str {
        self.state.signature.notation.name(constant)
    }

    /// The family that `constant` is, or that its type ends in.
    pub fn family_of(&self, constant: Constant) -> Constant {
        let store = &self.state.signature.store;
        (store.target(store.entry(constant).classifier)).unwrap_or(constant)
    }

    /// Whether `constant` has a value.
    pub fn is_defined(&self, constant: Constant) -> bool {
        self.state.signature.store.entry(constant).value.is_some()
    }

    /// The constant that `name` names.
    pub fn constant(&self, name: &str) -> Option<Constant> {
        self.state.signature.notation.lookup(name)
    }

    /// Whether `family` has a `%worlds`, as a theorem has.
    pub fn has_worlds(&self, family: Constant) -> bool {
        self.state.theory.world_names(family).is_some()
    }

    /// Whether `family` reads as a theorem: it has a mode, and an argument that is a derivation.
    pub fn is_statement(&self, family: Constant) -> bool {
        let store = &self.state.signature.store;
        let is_judgment = |family| store.view(store.entry(family).classifier) != View::Type;
        let mut kind = store.entry(family).classifier;
        while let View::Pi(_, argument, rest) | View::Arrow(argument, rest) = store.view(kind) {
            if store.family(argument).is_some_and(is_judgment) {
                return self.state.theory.mode(family).is_some();
            }
            kind = rest;
        }
        false
    }

    /// The families that a theorem about `family` may rest on, of which something is taken on trust.
    pub fn trusted_below(&self, family: Constant) -> Vec<Constant> {
        self.state.theory.trusted_below(family)
    }

    /// The names of the blocks, newest first.
    pub fn block_names(&self) -> impl Iterator<Item = &str> {
        self.state.blocks.iter().rev().map(|block| &*block.name)
    }

    pub(super) fn parse<'a>(&self, text: &'a str) -> Option<Declaration<'a>> {
        (Parser::new(text).next_declaration(&|name| self.fixity(name)))?.ok()
    }

    fn survey<'a>(&mut self, declaration: &Declaration<'a>, unfinished: Option<u32>) -> Survey<'a> {
        let (signature, phrases) = (&mut self.state.signature, phrases(&declaration.form));
        let uppercase = match declaration.form {
            Form::Query { .. } | Form::TabledQuery { .. } | Form::Solve { .. } => {
                Uppercase::Existential
            }
            _ => Uppercase::Universal,
        };
        Survey::of(
            signature,
            &declaration.tree,
            uppercase,
            &phrases,
            unfinished,
        )
    }

    /// Work that gives nothing if it meets a limit.
    pub(super) fn quietly<T>(&mut self, work: impl FnOnce(&mut Engine) -> T) -> Option<T> {
        let nowhere = Source::new("", "");
        (self.ask(&nowhere, nowhere.span(), |engine| Ok(work(engine)))).ok()
    }
}

/// The terms of `form`.
pub(super) fn phrases(form: &Form) -> Vec<Phrase> {
    let value = |definition: &Definition| Phrase::Value(definition.value, definition.ty);
    match form {
        Form::Constant { ty, .. } => vec![Phrase::Classifier(*ty)],
        Form::Definition(_, definition) => vec![value(definition)],
        Form::Query { goal, .. } | Form::TabledQuery { goal, .. } => vec![Phrase::Type(goal.ty)],
        Form::Solve {
            definitions, goal, ..
        } => Vec::from_iter(
            [Phrase::Type(*goal)]
                .into_iter()
                .chain(definitions.iter().map(value)),
        ),
        Form::Claim(Claim::Block(_, schema)) => vec![Phrase::Classifier(schema.binders)],
        Form::Claim(Claim::Theorem { kind, .. }) => vec![Phrase::Classifier(*kind)],
        Form::Claim(Claim::Mode(modes) | Claim::Unique(modes) | Claim::Covers(modes)) => {
            let full = modes.iter().filter_map(|mode| match mode {
                ModePattern::Full(ty, _) => Some(Phrase::Type(*ty)),
                ModePattern::Short(..) => None,
            });
            full.collect()
        }
        Form::Trusted(form) => phrases(form),
        _ => Vec::new(),
    }
}

/// Whether the `_` at `place` is a type, or the head of one.
fn stands_for_type(tree: &Tree, phrases: &[Phrase], place: Span) -> bool {
    let mut pending = Vec::new();
    for &phrase in phrases {
        match phrase {
            Phrase::Type(ty) | Phrase::Classifier(ty) => pending.push((ty, true)),
            Phrase::Value(value, ty) => {
                pending.push((value, false));
                pending.extend(ty.map(|ty| (ty, true)));
            }
        }
    }
    while let Some((expr, is_type)) = pending.pop() {
        pending.extend(match tree.node(expr) {
            Node::Hole if tree.span(expr) == place => return is_type,
            Node::Name(_) | Node::Text(_) | Node::Hole | Node::Type => continue,
            Node::Apply(function, argument) => [(function, is_type), (argument, false)],
            Node::Arrow { from, to } => [(from, true), (to, true)],
            Node::Pi(binder, to) => [(binder.ty, true), (to, true)],
            Node::Lambda(binder, body) => [(binder.ty, true), (body, is_type)],
            Node::Ascribe { term, ty } => [(term, is_type), (ty, true)],
        });
    }
    false
}
