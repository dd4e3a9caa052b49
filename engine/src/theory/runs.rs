//! The states of a literal machine that restarts on each argument of a normal form.

/// A final state.
pub(super) enum Final {
    Abstraction,
    Head { args: usize },
}

pub(super) trait Literal: Clone {
    /// Makes a transition, and names it.
    fn advance(&mut self) -> Result<&'static str, Final>;

    /// At `⇓`, adds the bullet for the abstraction that has `level` others above it.
    fn go_under(&mut self, level: u32);

    /// Turns to an argument of the head variable found last among those that have one left.
    fn enter(&mut self, argument: Argument);
}

#[derive(Clone, Copy)]
pub(super) struct Argument {
    pub index: usize,
    pub is_last: bool,
    /// Those of the normal form above it.
    pub binders: u32,
}

/// Each state with the transition that led to it. A normal form takes many runs, whose first states have none.
pub(super) fn states<M: Literal>(
    start: M,
    normalises: bool,
) -> impl Iterator<Item = (Option<&'static str>, M)> {
    let (mut state, mut binders, mut waiting, mut is_under) = (start.clone(), 0, Vec::new(), false);
    let rest = std::iter::from_fn(move || {
        let was_under = std::mem::take(&mut is_under);
        let transition = match state.advance() {
            Ok(name) => Some(if was_under && name.starts_with("beta") { "under" } else { name }),
            Err(_) if !normalises => return None,
            Err(Final::Abstraction) => {
                state.go_under(binders);
                (binders, is_under) = (binders + 1, true);
                None
            }
            Err(Final::Head { args }) => {
                waiting.extend((0..args).rev().map(|index| Argument {
                    index,
                    is_last: index + 1 == args,
                    binders,
                }));
                let argument = waiting.pop()?;
                state.enter(argument);
                binders = argument.binders;
                None
            }
        };
        Some((transition, state.clone()))
    });
    std::iter::once((None, start)).chain(rest)
}
