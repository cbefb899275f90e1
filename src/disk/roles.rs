//! Gives each file of a command one role, so that no output replaces an input or another output.

use std::path::{Path, PathBuf};

use polargen_codes::error::{Result, refuse};

use super::write::{self, place_of};

/// What makes two paths one file.
#[derive(PartialEq)]
enum Identity {
    /// The device and inode of a file that exists, which also sees through hard links.
    #[cfg(unix)]
    Inode(u64, u64),
    Place(PathBuf),
}

impl Identity {
    /// A pipe or a terminal has none, as it holds nothing that could be lost.
    fn of(path: &Path) -> Option<Self> {
        match path.metadata() {
            Ok(found) if !found.is_file() => None,
            #[cfg(unix)]
            Ok(found) => {
                use std::os::unix::fs::MetadataExt;
                Some(Self::Inode(found.dev(), found.ino()))
            }
            _ => Some(Self::Place(place_of(path))),
        }
    }

    /// Two files that do not exist yet may also turn out to be one because the file system ignores letter case.
    fn is_same_as(&self, other: &Self) -> bool {
        let folded = |path: &Path| path.to_string_lossy().to_lowercase();
        match (self, other) {
            _ if self == other => true,
            (Self::Place(one), Self::Place(other)) if folded(one) == folded(other) => one
                .ancestors()
                .find(|folder| folder.is_dir())
                .is_some_and(write::ignores_case),
            _ => false,
        }
    }
}

/// The files that a command uses, each with the option that names it.
#[derive(Default)]
pub(crate) struct Roles(Vec<(Identity, &'static str)>);

impl Roles {
    /// Notes an input. `-` is standard input, which the shell may have opened on a file.
    pub(crate) fn read(&mut self, option: &'static str, path: &Path) {
        let is_stdin = path == Path::new("-");
        let identity = Identity::of(if is_stdin {
            "/dev/stdin".as_ref()
        } else {
            path
        });
        self.0.extend(identity.map(|identity| (identity, option)));
    }

    /// The option that already names this file, if one does.
    pub(crate) fn holder(&self, path: &Path) -> Option<&'static str> {
        let identity = Identity::of(path)?;
        let found = self.0.iter().find(|(other, _)| other.is_same_as(&identity));
        found.map(|&(_, option)| option)
    }

    /// Notes an output. It refuses now what would fail, or destroy a file, after a long run.
    pub(crate) fn write(&mut self, option: &'static str, path: &Path) -> Result<()> {
        write::check_file(option, path)?;
        if let Some(other) = self.holder(path) {
            refuse!(
                "{other} and {option} both name {}; give each its own file",
                path.display()
            );
        }
        let identity = Identity::of(path);
        self.0.extend(identity.map(|identity| (identity, option)));
        Ok(())
    }

    /// Refuses a standard output that the shell has opened on one of the files, as `>>` does.
    pub(crate) fn print(&self) -> Result<()> {
        match self.holder(Path::new("/dev/stdout")) {
            Some(option) => {
                refuse!("standard output goes to the file of {option}; give each its own file")
            }
            None => Ok(()),
        }
    }
}
