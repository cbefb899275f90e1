//! Builds the harness around a design with Verilator.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use polargen_codes::error::Result;
use tempfile::TempDir;

use crate::design::Design;
use crate::disk::write;
use crate::encoder::Encoder;
use crate::tools::sources::Sources;
use crate::tools::{self, MinVersion, Tool};

const HARNESS: &str = include_str!("../../../sim/harness.cpp");

const VERILATOR: Tool = Tool {
    commands: &["verilator"],
    install: "sudo apt-get install verilator g++ make (or: brew install verilator)",
    min_version: Some(MinVersion {
        flag: "--version",
        version: "5.006",
        upgrade: "install it from Debian 12 or Ubuntu 24.04 or later, from Homebrew, or from the \
                  OSS CAD Suite",
    }),
};

/// A design, compiled.
pub(crate) struct Simulator<'a> {
    pub(super) design: &'a Design,
    scratch: TempDir,
}

impl<'a> Simulator<'a> {
    /// Compiles the design's RTL or, in its place, that of the bundle in folder `existing`.
    pub(crate) fn build(
        encoder: &'a dyn Encoder,
        existing: Option<&Path>,
        trace: bool,
    ) -> Result<Self> {
        let design = encoder.design();
        design.name.check_for_verilator()?;
        let verilator = VERILATOR.find()?;
        let scratch = tools::scratch()?;
        let folder = scratch.path();
        let name = design.name.as_str();
        let sources = Sources::of(encoder, existing)?;
        let shape = super::pipe::shape(design);
        write::into_scratch(folder, [("harness.cpp", HARNESS), ("shape.h", &shape)])?;

        let jobs = std::thread::available_parallelism().map_or(1, usize::from);
        let options = format!(
            "--cc --exe --build -j {jobs} --prefix Vdut --top-module {name} -Wno-fatal --no-timing \
             --x-assign unique --x-initial unique -MAKEFLAGS OPT_FAST=-O1 -MAKEFLAGS -s harness.cpp"
        );
        let mut args: Vec<OsString> = options.split(' ').map(OsString::from).collect();
        args.extend(trace.then(|| "--trace".into()));
        args.extend(
            sources
                .macros
                .iter()
                .map(|given| format!("-D{given}").into()),
        );
        args.extend(sources.write(folder)?.into_iter().map(OsString::from));
        verilator.run(folder, &args)?.check()?;
        Ok(Self { design, scratch })
    }

    pub(super) fn folder(&self) -> &Path {
        self.scratch.path()
    }

    pub(super) fn program(&self) -> PathBuf {
        self.folder().join("obj_dir/Vdut")
    }
}
