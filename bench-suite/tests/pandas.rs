//! The recipes of docs/pandas.md, on records that pandas' defaults would spoil: `make pandas-test`.

use std::path::Path;

use assert_cmd::Command;

const SUITE: &str = r#"
machines = ["iam-predict", "kam"]
[[family]]
name = "identities"
depth = 0
sizes = [1, 2, 70, 1500]
[[term]]
name = "NA"
text = "null"
[[term]]
name = "007"
text = '\x. x'
io = "bits"
input-text = "00110101"
[[term]]
name = "unreadable"
text = "("
"#;

const CHECK: &str = r#"
import plot, table
from load import load

for runs, variable in [(load("r.jsonl"), "result_name"), (table.runs, "detail")]:
    runs = runs[runs.machine == "iam-predict"].set_index("name")
    assert [runs.steps[f"identities/{n}"] for n in (2, 70, 1500)] == [2 ** (n + 1) - 4 for n in (2, 70, 1500)]
    assert all(type(steps) is int for steps in runs.steps.drop("unreadable"))
    assert runs.steps["unreadable"] is None
    assert (runs.output["007"], runs[variable]["NA"]) == ("00110101", "null")
assert round(plot.curves["identities", "iam-predict"][1500]) == 452
"#;

#[test]
fn the_recipes_lose_nothing() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    let page =
        std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/pandas.md")).unwrap();
    for block in page.split("```python\n# ").skip(1) {
        let (name, code) = block.split("```").next().unwrap().split_once('\n').unwrap();
        std::fs::write(folder.join(name), code).unwrap();
    }
    std::fs::write(folder.join("s.toml"), SUITE).unwrap();
    let liam = |words: &str| {
        Command::new(env!("CARGO_BIN_EXE_liam")).current_dir(folder).args(words.split(' ')).assert()
    };
    liam("bench s.toml -o r.jsonl").code(2);
    liam("report r.jsonl -o r.csv").success();
    let python = std::env::var("PYTHON").unwrap_or("python3".into());
    Command::new(python).current_dir(folder).env("MPLBACKEND", "agg").args(["-c", CHECK]).assert().success();
    assert!(folder.join("steps.png").metadata().unwrap().len() > 1000);
}
