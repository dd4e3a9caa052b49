//! The binary, as its users run it.

mod answers;
mod batches;
mod bits;
mod dialects;
mod explaining;
mod external;
mod formats;
mod inputs;
mod limits;
mod programs;
mod recovery;
mod reports;
mod rerun;
mod running;
mod search;
mod slurm;
mod study;
mod theory;
mod turing;
mod upgrading;

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// A scratch folder in which `liam` runs.
struct Desk(tempfile::TempDir);

struct Done {
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `words` are split at spaces; `more` are taken whole.
    fn command(&self, words: &str, more: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_liam"));
        command.current_dir(self.0.path()).args(words.split_whitespace()).args(more);
        command
    }

    #[track_caller]
    fn piped(&self, code: i32, words: &str, more: &[&str], input: &str) -> Done {
        let done =
            assert_cmd::Command::from_std(self.command(words, more)).write_stdin(input).assert().code(code);
        let [out, err] = [&done.get_output().stdout, &done.get_output().stderr]
            .map(|bytes| String::from_utf8_lossy(bytes).into_owned());
        Done { out, err }
    }

    #[track_caller]
    fn liam(&self, code: i32, words: &str) -> Done {
        self.piped(code, words, &[], "")
    }

    #[track_caller]
    fn on(&self, code: i32, words: &str, term: &str) -> Done {
        self.piped(code, words, &["-e", term], "")
    }

    fn records(&self, name: &str) -> Vec<Value> {
        json(&self.read(name)).into_iter().filter(|line| line.get("result").is_some()).collect()
    }

    /// What must not depend on jobs, shards or interruptions.
    fn counts(&self, name: &str) -> Vec<String> {
        let fields =
            ["name", "machine", "result", "steps", "transitions", "peak_cells", "peak_bytes", "index"];
        let mut counts: Vec<_> = self
            .records(name)
            .iter()
            .map(|record| fields.map(|field| record[field].to_string()).join(" "))
            .collect();
        counts.sort();
        counts
    }
}

fn json(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn column(lines: &[Value], field: &str) -> Vec<String> {
    lines
        .iter()
        .map(|line| line[field].as_str().map_or_else(|| line[field].to_string(), str::to_owned))
        .collect()
}

fn project(path: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path).to_str().unwrap().to_owned()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// A text as editors and shells save it.
fn as_saved(text: &str) -> [Vec<u8>; 7] {
    let marked = format!("\u{feff}{text}");
    [
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ]
}

#[track_caller]
fn mentions(text: &str, clues: &[&str]) {
    assert!(clues.iter().all(|clue| text.contains(clue)), "wanted {clues:?} in:\n{text}");
}

const SELF: &str = r"(\x. x x) (\y. y)";
const OMEGA: &str = r"(\x. x x) (\x. x x)";
