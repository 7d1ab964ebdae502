//! The columns of each table, and the headings that people give them.

use crate::input::table::{Schema, Spec};
use crate::input::value::measure::Quantity::{Amount, Count, Moment, Power, Price, Rate, Share, Span, Text};

const CREW_LIMIT: Spec = Spec::new(
    "crew",
    Count,
    "crew manpower staff workers personnel workforce labour labor crewlimit limitcrew maxcrew manpowerlimit maxmanpower crewsize",
);
const LIMIT: Spec = Spec::new("limit_", Amount, "limit");
const PERIOD: Spec = Spec::new("period", Moment, "period timeperiod periodno periodnumber t time+ calendar+ +");
const DATE: Spec = Spec::new(
    "date",
    Moment,
    "date datum startdate weekstart weekstarting weekbeginning weekcommencing weekof weekending timestamp datetime",
);
const UNIT_LIST: Spec = Spec::new("units", Text, "units unit members generators unitnames unitlist plants stations");

pub(super) static SETTINGS: Schema = Schema {
    specs: &[
        Spec::new("name", Text, "name systemname title"),
        Spec::new("period", Text, "period periods periodlength timestep"),
        Spec::new("safety_margin", Share, "safetymargin margin reservemargin"),
        CREW_LIMIT,
        Spec::new("start_date", Moment, "startdate start firstday"),
        LIMIT,
        Spec::new("decimal_mark", Text, "decimalmark decimalseparator decimal"),
        Spec::new("date_order", Text, "dateorder"),
    ],
    required: &[],
};

pub(super) static UNITS: Schema = Schema {
    specs: &[
        Spec::new(
            "unit",
            Text,
            "unit unitname name generator generatorname generatingunit unitid unitnumber unitno genid generatorid genuid \
             gen pgu units block asset plant plantname station stationname powerstation powerplant site id",
        ),
        Spec::new(
            "capacity_mw",
            Power,
            "capacity pmax cap maxcapacity nameplate nameplatecapacity rating size power maxpower maxoutput pnom leistung +",
        ),
        Spec::new(
            "earliest",
            Moment,
            "earliest earlieststart earlieststarting earlieststarttime earlieststartingtime windowstart windowfrom windowopens notbefore firststart",
        ),
        Spec::new("latest", Moment, "latest lateststart lateststarting lateststarttime lateststartingtime laststart"),
        Spec::new("latest_end", Moment, "latestend latestfinish latestcompletion finishby"),
        Spec::new(
            "duration",
            Span,
            "duration outageduration maintenanceduration length outagelength maintenancelength dauer outage+ maintenance+ +",
        ),
        Spec::new("failure_rate", Rate, "failurerate lambda λ failrate failures+"),
        Spec::new(
            "age",
            Span,
            "age sincemaintenance sincelastmaintenance timesincemaintenance timesincelastmaintenance",
        ),
        Spec::new(
            "crew",
            Count,
            "crew manpower staff workers personnel people workforce labour labor crewsize crewneed needcrew crewrequirement manpowerrequirement",
        ),
        Spec::new("forced_outage_rate", Share, "forcedoutagerate for efor eford unavailability"),
        Spec::new("marginal_cost", Price, "marginalcost variablecost srmc"),
        Spec::new("lost_mw", Power, "lost lostcapacity capacitylost mwlost derate derating"),
        Spec::new("min_spacing", Span, "minspacing minimumspacing spacing"),
        Spec::new("need_", Amount, "need"),
        // These two mark the layout of the dissertation's decision support tool.
        Spec::new("actual_capacity", Power, "actualcapacity"),
        Spec::new("previous_maintenance_date", Span, "previousmaintenancedate"),
    ],
    required: &[&["unit"], &["capacity_mw"], &["earliest"], &["latest", "latest_end"], &["duration"]],
};

pub(super) static DEMAND: Schema = Schema {
    specs: &[
        PERIOD,
        DATE,
        Spec::new("demand_mw", Power, "demand peakdemand load peakload peak maxdemand systemdemand systemload last +"),
        CREW_LIMIT,
        Spec::new("price", Price, "price prices powerprice energyprice electricityprice marketprice spotprice"),
        LIMIT,
    ],
    required: &[&["period", "date"], &["demand_mw"]],
};

pub(super) static LOAD: Schema = Schema {
    specs: &[
        Spec::new("hour", Text, "hour slice hourofday hourofweek"),
        PERIOD,
        DATE,
        Spec::new("load_mw", Power, "load demand systemload +"),
    ],
    required: &[&["period", "date"], &["load_mw"]],
};

pub(super) static EXCLUSIONS: Schema = Schema {
    specs: &[
        Spec::new("group", Text, "group groupname name exclusion set station plant"),
        Spec::new("limit", Count, "limit max maximum maxout maxunitsout maxsimultaneous atmost"),
        UNIT_LIST,
    ],
    required: &[&["group"], &["limit"], &["units"]],
};

pub(super) static PRECEDENCE: Schema = Schema {
    specs: &[
        Spec::new("before", Text, "before predecessor first"),
        Spec::new("after", Text, "after successor second then"),
        Spec::new("min_gap", Span, "mingap minimumgap minlag leastgap"),
        Spec::new("max_gap", Span, "maxgap maximumgap maxlag greatestgap"),
    ],
    required: &[&["before"], &["after"]],
};

pub(super) static BLACKOUTS: Schema = Schema {
    specs: &[
        UNIT_LIST,
        Spec::new("from", Moment, "from start begin first"),
        Spec::new("to", Moment, "to end until last"),
    ],
    required: &[&["units"], &["from"], &["to"]],
};
