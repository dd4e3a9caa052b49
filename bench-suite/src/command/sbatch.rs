//! The user's options for `sbatch`, sorted by the job that they are meant for.

/// Options for the array of shards, and for the merge that follows it.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub array: Vec<String>,
    pub merge: Vec<String>,
    /// Those that name clusters. The merge has them only if sbatch does not say where the array went.
    pub clusters: Vec<String>,
    /// Whether they say how much memory to ask for. Slurm refuses two ways of saying it.
    pub set_memory: bool,
}

/// The short options that take no value, and so may share a word with those after them, as in `-HQ`.
const SWITCHES: [char; 8] = ['h', 'H', 'O', 'Q', 's', 'v', 'V', 'W'];

/// Whether `word` gives this option, which sbatch lets be shortened to its first `least` letters.
fn names(word: &str, long: &str, least: usize) -> bool {
    let name = word.strip_prefix("--").and_then(|rest| rest.split('=').next());
    name.is_some_and(|name| name.len() >= least && long.starts_with(name))
}

/// A word for each option in it.
fn unbundled(word: &str) -> Vec<String> {
    let Some(letters) = word.strip_prefix('-').filter(|rest| rest.starts_with(SWITCHES)) else {
        return vec![word.to_owned()];
    };
    let last = letters.trim_start_matches(SWITCHES);
    let switches = letters[..letters.len() - last.len()].chars().map(|letter| format!("-{letter}"));
    switches.chain((!last.is_empty()).then(|| format!("-{last}"))).collect()
}

enum Use {
    Both,
    Array,
    Clusters,
    /// `--quiet` would hide the array's id, which the merge needs. The script prints one line anyway.
    Neither,
}

impl Use {
    fn of(option: &str) -> Self {
        let is =
            |short: &str, long: &str, least: usize| option.starts_with(short) || names(option, long, least);
        if is("-a", "array", 2) || is("-d", "dependency", 3) {
            Self::Array
        } else if is("-M", "clusters", 7) {
            Self::Clusters
        } else if is("-Q", "quiet", 2) {
            Self::Neither
        } else {
            Self::Both
        }
    }
}

impl Options {
    pub fn sort(words: &[String]) -> Self {
        let (mut options, mut current) = (Self::default(), Use::Both);
        for word in words.iter().flat_map(|word| unbundled(word)) {
            // Any other word is the value of the option before it.
            if word.starts_with('-') {
                current = Use::of(&word);
            }
            options.set_memory |=
                names(&word, "mem", 3) || names(&word, "mem-per-cpu", 9) || names(&word, "mem-per-gpu", 9);
            match current {
                Use::Both => options.merge.push(word.clone()),
                Use::Clusters => options.clusters.push(word.clone()),
                Use::Array => {}
                Use::Neither => continue,
            }
            options.array.push(word);
        }
        options
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sort(line: &str) -> Options {
        Options::sort(&line.split(' ').map(String::from).collect::<Vec<_>>())
    }

    #[test]
    fn the_merge_is_no_array_and_waits_only_for_the_shards() {
        let options = sort("--array=1-4%2 -A lab -d afterok:7 --dep=after:8 -a3 --time 5 --deadline=noon");
        assert_eq!(options.merge.join(" "), "-A lab --time 5 --deadline=noon");
        assert_eq!(options.array.len(), 10);
    }

    #[test]
    fn quiet_is_dropped_and_clusters_are_set_apart_however_they_are_spelt() {
        let options = sort("--quiet --qui -HQMa -M b,c --cluster=d --cluster-constraint=e --qos=f -JQ");
        assert_eq!(options.merge.join(" "), "-H --cluster-constraint=e --qos=f -JQ");
        assert_eq!(options.clusters.join(" "), "-Ma -M b,c --cluster=d");
        assert_eq!(options.array.len(), 8);
    }

    #[test]
    fn any_way_of_asking_for_memory_is_seen() {
        for (line, sets) in [("--mem=1G", true), ("--mem-per-cpu 1G", true), ("--mem-bind=local", false)] {
            assert_eq!(sort(line).set_memory, sets, "{line}");
        }
    }
}
