//! Numbers, sizes and times as people type them.

use std::time::Duration;

use liam_engine::Limits;

/// Splits `1.5e3 ms` into the number's digits with their power of ten, and the unit.
fn split(text: &str) -> Option<(u128, i32, String)> {
    let text: String = text.trim().chars().filter(|&c| c != '_').flat_map(char::to_lowercase).collect();
    let unit = text.rfind(|c: char| c.is_ascii_digit())? + 1;
    let (mantissa, exponent) = text[..unit].split_once('e').unwrap_or((&text[..unit], "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i32>().ok()?.checked_sub(fraction.len() as i32)?;
    Some((format!("{whole}{fraction}").parse().ok()?, exponent, text[unit..].trim().to_owned()))
}

/// `digits × factor × 10^exponent`, rounded down, and whether that was exact.
fn scale(digits: u128, factor: u128, exponent: i32) -> Option<(u64, bool)> {
    let (value, power) = (digits.checked_mul(factor)?, 10u128.checked_pow(exponent.unsigned_abs())?);
    let (value, exact) =
        if exponent < 0 { (value / power, value % power == 0) } else { (value.checked_mul(power)?, true) };
    Some((value.try_into().ok()?, exact))
}

pub fn count(text: &str) -> Result<u64, String> {
    let parsed = split(text)
        .filter(|(.., unit)| unit.is_empty())
        .and_then(|(digits, power, _)| scale(digits, 1, power));
    match parsed {
        Some((n, true)) => Ok(n),
        _ => Err("expected a whole number below 2^64, such as 5000, 5_000 or 5e3".into()),
    }
}

pub fn bytes(text: &str) -> Result<u64, String> {
    let parsed = split(text).and_then(|(digits, power, unit)| {
        let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(&unit);
        let rank = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix)?;
        scale(digits, 1 << (10 * rank), power)
    });
    match parsed {
        Some((n, _)) if n <= Limits::MAX_BYTES => Ok(n),
        Some(_) => Err(format!("one run can use at most {}G", Limits::MAX_BYTES >> 30)),
        None => Err("expected a size such as 512M or 2G".into()),
    }
}

pub fn time(text: &str) -> Result<Duration, String> {
    let parsed = split(text).and_then(|(digits, power, unit)| {
        let nanoseconds = match unit.as_str() {
            "us" | "µs" => 1_000,
            "ms" => 1_000_000,
            "" | "s" => 1_000_000_000,
            "m" | "min" => 60_000_000_000,
            "h" => 3_600_000_000_000,
            "d" => 86_400_000_000_000,
            _ => return None,
        };
        scale(digits, nanoseconds, power)
    });
    let positive = parsed.filter(|&(n, _)| n > 0).map(|(n, _)| Duration::from_nanos(n));
    positive.ok_or_else(|| "expected a time above zero, such as 500ms, 10s, 5m or 2h".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_exact() {
        for (text, n) in [("1e9", 1_000_000_000), ("1_000", 1000), ("2.5E3", 2500), ("0", 0)] {
            assert_eq!(count(text), Ok(n));
        }
        assert_eq!(count("9007199254740993"), Ok((1 << 53) + 1));
        for text in ["", "1.5", "-1", "1e30", "1e-3", "10k", "1,000", "1e99999999999", "é1"] {
            assert!(count(text).is_err(), "{text}");
        }
    }

    #[test]
    fn sizes_and_times_take_units() {
        for (text, n) in
            [("512M", 512 << 20), ("2G", 2 << 30), ("1.5 KiB", 1536), ("64kb", 65536), ("100", 100)]
        {
            assert_eq!(bytes(text), Ok(n));
        }
        assert!(bytes("17G").is_err() && bytes("2X").is_err());
        assert_eq!(time("500ms"), Ok(Duration::from_millis(500)));
        assert_eq!(time("1.5m"), Ok(Duration::from_secs(90)));
        assert!(time("0").is_err() && time("soon").is_err());
    }
}
