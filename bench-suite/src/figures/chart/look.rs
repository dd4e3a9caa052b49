//! Each machine's colour and shape. A further variant keeps the colour, and has its own shape and dashes.

use liam_engine::Machine;

use crate::analysis::TURING;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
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

impl Shape {
    /// Whether it has no inside to fill.
    pub fn is_stroked(self) -> bool {
        matches!(self, Self::Cross | Self::Above | Self::Right)
    }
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

/// Machines with costs of their own take the first looks, and their stand-ins the last. Unknown machines come
/// between, each by its rank as a `guest`.
fn place(name: &str, guest: usize) -> usize {
    let (owners, others): (Vec<Machine>, Vec<Machine>) =
        Machine::ALL.iter().partition(|at| at.costs_of() == **at);
    let find = |machines: &[Machine]| machines.iter().position(|machine| machine.name() == name);
    find(&owners).or(find(&others).map(|at| COLOURS.len() - 1 - at)).unwrap_or(owners.len() + guest)
}

/// `None` is the ink of the text.
pub type Colour = Option<u32>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Symbol {
    pub colour: Colour,
    pub shape: Shape,
    pub filled: bool,
}

impl Symbol {
    pub fn of(machine: &str, guest: usize, variant: usize) -> Self {
        let place = place(machine, guest);
        let turn = place / COLOURS.len() + 3 * variant + variant / 2;
        let colour = (machine != TURING).then(|| COLOURS[place % COLOURS.len()]);
        Self { colour, shape: SHAPES[(place + turn) % SHAPES.len()], filled: true }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub colour: Colour,
    /// In pixels.
    pub width: f64,
    pub opacity: f64,
    pub dashes: &'static [f64],
}

impl Pen {
    pub const FRONT: Self = Self { colour: None, width: 2.5, opacity: 0.3, dashes: &[] };
    pub const DIAGONAL: Self = Self { colour: None, width: 1.0, opacity: 0.55, dashes: &[2.0, 3.0] };

    pub fn of(colour: Colour, variant: usize) -> Self {
        Self { colour, width: 1.6, opacity: 1.0, dashes: DASHES[variant % DASHES.len()] }
    }
}

/// An entry of a legend.
pub struct Key {
    pub pen: Option<Pen>,
    pub symbol: Option<Symbol>,
    pub label: String,
    /// Machines come in their order, and notes after them.
    pub rank: usize,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_machines_look_alike() {
        let names = Machine::ALL.iter().map(|machine| machine.name()).chain(["someone's own"]);
        let symbols: Vec<Symbol> = names.map(|name| Symbol::of(name, 0, 0)).collect();
        assert!(symbols.iter().enumerate().all(|(at, symbol)| !symbols[..at].contains(symbol)));
    }
}
