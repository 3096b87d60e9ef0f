//! A table of grades or sections, and how a name on a drawing finds its row.

const MOST_SUGGESTIONS: usize = 4;

/// A name that no row has.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("there is no {what} \"{name}\"; the nearest are \"{}\"", .nearest.join("\", \""))]
pub struct UnknownName {
    what: &'static str,
    name: String,
    nearest: Vec<&'static str>,
}

/// The rows of a table under its heading: a name, and `N` numbers.
pub fn csv_rows<const N: usize>(
    csv: &'static str,
) -> impl Iterator<Item = (&'static str, [f64; N])> {
    csv.lines().skip(1).map(|line| {
        let mut cells = line.split(',');
        let name = cells.next().unwrap_or_default();
        let number = |_| cells.next().and_then(|cell| cell.parse().ok());
        (name, std::array::from_fn(number).map(|cell| cell.expect("a test reads every row")))
    })
}

/// A name without its spaces and letter case, and without the order of its letters among its
/// numbers, so that `HE 240 B` is `HEB 240`, and `305 x 165 x 46 UB` is `UB 305x165x46`.
#[derive(Debug, Clone, PartialEq)]
struct Spelling {
    letters: String,
    numbers: Vec<f64>,
}

impl Spelling {
    fn of(name: &str) -> Self {
        let is_filler = |sign: char| sign.is_whitespace() || sign == '-';
        let packed = name.replace(is_filler, "").to_uppercase();
        let is_digit = |sign: char| sign.is_ascii_digit() || sign == '.';
        let digits = packed.split(|sign| !is_digit(sign)).filter(|digits| !digits.is_empty());
        Self {
            letters: packed.replace(|sign| is_digit(sign) || sign == 'X' || sign == '×', ""),
            numbers: digits.map(|digits| digits.parse().unwrap_or(f64::NAN)).collect(),
        }
    }

    /// A wrong letter counts as much as a size that is wrong by a factor of e.
    fn distance(&self, other: &Self) -> f64 {
        let pairs = self.numbers.iter().zip(&other.numbers);
        let sizes: f64 = pairs.map(|(one, other)| (one / other).ln().abs().min(2.0)).sum();
        let unpaired = self.numbers.len().abs_diff(other.numbers.len());
        (strsim::damerau_levenshtein(&self.letters, &other.letters) + unpaired) as f64 + sizes
    }
}

/// Rows that are found by their names.
pub struct NamedRows<T> {
    /// What a row is, for a message.
    what: &'static str,
    names: Vec<(&'static str, Spelling)>,
    pub rows: Vec<T>,
}

impl<T> NamedRows<T> {
    pub fn new(what: &'static str, rows: Vec<T>, name: fn(&T) -> &'static str) -> Self {
        let names = rows.iter().map(|row| (name(row), Spelling::of(name(row)))).collect();
        Self { what, names, rows }
    }

    pub fn named(&self, name: &str) -> Result<&T, UnknownName> {
        let wanted = Spelling::of(name);
        if let Some(place) = self.names.iter().position(|(_, spelling)| *spelling == wanted) {
            return Ok(&self.rows[place]);
        }
        let mut ranked: Vec<(f64, &'static str)> =
            self.names.iter().map(|(name, spelling)| (wanted.distance(spelling), *name)).collect();
        ranked.sort_by(|one, other| one.0.total_cmp(&other.0));
        let nearest = ranked.iter().take(MOST_SUGGESTIONS).map(|(_, name)| *name).collect();
        Err(UnknownName { what: self.what, name: name.to_owned(), nearest })
    }
}
