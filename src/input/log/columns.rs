//! The columns of an outage log, and the headings that operators give them.

use crate::input::table::{Schema, Spec};
use crate::input::value::measure::Quantity::{Count, Power, Span, Stamp, Text};

pub(in crate::input) static LOG: Schema = Schema {
    specs: &[
        Spec::new(
            "unit",
            Text,
            "unit unitname generationunitname generationunit generator generatorname generatingunit productionunitname \
             productionresourcepsrname productionresourcename resourcename affectedunit assetname unitid unitno unitnumber \
             duid generatorid block asset plantname plant stationname station name",
        )
        .suggested_by("unit name generator resource asset facility plant station eic", "type fuel status capacity"),
        Spec::new(
            "start",
            Stamp,
            "starttimeseries start startoutage outagestart eventstart startofevent startofoutage starttime eventstarttime outagestarttime startdatetime \
             curtailmentstartdatetime startts startutc startdate eventstartdate outagestartdate begin began from",
        )
        .suggested_by("start begin from off von début", "updated published"),
        Spec::new(
            "end",
            Stamp,
            "endtimeseries end endoutage outageend eventend eventstop endofevent endofoutage endtime eventendtime outageendtime enddatetime \
             curtailmentenddatetime endts endutc enddate eventenddate outageenddate stop ended actualend finish until to",
        )
        .suggested_by("end ende finish stop return restored back until to bis fin", "updated published"),
        Spec::new("planned_end", Stamp, "plannedend scheduledend"),
        Spec::new("duration", Span, "duration+ outageduration+ eventduration+"),
        Spec::new(
            "kind",
            Text,
            "kind outagekind outagetype unavailabilitytype typeofunavailability eventtype businesstype type nature",
        )
        .suggested_by("kind type class category nature art", "fuel plant doc psr production"),
        Spec::new("status", Text, "status eventstatus outagestatus docstatus messagestatus state statut estado"),
        Spec::new("cancelled", Text, "cancelled canceled iscancelled iscanceled"),
        Spec::new(
            "capacity_mw",
            Power,
            "capacity nominalcapacity nominalpower normalcapacity nameplatecapacity nameplate installedcapacity \
             netmaximumcapacity pmax resourcepmax rating nominal+ installed+",
        ),
        Spec::new(
            "available_mw",
            Power,
            "available availablecapacity netavailablecapacity availablepower remainingcapacity mwavailable availqty remaining+",
        ),
        Spec::new(
            "lost_mw",
            Power,
            "lost lostcapacity capacitylost mwlost unavailable unavailablecapacity mwunavailable derate derating \
             reduction+ curtailment+",
        ),
        Spec::new("event", Text, "event eventid outageid outagemrid mrid messageid instancecode id"),
        Spec::new("revision", Count, "revision revisionnumber version versionnumber rev"),
        Spec::new(
            "updated",
            Stamp,
            "updated lastupdated lastupdate updatetime updatedat published publishtime publicationtime \
             publicationdate createddoctime",
        ),
        Spec::new("plant_type", Text, "planttype technology productiontype unittype fuel fueltype"),
    ],
    required: &[&["unit"], &["start"], &["end", "duration"], &["kind", "status"]],
};
