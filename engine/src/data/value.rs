//! Normal forms in the encodings of the standard library, in words.

use super::stream::{Ending, each_item};
use super::view::{View, is_hole, view};
use crate::{Node, Shape, Term};

/// Encodings overlap, so all the items of a list are read in one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Atom {
    Boolean,
    Church,
    Scott,
    Binary,
    Word,
}

/// The most lists around an atom.
const DEEPEST: usize = 3;

/// The numeral, boolean, word or list of them that `term` is, such as `Scott [0, 1, 2]`. What was not
/// computed is `…`.
pub fn describe(term: &Term) -> Option<String> {
    let root = term.root();
    match view(term, root, 2) {
        View::Hole => return None,
        View::Case(0, arguments) if arguments.is_empty() => return Some("true, Scott 0 or []".into()),
        View::Case(1, arguments) if arguments.is_empty() => return Some("false, or Church 0".into()),
        _ => {}
    }
    let atoms = [
        (Atom::Boolean, ""),
        (Atom::Church, "Church "),
        (Atom::Scott, "Scott "),
        (Atom::Binary, "binary "),
        (Atom::Word, "word "),
    ];
    let readings = (0..=DEEPEST).flat_map(|lists| atoms.map(|(atom, name)| (lists, atom, name)));
    readings.into_iter().find_map(|(lists, atom, name)| {
        let mut text = name.to_owned();
        write(term, root, lists, atom, &mut text).map(|()| text)
    })
}

/// Writes `node` as `lists` lists around atoms.
fn write(term: &Term, node: &Node, lists: usize, atom: Atom, out: &mut String) -> Option<()> {
    if lists == 0 {
        let cut = has_hole(term, node);
        *out += &if cut { "…".into() } else { read(term, node, atom)? };
        return (!cut || node.parent().is_some()).then_some(());
    }
    let (items, cut) =
        scott_list(term, node).or_else(|| church_list(term, node)).or_else(|| stream(term, node))?;
    out.push('[');
    for (rank, item) in items.iter().enumerate() {
        out.push_str(if rank == 0 { "" } else { ", " });
        write(term, item, lists - 1, atom, out)?;
    }
    if cut && !out.ends_with('…') {
        out.push_str(if items.is_empty() { "…" } else { ", …" });
    }
    out.push(']');
    Some(())
}

/// An atom is a chain of last arguments, which a hole can only end.
fn has_hole(term: &Term, mut node: &Node) -> bool {
    loop {
        node = match node.shape() {
            Shape::Lam(body) => body,
            Shape::App(function, argument) if matches!(function.shape(), Shape::Bound(_)) => argument,
            _ => return is_hole(term, node),
        };
    }
}

fn read(term: &Term, node: &Node, atom: Atom) -> Option<String> {
    Some(match atom {
        Atom::Boolean => {
            cases(term, node, 2, None).and_then(|(_, end)| ["true", "false"].get(end).copied())?.into()
        }
        Atom::Church => church(node, 0).filter(|(_, end)| is_bound_by(end, node.left()))?.0.to_string(),
        Atom::Scott => cases(term, node, 2, Some(0))?.0.len().to_string(),
        Atom::Binary => {
            let (bits, _) = cases(term, node, 3, Some(2)).filter(|(bits, _)| bits.last() != Some(&0))?;
            num_bigint::BigUint::from_radix_le(&bits, 2).filter(|_| bits.len() <= 1 << 16)?.to_string()
        }
        Atom::Word => {
            let (letters, _) = cases(term, node, 3, Some(2))?;
            format!("\"{}\"", letters.iter().map(|letter| char::from(b'0' + letter)).collect::<String>())
        }
    })
}

/// Follows Scott-encoded constructors of one argument each, up to the constant `end`. With no `end`,
/// there must be only a constant. Gives the constructors passed, and the constant.
fn cases(term: &Term, mut node: &Node, constructors: usize, end: Option<usize>) -> Option<(Vec<u8>, usize)> {
    let mut passed = Vec::new();
    loop {
        let View::Case(case, arguments) = view(term, node, constructors) else { return None };
        match arguments[..] {
            [] if end.is_none_or(|end| end == case) => return Some((passed, case)),
            [rest] if end.is_some_and(|end| end != case) => node = rest,
            _ => return None,
        }
        passed.push(case as u8);
    }
}

fn is_bound_by(node: &Node, binder: &Node) -> bool {
    matches!(node.shape(), Shape::Bound(found) if found.id() == binder.id())
}

/// Under `λf. λx.`, passes each `f` with `items` arguments before its last. Gives how many, and the rest.
fn church(top: &Node, items: usize) -> Option<(usize, &Node)> {
    let Shape::Lam(inner) = top.shape() else { return None };
    let Shape::Lam(mut body) = inner.shape() else { return None };
    let mut count = 0;
    while let Shape::App(mut function, rest) = body.shape() {
        if let (1, Shape::App(head, _)) = (items, function.shape()) {
            function = head;
        } else if items == 1 {
            return None;
        }
        (count, body) = is_bound_by(function, top).then_some((count + 1, rest))?;
    }
    Some((count, body))
}

/// The items, and whether the rest is cut.
type List<'t> = Option<(Vec<&'t Node>, bool)>;

fn church_list<'t>(term: &Term, top: &'t Node) -> List<'t> {
    let (count, end) = church(top, 1)?;
    let cells = std::iter::successors(Some(top.left().left()), |cell| Some(cell.right()));
    let items = cells.take(count).map(|cell| cell.left().right()).collect();
    (is_bound_by(end, top.left()) || is_hole(term, end)).then(|| (items, is_hole(term, end)))
}

fn scott_list<'t>(term: &Term, mut node: &'t Node) -> List<'t> {
    let mut items = Vec::new();
    loop {
        match view(term, node, 2) {
            View::Hole => return Some((items, true)),
            View::Case(0, arguments) if arguments.is_empty() => return Some((items, false)),
            View::Case(1, arguments) if arguments.len() == 2 => {
                items.push(arguments[0]);
                node = arguments[1];
            }
            _ => return None,
        }
    }
}

fn stream<'t>(term: &Term, node: &'t Node) -> List<'t> {
    let mut items = Vec::new();
    let (ending, _) = each_item(term, node, view, |item| {
        items.push(item);
        Ok(())
    });
    matches!(ending, Ending::Whole | Ending::Cut).then_some((items, ending == Ending::Cut))
}
