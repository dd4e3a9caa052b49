//! Words and numbers for people.

pub mod escape;
pub mod markup;
pub mod number;
pub mod progress;
pub mod table;

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::io::{self, BufWriter, StdoutLock, Write};

pub fn stdout() -> BufWriter<StdoutLock<'static>> {
    BufWriter::new(io::stdout().lock())
}

/// Writes a line to standard error, whose being closed is no reason to stop.
pub fn note(message: impl Display) {
    let line = format!("{message}\n");
    progress::above(|| drop(io::stderr().write_all(line.as_bytes())));
}

pub fn warning(message: impl Display) {
    let line = format!("warning: {message}");
    if progress::is_news(&line) {
        note(line);
    }
}

pub fn error(message: impl Display) {
    note(format_args!("error: {message}"));
}

/// A user's text on one line, with nothing in it that a terminal would obey.
pub fn plain(text: &str) -> Cow<'_, str> {
    if text.contains(char::is_control) {
        text.replace(char::is_control, "\u{fffd}").into()
    } else {
        text.into()
    }
}

/// At most `most` characters, the cut marked.
pub fn shorten(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most - 1).filter(|&(cut, c)| cut + c.len_utf8() < text.len()) {
        Some((cut, _)) => format!("{}…", &text[..cut]).into(),
        None => text.into(),
    }
}

/// Prints no more than is kept, since a token or a term can be huge.
pub fn clipped(value: impl Display, width: usize) -> String {
    struct Clip(String, usize);
    impl fmt::Write for Clip {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            text.chars().try_for_each(|c| {
                self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
                self.0.push(c);
                Ok(())
            })
        }
    }
    let mut clip = Clip(String::new(), width);
    if fmt::write(&mut clip, format_args!("{value}")).is_err() {
        clip.0.push('…');
    }
    clip.0
}

/// The start of a program's output, on one line and between quotes.
pub fn quoted(text: &str) -> String {
    let start = &text[..text.floor_char_boundary(200)];
    let escaped = start.replace('\\', r"\\").replace('\n', r"\n").replace('\t', r"\t").replace('"', "\\\"");
    format!("\"{}\"", plain(&shorten(&escaped, 42)))
}

/// A word that a POSIX shell reads back unchanged.
pub fn shell_word(word: &str) -> String {
    let safe = |c: char| c.is_ascii_alphanumeric() || "_-+=/.,:@".contains(c);
    if !word.is_empty() && word.chars().all(safe) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// `text`, or nothing.
pub fn when(condition: bool, text: &str) -> &str {
    if condition { text } else { "" }
}

/// `a, b and c`; of more than `most`, the first few and how many more.
pub fn listed(items: impl IntoIterator<Item = impl AsRef<str>>, most: usize) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| shorten(item.as_ref(), 80).into()).collect();
    if items.len() > most {
        let more = items.drain(most - 1..).count();
        items.push(format!("{more} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Without repeats, in the order of their first coming.
pub fn distinct<T: PartialEq>(all: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut distinct = Vec::new();
    for one in all {
        if !distinct.contains(&one) {
            distinct.push(one);
        }
    }
    distinct
}

/// Sorts machines as `liam machines` lists them, unknown ones last.
pub fn machine_rank(name: &str) -> usize {
    let all = liam_engine::Machine::ALL;
    all.iter().position(|machine| machine.name() == name).unwrap_or(all.len())
}
