//! Definitions, imports, braces, fixed points and the source map.

mod common;

use std::io;
use std::path::Path;

use common::*;
use liam_engine::generate::Family;
use liam_engine::program::{Loaded, Options, Reader, Remark};
use liam_engine::syntax::{Fix, LetMode, Numerals};
use liam_engine::{Goal, Limits, Machine, Term};
use proptest::prelude::*;

const FILES: [(&str, &str); 7] = [
    ("lib/k.lam", "import \"i.lam\"\nk x y = i x\nopen = stray\nbad = (\nignored term"),
    ("lib/i.lam", "i x = x"),
    ("lib/j.lam", "import \"i.lam\"\nj = i i"),
    ("a.lam", "import \"b.lam\""),
    ("b.lam", "x = y\nimport \"a.lam\""),
    ("lost.lam", "\n\nimport \"nowhere.lam\""),
    ("uses-i.lam", "twice = i i"),
];

fn file(path: &Path) -> io::Result<String> {
    let found = FILES.iter().find(|(name, _)| Path::new(name) == path);
    found.map(|(_, text)| text.to_string()).ok_or(io::ErrorKind::NotFound.into())
}

fn load_all(text: &str, options: Options) -> Vec<Result<Loaded, Remark>> {
    let (program, terms) = Reader::with_files(options, file).read("main.lam", text);
    terms.iter().map(|term| program.load(term, &[("n", 2)])).collect()
}

fn load(text: &str) -> Result<Loaded, Remark> {
    load_all(text, Options::default()).pop().unwrap()
}

fn with(change: impl FnOnce(&mut Options), text: &str) -> Term {
    let mut options = Options::default();
    change(&mut options);
    load_all(text, options).pop().unwrap().unwrap().term
}

#[test]
fn a_term_is_measured_with_only_the_definitions_that_it_needs() {
    let cases = [
        ("a = x\nb = y\nc = a\nc", "let a = x; c = a in c"),
        ("k x y = x\nk a", r"let k = \x y. x in k a"),
        ("k := a; j ≡ k;\nj;", "let k = a; j = k in j"),
        ("let a = x\nlet b = a\nb", "let a = x; b = a in b"),
        ("let a = x\nlet b = a in b", "let a = x in let b = a in b"),
        ("let a =\nlet b = x in b\nin a", "let a = let b = x in b in a"),
        ("let rec f x = f x\nf", r"let f = \x. f x in f"),
        ("def f x = x\nconst x = f\nconst", r"let f = \x. x; const = \x. f in const"),
        ("f x =\nx\n  x\nf", r"let f = \x. x x in f"),
        ("  a = x\n  a a", "let a = x in a a"),
        ("v = a\nw = v\nv = b\nw v", "let v = a; w = v; v = b in w v"),
        ("v = a\nv = f v\nv", "let v = a; u = f v in u"),
        ("a = x\n\\a. a", r"\a. a"),
        ("helper = x\nmain = helper\nlater = y", "let helper = x; main = helper in main"),
        ("/* a\nb = ( */ b = x -- }\n(* (* ) *) *)\n{- {- -} \n-} b % c\n// d", "let b = x in b"),
        ("is-zero? = a\nis-zero?", "let z = a in z"),
        ("import \"lib/k.lam\"\nk", r"let i = \x. x; k = \x y. i x in k"),
        ("import \"lib/k.lam\"\nimport \"lib/j.lam\"\nj k", r"let i = \x. x; k = \x y. i x; j = i i in j k"),
        ("i = mine\nimport \"lib/i.lam\"\ni", r"let i = \x. x in i"),
        (
            "import \"lib/i.lam\"\ni = mine\nimport \"lib/j.lam\"\ni j",
            r"let i = \x. x; m = mine; j = i i in m j",
        ),
        ("stray = a\nimport \"lib/k.lam\"\nopen stray", "let s = a; open = stray in open s"),
        // A library never takes recursion away.
        ("import \"std\"\nlength x = length x\nlength", r"let l = \x. l x in l"),
        ("import \"std\"\nlet id = f id in id", "let l = f l in l"),
    ];
    for (text, written_out) in cases {
        let loaded = load(text).unwrap().term;
        assert_eq!(loaded, term(written_out), "{text}");
        assert_eq!(term(&loaded.to_string()), loaded, "{text}");
    }
    assert_eq!(with(|options| options.lets = LetMode::Plain, "r = f r\nr"), term("s[s <- f r]"));
    assert_eq!(
        with(|options| options.lets = LetMode::Recursive, "r = a\nr = f r\nr"),
        term("let r = f r in r")
    );
}

