//! Every closed term of a given length in binary λ-calculus.

use super::{SizeError, check};
use crate::term::{Names, Op, Term};

/// The closed terms of exactly so many bits (OEIS A114852). Each is made from its rank, so a part of
/// the list costs no more than its length.
///
/// ```
/// let terms = liam_engine::generate::ClosedTerms::new(4)?;
/// assert_eq!(terms.count(), 1);
/// assert_eq!(terms.get(0), Some(r"\x. x".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ClosedTerms {
    bits: usize,
    /// By bits, then by the binders in scope.
    counts: Vec<Vec<u64>>,
}

impl ClosedTerms {
    /// The terms of `bits` bits, at most 64.
    pub fn new(bits: u32) -> Result<Self, SizeError> {
        check("the list of closed terms", bits, 0..=64)?;
        let bits = bits as usize;
        let mut counts = vec![vec![0; bits + 2]; bits + 1];
        for n in 2..=bits {
            for scope in 0..=bits {
                let applications: u64 =
                    (0..=n - 2).map(|left| counts[left][scope] * counts[n - 2 - left][scope]).sum();
                counts[n][scope] = u64::from(n - 1 <= scope) + counts[n - 2][scope + 1] + applications;
            }
        }
        Ok(Self { bits, counts })
    }

    /// How many there are.
    pub fn count(&self) -> u64 {
        self.counts[self.bits][0]
    }

    /// The term of this rank, from 0: abstractions first, then applications by their function's size.
    pub fn get(&self, rank: u64) -> Option<Term> {
        if rank >= self.count() {
            return None;
        }
        let (mut ops, mut pending) = (Vec::with_capacity(self.bits / 2), vec![(self.bits, 0, rank)]);
        while let Some((bits, scope, mut rank)) = pending.pop() {
            let inner = bits - 2;
            let mut takes = |count: u64| {
                let within = (rank < count).then_some(rank);
                rank = rank.wrapping_sub(count);
                within
            };
            if let Some(rank) = takes(self.counts[inner][scope + 1]) {
                ops.push(Op::Lam(0));
                pending.push((inner, scope + 1, rank));
                continue;
            }
            let arguments = |left: usize| self.counts[inner - left][scope];
            match (0..=inner)
                .find_map(|left| Some((left, takes(self.counts[left][scope] * arguments(left))?)))
            {
                Some((left, rank)) => {
                    ops.push(Op::App);
                    pending.extend([
                        (inner - left, scope, rank % arguments(left)),
                        (left, scope, rank / arguments(left)),
                    ]);
                }
                None => ops.push(Op::Bound(inner as u32)),
            }
        }
        Some(Term::link_nameless(ops, &Names::default()))
    }
}
