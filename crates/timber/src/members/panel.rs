//! What a fire on one side leaves of a strip of cross-laminated timber, 1 m wide.
//!
//! The effective depth is taken off, and the cross layers are left out. A thin remnant of a layer
//! lies far from the centroid and may break without the panel failing. So there is one section
//! for each carrying layer, made of it and those behind it, and the panel has the resistance of
//! the best of them. That never rises with the depth. Test: `no_members_margin_rises_with_depth`.

use charfront_keys::{Item, Kind, Located, Mistake, keys};
use charfront_stats::text::short;
use charfront_structure::{Calculation, MODEL_FACTOR, Outline, PanelLayer, Symbol};

use super::parts::{STRENGTH, StatedWood, ZERO_STRENGTH_LAYER, lose_depth};

const LAYER_COUNTS: std::ops::RangeInclusive<usize> = 3..=21;

keys! {
    pub(crate) struct PanelKeys {
        /// The weakened wood under the char, taken off at every depth; EN 1995-1-2 has 7 mm for
        /// solid wood, which can be too little for CLT. `"computed"` takes it from the conduction
        /// model, and `"nds"` is a fifth of the char. Those two models fill it in.
        zero_strength_layer_mm: Symbol = required(ZERO_STRENGTH_LAYER).usual_or_zero(1.0, 60.0),
        /// Which of `charring.layers_mm` lie across the span or the height and carry nothing,
        /// counted from 1 on the fire's side. Without it, 2, 4 and so on.
        cross_layers: Option<Located<Vec<f64>>> = optional(Kind::List(&Kind::Count(1, 21))),
        /// The real strength of the layers that carry, without any factor: in bending for a floor,
        /// and in compression for a wall. A `grade` fills it in.
        pub(crate) strength_mpa: Symbol = required(STRENGTH).usual(4.0, 120.0),
        /// Multiplies the resistance.
        pub(crate) model_factor: Symbol = default(MODEL_FACTOR, "1").usual(0.5, 2.0),
    }
}

/// A layer that carries. Depths are from the face that the fire meets.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ply {
    /// Among all the layers, from 1.
    pub(crate) number: usize,
    pub(crate) front_mm: f64,
    pub(crate) back_mm: f64,
}

impl Ply {
    /// The symbol of its residual thickness.
    pub(crate) fn remnant(self) -> String {
        format!("t_{}", self.number)
    }

    pub(crate) fn thickness_mm(self) -> f64 {
        self.back_mm - self.front_mm
    }
}

impl PanelKeys {
    /// Starts a calculation. For each ply n it has the residual thickness `t_n` and its middle
    /// `y_n`, and for the section from ply n on, `A_n`, the centroid `c_n`, `I_n` and `W_n`. Those
    /// four mean nothing where `t_n` is 0.
    pub(crate) fn residual(
        &self,
        table: &Item,
        wood: &StatedWood,
    ) -> Result<(Calculation, Vec<Ply>), Mistake> {
        let layers = self.layers(table, wood)?;
        let plies = plies(&layers);
        let mut calculation =
            Calculation { outline: Some(Outline::Panel(layers)), ..Calculation::default() };
        lose_depth(&mut calculation, &self.zero_strength_layer_mm);
        for ply in &plies {
            let Ply { number: n, back_mm, .. } = ply;
            calculation.step(
                &format!("What is left of layer {n}"),
                &format!("t_{n}"),
                "mm",
                &format!("min(max({back_mm} - lost, 0), {})", ply.thickness_mm()),
            );
            calculation.while_there_is(&ply.remnant(), |calculation| {
                let label = format!("Middle of what is left of layer {n}, from the original face");
                calculation.step(
                    &label,
                    &format!("y_{n}"),
                    "mm",
                    &format!("{back_mm} - t_{n} / 2"),
                );
            });
        }
        for first in 0..plies.len() {
            calculation.while_there_is(&plies[first].remnant(), |calculation| {
                add_section(calculation, &plies[first..]);
            });
        }
        Ok((calculation, plies))
    }

