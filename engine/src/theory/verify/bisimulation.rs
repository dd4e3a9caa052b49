//! The λ-IAM is the proof nets' IAM, with `var` and `bt2` as macros.

use super::{Checked, Stop, Subject, require};
use crate::machine::net_iam::{Form, Move, Signature, Token};
use crate::net::{Link, Net};
use crate::theory::iam::{Direction, State, Transition};
use crate::theory::token::{Entry, Logged};

/// Whether `signature` is what `l`'s variable collects from its dereliction to its binder: `□`, then
/// `l` or `r` at each contraction, and at each door the signature of the next entry of `l`'s log.
fn encodes<'l>(
    token: &Token,
    mut signature: Signature,
    l: &'l Logged,
    nested: &mut Vec<(Signature, &'l Logged)>,
) -> Option<()> {
    let net = &token.net;
    // A binder's identity is its node, and a logged position's context starts there.
    let output = *net.outputs.get(l.variable.id + l.context.rank())?;
    let Link::Axiom(mut edge, _) = net.above(output) else { return None };
    let mut way = Vec::new();
    while let link
    @ (Link::Dereliction { out, .. } | Link::Contraction { out, .. } | Link::Door { out, .. }) =
        net.below(edge)
    {
        way.push((link, std::mem::replace(&mut edge, out)));
    }
    let mut log: Vec<&Logged> = l.log.iter().collect();
    for (link, from) in way.into_iter().rev() {
        signature = match (link, token.form(signature)) {
            (Link::Contraction { left, .. }, &Form::Left(rest)) if from == left => rest,
            (Link::Contraction { right, .. }, &Form::Right(rest)) if from == right => rest,
            (Link::Door { .. }, &Form::Pair(boxed, rest)) => {
                nested.push((boxed, log.pop()?));
                rest
            }
            (Link::Dereliction { .. }, Form::Empty) => return log.is_empty().then_some(()),
            _ => return None,
        };
    }
    None
}

fn stands_at(token: &Token, state: &State) -> bool {
    token.net.outputs.get(state.position()) == Some(&token.edge)
        && token.ascending == (state.direction == Direction::Down)
}

/// Whether the boxes stack is the log, and the balancing stack the tape.
fn same_token(subject: &Subject<'_>, token: &Token, state: &State) -> Result<bool, Stop> {
    let shape = token
        .balancing
        .iter()
        .rev()
        .map(Option::is_some)
        .eq(state.tape.iter().map(|entry| entry.logged().is_some()));
    let signatures = token.boxes.iter().rev().chain(token.balancing.iter().rev().flatten()).copied();
    let mut pairs: Vec<(Signature, &Logged)> =
        signatures.zip(state.log.iter().chain(state.tape.iter().filter_map(Entry::logged))).collect();
    let (mut same, mut work) = (shape && token.boxes.len() == state.log.len(), 0);
    while same && let Some((signature, l)) = pairs.pop() {
        same = encodes(token, signature, l, &mut pairs).is_some();
        work += l.context.len();
    }
    subject.spend(work).map(|()| same)
}

/// Whether these moves, without axioms and cuts, are what the transition stands for.
fn spells(transition: Transition, moves: &[Move]) -> bool {
    use {Move::*, Transition::*};
    let path = |between: &[Move]| between.iter().all(|crossed| matches!(crossed, Door | Con));
    match (transition, moves) {
        (Dot1 | Dot3, [Tensor])
        | (Dot2 | Dot4, [Par])
        | (Arg, [Tensor, Bang])
        | (Bt1, [Bang, Tensor])
        | (Es | Es2, []) => true,
        (Var, [Der, between @ .., Par]) | (Bt2, [Par, between @ .., Der]) => path(between),
        (Var2, [Der, between @ .., Bang]) | (Var3, [Bang, between @ .., Der]) => path(between),
        _ => false,
    }
}

pub(super) fn check(subject: &Subject<'_>) -> Checked {
    let run = subject.deep_run(&subject.code)?;
    let net =
        Net::translate(subject.term, subject.budget.saturating_mul(32).try_into().unwrap_or(usize::MAX));
    let mut token = Token::new(net.ok_or(Stop::Budget)?);
    run.states[0].tape.iter().for_each(|_| token.push_p());
    for (state, &transition) in run.states[1..].iter().zip(&run.transitions) {
        let mut moves = Vec::new();
        while !stands_at(&token, state) && token.halt().is_none() && moves.len() <= token.net.links.len() {
            let Some(crossed) = token.step() else { break };
            moves.push(crossed);
        }
        subject.spend(moves.len())?;
        moves.retain(|crossed| !matches!(crossed, Move::Ax | Move::Cut));
        require(
            stands_at(&token, state) && spells(transition, &moves),
            format_args!("{transition} into {state} is not the net's {moves:?}"),
        )?;
        require(
            same_token(subject, &token, state)?,
            format_args!("the net's stacks are not the token of {state}"),
        )?;
        subject.passed();
    }
    if run.finished {
        // From a free variable, the token still has to reach that variable's conclusion.
        let exponential = |crossed: Move| matches!(crossed, Move::Ax | Move::Der | Move::Door | Move::Con);
        while token.halt().is_none() && token.step().is_some_and(exponential) {}
        require(
            token.halt().is_some(),
            format_args!("{} is final, but the net's token goes on", run.last()),
        )?;
    }
    Ok("transition")
}
