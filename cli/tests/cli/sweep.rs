//! `sweep` and `merge`.

use crate::harness::{Run, assert_close, assert_contains, command, path_in, run, run_line, run_line_with};
use serde_json::Value;
use std::fs;
use tempfile::tempdir;

const SWEEP: &str =
    "sweep --example coax-110kv -f 0,1k --vary screen.thickness=1mm:3mm:3 --vary temperature=20,90";

fn sweep(flags: &[&str]) -> Run {
    run_line_with(SWEEP, flags, "")
}

fn records(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn variants_come_in_order_with_their_own_results() {
    let records = records(&sweep(&["--format", "json"]).text());
    assert_eq!(records.len(), 6);
    for (index, record) in records.iter().enumerate() {
        let (thickness, temperature) = ((index / 2 + 1) as f64, [20.0, 90.0][index % 2]);
        assert_close(&record["parameters"]["screen.thickness"], thickness * 1e-3, 1e-12);
        let screen = std::f64::consts::PI * (53.0 + thickness) * thickness;
        let resistance = (1.0 / 240.0 + 1.0 / screen) / 58.0 * (1.0 + 0.00393 * (temperature - 20.0));
        assert_close(&record["points"][0]["r_ohm_per_m"][0][0], resistance, 1e-9);
    }
    let csv = sweep(&[]).text();
    assert!(csv.starts_with("screen.thickness_m,temperature_c,frequency_hz,r_ohm_per_m,"), "{csv}");
    assert_eq!(csv.lines().count(), 1 + 6 * 2);
}

#[test]
fn threads_shards_and_tables_give_the_same_bytes() {
    let folder = tempdir().unwrap();
    for (format, ending) in [("csv", "csv"), ("json", "jsonl")] {
        let whole = sweep(&["--threads", "1", "--format", format]).text();
        assert_eq!(sweep(&["--threads", "5", "--format", format]).text(), whole);
        let parts = [1, 2, 3, 4].map(|shard| path_in(&folder, &format!("{shard}.{ending}")));
        for (shard, part) in (1..).zip(&parts) {
            sweep(&["--shard", &format!("{shard}/4"), "-o", part]).text();
        }
        let [a, b, c, d] = &parts;
        assert_eq!(run(&["merge", d, b, a, c]).text(), whole);
        run(&["merge", a, c, d]).is_refused(&["2 of 6 variants are missing", "shard 2/4"]);
        run(&["merge", a, b, c, d, b]).is_refused(&["variant 2 is in both"]);
        let torn = fs::read(b).unwrap();
        fs::write(b, &torn[..torn.len() - 3]).unwrap();
        run(&["merge", a, b, c, d]).is_refused(&["missing: 6"]);
        sweep(&["--shard", "2/4", "-o", b, "--tol", "1e-2"]).text();
        run(&["merge", a, b, c, d]).is_refused(&["different sweeps"]);
    }
    let table = "Trial 7\r\nScreen.Thickness (cm);Remark\r\n0,1;thin\r\n\r\n0,2;\r\n0,3;thick\r\n";
    let from_table =
        |table| run_line(&SWEEP.replace("--vary screen.thickness=1mm:3mm:3", "--table -"), table);
    assert_eq!(from_table(table).text(), sweep(&[]).text());
    assert_eq!(from_table("screen.thickness_m\n0.001\n0.002\n0.003\n").text(), sweep(&[]).text());
    from_table("screen.thicknes\n1\n").is_refused(&["did you mean `thickness`?"]);
}

#[test]
fn a_file_cut_anywhere_is_completed() {
    let folder = tempdir().unwrap();
    for name in ["a.csv", "a.jsonl"] {
        let file = path_in(&folder, name);
        sweep(&["-o", &file, "--resume"]).text();
        let whole = fs::read(&file).unwrap();
        let line_ends = (1..=whole.len()).filter(|&end| whole[end - 1] == b'\n');
        for cut in line_ends.flat_map(|end| [end - 9, end]).chain([0, 5]) {
            fs::write(&file, &whole[..cut]).unwrap();
            sweep(&["-o", &file, "--resume"]).text();
            assert!(fs::read(&file).unwrap() == whole, "{name} cut at {cut}");
        }
        for other_flags in [["--tol", "1e-4"], ["--set", "core.area=300"], ["--shard", "2/2"], ["-f", "50"]] {
            sweep(&[&["-o", &file, "--resume"], &other_flags[..]].concat()).is_refused(&["different"]);
            assert!(fs::read(&file).unwrap() == whole);
        }
        fs::write(&file, "my notes").unwrap();
        sweep(&["-o", &file, "--resume"]).is_refused(&["different"]);
    }
}

#[test]
fn a_killed_run_keeps_the_earlier_result_and_resumes() {
    let folder = tempdir().unwrap();
    let (file, partial) = (path_in(&folder, "a.csv"), path_in(&folder, "a.csv.partial"));
    fs::write(&file, "earlier").unwrap();
    let long = ["sweep", "--example", "wire-240", "-f", "50,60", "--vary", "core.area=1:1000:3000"];
    let mut child = command(&[&long[..], &["-o", &file, "--threads", "1"]].concat()).spawn().unwrap();
    while fs::metadata(&partial).map_or(0, |metadata| metadata.len()) < 2000 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(fs::read_to_string(&file).unwrap(), "earlier");
    run(&[&long[..], &["-o", &file, "--resume"]].concat()).text();
    assert!(fs::read_to_string(&file).unwrap() == run(&long).text());
    assert!(!fs::exists(partial).unwrap());
}

#[test]
fn a_bad_variant_does_not_stop_the_others() {
    let folder = tempdir().unwrap();
    let file = path_in(&folder, "a.jsonl");
    let arguments =
        ["sweep", "--example", "coax-110kv", "--vary", "core.diameter=60,=1,17", "-o", &file, "--resume"];
    let first = run(&arguments);
    assert!(first.status == 1 && first.stderr.contains("variant 1 failed"), "{}", first.stderr);
    let records = records(&fs::read_to_string(&file).unwrap());
    assert_eq!(Vec::from_iter(records.iter().map(|record| &record["status"])), ["failed", "failed", "ok"]);
    assert!(records[0]["error"].as_str().unwrap().contains("layer below"));
    assert_eq!(run(&arguments).status, 1, "a resumed run counts the earlier failures");
    assert!(run(&arguments[..5]).stdout.lines().nth(2).unwrap().starts_with("'=1,,"));
}

#[test]
fn a_sweep_that_cannot_work_is_refused_at_once() {
    let cases: [(&[&str], &str); 7] = [
        (&["--vary", "core.area=1:2:1e6"], "limit of 1000000"),
        (&["--vary", "screen.diameter=60"], "same value twice"),
        (&["--vary", "core.aera=1,2"], "did you mean `area`?"),
        (&["--vary", "core.area=1:2"], "FROM:TO:POINTS"),
        (&["--shard", "0/2"], "I from 1 to N"),
        (&["--resume"], "--output"),
        (&["--tol", "-1"], "tol"),
    ];
    for (flags, words) in cases {
        sweep(flags).is_refused(&[words]);
    }
}

#[test]
fn a_variant_that_outgrows_its_share_of_memory_gets_more() {
    let line = "sweep --example wire-screen -f 1k --vary screen.wires=2,90 --max-memory 40MB";
    assert_eq!(run_line(line, "").text().matches(",ok,").count(), 2);
}

#[test]
fn the_table_has_a_row_for_each_variant_whatever_the_records_are() {
    let folder = tempdir().unwrap();
    let line = "sweep --example 110kv-trefoil-both-ends -f 50 --set formation.spacing=500 \
            --vary conductors.screen.connection=return,open,neither --format table";
    let table = run_line(line, "").stdout;
    let rows: Vec<Vec<_>> = table.lines().map(|line| line.split_whitespace().collect()).collect();
    assert!(table.contains("R1, Ω/km") && rows[3] == ["3", "neither", "failed"], "{table}");
    // The standing voltage, in V/km, is ω I · 2e-7 ln(spacing / mean radius of the screen).
    let standing = 100.0 * std::f64::consts::PI * 500.0 * 2e-4 * (500.0f64 / 27.0).ln();
    assert_close(&rows[2][8].parse::<f64>().unwrap().into(), standing, 2e-3);
    let file = path_in(&folder, "a.csv");
    for _ in 0..2 {
        assert_eq!(run_line_with(line, &["-o", &file, "--resume"], "").stdout, table);
    }
}

#[test]
fn starting_an_interrupted_sweep_again_tells_of_resume() {
    let folder = tempdir().unwrap();
    let file = path_in(&folder, "a.csv");
    let again = || sweep(&["-o", &file]).stderr;
    assert_eq!([again(), again()], ["", ""]);
    let whole = fs::read_to_string(&file).unwrap();
    fs::write(&file, whole.split_inclusive('\n').take(6).collect::<String>()).unwrap();
    let warning = again();
    assert_contains(&warning, &["2 of these 6 variants", "--resume"]);
}

/// A release may add columns, such as those of each circuit, or the capacitance of bars.
#[test]
fn files_with_the_fewer_columns_of_an_earlier_release_resume_and_merge() {
    let folder = tempdir().unwrap();
    let whole = sweep(&[]).text();
    let added = whole.split(',').position(|heading| heading == "c_f_per_m").unwrap();
    let earlier = |text: &str| -> String {
        let line = |line: &str| {
            let mut cells: Vec<_> = line.split(',').collect();
            cells.drain(added..added + 2);
            cells.join(",")
        };
        text.split_inclusive('\n').map(line).collect()
    };
    let (file, expected) = (path_in(&folder, "a.csv"), earlier(&whole));
    fs::write(&file, &expected[..expected.len() / 2]).unwrap();
    sweep(&["-o", &file, "--resume", "--tol", "1e-2"]).is_refused(&["different sweep"]);
    let resumed = sweep(&["-o", &file, "--resume", "--format", "table"]);
    resumed.says(&["keeps the columns"]);
    assert_eq!(resumed.text(), sweep(&["--format", "table"]).text());
    assert_eq!(fs::read_to_string(&file).unwrap(), expected);

    let later = path_in(&folder, "b.csv");
    fs::write(&file, earlier(&sweep(&["--shard", "1/2"]).text())).unwrap();
    sweep(&["--shard", "2/2", "-o", &later]).text();
    for [a, b] in [[&file, &later], [&later, &file]] {
        let merged = run(&["merge", a, b]).text();
        assert_eq!(earlier(&merged), expected);
        let capacitances = Vec::from_iter(merged.lines().map(|line| line.split(',').nth(added).unwrap()));
        assert!(capacitances[..3] == ["c_f_per_m", "", ""] && capacitances[3].ends_with("e-10"), "{merged}");
    }
}

/// The fingerprint of a sweep, which is the last cell of each row of its CSV.
fn fingerprint(flags: &str) -> String {
    let csv = run_line(&format!("sweep {flags}"), "").text();
    csv.trim_end().rsplit(',').next().unwrap().to_owned()
}

#[test]
fn the_fingerprint_is_that_of_the_first_release() {
    // The fingerprint is taken from a file that version 0.1.0 wrote.
    let flags = "--example coax-110kv -f 50,1k --vary screen.thickness=1,2,3,4";
    assert_eq!(fingerprint(flags), "sce6e67ecf8724dd5");
}

#[test]
fn the_fingerprint_of_ratings_follows_their_settings_and_currents() {
    let fingerprint_with =
        |flags| fingerprint(&format!("--example drake-in-sun --vary air.temperature=20 --rate {flags}"));
    let flags = [
        "--current 500",
        "--current 501",
        "--current 500 --fundamental 400",
        "--current 500 --max-temperature 80",
        "--current 500 --shape six-pulse --harmonics 7 --truncate",
    ];
    assert_eq!(std::collections::BTreeSet::from(flags.map(fingerprint_with)).len(), flags.len());
    assert_eq!(fingerprint_with("--current 0.5kA"), fingerprint_with(flags[0]));
}

#[test]
fn the_files_of_a_sweep_and_a_rating_count_against_the_memory_limit() {
    let padding = "\n".repeat(400_000);
    for (command, table) in [
        ("sweep --table", "temperature\n20"),
        ("sweep --vary temperature=20 --rate --spectrum", "order,current_a\n1,500"),
        ("rate --spectrum", "order,current_a\n1,500"),
    ] {
        let line = format!("{command} - --example drake-in-sun --max-memory 1MB");
        run_line(&line, format!("{table}{padding}")).is_refused(&["reading", "--max-memory"]);
    }
}

#[test]
fn a_resumed_sweep_keeps_the_assumptions_of_its_earlier_variants() {
    // Only the first variant is a core large enough to be segmental.
    let line = "sweep --example wire-800 -f 50 --vary core.area=2000,100,120 --format table";
    let whole = run_line(line, "").text();
    assert_contains(&whole, &["segmental"]);
    let folder = tempdir().unwrap();
    for name in ["a.csv", "a.jsonl"] {
        let file = path_in(&folder, name);
        run_line_with(line, &["-o", &file], "").text();
        let records = fs::read_to_string(&file).unwrap();
        fs::write(&file, &records[..records.len() - 20]).unwrap();
        assert_eq!(run_line_with(line, &["-o", &file, "--resume"], "").text(), whole, "{name}");
    }
}

#[test]
fn a_closed_pipe_does_not_cut_a_page_short() {
    let folder = tempdir().unwrap();
    let [whole, piped] = ["whole.html", "piped.html"].map(|name| path_in(&folder, name));
    let line = [
        "sweep",
        "--example",
        "wire-240",
        "-f",
        "50",
        "--vary",
        "core.area=1:1000:400",
        "--format",
        "csv",
        "-o",
    ];
    run(&[&line[..], &[&whole]].concat()).text();
    let mut child = command(&[&line[..], &[&piped]].concat()).spawn().unwrap();
    drop(child.stdout.take());
    assert!(child.wait().unwrap().success());
    assert!(fs::read(piped).unwrap() == fs::read(whole).unwrap());
}
