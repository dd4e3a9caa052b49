//! Turing machines: their formats, and both encodings against the direct run.

mod common;

use std::fmt::Write;

use common::seeded;
use liam_engine::program::{Options, Reader};
use liam_engine::syntax::Fix;
use liam_engine::turing::{Computation, Encoding, Halt, TuringMachine};
use liam_engine::{Answer, Goal, Limit, Limits, Machine, Shape, Term};
use proptest::prelude::*;

fn on(text: &str, tape: &str) -> Computation {
    TuringMachine::read(text).unwrap().on(Some(tape), &[]).unwrap()
}

fn direct(text: &str, tape: &str) -> Halt {
    on(text, tape).run(Limits::default()).unwrap()
}

fn encoded(computation: &Computation, encoding: Encoding, fix: Fix) -> Term {
    let mut options = Options::default();
    options.fix = fix;
    let (program, terms) = Reader::new(options).read("machine", &computation.program(encoding).unwrap());
    program.load(&terms[0], &[]).unwrap().term
}

/// The last state and the first tape, by way of the term.
fn by_term(computation: &Computation, encoding: Encoding, fix: Fix, machine: Machine) -> (String, String) {
    let term = encoded(computation, encoding, fix);
    let answer = |goal| machine.run(&term, goal, Limits::default()).unwrap().answer;
    let (Answer::Free { name, args: 1 }, Answer::Normal(normal)) =
        (answer(Goal::Depth(0)), answer(Goal::NormalForm))
    else {
        panic!("no state applied to a tape")
    };
    (computation.state_named(&name).unwrap().to_owned(), computation.tape_in(&normal).unwrap())
}

fn agrees(computation: &Computation, encodings: &[Encoding], fix: Fix, machine: Machine) {
    if let Ok(halt) = computation.run(Limits::default().steps(40)) {
        for &encoding in encodings {
            assert_eq!(by_term(computation, encoding, fix, machine), (halt.state.clone(), halt.tape.clone()));
        }
    }
}

#[test]
fn morphetts_rules_apply_from_the_most_exact() {
    let text = "* * d r *\n* a c r *\n0 * b r 1\n0 a a R 0 ! ; both\n1 _ * * HALTED\n";
    let halt = direct(text, "aaxay");
    assert_eq!((&*halt.tape, &*halt.state, halt.steps, halt.cells), ("aabcd", "HALTED", 6, 6));
    agrees(&on(text, "aaxay"), &[Encoding::Plain], Fix::Value, Machine::KAM);
}

#[test]
fn each_format_counts_its_last_step_in_its_own_way() {
    let ends = |text| (direct(text, "11").state, direct(text, "11").steps, direct(text, "11").accepted);
    assert_eq!(ends("0 1 1 r 0"), ("0".into(), 3, None));
    assert_eq!(ends("INIT: p // here\nAccept: q, p\np , 1\n\np,1,r"), ("p".into(), 2, Some(true)));
    assert_eq!(ends("---1RA"), ("A".into(), 3, None));
    assert_eq!(ends("0RH1RA"), ("H".into(), 3, None));
}

#[test]
fn the_busy_beaver_of_three_states_writes_six_ones() {
    let halt = direct("1RB1RZ_0RC1RB_1LC1LA", "");
    assert_eq!((&*halt.tape, halt.steps), ("111111", 14));
}

#[test]
fn an_input_can_place_the_head_and_come_from_a_comment() {
    let machine = TuringMachine::read("; $INITIAL_TAPE: ab *c{2}\n0 c x l 1\n1 _ y * halt").unwrap();
    let computation = machine.on(None, &[]).unwrap();
    assert_eq!(computation.run(Limits::default()).unwrap().tape, "abyx{2}");
    assert_eq!(computation.strange_symbols(), ['a', 'b', '{', '2', '}']);
    assert!(machine.on(Some("*a*b"), &[]).is_err());
}

