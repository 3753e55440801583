//! The findings as one HTML page that needs no other file.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::check::Verdict;
use super::figure::{Figure, Format};
use super::results::tally;
use super::{Finding, Size};

const STYLE: &str = "
body { font: 16px/1.45 system-ui, sans-serif; color: #2b2420; background: #fdfaf5; max-width: 70rem;
  margin: 2rem auto; padding: 0 1rem }
h2 { margin: 3rem 0 0; padding-top: 1rem; border-top: 2px solid #d9c7a8; font-size: 1.2rem }
a { color: #0b5c8f }
table { border-collapse: collapse; width: 100%; table-layout: fixed; overflow-wrap: break-word }
th, td { text-align: left; vertical-align: top; padding: .3rem .6rem; border-bottom: 1px solid #e2d8c8 }
th[colspan] { padding-top: 1.2rem }
col.id { width: 3.5rem }
col.what { width: 30% }
col.judged { width: 9rem }
.verdict { padding: .1rem .5rem; border-radius: .3rem; white-space: nowrap; font-size: .9rem; background: #e6e1d8 }
.agrees { background: #cfe6f5 }
.differs { background: #f8d2b4 }
.figures { display: grid; grid-template-columns: repeat(6, 1fr); gap: 1rem; margin-top: 1rem }
figure { margin: 0; grid-column: span 2 }
figure.plot { grid-column: span 3 }
img { width: 100% }
figcaption, .aside { color: #6b5f54; font-size: .9rem }
@media (max-width: 45rem) {
  body, .verdict { font-size: .8rem }
  .verdict { white-space: normal }
  col.judged { width: 5rem }
  figure { grid-column: span 3 }
  figure.plot { grid-column: span 6 }
}
";

pub(super) fn render(findings: &[Finding]) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { "Barchan against the papers" }
                style { (PreEscaped(STYLE)) }
            }
            body {
                h1 { "Barchan against the papers" }
                p {
                    (tally(findings)) ". A claim agrees when each of its checks is within its tolerance. Our value is "
                    "the mean over the seeds, with the least and the greatest in brackets. Times t are in steps, and "
                    "pictures show the first seed with north up."
                    @if findings.iter().any(|finding| finding.size == Size::Quick) {
                        " This was a quick run on small lattices, so what depends on size is shown and not judged."
                    }
                }
                (overview(findings))
                @for finding in findings { (section(finding)) }
            }
        }
    };
    page.into_string()
}

/// Every claim under its paper, with the numbers of each check that differs.
fn overview(findings: &[Finding]) -> Markup {
    let paper = |finding: &Finding| finding.claim.source.split(',').next();
    html! {
        table id="claims" {
            colgroup { col.id; col; col.judged; }
            @for findings in findings.chunk_by(|a, b| paper(a) == paper(b)) {
                tr { th colspan="3" { (paper(&findings[0]).unwrap_or_default()) } }
                @for finding in findings {
                    @let Finding { claim, evidence, size } = finding;
                    tr {
                        td { a href={ "#" (claim.id) } { (claim.id) } }
                        td {
                            (claim.statement)
                            @for check in evidence.checks.iter().filter(|check| check.verdict(*size) == Verdict::Differs) {
                                div.aside { (check.what) ": " (check.ours) ". Paper: " (check.paper) "." }
                            }
                        }
                        td { (badge(finding.verdict())) }
                    }
                }
            }
        }
    }
}

fn section(finding: &Finding) -> Markup {
    let Finding { claim, evidence, size } = finding;
    html! {
        h2 id=(claim.id) { (claim.id) ". " (claim.statement) " " (badge(finding.verdict())) }
        p.aside { (claim.source) ". Run: " (evidence.setup) ". " a href="#claims" { "All claims" } }
        table {
            colgroup { col.what; col; col; col; col.judged; }
            tr { th { "Check" } th { "Paper" } th { "Ours" } th { "Tolerance" } th { "Verdict" } }
            @for check in &evidence.checks {
                tr {
                    td { (check.what) } td { (check.paper) } td { (check.ours) } td { (check.tolerance) }
                    td { (badge(check.verdict(*size))) }
                }
            }
        }
        div.figures {
            @for figure in &evidence.figures {
                figure.plot[figure.format == Format::Svg] {
                    img src=(data_url(figure)) alt=(figure.caption);
                    figcaption { (figure.caption) }
                }
            }
        }
    }
}

fn badge(verdict: Verdict) -> Markup {
    html! { span.verdict.agrees[verdict == Verdict::Agrees].differs[verdict == Verdict::Differs] { (verdict.name()) } }
}

fn data_url(figure: &Figure) -> String {
    let media_type = match figure.format {
        Format::Png => "image/png",
        Format::Svg => "image/svg+xml",
    };
    format!("data:{media_type};base64,{}", STANDARD.encode(figure.preview.as_ref().unwrap_or(&figure.bytes)))
}
