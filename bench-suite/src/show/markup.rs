//! Tables in Markdown and LaTeX.

use super::escape;
use super::table::Table;

impl Table {
    fn lines(&self, escape: fn(&str) -> String, join: impl Fn(&[String]) -> String) -> (String, String) {
        let titles: Vec<String> = self.columns.iter().map(|column| escape(&column.title)).collect();
        let row = |row: &Vec<String>| join(&row.iter().map(|cell| escape(cell)).collect::<Vec<String>>());
        (join(&titles), self.rows.iter().map(row).collect())
    }

    pub fn markdown(&self) -> String {
        let (head, body) = self.lines(escape::markdown, |cells| format!("| {} |\n", cells.join(" | ")));
        let rule: String =
            self.columns.iter().map(|column| if column.numeric { "--:|" } else { "---|" }).collect();
        format!("{head}|{rule}\n{body}")
    }

    /// Needs the packages booktabs and longtable. With `widths`, in parts of the line, text wraps.
    pub fn latex(&self, widths: &[f64]) -> String {
        let (head, body) = self.lines(escape::latex, |cells| cells.join(" & ") + " \\\\\n");
        let alignment = self.columns.iter().enumerate().map(|(at, column)| match widths.get(at) {
            Some(width) if *width > 0.0 => format!(r">{{\raggedright\arraybackslash}}p{{{width}\linewidth}}"),
            _ => if column.numeric { "r" } else { "l" }.into(),
        });
        let alignment: String = alignment.collect();
        format!(
            "\\begin{{longtable}}{{{alignment}}}\n\\toprule\n{head}\\midrule\n\\endhead\n\\bottomrule\n\\endfoot\n{body}\\end{{longtable}}\n"
        )
    }
}

/// A whole document, from which a paper can copy the tables.
pub fn latex_document(body: &str) -> String {
    let preamble = "\\documentclass{article}\n\\usepackage[landscape,margin=15mm]{geometry}\n\\usepackage{array,booktabs,longtable}";
    format!(
        "{preamble}\n\\setlength{{\\parindent}}{{0pt}}\n\\setlength{{\\parskip}}{{1ex}}\n\\begin{{document}}\n\\small\n{body}\\end{{document}}\n"
    )
}
