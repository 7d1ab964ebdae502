//! What outlives the server: all with `--keep`, and the edits without it.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::server::Server;
use crate::support::{self, overhaul};

const REGISTER: &str = "tests/fixtures/register";

/// Edits of each kind, a standing plan and today.
fn work_on(server: &Server) {
    let form = json!({ "duration": "1", "name": "Valves", "lost_mw": "20" });
    server.edit(json!({ "add_outage": { "unit": "Weir; upper", "form": form } })).is(200);
    server.solve(json!({ "objective": "reserve" }));
    server.edit(json!({ "adopt_plan": {} })).is(200);
    server.edit(json!({ "set_today": { "today": "3" } })).is(200);
    server.edit(json!({ "change_outage": { "outage": 2, "form": { "name": "Renamed" } } })).is(200);
    server.change(json!({ "pins": [2], "flags": "--demand 97" })).is(200);
}

fn kept_part(state: &Value) -> Value {
    ["revision", "scenario", "search", "starts", "pins"].iter().map(|&key| state[key].clone()).collect()
}

#[test]
fn after_a_kill_it_opens_with_every_edit_and_the_standing_plan() {
    let folder = tempfile::tempdir().unwrap();
    let keep = ["--keep", folder.path().to_str().unwrap()];
    let server = Server::start(&[&[REGISTER], &keep[..]].concat());
    work_on(&server);
    let (state, system) = (server.state(), server.system());
    assert_eq!(state["unsaved"], false);
    assert!(overhaul(&[&["serve"], &keep[..]].concat()).exits(2).stderr.contains("another server"));
    // Dropping it sends SIGKILL.
    drop(server);

    for named in [&[][..], &[REGISTER]] {
        let again = Server::start(&[named, &keep[..]].concat());
        assert_eq!((kept_part(&again.state()), again.system()), (kept_part(&state), system.clone()));
        assert!(again.get("").text().contains("data-system=\"1\""));
        again.get("systems/2").is(404);
    }
    let again = Server::start(&keep);
    while again.post("systems/1/undo", json!({})).status == 200 {}
    assert_eq!(again.system(), overhaul::read(REGISTER).unwrap());
}

#[test]
fn a_plan_and_a_today_from_the_command_line_outlive_the_plans_file() {
    let folder = tempfile::tempdir().unwrap();
    let [keep, plan] = ["kept", "plan.csv"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    overhaul(&["solve", REGISTER, "--output", &plan]).exits(0);
    let system = Server::start(&[REGISTER, "--plan", &plan, "--now", "4", "--keep", &keep]).system();
    fs::remove_file(plan).unwrap();
    assert_ne!(system, overhaul::read(REGISTER).unwrap());
    assert_eq!(Server::start(&["--keep", &keep]).system(), system);
}

#[test]
fn an_upload_is_kept_with_its_choices_and_a_damaged_document_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let keep = ["--keep", folder.path().to_str().unwrap()];
    let server = Server::start(&keep);
    let settings = b"[units]\nfile = \"ours.csv\"\ncolumns = { unit = \"Set\", capacity_mw = \"Size\" }\n";
    let units = b"Set,Size,duration\nA,100,1\nB,80,2\n";
    server
        .upload(&[("../ours.csv", units), ("demand.csv", b"period,demand_mw\n1,9\n2,9\n"), ("system.toml", settings)])
        .is(201);
    server.upload(&[("", b"unit21")]).is(201);
    let system = server.system();
    drop(server);

    let damaged = folder.path().join("system-2/document.json");
    fs::write(&damaged, "{").unwrap();
    let again = Server::start(&keep);
    assert_eq!(again.system(), system);
    assert!(again.get("uploads/1/system.toml").is(200).text().contains("columns.capacity_mw = \"Size\""));
    assert_eq!(again.upload(&[("", b"unit21")]).is(201).json()["id"], 3);
    assert_eq!(fs::read_to_string(damaged).unwrap(), "{");
}

#[test]
fn a_change_that_cannot_be_saved_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let server = Server::start(&[REGISTER, "--keep", folder.path().to_str().unwrap()]);
    let before = server.state();
    fs::remove_dir_all(folder.path().join("system-1")).unwrap();
    server.edit(json!({ "remove_outage": { "outage": 0 } })).refuses(507, "could not be saved");
    assert_eq!(server.state(), before);
}

#[cfg(unix)]
#[test]
fn without_keep_a_signal_saves_the_edits_and_says_where() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Stdio;

    let (folder, register) = (tempfile::tempdir().unwrap(), Path::new(REGISTER).canonicalize().unwrap());
    let mut command = support::command(&["serve", register.to_str().unwrap()]);
    let mut server = Server::of(command.current_dir(folder.path()).stderr(Stdio::piped()));
    work_on(&server);
    // SAFETY: it is our own child, which has not been waited for.
    unsafe { libc::kill(server.child.id() as i32, libc::SIGTERM) };
    let said = std::io::read_to_string(server.child.stderr.take().unwrap()).unwrap();
    assert_eq!(server.child.wait().unwrap().signal(), Some(libc::SIGTERM));
    let path = said.split_once("are saved in ").expect(&said).1.trim();
    assert!(Path::new(path).starts_with(folder.path().canonicalize().unwrap()));
    let twin = Server::start(&[REGISTER]);
    work_on(&twin);
    assert_eq!(overhaul::read(path).unwrap().outages(), twin.system().outages());
}
