//! From a tree of names to a term: finds each variable's binder, and ties recursive `let`s.

use super::diagnostic::{MAX_WARNINGS, quote};
use super::parser::{Raw, Tree};
use super::{Diagnostic, LetMode, Parsed, slips};
use crate::term::{Op, Term};

const NONE: u32 = u32::MAX;

/// What the names of a tree refer to.
pub(super) struct Scopes {
    /// For a variable, its binder; for a `let` that names itself, the first such variable.
    links: Vec<u32>,
    /// The first free occurrence of each name that has one.
    pub free: Vec<u32>,
    warnings: Vec<Diagnostic>,
}

/// Set on a link to a `let` from inside its own definition.
const OWN: u32 = 1 << 31;

impl Scopes {
    pub fn binder(&self, variable: u32) -> Option<u32> {
        Some(self.links[variable as usize]).filter(|&link| link != NONE).map(|link| link & !OWN)
    }
}

enum Task {
    Visit(u32),
    /// Makes a name refer to a binder, or to none.
    Bind {
        name: u32,
        to: u32,
    },
    /// Starts or ends a definition whose name an outer binder has too.
    Doubt {
        name: u32,
        about: u32,
    },
}

fn scopes(tree: &Tree, lets: LetMode) -> Scopes {
    let mut found = Scopes { links: vec![NONE; tree.nodes.len()], free: Vec::new(), warnings: Vec::new() };
    // For each name: its binder, the outer binder that is in doubt, and whether it was seen free.
    let mut meaning = vec![(NONE, NONE, false); tree.names.len()];
    let mut tasks = Vec::with_capacity(32);
    tasks.push(Task::Visit(tree.root));
    while let Some(task) = tasks.pop() {
        let id = match task {
            Task::Visit(id) => id,
            Task::Bind { name, to } => {
                meaning[name as usize].0 = to;
                continue;
            }
            Task::Doubt { name, about } => {
                meaning[name as usize].1 = about;
                continue;
            }
        };
        match tree.nodes[id as usize] {
            Raw::App { function, argument } => tasks.extend([Task::Visit(argument), Task::Visit(function)]),
            Raw::Var { name, at } => {
                let (binder, doubt, seen_free) = &mut meaning[name as usize];
                found.links[id as usize] = *binder;
                if *binder == NONE {
                    if !std::mem::replace(seen_free, true) {
                        found.free.push(id);
                    }
                    continue;
                }
                if *binder & OWN != 0 {
                    found.links[(*binder & !OWN) as usize] = id;
                }
                if *binder == *doubt && found.warnings.len() < MAX_WARNINGS {
                    *doubt = NONE;
                    let message = format!(
                        "{} is read as the outer one, not as the definition that it stands in; \
                         `--let recursive` or `--let plain` settles it",
                        quote(tree.names.get(name))
                    );
                    found.warnings.push(Diagnostic::new(tree.span(name, at), message));
                }
            }
            node @ (Raw::Lam { name, body } | Raw::Es { name, body, .. } | Raw::Let { name, body, .. }) => {
                let (outer, doubt, _) = meaning[name as usize];
                let restore = || Task::Bind { name, to: outer };
                match (node, lets) {
                    (Raw::Es { value, .. }, _) | (Raw::Let { value, .. }, LetMode::Plain) => {
                        tasks.push(Task::Visit(value))
                    }
                    // `NONE` has that bit too. An enclosing definition is no binder unless it is recursive.
                    (Raw::Let { value, .. }, LetMode::Auto) if outer & OWN == 0 => {
                        let [end, start] = [doubt, outer].map(|about| Task::Doubt { name, about });
                        tasks.extend([end, Task::Visit(value), start]);
                    }
                    (Raw::Let { value, .. }, _) => {
                        tasks.extend([restore(), Task::Visit(value), Task::Bind { name, to: id | OWN }]);
                    }
                    _ => {}
                }
                tasks.extend([restore(), Task::Visit(body)]);
                meaning[name as usize].0 = id;
            }
        }
    }
    found
}

/// `λf. (λx. x x) (λx. f (x x))`, the combinator that John Tromp's files assume.
fn fixed_point(f: u32, x: u32) -> [Op; 12] {
    use Op::{App, Bound, Lam};
    let me = Bound(0);
    [Lam(f), App, Lam(x), App, me, me, Lam(x), App, Bound(1), App, me, me]
}

