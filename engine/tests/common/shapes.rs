//! Long, narrow and wide terms, which random ones never are.

use proptest::prelude::*;

pub fn numeral(n: usize) -> String {
    format!(r"(\s o. {}o{})", "s (".repeat(n), ")".repeat(n))
}

/// What goes before and after the term inside. `f` is the identity, bound outside them all.
const LAYERS: [(&str, &str); 9] = [
    (r"f (\a. ", ")"),
    ("f (", ")"),
    ("f f (", ")"),
    (r"(\a. ", ") z"),
    (r"(\f. ", ") f"),
    ("(", ")[f <- f]"),
    ("c[c <- ", "]"),
    ("(", ") f"),
    (r"(\k. k f) (\g. g (", "))"),
];

/// A busy core, whose `f` is far from its binder, inside many layers of a few kinds.
fn long(layers: usize) -> impl Strategy<Value = String> {
    let core = prop_oneof![
        (2..9usize).prop_map(|n| format!("{} {} f z", numeral(n), numeral(2))),
        (1..200usize).prop_map(|n| format!("{} f z", numeral(n))),
    ];
    let kinds = prop::collection::vec(prop::sample::select(&LAYERS[..]), 1..4);
    (core, kinds, prop::collection::vec(0..6usize, 0..layers)).prop_map(|(core, kinds, picks)| {
        let wrap = |inside: String, pick: &usize| {
            let (before, after) = kinds[pick % kinds.len()];
            format!("{before}{inside}{after}")
        };
        format!(r"let f = \y. y in {}", picks.iter().fold(core, wrap))
    })
}

/// Many binders and arguments on one spine, used out of order, again and again.
fn wide(width: usize) -> impl Strategy<Value = String> {
    let argument = prop::sample::select(&[r"(\i. i)", "z", r"((\i. i) (\i. i))", r"(\p q. q p)"][..]);
    let arguments = prop::collection::vec(argument, 0..width);
    (1..width, prop::collection::vec(0..width, 1..width), arguments, 1..9usize).prop_map(
        |(binders, uses, arguments, times)| {
            let head: String = (0..binders).map(|i| format!(r"\x{i}. ")).collect();
            let body: String = uses.iter().map(|i| format!(" x{}", i % binders)).collect();
            format!(r"{} (\r. ({head}{body}) {} r) z", numeral(times), arguments.join(" "))
        },
    )
}

pub fn shaped(most: usize) -> impl Strategy<Value = String> {
    prop_oneof![2 => long(most), 1 => wide(most)]
}
