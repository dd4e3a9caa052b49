//! Linear equations: modulo a prime, which dismisses most of them cheaply, and exactly.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// Small enough for a product to fit a word. Nothing is accepted on a residue alone.
const PRIME: u64 = (1 << 32) - 5;

pub fn residue(value: &BigInt) -> u64 {
    value.mod_floor(&PRIME.into()).iter_u64_digits().next().unwrap_or(0)
}

pub fn times(a: u64, b: u64) -> u64 {
    a * b % PRIME
}

/// Modulo the prime.
pub fn power(base: u64, mut exponent: u64) -> u64 {
    let (mut product, mut square) = (1, base % PRIME);
    while exponent > 0 {
        if exponent % 2 == 1 {
            product = times(product, square);
        }
        (square, exponent) = (times(square, square), exponent / 2);
    }
    product
}

/// What an equation is to those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Independent,
    Implied,
    Contradictory,
}

/// Equations modulo the prime, each a row that ends in its right-hand side, and after its pivot's column.
#[derive(Default)]
pub struct Echelon(Vec<(usize, Vec<u64>)>);

impl Echelon {
    pub fn rank(&self) -> usize {
        self.0.len()
    }

    pub fn add(&mut self, mut row: Vec<u64>) -> Relation {
        for (column, pivot) in &self.0 {
            let (keep, take) = (pivot[*column], PRIME - row[*column]);
            if take != PRIME {
                for (entry, above) in row.iter_mut().zip(pivot) {
                    *entry = (*entry * keep % PRIME + take * above) % PRIME;
                }
            }
        }
        match row.iter().position(|entry| *entry != 0) {
            None => Relation::Implied,
            Some(column) if column + 1 == row.len() => Relation::Contradictory,
            Some(column) => {
                self.0.push((column, row));
                Relation::Independent
            }
        }
    }
}

/// Solves as many equations as there are unknowns, each a row that ends in its right-hand side, and gives
/// numerators over a positive denominator, in lowest terms. Bareiss's elimination needs no fractions.
pub fn solve(mut rows: Vec<Vec<BigInt>>) -> Option<(Vec<BigInt>, BigInt)> {
    let mut previous = BigInt::one();
    for column in 0..rows.len() {
        let found = (column..rows.len()).find(|&row| !rows[row][column].is_zero())?;
        rows.swap(column, found);
        let pivot = rows[column].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(at, _)| *at != column) {
            for at in column + 1..pivot.len() {
                row[at] = (&row[at] * &pivot[column] - &row[column] * &pivot[at]) / &previous;
            }
        }
        previous = pivot[column].clone();
    }
    let numerators = || rows.iter().filter_map(|row| row.last());
    let common = numerators().fold(previous.abs(), |gcd, top| gcd.gcd(top)) * previous.signum();
    Some((numerators().map(|top| top / &common).collect(), previous / &common))
}

/// The product of two polynomials, each given by its coefficients.
pub fn multiply(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    let mut product = vec![BigInt::zero(); a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        for (j, y) in b.iter().enumerate() {
            product[i + j] += x * y;
        }
    }
    product
}
