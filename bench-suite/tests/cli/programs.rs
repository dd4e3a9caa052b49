use super::*;

const SORT: &str = r#"import "std"
insert x xs = xs (cons x nil) (\y ys. scott_at_most x y (cons x xs) (cons y (insert x ys)))
sort xs = xs nil (\x xs. insert x (sort xs))
"#;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("lib/sort.lam", SORT);
    desk
}

fn field(desk: &Desk, words: &str, name: &str) -> Vec<String> {
    column(&json(&desk.liam(0, &format!("run --json -m kam {words}")).out), name)
}

fn header(desk: &Desk, name: &str) -> Value {
    json(&desk.read(name)).swap_remove(0)
}

#[test]
fn a_function_is_measured_over_growing_inputs() {
    let desk = desk();
    let flags =
        "bench --with lib/sort.lam --param n=1..4 --nf -m kam --fix inlining --as isort -o r.jsonl -j 1";
    desk.on(0, flags, "sort {descending n}");
    let records = desk.records("r.jsonl");
    assert_eq!(column(&records, "name"), ["isort/1", "isort/2", "isort/3", "isort/4"]);
    assert_eq!(column(&records, "parameter"), ["1", "2", "3", "4"]);
    assert!(records.iter().all(|record| record["family"] == "isort" && record["fix"] == "inlining"));
    assert_eq!(header(&desk, "r.jsonl")["settings"]["fix"], "inlining");
    let written_out =
        desk.on(0, "convert --with lib/sort --fix inlining --to named", "sort {descending 3}").out;
    assert!(!written_out.contains("descending"));
    let by_hand = json(&desk.on(0, "run --nf -m kam --json", &written_out).out);
    assert_eq!((&by_hand[0]["steps"], &by_hand[0]["digest"]), (&records[2]["steps"], &records[2]["digest"]));
    mentions(
        &desk.on(0, "run --with lib/sort.lam --nf", "sort {shuffled 4}").out,
        &["Scott [0, 1, 2, 3]", "--print"],
    );
}

#[test]
fn the_sample_suite_gives_its_expected_answers_and_its_results_resume() {
    let desk = Desk::new();
    let suite = project("tests/samples/programs-1.toml");
    desk.piped(0, "bench --repeat 1 -o r.jsonl", &[&suite], "");
    let records = desk.records("r.jsonl");
    assert_eq!(records.len(), 8);
    assert!(records.iter().all(|record| record["as_expected"] == true));
    let steps = |name: &str| &records.iter().find(|record| record["name"] == name).unwrap()["steps"];
    assert_ne!(steps("double/short/2"), steps("double/inlining/2"));
    desk.write("old.jsonl", std::fs::read(project("tests/samples/programs-1.jsonl")).unwrap());
    desk.piped(0, "bench --repeat 1 --resume -o old.jsonl", &[&suite], "");
    assert_eq!(column(&desk.records("old.jsonl"), "output").iter().filter(|text| *text == "ih").count(), 1);
    desk.liam(0, "report old.jsonl -o r.md");
}

#[test]
fn a_suite_s_programs_are_checked() {
    let desk = desk();
    let family = "[[family]]\nname = 'f'\nwith = 'lib/sort.lam'\nto = 2\nnf = true\n";
    for (rest, code, clue) in [
        (format!("{family}text = 'sort {{descending n}}'\nnormal-form = 'descending n'"), 1, "is expected"),
        (format!("{family}text = 'sort {{descending 2}}'"), 2, "must use `n`"),
        (format!("{family}text = 'x'\nfix = 'y'"), 2, "inlining"),
        (format!("with = ['lost.lam']\n{family}text = '{{n}}'"), 2, "lost.lam"),
        (
            "[[term]]\nname = 'a'\ntext = '\\x. x'\nio = 'bits'\ninput-text = '01'\noutput = '10'".into(),
            1,
            "\"01\"",
        ),
        ("[[term]]\nname = 'a'\ntext = 'x'\noutput = ''".into(), 2, "goes with `io`"),
    ] {
        desk.write("s.toml", rest);
        mentions(&desk.liam(code, "run s.toml -m kam").err, &[clue]);
    }
    desk.write("s.toml", format!("{family}text = 'sort {{ascending n}}'"));
    assert_eq!(field(&desk, "s.toml --param n=7", "name"), ["f/7"]);
}

