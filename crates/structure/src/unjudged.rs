//! The ways to fail that a member's margin leaves out.

/// A way to fail that is left to the engineer, in words that may follow "Not judged:".
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Unjudged(pub &'static str);

/// Those that members of any material may have.
impl Unjudged {
    pub const SHEAR: Self = Self("shear");
    pub const LATERAL_BUCKLING: Self = Self("lateral buckling, as the beam is taken to be held");
    pub const CONNECTIONS: Self = Self("connections and bearings");
}
