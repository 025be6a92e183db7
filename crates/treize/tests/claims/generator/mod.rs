//! Random small signatures, full of claims that are true or nearly so.
//!
//! A signature is drawn as a careful author would write it: data, relations with modes and worlds,
//! rules by cases on an input, then claims. At each decision the author may *slip*. Not all that is
//! drawn loads, and [`load`] keeps what does. Nothing here knows what a claim means.

mod data;
pub mod declaration;
mod directives;
mod relations;
mod rules;
pub mod term;

use fastrand::Rng;
use treize::{DiagnosticKind, Event, Session};

use declaration::{Block, Declaration, Family, Mode};
use term::{Binder, Name, Term, Type};

struct Generator {
    random: Rng,
    /// Chances in a hundred, drawn for each signature so that signatures differ in character.
    slips: u32,
    assumptions: u32,
    dependence: u32,
    names: u32,
    /// The families with no indices.
    sorts: Vec<Name>,
    /// The other families whose objects may be arguments.
    indexed: Vec<Family>,
    /// Constructors and rules.
    constants: Vec<Binder>,
    definitions: Vec<Binder>,
    relations: Vec<Relation>,
    blocks: Vec<Block>,
    declarations: Vec<Declaration>,
}

/// A family that claims are made about, and the plan that its rules follow.
#[derive(Clone)]
struct Relation {
    family: Family,
    modes: Vec<Mode>,
    /// The input that its rules take apart.
    induction: Option<usize>,
    /// Positions in `Generator::blocks`.
    world: Vec<usize>,
    /// Whether it is in one mutual group with the relation before it.
    mutual: bool,
}

/// The declarations that `seed` stands for.
pub fn signature(seed: u64) -> Vec<Declaration> {
    let mut random = Rng::with_seed(seed);
    let mut one_of = |chances: [u32; 3]| chances[random.usize(..3)];
    let mut generator = Generator {
        slips: one_of([3, 8, 20]),
        assumptions: one_of([15, 50, 85]),
        dependence: one_of([0, 20, 50]),
        random,
        names: 0,
        sorts: Vec::new(),
        indexed: Vec::new(),
        constants: Vec::new(),
        definitions: Vec::new(),
        relations: Vec::new(),
        blocks: Vec::new(),
        declarations: Vec::new(),
    };
    generator.data();
    generator.relations();
    generator.blocks();
    generator.rules_and_directives();
    generator.declarations
}

/// Loads the declarations one by one, and returns those that were accepted.
pub fn load(session: &mut Session, declarations: &[Declaration]) -> Vec<Declaration> {
    let mut accepted = Vec::new();
    for declaration in declarations {
        let before = session.checkpoint();
        let summary = session.load_text("random.elf", &declaration.to_string(), |event| {
            if let Event::Diagnostic(error) = event {
                let kind = error.kind();
                assert_ne!(kind, DiagnosticKind::Internal, "{declaration}\n{error}");
            }
        });
        if summary.is_ok() {
            accepted.push(declaration.clone());
        } else {
            assert!(session.restore(&before));
        }
    }
    accepted
}

impl Generator {
    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn slip(&mut self) -> bool {
        self.chance(self.slips)
    }

    fn name(&mut self, stem: &str) -> Name {
        self.names += 1;
        format!("{stem}{}", self.names).into()
    }

    fn binder(&mut self, stem: &str, ty: Type) -> Binder {
        let name = self.name(stem);
        Binder { name, ty }
    }

    fn sort(&mut self) -> Type {
        let position = self.random.usize(..self.sorts.len());
        Type::atom(&self.sorts[position], Vec::new())
    }

    /// A term of type `ty` made of constants and `scope`, whose last variables are the likeliest.
    fn term(&mut self, ty: &Type, scope: &[Binder], depth: u32) -> Option<Term> {
        let scope = [scope, &ty.binders].concat();
        let of_family = |heads: &[Binder]| -> Vec<Binder> {
            let fitting = heads.iter().filter(|head| head.ty.family == ty.family);
            fitting.rev().cloned().collect()
        };
        let mut heads = of_family(&scope);
        if self.chance(35) {
            self.random.shuffle(&mut heads);
        }
        let mut constants = [of_family(&self.constants), of_family(&self.definitions)].concat();
        self.random.shuffle(&mut constants);
        let position = if self.chance(75) { heads.len() } else { 0 };
        heads.splice(position..position, constants);
        let mut heads = heads.iter();
        let body = heads.find_map(|head| self.application(head, ty, &scope, depth))?;
        Some(body.under(&ty.binders))
    }

    fn application(
        &mut self,
        head: &Binder,
        ty: &Type,
        scope: &[Binder],
        depth: u32,
    ) -> Option<Term> {
        let mut values = term::Substitution::aiming(head, ty)?;
        let mut arguments = Vec::new();
        for binder in &head.ty.binders {
            if values.get(&binder.name).is_none() {
                let value = self.term(&values.ty(&binder.ty), scope, depth.checked_sub(1)?)?;
                values.bind(&binder.name, value);
            }
            arguments.extend(values.get(&binder.name).cloned());
        }
        Some(Term::Apply(head.name.clone(), arguments))
    }
}
