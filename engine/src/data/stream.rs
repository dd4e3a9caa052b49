//! Input and output as binary λ-calculus has them.

use super::view::{View, Viewer, view_up_to_eta};
use crate::term::{Linker, Names, Op};
use crate::{Node, Term};

/// What a program reads and writes: a list, which is `\z. z head tail` or `\x y. y`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Io {
    /// Of bits: 0 is `\x y. x` and 1 is `\x y. y`. As text, they are the characters `0` and `1`.
    Bits,
    /// Of bytes, each a list of eight bits, the highest first.
    Bytes,
}

/// A text that cannot be a program's input.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadInput {
    /// At this byte, from 0, stands neither a bit nor white space.
    #[error("expected `0` or `1` at byte {}", .0 + 1)]
    NoBit(usize),
    /// The list would have more nodes than [`Io::MAX_NODES`].
    #[error("an input may have at most {0} bits or bytes of this kind")]
    TooLong(usize),
}

/// A normal form, read as a list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Output {
    /// The items up to the ending.
    pub text: Vec<u8>,
    /// What comes after them.
    pub ending: Ending,
}

/// Why the decoding of a list ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The list does.
    Whole,
    /// The rest was not computed.
    Cut,
    /// The next item is no bit, or no byte.
    BadItem,
    /// The rest is no list.
    BadRest,
}

const Z: u32 = 0;
const CONS: [Op; 4] = [Op::Lam(Z), Op::App, Op::App, Op::Bound(0)];

fn bit(one: bool) -> [Op; 3] {
    [Op::Lam(Z + 1), Op::Lam(Z + 2), Op::Bound(u32::from(!one))]
}

impl Io {
    /// Both kinds.
    pub const ALL: &[Self] = &[Self::Bits, Self::Bytes];

    /// The most nodes that an input may have: 2 GiB of them.
    pub const MAX_NODES: usize = 1 << 26;

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        ["bits", "bytes"][self as usize]
    }

    /// The list that `text` stands for. White space between bits is dropped.
    pub fn encode(self, text: &[u8]) -> Result<Term, BadInput> {
        let is_item = |byte: &&u8| self == Self::Bytes || !byte.is_ascii_whitespace();
        let is_stray = |byte: &u8| self == Self::Bits && is_item(&byte) && !b"01".contains(byte);
        if let Some(at) = text.iter().position(is_stray) {
            return Err(BadInput::NoBit(at));
        }
        let (items, nil) = (text.iter().filter(is_item), bit(true));
        let each = CONS.len() + if self == Self::Bits { 3 } else { 8 * (CONS.len() + 3) + nil.len() };
        let count = items.clone().count();
        if count > Self::MAX_NODES / each {
            return Err(BadInput::TooLong(Self::MAX_NODES / each));
        }
        let mut linker = Linker::new(count * each + nil.len());
        let mut add = |ops: &[Op]| ops.iter().for_each(|&op| linker.push(op));
        for &item in items {
            add(&CONS);
            if self == Self::Bits {
                add(&bit(item == b'1'));
                continue;
            }
            for place in (0..8).rev() {
                add(&CONS);
                add(&bit(item >> place & 1 == 1));
            }
            add(&nil);
        }
        add(&nil);
        let mut names = Names::default();
        for name in ["z", "x", "y"] {
            names.push(name);
        }
        Ok(linker.finish(names))
    }

    /// Reads a normal form, which may have holes, as such a list. As for John Tromp's own machine, its
    /// parts may be η-expanded, and it may end in `\y. y`: the empty list, applied to a function of a cell.
    pub fn decode(self, term: &Term) -> Output {
        let mut text = Vec::new();
        let (ending, rest) = each_item(term, term.root(), view_up_to_eta, |item| {
            text.push(match self {
                Self::Bits => b'0' + read_bit(term, item)?,
                Self::Bytes => read_byte(term, item)?,
            });
            Ok(())
        });
        let is_identity =
            matches!(view_up_to_eta(term, rest, 1), View::Case(0, arguments) if arguments.is_empty());
        Output { text, ending: if is_identity { Ending::Whole } else { ending } }
    }
}

/// Gives why the list ended, and the rest of it.
pub(super) fn each_item<'t>(
    term: &Term,
    mut list: &'t Node,
    view: Viewer,
    mut take: impl FnMut(&'t Node) -> Result<(), Ending>,
) -> (Ending, &'t Node) {
    let ending = loop {
        let View::Case(0, cell) = view(term, list, 1) else {
            break match view(term, list, 2) {
                View::Case(1, arguments) if arguments.is_empty() => Ending::Whole,
                View::Hole => Ending::Cut,
                _ => Ending::BadRest,
            };
        };
        let [head, tail] = cell[..] else { break Ending::BadRest };
        if let Err(ending) = take(head) {
            break ending;
        }
        list = tail;
    };
    (ending, list)
}

fn read_bit(term: &Term, node: &Node) -> Result<u8, Ending> {
    match view_up_to_eta(term, node, 2) {
        View::Case(bit, arguments) if arguments.is_empty() => Ok(bit as u8),
        View::Hole => Err(Ending::Cut),
        _ => Err(Ending::BadItem),
    }
}

fn read_byte(term: &Term, node: &Node) -> Result<u8, Ending> {
    let (mut byte, mut bits) = (0u8, 0usize);
    let (ending, _) = each_item(term, node, view_up_to_eta, |bit| {
        (byte, bits) = (byte << 1 | read_bit(term, bit)?, bits + 1);
        Ok(())
    });
    match ending {
        Ending::Whole if bits == 8 => Ok(byte),
        Ending::Cut => Err(Ending::Cut),
        _ => Err(Ending::BadItem),
    }
}
