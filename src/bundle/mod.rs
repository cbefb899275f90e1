//! The bundle: every file that `gen` writes.

mod block_diagram;
mod datasheet;
pub(crate) mod folder;
mod header;
mod ip_xact;
pub(crate) mod manifest;
mod project;
mod rtl;
mod svg;
mod testbench;
mod timing_diagram;
mod vhdl;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;

use datasheet::README;
use folder::{Written, record};
use manifest::Manifest;
use polargen_codes::code::Code;
use polargen_codes::error::Result;
use polargen_codes::nr::{Channel, Channels};
pub(crate) use project::PORT_SHARE_PERCENT;
pub(crate) use rtl::Rtl;

use crate::disk::roles::Roles;
use crate::encoder::frame::Frame;
use crate::encoder::vectors::worked_message;
use crate::encoder::{self, Coding, Encoder};
use crate::options::Hardware;

/// The files of one encoder, in memory. The same code and options give the same bytes.
#[derive(Clone, Debug)]
pub struct Bundle {
    name: String,
    /// The text of each file, by its path from the bundle's root. Paths use `/` on every platform.
    files: BTreeMap<String, String>,
    /// The paths of the RTL files, the top module first.
    rtl: Vec<String>,
    manifest: Manifest,
}

impl Bundle {
    /// Checks the options against the code, and generates the encoder. It needs no external tool.
    pub fn generate(code: &Code, hardware: &Hardware) -> Result<Self> {
        Self::generate_several(std::slice::from_ref(code), hardware)
    }

    /// Generates one encoder for up to 64 codes, among which `s_axis_tdest` chooses for each frame.
    ///
    /// They may differ in K and in length, but share the CRC and whether they are systematic.
    pub fn generate_several(codes: &[Code], hardware: &Hardware) -> Result<Self> {
        Self::from_coding(&Coding::Codes(codes.to_vec()), hardware)
    }

    /// Generates the 5G NR chain: one encoder for every legal frame of these channels.
    pub fn generate_nr(channels: &[Channel], hardware: &Hardware) -> Result<Self> {
        Self::from_coding(&Coding::Nr(Channels::new(channels)?), hardware)
    }

    /// Generates any kind of encoder.
    pub fn from_coding(coding: &Coding, hardware: &Hardware) -> Result<Self> {
        Self::of(&*encoder::elaborate(coding, &hardware.0)?)
    }

    pub(crate) fn of(encoder: &dyn Encoder) -> Result<Self> {
        let (design, code) = (encoder.design(), &*encoder.codes()[0]);
        let name = design.name.as_str();
        let rtl = Rtl::of(encoder)?;
        let rtl_paths: Vec<String> = rtl.files().map(|(path, _)| path.to_owned()).collect();
        let (constraints_path, constraints) = project::constraints(design)?;
        let worked = Frame::of_message(design, code, &worked_message(code))?;
        let datasheet = datasheet::text(encoder, &worked, &constraints_path)?;
        let others = [
            (README.to_owned(), datasheet),
            (constraints_path, constraints),
            (format!("doc/{name}_blocks.svg"), block_diagram::svg(design)),
            (
                format!("doc/{name}_timing.svg"),
                timing_diagram::svg(design),
            ),
            (format!("tb/{name}_tb.v"), testbench::text(encoder, worked)?),
            (
                format!("{name}.core"),
                project::fusesoc(encoder, &rtl_paths)?,
            ),
            (format!("{name}.f"), rtl_paths.join("\n") + "\n"),
            vhdl::package(design)?,
        ];
        let for_vivado = ip_xact::files(encoder, &rtl_paths)?;
        let bundle = Self {
            name: name.to_owned(),
            files: rtl.0.into_iter().chain(others).chain(for_vivado).collect(),
            rtl: rtl_paths,
            manifest: Manifest::of(&encoder.coding(), design),
        };
        Ok(bundle.with_listings())
    }

    /// Regenerates the two files that list the others: first the manifest, and then the checksum file.
    fn with_listings(mut self) -> Self {
        let (manifest_path, record_path) = (manifest::path(&self.name), record::path(&self.name));
        self.files.remove(&manifest_path);
        self.files.insert(record_path.clone(), String::new());
        self.manifest.files = self.files.keys().cloned().collect();
        self.files.insert(manifest_path, self.manifest.text());

        let recorded = self.files().filter(|(path, _)| *path != record_path);
        let record = record::text(&self.name, recorded);
        self.files.insert(record_path, record);
        self
    }

    fn with_datasheet_at(&self, path: &str) -> Cow<'_, Self> {
        if path == README {
            return Cow::Borrowed(self);
        }
        let mut bundle = self.clone();
        let datasheet = bundle.files.remove(README).unwrap_or_default();
        bundle.files.insert(path.to_owned(), datasheet);
        Cow::Owned(bundle.with_listings())
    }

    /// Each file's path from the bundle's root, and its text.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        let files = self.files.iter();
        files.map(|(path, text)| (path.as_str(), text.as_str()))
    }

    /// The paths of the RTL files from the bundle's root, the top module first.
    pub fn rtl_files(&self) -> impl Iterator<Item = &str> {
        self.rtl.iter().map(String::as_str)
    }

    /// Writes the bundle into `folder`, which is created if need be. No file is left half-written.
    ///
    /// It replaces an earlier bundle of the same name, after copying any edited file to the subfolder `kept`. If any
    /// other file is in the way, it fails and writes nothing. If another bundle owns `README.md`, the datasheet is
    /// written as `<name>.md`.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        self.write_beside(folder.as_ref(), &Roles::default())
            .map(drop)
    }

    /// Like [`Bundle::write`], but refuses to replace the command's other files, which `roles` lists.
    pub(crate) fn write_beside(&self, folder: &Path, roles: &Roles) -> Result<Written> {
        folder::write(self, folder, roles)
    }
}
