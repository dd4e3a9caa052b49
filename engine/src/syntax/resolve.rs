//! Finds each variable's binder, the recursive `let`s, and the names that a text leaves open.
//!
//! A variable's level counts the binders above its own. The value of every `let` counts as lying under
//! one, as it does if it turns out to be recursive.

use super::code::{Code, Outer, Unit};
use super::diagnostic::{Diagnostic, MAX_WARNINGS, quote};
use super::notation::LetMode;
use super::tree::{Raw, Tree};

/// In place of a level: no binder.
const NONE: u32 = u32::MAX;
/// Set on the level of a `let`, inside its own definition.
const OWN: u32 = 1 << 31;
/// In place of a level: an earlier definition of the file.
const EARLIER: u32 = OWN - 1;

#[derive(Clone, Copy)]
struct Meaning {
    level: u32,
    /// The level of the outer binder that a `let` of this name may not have meant.
    doubt: u32,
    /// The unit in which the name was last seen open, and its rank there.
    outer: (u32, u32),
}

#[derive(Clone, Copy)]
enum Task {
    Visit(u32),
    /// Leaves the nearest binder, and gives its name back its meaning.
    Unbind {
        name: u32,
        level: u32,
    },
    /// Enters the value of the `let` at this node.
    Define(u32),
    /// Gives a name back its doubt.
    Settle {
        name: u32,
        doubt: u32,
    },
    CloseBrace,
}

struct Resolver<F> {
    tree: Tree,
    lets: LetMode,
    is_earlier: F,
    meanings: Vec<Meaning>,
    /// The node of each binder in scope; `NONE` for the definition that the text is.
    binders: Vec<u32>,
    tasks: Vec<Task>,
    current: Open,
    around: Vec<Open>,
    braces: Vec<Unit>,
    recursive: bool,
    warnings: Vec<Diagnostic>,
}

/// A unit being resolved.
struct Open {
    unit: Unit,
    /// Its place among the braces, or `NONE - 1`.
    number: u32,
    /// The binders around it.
    floor: u32,
}

/// `is_earlier` says which names the file has defined above. They count as outer binders for a `let`.
pub(crate) fn resolve(
    tree: Tree,
    lets: LetMode,
    is_earlier: impl Fn(&str) -> bool,
) -> Result<Code, Diagnostic> {
    let (root, defines, warnings) = (tree.root(), tree.defines, infix(&tree).into_iter().collect());
    let mut resolver = Resolver {
        meanings: vec![Meaning { level: NONE, doubt: NONE, outer: (NONE, 0) }; tree.names.len()],
        tree,
        lets,
        is_earlier,
        binders: Vec::with_capacity(16),
        tasks: Vec::with_capacity(32),
        current: Open { unit: Unit { root, ..Unit::default() }, number: NONE - 1, floor: 0 },
        around: Vec::new(),
        braces: Vec::new(),
        recursive: false,
        warnings,
    };
    if let Some(name) = defines {
        resolver.define(name, NONE);
    }
    resolver.tasks.push(Task::Visit(root));
    resolver.run()?;
    let Resolver { tree, current, braces, recursive, warnings, .. } = resolver;
    Ok(Code { tree, top: current.unit, braces, recursive, warnings })
}

fn infix(tree: &Tree) -> Option<Diagnostic> {
    let (name, at) = tree.infix?;
    let word = tree.names.get(name);
    let [applied, bracketed] = [format!("{word} m n"), format!("( {word} )")].map(|text| quote(&text));
    let message = format!(
        "{} is an argument here, as an operator is written first: {applied}; if that is meant, write {bracketed}",
        quote(word)
    );
    Some(Diagnostic::new(tree.span(name, at), message))
}

