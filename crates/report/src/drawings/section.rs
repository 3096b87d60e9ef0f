//! The mean member's cross-section at the required time, with its char and its heated layer.

use charfront_stats::text::short;
use charfront_structure::{Outline, PanelLayer, Profile};
use charfront_timber::{CHAR_DEPTH, EFFECTIVE_DEPTH};

use super::{Canvas, LINE, Patch, WOOD};
use crate::answer::moment;
use crate::chart::WIDTH;
use crate::hand_check::Check;
use crate::plots::Plot;

const CHAR: &str = "#3a3230";
const HEATED: &str = "#e0702a";
const CROSS_LAYER: &str = "#f8eeda";
const STEEL: &str = "#5b6b7a";
const TOP: f64 = 34.0;
/// The room that the section may take.
const MOST_WIDTH: f64 = 290.0;
const MOST_HEIGHT: f64 = 200.0;

/// Depths from an exposed face.
struct Burnt {
    char_mm: f64,
    lost_mm: f64,
}

/// Returns the drawing's lower edge.
fn rectangle(sheet: &mut Canvas, size_mm: [f64; 2], exposed_sides: usize, burnt: &Burnt) -> f64 {
    let [width_mm, depth_mm] = size_mm;
    let scale = (MOST_WIDTH / width_mm).min(MOST_HEIGHT / depth_mm);
    let inside = |taken_mm: f64| {
        let from_top_mm = if exposed_sides == 4 { taken_mm } else { 0.0 };
        let width = scale * (width_mm - 2.0 * taken_mm);
        Patch {
            x: (WIDTH - width) / 2.0,
            y: TOP + scale * from_top_mm,
            width,
            height: scale * (depth_mm - taken_mm - from_top_mm),
        }
    };
    let whole = inside(0.0);
    sheet.rectangle(whole, CHAR, LINE);
    sheet.rectangle(inside(burnt.char_mm), HEATED, "none");
    sheet.rectangle(inside(burnt.lost_mm), WOOD, "none");
    sheet.width_of(whole, &format!("{} mm", short(width_mm)));
    sheet.height_of(whole, &format!("{} mm", short(depth_mm)));
    TOP + whole.height
}

/// A piece of the panel, with the fire below it. Returns the drawing's lower edge.
fn panel(sheet: &mut Canvas, layers: &[PanelLayer], burnt: &Burnt) -> f64 {
    let thickness_mm: f64 = layers.iter().map(|layer| layer.thickness_mm).sum();
    let scale = 0.85 * MOST_HEIGHT / thickness_mm;
    let between = |from_mm: f64, to_mm: f64| Patch {
        x: (WIDTH - MOST_WIDTH) / 2.0,
        y: TOP + scale * (thickness_mm - to_mm.min(thickness_mm)),
        width: MOST_WIDTH,
        height: scale * (to_mm.min(thickness_mm) - from_mm),
    };
    let mut patches = Vec::new();
    let mut from_mm = 0.0;
    for layer in layers {
        let patch = between(from_mm, from_mm + layer.thickness_mm);
        sheet.rectangle(patch, if layer.carries { WOOD } else { CROSS_LAYER }, "none");
        if patch.height > 10.0 {
            let label = format!("{} mm", short(layer.thickness_mm));
            sheet.text(
                patch.x + patch.width + 6.0,
                patch.y + patch.height / 2.0 + 4.0,
                "start",
                &label,
            );
        }
        patches.push(patch);
        from_mm += layer.thickness_mm;
    }
    sheet.rectangle(between(0.0, burnt.lost_mm), HEATED, "none");
    sheet.rectangle(between(0.0, burnt.char_mm), CHAR, "none");
    for patch in patches {
        sheet.rectangle(patch, "none", "#888");
    }
    let whole = between(0.0, thickness_mm);
    sheet.height_of(whole, &format!("{} mm", short(thickness_mm)));
    sheet.text(WIDTH / 2.0, TOP + whole.height + 16.0, "middle", "The fire's side");
    sheet.explain(WOOD, "layers that carry");
    sheet.explain(CROSS_LAYER, "cross layers");
    TOP + whole.height + 16.0
}

/// A rolled section, without its root radii and any protection.
pub(crate) fn profile(section: &Profile) -> Plot {
    let scale = (MOST_WIDTH / section.width_mm).min(MOST_HEIGHT / section.depth_mm);
    let centred = |width_mm: f64, from_mm: f64, height_mm: f64| Patch {
        x: (WIDTH - scale * width_mm) / 2.0,
        y: TOP + scale * from_mm,
        width: scale * width_mm,
        height: scale * height_mm,
    };
    let mut sheet = Canvas::default();
    sheet.rectangle(centred(section.web_mm, 0.0, section.depth_mm), STEEL, "none");
    for from_mm in [0.0, section.depth_mm - section.flange_mm] {
        sheet.rectangle(centred(section.width_mm, from_mm, section.flange_mm), STEEL, "none");
    }
    let whole = centred(section.width_mm, 0.0, section.depth_mm);
    sheet.width_of(whole, &format!("{} mm", short(section.width_mm)));
    sheet.height_of(whole, &format!("{} mm", short(section.depth_mm)));
    let [web, flange] = [section.web_mm, section.flange_mm].map(short);
    sheet.explain(STEEL, format!("web {web} mm, flanges {flange} mm"));
    let caption = format!("The section {}, to scale. Any protection is not drawn.", section.name);
    sheet.finish(TOP + whole.height, "section", &caption)
}

/// None unless it is a built-in timber member.
pub(crate) fn timber(check: &Check, required_min: Option<f64>) -> Option<Plot> {
    let result = &check.result;
    let burnt = Burnt {
        char_mm: result.demands.get(CHAR_DEPTH)?,
        lost_mm: result.demands.get(EFFECTIVE_DEPTH)?,
    };
    let mut sheet = Canvas::default();
    sheet.explain(CHAR, format!("char, {} mm", short(burnt.char_mm)));
    let layer_mm = (burnt.lost_mm - burnt.char_mm).max(0.0);
    sheet.explain(HEATED, format!("heated layer that carries nothing, {} mm", short(layer_mm)));
    let mut caption =
        format!("The mean section {} in the hand check, to scale", moment(required_min));
    let bottom = match check.outline.as_ref()? {
        &Outline::Rectangle { width_mm, depth_mm, exposed_sides } => {
            let left_mm = [result.residual_width_mm?, result.residual_depth_mm?];
            if left_mm.iter().all(|&size_mm| size_mm > 0.0) {
                let [width, depth] = left_mm.map(short);
                sheet.explain(WOOD, format!("residual section, {width} × {depth} mm"));
            }
            caption += &format!(", with {exposed_sides} sides exposed");
            rectangle(&mut sheet, [width_mm, depth_mm], exposed_sides, &burnt)
        }
        Outline::Panel(layers) => panel(&mut sheet, layers, &burnt),
    };
    Some(sheet.finish(bottom, "section", &(caption + ".")))
}
