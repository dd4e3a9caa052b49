//! What a report has, and in what order: a picture, the findings, what they mean, and then the evidence.

mod findings;
mod setup;

pub use findings::remarks;

use super::model::Block;
use crate::analysis::{Family, Program, RatioTable, Study, Summary};
use crate::figures::{Axes, Figure, Runs, Table, grid, growth, overview, tables};
use crate::laws;
use crate::results::{Files, Measure};
use crate::show::number::{counted, grouped};

const ALL_TERMS: &str = "Above a dotted diagonal, the machine on the vertical axis costs more.";
const EACH_TERM: &str = "The grey staircase is the Pareto front: the machines that no other beats on both counts. \
    Shown are each family's largest member that most machines finished, and up to 36 other terms with extreme \
    ratios; liam report --term chooses others.";
const RUNS: &str = "≥ stopped at a limit; * predicted; – not counted; in brackets, a predictor's own costs.";

pub struct Report<'a> {
    pub files: &'a Files,
    pub summary: &'a Summary,
    pub study: Study<'a>,
    pub runs: &'a Runs,
    pub axes: Axes,
}

impl<'a> Report<'a> {
    /// With `brief`, only the leading findings and their tables.
    pub fn blocks(&self, brief: bool) -> Vec<Block<'a>> {
        let programs = self.study.programs;
        let mut blocks = vec![Block::Paragraph(findings::introduction(&self.study, self.summary))];
        blocks.extend(setup::alerts(self.summary, self.files).into_iter().map(Block::Alert));
        blocks.push(Block::Figures(self.opening()));
        blocks.extend(findings::all(&self.study, self.summary));
        blocks.extend(programs.first().map(|_| Block::Note(laws::NOTE.into())));
        blocks.push(Block::Figures(self.details()));
        if brief {
            let leading = |one| tables::leading(&self.study, &self.study.machines, one);
            let tables = match programs {
                _ if self.study.machines.is_empty() => self.ratios().into(),
                [_] => vec![tables::laws(programs, None)],
                _ => self.study.measures.chunks(1).map(leading).collect(),
            };
            blocks.extend(tables.into_iter().map(Block::Table));
            blocks.extend(self.study.only_program().map(|only| Block::Note(setup::goal(only, self.files))));
            blocks.extend(setup::conditions(self.files));
            return blocks;
        }
        let glossary = setup::glossary(&self.study, self.summary);
        blocks.extend([Block::Section("What the words mean"), Block::Table(glossary)]);
        blocks.extend(programs.first().map(|_| Block::Section("Programs and their laws")));
        blocks.extend(programs.iter().enumerate().flat_map(|(at, program)| self.program(at, program)));
        blocks.push(Block::Section("How to repeat this"));
        blocks.extend(setup::provenance(self.files));
        blocks.extend([Block::Section("All the runs"), Block::Table(tables::finished(self.summary))]);
        blocks.extend(self.ratios().into_iter().map(Block::Table));
        let (shown, all) = (grouped(self.runs.rows.len() as u64), counted(self.summary.records, "record"));
        blocks.extend([
            Block::Gallery("Plots of all terms", ALL_TERMS, overview::all_terms(self.summary, self.axes)),
            Block::Gallery("Time against space, term by term", EACH_TERM, self.term_plots()),
            Block::Note(format!("Below are {shown} of {all}; a .csv report has them all. {RUNS}")),
            Block::Runs(self.runs),
        ]);
        blocks
    }

    /// The only program's plots, or the verdict grids, or else the plots of all terms that come first.
    fn opening(&self) -> Vec<Figure> {
        let plots = self.study.only_program().map(|only| self.plots(&only.name, &only.variants)[0].clone());
        let mut figures = plots.unwrap_or_else(|| self.grids());
        if figures.is_empty() {
            figures = overview::all_terms(self.summary, self.axes);
            figures.truncate(2 + usize::from(self.summary.has_bits));
        }
        figures
    }

    fn program(&self, number: usize, program: &Program) -> Vec<Block<'a>> {
        let mut blocks = vec![Block::Program(number, program.name.clone())];
        blocks.extend(setup::about(program, self.files));
        let mut laws = vec![Block::Table(tables::laws(std::slice::from_ref(program), None))];
        laws.extend(remarks(program).into_iter().map(Block::Note));
        if self.study.only_program().is_none() {
            blocks.push(Block::Figures(self.plots(&program.name, &program.variants).concat()));
            laws = vec![Block::Fold("Laws".into(), laws)];
        }
        blocks.extend(laws);
        let verdicts = tables::verdicts(program, &self.study.machines);
        let has_pairs = !verdicts.rows.is_empty();
        blocks.extend(has_pairs.then(|| Block::Fold("Every verdict".into(), vec![Block::Table(verdicts)])));
        blocks
    }

    /// The plot of each measure, and the close-ups.
    fn plots(&self, name: &str, variants: &[Family]) -> [Vec<Figure>; 2] {
        let plots = self.study.measures.iter().map(|at| growth::plots(name, variants, *at, self.axes));
        let all: Vec<[Option<Figure>; 2]> = plots.collect();
        [0, 1].map(|kind| all.iter().filter_map(|both| both[kind].clone()).collect())
    }

    /// What follows the opening of a report on one program.
    fn details(&self) -> Vec<Figure> {
        let close_ups = |only: &Program| self.plots(&only.name, &only.variants)[1].clone();
        self.study.only_program().map(|only| [self.grids(), close_ups(only)].concat()).unwrap_or_default()
    }

    fn grids(&self) -> Vec<Figure> {
        self.study.measures.chunks(1).filter_map(|one| grid::verdicts(&self.study, one)).collect()
    }

    fn term_plots(&self) -> Vec<Figure> {
        let families = self.study.families().filter(|_| self.summary.wanted.is_empty());
        let terms = self.summary.singles.chosen().into_iter().chain(families.filter_map(Family::largest));
        terms.filter_map(|term| overview::term(term, self.axes)).collect()
    }

    /// Over the programs, and over the terms of no family.
    fn ratios(&self) -> [Table; 2] {
        let (programs, Summary { subject, ratios, .. }) = (self.study.programs, self.summary);
        let stems = if programs.is_empty() { ["", "means"] } else { ["means", "means-terms"] };
        let by_program = RatioTable::of_programs(programs, subject);
        let table = |at: usize, ratios, noun| tables::ratios(stems[at], ratios, subject, noun);
        [table(0, &by_program, "program"), table(1, ratios, "term")]
    }

    /// Every figure that has a file of its own.
    pub fn figures(&self) -> Vec<Figure> {
        let mut all = overview::all_terms(self.summary, self.axes);
        all.extend([self.term_plots(), self.grids()].concat());
        all.extend(self.study.groups().flat_map(|(name, variants)| self.plots(name, variants).concat()));
        let whole = grid::verdicts(&self.study, &self.study.measures);
        all.extend(whole.map(|figure| Figure { stem: "verdicts".into(), ..figure }));
        all
    }

    /// Every table that has a file of its own.
    pub fn tables(&self) -> Vec<Table> {
        let Study { programs, machines, measures } = &self.study;
        let mut all = vec![Table { stem: "laws".into(), ..tables::laws(programs, None) }];
        all.extend([tables::finished(self.summary), tables::counts_by_term(self.summary)]);
        all.extend(self.ratios().into_iter().chain([setup::glossary(&self.study, self.summary)]));
        // A paper that inputs `means` must compile, even if there is no rival.
        let bare = all.iter_mut().filter(|table| table.stem == "means" && table.rows.is_empty());
        bare.for_each(|table| table.push("", ["–"; 5]));
        for rival in machines.iter().skip(1) {
            all.push(tables::leading(&self.study, &[machines[0], rival], &[Measure::Cells, Measure::Steps]));
        }
        all.extend(programs.chunks(1).map(|one| tables::laws(one, None)));
        all.extend(programs.iter().map(|program| tables::verdicts(program, machines)));
        for (name, variants) in self.study.groups() {
            all.extend(measures.iter().map(|measure| tables::counts_by_size(name, variants, *measure)));
        }
        all
    }

    /// The findings and the few figures and tables that a paper would want; and what each caption must say.
    pub fn paper(&self) -> (Vec<Block<'a>>, String) {
        let glossary = Block::Table(setup::glossary(&self.study, self.summary));
        (self.blocks(true).into_iter().chain([glossary]).collect(), findings::predictions(self.summary))
    }
}
