//! Ranks short names by how well some typed letters fit them.

/// `None` unless `name` has the letters of `query` in their order. Letters count for more at the start of
/// a word and straight after the one before. Case and the query's spaces do not count.
pub fn closeness(query: &str, name: &str) -> Option<i32> {
    let name: Vec<char> = name.to_lowercase().chars().collect();
    let worth = |index: usize| match index {
        0 => 12,
        _ if !name[index - 1].is_alphanumeric() => 8,
        _ => 0,
    };
    // The best score so far, by the length of the start of the name that it ends with.
    let mut best = vec![None; name.len() + 1];
    best[0] = Some(0);
    for wanted in query.to_lowercase().chars().filter(|letter| !letter.is_whitespace()) {
        let (mut next, mut earlier) = (vec![None; name.len() + 1], None);
        for (index, &letter) in name.iter().enumerate() {
            if letter == wanted {
                let adjoining = best[index].map(|score| score + 9);
                next[index + 1] = adjoining.max(earlier).map(|score: i32| score + worth(index));
            }
            earlier = earlier.max(best[index]);
        }
        best = next;
    }
    best.into_iter().flatten().max()
}
