use std::fs;
use std::path::Path;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::*;
use crate::files::Replace;

fn folders_in(root: &Path) -> Folders {
    Folders { config: root.join("config"), state: root.join("state") }
}

#[test]
fn saving_leaves_a_file_that_someone_else_has_changed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.xml");
    let first = save(&path, b"one".into(), None, false, Replace::NoInput).unwrap();
    assert_eq!(save(&path, b"new".into(), None, false, Replace::NoInput).err(), Some(Refusal::Changed));
    let second = save(&path, b"two".into(), Some(&first), false, Replace::NoInput).unwrap();
    fs::write(&path, "owt").unwrap();
    assert_eq!(
        save(&path, b"three".into(), Some(&second), false, Replace::NoInput).err(),
        Some(Refusal::Changed)
    );
    assert_eq!(fs::read(&path).unwrap(), b"owt");
    save(&path, b"three".into(), Some(&second), true, Replace::NoInput).unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"three");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_read_only_file_stays_as_it_is() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "old").unwrap();
    let mut permissions = file.as_file().metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&file, permissions).unwrap();
    let refusal = save(file.path(), b"new".into(), None, true, Replace::NoInput).err();
    assert!(matches!(refusal, Some(Refusal::Failed(reason)) if reason.ends_with("read-only")));
    assert_eq!(fs::read(&file).unwrap(), b"old");
}

#[test]
fn a_watcher_wakes_at_the_start_and_then_only_for_a_change() {
    let (file, (wake, woken)) = (tempfile::NamedTempFile::new().unwrap(), std::sync::mpsc::channel());
    let watcher = Watcher::start(file.path().to_owned(), move || wake.send(()).unwrap());
    for text in ["a", "ab"] {
        woken.recv_timeout(Duration::from_secs(60)).unwrap();
        assert!(watcher.take_touch() && !watcher.take_touch());
        assert!(woken.recv_timeout(Duration::from_millis(900)).is_err());
        fs::write(&file, text).unwrap();
    }
}

#[test]
fn a_side_file_is_offered_only_once_its_window_has_gone() {
    let root = tempfile::tempdir().unwrap();
    let (folders, owner) = (folders_in(root.path()), Owner::File(root.path().join("a.xml")));
    let crashed = SideFile::create(owner.clone(), &folders, b"lost").unwrap();
    let _alive = SideFile::create(owner.clone(), &folders, b"in use").unwrap();
    assert!(SideFile::left_for(&owner, &folders).is_empty());
    drop(crashed);
    assert!(SideFile::left_for(&Owner::File(root.path().join("a")), &folders).is_empty());
    let left = SideFile::left_for(&owner, &folders);
    assert_eq!(left.iter().map(|file| file.read().unwrap()).collect::<Vec<_>>(), [b"lost"]);
    assert!(SideFile::left_for(&owner, &folders).is_empty(), "only one window offers it");
    left.into_iter().for_each(SideFile::remove);
    assert_eq!(fs::read_dir(&root).unwrap().count(), 1);
}

#[test]
fn work_with_no_folder_to_write_in_goes_to_the_state_folder() {
    let root = tempfile::tempdir().unwrap();
    let folders = folders_in(root.path());
    let [homeless, namesake] = ["gone/a.xml", "other/a.xml"].map(|path| Owner::File(root.path().join(path)));
    let unfiled = Owner::Unfiled("mips".to_owned());
    for owner in [&homeless, &unfiled] {
        SideFile::create(owner.clone(), &folders, b"work").unwrap();
    }
    assert!(SideFile::left_for(&namesake, &folders).is_empty());
    assert_eq!(SideFile::left_for(&homeless, &folders).len(), 1);
    let owners: Vec<_> = SideFile::left_unfiled(&folders).into_iter().map(|file| file.owner).collect();
    assert_eq!(owners, [unfiled]);
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Sizes {
    width: u32,
    height: u32,
}

#[test]
fn an_update_keeps_the_other_settings_known_or_not() {
    let root = tempfile::tempdir().unwrap();
    let path = root.path().join("settings.json");
    fs::write(&path, r#"{"version": 1, "height": 2, "depth": 3}"#).unwrap();
    settings::update(&path, |sizes: &mut Sizes| sizes.width = 1).unwrap();
    assert_eq!(settings::load(&path), Ok(Sizes { width: 1, height: 2 }));
    assert!(fs::read_to_string(&path).unwrap().contains(r#""depth": 3"#));
}

#[test]
fn broken_or_newer_settings_are_reported_and_kept() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (text, complaint) in [
        ("{\n\"version\": 1,", "line 2"),
        ("[]", "line 1"),
        ("{}", "no version"),
        ("{\"version\": 1,\n\"width\": \"wide\"}", "line 2"),
        (r#"{"version": 2, "width": []}"#, "newer"),
    ] {
        fs::write(&file, text).unwrap();
        assert!(settings::load::<Sizes>(file.path()).unwrap_err().contains(complaint), "{text}");
        assert!(settings::update(file.path(), |sizes: &mut Sizes| sizes.width = 1).is_err());
        assert_eq!(fs::read_to_string(&file).unwrap(), text);
    }
}
