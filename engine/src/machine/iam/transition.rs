//! The names of the λ-IAM's transitions.

/// Each transition stands beside its dual.
#[derive(Clone, Copy)]
pub(super) enum Transition {
    Dot1,
    Dot3,
    Dot2,
    Dot4,
    Var,
    Bt2,
    Arg,
    Bt1,
    Es,
    Es2,
    Var2,
    Var3,
}

impl Transition {
    /// In the paper's order.
    pub const ALL: [(&str, Self); 12] = [
        ("dot1", Self::Dot1),
        ("dot2", Self::Dot2),
        ("dot3", Self::Dot3),
        ("dot4", Self::Dot4),
        ("var", Self::Var),
        ("arg", Self::Arg),
        ("bt1", Self::Bt1),
        ("bt2", Self::Bt2),
        ("es", Self::Es),
        ("es2", Self::Es2),
        ("var2", Self::Var2),
        ("var3", Self::Var3),
    ];

    /// The cells that the transition adds to the token.
    pub fn growth(self) -> i64 {
        match self {
            Self::Dot1 | Self::Dot4 | Self::Var | Self::Var2 => 1,
            Self::Dot2 | Self::Dot3 | Self::Bt2 | Self::Var3 => -1,
            Self::Arg | Self::Bt1 | Self::Es | Self::Es2 => 0,
        }
    }
}
