//! What a suite's TOML may say.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use liam_engine::Goal;
use liam_engine::data::Io;
use liam_engine::syntax::{Fix, Numerals};
use liam_engine::turing::Encoding;
use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer};
use toml::Spanned;

use crate::corpus::generators::RandomKind;
use crate::plan::shaping::Named;
use crate::plan::{self, Choices, Layer, Machines, Param, Shaping, Space, units};
use crate::sizes::Span;

/// Declares a table that takes the run settings beside its own keys. Flattening one struct into
/// another would lose both the check for unknown keys and the places of errors.
macro_rules! table {
    ($name:ident { $($(#[$attribute:meta])* $field:ident: $type:ty),* $(,)? }) => {
        #[derive(Debug, Deserialize)]
        #[serde(deny_unknown_fields, rename_all = "kebab-case")]
        pub struct $name {
            $($(#[$attribute])* pub $field: $type,)*
            #[serde(default)]
            #[allow(dead_code, reason = "a suite's own is for those who read the file")]
            pub about: String,
            #[serde(default, deserialize_with = "parsed")]
            machines: Option<Machines>,
            #[serde(default, deserialize_with = "depth")]
            depth: Option<Goal>,
            nf: Option<bool>,
            #[serde(default, deserialize_with = "parsed")]
            space: Option<Space>,
            #[serde(default, deserialize_with = "count")]
            max_steps: Option<u64>,
            #[serde(default, deserialize_with = "bytes")]
            max_memory: Option<u64>,
            #[serde(default, deserialize_with = "time")]
            timeout: Option<Duration>,
            #[serde(default, deserialize_with = "take")]
            take: Option<u64>,
            #[serde(default, deserialize_with = "list")]
            with: Vec<PathBuf>,
            #[serde(default, deserialize_with = "list")]
            param: Vec<Param>,
            #[serde(default, deserialize_with = "named")]
            fix: Option<Fix>,
            #[serde(default, deserialize_with = "named")]
            numerals: Option<Numerals>,
            #[serde(default)]
            letters: bool,
            #[serde(default)]
            any_order: bool,
            #[serde(default, deserialize_with = "named")]
            io: Option<Io>,
            input: Option<PathBuf>,
            input_text: Option<String>,
            tape: Option<String>,
            #[serde(default, deserialize_with = "named")]
            encoding: Option<Encoding>,
            #[serde(default, deserialize_with = "count")]
            max_brace_steps: Option<u64>,
        }

        impl $name {
            /// Its settings, whose paths start at `folder`.
            pub fn layer(&self, folder: &Path) -> anyhow::Result<Layer> {
                if (self.nf == Some(true) || self.take.is_some()) && self.depth.is_some() {
                    anyhow::bail!("`nf` or `take`, and `depth`, exclude each other");
                } else if self.input.is_some() && self.input_text.is_some() {
                    anyhow::bail!("`input` and `input-text` exclude each other");
                }
                let choices = Choices {
                    machines: self.machines.clone(),
                    externals: Vec::new(),
                    depth: self.depth.or((self.nf == Some(false)).then_some(Goal::Auto)),
                    nf: self.nf == Some(true),
                    take: self.take,
                    space: self.space,
                    max_steps: self.max_steps,
                    max_memory: self.max_memory,
                    timeout: self.timeout,
                };
                let library = |path: &PathBuf| if path.as_os_str() == "std" { path.clone() } else { folder.join(path) };
                let shaping = Shaping {
                    with: self.with.iter().map(library).collect(),
                    param: self.param.clone(),
                    fix: self.fix,
                    numerals: self.numerals,
                    letters: self.letters,
                    any_order: self.any_order,
                    io: self.io,
                    input: self.input.as_ref().map(|path| folder.join(path)),
                    input_text: self.input_text.clone(),
                    tape: self.tape.clone(),
                    encoding: self.encoding,
                    max_brace_steps: self.max_brace_steps,
                };
                Layer::new(choices, shaping)
            }
        }
    };
}

table!(Suite {
    #[expect(dead_code, reason = "checked on its own first, as a later format may have unknown keys")]
    format: Option<u32>,
    #[serde(default)]
    term: Vec<Spanned<TermTable>>,
    #[serde(default)]
    files: Vec<Spanned<FilesTable>>,
    #[serde(default)]
    family: Vec<Spanned<FamilyTable>>,
    #[serde(default)]
    random: Vec<Spanned<RandomTable>>,
    #[serde(default)]
    closed: Vec<Spanned<ClosedTable>>,
});

table!(TermTable {
    name: String,
    #[serde(rename = "as")]
    alias: Option<String>,
    text: Option<String>,
    file: Option<String>,
    normal_form: Option<String>,
    head_form: Option<String>,
    args: Option<u16>,
    #[serde(default)]
    unsolvable: bool,
    output: Option<String>,
});

table!(FilesTable {
    path: String,
    #[serde(rename = "as")]
    alias: Option<String>,
});

table!(FamilyTable {
    name: String,
    #[serde(rename = "as")]
    alias: Option<String>,
    text: Option<String>,
    file: Option<String>,
    normal_form: Option<String>,
    #[serde(default, deserialize_with = "sizes")]
    sizes: Option<Vec<u32>>,
    from: Option<u32>,
    to: Option<u32>,
    step: Option<u32>,
    factor: Option<u32>,
});

table!(RandomTable {
    name: Option<String>,
    #[serde(default)]
    kind: RandomKind,
    size: u32,
    count: u64,
    #[serde(default)]
    seed: u64,
});

table!(ClosedTable {
    name: Option<String>,
    #[serde(default, deserialize_with = "parsed")]
    bits: Option<Span>,
    #[serde(default, deserialize_with = "parsed")]
    nodes: Option<Span>,
});

/// Reads a number, a string or a list of strings as the text that the flag would take.
fn flag<'de, D: Deserializer<'de>, T>(
    input: D,
    parse: fn(&str) -> Result<T, String>,
) -> Result<Option<T>, D::Error> {
    struct AsText;
    impl<'de> Visitor<'de> for AsText {
        type Value = String;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a number, a string or a list of strings")
        }

        fn visit_i64<E>(self, n: i64) -> Result<String, E> {
            Ok(n.to_string())
        }

        fn visit_f64<E>(self, n: f64) -> Result<String, E> {
            Ok(n.to_string())
        }

        fn visit_str<E>(self, text: &str) -> Result<String, E> {
            Ok(text.to_owned())
        }

        fn visit_seq<A: de::SeqAccess<'de>>(self, list: A) -> Result<String, A::Error> {
            Ok(Vec::<String>::deserialize(de::value::SeqAccessDeserializer::new(list))?.join(","))
        }
    }
    parse(&input.deserialize_any(AsText)?).map(Some).map_err(de::Error::custom)
}

fn parsed<'de, D: Deserializer<'de>, T: FromStr<Err = String>>(input: D) -> Result<Option<T>, D::Error> {
    flag(input, str::parse)
}

fn depth<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Goal>, D::Error> {
    flag(input, plan::depth)
}

fn take<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u64>, D::Error> {
    flag(input, plan::take)
}

fn named<'de, D: Deserializer<'de>, T: Named>(input: D) -> Result<Option<T>, D::Error> {
    flag(input, T::parse)
}

/// The values of a flag that may be repeated.
fn list<'de, D: Deserializer<'de>, T: FromStr<Err: fmt::Display>>(input: D) -> Result<Vec<T>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a string or a list of strings")]
    enum Texts {
        One(String),
        Many(Vec<String>),
    }
    let texts = match Texts::deserialize(input)? {
        Texts::One(text) => vec![text],
        Texts::Many(texts) => texts,
    };
    texts.iter().map(|text| text.parse().map_err(de::Error::custom)).collect()
}

/// A list, or ranges as `--param` takes them.
fn sizes<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Vec<u32>>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a list of sizes, or ranges such as \"1..16,32..512:x2\"")]
    enum Sizes {
        Listed(Vec<u32>),
        Ranged(String),
    }
    Ok(Some(match Sizes::deserialize(input)? {
        Sizes::Listed(sizes) => sizes,
        Sizes::Ranged(text) => format!("n={text}").parse::<Param>().map_err(de::Error::custom)?.values,
    }))
}

fn count<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u64>, D::Error> {
    flag(input, units::count)
}

fn bytes<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u64>, D::Error> {
    flag(input, units::bytes)
}

fn time<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Duration>, D::Error> {
    flag(input, units::time)
}
