//! Exit codes.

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
}
