//! Sampled currents, as oscilloscopes and simulators save them.

use super::*;

#[test]
fn several_cycles_lose_what_one_does_and_are_reported() {
    for (count, flags, cycles) in [(192, "", 3), (640, "", 10), (160, "", 2), (160, "--fundamental 50", 2)] {
        let run = losses(
            TREFOIL,
            &format!("{flags} --waveform"),
            format!("time_s,current_a\n{}", rows("{t},{i}", count)),
        );
        run.says(&[&format!("hold {} cycles of 50 Hz", count as f64 / 64.0)]);
        let result = run.json();
        assert_close(&result["loss_w_per_m"], TREFOIL_LOSS, 1e-3);
        assert_eq!(result["cycles"], cycles);
    }
}

#[test]
fn oscilloscopes_and_simulators_give_the_same_loss_with_any_separator_and_decimal_mark() {
    let beside = "Record Length,160,Points,{t},{v}\nVertical Units,V,,";
    for (flags, header, row) in [
        ("--column 3 --scale 100", "x-axis,1,2\nsecond,Volt,Volt\n-1,,\n", "{t},0.02,{v}"),
        ("", "x-axis,1\nsecond,Ampere\n", "{t},{i}"),
        ("", "X,CH1,Start,Increment,\nSequence,Amp,0,3.125e-04\n", "{n},{i},"),
        (
            "--column CH2 --scale 100",
            "X,CH1,CH2,Start,Increment\nSequence,Volt,Volt,-0.01,3.125e-04\n",
            "{n},1,{v}",
        ),
        ("--scale 100", "X,CH1,\nSecond,Volt,\n", "{t},{v},"),
        ("--column ch2 --scale 100", "CH1V,CH2V,t0 = -0.01s,tInc = 3.125e-04,\n", "1,{v},,"),
        (
            "",
            "Model,A\nHorizontal Units,S\nSample Interval,0.0003125\nVertical Units,V,A\nTIME,CH1,CH2\n",
            "{t},1,{i}",
        ),
        (
            "",
            "Channel,CH1,,Channel,CH2\nVertical Units,V,,Vertical Units,A\nTIME,CH1,,TIME,CH2\n",
            "{n},1,,{t},{i}",
        ),
        (
            "--scale 100",
            "Record Length,Analog:160\nVertical Units,CH1:V\nSource,CH1\nSecond,Value\n",
            "{t},{v}",
        ),
        (
            "--scale 100",
            "Record Length,160,,Source,CH1\nSample Interval,CH1:3.125e-4,,Second,Volt\n",
            ",,,{t},{v}",
        ),
        (
            "--scale 100",
            &rows(beside, 1).replace(",,\n", &format!(",,{STEP:e},{:e}\n", current(STEP) / 100.0)),
            "",
        ),
        (
            "--scale 100",
            "SCOPE,1,Waveform\nSegments,1,SegmentSize,160\n#1,01-Jan-2024 00:00:00,0\nTime,Ampl\n",
            "{t},{v}",
        ),
        ("--scale 100", "in s,C1 in V\n", "{t},{v}"),
        ("--scale 1e5", "Time,Channel A\n(ms),(mV)\n\n", "{ms},{v}"),
        ("", "Sample Rate,3.2 kSa/s\nIndex,Current (A)\n", "{n},{i}"),
        ("", "Sampling period,312.5,us\nNo.,Current (A)\n", "{n},{i}"),
        ("", "time,V(out),I(L1)\n", "{t},1,{i}"),
        ("--column I(Rload)", "time,I(V1),I(Rload)\n", "{t},1,{i}"),
        ("--column Ia", "Domain,Ea,Ia\n", "{t},1,{i}"),
        ("", "", "{t},{i}"),
        ("", "A test case\n", "{t},{i}"),
        ("--column 2 --scale 1", "time,I(L1)+I(L2)\n", "{t},{i}"),
        ("--scale 1e5", "Channel :,CH1\nTime interval :,312.50uS\nindex,CH1_Voltage(mV)\n", "{n},{v}"),
        (
            "",
            "Model Name,A\nTraceName,CH1,CH2\nVUnit,V,A\nHResolution,3.125E-04,3.125E-04\nTime,10:00:00,10:00:00\n",
            ",1,{i}",
        ),
        (
            "",
            "Y_Unit_Label,Amps,\nX_Dimension,Time,\nDelta_X,3.125000E-4,\n***End_of_Header***\nX_Value,Probe,Comment\n",
            ",{i}",
        ),
    ] {
        let later_rows = || rows(",,,{t},{v}", COUNT).split_inclusive('\n').skip(2).collect();
        let table = header.to_owned() + &if row.is_empty() { later_rows() } else { rows(row, COUNT) };
        for table in [table.replace(',', ";").replace('.', ","), table.replace(',', "\t"), table] {
            println!("{flags}\n{}", &table[..250]);
            assert_exact(losses(WIRE, &format!("{flags} --waveform"), table));
        }
    }
}

