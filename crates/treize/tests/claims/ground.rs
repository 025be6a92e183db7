//! The small contexts of a world, and the small ground terms in a context.

use crate::generator::declaration::{Block, Declaration};
use crate::generator::term::{Binder, Name, Substitution, Term, Type};

/// How deep an input nests constructors.
const DEPTH: u32 = 2;
/// The most values that are tried for one variable, and the most tuples for several.
const VALUES: usize = 6;
const TUPLES: usize = 14;

/// The constants of a signature.
pub struct Universe {
    pub constants: Vec<Binder>,
}

/// At most `most` items, from the first to the last at even intervals.
fn spread<T>(items: Vec<T>, most: usize) -> Vec<T> {
    let last = items.len().saturating_sub(1);
    let is_kept = |position| (0..most).any(|step| step * last / (most - 1) == position);
    let kept = items.into_iter().enumerate().filter(|&(at, _)| is_kept(at));
    kept.map(|(_, item)| item).collect()
}

impl Universe {
    pub fn new(signature: &[Declaration]) -> Universe {
        let constants = signature
            .iter()
            .filter_map(|declaration| match declaration {
                Declaration::Constant(constant) => Some(constant.clone()),
                _ => None,
            });
        let constants = constants.collect();
        Universe { constants }
    }

    /// The empty context, and some of one and of two instances of `blocks`.
    pub fn contexts(&self, blocks: &[&Block]) -> Vec<Vec<Binder>> {
        let single = spread(self.extensions(&[], blocks), 4);
        let extend = |context: &Vec<Binder>| self.extensions(context, blocks);
        let double = spread(single.iter().flat_map(extend).collect(), 4);
        [vec![Vec::new()], single, double].concat()
    }

    fn extensions(&self, context: &[Binder], blocks: &[&Block]) -> Vec<Vec<Binder>> {
        let mut extensions = Vec::new();
        for block in blocks {
            let instances = self.tuples(&block.some, Substitution::default(), context, 1);
            for mut values in spread(instances, 3) {
                let mut extended = context.to_vec();
                for entry in &block.entries {
                    let name: Name = format!("{}_{}", entry.name, context.len()).into();
                    let ty = values.ty(&entry.ty);
                    values.bind(&entry.name, Term::atom(&name));
                    extended.push(Binder { name, ty });
                }
                extensions.push(extended);
            }
        }
        extensions
    }

    /// Ground values for a telescope of inputs.
    pub fn inputs(&self, inputs: &[Binder], context: &[Binder]) -> Vec<Substitution> {
        self.tuples(inputs, Substitution::default(), context, DEPTH)
    }

    fn tuples(
        &self,
        telescope: &[Binder],
        forced: Substitution,
        context: &[Binder],
        depth: u32,
    ) -> Vec<Substitution> {
        let mut tuples = vec![forced.clone()];
        for binder in telescope {
            if forced.get(&binder.name).is_some() {
                continue;
            }
            let mut longer = Vec::new();
            for tuple in &tuples {
                for value in self.terms(&tuple.ty(&binder.ty), context, depth) {
                    let mut tuple = tuple.clone();
                    tuple.bind(&binder.name, value);
                    longer.push(tuple);
                }
            }
            tuples = spread(longer, TUPLES);
        }
        tuples
    }

    fn terms(&self, ty: &Type, context: &[Binder], depth: u32) -> Vec<Term> {
        let (mut context, mut renaming) = (context.to_vec(), Substitution::default());
        let outer = context.len();
        for binder in &ty.binders {
            let name: Name = format!("v{}", context.len()).into();
            let ty = renaming.ty(&binder.ty);
            renaming.bind(&binder.name, Term::atom(&name));
            context.push(Binder { name, ty });
        }
        let target = renaming.ty(&ty.target());
        let mut terms = Vec::new();
        for head in context.iter().chain(&self.constants) {
            let fields = &head.ty.binders;
            let Some(forced) = Substitution::aiming(head, &target) else {
                continue;
            };
            if depth == 0 && !fields.is_empty() {
                continue;
            }
            for values in self.tuples(fields, forced, &context, depth.saturating_sub(1)) {
                let value = |field: &Binder| values.term(&Term::atom(&field.name));
                let body = Term::Apply(head.name.clone(), fields.iter().map(value).collect());
                terms.push(body.under(&context[outer..]));
            }
        }
        spread(terms, VALUES)
    }

    /// Whether `ty` is empty in `context` even with all indices ignored.
    pub fn is_empty(&self, ty: &Type, context: &[Binder]) -> bool {
        let heads: Vec<&Binder> =
            (self.constants.iter().chain(context).chain(&ty.binders)).collect();
        let mut inhabited: Vec<&Name> = Vec::new();
        loop {
            // A function is taken to exist if it has anything at all to work with.
            let has_value = |field: &Binder| {
                !field.ty.binders.is_empty() || inhabited.contains(&&field.ty.family)
            };
            let is_news = |head: &&&Binder| {
                !inhabited.contains(&&head.ty.family) && head.ty.binders.iter().all(has_value)
            };
            match heads.iter().find(is_news) {
                Some(head) => inhabited.push(&head.ty.family),
                None => return !inhabited.contains(&&ty.family),
            }
        }
    }
}
