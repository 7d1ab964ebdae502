//! The columns of each table, and the headings that people give them.

use super::table::{SEASONAL, Schema, Spec};
use super::value::measure::Quantity::{
    Amount, Count, Delay, Energy, Hours, Load, Moment, Power, Price, Rate, Share, Span, Stamp, Text,
};

/// Words that show a figure in MW to be something other than a unit's capacity.
const NOT_CAPACITY: &str = "min minimum pmin qmax qmin reactive ramp rate factor inj injection pump storage cost price \
    lost available unavailable derate derating output generation aux auxiliary uprate co2 tank fuel";
/// Words that show a span of time to be something other than a planned outage's.
const NOT_DURATION: &str = "mttr mttf mtbf forced unplanned since last next interval cycle cost crew rate start end up down \
    ramp notice recall storage min minimum spacing id mrid no number";

const CREW_LIMIT: Spec = Spec::new(
    "crew",
    Count,
    "crew manpower staff workers personnel workforce labour labor crewlimit limitcrew maxcrew manpowerlimit maxmanpower crewsize",
);
const LIMIT: Spec = Spec::new("limit_", Amount, "limit");
const IMPORTS: Spec = Spec::new("imports_mw", Power, "imports import firmimports firmimport");
const RESERVE: Spec = Spec::new("reserve_mw", Power, "requiredreserve reserverequirement operatingreserve reserve+");
const PRICE: Spec =
    Spec::new("price", Price, "price prices powerprice energyprice electricityprice marketprice spotprice");
const PERIOD: Spec = Spec::new("period", Moment, "period timeperiod periodno periodnumber t time+ + calendar+");
const DATE: Spec = Spec::new(
    "date",
    Moment,
    "date datum startdate weekstart weekstarting weekbeginning weekcommencing weekof weekending timestamp datetime",
);
/// A "region" or a "zone" is often only a label, so it is suggested and not taken.
const AREA: Spec = Spec::new("area", Text, "area").suggested_by("area zone region", "time");
const UNIT_LIST: Spec = Spec::new("units", Text, "units unit members generators unitnames unitlist plants stations");

pub(super) static SETTINGS: Schema = Schema {
    specs: &[
        Spec::new("name", Text, "name systemname title"),
        Spec::new("period", Text, "period periods periodlength timestep"),
        Spec::new("safety_margin", Share, "safetymargin margin reservemargin"),
        CREW_LIMIT,
        Spec::new("start_date", Moment, "startdate start firstday"),
        Spec::new("end_date", Moment, "enddate lastday"),
        Spec::new("now", Moment, "now"),
        Spec::new("horizon", Span, "horizon"),
        RESERVE,
        IMPORTS,
        LIMIT,
        Spec::new("lost_load_cost", Price, "lostloadcost valueoflostload voll"),
        Spec::new("currency", Text, "currency"),
        Spec::new("decimal_mark", Text, "decimalmark decimalseparator decimal"),
        Spec::new("date_order", Text, "dateorder"),
        Spec::new("time_zone", Text, "timezone"),
        Spec::new("date_rounding", Text, "daterounding"),
        Spec::new("objective", Text, "objective"),
        START_DAYS,
        Spec::new("turnaround_", Span, "turnaround"),
        Spec::new("confidence", Share, "confidence"),
        Spec::new("tolerate", Text, "tolerate"),
        Spec::new("open_end", Text, "openend"),
    ],
    required: &[],
};

const UNIT_HINTS: &str = "name duid uid bmu eic generator resource asset facility plant station unit kraftwerk";
const UNIT_VETOES: &str =
    "type group fuel status capacity count owner utility operator category sector bus node price cost mw x";

const EARLIEST: Spec = Spec::new(
    "earliest",
    Moment,
    "earliest earlieststart earlieststarting earlieststarttime earlieststartingtime windowstart windowfrom windowopens notbefore firststart",
);
const LATEST: Spec =
    Spec::new("latest", Moment, "latest lateststart lateststarting lateststarttime lateststartingtime laststart");
