use std::fs;
use std::io::Write;

use super::*;

#[test]
fn an_input_is_replaced_only_by_its_own_kind() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.xml");
    fs::write(&path, "old").unwrap();
    read(&path, Input::Design).unwrap();
    let refusal = write(&path, b"new", Replace::NoInput).unwrap_err();
    assert!(matches!(refusal, WriteError::IsInput { input: Input::Design, .. }));
    write(&path, b"routed", Replace::Only(Input::Design)).unwrap();

    read(&path, Input::Module).unwrap();
    let refusal = write(&path, b"new", Replace::Only(Input::Design)).unwrap_err();
    assert!(matches!(refusal, WriteError::IsInput { input: Input::Module, .. }));
    assert_eq!(fs::read(&path).unwrap(), b"routed");
    write(&path, b"asked", Replace::AnyInput).unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"asked");
}

#[test]
#[cfg(unix)]
fn an_input_is_known_by_all_of_its_names() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::write(path("a.s"), "nop").unwrap();
    fs::create_dir(path("below")).unwrap();
    fs::hard_link(path("a.s"), path("hard")).unwrap();
    std::os::unix::fs::symlink("a.s", path("soft")).unwrap();
    read(&path("a.s"), Input::Program).unwrap();
    for name in ["hard", "soft", "below/../a.s"] {
        assert!(
            matches!(check_output(&path(name), Replace::NoInput), Err(WriteError::IsInput { .. })),
            "{name}"
        );
    }
}

#[test]
fn an_unfinished_output_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("trace.csv");
    fs::write(&path, "old").unwrap();
    let mut output = Output::create(&path, Replace::NoInput).unwrap();
    output.write_all(b"half").unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"old");
    drop(output);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    assert_eq!(fs::read(&path).unwrap(), b"old");
}

/// A writer that went round this module would not know the inputs.
#[test]
fn no_other_module_writes_a_file() {
    let mut open = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("src")];
    let mut count = 0;
    while let Some(path) = open.pop() {
        let name = path.file_name().unwrap().to_str().unwrap();
        if name.contains("tests") || name == "files" {
            continue;
        }
        if path.is_dir() {
            open.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for call in [
            "fs::write",
            "fs::copy",
            "fs::rename",
            " File::create",
            "(File::create",
            "::File::create",
            "tempfile::",
        ] {
            assert!(!code.contains(call), "{} uses {call}", path.display());
        }
        count += 1;
    }
    assert!(count > 300, "{count}");
}
