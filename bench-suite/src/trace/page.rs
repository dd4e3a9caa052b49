//! A page that draws the term as a tree and steps the token over it.

use anyhow::{Result, bail};
use askama::Template;
use liam_engine::{Machine, Node, Shape};
use serde_json::{Value, json};

use super::rows::{Row, Trace};
use super::scene::{IAM_COLUMNS, KAM_COLUMNS};
use crate::show::escape;

/// A larger tree cannot be read.
const MOST_NODES: usize = 5000;

#[derive(Template)]
#[template(path = "trace.html")]
struct Page<'a> {
    name: &'a str,
    machine: &'a str,
    summary: &'a str,
    data: String,
}

/// Each state comes with the first of the page's states at which it is shown.
fn run<'a>(machine: Machine, columns: &[&str], rows: impl Iterator<Item = (usize, &'a Row)>) -> Value {
    let state = |(from, row): (usize, &Row)| {
        let Row { step, transition, cells, down, position, drawing, .. } = row;
        json!({ "from": from, "step": step, "transition": transition, "cells": cells, "down": down, "at": position, "drawing": drawing })
    };
    let states: Vec<Value> = rows.map(state).collect();
    let token = !machine.has_environments();
    let lists = if token { &IAM_COLUMNS[2..] } else { &KAM_COLUMNS[1..] };
    json!({ "machine": machine.name(), "token": token, "lists": lists, "columns": columns, "states": states })
}

pub fn render(trace: &Trace<'_>, name: &str, rows: &[Row], summary: &str) -> Result<String> {
    if trace.term.size() > MOST_NODES {
        bail!(
            "a tree of {} nodes is too large to draw (the most is {MOST_NODES}); drop -o for a table",
            trace.term.size()
        );
    } else if rows.iter().any(|row| row.position.is_none()) {
        bail!("the page is for iam, kam and space-kam; drop -o for a table");
    }
    let node = |node: &Node| {
        let name = trace.term.name(node).unwrap_or_default();
        let (label, binder) = match node.shape() {
            Shape::Bound(binder) => (name.to_owned(), Some(binder.id())),
            Shape::Lam(_) => (format!("λ{name}"), None),
            Shape::App(..) => ("@".to_owned(), None),
            Shape::Es(..) => (format!("[{name}←]"), None),
            _ => (name.to_owned(), None),
        };
        json!({ "label": label, "parent": node.parent().map(Node::id), "binder": binder })
    };
    let nodes: Vec<Value> = trace.term.nodes().iter().map(node).collect();
    let own = run(trace.machine, &trace.columns(), rows.iter().enumerate());
    let beside = rows.iter().enumerate().filter_map(|(at, row)| Some((at, row.beside.as_deref()?)));
    let has_kam = beside.clone().next().is_some();
    let runs: Vec<Value> =
        [own].into_iter().chain(has_kam.then(|| run(Machine::KAM, &KAM_COLUMNS, beside))).collect();
    let data = escape::script(&json!({ "nodes": nodes, "runs": runs }));
    Ok(Page { name, machine: trace.machine.name(), summary, data }.render()?)
}
