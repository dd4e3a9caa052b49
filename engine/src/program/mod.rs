//! Programs: texts with definitions, imports and braces, as `docs/programs.md` describes them.
//!
//! A [`Reader`] turns a text into a [`Program`] and its terms. Loading a term gives it the definitions
//! that it needs, and computes its braces.
//!
//! ```
//! use liam_engine::program::{Options, Reader};
//!
//! let text = "import \"std\"\ndouble n = add n n\ndouble {n}";
//! let (program, terms) = Reader::new(Options::default()).read("double.lam", text);
//! let loaded = program.load(&terms[0], &[("n", 1)])?;
//! let written_out = r"let add m n f x = m f (n f x); double n = add n n in double (\f x. f x)";
//! assert_eq!(loaded.term, written_out.parse()?);
//!
//! let map = program.load_mapped(&terms[0], &[("n", 1)])?.map.unwrap();
//! let last = &map.nodes[loaded.term.size() - 1];
//! assert_eq!((&*map.definitions[last.definition].name, &*map.files[last.file].label), ("add", "std"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod advice;
mod assemble;
mod computed;
mod definition;
mod lets;
mod load;
mod map;
mod needs;
mod options;
mod reader;
mod recorder;
mod remark;
mod scope;
mod skipped;
mod spelling;
mod strays;

pub use load::Loaded;
pub use map::{Definition, Origin, SourceFile, SourceMap};
pub use options::Options;
pub use reader::{Files, NoFiles, Reader};
pub use remark::Remark;
pub use scope::Program;

/// The text of the standard library, which `import "std"` takes.
pub const STD: &str = reader::STD;
