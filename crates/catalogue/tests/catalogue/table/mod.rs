//! A checked table for tests of a model, without a whole study around it.

use std::sync::Arc;

use charfront_keys::{Item, Key, Kind, Need, Node, Origin, Raw, Source, Value};
use charfront_stats::{Input, Shape, Spread};
use proptest::test_runner::{Config, RngSeed};

pub fn nowhere() -> Origin {
    Origin {
        source: Arc::new(Source {
            folder: ".".into(),
            path: "test".into(),
            text: String::new(),
            is_cell: false,
        }),
        span: 0..0,
    }
}

/// `entries` are those of an inline table. `{ mean = 1, sd = 2 }` is a normal distribution.
pub fn table(keys: &[&'static [Key]], entries: &str) -> Item {
    let node = Node::snippet(&format!("{{ {entries} }}"), &nowhere());
    let value = contents(&node, keys, "section");
    Item { node, path: "section".into(), is_default: false, filled: None, value, files: Vec::new() }
}

fn contents(node: &Node, keys: &[&'static [Key]], path: &str) -> Value {
    let keys: Vec<&'static Key> = keys.iter().copied().flatten().collect();
    for entry in node.entries() {
        assert!(keys.iter().any(|key| key.name == entry.key), "no key {}", entry.key);
    }
    let mut entries = Vec::new();
    for key in &keys {
        let path = format!("{path}.{}", key.name);
        let item = match (node.get(key.name), key.need) {
            (Some(given), _) => item(given, &key.kind, path),
            (None, Need::Default(text)) => {
                Item { is_default: true, ..item(&Node::snippet(text, &nowhere()), &key.kind, path) }
            }
            (None, _) => continue,
        };
        entries.push((key.name.to_owned(), item));
    }
    Value::Table(entries, keys)
}

fn item(node: &Node, kind: &Kind, path: String) -> Item {
    let number = |name: &str| match node.get(name).map(|node| &node.raw) {
        Some(Raw::Number(number)) => *number,
        _ => panic!("no {name} in {path}"),
    };
    let value = match (kind, &node.raw) {
        (Kind::Table(section), _) => contents(node, &[section.keys], &path),
        (Kind::Input(..) | Kind::Either(_), Raw::Number(value)) => {
            Value::Input(Input::Fixed(*value))
        }
        (Kind::Either(kinds), raw) => {
            return item(node, kinds.iter().find(|kind| kind.takes(raw)).unwrap(), path);
        }
        (Kind::Input(..), _) => {
            let shape = Shape::normal(number("mean"), Spread::Sd(number("sd"))).unwrap();
            Value::Input(Input::aleatory(shape))
        }
        (Kind::List(inner), Raw::List(nodes)) => {
            Value::List(nodes.iter().map(|node| item(node, inner, path.clone())).collect())
        }
        _ => Value::Plain,
    };
    Item { node: node.clone(), path, is_default: false, filled: None, value, files: Vec::new() }
}

/// So many cases, and the same ones every time.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
