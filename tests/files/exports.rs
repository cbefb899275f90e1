//! The files that `info` writes.

use crate::harness::Folder;

const WRITE_ALL: &str = "--write-info-set list --write-mask mask --write-pc code.pc";

#[test]
fn the_three_forms_have_their_documented_content() {
    let folder = Folder::with("3 5 6 7");
    folder
        .run(&format!("info --n 8 --info-set f.txt {WRITE_ALL}"))
        .success();
    assert_eq!(folder.read("list"), "3\n5\n6\n7\n");
    assert_eq!(folder.read("mask"), "00010111\n");
    assert_eq!(folder.read("code.pc"), "8\nawgn\n*\n7 6 5 3 4 2 1 0\n");
}

#[test]
fn a_failed_write_changes_no_file() {
    let folder = Folder::with("precious");
    for (options, error) in [
        ("--write-mask absent/mask", "cannot write absent/mask"),
        ("--write-mask .", "cannot write ."),
        ("--write-mask ./f.txt", "two options would write"),
        ("--write-mask -", "name a file"),
    ] {
        folder
            .run(&format!("info --n 8 --write-info-set f.txt {options}"))
            .assert_refused(error);
        assert_eq!(folder.read("f.txt"), "precious");
        assert_eq!(std::fs::read_dir(&folder.0).unwrap().count(), 1);
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_and_a_new_file_has_the_usual_permissions() {
    let folder = Folder::with("old");
    let path = |name| folder.0.path().join(name);
    let permissions = |name| path(name).metadata().unwrap().permissions();
    std::os::unix::fs::symlink("f.txt", path("link")).unwrap();
    folder
        .run("info --n 4 --k 1 --write-mask link --write-pc new")
        .success();
    assert_eq!(folder.read("f.txt"), "0001\n");
    assert_eq!(permissions("new"), permissions("f.txt"));
}
