//! Two problems as one, in which each pair of blocks is a single block. Both then follow its drawing.

use rustc_hash::FxHashMap;

use super::cycles::forward_edges;
use super::problem::{Block, End, Layout, Net, Problem};
use crate::geometry::Point;

/// Each block's partner. A pair is dropped where keeping it would need a wire to run backwards: when the two problems
/// have pairs in opposite orders.
fn uncrossed(problems: [&Problem; 2], pairs: &[[usize; 2]]) -> [Vec<Option<usize>>; 2] {
    let mut partners = problems.map(|problem| vec![None; problem.blocks.len()]);
    pairs.iter().for_each(|&[one, other]| (partners[0][one], partners[1][other]) = (Some(other), Some(one)));
    let mut waiting = problems.map(|problem| vec![0; problem.blocks.len()]);
    let mut readers = problems.map(|problem| vec![Vec::new(); problem.blocks.len()]);
    for (side, (from, to)) in
        (0..2).flat_map(|side| forward_edges(problems[side]).into_iter().map(move |edge| (side, edge)))
    {
        waiting[side][to] += 1;
        readers[side][from].push(to);
    }
    // A block that is ready goes on only together with its partner. When none can, the latest to be held up goes alone.
    let all = (0..2).flat_map(|side| (0..waiting[side].len()).map(move |block| (side, block)));
    let mut ready: Vec<(usize, usize)> = all.filter(|&(side, block)| waiting[side][block] == 0).collect();
    let (mut held_up, mut is_done) = (Vec::new(), partners.each_ref().map(|side| vec![false; side.len()]));
    while let Some(((side, block), is_forced)) =
        ready.pop().map(|next| (next, false)).or_else(|| Some((held_up.pop()?, true)))
    {
        match partners[side][block] {
            _ if is_done[side][block] => continue,
            Some(partner) if waiting[1 - side][partner] == 0 => ready.push((1 - side, partner)),
            Some(partner) if is_forced => (partners[side][block], partners[1 - side][partner]) = (None, None),
            Some(_) => {
                held_up.push((side, block));
                continue;
            }
            None => {}
        }
        is_done[side][block] = true;
        for &reader in &readers[side][block] {
            waiting[side][reader] -= 1;
            ready.extend((waiting[side][reader] == 0).then_some((side, reader)));
        }
    }
    partners
}

pub struct Merged {
    pub problem: Problem,
    /// What each block and each net of the two has become.
    blocks: [Vec<usize>; 2],
    nets: [Vec<usize>; 2],
}

impl Merged {
    pub fn new([one, other]: [&Problem; 2], pairs: &[[usize; 2]]) -> Self {
        let ([_, partners], mut problem) = (uncrossed([one, other], pairs), one.clone());
        let mut merge = |(block, partner): (&Block, Option<usize>)| {
            let Some(partner) = partner else {
                problem.blocks.push(block.clone());
                return problem.blocks.len() - 1;
            };
            let merged = &mut problem.blocks[partner];
            merged.size = Point::new(merged.size.x.max(block.size.x), merged.size.y.max(block.size.y));
            merged.is_slim &= block.is_slim;
            partner
        };
        let blocks: Vec<usize> = other.blocks.iter().zip(partners.iter().copied()).map(&mut merge).collect();

        // Paired blocks drive the same nets, output by output.
        let mut outputs: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        one.nets
            .iter()
            .enumerate()
            .rev()
            .for_each(|(index, net)| outputs.entry(net.source.block).or_default().push(index));
        let end = |problem: &mut Problem, end: End| {
            let pins = &mut problem.blocks[blocks[end.block]].pins;
            pins.extend(partners[end.block].map(|_| other.pin(end)));
            End {
                block: blocks[end.block],
                pin: if partners[end.block].is_some() { pins.len() - 1 } else { end.pin },
            }
        };
        let mut nets = Vec::new();
        for net in &other.nets {
            let index = partners[net.source.block]
                .and_then(|partner| outputs.get_mut(&partner)?.pop())
                .unwrap_or_else(|| {
                    let source = end(&mut problem, net.source);
                    problem.nets.push(Net { source, sinks: Vec::new(), wish: Vec::new() });
                    problem.nets.len() - 1
                });
            let mut fed: Vec<usize> = problem.nets[index].sinks.iter().map(|sink| sink.block).collect();
            fed.sort_unstable();
            for &sink in net.sinks.iter().filter(|sink| fed.binary_search(&blocks[sink.block]).is_err()) {
                let sink = end(&mut problem, sink);
                problem.nets[index].sinks.push(sink);
            }
            nets.push(index);
        }
        Self {
            problem,
            blocks: [(0..one.blocks.len()).collect(), blocks],
            nets: [(0..one.nets.len()).collect(), nets],
        }
    }

    /// One of the two problems, wishing to be as in the merged layout.
    pub fn led(&self, side: usize, problem: &Problem, layout: &Layout) -> Problem {
        let mut problem = problem.clone();
        problem
            .blocks
            .iter_mut()
            .zip(&self.blocks[side])
            .for_each(|(block, &merged)| block.wish = Some(layout.blocks[merged].corner));
        problem
            .nets
            .iter_mut()
            .zip(&self.nets[side])
            .for_each(|(net, &merged)| net.wish.clone_from(&layout.wires[merged]));
        problem
    }
}
