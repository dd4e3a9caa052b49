//! Counts, sizes, times and ratios, to three figures where they are long.

use liam_engine::Count;

pub fn grouped(n: u64) -> String {
    let digits = n.to_string();
    let groups: Vec<&[u8]> = digits.as_bytes().rchunks(3).rev().collect();
    String::from_utf8_lossy(&groups.join(&b',')).into_owned()
}

pub const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// As an exponent.
pub fn raised(n: u64) -> String {
    n.to_string().bytes().map(|digit| RAISED[usize::from(digit - b'0')]).collect()
}

/// `1 term`, `1,200 terms`.
pub fn counted(n: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(n), if n == 1 { "" } else { "s" })
}

/// Exact below 10¹², and like `1.99e218` from there.
pub fn count(n: &Count) -> String {
    n.to_u64().filter(|&n| n < 1_000_000_000_000).map_or_else(|| scientific(n.log10()), grouped)
}

fn scientific(log10: f64) -> String {
    let (mantissa, exponent) = (10f64.powf(log10 - log10.floor()), log10.floor());
    if mantissa < 9.995 { format!("{mantissa:.2}e{exponent}") } else { format!("1.00e{}", exponent + 1.0) }
}

fn three_figures(x: f64) -> String {
    let decimals = if x < 9.995 { 2 } else { usize::from(x < 99.95) };
    format!("{x:.decimals$}")
}

/// A positive number given by its decimal logarithm.
pub fn from_log(log10: f64) -> String {
    match log10 {
        ..-2.0 | 6.0.. => scientific(log10),
        ..0.0 => format!("{:.3}", 10f64.powf(log10)),
        3.0.. => grouped(10f64.powf(log10).round() as u64),
        _ => three_figures(10f64.powf(log10)),
    }
}

pub fn bytes(n: u64) -> String {
    let rank = (n.max(1).ilog2() / 10).min(4);
    match ["B", "KiB", "MiB", "GiB", "TiB"][rank as usize] {
        "B" => format!("{n} B"),
        unit => format!("{} {unit}", three_figures(n as f64 / (1u64 << (10 * rank)) as f64)),
    }
}

pub fn seconds(time: f64) -> String {
    match time {
        ..0.9995e-6 => format!("{:.0} ns", time * 1e9),
        ..0.9995e-3 => format!("{} µs", three_figures(time * 1e6)),
        ..0.9995 => format!("{} ms", three_figures(time * 1e3)),
        _ => format!("{} s", three_figures(time)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_numbers_keep_three_figures() {
        assert_eq!(count(&963_428.into()), "963,428");
        assert_eq!(count(&format!("1986{}", "0".repeat(215)).parse().unwrap()), "1.99e218");
        assert_eq!(count(&"9".repeat(400).parse().unwrap()), "1.00e400");
        assert_eq!([bytes(96), bytes(1536), bytes(5 << 30)], ["96 B", "1.50 KiB", "5.00 GiB"]);
        assert_eq!([seconds(4.1e-7), seconds(0.9999e-3), seconds(61.0)], ["410 ns", "1.00 ms", "61.0 s"]);
        assert_eq!([from_log(0.0), from_log(-3.0), from_log(4.0)], ["1.00", "1.00e-3", "10,000"]);
    }
}
