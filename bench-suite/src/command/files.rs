//! Writing the files that commands are asked for.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};

/// Which of the `known` endings a file's name has.
pub fn ending(path: &Path, known: &[&'static str]) -> Result<&'static str> {
    let found =
        known.iter().find(|ending| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending)));
    found.copied().with_context(|| {
        format!("cannot tell the format of {}; end its name in .{}", path.display(), known.join(", ."))
    })
}

pub fn write_text(path: &Path, text: &str) -> Result<()> {
    write_file(path, |file| Ok(file.write_all(text.as_bytes())?))
}

/// Writes a whole file or nothing: a failure leaves what was there.
pub fn write_file(path: &Path, fill: impl FnOnce(&mut File) -> Result<()>) -> Result<()> {
    let failure = || format!("cannot write {}", path.display());
    let fill = |file: &mut File| {
        let is_bare_io = |error: &anyhow::Error| error.chain().count() == 1 && error.is::<std::io::Error>();
        fill(file).map_err(|error| if is_bare_io(&error) { error.context(failure()) } else { error })
    };
    if path.exists() && !path.is_file() {
        return fill(&mut File::create(path).with_context(failure)?);
    }
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |path: &Path| File::create_new(path);
    let mut draft =
        tempfile::Builder::new().prefix(".liam-").make_in(folder, create).with_context(failure)?;
    fill(draft.as_file_mut())?;
    draft.persist(path).map_err(|error| error.error).with_context(failure)?;
    Ok(())
}