#[test]
fn errors_and_warnings_name_the_line_and_the_cause() {
    let line = |text: &str, at: usize| text[..at].matches('\n').count() + 1;
    for (text, place, cause) in [
        ("; nothing", 1, "no rule"),
        ("0 a a r 0\n0 b b north 0", 2, "a move"),
        ("0 a a r 0\n0 bb b r 0", 2, "one character"),
        ("0 a a r 0\n0 b b r", 2, "five words"),
        ("p,a\np,a,>", 1, "init:"),
        ("init: p\np,a\np,a,>\np,a\np,b,>", 4, "line 2"),
        ("init: p\np,a\np,a,>\np,a,b\np,a,b,>,>", 4, "`state,read`"),
        ("init: p\np,a,b\np,a,>", 3, "`next,write,write,move,move`"),
        ("init: p\np,a\naccept: p", 2, "second line"),
        ("1RB0LA_1LA", 1, "6 characters"),
        ("1RB2LA_1LA0RZ", 1, "from 0 to 1"),
        ("1RA0LA\n1RA0LA", 2, "one machine"),
    ] {
        let error = TuringMachine::read(text).unwrap_err();
        assert!(error.message.contains(cause), "{text}: {error}");
        assert_eq!(line(text, error.span.start), place, "{text}");
    }
    for (text, cause) in [
        ("0 a a r 0\n0 a b r 0", "replaces that of line 1"),
        ("0 a a r halt\nhalt a a r 0", "never applies"),
        ("start a a r start", "`0`"),
        ("init: p\naccept: z\np,a\np,a,>", "`z`"),
    ] {
        assert!(TuringMachine::read(text).unwrap().warnings()[0].message.contains(cause), "{text}");
    }
    assert_eq!(direct("0 a a r 0\n0 a b r 0", "a").tape, "b");
    assert!(on("0 a b r 0", "a").program(Encoding::Log).is_err());
}

#[test]
fn machines_past_the_limits_are_refused() {
    let refusal = |text: String| TuringMachine::read(&text).unwrap_err().message;
    assert!(refusal((0..30_000).map(|q| format!("{q} a a r {q}\n")).collect()).contains("20000 states"));
    assert!(
        refusal(('\u{4e00}'..'\u{5000}').map(|a| format!("0 {a} {a} r 0\n")).collect())
            .contains("256 symbols")
    );
    assert!(refusal(format!("init: p\np{}", ",a".repeat(65))).contains("64 tapes"));
}

#[test]
fn a_direct_run_keeps_its_limits() {
    let (endless, limits) = (on("0 * x r 0", ""), Limits::default());
    assert_eq!(endless.run(limits.steps(10_000)), Err(Limit::Steps));
    assert_eq!(endless.run(limits.bytes(10_000)), Err(Limit::Memory));
    assert_eq!(endless.run(limits.time(std::time::Duration::ZERO)), Err(Limit::Time));
    assert_eq!(on("0 a a r halt", "a").run(limits.steps(1)).unwrap().steps, 1);
}

#[test]
fn states_may_have_any_name() {
    let names = [
        "0",
        "step",
        "left",
        "main",
        "name",
        "import",
        "let",
        "k",
        "q0",
        "a-b",
        "a_b",
        "state_0",
        "{λ}",
        "--",
        "halt main",
    ];
    for last in 1..names.len() {
        let mut text = format!("init: {}\n", names[0]);
        names[..=last].windows(2).for_each(|pair| _ = writeln!(text, "{},_\n{},#,>", pair[0], pair[1]));
        let found = by_term(&on(&text, ""), Encoding::Plain, Fix::Value, Machine::LAZY_KAM);
        assert_eq!(found, (names[last].to_owned(), "#".repeat(last)));
    }
}

/// A chain of states, each with one rule that writes another symbol on every tape but the first.
fn chain(states: usize, tapes: usize) -> Computation {
    let mut text = String::from("init: s0\n");
    for (state, sign) in (0..states).zip(('\u{100}'..'\u{130}').cycle()) {
        let [read, write, moves] = [",_", &format!(",{sign}"), ",>"].map(|field| field.repeat(tapes - 1));
        _ = writeln!(text, "s{state},_{read}\ns{},_{write},<{moves}", state + 1);
    }
    on(&text, "")
}

#[test]
fn the_term_grows_with_the_rules_as_written() {
    let size = |states, tapes| encoded(&chain(states, tapes), Encoding::Log, Fix::Value).size();
    assert!(size(600, 2) < 12 * size(60, 2));
    assert!(size(60, 12) < 4 * size(60, 6));
    let found = by_term(&chain(300, 3), Encoding::Log, Fix::Value, Machine::LAZY_KAM);
    assert_eq!(found, ("s300".into(), String::new()));
}

#[test]
fn reading_a_long_input_takes_the_space_kam_logarithmic_space() {
    let cells = |n: u32, encoding| {
        let term = encoded(&on("init: p\np,a,_\np,a,_,>,-", &format!("a{{{n}}}")), encoding, Fix::Value);
        Machine::SPACE_KAM.run(&term, Goal::Depth(0), Limits::default()).unwrap().peak_cells.to_u64().unwrap()
    };
    let [a, b, c] = [16, 64, 256].map(|n| cells(n, Encoding::Log));
    assert!(a < b && c - b == b - a, "{a} {b} {c}");
    assert!(cells(256, Encoding::Plain) > 256);
}

