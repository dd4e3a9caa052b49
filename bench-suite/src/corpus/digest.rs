//! Identifies terms.

use std::hash::{Hash, Hasher};

use crate::results::Digest;

/// The digest of a term, which is the same for all its spellings.
pub fn digest(term: &liam_engine::Term) -> Digest {
    /// Hashing at once is much faster for small terms than streaming is.
    struct Bytes(Vec<u8>, u64);
    impl Hasher for Bytes {
        fn write(&mut self, bytes: &[u8]) {
            self.0.extend_from_slice(bytes);
            if self.0.len() >= 1 << 16 {
                self.1 = self.finish();
                self.0.clear();
            }
        }

        fn finish(&self) -> u64 {
            xxhash_rust::xxh3::xxh3_64_with_seed(&self.0, self.1)
        }
    }
    let mut bytes = Bytes(Vec::with_capacity(256), 0);
    term.hash(&mut bytes);
    Digest(bytes.finish())
}
