//! A file that can mean one thing is read, and the result says how. One that can mean two is refused, with the flag
//! that settles it.

use super::*;
use crate::harness::assert_contains;

const RMS_ROWS: &str = "1,300\n5,60\n7,42\n";
const PEAK_ROWS: &str = "1,424.264\n5,84.853\n7,59.397\n";

/// The rows of a record with the times and a column for each delay, in thirds of a cycle.
fn phase_rows(delays: &[f64]) -> String {
    let row = |index: usize| {
        let time = index as f64 * STEP;
        delays.iter().fold(time.to_string(), |row, delay| format!("{row},{}", current(time - delay / 150.0)))
            + "\n"
    };
    (0..COUNT).map(row).collect()
}

#[test]
fn a_peak_is_the_crest_of_the_wave_only_where_it_can_mean_nothing_else() {
    for heading in
        ["Peak current (A)", "Ipk (A)", "Current (A peak)", "Peak phase current (A)", "Coil current peak (A)"]
    {
        assert_exact(losses(WIRE, "--spectrum", format!("order,{heading}\n{PEAK_ROWS}")));
    }
    for heading in [
        "RMS current at peak load (A)",
        "Current at peak (A)",
        "Off-peak current (A)",
        "Peak load current (A)",
        "Peak current (A rms)",
    ] {
        losses(WIRE, "--spectrum", format!("order,{heading}\n{RMS_ROWS}")).is_refused(&["--rms or --peak"]);
        assert_exact(losses(WIRE, "--rms --spectrum", format!("order,{heading}\n{RMS_ROWS}")));
        assert_exact(losses(WIRE, "--peak --spectrum", format!("order,{heading}\n{PEAK_ROWS}")));
    }
    losses(WIRE, "--spectrum", format!("Peak values\norder,current\n{PEAK_ROWS}")).says(&["--peak"]);
}

#[test]
fn results_name_the_column_the_unit_and_the_convention() {
    let reading = |run: Run| run.json()["reading"].as_str().unwrap().to_owned();
    let spectrum = losses(WIRE, "--spectrum", "order,note,Peak current (kA)\n1,a,0.4\n");
    assert_contains(&reading(spectrum), &["peak values", "column 3", "in kA"]);
    let record = losses(WIRE, "--waveform", format!("Time (ms),Current\n{}", rows("{ms},{i}", COUNT)));
    assert_contains(&reading(record), &["instantaneous", "column 2", "in A, as it states no unit", "in ms"]);
}

#[test]
fn several_columns_that_may_be_the_current_are_asked_about() {
    for headings in
        ["Current (A),Neutral current (A)", "current_a,current_b", "Channel A,Channel B", "I (A),CH2 (A)"]
    {
        let table = format!("time,{headings}\n{}", rows("{t},{i},{v}", COUNT));
        losses(WIRE, "--waveform", &table).is_refused(&["--column"]);
        assert_exact(losses(WIRE, "--column 2 --waveform", &table));
    }
    for headings in ["voltage_a,current_a", "V(A),I(A)", "Current limit (A),Current (A)"] {
        assert_exact(losses(WIRE, "--waveform", format!("time,{headings}\n{}", rows("{t},{v},{i}", COUNT))));
    }
    losses(WIRE, "--waveform", format!("time,voltage_a\n{}", rows("{t},{v}", COUNT)))
        .is_refused(&["current"]);
    let repeated_times = rows(" {t}  {i}  {t}  {v} ", COUNT);
    losses(WIRE, "--column 3 --waveform", repeated_times).is_refused(&["holds the time"]);
    losses(WIRE, "--current 300 --spectrum", "Order,Current (%)\n1,\n3,\n").is_refused(&["empty"]);
}

#[test]
fn phases_go_by_any_whole_set_of_names_and_a_neutral_stands_for_none() {
    for headings in ["IR,IY,IB", "IR,IS,IT", "U (A),V (A),W (A)"] {
        let table = format!("time,{headings},I N (A)\n{}", phase_rows(&[0.0, 1.0, 2.0, 0.5]));
        assert_close(&losses(TREFOIL, "--waveform", table).json()["loss_w_per_m"], TREFOIL_LOSS, 1e-3);
    }
    for heading in ["Neutral current (A)", "IN (A)", "Current L2 (A)"] {
        let table = format!("time,{heading}\n{}", rows("{t},{i}", COUNT));
        losses(TREFOIL, "--waveform", &table).is_refused(&["first driven conductor", "--column"]);
        assert_exact(losses(WIRE, "--waveform", &table));
    }
}

