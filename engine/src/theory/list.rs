//! Persistent lists: the paper's `ε` and `a·L`.

use super::shared::Shared;

pub(super) struct List<T: 'static>(Option<Shared<(T, List<T>, usize)>>);

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Clone> List<T> {
    pub const EMPTY: Self = Self(None);

    /// `head·self`.
    pub fn push(&self, head: T) -> Self {
        Self(Some(Shared::new((head, self.clone(), self.len() + 1))))
    }

    pub fn pop(&self) -> Option<(&T, &Self)> {
        self.0.as_deref().map(|(head, tail, _)| (head, tail))
    }

    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |cell| cell.2)
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.pop(), |(_, tail)| tail.pop()).map(|(head, _)| head)
    }

    /// `self·rest`.
    pub fn then(&self, rest: &Self) -> Self {
        rest.with_prefix(self.iter().collect())
    }

    /// The first `n` items and the others, if there are so many.
    pub fn split(&self, n: usize) -> Option<(Self, Self)> {
        let rest = (0..n).try_fold(self, |list, _| Some(list.pop()?.1))?;
        Some((Self::EMPTY.with_prefix(self.iter().take(n).collect()), rest.clone()))
    }

    fn with_prefix(&self, items: Vec<&T>) -> Self {
        items.into_iter().rev().fold(self.clone(), |list, item| list.push(item.clone()))
    }
}
