//! A picture made of rectangles and words, in pixels from its upper left.

use super::chart::Colour;
use super::table::Table;

#[derive(Clone)]
pub struct Tiles {
    pub size: (f64, f64),
    pub tiles: Vec<Tile>,
    /// The title, and the same in words.
    pub data: Table,
}

#[derive(Clone, Default)]
pub struct Tile {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    /// With its opacity. Words on a full colour are white.
    pub fill: (Colour, f64),
    /// In the middle of the rectangle, or from its left if it has no width.
    pub text: String,
    pub tip: String,
    /// The program to whose plots it leads.
    pub link: Option<usize>,
}

impl Tile {
    pub const HEIGHT: f64 = 16.0;
    /// About the width of a letter.
    pub const LETTER: f64 = 6.3;

    pub fn words(x: f64, y: f64, width: f64, text: &str) -> Self {
        Self { x, y, width, text: text.into(), ..Self::default() }
    }
}
