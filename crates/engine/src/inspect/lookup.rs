//! Questions about one name or one term.

use std::rc::Rc;

use treize_elab::{Elaborator, Phrase, Uppercase};
use treize_print::{Naming, Printer};
use treize_syntax::{Fixity, Form, Name, Parser, Source, Span, parse_term};
use treize_unify::{Constant, Scope, Term};

use crate::diagnostic::Diagnostic;
use crate::engine::Engine;
use crate::failure::Failure;
use crate::tree::{Copier, Tree};

impl Engine {
    /// The names in scope, oldest first.
    pub fn constants(&self) -> impl Iterator<Item = &str> {
        self.state.signature.notation.names()
    }

    /// Whether `name` is in scope.
    pub fn is_declared(&self, name: &str) -> bool {
        self.state.signature.notation.lookup(name).is_some()
    }

    /// How the constant `name` is written, if it is an operator.
    pub fn fixity(&self, name: &str) -> Option<Fixity> {
        self.state.fixity(name)
    }

    /// Whether `phrase`, typed at a prompt, is a goal rather than a declaration or a directive.
    pub fn is_goal(&self, phrase: &str) -> bool {
        match Parser::new(phrase).next_phrase(&|name| self.fixity(name)) {
            Some(Ok(declaration)) => matches!(declaration.form, Form::Goal(_)),
            Some(Err(error)) => error.declares.is_none() && !phrase.trim_start().starts_with('%'),
            None => false,
        }
    }

    /// `term : type`, for an object or a family.
    pub fn infer(&mut self, term: &str) -> Result<String, Diagnostic> {
        self.ask_about("<term>", term, |engine, span| {
            let (tree, expr) = parse_term(term, &|name| engine.fixity(name))?;
            let (signature, phrase) = (&mut engine.state.signature, Phrase::Value(expr, None));
            let source = Elaborator::run(signature, &tree, Uppercase::Universal, &[phrase])?;
            source.refuse_holes(signature, "a term whose type is asked for")?;
            let typed = source.terms[0];
            source.verify(signature, typed, span)?;
            let mut printer = Printer::of(signature, source.naming(), engine.options.style());
            Ok(printer.judgment(typed.term, typed.classifier))
        })
    }

    /// The declaration of a constant, as reconstructed.
    pub fn declaration(&mut self, name: &str) -> Result<String, Diagnostic> {
        self.ask_about("<name>", name, |engine, span| {
            let constant = engine.state.signature.constant(Name { text: name, span })?;
            Ok(engine.print(constant))
        })
    }

    /// The declarations of the rules of a family, in the order that search tries them.
    pub fn rules(&mut self, family: &str) -> Result<Vec<String>, Diagnostic> {
        self.ask_about("<name>", family, |engine, span| {
            let family = engine.state.signature.family(Name { text: family, span })?;
            let rules = engine.state.theory.rules(family).to_vec();
            Ok(rules.into_iter().map(|rule| engine.print(rule)).collect())
        })
    }

    /// The names of those rules. What is no family has none.
    pub fn rule_names(&self, family: &str) -> Vec<String> {
        let signature = &self.state.signature;
        let rules = match signature.notation.lookup(family) {
            Some(family) if !signature.is_object(family) => self.state.theory.rules(family),
            _ => &[],
        };
        let name = |&rule| signature.notation.name(rule).to_owned();
        rules.iter().map(name).collect()
    }

    /// What the constant `name` is defined as.
    pub fn value(&mut self, name: &str) -> Option<Rc<Tree>> {
        let signature = &self.state.signature;
        let entry = signature.store.entry(signature.notation.lookup(name)?);
        Some(self.copy(entry.value?))
    }

    /// The type or kind of the constant `name`.
    pub fn classifier(&mut self, name: &str) -> Option<Rc<Tree>> {
        let signature = &self.state.signature;
        let entry = signature.store.entry(signature.notation.lookup(name)?);
        Some(self.copy(entry.classifier))
    }

    fn copy(&mut self, term: Term) -> Rc<Tree> {
        Copier::default().copy(&mut self.state.signature, Scope::EMPTY, term)
    }

    fn print(&mut self, constant: Constant) -> String {
        let mut printer = self.state.printer(Naming::default(), self.options.style());
        printer.declaration(constant)
    }

    /// An operation about all of `text`, which diagnostics call `name`.
    fn ask_about<T>(
        &mut self,
        name: &str,
        text: &str,
        work: impl FnOnce(&mut Engine, Span) -> Result<T, Failure>,
    ) -> Result<T, Diagnostic> {
        let source = Source::new(name, text);
        self.state.signature.store.clear();
        self.ask(&source, source.span(), |engine| work(engine, source.span()))
    }
}
