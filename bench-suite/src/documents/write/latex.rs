//! A document as LaTeX, and its tables and figures as fragments for `\input`, each within one column of two.

use super::pgf;
use crate::documents::model::{Block, Finding, TITLE};
use crate::figures::tables::MOST_LINES;
use crate::figures::{Align, Drawing, Figure, Span, Table, Text};
use crate::show::escape::latex as escape;
use crate::show::{shorten, when};

/// About how many letters of a table fit a column.
const LINE: f64 = 54.0;

const PREAMBLE: &str = r"\documentclass[twocolumn]{article}
\usepackage[margin=19mm]{geometry}\usepackage{array,booktabs,longtable,pgfplots}\pgfplotsset{compat=1.16}
\setlength{\parindent}{0pt}\setlength{\parskip}{1ex}\raggedbottom
\begin{document}\small\raggedright
";

const RUNS: &str = r"\onecolumn\scriptsize\tabcolsep=3pt";

/// What is in box 0 shrinks, if the document's fonts or long names make it too large.
const FIT: &str = r"\ifdim\dimexpr\ht0+\dp0>.82\textheight\setbox0=\hbox{\resizebox*{!}{.82\textheight}{\box0}}\fi
\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\box0}\else\box0\fi";

pub fn document(blocks: &[Block<'_>]) -> String {
    format!("{PREAMBLE}\\section*{{{}}}\n{}\\end{{document}}\n", escape(TITLE), all(blocks))
}

fn all(blocks: &[Block<'_>]) -> String {
    let finding = |Finding(headline, sentences): &Finding| {
        let sentences: Vec<String> = sentences.iter().map(text).collect();
        format!("\\textbf{{{}.}} {}\n\n", escape(headline), sentences.join(" "))
    };
    let titled = |it: &str, body: &str| format!("\\medskip\\vbox{{\\emph{{{}}}\\par\n{body}}}\n", escape(it));
    let line = |line: &str| format!("\\mbox{{}}{}\\par\n", escape(line).replace("  ", "~~"));
    let block = |block: &Block<'_>| match block {
        Block::Section(title) => format!("\\subsection*{{{title}}}\n"),
        Block::Program(_, name) => format!("\\subsubsection*{{{}}}\n", escape(name)),
        Block::Paragraph(words) => escape(words) + "\n\n",
        Block::Note(words) => format!("{{\\footnotesize {}\\par}}\n", escape(words)),
        Block::Alert(words) => format!("\\textbf{{Caution.}} {}\n\n", escape(words)),
        Block::Findings(findings) => findings.iter().map(finding).collect(),
        Block::Code(code) => format!("{{\\tt\\footnotesize\\parskip=0pt\n{}}}\n", super::lines(code, line)),
        Block::Table(one) => table(one).iter().map(|part| titled(&one.title, part)).collect(),
        Block::Figures(figures) => figures.iter().map(|one| titled(one.title(), &figure(one))).collect(),
        Block::Fold(title, inner) => format!("\\textbf{{{}.}}\n\n{}", escape(title), all(inner)),
        Block::Gallery(..) => String::new(),
        Block::Runs(runs) => format!("{RUNS}\n{}", runs.plain().latex(&[0.17, 0.0, 0.2])),
    };
    blocks.iter().map(block).collect()
}

/// For a paper: the words as they are, and the rest as floats whose captions end in `remark`.
pub fn floats(blocks: &[Block<'_>], remark: &str) -> String {
    let mut number = 0;
    let mut float = |kind: &str, title: &str, body: &str| {
        number += 1;
        let caption = escape(&format!("{}. {remark}", shorten(title, 120)));
        let end = format!("\\caption{{{caption}}}\\label{{liam:{number}}}\n\\end{{{kind}}}\n");
        format!("\\begin{{{kind}}}[tbp]\\centering\n{body}{end}")
    };
    let block = |block: &Block<'_>| match block {
        Block::Figures(all) => all.iter().map(|it| float("figure", it.title(), &figure(it))).collect(),
        Block::Table(it) => table(it).iter().map(|part| float("table", &it.title, part)).collect(),
        words => format!("{{\\raggedright {}\\par}}\n", all(std::slice::from_ref(words))),
    };
    blocks.iter().map(block).collect()
}

fn text(text: &Text) -> String {
    let span = |span: &Span| match span {
        Span::Words(words) => escape(words),
        Span::Math(formula) => format!("${}$", crate::laws::latex(formula)),
    };
    text.0.iter().map(span).collect()
}

fn fitted(content: &str, note: &str) -> String {
    let start = r"\noindent\begingroup\footnotesize\parskip=0pt\tabcolsep=3pt\setbox0=\hbox{%";
    let under = format!("\\par\\nobreak\\vskip3pt{{\\raggedright\\scriptsize {}\\par}}", escape(note));
    format!("{start}\n{content}}}%\n{FIT}\n{}\\endgroup\n", when(!note.is_empty(), &under))
}

pub fn figure(figure: &Figure) -> String {
    match &figure.drawing {
        Drawing::Chart(chart) => fitted(&pgf::chart(chart), ""),
        Drawing::Tiles(tiles) => fitted(&pgf::tiles(tiles), ""),
    }
}

/// The width of each column that wraps, in letters. They share what the others leave, but no word is cut.
fn widths(table: &Table) -> Vec<f64> {
    let longest = |at: usize, joints: &[char]| {
        let cells = table.rows.iter().map(|row| row.1[at].to_string()).chain([table.columns[at].1.clone()]);
        let letters = |cell: String| cell.split(joints).map(|part| part.chars().count()).max();
        cells.filter_map(letters).fold(1, usize::max).min(60) as f64
    };
    let taken = |wraps: bool| -> f64 {
        let columns = table.columns.iter().zip(0..).filter(|(at, _)| (at.0 == Align::Wrap) == wraps);
        columns.map(|(_, at)| longest(at, &[]) + 1.5).sum()
    };
    let share = (LINE - taken(false)) / taken(true).max(1.0);
    (0..table.columns.len())
        .map(|at| (share * longest(at, &[])).max(1.15 * longest(at, &[' ']) + 1.0))
        .collect()
}

/// In as many parts as it needs.
pub fn table(table: &Table) -> Vec<String> {
    let columns: Vec<_> = table.columns.iter().zip(widths(table)).collect();
    let row = |cells: Vec<String>| cells.join(" & ") + " \\tabularnewline\n";
    let (mut bodies, mut body, mut lines, mut group) = (Vec::new(), String::new(), 0, "");
    for (name, cells) in &table.rows {
        if lines >= MOST_LINES {
            bodies.push(std::mem::take(&mut body));
            (lines, group) = (0, "");
        }
        if std::mem::replace(&mut group, name) != name {
            let (count, name) = (columns.len(), escape(&shorten(name, 46)));
            let heading = format!("\\multicolumn{{{count}}}{{@{{}}l}}{{\\emph{{{name}}}}}");
            body += &(when(lines > 0, "\\addlinespace\n").to_owned() + &row(vec![heading]));
            lines += 1;
        }
        let set = cells.iter().zip(&columns).map(|(cell, ((align, _), width))| match (align, &cell.0[..]) {
            (Align::Wrap, _) => {
                (format!("\\raggedright {}", text(cell)), cell.to_string().len() as f64 / width)
            }
            (_, [Span::Words(name)]) => (escape(&shorten(name, 32)), 0.0),
            _ => (text(cell), 0.0),
        });
        let (set, heights): (Vec<String>, Vec<f64>) = set.unzip();
        body += &row(set);
        lines += 1 + heights.into_iter().fold(0.0, f64::max) as usize;
    }
    let kinds = |width: f64| ["l".into(), "r".into(), format!("p{{{:.1}em}}", width / 2.0)];
    let layout: String =
        columns.iter().map(|((align, _), width)| kinds(*width)[*align as usize].clone()).collect();
    // A title of several words has its last on a second line, to keep its column narrow.
    let halves = table.columns.iter().map(|(_, title)| title.rsplit_once(' ').unwrap_or(("", title)));
    let (upper, lower): (Vec<String>, _) =
        halves.map(|(upper, lower)| (pgf::title(upper), pgf::title(lower))).unzip();
    let head = when(!upper.concat().is_empty(), &row(upper.clone())).to_owned() + &row(lower);
    let start = format!("\\begin{{tabular}}{{@{{}}{layout}@{{}}}}\n\\toprule\n{head}\\midrule\n");
    let part = |body: String| fitted(&format!("{start}{body}\\bottomrule\n\\end{{tabular}}"), &table.note);
    bodies.into_iter().chain((lines > 0).then_some(body)).map(part).collect()
}
