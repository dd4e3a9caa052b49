//! Tables and plots as LaTeX fragments for `\input`, each within one column of two.

use super::families::FamilyRuns;
use super::grid::{Cell, Grid};
use super::measure::Measure;
use super::plot::Figure;
use super::savings::Savings;
use super::study::{Curve, Study};
use crate::results::machines;
use crate::show::escape;

/// A column holds some 55 lines, and a caption needs room too.
const MOST_LINES: usize = 42;

/// Sets `content` small, and shrinks it if the document's fonts or a long name make it too wide.
fn fitted(content: &str) -> String {
    format!(
        "\\noindent\\begingroup\\footnotesize\\setlength{{\\tabcolsep}}{{3pt}}%\n\\setbox0=\\hbox{{%\n{content}}}%\n\
         \\ifdim\\wd0>\\linewidth\\resizebox{{\\linewidth}}{{!}}{{\\box0}}\\else\\box0\\fi\n\\endgroup\n"
    )
}

pub fn plot(figure: &Figure) -> String {
    fitted(&figure.picture)
}

fn row(cells: impl IntoIterator<Item = String>) -> String {
    cells.into_iter().collect::<Vec<String>>().join(" & ") + " \\tabularnewline\n"
}

fn tabular(columns: &str, head: &str, body: &str) -> String {
    fitted(&format!(
        "\\begin{{tabular}}{{@{{}}{columns}@{{}}}}\n\\toprule\n{head}\\midrule\n{body}\\bottomrule\n\\end{{tabular}}"
    ))
}

/// A title of several words has its last on a second line, to keep its column narrow.
fn table(grid: &Grid, rows: &[Vec<Cell>]) -> String {
    let columns: String =
        grid.titles.iter().map(|title| if title.starts_with('>') { 'r' } else { 'l' }).collect();
    let titles = grid.titles.iter().map(|title| title.trim_start_matches('>'));
    let halves: Vec<(&str, &str)> =
        titles.map(|title| title.rsplit_once(' ').unwrap_or(("", title))).collect();
    let word =
        |word: &str| if word == "n" { "$n$".into() } else { Cell::text(word.trim_end_matches(',')).latex };
    let mut head = String::new();
    if halves.iter().any(|(upper, _)| !upper.is_empty()) {
        head += &row(halves.iter().map(|(upper, _)| word(upper)));
    }
    head += &row(halves.iter().map(|(_, lower)| word(lower)));
    let body: String = rows.iter().map(|cells| row(cells.iter().map(|cell| cell.latex.clone()))).collect();
    tabular(&columns, &head, &body)
}

/// Numbers the parts after the first.
fn parts(stem: &str, texts: impl IntoIterator<Item = String>) -> Vec<(String, String)> {
    let name = |number: usize| if number == 1 { stem.to_owned() } else { format!("{stem}-{number}") };
    texts.into_iter().zip(1..).map(|(text, number)| (name(number), text)).collect()
}

/// In as many parts as it needs.
pub fn tables(stem: &str, grid: &Grid) -> Vec<(String, String)> {
    parts(stem, grid.rows.chunks(MOST_LINES).map(|rows| table(grid, rows)))
}

/// For each rival, the leading terms of cells and steps by family.
pub fn savings(savings: &Savings<'_>) -> Vec<(String, String)> {
    let against = |rival: &&str| tables(&format!("against-{rival}"), &savings.grid(&[rival]));
    savings.rivals.iter().flat_map(against).collect()
}

/// The rows of a program's laws, each with about how many lines it takes.
fn law_rows(study: &Study<'_>) -> Vec<(usize, String)> {
    let (mut rows, mut measure) = (Vec::new(), None);
    for curve in &study.curves {
        let is_first = measure.replace(curve.measure) != Some(curve.measure);
        let space = if is_first && !rows.is_empty() { "\\addlinespace\n" } else { "" };
        let (law, machine) = (Cell::law(&curve.law), Cell::text(&curve.label()));
        let sizes = match (curve.law.is_exact(), &curve.law.sizes[..]) {
            (true, [first, .., last]) => format!("{first}--{last}"),
            (false, [first, .., last]) => format!("({first}--{last})"),
            _ => String::new(),
        };
        let measure = if is_first { curve.measure.name() } else { "" };
        let cells = [measure.into(), machine.latex, format!("\\raggedright {}", law.latex), sizes];
        rows.push((law.text.chars().count().div_ceil(20), format!("{space}{}", row(cells))));
    }
    rows
}

