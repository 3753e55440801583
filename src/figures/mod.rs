//! What is drawn or reported without a window. Nothing here touches the disk.

pub(crate) mod airflow;
pub(crate) mod filters;
pub(crate) mod page;
pub(crate) mod relief;
pub(crate) mod report;
pub(crate) mod sampling;
pub(crate) mod shadow;
pub(crate) mod space_time;
pub(crate) mod sun;
pub(crate) mod wind;
