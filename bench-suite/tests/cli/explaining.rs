//! `explain`, and `profile` on runs that are not made.

use super::*;

const LIBRARY: &str =
    "import \"std\"\n-- </td><script>alert(1)</script>\nunused x = x\nwalk n = n done (\\m. walk m)\n";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("lib/<b>.lam", LIBRARY);
    desk.write("main.lam", "import \"lib/<b>.lam\"\nmain = id (walk {scott 70})\n");
    desk
}

fn whole(count: &Value) -> u128 {
    count.as_str().map_or_else(|| count.to_string(), str::to_owned).parse().unwrap()
}

#[test]
fn the_definitions_add_up_to_the_run() {
    let desk = desk();
    for goal in ["--depth 0", "--nf", "--take 1"] {
        let machines = "iam-predict,kam,space-kam,lazy-kam";
        let runs = json(&desk.liam(0, &format!("run main.lam {goal} -m {machines} --space bits --json")).out);
        let lines =
            json(&desk.liam(0, &format!("explain main.lam {goal} -m all --space bits --json --nodes")).out);
        assert_eq!(column(&lines, "machine"), ["iam", "kam", "space-kam", "lazy-kam"]);
        for (line, run) in lines.iter().zip(&runs) {
            let sum = |list: &str, path: &str| {
                line[list]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|row| whole(row.pointer(path).unwrap()))
                    .sum::<u128>()
            };
            assert_eq!(sum("nodes", "/steps"), whole(&run["steps"]));
            for (part, field) in [("steps", "steps"), ("cells", "peak_cells"), ("bits", "peak_bits")] {
                let [own, charged] = ["", "/charged"].map(|at| sum("definitions", &format!("{at}/{part}")));
                assert_eq!([own, charged, whole(&line[field])], [whole(&run[field]); 3]);
            }
        }
        let rows = lines[0]["definitions"].as_array().unwrap();
        let most = rows.iter().max_by_key(|row| whole(&row["steps"])).unwrap();
        assert!(
            most["name"] == "(fix walk)"
                && most["line"] == 4
                && most["file"].as_str().unwrap().ends_with("<b>.lam")
        );
        let tied = &rows[most["ties"].as_u64().unwrap() as usize];
        assert!(tied["name"] == "walk" && most["charged"]["steps"] == 0);
        assert_eq!(whole(&tied["charged"]["steps"]), whole(&tied["steps"]) + whole(&most["steps"]));
    }
}

#[test]
fn a_costly_fixed_point_names_the_flag() {
    let desk = desk();
    mentions(
        &desk.liam(0, "explain main.lam").out,
        &["in walk and its fixed point;", "of which (fix walk)", "<b>.lam:4", "try --fix inlining"],
    );
    let own = r"fix_short (\walk n. n done walk) {scott 40}";
    mentions(
        &desk.on(0, "explain --with std", own).out,
        &["`fix_short` applies a variable to itself", "used by (main)", "--fix"],
    );
    assert!(!desk.on(0, "explain", SELF).out.contains("--fix"));
}

#[test]
fn the_page_shows_the_source_as_text() {
    let desk = desk();
    desk.write("lib/<b>.lam", LIBRARY.replace("walk m)", "walk m) -- <i>&"));
    desk.liam(0, "explain main.lam -o page.html");
    let page = desk.read("page.html");
    mentions(&page, &["<svg", "&#60;i&#62;&#38;", "&#60;b&#62;.lam", "<h3>std</h3>", "--t0:1.00"]);
    assert!(!page.contains("<i>") && !page.contains("<script") && !page.contains("unused"));
    desk.on(0, "explain --from blc -o bits.html", "01 0010 0010");
    mentions(&desk.read("bits.html"), &["none to tint"]);
}

