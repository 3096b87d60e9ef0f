//! Rolled I and H sections, and what follows from their five sizes.
//!
//! The formulas allow for the root fillets, and were confirmed in the open program metku. The axis
//! y is the strong one. Test: `sections_have_the_properties_of_the_makers_tables`.

use std::f64::consts::PI;
use std::sync::LazyLock;

use charfront_keys::Item;
use charfront_structure::{NamedRows, Sourced, UnknownName, csv_rows};

use crate::property::SteelProperty;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RolledSection {
    pub name: &'static str,
    pub depth_mm: f64,
    pub width_mm: f64,
    pub web_mm: f64,
    pub flange_mm: f64,
    pub root_radius_mm: f64,
}

/// What a section carries, which decides how slender its web may be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Bending,
    Compression,
}

/// How far local buckling lets a hot section go (EN 1993-1-2, 4.2.2).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ClassInFire {
    /// It reaches its plastic resistance.
    OneOrTwo,
    /// It reaches its elastic resistance.
    Three,
    /// It buckles locally before it yields.
    Four,
}

impl ClassInFire {
    pub fn name(self) -> &'static str {
        match self {
            Self::OneOrTwo => "1 or 2",
            Self::Three => "3",
            Self::Four => "4",
        }
    }
}

static SECTIONS: LazyLock<NamedRows<RolledSection>> = LazyLock::new(|| {
    let section =
        |(name, [depth_mm, width_mm, web_mm, flange_mm, root_radius_mm]): (_, [f64; 5])| {
            RolledSection { name, depth_mm, width_mm, web_mm, flange_mm, root_radius_mm }
        };
    let sections = csv_rows(include_str!("../data/steel-sections.csv")).map(section);
    NamedRows::new("section", sections.collect(), |section| section.name)
});

