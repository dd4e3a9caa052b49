//! Families of terms that grow with a parameter. Their answers come from arithmetic, not from a machine.

use std::fmt;
use std::ops::RangeInclusive;

use super::{SizeError, check};
use crate::Term;
use crate::syntax::Fix;

/// A sequence of terms, one for each `n`.
///
/// ```
/// use liam_engine::generate::Family;
///
/// let family = Family::named("identities").unwrap();
/// assert_eq!(family.term(2)?, r"(\x. x) (\x. x)".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Family {
    name: &'static str,
    summary: &'static str,
    sizes: RangeInclusive<u32>,
    text: fn(usize, Fix) -> String,
    answer: fn(usize) -> &'static str,
    /// Whether `answer` is the whole normal form, or has `_` for arguments too large to write.
    whole: bool,
}

const I: &str = r"(\i. i)";
const LARGEST: u32 = 1_000_000;

fn numeral(n: usize) -> String {
    format!(r"(\f x. {}x{})", "f (".repeat(n), ")".repeat(n))
}

fn thue_morse(n: usize) -> impl DoubleEndedIterator<Item = bool> {
    (0..n).map(|i| i.count_ones() % 2 == 1)
}

/// A word of n letters: the Thue–Morse word, then its mirror image. An odd length has one
/// letter changed next to the middle, so a test for palindromes must work as hard to reject it.
fn word(n: usize) -> impl DoubleEndedIterator<Item = bool> {
    (0..n).map(move |i| (i.min(n - 1 - i).count_ones() % 2 == 1) != (n % 2 == 1 && i == n / 2 + 1))
}

/// A word of n letters as a Scott string, which chooses among `0` with its tail, `1` with its tail, and the end.
fn scott(word: impl Iterator<Item = bool>, n: usize) -> String {
    let letters: String = word.map(|one| if one { r"(\a b e. b " } else { r"(\a b e. a " }).collect();
    format!(r"{letters}(\a b e. e){}", ")".repeat(n))
}

