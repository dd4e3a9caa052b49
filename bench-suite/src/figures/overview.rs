//! The plots over all terms, and of single terms.

use super::chart::{Axes, Axis, Chart, Line, Scale, Series, Symbol};
use super::table::{Align, Table};
use super::tiles::{Tile, Tiles};
use super::{Drawing, Figure};
use crate::analysis::{Mark, Point, Summary, TURING, Totals, Value, pareto_front};
use crate::results::{Measure, TermRuns, machines};
use crate::show::{number::grouped, shorten, when};

/// Steps against cells.
fn scatter(title: &str, series: Vec<Series>, axes: Axes) -> Chart {
    let [x, y] = [Measure::Cells, Measure::Steps].map(|measure| Axis::of(measure, "", axes.counts()));
    Chart { title: title.to_owned(), x, y, series, diagonal: false, size: (400.0, 320.0) }
}

/// Head to head in space and in steps, and then the rest.
pub fn all_terms(summary: &Summary, axes: Axes) -> Vec<Figure> {
    let pairs = Measure::ALL.map(|measure| head_to_head(summary, measure, axes));
    pairs
        .into_iter()
        .chain([time_space(summary, axes), cactus(summary), transitions(summary)])
        .flatten()
        .collect()
}

fn head_to_head(summary: &Summary, measure: Measure, axes: Axes) -> Option<Figure> {
    let pair = [&*summary.subject, summary.rival.as_ref()?];
    let owners = pair.map(machines::owner);
    let [ours, theirs] = if measure.is_counted() && owners[0] != owners[1] { owners } else { pair };
    let series = vec![Series::new(ours, Line::None, summary.head_to_head.get(&measure)?.points())];
    let [x, y] = [theirs, ours].map(|machine| Axis::of(measure, machine, axes.counts()));
    let title = format!("{ours} against {theirs}: {measure}");
    let chart = Chart { x, y, diagonal: true, ..scatter(&title, series, axes) };
    Figure::of(format!("head-to-head-{measure}"), chart.without_giant_points(axes))
}

/// Without those that only repeat the runs of an earlier one.
fn distinct_machines(summary: &Summary) -> impl Iterator<Item = &Totals> {
    let kind = |at: usize| (machines::owner(&summary.machines[at].name), summary.machines[at].predicted);
    let is_first = move |at: &usize| (0..*at).all(|earlier| kind(earlier) != kind(*at));
    (0..summary.machines.len()).filter(is_first).map(|at| &summary.machines[at])
}

fn time_space(summary: &Summary, axes: Axes) -> Option<Figure> {
    let series = |at: &Totals| Series::new(machines::owner(&at.name), Line::None, at.cloud.points());
    let all = distinct_machines(summary).map(|at| Series { label: at.name.clone(), ..series(at) });
    let chart = scatter("Time against space, every run", all.collect(), axes);
    Figure::of("time-space".into(), chart.without_giant_points(axes))
}

pub fn term(term: &TermRuns, axes: Axes) -> Option<Figure> {
    let alone = |machine: &str| {
        let record = term.cost(machine, Measure::Cells).filter(|_| machine != TURING)?;
        let point = Point::of(&Measure::Cells.count(record)?, &Measure::Steps.count(record)?, record);
        Some(Series::new(machine, Line::None, vec![point]))
    };
    let machines = machines::in_order(term.0.iter().map(|record| machines::owner(&record.machine)));
    let mut series: Vec<Series> = machines.into_iter().filter_map(alone).collect();
    let front = pareto_front(series.iter().flat_map(|series| series.points.clone()).collect());
    series.push(Series { label: "Pareto front".into(), ..Series::new("", Line::Front, front) });
    let chart = Chart { size: (300.0, 240.0), ..scatter(term.name(), series, axes) };
    Figure::of(format!("term-{}", term.name()), chart)
}

/// How many terms each machine finishes within a time.
fn cactus(summary: &Summary) -> Option<Figure> {
    let line = |totals: &Totals| {
        let mark = if totals.predicted { Mark::Predicted } else { Mark::Measured };
        let (mut finished, mut points) = (0, Vec::new());
        for (&bin, &weight) in &totals.times {
            finished += weight;
            let y = Value::real((10f64.powf(f64::from(bin) / 50.0) * 1e10).round() / 1e10);
            points.push(Point { y, weight, ..Point::new(&finished.into(), &0.into(), mark, "") });
        }
        let own = when(totals.predicted, ", its own time");
        let label = format!("{} ({} unfinished{own})", totals.name, grouped(totals.unfinished.iter().sum()));
        Series { label, variant: totals.predicted.into(), ..Series::new(&totals.name, Line::Bare, points) }
    };
    let (all, y) = (summary.machines.iter().map(line), Axis::new("seconds allowed for each", Scale::Seconds));
    let chart = scatter("Terms finished within a time", all.collect(), Axes::Auto);
    Figure::of("cactus".into(), Chart { x: Axis::new("terms finished", Scale::Linear), y, ..chart })
}

/// One bar a machine, with backtracking, or the jumps that take its place, in the machine's colour.
fn transitions(summary: &Summary) -> Option<Figure> {
    let backtracks = |transition: &str| ["bt1", "bt2", "var3", "jmp"].contains(&transition);
    let mut data = Table::new("", "Share of each transition, averaged over the runs", "machine");
    data.add_columns(Align::Left, ["transition", "share", "backtracking"]);
    let (mut tiles, mut y) = (Vec::new(), 24.0);
    for totals in distinct_machines(summary).filter(|totals| !totals.shares.is_empty()) {
        let (machine, shares) = (&totals.name, &totals.shares);
        let runs: f64 = shares.iter().map(|(_, share)| share).sum();
        let (back, forth): (Vec<_>, Vec<_>) = shares.iter().partition(|(name, _)| backtracks(name));
        let kind = if back.iter().any(|(name, _)| name == "jmp") { "jumps" } else { "backtracking" };
        let percent = 100.0 * back.iter().map(|(_, share)| share).sum::<f64>() / runs;
        let remark = when(!back.is_empty(), &format!(": {percent:.0}% {kind}")).to_owned();
        tiles.push(Tile::words(8.0, y, 0.0, &format!("{}{remark}", shorten(machine, 24))));
        let mut x = 8.0;
        for (name, share) in back.into_iter().chain(forth).map(|(name, share)| (name, share / runs)) {
            let (width, tip) = (384.0 * share, format!("{name} {:.0}%", 100.0 * share));
            let text = [&tip, name].into_iter().find(|text| text.len() as f64 * Tile::LETTER < width - 3.0);
            let fill = if backtracks(name) { (Symbol::of(machine, 0, 0).colour, 0.6) } else { (None, 0.13) };
            let tile = Tile::words(x, y + Tile::HEIGHT, (width - 1.5).max(0.5), text.map_or("", |text| text));
            tiles.push(Tile { tip, fill, ..tile });
            data.push(machine, [name, &format!("{share:.6}"), &backtracks(name).to_string()]);
            x += width;
        }
        y += 40.0;
    }
    tiles.first()?;
    let drawing = Drawing::Tiles(Tiles { size: (400.0, y), tiles, data });
    Some(Figure { stem: "transitions".into(), drawing })
}
