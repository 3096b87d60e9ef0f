//! What a report is made from.

use charfront_hazard::Needs;
use charfront_keys::{Account, Item};
use charfront_risk::Intervention;
use charfront_structure::{Profile, Unjudged};

use crate::answer::storey::worst_first;
use crate::assumed::Assumptions;
use crate::figures::Figures;
use crate::summary::Summary;

/// What a table of tests says of itself.
#[derive(Debug, Clone)]
pub struct TestSource {
    pub file_name: String,
    pub sources: Vec<String>,
    pub assumptions: Vec<String>,
}

/// What the results were made from.
pub struct Basis<'a> {
    /// The whole checked study.
    pub study: &'a Item,
    /// Whether a key is behind the results. It is not if a table was given in its place.
    pub is_used: Box<dyn Fn(&str) -> bool + 'a>,
    pub assumptions: Assumptions,
    /// Such as the project and the author.
    pub title_block: &'a [(&'static str, String)],
    /// The engineer's own words.
    pub scope: Option<&'a str>,
    pub conclusion: Option<&'a str>,
    /// Of each model that is used.
    pub accounts: Vec<Account>,
    /// What the material takes from the fires, if the study has one.
    pub needs: Option<Needs>,
    /// The ways to fail that the member's margin leaves out.
    pub unjudged: &'a [Unjudged],
    /// The member's rolled section, if it names one.
    pub profile: Option<Profile>,
    /// Such as "boarded".
    pub covering: Option<&'static str>,
    pub intervention: Option<&'a Intervention>,
    pub tests: Vec<TestSource>,
    pub study_file: String,
    pub study_text: &'a str,
    /// Those of the run that change the study, quoted for a shell.
    pub flags: String,
    /// Each other design's name, with all the flags that make it the stated one.
    pub designs: Vec<(&'a str, String)>,
    pub version: String,
    /// Each file that was read, with its digest.
    pub files: Vec<(String, String)>,
    /// Each table that took the place of the study's own, with its digest.
    pub given_tables: Vec<(String, String)>,
}

impl Basis<'_> {
    /// An entry of the title block.
    pub(crate) fn titled(&self, key: &str) -> Option<&str> {
        self.title_block.iter().find(|(name, _)| *name == key).map(|(_, text)| text.as_str())
    }
}

/// One member of a storey.
pub struct MemberResults<'a> {
    pub name: &'a str,
    pub summary: &'a Summary,
    pub figures: &'a Figures,
    pub basis: Basis<'a>,
}

/// Of a whole study, or of one member of a storey.
#[derive(Clone, Copy)]
pub(crate) struct Results<'a> {
    /// These two are a storey's member's, which is counted from 1 in the order of the study.
    pub(crate) name: Option<&'a str>,
    pub(crate) number: usize,
    pub(crate) summary: &'a Summary,
    pub(crate) figures: &'a Figures,
    pub(crate) basis: &'a Basis<'a>,
}

impl<'a> Results<'a> {
    pub(crate) fn is_storey(self) -> bool {
        !self.summary.members.is_empty()
    }

    /// Those of a storey, the worst first; or else the study itself, if it has a member.
    pub(crate) fn members(self, of_storey: &'a [MemberResults]) -> Vec<Self> {
        let mut members = Vec::new();
        for (number, MemberResults { name, summary, figures, basis }) in (1..).zip(of_storey) {
            members.push(Results { name: Some(name), number, summary, figures, basis });
        }
        members.sort_by(|one, other| worst_first(&one.summary.last, &other.summary.last));
        if members.is_empty() && self.basis.study.has("member") {
            members.push(self);
        }
        members
    }
}
