//! From an entry to its terms: each is listed with a recipe, and loaded by the job that runs it.

mod grouping;
mod in_text;
mod listing;
mod loading;
mod pending;
mod recipe;
mod turing;

pub use grouping::{Grouping, Parameter};
pub use loading::LoadedTerm;
pub use pending::PendingTerm;
pub use recipe::Recipe;
pub use turing::Encoded;