/// A one-tape machine that erases matching letters from both ends. The tape is two Scott strings,
/// the head on the first letter of the right one; a state is a selector among the six.
fn palindrome_machine(n: usize, fix: Fix) -> String {
    let fix = fix.term();
    format!(
        r"let blank = \a b e. e; put0 = \w a b e. a w; put1 = \w a b e. b w;
            start = \s r0 r1 c0 c1 back. s; right0 = \s r0 r1 c0 c1 back. r0; right1 = \s r0 r1 c0 c1 back. r1;
            check0 = \s r0 r1 c0 c1 back. c0; check1 = \s r0 r1 c0 c1 back. c1; return = \s r0 r1 c0 c1 back. back;
            run = ({fix}) (\run q l r.
              let left = \q r end. l (\l. run q l (put0 r)) (\l. run q l (put1 r)) end;
                  scan = \c. r (\r. run q (put0 l) r) (\r. run q (put1 l) r) (left c blank accept);
                  erase = \_. left return blank accept;
                  move = \_. left return r (run start blank r)
              in q (r (run right0 blank) (run right1 blank) accept) (scan check0) (scan check1)
                   (r erase (\_. reject) accept) (r (\_. reject) erase accept) (r move move accept))
          in run start blank {}",
        scott(word(n), n)
    )
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self {
            name: "identities",
            summary: "I I … I, n times: exponential time on the IAM, quadratic on the JAM, linear on the KAM",
            sizes: 1..=LARGEST,
            text: |n, _| vec![I; n].join(" "),
            answer: |_| I,
            whole: true,
        },
        Self {
            name: "redexes",
            summary: "n nested redexes whose arguments go unused: the IAM records none, the KAM all",
            sizes: 0..=LARGEST,
            text: |n, _| format!("{}done{}", r"(\x. ".repeat(n), format!(") {I}").repeat(n)),
            answer: |_| "done",
            whole: true,
        },
        Self {
            name: "numerals",
            summary: "n I I, for the Church numeral n: a variable n levels below its binder",
            sizes: 0..=LARGEST,
            text: |n, _| format!("{} {I} {I}", numeral(n)),
            answer: |_| I,
            whole: true,
        },
        Self {
            name: "powers",
            summary: "n 2 I I: the token grows to 2^n cells, the KAM's state to about 2n",
            sizes: 0..=LARGEST,
            text: |n, _| format!("{} {} {I} {I}", numeral(n), numeral(2)),
            answer: |_| I,
            whole: true,
        },
        Self {
            name: "towers",
            summary: "2 2 … 2 I I, with n twos: a tower of exponentials",
            sizes: 1..=LARGEST,
            text: |n, _| format!("{} {I} {I}", vec![numeral(2); n].join(" ")),
            answer: |_| I,
            whole: true,
        },
        Self {
            name: "products",
            summary: "(n × n) I I: a quadratic token, where the KAM's state stays constant",
            sizes: 0..=LARGEST,
            text: |n, _| format!(r"(\m n f. m (n f)) {0} {0} {I} {I}", numeral(n)),
            answer: |_| I,
            whole: true,
        },
        Self {
            name: "parity",
            summary: "is 2^n even, by 2^n negations: both grow exponentially, the KAM's state faster",
            sizes: 0..=LARGEST,
            text: |n, _| format!(r"{} {} (\b t f. b f t) (\t f. t) even odd", numeral(n), numeral(2)),
            answer: |n| if n == 0 { "odd" } else { "even" },
            whole: true,
        },
        Self {
            name: "predecessors",
            summary: "is n − n zero, by n Church predecessors: exponential time on the IAM alone",
            sizes: 0..=LARGEST,
            text: |n, _| {
                format!(
                    r"{0} (\n f x. n (\g h. h (g f)) (\u. x) (\u. u)) {0} (\z. positive) zero",
                    numeral(n)
                )
            },
            answer: |_| "zero",
            whole: true,
        },
        Self {
            name: "scroll",
            summary: "reads a Scott string of n letters under a fixed point, to find the last",
            sizes: 0..=LARGEST,
            text: |n, fix| {
                format!(
                    r"({}) (\last seen s. s (last zero) (last one) seen) empty {}",
                    fix.term(),
                    scott(thue_morse(n), n)
                )
            },
            answer: |n| thue_morse(n).next_back().map_or("empty", |one| if one { "one" } else { "zero" }),
            whole: true,
        },
        Self {
            name: "size-explosion",
            summary: "n β-steps give a normal form of 2^n nodes, whose head is cheap to find",
            sizes: 1..=LARGEST,
            text: |n, _| {
                format!(r"{}(\x y. y x x){} {I}", r"(\x. ".repeat(n - 1), r" (\y. y x x))".repeat(n - 1))
            },
            answer: |_| r"\y. y _ _",
            whole: false,
        },
        Self {
            name: "env-explosion",
            summary: "n closures, each holding the two before: 2^n cells on the Space KAM, which cannot share",
            sizes: 0..=LARGEST,
            text: |n, _| {
                format!(r"{}(\a b. pair a b){} {I} {I}", r"(\a b. ".repeat(n), " (a b) (b a))".repeat(n))
            },
            answer: |_| r"pair (\i. i) (\i. i)",
            whole: true,
        },
        Self {
            name: "turing",
            summary: "a Turing machine that tests a word of n letters for being a palindrome",
            sizes: 0..=LARGEST,
            text: palindrome_machine,
            answer: |n| if word(n).eq(word(n).rev()) { "accept" } else { "reject" },
            whole: true,
        },
    ];

    /// The family of this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|family| family.name == name)
    }

    /// The name in suites and on the command line.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// One line on what the family shows.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// Fails unless the family has a member `n`.
    pub fn check(&self, n: u32) -> Result<(), SizeError> {
        check(self.name, n, self.sizes.clone())
    }

    /// Member `n`.
    pub fn term(&self, n: u32) -> Result<Term, SizeError> {
        self.text_with(n, Fix::Curry).map(|text| read(&text))
    }

    /// Whether its members have a fixed point.
    pub fn is_recursive(&self) -> bool {
        (self.text)(1, Fix::Curry) != (self.text)(1, Fix::Turing)
    }

    /// Member `n` as text, with `fix` where the family has a fixed point. [`term`](Self::term) takes
    /// [`Fix::Curry`].
    pub fn text_with(&self, n: u32, fix: Fix) -> Result<String, SizeError> {
        self.check(n).map(|()| (self.text)(n as usize, fix))
    }

    /// A term with the abstractions, head variable and number of arguments of member `n`'s head
    /// normal form.
    pub fn head_form(&self, n: u32) -> Term {
        read((self.answer)(n as usize))
    }

    /// Member `n`'s normal form, unless it is too large to write.
    pub fn normal_form(&self, n: u32) -> Option<Term> {
        self.whole.then(|| self.head_form(n))
    }
}

fn read(text: &str) -> Term {
    text.parse().expect("a family's text is well formed")
}

impl fmt::Debug for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
