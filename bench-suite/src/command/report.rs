//! `liam report`: results files as a page, a document, a spreadsheet, or figures for a paper.

use std::collections::{HashMap, HashSet};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;

use super::{files, programs};
use crate::analysis::{Study, Summary};
use crate::documents::{
    self,
    write::{csv, html, latex, markdown, svg},
};
use crate::figures::{Axes, Runs};
use crate::results::{Files, machines};
use crate::show::{self, number};
use crate::status::Status;

pub const ENDINGS: [&str; 4] = ["html", "md", "csv", "tex"];

/// Make a report from results files: verdicts, laws, plots and tables
#[derive(Args, Debug, Default)]
#[command(after_help = "Examples:
  liam report r.jsonl --brief
  liam report r.jsonl -o r.html
  liam report curry.jsonl inlining.jsonl --latex figures
  liam report iam.jsonl kam.jsonl -o both.csv")]
pub struct Report {
    /// Results files; the records of one term are joined across them, and files that differ in a setting
    /// such as --fix are variants of one program
    #[arg(value_name = "FILE.jsonl", required = true)]
    pub(super) files: Vec<PathBuf>,
    /// The report: .html, .md, .csv or .tex, or `-` for standard output [default: `-`, unless only
    /// --plots or --latex is given]
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: Option<PathBuf>,
    /// The report's format [default: by the ending of OUT, or md]
    #[arg(long, value_name = "FORMAT", value_parser = ENDINGS)]
    format: Option<String>,
    /// Write each plot into this folder, as SVG with its data as CSV
    #[arg(long, value_name = "FOLDER")]
    pub(super) plots: Option<PathBuf>,
    /// Write each table and plot into this folder, as a fragment for \input that fits one column;
    /// all.tex sets the chief ones, with captions
    #[arg(long, value_name = "FOLDER")]
    pub(super) latex: Option<PathBuf>,
    /// The machine to set against the others [default: iam, or else the first]
    #[arg(long, value_name = "MACHINE")]
    pub(super) subject: Option<String>,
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
    /// A page, with its plots and fragments in `figures`.
    pub fn page(files: Vec<PathBuf>, page: PathBuf, figures: PathBuf, subject: Option<String>) -> Self {
        Self {
            files,
            output: Some(page),
            plots: Some(figures.clone()),
            latex: Some(figures),
            subject,
            ..Self::default()
        }
    }

    pub fn execute(self) -> Result<Status> {
        let format = self.format()?;
        let files = files::results(&self.files)?;
        if format == Some("csv") {
            let mut unfinished = Vec::new();
            self.write(|out| csv::records(&files, out).map(|cautions| unfinished = cautions))?;
            if !self.has_folders() {
                files.cautions.iter().chain(&unfinished).for_each(show::warning);
                return Ok(Status::Done);
            }
        }
        self.analyse(files, format).map(|()| Status::Done)
    }

    fn analyse(&self, mut files: Files, format: Option<&str>) -> Result<()> {
        let (subject, wanted) = (self.subject.clone().unwrap_or_default(), self.term.clone());
        let mut summary = Summary { subject, wanted, ..Summary::default() };
        let mut runs = Runs::new(if format == Some("html") { 120_000 } else { 3000 });
        let programs = programs::read(&mut files, &[], &self.overlay, |terms| {
            summary.add(terms);
            runs.add(terms);
        })?;
        let names: Vec<&str> = summary.machines.iter().map(|totals| &*totals.name).collect();
        if summary.records == 0 {
            bail!("there are no records to report on");
        } else if !self.term.is_empty() && summary.singles.count == 0 {
            bail!("no term's name contains {}", self.term.join(" or "));
        } else if names.iter().all(|name| machines::owner(name) != machines::owner(&summary.subject)) {
            bail!(
                "--subject {}: the records are of {}",
                show::plain(&summary.subject),
                show::plain(&names.join(", "))
            );
        } else if !summary.has_bits {
            runs.leave_out_bits();
        }
        let report = documents::Report {
            files: &files,
            summary: &summary,
            study: Study::new(&programs, &summary.subject),
            runs: &runs,
            axes: self.axes,
        };
        let images = self.plots.as_ref().map(|path| self.write_plots(path, &report)).transpose()?;
        self.latex.iter().try_for_each(|path| write_fragments(path, &report))?;
        let text = match format {
            Some("html") => html::document(&report.blocks(false))?,
            Some("md") => {
                markdown::document(&report.blocks(self.brief), !self.brief, &images.unwrap_or_default())
            }
            Some("tex") => latex::document(&report.blocks(self.brief)),
            _ => return Ok(()),
        };
        self.write(|out| Ok(out.write_all(text.as_bytes())?))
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

    /// Gives the address of each plot by its stem, if the folder lies beside the report or below it.
    fn write_plots(&self, path: &Path, report: &documents::Report<'_>) -> Result<HashMap<String, String>> {
        let (mut folder, mut addresses) = (Folder::make(path)?, HashMap::new());
        let home = self.file().and_then(Path::parent).unwrap_or(Path::new(""));
        for figure in report.figures() {
            let file = folder.file(&figure.stem).with_extension("svg");
            files::write_text(&file, &svg::standalone(&svg::figure(&figure, false)))?;
            files::write_text(&file.with_extension("csv"), &csv::figure(&figure)?)?;
            let address = file.strip_prefix(home).ok().filter(|at| at.is_relative()).and_then(Path::to_str);
            addresses.extend(address.map(|address| (figure.stem, address.to_owned())));
        }
        folder.announce("plot");
        Ok(addresses)
    }
}

fn write_fragments(path: &Path, report: &documents::Report<'_>) -> Result<()> {
    let mut folder = Folder::make(path)?;
    let mut write =
        |stem: &str, text: &str| files::write_text(&folder.file(stem).with_extension("tex"), text);
    report.figures().iter().try_for_each(|figure| write(&figure.stem, &latex::figure(figure)))?;
    for table in report.tables() {
        for (part, number) in latex::table(&table).iter().zip(1..) {
            write(&if number == 1 { table.stem.clone() } else { format!("{}-{number}", table.stem) }, part)?;
        }
    }
    let (blocks, remark) = report.paper();
    write("all", &latex::floats(&blocks, &remark))?;
    folder.announce("LaTeX fragment");
    Ok(())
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
            .filter(|stem| (stem.starts_with(start) && !stem.ends_with("-low")) || *stem == "all")
            .collect();
        main.sort_unstable();
        main.truncate(5);
        if !main.is_empty() {
            show::note(format_args!("  such as {}", main.join(", ")));
        }
    }
}
