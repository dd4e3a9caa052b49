//! The verdict grid: programs against rival machines, in colour.

use super::chart::Colour;
use super::tiles::{Tile, Tiles};
use super::{Align, Drawing, Figure, Table, Text, tables};
use crate::analysis::{Comparison, Study};
use crate::laws::Verdict;
use crate::results::Measure;
use crate::show::{listed, shorten, when};

const BLUE: Colour = Some(0x0072b2);
const ORANGE: Colour = Some(0xc25400);
const ROW: f64 = Tile::HEIGHT + 1.0;
const FITTED: &str = "∼ rests on a fit, the others on exact laws. – not counted.";

/// In the order of `Standing`: the fill, the cell's word, and what it says of the subject.
const LOOKS: [((Colour, f64), &str, &str); 6] = [
    ((BLUE, 1.0), "less", "separated, by slower growth"),
    ((BLUE, 0.28), "0.5×", "less, by a constant factor"),
    ((None, 0.2), "alike", "the same leading term"),
    ((ORANGE, 1.0), "more", "separated, by faster growth"),
    ((ORANGE, 0.28), "2×", "more, by a constant factor"),
    ((None, 0.05), "?", "undecided"),
];

fn cell(found: &Comparison<'_>) -> Tile {
    let (fill, word, _) = LOOKS[found.standing() as usize];
    let text = match found.verdict {
        Verdict::Factor { lower, ratio } => Text::ratio(lower.pick([1.0, -1.0]) * ratio.log10()).to_string(),
        _ => when(found.verdict.lower().is_some() && !found.is_exact(), "∼").to_owned() + word,
    };
    let [ours, theirs] = found.curves.map(|curve| format!("{} {}", curve.machine, Text::leading(&curve.law)));
    let tip =
        format!("{ours}, {theirs}: {}{}", found.verdict.words(found.machines()), tables::grounds(found));
    Tile { fill, text, tip, ..Tile::default() }
}

fn width<'a>(texts: impl Iterator<Item = &'a str>, most: usize) -> f64 {
    texts.map(|text| text.chars().count().min(most) + 1).max().unwrap_or(0) as f64 * Tile::LETTER
}

/// The subject against each rival, with a block of columns for each measure.
pub fn verdicts(study: &Study<'_>, measures: &[Measure]) -> Option<Figure> {
    let (subject, rivals) = study.machines.split_first().filter(|(_, rivals)| !rivals.is_empty())?;
    let labels_at = 8.0 + width(study.programs.iter().map(|program| &*program.name), 22);
    let mut right = labels_at + width(study.families().map(|family| &*family.label), 12);
    let column = width(rivals.iter().copied(), 14).max(56.0);
    let (mut tiles, mut columns, mut y) = (Vec::new(), Vec::new(), 57.0);
    for &measure in measures {
        tiles.push(Tile::words(right, 24.0, column * rivals.len() as f64, &format!("{measure}, against")));
        for &rival in rivals {
            tiles.push(Tile::words(right, 39.0, column, &shorten(rival, 14)));
            columns.push((right, rival, measure));
            right += column;
        }
        right += 10.0;
    }
    let names = listed(measures.iter().map(|measure| measure.name()), 3);
    let mut data = Table::new("", &format!("Where {subject} takes fewer or more {names}"), "family");
    data.add_columns(Align::Left, columns.iter().map(|(_, rival, unit)| format!("{unit} against {rival}")));
    for (program, link) in study.programs.iter().zip((0..).map(Some)) {
        tiles.push(Tile { link, ..Tile::words(8.0, y, 0.0, &shorten(&program.name, 22)) });
        for family in &program.variants {
            tiles.push(Tile::words(labels_at, y, 0.0, &shorten(&family.label, 12)));
            for &(x, rival, measure) in &columns {
                let found = family.compare([subject, rival], measure).map(|found| cell(&found));
                let tile = found.unwrap_or(Tile::words(x, y, 0.0, "–"));
                tiles.push(Tile { x, y, width: column - 1.0, link, ..tile });
            }
            data.push(&family.name, tiles[tiles.len() - columns.len()..].iter().map(|tile| &tile.text));
            y += ROW;
        }
        y += 3.0;
    }
    for (at, (fill, word, meaning)) in LOOKS.into_iter().enumerate() {
        let (x, y) = (8.0 + 204.0 * (at / 3) as f64, y + 6.0 + ROW * (at % 3) as f64);
        tiles
            .extend([Tile { fill, ..Tile::words(x, y, 34.0, word) }, Tile::words(x + 38.0, y, 0.0, meaning)]);
        data.note += &format!("“{word}” is {meaning}. ");
    }
    tiles.push(Tile::words(8.0, y + 8.0 + 3.0 * ROW, 0.0, FITTED));
    data.note += FITTED;
    let drawing = Drawing::Tiles(Tiles { size: (right.max(412.0), y + 12.0 + 4.0 * ROW), tiles, data });
    Some(Figure { stem: format!("verdicts-{names}"), drawing })
}
