//! What a fire leaves of a rectangle of timber (EN 1995-1-2, 4.2.2).

use charfront_keys::{Kind, Mistake, Sense, input, keys};
use charfront_stats::Warning;
use charfront_stats::text::short;
use charfront_structure::{Calculation, MODEL_FACTOR, Outline, Symbol, Unjudged};

use super::parts::{STRENGTH, StatedWood, ZERO_STRENGTH_LAYER, lose_depth};

const SIZE: Kind = input(0.0, 4000.0, Sense::Either);

keys! {
    pub(crate) struct RectangleKeys {
        /// 3 leaves the top unexposed.
        exposed_sides: f64 = required(Kind::Count(3, 4)),
        /// The weakened wood under the char, taken off at every depth; EN 1995-1-2 has 7 mm.
        /// `"computed"` takes it from the conduction model, and `"nds"` is a fifth of the char.
        /// Those two models fill it in.
        zero_strength_layer_mm: Symbol = required(ZERO_STRENGTH_LAYER).usual_or_zero(1.0, 60.0),
        /// Before the fire.
        width_mm: Symbol = required(SIZE).usual(30.0, 2500.0),
        /// Before the fire.
        depth_mm: Symbol = required(SIZE).usual(30.0, 3000.0),
        /// The real strength in bending, tension or compression, without any factor. A `grade`
        /// fills it in.
        pub(crate) strength_mpa: Symbol = required(STRENGTH).usual(4.0, 120.0),
        /// Multiplies the resistance.
        pub(crate) model_factor: Symbol = default(MODEL_FACTOR, "1").usual(0.5, 2.0),
    }
}

impl RectangleKeys {
    pub(crate) fn is_exposed_all_round(&self) -> bool {
        self.exposed_sides == 4.0
    }

    pub(crate) fn outline(&self) -> Outline {
        Outline::Rectangle {
            width_mm: self.width_mm.mean(),
            depth_mm: self.depth_mm.mean(),
            exposed_sides: self.exposed_sides as usize,
        }
    }

    /// Starts a calculation with `lost`, and the residual width `b` and depth `h`.
    pub(super) fn residual(&self, wood: &StatedWood) -> Result<Calculation, Mistake> {
        let Self { width_mm, depth_mm, .. } = self;
        let mut calculation = Calculation {
            outline: Some(self.outline()),
            unjudged: vec![Unjudged::CONNECTIONS],
            warnings: self.check(wood)?,
            ..Calculation::default()
        };
        lose_depth(&mut calculation, &self.zero_strength_layer_mm);
        calculation.step("Residual width", "b", "mm", &format!("max({width_mm} - 2 * lost, 0)"));
        let lost = if self.is_exposed_all_round() { "2 * lost" } else { "lost" };
        calculation.step("Residual depth", "h", "mm", &format!("max({depth_mm} - {lost}, 0)"));
        Ok(calculation)
    }

    /// Refuses wood that is thicker than the member.
    fn check(&self, wood: &StatedWood) -> Result<Vec<Warning>, Mistake> {
        /// Some slack, so that one solve can serve sections of several sizes without a warning.
        const DEEPEST_OVER_MIDDLE: f64 = 1.5;
        let width_mm = self.width_mm.mean();
        let depth_mm = self.depth_mm.mean();
        let largest_mm = width_mm.max(depth_mm) * (1.0 + 1e-6);
        let size = format!("{} x {} mm", short(width_mm), short(depth_mm));
        if let Some((layers_mm, origin)) = &wood.layers_mm {
            let total_mm: f64 = layers_mm.iter().sum();
            if total_mm > largest_mm {
                return Err(origin.mistake(format!(
                    "the layers are {} mm thick in all, and the member is only {size}; correct \
                     `layers_mm`, or the member's size",
                    short(total_mm)
                )));
            }
        }
        let Some((thickness_mm, origin)) = &wood.thickness_mm else { return Ok(Vec::new()) };
        let middle_mm = self.outline().wood_depth_mm();
        let remedy = format!("the depth from a face to the middle is {} mm", short(middle_mm));
        if *thickness_mm > largest_mm {
            return Err(origin.mistake(format!(
                "`thickness_mm` is {}, and the member is only {size}; {remedy}, so give that, or \
                 remove the key",
                short(*thickness_mm)
            )));
        }
        if *thickness_mm > DEEPEST_OVER_MIDDLE * middle_mm {
            let text = format!(
                "`charring.thickness_mm` is {}, but in the member of {size} {remedy}. Heat that \
                 meets from opposite faces is then missed, which errs on the unsafe side.",
                short(*thickness_mm)
            );
            return Ok(vec![Warning::new("thickness-past-middle", text)]);
        }
        Ok(Vec::new())
    }
}

/// A section that has burnt through has failed whatever the load.
pub(crate) fn unless_burnt_through(margin: &str) -> String {
    format!("if(min(b, h) > 0, {margin}, -1)")
}
