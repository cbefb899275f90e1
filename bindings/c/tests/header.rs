//! The header is what cbindgen makes of the library's source.

use std::path::Path;

#[test]
fn the_header_is_up_to_date() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config);
    let bindings = builder
        .with_src(root.join("src/lib.rs"))
        .generate()
        .unwrap();
    let fresh = Path::new(env!("CARGO_TARGET_TMPDIR")).join("polargen.h");
    bindings.write_to_file(&fresh);

    let committed = root.join("include/polargen.h");
    assert!(
        std::fs::read(&committed).ok() == Some(std::fs::read(&fresh).unwrap()),
        "the header is out of date; copy {} to {}",
        fresh.display(),
        committed.display()
    );
}
