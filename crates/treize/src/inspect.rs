//! Questions about the signature.

use treize_elab::{Elaborator, Phrase, Uppercase};
use treize_print::Naming;
use treize_syntax::{Form, Name, Parser, parse_term};

use crate::{Diagnostic, Session};

impl Session {
    /// Whether `phrase`, typed at a prompt, is a goal rather than a declaration or a directive.
    pub fn is_goal(&self, phrase: &str) -> bool {
        match Parser::new(phrase).next_phrase(&|name| self.state.fixity(name)) {
            Some(Ok(declaration)) => matches!(declaration.form, Form::Goal(_)),
            Some(Err(error)) => error.declares.is_none() && !phrase.trim_start().starts_with('%'),
            None => false,
        }
    }

    /// `term : type`, for an object or a family.
    pub fn infer(&mut self, term: &str) -> Result<String, Diagnostic> {
        let style = self.options.style();
        self.on_text("<term>", term, |state, span| {
            let (tree, expr) = parse_term(term, &|name| state.fixity(name))?;
            let signature = &mut state.signature;
            let source = Elaborator::run(
                signature,
                &tree,
                Uppercase::Universal,
                &[Phrase::Value(expr, None)],
            )?;
            let typed = source.terms[0];
            signature.verify(typed, &source, span)?;
            Ok(signature
                .printer(source.naming(), style)
                .judgment(typed.term, typed.classifier))
        })
    }

    /// The declaration of a constant, as reconstructed.
    pub fn declaration(&mut self, name: &str) -> Result<String, Diagnostic> {
        let style = self.options.style();
        self.on_text("<name>", name, |state, span| {
            let constant = state.signature.constant(Name { text: name, span })?;
            Ok(state
                .signature
                .printer(Naming::default(), style)
                .declaration(constant))
        })
    }

    /// The declarations of the rules of a family, in the order that search tries them.
    pub fn rules(&mut self, family: &str) -> Result<Vec<String>, Diagnostic> {
        let style = self.options.style();
        self.on_text("<name>", family, |state, span| {
            let family = state.signature.family(Name { text: family, span })?;
            let rules = state.theory.rules(family).to_vec();
            let mut printer = state.signature.printer(Naming::default(), style);
            Ok(rules
                .into_iter()
                .map(|rule| printer.declaration(rule))
                .collect())
        })
    }

    /// The names in scope, oldest first.
    pub fn constants(&self) -> impl Iterator<Item = &str> {
        self.state.signature.notation.names()
    }
}
