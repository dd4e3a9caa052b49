//! A report as Markdown and as a LaTeX document.

use super::contents::Report;
use super::finding::Finding;
use super::rows::Row;
use super::study::LAWS_NOTE;
use crate::show::table::Table;
use crate::show::{self, escape, markup};

pub const TITLE: &str = "Space and time of λ-calculus machines";

pub const METHOD: &str = "Steps and cells are exact, and the same on every computer, but for steps marked ≈, which are \
    rounded. Each machine counts cells by its own theory, as the command liam machines lists. Bytes are the high-water \
    mark of a machine's own structures, without the term or its compiled form, which records give as code_bytes: about \
    150 bytes a variable for the IAM, which compiles it once a run is long, and 8 a node for the KAM. Time is the run alone, the median where it was repeated. \
    In a ratio, 0 counts as 1. Neither the IAM nor the KAM always wins on space, so a mean describes this corpus only.";

/// A piece of a document that is only text and tables.
enum Block {
    Heading(&'static str),
    /// With its bold start.
    Paragraph(String, String),
    /// A term, after its name.
    Term(String, String),
    Table(Table),
}

fn plain(text: impl Into<String>) -> Block {
    Block::Paragraph(String::new(), text.into())
}

fn finding(Finding { headline, text, terms, .. }: Finding) -> Vec<Block> {
    let terms = terms.into_iter().map(|(name, term)| Block::Term(name, term));
    [Block::Paragraph(headline + ".", text)].into_iter().chain(terms).collect()
}

impl Report<'_> {
    fn alerts(&self) -> Vec<Block> {
        let cautions =
            self.read.sources.cautions.iter().map(|text| Block::Paragraph("Caution.".into(), text.clone()));
        cautions.chain(self.read.analysis.wrong_answers().into_iter().flat_map(finding)).collect()
    }

    fn by_family(&self) -> Vec<Block> {
        let Some(savings) = self.savings() else { return Vec::new() };
        let table = [Block::Table(savings.grid(&savings.rivals).plain()), plain(savings.caption())];
        savings.findings().flat_map(finding).chain(table).collect()
    }

    fn means(&self) -> Vec<Block> {
        let (ranking, caption) = self.read.analysis.ranking();
        let findings = self.read.analysis.means().into_iter().flat_map(finding);
        findings.chain([Block::Table(ranking.plain()), plain(caption)]).collect()
    }

    fn laws(&self) -> Vec<Block> {
        let mut blocks = vec![Block::Heading("Laws"), plain(LAWS_NOTE)];
        for study in &self.studies {
            blocks.push(Block::Paragraph(show::shorten(&study.program.name, 80).into(), String::new()));
            blocks.push(Block::Table(study.table(None)));
            let crossovers: Vec<String> =
                study.crossings().iter().map(|crossing| crossing.sentence()).collect();
            blocks.extend((!crossovers.is_empty()).then(|| plain(crossovers.join(" "))));
        }
        blocks
    }

    /// With `brief`, only the findings by family and their table or, without families, the means.
    fn blocks(&self, brief: bool) -> Vec<Block> {
        let (mut blocks, has_families) = (self.alerts(), !self.studies.is_empty());
        blocks.extend(self.by_family());
        if has_families && !brief {
            blocks.push(Block::Heading("Means over all terms"));
        }
        if !has_families || !brief {
            blocks.extend(self.means());
        }
        blocks.push(plain(self.provenance()));
        if brief {
            return blocks;
        }
        if has_families {
            blocks.extend(self.laws());
        }
        let rows = self.read.rows.iter().map(|row| row.cells.to_vec()).collect();
        let runs = Block::Table(Table { rows, ..Table::new(Row::TITLES) });
        blocks.extend([Block::Heading("Every run"), plain(self.rows_caption()), runs]);
        blocks.extend([Block::Heading("Method"), plain(METHOD)]);
        blocks
    }

    pub fn markdown(&self, brief: bool) -> String {
        let block = |block: Block| match block {
            Block::Heading(title) => format!("## {title}\n"),
            Block::Paragraph(start, text) if start.is_empty() => escape::markdown(&text) + "\n",
            Block::Paragraph(start, text) => {
                format!("**{}** {}", escape::markdown(&start), escape::markdown(&text)).trim_end().to_owned()
                    + "\n"
            }
            // Nothing on an indented line is markup.
            Block::Term(name, term) => format!("    {}\n", show::plain(&format!("{name}:  {term}"))),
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
            Block::Term(name, term) => {
                format!(
                    "{{\\raggedright {}: \\texttt{{{}}}\\par}}\n\n",
                    escape::latex(&name),
                    escape::latex(&term)
                )
            }
            Block::Table(table) => {
                // A law may be too long for one line.
                let width = |column: &show::table::Column| if column.title == "law" { 0.5 } else { 0.0 };
                table.latex(&table.columns.iter().map(width).collect::<Vec<f64>>())
            }
        };
        let body: String = self.blocks(brief).into_iter().map(block).collect();
        markup::latex_document(&format!("\\section*{{{}}}\n{body}", escape::latex(TITLE)))
    }
}
