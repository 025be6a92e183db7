//! Turning parameters into bound variables, on the way down a term that is being built.

use crate::pattern::{Pattern, Variable};
use crate::{Level, Scope, Store, Term};

/// The next few parameters after a scope. Adding or removing one takes constant time.
pub struct Abstraction {
    outer: Scope,
    parameters: Pattern,
}

impl Abstraction {
    /// Starts with no parameter past `outer`.
    pub fn new(outer: Scope) -> Abstraction {
        Abstraction {
            outer,
            parameters: Pattern::default(),
        }
    }

    /// Adds the next parameter.
    pub fn enter(&mut self, store: &Store) {
        let depth = store.depth(self.outer).0 + self.parameters.variables().len() as u32;
        self.parameters.push(Variable::parameter(Level(depth + 1)));
    }

    /// Removes the last parameter.
    pub fn leave(&mut self) {
        self.parameters.pop();
    }

    /// Turns the parameters into loose indices of the closed `term`. Metavariables that could see
    /// them take them as arguments instead.
    pub fn close(&self, store: &mut Store, term: Term) -> Term {
        // Under each binder a metavariable may stand for the one outside it.
        let term = store.shorten(term);
        match store.rename(None, self.outer, &self.parameters, term) {
            Ok(Ok(body)) => body,
            _ => unreachable!("no variable is dropped, so nothing can stand in the way"),
        }
    }
}
