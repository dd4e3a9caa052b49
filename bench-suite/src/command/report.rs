//! `liam report`: results files as a page, a document, a spreadsheet, or figures for a paper.

use std::collections::HashSet;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;

use super::files;
use crate::report::{self, Axes, Reading};
use crate::show::{self, number};
use crate::status::Status;

pub const ENDINGS: [&str; 4] = ["html", "md", "csv", "tex"];

/// Make a report from results files: findings, laws, plots and tables
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  liam report r.jsonl --brief
  liam report r.jsonl -o r.html
  liam report curry.jsonl inlining.jsonl --latex figures
  liam report iam.jsonl kam.jsonl -o both.csv")]
pub struct Report {
    /// Results files; the records of one term are joined across them, and files that differ in a setting
    /// such as --fix are variants of one program
    #[arg(value_name = "FILE.jsonl", required = true)]
    files: Vec<PathBuf>,
    /// The report: .html, .md, .csv or .tex, or `-` for standard output [default: `-`, unless only
    /// --plots or --latex is given]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The report's format [default: by the ending of OUT, or md]
    #[arg(long, value_name = "FORMAT", value_parser = ENDINGS)]
    format: Option<String>,
    /// Write each plot into this folder, as SVG with its data as CSV
    #[arg(long, value_name = "FOLDER")]
    plots: Option<PathBuf>,
    /// Write each table and plot into this folder, as a fragment for \input that fits one column
    #[arg(long, value_name = "FOLDER")]
    latex: Option<PathBuf>,
    /// The scales of the plots
    #[arg(long, value_name = "AXES", default_value = "auto")]
    axes: Axes,
    /// Lay the families whose name contains TEXT over each other; may be repeated
    #[arg(long, value_name = "TEXT")]
    overlay: Vec<String>,
    /// Plot time against space for the terms whose name contains TEXT; may be repeated
    #[arg(long, value_name = "TEXT")]
    term: Vec<String>,
    /// In .md and .tex, only the leading findings and their table
    #[arg(long)]
    brief: bool,
}

impl Report {
    pub fn execute(self) -> Result<Status> {
        let format = self.format()?;
        let sources = files::results(&self.files)?;
        if format == Some("csv") {
            self.write(|out| report::spreadsheet::write(&sources, out))?;
        }
        if format != Some("csv") || self.has_folders() {
            let most_rows = if format == Some("html") { 120_000 } else { 3000 };
            let reading = Reading::new(sources, most_rows, self.term.clone())?;
            let report = reading.report(&self.overlay, self.axes)?;
            self.write_folders(&report)?;
            let text = match format {
                Some("html") => report.html()?,
                Some("md") => report.markdown(self.brief),
                Some("tex") => report.latex(self.brief),
                _ => return Ok(Status::Done),
            };
            self.write(|out| Ok(out.write_all(text.as_bytes())?))?;
        }
        Ok(Status::Done)
    }

    fn has_folders(&self) -> bool {
        self.plots.is_some() || self.latex.is_some()
    }

    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// `None` if only folders are asked for.
    fn format(&self) -> Result<Option<&str>> {
        Ok(match (&self.format, self.file()) {
            (Some(format), _) => Some(format),
            (None, Some(path)) => Some(files::ending(path, &ENDINGS)?),
            (None, None) => (self.output.is_some() || self.brief || !self.has_folders()).then_some("md"),
        })
    }

    fn write(&self, fill: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let Some(path) = self.file() else {
            let mut out = show::stdout();
            fill(&mut out)?;
            return Ok(out.flush()?);
        };
        let is_input = |input: &PathBuf| {
            input.canonicalize().is_ok_and(|at| path.canonicalize().is_ok_and(|to| at == to))
        };
        anyhow::ensure!(!self.files.iter().any(is_input), "{} is one of the results files", path.display());
        files::write_file(path, |file| fill(file))?;
        show::note(format_args!("Report: {}", path.display()));
        Ok(())
    }

    fn write_folders(&self, report: &report::Report<'_>) -> Result<()> {
        if let Some(path) = &self.plots {
            let mut folder = Folder::make(path)?;
            for (stem, figure) in report.figures() {
                let file = folder.file(&stem);
                files::write_text(&file.with_extension("svg"), &figure.standalone())?;
                files::write_text(&file.with_extension("csv"), &figure.csv()?)?;
            }
            folder.announce("plot");
        }
        if let Some(path) = &self.latex {
            let mut folder = Folder::make(path)?;
            for (stem, fragment) in report.fragments() {
                files::write_text(&folder.file(&stem).with_extension("tex"), &fragment)?;
            }
            folder.announce("LaTeX fragment");
        }
        Ok(())
    }
}

/// A folder, and the names given out in it.
struct Folder<'a> {
    path: &'a Path,
    taken: HashSet<String>,
}

impl<'a> Folder<'a> {
    fn make(path: &'a Path) -> Result<Self> {
        std::fs::create_dir_all(path)
            .with_context(|| format!("cannot make the folder {}", path.display()))?;
        Ok(Self { path, taken: HashSet::new() })
    }

    /// A term's name is no safe file name, and some file systems ignore case.
    fn file(&mut self, stem: &str) -> PathBuf {
        let safe = |c: char| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '-' };
        let mut stem: String = stem.chars().take(80).map(safe).collect();
        if !self.taken.insert(stem.clone()) {
            stem = format!("{stem}_{}", self.taken.len());
            self.taken.insert(stem.clone());
        }
        self.path.join(stem)
    }

    fn announce(&self, noun: &str) {
        show::note(format_args!(
            "{} in {}",
            number::counted(self.taken.len() as u64, noun),
            self.path.display()
        ));
        // The commonest figures, so that their names need not be looked for.
        let overlaid = self.taken.iter().any(|stem| stem.starts_with("variants-"));
        let start = if overlaid { "variants-" } else { "family-" };
        let mut main: Vec<&str> = self
            .taken
            .iter()
            .map(String::as_str)
            .filter(|stem| stem.starts_with(start) || *stem == "laws")
            .collect();
        main.sort_unstable();
        main.truncate(5);
        if !main.is_empty() {
            show::note(format_args!("  such as {}", main.join(", ")));
        }
    }
}
