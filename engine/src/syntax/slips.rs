//! Text that is legal, but probably not what was meant.

use hashbrown::{HashMap, HashSet};

use super::alphabet::{in_name, is_lambda};
use super::code::{Code, Outer};
use super::diagnostic::{Diagnostic, MAX_WARNINGS, quote};
use super::tree::{Raw, Tree};

const INDICES: &str = "`--from debruijn` (`debruijn0` if they start at 0)";

/// The slips in `code`, which was read from `text` and leaves the variables `free` free.
pub(crate) fn find<'c>(code: &Code, text: &str, free: impl Iterator<Item = &'c Outer>) -> Vec<Diagnostic> {
    let (tree, mut free) = (&code.tree, free.peekable());
    if free.peek().is_none() {
        let nameless = code.top.outers.is_empty().then(|| indices(tree, text)).flatten();
        return nameless.or_else(|| run_together(tree, text)).into_iter().collect();
    }
    let habits = Habits::of(tree, text);
    let warning = |outer: &Outer| {
        let word = tree.names.get(outer.name);
        let message = format!("{} is a free variable: {}", quote(word), habits.advice(word)?);
        Some(Diagnostic::new(tree.span(outer.name, outer.at), message))
    };
    let found: Vec<Diagnostic> = free.filter_map(warning).take(MAX_WARNINGS).collect();
    if found.is_empty() { run_together(tree, text).into_iter().collect() } else { found }
}

fn is_number(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_long(word: &str) -> bool {
    word.chars().nth(1).is_some()
}

/// Whether a word's letters are ones that textbooks use side by side, as `xy` is and the plurals `xs` and `ns` are not.
pub(crate) fn is_textbook(word: &str) -> bool {
    let within = |group: &&str| word.chars().all(|letter| group.contains(letter));
    let in_order = |sequence: &&str| {
        let mut rest = sequence.chars();
        word.chars().all(|letter| rest.any(|other| other == letter))
    };
    (2..=4).contains(&word.len())
        && word.bytes().all(|letter| letter.is_ascii_lowercase())
        && word != "ns"
        && (["wxyz", "abc", "fgh", "mn", "pqr", "uvw"].iter().any(within)
            || ["mnfgxyz", "abcd", "nsz", "tf"].iter().any(in_order))
}

/// `\1 1` is a term, of one variable called `1`.
fn indices(tree: &Tree, text: &str) -> Option<Diagnostic> {
    let word = tree.names.iter().next()?;
    (tree.names.iter().all(is_number) && !text.contains(['.', '='])).then(|| {
        one_binder(word, text.find(word).unwrap_or(0), &format!("for de Bruijn indices pass {INDICES}"))
    })
}

/// `λxy.xy` is a term too. It is taken for a slip if all the long binders of its text are of that kind.
fn run_together(tree: &Tree, text: &str) -> Option<Diagnostic> {
    tree.names.iter().find(|word| word.len() > 1)?;
    let binder = |node: Raw| if let Raw::Lam { name, .. } = node { Some(tree.names.get(name)) } else { None };
    let mut long = tree.iter().filter_map(binder).filter(|word| is_long(word));
    let word = long.next().filter(|word| is_textbook(word) && long.all(is_textbook))?;
    let repeats = word.char_indices().any(|(at, letter)| word[..at].contains(letter));
    // One who writes `\k xy.` or `f xy =` knows that binders are parted by blanks.
    let is_alone = |(at, _): (usize, &str)| {
        let (before, after) = (text[..at].trim_end(), text[at + word.len()..].trim_start());
        (before.ends_with(is_lambda) || before.ends_with('^') || before.ends_with("lambda"))
            && !after.starts_with(in_name)
    };
    let (at, _) = text.match_indices(word).find(|&place| !repeats && is_alone(place))?;
    Some(one_binder(word, at, &format!("for `λ{}`, pass `--letters`", spaced(word))))
}

fn one_binder(word: &str, at: usize, advice: &str) -> Diagnostic {
    Diagnostic::new(at..at + word.len(), format!("`λ{word}` binds one variable, `{word}`; {advice}"))
}

/// How a text names things.
struct Habits<'t> {
    tree: &'t Tree,
    /// Unused binders such as `xy`, by letter.
    run_together: HashMap<char, &'t str>,
    /// Definitions, by their name in lower case.
    defined: HashMap<String, &'t str>,
    binders: HashSet<&'t str>,
    /// The binders of one letter.
    letters: HashSet<char>,
    /// One who writes `λxy` for two binders uses no long names.
    terse: bool,
    spaceless: bool,
}

