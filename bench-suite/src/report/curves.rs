//! Cost against size: the plots of a family, and of a program's variants laid over each other.

use super::axes::Axes;
use super::measure::{self, Measure};
use super::plot::{Axis, Chart, Figure, Line, Point, Series};
use super::study::{Curve, Study};
use crate::laws::Class;
use crate::results::Record;
use crate::results::machines;

const SIZE: (f64, f64) = (400.0, 300.0);

impl Curve<'_> {
    fn point(&self, n: u32, record: &Record) -> Option<Point> {
        Some(measure::point(&u64::from(n).into(), &self.measure.count(record)?, record))
    }

    /// The curve, and the stopped runs that are not drawn: those that a prediction makes up for, and all
    /// after the first. They lie at their limit, so the curve would seem to level off.
    fn series(&self, overlaid: bool) -> [Series; 2] {
        let (mut drawn, mut hidden, mut has_stopped) = (Vec::new(), Vec::new(), false);
        for (n, best) in self.family.costs(self.owner) {
            let stops = best.result.is_limit();
            if stops && has_stopped { &mut hidden } else { &mut drawn }.extend(self.point(n, best));
            has_stopped = stops;
            let run =
                self.family.members[&n].0.iter().find(|run| machines::owner(&run.machine) == self.owner);
            hidden
                .extend(run.filter(|run| run.result.is_limit() && !stops).and_then(|run| self.point(n, run)));
        }
        let (variant, label) =
            if overlaid { (self.variant.0, self.label()) } else { (0, self.owner.to_owned()) };
        let drawn = Series { variant, label, ..Series::new(self.owner, Line::Joined, drawn) };
        [drawn, Series::new(self.owner, Line::Hidden, hidden)]
    }
}

/// The axes on which the fastest growing curve is straight.
fn suited(curves: &[&Curve<'_>]) -> Axes {
    let sizes: Vec<u32> = curves[0].family.members.keys().copied().collect();
    let crowd_the_low_end = sizes[sizes.len() / 2] < sizes[sizes.len() - 1] / 5;
    let is_steep = |curve: &&Curve<'_>| match curve.law.class() {
        Class::Unclear => {
            curve.law.last().is_some_and(|(n, count)| count.log10() > 4.0 + 6.0 * (n as f64).log10())
        }
        class => class >= Class::Exponential,
    };
    if curves.iter().any(is_steep) {
        Axes::Semilog
    } else if curves.iter().all(|curve| curve.law.is_at_most_linear()) && !crowd_the_low_end {
        Axes::Linear
    } else {
        Axes::Log
    }
}

fn draw(name: &str, curves: &[&Curve<'_>], axes: Axes) -> Option<Figure> {
    let measure = curves.first()?.measure;
    let overlaid = curves.iter().any(|curve| curve.variant != curves[0].variant);
    let chosen = if axes == Axes::Auto { suited(curves) } else { axes };
    let mut chart = Chart {
        title: format!("{name}: {}", measure.name()),
        x: Axis::new("n", chosen.sizes()),
        y: Axis { scale: chosen.counts(), ..measure.axis("") },
        series: curves.iter().flat_map(|curve| curve.series(overlaid)).collect(),
        diagonal: false,
        size: SIZE,
    };
    if axes == Axes::Auto {
        chart.cut_off_a_giant_curve();
    }
    // With the giant gone, it is the polynomials that should be straight.
    if chart.y.ceiling.is_some() {
        chart.x.scale = Axes::Log.sizes();
    }
    chart.draw()
}

impl Study<'_> {
    /// Steps and cells, with all variants in each plot, after the stem of its file's name.
    pub fn figures(&self, axes: Axes) -> Vec<(String, Figure)> {
        let kind = if self.has_variants() { "variants" } else { "family" };
        self.plots(kind, &self.program.name, |_| true, axes)
    }

    /// The same for each variant alone, if there are several.
    pub fn figures_apart(&self, axes: Axes) -> Vec<(String, Figure)> {
        let names =
            self.program.variants.iter().filter(|_| self.has_variants()).map(|(_, family)| &family.name);
        names.flat_map(|name| self.plots("family", name, |curve| curve.family.name == *name, axes)).collect()
    }

    fn plots(
        &self,
        kind: &str,
        name: &str,
        wanted: impl Fn(&Curve<'_>) -> bool,
        axes: Axes,
    ) -> Vec<(String, Figure)> {
        let plot = |measure: Measure| {
            let curves: Vec<&Curve<'_>> =
                self.curves.iter().filter(|at| at.measure == measure && wanted(at)).collect();
            Some((format!("{kind}-{name}-{}", measure.name()), draw(name, &curves, axes)?))
        };
        Measure::COUNTED.into_iter().filter_map(plot).collect()
    }
}
