//! The machines' counts of bits against the strings that the theory writes.

use liam_engine::{Goal, Limits, Machine, Outcome, Term, theory};

pub fn run_with_bits(machine: Machine, term: &Term, goal: Goal, steps: u64) -> Outcome {
    machine.run(term, goal, Limits::default().steps(steps).counting_bits(true)).unwrap()
}

pub fn machines_with_states() -> impl Iterator<Item = Machine> {
    Machine::ALL.iter().copied().filter(|machine| machine.has_bits() && !machine.predicts())
}

/// Every state of the run comes back whole, and the counts are the strings' lengths. The run is cut short until
/// it has at most `most_bits` in all.
pub fn check_strings(machine: Machine, term: &Term, goal: Goal, mut steps: u64, most_bits: u64) {
    let mut outcome = run_with_bits(machine, term, goal, steps);
    while outcome.total_bits > Some(most_bits.into()) && steps > 0 {
        steps = steps * 2 / 3;
        outcome = run_with_bits(machine, term, goal, steps);
    }
    let case = format_args!("{machine}, {goal:?}, {steps} steps, on {term}");
    let depth = (!goal.normalises()).then_some(outcome.depth as u32);
    // A normal form that is cut short may end at any of the states that its last transition leads to.
    let (mut made, mut peak, mut total, mut endings) = (0, 0, 0, Vec::new());
    for state in theory::write_states(machine, term, depth).unwrap() {
        made += u64::from(state.follows_transition);
        if Some(made) > outcome.steps.to_u64() {
            break;
        }
        assert!(state.reads_back, "state {made} of {case}");
        (peak, total) = (peak.max(state.bits.len() as u64), total + state.bits.len() as u64);
        if outcome.steps == made {
            endings.push((Some(peak.into()), Some(total.into())));
        }
    }
    if super::finished(&outcome) && !matches!(goal, Goal::Take(_)) {
        assert!(outcome.steps == made, "{case}");
        endings.drain(..endings.len() - 1);
    }
    let counted = (outcome.peak_bits, outcome.total_bits);
    assert!(endings.contains(&counted), "{counted:?} is not among {endings:?}: {case}");
}

/// Machines that report the same costs have the same bits.
pub fn cross_check(term: &Term, goal: Goal, steps: u64) {
    let able = Machine::ALL.iter().filter(|machine| machine.has_bits());
    let runs: Vec<_> = able.map(|&machine| (machine, run_with_bits(machine, term, goal, steps))).collect();
    for (machine, ours) in &runs {
        let (_, theirs) = runs.iter().find(|(other, _)| *other == machine.costs_of()).unwrap();
        if !machine.predicts() || super::finished(ours) && super::finished(theirs) {
            let case = format_args!("{machine}, {goal:?}, {steps} steps, on {term}");
            assert!(ours.peak_bits.is_some() && ours.peak_bits == theirs.peak_bits, "{case}");
            assert!(ours.total_bits.is_none() || ours.total_bits == theirs.total_bits, "{case}");
        }
    }
}
