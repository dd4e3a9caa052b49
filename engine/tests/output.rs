//! Output that is decoded as it comes is that of the whole normal form, at the same cost.

use liam_engine::data::{Ending, Io};
use liam_engine::{Answer, Goal, Limits, Machine, Term};

fn check(io: Io, text: &str, goal: Goal, steps: u64) {
    let (term, limits): (Term, _) = (text.parse().unwrap(), Limits::default().steps(steps));
    for &machine in Machine::ALL.iter().filter(|machine| machine.normalises()) {
        let whole = machine.run(&term, goal, limits).unwrap();
        let expected = match &whole.answer {
            Answer::Normal(normal) => io.decode(normal),
            _ => io.decode(&whole.partial().unwrap()),
        };
        let mut given = Vec::new();
        let mut take = |byte| {
            given.push(byte);
            true
        };
        let (outcome, ending) = io.run(machine, &term, goal, limits, &mut take).unwrap();
        assert_eq!((given, ending), (expected.text, expected.ending), "{machine} on {text}");
        assert_eq!(
            (outcome.steps, outcome.peak_cells),
            (whole.steps, whole.peak_cells),
            "{machine} on {text}"
        );
    }
}

#[test]
fn any_list_gives_what_its_normal_form_does() {
    let rests = [
        r"\x y. y",
        r"\y. y",
        "a",
        "z",
        r"\w. z (\x y. x) w",
        r"\z w. z (\x y. y) (\x y. y) w",
        r"\w. w z z",
    ];
    for rest in rests {
        let bits = format!(r"\z. z (\x y. x) ((\l. l) (\v. v (\x y. y) ({rest})))");
        let byte = Io::Bytes.encode(b"a").unwrap();
        let bytes = format!(r"\z. z (({byte}) (\x y. x)) (\v. v (({byte}) (\x y. x)) ({rest}))");
        for (io, text) in [(Io::Bits, &bits), (Io::Bytes, &bytes), (Io::Bits, &bytes), (Io::Bytes, &bits)] {
            for goal in [Goal::NormalForm, Goal::Take(1), Goal::Take(2)] {
                check(io, text, goal, 100_000);
            }
        }
        (0..40).for_each(|steps| check(Io::Bits, &bits, Goal::NormalForm, steps));
    }
}

#[test]
fn an_endless_output_takes_no_more_memory_as_it_goes() {
    let ones: Term = r"let l = \z. z (\x y. y) l in l".parse().unwrap();
    let (limits, mut count) = (Limits::default().bytes(4096), 0);
    let mut take = |_| {
        count += 1;
        count < 10_000
    };
    let (_, ending) = Io::Bits.run(Machine::LAZY_KAM, &ones, Goal::NormalForm, limits, &mut take).unwrap();
    assert_eq!((count, ending), (10_000, Ending::Cut));
}
