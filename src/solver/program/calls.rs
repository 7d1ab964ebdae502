//! How each program is called. Each gets the time, a gap of 0 and, where it takes them, the threads, the seed and a start.

use std::io::Result;
use std::path::Path;
use std::sync::OnceLock;

use crate::milp::file::Listing;
use crate::solver::Task;

use super::Program;

const MODEL: &str = "model.lp";
pub(super) const SOLUTION: &str = "model.sol";

#[cfg_attr(all(feature = "highs", not(test)), expect(dead_code, reason = "it is built in"))]
pub(in crate::solver) static HIGHS: Program = program("highs", &["--version"], highs);
#[cfg_attr(all(feature = "cbc", not(test)), expect(dead_code, reason = "it is built in"))]
pub(in crate::solver) static CBC: Program = program("cbc", &["-quit"], cbc);
pub(in crate::solver) static SCIP: Program = program("scip", &["--version"], scip);
pub(in crate::solver) static GLPK: Program = program("glpsol", &["--version"], glpk);
pub(in crate::solver) static GUROBI: Program = program("gurobi_cl", &["--version"], gurobi);
pub(in crate::solver) static CPLEX: Program = program("cplex", &["-c", "quit"], cplex);
pub(in crate::solver) static COMMAND: Program = program("", &[], command);

const fn program(
    executable: &'static str,
    version_flags: &'static [&'static str],
    call: fn(&Call<'_>) -> Result<Vec<String>>,
) -> Program {
    Program { executable, version_flags, version: OnceLock::new(), call }
}

/// One run of a program, in a folder of its own.
pub(super) struct Call<'a> {
    pub task: &'a Task,
    pub folder: &'a Path,
    pub listing: &'a Listing<'a>,
    pub start: Option<Vec<f64>>,
    pub seconds: f64,
}

impl Call<'_> {
    /// Writes a file in the folder, and gives its name.
    fn file(&self, name: &str, text: String) -> Result<String> {
        std::fs::write(self.folder.join(name), text).map(|()| name.into())
    }

    fn model(&self) -> Result<String> {
        self.file(MODEL, self.listing.lp())
    }

    /// Writes the start, where there is one, with a line for each column between a head and a foot.
    fn start(
        &self,
        name: &str,
        [head, foot]: [&str; 2],
        line: fn(usize, &str, f64) -> String,
    ) -> Result<Option<String>> {
        let Some(start) = &self.start else { return Ok(None) };
        let columns = self.listing.column_names.iter().zip(start).enumerate();
        let lines: String = columns.map(|(index, (name, &value))| line(index, name, value) + "\n").collect();
        self.file(name, format!("{head}{lines}{foot}")).map(Some)
    }

    /// Our settings under a program's own names for the time, the threads and the seed; then `ours`; then the user's.
    fn parameters(&self, names: [&str; 3], ours: &[(&str, &str)], presolve_off: (&str, &str)) -> Vec<(String, String)> {
        let options = &self.task.options;
        // With 0, some take a seed from the clock.
        let figures =
            [format!("{:.3}", self.seconds), options.threads.to_string(), (options.seed % 1_000_000 + 1).to_string()];
        let figures = names.iter().zip(&figures).map(|(&name, figure)| (name, figure.as_str()));
        let all = figures.chain(ours.iter().copied()).chain((!options.presolve).then_some(presolve_off));
        all.map(|(key, value)| (key.into(), value.into())).chain(self.task.choice.parameters.clone()).collect()
    }
}

fn name_and_value(_: usize, name: &str, value: f64) -> String {
    format!("{name} {value}")
}

fn words<const N: usize>(words: [&str; N]) -> Vec<String> {
    words.map(String::from).into()
}

fn settings_file(parameters: &[(String, String)]) -> String {
    parameters.iter().map(|(key, value)| format!("{key} = {value}\n")).collect()
}

fn highs(call: &Call<'_>) -> Result<Vec<String>> {
    let ours = [("mip_rel_gap", "0"), ("mip_abs_gap", "0")];
    let parameters = call.parameters(["time_limit", "threads", "random_seed"], &ours, ("presolve", "off"));
    let options = call.file("options.txt", settings_file(&parameters))?;
    let columns = call.start.as_ref().map_or(0, Vec::len);
    let head =
        format!("Model status\nUnknown\n\n# Primal solution values\nFeasible\nObjective 0\n# Columns {columns}\n");
    let mut arguments = words([&call.model()?, "--options_file", &options, "--solution_file", SOLUTION]);
    if let Some(start) = call.start("start.sol", [&head, ""], name_and_value)? {
        arguments.extend(words(["--read_solution_file", &start]));
    }
    Ok(arguments)
}

