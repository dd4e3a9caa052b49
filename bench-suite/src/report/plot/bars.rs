//! The mix of transitions: one bar a machine, with backtracking in the machine's colour.

use std::fmt::Write;

use super::{Figure, style};
use crate::show::escape::markup;

/// A machine's transitions, with shares that sum to 1.
pub type Mix = (String, Vec<(String, f64)>);

fn backtracks(transition: &str) -> bool {
    ["bt1", "bt2", "var3", "jmp"].contains(&transition)
}

pub fn draw(mixes: &[Mix]) -> Option<Figure> {
    mixes.first()?;
    let (width, left, length) = (560.0, 8.0, 544.0);
    let (mut body, mut rows) =
        (String::new(), vec![["machine", "transition", "share", "backtracking"].map(String::from).to_vec()]);
    for ((machine, shares), row) in mixes.iter().zip(0..) {
        let (y, mut x) = (44.0 + 46.0 * f64::from(row), left);
        let mut shares: Vec<&(String, f64)> = shares.iter().collect();
        shares.sort_by_key(|(name, _)| !backtracks(name));
        let back: f64 = shares.iter().filter(|(name, _)| backtracks(name)).map(|(_, share)| share).sum();
        let note = if back > 0.0 {
            format!(
                ": {:.0}% {}",
                100.0 * back,
                if machine == "jam" { "jumps, in place of backtracking" } else { "backtracking" }
            )
        } else {
            String::new()
        };
        let _ = writeln!(body, r#"<text x="{left}" y="{}">{}{note}</text>"#, y - 5.0, markup(machine));
        for (name, share) in shares {
            let (span, label) = (share * length, format!("{} {:.0}%", markup(name), 100.0 * share));
            let (fill, opacity) =
                if backtracks(name) { (style::colour(machine), 0.6) } else { ("currentColor", 0.13) };
            let bar = format!(
                r#"x="{x:.1}" y="{y}" width="{:.1}" height="22" fill="{fill}" fill-opacity="{opacity}""#,
                (span - 1.5).max(0.5)
            );
            let _ = writeln!(body, "<rect {bar}><title>{label}</title></rect>");
            if let Some(text) = [label, markup(name)].iter().find(|text| 6.3 * text.len() as f64 + 3.0 < span)
            {
                let _ = writeln!(
                    body,
                    r#"<text x="{:.1}" y="{}" text-anchor="middle">{text}</text>"#,
                    x + span / 2.0,
                    y + 15.0
                );
            }
            rows.push(vec![
                machine.clone(),
                name.clone(),
                format!("{share:.6}"),
                backtracks(name).to_string(),
            ]);
            x += span;
        }
    }
    let size = (width, 30.0 + 46.0 * mixes.len() as f64);
    Some(Figure {
        title: "Share of each transition, averaged over the runs".into(),
        body,
        size,
        keys: Vec::new(),
        rows,
    })
}
