//! Reads a file list, `<name>.f`, in the form that Icarus and Verilator share.

use std::path::{Path, PathBuf};

use polargen_codes::error::{Error, Result, refuse};

/// A list may name further lists, but a chain of them that is longer than this is taken for a loop.
const MAX_NESTING: usize = 16;

#[derive(Default)]
pub(super) struct FileList {
    /// The list itself, and those that it names.
    pub(super) lists: Vec<PathBuf>,
    pub(super) files: Vec<PathBuf>,
    pub(super) include_folders: Vec<PathBuf>,
    /// Each is `NAME` or `NAME=VALUE`.
    pub(super) macros: Vec<String>,
}

impl FileList {
    /// Relative paths start at `root`, which is where a user runs the simulator.
    pub(super) fn read(path: &Path, root: &Path) -> Result<Self> {
        let mut list = Self::default();
        list.add(path, root, 0)?;
        if list.files.is_empty() {
            refuse!("{} lists no file", path.display());
        }
        Ok(list)
    }

    fn add(&mut self, path: &Path, root: &Path, nesting: usize) -> Result<()> {
        let bytes = std::fs::read(path).map_err(Error::io("read", path))?;
        // A byte-order mark, if there is one, overrides this encoding.
        let text = without_block_comments(&encoding_rs::UTF_8.decode(&bytes).0);
        self.lists.push(path.to_owned());

        for (number, line) in (1..).zip(text.lines()) {
            let place = format!("{}, line {number}", path.display());
            let line = expanded(without_comment(line), &place)?;
            // Icarus takes a whole line for a path, even with spaces in it.
            let mut words = match root.join(&line).is_file() {
                true => vec![line.as_str()],
                false => words(&line),
            }
            .into_iter();
            let existing = |word: Option<&str>| match word.map(|word| root.join(word)) {
                Some(file) if file.is_file() => Ok(file),
                Some(file) => refuse!("{place}: there is no file {}", file.display()),
                None => refuse!("{place}: the option needs a file after it"),
            };
            while let Some(word) = words.next() {
                if let Some(folders) = values(word, "+incdir+", "-I") {
                    self.include_folders
                        .extend(folders.iter().map(|folder| root.join(folder)));
                } else if let Some(macros) = values(word, "+define+", "-D") {
                    self.macros.extend(macros.into_iter().map(String::from));
                } else if ["-f", "-c", "-F"].contains(&word) {
                    let inner = existing(words.next())?;
                    if nesting == MAX_NESTING {
                        refuse!("{place}: the file lists name each other in a loop");
                    }
                    let own_folder = inner.parent().filter(|_| word == "-F");
                    self.add(&inner, own_folder.unwrap_or(root), nesting + 1)?;
                } else if word == "-v" {
                    self.files.push(existing(words.next())?);
                } else if word.starts_with(['-', '+']) {
                    refuse!(
                        "{place}: polargen does not support the option {word}; a file list may have \
                         paths, +incdir+, +define+, -I, -D, -f, -F and -v"
                    );
                } else {
                    self.files.push(existing(Some(word))?);
                }
            }
        }
        Ok(())
    }
}

/// The values of an option that has a form with pluses for several, and a short form for one.
fn values<'a>(word: &'a str, plus_form: &str, short_form: &str) -> Option<Vec<&'a str>> {
    let several = word
        .strip_prefix(plus_form)
        .map(|rest| rest.split_terminator('+').collect());
    let one = word
        .strip_prefix(short_form)
        .filter(|rest| !rest.is_empty());
    several.or(one.map(|rest| vec![rest]))
}

/// White space separates words, except between double quotes.
fn words(line: &str) -> Vec<&str> {
    let pieces = line.split('"').enumerate();
    let words = pieces.flat_map(|(number, piece)| match number % 2 {
        0 => piece.split_whitespace().collect(),
        _ => vec![piece],
    });
    words.collect()
}

/// Where `mark` starts a comment. Inside a word it is part of a path.
fn comment_start(text: &str, mark: &str) -> Option<usize> {
    let starts_word = |&at: &usize| at == 0 || text[..at].ends_with(char::is_whitespace);
    text.match_indices(mark).map(|(at, _)| at).find(starts_word)
}

fn without_comment(line: &str) -> &str {
    let starts = ["//", "#"]
        .into_iter()
        .filter_map(|mark| comment_start(line, mark));
    line[..starts.min().unwrap_or(line.len())].trim()
}

/// Removes block comments, and preserves the line numbers.
fn without_block_comments(mut text: &str) -> String {
    let mut kept = String::new();
    while let Some(start) = comment_start(text, "/*") {
        let (comment, rest) = text[start..]
            .split_once("*/")
            .unwrap_or((&text[start..], ""));
        kept.push_str(&text[..start]);
        kept.extend(comment.matches('\n'));
        text = rest;
    }
    kept + text
}

/// Substitutes the value of each environment variable, which is written `$NAME`, `${NAME}` or `$(NAME)`.
fn expanded(line: &str, place: &str) -> Result<String> {
    let mut pieces = line.split('$');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let end = piece.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let bracketed = piece
            .strip_prefix(['{', '('])
            .and_then(|inside| inside.split_once(['}', ')']));
        let (name, rest) = bracketed.unwrap_or(piece.split_at(end.unwrap_or(piece.len())));
        let Ok(value) = std::env::var(name) else {
            refuse!("{place}: the environment variable ${name} is not set");
        };
        text += &(value + rest);
    }
    Ok(text)
}
