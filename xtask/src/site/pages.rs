//! The HTML pages around the app, and the security policy that every page carries.

use std::path::Path;

use crate::{Result, shell};

/// In a `<meta>` tag, since a static host may not let us set headers. `wasm-unsafe-eval` allows Wasm and no `eval`.
const POLICY: &str = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; \
    connect-src 'self'; style-src 'self'; font-src 'self'; img-src 'self' data: blob:; frame-src 'self'; \
    base-uri 'none'; form-action 'none'";

pub fn write(site: &Path, playground: &str, assets: &str) -> Result {
    let playground = finish(playground, assets)?;
    shell::write(&site.join("index.html"), &playground)?;
    shell::write(&site.join("embed.html"), playground.replacen("<html", "<html data-layout=\"snippet\"", 1))?;
    shell::write(&site.join("embed-compiler.html"), finish(&shell::read("frontend/embed-compiler.html")?, assets)?)
}

/// Adds the policy, and points the head's relative links into `assets`.
pub fn finish(html: &str, assets: &str) -> Result<String> {
    let (head, body) = html.split_once("</head>").ok_or("a page has no </head>")?;
    let mut head = head.replace("=\"./", "=\"");
    for attribute in [" href=\"", " src=\""] {
        head = head.replace(attribute, &format!("{attribute}{assets}/"));
    }
    let charset = head.find("<meta charset").ok_or("a page has no <meta charset>")?;
    let after_charset = charset + head[charset..].find('>').map_or(0, |end| end + 1);
    head.insert_str(after_charset, &format!("\n<meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">"));
    Ok(format!("{head}</head>{body}"))
}
