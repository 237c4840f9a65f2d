//! What the program has written. All of it is kept, but only the two ends of a long text are drawn.

use std::cell::RefCell;

use web_sys::Element;
use yew::prelude::*;

use crate::shared::Shared;
use crate::{glue, words};

/// In bytes. A browser takes too long to lay out more, many times a second.
const DRAWN_WHOLE: usize = 120_000;
const DRAWN_OF_EACH_END: usize = 8_000;

#[derive(Clone, Default, PartialEq)]
pub struct Console {
    text: Shared<RefCell<String>>,
    /// The text grows in place, so this is what tells one moment from the next.
    length: usize,
}

impl Console {
    pub fn push(&mut self, text: String) {
        self.text.borrow_mut().push_str(&text);
        self.length += text.len();
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    fn drawn(&self) -> String {
        let text = self.text.borrow();
        if text.len() <= DRAWN_WHOLE {
            return text.clone();
        }
        let head = &text[..text.floor_char_boundary(DRAWN_OF_EACH_END)];
        let tail = &text[text.floor_char_boundary(text.len() - DRAWN_OF_EACH_END)..];
        let head = head.rsplit_once('\n').map_or(head, |(lines, _)| lines);
        let tail = tail.split_once('\n').map(|(_, lines)| lines).filter(|lines| !lines.is_empty()).unwrap_or(tail);
        let hidden = words::size((text.len() - head.len() - tail.len()) as f64);
        format!("{head}\n\n⋯ {hidden} not shown ⋯\n\n{tail}")
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub console: Console,
}

#[component]
pub fn ConsoleView(Props { console }: &Props) -> Html {
    let node = use_node_ref();
    // It follows the end of the text, as a terminal does, unless the reader has scrolled away from there.
    let is_at_end = |log: Element| log.scroll_height() - log.scroll_top() - log.client_height() < 24;
    let follows = node.cast().is_none_or(is_at_end);
    use_effect({
        let node = node.clone();
        move || {
            if let Some(log) = node.cast::<Element>().filter(|_| follows) {
                log.set_scroll_top(log.scroll_height());
            }
        }
    });
    let text = console.text.clone();
    let download = move |_| glue::download("output.txt", "text/plain", &text.borrow().as_bytes().into());
    html! {
        <>
            <pre class="console" role="log" aria-label="Console output" tabindex={(!console.is_empty()).then_some("0")} ref={node}>
                if !console.is_empty() { {console.drawn()} }
            </pre>
            if console.length > DRAWN_WHOLE {
                <p class="console-cut">
                    {"The middle of this output is not shown. "}
                    <button class="link-button" onclick={download}>
                        {format!("Download all {}", words::size(console.length as f64))}
                    </button>
                </p>
            }
        </>
    }
}
