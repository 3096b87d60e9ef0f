//! Numbers written for people.

/// `value` to three significant digits, with an exponent when it is very small or very large.
pub fn short(value: f64) -> String {
    digits(value, 3)
}

/// `value` to `count` significant digits, without trailing zeros. Whole digits are never rounded.
pub fn digits(value: f64, count: usize) -> String {
    let trim = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    if value == 0.0 || !value.is_finite() {
        return (value + 0.0).to_string();
    }
    let magnitude = value.abs().log10().floor() as i32;
    if (-3..7).contains(&magnitude) {
        let decimals = (count as i32 - 1 - magnitude).max(0) as usize;
        return trim(&format!("{value:.decimals$}"));
    }
    let text = format!("{value:.*e}", count - 1);
    match text.split_once('e') {
        Some((mantissa, exponent)) => format!("{}e{exponent}", trim(mantissa)),
        None => text,
    }
}

/// A share as a percentage.
pub fn percent(share: f64) -> String {
    format!("{} %", digits(100.0 * share, 2))
}

/// As one word of a shell: in single quotes, unless a shell leaves it alone.
pub fn shell_word(word: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "._-=/".contains(letter);
    if word.chars().all(is_plain) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// With its first letter as a capital.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_to_three_digits() {
        let cases = [(0.0, "0"), (0.31949, "0.319"), (100.0, "100"), (7.23e-5, "7.23e-5")];
        for (value, text) in cases.into_iter().chain([(-1e-6, "-1e-6"), (611_234.2, "611234")]) {
            assert_eq!(short(value), text);
        }
    }
}
