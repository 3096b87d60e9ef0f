//! A CLT member, and the surface of the room that is the same panel.

use charfront_formula::suggestion;
use charfront_hazard::Mismatch;
use charfront_keys::{Item, Mistake, Node, Raw};
use charfront_material::{Filling, FillingKey};
use charfront_stats::Warning;

use super::wood::charring_model;
use crate::members::{Construction, TimberMember, timber_member};

const KEY: &str = "exposed_timber";
/// How the panel is built. `[charring]` cannot say otherwise.
const BUILD: [&str; 4] = ["layers_mm", "falls_off", "boards", "thickness_mm"];
const WOOD: [&str; 2] = ["density_kg_m3", "moisture_pct"];

/// Every value under a key, by its path there. One layer of boards counts as a list of one.
fn values(table: &Item, key: &str) -> Vec<(String, String)> {
    let Some(item) = table.get(key) else { return Vec::new() };
    let is_list = matches!(item.node.raw, Raw::List(_));
    let parts = if is_list { item.items() } else { std::slice::from_ref(item) };
    let mut values = Vec::new();
    let is_there = |part: &&Item| part.maybe_number("thickness_mm") != Some(0.0);
    for (number, part) in parts.iter().filter(is_there).enumerate() {
        for setting in part.settings() {
            let path = setting.key.strip_prefix(&part.path).unwrap_or(&setting.key);
            values.push((format!("{number}{path}"), setting.value));
        }
    }
    values
}

fn is_alike(one: &Item, other: &Item, key: &str) -> bool {
    values(one, key) == values(other, key)
}

/// The timber surfaces of all the fires; none if such a fire has a mistake.
fn surfaces(filling: &Filling) -> Option<Vec<Item>> {
    let Some(fires) = filling.study.get("fire") else { return Some(Vec::new()) };
    let Raw::List(entries) = &fires.raw else { return None };
    let rooms = entries.iter().filter(|entry| entry.get(KEY).is_some()).cloned().collect();
    let rooms = Node { origin: fires.origin.clone(), raw: Raw::List(rooms) };
    let rooms = (filling.check)("fire", rooms).ok()?;
    Some(rooms.items().iter().flat_map(|room| room.list(KEY)).cloned().collect())
}

/// The surface that `name` names, which every fire that has it must describe alike.
fn surface<'a>(surfaces: &'a [Item], name: &Node) -> Result<&'a Item, Mistake> {
    let wanted = name.as_text();
    let is_named = |surface: &&Item| surface.maybe_text("name").as_ref() == Some(&wanted);
    let mut named = surfaces.iter().filter(is_named);
    let Some(first) = named.next() else {
        let names: Vec<String> = surfaces.iter().filter_map(|one| one.maybe_text("name")).collect();
        let remedy = suggestion(&wanted, names.iter().map(String::as_str)).unwrap_or_else(|| {
            "give an `exposed_timber` of a `zone` fire that `name`, or remove this key and put \
             `layers_mm` and `falls_off` under `[charring]`"
                .into()
        });
        return Err(name.origin.mistake(format!("no surface is named `{wanted}`; {remedy}")));
    };
    if !first.has("layers_mm") {
        return Err(name.origin.mistake(format!(
            "the surface `{wanted}` is not of CLT; give it `layers_mm` and `falls_off` in place of \
             its `thickness_mm`"
        )));
    }
    for other in named {
        if let Some(key) = BUILD.iter().chain(&WOOD).find(|key| !is_alike(first, other, key)) {
            return Err(other.at(key).mistake(format!(
                "the member is the surface `{wanted}`, whose `{key}` differs between the fires; \
                 make it the same in all"
            )));
        }
    }
    Ok(first)
}

