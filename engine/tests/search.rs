//! The judge and the prover, against the machines and the published census.

mod common;

use common::*;
use liam_engine::generate::{ClosedTerms, RandomTerms};
use liam_engine::search::{Judge, Measure, Ruling, Score, diverges};
use liam_engine::{Answer, Count, Goal, Limit, Limits, Machine, Term, syntax};
use proptest::prelude::*;

const GOALS: [Goal; 5] = [Goal::Depth(0), Goal::Depth(1), Goal::Depth(3), Goal::Auto, Goal::NormalForm];

fn all(terms: &ClosedTerms) -> impl Iterator<Item = Term> {
    (0..).map_while(|rank| terms.get(rank))
}

fn judge(measure: Measure, divisor: Option<Measure>, goal: Goal, steps: u64) -> Judge {
    Judge::new(measure, divisor, goal, Limits::default().steps(steps)).unwrap()
}

fn counts(ruling: Ruling) -> Option<(Count, Option<Count>)> {
    if let Ruling::Finished(score) = ruling { Some((score.count, score.divisor)) } else { None }
}

/// A judge for each way of counting, with what the real machines say that it should find.
struct Panel {
    goal: Goal,
    judges: Vec<(Measure, Measure, Judge)>,
}

impl Panel {
    const STEPS: u64 = 3000;

    fn new(goal: Goal) -> Self {
        let (iam, kam) = (Machine::IAM, Machine::KAM);
        let mut pairs = vec![
            (Measure::Steps(iam), Measure::Cells(iam)),
            (Measure::Steps(kam), Measure::Cells(kam)),
            (Measure::Cells(kam), Measure::Steps(iam)),
        ];
        pairs.extend((goal == Goal::NormalForm).then_some((Measure::NormalBits, Measure::Steps(kam))));
        let seat = |(count, divisor)| (count, divisor, judge(count, Some(divisor), goal, Self::STEPS));
        Self { goal, judges: pairs.into_iter().map(seat).collect() }
    }

    fn check(&mut self, term: &Term) {
        let [iam, kam] = [Machine::IAM_INPLACE, Machine::KAM].map(|m| run(m, term, self.goal, Self::STEPS));
        if !finished(&iam) || !finished(&kam) {
            return;
        }
        let real = |measure| match (measure, &kam.answer) {
            (Measure::Steps(machine), _) => if machine == Machine::KAM { &kam } else { &iam }.steps.clone(),
            (Measure::Cells(machine), _) => {
                if machine == Machine::KAM { &kam } else { &iam }.peak_cells.clone()
            }
            (_, Answer::Normal(normal)) => (syntax::to_bits(normal).unwrap().len() as u64).into(),
            _ => unreachable!(),
        };
        for (count, divisor, judge) in &mut self.judges {
            let expected = Some((real(*count), Some(real(*divisor))));
            assert_eq!(
                counts(judge.rule(term)),
                expected,
                "{count:?}/{divisor:?} at {:?} on {term}",
                self.goal
            );
        }
    }
}

#[test]
fn scores_are_the_machines_counts_on_every_small_term() {
    for goal in GOALS {
        let mut panel = Panel::new(goal);
        (4..=24).for_each(|bits| all(&ClosedTerms::new(bits).unwrap()).for_each(|term| panel.check(&term)));
    }
}

#[test]
fn scores_are_the_machines_counts_on_longer_runs() {
    for goal in GOALS {
        let mut panel = Panel::new(goal);
        for size in [12, 20, 40, 80, 254, 255, 256, 300] {
            let terms = RandomTerms::redex_rich(size, 1).unwrap();
            (0..200).for_each(|number| panel.check(&terms.get(number)));
        }
        for n in [1, 100, 126, 127, 128, 250, 253, 254, 255, 256] {
            panel.check(&term(&format!("{}x", r"\x. ".repeat(n))));
            panel.check(&term(&format!(r"\x. {}", "x ".repeat(n))));
            panel.check(&term(&format!(r"\x. {}x{}", "x (".repeat(n), ")".repeat(n))));
        }
    }
}

#[test]
fn counts_past_a_word_are_exact() {
    for n in 55..70 {
        let expected = ((1u128 << (n + 1)) - 4).to_string().parse().unwrap();
        let ruling =
            judge(Measure::Steps(Machine::IAM), None, Goal::Depth(0), 9999).rule(&member("identities", n));
        assert_eq!(counts(ruling), Some((expected, None)));
    }
}

