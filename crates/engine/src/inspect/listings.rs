//! Lists of what a signature holds.

use treize_domains::Domain;
use treize_print::Style;
use treize_unify::Constant;

use crate::diagnostic::Diagnostic;
use crate::engine::Engine;
use crate::observers::Counts;

impl Engine {
    /// The declaration of every constant and block, shadowed or not, oldest first. The limits count
    /// afresh for each.
    pub fn declarations(&mut self) -> Result<Vec<String>, Diagnostic> {
        let style = Style {
            quantifiers: false,
            ..self.options.style()
        };
        let mut all =
            self.for_each_constant(|engine, constant| engine.state.listing(constant, style))?;
        for block in self.state.blocks.iter().rev() {
            all.insert(block.position, block.declaration.clone());
        }
        Ok(all)
    }

    /// What `look` makes of each constant that a text declares, as one operation.
    pub(super) fn for_each_constant<T>(
        &mut self,
        mut look: impl FnMut(&mut Engine, Constant) -> T,
    ) -> Result<Vec<T>, Diagnostic> {
        self.begin();
        let mut results = Vec::new();
        for origin in self.state.signature.origins().to_vec() {
            self.state.signature.store.clear();
            let result = self.limited(|engine| Ok(look(engine, origin.constant)));
            results.push(result.map_err(|failure| {
                failure.diagnostic(Some(&origin.source), origin.span, &self.options.names)
            })?);
        }
        Ok(results)
    }

    /// The declaration of the latest block called `name`.
    pub fn block_declaration(&self, name: &str) -> Option<&str> {
        let mut blocks = self.state.blocks.iter();
        Some(&blocks.rfind(|block| block.name == name)?.declaration)
    }

    /// Each family, with the other families whose objects can occur in its own.
    pub fn subordination(&self) -> Vec<(&str, Vec<&str>)> {
        let signature = &self.state.signature;
        let name = |family| signature.notation.name(family);
        let row = |family: Constant| {
            let below = self.state.theory.subordinates(family);
            let others = below.iter().copied().filter(|&other| other != family);
            (!below.is_empty()).then(|| (name(family), others.map(name).collect()))
        };
        let constants = signature.origins().iter().map(|origin| origin.constant);
        let families = constants.filter(|&constant| !signature.is_object(constant));
        families.filter_map(row).collect()
    }

    /// Ends the profile. It has the counts of each rule, in signature order, for every family that
    /// a search could have called.
    pub fn take_profile(&mut self) -> Vec<(String, Counts)> {
        let counts = self.observers.profile.take().unwrap_or_default();
        let state = &mut self.state;
        state.prepare_search();
        let store = &state.signature.store;
        let family_of = |&rule| store.target(store.entry(rule).classifier);
        let called = Vec::from_iter(counts.keys().filter_map(family_of));
        let families = state.program.callees(&called).into_iter();
        let mut rules = Vec::from_iter(families.flat_map(|family| state.theory.rules(family)));
        rules.sort_unstable();
        let row = |rule: &Constant| {
            let name = state.signature.notation.name(*rule).to_owned();
            (name, counts.get(rule).copied().unwrap_or_default())
        };
        rules.into_iter().map(row).collect()
    }
}

/// What `%use` accepts.
pub fn domain_names() -> impl Iterator<Item = &'static str> {
    Domain::ALL.iter().map(|domain| domain.name)
}
