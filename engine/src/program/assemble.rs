//! Puts a term together from its pieces, computing its braces first.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::computed::{Given, Member};
use super::definition::Key;
use super::lets::Lets;
use super::needs::{Piece, Request, Sense};
use super::remark::Remark;
use crate::syntax::diagnostic::check_size;
use crate::syntax::emit::{Emitter, Meaning, Witness, group_size};
use crate::syntax::is_operator;
use crate::{Answer, Goal, Limit, Machine, Node, Term};

/// A witness that also knows which text the next nodes come from.
pub(super) trait Follower<'a>: Witness {
    fn enter(&mut self, _piece: Piece<'a>) {}
}

impl Follower<'_> for () {}

/// The normal form in a pair of braces.
struct Value {
    term: Arc<Term>,
    given: Given,
}

pub(super) struct Assembler<'a> {
    request: &'a Request<'a>,
    values: HashMap<Key, Value>,
    pub warnings: Vec<Remark>,
}

impl<'a> Assembler<'a> {
    pub fn new(request: &'a Request<'a>) -> Self {
        Self { request, values: HashMap::new(), warnings: Vec::new() }
    }

    /// The request's term. Its names may capture, if the flag is set.
    pub fn term<W: Follower<'a>>(&mut self, follower: W) -> Result<(Term, bool, W), Remark> {
        let lets = self.request.lets(Key::TERM)?;
        self.compute(lets.pieces().flat_map(|piece| piece.braces()).collect())?;
        let (term, follower) = self.join(&lets, follower)?;
        self.warnings.splice(0..0, self.request.program.notes.iter().cloned());
        Ok((term, !lets.bindings.is_empty() || !self.values.is_empty(), follower))
    }

    /// Computes these braces, each after those that it needs.
    fn compute(&mut self, mut pending: Vec<Key>) -> Result<(), Remark> {
        let Request { program, statement, parameters, .. } = *self.request;
        let (member, mut begun) = (Member { statement, parameters }, HashSet::new());
        pending.reverse();
        while let Some(key) = pending.pop() {
            if self.values.contains_key(&key) {
                continue;
            } else if let Some((given, term)) = program.computed.recall(key, member) {
                self.values.insert(key, Value { term: term?, given });
                continue;
            }
            let lets = self.request.lets(key)?;
            let inner = lets.pieces().flat_map(|piece| piece.braces());
            let missing: Vec<Key> = inner.filter(|inner| !self.values.contains_key(inner)).collect();
            if missing.is_empty() {
                let given = self.given(&lets);
                let compute = || self.join(&lets, ()).and_then(|(term, ())| self.normalise(lets.body, &term));
                let term = program.computed.once(key, member, &given, compute)?;
                self.values.insert(key, Value { term, given });
            } else if begun.insert(key) {
                pending.extend([key].into_iter().chain(missing));
            } else {
                return Err(lets
                    .body
                    .refusal("these braces need their own value, through a definition".into()));
            }
        }
        Ok(())
    }

    fn given(&self, lets: &Lets<'_>) -> Given {
        let mut given = Given::new();
        for piece in lets.pieces() {
            for (_, sense) in self.request.senses(piece) {
                if let Sense::Parameter(rank) = sense {
                    given.push((rank, self.request.parameters[rank].1));
                }
            }
            given.extend(piece.braces().flat_map(|key| &self.values[&key].given));
        }
        given.sort_unstable();
        given.dedup();
        given
    }

    fn normalise(&self, piece: Piece<'_>, term: &Term) -> Result<Arc<Term>, Remark> {
        let limits = self.request.program.options.limits;
        let outcome = Machine::LAZY_KAM.run(term, Goal::NormalForm, limits).expect("this machine normalises");
        let budget = match outcome.answer {
            Answer::Normal(term) => return Ok(term.into()),
            Answer::Limit(Limit::Steps) => format!("{} steps (see `--max-brace-steps`)", limits.steps),
            Answer::Limit(Limit::Time) => format!("{} s", limits.time.as_secs_f64()),
            _ => format!("{} MiB", limits.bytes >> 20),
        };
        // A slip is the likely cause, and an error leaves no room for warnings.
        let slip = self.warnings.last().map_or(String::new(), |warning| format!("; {}", warning.message));
        Err(piece.refusal(format!("these braces reach no normal form within {budget}{slip}")))
    }

    /// What each open name stands for, piece by piece.
    fn meanings(&self, lets: &Lets<'a>) -> Result<Vec<Meaning>, Remark> {
        let mut defined = HashMap::new();
        for (group, depth) in lets.bindings.iter().zip(0..) {
            let count = group.len() as u32;
            let meaning = |rank: u32| {
                if count == 1 { Meaning::Bound(depth) } else { Meaning::Member { depth, rank, count } }
            };
            defined.extend(group.iter().map(|piece| piece.key).zip((0..).map(meaning)));
        }
        let mut meanings = Vec::new();
        for piece in lets.pieces() {
            for (outer, sense) in self.request.senses(piece) {
                meanings.push(match sense {
                    Sense::Defined(place) => defined[&Key::top(place)],
                    Sense::Parameter(rank) => {
                        self.request.numeral(piece, outer, Some(self.request.parameters[rank].1))?
                    }
                    Sense::Number(value) => self.request.numeral(piece, outer, value)?,
                    Sense::Free => Meaning::Free,
                });
            }
        }
        Ok(meanings)
    }

    /// The nodes of the term, unless they are too many.
    fn size(&self, lets: &Lets<'a>, meanings: &[Meaning]) -> Result<u64, Remark> {
        let options = &self.request.program.options;
        let binding = |group: &Vec<Piece<'_>>| {
            if group.len() == 1 { 1 } else { 1 + group_size(options.fix, group.len()) }
        };
        let (mut written, mut added) = (lets.bindings.iter().map(binding).sum::<u64>(), 0u64);
        let mut meanings = meanings.iter();
        for piece in lets.pieces() {
            written += piece.unit().size(options.fix);
            added += piece.braces().map(|key| self.values[&key].term.size() as u64 - 1).sum::<u64>();
            for (outer, meaning) in piece.unit().outers.iter().zip(&mut meanings) {
                added += (meaning.size() - 1) * u64::from(outer.occurrences);
            }
        }
        if added > options.limits.bytes / size_of::<Node>() as u64 {
            let most = options.limits.bytes >> 20;
            let cause = if lets.bindings.iter().any(|group| group.len() > 1) {
                "numerals, braces and mutual recursion"
            } else {
                "numerals and braces"
            };
            return Err(lets.body.refusal(format!("its {cause} make this term larger than {most} MiB")));
        }
        check_size(written + added).map_err(|error| lets.body.refusal(error.message))?;
        Ok(written + added)
    }

    fn join<W: Follower<'a>>(&mut self, lets: &Lets<'a>, follower: W) -> Result<(Term, W), Remark> {
        lets.pieces().for_each(|piece| self.request.warn(piece, &mut self.warnings));
        let meanings = self.meanings(lets)?;
        let mut emitter =
            Emitter::new(self.size(lets, &meanings)?, self.request.program.options.fix, follower);
        let mut rest = &meanings[..];
        let mut emit = |emitter: &mut Emitter<W>, piece: Piece<'a>| {
            let own;
            (own, rest) = rest.split_at(piece.unit().outers.len());
            let values: Vec<&Term> = piece.braces().map(|key| &*self.values[&key].term).collect();
            emitter.witness.enter(piece);
            emitter.unit(&piece.body.code, piece.key.brace, own, &values);
        };
        for group in &lets.bindings {
            emitter.witness.enter(group[0]);
            match group[..] {
                [definition] => emitter.substitution(definition.defined_name()),
                _ => emitter.substitution(&group_name(group)),
            }
        }
        emit(&mut emitter, lets.body);
        for group in lets.bindings.iter().rev() {
            if group.len() > 1 {
                begin_group(&mut emitter, group);
            }
            group.iter().rev().for_each(|&piece| emit(&mut emitter, piece));
        }
        Ok(emitter.finish())
    }
}

/// `F (\group. let d1 = …; …; dn = … in \pick. pick d1 … dn)`, but for the values.
fn begin_group<'a, W: Follower<'a>>(emitter: &mut Emitter<W>, group: &[Piece<'a>]) {
    emitter.witness.enter(group[0]);
    emitter.group(&group_name(group));
    for &member in group {
        emitter.witness.enter(member);
        emitter.substitution(member.defined_name());
    }
    emitter.tuple(group.len() as u32);
}

/// After its first two members, as in `even_odd`.
fn group_name(group: &[Piece<'_>]) -> String {
    let words = group.iter().map(Piece::defined_name).filter(|name| !is_operator(name));
    words.chain(["group"]).take(2).collect::<Vec<&str>>().join("_")
}
