//! Warns of options that change nothing.

use liam_engine::program::Program;
use liam_engine::syntax::Statement;

use crate::corpus::entry::{Entry, TermSource};
use crate::corpus::terms::{PendingTerm, Recipe};
use crate::plan::{Param, Shaping};
use crate::show;

/// Whether no term is one that an option affects, as far as the first thousand show.
fn affects_none(entries: &[Entry], affects: impl Fn(&Program, &Statement) -> bool) -> bool {
    // A term that cannot be read draws an error of its own.
    let may_be = |(rank, pending): (usize, PendingTerm<'_>)| match pending.recipe {
        Recipe::Written(written, _) => {
            rank == 1000 || written.scope.with(|program| affects(program, &written.statement))
        }
        Recipe::Broken(_) => true,
        _ => false,
    };
    let texts = entries.iter().filter(|entry| matches!(entry.source, TermSource::Text(_)));
    !entries.iter().any(Entry::is_stream) && !texts.flat_map(Entry::items).enumerate().any(may_be)
}

pub fn warn_of_idle_flags(entries: &[Entry], flags: &Shaping) {
    let machines = || entries.iter().filter(|entry| entry.source.is_turing());
    let has_machine = machines().next().is_some();
    for Param { name, .. } in &flags.param {
        if !machines().any(|entry| entry.shaping.tape_uses(name))
            && affects_none(entries, |program, term| program.uses(term, name))
        {
            let example = if has_machine { format!("--tape '1{{{name}}}'") } else { format!("f {{{name}}}") };
            show::warning(format_args!("no term uses the parameter in braces, as `{example}` would"));
        }
    }
    if !has_machine && (flags.tape.is_some() || flags.encoding.is_some()) {
        show::warning(
            "--tape and --encoding change nothing here, as no input is a Turing machine: see --from",
        );
    }
    let has_fixed_point =
        |entry: &Entry| matches!(entry.source, TermSource::Family(family, _) if family.is_recursive());
    if flags.fix.is_some()
        && !has_machine
        && !entries.iter().any(has_fixed_point)
        && affects_none(entries, |program, term| program.is_recursive(term) != Ok(false))
    {
        show::warning("--fix changes nothing here, as no definition that a term needs uses its own name");
    }
}
