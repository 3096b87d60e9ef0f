//! Whether a flux is a gauge's or an incident one, or one that cannot stand for an exposure.

use charfront_stats::Warning;

use crate::cfast::target_code;
use crate::layout::Dialect;
use crate::series::SourceColumn;
use crate::{FluxKind, ImportError, Selection};

const NET: &str = "is a net flux. That falls as the surface heats up, so it would give too little \
                   char; use a gauge or an incident flux, or the gas temperature";
const PART: &str = "is only a part of the flux, so it would give too little char; use a gauge or \
                    an incident flux, or the gas temperature";

/// The kind that CFAST's name for a flux shows.
fn kind_in_cfast(source: SourceColumn) -> Result<Option<FluxKind>, ImportError> {
    let Some(code) = target_code(source.column) else { return Ok(None) };
    match code.quantity {
        "trgflxi" => Ok(Some(FluxKind::Incident)),
        "trgflxtg" => Ok(Some(FluxKind::Gauge)),
        "trgflxt" | "trgflxr" | "trgflxc" | "targfluxr" | "targfluxc" => Err(source.unfit(NET)),
        other if other.starts_with("trgflx") || other.starts_with("targflux") => {
            Err(source.unfit(PART))
        }
        _ => Ok(None),
    }
}

/// Refuses a flux whose name shows it to be net, or a part.
fn check_name(source: SourceColumn, declared: Option<FluxKind>) -> Result<(), ImportError> {
    let column = source.column;
    let is_onto_cold_surface = column.has_any("gauge gage incident radiometer");
    // A laboratory's `Total heat flux` is a water-cooled gauge's. FDS's is into the hot surface.
    let is_from_fds = source.file.dialect == Dialect::Fds
        || ["TOTAL HEAT FLUX", "RADIATIVE HEAT FLUX"].contains(&&*column.name.replace('_', " "));
    let is_net_in_fds = is_from_fds && column.has_any("total radiative") && !is_onto_cold_surface;
    if column.has_any("net qnet netto absorbed") || is_net_in_fds {
        return Err(source.unfit(NET));
    }
    if column.has_any("convective convection conv qconv") && !column.has_any("radiative total") {
        return Err(source.unfit(PART));
    }
    let is_radiation_alone =
        column.has_any("radiative rad qrad radiometer") && !column.has_any("total convective conv");
    if is_radiation_alone && declared == Some(FluxKind::Gauge) {
        return Err(source.unfit(
            "is named as radiation alone, and a gauge flux has convection too. If it is the \
             incoming radiation, set `flux_kind` to \"incident\"; a net flux cannot be used",
        ));
    }
    Ok(())
}

pub(crate) fn flux_kind(
    source: SourceColumn,
    selection: &Selection,
    warnings: &mut Vec<Warning>,
) -> Result<FluxKind, ImportError> {
    let known = kind_in_cfast(source)?;
    check_name(source, selection.flux_kind)?;
    if source.column.names_other_flux() {
        warnings.push(source.warning(
            "flux-named-otherwise",
            "is taken as the heat flux onto the member, as asked, but is named as something else, \
             such as the heat that a specimen releases.",
        ));
    }
    match (selection.flux_kind, known) {
        (Some(FluxKind::Net), _) => Err(source.unfit(NET)),
        (Some(declared), Some(known)) if declared != known => {
            Err(source.unfit(&format!("is CFAST's {known:?} flux; correct `flux_kind`")))
        }
        (Some(kind), _) | (_, Some(kind)) => Ok(kind),
        _ if selection.for_viewing => Ok(FluxKind::Gauge),
        _ if source.column.name.eq_ignore_ascii_case("flux_kw_m2") => {
            warnings.push(source.warning(
                "flux-kind-assumed",
                "is taken as the gross flux onto a cold surface; confirm that with `flux_kind`.",
            ));
            Ok(FluxKind::Gauge)
        }
        _ => Err(source.unfit(
            "could be any kind of flux; set `flux_kind` to \"gauge\" (onto a cold surface) or \
             \"incident\" (radiation alone)",
        )),
    }
}
