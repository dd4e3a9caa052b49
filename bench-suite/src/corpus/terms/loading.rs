//! From a pending term to the term that is run.

use std::borrow::Cow;
use std::io::{Cursor, Read};

use liam_engine::Term;
use liam_engine::data::Io;
use liam_engine::program::{Loaded, Options, Reader, Remark, SourceFile, SourceMap};
use liam_engine::syntax::{self, Diagnostic, Fix, Notation, Statement};

use super::pending::PendingTerm;
use super::recipe::{Recipe, Written};
use super::turing::{Encoded, MachineFile};
use crate::corpus::entry::TermSource;
use crate::corpus::expected::{Expected, SuiteAnswer};
use crate::corpus::files::MAX_BYTES;
use crate::corpus::format::Format;
use crate::corpus::problem::Problem;
use crate::corpus::text::Text;
use crate::host::memory;
use crate::lines;

/// A loaded term.
pub struct LoadedTerm<'c> {
    pub term: Term,
    pub expected: Option<Cow<'c, Expected>>,
    /// The output that a suite expects.
    pub output: Option<&'c str>,
    pub warnings: Vec<Problem>,
    pub map: Option<SourceMap>,
    /// The Turing machine that the term stands for.
    pub turing: Option<Box<Encoded>>,
}

/// A term being loaded.
struct Loading<'i, 'c> {
    pending: &'i PendingTerm<'c>,
    mapped: bool,
    expected: Option<Cow<'c, Expected>>,
    warnings: Vec<Problem>,
    /// What follows a binary term, which starts the input.
    rest: Vec<u8>,
    turing: Option<Box<Encoded>>,
}

impl<'c> PendingTerm<'c> {
    pub fn load(&self) -> Result<LoadedTerm<'c>, Problem> {
        self.load_as(false)
    }

    /// With `mapped`, the term has its source map. A stream must have been saved for that.
    pub fn load_as(&self, mapped: bool) -> Result<LoadedTerm<'c>, Problem> {
        let (mut expected, mut output) = (None, None);
        match &self.entry.promise {
            Some(SuiteAnswer::Known(known)) => expected = Some(Cow::Borrowed(known)),
            Some(SuiteAnswer::Output(text)) => output = Some(&**text),
            _ => {}
        }
        let mut loading =
            Loading { pending: self, mapped, expected, warnings: Vec::new(), rest: Vec::new(), turing: None };
        let mut loaded = loading.term()?;
        if let Some(io) = self.entry.shaping.io {
            loading.apply(io, &mut loaded)?;
        }
        let Loading { expected, warnings, turing, .. } = loading;
        Ok(LoadedTerm { term: loaded.term, expected, output, warnings, map: loaded.map, turing })
    }
}

impl Loading<'_, '_> {
    fn term(&mut self) -> Result<Loaded, Problem> {
        let entry = self.pending.entry;
        let term = match (&self.pending.recipe, &entry.source) {
            (Recipe::Written(written, parameter), TermSource::Text(text)) => {
                return self.written(written, *parameter, text);
            }
            (Recipe::Turing(file, parameter), _) => return self.turing(file, *parameter),
            (Recipe::Binary(bytes), TermSource::Text(text)) => return self.binary(bytes, text),
            (&Recipe::Number(n), TermSource::Family(family, _)) => {
                let (n, fix) = (n as u32, entry.shaping.fix.unwrap_or(Fix::Curry));
                let expected = family
                    .normal_form(n)
                    .map_or_else(|| Expected::Head(family.head_form(n)), Expected::Normal);
                self.expected = entry.shaping.io.is_none().then_some(Cow::Owned(expected));
                return self
                    .generated(family.text_with(n, fix).map_err(|error| Problem::new(error.to_string()))?);
            }
            (&Recipe::Number(n), TermSource::Random(terms, _)) => terms.get(n),
            (&Recipe::Number(n), TermSource::Closed(terms)) => {
                terms.get(n).expect("the rank is below the count")
            }
            (Recipe::Broken(problem), _) => return Err(Problem::clone(problem)),
            _ => unreachable!("a term's recipe is made from its entry's source"),
        };
        if self.mapped { self.generated(term.to_string()) } else { Ok(term.into()) }
    }

    /// A generated term's text is its source.
    fn generated(&self, text: String) -> Result<Loaded, Problem> {
        if !self.mapped {
            return text
                .parse()
                .map(|term: Term| term.into())
                .map_err(|error: Diagnostic| Problem::new(error.message));
        }
        let name = self.pending.name();
        let program = Reader::new(Options::default()).begin(&name, "".as_ref());
        let mut loaded = program.load_mapped(&Statement::term(&text), &[])?;
        if let Some(map) = &mut loaded.map {
            map.files[0].text = text;
        }
        Ok(loaded)
    }

