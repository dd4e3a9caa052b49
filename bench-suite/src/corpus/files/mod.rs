//! The only way from a corpus to a file. It knows all that was read, so that a results file can carry it;
//! and it can serve what a results file carries, in place of the disk.

mod archive;
mod built_in;
mod byte_source;
mod file_system;
mod relative;
mod storing;

pub use archive::Archive;
pub use built_in::{BUILT_IN_FOLDER, built_in_digest};
pub use byte_source::{ByteSource, MAX_BYTES};
pub use file_system::{FileSystem, Found};
pub use relative::{names_home, without_home};
