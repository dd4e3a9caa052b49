//! The plots over all terms, and of single terms.

use super::analysis::Analysis;
use super::axes::Axes;
use super::duel::Duel;
use super::facts::MachineFacts;
use super::measure::{self, Measure};
use super::plot::{self, Axis, Chart, Figure, Line, Mark, Point, Scale, Series, Value};
use crate::results::Record;
use crate::results::TermRuns;
use crate::results::machines;
use crate::show::number::grouped;

/// Plots that belong together, each with the stem of its file's name.
pub struct Gallery {
    pub title: &'static str,
    pub caption: String,
    /// Whether one legend serves them all.
    pub shared_legend: bool,
    pub figures: Vec<(String, Figure)>,
}

const PANEL: (f64, f64) = (300.0, 250.0);
const MEDIUM: (f64, f64) = (404.0, 340.0);
const LARGE: (f64, f64) = (560.0, 360.0);

/// Steps against cells, or whatever else the caller then sets.
fn scatter(title: String, series: Vec<Series>, size: (f64, f64)) -> Chart {
    Chart { title, x: Measure::Cells.axis(""), y: Measure::Steps.axis(""), series, diagonal: false, size }
}

fn draw(mut chart: Chart, axes: Axes) -> Option<Figure> {
    (chart.x.scale, chart.y.scale) = (axes.counts(), axes.counts());
    if axes == Axes::Auto {
        chart.cut_off_giant_points();
    }
    chart.draw()
}

/// The finished runs that no other beats on both cells and steps, by rising cells.
fn pareto_front<'a>(records: impl Iterator<Item = &'a Record>) -> Vec<&'a Record> {
    let mut front: Vec<&Record> =
        records.filter(|record| record.result.is_answer() && record.steps.is_some()).collect();
    front.sort_by_key(|record| (&record.peak_cells, &record.steps));
    front.dedup_by(|later, kept| later.steps >= kept.steps);
    front
}

fn head_to_head(duel: &Duel, measure: Measure, axes: Axes) -> Option<(String, Figure)> {
    let (subject, baseline) = (machines::owner(&duel.subject), &duel.baseline);
    // Bytes are a machine's own, whoever's steps it makes.
    let subject = if measure == Measure::Bytes || subject == machines::owner(baseline) {
        &duel.subject
    } else {
        subject
    };
    let series = vec![Series::new(subject, Line::None, duel.clouds[measure as usize].points())];
    let chart = scatter(format!("{subject} against {baseline}: {}", measure.name()), series, MEDIUM);
    let chart = Chart { x: measure.axis(baseline), y: measure.axis(subject), diagonal: true, ..chart };
    Some((format!("head-to-head-{}", measure.name()), draw(chart, axes)?))
}

fn panel(term: &TermRuns, axes: Axes) -> Option<(String, Figure)> {
    let owners = machines::in_order(term.0.iter().map(|record| machines::owner(&record.machine)));
    let records = || owners.iter().filter_map(|owner| term.costs(owner));
    let point = |record: &Record| {
        Some(measure::point(&Measure::Cells.count(record)?, &Measure::Steps.count(record)?, record))
    };
    let alone = |record: &Record| {
        Series::new(machines::owner(&record.machine), Line::None, point(record).into_iter().collect())
    };
    let front = pareto_front(records()).into_iter().filter_map(point).collect();
    let front = Series { label: "Pareto front".into(), ..Series::new("", Line::Front, front) };
    let chart = scatter(term.name().to_owned(), records().map(alone).chain([front]).collect(), PANEL);
    // A panel has so few points that each must be seen where it is.
    let axes = if axes == Axes::Auto { Axes::Log } else { axes };
    Some((format!("term-{}", term.name()), draw(chart, axes)?))
}

/// How many terms a machine finishes within each time.
fn cactus_line(facts: &MachineFacts) -> Series {
    let mark = if facts.predicted { Mark::Predicted } else { Mark::Measured };
    let (mut finished, mut points) = (0, Vec::new());
    for (&bin, &weight) in &facts.times {
        finished += weight;
        let y = Value::real((10f64.powf(f64::from(bin) / 50.0) * 1e10).round() / 1e10);
        points.push(Point { y, weight, ..Point::new(&finished.into(), &0.into(), mark, "") });
    }
    let own = if facts.predicted { ", its own time" } else { "" };
    let label = format!("{} ({} unfinished{own})", facts.name, grouped(facts.unfinished()));
    Series { label, variant: facts.predicted.into(), ..Series::new(&facts.name, Line::Bare, points) }
}

