//! What a machine's program calls its states and symbols.

use hashbrown::HashSet;

use super::machine::{Alphabet, BLANK, Description};

/// The keywords, and the names in scope where the states' variables stand.
const TAKEN: [&str; 7] = ["let", "in", "lambda", "name", "q", "k", "rest"];

pub(super) struct Names {
    /// The free variable that stands for each state in an answer: its own name, where that can be one.
    pub variables: Vec<String>,
    /// The definitions of each state's constant, and of its rules.
    pub states: Vec<String>,
    pub rules: Vec<String>,
    pub symbols: Vec<String>,
}

struct Namer(HashSet<String>);

impl Namer {
    fn fresh(&mut self, prefix: &str, text: &str) -> String {
        let plain = text.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' });
        let stem: String = prefix.chars().chain(plain.take(60)).collect();
        let name = if self.0.contains(&stem) { format!("{stem}'{}", self.0.len()) } else { stem };
        self.0.insert(name.clone());
        name
    }

    fn variable(&mut self, state: &str) -> String {
        self.fresh(if state.starts_with(|c: char| c.is_ascii_alphabetic()) { "" } else { "q" }, state)
    }

    fn symbol(&mut self, rank: usize, sign: char) -> String {
        match sign {
            _ if rank == usize::from(BLANK) => "blank".into(),
            _ if sign.is_ascii_alphanumeric() => self.fresh("symbol_", &sign.to_string()),
            _ => self.fresh("symbol_u", &format!("{:04x}", u32::from(sign))),
        }
    }
}

impl Names {
    pub fn new(machine: &Description, alphabet: &Alphabet) -> Self {
        let mut namer = Namer(TAKEN.map(str::to_owned).into_iter().collect());
        Self {
            variables: machine.states.iter().map(|state| namer.variable(state)).collect(),
            states: machine.states.iter().map(|state| namer.fresh("state_", state)).collect(),
            rules: machine.states.iter().map(|state| namer.fresh("rules_", state)).collect(),
            symbols: alphabet.0.iter().enumerate().map(|(rank, &sign)| namer.symbol(rank, sign)).collect(),
        }
    }
}
