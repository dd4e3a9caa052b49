//! Searches: terms are dealt to jobs, and only a summary of their scores is kept.

mod by;
mod coverage;
mod row;
mod run;
mod save;
mod summary;
mod tables;
mod tally;
mod terms;

pub use by::By;
pub use run::Search;
pub use save::Save;
pub use summary::Summary;
pub use tables::Form;
pub use tally::Quota;
pub use terms::Terms;
