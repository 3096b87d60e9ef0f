//! What the rest of this crate needs to know of a timber member.

use charfront_keys::Node;
use charfront_structure::MemberModel;

use crate::grade::TimberProperty;

/// How a member is built, which decides what other sections of a study take from it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Construction {
    /// Solid timber or glulam.
    Rectangle,
    CltFloor,
    CltWall,
}

#[derive(Debug)]
pub(crate) struct TimberMember {
    pub(crate) model: MemberModel,
    pub(crate) construction: Construction,
    /// The keys that a grade may fill in. They depend on the `[member]` as it is written, before it
    /// is checked.
    pub(crate) properties: fn(&Node) -> Vec<(&'static str, TimberProperty)>,
}

impl TimberMember {
    pub(crate) fn is_clt(&self) -> bool {
        self.construction != Construction::Rectangle
    }
}
