//! What a key is: its kind, range, default and meaning. The checks, the JSON Schema and the
//! reference are all made from these.

use charfront_stats::Bounds;
use charfront_stats::text::digits;

use crate::{Raw, Unit};

/// Whether a distribution may, or must, say `epistemic`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    Either,
    Stated,
    /// With what to do instead.
    Aleatory(&'static str),
}

#[derive(Debug, Clone, Copy)]
pub enum Kind {
    Number(Bounds),
    Count(u64, u64),
    Switch,
    Text,
    Choice(fn() -> Vec<&'static str>),
    /// A number or a distribution.
    Input(Bounds, Sense),
    Files,
    List(&'static Kind),
    /// A table whose keys the user names.
    Map(&'static Kind),
    Table(&'static Section),
    /// The first of these that takes the value's type.
    Either(&'static [Kind]),
    /// Keys of the study itself, checked once they are merged into it.
    Overrides,
    /// A value for a key of the study, checked once it is put there.
    Anything,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Required,
    Optional,
    /// In TOML.
    Default(&'static str),
}

#[derive(Debug, Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    pub kind: Kind,
    pub need: Need,
    pub doc: &'static str,
    /// That of its numbers. It follows from the name's ending, unless [`Key::unit`] declares it.
    pub unit: Option<&'static Unit>,
    /// For a curve `[[x, y], ...]`, the unit of x.
    pub abscissa: Option<&'static Unit>,
    pub usual: Option<Usual>,
}

/// The values that real buildings have. Any other is more likely a slip, and gets a warning.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Usual {
    pub range: Bounds,
    /// Whether 0, which stands for none, is usual too.
    pub or_zero: bool,
}

impl Usual {
    pub fn contains(self, value: f64) -> bool {
        self.range.contains(value) || (self.or_zero && value == 0.0)
    }
}

impl Key {
    const fn new(name: &'static str, kind: Kind, need: Need, doc: &'static str) -> Self {
        Self { name, kind, need, doc, unit: Unit::split(name).1, abscissa: None, usual: None }
    }

    /// The usual range of a number, of a distribution's median, or of each entry of a list. A curve
    /// must have a point in it.
    pub const fn usual(self, min: f64, max: f64) -> Self {
        Self { usual: Some(Usual { range: Bounds::new(min, max), or_zero: false }), ..self }
    }

    /// The same, where 0 is usual too.
    pub const fn usual_or_zero(self, min: f64, max: f64) -> Self {
        Self { usual: Some(Usual { range: Bounds::new(min, max), or_zero: true }), ..self }
    }

    /// For a key whose name does not end in its unit.
    pub const fn unit(self, symbol: &str) -> Self {
        Self { unit: Some(Unit::with_symbol(symbol)), ..self }
    }

    /// For a key that may be a curve, the unit that it is drawn against.
    pub const fn against(self, symbol: &str) -> Self {
        Self { abscissa: Some(Unit::with_symbol(symbol)), ..self }
    }

    /// What it may be and usually is, in words.
    pub fn described(&self) -> String {
        let possible = self.kind.described();
        match self.usual {
            Some(Usual { range, or_zero: true }) => {
                format!("{possible}; usually 0, or {}", span(range))
            }
            Some(Usual { range, .. }) => format!("{possible}; usually {}", span(range)),
            None => possible,
        }
    }
}

/// The keys that one value of a section's selector adds.
#[derive(Debug, Clone, Copy)]
pub struct Variant {
    pub name: &'static str,
    pub doc: &'static str,
    pub keys: &'static [&'static [Key]],
}

impl Variant {
    pub fn declares(&self, name: &str) -> bool {
        self.keys.iter().copied().flatten().any(|key| key.name == name)
    }
}

#[derive(Debug)]
pub struct Section {
    /// As it is written in a study.
    pub name: &'static str,
    pub keys: &'static [Key],
    pub selector: Option<&'static str>,
    pub variants: fn() -> Vec<Variant>,
}

pub const fn required(name: &'static str, kind: Kind, doc: &'static str) -> Key {
    Key::new(name, kind, Need::Required, doc)
}

pub const fn optional(name: &'static str, kind: Kind, doc: &'static str) -> Key {
    Key::new(name, kind, Need::Optional, doc)
}

pub const fn default(
    name: &'static str,
    kind: Kind,
    snippet: &'static str,
    doc: &'static str,
) -> Key {
    Key::new(name, kind, Need::Default(snippet), doc)
}

pub const fn section(name: &'static str, keys: &'static [Key]) -> Section {
    Section { name, keys, selector: None, variants: Vec::new }
}

pub const fn number(min: f64, max: f64) -> Kind {
    Kind::Number(Bounds::new(min, max))
}

pub const fn input(min: f64, max: f64, sense: Sense) -> Kind {
    Kind::Input(Bounds::new(min, max), sense)
}

/// An input that must say whether it is epistemic.
pub const fn stated(min: f64, max: f64) -> Kind {
    input(min, max, Sense::Stated)
}

/// An input of a fire, which is drawn anew for each scenario.
pub const fn per_fire(min: f64, max: f64) -> Kind {
    input(min, max, PER_FIRE)
}

pub const PER_FIRE: Sense = Sense::Aleatory(
    "list rival fires with `fire_weights = \"epistemic\"`, or give `[flux]` an epistemic \
     `model_factor`",
);

/// A range in words.
pub fn span(bounds: Bounds) -> String {
    let exact = |limit: f64| digits(limit, 9);
    if bounds.max.is_finite() {
        format!("from {} to {}", exact(bounds.min), exact(bounds.max))
    } else {
        format!("of {} or more", exact(bounds.min))
    }
}

pub const PROBABILITY: Kind = number(0.0, 1.0);

pub fn names<T>(named: impl IntoIterator<Item = (&'static str, T)>) -> Vec<&'static str> {
    named.into_iter().map(|option| option.0).collect()
}

impl Kind {
    /// Whether a value has the type that this kind is written in.
    pub fn takes(&self, raw: &Raw) -> bool {
        matches!(
            (self, raw),
            (Self::Number(_) | Self::Count(..) | Self::Input(..), Raw::Number(_))
                | (Self::Anything, _)
                | (Self::Switch, Raw::Switch(_))
                | (Self::Text | Self::Choice(_) | Self::Files, Raw::Text(_))
                | (Self::List(_) | Self::Files, Raw::List(_))
                | (
                    Self::Input(..) | Self::Map(_) | Self::Table(_) | Self::Overrides,
                    Raw::Table(_)
                )
        )
    }

    pub fn described(&self) -> String {
        let range = |bounds: &Bounds| {
            if bounds.min.is_finite() { format!(" {}", span(*bounds)) } else { String::new() }
        };
        match self {
            Self::Number(bounds) => format!("a number{}", range(bounds)),
            Self::Count(least, most) => format!("a whole number from {least} to {most}"),
            Self::Switch => "`true` or `false`".into(),
            Self::Text => "text in quotes".into(),
            Self::Choice(names) => format!("one of `{}`", names().join("`, `")),
            Self::Input(bounds, Sense::Either) => format!("an input{}", range(bounds)),
            Self::Input(bounds, Sense::Stated) => format!("a stated input{}", range(bounds)),
            Self::Input(bounds, Sense::Aleatory(_)) => {
                format!("an aleatory input{}", range(bounds))
            }
            Self::Files => "files".into(),
            Self::List(inner) => format!("a list, each {}", inner.described()),
            Self::Map(inner) => format!("a table of names, each {}", inner.described()),
            Self::Table(section) => format!("a table, {}", section.heading()),
            Self::Either(kinds) => {
                kinds.iter().map(Self::described).collect::<Vec<_>>().join(", or ")
            }
            Self::Overrides => "a table of keys".into(),
            Self::Anything => "any value".into(),
        }
    }

    /// The section that it holds one or more tables of.
    pub fn section(&self) -> Option<&'static Section> {
        match self {
            Self::Table(section) => Some(section),
            Self::List(inner) => inner.section(),
            Self::Either(kinds) => kinds.iter().find_map(Self::section),
            _ => None,
        }
    }
}

impl Section {
    pub fn heading(&self) -> String {
        if self.name.is_empty() { "the study".into() } else { format!("`{}`", self.name) }
    }

    /// Its keys, with those of all its variants.
    pub fn all_keys(&self) -> impl Iterator<Item = &'static Key> {
        self.keys.iter().chain(
            (self.variants)()
                .into_iter()
                .flat_map(|variant| variant.keys.iter().copied().flatten()),
        )
    }

    /// The keys that it has with one value of its selector; none if that is no value of it.
    pub fn keys_of(&self, model: &str) -> Option<Vec<&'static Key>> {
        let variant = (self.variants)().into_iter().find(|variant| variant.name == model)?;
        Some(self.keys.iter().chain(variant.keys.iter().copied().flatten()).collect())
    }

    /// This section and all those within it, each once.
    pub fn family(&'static self) -> Vec<&'static Self> {
        let mut all = vec![self];
        for inner in self.all_keys().filter_map(|key| key.kind.section()).flat_map(Self::family) {
            if all.iter().all(|known| known.name != inner.name) {
                all.push(inner);
            }
        }
        all
    }

    /// Where a key that is unknown `here` would be known.
    pub fn home_of(&'static self, name: &str, here: &Self) -> Option<String> {
        let has = |keys: &[Key]| keys.iter().any(|key| key.name == name);
        if let Some(variant) =
            (here.variants)().into_iter().find(|variant| variant.keys.iter().any(|keys| has(keys)))
        {
            return Some(format!("to \"{}\"", variant.name));
        }
        let home = self
            .family()
            .into_iter()
            .find(|section| section.all_keys().any(|key| key.name == name))?;
        Some(if home.name.is_empty() {
            "at the top of the study, above the first `[section]`".into()
        } else {
            format!("in {}", home.heading())
        })
    }
}
