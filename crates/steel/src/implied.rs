//! Values that a name fills in.

/// The value of a key that follows from a name.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Implied {
    pub(crate) key: &'static str,
    /// In TOML.
    pub(crate) value: String,
    /// For a reader.
    pub(crate) source: String,
}
