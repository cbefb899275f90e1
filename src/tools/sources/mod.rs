//! The Verilog that a tool is to read: a design's own, or that of a bundle as it is on disk.
//!
//! Tools get copies in a scratch folder, because some cannot take a path with a space or outside their own folder.

mod file_list;
pub(super) mod lexer;

use std::path::{Component, Path, PathBuf};

use file_list::FileList;
use lexer::VerilogTokenKind;
use polargen_codes::error::{Error, Result, refuse};

use crate::bundle::Rtl;
use crate::disk::write::{self, Batch};
use crate::encoder::Encoder;

#[derive(Clone, PartialEq)]
pub(super) struct SourceFile {
    /// The path that the user knows it by.
    pub(super) path: PathBuf,
    /// The path of its copy, which is the one within the bundle where that is possible.
    copy: String,
    /// The content, with each include rewritten to name the copy.
    pub(super) text: Vec<u8>,
    /// Whether it is passed to the tool. If not, another file includes it.
    is_listed: bool,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Sources {
    pub(super) files: Vec<SourceFile>,
    /// The macros that the file list defines, each as `NAME` or `NAME=VALUE`.
    pub(super) macros: Vec<String>,
    /// The bundle's file list, and the lists that it names. A bundle may have none.
    pub(crate) lists: Vec<PathBuf>,
}

impl Sources {
    /// The design's RTL or, in its place, that of the bundle in the folder `existing`.
    pub(crate) fn of(encoder: &dyn Encoder, existing: Option<&Path>) -> Result<Self> {
        if let Some(bundle) = existing {
            return Self::of_bundle(bundle, encoder.design().name.as_str());
        }
        let source = |(path, text): (&str, &str)| SourceFile {
            path: path.into(),
            copy: path.to_owned(),
            text: text.into(),
            is_listed: true,
        };
        Ok(Self {
            files: Rtl::of(encoder)?.files().map(source).collect(),
            ..Self::default()
        })
    }

    fn of_bundle(bundle: &Path, name: &str) -> Result<Self> {
        let path = bundle.join(format!("{name}.f"));
        let list = match path.is_file() {
            true => FileList::read(&path, bundle)?,
            false => whole_rtl_folder(bundle, name)?,
        };
        let mut sources = Self {
            files: Vec::new(),
            macros: list.macros,
            lists: list.lists,
        };
        for file in &list.files {
            let number = sources.add(file, bundle)?;
            sources.files[number].is_listed = true;
        }
        // An included file joins the end of the list, and so has its own includes followed in turn.
        let mut number = 0;
        while number < sources.files.len() {
            sources.follow_includes(number, bundle, &list.include_folders)?;
            number += 1;
        }
        Ok(sources)
    }

    /// Reads a file, unless it is already among the sources, and gives its number.
    fn add(&mut self, path: &Path, bundle: &Path) -> Result<usize> {
        let place = write::place_of(path);
        let mut files = self.files.iter();
        if let Some(number) = files.position(|file| write::place_of(&file.path) == place) {
            return Ok(number);
        }
        self.files.push(SourceFile {
            path: path.components().collect(),
            copy: path_of_copy(path, bundle, self.files.len()),
            text: std::fs::read(path).map_err(Error::io("read", path))?,
            is_listed: false,
        });
        Ok(self.files.len() - 1)
    }

    /// An include that is not found stays as it is. It may be in a branch that is left out, or else the tool reports it.
    fn follow_includes(&mut self, number: usize, bundle: &Path, folders: &[PathBuf]) -> Result<()> {
        let SourceFile { path, text, .. } = self.files[number].clone();
        let tokens = lexer::tokens(&text);
        let is_include = |pair: &&[lexer::VerilogToken]| {
            pair[0].text == "`include" && pair[1].kind == VerilogTokenKind::Text
        };
        for pair in tokens.windows(2).filter(is_include).rev() {
            let searched = [bundle]
                .into_iter()
                .chain(folders.iter().map(PathBuf::as_path));
            let mut candidates = searched
                .chain(path.parent())
                .map(|folder| folder.join(pair[1].text.trim_matches('"')));
            if let Some(found) = candidates.find(|candidate| candidate.is_file()) {
                let included = self.add(&found, bundle)?;
                let quoted = format!("\"{}\"", self.files[included].copy);
                self.files[number]
                    .text
                    .splice(pair[1].span.clone(), quoted.into_bytes());
            }
        }
        Ok(())
    }

    /// Every file that was read.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().map(|file| &file.path).chain(&self.lists)
    }

    /// Puts the copies in `folder`, and gives the paths from there that a tool is to be given.
    pub(super) fn write(&self, folder: &Path) -> Result<Vec<&str>> {
        let mut batch = Batch::new("scratch");
        for file in &self.files {
            let path = folder.join(&file.copy);
            write::create_parent(&path)?;
            batch.put(&path, file.text.clone())?;
        }
        batch.commit()?;
        let listed = self.files.iter().filter(|file| file.is_listed);
        Ok(listed.map(|file| file.copy.as_str()).collect())
    }
}

/// Lists the folder `rtl`, for a bundle that has no file list.
fn whole_rtl_folder(bundle: &Path, name: &str) -> Result<FileList> {
    let rtl = bundle.join("rtl");
    if !rtl.join(format!("{name}.v")).is_file() {
        refuse!(
            "--rtl {} has no rtl/{name}.v and no {name}.f; give the bundle's root, and its --name or --from",
            bundle.display()
        );
    }
    let mut list = FileList::default();
    for entry in std::fs::read_dir(&rtl).map_err(Error::io("read", &rtl))? {
        let path = entry.map_err(Error::io("read", &rtl))?.path();
        if path.extension().is_some_and(|extension| extension == "v") {
            list.files.push(path);
        }
    }
    list.files.sort();
    Ok(list)
}

/// A file outside the bundle, or with a character that a tool could misread, gets a numbered folder of its own.
fn path_of_copy(path: &Path, bundle: &Path, number: usize) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_./".contains(c);
    let descends = |inner: &&Path| {
        inner
            .components()
            .all(|part| matches!(part, Component::Normal(_)))
    };
    let inner = path.strip_prefix(bundle).ok().filter(descends);
    match inner
        .and_then(Path::to_str)
        .filter(|inner| inner.chars().all(is_plain))
    {
        Some(inner) => inner.to_owned(),
        None => {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            format!("file-{number}/{}", name.replace(|c| !is_plain(c), "_"))
        }
    }
}
