//! Which results files hold variants of the same programs, and what to call each.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::Path;

use super::survey::Survey;
use crate::results::Header;

/// Whether a setting only chooses which runs are made, and for how long. Every other one changes their counts.
fn is_selecting(name: &str) -> bool {
    let names = ["machines", "filter", "name", "timeout", "repeat", "prove", "space", "pure"];
    name.starts_with("max_") || name.starts_with("external") || names.contains(&name)
}

/// Each setting's value, and its label in a word or two: `curry`, `depth 3`, `nf`, `k=2`.
type Described = BTreeMap<String, (String, String)>;

fn describe(header: &Header) -> Described {
    let setting = |name: &String| {
        let (value, flag) = (header.settings.get(name), name.replace('_', "-"));
        let label = match &*value {
            _ if name == "depth" && header.settings.get("nf") == "true" => String::new(),
            "false" => String::new(),
            "true" => flag,
            _ if name == "tape" => value.replace('{', "^").replace(['}', '/', ':'], ""),
            _ if name == "depth" || value.starts_with(char::is_numeric) => format!("{flag} {value}"),
            _ => value
                .split(',')
                .filter_map(|at| Path::new(at).file_stem()?.to_str())
                .collect::<Vec<_>>()
                .join(" "),
        };
        (name.clone(), (value, label))
    };
    // The size is the parameter with several values, or else the first. The others are settings.
    let mut params = header.settings.list("param");
    let size = params.iter().position(|param| param.contains([',', '.'])).unwrap_or(0);
    params.drain(size..params.len().min(size + 1));
    let fixed = params.iter().map(|param| {
        let name = param.split('=').next().unwrap_or_default();
        (format!("param {name}"), (param.to_string(), param.to_string()))
    });
    let names = header.settings.0.keys().filter(|name| !["machines", "param"].contains(&name.as_str()));
    names.map(setting).chain(fixed).collect()
}

/// The names of the settings on which the files do not all agree.
fn differing(files: &[&Survey]) -> BTreeSet<String> {
    let all: Vec<Described> = files.iter().map(|file| describe(&file.header)).collect();
    let differs = |name: &&String| all.iter().any(|at| at.get(*name) != all[0].get(*name));
    all.iter().flat_map(Described::keys).filter(differs).cloned().collect()
}

/// Those of them that change the counts.
pub fn defining(files: &[&Survey]) -> BTreeSet<String> {
    differing(files).into_iter().filter(|name| !is_selecting(name)).collect()
}

/// Whether some differ in their programs, as under two fixed points, and not only in their runs.
pub fn differ_in_programs(files: &[&Survey]) -> bool {
    defining(files).iter().any(|name| name != "depth" && name != "nf")
        || pairs(files.len()).any(|(a, b)| files[a].has_other_programs(files[b]))
}

pub fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|later| (0..later).map(move |earlier| (earlier, later)))
}

/// Whether two files hold runs that cannot be joined: of different variants, or the same runs twice.
/// If none of the earlier ones finished, the later are only a second try.
fn clash(a: &Survey, b: &Survey) -> bool {
    let shards = a.header.shard.zip(b.header.shard);
    let other_shards = shards.is_some_and(|(a, b)| a.count == b.count && a.index != b.index);
    let same_machines = a.header.settings.get("machines") == b.header.settings.get("machines");
    let repeats = same_machines && !other_shards && a.sizes == b.sizes && a.has_answers;
    let share_inputs = || {
        let names: HashSet<&String> = a.header.inputs.iter().map(|input| &input.name).collect();
        b.header.inputs.iter().any(|input| names.contains(&input.name))
    };
    ((repeats || !defining(&[a, b]).is_empty()) && share_inputs()) || a.has_other_programs(b)
}

/// For each file, the first of those that it can be joined with.
fn leaders(files: &[&Survey], clashes: &[(usize, usize)]) -> Vec<usize> {
    let mut leaders: Vec<usize> = Vec::new();
    for at in 0..files.len() {
        let admits = |leader: &usize| {
            defining(&[files[*leader], files[at]]).is_empty()
                && clashes.iter().all(|&(earlier, later)| later != at || leaders[earlier] != *leader)
        };
        leaders.push(leaders.iter().copied().find(admits).unwrap_or(at));
    }
    leaders
}