const LATEST_END: Spec =
    Spec::new("latest_end", Moment, "latestend latestfinish latestcompletion finishby").suggested_by("deadline", "");
const DURATION: Spec = Spec::new(
    "duration",
    Span,
    "duration outageduration maintenanceduration length outagelength maintenancelength dauer outage+ maintenance+ +",
)
.suggested_by("duration maint overhaul outage revision", NOT_DURATION);
const PREFERRED_START: Spec =
    Spec::new("preferred_start", Moment, "preferredstart requestedstart desiredstart proposedstart preferred");
const STANDING_START: Spec = Spec::new("standing_start", Moment, "standingstart");
const PRIORITY: Spec = Spec::new("priority", Count, "priority");
const OPTIONAL: Spec = Spec::new("optional", Text, "optional");
const MINOR: Spec = Spec::new("minor", Text, "minor");
const START_DAYS: Spec = Spec::new("start_days", Text, "startdays startweekdays");
const OVERRUN_CHANCE: Spec = Spec::new("overrun_chance", Share, "overrunchance overrunprobability");
const OVERRUN: Spec = Spec::new("overrun", Delay, "overrun");
const CREW: Spec = Spec::new(
    "crew",
    Count,
    "crew manpower staff workers personnel people workforce labour labor crewsize crewneed needcrew crewrequirement manpowerrequirement",
);
const LOST: Spec = Spec::new(
    "lost_mw",
    Power,
    "lost lostcapacity capacitylost mwlost derate derating unavailablecapacity mwunavailable unavailable+ reduction+",
)
.suggested_by("curtailment curtailed unavailable reduction lost", "");
const INFLOW: Spec = Spec::new("inflow_mw", Power, "inflowmw inflow+ naturalinflow+");
const MIN_SPACING: Spec = Spec::new("min_spacing", Span, "minspacing minimumspacing spacing");
const NEED: Spec = Spec::new("need_", Amount, "need");
const EVERY: Spec = Spec::new("every", Span, "every repeatevery repeatsevery recursevery");
const STATUS: Spec = Spec::new(
    "status",
    Text,
    "status unitstatus operatingstatus operationalstatus servicestatus outagestatus docstatus eventstatus messagestatus statut",
);

