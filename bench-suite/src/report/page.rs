//! A report as one page of HTML.

use anyhow::Result;
use askama::Template;

use super::contents::Report;
use super::documents::{METHOD, TITLE};
use super::figures::Gallery;
use super::finding::Finding;
use super::plot;
use super::rows::Row;
use super::study::{LAWS_NOTE, Study};
use crate::show::escape;
use crate::show::table::Table;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    provenance: String,
    cautions: &'a [String],
    /// Wrong answers, and the findings by family.
    leading: Vec<Finding>,
    /// Each with its caption.
    by_family: Option<(Table, String)>,
    ranking: (Table, String),
    means: Vec<Finding>,
    programs: Vec<ProgramSection<'a>>,
    galleries: Vec<Gallery>,
    rows_caption: String,
    /// For each row its cells, then its keys.
    rows: String,
}

struct ProgramSection<'a> {
    name: &'a str,
    plots: String,
    laws: Table,
    crossovers: Vec<String>,
}

impl Gallery {
    fn svg(&self, figure: &plot::Figure) -> String {
        figure.inline(!self.shared_legend)
    }

    fn legend(&self) -> String {
        plot::legend(self.figures.iter().flat_map(|(_, figure)| &figure.keys))
    }
}

impl Report<'_> {
    fn section<'a>(&self, study: &'a Study<'_>) -> ProgramSection<'a> {
        ProgramSection {
            name: &study.program.name,
            plots: study.figures(self.axes).iter().map(|(_, figure)| figure.inline(true)).collect(),
            laws: study.table(None),
            crossovers: study.crossings().iter().map(|crossing| crossing.sentence()).collect(),
        }
    }

    pub fn html(&self) -> Result<String> {
        let (analysis, savings) = (&self.read.analysis, self.savings());
        let rows: Vec<_> = self.read.rows.iter().map(|row| (&row.cells, row.keys)).collect();
        let (ranking, caption) = analysis.ranking();
        let page = Page {
            provenance: self.provenance(),
            cautions: &self.read.sources.cautions,
            leading: analysis
                .wrong_answers()
                .into_iter()
                .chain(savings.iter().flat_map(|at| at.findings()))
                .collect(),
            by_family: savings
                .as_ref()
                .map(|savings| (savings.grid(&savings.rivals).plain(), savings.caption())),
            ranking: (ranking.plain(), caption),
            means: analysis.means(),
            programs: self.studies.iter().map(|study| self.section(study)).collect(),
            galleries: self.galleries(),
            rows_caption: self.rows_caption(),
            rows: escape::script(&rows),
        };
        Ok(page.render()?)
    }
}
