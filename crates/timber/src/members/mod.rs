//! The built-in timber members. A new one is a file here, and a line in [`MEMBERS`].

mod beam;
mod clt_floor;
mod clt_wall;
mod column;
mod model;
mod panel;
mod parts;
mod rectangle;
mod tension;

use charfront_keys::Node;

pub(crate) use model::{Construction, TimberMember};
pub(crate) use parts::{COMPUTED_LAYER, NDS_LAYER};
pub(crate) use rectangle::RectangleKeys;

pub(crate) const MEMBERS: &[TimberMember] =
    &[beam::MEMBER, tension::MEMBER, column::MEMBER, clt_floor::MEMBER, clt_wall::MEMBER];

/// The entry of a `[member]`, if it is one of these.
pub(crate) fn timber_member(member: &Node) -> Option<&'static TimberMember> {
    let name = member.get("model")?.text()?;
    MEMBERS.iter().find(|entry| entry.model.variant.name == name)
}
