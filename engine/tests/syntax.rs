//! Readers and printers.

mod common;

use common::*;
use liam_engine::syntax::{self, Layout, LetMode, Notation, Unprintable};
use liam_engine::{Shape, Term};
use proptest::prelude::*;

fn read(text: &str, notation: Notation) -> Term {
    syntax::parse(text, notation, LetMode::Auto).unwrap().term
}

fn warnings(text: &str, notation: Notation) -> Vec<String> {
    syntax::parse(text, notation, LetMode::Auto)
        .unwrap()
        .warnings
        .into_iter()
        .map(|warning| warning.message)
        .collect()
}

const FIX: &str = r"(\f. (\x. x x) (\x. f (x x)))";

#[test]
fn dialects_read_as_one_term() {
    let cases = [
        (r"λx y. x", r"\x. \y. x"),
        (r"\x\y x", r"\x. \y. x"),
        (r"\x y -> y", r"\x. \y. y"),
        ("𝜆x → x", r"\x. x"),
        (r"\f f (f f)", r"\f. f (f f)"),
        (r"\f f \x x", r"\f. f (\x. x)"),
        (r"f a \x. x b", r"(f a) (\x. (x b))"),
        ("f x[x←g] y", "f (x[x <- g]) y"),
        ("x [x <- y] -- why\n [y <- z]", "(x[x <- y])[y <- z]"),
        ("let a = u; b = a; in b c", "(b c)[b <- a][a <- u]"),
        (r"f let a = \x. x in a a", r"f ((a a)[a <- \x. x])"),
        ("let a = let b = c in b in a", "a[a <- b[b <- c]]"),
        ("x[x <- x]", "y[y <- x]"),
        (r"\4k if α₁ n' letter. letter if # defined", r"\a b c d e. e b"),
        ("\\e\u{301}.\u{a0}\te\u{301}\u{200b}", r"\x. x"),
    ];
    for (written, plain) in cases {
        assert_eq!(term(written), term(plain), "{written}");
    }
    assert_ne!(term(r"\x. \x. x"), term(r"\x. \y. x"));
    assert_ne!(term("x"), term("y"));
}

#[test]
fn a_let_that_names_itself_is_recursive_unless_the_name_is_taken() {
    let as_mode = |text: &str, mode| syntax::parse(text, Notation::Named, mode).unwrap();
    assert_eq!(term("let r = g r in r"), term(&format!(r"r[r <- {FIX} (\r. g r)]")));
    assert_eq!(as_mode("let r = g r in r", LetMode::Plain).term, term("s[s <- g r]"));
    let shadowing = r"\r. let r = g r in r";
    assert_eq!(term(shadowing), term(r"\r. s[s <- g r]"));
    assert!(warnings(shadowing, Notation::Named)[0].contains("--let recursive"));
    assert_eq!(as_mode(shadowing, LetMode::Recursive).term, term(r"\q. let r = g r in r"));
    assert!(as_mode(shadowing, LetMode::Plain).warnings.is_empty());
    // A definition is no outer binder for the ones inside it.
    let nested = r"let go = \a. let go = a go in go in go";
    assert_eq!(term(nested), term(r"let run = \a. let go = a go in go in run"));
    assert!(warnings(nested, Notation::Named).is_empty());
}

#[test]
fn likely_slips_draw_a_warning_and_open_terms_do_not() {
    let cases = [
        ("λxy.x", "`λx y`"),
        (r"\x. xx", "`x x`"),
        ("f 3", "numerals"),
        ("let a = b; b = c in a", "before its uses"),
        ("let True = t in true", "`True`"),
    ];
    for (text, advice) in cases {
        assert!(warnings(text, Notation::Named).iter().any(|warning| warning.contains(advice)), "{text}");
    }
    for text in [r"(\x. x) x y", r"(\left right total. total i) count", r"\x0. \x1. x", r"(\t f. t) yes no"] {
        assert_eq!(warnings(text, Notation::Named), [""; 0], "{text}");
    }
}

#[test]
fn errors_name_the_place_and_what_was_expected() {
    let cases = [
        (r"f (\x. x", 2, "never closed"),
        ("f x) y", 3, "no `(`"),
        (r"\x.", 3, "expected a term"),
        (r"\. x", 1, "name of a variable"),
        ("(a]", 2, "expected `)`"),
        ("x[y u]", 4, "`<-`"),
        ("let a = b", 0, "expected `in`"),
        ("let a = b;", 0, "expected `in`"),
        ("let f x. x in f", 7, "expected `=`"),
        (r"id = \x. x", 3, "`let a = u"),
        ("#define I x", 0, "preprocessor"),
        ("a — b", 2, "U+2014"),
        ("caf\u{fffd}", 3, "UTF-8"),
        ("-- nothing", 0, "expected a term"),
    ];
    for (text, at, clue) in cases {
        let error = text.parse::<Term>().unwrap_err();
        assert!(error.span.start == at && error.message.contains(clue), "{text}: {error}");
    }
    for (text, notation) in [
        (r"\0", Notation::DeBruijn),
        (r"\1x", Notation::DeBruijn),
        ("0001", Notation::Bits),
        ("0020", Notation::Bits),
    ] {
        assert!(syntax::parse(text, notation, LetMode::Auto).is_err(), "{text}");
    }
    assert!(syntax::read_packed(b"").is_err() && syntax::read_packed(&[0x55]).is_err());
}

