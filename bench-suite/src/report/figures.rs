//! Which plots a report has.

use super::analysis::{Analysis, FamilyRuns, MachineFacts};
use super::measure::{Measure, mark};
use super::plot::{self, Axis, Chart, Figure, Line, Mark, Point, Scale, Series, Value};
use super::terms::TermRuns;
use crate::results::Record;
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
const LARGE: (f64, f64) = (560.0, 360.0);

fn chart(title: String, x: Axis, y: Axis, series: Vec<Series>, size: (f64, f64)) -> Chart {
    Chart { title, x, y, series, diagonal: false, size }
}

impl TermRuns {
    /// A machine's record, unless it is the prediction of a run that was made.
    fn drawn(&self, machine: &str) -> Option<&Record> {
        let measured = ["iam", "iam-inplace"]
            .iter()
            .filter_map(|iam| self.on(iam))
            .any(|record| record.result.is_answer());
        self.on(machine).filter(|record| !(record.predicted && measured))
    }
}

fn point(x: Measure, y: Measure, record: &Record) -> Option<Point> {
    Some(Point::new(&x.count(record)?, &y.count(record)?, mark(record), &record.name))
}

/// The finished runs that no other beats on both cells and steps, by rising cells.
pub fn pareto_front<'a>(records: impl Iterator<Item = &'a Record>) -> Vec<&'a Record> {
    let mut front: Vec<&Record> =
        records.filter(|record| record.result.is_answer() && record.steps.is_some()).collect();
    front.sort_by_key(|record| (&record.peak_cells, &record.steps));
    front.dedup_by(|later, kept| later.steps >= kept.steps);
    front
}

impl Analysis {
    pub fn galleries(&self) -> Vec<Gallery> {
        let gallery = |title, caption: String, shared_legend, figures: Vec<(String, Option<Figure>)>| {
            let figures = figures.into_iter().filter_map(|(stem, figure)| Some((stem, figure?))).collect();
            Gallery { title, caption, shared_legend, figures }
        };
        let left_out = match self.singles.1 - self.singles.0.len() as u64 {
            0 => String::new(),
            more => format!(
                " {} more have no plot here; the option --term of liam report chooses them.",
                grouped(more)
            ),
        };
        let mut galleries = vec![
            gallery("Head to head", "One point a term. Above the dotted diagonal, the machine on the vertical axis costs more. Counts of 0 are drawn as 1.".into(), true, self.head_to_head()),
            gallery(
                "All machines",
                "Towards the lower left a machine is better on both counts.".into(),
                false,
                vec![("time-space".into(), self.overview()), ("cactus".into(), self.cactus()), ("transitions".into(), self.mix())],
            ),
            gallery(
                "Time against space, term by term",
                format!("The grey staircase is the Pareto front: the machines that no other beats on both counts. A family is shown by its largest member that most machines finished.{left_out}"),
                true,
                self.panels(),
            ),
            gallery("Cost against size", "Steps and peak cells for each family, against its parameter n.".into(), true, self.family_charts()),
        ];
        galleries.retain(|gallery| !gallery.figures.is_empty());
        galleries
    }

    fn head_to_head(&self) -> Vec<(String, Option<Figure>)> {
        let Some(duel) = &self.duel else { return Vec::new() };
        let figure = |(cloud, measure): (&plot::cloud::Cloud, Measure)| {
            let (predicted, others) =
                cloud.points().into_iter().partition(|point| point.mark == Mark::Predicted);
            let series = vec![
                Series::new(&duel.subject, Line::None, others),
                Series::new("iam-predict", Line::None, predicted),
            ];
            let title = format!("{} against {}: {}", duel.subject, duel.baseline, measure.name());
            let chart = chart(
                title,
                measure.axis(&duel.baseline),
                measure.axis(&duel.subject),
                series,
                (404.0, 340.0),
            );
            (format!("head-to-head-{}", measure.name()), Chart { diagonal: true, ..chart }.draw())
        };
        duel.clouds.iter().zip(Measure::ALL).map(figure).collect()
    }

    fn overview(&self) -> Option<Figure> {
        let series = self
            .distinct_machines()
            .iter()
            .map(|facts| Series::new(&facts.name, Line::None, facts.cloud.points()))
            .collect();
        chart(
            "Time against space, every run".into(),
            Measure::Cells.axis(""),
            Measure::Steps.axis(""),
            series,
            LARGE,
        )
        .draw()
    }

