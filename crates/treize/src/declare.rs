//! What each declaration and directive does.

use std::sync::Arc;

use treize_elab::{Elaborator, Folding, Phrase, Reconstructed, Refusal, Typed, Uppercase};
use treize_meta::Obligation;
use treize_print::{Naming, Preference, Style};
use treize_search::Evidence;
use treize_syntax::{
    Claim, Declaration, Definition, DefinitionKind, Expr, Fixity, Form, Goal, Name, Problem, Source,
};
use treize_unify::{Constant, Telescope};

use crate::claims::Doubt;
use crate::failure::Failure;
use crate::fallout::Fallout;
use crate::query::Query;
use crate::state::State;
use crate::{Event, Options, why};

/// Carries out one declaration. After a failure, the state must be restored.
pub(crate) struct Declarer<'a> {
    pub state: &'a mut State,
    pub options: &'a Options,
    pub listener: &'a mut dyn FnMut(Event),
    pub source: &'a Arc<Source>,
    pub declaration: &'a Declaration<'a>,
    /// What earlier errors have left missing, if theorems are to be assumed when they fail.
    pub fallout: Option<&'a Fallout>,
    /// Set if the declaration stands although it is not known to hold.
    pub doubt: Option<Doubt>,
    /// If there is one, a claim's obligations are put there, and not checked.
    pub deferred: Option<&'a mut Vec<Obligation>>,
}

