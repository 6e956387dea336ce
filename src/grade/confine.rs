//! Lets a submission read its own files and those that the course gives, and no others.

use std::cell::Cell;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashSet;

use super::submission::location;
use super::{Spec, Submission};
use crate::mips::Files;

/// Of all the files that one submission reads.
const MOST_BYTES: u64 = 2 << 20;

/// Where each submission is, and the file of cases, which has the answers.
pub struct Fence(FxHashSet<PathBuf>);

impl Fence {
    pub fn new(spec: &Spec, submissions: &[Submission]) -> Self {
        let locations = submissions.iter().map(|submission| location(&submission.path));
        Self(locations.chain([fs::canonicalize(&spec.path)]).flatten().collect())
    }
}

pub struct Confined<'a> {
    spec: &'a Spec,
    fence: &'a Fence,
    /// As it was given, and where that really is.
    folder: PathBuf,
    real_folder: PathBuf,
    own: PathBuf,
    bytes_left: Cell<u64>,
}

impl<'a> Confined<'a> {
    pub fn new(spec: &'a Spec, fence: &'a Fence, submission: &Submission) -> Result<Self, String> {
        let path = &submission.path;
        let own = location(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        let [folder, real_folder] = [path, &own].map(|path| match submission.is_folder() {
            true => path.clone(),
            false => path.parent().unwrap_or(path).to_owned(),
        });
        Ok(Self { spec, fence, folder, real_folder, own, bytes_left: MOST_BYTES.into() })
    }

    /// By its spelling alone, so that the answer does not tell what exists elsewhere.
    fn leads_outside(&self, path: &Path) -> bool {
        let descend = |depth: usize, part| match part {
            Component::Normal(_) => Some(depth + 1),
            Component::CurDir => Some(depth),
            Component::ParentDir => depth.checked_sub(1),
            Component::RootDir | Component::Prefix(_) => None,
        };
        path.strip_prefix(&self.folder)
            .ok()
            .and_then(|inner| inner.components().try_fold(0, descend))
            .is_none()
    }

    fn read_own(&self, path: &Path) -> Result<Vec<u8>, String> {
        let name = path.display();
        let outside = || format!("{name} is outside the submission's folder");
        let unreadable = |error| format!("cannot read {name}: {error}");
        if self.leads_outside(path) {
            return Err(outside());
        }
        let real = fs::canonicalize(path).map_err(unreadable)?;
        if !real.starts_with(&self.real_folder) {
            return Err(outside());
        }
        let owner = real
            .ancestors()
            .take_while(|&place| place != self.real_folder)
            .find(|&place| self.fence.0.contains(place));
        if owner.is_some_and(|owner| owner != self.own) {
            return Err(format!("{name} is not part of this submission"));
        }
        // A pipe may never end.
        if !real.is_file() {
            return Err(format!("{name} is not a plain file"));
        }
        let (mut bytes, left) = (Vec::new(), self.bytes_left.get());
        File::open(&real).and_then(|file| file.take(left + 1).read_to_end(&mut bytes)).map_err(unreadable)?;
        let left = left.checked_sub(bytes.len() as u64);
        self.bytes_left.set(left.unwrap_or(0));
        left.map(|_| bytes)
            .ok_or_else(|| format!("{name} takes the submission past {} MiB", MOST_BYTES >> 20))
    }
}

impl Files for Confined<'_> {
    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        let given = self.spec.linked.iter().find(|given| given.path == path);
        given.map_or_else(|| self.read_own(path), |given| Ok(given.bytes.clone()))
    }

    fn read_included(&self, path: &Path) -> Result<Vec<u8>, String> {
        let given = self.spec.included.iter().find(|given| given.path.file_name() == path.file_name());
        given.map_or_else(|| self.read_own(path), |given| Ok(given.bytes.clone()))
    }
}
