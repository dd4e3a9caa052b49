//! Keeps what braces come to, so that the members of a family do not each compute it.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use hashbrown::HashMap;

use super::definition::Key;
use super::remark::Remark;
use crate::Term;
use crate::syntax::Statement;

/// The normal form in a pair of braces, or why there is none.
pub(super) type Outcome = Result<Arc<Term>, Remark>;

/// The parameters that a pair of braces depends on, by their rank, with their values.
pub(super) type Given = Vec<(usize, u32)>;

/// One term of a program, with the values of its parameters.
#[derive(Clone, Copy)]
pub(super) struct Member<'a> {
    pub statement: &'a Statement,
    pub parameters: &'a [(&'a str, u32)],
}

#[derive(Default)]
pub(super) struct Computed(Mutex<Kept>);

#[derive(Default)]
struct Kept {
    of_definitions: Slots,
    /// Each with the term's place and text.
    of_terms: VecDeque<(usize, String, Slots)>,
}

/// The members of a family are loaded together, so only the last few terms keep their braces.
const RECENT_TERMS: usize = 16;

/// By the braces, and by the names of the parameters, which hide definitions.
type Slots = HashMap<(Key, String), Slot>;

enum Slot {
    /// Whoever comes while it is being computed waits for it.
    Shared(Given, Arc<OnceLock<Outcome>>),
    /// It has been asked for under two values of a parameter, so keeping it would only take memory.
    Varying,
}

impl Computed {
    fn with_slots<T>(
        &self,
        key: Key,
        member: Member<'_>,
        work: impl FnOnce(&mut Slots, (Key, String)) -> Option<T>,
    ) -> Option<T> {
        let Member { statement, parameters } = member;
        if key.definition.is_none() && parameters.is_empty() {
            return None;
        }
        let label = (key, parameters.iter().flat_map(|&(name, _)| [name, " "]).collect());
        let Kept { of_definitions, of_terms } = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if key.definition.is_some() {
            return work(of_definitions, label);
        }
        let place = statement.viewpoint();
        let known = of_terms.iter().position(|(at, text, _)| *at == place && *text == statement.text);
        let term = known.and_then(|rank| of_terms.remove(rank));
        of_terms.truncate(RECENT_TERMS - 1);
        of_terms.push_front(term.unwrap_or_else(|| (place, statement.text.clone(), Slots::new())));
        work(&mut of_terms[0].2, label)
    }

    /// What these braces came to for an earlier member, if they come to the same for this one.
    pub fn recall(&self, key: Key, member: Member<'_>) -> Option<(Given, Outcome)> {
        self.with_slots(key, member, |slots, label| {
            let Slot::Shared(given, outcome) = slots.get(&label)? else { return None };
            let is_same = given.iter().all(|&(rank, value)| member.parameters[rank].1 == value);
            Some((given.clone(), outcome.get().filter(|_| is_same)?.clone()))
        })
    }

    /// Calls `compute`, unless another member has with the same `given` values.
    pub fn once(
        &self,
        key: Key,
        member: Member<'_>,
        given: &Given,
        compute: impl FnOnce() -> Outcome,
    ) -> Outcome {
        let shared = self.with_slots(key, member, |slots, label| {
            match slots.entry(label).or_insert_with(|| Slot::Shared(given.clone(), Arc::default())) {
                Slot::Shared(known, outcome) if known == given => Some(outcome.clone()),
                slot => {
                    *slot = Slot::Varying;
                    None
                }
            }
        });
        shared.unwrap_or_default().get_or_init(compute).clone()
    }
}