#[test]
fn files_run_their_terms_or_main_and_libraries_are_skipped() {
    let desk = desk();
    desk.write("lib/main.lam", "import \"sort.lam\"\nmain = sort nil\n");
    desk.write("lib/named.lam", "a = x\na\na\nb; c\n");
    let names = ["main.lam:main", "named.lam:a", "named.lam:3", "named.lam:4", "named.lam:4:4"];
    assert_eq!(field(&desk, "lib", "name"), names);
    assert_eq!(field(&desk, "--with std -e nil -e nil -e x", "name"), ["nil", "nil#2", "expr:3"]);
    mentions(&desk.liam(2, "run lib/sort.lam").err, &["no `main`", "--with"]);
    let piped = desk.piped(0, "convert - --to named", &[], "v = a\nv\nv = b\nv\n");
    assert_eq!(piped.out, "v[v <- a]\nv[v <- b]\n");
    for bytes in as_saved(SORT) {
        desk.write("lib/sort.lam", bytes);
        assert_eq!(desk.liam(0, "run lib/main.lam --print").out, "\\a. \\b. a\n");
    }
}

#[test]
fn faults_point_into_their_own_file_and_are_said_once() {
    let desk = Desk::new();
    desk.write("lib.lam", "good = later\nbad = \\x. x)\nlater = y\n");
    mentions(&desk.on(2, "run --with lib.lam", "bad").err, &["lib.lam:2:12", " 2 | bad = \\x. x)"]);
    let warned = desk.on(0, "run --with lib.lam --param n=1..5", "good {n}").err;
    assert_eq!(warned.matches("further down").count(), 1, "{warned}");
    desk.write("t.lam", "a\nopen = (x\nswallowed\n");
    mentions(&desk.liam(0, "run t.lam").err, &["t.lam:2:8", "never closed"]);
    desk.write("term.lam", "let a = b in a");
    mentions(&desk.on(0, "run --with term.lam", "a").err, &["term.lam defines nothing"]);
    mentions(&desk.on(0, "run --fix turing", "x").err, &["--fix changes nothing"]);
    mentions(&desk.on(0, "run --param k=1", "x").err, &["{k}"]);
    mentions(
        &desk.on(2, "run --with std --max-brace-steps 50", "{descending n}").err,
        &["50 steps", "--param"],
    );
    desk.on(0, "bench -o r.jsonl", "x");
    mentions(&desk.liam(2, "run r.jsonl").err, &["results, not terms"]);
}

#[test]
fn imports_and_inputs_count_among_a_batch_s_inputs() {
    let desk = desk();
    desk.write("t.lam", "import \"lib/sort.lam\"\n\\x. x\n");
    desk.write("in.txt", "a");
    let batch = "bench t.lam --io bytes --input in.txt -m kam";
    desk.liam(0, &format!("{batch} --shard 1/2 -o 1.jsonl"));
    for (file, original) in [("lib/sort.lam", SORT), ("in.txt", "a")] {
        mentions(&desk.liam(2, &format!("{batch} --force -o {file}")).err, &["is an input"]);
        desk.write(file, format!("{original}\nnew = x"));
        mentions(&desk.liam(2, &format!("{batch} --shard 1/2 -o 1.jsonl --resume")).err, &["has changed"]);
        desk.liam(0, &format!("{batch} --shard 2/2 -o 2.jsonl --force"));
        mentions(&desk.liam(2, "merge 1.jsonl 2.jsonl -o all.jsonl").err, &["has changed"]);
        desk.write(file, original);
    }
    desk.liam(0, &format!("{batch} --shard 1/2 -o 1.jsonl --resume"));
    let flags =
        "--with=lib/sort.lam --param=n=1..9:2 --fix=curry --numerals=scott --letters --io=bits --take=3";
    let script =
        desk.on(0, &format!("slurm {flags} --input-text=01 --as=f --shards 2 -o s.jsonl"), "{n}").out;
    mentions(&script, &flags.split(' ').chain(["--input-text=01", "--as=f"]).collect::<Vec<_>>());
}

