//! Starts a batch from an earlier one's answers, so that only what reached a limit is run again.

use std::io::{BufWriter, Write};
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, bail};

use super::upgrade::{self, Fit, RELEASES, Unchanged};
use crate::corpus::Corpus;
use crate::plan::Plan;
use crate::results::{self, Header, Line, Reader, Settings};

const LIMITS: [&str; 3] = ["max_steps", "max_memory", "timeout"];

/// Writes `header`, then each record of the `earlier` file that has an answer. Gives their number.
/// `unlimited` is the batch's corpus as it is without the flags for limits.
pub fn carry_over(
    earlier: &Path,
    (header, corpus): (&Header, &Corpus),
    unlimited: Corpus,
    unstated: &[&str],
    out: impl Write,
) -> Result<u64> {
    let mut reader = Reader::open(earlier)?;
    let (mut troubles, as_before) = under_earlier_limits(&reader.header, header, unlimited);
    let fit = upgrade::fit(&reader.header, &as_before, corpus, unstated);
    if fit == Fit::Other && reader.header.format > 0 {
        troubles.extend(reader.header.differences(&as_before));
    }
    if !troubles.is_empty() {
        bail!("cannot take answers from {}: {}", earlier.display(), troubles.join("; "));
    }
    let unchanged = (fit == Fit::Grown).then(|| Unchanged::find(earlier, header, corpus)).transpose()?;
    let mut header = header.clone();
    header.note_computers_of(&reader.header);
    let (mut out, mut line, mut kept) = (BufWriter::new(out), Vec::new(), 0);
    results::push_line(&mut line, &header);
    out.write_all(&line)?;
    while let Some(read) = reader.next_line()? {
        let Line::Record(mut record) = read else { continue };
        if let Some(unchanged) = &unchanged {
            record.index = unchanged.index_of(&record);
        }
        let ours = record.index.is_some_and(|index| header.shard.is_none_or(|shard| shard.holds(index)));
        if ours && record.result.is_answer() {
            kept += 1;
            line.clear();
            record.push_line(&mut line);
            out.write_all(&line)?;
        }
    }
    out.flush()?;
    Ok(kept)
}

/// Why the earlier answers might not be this batch's, and the header that it would have under their limits.
fn under_earlier_limits(earlier: &Header, header: &Header, unlimited: Corpus) -> (Vec<String>, Header) {
    let mut as_before = header.clone();
    if earlier.format == 0 {
        return (vec!["`liam bench` did not write it".into()], as_before);
    }
    let mut troubles = Vec::new();
    for name in LIMITS {
        if limit(&header.settings, name) < limit(&earlier.settings, name) {
            let (option, before) = (name.replace('_', "-"), earlier.settings.get(name));
            troubles.push(format!("--{option} was {before}, and may only grow"));
        }
        as_before.settings.0.extend(earlier.settings.0.get(name).map(|value| (name.into(), value.clone())));
    }
    // A proof replaces only limits, so the answers are the same with and without.
    as_before.settings.0.remove("prove");
    as_before.settings.0.extend(earlier.settings.0.get("prove").map(|value| ("prove".into(), value.clone())));
    if let Some(shard) = earlier.shard.filter(|&shard| Some(shard) != header.shard) {
        troubles.push(format!("it is shard {shard}"));
    }
    match_digests(&mut as_before, earlier, unlimited);
    (troubles, as_before)
}

fn limit(settings: &Settings, name: &str) -> f64 {
    settings.get(name).parse().unwrap_or(0.0)
}

/// An input's digest covers its machines and limits. Each limit was either its own or the earlier batch's.
fn match_digests(header: &mut Header, earlier: &Header, mut corpus: Corpus) {
    let own: Vec<Plan> = corpus.entries.iter().map(|entry| entry.plan.clone()).collect();
    let whole = |name: &str| earlier.settings.get(name).parse().unwrap_or(0);
    let timeout = Duration::try_from_secs_f64(limit(&earlier.settings, "timeout")).unwrap_or_default();
    for release in std::iter::once(None).chain(RELEASES.iter().map(Some)) {
        release.inspect(|release| release.narrow(&mut corpus));
        if corpus.plan.machine_names().join(",") == earlier.settings.get("machines") {
            header.settings.0.insert("machines".into(), corpus.plan.machine_names().into());
        }
        for flagged in (0..8).rev() {
            if header.inputs == earlier.inputs {
                return;
            }
            for (entry, own) in corpus.entries.iter_mut().zip(&own) {
                entry.plan.max_steps = if flagged & 1 == 0 { own.max_steps } else { whole("max_steps") };
                entry.plan.max_memory = if flagged & 2 == 0 { own.max_memory } else { whole("max_memory") };
                entry.plan.timeout = if flagged & 4 == 0 { own.timeout } else { timeout };
            }
            let inputs = header.inputs.iter_mut().zip(&earlier.inputs);
            for ((ours, _), tried) in
                inputs.zip(corpus.digests()).filter(|((_, theirs), tried)| tried == *theirs)
            {
                *ours = tried;
            }
        }
    }
}