#[test]
fn braces_are_computed_on_reading() {
    let cases = [
        ("f {2} {n}", r"f (\f x. f (f x)) (\f x. f (f x))"),
        ("i x = x\nk x y = x\ni {k a b}", r"let i = \x. x in i a"),
        ("2 = two\n{2}", "two"),
        ("n = one\n{n} n", r"let n = one in (\f x. f (f x)) n"),
        ("input = {n a b}\n{f {input}} input", "let input = a (a b) in f (a (a b)) input"),
        (r"\x. {\x. x} x", r"\x. (\y. y) x"),
        ("d = y\n\\y. {d}", r"\z. y"),
        ("{let r = \\x. x a in r f}", "f a"),
    ];
    for (text, written_out) in cases {
        let loaded = load(text).unwrap().term;
        assert_eq!(loaded, term(written_out), "{text}");
        assert_eq!(term(&loaded.to_string()), loaded, "{text}");
    }
    let scott = r"(\z s. s (\z s. z))";
    assert_eq!(
        with(|options| options.numerals = Some(Numerals::Scott), "1 {1}"),
        term(&format!("{scott} {scott}"))
    );
    let (program, terms) =
        Reader::new(Options::default()).read("t", "a = {n}\nb = a\n{b}\n{m} n\n\\n. n {\\n. n}");
    assert_eq!(terms.iter().map(|term| program.uses(term, "n")).collect::<Vec<_>>(), [true, false, false]);
    let sizes = [1, 3].map(|n| program.load(&terms[0], &[("n", n)]).unwrap().term.size());
    assert_eq!(sizes, [5, 9]);
}

#[test]
fn other_notations_read_as_meant() {
    for text in
        [r"\lambda x y. x", r"\lambda x.\,\lambda y.\;x", "lambda x y. x", "fun x -> fn y => x", "^x.^y.x"]
    {
        assert_eq!(term(text), term(r"\a b. a"), "{text}");
    }
    for (text, kept) in
        [(r"\lambda x. lambda x", r"\a b. a b"), (r"\f fun x. fun", r"\a b c. b"), (r"\x x--y", r"\x. x")]
    {
        assert_eq!(term(text), term(kept), "{text}");
    }
    assert!("a^b c".parse::<Term>().is_err());
    let letters = |text: &str| with(|options| options.letters = true, text);
    assert_eq!(letters("λxy'z₁.xz₁(y'z₁)"), term(r"\x y z. x z (y z)"));
    assert_eq!(letters("Kxy = x\nlet I = λx.x in KIxin"), term(r"let K = \x y. x; I = \x. x in K I x i n"));
    assert_eq!(
        letters("T = λxy.x\nTrue = T\nLoop? = λfx.Loop? True fx\nLoop?"),
        term(r"let T = \x y. x; True = T; l = \f x. l True f x in l")
    );
    assert_eq!(letters(r"\lambda fx.fx"), term(r"\f x. f x"));
}

#[test]
fn errors_point_into_the_file_at_fault() {
    let cases = [
        ("id = \\x. x)\nid a", "main.lam:1:11", "definition of `id`"),
        ("a = (x\nb = y\nc = a\nc", "main.lam:1:5", "never closed"),
        ("import \"lib/k.lam\"\nbad", "lib/k.lam:4:7", "definition of `bad`"),
        ("import \"a.lam\"\nx", "b.lam:2:8", "a.lam imports b.lam imports a.lam"),
        ("import \"lost.lam\"\nx", "lost.lam:3:8", "nowhere.lam"),
        ("a = b; \\x. {x}", "main.lam:1:13", "bound outside"),
        ("r = {r}\nr", "main.lam:1:6", "bound outside"),
        ("f {(\\x. x x) (\\x. x x)}", "main.lam:1:3", "1000 steps"),
        ("{1000001}", "main.lam:1:2", "at most 1000000"),
        ("{99999999999999999999}", "main.lam:1:2", "at most 1000000"),
        ("{100000}", "main.lam:1:1", "larger than 1 MiB"),
        ("a /* b", "main.lam:1:3", "never closed"),
        ("a;; note", "main.lam:1:3", "`--`"),
    ];
    let mut options = Options::default();
    options.limits = Limits::default().steps(1000).bytes(1 << 20);
    for (text, place, clue) in cases {
        let error = load_all(text, options).pop().unwrap().unwrap_err().to_string();
        assert!(error.contains(clue) && error.starts_with(place), "{text}: {error}");
    }
    let loaded = load_all("x\nimport \"lost.lam\"\ny", options);
    assert!(loaded[0].is_ok() && loaded[1].is_err());
}

