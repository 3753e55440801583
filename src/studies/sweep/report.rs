//! The files that are made from a sweep's runs, and the page that shows them.

use std::io::Write;
use std::path::Path;

use maud::html;

use super::plan::Plan;
use super::progress::Progress;
use super::row::Row;
use super::{figures, table};
use crate::figures::page;
use crate::storage::{WriteError, write_atomically};

pub(crate) const PAGE: &str = "index.html";
const TABLE: &str = "results.csv";
const CONTACT_SHEET: &str = "contact-sheet.svg";
const PHASE_DIAGRAM: &str = "phase-diagram.svg";
pub(super) const FILES: [&str; 4] = [TABLE, CONTACT_SHEET, PHASE_DIAGRAM, PAGE];

pub(super) fn write(folder: &Path, plan: &Plan, rows: &[Row]) -> Result<(), WriteError> {
    let save = |name: &str, text: String| write_atomically(&folder.join(name), |file| file.write_all(text.as_bytes()));
    write_atomically(&folder.join(TABLE), |file| table::encode(file, plan, rows))?;
    save(PHASE_DIAGRAM, figures::phase_diagram(plan, rows))?;
    save(CONTACT_SHEET, figures::contact_sheet(folder, plan, rows))?;
    save(PAGE, render(plan, &Progress::of(rows)))
}

fn render(plan: &Plan, progress: &Progress) -> String {
    let body = html! {
        p { (progress.summary()) ". " a href=(TABLE) { (TABLE) } " has every measurement." }
        h2 { "Phase diagram" }
        p.aside {
            "The commonest type among the seeds. Each type's colour is as wide as its share of them. "
            "A question mark means that the type is unsure."
        }
        object data=(PHASE_DIAGRAM) type="image/svg+xml" {}
        h2 { "Contact sheet" }
        p.aside { "Each run at its last step, with north up." }
        // An `img` would not load the pictures that a large sheet links to.
        object data=(CONTACT_SHEET) type="image/svg+xml" {}
        @for (heading, lines) in [("Failed runs", &progress.failures), ("Files read", &progress.notices)] {
            @if !lines.is_empty() { h2 { (heading) } ul { @for line in lines { li { (line) } } } }
        }
    };
    page::render(&format!("A sweep of {}", plan.title), "object { max-width: 100% }", &body)
}
