//! A proof net, for Graphviz.

use crate::Term;
use crate::net::{Link, Net};
use crate::syntax::Unprintable;
use crate::term::SpineId;

/// A link and its edge take some 50 bytes of text.
const MOST_LINKS: usize = 5 << 20;

/// The call-by-name proof net of `term` in Graphviz's language, with each box as a cluster.
pub fn net_to_dot(term: &Term) -> Result<String, Unprintable> {
    let net = Net::translate(term, MOST_LINKS).ok_or(Unprintable::TooLarge)?;
    let mut boxes = vec![String::new(); term.spines()];
    for (id, &(link, inside)) in net.links.iter().enumerate() {
        let door = ", shape=box, style=filled, fillcolor=gray90";
        let (label, style) = match link {
            Link::Axiom(..) => ("ax", ""),
            Link::Cut(..) => ("cut", ""),
            Link::Tensor { .. } => ("⊗", ""),
            Link::Par { .. } => ("⅋", ""),
            Link::Dereliction { .. } => ("d", ""),
            Link::Contraction { .. } => ("c", ""),
            Link::Weakening => ("w", ""),
            Link::Bang { .. } => ("!", door),
            Link::Door { .. } => ("?", door),
            Link::Conclusion(name) => (name.map_or("o", |name| term.names().get(name)), ", shape=circle"),
        };
        boxes[inside.index()] += &format!("  l{id} [label=\"{label}\"{style}];\n");
    }
    let mut dot = String::from(
        "digraph net {\n  ranksep=0.3;\n  node [shape=plaintext, width=0.25, height=0.25];\n  edge [arrowsize=0.6];\n",
    );
    // Spines are numbered in pre-order, so boxes open and close like brackets.
    let mut open: Vec<SpineId> = Vec::new();
    for top in
        term.nodes().iter().filter(|node| node.parent().is_some_and(|up| up.label.spine != node.label.spine))
    {
        while open.pop_if(|&mut spine| spine != top.up().label.spine).is_some() {
            dot += "  }\n";
        }
        open.push(top.label.spine);
        dot += &format!(
            "  subgraph cluster_{} {{\n  color=gray50;\n{}",
            top.label.spine.index(),
            boxes[top.label.spine.index()]
        );
    }
    dot += &"  }\n".repeat(open.len());
    dot += &boxes[SpineId::ROOT.index()];
    net.edges.iter().for_each(|[above, below]| dot += &format!("  l{above} -> l{below};\n"));
    Ok(dot + "}\n")
}
