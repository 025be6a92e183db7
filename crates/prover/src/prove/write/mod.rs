//! A proof as text: its auxiliary lemmas, its blocks, its clauses and its directives.

mod clauses;
mod directives;
mod hidden;
mod variables;

use std::convert::Infallible;
use std::rc::Rc;
use std::sync::Arc;

use treize_meta::Block;
use treize_syntax::Order;
use treize_unify::Constant;

use self::directives::{Member, directives};
pub(super) use self::hidden::hidden_constant;
use super::case::Case;
use super::clause::{Auxiliary, Callee, Clause};
use super::copy::Copier;
use super::hole::{Filling, Gap};
use super::induction::Induction;
use super::prover::Prover;

/// How many types a text shows.
#[derive(Copy, Clone, PartialEq, Eq)]
enum Spelling {
    /// None, and `_` stands for a variable that only reconstruction could find.
    Terse,
    /// Those of the variables for derivations.
    Ascribed,
    /// Those of all variables, and of every argument that could hide one.
    Explicit,
}

struct Writer<'w, 'a> {
    prover: &'w mut Prover<'a>,
    spelling: Spelling,
    /// Each with its name, and after those that it calls.
    auxiliaries: Vec<(Rc<Auxiliary>, String)>,
    /// Each with the family that it is a clause of.
    clauses: Vec<(Callee, Clause)>,
}

/// Each spelling that differs from the one before.
pub(super) fn texts(prover: &mut Prover, induction: &Induction) -> Vec<String> {
    let mut writer = Writer::new(prover);
    for goal in &induction.goals {
        let family = writer.prover.families[goal.member];
        let notation = &writer.prover.bench.signature.notation;
        let rule = goal.rule.filter(|&rule| !notation.is_internal(rule));
        let suffix = rule.map_or("lemma", |rule| notation.name(rule));
        let stem = format!("{}-{suffix}", notation.name(family));
        let clauses = match &goal.proof {
            Some(proof) => proof.clauses.clone(),
            None => Vec::from_iter(writer.prover.unfinished(&goal.case)),
        };
        writer.gather(&Callee::Declared(family), &clauses, &stem);
    }
    let spellings = [Spelling::Terse, Spelling::Ascribed, Spelling::Explicit];
    let mut texts = Vec::from(spellings.map(|spelling| {
        writer.spelling = spelling;
        writer.document(&induction.orders)
    }));
    texts.dedup();
    texts
}

/// What `clause`, which proves `case`, has for the hole `gap`, in the declaration's own names.
pub(super) fn filling(prover: &mut Prover, gap: &Gap, case: &Case, clause: &Clause) -> Filling {
    let mut values = Copier::default();
    let found = &clause.arguments[clause.arguments.len() - case.wanted.len()..];
    for (&wanted, &value) in case.wanted.iter().zip(found) {
        values.replace(wanted, value);
    }
    let term = values.copy(prover.store(), gap.term);
    Writer::new(prover).filling(gap, term, &clause.premises)
}

impl<'w, 'a> Writer<'w, 'a> {
    fn new(prover: &'w mut Prover<'a>) -> Self {
        Writer {
            prover,
            spelling: Spelling::Terse,
            auxiliaries: Vec::new(),
            clauses: Vec::new(),
        }
    }

    fn gather(&mut self, owner: &Callee, clauses: &[Clause], stem: &str) {
        for clause in clauses {
            for premise in &clause.premises {
                if let Callee::Auxiliary(auxiliary) = &premise.callee {
                    self.gather(&premise.callee, &auxiliary.clauses, stem);
                    let name = self.new_name(stem);
                    self.auxiliaries.push((auxiliary.clone(), name));
                }
            }
            self.clauses.push((owner.clone(), clause.clone()));
        }
    }

    /// `stem`, with a number if a constant or another lemma has that name.
    fn new_name(&self, stem: &str) -> String {
        let is_taken = |name: &str| {
            self.prover.bench.signature.notation.lookup(name).is_some()
                || self.auxiliaries.iter().any(|(_, other)| other == name)
        };
        let (mut name, mut number) = (stem.to_owned(), 1);
        while is_taken(&name) {
            number += 1;
            name = format!("{stem}-{number}");
        }
        name
    }

