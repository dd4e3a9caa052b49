//! Every record as a row of CSV, with exact counts.

use std::io::Write;

use anyhow::Result;

use crate::results::Files;
use crate::results::{Exact, Record, Verdict};
use crate::show::escape;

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
        r.transitions
            .iter()
            .flat_map(|all| &all.0)
            .map(|(name, count)| format!("{name}:{count}"))
            .collect::<Vec<String>>()
            .join(" ")
    }),
    ("code_bytes", |r| text(r.code_bytes)),
    ("estimated", |r| r.estimated.to_string()),
    ("fix", |r| text(r.fix.as_ref())),
    ("output", |r| text(r.output.as_ref())),
    ("diverges", |r| r.diverges.to_string()),
    ("log10_steps", |r| log10(r.steps.as_ref())),
    ("log10_peak_cells", |r| log10(r.peak_cells.as_ref())),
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

pub fn write(sources: &Files, out: impl Write) -> Result<()> {
    let mut csv = csv::WriterBuilder::new().buffer_capacity(1 << 18).from_writer(out);
    csv.write_record(COLUMNS.iter().map(|(title, _)| *title).chain(["variant"]))?;
    let by_label = sources.has_program_variants;
    let unfinished = sources.for_each_record(false, |file, mut record| {
        let variant = sources.label(file);
        if by_label {
            sources.rename(file, &mut record);
        } else if variant.is_some() {
            // Scripts tell repeated runs of a term apart by this number.
            record.name = format!("{}/{}", file + 1, record.name);
            record.family = record.family.map(|family| format!("{}/{family}", file + 1));
        }
        let cells = COLUMNS.iter().map(|(_, column)| column(&record)).chain([text(variant)]);
        Ok(csv.write_record(cells.map(|cell| escape::cell(&cell)))?)
    })?;
    sources.cautions.iter().chain(&unfinished).for_each(crate::show::warning);
    Ok(csv.flush()?)
}
