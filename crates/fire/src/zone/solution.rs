//! What became of a room.

use crate::Signal;

/// Where the heat went. Each entry is summed from its own flow, so their balance is a check.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct EnergyLedger {
    /// Inside the room, by contents and timber.
    pub released_j: f64,
    /// Carried out by hot gas.
    pub vented_j: f64,
    /// Radiated through openings.
    pub radiated_j: f64,
    /// Taken in by linings and timber, less what the wood's gas brought back.
    pub linings_j: f64,
    /// Held in the gas at the end.
    pub gas_j: f64,
}

/// What became of the heat of combustion in one kind of fuel.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct FuelLedger {
    pub inside_j: f64,
    pub outside_j: f64,
    /// In gas that left the wood too slowly to flame.
    pub smoke_j: f64,
    /// In contents that were lit, or in gas and embers that had left the timber, but had not burnt.
    pub left_j: f64,
}

/// What became of the dry mass of a square metre of timber.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct WoodLedger {
    pub gas_kg_m2: f64,
    pub oxidised_kg_m2: f64,
    pub fallen_kg_m2: f64,
    pub left_kg_m2: f64,
}

/// A lining or a timber surface, at the end.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct SurfaceEnd {
    pub area_m2: f64,
    pub char_depth_mm: f64,
    pub is_burnt_through: bool,
    /// Whether any of its timber has got hot enough to give off gas.
    pub has_burnt: bool,
    /// Whether timber has faced the room, from the start or since its boards fell.
    pub was_bare: bool,
    pub has_lost_boards: bool,
    /// Whether the wood charred behind a board that cannot fall.
    pub charred_behind_lasting_board: bool,
    /// Whether every layer has fallen or burnt away.
    pub is_gone: bool,
    pub wood: WoodLedger,
}

/// The ways in which one fire lies beyond the tests in which rooms of bare timber have burnt out.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Untested {
    pub has_too_much_timber: bool,
    pub has_walls_that_meet: bool,
}

impl Untested {
    pub fn is_beyond_tests(self) -> bool {
        self.has_too_much_timber || self.has_walls_that_meet
    }
}

/// The heat released at one time.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct HeatRates {
    pub contents_inside_kw: f64,
    pub contents_outside_kw: f64,
    pub timber_inside_kw: f64,
    pub timber_outside_kw: f64,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct RoomSolution {
    /// The hot layer's temperature and oxygen, and the heat released inside the room.
    pub signal: Signal,
    /// At each time of the signal.
    pub rates: Vec<HeatRates>,
    pub energy: EnergyLedger,
    pub contents: FuelLedger,
    pub timber: FuelLedger,
    /// The linings of the ceiling, the walls and the floor, and then each exposed timber.
    pub surfaces: Vec<SurfaceEnd>,
    /// When the contents were gone and any timber stopped charring with wood left, if it did.
    pub burnout_s: Option<f64>,
    /// Whether the timber was still burning, or might start to, at the end.
    pub is_timber_alight: bool,
    /// Whether nothing burns any more, and the room can only cool.
    pub is_out: bool,

    pub untested: Untested,
    /// The steps in which the search for the pressure or for the temperatures ran out of tries.
    pub unconverged_steps: usize,
}

impl SurfaceEnd {
    pub(super) fn bare_m2(&self) -> f64 {
        if self.was_bare { self.area_m2 } else { 0.0 }
    }
}

/// The room at one time.
#[derive(Debug, Clone, Copy)]
pub(super) struct RoomState {
    pub(super) time_s: f64,
    pub(super) gas_c: f64,
    pub(super) oxygen_pct: f64,
    pub(super) rates: HeatRates,
}

impl RoomState {
    /// On the straight line to a later one.
    pub(super) fn towards(&self, later: &Self, time_s: f64) -> Self {
        let share = (time_s - self.time_s) / (later.time_s - self.time_s);
        let between = |of: fn(&Self) -> f64| of(self) + share * (of(later) - of(self));
        Self {
            time_s,
            gas_c: between(|row| row.gas_c),
            oxygen_pct: between(|row| row.oxygen_pct),
            rates: HeatRates {
                contents_inside_kw: between(|row| row.rates.contents_inside_kw),
                contents_outside_kw: between(|row| row.rates.contents_outside_kw),
                timber_inside_kw: between(|row| row.rates.timber_inside_kw),
                timber_outside_kw: between(|row| row.rates.timber_outside_kw),
            },
        }
    }
}

impl FuelLedger {
    pub fn total_j(&self) -> f64 {
        self.inside_j + self.outside_j + self.smoke_j + self.left_j
    }
}

impl RoomSolution {
    pub(super) fn add(&mut self, RoomState { time_s, gas_c, oxygen_pct, rates }: RoomState) {
        self.signal.time_s.push(time_s);
        self.signal.gas_temperature_c.push(gas_c);
        self.signal.oxygen_pct.push(oxygen_pct);
        self.signal.hrr_kw.push(rates.contents_inside_kw + rates.timber_inside_kw);
        self.rates.push(rates);
    }

    /// Whether the fire has died down with over half of the contents that were lit still there.
    pub fn is_smothered(&self) -> bool {
        let peak_kw = self.signal.hrr_kw.iter().copied().fold(0.0, f64::max);
        let has_died_down = self.signal.hrr_kw.last().is_some_and(|&kw| kw <= 0.5 * peak_kw);
        has_died_down && self.contents.left_j > 0.5 * self.contents.total_j()
    }
}