impl Analysis {
    pub fn galleries(&self, axes: Axes) -> Vec<Gallery> {
        let mut galleries = vec![self.duel_gallery(axes), self.overviews(axes), self.panels(axes)];
        galleries.retain(|gallery| !gallery.figures.is_empty());
        galleries
    }

    fn duel_gallery(&self, axes: Axes) -> Gallery {
        let measures = [Measure::Steps, Measure::Cells, Measure::Bytes];
        let figure = |measure| head_to_head(self.duel.as_ref()?, measure, axes);
        let caption = "One point a term. Above the dotted diagonal, the machine on the vertical axis costs more. \
            On a logarithmic axis, 0 is drawn as 1.";
        let figures = measures.into_iter().filter_map(figure).collect();
        Gallery { title: "Head to head", caption: caption.into(), shared_legend: false, figures }
    }

    fn overviews(&self, axes: Axes) -> Gallery {
        let figures =
            [("time-space", self.every_run(axes)), ("cactus", self.cactus()), ("transitions", self.mix())];
        Gallery {
            title: "All machines",
            caption: "Towards the lower left a machine is better on both counts.".into(),
            shared_legend: false,
            figures: figures.into_iter().filter_map(|(stem, figure)| Some((stem.into(), figure?))).collect(),
        }
    }

    fn every_run(&self, axes: Axes) -> Option<Figure> {
        let series = |facts: &MachineFacts| Series {
            label: facts.name.clone(),
            ..Series::new(machines::owner(&facts.name), Line::None, facts.cloud.points())
        };
        let series = self.distinct_machines().map(series).collect();
        draw(scatter("Time against space, every run".into(), series, LARGE), axes)
    }

    fn cactus(&self) -> Option<Figure> {
        let (x, y) = (
            Axis::new("terms finished", Scale::Linear),
            Axis::new("seconds allowed for each", Scale::Seconds),
        );
        let series = self.machines.iter().map(cactus_line).collect();
        Chart { x, y, ..scatter("Cactus plot: terms finished within a time".into(), series, LARGE) }.draw()
    }

    fn mix(&self) -> Option<Figure> {
        let mix = |facts: &MachineFacts| {
            let runs: f64 = facts.shares.iter().map(|(_, share)| share).sum();
            let shares = facts.shares.iter().map(|(name, share)| (name.clone(), share / runs));
            (facts.name.clone(), shares.collect())
        };
        let mixes: Vec<_> =
            self.distinct_machines().filter(|facts| !facts.shares.is_empty()).map(mix).collect();
        plot::bars::draw(&mixes)
    }

    fn panels(&self, axes: Axes) -> Gallery {
        let answers = |term: &&TermRuns| term.0.iter().filter(|record| record.result.is_answer()).count();
        let families = self.families.all.iter().filter(|_| self.wanted.is_empty());
        let largest = families.filter_map(|family| family.members.values().max_by_key(answers));
        let singles = self.singles.chosen();
        let mut caption =
            "The grey staircase is the Pareto front: the machines that no other beats on both counts. \
            A family is shown by its largest member that most machines finished."
                .to_owned();
        if let more @ 1.. = self.singles.count - singles.len() as u64 {
            caption += &format!(
                " Of the other terms, those with the extreme ratios of steps and of cells are shown, and {} are \
                 not; the option --term of liam report chooses among them.",
                grouped(more)
            );
        }
        let figures = singles.into_iter().chain(largest).filter_map(|term| panel(term, axes)).collect();
        Gallery { title: "Time against space, term by term", caption, shared_legend: true, figures }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::{Exact, LimitName, Verdict};

    #[test]
    fn the_front_has_what_nothing_beats() {
        let run = |machine, cells: u64, steps: u64, result| Record {
            peak_cells: Some(Exact(cells.into())),
            steps: Some(Exact(steps.into())),
            ..Record::bare("t".into(), machine, result)
        };
        let records = [
            run("fast", 90, 5, Verdict::Abstraction),
            run("beaten", 50, 70, Verdict::Abstraction),
            run("small", 2, 900, Verdict::Abstraction),
            run("between", 40, 60, Verdict::Abstraction),
            run("stopped", 1, 1, Verdict::Limit { limit: LimitName::Time }),
        ];
        let front: Vec<_> = pareto_front(records.iter()).iter().map(|record| &*record.machine).collect();
        assert_eq!(front, ["small", "between", "fast"]);
    }
}
