//! A program's output, decoded while it runs.

use super::stream::{Ending, Io};
use crate::runtime::driver::Job;
use crate::runtime::partial_term::Heard;
use crate::term::Op;
use crate::{Answer, Goal, Limits, Machine, MachineError, Outcome, Term};

impl Io {
    /// Runs `term`, and gives `take` each byte of the [decoded](Self::decode) output as it comes, until it
    /// returns `false`. What has been given is not kept, so the outcome's normal form is only the rest, and
    /// its bytes are fewer. Its steps and cells are those of [`Machine::run`], and it has no bits.
    ///
    /// ```
    /// use liam_engine::data::{Ending, Io};
    /// use liam_engine::{Goal, Limits, Machine};
    ///
    /// let (zeros, mut text) = (r"let l = \z. z (\x y. x) l in l".parse()?, Vec::new());
    /// let mut take = |bit| { text.push(bit); text.len() < 3 };
    /// let (_, ending) = Io::Bits.run(Machine::LAZY_KAM, &zeros, Goal::NormalForm, Limits::default(), &mut take)?;
    /// assert_eq!((&text[..], ending), (&b"000"[..], Ending::Cut));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn run(
        self,
        machine: Machine,
        term: &Term,
        goal: Goal,
        limits: Limits,
        take: &mut dyn FnMut(u8) -> bool,
    ) -> Result<(Outcome, Ending), MachineError> {
        let mut listener = |code: &[Op]| match self.usual_cell(code).map(&mut *take) {
            Some(true) => Heard::Taken,
            Some(false) => Heard::Enough,
            None => Heard::Left,
        };
        let limits = limits.counting_bits(false);
        let outcome =
            machine.start(Job { term, goal, limits, observer: None, listener: Some(&mut listener) })?;
        let rest = match &outcome.answer {
            Answer::Normal(rest) => Some(self.decode(rest)),
            _ => outcome.partial().map(|rest| self.decode(&rest)),
        };
        let ending = rest.filter(|rest| rest.text.iter().all(|&byte| take(byte))).map(|rest| rest.ending);
        Ok((outcome, ending.unwrap_or(Ending::Cut)))
    }

    /// The item of a cell that lacks only its tail, and has no part η-expanded.
    fn usual_cell(self, code: &[Op]) -> Option<u8> {
        let item = after_cons(code)?;
        if self == Self::Bits {
            return Some(b'0' + bit(item)?);
        }
        let (cells, end) = item.split_at_checked(8 * 7)?;
        let byte = cells.chunks(7).try_fold(0, |byte, cell| Some(byte << 1 | bit(after_cons(cell)?)?));
        byte.filter(|_| bit(end) == Some(1))
    }
}

fn after_cons(code: &[Op]) -> Option<&[Op]> {
    if let [Op::Lam(_), Op::App, Op::App, Op::Bound(0), rest @ ..] = code { Some(rest) } else { None }
}

/// The empty list is the bit 1.
fn bit(code: &[Op]) -> Option<u8> {
    if let [Op::Lam(_), Op::Lam(_), Op::Bound(index @ ..2)] = *code { Some(1 - index as u8) } else { None }
}
