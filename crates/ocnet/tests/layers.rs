//! Imports inside the crate run one way. `docs/architecture.md` says what each layer is for.

use std::fs;
use std::path::{Path, PathBuf};

/// From the ground up. A module may name those of its own line and of earlier lines.
const LAYERS: &[&[&str]] = &[
    &["plain"],
    &["vector"],
    &["controller"],
    &["error", "monitor", "options", "verdict"],
    &["work"],
    &["graph"],
    &["rays"],
    &["class"],
    &["environment"],
    &["engine"],
    &["ask"],
    &["accepts"],
    &["describe"],
    &["generate"],
    &["minsky"],
    &["paper"],
    &["draw"],
    &["census"],
    &["batch"],
    &["text"],
];

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|modules| modules.contains(&module))
}

/// The source files at or under `path`. Unit tests may use the whole crate.
fn sources(path: &Path) -> Vec<PathBuf> {
    if path.file_stem().unwrap() == "tests" {
        Vec::new()
    } else if path.is_dir() {
        fs::read_dir(path).unwrap().flat_map(|entry| sources(&entry.unwrap().path())).collect()
    } else {
        Vec::from_iter(path.extension().is_some_and(|extension| extension == "rs").then(|| path.to_owned()))
    }
}

/// What is wrong with the `crate::` paths in `code`, which lies in the layer `own`.
fn faults(code: &str, own: usize) -> Vec<&str> {
    let is_allowed = |path: &str| {
        let module = path.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
        layer(module).is_some_and(|layer| layer <= own)
    };
    let lines = code.lines().map(str::trim).filter(|line| !line.starts_with("//"));
    lines.filter(|line| !line.split("crate::").skip(1).all(is_allowed)).collect()
}

#[test]
fn a_module_imports_only_from_below_and_by_the_path_of_the_module() {
    let mut found = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        for file in sources(&path).into_iter().filter(|_| module != "lib") {
            let own = layer(module).unwrap_or_else(|| panic!("give {module} a place in LAYERS"));
            let code = fs::read_to_string(&file).unwrap();
            found.extend(faults(&code, own).iter().map(|line| format!("{}: {line}", file.display())));
        }
    }
    assert!(found.is_empty(), "these lines import from above, or through the crate root:\n{}", found.join("\n"));
}

#[test]
fn imports_from_above_and_through_the_root_are_noticed() {
    let code = "use crate::work::budget::Stop;\nuse crate::engine::Query;\nuse crate::{Net, Word};\n/// [`crate::Net`]";
    assert_eq!(faults(code, layer("class").unwrap()), ["use crate::engine::Query;", "use crate::{Net, Word};"]);
}
