//! The types that relations speak of: empty, finite, recursive, higher-order and indexed.

use super::Generator;
use super::declaration::{Declaration, Family};
use super::term::{Binder, Substitution, Term, Type};

impl Generator {
    pub(super) fn data(&mut self) {
        for _ in 0..self.random.usize(1..=3) {
            self.simple_type();
        }
        if self.chance(2 * self.dependence) {
            self.indexed_type();
            if self.chance(25) {
                self.simple_type();
            }
        }
        if self.chance(25) {
            self.definition();
        }
    }

    fn simple_type(&mut self) {
        let name = self.name("t");
        let ty = Type::atom(&name, Vec::new());
        self.sorts.push(name.clone());
        let indices = Vec::new();
        let family = Family { name, indices };
        self.declarations.push(Declaration::Family(family));
        if self.chance(40) {
            return;
        }
        if self.chance(85) {
            self.constructor(ty.clone());
        }
        for _ in 0..1 + usize::from(self.chance(20)) {
            let mut fields = Vec::new();
            for _ in 0..[0, 1, 1, 1, 1, 2][self.random.usize(..6)] {
                let field = if self.chance(60) {
                    ty.clone()
                } else {
                    self.argument_type(&mut fields, "X")
                };
                fields.push(self.binder("X", field));
            }
            self.constructor(ty.clone().under(fields));
        }
    }

    fn indexed_type(&mut self) {
        let mut indices = Vec::new();
        for _ in 0..self.random.usize(1..=2) {
            let sort = self.sort();
            indices.push(self.binder("A", sort));
        }
        let name = self.name("i");
        let family = Family { name, indices };
        self.declarations.push(Declaration::Family(family.clone()));
        for _ in 0..self.random.usize(0..=2) {
            let mut fields = Vec::new();
            let premise = self.chance(25);
            if premise {
                let ty = self.instance(&family, &mut fields, "X");
                fields.push(self.binder("X", ty));
            }
            let target = self.instance(&family, &mut fields, "X");
            self.constructor(target.under(fields));
        }
        self.indexed.push(family);
    }

    fn constructor(&mut self, ty: Type) {
        let constant = self.binder("c", ty);
        self.constants.push(constant.clone());
        self.declarations.push(Declaration::Constant(constant));
    }

    /// It may ignore its argument, or be the identity.
    fn definition(&mut self) {
        let mut ty = self.sort();
        if self.chance(70) {
            let domain = self.sort();
            ty.binders.push(self.binder("y", domain));
        }
        if let Some(body) = self.term(&ty, &[], 2) {
            let defined = self.binder("def", ty);
            self.definitions.push(defined.clone());
            let definition = Declaration::Definition(defined, body);
            self.declarations.push(definition);
        }
    }

    /// A type for the next binder of `telescope`, to which the indices that it needs are added.
    pub(super) fn argument_type(&mut self, telescope: &mut Vec<Binder>, stem: &str) -> Type {
        let mut ty = self.atomic_type(telescope, stem);
        if self.chance(8 + self.dependence / 3) {
            let domain = self.atomic_type(telescope, stem);
            ty.binders.push(self.binder("y", domain));
        }
        ty
    }

    pub(super) fn atomic_type(&mut self, telescope: &mut Vec<Binder>, stem: &str) -> Type {
        match self.random.choice(&self.indexed).cloned() {
            Some(family) if self.chance(self.dependence) => self.instance(&family, telescope, stem),
            _ => self.sort(),
        }
    }

    /// `family` applied to terms over `telescope`, which may gain variables for the purpose.
    pub(super) fn instance(
        &mut self,
        family: &Family,
        telescope: &mut Vec<Binder>,
        stem: &str,
    ) -> Type {
        let mut values = Substitution::default();
        let mut arguments: Vec<Term> = Vec::new();
        for index in &family.indices {
            let ty = values.ty(&index.ty);
            let value = match self.term(&ty, telescope, 1) {
                Some(term) if self.chance(65) => term,
                _ => {
                    let variable = self.binder(stem, ty);
                    telescope.push(variable.clone());
                    variable.term()
                }
            };
            values.bind(&index.name, value.clone());
            arguments.push(value);
        }
        Type::atom(&family.name, arguments)
    }
}
