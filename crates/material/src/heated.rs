//! A material as one study states it.

use std::any::Any;
use std::sync::Arc;

use charfront_hazard::{Material, Mismatch, Surfaces};
use charfront_keys::{Account, Item, Origin};
use charfront_structure::Calculation;

use crate::checking::CheckSection;

/// What a material is told of the study that heats it.
#[derive(Debug, Clone, Copy)]
pub struct HeatingStudy<'a> {
    /// The material's section, checked and completed.
    pub section: &'a Item,
    /// The whole study, likewise.
    pub top: &'a Item,
    /// Of the study's member, which is of this material.
    pub member: Option<&'a Calculation>,
    pub surfaces: &'a Surfaces,
    /// That of the fires, if the study has times.
    pub time_step_s: Option<f64>,
    pub has_only_standard_fires: bool,
    /// Whether the member meets each fire's gas as it is, with no flux to turn into a gas.
    pub has_plain_gas: bool,
    pub check: CheckSection,
}

/// What the fires heat.
#[derive(Debug, Clone)]
pub struct HeatedMaterial {
    pub material: Arc<dyn Material>,
    /// In messages: that of its model, or else of its section.
    pub name: &'static str,
    /// The models that it uses, for the report.
    pub accounts: Vec<Account>,
    pub origin: Origin,
    /// For the member's description, such as "boarded".
    pub covering: Option<&'static str>,
    /// The keys of its section that have no effect in this study, which the report leaves out.
    pub idle_keys: Vec<&'static str>,
    /// The remedy for a fire that lacks what it needs.
    pub for_unfit_fire: &'static str,
    /// False if it has only a time equivalence to give.
    pub has_demand: bool,
    /// The share of fires that a rating is to cover, if the time equivalence is asked for.
    pub rating_fractile: Option<f64>,
    /// The thickness of protection that was given by its rating.
    pub rated_thickness_mm: Option<f64>,
    /// While the member contradicts the room, it earns no pass.
    pub mismatch: Option<Mismatch>,
    /// All that it takes from the member or the fires, in words that never change. They go into
    /// its tables' lineage, so a fact that is missing here would leave those stale.
    pub lineage: Vec<String>,
    /// The same, for facts that stored tables of an earlier release may lack.
    pub further_lineage: Vec<String>,
    /// What only features of this one material need, as an update needs timber's charring law.
    pub particulars: Option<Arc<dyn Any + Send + Sync>>,
}

impl HeatedMaterial {
    /// One that gives its demand in any fire, and takes nothing from the rest of the study.
    pub fn new(
        material: Arc<dyn Material>,
        name: &'static str,
        accounts: Vec<Account>,
        origin: Origin,
    ) -> Self {
        Self {
            material,
            name,
            accounts,
            origin,
            covering: None,
            idle_keys: Vec::new(),
            for_unfit_fire: "use another fire",
            has_demand: true,
            rating_fractile: None,
            rated_thickness_mm: None,
            mismatch: None,
            lineage: Vec::new(),
            further_lineage: Vec::new(),
            particulars: None,
        }
    }
}
