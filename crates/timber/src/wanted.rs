//! What a member asks of a charring model.

use charfront_conduction::{LONGEST_STEP_S, Stress, Wall, given_thickness_mm, usual_step_s};
use charfront_material::HeatingStudy;
use charfront_structure::{Outline, WeakLayer};

/// A thickness may fall this far short of the member's, as one that was rounded does.
const NEARLY_ALL_THE_WOOD: f64 = 0.99;

/// What the member wants to know.
#[derive(Debug, Clone, PartialEq)]
pub struct Wanted {
    /// Whether its demand is the effective depth, and not the char depth.
    pub is_effective: bool,

    /// Whose loss the effective depth is: the worst of those that the member uses.
    pub stress: Stress,
    /// A CLT member, which loses its strength layer by layer.
    pub panel: Option<Panel>,
    /// Whether the member has wood beyond that which `[charring]` gives.
    pub is_cut_short: bool,
    /// The usual step of a solver.
    pub step_s: f64,
}

/// A strip of cross-laminated timber.
#[derive(Debug, Clone, PartialEq)]
pub struct Panel {
    /// From the fire's side: the thickness in mm, and whether the layer carries.
    pub layers: Vec<(f64, bool)>,
    /// None for a floor.
    pub wall: Option<Wall>,
}

/// For a specimen without a member.
impl Default for Wanted {
    fn default() -> Self {
        Self {
            is_effective: false,

            stress: Stress::Compression,
            panel: None,
            is_cut_short: false,
            step_s: LONGEST_STEP_S,
        }
    }
}

impl Wanted {
    /// What a study's member asks of its `[charring]`.
    pub(crate) fn of(study: &HeatingStudy) -> Self {
        let mut wanted = Self::default();
        if let Some(time_step_s) = study.time_step_s {
            wanted.step_s = usual_step_s(time_step_s);
        }
        let Some(member) = study.member else { return wanted };
        wanted.is_effective = member.weak_layer == Some(WeakLayer::Computed);
        // A formula counts as tension.
        wanted.stress = member.stresses.iter().copied().max().unwrap_or(Stress::Tension);
        let Some(outline) = member.outline.as_ref().filter(|_| wanted.is_effective) else {
            return wanted;
        };
        wanted.is_cut_short = given_thickness_mm(study.section)
            .is_some_and(|given_mm| given_mm < NEARLY_ALL_THE_WOOD * outline.wood_depth_mm());
        if let Outline::Panel(layers) = outline {
            let layers = layers.iter().map(|layer| (layer.thickness_mm, layer.carries)).collect();
            wanted.panel = Some(Panel { layers, wall: member.wall });
        }
        wanted
    }

    fn is_tension(&self) -> bool {
        self.stress != Stress::Compression
    }

    /// Part of format 1, so its wording never changes. `model_factor` is in TOML.
    pub(crate) fn lineage_line(&self, model_factor: &str) -> String {
        format!("charring: {} {} {model_factor}", self.is_effective, self.is_tension())
    }

    /// Likewise, and with it the `Debug` forms of [`Stress`] and [`Panel`]. Test: `v1-storey` among
    /// the frozen samples.
    pub(crate) fn further_lineage_line(&self) -> String {
        let Self { is_effective, stress, panel, is_cut_short, step_s } = self;
        format!(
            "Wanted {{ is_effective: {is_effective}, is_tension: {}, stress: {stress:?}, panel: \
             {panel:?}, is_cut_short: {is_cut_short}, step_s: {step_s:?} }}",
            self.is_tension()
        )
    }
}
