//! Keeps a command from writing over a file that it reads or has written.

use std::fs;
use std::path::{Path, PathBuf};

use super::{Failure, Outcome};
use crate::circuit::is_hdl;
use crate::netlist;
use crate::project::Project;

/// The files that a command uses, and what each is for.
#[derive(Default)]
pub struct Files(Vec<(String, Identity)>);

/// The same for every name of one file.
#[derive(PartialEq)]
enum Identity {
    #[cfg(unix)]
    Inode(u64, u64),
    Path(PathBuf),
}

impl Identity {
    /// A device or a pipe has none, as writing to it destroys nothing.
    fn of(path: &Path) -> Option<Self> {
        match fs::metadata(path) {
            Ok(metadata) if !metadata.is_file() => None,
            #[cfg(unix)]
            Ok(metadata) => {
                use std::os::unix::fs::MetadataExt;
                Some(Self::Inode(metadata.dev(), metadata.ino()))
            }
            #[cfg(not(unix))]
            Ok(_) => fs::canonicalize(path).ok().map(Self::Path),
            Err(_) => {
                let path = std::path::absolute(path).ok()?;
                Some(Self::Path(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?)))
            }
        }
    }
}

/// A design is saved as XML, which must not replace a netlist or be taken for one.
pub fn refuse_netlist_name(output: Option<&Path>) -> Outcome {
    match output.filter(|path| netlist::Format::of(path).is_some() || is_hdl(path)) {
        Some(path) => Err(Failure::Usage(format!(
            "error: a design is saved as XML, but {} is the name of a netlist; end it in .xml",
            path.display()
        ))),
        None => Ok(()),
    }
}

impl Files {
    pub fn of(project: &Project) -> Self {
        let mut files = Self::default();
        files.reads("the design", project.path.as_deref());
        files.reads("the netlist", project.netlist.as_deref());
        project.synthesis.files.iter().for_each(|path| files.reads("a source", Some(path)));
        let included = project.assembly.iter().flat_map(|assembly| &assembly.sources[assembly.given..]);
        let given = project.program_files.paths.iter().map(PathBuf::as_path);
        given
            .chain(included.map(|source| Path::new(source.name())))
            .for_each(|path| files.reads("the program", Some(path)));
        files
    }

    pub fn reads(&mut self, purpose: &str, path: Option<&Path>) {
        self.0.extend(path.and_then(Identity::of).map(|identity| (purpose.to_owned(), identity)));
    }

    pub fn writes(&mut self, flag: &str, path: Option<&Path>) -> Outcome {
        let Some((path, identity)) = path.zip(path.and_then(Identity::of)) else { return Ok(()) };
        if let Some((purpose, _)) = self.0.iter().find(|(_, used)| *used == identity) {
            let path = path.display();
            return Err(Failure::Usage(format!(
                "error: {flag} would overwrite {purpose}, {path}; name another file"
            )));
        }
        self.0.push((format!("the output of {flag}"), identity));
        Ok(())
    }
}
