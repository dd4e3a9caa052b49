//! Turing machines, as `docs/turing.md` describes them: read from their text, run directly, and
//! encoded as programs.
//!
//! ```
//! use liam_engine::program::{Options, Reader};
//! use liam_engine::syntax::Fix;
//! use liam_engine::turing::TuringMachine;
//! use liam_engine::{Answer, Goal, Limits, Machine};
//!
//! let machine = TuringMachine::read("0 a b r 0\n0 _ _ * halt")?;
//! let computation = machine.on(Some("a{n}"), &[("n", 3)])?;
//! let direct = computation.run(Limits::default()).unwrap();
//! assert_eq!((&*direct.state, &*direct.tape, direct.steps), ("halt", "bbb", 4));
//!
//! let mut options = Options::default();
//! options.fix = Fix::Value;
//! let text = computation.program(machine.default_encoding())?;
//! let (program, terms) = Reader::new(options).read("machine", &text);
//! let term = program.load(&terms[0], &[])?.term;
//! let outcome = Machine::SPACE_KAM.run(&term, Goal::NormalForm, Limits::default())?;
//! let Answer::Normal(normal) = outcome.answer else { panic!("no normal form") };
//! assert_eq!(computation.tape_in(&normal).as_deref(), Some("bbb"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod choice;
mod computation;
mod direct;
mod formats;
mod machine;
mod names;
mod program;
mod repeats;
mod table;

pub use computation::Computation;
pub use direct::Halt;
pub use machine::{Encoding, TuringMachine};
pub use repeats::tape_uses;
