//! Runs a class's submissions against one set of cases. `docs/grading.md` defines it.

mod confine;
mod expect;
mod fields;
mod judge;
mod marks;
mod report;
mod spec;
mod state;
mod submission;

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub use report::Report;
pub use spec::Spec;
pub use submission::Submission;

use self::confine::Fence;
use self::judge::Judge;

/// As much as the main thread has, on which the assembler's limits are tested.
const STACK_BYTES: usize = 8 << 20;

/// Uses `jobs` threads, or one for each core. `progress` is told how many submissions are done.
pub fn grade<'a>(
    spec: &'a Spec,
    submissions: &[Submission],
    jobs: Option<NonZero<usize>>,
    progress: impl Fn(usize) + Sync,
) -> Result<Report<'a>, String> {
    let jobs = jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(jobs.min(submissions.len())).stack_size(STACK_BYTES);
    let pool = pool.build().map_err(|error| format!("cannot start {jobs} threads: {error}"))?;
    let (fence, taken, done) = (Fence::new(spec, submissions), AtomicUsize::new(0), AtomicUsize::new(0));
    // Each thread compiles the designs once, and takes whichever submission is next.
    let shares = pool.broadcast(|_| {
        let (mut judge, mut share) = (Judge::new(spec), Vec::new());
        loop {
            let index = taken.fetch_add(1, Relaxed);
            let Some(submission) = submissions.get(index) else { return share };
            share.push((index, judge.mark(submission, &fence)));
            progress(done.fetch_add(1, Relaxed) + 1);
        }
    });
    let mut marks: Vec<_> = shares.into_iter().flatten().collect();
    marks.sort_by_key(|&(index, _)| index);
    Ok(Report { spec, marks: marks.into_iter().map(|(_, mark)| mark).collect() })
}
