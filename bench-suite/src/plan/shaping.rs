//! The settings that decide which term a text stands for.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use liam_engine::data::Io;
use liam_engine::syntax::{Fix, Numerals};
use liam_engine::turing::{self, Encoding};
use serde_json::{Value, json};

use super::param::Param;
use super::units;

/// The engine's choices that have a name on the command line.
pub trait Named: Copy + Send + Sync + 'static {
    const ALL: &[Self];

    fn name(self) -> &'static str;

    fn parse(text: &str) -> Result<Self, String> {
        let names = || Self::ALL.iter().map(|choice| choice.name()).collect::<Vec<&str>>().join(", ");
        let found = Self::ALL.iter().find(|choice| choice.name() == text);
        found.copied().ok_or_else(|| format!("expected one of {}", names()))
    }

    fn parser() -> impl TypedValueParser<Value = Self> {
        PossibleValuesParser::new(Self::ALL.iter().map(|choice| choice.name()))
            .try_map(|name| Self::parse(&name))
    }
}

macro_rules! named {
    ($($type:ty),*) => {$(
        impl Named for $type {
            const ALL: &[Self] = <$type>::ALL;

            fn name(self) -> &'static str {
                <$type>::name(self)
            }
        }
    )*};
}
named!(Fix, Numerals, Io, Encoding);

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Programs")]
pub struct Shaping {
    /// Give every input the definitions of FILE, or of the built-in `std`; may be repeated
    #[arg(long, value_name = "FILE")]
    pub with: Vec<PathBuf>,
    /// Make each term that uses n in braces a family: n=1..20, n=1,2,4, n=10..90:10 or n=1..512:x2
    #[arg(long, value_name = "n=VALUES")]
    pub param: Vec<Param>,
    /// The fixed-point combinator of recursive definitions [default: short; in families, curry; in Turing machines, value]
    #[arg(long, value_name = "NAME", value_parser = Fix::parser())]
    pub fix: Option<Fix>,
    /// Read undefined numbers as these numerals, in braces and outside them
    #[arg(long, value_name = "KIND", value_parser = Numerals::parser())]
    pub numerals: Option<Numerals>,
    /// Make every name one letter, as in λxy.xy
    #[arg(long)]
    pub letters: bool,
    /// Let definitions use later ones, and each other
    #[arg(long)]
    pub any_order: bool,
    /// Apply the term to a list of bits or bytes, and decode its normal form as one; implies --nf
    #[arg(long, value_name = "KIND", value_parser = Io::parser())]
    pub io: Option<Io>,
    /// The input for --io; - is standard input
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// The input for --io, given here
    #[arg(long, value_name = "TEXT", conflicts_with = "input", allow_hyphen_values = true)]
    pub input_text: Option<String>,
    /// The input of a Turing machine; x{n} and (xy){n} repeat, as in --tape '1{n}' --param n=1..20
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, help_heading = "Turing machines")]
    pub tape: Option<String>,
    /// How a Turing machine's term keeps its tapes [default: log if the first of several is only read, else plain]
    #[arg(long, value_name = "KIND", value_parser = Encoding::parser(), help_heading = "Turing machines")]
    pub encoding: Option<Encoding>,
    /// The most steps that computing one {t} may take [default: 1e8]
    #[arg(long, value_name = "N", value_parser = units::count)]
    pub max_brace_steps: Option<u64>,
}

impl Shaping {
    /// These settings, with `weaker` ones where there is none. Libraries add up, the stronger nearer.
    pub fn over(&self, weaker: &Self) -> Self {
        let input = if self.has_input() { self } else { weaker };
        let kept = weaker.param.iter().filter(|old| self.param.iter().all(|new| new.name != old.name));
        Self {
            with: weaker.with.iter().chain(&self.with).cloned().collect(),
            param: kept.chain(&self.param).cloned().collect(),
            fix: self.fix.or(weaker.fix),
            numerals: self.numerals.or(weaker.numerals),
            letters: self.letters || weaker.letters,
            any_order: self.any_order || weaker.any_order,
            io: self.io.or(weaker.io),
            input: input.input.clone(),
            input_text: input.input_text.clone(),
            tape: self.tape.clone().or(weaker.tape.clone()),
            encoding: self.encoding.or(weaker.encoding),
            max_brace_steps: self.max_brace_steps.or(weaker.max_brace_steps),
        }
    }

