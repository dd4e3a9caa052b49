//! Chooses what n is under `--family`.

use anyhow::{Result, bail};

use crate::corpus::entry::{Entry, TermSource};
use crate::corpus::terms::{Grouping, Parameter};
use crate::show;

/// Why the names of their files cannot give the `entries` their sizes, if they cannot.
fn why_not_by_name(entries: &[Entry]) -> Option<String> {
    let why = |entry: &Entry| {
        if entry.number_in_name().is_none() || entry.is_stream() {
            Some("is no file with a number in its name")
        } else {
            entry.items().filter(|item| item.fault().is_ok()).nth(1).map(|_| "has more than one term")
        }
    };
    let mut entries = entries.iter().filter(|entry| !entry.is_skipped());
    entries.find_map(|entry| Some(format!("{} {}", show::plain(&entry.name), why(entry)?)))
}

impl Grouping {
    /// `is_narrowed` says that `--name` will leave some terms out.
    pub fn new(
        family: &str,
        chosen: Option<Parameter>,
        entries: &[Entry],
        is_narrowed: bool,
    ) -> Result<Self> {
        let has_sizes = |entry: &&Entry| {
            !entry.shaping.param.is_empty() || matches!(entry.source, TermSource::Family(..))
        };
        if let (None, Some(entry)) = (chosen, entries.iter().find(has_sizes)) {
            bail!(
                "{} has its own sizes, so it needs no --family; --as names an -e term's family, and --parameter gives other sizes",
                show::plain(&entry.name)
            );
        }
        let obstacle = || why_not_by_name(entries);
        let parameter = match chosen {
            Some(Parameter::Name) => obstacle()
                .map_or(Ok(Parameter::Name), |why| Err(anyhow::anyhow!("--parameter name: {why}")))?,
            Some(parameter) => parameter,
            None => obstacle().map_or(Parameter::Name, |why| {
                show::note(format_args!("In {}, n is a term's rank from 1, as {why}.", show::plain(family)));
                Parameter::Rank
            }),
        };
        if parameter == Parameter::Rank && is_narrowed {
            bail!("--name would change the ranks in --family; choose terms with --filter");
        } else if parameter == Parameter::Name {
            warn_of_twins(entries);
        }
        Ok(Self { family: family.to_owned(), parameter })
    }
}

fn warn_of_twins(entries: &[Entry]) {
    let terms = entries.iter().filter(|entry| !entry.is_skipped());
    let mut numbered: Vec<(Option<u32>, &str)> =
        terms.map(|entry| (entry.number_in_name(), &*entry.name)).collect();
    numbered.sort_unstable();
    if let Some([(Some(n), one), (_, other)]) = numbered.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        let [one, other] = [one, other].map(|name| show::plain(name));
        show::warning(format_args!(
            "{one} and {other} both have n = {n}, and a law takes one term of each size; see --parameter"
        ));
    }
}
