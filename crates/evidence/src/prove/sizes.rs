//! Finding the facts that an inequality between sizes follows from.

use treize_certificate::{Case, Fact, Facts, Result, Sum};

/// How many sums are tried for one inequality.
const MOST_TRIES: usize = 10_000;

pub(super) fn justify(case: &Case, goal: &Fact) -> Result<Option<Facts>> {
    let slack = case.slack(goal)?;
    if slack.iter().all(|&(_, times)| times >= 0) {
        return Ok(Some(Vec::new()));
    }
    let facts = case.facts().iter().enumerate();
    let facts = facts.filter(|(_, fact)| fact.measure == goal.measure);
    let mut search = Search {
        case,
        facts: facts
            .map(|(number, fact)| Ok((number, case.slack(fact)?)))
            .collect::<Result<_>>()?,
        cited: Vec::new(),
        tries_left: MOST_TRIES,
    };
    Ok(search.cancel(&slack)?.then_some(search.cited))
}

struct Search<'s, 'a> {
    case: &'s Case<'a>,
    facts: Vec<(usize, Sum)>,
    cited: Facts,
    tries_left: usize,
}

impl Search<'_, '_> {
    /// Whether facts can take away all that is negative in `sum`. Some fact must lessen the last
    /// such part, so only those are tried.
    fn cancel(&mut self, sum: &Sum) -> Result<bool> {
        let Some(negative) = sum.iter().rposition(|&(_, times)| times < 0) else {
            return Ok(true);
        };
        for fact in 0..self.facts.len() {
            let (number, slack) = &self.facts[fact];
            if self.cited.contains(number) || self.tries_left == 0 {
                continue;
            }
            self.tries_left -= 1;
            let mut rest = sum.clone();
            for (part, times) in slack {
                self.case.add(&mut rest, part.clone(), -times)?;
            }
            if rest[negative].1 > sum[negative].1 {
                self.cited.push(*number);
                if self.cancel(&rest)? {
                    return Ok(true);
                }
                self.cited.pop();
            }
        }
        Ok(false)
    }
}
