//! `strandline formulas`.

use crate::harness::{assert_close, run};

#[test]
fn a_wire_is_compared_in_each_format() {
    let with = |format| run(&["formulas", "--example", "wire-240", "-f", "0,50,1k", "--format", format]);
    let json = with("json").json();
    assert_close(&json["points"][2]["k_r"], 2.3639, 1e-3);
    assert_eq!(json["formulas"][0]["key"], "bessel");
    assert_close(&json["formulas"][0]["points"][2]["k_r"], 2.3639, 5e-5);
    let csv = with("csv").text();
    assert_eq!(csv.lines().count(), 4);
    assert!(csv.contains("iec_original_r_ohm_per_m,iec_original_error,iec_original_in_range"));
    let table = with("table").text();
    assert!(table.contains("F_crit") && table.contains("* IEC y_s, original: x_s is over 2.8"), "{table}");
}

#[test]
fn what_is_not_a_round_conductor_is_refused() {
    run(&["formulas", "--example", "busbar-pair"]).is_refused(&["round conductor", "is a bar"]);
    run(&["formulas", "--example", "coax-110kv", "--conductor", "scren"]).is_refused(&["`screen`"]);
    run(&["formulas", "--example", "wire-240", "--fundamental", "0"]).is_refused(&["fundamental"]);
}