    fn layers(&self, table: &Item, wood: &StatedWood) -> Result<Vec<PanelLayer>, Mistake> {
        let Some((layers_mm, origin)) = &wood.layers_mm else {
            return Err(table.at("model").mistake(
                "a CLT member takes its layers from `[charring]`; add `layers_mm` and `falls_off` \
                 there, with the model \"en1995\" or \"conduction\", or name a surface of the room \
                 as the member's `exposed_timber`",
            ));
        };
        let count = layers_mm.len();
        if !LAYER_COUNTS.contains(&count) {
            return Err(origin.mistake(format!(
                "there are {count} layers; list all those of the panel, from {} to {}, the cross \
                 layers too",
                LAYER_COUNTS.start(),
                LAYER_COUNTS.end()
            )));
        }
        let total_mm: f64 = layers_mm.iter().sum();
        if let Some((thickness_mm, origin)) = &wood.thickness_mm
            && (thickness_mm - total_mm).abs() > 1e-3 * total_mm
        {
            return Err(origin.mistake(format!(
                "`thickness_mm` is {}, but the panel's layers are {} mm thick in all; make the two \
                 agree",
                short(*thickness_mm),
                short(total_mm)
            )));
        }
        let mut layers = Vec::new();
        for (index, &thickness_mm) in layers_mm.iter().enumerate() {
            let carries = match &self.cross_layers {
                Some(numbers) => !numbers.contains(&((index + 1) as f64)),
                None => index % 2 == 0,
            };
            layers.push(PanelLayer { thickness_mm, carries });
        }
        if let Some(numbers) = &self.cross_layers {
            if let Some(number) = numbers.iter().find(|&&number| number > count as f64) {
                return Err(numbers.mistake(format!(
                    "there is no layer {number}; count the {count} layers from 1 on the fire's side"
                )));
            }
            if layers.iter().all(|layer| !layer.carries) {
                return Err(numbers.mistake("no layer is left to carry the load; list fewer"));
            }
        }
        Ok(layers)
    }
}

fn plies(layers: &[PanelLayer]) -> Vec<Ply> {
    let mut plies = Vec::new();
    let mut front_mm = 0.0;
    for (index, layer) in layers.iter().enumerate() {
        let back_mm = front_mm + layer.thickness_mm;
        if layer.carries {
            plies.push(Ply { number: index + 1, front_mm, back_mm });
        }
        front_mm = back_mm;
    }
    plies
}

/// The properties of these plies together, with W = I / z for the fibre furthest from the centroid.
fn add_section(calculation: &mut Calculation, plies: &[Ply]) {
    let n = plies[0].number;
    let first_back_mm = plies[0].back_mm;
    let last_back_mm = plies[plies.len() - 1].back_mm;
    let sum = |term: &dyn Fn(usize) -> String| {
        plies.iter().map(|ply| term(ply.number)).collect::<Vec<_>>().join(" + ")
    };
    calculation.step(
        &format!("Area, from layer {n} on"),
        &format!("A_{n}"),
        "mm²/m",
        &format!("1000 * ({})", sum(&|i| format!("t_{i}"))),
    );
    calculation.step(
        &format!("Centroid, from layer {n} on"),
        &format!("c_{n}"),
        "mm",
        &format!("1000 * ({}) / A_{n}", sum(&|i| format!("t_{i} * y_{i}"))),
    );
    calculation.step(
        &format!("Second moment of area, from layer {n} on"),
        &format!("I_{n}"),
        "mm⁴/m",
        &format!("1000 * ({})", sum(&|i| format!("t_{i} * (t_{i}^2 / 12 + (y_{i} - c_{n})^2)"))),
    );
    calculation.step(
        &format!("Section modulus, from layer {n} on"),
        &format!("W_{n}"),
        "mm³/m",
        &format!("I_{n} / max(c_{n} - ({first_back_mm} - t_{n}), {last_back_mm} - c_{n})"),
    );
}

/// The largest of `symbol_n` over the plies that are left, and 0 if none is.
pub(crate) fn best_of(symbol: &str, plies: &[Ply]) -> String {
    let if_left = |ply: &Ply| format!("if(t_{n} > 0, {symbol}_{n}, 0)", n = ply.number);
    let each: Vec<String> = plies.iter().map(if_left).collect();
    if let [only] = each.as_slice() { only.clone() } else { format!("max({})", each.join(", ")) }
}
