//! Words with mathematics among them.

use std::fmt;

use crate::laws::Law;
use crate::results::{Measure, Record, words};
use crate::show::{number, when};

#[derive(Clone)]
pub struct Text(pub Vec<Span>);

#[derive(Clone)]
pub enum Span {
    Words(String),
    Math(String),
}

/// Joins strings and texts.
macro_rules! text {
    ($($part:expr),*) => { Text([$(Text::from($part).0),*].concat()) };
}
pub(crate) use text;

impl Text {
    /// Only for what liam itself has written: a law, or a number.
    pub fn math(formula: impl Into<String>) -> Self {
        Self(vec![Span::Math(formula.into())])
    }

    /// To three figures, from its decimal logarithm.
    pub fn ratio(log10: f64) -> Self {
        let figures = (10f64.powf(log10 - log10.floor()) * 100.0).round() / 100.0;
        Self::math(number::from_log(log10.floor() + figures.log10()) + "×")
    }

    /// With ≥ for a lower bound, ≈ for a rounded count and * for a prediction; a dash if there is none.
    pub fn cost(record: Option<&Record>, measure: Measure) -> Self {
        let Some((record, count)) = record.zip(record.and_then(|at| measure.count(at))) else {
            return "–".into();
        };
        let sign = words::signs(record.result.is_limit(), measure.is_rounded(record))[0].trim_end();
        text![Self::math(sign.to_owned() + &number::count(&count)), when(record.predicted, words::PREDICTED)]
    }

    /// A law's leading term, or else its class.
    pub fn leading(law: &Law) -> Self {
        let class = law.class().name().replace("exponential", "exp.");
        law.leading().or(law.log_leading()).map_or(class.into(), Self::math)
    }

    /// Of its clauses, only a class and the words between formulas are no mathematics.
    pub fn law(law: &Law) -> Self {
        let whole = law.to_string().replace("; between them ", "\n; between them \n").replace(": ", "\n: \n");
        let is_math = |part: &str| !part.starts_with([';', ':']) && !part.starts_with(law.class().name());
        Self(whole.lines().map(|it| if is_math(it) { Span::Math } else { Span::Words }(it.into())).collect())
    }
}

impl<S: Into<String>> From<S> for Text {
    fn from(words: S) -> Self {
        Self(vec![Span::Words(words.into())])
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(Span::Words(text) | Span::Math(text))| f.write_str(text))
    }
}
