//! What a study chooses where the user has not: the goal, the machines and the fixed points.

use std::path::Path;

use anyhow::{Result, bail};
use liam_engine::Machine;
use liam_engine::syntax::Fix;

use super::batches::{Batches, at_sizes};
use crate::batch::measure::Repeat;
use crate::batch::memory_cap;
use crate::command::work::Work;
use crate::corpus::{self, Corpus, PendingTerm};
use crate::plan::{Machines, Param, Space};
use crate::show::{self, distinct, plain, shell_word};
use crate::study::Schedule;

/// The KAM's cells cannot be predicted, so it is also run.
const MACHINES: [Machine; 5] =
    [Machine::IAM_PREDICT, Machine::KAM, Machine::KAM_PREDICT, Machine::SPACE_KAM_PREDICT, Machine::LAZY_KAM];

const HOW_TO_GIVE_N: &str = "\
A study needs a size n. Put it in braces, where it is a Church numeral from which an input is computed:
  import \"std\"
  main = f {n}              -- or f {scott n}, f {binary n}, f {descending n}
To leave the file as it is:  liam study --with FILE --with std -e 'f {scott n}' -o FOLDER
For a Turing machine:        liam study FILE.tm --tape '1{n}' -o FOLDER";

/// The program under each fixed point, with results files in `folder`.
pub fn variants(mut work: Work, folder: &Path) -> Result<Vec<Batches>> {
    if work.inputs.list.is_empty() {
        bail!("no program given; name a file, or try --with std -e 'scott_add {{scott n}} {{scott n}}'");
    } else if work.inputs.flags.family.is_some() {
        bail!(
            "a study chooses its sizes, and the terms of --family have theirs; use `liam bench` and `liam report`"
        );
    } else if work.retry.is_some() {
        bail!("--retry is for `liam bench`; a study goes on by itself, with a larger --budget");
    }
    let sizes = take_sizes(&mut work);
    let (name, given) = sizes.as_ref().map_or(("n", None), |param| (&*param.name, Some(&param.values[..])));
    let first = Param::new(name, vec![given.and_then(|sizes| sizes.iter().min().copied()).unwrap_or(1)]);
    choose_the_family(&mut work, &first)?;
    fill_in_choices(&mut work);
    let corpus = at_sizes(&work, first.clone()).corpus()?;
    let entry = only_item(&corpus).entry;
    let (machines, fixed) = (entry.plan.machine_names(), entry.shaping.fix);
    let repeats = if let Repeat::Times(times) = work.repeat { times.into() } else { 2.0 };
    let weight = repeats + if entry.plan.counts_bits() { 1.5 } else { 0.0 };
    let under = |fix: Option<Fix>| {
        let mut work = work.clone();
        work.inputs.shaping.fix = fix.or(work.inputs.shaping.fix);
        work
    };
    let term = |fix| -> Result<_> {
        let corpus = show::progress::quietly(|| at_sizes(&under(fix), first.clone()).corpus())?;
        Ok(corpus::digest(&memory_cap::load(&only_item(&corpus))?.term))
    };
    let both = [Fix::Curry, Fix::Inlining].map(Some);
    let own = term(None)?;
    let fixes = if fixed.is_none() && term(both[1])? != own { &both[..] } else { &[None] };
    let variant = |&fix: &Option<Fix>| {
        let schedule = Schedule::new(given, &machines, weight);
        Batches::new(under(fix), name, fix.or(fixed), folder, machines.clone(), schedule)
    };
    Ok(fixes.iter().map(variant).collect())
}

/// Removes the parameter that gives the sizes, if one does. The others keep their single values.
fn take_sizes(work: &mut Work) -> Option<Param> {
    let params = &mut work.inputs.shaping.param;
    let at = params.iter().position(|param| param.values.len() > 1);
    at.or(params.iter().position(|param| param.name == "n")).map(|at| params.remove(at))
}

fn only_item(corpus: &Corpus) -> PendingTerm<'_> {
    corpus.items().next().expect("a family has been chosen")
}

/// Fails unless the input has one family, and leaves out its other terms.
fn choose_the_family(work: &mut Work, first: &Param) -> Result<()> {
    let corpus = show::progress::quietly(|| at_sizes(work, first.clone()).corpus())?;
    if corpus.has_streams()
        || work.inputs.shaping.input.as_ref().is_some_and(|input| input.as_os_str() == "-")
    {
        bail!("a study reads its input many times; put it in a file");
    }
    let items: Vec<PendingTerm<'_>> = corpus.items().take(1000).collect();
    items.iter().try_for_each(PendingTerm::fault)?;
    let members: Vec<(String, u32)> = items.iter().filter_map(|pending| pending.family(None)).collect();
    match &distinct(members.iter().map(|(family, _)| family))[..] {
        [] => {
            // A slip in the text may be why its n was not seen.
            items.iter().take(1).try_for_each(|pending| memory_cap::load(pending).map(drop))?;
            bail!("no term has {{{}}}. {HOW_TO_GIVE_N}", first.name)
        }
        [family] if members.len() > 1 || members[0].1 != first.values[0] => {
            bail!(
                "{} has sizes of its own, and a study chooses them; use `liam bench` and `liam report`",
                plain(family)
            )
        }
        [family] if items.len() > 1 => {
            show::note(format_args!("Only {} has a size, so the other terms are left out.", plain(family)));
            work.filter = vec![format!("{family}/")];
        }
        [_] => {}
        [one, other, ..] => bail!(
            "a study is of one family, and {} is a second; choose one, as with --name {}",
            plain(other),
            shell_word(&plain(one))
        ),
    }
    Ok(())
}

fn fill_in_choices(work: &mut Work) {
    let choices = &mut work.choices;
    choices.nf |= choices.goal().is_none();
    choices.space.get_or_insert(Space::Bits);
    let mut machines = MACHINES.to_vec();
    // A Turing machine gives the IAM's steps so many digits that exact ones soon take too long.
    machines.extend(work.inputs.shaping.tape.as_ref().map(|_| Machine::IAM_ESTIMATE));
    choices
        .machines
        .get_or_insert(Machines::WithOthers(machines, work.externals.names().map(str::to_owned).collect()));
}
