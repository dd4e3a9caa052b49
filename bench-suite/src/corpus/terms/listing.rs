//! Lists the terms of an entry, without parsing or generating them.

use std::io;
use std::iter::once;
use std::sync::Arc;

use super::pending::PendingTerm;
use super::recipe::{Recipe, Recipes};
use super::turing::MachineFile;
use crate::corpus::entry::{Entry, TermSource};
use crate::corpus::format::Format;
use crate::corpus::text::Text;

impl Entry {
    pub(in crate::corpus) fn items(&self) -> impl Iterator<Item = PendingTerm<'_>> + Send {
        let recipes: Recipes<'_> = match &self.source {
            _ if self.plan.machines.is_empty() => Box::new(std::iter::empty()),
            TermSource::Broken(reason) => Box::new(once(Recipe::broken(reason.clone()))),
            TermSource::Text(text) => match self.recipes_in_format(text) {
                Ok(recipes) if self.only.is_empty() => recipes,
                Ok(recipes) => self.chosen(recipes),
                Err(error) => Box::new(once(text.unreadable(&error))),
            },
            _ if !self.only.is_empty() => Box::new(self.only.iter().map(|suffix| self.numbered(suffix))),
            TermSource::Family(_, sizes) => Box::new(sizes.iter().map(|&n| Recipe::Number(n.into()))),
            TermSource::Random(..) | TermSource::Closed(_) => {
                Box::new((0..self.generated().unwrap_or(0)).map(Recipe::Number))
            }
        };
        recipes.map(|recipe| PendingTerm { entry: self, index: 0, recipe, group: None })
    }

    fn recipes_in_format<'c>(&'c self, text: &'c Text) -> io::Result<Recipes<'c>> {
        if text.format != Format::Turing {
            return self.recipes(text);
        }
        let param = self.shaping.varying().filter(|param| self.shaping.tape_uses(&param.name));
        Ok(match (MachineFile::read(self, text).map(Arc::new), param) {
            (Err(problem), _) => Box::new(once(Recipe::Broken(Box::new(problem)))),
            (Ok(file), Some(param)) => {
                Box::new(param.values.iter().map(move |&n| Recipe::Turing(file.clone(), Some(n))))
            }
            (Ok(_), None) if text.is_family => {
                let advice = r#"a family's `tape` must use `n`, as in tape = "1{n}""#;
                Box::new(once(Recipe::broken(format!("{}: {advice}", text.label))))
            }
            (Ok(file), None) => Box::new(once(Recipe::Turing(file, None))),
        })
    }

    /// The generated term that `suffix` names, reached without passing the others.
    fn numbered<'c>(&self, suffix: &str) -> Recipe<'c> {
        let exists = |n: &u64| match &self.source {
            TermSource::Family(family, _) => u32::try_from(*n).is_ok_and(|n| family.check(n).is_ok()),
            _ => self.generated().is_some_and(|count| *n < count),
        };
        let number = suffix.strip_prefix('/').and_then(|digits| digits.parse().ok()).filter(exists);
        number.map_or_else(|| self.absent(suffix), Recipe::Number)
    }

    /// The recipes that `only` names, each term or a whole family; then a complaint for each name left.
    fn chosen<'c>(&'c self, mut recipes: Recipes<'c>) -> Recipes<'c> {
        let mut missing: Vec<&String> = self.only.iter().collect();
        Box::new(std::iter::from_fn(move || {
            for recipe in recipes.by_ref() {
                let (term, whole) = (self.suffix(&recipe, false), self.suffix(&recipe, true));
                let names = |suffix: &String| *suffix == term || *suffix == whole;
                if matches!(recipe, Recipe::Broken(_)) || self.only.iter().any(names) {
                    missing.retain(|suffix| !names(suffix));
                    return Some(recipe);
                }
            }
            missing.pop().map(|suffix| self.absent(suffix))
        }))
    }

    fn absent<'c>(&self, suffix: &str) -> Recipe<'c> {
        Recipe::broken(format!(
            "{0} has no term named {0}{suffix}; `liam bench --list` shows the names",
            self.name
        ))
    }
}
