//! The HTML that Share offers to a page's author.

use share_links::Project;

use super::site_url;

/// `linked` are the names of data files that the author must put beside their page.
pub fn snippet(project: &Project, linked: &[&str]) -> String {
    let mut html = format!("<script type=\"module\" src=\"{}embed.js\"></script>\n", site_url());
    let mut linked = linked.to_vec();
    let mut code = "";
    for file in &project.files {
        match str::from_utf8(&file.bytes) {
            Ok(text) if file.name == project.main => code = text,
            Ok(text) => {
                html += &format!("<pre data-file=\"{}\"><code>{}</code></pre>\n", attribute(&file.name), escape(text))
            }
            Err(_) => linked.push(&file.name),
        }
    }
    let urls: Vec<String> = linked.iter().map(|name| js_sys::encode_uri_component(name).into()).collect();
    let options = [
        ("language", crate::project::is_elotos(&project.main).then(|| "elotos".to_owned())),
        ("files", Some(urls.join(" ")).filter(|urls| !urls.is_empty())),
        ("view", project.view.clone()),
        ("eval", project.eval.clone()),
    ];
    let options =
        options.iter().filter_map(|(name, value)| Some(format!(" {name}=\"{}\"", attribute(value.as_ref()?))));
    let (options, code) = (options.collect::<String>(), escape(code.trim_end()));
    html + &format!("<liftlab-snippet{options}><pre><code>{code}</code></pre></liftlab-snippet>")
}

pub fn iframe(fragment: &str) -> String {
    let source = attribute(&format!("{}embed.html?autorun{fragment}", site_url()));
    format!(
        "<iframe src=\"{source}\" title=\"Liftlab snippet\" width=\"100%\" height=\"480\" frameborder=\"0\"></iframe>"
    )
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

fn attribute(text: &str) -> String {
    escape(text).replace('"', "&quot;")
}
