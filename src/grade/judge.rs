//! Loads one submission, and runs it in each case.

use std::sync::Arc;

use super::confine::{Confined, Fence};
use super::marks::{CaseMark, Failure, Mark, Points, Verdict, shortened};
use super::spec::Case;
use super::state::missing_label;
use super::{Spec, Submission};
use crate::logic::Ending;
use crate::mips::assembler::{Assembly, Problem};
use crate::mips::{END_ADDRESS, ENTRY_LABELS, Loaded, Loader, Program, Target, is_plain_jump};
use crate::sim::{Cut, Rig, Simulator, Trial};

/// A tenth of what the assembler takes otherwise, as many run at once.
const MOST_TOKENS: usize = 400_000;
/// Beyond what is expected.
const MOST_OUTPUT: usize = 1 << 20;
/// Of the output and of each message, in letters.
const LONGEST_KEPT: usize = 2000;
const MOST_MESSAGES: usize = 10;

pub struct Judge<'a> {
    spec: &'a Spec,
    /// One for each design.
    rigs: Vec<(Target, Rig<'a>)>,
}

impl<'a> Judge<'a> {
    pub fn new(spec: &'a Spec) -> Self {
        Self {
            spec,
            rigs: spec.designs.iter().map(|design| (design.target(), Rig::new(&design.circuit))).collect(),
        }
    }

    pub fn mark(&mut self, submission: &Submission, fence: &Fence) -> Mark {
        let (name, points) = (submission.name.clone(), Points::default());
        let mut mark = Mark { name, points, ..Mark::default() };
        let targets = self.rigs.iter().map(|&(target, _)| target);
        let programs: Vec<_> = targets
            .map(|target| program_of(self.load(submission, fence, target), self.spec, &mut mark))
            .collect();
        for case in &self.spec.cases {
            let mut marked = CaseMark {
                name: case.name.clone(),
                verdict: Verdict::Passed,
                points: case.points,
                reason: None,
                cycles: None,
                output: None,
                warnings: Vec::new(),
            };
            let rig = &mut self.rigs[case.design].1;
            let outcome =
                programs[case.design].clone().and_then(|program| run(case, program, rig, &mut marked));
            if let Err(Failure { verdict, reason }) = outcome {
                (marked.verdict, marked.reason, marked.points) = (verdict, Some(reason), Points::default());
            }
            mark.cases.push(marked);
        }
        Mark { points: mark.cases.iter().map(|case| case.points).sum(), ..mark }
    }

    fn load(&self, submission: &Submission, fence: &Fence, target: Target) -> Result<Loaded, String> {
        let files = &Confined::new(self.spec, fence, submission)?;
        let linked = self.spec.linked.iter().map(|given| given.path.clone());
        let paths: Vec<_> = linked.chain(submission.files(self.spec)?).collect();
        Ok(Loader { files, most_tokens: MOST_TOKENS, ..Loader::from_disk(target, self.spec.dialect) }
            .load(&paths))
    }
}

/// Puts what there is to say of the loading in `mark`.
fn program_of(loaded: Result<Loaded, String>, spec: &Spec, mark: &mut Mark) -> Result<Arc<Program>, Failure> {
    let Loaded { program, warnings, assembly } =
        loaded.map_err(|reason| Verdict::NotLoaded.because(reason))?;
    let errors =
        assembly.as_ref().map_or_else(|| program.clone().err().into_iter().collect(), |it| it.rendered(true));
    for message in errors.iter().chain(&warnings).map(|message| shortened(message, LONGEST_KEPT)) {
        if mark.messages.len() < MOST_MESSAGES && !mark.messages.contains(&message) {
            mark.messages.push(message);
        }
    }
    for warning in one_line_warnings(assembly.as_deref(), &warnings) {
        if mark.warnings.len() < MOST_MESSAGES && !mark.warnings.contains(&warning) {
            mark.warnings.push(warning);
        }
    }
    mark.dialect = mark.dialect.or(assembly.as_ref().map(|assembly| assembly.dialect.key()));
    let program = program.map_err(|error| {
        Verdict::NotLoaded.because(match assembly.and_then(|assembly| assembly.first_error()) {
            Some((file, line, message)) => format!("does not assemble: {}: {message}", place(&file, line)),
            None => error.lines().next().unwrap_or_default().trim_start_matches("error: ").to_owned(),
        })
    })?;
    // An old copy beside the real one must not be graded in its place.
    let names = program.labels.get(&program.entry).into_iter().flatten();
    let mut entries = names.filter(|name| spec.linked.is_empty() && ENTRY_LABELS.contains(&name.as_str()));
    entries.try_for_each(|name| only_label(name, &program).map(drop))?;
    Ok(program)
}

