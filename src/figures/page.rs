//! What the web pages and SVG figures share. Their text is escaped by `maud`.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use maud::{DOCTYPE, Markup, PreEscaped, html};

const STYLE: &str = "
body { font: 16px/1.45 system-ui, sans-serif; color: #2b2420; background: #fdfaf5; max-width: 70rem;
  margin: 2rem auto; padding: 0 1rem }
h2 { margin: 3rem 0 0; padding-top: 1rem; border-top: 2px solid #d9c7a8; font-size: 1.2rem }
a { color: #0b5c8f }
figcaption, .aside { color: #6b5f54; font-size: .9rem }
";

/// A whole HTML page. `own_style` is CSS that follows the shared style.
pub(crate) fn render(title: &str, own_style: &'static str, body: &Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(STYLE)) (PreEscaped(own_style)) }
            }
            body { h1 { (title) } (body) }
        }
    };
    page.into_string()
}

pub(crate) fn data_url(media_type: &str, bytes: &[u8]) -> String {
    format!("data:{media_type};base64,{}", STANDARD.encode(bytes))
}

/// Replaces control characters, and the others that XML forbids even when escaped, with spaces.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ")
}
