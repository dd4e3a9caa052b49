//! Other people's programs: their imports, comments and operators, and the slips that they invite.

mod common;

use std::io;
use std::path::Path;

use common::*;
use liam_engine::data::{Ending, Io};
use liam_engine::program::{Loaded, Options, Reader, Remark};
use liam_engine::syntax::Fix;
use liam_engine::{Answer, Goal, Limits, Machine, Term};
use proptest::prelude::*;

/// The last term of `text`, beside a `library.lc`.
fn load_under(options: Options, library: &str, text: &str) -> Result<Loaded, Remark> {
    let files = [
        ("base.lam", "id x = x"),
        ("dir/k.lc", "k x y = x"),
        ("own/std.lam", "id = mine"),
        ("library.lc", library),
    ];
    let file = |path: &Path| {
        let found = files.iter().find(|(name, _)| Path::new(name) == path);
        found.map(|(_, text)| text.to_string()).ok_or(io::ErrorKind::NotFound.into())
    };
    let mut reader = Reader::with_files(options, file);
    reader.preload(Path::new("library.lc")).unwrap();
    let (program, terms) = reader.read(if text.contains("--own") { "own/main.lc" } else { "main.lc" }, text);
    let loaded = program.load_mapped(terms.last().unwrap(), &[])?;
    assert_eq!(term(&loaded.term.to_string()), loaded.term, "{text}");
    assert_eq!(loaded.map.as_ref().unwrap().nodes.len(), loaded.term.size());
    Ok(loaded)
}

fn options(flags: &str) -> Options {
    let mut options = Options::default();
    (options.letters, options.any_order) = (flags.contains("letters"), flags.contains("any-order"));
    options
}

fn warnings(flags: &str, library: &str, text: &str) -> String {
    let loaded = load_under(options(flags), library, text).unwrap();
    loaded.warnings.iter().map(|warning| format!("{warning}\n")).collect()
}

fn normal_form(term: &Term) -> Term {
    match Machine::LAZY_KAM.run(term, Goal::NormalForm, Limits::default().steps(1_000_000)).unwrap().answer {
        Answer::Normal(normal) => *normal,
        other => panic!("{term}: {other:?}"),
    }
}

#[test]
fn imports_comments_and_operators_read_as_meant() {
    let (id, k) = (r"let id = \x. x in id", r"let k = \x y. x in k");
    let cases = [
        ("import base\nid", id),
        ("import base.lam; id", id),
        ("  import base -- why\n  id", id),
        ("include \"base\";\nid", id),
        (":load dir/k.lc\n:set (quiet\nk", k),
        (":l \"dir/k\"\nk", k),
        ("import dir/k\nk", k),
        ("import x = x\nimport base", r"let i = \x. x in i base"),
        ("; one (\n;; two (* let\nk x y = x\n; k = no\nk", k),
        ("k x y =\n  ; the first :)\n  x\nk", k),
        ("k = \\x y. f\n;; then\n  x\nk", r"let k = \x y. f x in k"),
        ("let k x y = x\n; used in j\nlet j = k\nk", k),
        ("a = x\n  ; b = a\nb", "let a = x; b = a in b"),
        ("let a = x\n; b = a\n; a comment, too\n; in b", "let a = x; b = a in b"),
        ("+ m n = m\n<= = +\n<= a", r"let p = \m n. m; q = p in q a"),
        ("def == = a\nlet ∧ = ==\n∧", "let e = a; w = e in w"),
        ("* = a\n( * ( * b) c) *", "let t = a in t (t b) c t"),
        ("^ m = ^\nsq = ^ two\nsq", r"let p = \m. p; sq = p two in sq"),
        ("- = a\nb = -\n- = c\n- b", "let m = a; b = m; n = c in n b"),
        ("let + = a in \\-. + (-)", r"let p = a in \m. p m"),
        ("a=^x.x--c\nb=/**/a\nb", r"let a = \x. x; b = a in b"),
        ("^\nx.x", r"\x. x"),
    ];
    for (text, written_out) in cases {
        assert_eq!(load_under(options(""), "", text).unwrap().term, term(written_out), "{text}");
    }
}

