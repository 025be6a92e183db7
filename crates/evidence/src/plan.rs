//! From directives to the statements of a certificate.

use hashbrown::{HashMap, HashSet};
use treize_certificate::{
    Block, BlockId, Bound, Case, Checker, Claim, Measure, MeasureId, Polarity, Statement,
    Statements, TheoremId, Theory,
};
use treize_kernel::{Constant, Node};
use treize_meta::{self as meta, Claimed};
use treize_signature::Signature;
use treize_syntax as syntax;

use crate::export::Export;
use crate::prove::divisions;

/// A `%total` or a `%unique`.
#[derive(Clone)]
pub struct Directive {
    /// What it says of each of its families.
    pub claims: Vec<Claimed>,
    /// Whether it stood under `%trustme`.
    pub is_trusted: bool,
}

/// The statements, and what their proofs are to be made from.
pub(crate) struct Plan {
    pub theory: Theory,
    pub export: Export,
    /// The constants and `%clause`s of each family that has a totality.
    pub rules: HashMap<Constant, Vec<Constant>>,
    /// The statements about each family, oldest first.
    pub totalities: HashMap<Constant, Vec<TheoremId>>,
    /// Likewise, narrowest worlds first.
    pub uniquenesses: HashMap<Constant, Vec<TheoremId>>,
}

/// The statements of a directive, or why it cannot have any.
pub(crate) type Stated = Result<Vec<TheoremId>, String>;

struct Planner<'a> {
    plan: Plan,
    signature: &'a Signature,
    meta: &'a meta::Theory,
    blocks: HashMap<Constant, BlockId>,
    /// The reductions of the family of each statement, as bounds that lack a measure.
    reductions: Vec<Vec<(usize, bool, usize)>>,
}

/// All uniquenesses are one group, below every totality.
const UNIQUENESS_GROUP: usize = 0;

impl Plan {
    pub fn new(
        signature: &Signature,
        meta: &meta::Theory,
        directives: &[&Directive],
    ) -> (Plan, Vec<Stated>) {
        let claims = directives.iter().flat_map(|directive| &directive.claims);
        let blocks = claims.flat_map(|claimed| meta.schemas(claimed.family).unwrap_or_default());
        let (export, copy) =
            Export::new(signature, meta, &blocks.map(|(schema, _)| schema).collect());
        let mut planner = Planner {
            plan: Plan {
                theory: Theory::new(copy, Statements::default()),
                export,
                rules: HashMap::new(),
                totalities: HashMap::new(),
                uniquenesses: HashMap::new(),
            },
            signature,
            meta,
            blocks: HashMap::new(),
            reductions: Vec::new(),
        };
        let groups = (UNIQUENESS_GROUP + 1..).zip(directives);
        let stated = groups
            .map(|(group, directive)| planner.directive(directive, group))
            .collect();
        planner.demand_bounds();
        planner.order_uniquenesses();
        planner.widen_uniquenesses();
        (planner.plan, stated)
    }

    pub fn statements(&self) -> &[Statement] {
        &self.theory.statements.theorems
    }

    /// The totality of `family` that a theorem of `group` calls.
    pub fn totality(&self, family: Constant, group: usize) -> Option<TheoremId> {
        let mut all = self.totalities.get(&family)?.iter().copied();
        all.rfind(|theorem| self.statements()[theorem.0].group <= group)
    }

    pub fn name(&self, theorem: TheoremId) -> &str {
        self.export.name(self.statements()[theorem.0].family)
    }
}

