//! The installed domains, as the unifier and the kernel see them.

use hashbrown::HashMap;
use treize_kernel::{Oracle, Symbol};
use treize_unify::{Constant, Head, Progress, Solver, Store, Term, View};

use crate::catalogue::Relation;
use crate::literal::{Literal, whole};
use crate::normal::Normal;
use crate::numbering::{Numbering, Packed};
use crate::reading::Reading;
use crate::{Domain, Role, Sort};

/// The domains that `%use` has installed. Clones share their literals, which are never forgotten.
#[derive(Clone, Default)]
pub struct Domains {
    /// Oldest first.
    installed: Vec<&'static Domain>,
    roles: HashMap<Constant, (Sort, Role)>,
    constants: HashMap<(Sort, Role), Constant>,
    pub(crate) numbering: Numbering,
}

impl Domains {
    /// Whether `domain` is installed.
    pub fn has(&self, domain: &Domain) -> bool {
        self.installed
            .iter()
            .any(|installed| installed.name == domain.name)
    }

    /// Installs `domain`, given the constant for each of its roles.
    pub fn install(&mut self, domain: &'static Domain, constants: &[Constant]) {
        self.installed.push(domain);
        for (&(_, role), &constant) in domain.roles.iter().zip(constants) {
            self.roles.insert(constant, (domain.sort, role));
            self.constants.insert((domain.sort, role), constant);
        }
    }

    pub(crate) fn role(&self, constant: Constant) -> Option<(Sort, Role)> {
        self.roles.get(&constant).copied()
    }

    /// The constant that has `role` in an installed `sort`.
    pub fn constant(&self, sort: Sort, role: Role) -> Constant {
        self.constants[&(sort, role)]
    }

    pub(crate) fn literal(&self, constant: Constant) -> Option<Literal> {
        self.numbering.literal(constant).map(Packed::unpack)
    }

    pub(crate) fn intern(&self, literal: Literal) -> Constant {
        self.numbering.constant(literal.into())
    }

    /// The sort and role of the head of the resolved `term`.
    fn role_of(&self, store: &Store, term: Term) -> Option<(Sort, Role)> {
        match store.view(term) {
            View::Apply(Head::Constant(constant) | Head::Defined(constant)) => self.role(constant),
            _ => None,
        }
    }

    fn normal(&self, sort: Sort, postfix: &[Symbol]) -> Option<Normal> {
        let mut stack = Vec::new();
        for &symbol in postfix {
            match symbol {
                Symbol::Atom(atom) => stack.push(Normal::atom(sort, atom)),
                Symbol::Constant(constant) => match self.role(constant) {
                    Some((_, Role::Operator(operator))) => {
                        Normal::operate(sort, operator, &mut stack)?
                    }
                    _ => stack.push(Normal::literal(self.literal(constant)?)?),
                },
            }
        }
        stack.pop()
    }
}

impl Oracle for Domains {
    fn operands(&self, constant: Constant) -> Option<usize> {
        match self.role(constant)? {
            (_, Role::Operator(operator)) => Some(operator.operands()),
            _ => None,
        }
    }

    fn type_of(&self, literal: Constant) -> Option<(Constant, Vec<Constant>)> {
        let (sort, role, numbers) = match self.literal(literal)? {
            Literal::Number(sort, _) => (sort, Role::Sort, Vec::new()),
            Literal::Text(_) => (Sort::String, Role::Sort, Vec::new()),
            Literal::Fact(sort, relation, numbers) => (sort, Role::Relation(relation), numbers),
        };
        let indices = numbers
            .into_iter()
            .map(|number| self.intern(Literal::Number(sort, number)));
        Some((*self.constants.get(&(sort, role))?, indices.collect()))
    }

    fn equal(&self, operator: Constant, left: &[Symbol], right: &[Symbol]) -> bool {
        let sides = self
            .role(operator)
            .and_then(|(sort, _)| self.normal(sort, left).zip(self.normal(sort, right)));
        sides.is_some_and(|(left, right)| left == right)
    }
}