#[test]
fn spice_is_read_as_it_prints_and_as_it_saves() {
    let header = "Index   time            v1#branch\n------------------------------\n";
    let lines = rows("{n}\t{t}\t{i}\t", COUNT).replace("\n55\t", &format!("\n\x0c\n{header}55\t"));
    let printed = format!(
        "   A load\n   Transient Analysis\n--------\n{header}{lines}\nTotal analysis time (seconds) = 0.1\n"
    );
    assert_exact(losses(WIRE, "--waveform", printed));
    let aligned =
        format!("% Time (s)    Coil current (A)\n{}End of Xyce(TM) Simulation\n", rows("{t}  {i}", COUNT));
    assert_exact(losses(WIRE, "--waveform", aligned));
    assert_exact(losses(WIRE, "--column 4 --waveform", rows(" {t}  1.0  {t}  {i} ", COUNT)));

    let raw = |command: &str| {
        format!(
            "Title: a load\nPlotname: Transient Analysis\nFlags: real\nNo. Variables: 3\nNo. Points: {COUNT}\n{command}\
             Variables:\n\t0\ttime\ttime\n\t1\tv(out)\tvoltage\n\t2\ti(l1)\tcurrent\n"
        )
    };
    assert_exact(losses(
        WIRE,
        "--waveform",
        raw("") + "Values:\n" + &rows(" {n}\t{t}\n\t1.0\n\t{i}\n", COUNT),
    ));
    let times = || (0..COUNT).map(|index| index as f64 * STEP);
    let mut double = (raw("") + "Binary:\n").into_bytes();
    double.extend(times().flat_map(|time| [time, 1.0, current(time)]).flat_map(f64::to_le_bytes));
    assert_exact(losses(WIRE, "--waveform", &double));
    losses(WIRE, "--waveform", &double[..1000]).is_refused(&["160 points"]);
    let mut single: Vec<u8> =
        (raw("Command: LTspice\n") + "Binary:\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    single.extend(times().flat_map(|time| {
        [&(-time).to_le_bytes()[..], &[0; 4], &(current(time) as f32).to_le_bytes()].concat()
    }));
    assert_exact(losses(WIRE, "--waveform", single));
}

#[test]
fn a_channel_in_doubt_is_asked_for() {
    let table = format!("x-axis,1,2\nsecond,Volt,Volt\n{}", rows("{t},0.02,{v}", COUNT));
    for (flags, words) in [
        ("", "--column"),
        ("--column 3", "--scale"),
        ("--column 3 --scale 0", "--scale"),
        ("--column 1 --scale 1", "holds the time"),
        ("--column 9 --scale 1", "choose from"),
        ("--column 2 --column 3 --scale 1", "2 columns were chosen for 1"),
    ] {
        losses(WIRE, &format!("{flags} --waveform"), &table).is_refused(&[words]);
    }
    losses(WIRE, "--waveform", format!("X,CH1\nSequence,Amp\n{}", rows("{n},{i}", COUNT)))
        .is_refused(&["time"]);
    losses(WIRE, "--waveform", format!("Time,Ampl\n{}", rows("{t},{i}", COUNT))).says(&["no unit"]);
    let log = losses(WIRE, "--waveform", "Time (s),Current (A rms)\n0,300\n1,310\n2,305\n");
    log.is_refused(&["instantaneous", "--column"]);
}

#[test]
fn a_file_its_cells_and_its_transform_count_against_the_memory_limit() {
    let table = format!("time_s,current_a\n{}", rows("{t},{i}", 20_000));
    for (limit, words) in [("100kB", "reading"), ("4MB", "reading"), ("15MB", "20000 samples")] {
        losses(WIRE, &format!("--max-memory {limit} --waveform"), &table)
            .is_refused(&[words, "--max-memory"]);
    }
    assert_exact(losses(WIRE, "--max-memory 40MB --waveform", &table));
    let wide = format!("f,r\n{}", format!("1,1{}\n", ",x".repeat(900)).repeat(300));
    crate::fit::fit(WIRE, &wide, "--length 1m --free temperature=30 --max-memory 10MB")
        .is_refused(&["reading", "--max-memory"]);
}

#[test]
fn times_that_are_rounded_or_of_the_day_lose_what_exact_ones_do() {
    let table = |count: u32, time: &dyn Fn(f64) -> String| {
        let times = (0..count).map(|index| f64::from(index) * STEP);
        format!(
            "Time;Current (A)\n{}",
            times.map(|at| format!("{};{}\n", time(at), current(at))).collect::<String>()
        )
    };
    let rounded = |time: f64| format!("{time:.4}");
    for time in [&rounded as &dyn Fn(f64) -> String, &|time| format!("2026-06-01 10:15:{:06.3}", 7.0 + time)]
    {
        let run = losses(WIRE, "--waveform", table(650, time));
        run.says(&["were made even"]);
        assert_close(&run.json()["loss_w_per_m"], exact_loss(50.0), 1e-3);
    }
    losses(WIRE, "--waveform", table(64, &rounded)).says(&["more decimals"]);
    let corners: String = (0..30).map(|cycle| format!("{},0\n{},100\n", 3 * cycle, 3 * cycle + 1)).collect();
    let triangles = losses(WIRE, "--waveform", format!("time_ms,current_a\n{corners}"));
    assert!(triangles.status == 0 && !triangles.stderr.contains("rounded"), "{}", triangles.stderr);
}
