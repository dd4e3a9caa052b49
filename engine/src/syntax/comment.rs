//! Line and block comments.

use super::alphabet::{first_line, in_name};

/// The length of the line comment that starts `rest`, if one does.
pub(super) fn comment(rest: &str) -> Option<usize> {
    let starts = match rest.as_bytes() {
        [b'-', b'-', ..] | [b'/', b'/', ..] | [b'%', ..] => true,
        [b'#', ..] => directive(rest).is_none(),
        _ => false,
    };
    starts.then(|| first_line(rest).len())
}

/// The inside of a block comment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    opener: &'static str,
    closer: &'static str,
    depth: usize,
}

impl Block {
    /// The comment that the first two bytes of `rest` open.
    pub fn opened_by(rest: &str) -> Option<Self> {
        let kinds = [("/*", "*/"), ("(*", "*)"), ("{-", "-}")];
        let (opener, closer) = kinds.into_iter().find(|(opener, _)| rest.starts_with(opener))?;
        Some(Self { opener, closer, depth: 1 })
    }

    /// Reads on, and gives the place after the comment if it ends in `text`. ML's and Haskell's nest.
    pub fn end_in(&mut self, text: &str) -> Option<usize> {
        let mut at = 0;
        while let Some(pair) = text.as_bytes().get(at..at + 2) {
            if pair == self.closer.as_bytes() {
                (self.depth, at) = (self.depth - 1, at + 2);
            } else if pair == self.opener.as_bytes() && self.opener != "/*" {
                (self.depth, at) = (self.depth + 1, at + 2);
            } else {
                at += 1;
            }
            if self.depth == 0 {
                return Some(at);
            }
        }
        None
    }
}

/// The length of the word for the C preprocessor that starts `rest`, if one does.
pub(super) fn directive(rest: &str) -> Option<usize> {
    let whole = |word: &&str| rest.strip_prefix(word).is_some_and(|after| !after.starts_with(in_name));
    ["#define", "#include"].into_iter().find(whole).map(str::len)
}
