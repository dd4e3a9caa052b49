//! Which results files hold variants of the same programs, and what to call each.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use crate::results::Header;

/// Whether a setting only chooses which runs are made, and for how long. Every other one changes their counts.
fn is_selecting(name: &str) -> bool {
    name.starts_with("max_")
        || ["machines", "param", "filter", "name", "timeout", "repeat", "prove"].contains(&name)
}

pub const GOALS: [&str; 2] = ["depth", "nf"];

pub fn machines(header: &Header) -> Vec<String> {
    let listed = header.settings.0.get("machines").and_then(|machines| machines.as_array());
    listed.into_iter().flatten().filter_map(|name| Some(name.as_str()?.to_owned())).collect()
}

/// The names of the settings on which the files do not all agree.
fn differing<'a>(headers: &[&'a Header]) -> BTreeSet<&'a str> {
    let names = headers.iter().flat_map(|header| header.settings.0.keys()).map(String::as_str);
    let differs =
        |name: &&str| headers.iter().any(|at| at.settings.get(name) != headers[0].settings.get(name));
    names.filter(differs).collect()
}

/// Those of them that change the counts.
pub fn defining<'a>(headers: &[&'a Header]) -> Vec<&'a str> {
    differing(headers).into_iter().filter(|name| !is_selecting(name)).collect()
}

/// The least and the greatest number in `--param`.
fn sizes(header: &Header) -> Option<(u64, u64)> {
    let text = header.settings.get("param");
    let numbers =
        || text.rsplit('=').take(1).flat_map(|list| list.split([',', '.'])).filter_map(|n| n.parse().ok());
    numbers().min().zip(numbers().max())
}

/// Whether two files hold the same terms in runs that cannot be joined: as different variants, or twice
/// on the same machines.
fn clash(a: &Header, b: &Header) -> bool {
    let other_shards = a.shard.zip(b.shard).is_some_and(|(a, b)| a.count == b.count && a.index != b.index);
    let other_sizes = sizes(a).zip(sizes(b)).is_some_and(|(a, b)| a.1 < b.0 || b.1 < a.0);
    let repeats = machines(a) == machines(b) && !other_shards && !other_sizes;
    (repeats || !defining(&[a, b]).is_empty()) && {
        let names: HashSet<&String> = a.inputs.iter().map(|input| &input.name).collect();
        b.inputs.iter().any(|input| names.contains(&input.name))
    }
}

/// A setting's value in a word or two: `curry`, `depth 3`, `nf`.
fn describe(header: &Header, name: &str) -> Option<String> {
    let (value, flag) = (header.settings.get(name), name.replace('_', "-"));
    match &*value {
        _ if !header.settings.0.contains_key(name) => None,
        _ if name == "depth" && header.settings.get("nf") == "true" => None,
        "false" => None,
        "true" => Some(flag),
        _ if GOALS.contains(&name) || value.starts_with(|c: char| c.is_ascii_digit()) => {
            Some(format!("{flag} {value}"))
        }
        _ => Some(value.split(',').map(|word| stem(Path::new(word))).collect::<Vec<String>>().join(" ")),
    }
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// A label for each file, if some must be kept apart: the settings in which they differ, or failing
/// that the `fixes` of their first records, or their names. Files with one label are joined.
pub fn labels(headers: &[Header], paths: &[PathBuf], fixes: Vec<String>) -> Option<Vec<String>> {
    let all: Vec<&Header> = headers.iter().collect();
    let pairs = (0..headers.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let clashes: Vec<(usize, usize)> = pairs.filter(|&(a, b)| clash(&headers[a], &headers[b])).collect();
    clashes.first()?;
    let by_settings = |names: &[&str]| -> Vec<String> {
        let words = |header: &Header| names.iter().filter_map(|name| describe(header, name)).collect();
        let label = |words: Vec<String>| if words.is_empty() { "default".into() } else { words.join(", ") };
        headers.iter().map(words).map(label).collect()
    };
    let with_limits: Vec<&str> =
        differing(&all).into_iter().filter(|name| !["machines", "param"].contains(name)).collect();
    let whole_path = |path: &PathBuf| path.with_extension("").to_string_lossy().replace('/', " ");
    let choices = [
        by_settings(&defining(&all)),
        fixes,
        by_settings(&with_limits),
        paths.iter().map(|path| stem(path)).collect(),
        paths.iter().map(whole_path).collect(),
        (1..=paths.len()).map(|number| format!("file {number}")).collect(),
    ];
    choices.into_iter().find(|labels| clashes.iter().all(|&(a, b)| labels[a] != labels[b]))
}

/// The program and the variant of a family named like `sort/curry`.
pub fn split(family: &str) -> Option<(&str, &str)> {
    family.rsplit_once('/').filter(|(_, variant)| !variant.is_empty() && !variant.contains([':', '{', '}']))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn labelled(settings: &[serde_json::Value]) -> Option<String> {
        let header = |settings| json!({ "settings": settings, "inputs": [{ "name": "sort" }] });
        let headers: Vec<Header> =
            settings.iter().map(|at| serde_json::from_value(header(at)).unwrap()).collect();
        let paths = ["a/old.jsonl", "a/new.jsonl", "b/old.jsonl", "b/new.jsonl"].map(PathBuf::from);
        labels(&headers, &paths[..headers.len()], vec![String::new(); headers.len()])
            .map(|labels| labels.join("|"))
    }

    #[test]
    fn files_are_labelled_by_what_differs() {
        let run =
            |fix: &str, machine: &str| json!({ "fix": fix, "machines": [machine], "timeout": fix.len() });
        let apart =
            [run("curry", "iam"), run("curry", "kam"), run("inlining", "iam"), run("inlining", "kam")];
        assert_eq!(labelled(&apart).unwrap(), "curry|curry|inlining|inlining");
        assert_eq!(labelled(&apart[..2]), None);
        assert_eq!(labelled(&[json!({}), json!({ "fix": "turing" })]).unwrap(), "default|turing");
        let goals = [json!({ "depth": "3", "nf": false }), json!({ "depth": "auto", "nf": true })];
        assert_eq!(labelled(&goals).unwrap(), "depth 3|nf");
        let libraries = [json!({ "with": ["lib/church.lam"] }), json!({ "with": ["scott.lam"] })];
        assert_eq!(labelled(&libraries).unwrap(), "church|scott");
        assert_eq!(labelled(&[json!({}), json!({})]).unwrap(), "old|new");
        assert_eq!(labelled(&[json!({}), json!({}), json!({})]).unwrap(), "a old|a new|b old");
        assert_eq!(labelled(&[json!({ "param": "n=1..9" }), json!({ "param": "n=10..20" })]), None);
        assert_eq!(
            labelled(&[json!({ "param": "n=1..9" }), json!({ "param": "n=1..20" })]).unwrap(),
            "old|new"
        );
    }
}
