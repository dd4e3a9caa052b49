//! Turing machines as inputs.

use super::{Desk, as_saved, column, json, mentions, project};

const SWAP: &str = "; $INITIAL_TAPE: ab\n0 a b r 0\n0 b a r 0\n0 _ _ * halt-end\n";
const FIELDS: [&str; 7] =
    ["halt", "output", "turing_steps", "turing_cells", "as_expected", "fix", "encoding"];

fn fields(out: &str) -> Vec<String> {
    json(out).iter().map(|record| FIELDS.map(|field| record[field].to_string()).join(" ")).collect()
}

#[test]
fn a_machine_is_read_however_it_was_saved_and_checked_on_every_machine() {
    let desk = Desk::new();
    for bytes in as_saved(SWAP) {
        desk.write("swap.tm", bytes);
        let found = fields(&desk.liam(0, "run swap.tm -m kam,space-kam,iam-predict --json").out);
        assert_eq!(found, [r#""halt-end" "ba" 3 3 true "value" "plain""#; 3]);
    }
    mentions(&desk.liam(0, "run swap.tm -m kam").out, &["run directly", r#"halts in halt-end: "ba""#]);
    assert_eq!(desk.liam(0, "run swap.tm --tape aab --print").out, "bba\n");
    assert_eq!(desk.piped(0, "run - --from turing --print", &[], "1RB1LB_1LA1RZ").out, "1111\n");
}

#[test]
fn a_head_variable_is_the_last_state_with_no_tape() {
    let (desk, brackets) = (Desk::new(), project("corpora/turing/brackets.tm"));
    let run = |tape| json(&desk.piped(0, "run --depth 0 -m kam --json --tape", &[tape, &brackets], "").out);
    let records = [run("(()())"), run("())(")].concat();
    assert_eq!(column(&records, "halt"), ["balanced", "borrow"]);
    assert_eq!(column(&records, "accepted"), ["true", "false"]);
    assert_eq!(column(&records, "output"), ["null"; 2]);
    assert_eq!(column(&records, "encoding"), ["log"; 2]);
    assert_eq!(records[0]["result"]["name"], "balanced");
}

#[test]
fn a_tape_with_a_parameter_makes_a_family_on_the_command_line_and_in_a_suite() {
    let desk = Desk::new();
    desk.write("swap.turing", SWAP);
    desk.write(
        "suite.toml",
        "[[family]]\nname = 'swap.turing'\nfile = 'swap.turing'\ntape = '(ab){n}'\nto = 3\n",
    );
    desk.liam(0, "bench swap.turing --tape (ab){n} --param n=1..3 -m kam -j 1 -o flags.jsonl");
    desk.liam(0, "bench suite.toml -m kam -j 1 -o suite.jsonl");
    assert_eq!(column(&desk.records("flags.jsonl"), "turing_steps"), ["3", "5", "7"]);
    assert_eq!(desk.counts("flags.jsonl"), desk.counts("suite.jsonl"));
    assert_eq!(desk.liam(0, "run swap.turing/2 --tape (ab){n} --print").out, "baba\n");
}

#[test]
fn the_printed_program_is_the_term_and_its_definitions_are_explained() {
    let desk = Desk::new();
    desk.write("thirds.tm", std::fs::read(project("corpora/turing/thirds.tm")).unwrap());
    desk.write("thirds.lam", desk.liam(0, "convert thirds.tm --tape 111 --to program").out);
    let term = desk.liam(0, "convert thirds.tm --tape 111 --to named").out;
    assert_eq!(desk.liam(0, "convert thirds.lam --fix value --to named").out, term);
    mentions(&desk.liam(0, "explain thirds.tm --tape 111").out, &["look_up", "table", "move"]);
}

#[test]
fn the_help_shows_a_parameter_in_braces() {
    mentions(&Desk::new().liam(0, "study --help").out, &["--tape '1{n}'", "x{n}"]);
}

#[test]
fn faults_and_idle_flags_are_named() {
    let desk = Desk::new();
    desk.write("swap.tm", SWAP);
    desk.write("bad.tm", "0 a b r 0\n0 b a up 0\n");
    desk.write("endless.tm", "0 * x r 0\n");
    mentions(&desk.liam(2, "run bad.tm").err, &["bad.tm:2:7", "a move"]);
    mentions(&desk.liam(2, "run swap.tm --encoding log").err, &["swap.tm:2:1", "changes the first tape"]);
    mentions(&desk.liam(2, "run swap.tm --tape a{n}").err, &["--param n="]);
    mentions(&desk.liam(2, "run swap.tm --io bits").err, &["--tape"]);
    mentions(&desk.liam(0, "run swap.tm -m kam --tape abc").err, &["`c`"]);
    mentions(&desk.liam(0, "run swap.tm -m kam --param n=1..3").err, &["--tape '1{n}'"]);
    mentions(&desk.on(0, "run --tape a", "x").err, &["no input is a Turing machine"]);
    let stopped = fields(&desk.liam(3, "run endless.tm -m kam --max-steps 5000 --json").out);
    assert_eq!(stopped, [r#"null null null null null "value" "plain""#]);
}