#[test]
fn a_term_is_finished_exactly_if_its_machine_finishes_within_the_limit() {
    let terms = RandomTerms::redex_rich(25, 2).unwrap();
    let measures = [
        (Measure::Steps(Machine::KAM), Machine::KAM),
        (Measure::Steps(Machine::IAM), Machine::IAM_PREDICT),
        (Measure::Cells(Machine::JAM), Machine::JAM),
        (Measure::NormalBits, Machine::LAZY_KAM),
    ];
    for (measure, machine) in measures {
        let is_possible = |&goal: &Goal| match goal {
            Goal::NormalForm => machine.normalises(),
            _ => measure != Measure::NormalBits,
        };
        for (goal, steps) in
            GOALS.into_iter().filter(is_possible).flat_map(|g| [0, 3, 10, 40].map(|s| (g, s)))
        {
            let mut judge = judge(measure, None, goal, steps);
            for term in (0..300).map(|number| terms.get(number)) {
                let real = finished(&run(machine, &term, goal, steps));
                assert_eq!(counts(judge.rule(&term)).is_some(), real, "{machine} {goal:?} {steps} {term}");
            }
        }
    }
    let mut cramped =
        Judge::new(Measure::NormalBits, None, Goal::NormalForm, Limits::default().bytes(8)).unwrap();
    assert_eq!(cramped.rule(&term(r"\x. x x")), Ruling::Undecided(Limit::Memory));
}

#[test]
fn a_sweep_rules_as_on_each_term_alone() {
    let lists = [ClosedTerms::with_nodes(10), ClosedTerms::new(25)].map(Result::unwrap);
    let machines = [Machine::IAM, Machine::KAM, Machine::JAM, Machine::SPACE_KAM, Machine::LAZY_KAM];
    let heads = machines
        .into_iter()
        .flat_map(|machine| [Goal::Depth(0), Goal::Depth(2), Goal::Auto].map(|goal| (machine, goal)));
    let others = [
        (Machine::IAM, Goal::NormalForm),
        (Machine::KAM, Goal::NormalForm),
        (Machine::NET_IAM, Goal::Depth(1)),
    ];
    let built = lists.each_ref().map(|terms| all(terms).collect::<Vec<Term>>());
    for (machine, goal) in heads.chain(others) {
        let mut judge = judge(Measure::Steps(machine), Some(Measure::Cells(machine)), goal, 1000);
        for (terms, built) in lists.iter().zip(&built) {
            let mut swept = Vec::new();
            judge.sweep(terms, 7..u64::MAX, |rank, ruling| swept.push((rank, ruling)));
            assert!(swept.iter().map(|(rank, _)| *rank).eq(7..terms.count()));
            for ((_, ruling), term) in swept.into_iter().zip(&built[7..]) {
                assert_eq!(counts(ruling), counts(judge.rule(term)), "{machine} {goal:?} {term}");
            }
        }
    }
}

#[test]
fn to_26_bits_exactly_the_terms_that_no_machine_finishes_are_proved_to_diverge() {
    for term in (4..=26).flat_map(|bits| all(&ClosedTerms::new(bits).unwrap()).collect::<Vec<_>>()) {
        for goal in GOALS {
            let proved = diverges(&term, goal);
            assert_eq!(proved, !finished(&run(Machine::KAM, &term, goal, 5000)), "{goal:?} {term}");
            let able = Machine::ALL.iter().filter(|machine| goal != Goal::NormalForm || machine.normalises());
            for &machine in able.filter(|_| proved) {
                assert!(!finished(&run(machine, &term, goal, 1000)), "{machine} {goal:?} {term}");
            }
        }
    }
}

/// John Tromp's counts of closed terms with a normal form, and the busy beaver, OEIS A333479.
#[test]
fn the_census_is_the_published_one() {
    let published = [
        (26, 27_400, 52),
        (27, 47_101, 44),
        (28, 89_022, 58),
        (29, 156_080, 223),
        (30, 293_014, 160),
        (31, 521_730, 267),
        (32, 975_507, 298),
    ];
    let mut judge = judge(Measure::NormalBits, None, Goal::NormalForm, 100_000);
    for (bits, normalising, longest) in published {
        let (terms, mut found) = (ClosedTerms::new(bits).unwrap(), (0, 0, 0));
        judge.sweep(&terms, 0..terms.count(), |_, ruling| match ruling {
            Ruling::Finished(score) => {
                found = (found.0 + 1, found.1.max(score.count.to_u64().unwrap()), found.2)
            }
            Ruling::Diverges => found.2 += 1,
            _ => {}
        });
        assert_eq!(found, (normalising, longest, terms.count() - normalising), "{bits} bits");
    }
}

