//! Seeded random closed terms.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

use super::{SizeError, check};
use crate::term::{Names, Op, Term};

/// An endless list of random closed terms of one size, in nodes. A term depends only on the kind, the
/// size, the seed and its number.
#[derive(Clone, Debug)]
pub struct RandomTerms {
    size: usize,
    seed: u64,
    /// For the uniform kind: the logarithm of the number of terms, by binders in scope, then by size.
    weights: Option<Vec<Vec<f64>>>,
}

/// What to put at a place: an abstraction, or a binary node with the size of its left part.
enum Choice {
    Lam,
    App(usize),
    Redex(usize),
    Es(usize),
}

impl RandomTerms {
    /// Every closed λ-term of `size` nodes is equally likely, up to rounding in double precision.
    /// Counting them takes time cubic in the size, which is at most 1,000.
    pub fn uniform(size: u32, seed: u64) -> Result<Self, SizeError> {
        check("the uniform generator", size, 2..=1000)?;
        let size = size as usize;
        let mut weights: Vec<Vec<f64>> = vec![Vec::new(); size + 1];
        for scope in (0..size).rev() {
            let mut row = vec![f64::NEG_INFINITY, (scope as f64).ln()];
            for n in 2..=size - scope {
                let ways = || {
                    (1..n - 1).map(|left| row[left] + row[n - 1 - left]).chain([weights[scope + 1][n - 1]])
                };
                let most = ways().fold(f64::NEG_INFINITY, f64::max);
                row.push(most + ways().map(|way| (way - most).exp()).sum::<f64>().ln());
            }
            weights[scope] = row;
        }
        Ok(Self { size, seed, weights: Some(weights) })
    }

    /// Terms with many β-redexes and some ES. A uniform term is mostly abstractions, and ends at once.
    pub fn redex_rich(size: u32, seed: u64) -> Result<Self, SizeError> {
        check("the redex-rich generator", size, 2..=10_000_000)?;
        Ok(Self { size: size as usize, seed, weights: None })
    }

    /// The term of this number.
    pub fn get(&self, number: u64) -> Term {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        rng.set_stream(number);
        let mut roll = || (rng.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
        let (mut ops, mut pending) = (Vec::with_capacity(self.size), vec![(self.size, 0)]);
        while let Some((size, scope)) = pending.pop() {
            if size == 1 {
                ops.push(Op::Bound((roll() * scope as f64) as u32));
                continue;
            }
            let choice = match &self.weights {
                Some(weights) => uniform_choice(weights, size, scope, roll()),
                None => rich_choice(size, scope, roll(), roll()),
            };
            let mut node = |prefix: &[Op], left: usize, binds: usize| {
                ops.extend(prefix);
                let right = size - prefix.len() - left;
                pending.extend([(right, scope), (left, scope + binds)].into_iter().filter(|part| part.0 > 0));
            };
            match choice {
                Choice::Lam => node(&[Op::Lam(0)], size - 1, 1),
                Choice::App(left) => node(&[Op::App], left, 0),
                Choice::Redex(body) => node(&[Op::App, Op::Lam(0)], body, 1),
                Choice::Es(body) => node(&[Op::Es(0)], body, 1),
            }
        }
        Term::link_nameless(ops, &Names::default())
    }
}

fn uniform_choice(weights: &[Vec<f64>], size: usize, scope: usize, mut roll: f64) -> Choice {
    let row = &weights[scope];
    let chosen = (1..size - 1).find(|&left| {
        roll -= (row[left] + row[size - 1 - left] - row[size]).exp();
        roll < 0.0
    });
    chosen.map_or(Choice::Lam, Choice::App)
}

fn rich_choice(size: usize, scope: usize, kind: f64, cut: f64) -> Choice {
    // With no binder in scope, the smallest term has two nodes.
    let least = if scope == 0 { 2 } else { 1 };
    let left = |own: usize, smallest: usize| {
        let spare = size.checked_sub(own + smallest + least)?;
        Some(smallest + (cut * (spare + 1) as f64) as usize)
    };
    let choice = match kind {
        ..0.35 => left(2, 1).map(Choice::Redex),
        0.35..0.42 => left(1, 1).map(Choice::Es),
        0.42..0.72 => left(1, least).map(Choice::App),
        _ => None,
    };
    choice.unwrap_or(Choice::Lam)
}