#[test]
fn errors_say_how_to_write_the_term() {
    let cases = [
        (r"(\x.y.z.x) a", r"`\x y z. …`"),
        (r"\x, y. x", r"`\x y. …`"),
        ("Lx.x", r"`\x. …`"),
        ("f (L x y. x)", r"`\x y. …`"),
        ("x -> t", r"`\x -> …`"),
        ("f $ x", "`f (g x)`"),
        ("/- no -/ x", "`{- … -}`"),
        ("a + b", "`+ m n`"),
        ("a + b = a\na", "`+ m n = t`"),
        ("* = a\n(* m n)", "`( * m n)`"),
        ("f (a ; why\n b)", "`--`"),
        ("&& a", "library.lc:1:2"),
        ("&& a", "without brackets"),
        ("i x = x ; well, the identity", "`--`"),
        ("b = + a\n+ = a\nb", "main.lc:2; define or import it above, or pass `--any-order`"),
    ];
    for (text, clue) in cases {
        let error = load_under(options(""), "(&&) = a", text).unwrap_err().to_string();
        assert!(error.contains(clue), "{text}: {error}");
    }
    assert!("a + b".parse::<Term>().is_err());
}

#[test]
fn each_misreading_draws_a_warning() {
    let cases = [
        ("", "import std", "plus {2} {3}", "nearest to it: `add`"),
        ("", "size p = fst p\nfast = a", "size a", "library.lc:1:10: `fst`"),
        ("", "-- nothing", "f x", "`f` is a free variable: it is applied"),
        ("", "i = a", "{succ i}", "--with std"),
        ("", "let(primitive) yes = \\a b. a\nno = a", "no yes", "library.lc:1:16"),
        ("", "(define one (lambda (f x) (f x)))", "one", "library.lc:1:9"),
        ("", "a = (x\n  b := y", "b", "library.lc:2:3"),
        ("", ":let two = a", "two", "commands are skipped"),
        ("", ":set quiet", "a", "library.lc:1:1: the command `:set` is skipped"),
        ("", "", "import std --own\nid", "not own/std.lam"),
        ("", "", "i x = x ; the identity", "`--`"),
        ("", "+ = a", "m + n", "`+ m n`"),
        ("", "", "a = b\nb = c\na", "--any-order"),
        ("", "i = a", "(λxy.xy) a b", "--letters"),
        ("", "One = λfx.fx", "One g y", "--letters"),
        ("", "I = λx.x\nTwo = λfx.I fx", "Two", "--letters"),
        (
            "letters",
            "Four = λx.Two(Two x)\nTwo = λx.x",
            "Four",
            "`Two` into letters: it is defined only further down",
        ),
        ("letters", "S = λx.x", "Succ S", "`Succ` into letters: it is not defined"),
        ("letters", "", "PLUS ab", "`PLUS`"),
        ("", "swap = \\f a b. f\n(b) (a);", "swap", "library.lc:2:2"),
        ("", "one = z\nf n = if n\none\n(g n)", "f", "library.lc:4:4"),
        ("", "one = z\nf n = if n\none\n(one n)", "f", "library.lc:4:6"),
        ("", "", "swap f a b = f\nb a", "`b` is bound in the definition of `swap`"),
    ];
    for (flags, library, text, clue) in cases {
        let found = warnings(flags, library, text);
        assert!(found.contains(clue), "{library} / {text}: {found}");
    }
}

#[test]
fn what_is_meant_draws_none() {
    let cases = [
        ("", "import std", "is_even {4} yes no"),
        ("", "k x y = x\nk yes no\nj = k ; returns a function", "k yes a"),
        ("", "broken = (\\a. a", "a"),
        ("", "", "k x y = x\nk x y"),
        ("", "", "t a b = a\nf a b = b\n\nt a b"),
        ("", "", "k x y = x;\nx"),
        ("", "", "k = a; k b"),
        ("", "+ = a\nf = a", "f (+) (+ a a) +"),
        ("", "import std", "\\ns. map id (\\k xy. k xy) ns"),
        ("letters", "S = λxyz.xz(yz)\nKxy = x", "SKK (Kab) (Sabc)"),
        ("any-order", "a = b\nb = c", "a"),
    ];
    for (flags, library, text) in cases {
        assert_eq!(warnings(flags, library, text), "", "{library} / {text}");
    }
}

