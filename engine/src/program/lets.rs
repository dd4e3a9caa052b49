//! The `let`s around a term: which definitions it needs, in what order, and which of them need each other.

use hashbrown::{HashMap, HashSet};

use super::definition::Key;
use super::needs::{Piece, Request};
use super::remark::Remark;

/// `let … in body`.
pub(super) struct Lets<'a> {
    pub body: Piece<'a>,
    /// From the outermost: a definition, or a group of several that use each other.
    pub bindings: Vec<Vec<Piece<'a>>>,
}

impl<'a> Lets<'a> {
    /// The body, then the definitions from the last to the first. That is their order in the term.
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'a>> {
        std::iter::once(self.body).chain(self.bindings.iter().flatten().rev().copied())
    }

    pub fn is_recursive(&self) -> bool {
        self.bindings.iter().any(|group| group.len() > 1) || self.pieces().any(|piece| piece.unit().is_tied())
    }
}

impl Request<'_> {
    /// The unit `key`, with the definitions that it needs outside braces.
    pub fn lets(&self, key: Key) -> Result<Lets<'_>, Remark> {
        let body = self.piece(key)?;
        let (mut needed, mut seen, mut done, mut next) = (Vec::new(), HashSet::new(), 0, Some(body));
        while let Some(piece) = next {
            for place in self.named_by(piece).filter(|&place| seen.insert(place)) {
                needed.push(self.piece(Key::top(place))?);
            }
            (next, done) = (needed.get(done).copied(), done + 1);
        }
        needed.sort_by_cached_key(|piece| piece.key.definition.map(|place| self.program.order(place)));
        if !self.program.options.any_order {
            return Ok(Lets { body, bindings: needed.into_iter().map(|piece| vec![piece]).collect() });
        }
        let ranks: HashMap<Key, usize> = needed.iter().map(|piece| piece.key).zip(0..).collect();
        let uses = |&piece: &Piece<'_>| self.named_by(piece).map(|place| ranks[&Key::top(place)]).collect();
        let pieces = |group: Vec<usize>| group.into_iter().map(|rank| needed[rank]).collect();
        let bindings = components(needed.iter().map(uses).collect()).into_iter().map(pieces).collect();
        Ok(Lets { body, bindings })
    }
}

/// The strongly connected components of a graph, by Gabow's search. Each is sorted, and comes after those
/// that it has edges to; otherwise the vertices keep their order.
fn components(mut edges: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    #[derive(Clone, Copy)]
    enum State {
        Unseen,
        /// At this place in `open`.
        Open(usize),
        Done,
    }
    edges.iter_mut().for_each(|targets| targets.sort_unstable_by(|a, b| b.cmp(a)));
    let (mut states, mut found) = (vec![State::Unseen; edges.len()], Vec::new());
    // The vertices without a component, where the components being found start among them, and the search's path.
    let (mut open, mut starts, mut path) = (Vec::new(), Vec::new(), Vec::<usize>::new());
    let mut roots = 0..edges.len();
    loop {
        let next = match path.last() {
            Some(&vertex) => edges[vertex].pop(),
            None => roots.next(),
        };
        match next.map(|vertex| (vertex, states[vertex])) {
            Some((vertex, State::Unseen)) => {
                states[vertex] = State::Open(open.len());
                starts.push(open.len());
                open.push(vertex);
                path.push(vertex);
            }
            Some((_, State::Open(at))) => starts.truncate(starts.partition_point(|&start| start <= at)),
            Some((_, State::Done)) => {}
            None => {
                let Some(vertex) = path.pop() else { return found };
                if let Some(start) = starts.pop_if(|start| open[*start] == vertex) {
                    let mut component = open.split_off(start);
                    component.sort_unstable();
                    component.iter().for_each(|&member| states[member] = State::Done);
                    found.push(component);
                }
            }
        }
    }
}
