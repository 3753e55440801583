mod motion;
mod shapes;
mod still;
mod types;
mod winds;
