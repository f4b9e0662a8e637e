/// Runs every `console` block of the manual from the repository's root. `TRYCMD=overwrite` updates them.
#[test]
fn the_examples_in_the_docs_are_true() {
    // Every other test names its folder, so none depends on the current one.
    std::env::set_current_dir(crate::root()).unwrap();
    // The examples write their files there.
    std::fs::create_dir_all("target").unwrap();
    trycmd::TestCases::new().register_bin("ocn", std::path::Path::new(crate::OCN)).case("README.md").case("docs/*.md");
}
