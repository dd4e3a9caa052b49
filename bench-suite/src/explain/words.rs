//! The accounts as sentences and a table.

use std::collections::BTreeSet;

use liam_engine::syntax::Fix;
use liam_engine::{Answer, Count, Node, Shape};

use super::accounts::{Account, Accounts, Row};
use crate::results::words;
use crate::show::table::Table;
use crate::show::{number, quoted, shorten};

/// The table folds the rows that stay below this in every column.
const SMALL: f64 = 0.02;

pub fn percent(share: f64) -> String {
    match 100.0 * share {
        0.0 => "-".into(),
        ..0.05 => "<0.1%".into(),
        nearly if nearly >= 99.95 && share < 1.0 => ">99.9%".into(),
        percent => format!("{percent:.1}%"),
    }
}

fn amount(count: &Count, noun: &str) -> String {
    format!("{} {noun}{}", number::count(count), if *count == 1 { "" } else { "s" })
}

fn bar(share: f64) -> String {
    let eighths = (share * 64.0).round() as usize;
    let end = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8];
    format!("{:8}", "█".repeat(eighths / 8) + end)
}

impl Accounts<'_> {
    /// The rows, the small ones folded into one.
    pub fn main_rows(&self) -> Vec<Row> {
        let is_large = |row: &Row| row.place.is_empty() || row.shares.iter().any(|&share| share >= SMALL);
        let mut rows = self.rows();
        rows.iter_mut().for_each(|row| row.fix = row.fix.take().filter(|fix| is_large(fix)));
        if rows.iter().filter(|row| !is_large(row)).count() <= 2 {
            return rows;
        }
        let (mut rows, small): (Vec<Row>, Vec<Row>) = rows.into_iter().partition(is_large);
        let shares = (0..self.columns().len()).map(|column| small.iter().map(|row| row.shares[column]).sum());
        let name = format!("{} others", small.len());
        rows.push(Row { name, place: String::new(), shares: shares.collect(), fix: None });
        rows
    }

    pub fn table(&self, rows: Vec<Row>) -> Table {
        let mut table =
            Table::new(["definition".to_owned(), "at".to_owned()].into_iter().chain(self.columns()));
        // With many columns, bars would not fit a terminal.
        let has_bars = self.columns().len() <= 4;
        let cell = |share: &f64| {
            format!("{:>6} {}", percent(*share), if has_bars { bar(*share) } else { String::new() })
        };
        for Row { name, place, shares, fix } in rows {
            table.push([shorten(&name, 32).into_owned(), place].into_iter().chain(shares.iter().map(cell)));
            if let Some(fix) = fix {
                let name = format!("  of which {}", shorten(&fix.name, 32));
                table.push([name, String::new()].into_iter().chain(fix.shares.iter().map(cell)));
            }
        }
        table
    }

    /// The definition that is charged the most of a measure, and its share.
    fn costliest(&self, account: &Account, measure: usize) -> String {
        let bullets = account.bullets();
        let names = self.map.definitions.iter().map(|definition| &*definition.name);
        let rows = account.charged.iter().zip(&account.own).zip(names);
        let rows = rows.chain([((&bullets, &bullets), account.bullets_name())]).rev();
        match rows.max_by_key(|((charged, _), _)| &charged[measure]) {
            Some(((charged, own), name)) if charged[measure] != 0 => {
                let tied = if charged[measure] == own[measure] { "" } else { " and its fixed point" };
                format!(", {} in {}{tied}", percent(account.shares(charged)[measure]), shorten(name, 32))
            }
            _ => String::new(),
        }
    }

    /// A machine's costs, and where most of each lies.
    pub fn summary(&self, account: &Account) -> String {
        let [about, at_least] = words::signs(account.is_stopped(), account.explanation.outcome.estimated);
        let openings =
            [("", about, "step"), ("; a peak of ", at_least, "cell"), ("; a peak of ", at_least, "bit")];
        let clause = |(measure, (count, (start, sign, noun))): (usize, (&Count, (&str, &str, &str)))| {
            format!("{start}{sign}{}{}", amount(count, noun), self.costliest(account, measure))
        };
        account.whole().zip(openings).enumerate().map(clause).collect()
    }

    /// The answer, if any machine has one.
    pub fn result(&self) -> String {
        let account = self.all.iter().find(|account| !account.is_stopped()).unwrap_or(&self.all[0]);
        match (self.io, &account.explanation.outcome.answer) {
            (Some(io), Answer::Normal(term)) => quoted(&String::from_utf8_lossy(&io.decode(term).text)),
            (_, answer) => words::describe(&answer.into()),
        }
    }

    /// What a reader should know or try. `fix` is the fixed point that was chosen, if one was.
    pub fn notes(&self, fix: Option<Fix>) -> Vec<String> {
        let mut notes = Vec::new();
        for account in &self.all {
            let (machine, outcome) = (account.machine, &account.explanation.outcome);
            if account.is_stopped() {
                let limit = words::describe(&(&outcome.answer).into());
                notes.push(format!(
                    "{machine} stopped ({limit}), so its shares are of the run so far: see --max-steps, --max-memory, --timeout."
                ));
            }
            if outcome.estimated {
                notes.push(format!(
                    "The steps of {machine} have too many digits to share out exactly, so their shares are from \
                     estimates, good to one part in a million. Its space is exact."
                ));
            }
        }
        notes.push("(main) is the term outside all definitions.".into());
        if self.map.definitions.iter().any(|definition| definition.ties.is_some()) {
            notes.push("(fix f) is the fixed point that ties f, and counts in the row of f.".into());
        }
        let token = self.all.iter().find(|account| account.is_of_token());
        if token.is_some_and(|account| account.explanation.bullets() != 0) {
            notes.push("(bullets) are the token's marks for arguments and abstractions passed; they belong to no node.".into());
        }
        if self.measures().contains(&"bits") {
            let row = self.all[0].bullets_name();
            notes.push(format!(
                "In bits, {row} also has what every state starts with, such as its current node."
            ));
        }
        notes.extend(token.and_then(|account| self.blame_fixed_points(account, fix)));
        notes
    }

    fn blame_fixed_points(&self, account: &Account, fix: Option<Fix>) -> Option<String> {
        let share = |number: usize| account.shares(&account.own[number])[0];
        let definitions = || self.map.definitions.iter().enumerate();
        let tied: f64 =
            definitions().filter(|(_, row)| row.ties.is_some()).map(|(number, _)| share(number)).sum();
        if tied > 0.5 {
            let fix = fix.unwrap_or(Fix::Short);
            let advice = if fix == Fix::Inlining { "" } else { ": try --fix inlining" };
            let tied = percent(tied.min(1.0 - 1e-9));
            return Some(format!(
                "Fixed points make {tied} of the IAM's steps with --fix {}{advice}.",
                fix.name()
            ));
        }
        let (number, own) = definitions().find(|&(number, _)| number > 0 && share(number) > 0.5)?;
        let mut nodes =
            self.term.nodes().iter().filter(|node| self.map.nodes[node.id()].definition == number);
        nodes.any(is_self_application).then(|| {
            format!(
                "`{}` applies a variable to itself, as a fixed point does, and is used by {}. --fix chooses the fixed point of \
                 definitions that call themselves: write them so and try --fix inlining, or use std's fix_inlining.",
                shorten(&own.name, 32),
                shorten(&self.users(number).join(", "), 120)
            )
        })
    }

    /// The other definitions that name this one.
    fn users(&self, number: usize) -> Vec<&str> {
        let definition = |node: &Node| self.map.nodes[node.id()].definition;
        let names_it = |node: &&Node| match node.shape() {
            Shape::Bound(binder) => {
                matches!(binder.shape(), Shape::Es(_, value) if definition(value) == number)
            }
            _ => false,
        };
        let users: BTreeSet<usize> = self.term.nodes().iter().filter(names_it).map(definition).collect();
        users
            .into_iter()
            .filter(|&user| user != number)
            .map(|user| &*self.map.definitions[user].name)
            .collect()
    }
}

fn is_self_application(node: &Node) -> bool {
    let Shape::App(function, argument) = node.shape() else { return false };
    matches!((function.shape(), argument.shape()), (Shape::Bound(one), Shape::Bound(other)) if one.id() == other.id())
}
