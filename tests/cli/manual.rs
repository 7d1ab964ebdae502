//! Follows each page of the manual in an empty folder: runs its commands in order, and makes its edits.
//!
//! | on the page | here |
//! |---|---|
//! | a line of code that begins with `overhaul` | it must succeed. A search gets [`TIME_LIMIT`] |
//! | the same after `$ `, with its output below | it runs in full, and must print each of those lines that has no time and no `…` |
//! | a `diff` block | each `-` line of the file gives way to the `+` line after it |

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::Stdio;

use tempfile::TempDir;

use crate::{Desk, support};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const TIME_LIMIT: &str = "1";
const SEARCHES: [&str; 4] = ["solve", "options", "sweep", "tradeoff"];
/// Its reader edits a draft, as `tests/input/importing.rs` does.
const FOLLOWED_ELSEWHERE: &str = "own-fleet.md";
/// Another solver writes it, as in `tests/research`.
const FOREIGN_FILE: &str = "model.sol";

enum Step<'a> {
    Run { line: &'a str, shown: Vec<&'a str> },
    Edit { file: &'a str, old: &'a str, new: &'a str },
}

fn steps(page: &str) -> Vec<Step<'_>> {
    let (mut steps, mut fence, mut file, mut old, mut is_output) = (Vec::new(), None, "", "", false);
    for line in page.lines() {
        let code = if fence.is_some() { Some(line) } else { line.strip_prefix("    ") }.unwrap_or_default();
        let typed = code.strip_prefix("$ ");
        let command = ["overhaul ", "scripts/run.sh "].iter().find_map(|name| typed.unwrap_or(code).strip_prefix(name));
        if let Some(language) = line.strip_prefix("```") {
            (fence, is_output) = (fence.xor(Some(language)), false);
        } else if fence == Some("diff") {
            match line.split_at(1) {
                _ if line.starts_with("--- ") => file = &line[4..],
                ("-", text) => old = text,
                ("+", new) => steps.push(Step::Edit { file, old, new }),
                _ => {}
            }
        } else if let Some(command) = command {
            steps.push(Step::Run { line: command.split(" # ").next().unwrap(), shown: Vec::new() });
            is_output = typed.is_some();
        } else if let (true, Some(Step::Run { shown, .. })) = (is_output, steps.last_mut()) {
            shown.push(line);
        }
    }
    steps
}

/// The words of a command line, where double quotes hold one together.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('"').enumerate();
    parts.flat_map(|(i, part)| if i % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }).collect()
}

fn with_flag<'a>(mut words: Vec<&'a str>, flag: &'a str, value: &'a str) -> Vec<&'a str> {
    match words.iter().position(|&word| word == flag) {
        Some(at) => words[at + 1] = value,
        None => words.extend([flag, value]),
    }
    words
}

fn run(desk: &Desk, line: &str, shown: &[&str]) -> Result<(), String> {
    let mut words = words(line);
    let is_hurried = shown.is_empty() && SEARCHES.contains(&words[0]);
    if is_hurried {
        words = with_flag(words, "--time-limit", TIME_LIMIT);
    } else if words[0] == "serve" {
        return serve(desk, &with_flag(words, "--port", "0"));
    }
    let run = support::run(support::command(&words).current_dir(desk.0.path()));
    let is_negative = shown.iter().any(|line| line.starts_with("Infeasible") || line.starts_with("Not feasible"));
    if run.code != if is_negative { 3 } else { 0 } && !(is_hurried && run.code == 4) {
        return Err(format!("exits with {}:\n{}{}", run.code, run.stderr, run.stdout));
    }
    let plain = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
    let has_time = |line: &str| line.split([' ', '.', ',']).any(|word| word == "s" || word == "ms");
    let (printed, lines) = (plain(&format!("{}{}", run.stderr, run.stdout)), shown.iter().map(|line| plain(line)));
    match lines.filter(|line| !has_time(line) && !line.contains('…')).find(|line| !printed.contains(line)) {
        Some(line) => Err(format!("does not print {line:?}:\n{}{}", run.stderr, run.stdout)),
        None => Ok(()),
    }
}

fn serve(desk: &Desk, words: &[&str]) -> Result<(), String> {
    let mut command = support::command(words);
    let mut server = command.current_dir(desk.0.path()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let link = BufReader::new(server.stdout.take().unwrap()).lines().next();
    server.kill().unwrap();
    let said = server.wait_with_output().unwrap().stderr;
    link.map(drop).ok_or_else(|| format!("gives no link: {}", String::from_utf8_lossy(&said)))
}

/// What goes wrong for a reader of this page, and how many of its commands were run.
fn follow(path: &Path) -> (Vec<String>, usize) {
    let (page, desk) = (fs::read_to_string(path).unwrap(), Desk(TempDir::new().unwrap()));
    for folder in ["data", "examples"] {
        std::os::unix::fs::symlink(Path::new(ROOT).join(folder), desk.0.path().join(folder)).unwrap();
    }
    // A page may take for granted that its reader has a fleet and a plan.
    if page.contains("my-fleet") && !page.contains("init my-fleet") {
        desk.run("init my-fleet").exits(0);
        desk.run("solve my-fleet --output plan.csv").exits(0);
    }
    let (mut faults, mut count) = (Vec::new(), 0);
    for step in steps(&page) {
        match step {
            Step::Run { line, .. } if line.contains(FOREIGN_FILE) => {}
            Step::Run { line, shown } => {
                let fault = run(&desk, line, &shown).err();
                faults.extend(fault.map(|fault| format!("{}: `overhaul {line}` {fault}", path.display())));
                count += 1;
            }
            Step::Edit { file, old, new } => {
                assert!(desk.read(file).contains(old), "{}: {file} has no {old:?}", path.display());
                desk.write(file, &desk.read(file).replace(old, new));
            }
        }
    }
    (faults, count)
}

#[test]
fn every_command_of_the_manual_works_where_it_stands() {
    let root = PathBuf::from(ROOT);
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension() == Some("md".as_ref()) && !path.ends_with(FOLLOWED_ELSEWHERE));
    let (faults, counts): (Vec<_>, Vec<_>) = pages.chain([root.join("README.md")]).map(|page| follow(&page)).unzip();
    assert!(faults.iter().all(Vec::is_empty), "{}", faults.concat().join("\n\n"));
    assert!(counts.iter().sum::<usize>() >= 30, "few commands were found: {counts:?}");
}
