//! What a timber member and `[charring]` take from each other.

use charfront_keys::{Keys, Mistake, Node, Variant};
use charfront_material::{Filling, FillingKey};
use charfront_structure::Sourced;

use crate::grade::TimberGrade;
use crate::laws::MODELS;
use crate::members::{COMPUTED_LAYER, NDS_LAYER, RectangleKeys, TimberMember};

const LAYER: &str = "zero_strength_layer_mm";
const FLAT_RATE: &str = "one-dimensional";

/// The study's charring model, with the key that names it.
pub(super) fn charring_model(filling: &Filling) -> Option<(Variant, FillingKey)> {
    let name = filling.get("charring", "model")?;
    let model = MODELS.iter().find(|model| Some(model.variant.name) == name.text())?;
    Some((model.variant, FillingKey::new("charring", "model", name)))
}

pub(super) fn fill(
    filling: &mut Filling,
    entry: &TimberMember,
    grade: Option<(&TimberGrade, FillingKey)>,
) -> Result<(), Mistake> {
    let Some((charring, by_charring)) = charring_model(filling) else { return Ok(()) };
    let Some(by_member) =
        filling.get("member", "model").map(|name| FillingKey::new("member", "model", name))
    else {
        return Ok(());
    };
    fill_layer(filling, &charring, &by_charring)?;
    if let Some((grade, cause)) = grade {
        let product = Sourced::new(format!("\"{}\"", grade.product()), "EN 1995-1-2, Table 3.1");
        let source = format!("{}: the 5 % value, as weak wood is also light", grade.standard());
        let density = Sourced::number(grade.density_05_kg_m3, source);
        for (key, value) in [("product", product), ("density_kg_m3", density)] {
            if charring.declares(key) {
                filling.fill("charring", key, value, &cause);
            }
        }
    }
    if charring.declares("rate") {
        fill_rate(filling, entry, &by_member)?;
    }
    if charring.declares("thickness_mm") && !entry.is_clt() {
        fill_thickness(filling, &by_member);
    }
    Ok(())
}

/// The zero-strength layer of a charring model that has its own.
fn fill_layer(
    filling: &mut Filling,
    charring: &Variant,
    cause: &FillingKey,
) -> Result<(), Mistake> {
    let typed = filling.get("member", LAYER);
    let word = typed.and_then(Node::text);
    if charring.name == "nds" {
        if word == Some(COMPUTED_LAYER) {
            filling.remove("member", LAYER);
        }
        let source = "NDS, 16.2.1: the effective depth is 1.2 times the char";
        filling.fill("member", LAYER, Sourced::new(format!("\"{NDS_LAYER}\""), source), cause);
    } else if let Some(typed) = typed.filter(|_| word == Some(NDS_LAYER)) {
        return Err(typed.origin.mistake(
            "this layer goes with `[charring]` with `model = \"nds\"`; take that model, or give the \
             layer in mm, such as 7",
        ));
    } else if charring.name == "conduction" && typed.is_none() {
        let layer = Sourced::new(format!("\"{COMPUTED_LAYER}\""), "the heat in the wood");
        filling.fill("member", LAYER, layer, cause);
    }
    Ok(())
}

/// A panel has no corners, and a rectangle's must be allowed for (EN 1995-1-2, 3.4.2).
fn fill_rate(
    filling: &mut Filling,
    entry: &TimberMember,
    cause: &FillingKey,
) -> Result<(), Mistake> {
    if entry.is_clt() {
        let rate =
            Sourced::new(format!("\"{FLAT_RATE}\""), "EN 1995-1-2, 3.4.2, for a flat surface");
        filling.fill("charring", "rate", rate, cause);
    } else if let Some(rate) = filling.get("charring", "rate")
        && rate.text() == Some(FLAT_RATE)
    {
        return Err(rate.origin.mistake(format!(
            "the {FLAT_RATE} `rate` is for flat surfaces, and a `{}` also chars round its corners, \
             which only the notional rate allows for; remove `rate`, or set it to \"notional\"",
            entry.model.variant.name
        )));
    }
    Ok(())
}

fn fill_thickness(filling: &mut Filling, cause: &FillingKey) {
    if ["thickness_mm", "layers_mm"].iter().any(|key| filling.get("charring", key).is_some()) {
        return;
    }
    let Some(member) = filling.tried_member() else {
        // The member's mistake is reported, and the thickness is not missed as well.
        return filling.leave_out("charring");
    };
    let outline = RectangleKeys::read(&member, &[]).outline();
    // A member that has no size is refused for that.
    let depth_mm = outline.wood_depth_mm().max(1.0);
    let source = "the depth from a heated face to the member's middle, or to its unheated top";
    filling.fill("charring", "thickness_mm", Sourced::number(depth_mm, source), cause);
}
