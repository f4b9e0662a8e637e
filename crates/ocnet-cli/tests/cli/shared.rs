//! Real files from other tools. They are not ours to ship, so this test runs only when asked for.

use std::fs;

use crate::{Folder, ocn, ocn_on, root};

fn shortest_rejected(input: &str, file: &str) -> String {
    let verdict = ocn_on(input, &["universal", file, "--shortest", "--json"]).json();
    let witness =
        verdict.get("witness").map(|witness| serde_json::from_str::<ocnet::Word>(&witness.to_string()).unwrap());
    assert_eq!(verdict["answer"], if witness.is_some() { "no" } else { "yes" }, "{file}");
    witness.map_or("universal".into(), |word| word.len().to_string())
}

#[test]
#[ignore = "needs the reference data in ../shared"]
fn real_files_give_their_shortest_rejected_length_in_every_format() {
    let folder = root().join("../shared/formats/files");
    let sources = fs::read_to_string(folder.join("SOURCES.tsv")).unwrap();
    let scratch = Folder::new("shared");
    for row in sources.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let (path, expected) = (folder.join(row[0]), row[7]);
        let file = path.to_str().unwrap();
        if expected == "-" {
            ocn(&["universal", file]).exits(2).complains(if row[0].starts_with("dot") {
                "--initial"
            } else {
                "transducer"
            });
            continue;
        }
        assert_eq!(shortest_rejected("", file), expected, "{file}");
        assert_eq!(shortest_rejected(&fs::read_to_string(file).unwrap(), "-"), expected, "{file} by its content");
        let has_effects = row[0].starts_with("fst");
        let formats = ["ocn", "json", "dot", "fst", "mata", "ba", "timbuk", "jflap"];
        for format in &formats[..if has_effects { 4 } else { 8 }] {
            let converted = ocn(&["convert", file, "--to", format]).exits(0).stdout;
            let converted = scratch.file(&format!("converted.{format}"), converted);
            assert_eq!(shortest_rejected("", &converted), expected, "{file} as {format}");
        }
    }
}
