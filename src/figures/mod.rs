//! What is drawn or reported without a window.

pub(crate) mod airflow;
pub(crate) mod movie;
pub(crate) mod page;
pub(crate) mod relief;
pub(crate) mod report;
pub(crate) mod sampling;
pub(crate) mod series;
pub(crate) mod space_time;
pub(crate) mod summary;
pub(crate) mod wind;
