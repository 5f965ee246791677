//! A directed graph in two flat arrays.

/// Nodes are added in order, each after its arcs.
#[derive(Debug)]
pub struct Graph {
    /// The arcs of node `n` are `heads[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    heads: Vec<u32>,
}

impl Graph {
    pub fn new() -> Self {
        Self { starts: vec![0], heads: Vec::new() }
    }

    /// Adds an arc from the node that the next [`Self::end_node`] completes.
    pub fn add_arc(&mut self, head: usize) {
        self.heads.push(head as u32);
    }

    pub fn end_node(&mut self) {
        self.starts.push(self.heads.len() as u32);
    }

    pub fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn arc_count(&self) -> usize {
        self.heads.len()
    }

    pub fn successors(&self, node: usize) -> impl Iterator<Item = usize> {
        self.successors_from(node, 0)
    }

    /// Resumes a scan that has already passed `skipped` arcs.
    pub fn successors_from(&self, node: usize, skipped: usize) -> impl Iterator<Item = usize> {
        let arcs = self.starts[node] as usize + skipped..self.starts[node + 1] as usize;
        self.heads[arcs].iter().map(|&head| head as usize)
    }

    pub fn reversed(&self) -> Self {
        // Each start begins at the end of its range, and counts down as the range fills.
        let mut starts = self.in_degrees();
        starts.push(0);
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut heads = vec![0; self.heads.len()];
        for tail in (0..self.node_count()).rev() {
            for head in self.successors(tail) {
                starts[head] -= 1;
                heads[starts[head] as usize] = tail as u32;
            }
        }
        Self { starts, heads }
    }

    /// The nodes that no cycle leads to, each after all its predecessors.
    pub fn topological_order(&self) -> Vec<usize> {
        let mut waiting_for = self.in_degrees();
        let mut ready: Vec<_> =
            (0..self.node_count()).rev().filter(|&node| waiting_for[node] == 0).collect();
        let mut order = Vec::with_capacity(self.node_count());
        while let Some(node) = ready.pop() {
            order.push(node);
            for next in self.successors(node) {
                waiting_for[next] -= 1;
                if waiting_for[next] == 0 {
                    ready.push(next);
                }
            }
        }
        order
    }

    fn in_degrees(&self) -> Vec<u32> {
        let mut degrees = vec![0; self.node_count()];
        for &head in &self.heads {
            degrees[head as usize] += 1;
        }
        degrees
    }
}
