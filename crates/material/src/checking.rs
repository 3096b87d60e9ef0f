//! What a material may ask of the checker of studies, which lies above it as it reads files.

use charfront_keys::{Filled, Item, Mistake, Node, Value};

/// Checks a table as the section of this name, as if a study had nothing else, and completes it.
pub type CheckSection = fn(&str, Node) -> Result<Item, Mistake>;

/// Gives checked tables the defaults that depend on other keys. Values are in TOML.
pub trait Completion {
    /// Gives a table a default, unless it has that key.
    fn fill(&mut self, table: &mut Item, name: &str, value: &str);

    fn refuse(&mut self, mistake: Mistake);

    /// Replaces a default.
    fn refill(&mut self, table: &mut Item, name: &str, value: &str) {
        if let Value::Table(entries, _) = &mut table.value {
            entries.retain(|(key, _)| key != name);
        }
        self.fill(table, name, value);
    }

    /// Fills a key from another one, unless the study gives it. It takes a plain default's place.
    fn fill_from(&mut self, table: &mut Item, name: &str, value: &str, from: &Filled) {
        if table.get(name).is_some_and(|item| !item.is_default || item.filled.is_some()) {
            return;
        }
        self.refill(table, name, value);
        if let Some(item) = table.get_mut(name) {
            item.mark_filled(from);
        }
    }
}
