use super::*;
use crate::results::{Exact, LimitName, Record, Verdict};

const AMPLE: Allowance = Allowance { left: 30.0, share: 4.0, timeout: 2.0, keeps_company: true };

/// Makes every round, at a hundred million steps a second. Gives the rounds, and the longest run.
fn play(
    schedule: &mut Schedule,
    allowance: Allowance,
    steps: impl Fn(&str, u32) -> f64,
) -> (Vec<Round>, f64) {
    let (mut rounds, mut longest) = (Vec::new(), 0f64);
    while let Some(round) = schedule.next(allowance) {
        for (machine, &n) in
            round.machines.iter().flat_map(|machine| round.sizes.iter().map(move |n| (machine, n)))
        {
            let made = steps(machine, n).min(1e8 * allowance.timeout);
            let result = if made < steps(machine, n) {
                Verdict::Limit { limit: LimitName::Time }
            } else {
                Verdict::Abstraction
            };
            longest = longest.max(made / 1e8);
            schedule.note(Record {
                machine: machine.clone().into(),
                parameter: Some(n),
                steps: Some(Exact((made as u64).into())),
                seconds: Some(made / 1e8),
                ..Record::bare("t".into(), "", result)
            });
        }
        schedule.charge(&round, 0.0);
        rounds.push(round);
    }
    (rounds, longest)
}

fn sizes(rounds: &[Round], machine: &str) -> Vec<u32> {
    rounds
        .iter()
        .filter(|round| round.machines.iter().any(|at| at == machine))
        .flat_map(|round| round.sizes.clone())
        .collect()
}

#[test]
fn it_stops_when_more_would_settle_nothing() {
    let mut schedule = Schedule::new(None, &["a"], 1.0);
    let (rounds, _) = play(&mut schedule, AMPLE, |_, n| 5.0 * f64::from(n));
    assert_eq!(sizes(&rounds, "a"), (1..=32).chain([63, 64, 127, 128, 255, 256]).collect::<Vec<u32>>());
    assert_eq!(schedule.short_of_time().count(), 0);
    let (rounds, _) = play(&mut Schedule::new(None, &["a"], 1.0), AMPLE, |_, n| 9.0 * f64::from(n).powf(1.3));
    assert_eq!(sizes(&rounds, "a").last(), Some(&16_384));
}

#[test]
fn a_slow_machine_is_left_behind_before_its_limit_and_goes_on_with_more_time() {
    let steps = |machine: &str, n: u32| match machine {
        "steep" => 1.4f64.powi(n as i32) * 900.0,
        "cubic" => f64::from(n).powf(3.1),
        _ => f64::from(n).powf(1.2) * 50.0,
    };
    let mut schedule = Schedule::new(None, &["steep", "cubic", "quick"], 1.0);
    let (rounds, longest) = play(&mut schedule, AMPLE, steps);
    assert_eq!(
        ["steep", "cubic", "quick"].map(|machine| *sizes(&rounds, machine).last().unwrap()),
        [32, 256, 16_384]
    );
    assert!(longest < AMPLE.timeout);
    assert_eq!(schedule.short_of_time().collect::<Vec<_>>(), [("steep", 63), ("cubic", 512)]);
    let (more, _) =
        play(&mut schedule, Allowance { left: 300.0, share: 40.0, timeout: 20.0, ..AMPLE }, steps);
    assert_eq!((sizes(&more, "cubic"), sizes(&more, "quick")), (vec![512], vec![]));
}

#[test]
fn given_sizes_are_all_measured_until_a_run_is_stopped() {
    let given = [9000, 10, 20, 700];
    let steps = |machine: &str, n: u32| if machine == "b" && n > 10 { 1e30 } else { 7.0 };
    let (rounds, _) = play(&mut Schedule::new(Some(&given), &["a", "b"], 1.0), AMPLE, steps);
    assert_eq!((sizes(&rounds, "a"), sizes(&rounds, "b")), (vec![10, 20, 700, 9000], vec![10, 20]));
    let (rounds, _) = play(&mut Schedule::new(None, &["a"], 1.0), Allowance { left: 0.0, ..AMPLE }, steps);
    assert_eq!(sizes(&rounds, "a"), [1, 2]);
}

#[test]
fn a_stopped_run_is_tried_again_with_more_time_and_a_finished_one_never() {
    let steps = |_: &str, n: u32| if n == 5 { 3e8 } else { 7.0 };
    let mut schedule = Schedule::new(Some(&[1, 2, 3, 4, 5, 6, 7]), &["a"], 1.0);
    assert_eq!(sizes(&play(&mut schedule, AMPLE, steps).0, "a"), [1, 2, 3, 4, 5, 6]);
    let (more, _) = play(&mut schedule, Allowance { share: 20.0, timeout: 9.0, ..AMPLE }, steps);
    assert_eq!((sizes(&more, "a"), more[0].is_retry, more[1].is_retry), (vec![5, 7], true, false));
}