pub(super) fn named(mut tree: Tree, lets: LetMode) -> Result<Parsed, Diagnostic> {
    let mut scopes = scopes(&tree, lets);
    let mut warnings = std::mem::take(&mut scopes.warnings);
    warnings.extend(slips::find(&tree, &scopes));
    let mut ops = Vec::with_capacity(tree.nodes.len());
    let mut combinator = None;
    // A recursive `let` and the λ that ties it lie at one depth, so one entry serves both.
    let mut depths = vec![0; tree.nodes.len()];
    // Each with its depth, and the `let` whose recursive definition it is.
    let mut pending = Vec::with_capacity(16);
    pending.push((tree.root, 0, None));
    while let Some((id, mut depth, tie)) = pending.pop() {
        if let Some(name) = tie {
            ops.push(Op::App);
            ops.extend(
                *combinator.get_or_insert_with(|| fixed_point(tree.names.push("f"), tree.names.push("x"))),
            );
            ops.push(Op::Lam(name));
            depth += 1;
        }
        depths[id as usize] = depth;
        ops.push(match tree.nodes[id as usize] {
            Raw::Var { name, .. } => scopes
                .binder(id)
                .map_or(Op::Free(name), |binder| Op::Bound(depth - 1 - depths[binder as usize])),
            Raw::Lam { name, body } => {
                pending.push((body, depth + 1, None));
                Op::Lam(name)
            }
            Raw::App { function, argument } => {
                pending.extend([(argument, depth, None), (function, depth, None)]);
                Op::App
            }
            Raw::Es { name, body, value } | Raw::Let { name, body, value } => {
                let tie = (scopes.links[id as usize] != NONE).then_some(name);
                pending.extend([(value, depth, tie), (body, depth + 1, None)]);
                Op::Es(name)
            }
        });
    }
    check_size(&ops)?;
    Ok(Parsed { term: Term::link(&ops, tree.names), warnings })
}

pub(super) fn check_size(ops: &[Op]) -> Result<(), Diagnostic> {
    if ops.len() > Term::MAX_SIZE {
        return Err(Diagnostic::new(0..0, format!("a term may have at most {} nodes", Term::MAX_SIZE)));
    }
    Ok(())
}

/// The name of a variable whose index points `beyond` places past the outermost binder.
pub(super) fn dangling(beyond: u64, span: std::ops::Range<usize>) -> (String, Diagnostic) {
    let name = format!("_{beyond}");
    let warning =
        Diagnostic::new(span, format!("this index has no binder; it is read as the free variable `{name}`"));
    (name, warning)
}

pub(super) fn de_bruijn(mut tree: Tree) -> Result<Parsed, Diagnostic> {
    let (mut ops, mut warnings) = (Vec::with_capacity(tree.nodes.len()), Vec::new());
    let mut pending = vec![(tree.root, 0)];
    while let Some((id, depth)) = pending.pop() {
        ops.push(match tree.nodes[id as usize] {
            Raw::Var { name, at } => {
                let (word, span) = (tree.names.get(name), tree.span(name, at));
                match word.parse::<u32>() {
                    Ok(0) => return Err(Diagnostic::new(span, "expected an index from 1, found 0")),
                    Ok(index) if index <= depth => Op::Bound(index - 1),
                    Ok(index) => {
                        let (name, warning) = dangling((index - depth).into(), span);
                        warnings.extend((warnings.len() < MAX_WARNINGS).then_some(warning));
                        Op::Free(tree.names.push(&name))
                    }
                    Err(_) if word.starts_with(|c: char| c.is_ascii_digit()) => {
                        return Err(Diagnostic::new(
                            span,
                            format!("expected an index, found {}", quote(word)),
                        ));
                    }
                    Err(_) => Op::Free(name),
                }
            }
            Raw::Lam { body, .. } => {
                pending.push((body, depth + 1));
                Op::Lam(0)
            }
            Raw::App { function, argument } => {
                pending.extend([(argument, depth), (function, depth)]);
                Op::App
            }
            Raw::Es { body, value, .. } | Raw::Let { body, value, .. } => {
                pending.extend([(value, depth), (body, depth + 1)]);
                Op::Es(0)
            }
        });
    }
    check_size(&ops)?;
    Ok(Parsed { term: Term::link_nameless(ops, &tree.names), warnings })
}