/// A label for each file, if some must be kept apart: the settings in which they differ, or failing
/// that the fixed points of their first records, or their names. Files with one label are joined.
pub fn labels(files: &[&Survey]) -> Option<Vec<String>> {
    let clashes: Vec<_> = pairs(files.len()).filter(|&(a, b)| clash(files[a], files[b])).collect();
    clashes.first()?;
    let by_settings = |names: BTreeSet<String>, file: &Survey| {
        let words = describe(&file.header).into_iter().filter(|(name, _)| names.contains(name));
        let words: Vec<String> = words.map(|(_, (_, word))| word).filter(|word| !word.is_empty()).collect();
        if words.is_empty() { "default".into() } else { words.join(", ") }
    };
    let choices: [&dyn Fn(usize) -> String; 6] = [
        &|at| by_settings(defining(files), files[at]),
        &|at| files[at].fix.clone().unwrap_or("default".into()),
        &|at| by_settings(differing(files), files[at]),
        &|at| files[at].path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        &|at| files[at].path.to_string_lossy().replace('/', " "),
        &|at| format!("file {}", at + 1),
    ];
    let leaders = leaders(files, &clashes);
    let mut labels = choices.iter().map(|label| leaders.iter().map(|at| label(*at)).collect::<Vec<String>>());
    labels.find(|labels| clashes.iter().all(|&(a, b)| labels[a] != labels[b]))
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::results::Digest;

    /// Each file has its settings, its first size of three, and a number for its program's text.
    fn labelled(files: &[(Value, u32, u64)]) -> Option<String> {
        let survey = |((settings, first, text), path): (&(Value, u32, u64), &str)| Survey {
            header: serde_json::from_value(json!({
                "settings": settings, "inputs": [{ "name": "sort" }], "programs": { "sort": Digest(*text) },
            }))
            .unwrap(),
            path: path.into(),
            has_answers: true,
            sizes: [("sort".into(), (*first..first + 3).collect())].into(),
            ..Survey::default()
        };
        let files: Vec<Survey> = files.iter().zip(["a/old", "a/new", "b/old", "b/new"]).map(survey).collect();
        labels(&files.iter().collect::<Vec<_>>()).map(|labels| labels.join("|"))
    }

    fn by_settings(settings: &[Value]) -> Option<String> {
        labelled(&settings.iter().map(|at| (at.clone(), 1, 0)).collect::<Vec<_>>())
    }

    #[test]
    fn files_are_labelled_by_what_differs() {
        let run = |fix: &str, machine| json!({ "fix": fix, "machines": [machine], "timeout": fix.len() });
        let apart =
            [run("curry", "iam"), run("curry", "kam"), run("inlining", "iam"), run("inlining", "kam")];
        assert_eq!(by_settings(&apart).unwrap(), "curry|curry|inlining|inlining");
        assert_eq!(by_settings(&apart[..2]), None);
        assert_eq!(by_settings(&[json!({}), json!({ "fix": "turing" })]).unwrap(), "default|turing");
        let goals = [json!({ "depth": "3", "nf": false }), json!({ "depth": "auto", "nf": true })];
        assert_eq!(by_settings(&goals).unwrap(), "depth 3|nf");
        let libraries = [json!({ "with": ["lib/church.lam"] }), json!({ "with": ["scott.lam"] })];
        assert_eq!(by_settings(&libraries).unwrap(), "church|scott");
        assert_eq!(by_settings(&[json!({}), json!({})]).unwrap(), "old|new");
        assert_eq!(by_settings(&[json!({}), json!({}), json!({})]).unwrap(), "a old|a new|b old");
    }

    #[test]
    fn ranges_of_one_program_are_joined_and_no_others() {
        let run = |k: u32, first: u32, text, machine: &str| {
            let params = [format!("k={k}"), format!("n={first}..{}", first + 2)];
            (json!({ "param": params, "machines": [machine] }), first, text)
        };
        assert_eq!(labelled(&[run(2, 1, 0, "kam"), run(2, 4, 0, "kam"), run(2, 3, 0, "kam")]), None);
        assert_eq!(labelled(&[run(2, 1, 0, "kam"), run(9, 4, 1, "kam")]).unwrap(), "k=2|k=9");
        let edited = [run(2, 1, 0, "kam"), run(2, 4, 1, "kam"), run(2, 1, 0, "iam"), run(2, 4, 1, "iam")];
        assert_eq!(labelled(&edited).unwrap(), "old|new|old|new");
    }
}
