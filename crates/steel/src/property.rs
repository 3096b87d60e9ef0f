//! The properties of a steel member that a grade or a section can fill in.

/// What a key of a member holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum SteelProperty {
    YieldStrength,
    Modulus,
    SectionModulus,
    Area,
    ShearArea,
    WeakSecondMoment,
    TorsionConstant,
    WarpingConstant,
    SectionDepth,
    ModelFactor,
}
