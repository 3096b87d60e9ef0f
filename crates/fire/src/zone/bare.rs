//! Whether a room is like those of bare timber that have been seen to burn out.
//!
//! The model burns each surface evenly, and lets rooms go out that tests did not. In RISE's tests
//! (Brandon and others, 2021) a room with two opposite bare walls went out. With a little more
//! timber, and bare walls that met, it flamed again in the corner after three hours.

use super::enclosure::LINED_SIDES;
use super::{Room, Side, SurfaceEnd, Untested};

/// The most bare timber with which a room has gone out, in m² for each m^2.5 of A_v √h.
pub const MOST_BARE_TIMBER: f64 = 8.5;

impl Untested {
    /// Timber that has lost its boards is bare. `ventilation_m25` is A_v √h of what has opened. A
    /// fire that has charred no wood has none to burn on.
    pub(super) fn of(room: &Room, surfaces: &[SurfaceEnd], ventilation_m25: f64) -> Self {
        if !surfaces.iter().any(|surface| surface.has_burnt) {
            return Self::default();
        }
        let bare_m2: f64 = surfaces.iter().map(SurfaceEnd::bare_m2).sum();
        Self {
            has_too_much_timber: bare_m2 > MOST_BARE_TIMBER * ventilation_m25,
            has_walls_that_meet: bare_walls_meet(room, surfaces),
        }
    }
}

/// Walls that do not say so are taken to meet once they are more than the room's longest wall.
fn bare_walls_meet(room: &Room, surfaces: &[SurfaceEnd]) -> bool {
    let (linings, exposed) = surfaces.split_at(LINED_SIDES.len());
    let of_walls = LINED_SIDES.iter().zip(linings).filter(|(side, _)| **side == Side::Wall);
    let lining_m2: f64 = of_walls.map(|(_, lining)| lining.bare_m2()).sum();
    let mut in_doubt_m2 = lining_m2;
    for (timber, surface) in room.timber.iter().zip(exposed) {
        if timber.side != Side::Wall || surface.bare_m2() == 0.0 {
            continue;
        }
        match timber.meets_bare_wall {
            Some(true) => return true,
            // What kept it from the other walls was their lining.
            Some(false) if lining_m2 == 0.0 => {}
            _ => in_doubt_m2 += surface.bare_m2(),
        }
    }
    let longest_wall_m2 = room.length_m.max(room.width_m) * room.height_m;
    in_doubt_m2 > (1.0 + super::room::ROUNDING) * longest_wall_m2
}