fn cbc(call: &Call<'_>) -> Result<Vec<String>> {
    // The last two are off for the reasons that the built-in CBC gives.
    let ours = [
        ("timeMode", "elapsed"),
        ("ratioGap", "0"),
        ("allowableGap", "0"),
        ("preprocess", "off"),
        ("probingCuts", "off"),
    ];
    let mut parameters = call.parameters(["seconds", "threads", "randomCbcSeed"], &ours, ("presolve", "off"));
    // To CBC, 1 is a thread beside its main one, and a build with no threads does not know the word.
    parameters.retain(|(key, value)| (key.as_str(), value.as_str()) != ("threads", "1"));
    let start = call
        .start("start.sol", ["Feasible - objective value 0\n", ""], |at, name, value| format!("{at} {name} {value}"))?;
    parameters.extend(start.map(|start| ("mipstart".into(), start)));
    let flags = parameters.into_iter().flat_map(|(key, value)| [format!("-{key}"), value]);
    Ok([call.model()?].into_iter().chain(flags).chain(words(["-solve", "-solution", SOLUTION])).collect())
}

fn scip(call: &Call<'_>) -> Result<Vec<String>> {
    let names = ["limits/time", "lp/threads", "randomization/randomseedshift"];
    let parameters =
        call.parameters(names, &[("limits/gap", "0"), ("limits/absgap", "0")], ("presolving/maxrounds", "0"));
    let mut arguments = words(["-s", &call.file("scip.set", settings_file(&parameters))?]);
    let files = [Some(call.model()?), call.start("start.sol", ["", ""], name_and_value)?];
    let reads = files.into_iter().flatten().map(|file| format!("read {file}"));
    let commands = reads.chain(words(["optimize", &format!("write solution {SOLUTION}"), "quit"]));
    arguments.extend(commands.flat_map(|command| ["-c".into(), command]));
    Ok(arguments)
}

/// It has one thread, takes no start, counts whole seconds, and has a gap of 0 by default.
fn glpk(call: &Call<'_>) -> Result<Vec<String>> {
    let (model, seconds) = (call.file("model.mps", call.listing.mps())?, call.seconds.floor().max(1.0).to_string());
    let mut arguments = words(["--freemps", &model, "--tmlim", &seconds, "--write", SOLUTION]);
    if !call.task.options.presolve {
        arguments.push("--nointopt".into());
    }
    for (key, value) in &call.task.choice.parameters {
        arguments.push(format!("--{key}"));
        arguments.extend((!value.is_empty() && !value.eq_ignore_ascii_case("true")).then(|| value.clone()));
    }
    Ok(arguments)
}

fn gurobi(call: &Call<'_>) -> Result<Vec<String>> {
    let ours = [("MIPGap", "0"), ("MIPGapAbs", "0"), ("ResultFile", SOLUTION)];
    let mut parameters = call.parameters(["TimeLimit", "Threads", "Seed"], &ours, ("Presolve", "0"));
    parameters.extend(call.start("start.mst", ["", ""], name_and_value)?.map(|start| ("InputFile".into(), start)));
    Ok(parameters.iter().map(|(key, value)| format!("{key}={value}")).chain([call.model()?]).collect())
}

fn cplex(call: &Call<'_>) -> Result<Vec<String>> {
    let ours = [("mip.tolerances.mipgap", "0"), ("mip.tolerances.absmipgap", "0")];
    let parameters = call.parameters(["timelimit", "threads", "randomseed"], &ours, ("preprocessing.presolve", "no"));
    let frame = [
        "<?xml version=\"1.0\"?>\n<CPLEXSolutions version=\"1.2\">\n<CPLEXSolution version=\"1.2\">\n<header/>\n<variables>\n",
        "</variables>\n</CPLEXSolution>\n</CPLEXSolutions>\n",
    ];
    let start =
        call.start("start.mst", frame, |_, name, value| format!("<variable name=\"{name}\" value=\"{value}\"/>"))?;
    let sets = parameters.iter().map(|(key, value)| format!("set {} {value}", key.replace('.', " ")));
    let reads = [Some(call.model()?), start].into_iter().flatten().map(|file| format!("read {file}"));
    let rest = words(["optimize", &format!("write {SOLUTION}"), "quit"]);
    Ok(words(["-c"]).into_iter().chain(sets).chain(reads).chain(rest).collect())
}

/// The user's own words, the program's name first. Its options follow them as `KEY=VALUE`.
fn command(call: &Call<'_>) -> Result<Vec<String>> {
    let path = |name: &str| call.folder.join(name).display().to_string();
    let fillings = [
        ("{model}", path(&call.model()?)),
        ("{solution}", path(SOLUTION)),
        // Some take only whole seconds.
        ("{seconds}", call.seconds.floor().max(1.0).to_string()),
        ("{threads}", call.task.options.threads.to_string()),
    ];
    let choice = &call.task.choice;
    let filled = |word: &String| fillings.iter().fold(word.clone(), |word, (mark, text)| word.replace(mark, text));
    let options = choice.parameters.iter().map(|(key, value)| format!("{key}={value}"));
    Ok(choice.command.iter().map(filled).chain(options).collect())
}
