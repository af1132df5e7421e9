//! Finds a short list of tests that sends each byte to its exit.

use super::graph::{Edge, Exit, Test};
use crate::decoder::Condition;

/// A test, and the bytes still left for which it holds. They all have one exit.
struct Candidate {
    test: Test,
    bytes: Vec<u8>,
    exit: Exit,
}

/// The shortest of a few greedy lists.
///
/// An `urgent` exit, which has little time to spare, is first. An `ending` takes no rule if last.
pub(super) fn edges(
    exits: &[Exit; 256],
    urgent: impl Fn(Exit) -> bool,
    ending: Option<Exit>,
) -> Vec<Edge> {
    let rules = |edges: &Vec<Edge>| {
        let mut last_two = edges.iter().rev().take(2);
        edges.len() - usize::from(last_two.any(|edge| Some(edge.exit) == ending))
    };
    let tastes = [(1, None), (-1, None), (1, ending), (-1, ending)];
    let lists = tastes.map(|(taste, shunned)| greedy(exits, &urgent, taste, shunned));
    lists.into_iter().min_by_key(rules).unwrap_or_default()
}

/// Takes a test that settles an exit for good where there is one, and keeps `shunned` for last.
/// Among the other tests, `taste` is 1 to prefer many bytes, and -1 to prefer few.
fn greedy(
    exits: &[Exit; 256],
    urgent: impl Fn(Exit) -> bool,
    taste: i32,
    shunned: Option<Exit>,
) -> Vec<Edge> {
    let mut left: Vec<_> = (0..=u8::MAX).zip(*exits).collect();
    let mut edges = Vec::new();
    let worth = |left: &[(u8, Exit)], candidate: &Candidate| {
        let own = left.iter().filter(|(_, exit)| *exit == candidate.exit);
        let settles = own.count() == candidate.bytes.len();
        let width = candidate.bytes.len() as i32 * if settles { 1 } else { taste };
        let welcome = Some(candidate.exit) != shunned;
        (settles && urgent(candidate.exit), settles && welcome, width)
    };
    while let Some(best) = (candidates(&left).into_iter().rev()).max_by_key(|c| worth(&left, c)) {
        edges.push(Edge::jump(best.test, best.exit));
        left.retain(|(byte, _)| !best.bytes.contains(byte));
    }
    edges.push(Edge::jump(Test::Always, left[0].1));
    edges
}

/// None once the bytes `left` all have one exit.
fn candidates(left: &[(u8, Exit)]) -> Vec<Candidate> {
    let runs: Vec<_> = left.chunk_by(|a, b| a.1 == b.1).collect();
    let [low, .., high] = runs[..] else {
        return Vec::new();
    };
    let mut tests = vec![
        Test::UpTo(low[low.len() - 1].0),
        Test::Above(high[0].0 - 1),
        Test::When(Condition::Odd),
        Test::Unless(Condition::Odd),
    ];
    for &(byte, _) in runs.iter().filter(|run| run.len() <= 2).map(|run| &run[0]) {
        tests.extend([Test::Is(byte), Test::Letter(byte), Test::IsNot(byte)]);
    }
    let candidate = |test| {
        let (bytes, exits): (Vec<_>, Vec<_>) =
            (left.iter().copied().filter(|&(byte, _)| holds(test, byte))).unzip();
        let exit = *exits.first()?;
        (exits.iter().all(|&other| other == exit)).then_some(Candidate { test, bytes, exit })
    };
    tests.into_iter().filter_map(candidate).collect()
}

/// For the tests that ask only about the byte.
fn holds(test: Test, byte: u8) -> bool {
    match test {
        Test::Always => true,
        Test::UpTo(key) => byte <= key,
        Test::Above(key) => byte > key,
        Test::Is(key) => byte == key,
        Test::IsNot(key) => byte != key,
        Test::Letter(key) => byte | 0x20 == key | 0x20,
        Test::When(_) => byte % 2 == 1,
        Test::Unless(_) => byte.is_multiple_of(2),
    }
}
