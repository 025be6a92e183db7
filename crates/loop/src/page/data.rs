//! The derivations of one program, as the JSON that `script.js` draws. Its comments give the format.

use std::hash::Hash;
use std::rc::Rc;

use hashbrown::HashMap;
use serde_json::{Value, json};
use treize_engine::Deduction;

use super::judgments::{Writer, contexts};
use super::listing::Listing;
use super::steps::Step;
use crate::answer::items;

/// Values that are written once, and referred to by position.
struct Table<T> {
    values: Vec<T>,
    positions: HashMap<T, usize>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Table {
            values: Vec::new(),
            positions: HashMap::new(),
        }
    }
}

impl<T: Clone + Eq + Hash> Table<T> {
    fn position(&mut self, value: T) -> usize {
        *self.positions.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}

#[derive(Default)]
pub struct Data {
    texts: Table<Rc<str>>,
    /// A context is an earlier one, or none, and one more declaration.
    contexts: Table<(Option<usize>, usize)>,
    derivations: Vec<Value>,
}

impl Data {
    /// Adds a derivation, which is that of each constant in turn.
    pub fn push(
        &mut self,
        writer: &mut Writer,
        listing: &Listing,
        constants: &[(&str, Vec<Step>)],
    ) {
        let mut rows = Vec::new();
        for (name, steps) in constants {
            let offset = rows.len();
            for (position, step) in steps.iter().enumerate() {
                let constant = (position == 0).then(|| self.text(name));
                let within = step.within.map(|within| within + offset);
                let rule = self.rule(&step.deduction);
                let judgment = writer.conclusion(step).map(|text| self.text(&text));
                let (head, whole) = (
                    listing.tokens_of(step.piece.head()),
                    listing.tokens_of(step.piece.whole()),
                );
                let place = [head.start, head.end, whole.end];
                let (contexts, conditions) =
                    (self.contexts(writer, step), self.conditions(writer, step));
                rows.push(json!([
                    within, constant, rule, judgment, place, contexts, conditions
                ]));
            }
        }
        self.derivations.push(rows.into());
    }

    /// For a `<script>` element, which only a `<` could end.
    pub fn json(&self) -> String {
        let texts = Vec::from_iter(self.texts.values.iter().map(|text| &**text));
        let all = json!({ "texts": texts, "contexts": self.contexts.values, "derivations": self.derivations });
        all.to_string().replace('<', "\\u003c")
    }

    fn text(&mut self, text: &str) -> usize {
        self.texts.position(text.into())
    }

    fn rule(&mut self, deduction: &Deduction) -> usize {
        self.text(deduction.rule.as_deref().unwrap_or("hypothesis"))
    }

    fn contexts(&mut self, writer: &mut Writer, step: &Step) -> Vec<(usize, Option<usize>)> {
        let mut all = Vec::new();
        for (letter, context) in contexts(&step.deduction.conclusion) {
            let mut earlier = None;
            for declaration in items(context) {
                let text = self.texts.position(writer.term(declaration, &step.scope));
                earlier = Some(self.contexts.position((earlier, text)));
            }
            all.push((self.text(letter), earlier));
        }
        all
    }

    fn conditions(&mut self, writer: &mut Writer, step: &Step) -> Vec<(usize, usize)> {
        let written = step.conditions.iter().filter_map(|condition| {
            let text = writer.condition(&condition.conclusion, step)?;
            Some((self.rule(condition), self.text(&text)))
        });
        written.collect()
    }
}
