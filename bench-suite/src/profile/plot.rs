//! Space over time, as a chart.

use liam_engine::Count;

use super::curve::Curve;
use crate::analysis::{Mark, Point, Value};
use crate::figures::chart::{Axis, Chart, Line, Scale, Series};
use crate::show::number;

/// What lies across a chart.
#[derive(Clone, Copy)]
enum Across {
    Steps(Scale),
    /// Runs of different lengths are each drawn over the whole width.
    Shares,
}

pub fn chart(title: String, curves: &[&Curve], size: (f64, f64)) -> Chart {
    let across = match curves {
        _ if curves.iter().any(|curve| curve.is_geometric) => Across::Steps(Scale::Counts),
        [_] => Across::Steps(Scale::Linear),
        _ => Across::Shares,
    };
    let x = match across {
        Across::Steps(scale) => Axis::new("steps", scale),
        Across::Shares => Axis::new("% of each machine's own steps", Scale::Linear),
    };
    // On a linear axis, a curve that is far below another would lie flat.
    let peaks = || curves.iter().map(|curve| curve.peak().log10().max(0.0));
    let alike = peaks().fold(0.0, f64::max) - peaks().fold(f64::MAX, f64::min) <= 1.0;
    let unit = curves.first().map_or("cells", |curve| curve.unit());
    let y = Axis::new(unit, if alike { Scale::Linear } else { Scale::Counts });
    let series = curves.iter().map(|curve| series(curve, across)).collect();
    Chart { title, x, y, series, diagonal: false, size }
}

/// A staircase, since each stretch has only its peak.
fn series(curve: &Curve, across: Across) -> Series {
    let (mut points, mut from) = (Vec::new(), &Count::default());
    for stretch in &curve.stretches {
        let at = |step: &Count| {
            let x = match across {
                // Written out, an estimate can have millions of digits.
                Across::Steps(_) => Value { log10: step.log10(), exact: number::count(step) },
                Across::Shares => Value::real(100.0 * curve.progress(step)),
            };
            Point { x, ..Point::new(&0.into(), stretch.size(), Mark::Measured, "") }
        };
        points.extend([at(std::mem::replace(&mut from, &stretch.step)), at(&stretch.step)]);
    }
    if let Some(last) = points.last_mut().filter(|_| curve.is_stopped()) {
        last.mark = Mark::Limit;
    }
    let [steps, peak] = [&curve.outcome.steps, curve.peak()].map(number::count);
    let label = format!("{}: {steps} steps, peak {peak}", curve.machine);
    Series { label, ..Series::new(curve.machine.name(), Line::Bare, points) }
}
