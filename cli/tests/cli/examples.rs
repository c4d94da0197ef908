//! The built-in cases.

use crate::harness::run;

#[test]
fn every_file_is_listed_and_printed() {
    let list = run(&["example"]).text();
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../data/examples")).unwrap() {
        let path = file.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        assert!(list.lines().any(|line| line.split(' ').next() == Some(name)), "{name} is not registered");
        assert_eq!(run(&["example", name]).text(), std::fs::read_to_string(&path).unwrap());
    }
}

#[test]
fn an_unknown_name_gets_the_nearest() {
    run(&["example", "coax-110"]).is_refused(&["coax-110kv"]);
}
