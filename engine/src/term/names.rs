//! The names of a term's variables.

use hashbrown::HashSet;

/// Numbered names, in one string.
#[derive(Clone, Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<u32>,
}

impl Names {
    pub fn push(&mut self, name: &str) -> u32 {
        if self.ends.is_empty() {
            self.text.reserve(32);
            self.ends.reserve(16);
        }
        self.text.push_str(name);
        self.ends.push(self.text.len() as u32);
        self.ends.len() as u32 - 1
    }

    /// Adds all of `other`, and gives what that adds to their numbers.
    pub fn append(&mut self, other: &Self) -> u32 {
        let (first, start) = (self.ends.len() as u32, self.text.len() as u32);
        self.text.push_str(&other.text);
        self.ends.extend(other.ends.iter().map(|end| start + end));
        first
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.ends.len() as u32).map(|name| self.get(name))
    }

    pub fn get(&self, name: u32) -> &str {
        let start = name.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.text[start as usize..self.ends[name as usize] as usize]
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }
}

/// `a` … `z`, `a1` … `z1`, `a2` …, without those that are `taken`.
pub(crate) fn fresh<'a>(taken: &'a HashSet<&str>) -> impl Iterator<Item = String> + 'a {
    let name = |n: usize| match (char::from(b'a' + (n % 26) as u8), n / 26) {
        (letter, 0) => letter.to_string(),
        (letter, round) => format!("{letter}{round}"),
    };
    (0..).map(name).filter(|name| !taken.contains(name.as_str()))
}
