//! Machines that are programs of the user's, well behaved and not.
#![cfg(target_os = "linux")]

use std::process::Stdio;
use std::time::{Duration, Instant};

use super::*;

/// Answers that a term is the free variable that it starts with, unless that names a way to misbehave.
/// It notes its own process, and that of a grandchild which has left its group and outlived its parent.
const MACHINE: &str = r#"
echo $$ >> started
(setsid sleep 600 & echo $! >> others)
while read -r line; do
  echo "$line" >> asked
  name=${line#*:\"}; name=${name%%[\" ]*}
  result="{\"kind\":\"free\",\"name\":\"$name\",\"args\":0}"
  case $name in
    crash) echo "last words" >&2; exit 3 ;;
    fault) kill -SEGV $$ ;;
    hang) echo $$ > hanging; trap '' TERM INT HUP; sleep 600 ;;
    babble) echo hello; continue ;;
    twice) printf '{"result":%s,"steps":1}\n' "$result" "$result" | cat; continue ;;
    flood) tr '\0' a < /dev/zero ;;
    chatter) yes ;;
    shout) yes >&2 ;;
    mutter) head -c 3000000 /dev/zero >&2; echo ;;
    decline) echo '{"error":"too hard"}'; continue ;;
    lie) result='{"kind":"abstraction"}' ;;
    last) echo "{\"result\":$result,\"steps\":1}"; sleep 0.1; exit ;;
  esac
  echo "{\"result\":$result,\"steps\":${#name},\"peak_cells\":100000000000000000000}"
done
echo $$ >> finished
"#;

const MINE: [&str; 2] = ["--external", "mine=bash 'my machine.sh'"];

fn desk(terms: &str) -> Desk {
    let desk = Desk::new();
    desk.write("my machine.sh", MACHINE);
    desk.write("t.lam", terms.replace(' ', "\n"));
    desk
}

fn of_mine(desk: &Desk, file: &str) -> Vec<Value> {
    let mut records = desk.records(file);
    records.retain(|record| record["machine"] == "mine");
    records.sort_by_key(|record| record["index"].as_u64());
    records
}

fn survivors(desk: &Desk) -> Vec<String> {
    let noted = desk.read("started") + &desk.read("others");
    noted.lines().filter(|process| Path::new("/proc").join(process).exists()).map(String::from).collect()
}

fn soon(holds: impl Fn() -> bool) -> bool {
    let started = Instant::now();
    while !holds() && started.elapsed() < Duration::from_secs(20) {
        std::thread::sleep(Duration::from_millis(10));
    }
    holds()
}

