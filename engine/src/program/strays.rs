//! Terms that were probably meant as something else: a definition, the rest of one, or a comment.

use hashbrown::HashSet;

use super::definition::Place;
use super::scope::Program;
use super::skipped::Skipped;
use crate::syntax::code::UNDEFINED;
use crate::syntax::diagnostic::quote;
use crate::syntax::tree::Raw;
use crate::syntax::words::{Word, Written, words};
use crate::syntax::{Diagnostic, Follows, Role, Statement};

const COMMENT: &str = "after code, a comment starts with `--`";

impl Program {
    fn defines(&self, name: &str) -> bool {
        self.find(name, usize::MAX).is_some()
    }

    fn words<'s>(&self, statement: &'s Statement) -> Vec<Word<'s>> {
        let is_whole = |word: &str| self.defines(word);
        words(&statement.text, self.file.letters.then_some(&is_whole))
    }

    /// Takes note of a library's `others`, which are its terms and commands, and of its broken definitions.
    pub(super) fn survey(&self, others: &[Statement]) -> Skipped {
        let mut skipped = Skipped::new(&self.file.label);
        for (statement, error) in self.broken() {
            skipped.add(statement, &words(&statement.text, None), error.message.clone());
        }
        for statement in others {
            if let Some((definition, warning)) = self.continued(statement) {
                skipped.cut_short.entry(definition).or_insert_with(|| self.file.remark(statement, warning));
                continue;
            }
            let words = words(&statement.text, None);
            if let Some(reason) = self.why_not_understood(statement, &words) {
                skipped.add(statement, &words, reason);
            }
        }
        skipped
    }

    /// A library may have terms of its own, as examples, and words after a `;`, as comments.
    fn why_not_understood(&self, statement: &Statement, words: &[Word<'_>]) -> Option<String> {
        let may_define = words.iter().any(|word| word.written == Written::Defined);
        if statement.role == Role::Command {
            return may_define.then(|| "commands are skipped".into());
        } else if statement.follows == Follows::Semicolon && !may_define {
            return None;
        }
        let first = words.first()?;
        let is_example = match first.written {
            Written::Variable => self.defines(first.name),
            written => written == Written::Bound,
        };
        match self.file.parse(statement, &|word| self.defines(word), false) {
            Err(error) => Some(error.message),
            Ok(_) if is_example => None,
            Ok(_) => Some("it is read as a term, and a definition is written `name = t`".into()),
        }
    }

    /// The definition above `term`, with a warning, if the term uses a variable that only that binds.
    pub(super) fn continued(&self, term: &Statement) -> Option<(Place, Diagnostic)> {
        let Follows::Definition { apart } = term.follows else { return None };
        let place = self.definition_above(term.offset)?;
        let (defined, words) = (self.get(place).1, self.words(term));
        // `k x y` below `k x y = x` is a test of it, and so is any call that stands apart.
        let first = words.first()?.name;
        if first == defined.name || (apart && self.defines(first)) {
            return None;
        }
        let tree = &defined.body.as_ref().ok()?.code.tree;
        let binder = |node: Raw| match node {
            Raw::Lam { name, .. } | Raw::Let { name, .. } => Some(tree.names.get(name)),
            _ => None,
        };
        let mut binders: HashSet<&str> = tree.iter().filter_map(binder).collect();
        for word in words.iter().filter(|word| word.written != Written::Variable) {
            binders.remove(word.name);
        }
        let word = words.iter().find(|word| binders.contains(word.name) && !self.defines(word.name))?;
        let message = format!(
            "{} is bound in the definition of {} above, which ends before this line; indent the line if it continues it",
            quote(word.name),
            quote(&defined.name)
        );
        Some((place, Diagnostic::new(word.span.clone(), message)))
    }

    /// `error`, with what the rest of the program tells about its cause.
    pub(super) fn explained(&self, statement: &Statement, mut error: Diagnostic) -> Diagnostic {
        if statement.is_term() && self.aside(statement).is_some() && !error.message.contains(COMMENT) {
            error.message += &format!("; {COMMENT}");
        }
        if error.message.contains(UNDEFINED) { self.with_later_definition(statement, error) } else { error }
    }

    /// A better error, if the operator, or the word that a split `?` ends, is defined elsewhere.
    fn with_later_definition(&self, statement: &Statement, error: Diagnostic) -> Diagnostic {
        let word =
            words(&statement.text, None).into_iter().find(|word| word.span.contains(&error.span.start));
        let found = word.and_then(|word| Some((self.get(self.find(word.name, usize::MAX)?), word)));
        let Some(((file, defined), word)) = found else { return error };
        let (name, line) = (quote(word.name), defined.statement.line);
        let message = format!(
            "{name} is defined only at {}:{line}; define or import it above, or pass `--any-order`",
            file.label
        );
        Diagnostic::new(word.span, message)
    }

    /// A warning, if `term` follows a `;` and has only undefined words.
    pub(super) fn aside(&self, term: &Statement) -> Option<Diagnostic> {
        if term.follows != Follows::Semicolon {
            return None;
        }
        let words = self.words(term);
        let is_unknown = |word: &Word<'_>| word.written == Written::Variable && !self.defines(word.name);
        let message = format!("these words are read as a term, as `;` only ends the one before; {COMMENT}");
        let span = words.first()?.span.start..words.last()?.span.end;
        words.iter().all(is_unknown).then(|| Diagnostic::new(span, message))
    }
}
