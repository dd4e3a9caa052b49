//! Terms as data: the lists of binary λ-calculus, and the encodings of the standard library.
//!
//! ```
//! use liam_engine::data::{self, Ending, Io};
//!
//! let output = Io::Bytes.decode(&Io::Bytes.encode(b"hi")?);
//! assert_eq!((&output.text[..], output.ending), (&b"hi"[..], Ending::Whole));
//! assert_eq!(data::describe(&r"\f x. f (f x)".parse()?).unwrap(), "Church 2");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod running;
mod stream;
mod value;
mod view;

pub use stream::{BadInput, Ending, Io, Output};
pub use value::describe;
