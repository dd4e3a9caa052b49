//! The Space KAM on explicit closures, for showing its states.

use std::fmt::{self, Display};
use std::rc::Rc;

use super::closure::{Closure, Code, Nested, Program, unshared};
use super::expr::Form;
use super::list::List;
use super::runs::{self, Argument, Final, Literal};
use super::shared::Shared;
use crate::Term;

/// A state of the Space KAM: code, environment and stack. They print with nothing shared, as its measure has
/// them, so they can be exponentially long.
///
/// ```
/// use liam_engine::theory::SpaceKamState;
///
/// let start = SpaceKamState::initial(&r"(\x y. x (x y)) f z".parse()?, 0);
/// let state = (0..5).fold(start, |state, _| state.step().unwrap().1);
/// assert_eq!(state.environment().to_string(), "[x←(f, ε)]");
/// assert_eq!(state.stack().to_string(), "(x y, [y←(z, ε)]·[x←(f, ε)])");
/// # Ok::<(), liam_engine::syntax::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct SpaceKamState {
    pub(super) program: Rc<Program>,
    /// A probe only where that is an argument of a normal form.
    pub(super) current: Closure,
    pub(super) stack: List<Shared<Closure>>,
    /// So many closures at the bottom of the stack are arguments of a normal form that wait their turn.
    pub(super) waiting: usize,
}

fn probe(number: u32) -> Shared<Closure> {
    Shared::new(Closure { code: Code::Probe(number), environment: Vec::new() })
}

impl SpaceKamState {
    /// The term, with `depth` probes on the stack.
    pub fn initial(term: &Term, depth: u32) -> Self {
        let stack = (0..depth).rev().fold(List::EMPTY, |stack, number| stack.push(probe(number)));
        let current = Closure { code: Code::Node(0), environment: Vec::new() };
        Self { program: Rc::new(Program::new(term)), current, stack, waiting: 0 }
    }

    /// The transition's name and the next state, unless this one is final.
    pub fn step(&self) -> Option<(&'static str, Self)> {
        let mut next = self.clone();
        Some((next.advance().ok()?, next))
    }

    /// The transitions that [`Goal::NormalForm`](crate::Goal::NormalForm) counts, each with the state
    /// after it. `under` binds a new probe. The arguments of head variables wait on the stack.
    pub fn normalising(term: &Term) -> impl Iterator<Item = (&'static str, Self)> + use<> {
        runs::states(Self::initial(term, 0), true)
            .filter_map(|(transition, state)| Some((transition?, state)))
    }

    /// The [`Node::id`](crate::Node::id) of the code.
    pub fn position(&self) -> usize {
        if let Code::Node(node) = self.current.code { node } else { 0 }
    }

    /// The subterm being run.
    pub fn code(&self) -> impl Display {
        &self.program.subterms[self.position()]
    }

    /// The bindings, the newest first.
    pub fn environment(&self) -> impl Display {
        fmt::from_fn(|f| self.program.show(self.current.bindings(), f))
    }

    /// The closures, the top first.
    pub fn stack(&self) -> impl Display {
        fmt::from_fn(|f| self.program.show(self.arguments(), f))
    }

    /// The closures of the environment in the same order, each followed by those within it.
    pub fn environment_closures(&self) -> impl Iterator<Item = Nested> {
        unshared(self.current.bindings()).map(nested)
    }

    /// The same for the stack.
    pub fn stack_closures(&self) -> impl Iterator<Item = Nested> {
        unshared(self.arguments()).map(nested)
    }

    pub(super) fn arguments(&self) -> impl Iterator<Item = (Option<usize>, &Closure)> {
        self.stack.iter().map(|closure| (None, &**closure))
    }

    /// `E(x)`, if the subterm at `node` is a bound variable.
    fn look_up(&self, node: usize) -> Option<Shared<Closure>> {
        let Form::Var(x) = self.program.subterms[node].form() else { return None };
        self.current
            .environment
            .iter()
            .find(|(binder, _)| *binder == x.id)
            .map(|(_, closure)| closure.clone())
    }

    fn close(&self, node: usize) -> Shared<Closure> {
        self.look_up(node).unwrap_or_else(|| Shared::new(self.program.close(node, &self.current.environment)))
    }

    fn pop(&mut self) -> Option<Shared<Closure>> {
        let (top, rest) = self.stack.pop().map(|(top, rest)| (top.clone(), rest.clone()))?;
        self.stack = rest;
        Some(top)
    }
}

fn nested((nesting, binder, closure): (usize, Option<usize>, &Closure)) -> Nested {
    Nested { nesting, binder, code: if let Code::Node(node) = closure.code { Some(node) } else { None } }
}

impl Literal for SpaceKamState {
    fn advance(&mut self) -> Result<&'static str, Final> {
        let head = Final::Head { args: self.stack.len() - self.waiting };
        let Code::Node(node) = self.current.code else { return Err(head) };
        let transition = match self.program.subterms[node].clone().form() {
            Form::App(t, _) => {
                let argument = node + 1 + t.size();
                self.stack = self.stack.push(self.close(argument));
                if self.look_up(argument).is_some() { "sea_v" } else { "sea_nv" }
            }
            Form::Lam(..) if self.stack.len() == self.waiting => return Err(Final::Abstraction),
            Form::Lam(..) => {
                let argument = self.pop();
                self.current.environment.extend(argument.map(|argument| (node, argument)));
                if self.program.uses(node + 1, node) { "beta_nw" } else { "beta_w" }
            }
            Form::Es(t, ..) => {
                let value = self.close(node + 1 + t.size());
                self.current.environment.push((node, value));
                "es"
            }
            Form::Var(_) | Form::Hole => {
                let closure = self.look_up(node).filter(|closure| matches!(closure.code, Code::Node(_)));
                self.current = Closure::clone(&*closure.ok_or(head)?);
                return Ok("sub");
            }
        };
        self.current = self.program.close(node + 1, &self.current.environment);
        Ok(transition)
    }

    fn go_under(&mut self, level: u32) {
        self.stack = self.stack.push(probe(level));
    }

    fn enter(&mut self, _: Argument) {
        self.current = Closure::clone(&self.pop().expect("the argument waits on the stack"));
        self.waiting = self.stack.len();
    }
}
