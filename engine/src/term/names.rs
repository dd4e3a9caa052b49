//! The names of a term's variables.

use hashbrown::HashSet;

/// Numbered names, in one string.
#[derive(Clone, Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<u32>,
}

impl Names {
    /// The first `count` of the [`fresh`] names, where none is taken.
    pub fn first_fresh(count: usize) -> Self {
        if let Some(letters) = "abcdefghijklmnopqrstuvwxyz".get(..count) {
            return Self { text: letters.to_owned(), ends: (1..count as u32 + 1).collect() };
        }
        let mut names = Self::default();
        fresh(&HashSet::new()).take(count).for_each(|name| _ = names.push(&name));
        names
    }

    #[inline]
    pub fn push(&mut self, name: &str) -> u32 {
        if self.ends.capacity() == 0 {
            *self = Self { text: String::with_capacity(32), ends: Vec::with_capacity(16) };
        }
        match *name.as_bytes() {
            [letter @ ..128] => self.text.push(letter.into()),
            _ => self.text.push_str(name),
        }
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
        &self.text[self.span(name)]
    }

    /// Quicker than [`get`](Self::get), as bytes need no check of their bounds between characters.
    #[inline]
    pub fn bytes(&self, name: u32) -> &[u8] {
        &self.text.as_bytes()[self.span(name)]
    }

    #[inline]
    fn span(&self, name: u32) -> std::ops::Range<usize> {
        let start = name.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        start as usize..self.ends[name as usize] as usize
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
