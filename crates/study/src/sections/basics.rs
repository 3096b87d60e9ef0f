//! The keys at the top of a study and under `[sampling]`, which are read before all else.

use charfront_keys::{Item, Keys, Node, Value};

use crate::keys::{Required, SamplingKeys, TopKeys};
use crate::syntax::check::Checker;

/// One that is mistaken is left at its default, so that the rest of the study can still be checked.
#[derive(Clone)]
pub(crate) struct Basics {
    pub(crate) top: TopKeys,
    pub(crate) sampling: SamplingKeys,
}

impl Basics {
    pub(crate) fn read(study: &Item) -> Self {
        let plain = Checker::default().study(&Node::snippet("{}", study.origin()));
        let mut top = plain.clone();
        if let Value::Table(entries, _) = &mut top.value {
            let is_basic = |name: &str| TopKeys::KEYS.iter().any(|key| key.name == name);
            let given = study.entries().iter().filter(|(name, _)| is_basic(name));
            // The first entry of a name is the one that is read.
            entries.splice(..0, given.cloned());
        }
        let sampling = study.get("sampling").unwrap_or(plain.at("sampling"));
        Self { top: TopKeys::read(&top, &[]), sampling: SamplingKeys::read(sampling, &[]) }
    }

    /// None for the whole fire.
    pub(crate) fn required_min(&self) -> Option<f64> {
        self.top.required_time_min.and_then(Required::minutes)
    }
}
