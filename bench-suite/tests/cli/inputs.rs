use super::*;

const TWO_TERMS: &str = "-- café\n(λa. a) (λb c. b)\n\n(λa. a\n   a) (λb. b)   -- last\n";

fn names(desk: &Desk, inputs: &str) -> Vec<String> {
    column(&json(&desk.liam(0, &format!("run --json -m kam {inputs}")).out), "name")
}

#[test]
fn a_file_reads_alike_however_it_was_saved() {
    let desk = Desk::new();
    let legacy = TWO_TERMS.replace('λ', "\\").chars().map(|c| c as u8).collect();
    for bytes in as_saved(TWO_TERMS).into_iter().chain([legacy]) {
        desk.write("t.lam", bytes);
        assert_eq!(desk.liam(0, "convert t.lam --to debruijn").out, "(\\1) (\\\\2)\n(\\1 1) (\\1)\n");
        assert_eq!(names(&desk, "t.lam"), ["t.lam:2", "t.lam:4"]);
    }
}

#[test]
fn an_error_shows_its_place_and_spares_the_other_terms() {
    let desk = Desk::new();
    desk.write("t.lam", "a\n\\x.\n\tλy. x) y\nb\n");
    let done = desk.liam(2, "run t.lam -m kam --json");
    mentions(&done.err, &["t.lam:3:7: ", " 3 |  λy. x) y\n   |       ^"]);
    assert_eq!(
        json(&done.out).iter().map(|record| &record["result"]["kind"]).collect::<Vec<_>>(),
        ["free", "error", "free"]
    );
    desk.write("empty.lam", "-- nothing\n");
    std::fs::File::create(desk.path("huge.lam")).unwrap().set_len(300 << 20).unwrap();
    desk.write("folder/notes.txt", "");
    for (input, clue) in [
        ("empty.lam", "expected a term"),
        ("huge.lam", "256 MiB"),
        ("absent.lam", "cannot read"),
        ("folder", "no .lam"),
    ] {
        mentions(&desk.liam(2, &format!("run {input}")).err, &[input, clue]);
    }
}

#[test]
fn a_doubtful_layout_draws_a_warning() {
    let desk = Desk::new();
    desk.write("t.lam", "  f\n  g\n");
    mentions(&desk.liam(0, "run t.lam").err, &["t.lam:2:3", "first column"]);
    desk.write("t.lam", "\\f.\nf\n(f x)\n");
    mentions(&desk.liam(0, "run t.lam").err, &["t.lam:3:1", "--layout file"]);
    desk.write("t.lam", "f\u{2028}g\n");
    mentions(&desk.liam(2, "run t.lam").err, &["U+2028"]);
    desk.write("t.lam", "f\ng\n");
    assert_eq!(desk.liam(0, "convert t.lam --to named --layout file").out, "f g\n");
}

#[test]
fn names_are_paths_from_the_input_made_unique() {
    let desk = Desk::new();
    for name in ["a/t.lam", "a/sub/u.db", "a/t.nf.lam", "a/t.eval.lam", "a/.hidden/v.lam", "b/t.lam"] {
        desk.write(name, "x\n");
    }
    desk.write("a/i.blc8", b"\x20");
    assert_eq!(names(&desk, "a"), ["i.blc8:1", "sub/u.db:1", "t.lam:1"]);
    assert_eq!(names(&desk, "b/t.lam -e y a/t.lam ./a/t.lam"), ["b/t.lam:1", "expr:1", "a/t.lam:1"]);
}

#[test]
fn every_notation_converts_back() {
    let desk = Desk::new();
    let terms = desk.liam(0, "gen random --size 30 --count 20 --seed 5").out;
    desk.write("t.lam", &terms);
    for notation in ["named", "debruijn", "blc"] {
        let text = desk.liam(0, &format!("convert t.lam --to {notation}")).out;
        assert_eq!(desk.piped(0, &format!("convert - --from {notation} --to named"), &[], &text).out, terms);
    }
    desk.write(
        "s.blc8",
        desk.command("convert --to blc8 -e", &[r"\x y z. x z (y z)"]).output().unwrap().stdout,
    );
    assert_eq!(desk.liam(0, "convert s.blc8 --to debruijn").out, "\\\\\\3 1 (2 1)\n");
    assert_eq!(desk.on(0, "convert --to named --pure", "let a = b in a").out, "(\\a. a) b\n");
    mentions(&desk.on(0, "convert --to dot", r"\x. x").out, &["digraph", "λx", "n1 -> n0"]);
}

#[test]
fn answers_out_of_step_are_an_error_and_not_a_verdict() {
    let desk = Desk::new();
    desk.write("t.lam", "a\nb\n");
    desk.write("t.nf.lam", "b\n");
    mentions(&desk.liam(2, "run t.lam --nf").err, &["1 normal forms for the 2 terms"]);
}

