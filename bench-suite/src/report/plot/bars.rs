//! The mix of transitions: one bar a machine, with backtracking in the machine's colour.

use super::figure::Figure;
use super::{look, pgf, svg};
use crate::show::escape::{latex, markup};
use crate::show::shorten;

/// A machine's transitions, with shares that sum to 1.
pub type Mix = (String, Vec<(String, f64)>);

/// The transition that takes the place of backtracking.
const JUMP: &str = "jmp";

fn backtracks(transition: &str) -> bool {
    ["bt1", "bt2", "var3", JUMP].contains(&transition)
}

struct Bar<'a> {
    machine: &'a str,
    caption: String,
    /// Each transition, with where it starts and its share.
    parts: Vec<(&'a str, f64, f64)>,
}

impl<'a> Bar<'a> {
    fn new((machine, shares): &'a Mix) -> Self {
        let (back, forth): (Vec<_>, Vec<_>) = shares.iter().partition(|(name, _)| backtracks(name));
        let jumps = back.iter().any(|(name, _)| name == JUMP);
        let kind = if jumps { "jumps, in place of backtracking" } else { "backtracking" };
        let caption = match back.iter().map(|(_, share)| 100.0 * share).sum::<f64>() {
            0.0 => shorten(machine, 24).into_owned(),
            percent => format!("{}: {percent:.0}% {kind}", shorten(machine, 24)),
        };
        let (mut parts, mut start) = (Vec::new(), 0.0);
        for (name, share) in back.into_iter().chain(forth) {
            parts.push((name.as_str(), start, *share));
            start += share;
        }
        Self { machine, caption, parts }
    }

    fn svg(&self, y: f64) -> String {
        let (left, length) = (8.0, 544.0);
        let mut svg = format!("<text x=\"{left}\" y=\"{}\">{}</text>\n", y - 5.0, markup(&self.caption));
        for &(name, start, share) in &self.parts {
            let (x, span) = (left + start * length, share * length);
            let (colour, opacity) =
                if backtracks(name) { (look::colour(self.machine), 0.6) } else { (None, 0.13) };
            svg += &format!(
                "<rect x=\"{x:.1}\" y=\"{y}\" width=\"{:.1}\" height=\"22\" fill=\"{}\" fill-opacity=\"{opacity}\">\
                 <title>{} {:.0}%</title></rect>\n",
                (span - 1.5).max(0.5),
                svg::paint(colour),
                markup(name),
                100.0 * share
            );
            if let Some(text) = label(name, share, (span - 3.0) / 6.3) {
                let (x, y) = (x + span / 2.0, y + 15.0);
                svg += &format!(
                    "<text x=\"{x:.1}\" y=\"{y}\" text-anchor=\"middle\">{}</text>\n",
                    markup(&text)
                );
            }
        }
        svg
    }

    /// In units of the line's width and of an em.
    fn tikz(&self, y: f64) -> String {
        let mut tex =
            format!("\\node[anchor=base west] at (0,{:.1}) {{{}}};\n", y + 1.8, latex(&self.caption));
        for &(name, start, share) in &self.parts {
            let (colour, opacity) =
                if backtracks(name) { (look::colour(self.machine), 0.6) } else { (None, 0.13) };
            let (fill, end) = (pgf::paint(colour), start + (share - 0.003).max(0.001));
            tex += &format!(
                "\\fill[fill={fill}, opacity={opacity}] ({start:.4},{y:.1}) rectangle ({end:.4},{:.1});\n",
                y + 1.4
            );
            if let Some(text) = label(name, share, share * 48.0) {
                let (x, y) = (start + share / 2.0, y + 0.4);
                tex += &format!("\\node[anchor=base] at ({x:.4},{y:.1}) {{{}}};\n", latex(&text));
            }
        }
        tex
    }
}

/// As much as fits in `room` characters.
fn label(name: &str, share: f64, room: f64) -> Option<String> {
    [format!("{name} {:.0}%", 100.0 * share), name.to_owned()]
        .into_iter()
        .find(|text| (text.len() as f64) < room)
}

pub fn draw(mixes: &[Mix]) -> Option<Figure> {
    mixes.first()?;
    let (mut body, mut picture) = (String::new(), String::new());
    let mut rows = vec![["machine", "transition", "share", "backtracking"].map(String::from).to_vec()];
    for (bar, row) in mixes.iter().map(Bar::new).zip(0..) {
        body += &bar.svg(44.0 + 46.0 * f64::from(row));
        picture += &bar.tikz(-3.2 * f64::from(row));
        for (name, _, share) in bar.parts {
            rows.push(vec![
                bar.machine.into(),
                name.into(),
                format!("{share:.6}"),
                backtracks(name).to_string(),
            ]);
        }
    }
    Some(Figure {
        title: "Share of each transition, averaged over the runs".into(),
        body,
        size: (560.0, 30.0 + 46.0 * mixes.len() as f64),
        keys: Vec::new(),
        picture: format!(
            "\\begin{{tikzpicture}}[x=0.99\\linewidth, y=1em, inner sep=0pt]\n{picture}\\end{{tikzpicture}}"
        ),
        rows,
    })
}
