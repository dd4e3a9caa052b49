//! A run's costs, shared out.

use num_bigint::BigUint;

use crate::runtime::int::Int;
use crate::runtime::steps::{Float, Steps};
use crate::{Count, Outcome};

/// A run's steps and peak cells, node by node. Nodes are named by [`Node::id`](crate::Node::id).
///
/// A transition and its dual belong to one node: `dot1`, `dot3`, `arg`, `bt1` and `sea` to the application,
/// `dot2`, `dot4`, `beta`, `under` and `update` to the abstraction, `es` and `es2` to the ES, and the rest
/// to the variable's occurrence. A logged position belongs to its occurrence, a binding to its binder,
/// a stack entry to the node that pushed it, and a closure of the Space KAM to its code. Each has its own
/// bits, and a shared cell also those of the links to it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The run as a whole. If it is [`estimated`](Outcome::estimated), so is every count of steps here.
    pub outcome: Outcome,
    /// The transitions made when the state is first at its largest.
    pub peak_step: Count,
    /// The same in bits, if they are counted. It can be another state.
    pub peak_bits_step: Option<Count>,
    /// How often each transition is made, zeros left out.
    pub transitions: Vec<(&'static str, Count)>,
    pub(super) steps: NodeSteps,
    pub(super) cells: Vec<Count>,
    pub(super) bits: Option<Vec<Count>>,
}

#[derive(Clone, Debug)]
pub(super) enum NodeSteps {
    Exact(Vec<Count>),
    Rounded(Vec<Float>),
}

fn sum<'a>(counts: impl Iterator<Item = &'a Count>) -> Count {
    let (mut small, mut large) = (0u128, BigUint::ZERO);
    for count in counts {
        match count.to_u64() {
            Some(count) => small += u128::from(count),
            None => large += count.to_big(),
        }
    }
    Count::from_big(large + small)
}

fn remainder(whole: &Count, parts: &[Count]) -> Count {
    (&Int::from(whole) - &Int::from(&sum(parts.iter()))).magnitude()
}

impl Explanation {
    /// The transitions that belong to these nodes.
    pub fn steps_of(&self, nodes: impl IntoIterator<Item = usize>) -> Count {
        let nodes = nodes.into_iter();
        match &self.steps {
            NodeSteps::Exact(steps) => sum(nodes.filter_map(|node| steps.get(node))),
            NodeSteps::Rounded(steps) => {
                nodes.filter_map(|node| steps.get(node)).fold(Float::default(), Float::plus).count()
            }
        }
    }

    /// The cells that belong to these nodes at [`peak_step`](Self::peak_step).
    pub fn cells_of(&self, nodes: impl IntoIterator<Item = usize>) -> Count {
        sum(nodes.into_iter().filter_map(|node| self.cells.get(node)))
    }

    /// The cells that belong to no node then: the IAM's bullets and questions, and the KAMs' probes.
    pub fn bullets(&self) -> Count {
        remainder(&self.outcome.peak_cells, &self.cells)
    }

    /// The bits that belong to these nodes at [`peak_bits_step`](Self::peak_bits_step), if they are counted.
    pub fn bits_of(&self, nodes: impl IntoIterator<Item = usize>) -> Option<Count> {
        let bits = self.bits.as_ref()?;
        Some(sum(nodes.into_iter().filter_map(|node| bits.get(node))))
    }

    /// The bits that belong to no node then: the [`bullets`](Self::bullets), and what every state starts with.
    pub fn other_bits(&self) -> Option<Count> {
        Some(remainder(self.outcome.peak_bits.as_ref()?, self.bits.as_ref()?))
    }
}
