//! The first question: on which families does the IAM save space, by what law, and at what price in time?

use std::cmp::Ordering;

use super::families::FamilyRuns;
use super::finding::{Finding, list};
use super::grid::{Cell, Grid};
use super::measure::Measure;
use super::study::{self, Study};
use crate::laws::{Class, Crossover, Law, Standing};
use crate::results::machines;
use crate::show::number::from_log;
use crate::show::shorten;

/// With more families than this, the laws are left to the table.
const MOST_SPELT_OUT: usize = 3;

/// Counts within 5% of each other, with no law to part them, are about the same.
const NEAR: f64 = 0.021;

/// The first machine, which is the IAM where it was run, against its rivals.
pub struct Savings<'a> {
    studies: &'a [Study<'a>],
    pub subject: &'a str,
    pub rivals: Vec<&'a str>,
}

/// The subject and one rival on one family.
struct Match<'a> {
    name: &'a str,
    cells: [&'a Law; 2],
    steps: [&'a Law; 2],
    space: Standing,
}

impl Match<'_> {
    fn outcome(&self) -> Ordering {
        match self.space {
            Standing::Measured(ratio, _) if ratio.abs() < NEAR => Ordering::Equal,
            standing => standing.order(),
        }
    }

    /// Where the order of cells becomes the final one, if that is not among the first few sizes.
    fn turn(&self) -> Option<Crossover> {
        let (turn, first) = (self.cells[0].crossover(self.cells[1])?, self.cells[0].smallest_size()?);
        (turn.n > first + 2 && turn.order == self.outcome()).then_some(turn)
    }

    fn named(&self) -> String {
        let name = shorten(self.name, 40);
        match self.turn() {
            Some(turn) if turn.order.is_lt() => format!("{name} (from {})", study::size(turn)),
            Some(turn) => format!("{name} (where it saves only below {})", study::size(turn)),
            None => name.into_owned(),
        }
    }

    /// With its rank, from the mildest.
    fn price(&self) -> (u8, &'static str) {
        let [ours, theirs] = self.steps;
        match (ours.against(theirs), ours.class()) {
            (Some(standing), _) if standing.order().is_le() => (0, "For no more steps"),
            (Some(Standing::Factor(_)), _) => (1, "For a constant factor in steps"),
            (Some(Standing::Growth(_)), Class::Superexponential) => (4, "For superexponentially more steps"),
            (Some(Standing::Growth(_)), _) if ours.has_larger_base(theirs) => {
                (3, "For exponentially more steps")
            }
            (Some(Standing::Growth(_)), _) => (2, "For polynomially more steps"),
            _ => (5, "For more steps, by no clear law"),
        }
    }

    fn in_full(&self) -> String {
        let (cells, steps) = (versus(self.cells, "cells"), versus(self.steps, "steps"));
        format!("On {}: {cells}, and {steps}.", self.named())
    }
}

/// `cells 2n against n²`, or by the counts where the laws do not tell the two apart.
fn versus([ours, theirs]: [&Law; 2], unit: &str) -> String {
    let words = |law: &Law| law.leading().unwrap_or_else(|| law.class().name().into());
    match ours.against(theirs) {
        Some(Standing::Measured(ratio, n)) => format!("{}× the {unit} at n = {n}", from_log(ratio)),
        _ => format!("{unit} {} against {}", words(ours), words(theirs)),
    }
}