fn one_line_warnings(assembly: Option<&Assembly>, rendered: &[String]) -> Vec<String> {
    let Some(Assembly { problems, sources, .. }) = assembly else {
        let first_lines = rendered.iter().filter_map(|warning| warning.lines().next());
        return first_lines
            .map(|line| shortened(line.trim_start_matches("warning: "), LONGEST_KEPT))
            .collect();
    };
    let line = |Problem { file, diagnostic }: &Problem| {
        let (number, _) = sources[*file].line_at(diagnostic.span.unwrap_or_default().start());
        shortened(&format!("{}: {}", place(sources[*file].name(), number), diagnostic.message), LONGEST_KEPT)
    };
    problems.iter().filter(|problem| !problem.diagnostic.is_error()).map(line).collect()
}

fn only_label(name: &str, program: &Program) -> Result<u32, Failure> {
    let mut namesakes = program.labels.iter().filter(|(_, names)| names.iter().any(|each| each == name));
    match (namesakes.next(), namesakes.next()) {
        (None, _) => Err(missing_label(name, program)),
        (Some((&address, _)), None) => Ok(address),
        (Some((&one, _)), Some((&other, _))) => {
            let [one, other] = [one, other].map(|address| source_of(address, program));
            Err(Verdict::BadLabel.because(format!("has `{name}` both at {one} and at {other}")))
        }
    }
}

/// The submission's name is beside it, so the folders are left out.
fn place(file: &str, line: usize) -> String {
    format!("{}:{line}", file.rsplit(std::path::is_separator).next().unwrap_or(file))
}

fn source_of(address: u32, program: &Program) -> String {
    let origin = program.origins.get(&address);
    origin
        .map_or_else(|| format!("{address:#010x}"), |origin| place(&program.files[origin.file], origin.line))
}

fn run(case: &Case, mut program: Arc<Program>, rig: &mut Rig, mark: &mut CaseMark) -> Result<(), Failure> {
    if let Some(function) = &case.call {
        program = Arc::new(program.calling(only_label(function, &program)?));
    }
    rig.load(program.clone(), case.input.as_bytes());
    case.initial.set(rig)?;
    let most_output = MOST_OUTPUT + case.expected.output.as_ref().map_or(0, String::len);
    let trial = rig.run(case.cycles, most_output, END_ADDRESS);
    let simulator = rig.simulator();
    let output = String::from_utf8_lossy(simulator.console().output());
    (mark.cycles, mark.output) = (Some(simulator.cycle()), Some(shortened(&output, LONGEST_KEPT)));
    mark.warnings.clone_from(&trial.warnings);
    let exit_code = exit_code(case, &trial, simulator, &program)?;
    case.expected.check(exit_code, rig)
}

/// Or else why the run has not ended as it should.
fn exit_code(case: &Case, trial: &Trial, simulator: &Simulator, program: &Program) -> Result<i32, Failure> {
    if let Some(fault) = simulator.fault() {
        let culprit = fault.instruction.as_ref();
        let culprit = culprit.map(|it| format!(" in `{}` at {}", it.text, source_of(it.address, program)));
        let reason = format!("faults{}: {}", culprit.unwrap_or_default(), fault.message);
        return Err(Verdict::Fault.because(reason));
    }
    let first = trial.place.unwrap_or(program.entry);
    let at = source_of(first, program);
    let (verdict, reason) = match (trial.cut, simulator.ending()) {
        (Some(Cut::Output), _) => {
            (Verdict::OutputLimit, format!("prints more than {} MiB", MOST_OUTPUT >> 20))
        }
        (Some(Cut::UnmappedCode), _) => {
            (Verdict::LeftProgram, format!("runs out of its code, and on past {at}"))
        }
        (None, Some(Ending::AwaitsInput)) | (Some(_), _) if case.is_endless => return Ok(0),
        (None, Some(Ending::AwaitsInput)) => (Verdict::NoInput, "reads more input than there is".to_owned()),
        (Some(Cut::Cycles), _) => {
            (Verdict::CycleLimit, format!("does not end within {} cycles, and still runs {at}", case.cycles))
        }
        (Some(Cut::Standstill), _) if !is_idle_loop(first, simulator) => {
            (Verdict::Stuck, format!("is stuck in a loop at {at}"))
        }
        _ if case.call.is_some() && !trial.has_fetched_goal => {
            (Verdict::NoReturn, "ends without returning from the call".to_owned())
        }
        (_, Some(Ending::Exited(code))) => return Ok(code),
        _ => return Ok(0),
    };
    Err(verdict.because(reason))
}

/// Whether the loop that starts here is one to end a program with: any `nop`s, and then a jump back.
fn is_idle_loop(start: u32, simulator: &Simulator) -> bool {
    let words = (start..=u32::MAX).step_by(4).take(4).map_while(|address| simulator.instruction_at(address));
    words.map(|instruction| instruction.word).find(|&word| word != 0).is_some_and(is_plain_jump)
}