impl<'t> Habits<'t> {
    fn of(tree: &'t Tree, text: &str) -> Self {
        let mut habits = Self {
            tree,
            run_together: HashMap::new(),
            defined: HashMap::new(),
            binders: HashSet::new(),
            letters: HashSet::new(),
            terse: true,
            spaceless: !text.trim().contains(' '),
        };
        let mut seen = vec![[false; 3]; tree.names.len()];
        for node in tree.iter() {
            let (name, role) = match node {
                Raw::Lam { name, used } => (name, usize::from(used)),
                Raw::Let { name, .. } => (name, 2),
                _ => continue,
            };
            if std::mem::replace(&mut seen[name as usize][role], true) {
                continue;
            }
            let word = tree.names.get(name);
            match node {
                Raw::Lam { used, .. } => habits.note_binder(word, used),
                _ => drop(habits.defined.insert(word.to_lowercase(), word)),
            }
        }
        habits
    }

    fn note_binder(&mut self, word: &'t str, used: bool) {
        match word.parse::<char>() {
            Ok(letter) => drop(self.letters.insert(letter)),
            Err(_) if !word.chars().all(char::is_alphabetic) => drop(self.binders.insert(word)),
            Err(_) if used => {
                self.terse = false;
                self.binders.insert(word);
            }
            Err(_) => self.run_together.extend(word.chars().map(|letter| (letter, word))),
        }
    }

    fn advice(&self, word: &str) -> Option<String> {
        if let Some(&definition) = self.defined.get(&word.to_lowercase()) {
            return Some(if definition == word {
                "its `let` does not reach this place; a definition must come before its uses".to_owned()
            } else {
                format!("did you mean {}?", quote(definition))
            });
        }
        let is_bound = |part: &str| {
            self.binders.contains(part)
                || part.parse().is_ok_and(|letter: char| self.letters.contains(&letter))
        };
        match word {
            "lambda" | "fun" | "fn" => {
                Some(r"an abstraction is written `\x. t`, `lambda x. t` or `fun x -> t`".into())
            }
            "def" | "define" | "defun" | "letrec" | "where" => {
                Some("a definition is written `name = t`".into())
            }
            "import" | "include" => {
                Some(r#"an import is written `import "file"`, on a line of its own"#.into())
            }
            _ if is_number(word) => Some(self.on_number(word)),
            _ if word.split_once('-').is_some_and(|(first, _)| is_bound(first)) => {
                Some("it is one name, as `-` does not subtract".into())
            }
            _ => self.on_letters(word).filter(|_| self.terse),
        }
    }

    fn on_number(&self, word: &str) -> String {
        let bits = word.len() > 1 && word.bytes().all(|digit| digit <= b'1');
        if bits && (word.starts_with('0') || self.tree.len() == 1) {
            return "for binary λ-calculus pass `--from blc`".into();
        }
        format!("for numerals write it in braces or pass `--numerals church`; for indices pass {INDICES}")
    }

    fn on_letters(&self, word: &str) -> Option<String> {
        let first = word.chars().next()?;
        if !is_long(word) {
            let binder = self.run_together.get(&first).filter(|binder| binder.len() <= 12)?;
            return Some(format!(
                "`λ{binder}` binds one variable; for `λ{}`, pass `--letters`",
                spaced(binder)
            ));
        }
        let bound = |letter: char| self.letters.contains(&letter) || self.run_together.contains_key(&letter);
        let partly = word.chars().any(bound) && (is_textbook(word) || self.spaceless && word.len() <= 3);
        (word.len() <= 12 && (partly || word.chars().all(bound)))
            .then(|| format!("it is one name; for the application `{}`, pass `--letters`", spaced(word)))
    }
}

fn spaced(word: &str) -> String {
    word.chars().map(String::from).collect::<Vec<String>>().join(" ")
}
