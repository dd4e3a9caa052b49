//! An account as a line of JSON.

use liam_engine::Count;
use serde::{Serialize, Serializer};

use super::accounts::{Account, Accounts};
use crate::results::{Exact, Verdict};

#[derive(Serialize)]
pub struct Line<'a> {
    name: &'a str,
    machine: &'static str,
    depth: u64,
    result: Verdict,
    steps: Exact,
    peak_cells: Exact,
    peak_step: Exact,
    #[serde(skip_serializing_if = "Option::is_none")]
    peak_bits: Option<Exact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    peak_bits_step: Option<Exact>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    predicted: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    estimated: bool,
    #[serde(serialize_with = "in_order")]
    transitions: &'a [(&'static str, Count)],
    definitions: Vec<DefinitionCosts<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<Vec<NodeCosts>>,
}

#[derive(Serialize)]
struct Costs {
    steps: Exact,
    cells: Exact,
    #[serde(skip_serializing_if = "Option::is_none")]
    bits: Option<Exact>,
}

impl From<&[Count]> for Costs {
    fn from(costs: &[Count]) -> Self {
        let exact = |count: &Count| Exact(count.clone());
        Self { steps: exact(&costs[0]), cells: exact(&costs[1]), bits: costs.get(2).map(exact) }
    }
}

#[derive(Serialize)]
struct DefinitionCosts<'a> {
    name: &'a str,
    file: Option<&'a str>,
    line: Option<u64>,
    #[serde(flatten)]
    own: Costs,
    /// With its fixed point's, which then has none.
    charged: Costs,
    /// Of a fixed point: the place of the definition that it ties.
    #[serde(skip_serializing_if = "Option::is_none")]
    ties: Option<usize>,
}

#[derive(Serialize)]
struct NodeCosts {
    id: usize,
    /// Its place among the `definitions`.
    definition: usize,
    #[serde(flatten)]
    costs: Costs,
}

fn in_order<S: Serializer>(counts: &&[(&'static str, Count)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(counts.iter().map(|(name, count)| (name, Exact(count.clone()))))
}

impl Accounts<'_> {
    pub fn line<'a>(&'a self, account: &'a Account, with_nodes: bool) -> Line<'a> {
        let (explanation, outcome) = (&account.explanation, &account.explanation.outcome);
        let mut definitions = Vec::new();
        for (number, definition) in self.map.definitions.iter().enumerate() {
            definitions.push(DefinitionCosts {
                name: &definition.name,
                file: Some(&self.map.files[definition.file].label),
                line: Some(definition.line),
                own: account.own[number][..].into(),
                charged: account.charged[number][..].into(),
                ties: definition.ties,
            });
        }
        let (name, bullets) = (account.bullets_name(), &account.bullets()[..]);
        let (own, charged) = (bullets.into(), bullets.into());
        definitions.push(DefinitionCosts { name, file: None, line: None, own, charged, ties: None });
        let node = |id: usize| NodeCosts {
            id,
            definition: self.map.nodes[id].definition,
            costs: account.costs_of(&[id])[..].into(),
        };
        Line {
            name: self.name,
            machine: account.machine.name(),
            depth: outcome.depth,
            result: (&outcome.answer).into(),
            steps: Exact(outcome.steps.clone()),
            peak_cells: Exact(outcome.peak_cells.clone()),
            peak_step: Exact(explanation.peak_step.clone()),
            peak_bits: outcome.peak_bits.clone().map(Exact),
            peak_bits_step: explanation.peak_bits_step.clone().map(Exact),
            predicted: account.is_predicted(),
            estimated: outcome.estimated,
            transitions: &explanation.transitions,
            definitions,
            nodes: with_nodes.then(|| (0..self.term.size()).map(node).collect()),
        }
    }
}