    fn cactus(&self) -> Option<Figure> {
        let series = |facts: &MachineFacts| {
            let mark = if facts.predicted { Mark::Predicted } else { Mark::Measured };
            let mut finished = 0;
            let mut points = Vec::new();
            for (&bin, count) in &facts.times {
                let y = Value::real((10f64.powf(f64::from(bin) / 50.0) * 1e10).round() / 1e10);
                finished += count;
                points.push(Point {
                    x: Value::count(&finished.into()),
                    y,
                    mark,
                    name: String::new(),
                    weight: *count,
                });
            }
            let own = if facts.predicted { ", its own time" } else { "" };
            let label = format!("{} ({} unfinished{own})", facts.name, grouped(facts.unfinished()));
            Series { label, ..Series::new(&facts.name, Line::Bare, points) }
        };
        let (x, y) = (
            Axis::new("terms finished", Scale::Linear),
            Axis::new("seconds allowed for each", Scale::Seconds),
        );
        chart(
            "Cactus plot: terms finished within a time".into(),
            x,
            y,
            self.machines.iter().map(series).collect(),
            LARGE,
        )
        .draw()
    }

    fn mix(&self) -> Option<Figure> {
        let mix = |facts: &&MachineFacts| {
            let runs: f64 = facts.shares.iter().map(|(_, share)| share).sum();
            (
                facts.name.clone(),
                facts.shares.iter().map(|(name, share)| (name.clone(), share / runs)).collect(),
            )
        };
        plot::bars::draw(
            &self
                .distinct_machines()
                .iter()
                .filter(|facts| !facts.shares.is_empty())
                .map(mix)
                .collect::<Vec<_>>(),
        )
    }

    fn panels(&self) -> Vec<(String, Option<Figure>)> {
        let answers = |term: &&TermRuns| term.0.iter().filter(|record| record.result.is_answer()).count();
        let largest = self
            .families
            .iter()
            .filter(|_| self.wanted.is_empty())
            .filter_map(|family| family.members.values().max_by_key(answers));
        let machines = self.distinct_machines();
        let panel = |term: &TermRuns| {
            let records = || machines.iter().filter_map(|facts| term.drawn(&facts.name));
            let at = |record: &Record| point(Measure::Cells, Measure::Steps, record);
            let front = Series {
                label: "Pareto front".into(),
                ..Series::new("", Line::Front, pareto_front(records()).into_iter().filter_map(at).collect())
            };
            let series = records()
                .map(|record| Series::new(&record.machine, Line::None, at(record).into_iter().collect()))
                .chain([front]);
            let chart = chart(
                term.name().to_owned(),
                Measure::Cells.axis(""),
                Measure::Steps.axis(""),
                series.collect(),
                PANEL,
            );
            (format!("term-{}", term.name()), chart.draw())
        };
        self.singles.0.iter().chain(largest).map(panel).collect()
    }

    fn family_charts(&self) -> Vec<(String, Option<Figure>)> {
        let machines = self.distinct_machines();
        let draw = |family: &FamilyRuns, measure: Measure| {
            let series = |facts: &&MachineFacts| {
                let at = |(n, record): (u32, &Record)| {
                    Some(Point::new(
                        &u64::from(n).into(),
                        &measure.count(record)?,
                        mark(record),
                        &record.name,
                    ))
                };
                Series::new(
                    &facts.name,
                    Line::Joined,
                    family
                        .members
                        .iter()
                        .filter_map(|(&n, term)| at((n, term.drawn(&facts.name)?)))
                        .collect(),
                )
            };
            // Sizes that crowd the low end of a linear axis get a logarithmic one.
            let sizes: Vec<u32> = family.members.keys().copied().collect();
            let scale = if sizes[sizes.len() / 2] < sizes[sizes.len() - 1] / 5 {
                Scale::Counts
            } else {
                Scale::Linear
            };
            let chart = chart(
                format!("{}: {}", family.name, measure.name()),
                Axis::new("n", scale),
                measure.axis(""),
                machines.iter().map(series).collect(),
                PANEL,
            );
            (format!("family-{}-{}", family.name, measure.name()), chart.draw())
        };
        self.families
            .iter()
            .flat_map(|family| [Measure::Steps, Measure::Cells].map(|measure| draw(family, measure)))
            .collect()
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
