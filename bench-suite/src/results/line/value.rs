//! The values of a record as JSON, in the very bytes that serde would write.

use std::borrow::Cow;

use serde::Serialize;

use crate::results::{Digest, Exact, Transitions, Verdict};

pub trait Value {
    fn write(&self, out: &mut Vec<u8>);
}

impl Value for u64 {
    #[inline(always)]
    fn write(&self, out: &mut Vec<u8>) {
        match *self {
            digit @ ..10 => out.push(b'0' + digit as u8),
            n @ ..100 => out.extend_from_slice(&[b'0' + n as u8 / 10, b'0' + n as u8 % 10]),
            n => write_long(n, out),
        }
    }
}

#[inline(never)]
fn write_long(n: u64, out: &mut Vec<u8>) {
    match n {
        ..1000 => out.extend_from_slice(&[n / 100, n / 10 % 10, n % 10].map(|digit| b'0' + digit as u8)),
        1000..=Exact::LARGEST_NUMBER => out.extend_from_slice(itoa::Buffer::new().format(n).as_bytes()),
        _ => Json(Exact(n.into())).write(out),
    }
}

impl Value for &Exact {
    #[inline(always)]
    fn write(&self, out: &mut Vec<u8>) {
        match self.0.to_u64() {
            Some(n) => n.write(out),
            None => Json(self).write(out),
        }
    }
}

/// Without a branch, so that many bytes are tested at once.
fn has(text: &str, is_wanted: impl Fn(u8) -> bool) -> bool {
    text.bytes().fold(false, |found, byte| found | is_wanted(byte))
}

impl Value for &str {
    fn write(&self, out: &mut Vec<u8>) {
        const IS_ESCAPED: [bool; 256] = {
            let (mut table, mut byte) = ([false; 256], 0u8);
            while byte < 128 {
                table[byte as usize] = matches!(byte, ..b' ' | b'"' | b'\\');
                byte += 1;
            }
            table
        };
        if has(self, |byte| IS_ESCAPED[usize::from(byte)]) {
            return Json(self).write(out);
        }
        write_plain(self, out);
    }
}

/// For a text with nothing to escape.
#[inline(always)]
fn write_plain(text: &str, out: &mut Vec<u8>) {
    out.push(b'"');
    out.extend_from_slice(text.as_bytes());
    out.push(b'"');
}

/// A borrowed name is a machine's or a rule's, and has nothing to escape.
impl Value for &Cow<'static, str> {
    #[inline(always)]
    fn write(&self, out: &mut Vec<u8>) {
        match self {
            Cow::Borrowed(own) => write_plain(own, out),
            Cow::Owned(other) => other.as_str().write(out),
        }
    }
}

/// A term's text, in which every few bytes are a backslash.
pub struct TermText<'t>(pub &'t str);

impl Value for TermText<'_> {
    fn write(&self, out: &mut Vec<u8>) {
        if has(self.0, |byte| (byte < b' ') | (byte == b'"')) {
            return Json(self.0).write(out);
        }
        out.push(b'"');
        for chunk in self.0.as_bytes().chunks(127) {
            // A backslash is doubled by passing over the one that is there. A `u8` is always in bounds.
            let (mut doubled, mut len) = ([b'\\'; 256], 0u8);
            for &byte in chunk {
                doubled[usize::from(len)] = byte;
                len += 1 + u8::from(byte == b'\\');
            }
            out.extend_from_slice(&doubled[..len.into()]);
        }
        out.push(b'"');
    }
}

impl Value for &Verdict {
    #[inline(always)]
    fn write(&self, out: &mut Vec<u8>) {
        match self {
            Verdict::Abstraction => out.extend_from_slice(br#"{"kind":"abstraction""#),
            Verdict::Bound { index, args } => {
                out.extend_from_slice(br#"{"kind":"bound","index":"#);
                index.write(out);
                out.extend_from_slice(br#","args":"#);
                args.write(out);
            }
            Verdict::Normal { term } => {
                out.extend_from_slice(br#"{"kind":"normal","term":"#);
                TermText(term).write(out);
            }
            other => return Json(other).write(out),
        }
        out.push(b'}');
    }
}

pub struct Seconds(pub f64);

impl Value for Seconds {
    /// Most runs take under ten microseconds, and the shortest form of so few nanoseconds needs no search.
    fn write(&self, out: &mut Vec<u8>) {
        let nanoseconds = (self.0 * 1e9 + 0.5) as u32;
        if !(1..10_000).contains(&nanoseconds) || f64::from(nanoseconds) / 1e9 != self.0 {
            return Json(self.0).write(out);
        }
        let exponent = nanoseconds.ilog10();
        let scaled = nanoseconds * [1000, 100, 10, 1][exponent as usize];
        let [a, b, c, d] =
            [scaled / 1000, scaled / 100 % 10, scaled / 10 % 10, scaled % 10].map(|digit| b'0' + digit as u8);
        let unneeded = [(10, 1), (100, 1), (1000, 2)]
            .map(|(round, bytes)| usize::from(scaled.is_multiple_of(round)) * bytes);
        out.extend_from_slice(&[a, b'.', b, c, d]);
        out.truncate(out.len() - unneeded.iter().sum::<usize>());
        out.extend_from_slice(&[b'e', b'-', b'9' - exponent as u8]);
    }
}

/// Whatever is rare or needs escaping.
pub struct Json<T>(pub T);

impl<T: Serialize> Value for Json<T> {
    #[inline(never)]
    fn write(&self, out: &mut Vec<u8>) {
        serde_json::to_writer(out, &self.0).expect("these types are valid JSON, and memory takes any bytes");
    }
}

impl Value for &Transitions {
    fn write(&self, out: &mut Vec<u8>) {
        out.push(b'{');
        for (name, count) in &self.0 {
            name.write(out);
            out.push(b':');
            count.write(out);
            out.push(b',');
        }
        out.pop_if(|last| *last == b',');
        out.push(b'}');
    }
}

impl Value for Digest {
    fn write(&self, out: &mut Vec<u8>) {
        let mut text = [b'"'; 18];
        (0..16)
            .for_each(|digit| text[16 - digit] = b"0123456789abcdef"[(self.0 >> (4 * digit)) as usize & 15]);
        out.extend_from_slice(&text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_written_as_serde_writes_them() {
        for seconds in (0..10_100).map(|nanoseconds| f64::from(nanoseconds) / 1e9).chain([1.5e-9, 60.0]) {
            let mut written = Vec::new();
            Seconds(seconds).write(&mut written);
            assert_eq!(written, serde_json::to_vec(&seconds).unwrap());
        }
    }

    #[test]
    fn results_and_numbers_are_written_as_serde_writes_them() {
        let terms = ["", "\\a. \"", "λ\n", &"\\".repeat(300), &"\\é. ".repeat(99)];
        let normal = terms.map(|term| Verdict::Normal { term: term.into() });
        let bound = (0..1200).map(|index| Verdict::Bound { index, args: index * index });
        for result in bound.chain(normal).chain([Verdict::Abstraction]) {
            let mut written = Vec::new();
            (&result).write(&mut written);
            assert_eq!(written, serde_json::to_vec(&result).unwrap());
        }
    }
}