impl Declarer<'_> {
    pub fn run(&mut self, form: &Form) -> Result<(), Failure> {
        self.state.signature.store.clear();
        match form {
            Form::Use(name) => return self.use_domain(*name),
            Form::Claim(claim) => {
                self.claim(claim)?;
                self.record_block(claim)?;
            }
            Form::Trusted(form) => return self.trusted(form),
            &Form::Constant { name, ty } => return self.constant(name, ty),
            &Form::Definition(kind, definition) => return self.definition(kind, definition),
            &Form::Query {
                expected,
                limit,
                goal,
            } => return self.query(expected, limit, goal),
            &Form::TabledQuery {
                expected,
                stages,
                goal,
            } => return self.query_tabled(expected, stages, goal),
            &Form::Tabled(name) => {
                if let Some(family) = self.searchable(name)? {
                    self.state.program.make_tabled(family);
                }
            }
            // Keeping a table could only save time, so each query makes its own.
            &Form::KeepTable(name) => {
                self.searchable(name)?;
            }
            Form::Solve {
                definitions,
                name,
                goal,
            } => return self.solve(definitions, *name, *goal),
            &Form::Fixity(name, fixity) => self.fixity(name, fixity)?,
            Form::NamePreference {
                family,
                existential,
                universal,
            } => {
                let family = self.state.signature.family(*family)?;
                let notation = &mut self.state.signature.notation;
                let [existential, universal] =
                    [existential, universal].map(|names| Some(notation.hint(names.first()?)));
                notation.set_preference(
                    family,
                    Preference {
                        existential,
                        universal,
                    },
                );
            }
            Form::Deterministic(names) => {
                for &name in names {
                    if let Some(family) = self.searchable(name)? {
                        self.state.program.make_deterministic(family);
                    }
                }
            }
            Form::Goal(_) => {
                return Err(
                    Problem::new(self.declaration.span, "a goal in a file needs `%query`").into(),
                );
            }
        }
        if self.options.echo {
            self.quote(Event::Declared);
        }
        Ok(())
    }

    /// The family that a directive about search names. Twelf takes an object too, to no effect.
    fn searchable(&self, name: Name) -> Result<Option<Constant>, Problem> {
        let signature = &self.state.signature;
        let constant = signature.constant(name)?;
        Ok((!signature.is_object(constant)).then_some(constant))
    }

    /// Keeps a `%block` as reconstructed, for listings of the signature.
    fn record_block(&mut self, claim: &Claim) -> Result<(), Problem> {
        let (name, body) = match claim {
            Claim::Block(name, schema) => {
                let kind = self.reconstruct(Phrase::Classifier(schema.binders))?.terms[0].term;
                let signature = &mut self.state.signature;
                let mut printer = signature.printer(Naming::default(), Style::ONE_LINE);
                (name, format!(": {}", printer.block(kind, schema.some)))
            }
            Claim::BlockUnion(name, parts) => {
                let parts: Vec<&str> = parts.iter().map(|part| part.text).collect();
                (name, format!("= ({})", parts.join(" | ")))
            }
            _ => return Ok(()),
        };
        let declaration = format!("%block {} {body}.", name.text);
        self.state.origins.record_block(name.text, declaration);
        Ok(())
    }

    /// Reports the declaration as it was written.
    fn quote(&mut self, event: fn(String) -> Event) {
        let event = event(self.text().to_owned());
        (self.listener)(event);
    }

    pub fn text(&self) -> &str {
        let span = self.declaration.span;
        &self.source.text()[span.start as usize..span.end as usize]
    }

    fn reconstruct(&mut self, phrase: Phrase) -> Result<Reconstructed, Problem> {
        Elaborator::run(
            &mut self.state.signature,
            &self.declaration.tree,
            Uppercase::Universal,
            &[phrase],
        )
    }

    /// Makes new constants usable, as rules too if `as_rules`, and tells the user.
    fn publish(&mut self, constants: &[Constant], as_rules: bool) -> Result<(), Failure> {
        self.state.signature.publish();
        for &constant in constants {
            let State {
                signature,
                program,
                theory,
                origins,
                ..
            } = self.state;
            let is_rule = as_rules && signature.is_object(constant);
            if is_rule {
                program.add_rule(constant);
            } else if !signature.is_object(constant) {
                program.add_family(constant, signature.notation.implicit(constant));
            }
            origins.record(constant, self.source, self.declaration.span);
            if let Err(fault) = theory.admit(signature, constant, is_rule) {
                return Err(self.locate(fault));
            }
            if self.options.echo {
                let prefix = if signature.is_abbreviation(constant) {
                    "%abbrev "
                } else {
                    ""
                };
                let text = signature
                    .printer(Naming::default(), self.options.style())
                    .declaration(constant);
                (self.listener)(Event::Declared(format!("{prefix}{text}")));
            }
        }
        Ok(())
    }

    fn constant(&mut self, name: Name, ty: Expr) -> Result<(), Failure> {
        let source = self.reconstruct(Phrase::Classifier(ty))?;
        let (signature, span) = (&mut self.state.signature, self.declaration.span);
        let constant = signature.declare(name.text, source.terms[0].term, &source, span)?;
        self.publish(&[constant], true)
    }

    fn definition(&mut self, kind: DefinitionKind, definition: Definition) -> Result<(), Failure> {
        let source = self.reconstruct(Phrase::Value(definition.value, definition.ty))?;
        let folding = match kind {
            DefinitionKind::Abbreviation => Folding::Expanded,
            DefinitionKind::Plain | DefinitionKind::Clause => Folding::Folded,
        };
        let constant = self.define(definition.name, folding, source.terms[0], &source)?;
        self.publish(constant.as_slice(), kind == DefinitionKind::Clause)
    }

    fn define(
        &mut self,
        name: Option<Name>,
        folding: Folding,
        value: Typed,
        source: &Reconstructed,
    ) -> Result<Option<Constant>, Refusal> {
        let name = name.map(|name| name.text);
        self.state
            .signature
            .define(name, folding, value, source, self.declaration.span)
    }

    fn fixity(&mut self, name: Name, fixity: Fixity) -> Result<(), Problem> {
        let constant = self.state.signature.constant(name)?;
        let signature = &mut self.state.signature;
        let (operands, needs) = match fixity {
            Fixity::Infix(..) => (2, "two arguments"),
            Fixity::Prefix(_) | Fixity::Postfix(_) => (1, "an argument"),
        };
        let mut ty = Telescope::new(signature.store.entry(constant).classifier);
        for _ in 0..signature.notation.implicit(constant) + operands {
            let Some((_, domain)) = ty.domain(&mut signature.store) else {
                let message = format!(
                    "`{}` cannot be this operator: it does not take {needs}",
                    name.text
                );
                return Err(Problem::new(name.span, message));
            };
            let argument = signature.store.free(domain);
            ty.supply(&mut signature.store, argument);
        }
        signature.notation.set_fixity(constant, fixity);
        Ok(())
    }

    /// `%query expected limit goal`: a search that stops at `limit` must find the lesser of the two.
    fn query(
        &mut self,
        expected: Option<u64>,
        limit: Option<u64>,
        goal: Goal,
    ) -> Result<(), Failure> {
        let Declaration { tree, span, .. } = self.declaration;
        let evidence = Query::evidence(goal, self.options.certify);
        let mut query = Query::start(self.state, tree, goal, &[], evidence)?;
        self.quote(Event::QueryStarted);
        while limit.is_none_or(|limit| query.found < limit) && query.advance(self.state)? {
            let proof = query.certify(self.state, *span)?;
            if self.options.answers {
                (self.listener)(Event::Solution(query.solution(
                    self.state,
                    proof,
                    self.options.style(),
                )));
            }
        }
        (self.listener)(Event::QueryFinished(query.found));
        let wanted = expected.into_iter().chain(limit).min();
        let found = query.found;
        let mut problem = match wanted {
            Some(wanted) if wanted == found => return Ok(()),
            Some(1) => Problem::new(*span, format!("expected 1 solution, found {found}")),
            Some(wanted) => {
                Problem::new(*span, format!("expected {wanted} solutions, found {found}"))
            }
            None => Problem::new(
                *span,
                format!("expected solutions without end, found {found}"),
            )
            .note("the first `*` stands for infinitely many; put the number there"),
        };
        problem.notes.extend(
            query.afterwards(self.state, |state, goal, naming| match wanted {
                _ if found == 0 => why::why_not(state, goal, naming, 0),
                Some(wanted) if wanted < found => {
                    why::first_difference(state, goal, naming, wanted + 1).unwrap_or_default()
                }
                _ => Vec::new(),
            }),
        );
        Err(problem.into())
    }

    /// `%define`s and their `%solve`.
    fn solve(
        &mut self,
        definitions: &[Definition],
        name: Option<Name>,
        ty: Expr,
    ) -> Result<(), Failure> {
        let Declaration { tree, span, .. } = self.declaration;
        let values: Vec<Phrase> = definitions
            .iter()
            .map(|it| Phrase::Value(it.value, it.ty))
            .collect();
        let goal = Goal { proof: None, ty };
        let mut query = Query::start(self.state, tree, goal, &values, Evidence::Derivation)?;
        let Some(proof) = query
            .advance(self.state)?
            .then(|| query.proof(self.state))
            .flatten()
        else {
            let mut problem = Problem::new(*span, "this goal has no solution");
            problem.notes = query.afterwards(self.state, |state, goal, naming| {
                why::why_not(state, goal, naming, 0)
            });
            return Err(problem.into());
        };
        self.state.signature.require_solved(&query.source, *span)?;
        let names = definitions
            .iter()
            .map(|definition| definition.name)
            .chain([name]);
        let values = query.source.terms[1..].iter().copied().chain([proof.typed]);
        let mut constants = Vec::new();
        for (name, value) in names.zip(values) {
            constants.extend(self.define(name, Folding::Either, value, &query.source)?);
        }
        self.publish(&constants, false)
    }
}
