//! The table of every run.

use super::text::Text;
use crate::results::{Measure, Record, TermRuns, Verdict, words};
use crate::show::{number, shorten, table::Table};

const COSTS: [Measure; 5] = [Measure::Steps, Measure::Cells, Measure::Bits, Measure::Bytes, Measure::Seconds];

pub struct Runs {
    most: usize,
    pub titles: Vec<&'static str>,
    /// The cells; and to sort by, the logarithms of the costs that are no predictor's own.
    pub rows: Vec<(Vec<String>, Vec<Option<f32>>)>,
}

impl Runs {
    pub fn new(most: usize) -> Self {
        let titles =
            ["term", "machine", "result", ">steps", ">peak cells", ">peak bits", ">peak bytes", ">time"];
        Self { most, titles: titles.into(), rows: Vec::new() }
    }

    pub fn add(&mut self, terms: &[TermRuns]) {
        self.rows.extend(terms.iter().flat_map(|term| &term.0).take(self.most - self.rows.len()).map(row));
    }

    pub fn leave_out_bits(&mut self) {
        self.titles.remove(5);
        self.rows.iter_mut().for_each(|(cells, keys)| drop((cells.remove(5), keys.remove(2))));
    }

    pub fn plain(&self) -> Table {
        Table { rows: self.rows.iter().map(|(cells, _)| cells.clone()).collect(), ..Table::new(&self.titles) }
    }
}

fn row(record: &Record) -> (Vec<String>, Vec<Option<f32>>) {
    let outcome = match &record.result {
        Verdict::Error { message } => format!("error: {}", shorten(message, 120)),
        _ => format!("{}{}", if record.is_wrong() { "WRONG: " } else { "" }, words::outcome(record)),
    };
    let own = |text: String| if record.predicted { format!("({text})") } else { text };
    let practical = [record.peak_bytes.map(number::bytes), record.seconds.map(number::seconds)];
    let mut cells = vec![record.name.clone(), record.machine.to_string(), outcome];
    cells.extend(Measure::COUNTED.map(|measure| Text::cost(Some(record), measure).to_string()));
    cells.extend(practical.map(|text| text.map_or("–".into(), own)));
    (cells, COSTS.map(|measure| measure.count(record).map(|count| count.log10().max(-1.0) as f32)).into())
}