    pub fn has_input(&self) -> bool {
        self.input.is_some() || self.input_text.is_some()
    }

    pub fn tape_uses(&self, parameter: &str) -> bool {
        self.tape.as_ref().is_some_and(|tape| turing::tape_uses(tape, parameter))
    }

    /// Fails unless these settings, with all their layers, make sense together.
    pub fn check(&self) -> Result<()> {
        let mut names = HashSet::new();
        if let Some(twice) = self.param.iter().find(|param| !names.insert(&param.name)) {
            bail!("the parameter {} is given twice; list its values with commas", twice.name);
        } else if self.param.iter().filter(|param| param.values.len() > 1).count() > 1 {
            bail!("a family has one parameter, so give all the others a single value");
        } else if self.has_input() && self.io.is_none() {
            bail!("an input needs `--io bits` or `--io bytes`");
        }
        Ok(())
    }

    /// The parameter of families: the one with several values, or else the first.
    pub fn varying(&self) -> Option<&Param> {
        self.param.iter().find(|param| param.values.len() > 1).or(self.param.first())
    }

    /// Each parameter with its value, where the varying one has `value`.
    pub fn parameters(&self, value: Option<u32>) -> Vec<(&str, u32)> {
        let varying = self.varying().map(|param| &param.name);
        let value_of =
            |param: &Param| value.filter(|_| Some(&param.name) == varying).unwrap_or(param.values[0]);
        self.param.iter().map(|param| (&*param.name, value_of(param))).collect()
    }

    /// Each option that has at most one value and names no file.
    fn options(&self) -> impl Iterator<Item = (&'static str, String)> {
        let options = [
            ("fix", self.fix.map(|fix| fix.name().to_owned())),
            ("numerals", self.numerals.map(|numerals| numerals.name().to_owned())),
            ("io", self.io.map(|io| io.name().to_owned())),
            ("input-text", self.input_text.clone()),
            ("tape", self.tape.clone()),
            ("encoding", self.encoding.map(|encoding| encoding.name().to_owned())),
            ("max-brace-steps", self.max_brace_steps.map(|steps| steps.to_string())),
        ];
        options.into_iter().filter_map(|(name, value)| Some((name, value?)))
    }

    /// What is set, as a header records it. Files go by their names; digests cover what they hold.
    pub fn settings(&self) -> Vec<(String, Value)> {
        let name = |path: &PathBuf| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let list = |words: Vec<String>| json!((!words.is_empty()).then_some(words));
        let others = [
            ("with", list(self.with.iter().map(name).collect())),
            ("param", list(self.param.iter().map(Param::to_string).collect())),
            ("letters", json!(self.letters.then_some(true))),
            ("any-order", json!(self.any_order.then_some(true))),
            ("input", json!(self.input.as_ref().map(name))),
        ];
        let all = self.options().map(|(name, value)| (name, json!(value))).chain(others);
        all.filter(|(_, value)| !value.is_null())
            .map(|(name, value)| (name.replace('-', "_"), value))
            .collect()
    }

    /// The same settings, as arguments for another process.
    pub fn arguments(&self) -> Result<Vec<String>> {
        let mut options: Vec<(&str, String)> = self.options().collect();
        for (name, path) in
            self.with.iter().map(|path| ("with", path)).chain(self.input.iter().map(|path| ("input", path)))
        {
            options.push((name, utf8(path)?.to_owned()));
        }
        options.extend(self.param.iter().map(|param| ("param", param.to_string())));
        let flags = [("--letters", self.letters), ("--any-order", self.any_order)];
        let flags = flags.into_iter().filter(|(_, is_set)| *is_set).map(|(flag, _)| flag.to_owned());
        Ok(options.into_iter().map(|(name, value)| format!("--{name}={value}")).chain(flags).collect())
    }
}

pub fn utf8(path: &Path) -> Result<&str> {
    path.to_str()
        .ok_or_else(|| anyhow::anyhow!("{} is not UTF-8, so a script cannot name it", path.display()))
}
