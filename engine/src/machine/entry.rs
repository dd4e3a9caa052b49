//! What a machine says of itself.

use crate::runtime::driver::Job;
use crate::runtime::outcome::Outcome;

/// Each field is read by the method of [`Machine`](super::Machine) that has its name.
pub(super) struct Entry {
    pub name: &'static str,
    pub summary: &'static str,
    pub space: &'static str,
    pub normalises: bool,
    pub has_peak: bool,
    /// If so, `run` gives them when its limits count bits. Of that run only the bits and where it ended are
    /// kept, unless it is observed.
    pub has_bits: bool,
    pub method: Method,
    /// The machine whose steps and cells these are, if another's.
    pub costs_of: Option<&'static Entry>,
    pub has_environments: bool,
    pub keeps_bindings: bool,
    pub runs_on_nets: bool,
    pub run: fn(Job<'_>) -> Outcome,
}

/// How a machine comes by its counts.
#[derive(PartialEq, Eq)]
pub(super) enum Method {
    Runs,
    Predicts,
    Estimates,
}

impl Entry {
    /// With what is true of most machines.
    pub const fn new(name: &'static str, run: fn(Job<'_>) -> Outcome) -> Self {
        Self {
            name,
            summary: "",
            space: "",
            normalises: true,
            has_peak: true,
            has_bits: true,
            method: Method::Runs,
            costs_of: None,
            has_environments: false,
            keeps_bindings: false,
            runs_on_nets: false,
            run,
        }
    }
}
