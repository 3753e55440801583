//! One machine's share of a list of jobs.

use std::str::FromStr;

/// Every `count`th job, so that each shard has both cheap and costly ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shard {
    first: usize,
    count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { first: 0, count: 1 };

    pub fn contains(self, index: usize) -> bool {
        index % self.count == self.first
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    /// Parses `I/N`. Shard 0 is the same as shard N, so the shards may be numbered from 0 or from 1.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(i, n)| Some((i.trim().parse().ok()?, n.trim().parse().ok()?)));
        match numbers {
            Some((number, count @ 1..)) if number <= count => {
                Ok(Self { first: usize::checked_sub(number, 1).unwrap_or(count - 1), count })
            }
            _ => Err("write it as I/N with I no more than N, like 2/8"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_counted_from_0_or_from_1_hold_each_job_once() {
        for (count, first) in itertools::iproduct!(1..6, 0..2) {
            let shards: Vec<Shard> = (first..first + count).map(|i| format!("{i}/{count}").parse().unwrap()).collect();
            assert!((0..20).all(|job| shards.iter().filter(|shard| shard.contains(job)).count() == 1));
        }
        assert!("1/3".parse::<Shard>().unwrap().contains(0));
        assert!(["4/3", "0/0", "-1/3", "2", "a/b", "1/2/3"].iter().all(|text| text.parse::<Shard>().is_err()));
    }
}
