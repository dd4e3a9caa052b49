//! The only way from a corpus to a file. It knows all that was read, so that a results file can carry it;
//! and it can serve what a results file carries, in place of the disk.

mod archive;
mod built_in;
mod file_system;
mod origin;
mod relative;
mod storing;

pub use archive::Archive;
pub use built_in::{BUILT_IN_FOLDER, built_in_digest};
pub use file_system::{FileSystem, Found};
pub use origin::{MAX_BYTES, Origin};
pub use relative::without_home;
