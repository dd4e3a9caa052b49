//! Proof nets, by the call-by-name translation: an argument is a box, and an ES a cut against one.

use std::collections::BTreeMap;

use crate::term::{Kind, SpineId, Term};

/// An edge runs down from a conclusion of one link to a premise of another.
pub(crate) type Edge = usize;

#[derive(Clone, Copy)]
pub(crate) enum Link {
    Axiom(Edge, Edge),
    Cut(Edge, Edge),
    /// `!o ⊗ o⊥`: an application.
    Tensor {
        argument: Edge,
        result: Edge,
        out: Edge,
    },
    /// `?o⊥ ⅋ o`: an abstraction.
    Par {
        variable: Edge,
        body: Edge,
        out: Edge,
    },
    Dereliction {
        premise: Edge,
        out: Edge,
    },
    Contraction {
        left: Edge,
        right: Edge,
        out: Edge,
    },
    Weakening,
    /// A box's principal door.
    Bang {
        premise: Edge,
        out: Edge,
    },
    /// An auxiliary door.
    Door {
        premise: Edge,
        out: Edge,
    },
    /// A conclusion of the net: a free variable's name, or none for the output.
    Conclusion(Option<u32>),
}

#[derive(Default)]
pub(crate) struct Net {
    /// Each with the spine of the innermost box around it; the root's is outside all.
    pub links: Vec<(Link, SpineId)>,
    /// For each edge, the link above it and the link below.
    pub edges: Vec<[usize; 2]>,
    /// For each node of the term, the edge of type `o` that concludes its translation.
    pub outputs: Vec<Edge>,
}

/// Binders by node, then free variables by name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Variable<'t> {
    Bound(usize),
    Free(&'t str),
}

/// The `?o⊥` conclusions of a subterm's net, each with its variable's name.
type Open<'t> = BTreeMap<Variable<'t>, (Edge, u32)>;

impl Net {
    /// What a link and its edge take.
    pub const LINK_BYTES: usize = size_of::<(Link, SpineId)>() + size_of::<[usize; 2]>();

    /// `t†`. A variable has a door in each box that it crosses, so the net can be quadratic in the
    /// term; `None` if it has more than `most` links.
    pub fn translate(term: &Term, most: usize) -> Option<Self> {
        let mut net = Self { outputs: vec![0; term.size()], ..Self::default() };
        let mut done: Vec<Open<'_>> = Vec::new();
        for node in term.nodes().iter().rev() {
            let (at, label) = (node.label.spine, node.label);
            let (left, right) = (net.outputs[node.left().id()], net.outputs[node.right().id()]);
            let mut open =
                if matches!(label.kind, Kind::Bound | Kind::Free) { Open::new() } else { done.pop()? };
            let mut bind = |net: &mut Self| match open.remove(&Variable::Bound(node.id())) {
                Some((edge, _)) => edge,
                None => net.link(at, &[], |_| Link::Weakening),
            };
            net.outputs[node.id()] = match label.kind {
                Kind::Bound | Kind::Free => {
                    let [premise, output] = net.axiom(at);
                    let out = net.link(at, &[premise], |out| Link::Dereliction { premise, out });
                    let free = || Variable::Free(term.names().get(label.name));
                    open.insert(
                        if label.kind == Kind::Bound { Variable::Bound(node.left().id()) } else { free() },
                        (out, label.name),
                    );
                    output
                }
                Kind::Lam => {
                    let variable = bind(&mut net);
                    net.link(at, &[variable, left], |out| Link::Par { variable, body: left, out })
                }
                Kind::App => {
                    let argument = net.promote(right, done.pop()?, &mut open, node.right().label.spine, at);
                    let [result, output] = net.axiom(at);
                    let out = net.link(at, &[argument, result], |out| Link::Tensor { argument, result, out });
                    net.close(at, &[left, out], Link::Cut(left, out));
                    output
                }
                Kind::Es => {
                    let variable = bind(&mut net);
                    let value = net.promote(right, done.pop()?, &mut open, node.right().label.spine, at);
                    net.close(at, &[variable, value], Link::Cut(variable, value));
                    left
                }
            };
            done.push(open);
            if net.links.len() > most {
                return None;
            }
        }
        net.close(SpineId::ROOT, &[net.outputs[0]], Link::Conclusion(None));
        done.pop()?
            .into_values()
            .for_each(|(edge, name)| net.close(SpineId::ROOT, &[edge], Link::Conclusion(Some(name))));
        Some(net)
    }

    /// Puts a box around a subterm's net, and contracts its variables with those of `outer`.
    fn promote<'t>(
        &mut self,
        premise: Edge,
        inner: Open<'t>,
        outer: &mut Open<'t>,
        inside: SpineId,
        outside: SpineId,
    ) -> Edge {
        for (variable, (premise, name)) in inner {
            let mut edge = self.link(inside, &[premise], |out| Link::Door { premise, out });
            if let Some(&(left, _)) = outer.get(&variable) {
                edge = self.link(outside, &[left, edge], |out| Link::Contraction { left, right: edge, out });
            }
            outer.insert(variable, (edge, name));
        }
        self.link(inside, &[premise], |out| Link::Bang { premise, out })
    }

    fn edge(&mut self) -> Edge {
        self.edges.push([self.links.len(); 2]);
        self.edges.len() - 1
    }

    fn axiom(&mut self, at: SpineId) -> [Edge; 2] {
        let [first, second] = [self.edge(), self.edge()];
        self.close(at, &[], Link::Axiom(first, second));
        [first, second]
    }

    /// Adds a link with one conclusion, and gives that edge.
    fn link(&mut self, at: SpineId, premises: &[Edge], link: impl FnOnce(Edge) -> Link) -> Edge {
        let out = self.edge();
        self.close(at, premises, link(out));
        out
    }

    fn close(&mut self, at: SpineId, premises: &[Edge], link: Link) {
        premises.iter().for_each(|&edge| self.edges[edge][1] = self.links.len());
        self.links.push((link, at));
    }

    pub fn above(&self, edge: Edge) -> Link {
        self.links[self.edges[edge][0]].0
    }

    pub fn below(&self, edge: Edge) -> Link {
        self.links[self.edges[edge][1]].0
    }
}
