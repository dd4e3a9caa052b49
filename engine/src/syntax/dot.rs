//! A term's graph, for Graphviz.

use crate::term::{Shape, Term};

/// The syntax tree in Graphviz's language, with a dashed edge from each variable to its binder.
pub fn to_dot(term: &Term) -> String {
    let mut dot = String::from(
        "digraph term {\n  ordering=out;\n  node [shape=plaintext, width=0.3, height=0.3];\n  edge [arrowhead=none];\n",
    );
    for node in term.nodes() {
        // Names hold neither quotes nor backslashes, so they need no escaping.
        let (id, name) = (node.id(), term.name(node).unwrap_or_default());
        let label = match node.shape() {
            Shape::Bound(_) | Shape::Free => name.to_owned(),
            Shape::Lam(_) => format!("λ{name}"),
            Shape::App(..) => "@".to_owned(),
            Shape::Es(..) => format!("[{name}←]"),
        };
        dot += &format!("  n{id} [label=\"{label}\"];\n");
        if let Some(parent) = node.parent() {
            dot += &format!("  n{} -> n{id};\n", parent.id());
        }
        if let Shape::Bound(binder) = node.shape() {
            let style = "style=dashed, color=gray, arrowhead=vee, arrowsize=0.6, constraint=false";
            dot += &format!("  n{id} -> n{} [{style}];\n", binder.id());
        }
    }
    dot + "}\n"
}
