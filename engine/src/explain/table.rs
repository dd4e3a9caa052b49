//! A number or two for each rule of a grammar. Most are small, and take four bytes.

use crate::runtime::int::{Int, Meter};
use crate::runtime::limit::Limit;
use crate::runtime::pages::Pages;
use crate::runtime::rise_fall::{Narrow, RiseFall, Wide};
use crate::runtime::steps::{Float, Natural};
use crate::runtime::storage::{Store, make_room};

/// In a word: the rest is a place among the large ones.
const LARGE: u32 = 1 << 31;

pub(super) trait Packed: Clone {
    /// A word, if that can hold it.
    fn pack(&self) -> Option<u32>;

    fn unpack(word: u32) -> Self;
}

/// The large entries count in the run's [`Meter`].
pub(super) struct Table<T> {
    words: Store<u32>,
    large: Store<T>,
}

pub(super) fn store<T>(room: usize) -> Result<Store<T>, Limit> {
    let mut store = Store::new_in(Pages);
    make_room(&mut store, room).map(|()| store)
}

impl<T: Packed> Table<T> {
    pub fn with_room(rules: usize) -> Result<Self, Limit> {
        Ok(Self { words: store(rules)?, large: store(0)? })
    }

    #[inline]
    pub fn push(&mut self, entry: T) -> Result<(), Limit> {
        let word = entry.pack().filter(|&word| word < LARGE);
        self.words.push(word.unwrap_or(LARGE | self.large.len() as u32));
        if word.is_none() {
            make_room(&mut self.large, 1)?;
            Meter::charge(size_of::<T>() as u64);
            self.large.push(entry);
        }
        Ok(())
    }

    #[inline]
    pub fn get(&self, rule: usize) -> T {
        let word = self.words[rule];
        if word < LARGE { T::unpack(word) } else { self.large[(word - LARGE) as usize].clone() }
    }

    /// The entries that no word holds.
    pub fn large(&self) -> &[T] {
        &self.large
    }
}

impl<T> Drop for Table<T> {
    fn drop(&mut self) {
        Meter::refund(size_of_val(&self.large[..]) as u64);
    }
}

#[inline]
fn pack_rise_fall(rise_fall: &impl RiseFall) -> Option<u32> {
    let (Int::Small(up), Int::Small(down)) = (rise_fall.up(), rise_fall.down()) else { return None };
    Some(u32::from(u16::try_from(up).ok()?) << 16 | u32::from(u16::try_from(down).ok()?))
}

#[inline]
fn unpack_rise_fall<W: RiseFall>(word: u32) -> W {
    W::by((word >> 16).into()).then(&W::by(-i64::from(word as u16)))
}

impl Packed for Narrow {
    #[inline]
    fn pack(&self) -> Option<u32> {
        pack_rise_fall(self)
    }

    #[inline]
    fn unpack(word: u32) -> Self {
        unpack_rise_fall(word)
    }
}

impl Packed for Wide {
    fn pack(&self) -> Option<u32> {
        pack_rise_fall(self)
    }

    fn unpack(word: u32) -> Self {
        unpack_rise_fall(word)
    }
}

impl Packed for Float {
    fn pack(&self) -> Option<u32> {
        self.to_u32()
    }

    fn unpack(word: u32) -> Self {
        word.into()
    }
}

impl Packed for Natural {
    fn pack(&self) -> Option<u32> {
        self.to_u32()
    }

    fn unpack(word: u32) -> Self {
        word.into()
    }
}