#[test]
fn nameless_notations() {
    let s = term(r"\x y z. x z (y z)");
    assert_eq!(read(r"\\\3 1 (2 1)", Notation::DeBruijn), s);
    assert_eq!(read("λ.λ.λ.3 1 (2 1)", Notation::DeBruijn), s);
    assert_eq!(read(&format!("{}10", r"\".repeat(10)), Notation::DeBruijn), term(r"\a b c d e f g h i j. a"));
    assert_eq!(syntax::to_bits(&s).unwrap(), "00000001011110100111010");
    assert_eq!(read("00 00 00 01 01 1110 10 -- S\n01 110 10 0", Notation::Bits), s);
    assert_eq!(syntax::to_packed(&s).unwrap(), [0x01, 0x7a, 0x74]);
    assert!(warnings("00100000", Notation::Bits).is_empty() && warnings("00101", Notation::Bits).len() == 1);
    assert!(
        syntax::read_packed(b" \n").unwrap().warnings.is_empty()
            && syntax::read_packed(b" hi").unwrap().warnings.len() == 1
    );
    assert_eq!(read(r"\3 a", Notation::DeBruijn).to_string(), r"\b. _2 a");
    assert_eq!(syntax::to_bits(&read("001110", Notation::Bits)).unwrap(), "001110");
    assert_eq!(syntax::to_bits(&term("x")), Err(Unprintable::FreeVariable("x".into())));
    assert_eq!(syntax::to_de_bruijn(&term("7")), Err(Unprintable::FreeVariable("7".into())));
}

#[test]
fn a_flush_line_begins_a_term_unless_one_is_unfinished() {
    let cases = [
        ("a\nb\n c\n\n-- (\nd", vec![0, 1, 5]),
        ("(a\nb)\nc", vec![0, 2]),
        ("let a = b;\nc = let d = e\nin d\nin\nc\nf", vec![0, 5]),
        ("\\\nx\ny\n\\x y.\nx\n\\x x\nz", vec![0, 3, 5, 6]),
        ("(\\x. x) -- (.\nx[a <- (b).\n]\na.)\nb", vec![0, 1, 3, 4]),
    ];
    // Long lines are skimmed a block at a time, so each case is tried at each place in a block.
    let padded = (0..70)
        .flat_map(|pad| cases.iter().map(move |(text, starts)| ("a".repeat(pad) + " " + text, starts)));
    for (text, expected) in padded.map(|(text, starts)| (text.trim_start().to_owned(), starts.clone())) {
        let mut layout = Layout::new(Notation::Named);
        let starts: Vec<_> =
            text.lines().enumerate().filter(|(_, line)| layout.begins_term(line)).map(|(at, _)| at).collect();
        assert_eq!(starts, expected, "{text:?}");
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn printing_reads_back_as_the_same_term(term in terms()) {
        prop_assert_eq!(&read(&term.to_string(), Notation::Named), &term);
        let nameless = read(&syntax::to_de_bruijn(&term).unwrap(), Notation::DeBruijn);
        prop_assert_eq!(&nameless, &term);
        prop_assert_eq!(&read(&nameless.to_string(), Notation::Named), &term);
        let closed = term.nodes().iter().all(|node| !matches!(node.shape(), Shape::Free));
        prop_assert_eq!(syntax::to_bits(&term).ok().map(|bits| read(&bits, Notation::Bits)), closed.then(|| term.without_es()));
        prop_assert_eq!(syntax::to_packed(&term).ok().map(|bytes| syntax::read_packed(&bytes).unwrap().term), closed.then(|| term.without_es()));
    }

    #[test]
    fn any_text_gives_a_term_that_prints_or_an_error_inside_the_text(
        pieces in prop::collection::vec(prop::sample::select(vec![
            "a", "b", "1", "2", "0", "10", "_1", " ", " ", "\\", "λ", ".", "->", "(", ")", "[", "]", "<-", "let ", "=", ";", " in ", "--", "#", "\n", "é", "\u{a0}",
        ]), 0..12),
        bytes in prop::collection::vec(any::<u8>(), 0..12),
    ) {
        let text = pieces.concat();
        let texts = [Notation::Named, Notation::DeBruijn, Notation::Bits].map(|notation| syntax::parse(&text, notation, LetMode::Auto));
        for error in texts.iter().filter_map(|read| read.as_ref().err()) {
            prop_assert!(text.get(error.span.clone()).is_some());
        }
        for parsed in texts.into_iter().chain([syntax::read_packed(&bytes)]).flatten() {
            prop_assert_eq!(term(&parsed.term.to_string()), parsed.term);
        }
    }
}
