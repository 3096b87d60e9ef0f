//! What a study has not shown. The estimate leaves it out, and the bound counts it as failure.

use std::ops::{Index, IndexMut};

use charfront_fire::{Burning, TestedRange};
use charfront_lanes::LANES;

/// Why the demand of a fire may be more than was computed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// The fire may yet get hotter when it is last seen.
    FireNotOver,
    /// The room's timber has not burnt out by then.
    RoomNotBurntOut,
    /// The fire only cools, but heat is still spreading in the member.
    HarmGrowing,
    /// Heat has reached wood that is not solved.
    WoodNotSolved,
    Beyond(TestedRange),
}

impl Cause {
    pub const ALL: [Self; 7] = [
        Self::FireNotOver,
        Self::RoomNotBurntOut,
        Self::HarmGrowing,
        Self::WoodNotSolved,
        Self::Beyond(TestedRange::Burnout),
        Self::Beyond(TestedRange::Localised),
        Self::Beyond(TestedRange::Nds),
    ];

    /// The column of its probability.
    pub fn column(self) -> &'static str {
        match self {
            Self::FireNotOver => "fire_not_over_probability",
            Self::RoomNotBurntOut => "not_burnt_out_probability",
            Self::HarmGrowing => "harm_growing_probability",
            Self::WoodNotSolved => "wood_not_solved_probability",
            Self::Beyond(TestedRange::Burnout) => "beyond_burnout_probability",
            Self::Beyond(TestedRange::Localised) => "beyond_localised_probability",
            Self::Beyond(TestedRange::Nds) => "beyond_nds_probability",
        }
    }

    pub(crate) fn place(self) -> usize {
        Self::ALL.iter().take_while(|&&cause| cause != self).count()
    }
}

/// The probability of each cause, among the fires that do not count as failures anyway.
#[derive(Debug, Clone, Copy, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Unshown([f32; Cause::ALL.len()]);

impl Index<Cause> for Unshown {
    type Output = f32;

    fn index(&self, cause: Cause) -> &f32 {
        &self.0[cause.place()]
    }
}

impl IndexMut<Cause> for Unshown {
    fn index_mut(&mut self, cause: Cause) -> &mut f32 {
        &mut self.0[cause.place()]
    }
}

impl Unshown {
    /// At least the probability that one of `causes` holds.
    pub fn of_any(&self, causes: &[Cause]) -> f64 {
        causes.iter().map(|&cause| f64::from(self[cause])).sum()
    }

    pub fn add(&mut self, other: &Self, weight: f64) {
        for (sum, added) in self.0.iter_mut().zip(other.0) {
            *sum += weight as f32 * added;
        }
    }
}

/// What a fire says of itself when it is last seen.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ending {
    /// Whether it can only cool from then on.
    pub is_over: bool,
    /// False for a room whose timber has not burnt out.
    pub burns_out: bool,
    pub beyond: Option<TestedRange>,
}

impl Ending {
    pub const OVER: Self = Self { is_over: true, burns_out: true, beyond: None };

    pub fn of(burning: &Burning) -> Self {
        Self {
            is_over: burning.is_over,
            burns_out: burning.timber.as_ref().is_none_or(|timber| timber.burnout_s.is_some()),
            beyond: burning.beyond,
        }
    }

    /// What holds for every draw at one moment. A fire that is put out is over.
    pub(crate) fn at(self, is_unfought_end: bool) -> Self {
        if is_unfought_end {
            return self;
        }
        Self { beyond: self.beyond.filter(|&range| range != TestedRange::Burnout), ..Self::OVER }
    }
}

/// A bit for each draw of a block.
pub type LaneMask = u32;
const _: () = assert!(LaneMask::BITS as usize == LANES);

/// What a material says of one moment of a fire, for each draw of a block.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Marks {
    /// The specimen is used up, so the member has failed whatever its size.
    pub exhausted: LaneMask,
    /// It is the last moment, and the demand would still grow.
    pub growing: LaneMask,
    /// Heat has gone deeper than the material is solved.
    pub too_deep: LaneMask,
    /// It is beyond the material's [`Material::tested_range`](crate::Material::tested_range).
    pub beyond: LaneMask,
}

impl Marks {
    /// The mask of something that holds for all draws or for none.
    pub fn for_all(holds: bool) -> LaneMask {
        if holds { LaneMask::MAX } else { 0 }
    }

    /// With those of `other` in the lanes of `mask`.
    pub(crate) fn with(self, other: Self, mask: LaneMask) -> Self {
        Self {
            exhausted: self.exhausted | other.exhausted & mask,
            growing: self.growing | other.growing & mask,
            too_deep: self.too_deep | other.too_deep & mask,
            beyond: self.beyond | other.beyond & mask,
        }
    }

    /// Calls `count` with each cause that holds, and its lanes. A fire has only the first of the
    /// three reasons for not having ended.
    pub(crate) fn each_cause(
        self,
        ending: Ending,
        material_range: Option<TestedRange>,
        mut count: impl FnMut(Cause, LaneMask),
    ) {
        if !ending.burns_out {
            count(Cause::RoomNotBurntOut, LaneMask::MAX);
        } else if !ending.is_over {
            count(Cause::FireNotOver, LaneMask::MAX);
        } else if self.growing != 0 {
            count(Cause::HarmGrowing, self.growing);
        }
        if self.too_deep != 0 {
            count(Cause::WoodNotSolved, self.too_deep);
        }
        if let Some(range) = ending.beyond {
            count(Cause::Beyond(range), LaneMask::MAX);
        }
        if let Some(range) = material_range.filter(|_| self.beyond != 0) {
            count(Cause::Beyond(range), self.beyond);
        }
    }
}

pub(crate) fn has_lane(mask: LaneMask, lane: usize) -> bool {
    mask >> lane & 1 == 1
}
