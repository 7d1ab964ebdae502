//! What the server refuses, and that it lives on.

use serde_json::json;

use crate::server::Server;
use crate::support::overhaul;

const SMALL: &str = "tests/fixtures/small";

#[test]
fn every_route_needs_the_token_of_this_server() {
    let (server, other) = (Server::start(&[SMALL]), Server::start(&[]));
    assert!(server.host.starts_with("127.0.0.1:"));
    assert_eq!(server.home.len(), 34);
    for home in ["/", "//", &other.home, &format!("{}/", &server.home[..32])] {
        for (method, route) in [("GET", ""), ("GET", "assets/base.css"), ("GET", "systems/1"), ("POST", "systems")] {
            server.raw(&format!("{method} {home}{route}"), &[("Host", &server.host)], b"").refuses(403, "token");
        }
    }
    let page = server.get("").is(200);
    assert!(page.head.contains("default-src 'self'") && page.head.contains("frame-ancestors 'none'"));
    let bare = server.raw(&format!("GET {}", server.home.trim_end_matches('/')), &[("Host", &server.host)], b"");
    assert!(bare.is(307).head.contains(&server.home));
}

#[test]
fn a_foreign_host_or_origin_is_refused_even_with_the_token() {
    let server = Server::start(&[SMALL]);
    let (line, port) = (format!("POST {}systems/1/stop", server.home), server.host.split_once(':').unwrap().1);
    let named = |name: &str| format!("{name}:{port}");
    for host in [&named("site.example"), &named("localhost.example"), "127.0.0.1:1", "127.0.0.1", ""] {
        server.raw(&line, &[("Host", host)], b"").refuses(403, "Host");
        server.raw(&line, &[("Host", &server.host), ("Origin", &format!("http://{host}"))], b"").refuses(403, "Origin");
    }
    server.raw(&line, &[], b"").refuses(403, "Host");
    server.raw(&line, &[("Host", &server.host), ("Origin", "null")], b"").refuses(403, "Origin");
    for host in [named("127.0.0.1"), named("localhost")] {
        server.raw(&line, &[("Host", &host), ("Origin", &format!("http://{host}"))], b"").is(200);
    }
}

#[test]
fn no_request_reaches_a_file_on_the_disk() {
    let server = Server::start(&[SMALL]);
    server.upload(&[("", SMALL.as_bytes())]).refuses(404, "no such example");
    for route in ["assets/..%2F..%2FCargo.toml", "assets/../Cargo.toml", "systems/1/files/Cargo.toml"] {
        server.get(route).is(404);
    }
    // The name of an upload is no path: the units beside it on the disk are not found.
    let demand = std::fs::read(format!("{SMALL}/demand.csv")).unwrap();
    assert!(server.upload(&[(&format!("{SMALL}/demand.csv"), &demand)]).is(422).text().contains("units"));
}

#[test]
fn a_bad_request_gets_its_reason_and_changes_nothing() {
    let server = Server::start(&[SMALL]);
    let before = server.get("systems/1").json();
    server.get("systems/9").refuses(404, "not open");
    server.get("systems/one").refuses(400, "one");
    server.get("nothing").refuses(404, "not found");
    server.get("systems/1/views/nothing").refuses(404, "no such view");
    server.get("systems/1/views/runs?a=1&b=2").refuses(404, "no run 1");
    server.get("systems/1/files/schedule.csv").refuses(409, "solve first");
    server.get("systems/1/files/model.lp?objective=cost").refuses(422, "cost objective needs");
    server.get("systems/1/solve").refuses(405, "not allowed");
    server.send("POST", "systems/1/solve", "application/json", b"{").refuses(400, "JSON");
    server.send("POST", "systems/1/solve", "text/plain", b"{}").refuses(415, "Content-Type");
    server.send("POST", "systems", "multipart/form-data; boundary=edge", b"--edge\r\n").refuses(400, "form");
    server.upload(&[("book.xlsx", b"PK not a workbook")]).refuses(422, "problem");
    for (search, words) in [
        (json!({ "objective": "best" }), "objective"),
        (json!({ "start": "plan.csv" }), "unknown field"),
        (json!({ "time_limit": 1e300 }), "time limit"),
        (json!({ "cooling": 2 }), "cooling"),
        (json!({ "method": "graph", "solver": "microlp" }), "milp method"),
        (json!({ "objective": "deviation" }), "there is none"),
    ] {
        server.post("systems/1/solve", search).refuses(422, words);
    }
    let outages = overhaul::read(SMALL).unwrap().outages().len();
    for (change, words) in [
        (json!({ "scenario": { "demand_percent": -1 } }), "demand"),
        (json!({ "scenario": { "windows": "wide" } }), "relaxed"),
        (json!({ "scenario": { "crew": 3 }, "starts": [1] }), "1 starts"),
        (json!({ "starts": vec![0; outages] }), "starts"),
        (json!({ "starts": vec![u32::MAX; outages] }), "from 1 to 12"),
        (json!({ "starts": vec![1; outages], "pins": [outages] }), "to pin"),
    ] {
        server.change(change).refuses(422, words);
    }
    server.post("systems/1/sweep", json!({ "demand": vec![100; 201], "windows": ["given"] })).refuses(422, "201");
    assert_eq!(server.get("systems/1").json(), before);
}

#[test]
fn uploads_are_capped() {
    let server = Server::start(&[]);
    server.upload(&[("units.csv", &vec![b'x'; 32 << 20])]).refuses(413, "32 MiB");
    server.upload(&[("units.csv", &b"x"[..]); 65]).refuses(400, "more than 64");
    server.upload(&[("", b"unit21")]).is(201);
}

#[test]
fn searches_are_capped_and_a_stopped_one_frees_its_place() {
    let server = Server::start(&[]);
    (0..3).for_each(|_| drop(server.upload(&[("", b"eskom")]).is(201)));
    let solve = |id: usize| {
        let endless =
            json!({ "objective": "reserve", "method": "anneal", "time_limit": 3600, "iterations": 1u64 << 40 });
        server.post(&format!("systems/{id}/solve"), endless)
    };
    solve(1).is(202);
    solve(1).refuses(409, "is running");
    solve(2).is(202);
    solve(3).refuses(429, "limit");
    server.post("systems/1/stop", json!({})).is(200);
    server.finished(1);
    solve(3).is(202);
}

#[test]
fn a_port_in_use_and_flags_with_no_system_are_errors() {
    let server = Server::start(&[]);
    let port = server.host.split_once(':').unwrap().1;
    assert!(overhaul(&["serve", "--port", port]).exits(2).stderr.contains("cannot listen"));
    assert!(overhaul(&["serve", "--port", port, "--crew", "3"]).exits(2).stderr.contains("SYSTEM"));
}