pub(super) static UNITS: Schema = Schema {
    specs: &[
        Spec::new(
            "unit",
            Text,
            "unit unitname name generator generatorname generatingunit unitid unitnumber unitno genid generatorid genuid \
             gen pgu units block asset plant plantname station stationname powerstation powerplant site sitename id",
        )
        .suggested_by(UNIT_HINTS, UNIT_VETOES),
        Spec::new(
            "capacity_mw",
            Power,
            "capacity pmax cap installedcapacity maxcapacity nameplate nameplatecapacity rating size power maxpower maxoutput pnom leistung +",
        )
        .suggested_by("capacity cap mw mwe kw gw pmax leistung puissance potencia rating", NOT_CAPACITY),
        Spec::new(SEASONAL, Power, ""),
        AREA,
        Spec::new("count", Count, "count unitcount numberofunits noofunits numunits nunits").suggested_by("units quantity", ""),
        STATUS,
        Spec::new(
            "in_service_from",
            Moment,
            "inservicefrom inservicedate commissioned commissioning commissioningdate commercialoperation onlinedate datein",
        ),
        Spec::new("retires", Moment, "retires retirement retirementdate decommissioning closure closuredate dateout"),
        EARLIEST,
        LATEST,
        LATEST_END,
        DURATION,
        EVERY,
        Spec::new("maintenance_rate", Share, "maintenancerate"),
        Spec::new("start", Moment, "start outagestart maintenancestart"),
        Spec::new("end", Moment, "end outageend maintenanceend"),
        STANDING_START,
        PREFERRED_START,
        PRIORITY,
        Spec::new("failure_rate", Rate, "failurerate lambda λ failrate failures+"),
        Spec::new("age", Span, "age sincemaintenance sincelastmaintenance timesincemaintenance timesincelastmaintenance"),
        Spec::new("weibull_shape", Count, "weibullshape weibullbeta"),
        Spec::new("weibull_scale", Span, "weibullscale weibulleta characteristiclife"),
        Spec::new("last_overhaul", Moment, "lastoverhaul lastmaintenance dateoflastoverhaul lastoverhaulend"),
        CREW,
        Spec::new("forced_outage_rate", Share, "forcedoutagerate for efor eford unavailability"),
        Spec::new("marginal_cost", Price, "marginalcost variablecost srmc"),
        Spec::new("repair_hours", Hours, "repairhours repair+ repairtime+ mttr+ meantimetorepair+"),
        Spec::new("energy_mwh", Energy, "energymwh energy+ energycapacity+ storage+ storagecapacity+ storageenergy+ storageduration+ reservoir+"),
        Spec::new("charge_mw", Power, "chargemw charge+ charging+ chargecapacity+ pump+ pumping+ pumpcapacity+"),
        Spec::new("efficiency", Share, "efficiency roundtripefficiency"),
        INFLOW,
        LOST,
        // In a register, "Available MW" is more often the capacity itself.
        Spec::new("available_mw", Power, ""),
        MIN_SPACING,
        NEED,
        OPTIONAL,
        MINOR,
        START_DAYS,
        OVERRUN_CHANCE,
        OVERRUN,
        // These two mark the layout of the dissertation's decision support tool.
        Spec::new("actual_capacity", Power, "actualcapacity"),
        Spec::new("previous_maintenance_date", Span, "previousmaintenancedate"),
    ],
    required: &[&["unit"], &["capacity_mw"]],
};

pub(super) static OUTAGES: Schema = Schema {
    specs: &[
        Spec::new(
            "unit",
            Text,
            "unit unitname generator generatorname generatingunit unitid duid genid generatorid genuid gen block asset assetname \
             plant plantname station stationname powerstation powerplant",
        )
        .suggested_by(UNIT_HINTS, UNIT_VETOES),
        Spec::new("name", Text, "name outagename outage label title work"),
        Spec::new("notice", Text, "notice noticeid mrid outagemrid messageid instancecode"),
        STATUS,
        Spec::new("start", Moment, "starttimeseries start outagestart startoutage maintenancestart starttime startdatetime eventstart begin from")
            .suggested_by("start begin from von début", "earliest latest preferred requested window"),
        Spec::new("end", Moment, "endtimeseries end outageend endoutage maintenanceend endtime enddatetime eventend finish until to")
            .suggested_by("end ende finish stop return until to bis fin", "earliest latest window"),
        EARLIEST,
        LATEST,
        LATEST_END,
        DURATION,
        EVERY,
        STANDING_START,
        PREFERRED_START,
        PRIORITY,
        CREW,
        LOST,
        Spec::new("available_mw", Power, "availablecapacity remainingcapacity mwavailable available+ remaining+")
            .suggested_by("avail available remaining", "unavailable"),
        MIN_SPACING,
        NEED,
        OPTIONAL,
        MINOR,
        START_DAYS,
        OVERRUN_CHANCE,
        OVERRUN,
    ],
    required: &[&["unit"], &["start", "duration"]],
};

pub(super) static RATINGS: Schema = Schema {
    specs: &[
        UNIT_LIST,
        Spec::new("from", Moment, "from start begin first"),
        Spec::new("to", Moment, "to end until last"),
        Spec::new("capacity_mw", Power, "capacity rating +"),
        Spec::new("share", Share, "share factor availability"),
        INFLOW,
    ],
    required: &[&["units"], &["from"], &["to"], &["capacity_mw", "share", "inflow_mw"]],
};

