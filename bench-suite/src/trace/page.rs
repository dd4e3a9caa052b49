//! A page that draws the term as a tree and steps the token over it.

use anyhow::{Result, bail};
use askama::Template;
use liam_engine::{Node, Shape};
use serde_json::json;

use super::{Row, Trace};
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

pub fn render(trace: &Trace<'_>, name: &str, rows: &[Row], summary: &str) -> Result<String> {
    if trace.term.size() > MOST_NODES {
        bail!(
            "a tree of {} nodes is too large to draw (the most is {MOST_NODES}); drop -o for a table",
            trace.term.size()
        );
    } else if rows.iter().any(|row| row.position.is_none()) {
        bail!("the page is for iam and kam; drop -o for a table");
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
    let state = |row: &Row| json!({ "step": row.step, "transition": row.transition, "cells": row.cells, "down": row.down, "at": row.position });
    let nodes: Vec<serde_json::Value> = trace.term.nodes().iter().map(node).collect();
    let states: Vec<serde_json::Value> = rows.iter().map(state).collect();
    let data = escape::script(&json!({ "nodes": nodes, "columns": trace.columns(), "states": states }));
    Ok(Page { name, machine: trace.machine.name(), summary, data }.render()?)
}
