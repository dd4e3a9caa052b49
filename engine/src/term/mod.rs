//! Terms of the linear substitution calculus, as frozen graphs.

mod arena;
mod capture;
mod graph;
mod label;
mod link;
mod names;
mod node;

pub use arena::Node;
pub use graph::Term;
pub(crate) use label::{Kind, Side, SpineId};
pub(crate) use link::{Linker, Op};
pub(crate) use names::Names;
pub use node::Shape;
