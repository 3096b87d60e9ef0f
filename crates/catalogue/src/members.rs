//! What a member is made of.

use charfront_formula::Formula;
use charfront_keys::Node;
use charfront_material::MaterialModel;
use charfront_structure::MemberModel;

use crate::materials::{MATERIALS, materials};

/// The model of a `[member]` with its material, if it is a built-in one.
pub fn built_in(member: &Node) -> Option<(&'static MaterialModel, &'static MemberModel)> {
    let name = member.get("model")?.text()?;
    materials().find_map(|material| {
        let model = (material.members)().into_iter().find(|model| model.variant.name == name)?;
        Some((material, model))
    })
}

/// What a `[member]` is made of; none if it is neither built in nor a formula. A formula is of the
/// last material whose demand it uses without defining that.
pub fn material_of(member: &Node) -> Option<&'static MaterialModel> {
    if let Some((material, _)) = built_in(member) {
        return Some(material);
    }
    let variables = member.get("variables").map_or(&[][..], Node::entries);
    let texts = variables.iter().map(|entry| &entry.node).chain([member.get("margin")?]);
    let formulas: Vec<Formula> =
        texts.filter_map(|node| Formula::parse(node.text()?).ok()).collect();
    let is_used = |material: &&MaterialModel| {
        let symbol = material.demand().symbol;
        let is_defined = variables.iter().any(|entry| entry.key == symbol);
        !is_defined && formulas.iter().any(|formula| formula.mentions(symbol))
    };
    Some(materials().rfind(is_used).unwrap_or(MATERIALS[0]))
}
