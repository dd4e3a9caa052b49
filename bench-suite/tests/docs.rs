//! The README's and the docs' commands, run as a reader would: each page in order, in a folder of its own.
//!
//! A block whose first line is a comment with only a file's name is that file. An `sh` block must succeed.
//! In a `console` block, what each `$ command` prints must match; times may differ, and `…` skips lines.
//! A block after `<!-- not run: reason -->` is left out.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// Each block's language and text.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    let parts: Vec<&str> = page.split("\n```").collect();
    let wanted =
        |at: &usize| !parts[at - 1].lines().last().is_some_and(|line| line.starts_with("<!-- not run: "));
    (1..parts.len()).step_by(2).filter(wanted).map(|at| parts[at].split_once('\n').unwrap()).collect()
}

fn file_name(block: &str) -> Option<&str> {
    let first = block.lines().next()?;
    let name = ["-- ", "# ", "% ", "; "].iter().find_map(|comment| first.strip_prefix(comment))?;
    (!name.contains(' ') && name.contains('.')).then_some(name)
}

#[track_caller]
fn shell(folder: &Path, script: &str, must_succeed: bool) -> String {
    let bin = Path::new(env!("CARGO_BIN_EXE_liam")).parent().unwrap();
    let path = format!("{}:{}", bin.display(), std::env::var("PATH").unwrap());
    let mut bash = Command::new("bash");
    bash.args(["-ec", &format!("exec 2>&1\n{script}")]).current_dir(folder).env("PATH", path);
    let done = bash.output().unwrap();
    let printed = String::from_utf8_lossy(&done.stdout).into_owned();
    assert!(done.status.success() || !must_succeed, "{script}\n{}\n{printed}", done.status);
    printed
}

/// A line's words, without its times.
fn words(line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for word in line.split_whitespace() {
        if ["ns", "µs", "ms", "s"].contains(&word.trim_end_matches(')')) {
            words.pop();
        } else {
            words.push(word);
        }
    }
    words
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([], []) => true,
        (["…", rest @ ..], _) => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        ([line, rest @ ..], [other, others @ ..]) => words(line) == words(other) && matches(rest, others),
        _ => false,
    }
}

fn lines(text: &str) -> Vec<&str> {
    text.lines().filter(|line| !line.trim().is_empty()).collect()
}

/// Gives the number of blocks run.
fn follow(page: &Path) -> usize {
    let (text, folder) = (std::fs::read_to_string(page).unwrap(), tempfile::tempdir().unwrap());
    for shared in ["corpora", "results"] {
        std::os::unix::fs::symlink(root().join(shared), folder.path().join(shared)).unwrap();
    }
    let mut run = 0;
    for (language, block) in blocks(&text) {
        if let Some(name) = file_name(block) {
            std::fs::write(folder.path().join(name), format!("{block}\n")).unwrap();
        } else if language == "sh" {
            shell(folder.path(), block, true);
            run += 1;
        } else if language == "console" {
            for exchange in format!("\n{}", block.replace("\\\n", " ")).split("\n$ ").skip(1) {
                let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
                let printed = shell(folder.path(), command, shown.is_empty());
                assert!(matches(&lines(shown), &lines(&printed)), "{}: {command}\n{printed}", page.display());
            }
            run += 1;
        }
    }
    run
}

fn pages() -> Vec<PathBuf> {
    std::fs::read_dir(root().join("docs")).unwrap().map(|page| page.unwrap().path()).collect()
}

#[test]
fn the_readme_works_as_written() {
    assert!(follow(&root().join("README.md")) >= 1);
}

#[test]
fn the_docs_work_as_written() {
    let outcomes: Vec<_> = pages().iter().map(|page| std::panic::catch_unwind(|| follow(page))).collect();
    assert!(outcomes.into_iter().map(|run| run.expect("a page fails")).sum::<usize>() >= 10);
}

#[test]
fn the_readme_s_findings_are_the_reference_run_s() {
    let readme = std::fs::read_to_string(root().join("README.md")).unwrap();
    let report = shell(&root(), "liam report results/standard.jsonl --brief", true);
    let claims: Vec<&str> = readme.lines().filter_map(|line| line.strip_prefix("- **")).collect();
    assert_eq!(claims.len(), 3);
    claims.iter().for_each(|claim| assert!(report.contains(claim), "{claim}"));
}

#[test]
fn links_lead_to_files_and_headings() {
    let anchor = |heading: &str| {
        let kept = heading
            .trim_start_matches('#')
            .trim()
            .chars()
            .filter(|c| c.is_alphanumeric() || " -".contains(*c));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    for page in pages().into_iter().chain([root().join("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose = text.split('`').step_by(2).collect::<String>();
        for link in prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = || {
                let text = std::fs::read_to_string(&target).unwrap();
                text.lines().any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            let holds =
                link.starts_with("https:") || (target.exists() && (heading.is_empty() || has_heading()));
            assert!(holds, "{}: {link}", page.display());
        }
    }
}
