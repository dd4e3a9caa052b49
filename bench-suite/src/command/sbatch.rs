//! The user's options for `sbatch`, sorted by the job that they are meant for.

/// Options for the array of shards, and for the merge that follows it.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub array: Vec<String>,
    pub merge: Vec<String>,
    /// Whether they say how much memory to ask for. Slurm refuses two ways of saying it.
    pub set_memory: bool,
}

/// Whether `word` gives this option, which sbatch lets be shortened to its first `least` letters.
fn names(word: &str, long: &str, least: usize) -> bool {
    let name = word.strip_prefix("--").and_then(|rest| rest.split('=').next());
    name.is_some_and(|name| name.len() >= least && long.starts_with(name))
}

impl Options {
    pub fn sort(words: &[String]) -> Self {
        let (mut options, mut array_only) = (Self::default(), false);
        for word in words {
            // Any other word is the value of the option before it.
            if word.starts_with('-') {
                let short = word.starts_with("-a") || word.starts_with("-d");
                array_only = short || names(word, "array", 2) || names(word, "dependency", 3);
            }
            options.set_memory |=
                names(word, "mem", 3) || names(word, "mem-per-cpu", 9) || names(word, "mem-per-gpu", 9);
            options.array.push(word.clone());
            options.merge.extend((!array_only).then(|| word.clone()));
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
    fn any_way_of_asking_for_memory_is_seen() {
        for (line, sets) in [("--mem=1G", true), ("--mem-per-cpu 1G", true), ("--mem-bind=local", false)] {
            assert_eq!(sort(line).set_memory, sets, "{line}");
        }
    }
}
