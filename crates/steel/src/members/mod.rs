//! The built-in steel members. A new one is a file here, and a line in [`MEMBERS`].

mod beam;
mod column;
mod critical_temperature;
mod model;
mod parts;

use charfront_keys::Node;

pub(crate) use model::SteelMember;

pub(crate) const MEMBERS: &[SteelMember] =
    &[beam::MEMBER, column::MEMBER, critical_temperature::MEMBER];

/// The entry of a `[member]`, if it is one of these.
pub(crate) fn steel_member(member: &Node) -> Option<&'static SteelMember> {
    let name = member.get("model")?.text()?;
    MEMBERS.iter().find(|entry| entry.model.variant.name == name)
}