impl<'a> Savings<'a> {
    pub fn new(studies: &'a [Study<'a>]) -> Option<Self> {
        let owners =
            machines::in_order(studies.iter().flat_map(|study| &study.curves).map(|curve| curve.owner));
        Some(Self { studies, subject: owners.first()?, rivals: machines::rivals(&owners) })
    }

    fn families(&self) -> impl Iterator<Item = (&'a Study<'a>, &'a FamilyRuns)> {
        self.studies
            .iter()
            .flat_map(|study| study.program.variants.iter().map(move |(_, family)| (study, *family)))
    }

    fn versus(&self, study: &'a Study<'a>, family: &'a FamilyRuns, rival: &str) -> Option<Match<'a>> {
        let law = |owner: &str, measure| study.curve(family, owner, measure).map(|curve| &curve.law);
        let laws = |measure| Some([law(self.subject, measure)?, law(rival, measure)?]);
        let (cells, steps) = (laws(Measure::Cells)?, laws(Measure::Steps)?);
        Some(Match { name: &family.name, cells, steps, space: cells[0].against(cells[1])? })
    }

    pub fn findings(&self) -> impl Iterator<Item = Finding> {
        self.rivals.iter().filter_map(|rival| self.finding(rival))
    }

    fn finding(&self, rival: &str) -> Option<Finding> {
        let matches: Vec<Match<'_>> =
            self.families().filter_map(|(study, family)| self.versus(study, family, rival)).collect();
        let with =
            |outcome: Ordering| matches.iter().filter(|at| at.outcome() == outcome).collect::<Vec<_>>();
        let (saved, level, lost) = (with(Ordering::Less), with(Ordering::Equal), with(Ordering::Greater));
        let verdict = match (saved.len(), matches.len()) {
            (_, 0) => return None,
            (0, 1) => "saves no space".into(),
            (1, 1) => "saves space".into(),
            (0, 2) => "saves space on neither family".into(),
            (2, 2) => "saves space on both families".into(),
            (0, all) => format!("saves space on none of {all} families"),
            (some, all) => format!("saves space on {some} of {all} families"),
        };
        let sentences = if matches.len() <= MOST_SPELT_OUT {
            saved.iter().chain(&level).chain(&lost).map(|at| at.in_full()).collect()
        } else {
            [how_it_saves(&saved), the_rest(&level, &lost)].concat()
        };
        Some(Finding::new(format!("Against {rival}, {} {verdict}", self.subject), sentences))
    }

    /// For each family the leading terms of the cells on these rivals, and of the steps on the first.
    pub fn grid(&self, rivals: &[&str]) -> Grid {
        let owners = || std::iter::once(self.subject).chain(rivals.iter().copied());
        let cells = owners().map(|owner| (owner, Measure::Cells));
        let columns: Vec<(&str, Measure)> =
            cells.chain(owners().take(2).map(|at| (at, Measure::Steps))).collect();
        let titles = columns.iter().map(|(owner, measure)| format!("{owner} {}", measure.name()));
        let mut grid = Grid::new(std::iter::once("family".to_owned()).chain(titles));
        for (study, family) in self.families() {
            let cell = |&(owner, measure): &(&str, Measure)| {
                let Some(curve) = study.curve(family, owner, measure) else { return Cell::text("") };
                let saves = self.versus(study, family, owner).is_some_and(|at| at.outcome().is_lt());
                Cell::leading(&curve.law).marked(saves && measure == Measure::Cells)
            };
            grid.rows.push([Cell::text(&family.name)].into_iter().chain(columns.iter().map(cell)).collect());
        }
        grid
    }

    pub fn caption(&self) -> String {
        format!(
            "Leading terms in the size n: exact, or fitted where ∼ stands; where no law is clear, the count at the \
             largest size. † marks more cells, in the end, than {} takes.",
            self.subject
        )
    }
}

fn how_it_saves(saved: &[&Match<'_>]) -> Vec<String> {
    if saved.len() <= MOST_SPELT_OUT {
        return saved.iter().map(|at| at.in_full()).collect();
    }
    let count = |is: fn(&Standing) -> bool| saved.iter().filter(|at| is(&at.space)).count();
    let ways = [
        (count(|space| matches!(space, Standing::Growth(_))), "by a slower law"),
        (count(|space| matches!(space, Standing::Factor(_))), "by a constant factor"),
        (count(|space| matches!(space, Standing::Measured(..))), "at the largest size measured"),
    ];
    let ways = ways.iter().filter(|(count, _)| *count > 0).map(|(count, way)| format!("{way} on {count}"));
    let mut sentences = vec![format!("It does so {}.", list(ways))];
    let mut by_price: Vec<&Match<'_>> = saved.to_vec();
    by_price.sort_by_key(|at| at.price());
    for group in by_price.chunk_by(|a, b| a.price() == b.price()) {
        sentences.push(format!("{}: {}.", group[0].price().1, list(group.iter().map(|at| at.named()))));
    }
    sentences
}

fn the_rest(level: &[&Match<'_>], lost: &[&Match<'_>]) -> Vec<String> {
    // These are the ones on which the counts measured would mislead.
    let late: Vec<String> =
        lost.iter().filter(|at| at.turn().is_some_and(|turn| turn.beyond)).map(|at| at.named()).collect();
    let among = if late.is_empty() { String::new() } else { format!(", among them {}", list(late)) };
    match (level.len(), lost.len()) {
        (0, 0) => Vec::new(),
        (0, lost) => vec![format!("It takes more cells on {lost}{among}.")],
        (level, 0) => vec![format!("It takes about as many cells on {level}.")],
        (level, lost) => vec![format!("It takes about as many cells on {level}, and more on {lost}{among}.")],
    }
}