#[test]
fn definitions_in_any_order_make_the_documented_term() {
    let (first, second) = (r"(g (\m1 m2. m1))", r"(g (\m1 m2. m2))");
    let pair = format!(r"let even = \n. n yes {second}; odd = \n. n no {first} in \pick. pick even odd");
    let cases = [
        ("c = b a\nb = x\na = y\nc", "let b = x; a = y; c = b a in c".to_owned()),
        ("main\nmain = x", "let main = x in main".to_owned()),
        ("a = x\nb = a\na = y\nb", "let a = x; b = a in b".to_owned()),
        ("import base\nb = id\nid = mine\nb", "let id = mine; b = id in b".to_owned()),
        ("b = id\nimport base\nb", r"let id = \x. x; b = id in b".to_owned()),
        ("b = + a\n+ = x\nb", "let p = x; b = p a in b".to_owned()),
        ("even n = n yes odd\nodd n = n no even\nodd", format!("let g = {pair} in {second}")),
    ];
    for (text, written_out) in cases {
        assert_eq!(load_under(options("any-order"), "", text).unwrap().term, term(&written_out), "{text}");
    }
    let letters =
        load_under(options("any-order letters"), "Twice = λx.Once(Once x)\nOnce = λx.gx", "Twice a");
    assert_eq!(normal_form(&letters.unwrap().term), term("g (g a)"));
    for text in ["a = {b}\nb = {a}\na", "a = f {b}\nb = g a\na"] {
        assert!(load_under(options("any-order"), "", text).unwrap_err().message.contains("their own value"));
    }
}

#[test]
fn a_long_cycle_of_definitions_needs_no_stack() {
    let work = || {
        let text: String =
            (0..3000).map(|i| format!("a{i} = a{}\n", if i == 2999 { 2900 } else { i + 1 })).collect();
        load_under(options("any-order"), &text, "a0").unwrap().term.size()
    };
    let size = std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
    assert_eq!(size, 2900 + 1 + 2899 + 101 * 103 + 1 + Fix::Short.term().size() + 304);
}

#[test]
fn braces_that_do_not_use_the_parameter_are_computed_once() {
    // Only a computation warns, so the warnings count them.
    let (program, terms) = Reader::new(Options::default()).read("t", "i = a\n{k f} {n g} {h i}");
    let load = |n: u32, k: u32| {
        let loaded = program.load(&terms[0], &[("n", n), ("k", k)]).unwrap();
        (loaded.term, loaded.warnings.len())
    };
    assert_eq!(load(1, 1), (term(r"(\x. f x) (\x. g x) (h a)"), 1));
    assert_eq!(load(2, 1), (term(r"(\x. f x) (\x. g (g x)) (h a)"), 0));
    assert_eq!(load(1, 0), (term(r"(\x. x) (\x. g x) (h a)"), 0));
}

#[test]
fn an_output_may_end_in_the_identity_or_be_expanded() {
    let cases = [
        (r"\z. z (\t f. t) (\y. y)", "0", Ending::Whole),
        (r"\z w. z (\t f a. f a) (\z v w. z (\t f. t) (\x y w. y w) v w) w", "10", Ending::Whole),
        (r"\z w. z (\t f. t) _ _", "0", Ending::Cut),
        (r"\z w. z (\t f. t) (\x y. y) z", "", Ending::BadRest),
        (r"\z. z (\t f. t) (\y. z)", "0", Ending::BadRest),
        (r"\z. z (\y. y) (\x y. y)", "", Ending::BadItem),
    ];
    for (text, bits, ending) in cases {
        let output = Io::Bits.decode(&term(text));
        assert_eq!((&output.text[..], output.ending), (bits.as_bytes(), ending), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Each definition is a state of an automaton, which writes its number and reads a bit.
    #[test]
    fn mutual_recursion_follows_the_automaton_that_it_writes(
        moves in prop::collection::vec(any::<[u8; 2]>(), 1..7),
        bits in prop::collection::vec(0..2usize, 0..8),
        fix in prop::sample::select(Fix::ALL),
    ) {
        let next = |state: usize, bit: usize| usize::from(moves[state][bit]) % moves.len();
        let line = |state: usize| format!("q{state} w = out{state} (w q{} q{} end)\n", next(state, 0), next(state, 1));
        let word = bits.iter().rev().fold(r"(\a b e. e)".to_owned(), |rest, &bit| format!(r"(\a b e. {} {rest})", ["a", "b"][bit]));
        let (mut state, mut expected) = (0, "out0 (".to_owned());
        for &bit in &bits {
            state = next(state, bit);
            expected += &format!("out{state} (");
        }
        let mut options = options("any-order");
        options.fix = fix;
        let loaded = load_under(options, &(0..moves.len()).map(line).collect::<String>(), &format!("q0 {word}")).unwrap();
        prop_assert_eq!(normal_form(&loaded.term), term(&format!("{expected}end{}", ")".repeat(bits.len() + 1))));
    }
}
