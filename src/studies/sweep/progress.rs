//! Counting a sweep's runs by their outcome.

use itertools::Itertools;

use super::outcome::Outcome;
use super::row::Row;

pub(crate) struct Progress {
    pub ok: usize,
    /// Each names its run and the cause.
    pub failures: Vec<String>,
    pub missing: usize,
    /// What was assumed in reading files, once each.
    pub notices: Vec<String>,
    /// Each type of field and its number of runs, the commonest first.
    pub types: Vec<(String, usize)>,
}

impl Progress {
    pub(super) fn of(rows: &[Row]) -> Self {
        let with_status = |status| rows.iter().filter(|row| row.status() == status).count();
        let notices = rows.iter().flat_map(|row| match &row.outcome {
            Some(Outcome::Ok { notices, .. }) => notices.as_slice(),
            _ => &[],
        });
        let types = rows.iter().filter_map(Row::type_name).counts().into_iter();
        Self {
            ok: with_status("ok"),
            failures: rows.iter().filter_map(|row| Some(format!("{}: {}", row.job.describe(), row.error()?))).collect(),
            missing: with_status("missing"),
            notices: notices.unique().cloned().collect(),
            types: (types.sorted_by_key(|&(name, count)| (std::cmp::Reverse(count), name)))
                .map(|(name, count)| (name.to_owned(), count))
                .collect(),
        }
    }

    /// The runs without a result, which resuming the sweep will do.
    pub fn remaining(&self) -> usize {
        self.failures.len() + self.missing
    }

    /// For example, `12 runs: 7 barchan, 4 transverse, 1 failed`
    pub fn summary(&self) -> String {
        let types = self.types.iter().map(|(name, count)| (name.as_str(), *count));
        let all = types.chain([("failed", self.failures.len()), ("missing", self.missing)]);
        let parts = all.filter(|&(_, count)| count > 0).map(|(name, count)| format!("{count} {name}")).join(", ");
        match self.ok + self.remaining() {
            0 => "No runs".to_owned(),
            1 => format!("1 run: {parts}"),
            runs => format!("{runs} runs: {parts}"),
        }
    }
}
