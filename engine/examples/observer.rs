//! Watches runs: every transition through a closure, and a long run in strides.

use std::error::Error;

use liam_engine::generate::Family;
use liam_engine::{Goal, Limits, Machine, Observer, Snapshot};

struct Progress;

impl Observer for Progress {
    fn stride(&self) -> u64 {
        1_000_000
    }

    fn observe(&mut self, snapshot: &Snapshot) {
        println!(
            "after {:>8} steps: up to {:>6} cells, in {} bytes",
            snapshot.steps, snapshot.cells, snapshot.bytes
        );
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut each =
        |snapshot: &Snapshot| println!("{:>2} {}", snapshot.steps, snapshot.transition.unwrap_or(""));
    Machine::IAM.observe(&r"(\x. x x) (\y. y)".parse()?, Goal::Depth(0), Limits::default(), &mut each)?;

    let power = Family::named("powers").ok_or("no such family")?.term(17)?;
    Machine::IAM.observe(&power, Goal::Depth(0), Limits::default(), &mut Progress)?;
    Ok(())
}
