//! The Krivine machine on explicit closures, for showing its states.

use std::fmt::{self, Display};

use super::expr::{Expr, Form, Name};
use super::list::List;
use crate::Term;

#[derive(Clone)]
enum Closure {
    /// A subterm, its position, and its environment.
    Code(Expr, usize, Environment),
    /// A bullet of the initial tape.
    Probe(u32),
}

impl Closure {
    fn position(&self) -> Option<usize> {
        if let Self::Code(_, position, _) = self { Some(*position) } else { None }
    }
}

/// Each binding has the number under which it was made.
type Environment = List<(Name, Closure, u64)>;

/// A state of the KAM: code, environment and stack. Environments print as `e1`, `e2`, … in the order
/// of their making, since written out they can be exponentially large.
#[derive(Clone)]
pub struct KamState {
    code: Expr,
    position: usize,
    environment: Environment,
    stack: List<Closure>,
    bindings: u64,
}

impl KamState {
    /// The term, with `depth` probes on the stack.
    pub fn initial(term: &Term, depth: u32) -> Self {
        let stack = (0..depth).rev().fold(List::EMPTY, |stack, probe| stack.push(Closure::Probe(probe)));
        Self { code: term.into(), position: 0, environment: List::EMPTY, stack, bindings: 0 }
    }

    /// The transition's name and the next state, unless this one is final.
    pub fn step(&self) -> Option<(&'static str, Self)> {
        let Self { code, position, environment, stack, bindings } = self;
        let right =
            |t: &Expr, u: &Expr| Closure::Code(u.clone(), position + 1 + t.size(), environment.clone());
        let left = |t: &Expr| Self { code: t.clone(), position: position + 1, ..self.clone() };
        let bind = |t: &Expr, x: &Name, closure: Closure| Self {
            environment: environment.push((x.clone(), closure, bindings + 1)),
            bindings: bindings + 1,
            ..left(t)
        };
        match code.form() {
            Form::App(t, u) => Some(("sea", Self { stack: stack.push(right(t, u)), ..left(t) })),
            Form::Lam(x, t) => stack
                .pop()
                .map(|(top, stack)| ("beta", Self { stack: stack.clone(), ..bind(t, x, top.clone()) })),
            Form::Es(t, x, u) => Some(("es", bind(t, x, right(t, u)))),
            Form::Var(x) => match environment.iter().find(|(y, ..)| y == x)?.1.clone() {
                Closure::Code(code, position, environment) => {
                    Some(("sub", Self { code, position, environment, ..self.clone() }))
                }
                Closure::Probe(_) => None,
            },
            Form::Hole => None,
        }
    }

    /// The transitions that [`Goal::NormalForm`](crate::Goal::NormalForm) counts, each with the state
    /// after it. `under` binds a new probe. At a head variable the run starts anew on each argument.
    pub fn normalising(term: &Term) -> impl Iterator<Item = (&'static str, Self)> + use<> {
        // Each argument still to visit, with the binders of the normal form above it.
        let (mut state, mut binders, mut arguments) = (Self::initial(term, 0), 0, Vec::new());
        std::iter::from_fn(move || {
            loop {
                let under = matches!(state.code.form(), Form::Lam(..)) && state.stack.len() == 0;
                if under {
                    state.stack = state.stack.push(Closure::Probe(binders));
                    binders += 1;
                }
                if let Some((transition, next)) = state.step() {
                    state = next.clone();
                    return Some((if under { "under" } else { transition }, next));
                }
                let first = arguments.len();
                arguments.extend(state.stack.iter().map(|closure| (closure.clone(), binders)));
                arguments[first..].reverse();
                let (Closure::Code(code, position, environment), above) = arguments.pop()? else {
                    return None;
                };
                (state, binders) = (Self { code, position, environment, stack: List::EMPTY, ..state }, above);
            }
        })
    }

    /// The [`Node::id`](crate::Node::id) of the code.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The subterm being run.
    pub fn code(&self) -> impl Display {
        &self.code
    }

    /// The bindings, the newest first.
    pub fn environment(&self) -> impl Display {
        fmt::from_fn(|f| {
            if self.environment.len() > 0 {
                write!(f, "{} = ", name(&self.environment))?;
            }
            show(
                self.environment
                    .iter()
                    .map(|(x, closure, _)| fmt::from_fn(move |f| write!(f, "[{}←{closure}]", x.text))),
                f,
            )
        })
    }

    /// The closures, the top first.
    pub fn stack(&self) -> impl Display {
        fmt::from_fn(|f| show(self.stack.iter(), f))
    }

    /// For each binding, the newest first: the [`Node::id`](crate::Node::id) of its binder, and that of its
    /// closure's code unless it is a probe.
    pub fn environment_positions(&self) -> impl Iterator<Item = (usize, Option<usize>)> {
        self.environment.iter().map(|(x, closure, _)| (x.id, closure.position()))
    }

    /// The same for the code of each closure on the stack, the top first.
    pub fn stack_positions(&self) -> impl Iterator<Item = Option<usize>> {
        self.stack.iter().map(Closure::position)
    }
}

fn name(environment: &Environment) -> String {
    environment.pop().map_or("ε".into(), |((.., number), _)| format!("e{number}"))
}

fn show(mut items: impl Iterator<Item = impl Display>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match items.next() {
        None => f.write_str("ε"),
        Some(first) => first.fmt(f).and_then(|()| items.try_for_each(|item| write!(f, "·{item}"))),
    }
}

impl Display for Closure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Code(code, _, environment) => write!(f, "({code}, {})", name(environment)),
            Self::Probe(number) => write!(f, "•{number}"),
        }
    }
}
