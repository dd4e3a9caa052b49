//! Finds `corpora/`. A package holds a copy, made through a link; a checkout may have no links.

fn main() {
    let folder = if std::path::Path::new("corpora").is_dir() { "corpora" } else { "../corpora" };
    let root = std::env::var("CARGO_MANIFEST_DIR").expect("cargo names the package's folder");
    println!("cargo::rustc-env=LIAM_CORPORA={root}/{folder}");
    println!("cargo::rerun-if-changed={folder}");
}
