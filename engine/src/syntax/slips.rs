//! Free variables are legal; these are the ones that were probably not meant.

use hashbrown::{HashMap, HashSet};

use super::Diagnostic;
use super::diagnostic::{MAX_WARNINGS, quote};
use super::parser::{Raw, Tree};
use super::resolve::Scopes;

pub(super) fn find(tree: &Tree, scopes: &Scopes) -> Vec<Diagnostic> {
    if scopes.free.is_empty() {
        return Vec::new();
    }
    let mut used = vec![false; tree.nodes.len()];
    for (id, node) in (0..).zip(&tree.nodes) {
        if let (Raw::Var { .. }, Some(binder)) = (node, scopes.binder(id)) {
            used[binder as usize] = true;
        }
    }
    // Unused binders such as `xy`, by letter; and definitions, by their name in lower case.
    let mut run_together: HashMap<char, &str> = HashMap::new();
    let mut defined: HashMap<String, &str> = HashMap::new();
    // One who writes `λxy` for two binders uses no long names.
    let (mut letters, mut terse) = (HashSet::new(), true);
    for (node, used) in tree.nodes.iter().zip(used) {
        match *node {
            Raw::Lam { name, .. } => {
                let word = tree.names.get(name);
                match word.parse::<char>() {
                    Ok(letter) => drop(letters.insert(letter)),
                    Err(_) if !word.chars().all(char::is_alphabetic) => {}
                    Err(_) if used => terse = false,
                    Err(_) => run_together.extend(word.chars().map(|letter| (letter, word))),
                }
            }
            Raw::Let { name, .. } => {
                let word = tree.names.get(name);
                defined.insert(word.to_lowercase(), word);
            }
            _ => {}
        }
    }
    let advice = |word: &str| {
        let first = word.chars().next()?;
        let single = word.len() == first.len_utf8();
        if let Some(&definition) = defined.get(&word.to_lowercase()) {
            Some(if definition == word {
                "its `let` does not reach this place; a definition must come before its uses".to_owned()
            } else {
                format!("did you mean {}?", quote(definition))
            })
        } else if word.bytes().all(|byte| byte.is_ascii_digit()) {
            let example = r"`let 2 = \f x. f (f x) in …`";
            Some(format!(
                "numerals are not built in: define it, as in {example}, or pass `--from debruijn` for indices"
            ))
        } else if !terse {
            None
        } else if let Some(binder) = run_together.get(&first).filter(|binder| single && binder.len() <= 12) {
            Some(format!("`λ{binder}` binds one variable; did you mean `λ{}`?", spaced(binder)))
        } else if !single
            && word.len() <= 12
            && word.chars().all(|c| letters.contains(&c) || run_together.contains_key(&c))
        {
            Some(format!("it is one name; did you mean the application `{}`?", spaced(word)))
        } else {
            None
        }
    };
    let warning = |&id: &u32| {
        let Raw::Var { name, at } = tree.nodes[id as usize] else { return None };
        let word = tree.names.get(name);
        Some(Diagnostic::new(
            tree.span(name, at),
            format!("{} is a free variable: {}", quote(word), advice(word)?),
        ))
    };
    scopes.free.iter().filter_map(warning).take(MAX_WARNINGS).collect()
}

fn spaced(word: &str) -> String {
    word.chars().map(String::from).collect::<Vec<String>>().join(" ")
}
