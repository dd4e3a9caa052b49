//! Linear equations, solved exactly.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

const PRIME: u64 = (1 << 61) - 1;

/// Whether a square matrix is singular modulo a large prime, as it is if it is singular at all.
fn may_be_singular(rows: &[Vec<BigInt>]) -> bool {
    let prime = BigInt::from(PRIME);
    let residue = |value: &BigInt| value.mod_floor(&prime).iter_u64_digits().next().unwrap_or(0);
    let times = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(PRIME)) as u64;
    let mut rows: Vec<Vec<u64>> = rows.iter().map(|row| row.iter().map(residue).collect()).collect();
    for column in 0..rows.len() {
        let Some(found) = rows.iter().position(|row| row[column] != 0) else { return true };
        let pivot = rows.swap_remove(found);
        for row in &mut rows {
            for at in column + 1..pivot.len() {
                row[at] = (times(row[at], pivot[column]) + PRIME - times(row[column], pivot[at])) % PRIME;
            }
        }
    }
    false
}

/// Solves one more equation than there are unknowns, each a row that ends in its right-hand side, and
/// gives numerators over a common denominator. The first equation only serves to dismiss, cheaply, nearly
/// every system that has no solution. Bareiss's elimination divides exactly, so it needs no fractions.
pub fn solve(mut rows: Vec<Vec<BigInt>>) -> Option<(Vec<BigInt>, BigInt)> {
    may_be_singular(&rows).then(|| rows.remove(0))?;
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
    Some((rows.into_iter().filter_map(|mut row| row.pop()).collect(), previous))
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
