//! The zone model against CFAST's own signal for the same room.

use crate::common::*;

#[test]
fn the_zone_model_chars_as_cfast_does() {
    println!("| Room | Floor, m² | From CFAST, mm | From the zone model, mm | Ratio |");
    for room in [1, 2, 3, 4, 5, 6, 8, 9] {
        let path = project(&format!("data/cfast-rooms/room{room}"));
        let zone = std::fs::read_to_string(path.with_extension("toml"))
            .unwrap()
            .replace("[[fire]]", "[[fire]]\nsamples = 64");
        let keys = &zone[zone.find("model = \"zone\"").unwrap()..zone.find("[charring]").unwrap()];
        let imported =
            edited(&zone, keys, &format!("model = 'import'\nfiles = '{}.csv'\n", path.display()));
        let [ours, theirs] =
            [&zone, &imported].map(|study| number(&Desk::new(study).run(), "char_depth_mm.mean"));
        let floor = zone.split_whitespace().nth(4).unwrap();
        println!("| {room} | {floor} | {theirs:.1} | {ours:.1} | {:.2} |", ours / theirs);
        assert!((0.9..=1.15).contains(&(ours / theirs)));
    }
}
