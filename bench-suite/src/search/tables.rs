//! A summary for people.

use std::io::{self, Write};

use liam_engine::search::Score;

use super::row::{self, Champion, Row};
use super::summary::Summary;
use crate::results;
use crate::show::number::{self, counted, grouped};
use crate::show::table::Table;
use crate::show::{escape, plain, shorten};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Text,
    Markdown,
    Json,
}

/// Where a table cuts a term.
const TERM_WIDTH: usize = 100;

fn value(score: &Score) -> String {
    let count = number::count(&score.count);
    match &score.divisor {
        None => count,
        Some(divisor) => {
            let ratio = if score.count == 0 { "0".into() } else { number::from_log(row::log10(score)) };
            format!("{ratio} = {count}/{}", number::count(divisor))
        }
    }
}

struct Page<'s> {
    summary: &'s Summary,
    rows: Vec<Row>,
    /// What a size counts.
    unit: &'static str,
    /// Terms from INPUTs are known by their names.
    is_named: bool,
}

impl Page<'_> {
    fn setting(&self, name: &str) -> Option<String> {
        let settings = &self.summary.header.settings;
        settings.0.contains_key(name).then(|| settings.get(name))
    }

    fn size(row: &Row) -> String {
        row.size.map_or("all".into(), grouped)
    }

    fn titles(&self, first: &[&str]) -> Table {
        let size = format!(">{}", self.unit);
        Table::new([&*size].iter().chain(first).chain(self.is_named.then_some(&"name")).chain(&["term"]))
    }

    fn term(&self, name: &str, term: &str) -> impl Iterator<Item = String> + use<> {
        self.is_named.then(|| name.to_owned()).into_iter().chain([shorten(term, TERM_WIDTH).into()])
    }

    fn champions(&self) -> Table {
        let by = format!(">{}", self.setting("by").unwrap_or_default());
        let mut table = self.titles(&[">terms", ">finished", ">diverge", ">undecided", &by, ">ties"]);
        for row in &self.rows {
            let [terms, finished, diverge, undecided] =
                [row.terms, row.finished, row.diverge, row.undecided].map(grouped);
            let mut counts = [Self::size(row), terms, finished, diverge, undecided];
            for champion in &row.best {
                let score =
                    [champion.score().as_ref().map(value).unwrap_or_default(), grouped(champion.ties)];
                let term = self.term(&champion.name, &champion.term);
                table.push(std::mem::take(&mut counts).into_iter().chain(score).chain(term));
            }
            if row.best.is_empty() {
                table.push(counts.into_iter().chain([String::new(), String::new()]).chain(self.term("", "")));
            }
        }
        table
    }

    fn undecided(&self) -> Table {
        let mut table = self.titles(&["limit"]);
        for row in &self.rows {
            for stopped in &row.undecided_terms {
                let start = [Self::size(row), stopped.limit.name().into()];
                table.push(start.into_iter().chain(self.term(&stopped.name, &stopped.term)));
            }
        }
        table
    }

    fn total(&self, of: fn(&Row) -> u64) -> u64 {
        self.rows.iter().map(of).fold(0, u64::saturating_add)
    }

    fn totals(&self) -> String {
        let header = &self.summary.header;
        let part = header.shard.map(|shard| format!(" of shard {shard}")).unwrap_or_default();
        let so_far = if self.summary.is_finished() { "" } else { " so far" };
        let unreadable = match self.summary.unreadable() {
            0 => String::new(),
            terms => format!(" {} could not be read.", grouped(terms)),
        };
        format!(
            "{}{part}{so_far}: {} finished, {} proved to diverge, {} undecided.{unreadable}",
            counted(self.total(|row| row.terms), "term"),
            grouped(self.total(|row| row.finished)),
            grouped(self.total(|row| row.diverge)),
            grouped(self.total(|row| row.undecided)),
        )
    }

    /// The smallest of the best, where there are several sizes to choose from.
    fn winner(&self) -> Option<String> {
        let leaders = self.rows.iter().rev().filter_map(|row| Some((row, row.best.first()?)));
        let (row, best): (&Row, &Champion) = leaders.max_by_key(|(_, champion)| champion.score())?;
        let name = if self.is_named { format!(", in {}", best.name) } else { String::new() };
        let (score, size) = (value(&best.score()?), Self::size(row));
        (self.rows.len() > 1)
            .then(|| format!("The highest of all is {score}, at {size} {}{name}.", self.unit))
    }

    /// A champion has its value only under the same goal.
    fn goal(&self) -> Option<String> {
        let flag = |name: &str| self.setting(name).map(|value| format!("--{name} {value}"));
        let nf = self.setting("nf").filter(|nf| nf == "true").map(|_| "--nf".to_owned());
        flag("take").or(nf).or(flag("depth")).map(|goal| format!("The costs are those of {goal}."))
    }

    fn notes(&self) -> Vec<String> {
        let best = self.rows.iter().flat_map(|row| &row.best).map(|champion| &champion.term);
        let stopped = self.rows.iter().flat_map(|row| &row.undecided_terms).map(|stopped| &stopped.term);
        let is_cut = best.chain(stopped).any(|term| term.chars().count() > TERM_WIDTH);
        let cut = is_cut.then(|| "--json has the terms in full.".into());
        [Some(self.totals()), self.winner(), self.goal(), cut].into_iter().flatten().collect()
    }

    fn warning(&self) -> Option<String> {
        let (all, listed) =
            (self.total(|row| row.undecided), self.total(|row| row.undecided_terms.len() as u64));
        let some = if listed < all {
            format!(" Listed are {}; see --undecided.", grouped(listed))
        } else {
            String::new()
        };
        let meaning =
            "An undecided term reached a limit with no proof of divergence, and could beat the champion.";
        (all > 0).then(|| format!("{meaning}{some}"))
    }
}

impl Summary {
    pub fn print(&self, form: Form, out: &mut impl Write) -> io::Result<()> {
        if form == Form::Json {
            let mut text = Vec::new();
            self.rows().for_each(|row| results::push_line(&mut text, &row));
            return out.write_all(&text);
        }
        let is_set = |name: &str| self.header.settings.0.contains_key(name);
        let page = Page {
            summary: self,
            rows: self.rows().filter(|row| row.terms > 0).collect(),
            unit: if is_set("bits") { "bits" } else { "nodes" },
            is_named: !is_set("bits") && !is_set("nodes"),
        };
        let table = |table: Table| match form {
            _ if table.rows.is_empty() => None,
            Form::Markdown => Some(table.markdown()),
            _ => Some(table.to_string()),
        };
        let line = |text: &String| match form {
            Form::Markdown => escape::markdown(text) + "\n",
            _ => format!("{}\n", plain(text)),
        };
        let notes = page.notes().iter().map(line).collect();
        let parts = [
            table(page.champions()),
            Some(notes),
            page.warning().as_ref().map(line),
            table(page.undecided()),
        ];
        out.write_all(parts.into_iter().flatten().collect::<Vec<String>>().join("\n").as_bytes())
    }
}