const DEMAND_HEADINGS: &str = "demand peakdemand load peakload peak maxdemand systemdemand systemload last +";
const LOAD_HEADINGS: &str = "load demand systemload +";
const LOAD_HINTS: &str = "load demand nd consumption consommation carga demanda netzlast last mw gw mwh";
const NOT_LOAD: &str = "price cost wind solar pv generation factor error import export capacity residual";

/// The family of columns that are summed to the renewables.
pub(super) const RENEWABLE: &str = "renewable_";
const WEATHER_YEAR: Spec = Spec::new("weather_year", Text, "weatheryear climateyear climaticyear");
const SLICE: Spec = Spec::new("hour", Text, "hour slice hourofday hourofweek");

const DEMAND_SPECS: &[Spec] = &[
    PERIOD,
    DATE,
    AREA,
    Spec::new("demand_mw", Power, DEMAND_HEADINGS).suggested_by(LOAD_HINTS, NOT_LOAD),
    CREW_LIMIT,
    PRICE,
    RESERVE,
    IMPORTS,
    LIMIT,
];

pub(super) static DEMAND: Schema = Schema { specs: DEMAND_SPECS, required: &[&["period", "date"], &["demand_mw"]] };

/// The demand table where it gives only prices, limits or imports, and leaves the demand to the load.
pub(super) static DEMAND_BESIDE_LOAD: Schema = Schema { specs: DEMAND_SPECS, required: &[&["period", "date"]] };

/// The load table where rows are slices of a period, in order.
pub(super) static LOAD: Schema = Schema {
    specs: &[
        SLICE,
        PERIOD,
        DATE,
        AREA,
        WEATHER_YEAR,
        Spec::new("load_mw", Power, LOAD_HEADINGS).suggested_by(LOAD_HINTS, NOT_LOAD),
        Spec::new("renewable_mw", Power, RENEWABLE_HEADINGS),
        Spec::new(RENEWABLE, Power, "renewable"),
    ],
    required: &[&["period", "date"], &["load_mw"]],
};

const RENEWABLE_HEADINGS: &str = "renewable renewables";
const RENEWABLE_HINTS: &str = "wind solar pv sun hydro renewable mw gw";
const WIND_HEADINGS: &str = "wind windpower";
const SOLAR_HEADINGS: &str = "solar pv solarpv solarpower";

pub(super) static RENEWABLES: Schema = Schema {
    specs: &[
        SLICE,
        PERIOD,
        DATE,
        AREA,
        WEATHER_YEAR,
        Spec::new("renewable_mw", Power, "renewable renewables +").suggested_by(RENEWABLE_HINTS, "price capacity"),
        Spec::new("renewable_wind", Power, WIND_HEADINGS),
        Spec::new("renewable_solar", Power, SOLAR_HEADINGS),
        Spec::new(RENEWABLE, Power, "renewable"),
    ],
    required: &[&["period", "date"], &["renewable_mw", RENEWABLE]],
};

pub(super) static TIES: Schema = Schema {
    specs: &[
        Spec::new("from", Text, "from fromarea areafrom"),
        Spec::new("to", Text, "to toarea areato"),
        Spec::new("capacity_mw", Power, "capacity limit ntc +").suggested_by("capacity limit rating ntc mw", "reverse"),
        Spec::new("reverse_mw", Power, "reverse reversecapacity reverselimit"),
        Spec::new("name", Text, "name tie tiename"),
    ],
    required: &[&["from"], &["to"], &["capacity_mw"]],
};

