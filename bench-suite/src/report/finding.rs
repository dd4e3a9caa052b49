//! One finding: a headline, and the sentences that bear it out.

/// Longer lists are cut.
const MOST_LISTED: usize = 12;

#[derive(Default)]
pub struct Finding {
    pub headline: String,
    pub text: String,
    /// The terms that the text names, each after its name.
    pub terms: Vec<(String, String)>,
    pub alert: bool,
}

impl Finding {
    pub fn new(headline: String, sentences: Vec<String>) -> Self {
        Self { headline, text: sentences.join(" "), ..Self::default() }
    }
}

/// `a, b and c`.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > MOST_LISTED {
        let more = items.drain(MOST_LISTED - 1..).count();
        items.push(format!("{more} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