#[test]
fn no_argument_is_an_unfinished_computation() {
    for &encoding in Encoding::ALL {
        let term = encoded(&on("0 a a r 0\n* * * l 0", "a*a"), encoding, Fix::Value);
        for node in term.nodes() {
            if let Shape::App(_, argument) = node.shape() {
                assert!(matches!(argument.shape(), Shape::Lam(_) | Shape::Bound(_) | Shape::Free));
            }
        }
    }
}

fn pick(signs: &'static str) -> impl Strategy<Value = char> {
    prop::sample::select(signs.chars().collect::<Vec<char>>())
}

/// Morphett's rules, with wildcards; and with `keeps`, ones that change no symbol.
fn wildcard_machines(keeps: bool) -> impl Strategy<Value = String> {
    let rule =
        (pick("0012*"), pick("ab_*"), pick(if keeps { "*" } else { "ab_*" }), pick("lr*"), pick("012*h"));
    prop::collection::vec(rule, 1..12).prop_map(|rules| {
        let line = |(q, a, w, m, next)| format!("{q} {a} {w} {m} {next}\n").replace('h', "halt");
        rules.into_iter().map(line).collect()
    })
}

/// Machines of several tapes, with a rule for nearly every case. The first tape is never changed.
fn tape_machines() -> impl Strategy<Value = String> {
    (2..4usize).prop_flat_map(|tapes| {
        let fields = move |signs| prop::collection::vec(pick(signs), tapes);
        let action = prop::option::weighted(0.9, (pick("pq"), fields("a_"), fields("<->")));
        prop::collection::vec(action, 2 << tapes).prop_map(move |actions| {
            let list = |signs: &[char]| signs.iter().map(|sign| format!(",{sign}")).collect::<String>();
            let mut text = String::from("init: p\n");
            for (case, action) in actions.into_iter().enumerate() {
                let read: Vec<char> = (0..tapes).map(|tape| ['a', '_'][case >> tape & 1]).collect();
                let Some((next, mut write, moves)) = action else { continue };
                write[0] = read[0];
                let state = ['p', 'q'][case >> tapes];
                _ = writeln!(text, "{state}{}\n{next}{}{}", list(&read), list(&write), list(&moves));
            }
            text
        })
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn one_tape_agrees_with_the_direct_run(
        text in wildcard_machines(false), tape in "[abc ]{0,3}\\*?[ab]{0,3}", fix in prop::sample::select(Fix::ALL),
    ) {
        agrees(&on(&text, &tape), &[Encoding::Plain], fix, Machine::LAZY_KAM);
    }

    #[test]
    fn a_head_may_start_anywhere_and_leave_its_input(text in wildcard_machines(true), tape in "[ab ]{0,6}\\*[ab]{0,2}") {
        agrees(&on(&text, &tape), Encoding::ALL, Fix::Value, Machine::KAM);
    }

    #[test]
    fn both_encodings_agree_with_the_direct_run(text in tape_machines(), tape in "[a_]{0,5}") {
        agrees(&on(&text, &tape), Encoding::ALL, Fix::Value, Machine::SPACE_KAM);
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_damaged_text_is_read_or_refused_at_a_place(
        start in prop::sample::select(vec!["", "0 a b r 1\n1 * * l halt", "init: p\np,a,_\nq,a,b,>,<", "1RB---_0LA1RZ"]),
        damage in prop::collection::vec((any::<prop::sample::Index>(), "[01aRLé_*,;:/! \n\r<>-]{0,3}", 0..3usize), 0..4),
        tape in "[a1(){}n*\\\\é ]{0,8}",
    ) {
        let mut signs: Vec<char> = start.chars().collect();
        for (place, new, old) in damage {
            let at = place.index(signs.len() + 1);
            signs.splice(at..(at + old).min(signs.len()), new.chars());
        }
        let text = String::from_iter(signs);
        match TuringMachine::read(&text).map(|machine| machine.on(Some(&tape), &[("n", 2)])) {
            Err(error) => prop_assert!(text.get(error.span).is_some()),
            Ok(Err(error)) => prop_assert!(tape.get(error.span).is_some()),
            Ok(Ok(computation)) => agrees(&computation, &[Encoding::Plain], Fix::Value, Machine::LAZY_KAM),
        }
    }
}
