//! Runs one term on every machine: `cargo run --example trade_off -- '(\x. x x) (\y. y)'`.

use std::error::Error;

use liam_engine::generate::Family;
use liam_engine::{Goal, Limits, Machine, Term};

fn main() -> Result<(), Box<dyn Error>> {
    let term: Term = match std::env::args().nth(1) {
        Some(text) => text.parse()?,
        None => Family::named("parity").ok_or("no such family")?.term(10)?,
    };
    for machine in Machine::ALL {
        let outcome = machine.run(&term, Goal::Auto, Limits::default().steps(10_000_000))?;
        println!(
            "{machine:12} {:>10} steps {:>8} cells  {:?}",
            outcome.steps, outcome.peak_cells, outcome.answer
        );
    }
    Ok(())
}
