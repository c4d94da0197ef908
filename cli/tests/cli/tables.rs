//! Tables as people save them give the clean file's result, or a message that names the row.

use crate::harness::{Run, assert_close, run_line};
use std::io::{Cursor, Write};

/// The spectrum that every other table here spells differently.
const CLEAN: &str = "order,current_a\n0,12.5\n1,1400.5\n5,280.25\n";
/// The styles of a workbook. Styles 1 and 2 are percentages, and style 3 only shows a percent sign. Styles 4 to 6
/// show units, and style 7 a time.
const STYLES: &str = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[Red]0.0%"/>
    <numFmt numFmtId="165" formatCode="0.0&quot; %&quot;"/>
    <numFmt numFmtId="166" formatCode="0.0 &quot;kA&quot;"/><numFmt numFmtId="167" formatCode="0,000\ \m\A;\-0"/>
    <numFmt numFmtId="168" formatCode="[&gt;=1000]0.0,&quot; kA&quot;;0&quot; A&quot;"/>
    <numFmt numFmtId="169" formatCode="hh:mm:ss.000"/></numFmts>
    <cellXfs><xf numFmtId="0"/><xf numFmtId="9"/><xf numFmtId="164"/><xf numFmtId="165"/>
    <xf numFmtId="166"/><xf numFmtId="167"/><xf numFmtId="168"/><xf numFmtId="169"/></cellXfs></styleSheet>"#;

fn losses(table: impl AsRef<[u8]>) -> Run {
    run_line("losses --example nosov-bar --model half-space --format json --spectrum -", table)
}

#[track_caller]
fn assert_as_clean(table: impl AsRef<[u8]>) {
    assert_close(
        &losses(table).json()["loss_w_per_m"],
        losses(CLEAN).json()["loss_w_per_m"].as_f64().unwrap(),
        1e-12,
    );
}

