//! Reports, made from records alone.

mod analysis;
pub mod compare;
mod documents;
mod duel;
mod figures;
mod findings;
mod growth;
mod measure;
pub mod plot;
mod sources;
pub mod spreadsheet;
mod terms;
mod variants;

use analysis::Analysis;
use anyhow::{Result, bail};
pub use figures::Gallery;
pub use sources::Sources;

use crate::results::Record;
use crate::show::number::{self, counted};
use crate::show::result;

/// A record as the table of all runs shows it.
pub struct Row {
    /// Term, machine, result, then the four costs.
    cells: [String; 7],
    /// The costs' logarithms, to sort by; none for an error or a predictor's own cost.
    keys: [Option<f32>; 4],
}

pub struct Report {
    sources: Sources,
    analysis: Analysis,
    rows: Vec<Row>,
}

impl Row {
    const TITLES: [&str; 7] = ["term", "machine", "result", ">steps", ">peak cells", ">peak bytes", ">time"];

    fn new(record: &Record) -> Self {
        let [steps, cells, bytes, time] = result::costs(record);
        let outcome = match &record.result {
            crate::results::Verdict::Error { message } => {
                format!("error: {}", crate::show::shorten(message, 120))
            }
            other => format!("{}{}", if record.is_wrong() { "WRONG: " } else { "" }, result::describe(other)),
        };
        let keys = measure::Measure::ALL
            .map(|measure| measure.count(record).map(|count| count.log10().max(-1.0) as f32));
        Self {
            cells: [record.name.clone(), record.machine.to_string(), outcome, steps, cells, bytes, time],
            keys,
        }
    }
}

impl Report {
    /// Keeps `most_rows` records for the table. `wanted` names the terms to plot one by one.
    pub fn read(mut sources: Sources, most_rows: usize, wanted: Vec<String>) -> Result<Self> {
        let (mut analysis, mut rows) = (Analysis::new(&sources.machines(), wanted), Vec::new());
        terms::for_each_term(&mut sources, |term| {
            analysis.add(&term);
            if rows.len() < most_rows {
                rows.extend(term.0.iter().map(Row::new));
            }
        })?;
        if analysis.records == 0 {
            bail!("there are no records to report on");
        } else if !analysis.wanted.is_empty() && analysis.singles.1 == 0 {
            bail!("no term's name contains {}", analysis.wanted.join(" or "));
        } else if analysis.families_cut {
            sources.cautions.push("There are too many families or members to fit and plot them all.".into());
        }
        Ok(Self { sources, analysis, rows })
    }

    pub fn galleries(&self) -> Vec<Gallery> {
        self.analysis.galleries()
    }

    /// What was run, how and where.
    fn provenance(&self) -> String {
        let (Analysis { terms, machines, .. }, header) = (&self.analysis, &self.sources.headers[0]);
        let size = format!("{} on {}.", counted(*terms, "term"), counted(machines.len() as u64, "machine"));
        if header.settings.0.is_empty() {
            return size;
        }
        let setting = |name: &str| header.settings.get(name);
        let goal = if setting("nf") == "true" {
            "normal forms".into()
        } else {
            format!("depth {}", setting("depth"))
        };
        let [steps, memory] =
            [("max_steps", number::grouped as fn(u64) -> String), ("max_memory", number::bytes)]
                .map(|(name, show)| setting(name).parse().map_or_else(|_| setting(name), show));
        format!(
            "{size} Settings, where a suite's entry has none of its own: {goal}; at most {steps} steps, {memory} and {} s a run. liam {}, {} on {}.",
            setting("timeout").trim_end_matches(".0"),
            header.version,
            counted(header.jobs as u64, "job"),
            header.computer
        )
    }

    /// What goes with the table of all runs.
    fn rows_caption(&self) -> String {
        let (shown, all) = (self.rows.len() as u64, self.analysis.records);
        let cut = if shown < all {
            format!(
                "The first {} of {}; a .csv report has them all. ",
                number::grouped(shown),
                counted(all, "record")
            )
        } else {
            String::new()
        };
        format!("{cut}≥ marks a run stopped at a limit. {}", result::PREDICTED_NOTE)
    }
}
