//! What the rest of this crate needs to know of a steel member.

use charfront_keys::Node;
use charfront_structure::MemberModel;

use crate::property::SteelProperty;
use crate::rolled_section::Action;

#[derive(Debug)]
pub(crate) struct SteelMember {
    pub(crate) model: MemberModel,
    /// What it carries, if the model knows.
    pub(crate) action: Option<Action>,
    /// The keys that a grade or a section may fill in. They depend on the `[member]` as it is
    /// written, before it is checked.
    pub(crate) properties: fn(&Node) -> Vec<(&'static str, SteelProperty)>,
}