#[test]
fn each_silent_misreading_draws_a_warning() {
    let cases = [
        ("a = b\nb = c\na", "further down, at line 2"),
        ("f x\nf = g", "further down"),
        ("import \"lib/i.lam\"\nimport \"uses-i.lam\"\ntwice", "does not import"),
        ("f n", "{n}"),
        ("{succ 1}", "--with std"),
        ("True = t\ntrue", "`True`"),
        ("plus = p\npluss a", "`plus`"),
        ("import \"std\"\nscot_add a", "`scott_add`"),
        ("import \"std\"\nlenght a", "`length`"),
        ("λxy.xy", "--letters"),
        ("(λx.xy)(λz.z)", "--letters"),
        ("((lambda (x) x) a)", "lambda x. t"),
        (r"def id \x. x", "name = t"),
        ("import std x", "import \"file\""),
        ("0000110", "--from blc"),
        (r"\1 1", "--from debruijn"),
        (r"\m. f m-1", "does not subtract"),
    ];
    for (text, clue) in cases {
        let warnings = load(text).unwrap().warnings;
        assert!(warnings.iter().any(|warning| warning.message.contains(clue)), "{text}: {warnings:?}");
    }
    for text in [
        r"\xs. xs",
        "f x y",
        r"\lambda. lambda",
        "a = b\nb = c\nb",
        r"(\x. x) next",
        r"(\2. 2 2)",
        "one = a\none done",
    ] {
        assert_eq!(load(text).unwrap().warnings, [], "{text}");
    }
}

#[test]
fn a_preloaded_file_sees_those_before_it() {
    let mut reader = Reader::with_files(Options::default(), file);
    for path in ["lib/i.lam", "uses-i.lam"] {
        reader.preload(Path::new(path)).unwrap();
    }
    assert!(reader.preload(Path::new("a.lam")).unwrap_err().to_string().contains("cycle"));
    let (program, terms) = reader.read("t", "twice");
    assert_eq!(program.name_of(&terms[0]), Some("twice"));
    assert_eq!(program.load(&terms[0], &[]).unwrap().term, term(r"let i = \x. x; twice = i i in twice"));
}

#[test]
fn a_comment_never_closed_hides_no_definition_in_silence() {
    let mut reader =
        Reader::with_files(Options::default(), |_: &Path| Ok("a = x\n* = (* m n)\nb = y\n".to_owned()));
    let refusal = reader.preload(Path::new("operators.lam")).unwrap_err().to_string();
    assert!(refusal.contains("operators.lam:2:5") && refusal.contains("never closed"), "{refusal}");
}

#[test]
fn the_fixed_points_are_those_documented() {
    let (turing, inlining) = (r"(\x y. y (x x y))", r"(\x n y. n y (x x ((\n f x. n f (n f x)) n) y))");
    let combinators = [
        r"\f. (\x. x x) (\x. f (x x))".to_owned(),
        r"\f. (\x. f (x x)) (\x. f (x x))".to_owned(),
        format!("{turing} {turing}"),
        format!(r"{inlining} {inlining} (\f x. f x)"),
        r"(\x y. y (\z. x x y z)) (\x y. y (\z. x x y z))".to_owned(),
    ];
    for (&fix, text) in Fix::ALL.iter().zip(combinators) {
        let by_hand = term(&format!(r"let r = ({text}) (\r. f r); s = ({text}) (\s. s r) in s"));
        assert_eq!(with(|options| options.fix = fix, "r = f r\nlet s = s r in s"), by_hand);
        let name = format!("fix_{}", fix.name());
        assert_eq!(
            load(&format!("import \"std\"\n{name}")).unwrap().term,
            term(&format!("let f = {text} in f"))
        );
    }
    let machine = term(&Family::named("turing").unwrap().text_with(57, Fix::Inlining).unwrap());
    let outcome = Machine::IAM_PREDICT.run(&machine, Goal::Auto, Limits::default()).unwrap();
    assert_eq!(outcome.steps, 1_395_577_524);
}

#[test]
fn every_node_is_traced_to_its_text_and_definition() {
    let text = "import \"lib/i.lam\"\n\nloop x =\n  loop x\n(let y = {1} in i y loop)[e <- λz. z]";
    let (program, terms) = Reader::with_files(Options::default(), file).read("main.lam", text);
    let loaded = program.load_mapped(&terms[0], &[]).unwrap();
    assert_eq!(loaded.term, program.load(&terms[0], &[]).unwrap().term);
    let map = loaded.map.unwrap();
    let definitions: Vec<_> =
        map.definitions.iter().map(|at| (&*at.name, &*map.files[at.file].label, at.line, at.ties)).collect();
    assert_eq!(
        definitions,
        [
            ("(main)", "main.lam", 5, None),
            ("y", "main.lam", 5, None),
            ("e", "main.lam", 5, None),
            ("loop", "main.lam", 3, None),
            ("(fix loop)", "main.lam", 3, Some(3)),
            ("i", "lib/i.lam", 1, None),
        ]
    );
    let mut written = vec![Vec::new(); definitions.len()];
    for origin in &map.nodes {
        written[origin.definition]
            .push(origin.span.clone().map_or("@", |span| &map.files[origin.file].text[span]));
    }
    let written: Vec<String> = written.iter().map(|spans| spans.join(" ")).collect();
    let (one, fix) = (["{1}"; 5].join(" "), ["loop"; 13].join(" "));
    assert_eq!(written, ["i loop e y @ @ i y loop", &one, "λz z", "loop x @ loop x", &fix, "x x"]);
}