impl Solver for Domains {
    fn parse(&self, text: &str) -> Option<Constant> {
        // As in Twelf, a numeral is a word only if no other domain reads it.
        let newest_first = self.installed.iter().rev();
        let is_word = |domain: &&&Domain| domain.sort == Sort::Word;
        let others = newest_first.clone().filter(|domain| !is_word(domain));
        let literal = others
            .chain(newest_first.filter(is_word))
            .find_map(|domain| {
                let relations = domain.roles.iter().filter_map(|&(_, role)| match role {
                    Role::Relation(relation) => Some(relation),
                    _ => None,
                });
                Literal::parse(domain.sort, &relations.collect::<Vec<_>>(), text)
            });
        Some(self.intern(literal?))
    }

    fn spell(&self, literal: Constant) -> String {
        self.literal(literal)
            .map(|literal| literal.to_string())
            .unwrap_or_default()
    }

    fn simplify(&self, store: &mut Store, operation: Term) -> Term {
        let Some((sort, _)) = self.role_of(store, operation) else {
            return operation;
        };
        let mut reading = Reading::new(self, store, sort);
        let normal = reading.normal(operation);
        reading.term(normal)
    }

    fn evaluate(&self, store: &mut Store, operation: Term) -> Option<Constant> {
        self.work_out(store, operation)
    }

    fn equate(&self, store: &mut Store, operation: Term, other: Term) -> Progress {
        let Some((sort, _)) = self.role_of(store, operation) else {
            return Progress::Blocked;
        };
        let mut reading = Reading::new(self, store, sort);
        match (reading.normal(operation), reading.normal(other)) {
            (left, right) if left == right => Progress::Holds,
            (Normal::Text(left), Normal::Text(right)) => reading.match_strings(&left, &right),
            (Normal::Sum(left), Normal::Sum(right)) if sort == Sort::Boolean => {
                reading.vanish(left.plus(right).boolean())
            }
            (Normal::Sum(left), Normal::Sum(right)) => reading.vanish(left.minus(right)),
            _ => Progress::Clash,
        }
    }

    fn prove(&self, store: &mut Store, proof: Term, goal: Term) -> Progress {
        let Some((sort, role)) = self.role_of(store, goal) else {
            return Progress::Blocked;
        };
        match (role, store.arguments(goal)) {
            (Role::Relation(relation), &[left, right]) => {
                Reading::new(self, store, sort).compare(proof, relation, [left, right])
            }
            (Role::Relation(relation), &[left, right, result]) => {
                Reading::new(self, store, sort).compute(proof, relation, [left, right, result])
            }
            (Role::Prove(relation), &[left, right, result, evidence]) => {
                let arguments = [left, right, result, evidence];
                Reading::new(self, store, sort).expose(proof, relation, arguments)
            }
            _ => Progress::Blocked,
        }
    }

    fn settle(&self, store: &mut Store, goals: &[Term]) -> Progress {
        for sort in [Sort::Rational, Sort::Integer] {
            let inequality = |&goal: &Term| -> Option<(Relation, [Term; 2])> {
                match self.role_of(store, goal)? {
                    (own, Role::Relation(relation)) if own == sort => {
                        Some((relation, store.arguments(goal).try_into().ok()?))
                    }
                    _ => None,
                }
            };
            let waiting: Vec<_> = goals.iter().filter_map(inequality).collect();
            match Reading::new(self, store, sort).settle(&waiting) {
                Progress::Holds => {}
                progress => return progress,
            }
        }
        Progress::Holds
    }

    fn enumerate(&self, family: Constant, number: u32) -> Option<Constant> {
        let literal = match self.role(family)? {
            (Sort::String, Role::Sort) => Literal::Text(number.to_string()),
            // `true` comes first.
            (Sort::Boolean, Role::Sort) => {
                Literal::Number(Sort::Boolean, whole(1_u32.checked_sub(number)?))
            }
            (sort, Role::Sort) => Literal::number(sort, whole(number))?,
            _ => return None,
        };
        Some(self.intern(literal))
    }
}
