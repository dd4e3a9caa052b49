//! Users' text stays text, in every format.

use std::fmt::Write;

use super::plain;

/// For HTML and SVG, in content and in attributes.
pub fn markup(text: &str) -> String {
    let text = plain(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    askama::filters::escape(text, askama::filters::Html)
        .map(|escaped| escaped.to_string())
        .unwrap_or_default()
}

/// JSON that is safe inside a `script` element.
pub fn script(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default().replace('<', r"\u003c")
}

pub fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for c in plain(text).chars() {
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' | '!' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// A leading apostrophe keeps a spreadsheet from reading a formula.
pub fn cell(text: &str) -> String {
    let formula = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if formula { format!("'{text}") } else { text.to_owned() }
}

const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "nu", "xi", "circ", "pi", "rho", "varsigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

/// For LaTeX's text mode, needing no package. What pdflatex has no glyph for becomes its code point.
pub fn latex(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        let symbol = match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{c}"),
            // Braces stop ligatures, and keep a row's first character from joining the `\\` before it.
            '[' | ']' | '*' | '-' | '`' | '\'' => format!("{{{c}}}"),
            '<' | '>' | '|' => format!("${c}$"),
            '\\' => r"$\backslash$".into(),
            '–' => "{--}".into(),
            '^' => r"\^{}".into(),
            '~' => r"$\sim$".into(),
            '"' => r"\texttt{\char34}".into(),
            'Ð' | 'Þ' | 'ð' | 'þ' => format!("{{[}}U+{:04X}{{]}}", u32::from(c)),
            'α'..='ω' => format!(r"$\{}$", GREEK[c as usize - 'α' as usize]),
            _ => match math(c) {
                Some(command) => format!(r"${command}$"),
                None if matches!(c, ' '..='~' | 'À'..='ÿ') => c.into(),
                None => format!("{{[}}U+{:04X}{{]}}", u32::from(c)),
            },
        };
        let _ = write!(escaped, "{symbol}");
    }
    escaped
}

fn math(c: char) -> Option<&'static str> {
    Some(match c {
        'µ' => r"\mu",
        'Ω' => r"\Omega",
        'Λ' => r"\Lambda",
        '×' => r"\times",
        '÷' => r"\div",
        '−' => "-",
        '⁰' => "^0",
        '¹' => "^1",
        '²' => "^2",
        '³' => "^3",
        '⁴' => "^4",
        '⁵' => "^5",
        '⁶' => "^6",
        '⁷' => "^7",
        '⁸' => "^8",
        '⁹' => "^9",
        '₂' => "_2",
        '∼' => r"\sim",
        '†' => r"\dagger",
        '≥' => r"\geq",
        '≈' => r"\approx",
        '…' => r"\ldots",
        '·' => r"\cdot",
        '•' => r"\bullet",
        '⟨' => r"\langle",
        '⟩' => r"\rangle",
        '←' => r"\leftarrow",
        '↓' => r"\downarrow",
        '↑' => r"\uparrow",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text() {
        assert!(!markup("<a href=\"x\">&'\u{0}").contains(['<', '>', '"', '\'', '\0']));
        assert_eq!(script(&"</script>"), r#""\u003c/script>""#);
        assert_eq!(markdown("a|[b](c)<i>\n"), "a\\|\\[b\\](c)&lt;i&gt;\u{fffd}");
        assert_eq!([cell("=1+1"), cell(" @x"), cell("a=1")], ["'=1+1", "' @x", "a=1"]);
        assert_eq!(latex(r"a_b&50%\input{x}λ語"), r"a\_b\&50\%$\backslash$input\{x\}$\lambda${[}U+8A9E{]}");
    }
}
