//! Random choices that can be replayed and shrunk.
//!
//! A generator that takes 0 to mean "the simplest" gives a smaller program from a shorter or smaller list of choices,
//! and that program is as well typed as any other it gives.

pub struct Choices {
    made: Vec<u32>,
    position: usize,
    /// Absent in a replay, which goes on with zeros.
    source: Option<fastrand::Rng>,
}

impl Choices {
    pub fn seeded(seed: u64) -> Self {
        Self { made: Vec::new(), position: 0, source: Some(fastrand::Rng::with_seed(seed)) }
    }

    pub fn replay(made: &[u32]) -> Self {
        Self { made: made.to_vec(), position: 0, source: None }
    }

    pub fn made(&self) -> &[u32] {
        &self.made
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.made.extend(self.source.as_mut().map(|source| source.u32(..bound as u32)));
        self.position += 1;
        self.made.get(self.position - 1).map_or(0, |&choice| choice as usize % bound)
    }

    /// True once in so many times.
    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == times - 1
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }
}

/// Drops and zeroes ever shorter runs of choices, for as long as the failure stays.
pub fn shrink(mut made: Vec<u32>, mut fails: impl FnMut(&[u32]) -> bool) -> Vec<u32> {
    loop {
        let smaller = shrink_once(made.clone(), &mut fails);
        if smaller == made {
            return made;
        }
        made = smaller;
    }
}

fn shrink_once(mut made: Vec<u32>, fails: &mut impl FnMut(&[u32]) -> bool) -> Vec<u32> {
    let mut length = made.len().div_ceil(2);
    while length > 0 {
        let mut start = 0;
        while start < made.len() {
            let (before, rest) = made.split_at(start);
            let (run, after) = rest.split_at(length.min(rest.len()));
            let (dropped, zeroed) = ([before, after].concat(), [before, &vec![0; run.len()], after].concat());
            if fails(&dropped) {
                made = dropped;
                continue;
            }
            if zeroed != made && fails(&zeroed) {
                made = zeroed;
            }
            start += length;
        }
        length /= 2;
    }
    made
}
