//! Demands as they are written in JSON, which only the catalogue can read back.

use std::collections::BTreeMap;
use std::fmt;

use charfront_structure::Demand;
use serde::de::{Error, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::materials::demands;

/// A value for some of the demands. Flattened into an object, each has its column as its key, such
/// as `char_depth_mm`.
#[derive(Debug, Clone)]
pub struct ByDemand<T>(BTreeMap<&'static str, T>);

impl<T> Default for ByDemand<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<T: Copy> ByDemand<T> {
    pub fn get(&self, demand: &Demand) -> Option<T> {
        self.0.get(demand.name).copied()
    }

    /// Leaves the demand as it is if there is no value.
    pub fn set(&mut self, demand: &Demand, value: Option<T>) {
        self.0.extend(value.map(|value| (demand.name, value)));
    }

    /// In the order of the catalogue.
    pub fn iter(&self) -> impl Iterator<Item = (&'static Demand, T)> {
        demands().filter_map(|demand| Some((demand, self.get(demand)?)))
    }

    /// For `serialize_with`: every demand, with `null` for those that have no value.
    pub fn with_nulls<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>
    where
        T: Serialize,
    {
        serializer.collect_map(demands().map(|demand| (demand.column(), self.get(demand))))
    }
}

impl<T: Copy + Serialize> Serialize for ByDemand<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(demand, value)| (demand.column(), value)))
    }
}

impl<'de, T: Copy + Deserialize<'de>> Deserialize<'de> for ByDemand<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

/// Gathers the keys that are a demand's. The others belong to the object around it.
impl<'de, T: Copy + Deserialize<'de>> Visitor<'de> for ByDemand<T> {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut object: A) -> Result<Self, A::Error> {
        while let Some(key) = object.next_key::<String>()? {
            if let Some(demand) = demands().find(|demand| demand.column() == key) {
                self.set(demand, object.next_value()?);
            } else {
                object.next_value::<IgnoredAny>()?;
            }
        }
        Ok(self)
    }
}

/// For `deserialize_with`: the demand of a name such as `char_depth`.
pub fn demand_by_name<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<&'static Demand>, D::Error> {
    let name = String::deserialize(deserializer)?;
    let demand = demands().find(|demand| demand.name == name);
    demand.map(Some).ok_or_else(|| D::Error::custom(format!("there is no demand `{name}`")))
}