#[test]
fn a_unit_is_understood_or_stops_the_reading() {
    for setting in [
        "Sample Rate,3.2,kS/s",
        "Sample Rate (MS/s),0.0032",
        "Sample Rate: 3.2,kSa/s",
        "Sampling frequency;3,2 ksps",
        "Sample Interval,312.5,(us)",
    ] {
        assert_exact(losses(
            WIRE,
            "--waveform",
            format!("{setting}\nCurrent (A)\n{}", rows("{i}", COUNT))
                .replace('.', if setting.contains(';') { "," } else { "." }),
        ));
    }
    for setting in ["Sample Rate,3.2,kilo", "Sample Rate (kHz),3.2,MHz", "Channels,1"] {
        let table = format!("{setting}\nIndex,Current (A)\n{}", rows("{n},{i}", COUNT));
        losses(WIRE, "--waveform", &table).is_refused(&["--sample-rate"]);
        assert_exact(losses(WIRE, "--sample-rate 3.2kHz --waveform", &table));
    }
    for header in ["Currents in kA\ntime,current", "time,Current x100 (A)", "Vertical Units,div\ntime,CH1"] {
        let table = format!("{header}\n{}", rows("{t},{v}", COUNT));
        losses(WIRE, "--waveform", &table).is_refused(&["--"]);
        assert_exact(losses(WIRE, "--column 2 --scale 100 --waveform", &table));
    }
    let spectrum = format!("Frequency,60,cps\norder,current_a\n{RMS_ROWS}");
    losses(WIRE, "--spectrum", &spectrum).is_refused(&["cps", "--fundamental"]);
    assert_exact(losses(WIRE, "--fundamental 50 --spectrum", &spectrum));
}

#[test]
fn a_gap_in_a_table_is_not_drawn_through() {
    let times = (0..128).chain(3000..3100).map(|index| f64::from(index) * STEP);
    let table =
        times.fold("time,current\n".to_owned(), |table, time| format!("{table}{time},{}\n", current(time)));
    losses(WIRE, "--waveform", &table).is_refused(&["samples 1 to 128", "--fundamental"]);
    let run = losses(WIRE, "--fundamental 50 --waveform", &table);
    run.says(&["only samples 1 to 128 of 228"]);
    assert_exact(run);
}

#[test]
fn a_clock_may_pass_midnight() {
    for (before, after) in [("", ""), ("31.12.2026 ", "01.01.2027 ")] {
        let row = |index: usize| match index as f64 * STEP {
            time if index < 64 => format!("{before}23:59:{:.7},{}\n", 59.98 + time, current(time)),
            time => format!("{after}00:00:{:010.7},{}\n", (index - 64) as f64 * STEP, current(time)),
        };
        assert_exact(losses(
            WIRE,
            "--waveform",
            format!("time,current\n{}", (0..COUNT).map(row).collect::<String>()),
        ));
    }
    let days = "time,current\n2026-06-01 10:00:00,1\n2026-06-02 10:00:01,2\n2026-06-03 10:00:02,1\n";
    losses(WIRE, "--waveform", days).is_refused(&["row 3", "date changes"]);
}

#[test]
fn spice_files_give_their_one_transient_or_their_one_current() {
    let analysis = |name: &str, count: usize| {
        format!(
            "Title: a load\nPlotname: {name}\nFlags: real\nNo. Variables: 2\nNo. Points: {count}\nVariables:\n\
             \t0\ttime\ttime\n\t1\ti(l1)\tcurrent\nValues:\n{}",
            rows(" {n}\t{t}\n\t{i}\n", count)
        )
    };
    let transient = analysis("Transient Analysis", COUNT);
    assert_exact(losses(WIRE, "--waveform", analysis("Operating Point", 1) + &transient));
    losses(WIRE, "--waveform", transient.repeat(2)).is_refused(&["2 transient analyses"]);

    let fourier = |signal: &str, rows: &str| {
        format!("Fourier analysis for {signal}:\n\nHarmonic Magnitude\n{}\n", rows.replace(',', " "))
    };
    let printed = format!("  a load\nIndex time v1#branch\n{}", rows("{n} {t} {i}", 9));
    let log = format!("No. of Data Rows : 9\n{}{printed}", fourier("i(v1)", PEAK_ROWS));
    assert_exact(losses(WIRE, "--spectrum", &log));
    let two = fourier("i(v2)", RMS_ROWS) + &log;
    losses(WIRE, "--spectrum", &two).is_refused(&["i(v2), i(v1)", "--column"]);
    assert_exact(losses(WIRE, "--column I(V1) --spectrum", &two));
}

#[test]
fn close_interharmonics_leave_other_lines_at_their_orders() {
    let result =
        losses(WIRE, "--fundamental 50 --spectrum", "f,i\n50,300\n175,1\n175.01,1\n250.1,60\n").json();
    assert_eq!(result["harmonics"][3]["order"], 5.0);
}