#[test]
fn closed_terms_by_nodes_are_distinct_and_of_their_size() {
    let expected = [0, 0, 1, 2, 4, 13, 42, 139, 506, 1915];
    for (nodes, expected) in expected.into_iter().enumerate() {
        let terms: std::collections::HashSet<Term> =
            all(&ClosedTerms::with_nodes(nodes as u32).unwrap()).collect();
        assert_eq!(terms.len(), expected);
        assert!(terms.iter().all(|term| term.size() == nodes));
    }
    assert_eq!((2..=12).map(|n| ClosedTerms::with_nodes(n).unwrap().count()).sum::<u64>(), 173_442);
    assert!(ClosedTerms::with_nodes(29).is_err());
}

#[test]
fn each_goal_has_its_own_proof() {
    let cases = [
        (OMEGA.to_owned(), [true, true, true, true, true]),
        (format!(r"\a b. {OMEGA}"), [false, false, true, true, true]),
        (LAMBDA.to_owned(), [false, false, false, true, true]),
        (format!("f ({OMEGA})"), [false, false, false, false, true]),
        (format!(r"(\x. y) ({OMEGA})"), [false; 5]),
        (r"(x x)[x <- \y. y y]".to_owned(), [true; 5]),
        (r"\f. (\x. f (x x)) (\x. f (x x))".to_owned(), [false, false, false, false, true]),
        // No closure comes back in this one.
        (r"(\x. x x) (\x. x (\y. x y))".to_owned(), [true; 5]),
    ];
    for (text, expected) in cases {
        assert_eq!(GOALS.map(|goal| diverges(&term(&text), goal)), expected, "{text}");
    }
}

#[test]
fn part_of_a_normal_form_needs_only_that_part() {
    assert!(!diverges(&term(OMEGA), Goal::Take(0)) && diverges(&term(OMEGA), Goal::Take(1)));
    let endless = term(r"\f. (\x. f (x x)) (\x. f (x x))");
    let steps = run(Machine::KAM, &endless, Goal::Take(300), 1 << 20).steps;
    let ruling = judge(Measure::Steps(Machine::KAM), None, Goal::Take(300), 1 << 20).rule(&endless);
    assert_eq!(counts(ruling), Some((steps, None)));
}

#[test]
fn long_runs_that_end_are_not_taken_for_loops() {
    let two = r"(\f x. f (f x))";
    for text in [format!(r"{} (\i. i) (\i. i)", two.repeat(6)), r"(\x. x x x x) (\f x. f (f (f x)))".into()] {
        assert!(GOALS.iter().all(|&goal| !diverges(&term(&text), goal)), "{text}");
    }
}

#[test]
fn long_and_wide_terms_are_no_trouble_to_the_prover() {
    let n = 100_000;
    let names = |form: fn(usize) -> String| (0..n).map(form).collect::<String>();
    let wide = format!("{}{}", names(|i| format!(r"\x{i}. ")), names(|i| format!("x{i} ")));
    for text in [wide, format!(r"\x. {}x{}", "x (".repeat(n), ")".repeat(n)), r"(\x. x) ".repeat(n)] {
        assert!(!diverges(&term(&text), Goal::NormalForm));
    }
    assert!(diverges(&term(&format!(r"({OMEGA}) ({}x)", r"\x. ".repeat(n))), Goal::Auto));
}

#[test]
fn scores_compare_as_fractions() {
    let score = |count: &str, divisor: &str| Score::new(count.parse().unwrap(), divisor.parse().ok());
    let huge = "1".repeat(40);
    assert_eq!(score("4", "2"), score("2", ""));
    assert_eq!(score("7", "0"), score("7", "1"));
    assert!(score("9007199254740993", "3") > score("9007199254740992", "3"));
    assert!(score(&format!("{huge}1"), &huge) > score("10", "0"));
    assert_eq!(score(&format!("{huge}0"), &huge), score("10", "0"));
}

#[test]
fn a_free_variable_of_a_normal_form_is_bound_just_outside() {
    let mut judge = judge(Measure::NormalBits, None, Goal::Auto, 100);
    let closed = syntax::to_bits(&term(r"\f. f (\x. f x) f")).unwrap().len() as u64;
    assert_eq!(counts(judge.rule(&term(r"f (\x. g x) f"))), Some(((closed - 2).into(), None)));
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_term_that_finishes_is_proved_to_diverge(term in terms(), goal in prop::sample::select(&GOALS[..])) {
        prop_assert!(!(diverges(&term, goal) && finished(&run(Machine::LAZY_KAM, &term, goal, 100_000))));
    }
}
