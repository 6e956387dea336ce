//! Each reader of users' files as one function of bytes, for the fuzzer and the mutation tests.
//! This is not part of the library's interface, and changes freely.
//!
//! Each also uses what it has read, as far as that is quick, since a reader that lets nonsense through is at fault too.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use crate::diagnostic::{Diagnostic, Source};
use crate::maze::channel::{Channel, Rule};
use crate::maze::{self, Algorithm, Grid, Method, Solution};
use crate::mips::{Files, Loader, Program};
use crate::progress::Progress;
use crate::project::{BUILT_IN, Project};
use crate::{cli, equivalence, grade, hdl};

/// An error is what the user would be told.
type Outcome = Result<(), String>;

/// Has `reader` read the bytes. It is named as the extension of its samples in `tests/data/samples`.
///
/// # Panics
/// If there is no such reader, or it has a fault.
pub fn read(reader: &str, bytes: &[u8]) -> Outcome {
    let name = format!("fuzzed.{reader}");
    let (path, source) = (Path::new(&name), || Source::decode(name.clone(), bytes.to_vec()));
    match reader {
        "xml" | "blif" | "bench" | "slif" => design(Project::of_file(path, source()?, &Progress::default())?),
        "s" | "objdump" | "elf" => program(path, bytes),
        "json" => hdl::read_without_tools(&source()?)
            .and_then(|it| design(Project::from_design(it, Vec::new(), &Progress::default()))),
        "ghdl" => hdl::scan_and_translate(source()?.text()),
        "toml" => grade::Spec::of_source(Path::new("/nowhere/fuzzed.toml"), &source()?).map(drop),
        "infile" => grids(&source()?),
        "txt" => lines(&source()?),
        _ => panic!("there is no reader `{reader}`"),
    }
}

fn told<T>(result: Result<T, Diagnostic>, source: &Source) -> Result<T, String> {
    result.map_err(|problem| problem.render(source))
}

fn design(project: Project) -> Outcome {
    let (text, source) = (project.design.to_text(), project.design.source());
    if project.path.is_some() && project.is_readable() {
        assert_eq!(text, source.text(), "an untouched design is saved as it was read");
    }
    project.problems.iter().take(20).for_each(|problem| drop(problem.render(source)));
    let mut simulator = project.without_errors()?.simulator();
    simulator.run(3);
    simulator.step_back();
    Ok(())
}

static MIPS: LazyLock<Project> = LazyLock::new(|| Project::built_in(&BUILT_IN[0]));

/// Every name is this one file, so what includes a file includes itself.
struct OneFile<'a>(&'a [u8]);

impl Files for OneFile<'_> {
    fn read(&self, _: &Path) -> Result<Vec<u8>, String> {
        Ok(self.0.to_vec())
    }
}

fn program(path: &Path, bytes: &[u8]) -> Outcome {
    let loader =
        Loader { files: &OneFile(bytes), most_tokens: 20_000, ..Loader::from_disk(MIPS.target(), None) };
    let program: Arc<Program> = loader.load(&[path.to_owned()]).program?;
    let mut simulator = crate::sim::Simulator::new(&MIPS.circuit, Some(program), b"1\n");
    simulator.run(20);
    Ok(())
}

/// A grid, a solution or a channel.
fn grids(source: &Source) -> Outcome {
    let text = source.text();
    if text.starts_with('{') {
        return told(Solution::read(source, &Grid::open(Path::new("gates"))?), source).map(drop);
    }
    if let Some((top, bottom)) = text.split_once('/') {
        assert!(Channel::read(top, bottom)?.assign(Rule::Doglegs).is_sound());
        return Ok(());
    }
    let grid = told(Grid::read(text), source)?;
    if grid.frame().area() < 2000 {
        assert_eq!(Grid::read(&grid.to_infile()).as_ref(), Ok(&grid));
        let solution = maze::route(&grid, Method::of(Algorithm::Soukup)).solution;
        let stored = Solution::read(&Source::from_text("solution", solution.to_json(&grid)), &grid);
        assert_eq!(stored.map(|it| it.score(&grid)), Ok(solution.score(&grid)));
    }
    Ok(())
}

/// An expression, vectors, or a list of equivalences.
fn lines(source: &Source) -> Outcome {
    static GATES: LazyLock<Result<Project, String>> = LazyLock::new(|| {
        let source =
            Source::from_text("gates", "INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\ny = AND(a, b, c)\n");
        Project::of_file(Path::new("gates.bench"), source, &Progress::default())
    });
    let (text, gates) = (source.text(), &GATES.as_ref()?.circuit);
    let mut simulator = MIPS.simulator();
    let expression =
        told(simulator.watch(&MIPS.circuit, text), source).map(|watch| _ = simulator.evaluate(&watch));
    let list = equivalence::read_list(text, [gates; 2])
        .map_err(|problems| problems.iter().map(|it| it.render(source)).collect::<String>());
    expression.or(list.map(drop)).or(told(cli::read_vectors(gates, text), source))
}
