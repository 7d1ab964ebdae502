//! The panel of what stores take off each period's peak.

use crate::system::System;

use super::plot::Plot;

/// `None` where no store levels a load.
pub(super) fn panel(system: &System) -> Option<Plot> {
    system.stores.levelling.as_ref()?;
    let relief = || (0..system.horizon()).map(|p| system.relief(None, p));
    let plot = Plot::new("Stores (MW)".into(), relief().chain([0.0, 1.0]), 24.0);
    Some(plot.area("amount", "taken off the peak", relief().map(|mw| (0.0, mw))))
}
