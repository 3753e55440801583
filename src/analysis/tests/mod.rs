mod motion;
mod shapes;
mod single_snapshot;
mod types;
mod winds;
