//! Strongly connected components, by Tarjan's algorithm without recursion.

/// The components that `roots` can reach, each after all those that it can reach itself.
pub fn components(edges: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<Vec<usize>> {
    const UNSEEN: usize = usize::MAX;
    const PLACED: usize = usize::MAX - 1;
    let mut found = Vec::new();
    // The earliest position in `unplaced` that each node is known to reach.
    let mut low = vec![UNSEEN; edges.len()];
    let mut unplaced = Vec::new();
    for root in roots {
        if low[root] != UNSEEN {
            continue;
        }
        let mut path = vec![(root, 0, edges[root].iter())];
        low[root] = 0;
        unplaced.push(root);
        while let Some((node, position, successors)) = path.last_mut() {
            let (node, position) = (*node, *position);
            match successors.next() {
                Some(&next) if low[next] == UNSEEN => {
                    low[next] = unplaced.len();
                    path.push((next, unplaced.len(), edges[next].iter()));
                    unplaced.push(next);
                }
                Some(&next) => low[node] = low[node].min(low[next]),
                None => {
                    path.pop();
                    if low[node] == position {
                        let component = unplaced.split_off(position);
                        component.iter().for_each(|&member| low[member] = PLACED);
                        found.push(component);
                    } else if let Some(&(parent, ..)) = path.last() {
                        low[parent] = low[parent].min(low[node]);
                    }
                }
            }
        }
    }
    found
}
