//! One design of a study: its tree with some changes, read as one study or as a storey.

use charfront_catalogue::heated_in;
use charfront_keys::{Item, Mistake, Node};
use charfront_stats::Warning;

use crate::assemble::{assemble, completed};
use crate::changes::{Changes, complete_distributions};
use crate::context::{Context, Role};
use crate::refined::refine;
use crate::sections::timing::StoreyTimes;
use crate::storey::{self, MemberTree, StoreyTrees};
use crate::syntax::check::Checker;
use crate::{ListedMember, Options, Study, Update};

fn read_tree(mut tree: Node, context: Context, options: &Options, checker: &mut Checker) -> Study {
    complete_distributions(&mut tree, context);
    if options.is_refined {
        refine(&mut tree, context);
    }
    let (mut study, top) = assemble(&tree, context, checker);
    study.checked = Some(top);
    study
}

fn single(
    typed: &Node,
    changes: &[&Changes],
    options: &Options,
    checker: &mut Checker,
) -> Option<Study> {
    let mut tree = typed.clone();
    let mut warnings = Vec::new();
    for change in changes {
        checker.keep(change.apply(&mut tree, &mut warnings))?;
    }
    let model = |study: &Node| Some(study.get("member")?.get("model")?.written());
    let has_several = heated_in(&tree).count() > 1;
    if has_several || model(&tree) != model(typed) {
        let others = storey::keep_members_material(&mut tree);
        let has_designs = typed.get("alternative").or(typed.get("sweep")).is_some();
        for other in others.into_iter().filter(|_| !has_designs) {
            let text = format!("`[{other}]` has no effect, as the member is of another material.");
            warnings.push(Warning::new(format!("no-effect {other}"), text));
        }
    }
    let mut study =
        read_tree(tree, Context { fires: options.fires, role: Role::Alone }, options, checker);
    study.warnings.extend(warnings);
    Some(study)
}

/// Tests of the failure probability itself imitate the study's own fire, time and wood.
fn check_evidence(member: &Study, changes_heating: bool) -> Result<(), Mistake> {
    match &member.update {
        Some((Update::Fragility(_), origin)) if changes_heating => Err(origin.mistake(
            "the tests imitate the study's own fire, time and material, which this member changes; \
             give it `unset = [\"update\"]`, set its own evidence, or use `method = \"parameters\"`",
        )),
        _ => Ok(()),
    }
}

/// Adds the members' mistakes to `all`. One that they share is told once.
fn tell(of_members: Vec<(String, Mistake)>, all: &mut Vec<Mistake>) {
    let is_same = |a: &Mistake, b: &Mistake| {
        a.message == b.message
            && a.origin.span == b.origin.span
            && a.origin.source.path == b.origin.source.path
    };
    let mut grouped: Vec<(Mistake, Vec<String>)> = Vec::new();
    for (name, mistake) in of_members {
        match grouped.iter_mut().find(|(known, _)| is_same(known, &mistake)) {
            Some((_, names)) => names.push(name),
            None => grouped.push((mistake, vec![name])),
        }
    }
    grouped.retain(|(mistake, _)| !all.iter().any(|known| is_same(known, mistake)));
    for (mut mistake, names) in grouped {
        let others =
            if names.len() > 1 { format!(" and {} more", names.len() - 1) } else { String::new() };
        mistake.message.insert_str(0, &format!("member `{}`{others}: ", names[0]));
        all.push(mistake);
    }
}

fn with_members(
    typed: &Node,
    changes: &[&Changes],
    options: &Options,
    checker: &mut Checker,
) -> Option<Study> {
    let mut warnings = Vec::new();
    let trees = storey::trees(typed, changes, &mut warnings);
    let StoreyTrees { storey, members } =
        trees.map_err(|found| checker.mistakes.extend(found)).ok()?;
    let context = Context { fires: options.fires, role: Role::Storey };
    let times = StoreyTimes::of(&completed(&storey, context, &mut Checker::default()));
    let mut study = read_tree(storey, context, options, checker);
    study.warnings.extend(warnings);

    let context = Context { role: Role::Member(times), ..context };
    let mut of_members = Vec::new();
    for MemberTree { name, study: tree, changes_heating, warnings } in members {
        let before = checker.mistakes.len();
        let mut member = read_tree(tree, context, options, checker);
        checker.keep(check_evidence(&member, changes_heating));
        of_members.extend(checker.mistakes.drain(before..).map(|mistake| (name.clone(), mistake)));
        member.warnings.extend(warnings);
        study.members.push(ListedMember { name, study: member });
    }
    tell(of_members, &mut checker.mistakes);
    crate::sections::unused::forget_keys_that_others_feel(&mut study.members);

    let unjudged = study.members.iter().find(|member| !member.study.judges_its_member());
    if let Some(ListedMember { name, study: unjudged }) = unjudged
        && let Some(member) = &unjudged.member
        && study.members.iter().any(|member| member.study.judges_its_member())
        && checker.mistakes.is_empty()
    {
        checker.mistakes.push(member.origin.mistake(format!(
            "member `{name}` has no limit, and the storey passes only if every member does; give \
             it a `tolerable_probability`"
        )));
    }
    study.share_repeated_files();
    Some(study)
}

/// It is only of use if the checker has found no mistake.
pub(crate) fn read(
    typed: &Node,
    changes: &[&Changes],
    options: &Options,
    checker: &mut Checker,
) -> Option<Study> {
    if storey::is_storey(typed, changes) {
        with_members(typed, changes, options, checker)
    } else {
        single(typed, changes, options, checker)
    }
}

impl Study {
    /// Where its members repeat a few imported files, the storey's own fires are those.
    fn share_repeated_files(&mut self) {
        let mut members = self.members.iter().map(|member| &member.study);
        if let Some(member) = members.find(|member| {
            member.repeats_its_files && member.fire_settings() == self.fire_settings()
        }) {
            self.fires = member.fires.clone();
            self.repeats_its_files = true;
        }
    }

    /// Itself and its members, each with its name and its checked keys.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (&str, &Self, &Item)> {
        let members = self.members.iter().map(|member| (member.name.as_str(), &member.study));
        let all = [("", self)].into_iter().chain(members);
        all.filter_map(|(name, study)| Some((name, study, study.checked.as_ref()?)))
    }
}
