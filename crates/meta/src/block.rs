//! Blocks, the units that contexts are made of.
//!
//! `%block b : some {A:tp} block {x:tm} {u:of x A}` is given constants that no text can name:
//!
//! ```text
//! b    : tp -> type.
//! #b_x : {A:tp} b A -> tm.
//! #b_u : {A:tp} {B:b A} of (#b_x A B) A.
//! ```
//!
//! An unknown instance of the block is then a metavariable of type `b A`, and its parameters are
//! rigid terms. So the unifier tells them apart, and identifies them, with no case of its own.

use treize_elab::Refusal;
use treize_signature::Signature;
use treize_unify::{Constant, Head, Hint, Scope, Store, Telescope, Term, Terms};

/// A `%block`.
pub struct Block {
    /// Its label.
    pub name: String,
    /// A kind with a binder for each variable of `some`, and then for each declaration.
    pub schema: Term,
    /// How many variables `some` has.
    pub some: usize,
    /// For each variable of `some`, whether the declarations depend on it.
    pub needed: Vec<bool>,
    /// A hidden family whose kind is the schema, without the variables that are not needed.
    pub essence: Constant,
    /// The family of its instances.
    pub family: Constant,
    /// Those after `block`, in order.
    pub declarations: Vec<Declaration>,
    /// Whether it rests on a hole. Each hole is a variable of `some`.
    pub unfinished: bool,
}

/// A parameter or a hypothesis of a block.
#[derive(Copy, Clone)]
pub struct Declaration {
    /// The constant that picks it from an instance.
    pub projection: Constant,
    /// What it was called. The schema forgets a name that nothing mentions.
    pub hint: Hint,
    /// Among the binders of the schema.
    pub position: usize,
    /// The family that its type ends in, as written.
    pub target: Constant,
    /// The same once definitions are unfolded.
    pub family: Constant,
}

impl Block {
    /// Declares the constants of a block. `schema` must be closed and free of unknowns.
    pub(crate) fn declare(
        signature: &mut Signature,
        name: &str,
        schema: Term,
        some: usize,
    ) -> Result<Block, Refusal> {
        let mut telescope = Telescope::new(schema);
        let (mut scope, mut arguments) = (Scope::EMPTY, Terms::new());
        while arguments.len() < some
            && let Some((hint, ty)) = telescope.domain(&mut signature.store)
        {
            let parameter;
            (scope, parameter) = signature.store.extend(scope, hint, ty);
            telescope.supply(&mut signature.store, parameter);
            arguments.push(parameter);
        }
        let kind = signature.store.pi_over_all(scope, Term::TYPE);
        let family = signature
            .declare_internal(name, kind, 0)
            .map_err(Refusal::Kernel)?;
        let instance = signature
            .store
            .application(Head::Constant(family), &arguments);
        let (scope, instance) = signature.store.extend(scope, Hint::default(), instance);
        arguments.push(instance);
        let mut declarations = Vec::new();
        while let Some((hint, ty)) = telescope.domain(&mut signature.store) {
            let name = match signature.notation.text(hint) {
                Some(parameter) => format!("#{name}_{parameter}"),
                None => format!("#{name}_{}", declarations.len() + 1),
            };
            let closed = signature.store.pi_over_all(scope, ty);
            let projection = signature
                .declare_internal(&name, closed, some)
                .map_err(Refusal::Kernel)?;
            let parameter = signature
                .store
                .application(Head::Constant(projection), &arguments);
            telescope.supply(&mut signature.store, parameter);
            let families = signature.store.target(ty).zip(signature.store.family(ty));
            let position = some + declarations.len();
            declarations.extend(families.map(|(target, family)| Declaration {
                projection,
                hint,
                position,
                target,
                family,
            }));
        }
        let whole = signature
            .declare_internal(name, schema, 0)
            .map_err(Refusal::Kernel)?;
        signature.publish();
        let schema = signature.store.entry(whole).classifier;
        let (needed, mut essence) = (needed(&mut signature.store, schema, some), whole);
        if needed.contains(&false) {
            let kind = without_unneeded(&mut signature.store, schema, &needed);
            essence = (signature.declare_internal(name, kind, 0)).map_err(Refusal::Kernel)?;
            signature.publish();
        }
        Ok(Block {
            name: name.to_owned(),
            schema,
            essence,
            some,
            unfinished: false,
            needed,
            family,
            declarations,
        })
    }

    /// The arguments of a projection from any instance: new metavariables of the empty scope.
    pub fn any_instance(&self, store: &mut Store) -> Terms {
        let mut telescope = Telescope::new(store.entry(self.family).classifier);
        let mut arguments = telescope.saturate(store, |store, ty| store.meta(Scope::EMPTY, ty));
        let ty = store.application(Head::Constant(self.family), &arguments);
        arguments.push(store.meta(Scope::EMPTY, ty));
        arguments
    }
}

/// Which of the first `some` binders of `schema` the rest depends on, if only through a type.
fn needed(store: &mut Store, schema: Term, some: usize) -> Vec<bool> {
    let (mut telescope, mut variables) = (Telescope::new(schema), Vec::new());
    while variables.len() < some
        && let Some((_, ty)) = telescope.domain(store)
    {
        let variable = store.meta(Scope::EMPTY, ty);
        telescope.supply(store, variable);
        variables.push(variable);
    }
    let declarations = telescope.rest(store);
    let mentioned = store
        .unknowns(&[declarations])
        .unwrap_or_else(|_| variables.clone());
    variables
        .iter()
        .map(|variable| mentioned.contains(variable))
        .collect()
}

fn without_unneeded(store: &mut Store, schema: Term, needed: &[bool]) -> Term {
    let (mut telescope, mut scope) = (Telescope::new(schema), Scope::EMPTY);
    for &is_needed in needed {
        let Some((hint, ty)) = telescope.domain(store) else {
            break;
        };
        let variable;
        (scope, variable) = if is_needed {
            store.extend(scope, hint, ty)
        } else {
            (scope, store.free(ty))
        };
        telescope.supply(store, variable);
    }
    let declarations = telescope.rest(store);
    store.pi_over_all(scope, declarations)
}

impl Declaration {
    /// Its type in the instance with these arguments.
    pub fn ty(self, store: &mut Store, instance: &[Term]) -> Term {
        let mut telescope = Telescope::new(store.entry(self.projection).classifier);
        for &argument in instance {
            telescope.supply(store, argument);
        }
        telescope.rest(store)
    }
}
