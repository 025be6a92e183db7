//! The names that could stand at a `_`, by how well their types fit.

use treize_print::Naming;
use treize_signature::Signature;
use treize_syntax::{Node, Span};
use treize_unify::{Constant, Meta, Scope, Store, Telescope, Term};

use super::Survey;
use super::describe::printer;
use crate::holes::flexible_head;

/// How well a name suits a place, from best to worst.
#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It has the type that is expected.
    Exactly,
    /// It has, once it is given arguments. A family fits so wherever a type is expected.
    Applied,
    /// It has, but only for some values of the declaration's implicit variables.
    Narrowing,
    /// It has not, or nothing is known of the place.
    Not,
}

/// A name that is in scope.
#[derive(Clone, Debug)]
pub struct Candidate {
    /// The name.
    pub name: String,
    /// `None` for a variable.
    pub constant: Option<Constant>,
    /// Its type or kind.
    pub classifier: String,
    /// How well it suits the place.
    pub fit: Fit,
}

/// What a place takes.
enum Expected {
    Object(Scope, Term),
    Type,
    Unknown,
}

impl Survey<'_> {
    /// Of the names that `is_wanted`, the best `most` for the `_` at `place`. Variables come before
    /// constants that fit as well, and new constants before old ones.
    pub fn candidates(
        &self,
        signature: &mut Signature,
        place: Span,
        is_type: bool,
        is_wanted: &dyn Fn(&str) -> bool,
        most: usize,
    ) -> Vec<Candidate> {
        let expected = match self.expected_at(place) {
            _ if is_type => Expected::Type,
            Some((scope, ty)) => Expected::Object(scope, ty),
            None => Expected::Unknown,
        };
        let naming = self.naming(signature).unwrap_or_default();
        let scope = match expected {
            Expected::Object(scope, _) => scope,
            _ => Scope::EMPTY,
        };
        let variables = self.variables(signature, scope);
        let types = Vec::from_iter(variables.iter().map(|(_, ty)| *ty));
        let fixed = signature.store.metas(&types);
        let Signature {
            store, notation, ..
        } = &mut *signature;
        let mut ranked = Vec::new();
        for (name, ty) in variables.into_iter().filter(|(name, _)| is_wanted(name)) {
            ranked.push((fit(store, &expected, ty, 0, &fixed), name, None, ty));
        }
        let names = Vec::from_iter(
            notation
                .names()
                .filter(|name| *name != "-" && is_wanted(name)),
        );
        for constant in names
            .into_iter()
            .rev()
            .filter_map(|name| notation.lookup(name))
        {
            let (ty, implicit) = (
                store.entry(constant).classifier,
                notation.implicit(constant),
            );
            let fit = fit(store, &expected, ty, implicit, &fixed);
            ranked.push((fit, notation.name(constant).to_owned(), Some(constant), ty));
        }
        ranked.sort_by_key(|(fit, ..)| *fit);
        ranked.truncate(most);
        let candidate = |(fit, name, constant, ty)| Candidate {
            name,
            constant,
            classifier: match constant {
                Some(constant) => {
                    printer(signature, &Naming::default(), Scope::EMPTY).classifier_of(constant)
                }
                None => printer(signature, &naming, scope).term(ty),
            },
            fit,
        };
        ranked.into_iter().map(candidate).collect()
    }

    /// The type of the application that the `_` at `place` heads, or is all of.
    fn expected_at(&self, place: Span) -> Option<(Scope, Term)> {
        let mut path = self.path_to(place);
        let mut expr = path.pop()?;
        while let Some(outer) = path.pop()
            && matches!(self.tree.node(outer), Node::Apply(function, _) if function == expr)
        {
            expr = outer;
        }
        let (sighting, classifier) = self.classifier_of(expr)?;
        Some((sighting.scope, classifier))
    }

    /// Those that are bound in `scope`, innermost first, and then the uppercase ones.
    fn variables(&self, signature: &mut Signature, mut scope: Scope) -> Vec<(String, Term)> {
        let mut variables: Vec<(String, Term)> = Vec::new();
        while scope != Scope::EMPTY {
            let (hint, ty) = signature.store.innermost(scope);
            if let Some(name) = signature.notation.text(hint)
                && variables.iter().all(|(inner, _)| inner != name)
            {
                variables.push((name.to_owned(), ty));
            }
            scope = signature.store.outer(scope);
        }
        let uppercase = self.source.iter().flat_map(|source| &source.variables);
        let typed =
            |(name, term): &(String, Term)| (name.clone(), signature.store.type_of_unknown(*term));
        variables.extend(uppercase.map(typed));
        variables
    }
}

/// How a name of the type `ty`, whose first `implicit` arguments are not written, suits a place.
/// The metavariables `fixed` stand for what the declaration is about, and should stay as they are.
fn fit(store: &mut Store, expected: &Expected, ty: Term, implicit: usize, fixed: &[Meta]) -> Fit {
    let (scope, expected) = match *expected {
        Expected::Type if store.family(ty).is_none() => return Fit::Applied,
        Expected::Object(scope, wanted) if store.family(wanted) == store.family(ty) => {
            (scope, wanted)
        }
        _ => return Fit::Not,
    };
    let before = store.mark();
    let (mut telescope, mut taken) = (Telescope::new(ty), 0);
    let fit = loop {
        let rest = telescope.rest(store);
        if taken >= implicit && store.try_unify(rest, expected) {
            break if !are_distinct_unknowns(store, fixed) {
                Fit::Narrowing
            } else if taken == implicit && store.postponed().is_empty() {
                Fit::Exactly
            } else {
                Fit::Applied
            };
        }
        let Some((_, domain)) = telescope.domain(store) else {
            break Fit::Not;
        };
        let argument = store.meta(scope, domain);
        telescope.supply(store, argument);
        taken += 1;
    };
    store.undo(before);
    store.commit(before);
    fit
}

fn are_distinct_unknowns(store: &mut Store, metas: &[Meta]) -> bool {
    let mut heads = Vec::new();
    metas.iter().all(|&meta| {
        let head = flexible_head(store, meta.into());
        let is_new = head.is_some() && !heads.contains(&head);
        heads.push(head);
        is_new
    })
}
