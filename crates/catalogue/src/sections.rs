//! The materials' sections of a study.

use charfront_keys::Node;
use charfront_material::MaterialModel;

use crate::materials::materials;

/// In a list of a study's sections, it stands for that of each material.
pub const EACH_MATERIAL: &str = "each material";

/// A list of sections, with the materials' in place of [`EACH_MATERIAL`].
pub fn sections(listed: &[&'static str]) -> Vec<&'static str> {
    let mut all = Vec::new();
    for &key in listed {
        if key == EACH_MATERIAL {
            all.extend(materials().map(MaterialModel::key));
        } else {
            all.push(key);
        }
    }
    all
}

/// The materials whose sections a study has, each with that section.
pub fn heated_in(study: &Node) -> impl Iterator<Item = (&'static MaterialModel, &Node)> {
    materials().filter_map(|material| Some((material, study.get(material.key())?)))
}

/// "`[charring]` or `[steel]`", for a message.
pub fn any_section() -> String {
    let headings = materials().map(|material| format!("`[{}]`", material.key()));
    headings.collect::<Vec<_>>().join(" or ")
}
