//! Puts a term together from its pieces, computing its braces first.

use std::sync::{Arc, PoisonError};

use hashbrown::HashMap;

use super::needs::{Key, Piece, Request, Sense};
use super::remark::Remark;
use crate::syntax::diagnostic::check_size;
use crate::syntax::emit::{Emitter, Meaning, Witness};
use crate::{Answer, Goal, Limit, Machine, Node, Term};

/// A witness that also knows which text the next nodes come from.
pub(super) trait Follower<'a>: Witness {
    fn enter(&mut self, _piece: Piece<'a>) {}
}

impl Follower<'_> for () {}

/// The normal form in a pair of braces.
struct Value {
    term: Arc<Term>,
    /// Whether it depends on a parameter.
    varies: bool,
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
        let pieces = self.request.pieces(Key::TERM)?;
        self.compute(pieces.iter().flat_map(Piece::braces).collect())?;
        let (term, follower) = self.join(&pieces, follower)?;
        Ok((term, pieces.len() > 1 || !self.values.is_empty(), follower))
    }

    /// Computes these braces, each after those that it needs.
    fn compute(&mut self, mut pending: Vec<Key>) -> Result<(), Remark> {
        pending.reverse();
        while let Some(&key) = pending.last() {
            if self.values.contains_key(&key) || self.recall(key)? {
                pending.pop();
                continue;
            }
            let (pieces, waiting) = (self.request.pieces(key)?, pending.len());
            pending.extend(
                pieces.iter().flat_map(Piece::braces).filter(|inner| !self.values.contains_key(inner)),
            );
            if pending.len() == waiting {
                let varies = pieces.iter().any(|&piece| self.varies(piece));
                let term = self.join(&pieces, ()).and_then(|(term, ())| self.normalise(pieces[0], &term));
                if !varies {
                    self.remember(key, &term);
                }
                self.values.insert(key, Value { term: term?, varies });
            }
        }
        Ok(())
    }

    fn varies(&self, piece: Piece<'_>) -> bool {
        self.request.senses(piece).any(|(_, sense)| matches!(sense, Sense::Parameter(_)))
            || piece.braces().any(|key| self.values[&key].varies)
    }

    fn parameter_names(&self) -> String {
        self.request.parameters.iter().flat_map(|&(name, _)| [name, " "]).collect()
    }

    /// The braces of a definition are computed once for all the terms that need them.
    fn remember(&self, key: Key, term: &Result<Arc<Term>, Remark>) {
        let Key { definition: Some(place), brace: Some(brace) } = key else { return };
        let mut computed = self.request.program.computed.lock().unwrap_or_else(PoisonError::into_inner);
        computed.insert((place, brace, self.parameter_names()), term.clone());
    }

    fn recall(&mut self, key: Key) -> Result<bool, Remark> {
        let Key { definition: Some(place), brace: Some(brace) } = key else { return Ok(false) };
        let computed = self.request.program.computed.lock().unwrap_or_else(PoisonError::into_inner);
        let Some(term) = computed.get(&(place, brace, self.parameter_names())) else { return Ok(false) };
        self.values.insert(key, Value { term: term.clone()?, varies: false });
        Ok(true)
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

    /// `let … in t`, from `t` and then its definitions, the last first. That is their order in the term.
    fn join<W: Follower<'a>>(&mut self, pieces: &[Piece<'a>], follower: W) -> Result<(Term, W), Remark> {
        let (options, definitions) = (&self.request.program.options, &pieces[1..]);
        let depths: HashMap<Key, u32> = definitions.iter().rev().map(|piece| piece.key).zip(0..).collect();
        let (mut meanings, mut written, mut added) = (Vec::new(), definitions.len() as u64, 0u64);
        for &piece in pieces {
            self.request.warn(piece, &mut self.warnings);
            written += piece.unit().size(options.fix);
            added += piece.braces().map(|key| self.values[&key].term.size() as u64 - 1).sum::<u64>();
            for (outer, sense) in self.request.senses(piece) {
                let meaning = match sense {
                    Sense::Defined(place) => Meaning::Bound(depths[&Key::top(place)]),
                    Sense::Parameter(value) => self.request.numeral(piece, outer, Some(value))?,
                    Sense::Number(value) => self.request.numeral(piece, outer, value)?,
                    Sense::Free => Meaning::Free,
                };
                if let Meaning::Number(numerals, n) = meaning {
                    added += (numerals.size(n) - 1) * u64::from(outer.occurrences);
                }
                meanings.push(meaning);
            }
        }
        if added > options.limits.bytes / size_of::<Node>() as u64 {
            let most = options.limits.bytes >> 20;
            return Err(
                pieces[0].refusal(format!("its numerals and braces make this term larger than {most} MiB"))
            );
        }
        check_size(written + added).map_err(|error| pieces[0].refusal(error.message))?;
        let mut emitter = Emitter::new(written + added, options.fix, follower);
        for &piece in definitions.iter().rev() {
            let tree = &piece.body.code.tree;
            emitter.witness.enter(piece);
            emitter.substitution(tree.defines.map_or("_", |name| tree.names.get(name)));
        }
        let mut rest = &meanings[..];
        for &piece in pieces {
            let own;
            (own, rest) = rest.split_at(piece.unit().outers.len());
            let values: Vec<&Term> = piece.braces().map(|key| &*self.values[&key].term).collect();
            emitter.witness.enter(piece);
            emitter.unit(&piece.body.code, piece.key.brace, own, &values);
        }
        Ok(emitter.finish())
    }
}