#[test]
fn long_chains_of_definitions_and_braces_need_no_stack() {
    let work = || {
        let n = 5000;
        let chain: String = (1..=n).map(|i| format!("a{i} = a{0}\nb{i} = {{b{0}}}\n", i - 1)).collect();
        let nested = format!("{}x{}", "{".repeat(n), "}".repeat(n));
        let (program, terms) =
            Reader::new(Options::default()).read("t", &format!("{chain}a{n}\nb{n}\n{nested}"));
        terms.iter().map(|term| program.load_mapped(term, &[]).unwrap().term.size()).collect::<Vec<usize>>()
    };
    assert_eq!(
        std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap(),
        [10_001, 3, 1]
    );
}

const PIECES: &[&str] = &[
    "a",
    "b",
    "n",
    "ab",
    "1",
    "01",
    "main",
    " ",
    " ",
    " ",
    "\n",
    "\n",
    "\n ",
    "\\",
    "λ",
    "^",
    ".",
    "->",
    "(",
    ")",
    "[",
    "]",
    "<-",
    "{",
    "}",
    "let ",
    " in ",
    " = ",
    " = ",
    ":=",
    ";",
    "--",
    "/*",
    "*/",
    "(*",
    "*)",
    "{-",
    "-}",
    "%",
    "-",
    "?",
    "\"",
    "import ",
    "\"std\"",
    "lambda ",
    "fun ",
    "def ",
    "rec ",
    "é",
    "\u{a0}",
    "“",
    ",",
    "\na = \\b. ",
    "\nb a = ",
    "+",
    "*",
    "<=",
    "\n+ = ",
    "\n; ",
    "\n:load ",
    "\n:set ",
    "std",
    "Ab",
];

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_text_gives_terms_that_read_back_or_errors_inside_it(
        pieces in prop::collection::vec(prop::sample::select(PIECES), 0..16),
        letters: bool,
        any_order: bool,
    ) {
        let (text, mut options) = (pieces.concat(), Options::default());
        (options.letters, options.limits) = (letters, Limits::default().steps(1000));
        options.any_order = any_order;
        let (program, terms) = Reader::new(options).read("t", &text);
        for statement in &terms {
            match program.load_mapped(statement, &[("n", 1)]) {
                Ok(Loaded { term: loaded, map: Some(map), .. }) => {
                    prop_assert_eq!(map.nodes.len(), loaded.size());
                    for origin in &map.nodes {
                        prop_assert!(map.files[origin.file].text.get(origin.span.clone().unwrap_or_default()).is_some());
                    }
                    prop_assert_eq!(term(&loaded.to_string()), loaded);
                }
                Ok(_) => prop_assert!(false, "no map"),
                Err(error) => {
                    let line = text.split('\n').nth(error.line as usize - 1).unwrap();
                    prop_assert!(error.column <= line.chars().count() + 1 && error.excerpt.get(error.marked).is_some());
                }
            }
        }
    }

    #[test]
    fn definitions_are_the_lets_that_a_term_needs(values in prop::collection::vec(terms(), 1..5), uses in any::<[u8; 5]>()) {
        // Definition i names the earlier ones, and itself, that the bits of `uses[i]` choose.
        let last = values.len() - 1;
        let named = |i: usize| (0..=i).filter(move |&j| uses[i] >> j & 1 == 1);
        let line = |i: usize| named(i).fold(format!("def{i} = ({})", values[i]), |text, j| format!("{text} def{j}"));
        let mut needed = vec![last];
        for i in (0..last).rev() {
            if needed.iter().any(|&user| named(user).any(|j| j == i)) {
                needed.insert(0, i);
            }
        }
        let file: String = (0..=last).map(|i| line(i) + "\n").collect();
        let lets: Vec<String> = needed.into_iter().map(line).collect();
        prop_assert_eq!(load(&format!("{file}def{last}")).unwrap().term, term(&format!("let {} in def{last}", lets.join("; "))));
    }
}
