//! Each machine's colour and shape. A further variant keeps the colour, and has its own shape and dashes.

use liam_engine::Machine;
use xxhash_rust::xxh3::xxh3_64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Circle,
    Up,
    Square,
    Diamond,
    Down,
    Pentagon,
    /// For a lower bound.
    Cross,
    /// For what lies beyond the top of the plot, or its right.
    Above,
    Right,
}

/// From Okabe and Ito's palette and Tol's; shapes say the same for those who see no colour.
const COLOURS: [u32; 12] = [
    0xd55e00, 0x009e73, 0x0072b2, 0x56b4e9, 0x999933, 0x888888, 0xe69f00, 0xcc79a7, 0xaa4499, 0x44aa99,
    0x8c6d31, 0x7766cc,
];
const SHAPES: [Shape; 6] =
    [Shape::Circle, Shape::Up, Shape::Square, Shape::Diamond, Shape::Down, Shape::Pentagon];

/// Dash and gap lengths, in widths of the line.
const DASHES: [&[f64]; 6] =
    [&[], &[4.0, 2.0], &[1.0, 1.5], &[5.0, 1.5, 1.0, 1.5], &[8.0, 3.0], &[4.0, 1.5, 1.0, 1.5, 1.0, 1.5]];

/// Machines with costs of their own take the first looks, in their order. An unknown one has one of the
/// looks that are left, by its name.
fn place(name: &str) -> usize {
    let (owners, others): (Vec<Machine>, Vec<Machine>) =
        Machine::ALL.iter().partition(|at| at.costs_of() == **at);
    let (taken, wanted) = (Machine::ALL.len(), name.parse::<Machine>().ok());
    let spare = || taken + xxh3_64(name.as_bytes()) as usize % COLOURS.len().saturating_sub(taken).max(3);
    owners.into_iter().chain(others).position(|machine| Some(machine) == wanted).unwrap_or_else(spare)
}

/// `None` is the ink of the text.
pub(super) type Colour = Option<u32>;

pub(super) fn colour(machine: &str) -> Colour {
    Some(COLOURS[place(machine) % COLOURS.len()])
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Symbol {
    pub colour: Colour,
    pub shape: Shape,
    pub filled: bool,
}

impl Symbol {
    pub fn of(machine: &str, variant: usize) -> Self {
        let place = place(machine);
        let turn = place / COLOURS.len() + 3 * variant + variant / 2;
        Self { colour: colour(machine), shape: SHAPES[(place + turn) % SHAPES.len()], filled: true }
    }

    pub fn plain(shape: Shape) -> Self {
        Self { colour: None, shape, filled: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pen {
    pub colour: Colour,
    /// In pixels.
    pub width: f64,
    pub opacity: f64,
    pub dashes: &'static [f64],
}

impl Pen {
    pub const FRONT: Self = Self { colour: None, width: 2.5, opacity: 0.3, dashes: &[] };
    pub const DIAGONAL: Self = Self { colour: None, width: 1.0, opacity: 0.55, dashes: &[2.0, 3.0] };

    pub fn of(machine: &str, variant: usize) -> Self {
        Self { colour: colour(machine), width: 1.6, opacity: 1.0, dashes: DASHES[variant % DASHES.len()] }
    }
}

/// An entry of a legend.
#[derive(Clone, PartialEq)]
pub struct Key {
    pub(super) pen: Option<Pen>,
    pub(super) symbol: Option<Symbol>,
    pub(super) label: String,
    /// Machines come in their order, and notes after them.
    pub(super) rank: usize,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_machines_look_alike() {
        let names = Machine::ALL.iter().map(|machine| machine.name()).chain(["someone's own"]);
        let symbols: Vec<Symbol> = names.map(|name| Symbol::of(name, 0)).collect();
        assert!(symbols.iter().enumerate().all(|(at, symbol)| !symbols[..at].contains(symbol)));
    }
}
