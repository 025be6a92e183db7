//! Goals `+ X Y Z`, `* X Y Z` and `/ X Y Z` on 32-bit words, which never wrap around. One waits
//! until the known arguments determine the rest.

use num_traits::Zero;
use treize_unify::{Progress, Term};

use crate::catalogue::Relation;
use crate::literal::Literal;
use crate::reading::Reading;
use crate::{Role, Sort};

impl Reading<'_> {
    pub fn compute(&mut self, proof: Term, relation: Relation, arguments: [Term; 3]) -> Progress {
        let known = arguments.map(|argument| self.sum(argument).as_constant());
        let (given, result) = match &known {
            [Some(left), Some(right), _] => {
                return self.conclude(
                    proof,
                    arguments,
                    Literal::fact(Sort::Word, relation, left.clone(), right.clone()),
                );
            }
            [Some(given), None, Some(result)] | [None, Some(given), Some(result)] => {
                (given, result)
            }
            _ => return Progress::Blocked,
        };
        let other = match relation {
            Relation::Sum => result - given,
            Relation::Product if !given.is_zero() => result / given,
            Relation::Product if !result.is_zero() => return Progress::Clash,
            _ => return Progress::Blocked,
        };
        if Literal::number(Sort::Word, other.clone()).is_none() {
            return Progress::Clash;
        }
        let [left, right] =
            [&known[0], &known[1]].map(|operand| operand.clone().unwrap_or(other.clone()));
        self.conclude(
            proof,
            arguments,
            Literal::fact(Sort::Word, relation, left, right),
        )
    }

    /// `proof : prove+ X Y Z P`, and likewise: it is decided with `P : + X Y Z`.
    pub fn expose(&mut self, proof: Term, relation: Relation, arguments: [Term; 4]) -> Progress {
        let [left, right, result, evidence] = arguments;
        let mut progress = self.compute(evidence, relation, [left, right, result]);
        if let Progress::Assign(equations) = &mut progress {
            equations.push((proof, self.apply(Role::Proof(relation), &arguments)));
        }
        progress
    }

    fn conclude(&mut self, proof: Term, arguments: [Term; 3], fact: Option<Literal>) -> Progress {
        let Some(Literal::Fact(_, _, numbers)) = &fact else {
            return Progress::Clash;
        };
        let values: Vec<Term> = numbers
            .iter()
            .map(|number| self.number(number.clone()))
            .collect();
        let proof = fact.map(|fact| (proof, self.literal(fact)));
        Progress::Assign(arguments.into_iter().zip(values).chain(proof).collect())
    }
}
