//! What holds along one run: the paper's section "Properties of the λ-IAM".

use super::{Checked, Stop, Subject, require};
use crate::Answer;
use crate::theory::iam::{Direction, State};
use crate::theory::token::{Entry, Tape};

/// The machine moves over the term without changing it.
pub(super) fn code_invariant(subject: &Subject<'_>) -> Checked {
    for state in subject.deep_run(&subject.code)?.states {
        require(
            state.context.plug(state.term.clone()) == subject.code,
            format_args!("{state} has another code"),
        )?;
        subject.passed();
    }
    Ok("state")
}

/// The log is as long as the context is deep, and the positions on the tape give the direction.
pub(super) fn balance_invariant(subject: &Subject<'_>) -> Checked {
    for state in subject.deep_run(&subject.code)?.states {
        let positions = || state.tape.iter().filter_map(Entry::logged);
        // A position is on top of the log or the tape when it is made, so each is seen there.
        let tops = state.log.iter().take(1).chain(positions().take(1));
        let mut pairs = tops.map(|l| (&l.context, &l.log)).chain([(&state.context, &state.log)]);
        require(
            pairs.all(|(context, log)| context.level() == log.len()),
            format_args!("in {state}, a log's length is not its context's level"),
        )?;
        let direction = Direction::Down.switched(positions().count());
        require(
            state.direction == direction,
            format_args!("in {state}, the tape does not give the direction"),
        )?;
        subject.passed();
    }
    Ok("state")
}

/// If `s → s'` then `s'` flipped goes to `s` flipped, by the dual transition.
pub(super) fn reversibility(subject: &Subject<'_>) -> Checked {
    let run = subject.deep_run(&subject.code)?;
    for (pair, transition) in run.states.windows(2).zip(run.transitions) {
        let undone = subject.step(&pair[1].flipped())? == Some((transition.dual(), pair[0].flipped()));
        require(
            undone,
            format_args!("{transition} from {} is not undone by {}", pair[0], transition.dual()),
        )?;
        subject.passed();
    }
    Ok("transition")
}

/// The runs at depths 0, 1, 2, … up to two past the first that succeeds.
fn each_depth(
    subject: &Subject<'_>,
    mut each: impl FnMut(usize, super::Run) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut successes = 0;
    for depth in 0.. {
        let run = subject.run_at(&subject.code, depth)?;
        let (finished, failed) = (run.finished, run.last().answer() == Some(Answer::Abstraction));
        each(depth, run)?;
        successes += usize::from(!failed);
        if !finished || successes == 3 {
            break;
        }
    }
    Ok(())
}

/// A run stops only in failure, open success or bound success: logged positions never block it.
pub(super) fn final_states(subject: &Subject<'_>) -> Checked {
    each_depth(subject, |_, run| {
        if run.finished {
            require(run.last().answer().is_some(), format_args!("the machine is stuck in {}", run.last()))?;
            subject.passed();
        }
        Ok(())
    })?;
    Ok("run")
}

/// Whatever is put under the tape rides along untouched.
pub(super) fn lifting(subject: &Subject<'_>) -> Checked {
    let run = subject.deep_run(&subject.code)?;
    let position = run
        .states
        .iter()
        .find_map(|state| state.tape.iter().find_map(Entry::logged).or(state.log.iter().next()));
    let bullet = Tape::EMPTY.push(Entry::Bullet);
    for extra in
        std::iter::once(bullet.clone()).chain(position.map(|l| bullet.push(Entry::Logged(l.clone()))))
    {
        let lift = |state: &State| State { tape: state.tape.then(&extra), ..state.clone() };
        for (pair, &transition) in run.states.windows(2).zip(&run.transitions) {
            let same = subject.step(&lift(&pair[0]))? == Some((transition, lift(&pair[1])));
            require(same, format_args!("{} does not move as {} does", lift(&pair[0]), pair[0]))?;
            subject.passed();
        }
    }
    Ok("transition")
}

/// `|t|ₖ ≤ |t|ₖ₊₁`, and a success stays the same success, of the same length.
pub(super) fn monotonicity(subject: &Subject<'_>) -> Checked {
    let mut before: Option<(usize, Option<Answer>)> = None;
    each_depth(subject, |depth, run| {
        let (length, answer) = (run.transitions.len(), run.last().answer());
        if let (Some((shorter, earlier)), true) = (before.replace((length, answer.clone())), run.finished) {
            require(
                shorter <= length,
                format_args!(
                    "the run takes {shorter} steps at depth {}, and {length} at depth {depth}",
                    depth - 1
                ),
            )?;
            let lifted = match earlier {
                Some(Answer::Bound { index, args }) => Some(Answer::Bound { index, args: args + 1 }),
                Some(Answer::Free { name, args }) => Some(Answer::Free { name, args: args + 1 }),
                _ => None,
            };
            let kept = lifted.is_none() || (lifted == answer && shorter == length);
            require(
                kept,
                format_args!(
                    "the success at depth {} in {shorter} steps is {answer:?} in {length} at depth {depth}",
                    depth - 1
                ),
            )?;
            subject.passed();
        }
        Ok(())
    })?;
    Ok("depth")
}