/// A workbook with a sheet of notes, then one with these rows of `<c>` elements from row 3.
fn workbook(rows: &[&str]) -> Vec<u8> {
    let sheet = |rows: &[&str]| {
        let rows: String =
            rows.iter().zip(3..).map(|(cells, row)| format!("<row r=\"{row}\">{cells}</row>")).collect();
        format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")
    };
    let schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: &str, kind: &str, target: &str| {
        format!("<Relationship Id=\"{id}\" Type=\"{schema}/{kind}\" Target=\"{target}\"/>")
    };
    let sheets =
        "<sheet name=\"Notes\" sheetId=\"1\" r:id=\"a\"/><sheet name=\"Data\" sheetId=\"2\" r:id=\"b\"/>";
    let links = link("a", "worksheet", "worksheets/a.xml") + &link("b", "worksheet", "worksheets/b.xml");
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in [
        (
            "_rels/.rels",
            format!("<Relationships>{}</Relationships>", link("w", "officeDocument", "xl/workbook.xml")),
        ),
        ("xl/workbook.xml", format!("<workbook xmlns:r=\"{schema}\"><sheets>{sheets}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml", STYLES.to_owned()),
        ("xl/worksheets/a.xml", sheet(&[&texts(&["Measured on the bench"])])),
        ("xl/worksheets/b.xml", sheet(rows)),
    ] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Cells of a workbook that hold these texts.
fn texts(cells: &[&str]) -> String {
    cells.iter().map(|text| format!("<c t=\"inlineStr\"><is><t>{text}</t></is></c>")).collect()
}

#[test]
fn separators_decimal_marks_titles_and_units_do_not_change_the_result() {
    for table in [
        "ORDER;CURRENT_A\r\n0;12,5\r\n1;1400,5\r\n5;280,25",
        "Harmonic\tCurrent (kA)\n0\t0,0125\n\n1\t1,4005\n \n5\t0,28025\n\t\n",
        "Feeder 3; order of 12 May\nFrequency,50 Hz\n\nCurrent [A],Note,Order\n12.5,,DC\n\"1,400.5\",\"a, b\",1\n280.25,x,5th\n",
        "sep=;\nOrder;Current, A;\n0;12,5;\n1;1.400,5;\n5;280,250;\n;;\n",
        "Order,Current（kA）\n0,0.0125\n1,1.4005\n5,0.28025\n",
        "Order,Current, A\n0,12.5\n1,1400.5\n5,280.25\n",
        "Frequency (kHz),\"Current, mA\"\n0,12500\n0.05,1400500\n0.25,280250\n",
        "order,current\n-,kA\n0,0.0125\n1,1.4005\n5,0.28025\n",
        "# order current_a\n0   12.5\n1   1400.5\n5   280.25\n",
        "order,current\n0,12.5 A\n1,1.4005 kA\n5,280.25 A\n",
        "Order,Frequency (Hz),Voltage (%),Current (%),Current (A rms),Phase (°)\n0,0,0,1,12.5,\n1,50,100,100,1400.5,0\n5,250,3,20,280.25,-170\n",
    ] {
        println!("{table}");
        assert_as_clean(table);
    }
}

#[test]
fn encodings_do_not_change_the_result() {
    let rows = "\n0;12,5\n1;1\u{a0}400,5\n5;280,25\n";
    let russian = "Спектр тока\nНомер гармоники;Ток, кА\n0;0,0125\n1;1,4005\n5;0,28025\n";
    assert_as_clean(encoding_rs::WINDOWS_1251.encode(russian).0);
    assert_as_clean(encoding_rs::WINDOWS_1252.encode(&format!("Mesuré à Genève\nRang;Courant (A){rows}")).0);
    assert_as_clean(format!("\u{feff}order;current_a{rows}"));
    assert_as_clean(
        format!("\u{feff}{russian}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
}

#[test]
fn a_workbook_is_read_from_the_sheet_that_has_the_table() {
    let header = texts(&["Order", "Current (kA)"]);
    let (direct, first) = ("<c><v>0</v></c><c><v>0.0125</v></c>", texts(&["1", "1,4005"]));
    assert_as_clean(workbook(&[&header, direct, &first, "<c><f>2+3</f><v>5</v></c><c><v>0.28025</v></c>"]));
    losses(workbook(&[&header, direct, "<c><f>2+3</f></c><c><f>1/4</f></c>"]))
        .is_refused(&["\"Data\", row 5", "formula"]);
    losses(&workbook(&[&header, direct])[..300]).is_refused(&["workbook"]);
}

#[test]
fn cells_formatted_as_percentages_mean_what_they_show_in_every_command() {
    let row = |first: f64, style: u8, value: f64| {
        format!("<c><v>{first}</v></c><c s=\"{style}\"><v>{value}</v></c>")
    };
    let json = |command: &str, table: &[u8]| run_line(&format!("{command} - --format json"), table).json();
    for heading in ["Current", "Current (%)"] {
        let rows = [texts(&["Order", heading]), row(1.0, 1, 1.0), row(5.0, 2, 0.2), row(7.0, 3, 14.0)];
        let command = "losses --example wire-240 --set conductors.core.current=300 --spectrum";
        let result = json(command, &workbook(&rows.each_ref().map(String::as_str)));
        // The reference value is from the Bessel solution.
        assert_close(&result["loss_w_per_m"], 7.09366, 1e-3);
    }

    let point = |frequency: f64, ohms: f64| row(frequency, 0, ohms) + "<c s=\"2\"><v>0.02</v></c>";
    let rows = [texts(&["f", "R (Ω/km)", "Uncertainty (%)"]), point(0.0, 0.08), point(0.0, 0.08)];
    let result = json(
        "fit --example wire-240 --free temperature=30 --data",
        &workbook(&rows.each_ref().map(String::as_str)),
    );
    // Two points of 2 % each fix the resistance, which rises by 0.393 % a kelvin from 1/(58 × 240) Ω/m.
    let error = 0.02 * 0.08e-3 / 2f64.sqrt() / (0.00393 / (58.0 * 240.0));
    assert_close(&result["parameters"]["temperature"]["standard_error"], error, 1e-2);

    let rows = [&texts(&["materials.copper.conductivity (% IACS)"]), "<c s=\"1\"><v>0.5</v></c>"];
    let result = json("sweep --example wire-240 -f 0 --table", &workbook(&rows));
    assert_close(&result["points"][0]["r_ohm_per_m"][0][0], 2.0 / (58.0 * 240.0), 1e-6);
}

#[test]
fn what_is_ambiguous_or_faulty_is_refused_with_its_row() {
    for (table, words) in [
        ("order\tcurrent_a\n\n1\t1,400\n", &["row 3", "decimals or thousands"][..]),
        ("order;current_a\n1;1.400\n5;280,25\n", &["row 2", "decimals or thousands"]),
        ("order,current_a\n1,1400\n5,280,25\n", &["row 3", "3 values under 2"]),
        ("order,current_a\n1,1400\n\n\n5,\n", &["row 5", "empty"]),
        ("order,current_a\n1,NaN\n", &["row 2", "not a number"]),
        ("order,current_a\n#N/A,5\n", &["row 2", "not a number"]),
        ("order,current_a\n1,1400\nmean,20\n", &["row 3", "not a number"]),
        ("order,current_a\n1,1400\n5,-3\n", &["row 3", "negative"]),
        ("order,current_a\n5,1400\n5,3\n", &["row 3", "row 2"]),
        ("order,current_a,note\n1,1400,\"open\n5,3,x\n", &["row 2", "quote"]),
        ("1,1400\norder,current_a\n5,3\n", &["row 1", "above the header"]),
        ("1,1400,30°\norder,current_a,angle\n5,3,0\n", &["row 1", "above the header"]),
        ("order,current (kV)\n1,1400\n", &["not a unit of current"]),
        ("ORDER,CURRENT (MA)\n1,1400\n", &["mega"]),
        ("order,current_furlongs\n1,1400\n", &["not a unit of current"]),
        ("order,current,Current\n1,1400,3\n", &["which column", "--column"]),
        ("order,frequency_hz,current_a\n1,60,9\n5,250,1\n", &["row 2", "60 Hz"]),
        ("order,current (%)\n1,80\n5,20\n", &["row 2", "100 %"]),
        ("1,1400\n5,3\n", &["no header", "order,current_a"]),
        ("order,current_a\n", &["no rows"]),
        ("", &["empty"]),
    ] {
        losses(table).is_refused(words);
    }
    losses(format!("order,current_a{}\n1,1\n", ",x".repeat(1000))).is_refused(&["limit of 1000 columns"]);
}

#[test]
fn a_row_that_is_commented_out_is_reported() {
    losses(format!("{CLEAN}# 7,100\n")).says(&["row 5"]);
}

#[test]
fn units_and_times_in_a_workbooks_formats_are_read() {
    let row = |first: f64, styles: [u8; 2], value: f64| {
        format!("<c s=\"{}\"><v>{first}</v></c><c s=\"{}\"><v>{value}</v></c>", styles[0], styles[1])
    };
    for cells in [[(4, 0.0125), (4, 1.4005), (5, 280_250.0)], [(6, 12.5), (6, 1400.5), (6, 280.25)]] {
        let rows =
            [0.0, 1.0, 5.0].iter().zip(cells).map(|(&order, (style, value))| row(order, [0, style], value));
        let rows: Vec<String> = [texts(&["Order", "Current"])].into_iter().chain(rows).collect();
        assert_as_clean(workbook(&Vec::from_iter(rows.iter().map(String::as_str))));
    }
    // The second record has a date, and passes midnight.
    for start in [0.4, 46_174.0 - 0.01 / 86_400.0] {
        let sample = |index: u32| {
            let time = f64::from(index) * 1e-3;
            row(
                start + time / 86_400.0,
                [7, 0],
                100.0 * 2f64.sqrt() * (std::f64::consts::TAU * 50.0 * time).sin(),
            )
        };
        let rows: Vec<String> =
            [texts(&["time", "current_a"])].into_iter().chain((0..20).map(sample)).collect();
        let file = workbook(&Vec::from_iter(rows.iter().map(String::as_str)));
        let result = run_line("losses --example wire-240 --format json --waveform -", file).json();
        assert_close(&result["current_rms_a"], 100.0, 1e-6);
        assert_close(&result["fundamental_hz"], 50.0, 1e-4);
    }
}

#[test]
fn a_comment_may_start_with_two_hashes_and_a_narrow_cell_is_no_comment() {
    assert_as_clean(format!("{CLEAN}## the end\n"));
    losses(format!("{CLEAN}####,7\n")).is_refused(&["row 5", "not a number"]);
}
