//! A document as Markdown.

use std::collections::HashMap;

use crate::documents::model::{Block, Finding, TITLE};
use crate::figures::{Drawing, Figure, Table};
use crate::show::escape::{markdown as escape, markup};
use crate::show::when;

/// `images` has the address of each figure that is in a file, by its stem.
pub fn document(blocks: &[Block<'_>], titled: bool, images: &HashMap<String, String>) -> String {
    format!("{}{}\n", when(titled, &format!("# {TITLE}\n\n")), all(blocks, images).trim_end())
}

fn all(blocks: &[Block<'_>], images: &HashMap<String, String>) -> String {
    let finding = |Finding(headline, sentences): &Finding| {
        let items: String =
            sentences.iter().map(|text| format!("- {}\n", escape(&text.to_string()))).collect();
        format!("**{}.**\n\n{items}\n", escape(headline))
    };
    let figure = |figure: &Figure| match (images.get(&figure.stem), &figure.drawing) {
        (Some(address), _) => format!("![{}](<{address}>)\n\n", escape(figure.title())),
        (None, Drawing::Tiles(tiles)) => table(&tiles.data),
        (None, Drawing::Chart(_)) => String::new(),
    };
    let block = |block: &Block<'_>| match block {
        Block::Section(title) => format!("## {title}\n\n"),
        Block::Program(_, name) => format!("### {}\n\n", escape(name)),
        Block::Paragraph(text) | Block::Note(text) => escape(text) + "\n\n",
        Block::Alert(text) => format!("**Caution.** {}\n\n", escape(text)),
        Block::Findings(findings) => findings.iter().map(finding).collect(),
        Block::Code(code) => {
            let fence = "`".repeat(code.split(|c| c != '`').map(str::len).fold(2, usize::max) + 1);
            format!("{fence}\n{}{fence}\n\n", super::lines(code, |line| format!("{line}\n")))
        }
        Block::Table(one) => table(one),
        Block::Figures(figures) => figures.iter().map(figure).collect(),
        Block::Fold(title, inner) => {
            format!("<details><summary>{}</summary>\n\n{}</details>\n\n", markup(title), all(inner, images))
        }
        Block::Gallery(..) => String::new(),
        Block::Runs(runs) => runs.plain().markdown() + "\n",
    };
    blocks.iter().map(block).collect()
}

fn table(table: &Table) -> String {
    let caption = escape(format!("{}. {}", table.title, table.note).trim_end());
    when(!table.rows.is_empty(), &format!("{caption}\n\n{}\n", table.plain().markdown())).into()
}
