//! Expected answers, and what is said of a wrong one.

use super::*;

#[test]
fn the_standard_suite_knows_its_answers_past_its_own_sizes() {
    let desk = Desk::new();
    for (name, size) in [("sieve/curry", 60), ("sieve/inlining", 48), ("queens/curry", 7)] {
        let words = format!("run {name} --param n={size} -m lazy-kam --max-steps 1e9 --json");
        assert_eq!(column(&json(&desk.liam(0, &words).out), "as_expected"), ["true"], "{name}");
    }
}

#[test]
fn a_wrong_answer_is_shown_where_it_differs() {
    let desk = Desk::new();
    let long = "f (".repeat(30);
    let close = ")".repeat(30);
    for (entry, clue) in [
        (
            "nf = true\ntext = '{replicate 44 true}'\nnormal-form = '{append (replicate 41 true) (replicate 3 false)}'".into(),
            "at item 42: `…true, true, true, true, true, true, true]` against `…true, true, true, true, false, false, false]`",
        ),
        (
            format!("nf = true\ntext = '\\f. {long}x{close}'\nnormal-form = '\\f. {long}y{close}'"),
            "(a (a x))))",
        ),
        (
            format!("io = 'bytes'\ntext = '\\x. x'\ninput-text = '{long}yes'\noutput = '{long}no'"),
            "at character 91: `…f (f (f (f (f (f (f (f (yes` against `…f (f (f (f (f (f (f (f (no`",
        ),
    ] {
        desk.write("s.toml", format!("with = ['std']\n[[term]]\nname = 't'\n{entry}"));
        mentions(&desk.liam(1, "run s.toml -m kam").err, &["they first differ", clue]);
    }
}
