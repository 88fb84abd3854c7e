//! A self-contained HTML page, without scripts.

use zweig_unify::LimitHit;

use crate::page::Page;
use crate::svg::reading_svg;
use crate::{Outcome, escape_xml};

pub(crate) const HEAD: &str = r#"<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>zweig</title>
<style>
:root { color-scheme: light dark; }
body { font-family: system-ui, sans-serif; margin: 2rem; }
section + section { border-top: 1px solid GrayText; margin-top: 2rem; }
figure { margin: 1.5rem 0; overflow-x: auto; }
figcaption { font-weight: 600; }
</style>
</head>
<body>
"#;

pub(crate) const FOOT: &str = "</body>\n</html>\n";

pub(crate) fn section(outcome: &Outcome, page: &mut Page) -> Result<(), LimitHit> {
    page.push(&format!(
        "<section>\n<h2>{}</h2>\n<p>{}</p>\n",
        escape_xml(&outcome.sentence),
        escape_xml(&outcome.status.to_string())
    ))?;
    for (number, reading) in &outcome.readings {
        page.push(&format!(
            "<figure>\n<figcaption>{}</figcaption>\n{}</figure>\n",
            escape_xml(&outcome.caption(number, reading)),
            reading_svg(reading, outcome.features)
        ))?;
    }
    page.push("</section>\n")
}