    fn written(&mut self, written: &Written<'_>, value: Option<u32>, text: &Text) -> Result<Loaded, Problem> {
        let (entry, statement) = (self.pending.entry, &written.statement);
        let parameters = entry.shaping.parameters(value);
        let mut loaded = match text.format {
            Format::Named if self.mapped => {
                written.scope.with(|program| program.load_mapped(statement, &parameters))
            }
            Format::Named => written.scope.with(|program| program.load(statement, &parameters)),
            other => Loaded::alone(&text.label, statement, other.notation(), entry.lets),
        }?;
        if let Some((answer, answers)) = written.answer.as_ref().zip(text.answers.as_ref()) {
            let normal = Loaded::alone(&answers.label, answer, Notation::Named, entry.lets)?.term;
            self.expected = Some(Cow::Owned(Expected::Normal(normal)));
        } else if let Some(SuiteAnswer::Computed(answer)) = &entry.promise {
            let answer = Statement::last(format!("{{ {answer}\n}}"));
            let normal = written.scope.with(|program| program.load(&answer, &parameters));
            let place = |remark: Remark| {
                Problem::new(format!("{}: in `normal-form`: {}", text.label, remark.message))
            };
            self.expected = Some(Cow::Owned(Expected::Normal(normal.map_err(place)?.term)));
        }
        if self.is_first_member(value) {
            self.warnings.extend(written.notes.iter().cloned());
        }
        self.warn(std::mem::take(&mut loaded.warnings), (&text.label, statement), value.is_some());
        if self.mapped {
            let whole = text.origin.open().and_then(|input| lines::read_all(input, MAX_BYTES));
            let whole =
                whole.map_err(|error| Problem::new(format!("cannot read {}: {error}", text.label)))?;
            let blank =
                || SourceMap::without_spans(&loaded.term, SourceFile::new(&text.label, ""), statement.line());
            loaded.map.get_or_insert_with(blank).files[0].text = whole;
        }
        Ok(loaded)
    }

    fn is_first_member(&self, value: Option<u32>) -> bool {
        value.is_none() || value == self.pending.entry.shaping.varying().map(|param| param.values[0])
    }

    fn turing(&mut self, file: &MachineFile, value: Option<u32>) -> Result<Loaded, Problem> {
        let entry = self.pending.entry;
        let encoded = file.encode(entry, &entry.shaping.parameters(value))?;
        if self.is_first_member(value) {
            self.warnings = file.warnings(&encoded);
        }
        file.load(entry, self.turing.insert(Box::new(encoded)), self.mapped)
    }

    /// What other terms can draw too is said once: all that is about a family, or about other lines.
    fn warn(&mut self, mut warnings: Vec<Remark>, (label, term): (&str, &Statement), is_member: bool) {
        if warnings.is_empty() {
            return;
        }
        let lines = term.line()..term.line() + term.text().lines().count() as u64;
        let is_own = |warning: &Remark| !is_member && warning.file == label && lines.contains(&warning.line);
        let mut warned = self.pending.entry.libraries.warned();
        warnings.retain(|warning| is_own(warning) || warned.insert(warning.clone()));
        self.warnings.extend(warnings.into_iter().map(Problem::from));
    }

    fn binary(&mut self, bytes: &[u8], text: &Text) -> Result<Loaded, Problem> {
        let io = self.pending.entry.shaping.io;
        let (term, source) = if text.format == Format::Blc8 {
            let (program, rest) = bytes.split_at(io.map_or(bytes.len(), |_| syntax::packed_length(bytes)));
            let place = |found: Diagnostic| {
                Problem::new(format!("{}: byte {}: {}", text.label, found.span.start + 1, found.message))
            };
            let parsed = syntax::read_packed(program).map_err(place)?;
            self.warnings.extend(parsed.warnings.into_iter().map(place));
            self.rest = rest.to_vec();
            (parsed.term, String::new())
        } else {
            let mut decoded = Vec::new();
            let read = lines::decoded(Cursor::new(bytes.to_vec()))
                .and_then(|mut input| input.read_to_end(&mut decoded));
            read.map_err(|error| Problem::new(format!("cannot read {}: {error}", text.label)))?;
            let mut source = String::from_utf8_lossy(&decoded).into_owned();
            let rest = source.split_off(syntax::bits_length(&source));
            let loaded = Loaded::alone(
                &text.label,
                &Statement::term(&source),
                Notation::Bits,
                self.pending.entry.lets,
            )?;
            self.warnings.extend(loaded.warnings.into_iter().map(Problem::from));
            // A last line end and padding are no bytes of input.
            let is_padding = rest.trim().len() < 8 && rest.trim().bytes().all(|byte| byte == b'0');
            self.rest = if io == Some(Io::Bytes) && is_padding { Vec::new() } else { rest.into_bytes() };
            (loaded.term, source)
        };
        let mut loaded = Loaded::from(term);
        loaded.map = self
            .mapped
            .then(|| SourceMap::without_spans(&loaded.term, SourceFile::new(&text.label, source), 1));
        Ok(loaded)
    }

    fn apply(&mut self, io: Io, loaded: &mut Loaded) -> Result<(), Problem> {
        let (entry, mut input) = (self.pending.entry, std::mem::take(&mut self.rest));
        let refusal = |why: &dyn std::fmt::Display| {
            Problem::new(format!("{}: in its input: {why}", self.pending.name()))
        };
        input.extend_from_slice(&entry.input);
        // A byte becomes 63 nodes.
        if input.len() > memory::longest_text(usize::MAX) / if io == Io::Bytes { 1000 } else { 100 } {
            return Err(refusal(&"it is too long under this process's memory cap"));
        }
        let label = entry.shaping.input.as_ref().map_or("input".into(), |path| path.display().to_string());
        let list = io.encode(&input).map_err(|error| refusal(&error))?;
        let source = || SourceFile::new(label, String::from_utf8_lossy(&input));
        loaded.apply(&list, source).map_err(|error| refusal(&error.message))
    }
}