#[test]
fn limits_and_other_machines_are_named() {
    let desk = Desk::new();
    mentions(
        &desk.on(3, "explain --max-steps 500 -o page.html", OMEGA).out,
        &["kam: ≥ 500 steps", "the run so far"],
    );
    for other in ["jam", "kam-predict"] {
        mentions(
            &desk.on(2, &format!("explain -m {other}"), SELF).err,
            &["among iam, kam, space-kam, lazy-kam"],
        );
    }
    mentions(&desk.on(2, "profile -m kam-predict", SELF).err, &["has no peak"]);
    mentions(
        &desk.on(3, "run -m kam,space-kam --max-steps 99", OMEGA).out,
        &["`-m kam-predict`", "`-m space-kam-predict`"],
    );
    for goal in ["--depth 0", "--nf", "--take 2"] {
        mentions(&desk.on(3, &format!("run -m iam --max-steps 99 {goal}"), OMEGA).out, &["-m iam-predict"]);
    }
    mentions(&desk.on(3, "profile --max-steps 99", OMEGA).out, &["-m iam-predict"]);
    mentions(&desk.on(3, "run -m iam-predict --max-memory 1K", OMEGA).out, &["-m iam-estimate"]);
}

#[test]
fn the_kam_s_prediction_has_no_peak() {
    let desk = Desk::new();
    let records = json(&desk.on(0, "run -m kam,kam-predict --space bits --json", SELF).out);
    assert!(records[1]["steps"] == records[0]["steps"] && records[1]["predicted"] == true);
    assert!(records[1].get("peak_cells").is_none() && records[1].get("peak_bits").is_none());
    mentions(&desk.on(0, "run -m kam-predict", SELF).out, &[" - "]);
    mentions(&desk.liam(2, "search --bits 10 --by kam-predict.cells").err, &["has no peak"]);
}

#[test]
fn an_estimate_is_marked_where_it_is_rounded() {
    let desk = Desk::new();
    let records = json(&desk.liam(0, "run identities/51 identities/70 --depth 0 -m iam-estimate --json").out);
    assert_eq!(column(&records, "steps"), ["4503599627370492", "2361183200000000000000"]);
    assert_eq!(column(&records, "estimated"), ["null", "true"]);
    mentions(
        &desk.liam(0, "run identities/70 --depth 0 -m iam-estimate").out,
        &["≈ 2.36e21*", "≈ estimated"],
    );
}

#[test]
fn a_predicted_profile_covers_the_run_on_a_suited_axis() {
    let desk = Desk::new();
    let points = json(
        &desk.liam(0, "profile identities/100 --depth 0 -m iam-predict --points 10 --json -o p.svg").out,
    );
    let steps: Vec<u128> = points.iter().map(|point| whole(&point["step"])).collect();
    assert!(steps.len() == 10 && steps[4] < 1 << 52 && steps[9] == (1 << 101) - 4);
    assert_eq!(points.iter().map(|point| whole(&point["cells"])).max(), Some(99));
    mentions(&desk.read("p.svg"), &["2.54e30 steps, peak 99"]);
    let even = json(
        &desk.liam(0, "profile identities/100 --depth 0 -m iam-predict --points 2 --scale linear --json").out,
    );
    assert_eq!(whole(&even[0]["step"]).abs_diff(1 << 100) >> 60, 0);
}

#[test]
fn the_goal_and_the_fixed_point_are_said() {
    let desk = desk();
    desk.write("s.toml", "fix = 'curry'\n[[term]]\nname = 'w'\nfile = 'main.lam'\n");
    mentions(&desk.liam(0, "explain s.toml").out, &["with --fix curry: try"]);
    mentions(
        &desk.on(0, "explain --io bits --input-text 011", r"\x. x").out,
        &["expr:1: \"011\"", "(bullets) are"],
    );
    mentions(&desk.on(0, "run", "f a").out, &["--nf asks for the whole result"]);
    assert!(!desk.on(0, "run --depth 0", "f a").out.contains("--nf"));
    mentions(&desk.liam(0, "search --bits 4..12 --depth 0").out, &["those of --depth 0"]);
}