    /// A statement stands apart from its clauses if others need it first: a block that has gained
    /// hypotheses, or the clauses that it is mutual with.
    fn document(&mut self, orders: &[Order<usize>]) -> String {
        let (mut blocks, mut names) = (Vec::new(), Vec::new());
        for block in self.prover.blocks {
            if self.hypotheses(block).is_empty() {
                names.push(block.name.clone());
            } else {
                let name = self.block_name(block);
                blocks.push(self.block(&name, block));
                names.push(name);
            }
        }
        let worlds = format!("%worlds ({})", names.join(" | "));
        let (mut statements, mut proofs, mut mutual) = (Vec::new(), Vec::new(), Vec::new());
        let mut members = self.members(orders);
        for (auxiliary, name) in self.auxiliaries.clone() {
            let statement = self.statement(&name, &auxiliary);
            let mut lines = self.rules(&Callee::Auxiliary(auxiliary.clone()));
            if blocks.is_empty() && auxiliary.measure.is_none() {
                lines.insert(0, statement);
            } else {
                statements.push(statement);
            }
            let member = Member {
                name,
                arguments: vec![None; auxiliary.inputs.len() + auxiliary.outputs.len()],
                order: (auxiliary.measure)
                    .map_or(Order::Lexicographic(Vec::new()), Order::Argument),
            };
            if auxiliary.measure.is_some() {
                mutual.extend(lines);
                members.push(member);
            } else {
                lines.push(directives(&worlds, &[member]));
                proofs.push(lines.join("\n"));
            }
        }
        let families = self.prover.families.iter();
        let mut lines =
            Vec::from_iter(families.flat_map(|&one| self.rules(&Callee::Declared(one))));
        lines.extend(mutual);
        lines.push(directives(&worlds, &members));
        [statements, blocks, proofs, vec![lines.join("\n")]]
            .concat()
            .join("\n\n")
            + "\n"
    }

    /// The families, as their directives speak of them.
    fn members(&mut self, orders: &[Order<usize>]) -> Vec<Member> {
        let families = self.prover.families;
        let member = |(&family, order): (&Constant, &Order<usize>)| {
            let written = self.prover.mode(family).len();
            let mut splitter = self.prover.bench.splitter(family, &[]);
            let implicit = splitter.notation.implicit(family);
            let Ok(order) = order.try_map(&mut |position| Ok::<_, Infallible>(position - implicit));
            Member {
                name: splitter.notation.name(family).to_owned(),
                arguments: (implicit..written)
                    .map(|at| splitter.argument_name(at))
                    .collect(),
                order,
            }
        };
        families.iter().zip(orders).map(member).collect()
    }

    fn rules(&mut self, family: &Callee) -> Vec<String> {
        let mut clauses = self.clauses.clone();
        clauses.retain(|(owner, clause)| owner.is(family) && clause.instance.is_none());
        (clauses
            .iter()
            .map(|(owner, clause)| self.rule(owner, clause)))
        .collect()
    }

    /// The clauses that are about a parameter of `block`.
    fn hypotheses(&self, block: &Block) -> Vec<(Callee, Clause)> {
        let is_about = |(_, clause): &&(Callee, Clause)| {
            (clause.instance.as_ref()).is_some_and(|instance| instance.block.family == block.family)
        };
        self.clauses.iter().filter(is_about).cloned().collect()
    }

    fn block_name(&self, block: &Arc<Block>) -> String {
        let theorem = self.name(self.prover.families[0]);
        let mut name = if block.name.starts_with(theorem) {
            block.name.clone()
        } else {
            format!("{theorem}-{}", block.name)
        };
        while self.prover.bench.theory.is_block(&name) {
            name.push('\'');
        }
        name
    }

    fn name(&self, constant: Constant) -> &str {
        self.prover.bench.signature.notation.name(constant)
    }
}
