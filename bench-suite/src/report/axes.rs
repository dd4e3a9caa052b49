//! The scales of a report's plots, where the user chooses them.

use clap::ValueEnum;

use super::plot::Scale;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Axes {
    /// To suit each plot's data
    #[default]
    Auto,
    /// Both linear
    Linear,
    /// Costs logarithmic, sizes linear
    Semilog,
    /// Both logarithmic
    #[value(alias = "loglog", alias = "log-log")]
    Log,
}

impl Axes {
    pub fn sizes(self) -> Scale {
        if self == Self::Log { Scale::Sizes } else { Scale::Linear }
    }

    pub fn counts(self) -> Scale {
        if self == Self::Linear { Scale::Linear } else { Scale::Counts }
    }
}
