//! What a report holds, whatever its format.

use anyhow::{Result, bail};

use super::analysis::Analysis;
use super::axes::Axes;
use super::families::Families;
use super::figures::Gallery;
use super::fragments;
use super::plot::Figure;
use super::rows::Row;
use super::savings::Savings;
use super::study::Study;
use crate::results::Files;
use crate::results::words;
use crate::show;
use crate::show::number::{self, counted};

/// What one pass over the records has kept.
pub struct Reading {
    pub(super) sources: Files,
    pub(super) analysis: Analysis,
    pub(super) rows: Vec<Row>,
}

pub struct Report<'a> {
    pub(super) read: &'a Reading,
    pub(super) studies: Vec<Study<'a>>,
    pub(super) axes: Axes,
}

/// The families alone: those whose name contains one of `filters`, if there is any.
pub fn read_families(mut sources: Files, filters: &[String]) -> Result<Families> {
    let (mut families, mut wrong) = (Families::default(), 0);
    let is_wanted = |name: &str| filters.is_empty() || filters.iter().any(|text| name.contains(text));
    sources.for_each_term(|terms| {
        for term in terms.iter().filter(|term| term.member().is_none_or(|(name, _)| is_wanted(name))) {
            wrong += term.0.iter().filter(|record| record.is_wrong()).count() as u64;
            families.add(term);
        }
    })?;
    sources.cautions.into_iter().chain(families.omissions.cautions()).for_each(show::warning);
    if wrong > 0 {
        show::warning(format_args!(
            "these laws rest on {}; see `liam report`",
            counted(wrong, "wrong answer")
        ));
    }
    Ok(families)
}

impl Families {
    /// `overlays` choose families to take as variants of one program.
    pub fn studies(&self, overlays: &[String]) -> Result<Vec<Study<'_>>> {
        for text in overlays {
            if self.all.iter().filter(|family| family.name.contains(text)).count() < 2 {
                bail!(
                    "--overlay {}: fewer than two families have a name that contains this",
                    show::plain(text)
                );
            }
        }
        Ok(self.programs(overlays).into_iter().map(Study::new).collect())
    }
}

impl Reading {
    /// Keeps `most_rows` records for the table. `wanted` names the terms to plot one by one.
    pub fn new(mut sources: Files, most_rows: usize, wanted: Vec<String>) -> Result<Self> {
        let listed = sources.headers.iter().flat_map(|header| header.settings.list("machines"));
        let machines: Vec<String> =
            crate::results::machines::in_order(listed).into_iter().map(String::from).collect();
        let (mut analysis, mut rows) = (Analysis::new(&machines, wanted), Vec::new());
        sources.for_each_term(|terms| {
            for term in &terms {
                analysis.add(term);
                if rows.len() < most_rows {
                    rows.extend(term.0.iter().map(Row::new));
                }
            }
        })?;
        if analysis.records == 0 {
            bail!("there are no records to report on");
        } else if !analysis.wanted.is_empty() && analysis.singles.count == 0 {
            bail!("no term's name contains {}", analysis.wanted.join(" or "));
        }
        sources.cautions.extend(analysis.families.omissions.cautions());
        sources.cautions.iter().for_each(show::warning);
        Ok(Self { sources, analysis, rows })
    }

    pub fn report(&self, overlays: &[String], axes: Axes) -> Result<Report<'_>> {
        Ok(Report { read: self, studies: self.analysis.families.studies(overlays)?, axes })
    }
}

impl Report<'_> {
    pub(super) fn savings(&self) -> Option<Savings<'_>> {
        Savings::new(&self.studies)
    }

    pub(super) fn galleries(&self) -> Vec<Gallery> {
        self.read.analysis.galleries(self.axes)
    }

    /// Every plot, after the stem of its file's name.
    pub fn figures(&self) -> Vec<(String, Figure)> {
        let of_study = |study: &Study<'_>| [study.figures(self.axes), study.figures_apart(self.axes)];
        let by_size = self.studies.iter().flat_map(of_study).flatten();
        self.galleries().into_iter().flat_map(|gallery| gallery.figures).chain(by_size).collect()
    }

    /// Every table and plot as LaTeX, after the stem of its file's name.
    pub fn fragments(&self) -> Vec<(String, String)> {
        let mut all: Vec<(String, String)> =
            self.figures().into_iter().map(|(stem, figure)| (stem, fragments::plot(&figure))).collect();
        let (ranking, _) = self.read.analysis.ranking();
        all.extend(fragments::tables("means", &ranking.columns(&[0, 1, 2, 3, 4])));
        all.extend(fragments::tables("finished", &ranking.columns(&[0, 5, 6, 7, 8])));
        all.extend(self.savings().iter().flat_map(fragments::savings));
        all.extend(fragments::laws(&self.studies));
        all.extend(self.studies.iter().flat_map(fragments::counts_by_size));
        all.extend(fragments::tables("terms", &self.read.analysis.singles_grid()));
        all
    }

    /// What was run, how and where.
    pub(super) fn provenance(&self) -> String {
        let (Analysis { terms, machines, .. }, header) = (&self.read.analysis, &self.read.sources.headers[0]);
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
    pub(super) fn rows_caption(&self) -> String {
        let (shown, all) = (self.read.rows.len() as u64, self.read.analysis.records);
        let cut = if shown < all {
            format!(
                "The first {} of {}; a .csv report has them all. ",
                number::grouped(shown),
                counted(all, "record")
            )
        } else {
            String::new()
        };
        format!("{cut}≥ marks a run stopped at a limit. {}", words::PREDICTED_NOTE)
    }
}