/// A schema with the columns that can give a row's time, and then these.
macro_rules! time_series {
    ($values:expr, $($spec:expr),+) => {
        Schema {
            specs: &[
                Spec::new(
                    "time",
                    Stamp,
                    "time timestamp datetime localtime utctimestamp datetimeutc timeutc mtu interval intervalstart \
                     intervalbeginning intervalend intervalending timeending timebeginning zeit zeitstempel uhrzeit",
                )
                .suggested_by("time date datetime datum timestamp utc", "updated created published"),
                Spec::new("date", Stamp, "date datum settlementdate deliverydate operatingday tradingdate"),
                Spec::new("year", Stamp, "year jahr"),
                Spec::new("month", Stamp, "month monat"),
                Spec::new("day", Stamp, "day tag"),
                Spec::new(
                    "hour",
                    Stamp,
                    "hour hr hourending he hourbeginning hourofday hourofyear snapshot snapshots timeindex \
                     settlementperiod halfhour tradingperiod stunde",
                ),
                Spec::new("minute", Stamp, "minute"),
                PERIOD,
                AREA,
                $($spec),+
            ],
            required: &[&["time", "date", "hour", "day", "period"], $values],
        }
    };
}

/// The load table where each row has a time.
pub(super) static LOAD_SERIES: Schema = time_series!(
    &["load_mw"],
    WEATHER_YEAR,
    Spec::new("load_mw", Load, LOAD_HEADINGS).suggested_by(LOAD_HINTS, NOT_LOAD),
    Spec::new("renewable_mw", Load, RENEWABLE_HEADINGS),
    Spec::new(RENEWABLE, Load, "renewable")
);

pub(super) static RENEWABLES_SERIES: Schema = time_series!(
    &["renewable_mw", RENEWABLE],
    WEATHER_YEAR,
    Spec::new("renewable_mw", Load, "renewable renewables +").suggested_by(RENEWABLE_HINTS, "price capacity"),
    Spec::new("renewable_wind", Load, WIND_HEADINGS),
    Spec::new("renewable_solar", Load, SOLAR_HEADINGS),
    Spec::new(RENEWABLE, Load, "renewable")
);

/// The demand table where each row has a time.
pub(super) static DEMAND_SERIES: Schema = time_series!(
    &["demand_mw"],
    Spec::new("demand_mw", Load, DEMAND_HEADINGS).suggested_by(LOAD_HINTS, NOT_LOAD),
    CREW_LIMIT,
    PRICE,
    RESERVE,
    IMPORTS,
    LIMIT
);

pub(super) static EXCLUSIONS: Schema = Schema {
    specs: &[
        Spec::new("group", Text, "group groupname name exclusion set station plant"),
        Spec::new("limit", Count, "limit max maximum maxout maxunitsout maxsimultaneous atmost"),
        UNIT_LIST,
    ],
    required: &[&["group"], &["limit"], &["units"]],
};

pub(super) static COSTS: Schema = Schema {
    specs: &[
        Spec::new("outage", Text, "outage"),
        Spec::new("from", Moment, "from first"),
        Spec::new("to", Moment, "to until last"),
        Spec::new("cost", Amount, "cost"),
    ],
    required: &[&["outage"], &["cost"]],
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

pub(super) static TOGETHER: Schema = Schema {
    specs: &[
        Spec::new("group", Text, "group groupname name set block"),
        Spec::new("outages", Text, "outages outage units unit members"),
    ],
    required: &[&["group"], &["outages"]],
};

pub(super) static BLACKOUTS: Schema = Schema {
    specs: &[
        UNIT_LIST,
        Spec::new("from", Moment, "from start begin first"),
        Spec::new("to", Moment, "to end until last"),
        Spec::new("applies_to", Text, "appliesto"),
    ],
    required: &[&["units"], &["from"], &["to"]],
};

pub(super) static CAPS: Schema = Schema {
    specs: &[
        Spec::new("cap", Text, "cap capname name"),
        UNIT_LIST,
        Spec::new("from", Moment, "from start begin first"),
        Spec::new("to", Moment, "to end until last"),
        Spec::new("of", Text, "of"),
        Spec::new("per", Text, "per"),
        Spec::new("limit", Amount, "limit max maximum atmost"),
    ],
    required: &[&["of"], &["limit"]],
};
