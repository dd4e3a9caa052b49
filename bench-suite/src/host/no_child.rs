//! Stands in for `child.rs` where there are no process groups, by which to end what a program starts.

use std::io;
use std::time::Duration;

use super::exchange::{Bounds, Failure};

pub enum Child {}

impl Child {
    pub fn start(_: &[String]) -> io::Result<Self> {
        Err(io::Error::other("external machines need a Unix system"))
    }

    pub fn exchange(&mut self, _: &[u8], _: Bounds) -> Result<(&[u8], Duration), Failure> {
        match *self {}
    }

    pub fn has_spoken_unasked(&mut self) -> bool {
        match *self {}
    }

    pub fn last_words(self) -> String {
        match self {}
    }

    pub fn close_input(&mut self) {}
}
