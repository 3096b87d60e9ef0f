//! What a table's metadata says about where it came from. It holds no clock time and no path.

use std::collections::BTreeMap;

use parquet::file::metadata::KeyValue;

/// The version of the tables' columns and metadata.
pub const FORMAT: u32 = 1;

pub(crate) const FORMAT_KEY: &str = "charfront.format";
pub(crate) const NOTES_KEY: &str = "charfront.notes";

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Provenance {
    /// The tool's version and build.
    pub version: String,
    pub seed: u64,
    /// The digest of each table and file that the stage read.
    pub inputs: BTreeMap<String, String>,
    /// For this stage and each one before it, the digest of the settings that it read.
    pub lineage: BTreeMap<String, String>,
}

impl Provenance {
    /// A digest of all that the stage's output depends on.
    pub fn fingerprint(&self, stage: &str) -> String {
        let entries = self.entries().into_iter().filter_map(|entry| entry.value);
        crate::digest_of(
            entries.chain([stage.to_owned()]).collect::<Vec<_>>().join("\n").as_bytes(),
        )
    }

    pub(crate) fn entries(&self) -> Vec<KeyValue> {
        let json = |map: &BTreeMap<String, String>| serde_json::json!(map).to_string();
        let entries = [
            (FORMAT_KEY, FORMAT.to_string()),
            ("charfront.version", self.version.clone()),
            ("charfront.seed", self.seed.to_string()),
            ("charfront.inputs", json(&self.inputs)),
            ("charfront.lineage", json(&self.lineage)),
        ];
        entries.into_iter().map(|(key, value)| KeyValue::new(key.to_owned(), value)).collect()
    }

    pub(crate) fn from_entries<'a>(get: impl Fn(&str) -> Option<&'a str>) -> Option<Self> {
        Some(Self {
            version: get("charfront.version")?.to_owned(),
            seed: get("charfront.seed")?.parse().ok()?,
            inputs: serde_json::from_str(get("charfront.inputs")?).ok()?,
            lineage: serde_json::from_str(get("charfront.lineage")?).ok()?,
        })
    }
}
