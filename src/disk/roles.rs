//! Gives each file of a command one role, so that no output replaces an input or another output.

use std::path::{Path, PathBuf};

use polargen_codes::error::{Result, refuse};

use super::write::{self, place_of};

/// Two paths name the same file if their identities are equal.
#[derive(PartialEq)]
enum FileIdentity {
    /// The device and inode of a file that exists, which also sees through hard links.
    #[cfg(unix)]
    Inode(u64, u64),
    ResolvedPath(PathBuf),
}

impl FileIdentity {
    /// A pipe or a terminal has no identity, because it holds nothing that could be lost.
    fn of(path: &Path) -> Option<Self> {
        match path.metadata() {
            Ok(found) if !found.is_file() => None,
            #[cfg(unix)]
            Ok(found) => {
                use std::os::unix::fs::MetadataExt;
                Some(Self::Inode(found.dev(), found.ino()))
            }
            _ => Some(Self::ResolvedPath(place_of(path))),
        }
    }

    /// Two paths that do not exist yet may also name the same file, if the file system ignores letter case.
    fn is_same_as(&self, other: &Self) -> bool {
        let folded = |path: &Path| path.to_string_lossy().to_lowercase();
        match (self, other) {
            _ if self == other => true,
            (Self::ResolvedPath(one), Self::ResolvedPath(other))
                if folded(one) == folded(other) =>
            {
                one.ancestors()
                    .find(|folder| folder.is_dir())
                    .is_some_and(write::ignores_case)
            }
            _ => false,
        }
    }
}

/// The files that a command uses, each with the option that names it.
#[derive(Default)]
pub(crate) struct Roles(Vec<(FileIdentity, &'static str)>);

impl Roles {
    /// Registers an input. `-` is standard input, which the shell may have opened on a file.
    pub(crate) fn read(&mut self, option: &'static str, path: &Path) {
        let is_stdin = path == Path::new("-");
        let identity = FileIdentity::of(if is_stdin {
            "/dev/stdin".as_ref()
        } else {
            path
        });
        self.0.extend(identity.map(|identity| (identity, option)));
    }

    /// The option that already names this file, if one does.
    pub(crate) fn holder(&self, path: &Path) -> Option<&'static str> {
        let identity = FileIdentity::of(path)?;
        let found = self.0.iter().find(|(other, _)| other.is_same_as(&identity));
        found.map(|&(_, option)| option)
    }

    /// Registers an output. A path that could not be written, or that would destroy another of the command's files, is
    /// refused here instead of after a long run.
    pub(crate) fn write(&mut self, option: &'static str, path: &Path) -> Result<()> {
        write::check_file(option, path)?;
        if let Some(other) = self.holder(path) {
            refuse!(
                "{other} and {option} both name {}; give each its own file",
                path.display()
            );
        }
        let identity = FileIdentity::of(path);
        self.0.extend(identity.map(|identity| (identity, option)));
        Ok(())
    }

    /// Fails if the shell has redirected standard output to one of the files, as `>>` does.
    pub(crate) fn print(&self) -> Result<()> {
        match self.holder(Path::new("/dev/stdout")) {
            Some(option) => {
                refuse!("standard output goes to the file of {option}; give each its own file")
            }
            None => Ok(()),
        }
    }
}