/// Flags for a machine that gives `reply` to any request, which it notes.
fn replying(desk: &Desk, reply: &str) -> [&'static str; 2] {
    desk.write("reply", format!("{reply}\n"));
    ["--external", r#"mine=sh -c 'while read -r line; do printf "%s\n" "$line" > asked; cat reply; done'"#]
}

#[test]
fn a_process_for_each_job_serves_the_whole_batch() {
    let desk = desk(&"a bb ccc ".repeat(20));
    let done = desk.piped(0, "bench t.lam -j 2 -o r.jsonl", &MINE, "");
    mentions(&done.out, &["mine", "≤ an external machine"]);
    let records = of_mine(&desk, "r.jsonl");
    assert_eq!((records.len(), desk.records("r.jsonl").len()), (60, 180));
    assert_eq!(column(&records[..3], "steps"), ["1", "2", "3"]);
    assert_eq!(records[0]["peak_cells"], "100000000000000000000");
    assert_eq!(records[0]["exchange_timed"], true);
    assert_eq!(json(&desk.read("r.jsonl"))[0]["settings"]["external"][0], MINE[1]);
    let processes = desk.read("started").lines().count();
    assert!(processes <= 2 && desk.read("finished").lines().count() == processes);
    assert_eq!(survivors(&desk), [""; 0]);
    desk.liam(0, "report r.jsonl -o r.html");
}

#[test]
fn each_fault_costs_one_record_and_leaves_no_process() {
    let faults = [
        ("crash", "exited with code 3 and no reply; its standard error ends: last words"),
        ("fault", "signal 11"),
        ("hang", "\"time\""),
        ("babble", "hello\\\" is no reply"),
        ("twice", "one line for each"),
        ("flood", "longer than 64"),
        ("chatter", "one line for each"),
        ("shout", "\"time\""),
        ("decline", "too hard"),
        ("mutter", "\"free\""),
        ("last", "\"free\""),
    ];
    let desk = desk(&faults.map(|(name, _)| format!("{name} a ")).concat());
    desk.piped(2, "bench t.lam -m kam,mine -j 1 --repeat 1 --timeout 3s -o r.jsonl", &MINE, "");
    assert_eq!(survivors(&desk), [""; 0]);
    let records = of_mine(&desk, "r.jsonl");
    assert_eq!(desk.records("r.jsonl").len(), 4 * faults.len());
    for (pair, (_, clue)) in records.chunks(2).zip(faults) {
        mentions(&pair[0]["result"].to_string(), &[clue]);
        assert_eq!(pair[1]["result"]["name"], "a", "after {clue}");
    }
    desk.liam(0, "report r.jsonl -o r.html");
}

#[test]
fn a_machine_that_never_reads_or_does_not_exist_is_named() {
    let desk = desk("a");
    desk.write("t.lam", "a ".repeat(100_000));
    let deaf = desk.piped(3, "run t.lam -m mine --timeout 200ms", &["--external", "mine=sleep 600"], "");
    mentions(&deaf.out, &["limit: time"]);
    mentions(&deaf.err, &["flushes each reply"]);
    for (command, clue) in [
        ("mine=no-such-machine", "no such command"),
        ("mine=./t.lam", "not executable"),
        ("mine=A=1 sh", "no shell"),
        ("mine='open", "not closed"),
        ("mine=", "empty"),
        ("kam=cat", "liam's own"),
        ("python3 mine.py", "NAME=COMMAND"),
    ] {
        mentions(&desk.piped(2, "bench t.lam -o r.jsonl", &["--external", command], "").err, &[clue]);
    }
    mentions(&desk.liam(2, "bench t.lam -m kam,mine -o r.jsonl").err, &["no machine `mine`", "--external"]);
    assert!(!desk.path("r.jsonl").exists());
    mentions(&desk.piped(0, "run -e a -m kam", &MINE, "").err, &["-m does not list mine"]);
}

#[test]
fn a_line_that_is_no_reply_is_told_how_to_be_one() {
    let desk = Desk::new();
    for (reply, clue) in [
        ("{'steps': 1}", "json.dumps"),
        (r#"{"result":"x","steps":1}"#, "an object with a `kind`"),
        (r#"{"result":{"kind":"abstraction"}}"#, "no `steps`"),
        (r#"{"result":"#, "not JSON"),
    ] {
        let mine = replying(&desk, reply);
        let done = desk.piped(2, "run -m mine", &[mine[0], mine[1], "-e", "x[x <- y]"], "");
        mentions(&done.err, &[clue, "A reply is like", "pass --pure"]);
    }
}

#[test]
fn a_slow_start_is_no_term_s_time() {
    let slow = ["--external", "mine=sh -c 'sleep 1.2; exec bash \"my machine.sh\"'"];
    let record = &json(&desk("a").piped(0, "run t.lam -m mine --timeout 1s --json", &slow, "").out)[0];
    assert!(record["seconds"].as_f64().unwrap() < 1.1, "{record}");
}

#[test]
fn nothing_outlives_liam_however_it_ends() {
    for (words, signal, code) in [
        ("bench t.lam -o r.jsonl", "INT", Some(130)),
        ("bench t.lam -o r.jsonl", "TERM", Some(143)),
        ("run t.lam", "INT", Some(130)),
        ("run t.lam --print", "TERM", Some(143)),
        ("bench t.lam -o r.jsonl", "KILL", None),
    ] {
        let desk = desk("hang");
        let mut liam =
            desk.command(words, &MINE).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        assert!(soon(|| desk.path("hanging").exists()));
        desk.shell(0, &format!("kill -{signal} {}", liam.id()));
        assert_eq!(liam.wait().unwrap().code(), code);
        // Only a liam that is killed outright cannot wait for them.
        assert!(
            survivors(&desk).is_empty() || (code.is_none() && soon(|| survivors(&desk).is_empty())),
            "{signal}"
        );
        assert!(!desk.path("r.jsonl").exists() || of_mine(&desk, "r.jsonl").is_empty());
    }
}

#[test]
fn answers_are_checked_up_to_the_names_of_binders() {
    let desk = desk("lie");
    mentions(&desk.piped(1, "run t.lam -m mine,kam", &MINE, "").err, &["kam gives free lie, but mine gives"]);
    desk.write("s.toml", "machines = ['mine']\nnf = true\n[[term]]\nname = 't'\ntext = '(\\x. x) (\\x y. x)'\nnormal-form = '\\p q. p'");
    for (term, flags, code, clue) in [
        (r"λu v. u", "-m kam,mine", 0, ""),
        (r"\\\\2", "--external-notation debruijn", 0, ""),
        (r"0000110", "--external-notation blc", 0, ""),
        (r"\\u v. v", "", 1, "is expected"),
        (r"(\\x. x) (\\x y. x)", "", 1, "has a redex"),
        (r"(", "", 2, "cannot be read"),
        (r"x", "--depth 0", 2, "though `nf` is false"),
    ] {
        let mine = replying(&desk, &format!(r#"{{"result":{{"kind":"normal","term":"{term}"}},"steps":1}}"#));
        mentions(&desk.piped(code, &format!("run s.toml {flags}"), &mine, "").err, &[clue]);
    }
}

#[test]
fn a_request_has_the_term_and_its_goal() {
    let desk = Desk::new();
    let mine = replying(
        &desk,
        r#"{"result":{"kind":"limit","limit":"steps"},"steps":9,"seconds":0.5,"peak_cell":1}"#,
    );
    for (flags, request) in [
        ("--depth 2", r#"{"term":"(\\y. x)[x <- \\z. z]","depth":2,"nf":false,"max_steps":9}"#),
        (
            "--pure --take 3",
            r#"{"term":"(\\x. \\y. x) (\\z. z)","depth":"auto","nf":true,"take":3,"max_steps":9}"#,
        ),
        (
            "--external-notation debruijn --space bits",
            r#"{"term":"(\\2)[\\1]","depth":"auto","nf":false,"max_steps":9,"space":"bits"}"#,
        ),
    ] {
        let words = format!("run -m mine --max-steps 9 --json {flags}");
        let done = desk.piped(3, &words, &[mine[0], mine[1], "-e", r"let x = \z. z in \y. x"], "");
        assert_eq!(desk.read("asked").trim(), request);
        assert!(done.out.contains(r#""seconds":0.5"#) && !done.out.contains("exchange_timed"));
        mentions(&done.err, &["\"peak_cell\""]);
    }
}

#[test]
fn a_batch_with_one_resumes_and_is_sharded() {
    let desk = desk("a bb ccc dddd eeeee");
    let bench =
        |code: i32, words: &str| desk.piped(code, &format!("bench t.lam --repeat 1 {words}"), &MINE, "");
    bench(0, "-j 1 -o whole.jsonl");
    desk.shell(0, "head -n 9 whole.jsonl > r.jsonl; rm asked");
    mentions(&desk.liam(2, "bench t.lam --repeat 1 -o r.jsonl --resume").err, &["--external was mine="]);
    bench(0, "-o r.jsonl --resume");
    assert_eq!((desk.counts("r.jsonl"), desk.read("asked").lines().count()), (desk.counts("whole.jsonl"), 3));
    desk.write("submit.sh", desk.piped(0, "slurm t.lam --repeat 1 --shards 2 -o all.jsonl", &MINE, "").out);
    desk.write("bin/sbatch", super::slurm::SBATCH);
    desk.shell(0, "chmod +x bin/sbatch; PATH=$PWD/bin:$PATH sh submit.sh");
    assert_eq!(desk.counts("all.jsonl"), desk.counts("whole.jsonl"));
}

#[test]
fn only_the_command_line_starts_a_program() {
    let desk = desk("a");
    desk.piped(0, "bench t.lam -o r.jsonl", &MINE, "");
    desk.shell(0, "rm started; head -n 2 r.jsonl > cut.jsonl");
    let command = MINE[1];
    let entry = "[[term]]\nname = 't'\ntext = 'a'";
    for (rank, top) in [
        format!("external = \"{command}\""),
        format!("machines = [\"{command}\"]"),
        "machines = ['mine']".into(),
    ]
    .iter()
    .enumerate()
    {
        desk.write(&format!("{rank}.toml"), format!("{top}\n{entry}"));
        desk.liam(2, &format!("run {rank}.toml"));
    }
    desk.write("flag.lam", format!("--external \"{command}\"\na\n"));
    for words in [
        "run flag.lam",
        "bench t.lam -o cut.jsonl --resume",
        "bench t.lam --retry r.jsonl -o retried.jsonl",
        "rerun r.jsonl -o again.jsonl",
        "rerun r.jsonl -m mine -o again-mine.jsonl",
        "report r.jsonl -o r.html",
        "laws r.jsonl",
        "compare r.jsonl r.jsonl",
        "merge r.jsonl -o merged.jsonl",
    ] {
        assert!(
            desk.command(words, &[])
                .output()
                .unwrap()
                .status
                .code()
                .is_some_and(|code| code == 0 || code == 2)
        );
    }
    assert!(!desk.path("started").exists());
}
