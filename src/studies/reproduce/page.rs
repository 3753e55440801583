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
h2 { margin: 2.5rem 0 0; font-size: 1.2rem }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; vertical-align: top; padding: .3rem .6rem; border-bottom: 1px solid #e2d8c8 }
.verdict { padding: .1rem .5rem; border-radius: .3rem; white-space: nowrap; font-size: .9rem; background: #e6e1d8 }
.agrees { background: #cfe6f5 }
.differs { background: #f8d2b4 }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(20rem, 1fr)); gap: 1rem; margin-top: 1rem }
figure { margin: 0 }
img { width: 100% }
figcaption, .source { color: #6b5f54; font-size: .9rem }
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
                    (tally(findings)) ". Our value is the mean over the seeds, with the least and the greatest in "
                    "brackets. A claim agrees when each of its checks is within its tolerance."
                    @if findings.iter().any(|finding| finding.size == Size::Quick) {
                        " This was a quick run on small lattices, so what depends on size is shown and not judged."
                    }
                }
                table {
                    tr { th { "Id" } th { "Claim" } th { "Verdict" } }
                    @for finding in findings {
                        tr {
                            td { a href={ "#" (finding.claim.id) } { (finding.claim.id) } }
                            td { (finding.claim.statement) }
                            td { (badge(finding.verdict())) }
                        }
                    }
                }
                @for finding in findings { (section(finding)) }
            }
        }
    };
    page.into_string()
}

fn section(finding: &Finding) -> Markup {
    let Finding { claim, evidence, size } = finding;
    html! {
        h2 id=(claim.id) { (claim.id) ". " (claim.statement) " " (badge(finding.verdict())) }
        p.source { (claim.source) ". Run: " (evidence.setup) "." }
        table {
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
                figure { img src=(data_url(figure)) alt=(figure.caption); figcaption { (figure.caption) } }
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
