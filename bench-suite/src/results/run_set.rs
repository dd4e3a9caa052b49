//! Which runs have a record, in about a bit each.

use std::collections::HashMap;

/// Pages are sparse, so a damaged index cannot claim much memory.
#[derive(Default)]
pub struct RunSet(Vec<(String, HashMap<u64, [u64; 16]>)>);

fn locate(index: u64) -> (u64, usize, u64) {
    (index >> 10, (index >> 6) as usize & 15, 1 << (index & 63))
}

impl RunSet {
    pub fn contains(&self, machine: &str, index: u64) -> bool {
        let (page, word, bit) = locate(index);
        let pages = self.0.iter().find(|(name, _)| name == machine);
        pages.and_then(|(_, pages)| pages.get(&page)).is_some_and(|page| page[word] & bit != 0)
    }

    /// Says whether the run is new.
    pub fn insert(&mut self, machine: &str, index: u64) -> bool {
        let (page, word, bit) = locate(index);
        let at = self.0.iter().position(|(name, _)| name == machine).unwrap_or_else(|| {
            self.0.push((machine.to_owned(), HashMap::new()));
            self.0.len() - 1
        });
        let word = &mut self.0[at].1.entry(page).or_default()[word];
        std::mem::replace(word, *word | bit) & bit == 0
    }
}
