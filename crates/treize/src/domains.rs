//! `%use`.

use std::sync::Arc;

use treize_domains::{Domain, Role, Sort};
use treize_syntax::Polarity::{Any, Input, Output};
use treize_syntax::{Name, Parser, Polarity, Problem, Source};
use treize_unify::Constant;

use crate::declare::Declarer;
use crate::failure::Failure;

impl Declarer<'_> {
    pub fn use_domain(&mut self, name: Name) -> Result<(), Failure> {
        let Some(domain) = Domain::ALL.iter().find(|it| it.name == name.text) else {
            let known: Vec<&str> = Domain::ALL.iter().map(|it| it.name).collect();
            let problem = Problem::new(name.span, format!("there is no domain `{}`", name.text));
            return Err(problem
                .note(format!("there are {}", known.join(", ")))
                .into());
        };
        if self.state.domains.last().is_some_and(|it| it.has(domain)) {
            return Ok(());
        }
        if let Some(text) = domain.needs {
            self.use_domain(Name { text, ..name })?;
        }
        // The solver's meaning must not be given to rules about other constants of the same names.
        let lookup = |name: &str| self.state.signature.notation.lookup(name);
        let base = Domain::ALL
            .iter()
            .filter(|it| Some(it.name) == domain.needs)
            .flat_map(|it| it.roles);
        let is_intact = |&(name, role): &(&str, Role)| {
            self.state
                .domains
                .last()
                .is_some_and(|it| lookup(name) == Some(it.constant(domain.sort, role)))
        };
        if let Some((hidden, _)) = base.into_iter().find(|it| !is_intact(it)) {
            return Err(Problem::new(
                name.span,
                format!("this domain needs `{hidden}`, which has been shadowed"),
            )
            .into());
        }
        self.declare_text(domain)?;
        self.install(domain, name)
    }

    fn declare_text(&mut self, domain: &Domain) -> Result<(), Failure> {
        let source = Arc::new(Source::new(format!("<{}>", domain.name), domain.text));
        let mut parser = Parser::new(domain.text);
        while let Some(parsed) = parser.next_declaration(&|name| self.state.fixity(name)) {
            let outcome = parsed
                .map_err(|error| error.problem.into())
                .and_then(|declaration| {
                    Declarer {
                        state: self.state,
                        options: self.options,
                        listener: self.listener,
                        source: &source,
                        declaration: &declaration,
                        fallout: None,
                        doubt: None,
                        deferred: None,
                    }
                    .run(&declaration.form)
                });
            outcome.map_err(|failure| match failure {
                Failure::Halted(..) => failure,
                _ => Failure::Elsewhere(failure.diagnostic(&source, Default::default())),
            })?;
        }
        Ok(())
    }

    fn install(&mut self, domain: &'static Domain, name: Name) -> Result<(), Failure> {
        let state = &mut *self.state;
        let constants = domain
            .roles
            .iter()
            .map(|&(text, _)| state.signature.constant(Name { text, ..name }));
        let constants: Vec<Constant> = constants.collect::<Result<_, _>>()?;
        let mut operators = Vec::new();
        for (&(name, role), &constant) in domain.roles.iter().zip(&constants) {
            match role {
                Role::Operator(_) => operators.push(constant),
                Role::Sort | Role::Relation(_) | Role::Prove(_) => {
                    state.program.make_foreign(constant);
                    state
                        .theory
                        .make_foreign(constant, modes(domain.sort, name));
                }
                Role::Shift(_) | Role::Weaken | Role::Proof(_) => {}
            }
        }
        let mut domains = state
            .domains
            .last()
            .map(|it| (**it).clone())
            .unwrap_or_default();
        domains.install(domain, &constants);
        let domains = Arc::new(domains);
        state
            .signature
            .set_solver(Some(domains.clone()), &operators);
        state.domains.push(domains);
        Ok(())
    }
}

/// The modes of a solver's relation. One that may wait on its unknowns needs nothing ground, and
/// makes nothing ground.
fn modes(sort: Sort, relation: &str) -> &'static [&'static [Polarity]] {
    match (sort, relation) {
        (Sort::Word, "+" | "*") => &[
            &[Input, Input, Output],
            &[Input, Output, Input],
            &[Output, Input, Input],
        ],
        (Sort::Word, "prove+" | "prove*" | "prove/") => &[&[Any; 4]],
        (Sort::Word, "/") => &[&[Input, Input, Output]],
        (_, ">" | ">=") => &[&[Any, Any]],
        _ => &[],
    }
}
