//! Exit codes.

use std::io::{self, ErrorKind, Write};

use anyhow::Result;

/// How a command went. Where several apply, the greatest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Done,
    Limit,
    BadInput,
    /// Machines disagree, an expected answer differs, a theorem fails, or there is a regression.
    Wrong,
}

impl Status {
    pub fn code(self) -> u8 {
        match self {
            Self::Done => 0,
            Self::Wrong => 1,
            Self::BadInput => 2,
            Self::Limit => 3,
        }
    }

    pub fn raise(&mut self, other: Self) {
        *self = other.max(*self);
    }

    /// This status, unless the printing failed for another reason than that its reader had seen enough.
    pub fn despite(self, printed: Result<()>) -> Result<Self> {
        let is_closed = |cause: &io::Error| cause.kind() == ErrorKind::BrokenPipe;
        match printed {
            Err(error) if !error.chain().filter_map(|cause| cause.downcast_ref()).any(is_closed) => {
                Err(error)
            }
            _ => Ok(self),
        }
    }
}

/// Output for a command whose exit code is a verdict on all its input: when the reader leaves, it goes on.
pub struct ToTheEnd<W>(pub W);

fn unless_closed<T>(written: io::Result<T>, otherwise: T) -> io::Result<T> {
    written.or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(otherwise) } else { Err(error) })
}

impl<W: Write> Write for ToTheEnd<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush(), ())
    }
}
