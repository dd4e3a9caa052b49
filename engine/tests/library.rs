//! The standard library against arithmetic, and the decoding of its encodings.

mod common;

use std::collections::HashSet;
use std::sync::Mutex;

use common::*;
use liam_engine::data::{self, BadInput, Ending, Io};
use liam_engine::program::{Options, Reader, STD};
use liam_engine::{Answer, Goal, Limits, Machine, Term};
use proptest::prelude::*;

/// Computes terms, and remembers the names in them.
#[derive(Default)]
struct Desk(Mutex<HashSet<String>>);

impl Desk {
    fn normal(&self, text: &str) -> Term {
        self.0.lock().unwrap().extend(text.split([' ', '(', ')']).map(str::to_owned));
        let (program, terms) =
            Reader::new(Options::default()).read("t", &format!("import \"std\"\n{{{text}}}"));
        let loaded = program.load(&terms[0], &[]).unwrap();
        // The examples' own free variables have one letter.
        assert!(loaded.warnings.iter().all(|warning| warning.marked.len() == 1), "{:?}", loaded.warnings);
        loaded.term
    }

    #[track_caller]
    fn gives(&self, text: &str, expected: &str) {
        assert_eq!(self.normal(text), term(expected), "{text}");
    }

    #[track_caller]
    fn shows(&self, text: &str, expected: &str) {
        assert_eq!(data::describe(&self.normal(text)).unwrap_or_default(), expected, "{text}");
    }
}

fn church(n: u32) -> String {
    format!(r"(\f x. {}x{})", "f (".repeat(n as usize), ")".repeat(n as usize))
}

fn scott(n: u32) -> String {
    (0..n).fold(r"(\z s. z)".into(), |m, _| format!(r"(\z s. s {m})"))
}

fn binary(n: u32) -> String {
    if n == 0 {
        r"(\a b e. e)".into()
    } else {
        format!(r"(\a b e. {} {})", ["a", "b"][n as usize % 2], binary(n / 2))
    }
}

fn boolean(b: bool) -> &'static str {
    if b { r"(\t f. t)" } else { r"(\t f. f)" }
}

