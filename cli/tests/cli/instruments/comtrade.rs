//! COMTRADE records.

use super::*;

/// The configuration and the data of a record with a voltage, three phase currents and one status channel. `channel` is
/// the end of each current's line in the configuration, and `scale` is the amperes in one stored unit.
fn comtrade(year: &str, channel: &str, scale: f64, rates: &str, form: &str) -> (String, Vec<u8>) {
    let phases: String = ["A", "B", "C"]
        .iter()
        .zip(2..)
        .map(|(phase, number)| format!("{number},Line {phase},{phase},,{channel}\r\n"))
        .collect();
    let configuration = format!(
        "Feeder,Recorder{year}\r\n5,4A,1D\r\n1,UA,A,,kV,1,0,0,-32767,32767\r\n{phases}1,Trip,0\r\n50\r\n{rates}\r\n\
         01/06/2026,10:00:00.000000\r\n01/06/2026,10:00:00.000000\r\n{form}\r\n{}",
        if year.is_empty() { "" } else { "0.5\r\n" }
    );
    let sample = |index: usize| {
        let stored = |phase: f64| (current(index as f64 * STEP - phase / 150.0) / scale).round() as i32;
        let (values, stamp) = ([7, stored(0.0), stored(1.0), stored(2.0)], 625 * index as u32);
        let bytes = |value: i32| match form {
            "BINARY" => (value as i16).to_le_bytes().to_vec(),
            "BINARY32" => value.to_le_bytes().to_vec(),
            _ => (value as f32).to_le_bytes().to_vec(),
        };
        match form {
            "ASCII" => {
                format!("{},{stamp},{},0\r\n", index + 1, values.map(|value| value.to_string()).join(","))
                    .into_bytes()
            }
            _ => [
                [index as u32 + 1, stamp].map(u32::to_le_bytes).concat(),
                values.map(bytes).concat(),
                vec![0; 2],
            ]
            .concat(),
        }
    };
    (configuration, (0..COUNT).flat_map(sample).collect())
}

#[test]
fn comtrade_records_of_every_revision_and_form_give_primary_currents() {
    for (year, channel, rates, form) in [
        ("", "A,0.05,0,0,-32767,32767", "1\r\n3200,160", "ASCII"),
        (",1999", "A,0.0005,0,0,-32767,32767,500,5,S", "1\r\n3200,160", "BINARY"),
        (",2013", "kA,5e-5,0,0,-32767,32767,500,5,P", "0\r\n0,160", "BINARY32"),
        (",2013", "A,0.05,0,0,-32767,32767,1,1,p", "2\r\n3200,60\r\n3200,160", "FLOAT32"),
    ] {
        let (configuration, data) = comtrade(year, channel, 0.05, rates, form);
        let files = [("R.CFG", configuration.as_bytes()), ("R.DAT", &data)];
        assert_close(&with_files(TREFOIL, "--waveform", &files).json()["loss_w_per_m"], TREFOIL_LOSS, 1e-3);
        with_files(WIRE, "--waveform", &files).is_refused(&["--column"]);
        with_files(WIRE, "--waveform", &files[..1]).is_refused(&["no .dat"]);
        with_files(WIRE, "--waveform", &[files[0], ("R.DAT", &data[..500])]).is_refused(&["states 160"]);
        let head = format!(
            "--- file type: CFG ---\r\n{configuration}--- file type: INF ---\r\n--- file type: DAT {form} ---\r\n"
        );
        assert_exact(with_files(
            WIRE,
            "--column 3 --waveform",
            &[("r.cff", &[head.as_bytes(), &data].concat())],
        ));
    }
    let (configuration, mut data) =
        comtrade(",1999", "A,0.05,0,0,-32767,32767", 0.05, "1\r\n3200,160", "BINARY");
    data[28..30].copy_from_slice(&i16::MIN.to_le_bytes());
    let refused = |configuration: &str, words| {
        with_files(TREFOIL, "--waveform", &[("r.cfg", configuration.as_bytes()), ("r.dat", &data)])
            .is_refused(&[words]);
    };
    refused(&configuration, "sample 2");
    refused(&configuration.replace("4A", "4000000000A"), "line 2");
    refused(&configuration.replace("3200,160", "3200,4000000000"), "holds 160");
}

/// Runs `losses` on a record of one current, whose samples have these times in s and values in A.
fn single_channel(rates: &str, samples: impl Iterator<Item = (f64, f64)>) -> Run {
    let configuration = format!(
        "Feeder,1,1999\n1,1A,0D\n1,IA,A,,A,0.001,0,0,-999999,999999,1,1,P\n50\n{rates}\n\
         01/06/2026,10:00:00.000000\n01/06/2026,10:00:00.000000\nASCII\n1\n"
    );
    let line = |((time, value), number): ((f64, f64), u32)| {
        format!("{number},{:.0},{:.0}\n", 1e6 * time, 1e3 * value)
    };
    let data: String = samples.zip(1..).map(line).collect();
    with_files(WIRE, "--waveform", &[("r.cfg", configuration.as_bytes()), ("r.dat", data.as_bytes())])
}

#[test]
fn only_the_part_of_a_record_that_holds_a_waveform_is_used() {
    let wave = |start: f64, step: f64, count: u32| {
        (0..count).map(move |index| start + f64::from(index) * step).map(|time| (time, current(time)))
    };
    let (fast, end) = (|| wave(0.0, STEP, 128), 127.0 * STEP);
    let magnitudes = || wave(end + 0.02, 0.02, 20).map(|(time, _)| (time, 424.0));
    for run in [
        single_channel("2\n3200,128\n50,148", fast().chain(magnitudes())),
        single_channel("2\n3200,128\n200,208", fast().chain(wave(end + 0.005, 0.005, 80))),
        single_channel("2\n3200,128\n3200,228", fast().chain(wave(1.01, STEP, 100))),
        single_channel("0\n0,228", fast().chain(wave(1.01, STEP, 100))),
    ] {
        run.says(&["only samples 1 to 128"]);
        assert_close(&run.json()["loss_w_per_m"], exact_loss(50.0), 1e-3);
    }
    single_channel("1\n50,20", magnitudes()).is_refused(&["not of magnitudes"]);
    assert_exact(single_channel("1\n3200,63", wave(0.0, STEP, 64)));
}
