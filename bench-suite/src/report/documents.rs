//! A report as a page, as Markdown and as LaTeX.

use anyhow::Result;
use askama::Template;

use super::findings::Finding;
use super::measure::Measure;
use super::{Gallery, Report, Row, plot};
use crate::show::table::Table;
use crate::show::{escape, markup};

const TITLE: &str = "Space and time of λ-calculus machines";

const GROWTH: &str = "Each class is a fit to the larger half of the sizes that finished, not a proof. \
    \"Unclear\" means fewer than four sizes, or no class clearly the best.";

const METHOD: &str = "Steps and cells are exact, and the same on every computer; each machine counts cells by its own \
    theory, as the command liam machines lists. Bytes are the high-water mark of a machine's own structures, without the term. \
    Time is the run alone, the median where it was repeated. In a ratio, 0 counts as 1. Neither the IAM nor the KAM \
    always wins on space, so a mean describes this corpus only.";

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    provenance: String,
    cautions: &'a [String],
    findings: Vec<Finding>,
    ranking: (Table, String),
    growth: Vec<Table>,
    galleries: &'a [Gallery],
    rows_caption: String,
    /// For each row its cells, then its keys.
    rows: String,
}

impl Gallery {
    fn svg(&self, figure: &plot::Figure) -> String {
        figure.inline(!self.shared_legend)
    }

    fn legend(&self) -> String {
        plot::legend(self.figures.iter().flat_map(|(_, figure)| &figure.keys))
    }
}

/// A piece of a document that is only text and tables.
enum Block {
    Heading(&'static str),
    /// With its bold start.
    Paragraph(String, String),
    Table(Table),
}

impl Report {
    fn growth_tables(&self) -> Vec<Table> {
        let measures =
            [Measure::Steps, Measure::Cells].into_iter().filter(|_| !self.analysis.families.is_empty());
        measures.map(|measure| self.analysis.growth_table(measure)).collect()
    }

    pub fn html(&self, galleries: &[Gallery]) -> Result<String> {
        let rows: Vec<(&[String; 7], [Option<f32>; 4])> =
            self.rows.iter().map(|row| (&row.cells, row.keys)).collect();
        let page = Page {
            provenance: self.provenance(),
            cautions: &self.sources.cautions,
            findings: self.analysis.findings(),
            ranking: self.analysis.ranking(),
            growth: self.growth_tables(),
            galleries,
            rows_caption: self.rows_caption(),
            rows: escape::script(&rows),
        };
        Ok(page.render()?)
    }

    /// With `brief`, only the findings and the table of machines.
    fn blocks(&self, brief: bool) -> Vec<Block> {
        let plain = |text: String| Block::Paragraph(String::new(), text);
        let mut blocks: Vec<Block> = self
            .sources
            .cautions
            .iter()
            .map(|text| Block::Paragraph("Caution.".into(), text.clone()))
            .collect();
        blocks.extend(
            self.analysis
                .findings()
                .into_iter()
                .map(|finding| Block::Paragraph(finding.headline + ".", finding.text)),
        );
        let (ranking, caption) = self.analysis.ranking();
        blocks.extend([Block::Table(ranking), plain(caption), plain(self.provenance())]);
        if brief {
            return blocks;
        }
        if !self.analysis.families.is_empty() {
            blocks.extend(
                [Block::Heading("Growth"), plain(GROWTH.into())]
                    .into_iter()
                    .chain(self.growth_tables().into_iter().map(Block::Table)),
            );
        }
        let runs = Table {
            rows: self.rows.iter().map(|row| row.cells.to_vec()).collect(),
            ..Table::new(Row::TITLES)
        };
        blocks.extend([
            Block::Heading("Every run"),
            plain(self.rows_caption()),
            Block::Table(runs),
            Block::Heading("Method"),
            plain(METHOD.into()),
        ]);
        blocks
    }

    pub fn markdown(&self, brief: bool) -> String {
        let block = |block: Block| match block {
            Block::Heading(title) => format!("## {title}\n"),
            Block::Paragraph(start, text) if start.is_empty() => escape::markdown(&text) + "\n",
            Block::Paragraph(start, text) => {
                format!("**{}** {}\n", escape::markdown(&start), escape::markdown(&text))
            }
            Block::Table(table) => table.markdown(),
        };
        let title = (!brief).then(|| format!("# {TITLE}\n"));
        title.into_iter().chain(self.blocks(brief).into_iter().map(block)).collect::<Vec<String>>().join("\n")
    }

    pub fn latex(&self, brief: bool) -> String {
        let block = |block: Block| match block {
            Block::Heading(title) => format!("\\subsection*{{{title}}}\n"),
            Block::Paragraph(start, text) => {
                format!("\\textbf{{{}}} {}\n\n", escape::latex(&start), escape::latex(&text))
            }
            // A row of growth classes is too wide for one line.
            Block::Table(table)
                if table.columns.len() > 5 && table.columns.iter().all(|column| !column.numeric) =>
            {
                table.latex(&vec![0.85 / table.columns.len() as f64; table.columns.len()])
            }
            Block::Table(table) => table.latex(&[]),
        };
        let body: String = self.blocks(brief).into_iter().map(block).collect();
        markup::latex_document(&format!("\\section*{{{}}}\n{body}", escape::latex(TITLE)))
    }
}