#[test]
fn flags_beat_an_entry_which_beats_its_suite() {
    let desk = Desk::new();
    desk.write("s.toml", "machines = 'kam'\ndepth = 1\n[[term]]\nname = 'a'\ntext = 'x'\n[[term]]\nname = 'b'\ntext = 'x'\ndepth = 2\n");
    assert_eq!(column(&json(&desk.liam(0, "run s.toml --json").out), "depth"), ["1", "2"]);
    assert_eq!(column(&json(&desk.liam(0, "run s.toml --json --depth 5").out), "depth"), ["5", "5"]);
}

#[test]
fn a_suite_may_run_one_file_in_two_ways() {
    let desk = Desk::new();
    desk.write("t.lam", "x");
    desk.write("s.toml", "[[files]]\npath = 't.lam'\n[[files]]\npath = 't.lam'\nnf = true\n");
    assert_eq!(names(&desk, "s.toml"), ["t.lam:1", "t.lam#2:1"]);
}

#[test]
fn a_suite_s_faults_are_named() {
    let desk = Desk::new();
    let cases = [
        ("[[term]]\nname = 'a'\ntxt = 'x'", 2, &["s.toml:3:1", "txt"][..]),
        ("max-steps = 'many'\n[[closed]]\nbits = 8", 2, &["s.toml:1:13", "whole number"]),
        ("\n[[family]]\nname = 'power'\nto = 3", 2, &["s.toml:2:1", "powers"]),
        ("[[family]]\nname = 'powers'\nto = 9\nstep = 0", 2, &["step"]),
        ("[[closed]]\nbits = 8\n[[closed]]\nbits = 8", 2, &["s.toml:3:1", "closed-8"]),
        ("[[closed]]\nbits = 5", 2, &["no term"]),
        ("[[files]]\npath = 's.toml'", 2, &["cannot include"]),
        ("[[term]]\nname = 'a'\ntext = \"\\f. f\"", 2, &["single quotes"]),
        ("[[closed]]\nbits = 8\n[[term]]\nname = 'closed-8/1'\ntext = 'x'", 2, &["clashes"]),
        (
            "machines = 'net-iam'\n[[closed]]\nbits = 4\n[[closed]]\nbits = 6\nnf = true",
            0,
            &["left out", "closed-6"],
        ),
        ("format = 2\nnew-key = 1", 2, &["format 2"]),
        (
            "[[term]]\nname = 'a'\ntext = 'x y'\nhead-form = 'x'\nargs = 2",
            1,
            &["free x, 1 arg", "free x, 2 args"],
        ),
        ("[[term]]\nname = 'a'\ntext = 'x'\nunsolvable = true", 1, &["no head normal form"]),
    ];
    for (suite, code, clues) in cases {
        desk.write("s.toml", suite);
        mentions(&desk.liam(code, "run s.toml").err, clues);
    }
}

#[test]
fn a_suite_survives_no_break_spaces_and_refuses_a_garbled_name() {
    let desk = Desk::new();
    desk.write("s.toml", "[[term]]\nname\u{a0}= 'a'\ntext = 'x'\n");
    assert_eq!(names(&desk, "s.toml"), ["a"]);
    desk.write("s.toml", b"# caf\xe9\n[[term]]\nname = 'caf\xe9'\ntext = 'x'\n");
    mentions(&desk.liam(2, "run s.toml").err, &["s.toml:2:1", "UTF-8"]);
}

#[test]
fn the_corpora_give_their_expected_answers() {
    let desk = Desk::new();
    let checked =
        |name: &str| desk.records(name).iter().filter(|record| record["as_expected"] == true).count();
    desk.liam(
        0,
        "bench -m lazy-kam --space cells --param n=1..5 --max-steps 1e5 --repeat 1 -o standard.jsonl",
    );
    let (stopped, finished): (Vec<_>, Vec<_>) =
        desk.records("standard.jsonl").into_iter().partition(|at| at["result"]["kind"] == "limit");
    assert_eq!(checked("standard.jsonl"), finished.len());
    // Only Ω has no answer, and the others that are stopped are large members of families.
    let has_smaller = |large: &&Value| {
        large["family"].is_string() && finished.iter().any(|at| at["family"] == large["family"])
    };
    assert_eq!(stopped.iter().filter(|at| !has_smaller(at)).count(), 1);
    desk.piped(
        0,
        "bench -m kam,lazy-kam --repeat 1 -o nf.jsonl",
        &[&project("corpora/normal-forms.toml")],
        "",
    );
    assert_eq!(checked("nf.jsonl"), desk.records("nf.jsonl").len());
    desk.piped(0, "bench --repeat 1 -o census.jsonl", &[&project("corpora/census.toml")], "");
    let census = desk.records("census.jsonl");
    assert_eq!(
        (census.len(), census.iter().filter(|record| record["result"]["kind"] == "normal").count()),
        (8574, 8549)
    );
}