impl<F: Fn(&str) -> bool> Resolver<F> {
    fn run(&mut self) -> Result<(), Diagnostic> {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Visit(id) => self.spine(id)?,
                Task::Unbind { name, level } => {
                    self.meanings[name as usize].level = level;
                    self.binders.pop();
                }
                Task::Define(id) => {
                    let Raw::Let { name, value, .. } = self.tree.get(id) else { continue };
                    self.define(name, id);
                    self.tasks.push(Task::Visit(value));
                }
                Task::Settle { name, doubt } => self.meanings[name as usize].doubt = doubt,
                Task::CloseBrace => {
                    let around = self.around.pop().expect("braces lie in a unit");
                    let closed = std::mem::replace(&mut self.current, around);
                    self.braces[closed.number as usize] = closed.unit;
                }
            }
        }
        Ok(())
    }

    /// Goes down to the leftmost variable, leaving the rest as tasks.
    #[inline(always)]
    fn spine(&mut self, mut id: u32) -> Result<(), Diagnostic> {
        let mut applied = false;
        loop {
            self.current.unit.nodes += 1;
            let node = self.tree.get(id);
            id = match node {
                Raw::App { function } => {
                    self.tasks.push(Task::Visit(id - 1));
                    function
                }
                Raw::Lam { name, .. } => {
                    self.bind(name, id, self.binders.len() as u32);
                    id - 1
                }
                Raw::Es { name, body } => {
                    self.tasks.push(Task::Visit(id - 1));
                    self.bind(name, id, self.binders.len() as u32);
                    body
                }
                Raw::Let { name, .. } => {
                    self.tasks.push(Task::Define(id));
                    self.bind(name, id, self.binders.len() as u32);
                    id - 1
                }
                Raw::Brace { at, .. } => {
                    self.open_brace(id, at);
                    id - 1
                }
                Raw::Var { name, at } => return self.variable(id, name, at, applied),
                Raw::Bound { .. } | Raw::Outer { .. } => return Ok(()),
            };
            applied = matches!(node, Raw::App { .. });
        }
    }

    /// Enters the binder at `node`, under which `name` means `level`.
    #[inline(always)]
    fn bind(&mut self, name: u32, node: u32, level: u32) {
        let level = std::mem::replace(&mut self.meanings[name as usize].level, level);
        self.tasks.push(Task::Unbind { name, level });
        self.binders.push(node);
    }

    /// Enters the value of a definition.
    fn define(&mut self, name: u32, node: u32) {
        let Meaning { level, doubt, .. } = self.meanings[name as usize];
        let outer =
            if level == NONE && (self.is_earlier)(self.tree.names.get(name)) { EARLIER } else { level };
        let meant = match self.lets {
            LetMode::Plain => level,
            // `NONE` has that bit too. An enclosing definition is no binder unless it is recursive.
            LetMode::Auto if outer & OWN == 0 => {
                self.tasks.push(Task::Settle { name, doubt });
                self.meanings[name as usize].doubt = outer;
                outer
            }
            _ => self.binders.len() as u32 | OWN,
        };
        self.bind(name, node, meant);
    }

    fn open_brace(&mut self, id: u32, at: u32) {
        let number = self.braces.len() as u32;
        self.tree.set(id, Raw::Brace { rank: self.current.unit.braces.len() as u32, at });
        self.current.unit.braces.push(number);
        self.braces.push(Unit::default());
        let unit = Unit { root: id - 1, at: at as usize, ..Unit::default() };
        let inside = Open { unit, number, floor: self.binders.len() as u32 };
        self.around.push(std::mem::replace(&mut self.current, inside));
        self.tasks.push(Task::CloseBrace);
    }

    #[inline(always)]
    fn variable(&mut self, id: u32, name: u32, at: u32, applied: bool) -> Result<(), Diagnostic> {
        let Meaning { level, doubt, .. } = self.meanings[name as usize];
        if level == doubt && level != NONE {
            self.doubt(name, at);
        }
        if level == NONE || level == EARLIER {
            self.outer(id, name, at, applied);
            return Ok(());
        }
        let Some(inside) = (level & !OWN).checked_sub(self.current.floor) else {
            let name_text = quote(self.tree.names.get(name));
            let message =
                format!("{name_text} is bound outside these braces, which are computed before the run");
            return Err(Diagnostic::new(self.tree.span(name, at), message));
        };
        self.tree.set(id, Raw::Bound { level: inside });
        let binder = self.binders[(level & !OWN) as usize];
        if binder == NONE {
            self.current.unit.ties += u64::from(!std::mem::replace(&mut self.recursive, true));
            return Ok(());
        }
        match self.tree.get(binder) {
            Raw::Lam { name, used: false } => self.tree.set(binder, Raw::Lam { name, used: true }),
            Raw::Let { name, value, recursive: false } if level & OWN != 0 => {
                self.tree.set(binder, Raw::Let { name, value, recursive: true });
                self.current.unit.ties += 1;
            }
            _ => {}
        }
        Ok(())
    }

    fn outer(&mut self, id: u32, name: u32, at: u32, applied: bool) {
        let (Open { unit, number, .. }, seen) = (&mut self.current, &mut self.meanings[name as usize].outer);
        if seen.0 != *number {
            *seen = (*number, unit.outers.len() as u32);
            unit.outers.push(Outer { name, at, occurrences: 0, applied: None });
        }
        let outer = &mut unit.outers[seen.1 as usize];
        outer.occurrences += 1;
        outer.applied = outer.applied.or(applied.then_some(at));
        self.tree.set(id, Raw::Outer { rank: seen.1 });
    }

    #[cold]
    fn doubt(&mut self, name: u32, at: u32) {
        self.meanings[name as usize].doubt = NONE;
        if self.warnings.len() < MAX_WARNINGS {
            let message = format!(
                "{} is read as the outer one, not as the definition that it stands in; \
                 `--let recursive` or `--let plain` settles it",
                quote(self.tree.names.get(name))
            );
            self.warnings.push(Diagnostic::new(self.tree.span(name, at), message));
        }
    }
}