type Operation<T> = (&'static str, fn(u32, u32) -> T);

fn arithmetic(desk: &Desk, prefix: &str, encode: fn(u32) -> String, most: u32) {
    let numbers: [Operation<Option<u32>>; 8] = [
        ("add", |m, n| Some(m + n)),
        ("sub", |m, n| Some(m.saturating_sub(n))),
        ("mul", |m, n| Some(m * n)),
        ("pow", |m, n| m.checked_pow(n).filter(|&power| power < 300)),
        ("div", u32::checked_div),
        ("mod", u32::checked_rem),
        ("min", |m, n| Some(m.min(n))),
        ("max", |m, n| Some(m.max(n))),
    ];
    let tests: [Operation<bool>; 3] =
        [("at_most", |m, n| m <= n), ("less", |m, n| m < n), ("equal", |m, n| m == n)];
    desk.gives(&format!("{prefix}zero"), &encode(0));
    desk.gives(&format!("{prefix}one"), &encode(1));
    for m in 0..=most {
        let on = |name: &str| format!("{prefix}{name} {}", encode(m));
        desk.gives(&on("succ"), &encode(m + 1));
        desk.gives(&on("pred"), &encode(m.saturating_sub(1)));
        desk.gives(&on("is_zero"), boolean(m == 0));
        desk.gives(&on("is_even"), boolean(m % 2 == 0));
        for n in 0..=most {
            for (name, expected) in numbers.iter().filter_map(|(name, f)| Some((name, f(m, n)?))) {
                desk.gives(&format!("{} {}", on(name), encode(n)), &encode(expected));
            }
            for (name, f) in tests {
                desk.gives(&format!("{} {}", on(name), encode(n)), boolean(f(m, n)));
            }
        }
    }
}

fn conversions(desk: &Desk) {
    let kinds = [("church", church as fn(u32) -> String), ("scott", scott), ("binary", binary)];
    for n in 0..12 {
        for ((from, before), (to, after)) in kinds.iter().flat_map(|a| kinds.iter().map(move |b| (a, b))) {
            let name = if *from == "church" { to.to_string() } else { format!("{from}_to_{to}") };
            if from != to {
                desk.gives(&format!("{name} {}", before(n)), &after(n));
            }
        }
        desk.gives(&format!("binary_double {}", binary(n)), &binary(2 * n));
        desk.gives(
            &format!("binary_div_mod {} {} f", binary(n), binary(3)),
            &format!("f {} {}", binary(n / 3), binary(n % 3)),
        );
        desk.gives(&format!("binary_half {}", binary(n)), &binary(n / 2));
        desk.gives(&format!("binary_add_carry true {0} {0}", binary(n)), &binary(2 * n + 1));
        desk.gives(&format!("binary_below true {0} {0}", binary(n)), boolean(true));
    }
}

fn logic(desk: &Desk) {
    for (a, b) in [(false, false), (false, true), (true, false), (true, true)] {
        for (name, expected) in [("and", a && b), ("or", a || b), ("xor", a != b)] {
            desk.gives(&format!("{name} {a} {b}"), boolean(expected));
        }
        desk.gives(&format!("if (not {a}) p q"), if a { "q" } else { "p" });
    }
    desk.gives("compose (flip f (id p)) (const q) r", "f q p");
    desk.gives("f (first (pair p q)) (second (pair p q))", "f p q");
    for fix in ["fix_short", "fix_curry", "fix_turing", "fix_value", "fix_inlining"] {
        desk.gives(&format!(r"{fix} (\go m. m z (\m. s (go m))) {}", scott(5)), "s (s (s (s (s z))))");
    }
}

fn lists(desk: &Desk) {
    let xs = "(cons 3 (cons 1 (cons 2 nil)))";
    for (text, expected) in [
        ("XS", "Church [3, 1, 2]"),
        ("head XS", "Church 3"),
        ("tail XS", "Church [1, 2]"),
        ("nth 2 XS", "Church 2"),
        ("append (take 2 XS) (drop 1 XS)", "Church [3, 1, 1, 2]"),
        ("take 9 (reverse XS)", "Church [2, 1, 3]"),
        ("map succ (filter (less 1) XS)", "Church [4, 3]"),
        ("replicate 2 XS", "Church [[3, 1, 2], [3, 1, 2]]"),
        ("length (concat (replicate 2 XS))", "Church 6"),
        ("cons (sum XS) (cons (product (map succ XS)) nil)", "Church [6, 24]"),
        ("cons (foldl sub 9 XS) (cons (foldr sub 0 XS) nil)", "Church [3, 3]"),
        ("zip_with add XS (iterate succ 0)", "Church [3, 2, 4]"),
        ("cons (all is_even XS) (cons (any is_even XS) (cons (is_nil XS) nil))", "[false, true, false]"),
        ("church_list_to_list (church_cons 4 (church_cons 5 church_nil))", "Church [4, 5]"),
        ("church_list XS", "Church [3, 1, 2]"),
        ("stream XS", "Church [3, 1, 2]"),
        ("stream_to_list (stream_cons 4 stream_nil)", "Church [4]"),
        ("ascending 4", "Scott [0, 1, 2, 3]"),
        ("descending 4", "Scott [3, 2, 1, 0]"),
        ("shuffled 8", "Scott [7, 3, 5, 1, 6, 2, 4, 0]"),
        ("shuffle XS", "Church [1, 2, 3]"),
        ("shuffled 0", "true, Scott 0 or []"),
        ("church_ascending 3", "Church [0, 1, 2]"),
        ("church_descending 3", "Church [2, 1, 0]"),
        ("church_shuffled 3", "Church [1, 2, 0]"),
        ("ones 70", "binary 1180591620717411303423"),
        ("word_append (ones 1) (zeros 2)", "word \"100\""),
        ("word_reverse (word_0 (word_1 (word_1 word_empty)))", "word \"110\""),
        ("word_length (zeros 5)", "Church 5"),
        ("alternating 5", "word \"01010\""),
        ("thue_morse 10", "word \"0110100110\""),
        ("word_to_list (alternating 2)", "[true, false]"),
        ("list_to_word (cons false (cons true nil))", "word \"10\""),
        ("cons (scott 2) (cons 2 nil)", ""),
        (r"\a b. b (a b)", ""),
    ] {
        desk.shows(&text.replace("XS", xs), expected);
    }
}

#[test]
fn every_definition_of_std_does_what_it_says() {
    let desk = Desk::default();
    arithmetic(&desk, "", church, 5);
    arithmetic(&desk, "scott_", scott, 5);
    arithmetic(&desk, "binary_", binary, 13);
    for part in [conversions, logic, lists] {
        part(&desk);
    }
    let defined = STD.lines().filter(|line| line.starts_with(char::is_alphabetic));
    let names = defined.filter_map(|line| line.split(' ').next());
    let untested: Vec<&str> = names.filter(|name| !desk.0.lock().unwrap().contains(*name)).collect();
    assert_eq!(untested, [""; 0]);
}

#[test]
fn what_was_not_computed_is_marked() {
    let first = |text: &str, n: u64| {
        let (program, terms) = Reader::new(Options::default()).read("t", &format!("import \"std\"\n{text}"));
        let outcome = Machine::LAZY_KAM.run(
            &program.load(&terms[0], &[]).unwrap().term,
            Goal::Take(n),
            Limits::default(),
        );
        let Answer::Normal(term) = outcome.unwrap().answer else { panic!("no answer") };
        term
    };
    assert_eq!(data::describe(&first("iterate succ one", 3)).unwrap(), "Church [1, 2, 3, …]");
    let endless = term(r"let ones = \n c. c (\f x. f x) ones in ones");
    let stopped = Machine::KAM.run(&endless, Goal::NormalForm, Limits::default().steps(500)).unwrap();
    assert_eq!(stopped.partial_start(usize::MAX), stopped.partial());
    for nodes in 0..40 {
        assert!(stopped.partial_start(nodes).unwrap().size() <= nodes + 3);
    }
    assert_eq!(data::describe(&stopped.partial_start(22).unwrap()).unwrap(), "Church [1, 1, …]");
    let bits = Io::Bits.decode(&first("stream (iterate not true)", 3));
    assert_eq!((&bits.text[..], bits.ending), (&b"010"[..], Ending::Cut));
}

#[test]
fn lists_of_bits_are_those_of_binary_lambda_calculus() {
    let list = term(r"\z. z (\x y. x) (\z. z (\x y. y) (\x y. y))");
    assert_eq!(Io::Bits.encode(b"0 1\n"), Ok(list.clone()));
    assert_eq!(Io::Bits.encode(b"012"), Err(BadInput::NoBit(2)));
    let bits = Io::Bits.encode(b"01100001").unwrap();
    assert_eq!(Io::Bytes.encode(b"a").unwrap(), term(&format!(r"\z. z ({bits}) (\x y. y)")));
    for (io, text, ending) in [
        (Io::Bytes, format!(r"\z. z ({list}) (\x y. y)"), Ending::BadItem),
        (Io::Bits, r"\z. z (\x y. z) (\x y. y)".into(), Ending::BadItem),
        (Io::Bits, r"\z. z (\x y. x) (\x y. x)".into(), Ending::BadRest),
        (Io::Bits, r"\z. z (\x y. x)".into(), Ending::BadRest),
        (Io::Bits, r"\z. z (\x. _) _".into(), Ending::Cut),
    ] {
        assert_eq!(io.decode(&term(&text)).ending, ending, "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn bytes_decode_as_they_were_encoded(bytes in prop::collection::vec(any::<u8>(), 0..20), other in terms()) {
        let output = Io::Bytes.decode(&Io::Bytes.encode(&bytes).unwrap());
        prop_assert_eq!((output.text, output.ending), (bytes, Ending::Whole));
        // Any term may be asked, and one that is a whole list is the encoding of its text, or the identity.
        data::describe(&other);
        let output = Io::Bits.decode(&other);
        let lists = [Io::Bits.encode(&output.text).unwrap(), term(r"\i. i")];
        prop_assert!(output.ending != Ending::Whole || lists.contains(&other));
    }
}
