//! Decides which connections run forwards. The others close cycles.

use super::problem::Problem;

/// Blocks in the order in which depth-first searches from `roots` leave them, each with the root that found it.
fn finishing_order(next: &[Vec<usize>], roots: impl Iterator<Item = usize>) -> Vec<(usize, usize)> {
    let (mut is_seen, mut finished) = (vec![false; next.len()], Vec::with_capacity(next.len()));
    for root in roots {
        let mut path = Vec::from_iter((!std::mem::replace(&mut is_seen[root], true)).then_some((root, 0)));
        while let Some((block, tried)) = path.pop() {
            let Some(&other) = next[block].get(tried) else {
                finished.push((block, root));
                continue;
            };
            path.push((block, tried + 1));
            path.extend((!std::mem::replace(&mut is_seen[other], true)).then_some((other, 0)));
        }
    }
    finished
}

fn lists(count: usize, edges: impl Iterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut next = vec![Vec::new(); count];
    edges.for_each(|(from, to)| next[from].push(to));
    next
}

/// Pairs of blocks, sorted so that all into a block come before any out of it. A clocked input is left out if it is
/// in a cycle, so a pipeline still reads from left to right.
pub fn forward_edges(problem: &Problem) -> Vec<(usize, usize)> {
    let count = problem.blocks.len();
    let all = || problem.nets.iter().flat_map(|net| net.sinks.iter().map(|&sink| (net.source.block, sink)));
    let finished = finishing_order(&lists(count, all().map(|(from, sink)| (from, sink.block))), 0..count);
    let backwards = lists(count, all().map(|(from, sink)| (sink.block, from)));
    let mut rings = vec![0; count];
    for (block, root) in finishing_order(&backwards, finished.iter().rev().map(|&(block, _)| block)) {
        rings[block] = root;
    }
    let kept =
        all().filter(|&(from, sink)| !problem.pin(sink).is_clocked || rings[from] != rings[sink.block]);
    let mut edges: Vec<(usize, usize)> = kept.map(|(from, sink)| (from, sink.block)).collect();

    let mut ranks = vec![0; count];
    let finished = finishing_order(&lists(count, edges.iter().copied()), 0..count);
    finished.iter().rev().enumerate().for_each(|(rank, &(block, _))| ranks[block] = rank);
    edges.retain(|&(from, to)| ranks[from] < ranks[to]);
    edges.sort_unstable_by_key(|&(from, to)| (ranks[from], to));
    edges.dedup();
    edges
}
