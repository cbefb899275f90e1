//! The bundle: every file that `gen` writes.

pub(crate) mod describe;
mod rtl;
mod write;

use std::collections::BTreeMap;
use std::path::Path;

use crate::code::Code;
use crate::design::Design;
use crate::error::Result;
use crate::hardware::Hardware;
use crate::manifest::Manifest;

/// The files of one encoder, in memory. The same code and options give the same bytes.
#[derive(Clone, Debug)]
pub struct Bundle {
    name: String,
    /// By path from the bundle's root, with `/` between its parts.
    files: BTreeMap<String, String>,
    /// The paths of the RTL files, the top module first.
    rtl: Vec<String>,
}

impl Bundle {
    /// Checks the options against the code, and generates the encoder. It needs no outside tool.
    pub fn generate(code: &Code, hardware: &Hardware) -> Result<Self> {
        Self::of(&Design::new(code, hardware)?)
    }

    pub(crate) fn of(design: &Design) -> Result<Self> {
        let mut bundle = Self::rtl_only(design)?;
        let manifest = Manifest::text(design, bundle.files.keys().cloned().collect())?;
        bundle
            .files
            .insert(format!("{}.json", bundle.name), manifest);
        Ok(bundle)
    }

    /// The RTL and its file list, which is all that `sim` and `synth` need.
    pub(crate) fn rtl_only(design: &Design) -> Result<Self> {
        let (mut files, mut rtl) = (BTreeMap::new(), Vec::new());
        for module in rtl::modules(design)? {
            let path = format!("rtl/{}.v", module.name);
            rtl.push(path.clone());
            files.insert(path, module.text);
        }
        let name = design.name.as_str().to_owned();
        files.insert(format!("{name}.f"), rtl.join("\n") + "\n");
        Ok(Self { name, files, rtl })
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
    /// It replaces an earlier bundle of the same name, and fails if any other file is in the way.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        write::all(folder.as_ref(), &self.name, &self.files)
    }
}
