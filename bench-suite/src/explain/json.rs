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
struct DefinitionCosts<'a> {
    name: &'a str,
    file: Option<&'a str>,
    line: Option<u64>,
    steps: Exact,
    cells: Exact,
}

#[derive(Serialize)]
struct NodeCosts {
    id: usize,
    /// Its place among the `definitions`.
    definition: usize,
    steps: Exact,
    cells: Exact,
}

fn in_order<S: Serializer>(counts: &&[(&'static str, Count)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(counts.iter().map(|(name, count)| (name, Exact(count.clone()))))
}

impl Accounts<'_> {
    pub fn line<'a>(&'a self, account: &'a Account, with_nodes: bool) -> Line<'a> {
        let (explanation, outcome) = (&account.explanation, &account.explanation.outcome);
        let mut definitions = Vec::new();
        for (definition, costs) in self.map.definitions.iter().zip(&account.costs) {
            let ([steps, cells], file) =
                (costs.clone().map(Exact), Some(&*self.map.files[definition.file].label));
            definitions.push(DefinitionCosts {
                name: &definition.name,
                file,
                line: Some(definition.line),
                steps,
                cells,
            });
        }
        let [steps, cells] = [0.into(), explanation.bullets()].map(Exact);
        definitions.push(DefinitionCosts {
            name: account.bullets_name(),
            file: None,
            line: None,
            steps,
            cells,
        });
        let node = |id: usize| {
            let [steps, cells] = account.costs_of(&[id]).map(Exact);
            NodeCosts { id, definition: self.map.nodes[id].definition, steps, cells }
        };
        Line {
            name: self.name,
            machine: account.machine.name(),
            depth: outcome.depth,
            result: (&outcome.answer).into(),
            steps: Exact(outcome.steps.clone()),
            peak_cells: Exact(outcome.peak_cells.clone()),
            peak_step: Exact(explanation.peak_step.clone()),
            predicted: account.is_of_token(),
            estimated: outcome.estimated,
            transitions: &explanation.transitions,
            definitions,
            nodes: with_nodes.then(|| (0..self.term.size()).map(node).collect()),
        }
    }
}
