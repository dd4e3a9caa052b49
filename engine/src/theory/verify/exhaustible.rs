//! The exhaustible state invariant, by running the tape and log tests.

use std::hash::{DefaultHasher, Hash, Hasher};

use hashbrown::HashMap;

use super::{Checked, Stop, Subject, require};
use crate::theory::expr::Form;
use crate::theory::iam::{Direction, State, Transition};
use crate::theory::token::{Entry, Logged, Tape};

/// A test state with its focus.
type Test = (State, Logged);

/// For each `T'·l·T''` of the tape: the tape `T'·l`, against the direction that balance would give.
fn tape_tests(state: &State) -> impl Iterator<Item = Test> {
    let positions = state.tape.iter().enumerate().filter_map(|(at, entry)| Some((at, entry.logged()?)));
    positions.zip(1..).filter_map(|((at, l), count)| {
        let (tape, _) = state.tape.split(at + 1)?;
        Some((State { tape, direction: Direction::Up.switched(count), ..state.clone() }, l.clone()))
    })
}

/// For each `lₘ` of the log: the m-outer position, with the log from `lₘ` on and no tape, going up.
fn log_tests(state: &State) -> Vec<Test> {
    let mut outer = State { tape: Tape::EMPTY, direction: Direction::Up, ..state.clone() };
    let mut tests = Vec::new();
    while let (Some((frame, context)), Some((l, log))) = (outer.context.pop(), outer.log.pop()) {
        tests.extend(frame.is_box().then(|| (outer.clone(), l.clone())));
        let log = if frame.is_box() { log } else { &outer.log }.clone();
        outer =
            State { term: frame.plug(outer.term.clone()), context: context.clone(), log, ..outer.clone() };
    }
    tests
}

/// Whether `state` is `(x, C⟨D⟩, L'·L, ε, ↑)` for `l = (x, D, L')`.
fn surrounds(state: &State, l: &Logged) -> bool {
    (state.direction, state.tape.len()) == (Direction::Up, 0)
        && matches!(state.term.form(), Form::Var(x) if *x == l.variable)
        && state.context.iter().take(l.context.len()).eq(l.context.iter())
        && state.log.iter().take(l.log.len()).eq(l.log.iter())
}

/// Runs a test until it backtracks to its focus. The paper says by `bt2`; for an ES it is `var3`.
fn exhaust(subject: &Subject<'_>, (test, l): &Test) -> Result<State, Stop> {
    let mut state = test.clone();
    while let Some((transition, next)) = subject.step(&state)? {
        if matches!(transition, Transition::Bt2 | Transition::Var3) && surrounds(&next, l) {
            return Ok(next);
        }
        state = next;
    }
    require(false, format_args!("the test {test} stops in {state}, short of its focus")).map(|()| state)
}

fn fingerprint(state: &State) -> u64 {
    let mut hasher = DefaultHasher::new();
    (state.position(), state.direction, state.tape.len()).hash(&mut hasher);
    let entries = state.tape.iter().map(Entry::logged).chain(state.log.iter().map(Some));
    entries.for_each(|entry| entry.map(|l| l.fingerprint).hash(&mut hasher));
    hasher.finish()
}

/// Every reachable state is in the smallest set whose states' tests all lead back into it. So the
/// search for a certificate must end without meeting a test that is still open.
pub(super) fn check(subject: &Subject<'_>) -> Checked {
    enum Task {
        Open(Test),
        Close(u64),
    }
    let tests =
        |state: &State| tape_tests(state).chain(log_tests(state)).map(Task::Open).collect::<Vec<Task>>();
    let mut certified: HashMap<u64, bool> = HashMap::new();
    for state in subject.deep_run(&subject.code)?.states {
        let mut tasks = tests(&state);
        while let Some(task) = tasks.pop() {
            let test = match task {
                Task::Open(test) => test,
                Task::Close(key) => {
                    certified.insert(key, true);
                    continue;
                }
            };
            subject.spend(test.0.context.len() + test.0.tape.len())?;
            let key = fingerprint(&test.0);
            if let Some(&closed) = certified.get(&key) {
                require(closed, format_args!("the test {} depends on itself", test.0))?;
                continue;
            }
            certified.insert(key, false);
            tasks.push(Task::Close(key));
            tasks.extend(tests(&exhaust(subject, &test)?));
        }
        subject.passed();
    }
    Ok("state")
}