impl RolledSection {
    pub fn all() -> &'static [Self] {
        &SECTIONS.rows
    }

    /// The one that a checked `[member]` names.
    pub(crate) fn of_member(member: &Item) -> Option<&'static Self> {
        Self::named(&member.maybe_text("section")?).ok()
    }

    pub fn named(name: &str) -> Result<&'static Self, UnknownName> {
        SECTIONS.named(name)
    }

    /// h, b, t_w, t_f and r.
    fn sizes_mm(&self) -> [f64; 5] {
        [self.depth_mm, self.width_mm, self.web_mm, self.flange_mm, self.root_radius_mm]
    }

    /// h_w, between the flanges.
    fn web_depth_mm(&self) -> f64 {
        self.depth_mm - 2.0 * self.flange_mm
    }

    pub fn area_mm2(&self) -> f64 {
        let [_, b, t_w, t_f, r] = self.sizes_mm();
        2.0 * b * t_f + self.web_depth_mm() * t_w + (4.0 - PI) * r * r
    }

    /// I_y.
    pub fn strong_second_moment_mm4(&self) -> f64 {
        let [h, b, t_w, _, r] = self.sizes_mm();
        let h_w = self.web_depth_mm();
        (b * h.powi(3) - (b - t_w) * h_w.powi(3)) / 12.0 + fillets_mm4(r, h_w - 0.4468 * r)
    }

    /// I_z.
    pub fn weak_second_moment_mm4(&self) -> f64 {
        let [_, b, t_w, t_f, r] = self.sizes_mm();
        let plates = (2.0 * t_f * b.powi(3) + self.web_depth_mm() * t_w.powi(3)) / 12.0;
        plates + fillets_mm4(r, t_w + 0.4468 * r)
    }

    /// W_el about the strong axis.
    pub fn elastic_modulus_mm3(&self) -> f64 {
        2.0 * self.strong_second_moment_mm4() / self.depth_mm
    }

    /// W_pl about the strong axis.
    pub fn plastic_modulus_mm3(&self) -> f64 {
        let [h, b, t_w, t_f, r] = self.sizes_mm();
        let plates = t_w * h * h / 4.0 + (b - t_w) * (h - t_f) * t_f;
        let fillets =
            (4.0 - PI) * r * r * self.web_depth_mm() / 2.0 + (3.0 * PI - 10.0) * r.powi(3) / 3.0;
        plates + fillets
    }

    /// I_t, with the two places where the web meets a flange.
    pub fn torsion_constant_mm4(&self) -> f64 {
        let [_, b, t_w, t_f, r] = self.sizes_mm();
        let plates = (2.0 * b * t_f.powi(3) + self.web_depth_mm() * t_w.powi(3)) / 3.0;
        let inscribed_diameter = ((t_f + r).powi(2) + t_w * (r + t_w / 4.0)) / (2.0 * r + t_f);
        let junction = -0.042 + 0.2204 * t_w / t_f + 0.1355 * r / t_f
            - 0.0865 * r * t_w / (t_f * t_f)
            - 0.0725 * (t_w / t_f).powi(2);
        plates + 2.0 * junction * inscribed_diameter.powi(4) - 0.42 * t_f.powi(4)
    }

    /// I_w.
    pub fn warping_constant_mm6(&self) -> f64 {
        let [h, b, _, t_f, _] = self.sizes_mm();
        t_f * b.powi(3) * (h - t_f).powi(2) / 24.0
    }

    /// A_v of EN 1993-1-1, 6.2.6 (3), for a force along the web (recalled).
    pub fn shear_area_mm2(&self) -> f64 {
        let [_, b, t_w, t_f, r] = self.sizes_mm();
        self.area_mm2() - 2.0 * b * t_f + (t_w + 2.0 * r) * t_f
    }

    /// The heated perimeter along the contour, over the area. With 3 `exposed_sides`, the top of
    /// the upper flange is covered.
    pub fn contour_factor_per_m(&self, exposed_sides: usize) -> f64 {
        let [h, b, t_w, _, r] = self.sizes_mm();
        self.factor_per_m(4.0 * b + 2.0 * h - 2.0 * t_w - (8.0 - 2.0 * PI) * r, exposed_sides)
    }

    /// The same for a box round the section.
    pub fn box_factor_per_m(&self, exposed_sides: usize) -> f64 {
        self.factor_per_m(2.0 * (self.width_mm + self.depth_mm), exposed_sides)
    }

    fn factor_per_m(&self, perimeter_mm: f64, exposed_sides: usize) -> f64 {
        let covered_mm = if exposed_sides == 3 { self.width_mm } else { 0.0 };
        1000.0 * (perimeter_mm - covered_mm) / self.area_mm2()
    }

    /// The worse of its flange's and its web's class by EN 1993-1-1, Table 5.2 (partly recalled),
    /// with ε = 0.85 √(235 / f_y) for the nominal `yield_mpa` (EN 1993-1-2, Eq. 4.2).
    pub fn class_in_fire(&self, action: Action, yield_mpa: f64) -> ClassInFire {
        let [_, b, t_w, t_f, r] = self.sizes_mm();
        let epsilon = 0.85 * (235.0 / yield_mpa).sqrt();
        let class = |slenderness: f64, end_of_two: f64, end_of_three: f64| {
            if slenderness <= end_of_two * epsilon {
                ClassInFire::OneOrTwo
            } else if slenderness <= end_of_three * epsilon {
                ClassInFire::Three
            } else {
                ClassInFire::Four
            }
        };
        let flange = class((b - t_w - 2.0 * r) / (2.0 * t_f), 10.0, 14.0);
        let web_slenderness = (self.web_depth_mm() - 2.0 * r) / t_w;
        let web = match action {
            Action::Bending => class(web_slenderness, 83.0, 124.0),
            Action::Compression => class(web_slenderness, 38.0, 42.0),
        };
        flange.max(web)
    }

    /// The symbol and the value of a property, in the unit of that property's key.
    pub(crate) fn property(
        &self,
        property: SteelProperty,
        class: ClassInFire,
    ) -> Option<(&'static str, f64)> {
        Some(match property {
            SteelProperty::SectionModulus if class == ClassInFire::OneOrTwo => {
                ("W_pl", self.plastic_modulus_mm3() / 1e3)
            }
            SteelProperty::SectionModulus => ("W_el", self.elastic_modulus_mm3() / 1e3),
            SteelProperty::Area => ("A", self.area_mm2() / 1e2),
            SteelProperty::ShearArea => ("A_v", self.shear_area_mm2() / 1e2),
            SteelProperty::WeakSecondMoment => ("I_z", self.weak_second_moment_mm4() / 1e4),
            SteelProperty::TorsionConstant => ("I_t", self.torsion_constant_mm4() / 1e4),
            SteelProperty::WarpingConstant => ("I_w", self.warping_constant_mm6() / 1e6),
            SteelProperty::SectionDepth => ("h", self.depth_mm),
            _ => return None,
        })
    }

    /// What it says of a property.
    pub(crate) fn value_of(&self, property: SteelProperty, class: ClassInFire) -> Option<Sourced> {
        let (symbol, value) = self.property(property, class)?;
        let [h, b, t_w, t_f, r] = self.sizes_mm();
        let mut source =
            format!("{symbol} for h = {h}, b = {b}, t_w = {t_w}, t_f = {t_f} and r = {r} mm");
        if matches!(property, SteelProperty::SectionModulus | SteelProperty::Area) {
            source += &format!("; class {} in fire", class.name());
        }
        Some(Sourced::number(value, source))
    }
}

/// The second moment of area of four fillets whose centroids lie `apart_mm` across the axis.
fn fillets_mm4(radius_mm: f64, apart_mm: f64) -> f64 {
    0.03 * radius_mm.powi(4) + 0.2146 * (radius_mm * apart_mm).powi(2)
}
