//! Cost against size: the plots of a family, and of a program's variants laid over each other.

use super::Figure;
use super::chart::{Axes, Axis, Chart, GIANT, Line, Scale, Series};
use crate::analysis::{Curve, Family, Point, TURING};
use crate::laws::Class;
use crate::results::{Measure, Record, machines};

/// A curve, its family, and that family's place among the variants drawn.
type Drawn<'a> = (&'a Curve, &'a Family, usize);

/// The curve, and the stopped runs that are not drawn: those that a prediction makes up for, and all
/// after the first. They lie at their limit, so the curve would seem to level off.
fn series(&(curve, family, variant): &Drawn<'_>, overlaid: bool, measure: Measure) -> [Series; 2] {
    let point = |n: u32, at: &Record| Some(Point::of(&u64::from(n).into(), &curve.measure.count(at)?, at));
    let (mut drawn, mut hidden, mut has_stopped) = (Vec::new(), Vec::new(), false);
    for (n, best) in family.costs(&curve.machine, curve.measure) {
        let stops = best.result.is_limit();
        if stops && has_stopped { &mut hidden } else { &mut drawn }.extend(point(n, best));
        has_stopped = stops;
        let run = family.members[&n].0.iter().find(|run| machines::owner(&run.machine) == curve.machine);
        hidden.extend(run.filter(|run| run.result.is_limit() && !stops).and_then(|run| point(n, run)));
    }
    let label = match &curve.machine {
        machine if curve.measure != measure => format!("{machine}, in cells"),
        machine if overlaid && machine != TURING => format!("{machine}, {}", family.label),
        machine => machine.clone(),
    };
    let drawn = Series { variant, label, ..Series::new(&curve.machine, Line::Joined, drawn) };
    [drawn, Series::new(&curve.machine, Line::Hidden, hidden)]
}

/// The logarithm of its last count.
fn top(curve: &Curve) -> f64 {
    curve.law.last().map_or(0.0, |(_, count)| count.log10())
}

fn is_slow(Curve { law, .. }: &Curve) -> bool {
    law.class() == Class::Logarithmic || law.slope().is_some_and(|slope| slope < 0.35)
}

/// The axes on which the fastest growing curve is straight.
fn suited(curves: &[Drawn<'_>]) -> Axes {
    let sizes: Vec<u32> = curves[0].1.members.keys().copied().collect();
    let largest = sizes[sizes.len() - 1];
    let is_steep = |(curve, ..): &Drawn<'_>| match curve.law.class() {
        Class::Unclear => top(curve) > 4.0 + 6.0 * f64::from(largest).log10(),
        class => class >= Class::Exponential,
    };
    let crowd_the_low_end = sizes[sizes.len() / 2] < largest / 5;
    if curves.iter().any(is_steep) {
        Axes::Semilog
    } else if curves.iter().all(|(curve, ..)| curve.law.is_at_most_linear()) && !crowd_the_low_end {
        Axes::Linear
    } else {
        Axes::Log
    }
}

/// The plot of one measure, with all `variants`; and a close-up of the curves that lie flat in it, under a giant
/// or because they are logarithms, which are then straight lines.
pub fn plots(name: &str, variants: &[Family], measure: Measure, axes: Axes) -> [Option<Figure>; 2] {
    let mut curves: Vec<Drawn<'_>> = Vec::new();
    for (at, family) in variants.iter().enumerate() {
        let is_shown = |curve: &&Curve| curve.measure == measure && (at == 0 || curve.machine != TURING);
        curves.extend(family.curves.iter().filter(is_shown).map(|curve| (curve, family, at)));
    }
    if curves.is_empty() {
        return [None, None];
    }
    let cells = variants[0].curve(TURING, Measure::Cells).filter(|_| measure == Measure::Bits);
    curves.extend(cells.map(|curve| (curve, &variants[0], 0)));
    let chart = |curves: &[Drawn<'_>], x: Scale, y: Scale, remark: &str| Chart {
        title: format!("{name}: {measure}{remark}"),
        x: Axis::new("n", x),
        y: Axis::of(measure, "", y),
        series: curves.iter().flat_map(|curve| series(curve, variants.len() > 1, measure)).collect(),
        diagonal: false,
        size: (400.0, 290.0),
    };
    let chosen = if axes == Axes::Auto { suited(&curves) } else { axes };
    let mut whole = chart(&curves, chosen.sizes(), chosen.counts(), "");
    if axes == Axes::Auto {
        whole.cut_off_a_giant_curve();
    }
    let stem = format!("{}-{name}-{measure}", if variants.len() > 1 { "variants" } else { "family" });
    let highest = |wanted: fn(&Curve) -> bool| {
        curves.iter().filter(|at| wanted(at.0)).map(|at| top(at.0)).fold(f64::MIN, f64::max)
    };
    let (all, slow, modest) = (highest(|_| true), highest(is_slow), highest(|curve| top(curve) < GIANT));
    let is_swamped = whole.y.ceiling.is_none() && all > 4.0 * GIANT;
    let (height, scale) = if is_swamped { (modest, Scale::Counts) } else { (slow, Scale::Linear) };
    curves.retain(|(curve, ..)| axes == Axes::Auto && all > height + 1.0 && top(curve) < height + 0.3);
    let close = chart(&curves, Scale::Sizes, scale, ", the low curves");
    [Figure::of(stem.clone(), whole), Figure::of(stem + "-low", close)]
}