impl Planner<'_> {
    fn directive(&mut self, directive: &Directive, group: usize) -> Stated {
        let statements = directive
            .claims
            .iter()
            .map(|claimed| self.statement(claimed, group));
        let mut statements: Vec<Statement> = statements.collect::<Result<_, _>>()?;
        for level in 0..directive
            .claims
            .first()
            .map_or(0, |claimed| claimed.order.len())
        {
            let members = || directive.claims.iter().map(|claimed| claimed.order[level]);
            let families = statements.iter().zip(members());
            let families = families
                .filter_map(|(statement, position)| self.argument(statement.family, position));
            let measure = self.measure(families.collect());
            for (statement, position) in statements.iter_mut().zip(members()) {
                statement.order.push((measure, position));
            }
        }
        let add = |(mut statement, claimed): (Statement, &Claimed)| {
            statement.is_assumed = directive.is_trusted;
            let rules = self.meta.rules(claimed.family).iter();
            let rules = rules
                .filter_map(|&rule| self.plan.export.constant(rule))
                .collect();
            self.plan.rules.insert(statement.family, rules);
            self.add(statement, self.meta.bounds(claimed.family))
        };
        Ok(statements
            .into_iter()
            .zip(&directive.claims)
            .map(add)
            .collect())
    }

    fn add(&mut self, statement: Statement, reductions: Vec<(usize, bool, usize)>) -> TheoremId {
        let theorem = TheoremId(self.plan.statements().len());
        let index = match statement.claim {
            Claim::Total => &mut self.plan.totalities,
            Claim::Unique => &mut self.plan.uniquenesses,
        };
        index.entry(statement.family).or_default().push(theorem);
        self.plan.theory.statements.theorems.push(statement);
        self.reductions.push(reductions);
        theorem
    }

    fn statement(&mut self, claimed: &Claimed, group: usize) -> Result<Statement, String> {
        let name = self.signature.notation.name(claimed.family);
        let in_domain = || format!("`{name}` rests on a constraint domain");
        let family = self
            .plan
            .export
            .constant(claimed.family)
            .ok_or_else(in_domain)?;
        let mut incomplete = self.plan.export.incomplete.iter();
        if incomplete.any(|&lower| self.plan.theory.is_subordinate(lower, family)) {
            return Err(in_domain());
        }
        let mut worlds = Vec::new();
        for (schema, some) in self
            .meta
            .schemas(claimed.family)
            .ok_or_else(|| format!("`{name}` has no worlds"))?
        {
            let schema = self.plan.export.constant(schema).ok_or_else(in_domain)?;
            let blocks = &mut self.plan.theory.statements.blocks;
            worlds.push(*self.blocks.entry(schema).or_insert_with(|| {
                blocks.push(Block { schema, some });
                BlockId(blocks.len() - 1)
            }));
        }
        let polarity = |polarity: &syntax::Polarity| match (polarity, claimed.is_total) {
            (syntax::Polarity::Input, _) => Polarity::Input,
            (syntax::Polarity::Output, true) | (syntax::Polarity::Unique, _) => Polarity::Output,
            (syntax::Polarity::Output | syntax::Polarity::Any, _) => Polarity::Ignored,
        };
        Ok(Statement {
            claim: if claimed.is_total {
                Claim::Total
            } else {
                Claim::Unique
            },
            family,
            mode: claimed.mode.iter().map(polarity).collect(),
            worlds,
            bounds: Vec::new(),
            is_assumed: false,
            group: if claimed.is_total {
                group
            } else {
                UNIQUENESS_GROUP
            },
            order: Vec::new(),
            rank: claimed.place,
        })
    }

    fn measure(&mut self, mut families: Vec<Constant>) -> MeasureId {
        families.sort_unstable();
        families.dedup();
        let (measure, measures) = (Measure(families), &mut self.plan.theory.statements.measures);
        let known = measures.iter().position(|known| *known == measure);
        MeasureId(known.unwrap_or_else(|| {
            measures.push(measure);
            measures.len() - 1
        }))
    }

    /// The families of the arguments of `constant`, outermost first.
    fn arguments(&self, constant: Constant) -> impl Iterator<Item = Constant> {
        self.domains(self.plan.theory.signature().entries()[constant.index()].classifier)
            .filter_map(|domain| self.plan.theory.target(domain))
    }

    fn argument(&self, family: Constant, position: usize) -> Option<Constant> {
        self.arguments(family).nth(position)
    }

    fn domains(
        &self,
        mut classifier: treize_kernel::Term,
    ) -> impl Iterator<Item = treize_kernel::Term> {
        std::iter::from_fn(
            move || match self.plan.theory.signature().terms().node(classifier) {
                Node::Pi(_, domain, rest) | Node::Arrow(domain, rest) => {
                    classifier = rest;
                    Some(domain)
                }
                _ => None,
            },
        )
    }

    /// The totalities that the rules and the hypotheses of `statement` may call.
    fn callees(&self, statement: &Statement) -> HashSet<TheoremId> {
        let theory = &self.plan.theory;
        let rules = self.plan.rules[&statement.family].iter();
        let classifier =
            |constant: Constant| theory.signature().entries()[constant.index()].classifier;
        let schemas = statement
            .worlds
            .iter()
            .map(|block| theory.statements.blocks[block.0].schema);
        let declarations = schemas.flat_map(|schema| self.domains(classifier(schema)));
        let hypotheses = declarations.filter(|&ty| theory.target(ty) == Some(statement.family));
        let clauses = rules.map(|&rule| classifier(rule)).chain(hypotheses);
        let families = clauses
            .flat_map(|ty| self.domains(ty))
            .filter_map(|premise| theory.target(premise));
        families
            .filter_map(|family| self.plan.totality(family, statement.group))
            .collect()
    }

    /// States each `%reduces` once for each measure in which a recursion above it may need it.
    fn demand_bounds(&mut self) {
        if self.reductions.iter().all(Vec::is_empty) {
            return;
        }
        let statements = self.plan.statements();
        let callees = Vec::from_iter(statements.iter().map(|statement| match statement.claim {
            Claim::Total if !statement.is_assumed => self.callees(statement),
            _ => HashSet::new(),
        }));
        let mut pending = Vec::new();
        for (statement, callees) in statements.iter().zip(&callees) {
            if callees
                .iter()
                .any(|callee| statements[callee.0].group == statement.group)
            {
                for &(measure, _) in &statement.order {
                    pending.extend(callees.iter().map(|&callee| (callee, measure)));
                }
            }
        }
        let mut demands = HashSet::new();
        while let Some((theorem, measure)) = pending.pop() {
            if !self.reductions[theorem.0].is_empty() && demands.insert((theorem.0, measure.0)) {
                pending.extend(callees[theorem.0].iter().map(|&callee| (callee, measure)));
            }
        }
        let mut demands = Vec::from_iter(demands);
        demands.sort_unstable();
        for (theorem, measure) in demands {
            let (family, measure) = (self.plan.statements()[theorem].family, MeasureId(measure));
            for &(small, is_strict, large) in &self.reductions[theorem] {
                let counts = |family| self.plan.theory.counts(measure, family) == Ok(true);
                if self.argument(family, small).is_some_and(counts) {
                    let bound = Bound {
                        measure,
                        small,
                        large,
                        is_strict,
                    };
                    self.plan.theory.statements.theorems[theorem]
                        .bounds
                        .push(bound);
                }
            }
        }
    }

    /// Each is proved by induction on its first derivation.
    fn order_uniquenesses(&mut self) {
        let measure = self.measure(self.plan.uniquenesses.keys().copied().collect());
        for theorem in self.plan.uniquenesses.values().flatten() {
            let statement = &mut self.plan.theory.statements.theorems[theorem.0];
            statement.order = vec![(measure, statement.mode.len())];
        }
    }

    /// States a uniqueness again, with those below it, for each theorem that has wider worlds.
    fn widen_uniquenesses(&mut self) {
        let statements = self.plan.statements();
        let is_unique = |statement: &&Statement| statement.claim == Claim::Unique;
        let uniquenesses = Vec::from_iter(statements.iter().filter(is_unique));
        let (theory, mut tried, mut wider) =
            (&self.plan.theory, HashSet::new(), Vec::<Statement>::new());
        let checker = Checker::new(theory);
        for caller in statements.iter().filter(|caller| !caller.worlds.is_empty()) {
            let case = Case::new(&checker, caller);
            for (position, narrow) in uniquenesses.iter().enumerate() {
                if !case.sees(narrow.family)
                    || !tried.insert((position, caller.worlds.clone()))
                    || matches!(divisions(&case, narrow), Ok(Some(_)))
                {
                    continue;
                }
                let mut statement = Statement {
                    is_assumed: false,
                    ..(*narrow).clone()
                };
                statement.worlds.extend(&caller.worlds);
                statement.worlds.sort_unstable();
                statement.worlds.dedup();
                let key = |statement: &Statement| {
                    (
                        statement.family,
                        statement.mode.clone(),
                        statement.worlds.clone(),
                    )
                };
                if wider.iter().all(|known| key(known) != key(&statement)) {
                    wider.push(statement);
                }
            }
        }
        for statement in wider {
            self.add(statement, Vec::new());
        }
    }
}
