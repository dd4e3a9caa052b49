//! From results files to programs with their laws, for the commands that need them.

use anyhow::{Result, bail};

use crate::analysis::{self, Families, Program};
use crate::results::{Files, TermRuns};
use crate::show;

/// Shows `each` every term as well, and warns of all that a reader must know. With `filters`, only the families
/// whose name contains one are kept; `overlays` choose families to take as variants of one program.
pub fn read(
    files: &mut Files,
    filters: &[String],
    overlays: &[String],
    mut each: impl FnMut(&[TermRuns]),
) -> Result<Vec<Program>> {
    let mut families = Families::default();
    let is_wanted = |name: &str| filters.is_empty() || filters.iter().any(|text| name.contains(text));
    files.for_each_term(|terms| {
        let wanted = terms.iter().filter(|term| term.member().is_none_or(|(name, _)| is_wanted(name)));
        wanted.for_each(|term| families.add(term));
        each(&terms);
    })?;
    files.cautions.extend(families.omissions.cautions());
    files.cautions.iter().for_each(show::warning);
    let chooses = |text: &String| families.all.iter().filter(|family| family.name.contains(text)).count();
    if let Some(text) = overlays.iter().find(|text| chooses(text) < 2) {
        bail!("--overlay {}: fewer than two families have a name that contains this", show::plain(text));
    }
    Ok(analysis::programs(families.all, overlays))
}
