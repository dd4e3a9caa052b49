//! `liam report`: results files as a page, a document or a spreadsheet.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;

use super::files;
use crate::report::{self, Gallery, Sources};
use crate::show;
use crate::status::Status;

pub const ENDINGS: [&str; 4] = ["html", "md", "csv", "tex"];

/// Make a report from results files: findings, plots and tables
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  liam report r.jsonl -o r.html
  liam report r.jsonl -o r.tex --plots figures
  liam report iam.jsonl kam.jsonl -o both.csv")]
pub struct Report {
    /// Results files; the records of one term are joined across them
    #[arg(value_name = "FILE.jsonl", required = true)]
    files: Vec<PathBuf>,
    /// The report: .html, .md, .csv or .tex
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Also write each plot into this folder, as SVG with its data as CSV
    #[arg(long, value_name = "FOLDER")]
    plots: Option<PathBuf>,
    /// Plot time against space for the terms whose name contains TEXT; may be repeated
    #[arg(long, value_name = "TEXT")]
    term: Vec<String>,
    /// In .md and .tex, only the findings and the table of machines
    #[arg(long)]
    brief: bool,
}

impl Report {
    pub fn execute(self) -> Result<Status> {
        let ending = files::ending(&self.output, &ENDINGS)?;
        let sources = Sources::open(&self.files)?;
        if ending == "csv" {
            files::write_file(&self.output, |file| report::spreadsheet::write(&sources, file))?;
        }
        if ending != "csv" || self.plots.is_some() {
            let report =
                report::Report::read(sources, if ending == "html" { 120_000 } else { 3000 }, self.term)?;
            let galleries = report.galleries();
            match ending {
                "html" => files::write_text(&self.output, &report.html(&galleries)?)?,
                "md" => files::write_text(&self.output, &report.markdown(self.brief))?,
                "tex" => files::write_text(&self.output, &report.latex(self.brief))?,
                _ => {}
            }
            self.plots.as_deref().map(|folder| write_plots(folder, &galleries)).transpose()?;
        }
        show::note(format_args!("Report: {}", self.output.display()));
        Ok(Status::Done)
    }
}

fn write_plots(folder: &Path, galleries: &[Gallery]) -> Result<()> {
    std::fs::create_dir_all(folder)
        .with_context(|| format!("cannot make the folder {}", folder.display()))?;
    let mut taken = HashSet::new();
    for (stem, figure) in galleries.iter().flat_map(|gallery| &gallery.figures) {
        // A term's name is no safe file name, and some file systems ignore case.
        let mut stem: String = stem
            .chars()
            .take(80)
            .map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '-' })
            .collect();
        if !taken.insert(stem.clone()) {
            stem = format!("{stem}_{}", taken.len());
            taken.insert(stem.clone());
        }
        files::write_text(&folder.join(format!("{stem}.svg")), &figure.standalone())?;
        files::write_text(&folder.join(format!("{stem}.csv")), &figure.csv()?)?;
    }
    Ok(())
}
