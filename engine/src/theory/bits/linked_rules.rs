//! The rules of the KAM, the JAM and the lazy KAM, as docs/machines.md has them.

use super::linked::{Closure, Code, Kind, Linked};
use crate::term::Side;
use crate::theory::runs::{Argument, Final, Literal};
use crate::{Node, Shape};

type Step = Result<&'static str, Final>;

impl Literal for Linked<'_> {
    fn advance(&mut self) -> Step {
        let transition = match self.kind {
            Kind::Jam if self.down => self.descend()?,
            Kind::Jam => self.climb()?,
            Kind::Kam | Kind::Lazy => self.reduce()?,
        };
        self.collect();
        Ok(transition)
    }

    fn go_under(&mut self, level: u32) {
        self.push_bullet(level);
    }

    fn enter(&mut self, argument: Argument) {
        if self.kind == Kind::Jam {
            self.ask(argument);
        } else {
            self.store_stuck();
            self.current = self.pop();
            if matches!(self.current.code, Code::Alias | Code::Probe(_)) {
                self.current = Closure { code: Code::Index(0), list: self.cons(self.current, None) };
            }
            self.waiting = self.stack.len();
        }
        self.collect();
    }
}

impl Linked<'_> {
    fn pop(&mut self) -> Closure {
        self.stack.pop().expect("the rule has seen an entry")
    }

    fn top(&self) -> Option<Code> {
        self.stack[self.waiting..].last().map(|entry| entry.code)
    }

    fn go(&mut self, transition: &'static str, to: &Node) -> Step {
        self.current.code = Code::Node(to.id());
        Ok(transition)
    }

    fn bind(&mut self, closure: Closure) {
        self.current.list = self.cons(closure, self.current.list);
    }

    /// The arguments of the head variable.
    fn head(&self) -> Final {
        let is_argument = |entry: &&Closure| entry.code != Code::Update;
        Final::Head { args: self.stack[self.waiting..].iter().filter(is_argument).count() }
    }

    /// The cell of the code, if that is a bound variable.
    fn cell_of(&self, code: Code) -> Option<usize> {
        match (code, self.node(code)) {
            (Code::Index(index), _) => self.without(index),
            (_, Some(node)) if matches!(node.shape(), Shape::Bound(_)) => {
                self.without(node.label.index as usize)
            }
            _ => None,
        }
    }

    /// The same, through an alias.
    fn target_of(&self, code: Code) -> Option<usize> {
        let cell = self.cell_of(code)?;
        let Closure { code, list } = self.cells[cell].closure;
        if code == Code::Alias { list } else { Some(cell) }
    }

    fn is_unevaluated(&self, code: Code) -> bool {
        code == Code::Stuck
            || matches!(self.node(code).map(Node::shape), Some(Shape::App(..) | Shape::Es(..)))
    }

    /// The closure of an argument or value.
    fn close(&self, code: Code) -> Closure {
        match self.cell_of(code) {
            _ if self.kind == Kind::Kam => Closure { code, ..self.current },
            Some(cell) if self.is_unevaluated(self.cells[cell].closure.code) => {
                Closure { code: Code::Alias, list: Some(cell) }
            }
            Some(cell) => self.cells[cell].closure,
            None => {
                Closure { code, list: self.current.list.filter(|_| !self.node(code).is_some_and(is_closed)) }
            }
        }
    }

    /// A transition of either KAM.
    fn reduce(&mut self) -> Step {
        let code = self.current.code;
        match self.node(code).map(Node::shape) {
            None if code == Code::Stuck => {
                self.stack.push(self.close(Code::Index(0)));
                self.current.code = Code::Index(1);
                Ok("sea")
            }
            Some(Shape::App(t, u)) => {
                self.stack.push(self.close(Code::Node(u.id())));
                self.go("sea", t)
            }
            Some(Shape::Es(t, u)) => {
                self.bind(self.close(Code::Node(u.id())));
                self.go("es", t)
            }
            Some(Shape::Lam(t)) => {
                self.top().ok_or(Final::Abstraction)?;
                let top = self.pop();
                if let (Code::Update, Some(cell)) = (top.code, top.list) {
                    self.cells[cell].closure = self.current;
                    return Ok("update");
                }
                self.bind(top);
                self.go("beta", t)
            }
            _ => self.sub(),
        }
    }

    fn sub(&mut self) -> Step {
        let is_bound = |&cell: &usize| !matches!(self.cells[cell].closure.code, Code::Probe(_));
        let cell = self.target_of(self.current.code).filter(is_bound).ok_or_else(|| self.head())?;
        self.current = self.cells[cell].closure;
        if self.kind == Kind::Lazy
            && self.is_unevaluated(self.current.code)
            && self.reached_from(self.stack.iter().map(|entry| entry.list)).contains(&cell)
        {
            self.cells[cell].closure.list = None;
            self.stack.push(Closure { code: Code::Update, list: Some(cell) });
        }
        Ok("sub")
    }

    /// At a head variable, gives each cell under evaluation the application that it came to.
    fn store_stuck(&mut self) {
        let Some(lowest) = self.stack.iter().position(|entry| entry.code == Code::Update) else { return };
        let head = self.target_of(self.current.code).map(|cell| self.cells[cell].closure);
        let mut stuck = head.unwrap_or(Closure { list: None, ..self.current });
        for at in (lowest..self.stack.len()).rev() {
            let entry = self.stack[at];
            if let (Code::Update, Some(cell)) = (entry.code, entry.list) {
                self.cells[cell].closure = stuck;
                continue;
            }
            let function = self.cons(stuck, None);
            stuck = Closure { code: Code::Stuck, list: self.cons(entry, function) };
            if self.is_unevaluated(entry.code) {
                self.stack[at] = Closure { code: Code::Alias, ..stuck };
            }
        }
        self.stack.retain(|entry| entry.code != Code::Update);
    }

    fn here(&self) -> &Node {
        self.node(self.current.code).expect("the JAM is at a node")
    }

    /// A transition of the JAM going down.
    fn descend(&mut self) -> Step {
        let (position, node) = (self.current, &self.term.nodes()[self.here().id()]);
        match node.shape() {
            Shape::App(t, _) => {
                self.push_bullet(0);
                self.go("dot1", t)
            }
            Shape::Lam(t) => {
                self.top().ok_or(Final::Abstraction)?;
                self.pop();
                self.go("dot2", t)
            }
            Shape::Es(t, _) => self.go("es", t),
            Shape::Free => Err(self.head()),
            Shape::Bound(binder) => {
                let below_binder = ancestors(node).take_while(|outer| outer.id() != binder.id());
                self.current.list = self.without(below_binder.filter(|outer| is_boxed(outer)).count());
                if let Shape::Es(_, u) = binder.shape() {
                    self.bind(position);
                    return self.go("var2", u);
                }
                self.stack.push(position);
                self.down = false;
                self.go("var", binder)
            }
        }
    }

    /// Where the tape has its one position, going up.
    fn sought(&self) -> usize {
        self.stack.iter().rposition(|entry| entry.code != Code::Bullet).expect("it looks for an argument")
    }

    /// And going up.
    fn climb(&mut self) -> Step {
        let node = &self.term.nodes()[self.here().id()];
        let head = Final::Head { args: self.sought() - self.waiting };
        let Some(parent) = node.parent() else { return Err(head) };
        match (parent.shape(), self.current.list.filter(|_| is_boxed(node))) {
            (_, Some(top)) if matches!(self.cells[top].closure.code, Code::Probe(_)) => Err(head),
            (_, Some(top)) => {
                self.current = self.cells[top].closure;
                Ok("jmp")
            }
            (Shape::App(..), _) if self.top() == Some(Code::Bullet) => {
                self.pop();
                self.go("dot3", parent)
            }
            (Shape::App(_, u), _) => {
                let position = self.pop();
                self.bind(position);
                self.down = true;
                self.go("arg", u)
            }
            (Shape::Lam(_), _) => {
                self.push_bullet(0);
                self.go("dot4", parent)
            }
            _ => self.go("es2", parent),
        }
    }

    /// Sends the token up from a head variable, with a question under as many bullets as arguments come before.
    fn ask(&mut self, Argument { index, is_last, binders }: Argument) {
        let found = if self.down { self.current } else { self.stack[self.sought()] };
        self.stack.truncate(self.waiting);
        self.current = if index == 0 { found } else { self.pop() };
        self.stack.extend((!is_last).then_some(self.current));
        (self.waiting, self.down) = (self.stack.len(), false);
        self.stack.push(Closure { code: Code::Probe(binders), list: None });
        (0..index).for_each(|_| self.push_bullet(0));
    }
}

/// The node first.
fn ancestors(node: &Node) -> impl Iterator<Item = &Node> {
    std::iter::successors(Some(node), |inner| inner.parent())
}

/// Whether it is an argument or a value.
fn is_boxed(node: &Node) -> bool {
    matches!(node.label.side, Side::Argument | Side::EsValue)
}

/// Whether no binder above the node has a variable in it.
fn is_closed(root: &Node) -> bool {
    let mut pending = vec![root];
    while let Some(node) = pending.pop() {
        match node.shape() {
            Shape::Bound(binder) if binder.id() < root.id() => return false,
            Shape::Lam(t) => pending.push(t),
            Shape::App(t, u) | Shape::Es(t, u) => pending.extend([t, u]),
            Shape::Bound(_) | Shape::Free => {}
        }
    }
    true
}
