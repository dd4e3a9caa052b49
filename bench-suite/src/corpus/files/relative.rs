//! Names for files that say nothing of the computer that they are on.
//!
//! A file that another imports keeps its place beside that one, so the import finds it by its name.

use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

/// Stands for the user's home folder.
pub const HOME: &str = "(home)";
/// Stands for the folder above the files that were named by absolute paths, beside files that were not.
pub const ELSEWHERE: &str = "(elsewhere)";

/// Without `.`, and with `..` only at its start.
pub fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() || normal.has_root() => _ = normal.pop(),
            part => normal.push(part),
        }
    }
    normal
}

fn home() -> Option<PathBuf> {
    std::env::home_dir()
        .filter(|home| home.is_absolute() && home.parent().is_some())
        .map(|home| normal(&home))
}

/// `text`, with `to` for `folder` wherever a path starts with that.
fn replace_folder(text: &str, folder: &Path, to: &str) -> String {
    let (from, mut out) = (format!("{}{MAIN_SEPARATOR}", folder.display()), String::new());
    for (rank, part) in text.split(&from).enumerate() {
        let is_inside_path = out.ends_with(|c: char| c.is_alphanumeric() || "/._-~".contains(c));
        out.extend([
            if rank == 0 {
                ""
            } else if is_inside_path {
                &from
            } else {
                to
            },
            part,
        ]);
    }
    out
}

/// `text`, with `~` for the user's home folder.
pub fn without_home(text: &str) -> String {
    home().map_or_else(|| text.to_owned(), |home| replace_folder(text, &home, "~/"))
}

/// Whether one of the folders in a `name` is called as the user's home folder is.
pub fn names_home(name: &str) -> bool {
    home().is_some_and(|home| {
        name.split('/').rev().skip(1).any(|folder| home.ends_with(folder) && !folder.is_empty())
    })
}

#[derive(Debug, Default)]
pub struct RelativeNames {
    here: PathBuf,
    home: Option<PathBuf>,
    /// What absolute paths are cut by, and what takes its place.
    base: PathBuf,
    prefix: &'static str,
    /// The relative paths that lead to the home folder.
    ways_home: Vec<PathBuf>,
}

impl RelativeNames {
    /// For these files and folders.
    pub fn new(paths: &[&Path]) -> Self {
        Self::from(std::env::current_dir().unwrap_or_default(), home(), paths)
    }

    fn from(here: PathBuf, home: Option<PathBuf>, paths: &[&Path]) -> Self {
        let (absolute, relative): (Vec<&Path>, Vec<&Path>) =
            paths.iter().partition(|path| path.is_absolute());
        let mut names = Self { base: here.clone(), here, home, ..Self::default() };
        if !absolute.iter().all(|path| path.starts_with(&names.here)) {
            let is_common =
                |folder: &&Path| absolute.iter().all(|path| path.starts_with(folder) && path != folder);
            names.base = absolute[0].ancestors().find(is_common).unwrap_or(Path::new("/")).to_owned();
            names.prefix = if relative.is_empty() { "" } else { ELSEWHERE };
        }
        let ways = relative.iter().filter_map(|path| names.way_home(&names.here, path)).map(Path::to_owned);
        names.ways_home = crate::show::distinct(ways);
        names
    }

    /// The start of `path` that leads from `folder` down into the home folder, if one does.
    fn way_home<'p>(&self, folder: &Path, path: &'p Path) -> Option<&'p Path> {
        let home = self.home.as_ref()?;
        path.ancestors()
            .find(|start| start.file_name() == home.file_name() && normal(&folder.join(start)) == *home)
    }

    pub fn of(&self, path: &Path) -> PathBuf {
        let (folder, prefix, rest) = match path.strip_prefix(&self.base) {
            Ok(rest) if path.is_absolute() => (&self.base, self.prefix, rest),
            _ => (&self.here, "", path),
        };
        let name = match self.way_home(folder, rest).and_then(|way| rest.strip_prefix(way).ok()) {
            Some(inside) => normal(&Path::new(HOME).join(inside)),
            None => normal(&Path::new(prefix).join(rest)),
        };
        if name.as_os_str().is_empty() { ".".into() } else { name }
    }

    /// `text`, with shorter names for the paths in it.
    pub fn within(&self, text: &str) -> String {
        let is_above_home = self
            .home
            .as_ref()
            .is_some_and(|home| home.parent().is_some_and(|above| above.starts_with(normal(&self.base))));
        let base = (self.base.parent().is_some(), &self.base, "");
        let home = self.home.iter().chain(&self.ways_home).map(|home| (true, home, "~/"));
        let folders: Vec<(bool, &PathBuf, &str)> = if is_above_home {
            home.chain([base]).collect()
        } else {
            [base].into_iter().chain(home).collect()
        };
        let replace =
            |text: String, (_, folder, to): (bool, &PathBuf, &str)| replace_folder(&text, folder, to);
        folders.into_iter().filter(|(is_cut, ..)| *is_cut).fold(text.to_owned(), replace)
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn no_name_is_absolute_or_has_the_home_folder() {
        let cases: [(&str, &[&str], &[&str]); 7] = [
            (
                "/home/ann/p",
                &["./a.lam", "../lib/b.lam", "/home/ann/p/c.lam"],
                &["a.lam", "../lib/b.lam", "c.lam"],
            ),
            ("/tmp", &["/home/ann/p/a.lam", "/home/ann/p/../b.lam"], &["a.lam", "../b.lam"]),
            ("/tmp", &["/home/ann/p/a.lam", "a.lam"], &["(elsewhere)/a.lam", "a.lam"]),
            ("/srv", &["/home/ann/p/a.lam", "/tmp/b.lam"], &["(home)/p/a.lam", "tmp/b.lam"]),
            ("/tmp", &["/home/ann", "/home/ann/a.lam"], &["(home)", "(home)/a.lam"]),
            ("/tmp", &["../home/ann/a.lam"], &["(home)/a.lam"]),
            ("/home/ann/p", &["/home/ann/p", "../../ann/a.lam"], &[".", "(home)/a.lam"]),
        ];
        for (here, paths, expected) in cases {
            let paths: Vec<&Path> = paths.iter().map(Path::new).collect();
            let names = RelativeNames::from(here.into(), Some("/home/ann".into()), &paths);
            assert_eq!(
                paths.iter().map(|path| names.of(path)).collect::<Vec<_>>(),
                expected.iter().map(Path::new).collect::<Vec<_>>()
            );
            let message = names.within(&format!("cannot read {}: no", paths[paths.len() - 1].display()));
            // Paths that have only the root in common stay as they are, outside the home folder.
            let is_cut = !message.contains(" /") || message == "cannot read /tmp/b.lam: no";
            assert!(is_cut && !message.contains("ann/"), "{message}");
        }
    }
}
