//! Every record as a row of CSV, with exact counts; and the data of a figure.

use std::io::Write;

use anyhow::Result;

use crate::analysis::{Point, Value};
use crate::figures::chart::{Chart, Line};
use crate::figures::{Drawing, Figure};
use crate::results::{Exact, Files, Record, Verdict};
use crate::show::{escape, table::Table};

fn text(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// A count may be too large for a double, and its logarithm never is. That of 0 is left empty.
fn log10(count: Option<&Exact>) -> String {
    text(count.filter(|count| count.0 != 0).map(|count| format!("{:.9}", count.0.log10())))
}

type Column = (&'static str, fn(&Record) -> String);

/// A predictor's own bytes and seconds have their own columns, so no one sums them as the IAM's.
const COLUMNS: &[Column] = &[
    ("name", |r| r.name.clone()),
    ("machine", |r| r.machine.to_string()),
    ("family", |r| text(r.family.as_ref())),
    ("parameter", |r| text(r.parameter)),
    ("size", |r| text(r.size)),
    ("depth", |r| text(r.depth)),
    ("result", |r| result(&r.result).0.into()),
    ("detail", |r| result(&r.result).1),
    ("args", |r| text(result(&r.result).2)),
    ("steps", |r| text(r.steps.as_ref().map(|steps| &steps.0))),
    ("peak_cells", |r| text(r.peak_cells.as_ref().map(|cells| &cells.0))),
    ("peak_bytes", |r| text(r.peak_bytes.filter(|_| !r.predicted))),
    ("seconds", |r| text(r.seconds.filter(|_| !r.predicted))),
    ("spread", |r| text(r.spread.filter(|_| !r.predicted))),
    ("predicted", |r| r.predicted.to_string()),
    ("own_steps", |r| text(r.own_steps)),
    ("own_bytes", |r| text(r.peak_bytes.filter(|_| r.predicted))),
    ("own_seconds", |r| text(r.seconds.filter(|_| r.predicted))),
    ("bindings", |r| text(r.bindings)),
    ("sampled_positions", |r| text(r.sampled_positions)),
    ("wrong", |r| r.is_wrong().to_string()),
    ("transitions", |r| {
        let all = r.transitions.iter().flat_map(|all| &all.0);
        all.map(|(name, count)| format!("{name}:{count}")).collect::<Vec<String>>().join(" ")
    }),
    ("code_bytes", |r| text(r.code_bytes)),
    ("estimated", |r| r.estimated.to_string()),
    ("fix", |r| text(r.fix.as_ref())),
    ("output", |r| text(r.output.as_ref())),
    ("diverges", |r| r.diverges.to_string()),
    ("log10_steps", |r| log10(r.steps.as_ref())),
    ("log10_peak_cells", |r| log10(r.peak_cells.as_ref())),
    // Filled in by `records`. Later columns go below, so that no earlier one moves.
    ("variant", |_| String::new()),
    ("peak_bits", |r| text(r.peak_bits.as_ref().map(|bits| &bits.0))),
    ("total_bits", |r| text(r.total_bits.as_ref().map(|bits| &bits.0))),
    ("log10_peak_bits", |r| log10(r.peak_bits.as_ref())),
    ("exchange_timed", |r| r.exchange_timed.to_string()),
    ("encoding", |r| text(r.encoding.as_ref())),
    ("halt", |r| text(r.halt.as_ref())),
    ("turing_steps", |r| text(r.turing_steps)),
    ("turing_cells", |r| text(r.turing_cells)),
];

fn result(result: &Verdict) -> (&'static str, String, Option<u64>) {
    match result {
        Verdict::Bound { index, args } => ("bound", index.to_string(), Some(*args)),
        Verdict::Free { name, args } => ("free", name.clone(), Some(*args)),
        Verdict::Abstraction => ("abstraction", String::new(), None),
        Verdict::Normal { term } => ("normal", term.clone(), None),
        Verdict::Limit { limit } => ("limit", limit.name().into(), None),
        Verdict::Error { message } => ("error", message.clone(), None),
    }
}

/// Gives a caution for each unfinished file.
pub fn records(files: &Files, out: impl Write) -> Result<Vec<String>> {
    let mut csv = csv::WriterBuilder::new().buffer_capacity(1 << 18).from_writer(out);
    csv.write_record(COLUMNS.iter().map(|(title, _)| title))?;
    let unfinished = files.for_each_record(false, |file, mut record| {
        let variant = files.label(file);
        if files.has_program_variants {
            files.rename(file, &mut record);
        } else if variant.is_some() {
            // Scripts tell repeated runs of a term apart by this number.
            record.name = format!("{}/{}", file + 1, record.name);
            record.family = record.family.map(|family| format!("{}/{family}", file + 1));
        }
        let cell = |(title, of): &Column| if *title == "variant" { text(variant) } else { of(&record) };
        Ok(csv.write_record(COLUMNS.iter().map(|column| escape::cell(&cell(column))))?)
    })?;
    csv.flush()?;
    Ok(unfinished)
}

fn points(chart: &Chart) -> Vec<Vec<String>> {
    let logs = [&chart.x, &chart.y].map(|axis| format!("log10 {}", axis.title));
    let header = ["series", "name", &chart.x.title, &chart.y.title, "status", "terms", &logs[0], &logs[1]];
    let log = |value: &Value| text(value.log10.is_finite().then(|| format!("{:.9}", value.log10)));
    let mut rows = vec![header.map(str::to_owned).to_vec()];
    for series in &chart.series {
        for Point { x, y, mark, name, machine, weight } in &series.points {
            let is_own = machine.is_empty() || series.line == Line::Front;
            let source = if is_own { &series.label } else { machine };
            let texts = [source, name, &x.exact, &y.exact, mark.name()].map(|text: &str| text.to_owned());
            rows.push(texts.into_iter().chain([weight.to_string(), log(x), log(y)]).collect());
        }
    }
    rows
}

pub fn figure(figure: &Figure) -> Result<String> {
    let rows = match &figure.drawing {
        Drawing::Chart(chart) => points(chart),
        Drawing::Tiles(tiles) => {
            let Table { columns, rows } = tiles.data.plain();
            [columns.into_iter().map(|column| column.title).collect()].into_iter().chain(rows).collect()
        }
    };
    let mut csv = csv::Writer::from_writer(Vec::new());
    rows.iter().try_for_each(|row| csv.write_record(row.iter().map(|cell| escape::cell(cell))))?;
    Ok(String::from_utf8(csv.into_inner()?)?)
}
