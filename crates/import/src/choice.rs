//! Which columns make up a signal. One is chosen unasked only if it is the one sensible choice.

use crate::cfast::coded;
use crate::column::{Unit, words};
use crate::layout::{Dialect, Layout};
use crate::series::Source;
use crate::{ImportError, Layer, Selection, file_name};

#[derive(Debug, Default)]
pub(crate) struct Choice<'a> {
    pub(crate) temperature: Option<Source<'a>>,
    pub(crate) oxygen: Option<Source<'a>>,
    pub(crate) flux: Option<Source<'a>>,
    /// To be summed.
    pub(crate) heat_release: Vec<Source<'a>>,
    pub(crate) warnings: Vec<String>,
}

struct Chooser<'a> {
    /// The file that the user named.
    main: &'a Layout,
    /// The columns of that file, then those of its companions.
    all: Vec<Source<'a>>,
    selection: &'a Selection,
}

fn listed(sources: &[Source]) -> String {
    const MOST: usize = 60;
    let names: Vec<String> = sources
        .iter()
        .take(MOST)
        .map(|s| format!("{} ({})", s.label(), s.column.index + 1))
        .collect();
    let more = if sources.len() > MOST {
        format!(" and {} more", sources.len() - MOST)
    } else {
        String::new()
    };
    names.join(", ") + &more
}

pub(crate) fn choose<'a>(
    files: &'a [Layout],
    selection: &'a Selection,
) -> Result<Choice<'a>, ImportError> {
    let all = files
        .iter()
        .flat_map(|file| file.columns.iter().map(move |column| Source { file, column }))
        .collect();
    let chooser = Chooser { main: &files[0], all, selection };
    let mut choice = Choice {
        temperature: chooser.named(&selection.temperature)?,
        oxygen: chooser.named(&selection.oxygen)?,
        flux: chooser.named(&selection.flux)?,
        heat_release: chooser.named(&selection.hrr)?.into_iter().collect(),
        warnings: vec![],
    };
    match files[0].dialect {
        Dialect::Cfast => chooser.complete_cfast(&mut choice)?,
        _ => chooser.complete_table(&mut choice)?,
    }
    if choice.temperature.is_none()
        && choice.flux.is_none()
        && !(selection.for_viewing && (choice.oxygen.is_some() || !choice.heat_release.is_empty()))
    {
        return Err(chooser.refuse(format!(
            "no column is known to be a gas temperature; name one with `temperature`, or a heat \
             flux with `flux`: {}",
            listed(&chooser.all)
        )));
    }
    Ok(choice)
}

impl<'a> Chooser<'a> {
    fn refuse(&self, message: String) -> ImportError {
        self.main.sheet.refuse(None, message)
    }

