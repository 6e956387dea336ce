//! `latchwork grade`: runs a class's submissions against one set of cases.

use std::io::{self, Write};
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Mutex;

use super::progress::Progress;
use super::{Failure, Outcome, say, warn_unused};
use crate::grade::{Spec, Submission, grade};
use crate::project::Project;

#[derive(clap::Args)]
pub struct Arguments {
    /// The file of cases
    #[arg(value_name = "SPEC.toml")]
    spec: PathBuf,
    /// The submissions, each a file or a folder; or one folder that holds them all
    #[arg(value_name = "PROGRAM", required = true)]
    programs: Vec<PathBuf>,
    /// What a folder among the programs is. Without it, a folder that is given alone is a class
    #[arg(long, value_name = "KIND")]
    folder: Option<Folder>,
    /// Prints every case of every submission as JSON
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Prints a row for each submission, for a spreadsheet
    #[arg(long)]
    csv: bool,
    /// How many submissions to run at once. Without it, one on each core
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Folder {
    /// Each file and folder in it is a submission
    Class,
    /// Its files make one program
    Submission,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let spec = Spec::open(&arguments.spec).map_err(Failure::Input)?;
    spec.designs.iter().flat_map(Project::warnings).for_each(say);
    let has_folder = arguments.programs.iter().any(|path| path.is_dir());
    warn_unused("no folder is given", &[("--folder", arguments.folder.is_some() && !has_folder)]);
    let submissions = submissions(arguments, &spec).map_err(Failure::because)?;
    let progress = Mutex::new(Progress::new());
    let report = grade(&spec, &submissions, arguments.jobs, |done| {
        if let Ok(mut progress) = progress.try_lock() {
            progress.update(|| format!("{done} of {} submissions graded", submissions.len()));
        }
    });
    drop(progress);
    let report = report.map_err(Failure::because)?;
    let text = match arguments {
        Arguments { json: true, .. } => report.json(),
        Arguments { csv: true, .. } => report.csv(),
        _ => report.table(),
    };
    io::stdout().write_all(text.as_bytes())?;
    if let (true, count @ 1..) = (arguments.csv, report.count_with_warnings()) {
        say(format_args!(
            "warning: {count} of the submissions have warnings, which the table and --json show"
        ));
    }
    // That is a slip in the command, and no student's doing.
    match submissions.iter().find(|submission| !submission.exists()) {
        Some(missing) => Err(Failure::because(format_args!("there is no {}", missing.path.display()))),
        None => Ok(()),
    }
}

fn submissions(arguments: &Arguments, spec: &Spec) -> Result<Vec<Submission>, String> {
    let is_alone = arguments.programs.len() == 1;
    let takes_classes = arguments.folder.map_or(is_alone, |folder| folder == Folder::Class);
    let mut all = Vec::new();
    for path in &arguments.programs {
        if !(takes_classes && path.is_dir()) {
            all.push(Submission::at(path));
            continue;
        }
        let (strays, class): (Vec<_>, Vec<_>) =
            Submission::all_in(path, spec)?.into_iter().partition(Submission::is_stray);
        for stray in strays {
            say(format_args!("warning: {:?} is not a program, so it is not graded", stray.path));
        }
        let name = path.display();
        if class.is_empty() {
            return Err(format!("{name} holds no submissions"));
        }
        if arguments.folder.is_none() {
            say(format_args!(
                "note: each entry of {name} is a submission; `--folder submission` grades it as one"
            ));
        }
        // Two classes may have namesakes.
        all.extend(class.into_iter().map(|each| if is_alone { each } else { Submission::at(&each.path) }));
    }
    Ok(all)
}
