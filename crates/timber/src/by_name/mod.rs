//! What a study of timber need not type: the values of a grade, the panel that a surface of the
//! room is, and what `[charring]` takes from the member.

mod grade;
mod room;
mod wood;

use charfront_keys::Mistake;
use charfront_material::Filling;

use crate::grade::TimberGrade;
use crate::members::timber_member;

pub(crate) use room::mismatch;

pub(crate) fn fill(filling: &mut Filling) -> Result<(), Mistake> {
    let Some(entry) = filling.study.get("member").and_then(timber_member) else { return Ok(()) };
    let named = filling.named(&entry.model, "grade", TimberGrade::named)?;
    if let Some((grade, cause)) = &named {
        grade::fill(filling, entry, grade, cause);
    }
    room::fill(filling, entry)?;
    wood::fill(filling, entry, named)
}

/// Of a grade.
pub(crate) fn numbers_of(name: &str) -> Vec<(&'static str, f64)> {
    let Ok(grade) = TimberGrade::named(name) else { return Vec::new() };
    vec![("bending_mpa", grade.bending_mpa), ("density_kg_m3", grade.density_05_kg_m3)]
}
