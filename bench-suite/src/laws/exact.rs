//! The search for a law that gives the counts exactly: bases are tried from the fewest unknowns up.

use super::bases::{self, Basis, Stretch};
use super::equations::Equations;
use super::evidence::{Evidence, SPARE};
use super::formula::Formula;
use super::growth::{Class, Growth};
use super::sample::Sample;
use super::spacing::longest_even_run;

#[derive(Clone, Debug)]
pub struct Exact {
    pub formula: Formula,
    pub growth: Growth,
    /// The sizes on which it holds.
    pub sizes: Vec<u64>,
    /// Whether fewer sizes would have borne it out.
    pub is_ample: bool,
}

/// A law of all the sizes, or else of the powers of two among them. `samples` are exact, and by rising size.
pub fn find(samples: &[&Sample]) -> Option<Exact> {
    let powers: Vec<&Sample> = samples.iter().copied().filter(|sample| sample.n.is_power_of_two()).collect();
    let has_others = powers.len() < samples.len();
    if has_others && let Some(found) = search(samples, &bases::FOR_ALL_SIZES) {
        return Some(found);
    }
    let mut found = search(&powers, &bases::FOR_POWERS)?;
    if let Formula::Closed(form) = &mut found.formula {
        form.on_powers = has_others || form.shifts().next().is_some();
    }
    Some(found)
}

fn search(samples: &[&Sample], bases: &[Basis]) -> Option<Exact> {
    let guessed = bases::with_a_base(samples);
    let mut bases: Vec<&Basis> =
        bases.iter().chain(&guessed).filter(|basis| basis.unknowns + SPARE <= samples.len()).collect();
    bases.sort_by_key(|basis| basis.unknowns);
    let step = longest_even_run(samples).get(..2).map_or(1, |pair| pair[1].n - pair[0].n);
    let mut stairs_fit = false;
    for basis in bases {
        let has_stairs = matches!(basis.stretch, Stretch::Stair(_));
        let equations = Equations { basis, samples, step };
        if (stairs_fit && !has_stairs) || equations.is_hopeless() {
            continue;
        }
        let Some(held) = equations.agreeing() else { continue };
        let evidence = Evidence { held, missed: &samples[..samples.len() - held.samples.len()] };
        if let Some(found) = evidence.suffices().then(|| confirm(&evidence)).flatten() {
            return evidence.outlasts_hidden_peaks(found.growth.class()).then_some(found);
        }
        // A few stairs are easily taken for a period. Even unconfirmed, the simpler law rules that out.
        stairs_fit |= has_stairs && evidence.missed.len() <= 2 && evidence.spare() >= SPARE;
    }
    None
}

/// Solves in rationals, and holds the formula against every count, whatever its size's spacing.
fn confirm(evidence: &Evidence<'_>) -> Option<Exact> {
    let (formula, samples) = (evidence.held.solve()?, evidence.held.samples);
    samples.iter().all(|sample| formula.at(sample.n).as_ref() == Some(&sample.count)).then_some(())?;
    let growth = formula.growth()?;
    // Any other recurrence is a period in disguise, and has not been made to show its repeats.
    (evidence.held.basis.lags == 0 || growth.class() >= Class::Exponential).then_some(())?;
    let sizes = samples.iter().map(|sample| sample.n).collect();
    Some(Exact { formula, growth, sizes, is_ample: evidence.is_ample() })
}