fn law_tables(stem: &str, studies: &[Study<'_>], named: bool) -> Vec<(String, String)> {
    let (mut bodies, mut lines): (Vec<String>, usize) = (Vec::new(), MOST_LINES);
    for study in studies {
        let rows = law_rows(study);
        let name = escape::latex(&crate::show::shorten(&study.program.name, 44));
        let heading = if named {
            format!("\\multicolumn{{4}}{{@{{}}l}}{{\\emph{{{name}}}}} \\tabularnewline\n")
        } else {
            String::new()
        };
        // A program starts a new table rather than being cut, unless it fills one alone.
        let mut is_first = true;
        let mut needed = rows.iter().map(|(lines, _)| lines).sum::<usize>() + 2;
        for (height, text) in rows {
            if lines + needed.max(height) > MOST_LINES {
                bodies.push(heading.clone());
                lines = 2;
            } else if is_first {
                *bodies.last_mut().expect("the first row starts a table") += &format!("\\midrule\n{heading}");
                lines += 2;
            }
            *bodies.last_mut().expect("the first row starts a table") += &text;
            (lines, needed, is_first) = (lines + height, 0, false);
        }
    }
    let curves = studies.iter().flat_map(|study| &study.curves);
    let widest = curves.map(|curve| curve.label().chars().count()).max().unwrap_or(0).clamp(7, 20);
    let columns = format!("llp{{\\dimexpr\\linewidth-{:.1}em\\relax}}r", 9.2 + 0.5 * widest as f64);
    let head = row(["", "machine", "law", "exact (fit)"].map(String::from));
    parts(stem, bodies.iter().map(|body| tabular(&columns, &head, body)))
}

/// The laws of all programs together, and of each alone.
pub fn laws(studies: &[Study<'_>]) -> Vec<(String, String)> {
    let alone = |study: &Study<'_>| {
        law_tables(&format!("laws-{}", study.program.name), std::slice::from_ref(study), false)
    };
    law_tables("laws", studies, true).into_iter().chain(studies.iter().flat_map(alone)).collect()
}

/// n against these curves. Of too many sizes it keeps every second, third, …, and the last.
fn counts(curves: &[&Curve<'_>], title: fn(&Curve<'_>) -> String) -> String {
    let mut sizes: Vec<u32> = curves.iter().flat_map(|curve| curve.family.members.keys().copied()).collect();
    sizes.sort_unstable();
    sizes.dedup();
    let every = sizes.len().div_ceil(MOST_LINES - 1);
    let kept = sizes.iter().enumerate().filter(|(at, _)| (at + 1) % every == 0 || at + 1 == sizes.len());
    let mut grid =
        Grid::new([">n".into()].into_iter().chain(curves.iter().map(|curve| format!(">{}", title(curve)))));
    for (_, n) in kept {
        let cell =
            |curve: &&Curve<'_>| Cell::cost(curve.family.members.get(n)?.costs(curve.owner)?, curve.measure);
        let cells = curves.iter().map(|curve| cell(curve).unwrap_or(Cell::text("")));
        grid.rows.push([Cell::math(n.to_string())].into_iter().chain(cells).collect());
    }
    table(&grid, &grid.rows)
}

/// For each family, n against each machine; and for variants, against each on the first two machines.
pub fn counts_by_size(study: &Study<'_>) -> Vec<(String, String)> {
    let owners = machines::in_order(study.curves.iter().map(|curve| curve.owner));
    let pair = [owners.first().copied(), machines::rivals(&owners).first().copied()];
    let mut fragments = Vec::new();
    for measure in Measure::COUNTED {
        let curves = || study.curves.iter().filter(move |curve| curve.measure == measure);
        let stem = |name: &str| format!("counts-{name}-{}", measure.name());
        let alone = |(_, family): &(&str, &FamilyRuns)| {
            let curves: Vec<&Curve<'_>> = curves().filter(|curve| curve.family.name == family.name).collect();
            (stem(&family.name), counts(&curves, |curve| curve.owner.to_owned()))
        };
        fragments.extend(study.program.variants.iter().map(alone));
        if study.has_variants() {
            let curves: Vec<&Curve<'_>> =
                curves().filter(|curve| pair.contains(&Some(curve.owner))).collect();
            fragments.push((stem(&study.program.name), counts(&curves, |curve| curve.label())));
        }
    }
    fragments
}
