//! The characters of blanks, names, operators and quotations.

pub(super) const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

pub(super) fn is_blank(c: char) -> bool {
    // These three end lines for some editors, so passing over them could join two terms.
    (c.is_whitespace() && !matches!(c, '\u{85}' | '\u{2028}' | '\u{2029}'))
        || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{1a}')
}

pub(super) fn is_lambda(c: char) -> bool {
    matches!(c, '\\' | 'λ' | '𝛌' | '𝜆' | '𝝀' | '𝝺' | '𝞴')
}

#[inline(always)]
pub(super) fn in_ascii_name(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte < 128 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\'';
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

pub(super) fn in_name(c: char) -> bool {
    if c.is_ascii() {
        return in_ascii_name(c as u8);
    }
    // XID_Continue adds combining accents. It also has a middle dot, which would hide a mistyped `.`.
    let letter = c.is_alphanumeric() || (unicode_ident::is_xid_continue(c) && c != '·');
    (letter || c == '′' || c == '’') && !is_lambda(c)
}

/// The length of the name that starts `rest`. A hyphen joins two parts, as in `is-zero?`.
pub(super) fn name_length(rest: &str) -> usize {
    let goes_on = |&(at, c): &(usize, char)| match c {
        '-' => rest[at + 1..].starts_with(in_name),
        _ => in_name(c) || c == '?' || c == '!',
    };
    rest.char_indices().find(|place| !goes_on(place)).map_or(rest.len(), |(at, _)| at)
}

/// `rest`, up to the end of its line.
pub(super) fn first_line(rest: &str) -> &str {
    &rest[..rest.find(LINE_ENDS).unwrap_or(rest.len())]
}

fn is_sign(c: char) -> bool {
    matches!(
        c,
        '+' | '-' | '*' | '/' | '<' | '>' | '=' | '&' | '|' | '!' | '?' | '~' | '@' | '$' | '¬' | '×' | '÷'
    ) || (matches!(c, '\u{2200}'..='\u{22ff}') && !matches!(c, '≡' | '≔'))
}

/// The length of the signs that start `rest`, up to any comment.
pub(super) fn operator_length(rest: &str) -> usize {
    let ends = |&(at, c): &(usize, char)| {
        !is_sign(c) || ["--", "//", "/*"].iter().any(|opener| rest[at..].starts_with(opener))
    };
    rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at)
}

/// Whether a name is made of signs.
#[inline]
pub(crate) fn is_operator(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_alphanumeric() && (is_sign(c) || c == '^'))
}

/// Word processors curl quotation marks.
pub(super) const QUOTES: [char; 3] = ['"', '“', '”'];

/// The length of the quotation that starts `rest`, if one does.
pub(super) fn quoted(rest: &str) -> Option<usize> {
    let inside = rest.strip_prefix(QUOTES)?;
    let end = inside.find(|c| QUOTES.contains(&c) || LINE_ENDS.contains(&c))?;
    Some(rest.len() - inside[end..].strip_prefix(QUOTES)?.len())
}
