//! Renames the binders that capture, in a term put together from several texts.

use hashbrown::{HashMap, HashSet};

use super::{Kind, Linker, Op, Term};

impl Term {
    /// The same term under names with which it reads back, unless its own will do.
    pub(crate) fn without_capture(&self) -> Option<Self> {
        let captured = self.captured_names();
        if captured.is_empty() {
            return None;
        }
        let taken: HashSet<&str> = self.names.iter().collect();
        let (mut linker, mut names, mut count) = (Linker::new(self.size()), self.names.clone(), 0);
        let mut renamed = |name: u32| {
            let word = self.names.get(name);
            if !captured.contains(word) {
                return name;
            }
            // An operator takes no suffix.
            let stem =
                if word.contains(|c: char| c.is_alphanumeric() || "_'".contains(c)) { word } else { "op" };
            loop {
                count += 1;
                let fresh = format!("{stem}_{count}");
                if !taken.contains(fresh.as_str()) {
                    return names.push(&fresh);
                }
            }
        };
        for node in self.nodes() {
            linker.push(match node.op() {
                Op::Lam(name) => Op::Lam(renamed(name)),
                Op::Es(name) => Op::Es(renamed(name)),
                op => op,
            });
        }
        Some(linker.finish(names))
    }

    /// The names of the variables that stand under a nearer binder of that name than their own.
    fn captured_names(&self) -> HashSet<&str> {
        let (mut captured, mut nearest) = (HashSet::new(), HashMap::<&str, Option<usize>>::new());
        // Each binder in scope, with the one that it hides; and the scope of each place still to visit.
        let (mut scope, mut pending) = (Vec::new(), Vec::new());
        for node in self.nodes() {
            if matches!(node.label.kind, Kind::App | Kind::Es) {
                pending.push(scope.len());
            }
            let Some(name) = self.name(node) else { continue };
            if matches!(node.label.kind, Kind::Lam | Kind::Es) {
                scope.push((name, nearest.insert(name, Some(node.id())).flatten()));
                continue;
            }
            let binder = (node.label.kind == Kind::Bound).then(|| node.left().id());
            if nearest.get(name).copied().flatten() != binder {
                captured.insert(name);
            }
            for (name, hidden) in scope.drain(pending.pop().unwrap_or(0)..).rev() {
                nearest.insert(name, hidden);
            }
        }
        captured
    }
}