#[test]
fn every_name_can_be_handed_back() {
    let desk = desk();
    desk.write("t.lam", "a = x\na\nf {n}; y\n");
    desk.write(
        "s.toml",
        "[[closed]]\nbits = 10\n[[closed]]\nnodes = 3\n[[family]]\nname = 'powers'\nsizes = [3]\n",
    );
    let records = json(&desk.liam(0, "run t.lam s.toml --param n=2,3 -m kam --json").out);
    for (name, digest) in column(&records, "name").iter().zip(column(&records, "digest")) {
        assert_eq!(field(&desk, name, "digest"), [&*digest], "{name}");
        assert_eq!(field(&desk, &format!("t.lam s.toml --param n=2,3 --name {name}"), "digest"), [digest]);
    }
    assert_eq!(field(&desk, "t.lam:3/9 t.lam:a t.lam:3/4", "name"), ["t.lam:a", "t.lam:3/9", "t.lam:3/4"]);
    assert_eq!(field(&desk, "paper/first-run closed-60/1000000000000 --max-steps 1e5", "name").len(), 2);
    mentions(&desk.liam(0, "trace identities/2").out, &["Result: abstraction"]);
    mentions(&desk.liam(2, "trace t.lam").err, &["--name t.lam:a"]);
    for name in ["closed-10/99", "t.lam:9", "t.lam --name other", "identities/0"] {
        mentions(&desk.liam(2, &format!("convert {name} --to named")).err, &["named"]);
    }
}

#[test]
fn programs_read_and_write() {
    let desk = Desk::new();
    let reverse = r"\xs. stream (reverse (stream_to_list xs))";
    desk.write("in", b"a\xff\n");
    let printed =
        desk.command("run --with std --io bytes --input in --print -e", &[reverse]).output().unwrap();
    assert_eq!(printed.stdout, b"\n\xffa");
    assert_eq!(
        desk.piped(0, "run --with std --io bits --input - --print -e", &[reverse], "110\n").out,
        "011\n"
    );
    for bytes in as_saved("01\n1\n") {
        desk.write("bits", bytes);
        assert_eq!(desk.on(0, "run --io bits --input bits --print", r"\x. x").out, "011\n");
    }
    desk.write("cat.blc", "0010 0\n1\n");
    desk.write("padded.blc", "00100000\n");
    desk.write("cat.blc8", b"\x20hi");
    assert_eq!(field(&desk, "cat.blc --io bits --input-text 1", "output"), ["011"]);
    assert_eq!(field(&desk, "cat.blc8 padded.blc --io bytes --input-text !", "output"), ["hi!", "!"]);
    let endless = r"\input. stream (iterate not true)";
    mentions(&desk.on(0, "run --with std --io bits --take 5", endless).out, &["\"01010\""]);
    mentions(&desk.on(3, "run --with std --io bits -m kam --max-steps 500", endless).out, &["so far \"0101"]);
    let partial = desk.on(3, "run --with std --nf -m kam --max-steps 1e5", "iterate succ one");
    mentions(&partial.out, &["so far", "Church [1, 2, 3"]);
    mentions(&desk.on(1, "run --io bits", r"\x z. z x (\y. z)").err, &["no list of bits"]);
    mentions(&desk.on(2, "run --io bits --input-text 012", "x").err, &["byte 3"]);
    mentions(&desk.on(2, "run --io bits --depth 1", "x").err, &["depth"]);
}

#[test]
fn trace_and_reduce_go_on_to_the_normal_form() {
    let desk = Desk::new();
    let term = r"\x. x ((\y. y) a) x";
    for machine in ["iam", "kam", "lazy-kam"] {
        let steps = json(&desk.on(0, &format!("run --nf --json -m {machine}"), term).out)[0]["steps"].clone();
        let states = json(&desk.on(0, &format!("trace --nf --json -m {machine}"), term).out);
        assert_eq!(
            (states.len() as u64 - 1, &states.last().unwrap()["step"]),
            (steps.as_u64().unwrap(), &steps)
        );
    }
    assert!(desk.on(0, "reduce --nf", term).out.ends_with("beta    \\x. x a x\n"));
    assert_eq!(desk.on(0, "reduce", term).out.lines().count(), 2);
    assert_eq!(desk.on(0, "convert --from debruijn0 --to debruijn", r"\\1 0").out, "\\\\2 1\n");
    mentions(&desk.liam(0, "std").out, &["descending n ="]);
}
