//! Keeps the names of entries apart, and finds the entry that a term's name belongs to.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, bail};

use crate::corpus::entry::{Entry, TermSource};
use crate::corpus::text::Text;
use crate::show;

/// A single term's name must not be one that a file or generator gives to its own.
pub fn check_names(entries: &[Entry]) -> Result<()> {
    let single =
        |entry: &&Entry| matches!(entry.source, TermSource::Text(Text { named: true, is_family: false, .. }));
    let stems: HashSet<&str> =
        entries.iter().filter(|entry| !single(entry)).map(|entry| &*entry.name).collect();
    for Entry { name, .. } in entries.iter().filter(single) {
        if let Some((stem, _)) = name
            .rsplit_once([':', '/'])
            .filter(|(stem, number)| stems.contains(stem) && number.parse::<u64>().is_ok())
        {
            bail!(
                "the name `{}` clashes with the names of the terms of {}; choose another",
                show::plain(name),
                show::plain(stem)
            );
        }
    }
    Ok(())
}

/// Lengthens clashing names by the folders above them, and numbers those that still clash.
pub fn tell_apart(entries: &mut [(Entry, Vec<String>)]) {
    loop {
        let mut holders: HashMap<String, Vec<usize>> = HashMap::new();
        for (at, (entry, _)) in entries.iter().enumerate() {
            holders.entry(entry.name.clone()).or_default().push(at);
        }
        holders.retain(|_, holders| holders.len() > 1);
        if holders.is_empty() {
            return;
        }
        for holders in holders.values() {
            let one_place = holders.iter().all(|&at| entries[at].1 == entries[holders[0]].1);
            for (rank, &at) in holders.iter().enumerate() {
                let (entry, above) = &mut entries[at];
                match above.pop_if(|_| !one_place) {
                    Some(folder) => {
                        (entry.name, entry.is_lengthened) = (format!("{folder}/{}", entry.name), true)
                    }
                    None if rank > 0 => entry.name = format!("{}#{}", entry.name, rank + 1),
                    None => {}
                }
            }
        }
    }
}

/// The entry whose stem starts `name`, the longest if several do; and the rest of the name.
pub fn owner<'e, 'n>(entries: impl Iterator<Item = &'e Entry>, name: &'n str) -> Option<(usize, &'n str)> {
    let rest = |(at, entry): (usize, &Entry)| {
        let rest = name.strip_prefix(&entry.name)?;
        (rest.is_empty() || rest.starts_with([':', '/', ';'])).then_some((at, rest))
    };
    entries.enumerate().filter_map(rest).min_by_key(|(_, rest)| rest.len())
}

/// Keeps only the terms, families and entries that have one of these names.
pub fn select(entries: Vec<Entry>, names: &[String]) -> Result<Vec<Entry>> {
    let mut wanted: HashMap<usize, Vec<String>> = HashMap::new();
    for name in names {
        let Some((at, rest)) = owner(entries.iter(), name) else {
            bail!(
                "no term of these inputs is named {}; `liam bench --list` shows the names",
                show::plain(name)
            );
        };
        let suffixes = wanted.entry(at).or_default();
        if !suffixes.iter().any(|known| known == rest) {
            suffixes.push(rest.to_owned());
        }
    }
    let narrowed = |(at, entry): (usize, Entry)| {
        let only = wanted.remove(&at)?;
        Some(if only.iter().any(String::is_empty) { entry } else { Entry { only, ..entry } })
    };
    Ok(entries.into_iter().enumerate().filter_map(narrowed).collect())
}
