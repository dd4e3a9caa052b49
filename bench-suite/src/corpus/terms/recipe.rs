//! What is known of a term before it is loaded.

use std::sync::{Arc, PoisonError, RwLock};

use liam_engine::program::Program;
use liam_engine::syntax::Statement;

use super::turing::MachineFile;
use crate::corpus::problem::Problem;

/// All that an entry needs to make one of its terms.
pub enum Recipe<'c> {
    /// With the value of its parameter, if it is a member of a family.
    Written(Arc<Written<'c>>, Option<u32>),
    /// With the value of its parameter, if its tape has it.
    Turing(Arc<MachineFile>, Option<u32>),
    /// A binary term, and all that follows it.
    Binary(Vec<u8>),
    /// A family's parameter, or a generated term's number.
    Number(u64),
    Broken(Box<Problem>),
}

pub type Recipes<'c> = Box<dyn Iterator<Item = Recipe<'c>> + Send + 'c>;

impl Recipe<'_> {
    pub fn broken(message: String) -> Self {
        Self::Broken(Box::new(Problem::new(message)))
    }
}

pub struct Written<'c> {
    pub statement: Statement,
    /// The text of its normal form.
    pub answer: Option<Statement>,
    pub scope: Scope<'c>,
    /// What its name has after the stem.
    pub suffix: Suffix,
    /// What is wrong with definitions that no term may turn out to need.
    pub notes: Vec<Problem>,
    /// In a stream: a digest of the definitions above it, or 0.
    pub context: u64,
}

pub enum Suffix {
    Line(u64),
    Other(String),
}

/// The definitions that a term may use.
#[derive(Clone)]
pub enum Scope<'c> {
    Read(&'c Program),
    /// Those of a stream, which still come while its terms run.
    Growing(Arc<RwLock<Program>>),
}

impl Scope<'_> {
    pub fn with<T>(&self, work: impl FnOnce(&Program) -> T) -> T {
        match self {
            Self::Read(program) => work(program),
            Self::Growing(program) => work(&program.read().unwrap_or_else(PoisonError::into_inner)),
        }
    }
}
