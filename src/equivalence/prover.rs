//! Asks the SAT solver whether two nodes can differ, within a budget.

use std::time::Instant;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

use super::graph::{Graph, Literal, Node, mixed};

/// A solution gives a value to every variable, so a solver that has grown past this starts afresh now and then.
const MOST_VARIABLES: usize = 1000;
const LEAST_CALLS: u32 = 40;

/// Work is counted in nodes simulated and values propagated, so that it ends at the same place in every run.
pub struct Budget {
    pub work: u64,
    pub deadline: Option<Instant>,
    /// Whether the deadline has cut anything short.
    pub timed_out: bool,
}

impl Budget {
    pub fn spend(&mut self, work: usize) {
        self.work = self.work.saturating_sub(work as u64);
    }

    pub fn is_spent(&mut self) -> bool {
        self.timed_out = self.timed_out || (self.work > 0 && is_past(self.deadline));
        self.work == 0 || self.timed_out
    }
}

fn is_past(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}

#[derive(Default)]
struct Limits {
    conflicts: u32,
    deadline: Option<Instant>,
}

impl Callbacks for Limits {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            let is_late = self.conflicts.is_multiple_of(64) && is_past(self.deadline);
            self.conflicts = if is_late { 0 } else { self.conflicts.saturating_sub(1) };
        }
    }

    fn stop(&self) -> bool {
        self.conflicts == 0
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Proof {
    Same,
    /// [`Prover::witness`] then tells when.
    Differ,
    Unknown,
}

/// For one graph, which may grow between the questions.
pub struct Prover {
    solver: Solver<Limits>,
    /// For each node that the solver has been told of.
    variables: Vec<Option<Lit>>,
    loaded: Vec<usize>,
    calls: u32,
}

impl Prover {
    pub fn new() -> Self {
        let solver = Solver::new(SolverOpts::default(), Limits::default());
        Self { solver, variables: Vec::new(), loaded: Vec::new(), calls: 0 }
    }

    pub fn compare(
        &mut self,
        graph: &Graph,
        pair: [Literal; 2],
        conflicts: u32,
        budget: &mut Budget,
    ) -> Proof {
        if pair[0] == pair[1] {
            return Proof::Same;
        }
        if budget.is_spent() {
            return Proof::Unknown;
        }
        self.calls += 1;
        if self.loaded.len() > MOST_VARIABLES && self.calls > LEAST_CALLS {
            self.loaded.drain(..).for_each(|node| self.variables[node] = None);
            (self.solver, self.calls) = (Self::new().solver, 0);
        }
        let work_so_far = |prover: &Self| prover.solver.num_propagations() as usize + 4 * prover.loaded.len();
        let before = work_so_far(self);
        let [a, b] = pair.map(|literal| self.load(graph, literal));
        *self.solver.cb_mut() = Limits { conflicts, deadline: budget.deadline };
        let mut proof = Proof::Same;
        for assumptions in [[a, !b], [!a, b]] {
            let answer = self.solver.solve_limited(&assumptions);
            if answer != lbool::FALSE {
                proof = if answer == lbool::TRUE { Proof::Differ } else { Proof::Unknown };
                break;
            }
            self.solver.add_clause_reuse(&mut assumptions.map(|assumed| !assumed).to_vec());
        }
        // A propagation costs about as much as simulating this many nodes.
        budget.spend(16 * (work_so_far(self) - before));
        if proof == Proof::Unknown {
            budget.is_spent();
        }
        proof
    }

    /// A node's value in the case that was found last, if that says anything of it.
    pub fn witness(&self, node: usize) -> Option<bool> {
        Some(self.solver.value_lit((*self.variables.get(node)?)?) == lbool::TRUE)
    }

    /// That case as the lowest bit, and as the other bits cases that are nearly the same.
    pub fn patterns_near_witness(&self, node: usize, round: usize) -> u64 {
        let random = mixed((node as u64) << 32 | round as u64);
        self.witness(node).map_or(random, |bit| u64::from(bit).wrapping_neg() ^ 2 << (random % 63))
    }

    fn load(&mut self, graph: &Graph, literal: Literal) -> Lit {
        self.variables.resize(graph.nodes.len(), None);
        let mut waiting = Vec::new();
        let wanted = self.variable(literal, &mut waiting);
        while let Some((node, own)) = waiting.pop() {
            match graph.nodes[node] {
                Node::And(a, b) => {
                    let [a, b] = [a, b].map(|input| self.variable(input, &mut waiting));
                    for mut clause in [vec![!own, a], vec![!own, b], vec![own, !a, !b]] {
                        self.solver.add_clause_reuse(&mut clause);
                    }
                }
                Node::Zero => _ = self.solver.add_clause_reuse(&mut vec![!own]),
                Node::Free | Node::Opaque(..) => {}
            }
        }
        wanted
    }

    fn variable(&mut self, literal: Literal, waiting: &mut Vec<(usize, Lit)>) -> Lit {
        let variable = *self.variables[literal.node()].get_or_insert_with(|| {
            let variable = Lit::new(self.solver.new_var_default(), true);
            self.loaded.push(literal.node());
            waiting.push((literal.node(), variable));
            variable
        });
        if literal.is_inverted() { !variable } else { variable }
    }
}