/// Gives `[charring]` the panel that the member's `exposed_timber` names.
pub(super) fn fill(filling: &mut Filling, entry: &TimberMember) -> Result<(), Mistake> {
    let name = filling.get("member", KEY).filter(|_| entry.model.variant.declares(KEY)).cloned();
    let Some(name) = name else { return Ok(()) };
    let has_no_boards = charring_model(filling).is_some_and(|(model, _)| !model.declares("boards"));
    if has_no_boards || filling.study.get("charring").is_none() {
        return Err(name.origin.mistake(
            "a panel of the room needs `[charring]` with `model = \"conduction\"`; give that",
        ));
    }
    let Some(surfaces) = surfaces(filling) else {
        filling.leave_out("member");
        filling.leave_out("charring");
        return Ok(());
    };
    let surface = surface(&surfaces, &name)?;
    let cause = FillingKey::new("member", KEY, &name);
    for key in BUILD {
        let typed = filling.remove("charring", key).map(|node| node.written());
        if typed.is_some() && typed != surface.get(key).map(|item| item.node.written()) {
            let text = format!(
                "`charring.{key}` is not used, because the member is built as the surface {} \
                 is.",
                name.written()
            );
            filling.warnings.push(Warning::new(format!("charring-unused-{key}"), text));
        }
    }
    for key in BUILD.into_iter().chain(WOOD) {
        let Some(item) = surface.get(key).filter(|_| filling.get("charring", key).is_none()) else {
            continue;
        };
        let source = format!("the surface {}", name.written());
        filling.note(format!("charring.{key}"), source, &cause);
        filling.put("charring", key, item.node.clone());
        let mut is_drawn = false;
        item.walk(&mut |part| is_drawn |= part.as_input().is_some_and(|one| one.fixed().is_none()));
        if is_drawn {
            let text = format!(
                "The member takes a distribution in `{key}` from its surface, but draws it apart \
                 from the room. A poor panel then meets the fire of a better one, which can err on \
                 the unsafe side; try a low value as a plain number."
            );
            filling.warnings.push(Warning::new(format!("drawn-apart {key}"), text));
        }
    }
    Ok(())
}

/// Whether the room has surfaces with the member's layers, and none of them is built as it is.
/// One panel cannot be both, so the fire or the member is then wrong.
pub(crate) fn mismatch(top: &Item, warnings: &mut Vec<Warning>) -> Option<Mismatch> {
    let place = match timber_member(&top.get("member")?.node)?.construction {
        Construction::CltFloor => "ceiling",
        Construction::CltWall => "wall",
        Construction::Rectangle => return None,
    };
    let charring = top.get("charring").filter(|charring| charring.has("layers_mm"))?;
    if top.at("member").has(KEY) {
        return None;
    }
    for room in top.list("fire") {
        let mut twins: Vec<&Item> = room.list(KEY).iter().collect();
        twins.retain(|surface| surface.maybe_number("area_m2") != Some(0.0));
        twins.retain(|surface| is_alike(surface, charring, "layers_mm"));
        if twins.iter().any(|surface| surface.text("place") == place) {
            twins.retain(|surface| surface.text("place") == place);
        }
        let differences = |surface: &Item| -> Vec<&str> {
            ["falls_off", "boards"]
                .into_iter()
                .filter(|key| !is_alike(surface, charring, key))
                .collect()
        };
        let Some(nearest) = twins.into_iter().min_by_key(|surface| differences(surface).len())
        else {
            continue;
        };
        let differences = differences(nearest);
        if differences.is_empty() {
            continue;
        }
        let (surface, remedy) = match nearest.maybe_text("name") {
            Some(name) => (format!("`{name}`"), format!("give the member `{KEY} = \"{name}\"`")),
            None => (
                format!("`{}`", nearest.path),
                format!("give the surface a `name`, and the member that name as `{KEY}`"),
            ),
        };
        let text = format!(
            "The member has the layers of the surface {surface} of fire `{}`, but they differ in \
             `{}`. One panel cannot be both; make them alike, or {remedy}.",
            room.text("name"),
            differences.join("` and `")
        );
        warnings.push(Warning::new("room-member-mismatch", &text));
        return Some(Mismatch {
            text:
                "The member has the layers of a surface of the room, but other glue or boards, so \
                   either the fire or the member is wrong."
                    .into(),
            remedy: text,
        });
    }
    None
}
