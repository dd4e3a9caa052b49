//! What liam writes for LaTeX, through pdflatex: `make latex-test`.

use std::path::Path;
use std::process::Command;

const SUITE: &str = r#"
depth = 0
max-steps = 1e4
[[family]]
name = "identities"
sizes = [2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 1500]
[[family]]
name = 'a_b&50%\undefined{x}#^~$ 語語語語語語語語語語語語 and a long tail/],[$x'
text = '{n} f x'
to = 90
[[family]]
name = 'a_b&50%\undefined{x}#^~$ 語語語語語語語語語語語語 and a long tail/\undefined%'
text = '{n} {2} f x'
to = 14
[[term]]
name = '*[\undefined]}%'
text = '(\x_1. x_1 x_1) (\y. y)'
"#;

fn liam(folder: &Path, words: &str) {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_liam"));
    command.current_dir(folder).args(words.split(' ')).assert().success();
}

/// The complaints of a run that did not fail.
fn pdflatex(folder: &Path, file: &str) -> Vec<String> {
    let arguments = ["-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", file];
    let output =
        Command::new("pdflatex").current_dir(folder).args(arguments).output().expect("pdflatex starts");
    let log = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success(), "{}", &log[log.find("\n!").unwrap_or(0)..]);
    let is_complaint = |line: &&str| line.starts_with("Overfull") || line.contains("Warning");
    log.lines().filter(is_complaint).map(str::to_owned).collect()
}

#[test]
fn every_fragment_fits_one_column_and_names_stay_text() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    std::fs::write(folder.join("s.toml"), SUITE).unwrap();
    liam(folder, "bench s.toml -m iam,iam-estimate,jam,kam,space-kam,lazy-kam --repeat 1 -o r.jsonl");
    liam(folder, "report r.jsonl -o report.tex --latex auto");
    liam(folder, "report r.jsonl --latex linear --axes linear");
    pdflatex(folder, "report.tex");
    let names = std::fs::read_dir(folder.join("auto")).unwrap().map(|file| file.unwrap().file_name());
    let paths = names.map(|name| format!("auto/{}", name.display()));
    let paths: Vec<String> = paths.chain(["linear/family-identities-steps".into()]).collect();
    assert!(paths.iter().any(|path| path.starts_with("auto/variants-")) && paths.len() > 30, "{paths:?}");
    let body: String = paths.iter().map(|path| format!("\\input{{{path}}}\\par\n")).collect();
    let preamble =
        r"\documentclass[twocolumn]{article}\usepackage{booktabs,pgfplots}\pgfplotsset{compat=1.16}";
    let paper = format!("{preamble}\n\\begin{{document}}\n{body}\\end{{document}}\n");
    std::fs::write(folder.join("paper.tex"), paper).unwrap();
    // The labels of all.tex settle in a second run.
    let complaints = pdflatex(folder, "paper.tex").into_iter().filter(|line| !line.contains("Label(s) may"));
    assert_eq!(complaints.collect::<Vec<String>>(), [""; 0]);
}