    fn matching(&self, test: impl Fn(&Source) -> bool) -> Vec<Source<'a>> {
        self.all.iter().copied().filter(test).collect()
    }

    /// By its name, else by its name without case or unit, else by its number. `none` is none.
    fn named(&self, wanted: &Option<String>) -> Result<Option<Source<'a>>, ImportError> {
        let Some(wanted) = wanted.as_deref().map(str::trim).filter(|wanted| *wanted != "none")
        else {
            return Ok(None);
        };
        let (stem, in_main) =
            (words(wanted), |source: &Source| std::ptr::eq(source.file, self.main));
        let tests: [&dyn Fn(&Source) -> bool; 5] = [
            &|source| source.column.name == wanted && in_main(source),
            &|source| source.column.name == wanted,
            &|source| words(&source.column.name) == stem,
            &|source| source.column.stem == stem,
            &|source| in_main(source) && wanted.parse() == Ok(source.column.index + 1),
        ];
        match tests
            .iter()
            .map(|test| self.matching(test))
            .find(|found| !found.is_empty())
            .as_deref()
        {
            Some([only]) => Ok(Some(*only)),
            Some(several) => Err(self.refuse(format!(
                "several columns are called `{wanted}`; give the number of one: {}",
                listed(several)
            ))),
            None => {
                let near = charfront_formula::suggestion(
                    wanted,
                    self.all.iter().map(|source| source.column.name.as_str()),
                );
                Err(self.refuse(format!(
                    "there is no column `{wanted}`; {} The columns are {}",
                    near.unwrap_or("choose another.".into()),
                    listed(&self.all)
                )))
            }
        }
    }

    /// The only candidate. Among several the user must choose, unless the signal can do without.
    fn only(
        &self,
        candidates: Vec<Source<'a>>,
        (what, key): (&str, &str),
        optional: bool,
        choice: &mut Choice,
    ) -> Result<Option<Source<'a>>, ImportError> {
        if candidates.len() <= 1 {
            return Ok(candidates.first().copied());
        }
        let message =
            format!("it has more than one {what}; choose with `{key}`: {}", listed(&candidates));
        if !optional {
            return Err(self.refuse(message));
        }
        choice
            .warnings
            .push(format!("{}: {message}. None is used.", file_name(&self.main.sheet.path)));
        Ok(None)
    }

    /// Whether the user is only looking at columns that they have named.
    fn is_looking(&self) -> bool {
        let Selection { for_viewing, temperature, oxygen, flux, hrr, target, .. } = self.selection;
        let is_heat_release_file = file_name(&self.main.sheet.path).ends_with("_hrr.csv");
        *for_viewing
            && (is_heat_release_file
                || [temperature, oxygen, flux, hrr, target].iter().any(|name| name.is_some()))
    }

    fn complete_table(&self, choice: &mut Choice<'a>) -> Result<(), ImportError> {
        let selection = self.selection;
        if selection.compartment.is_some()
            || selection.target.is_some()
            || selection.layer == Layer::Lower
        {
            return Err(self.refuse(
                "it is not CFAST output, so it has no compartments, layers or targets; name \
                 columns instead"
                    .into(),
            ));
        }
        let preferring = |name: &str, found: Vec<Source<'a>>| match found
            .iter()
            .rfind(|s| s.column.name.eq_ignore_ascii_case(name))
        {
            Some(own) => vec![*own],
            None => found,
        };
        if selection.temperature.is_none() {
            let mut found = preferring(
                "gas_temperature_c",
                self.matching(|s| s.column.is_temperature() && !s.column.is_not_gas()),
            );
            let is_live = |source: &Source| {
                source
                    .known()
                    .is_ok_and(|(_, values)| values.iter().any(|v| (v - values[0]).abs() > 5.0))
            };
            if found.len() > 1 && found.iter().any(is_live) {
                found.retain(is_live);
            }
            let is_plain = |source: &Source| {
                let column = source.column;
                column.unit == Unit::Unstated
                    && !(column.is_oxygen()
                        || column.is_heat_release()
                        || column.is_flux()
                        || column.is_not_gas())
            };
            // A column without a unit that heats up like a fire is as good a guess as a named one.
            let heats_up = |source: &Source| {
                source.known().is_ok_and(|(_, values)| {
                    (5.0..320.0).contains(&values[0])
                        && values.iter().any(|&v| v > values[0] + 200.0)
                })
            };
            if found.len() == 1 && !found[0].column.name.eq_ignore_ascii_case("gas_temperature_c") {
                found.extend(self.matching(|s| {
                    is_plain(s) && !s.column.is_temperature() && !s.column.is_time() && heats_up(s)
                }));
            }
            if found.is_empty() && self.all.len() == 1 && choice.flux.is_none() {
                found = self.matching(is_plain);
            }
            let optional = self.is_looking() || choice.flux.is_some();
            choice.temperature =
                self.only(found, ("temperature", "temperature"), optional, choice)?;
        }
        let own_flux =
            self.matching(|source| source.column.name.eq_ignore_ascii_case("flux_kw_m2")).pop();
        match own_flux.filter(|_| selection.flux.is_none()) {
            Some(flux) if choice.temperature.is_some() => {
                choice.warnings.push(flux.warning(
                    "is not used, as the file has a temperature; name it with `flux` to use it.",
                ));
            }
            flux => choice.flux = choice.flux.or(flux),
        }
        if selection.oxygen.is_none() {
            let found = preferring("oxygen_pct", self.matching(|source| source.column.is_oxygen()));
            choice.oxygen =
                self.only(found, ("oxygen column", "oxygen"), self.is_looking(), choice)?;
        }
        if selection.hrr.is_none() {
            let found = preferring(
                "HRR",
                preferring("hrr_kw", self.matching(|source| source.column.is_heat_release())),
            );
            let only = self.only(found, ("heat release rate", "hrr"), true, choice)?;
            choice.heat_release.extend(only);
            // From FDS 6.10 on, heat from glowing surfaces has a column of its own.
            let beside = |source: &Source| {
                only.is_some_and(|hrr| {
                    hrr.column.name == "HRR" && std::ptr::eq(hrr.file, source.file)
                })
            };
            choice
                .heat_release
                .extend(self.matching(|source| source.column.name == "HRR_OX" && beside(source)));
        }
        Ok(())
    }

    fn coded(&self, quantity: &str, number: Option<usize>) -> Vec<Source<'a>> {
        self.matching(|s| {
            coded(s.column)
                .is_some_and(|code| code.0 == quantity && number.is_none_or(|n| n == code.1))
        })
    }

    /// The number of the room or target that has this name, or else this number.
    fn numbered(&self, quantity: &str, wanted: &str, what: &str) -> Result<usize, ImportError> {
        let (all, wanted) = (self.coded(quantity, None), wanted.trim());
        let number = |source: &Source| coded(source.column).map(|code| code.1);
        let by_number = all.iter().find(|source| number(source) == wanted.parse().ok());
        let by_name: Vec<&Source> = all
            .iter()
            .filter(|s| !wanted.is_empty() && words(&s.column.object) == words(wanted))
            .collect();
        match (&by_name[..], by_number) {
            ([named], Some(counted)) if number(named) != number(counted) => {
                Err(self.refuse(format!(
                    "`{wanted}` is the name of one {what} and the number of another; name the \
                     columns instead"
                )))
            }
            (&[only], _) | ([], Some(only)) => Ok(number(only).unwrap_or(1)),
            _ => Err(self.refuse(format!(
                "it has no single {what} `{wanted}`; choose one of {}",
                objects(&all)
            ))),
        }
    }

    /// The room or target that was asked for, or is implied, or is the only one.
    fn object(
        &self,
        quantity: &str,
        (wanted, implied): (&Option<String>, Option<usize>),
        what: &str,
    ) -> Result<Option<usize>, ImportError> {
        match wanted {
            Some(wanted) => self.numbered(quantity, wanted, what).map(Some),
            None => Ok(implied.or_else(|| (self.coded(quantity, None).len() == 1).then_some(1))),
        }
    }

    fn complete_cfast(&self, choice: &mut Choice<'a>) -> Result<(), ImportError> {
        let selection = self.selection;
        let named = [choice.temperature, choice.oxygen, choice.flux];
        let implied = |starts: &[&str]| {
            named
                .iter()
                .flatten()
                .filter_map(|source| coded(source.column))
                .find(|code| starts.iter().any(|start| code.0.starts_with(start)))
        };
        let is_lower = selection.layer == Layer::Lower || implied(&["ll"]).is_some();
        let (gas, oxygen) = if is_lower { ("llt", "llo2") } else { ("ult", "ulo2") };
        let room = self.object(
            "ult",
            (&selection.compartment, implied(&["ul", "ll"]).map(|code| code.1)),
            "compartment",
        )?;
        let in_target_file = self
            .main
            .columns
            .iter()
            .any(|column| coded(column).is_some_and(|code| code.0 == "trggast"));
        let at_target = selection.target.is_some() || implied(&["trg"]).is_some() || in_target_file;
        let several = |quantity: &str, key: &str| {
            format!(
                "it has more than one {key}; choose with `{key}`: {}",
                objects(&self.coded(quantity, None))
            )
        };
        if selection.temperature.is_none() {
            let (quantity, counted, number, key) = match at_target {
                true => (
                    "trggast",
                    "trggast",
                    self.object(
                        "trggast",
                        (&selection.target, implied(&["trg"]).map(|code| code.1)),
                        "target",
                    )?,
                    "target",
                ),
                false => (gas, "ult", room, "compartment"),
            };
            if number.is_none() && !self.coded(counted, None).is_empty() && !self.is_looking() {
                return Err(self.refuse(several(counted, key)));
            }
            choice.temperature = number.and_then(|number| self.coded(quantity, Some(number)).pop());
        }
        if selection.oxygen.is_none() {
            choice.oxygen = room.and_then(|room| self.coded(oxygen, Some(room)).pop());
            if room.is_none() && self.coded(oxygen, None).len() > 1 {
                let message = format!(
                    "CFAST does not say which room's oxygen a target is in, and {}",
                    several("ult", "compartment")
                );
                if !(self.is_looking() || selection.for_viewing && at_target) {
                    return Err(self.refuse(message));
                }
                choice.warnings.push(format!("{}: {message}.", file_name(&self.main.sheet.path)));
            }
        }
        if selection.hrr.is_none() {
            choice.heat_release = self.coded("hrr", None);
        }
        Ok(())
    }
}

fn objects(sources: &[Source]) -> String {
    let entry = |source: &Source| {
        format!("{} {}", coded(source.column).map_or(0, |code| code.1), source.column.object)
            .trim()
            .to_owned()
    };
    if sources.is_empty() {
        "none, in these files".into()
    } else {
        sources.iter().map(entry).collect::<Vec<_>>().join("; ")
    }
}
