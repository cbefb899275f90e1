//! A build script that generates an encoder into Cargo's `OUT_DIR`.

use std::path::Path;

use polargen::{Bundle, Code, Construction, Hardware, Target};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out_dir = std::env::var_os("OUT_DIR").ok_or("OUT_DIR is not set; run this as build.rs")?;
    let folder = Path::new(&out_dir).join("tx_polar");

    let code = Code::construct(1024, 512, Construction::Ga, 2.0)?;
    let hardware = Hardware::default()
        .parallel(32)
        .target(Target::Ecp5)
        .name("tx_polar");
    Bundle::generate(&code, &hardware)?.write(&folder)?;

    // The crate finds the files with env!("TX_POLAR_DIR").
    println!("cargo::rustc-env=TX_POLAR_DIR={}", folder.display());
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
