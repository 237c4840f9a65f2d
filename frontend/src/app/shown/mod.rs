//! A value that was passed to `Show`, as a table, a tree, a drawing or a chart.

mod chart;
mod outline;
mod table;

use std::cell::RefCell;

use data_readers::{ColumnKind, OutputFormat, Shown};
use liftlab_frontend::running::PAGE_ROWS;
use yew::prelude::*;

use crate::diagram::{self, GraphView};
use crate::shared::Shared;
use crate::widgets::{Icon, Tabs, icon, select, setter};
use crate::{glue, words};

/// "Load all" stops here, since a stream may have no end.
const MOST_ROWS_AT_ONCE: u32 = 2_000_000;

const DOWNLOADS: [(OutputFormat, &str, &str, &str); 3] = [
    (OutputFormat::Csv, "CSV", "result.csv", "text/csv"),
    (OutputFormat::Json, "JSON", "result.json", "application/json"),
    (OutputFormat::Xml, "XML", "result.xml", "application/xml"),
];

#[derive(Clone, PartialEq)]
pub struct Value {
    shown: Shared<RefCell<Shown>>,
    /// The rows grow in place, so this is what tells one moment from the next.
    rows: usize,
    has_ended: bool,
}

impl Value {
    pub fn new(shown: Shown, has_ended: bool) -> Self {
        Self { rows: shown.len(), shown: Shared::new(RefCell::new(shown)), has_ended }
    }

    pub fn push(&mut self, count: u32, bytes: &[u8], has_ended: bool) {
        self.shown.borrow_mut().push(count, bytes);
        self.rows = self.shown.borrow().len();
        self.has_ended = has_ended;
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Table,
    Tree,
    Drawing,
    Chart,
}

impl Form {
    /// Those that suit the value, best first.
    fn all_for(shown: &Shown) -> Vec<Self> {
        let has = |kind| shown.columns().iter().any(|column| column.kind == kind);
        let mut forms = match (shown.is_term(), shown.is_stream()) {
            (true, false) => vec![Self::Drawing, Self::Tree],
            (true, true) => vec![Self::Table, Self::Tree, Self::Drawing],
            (false, false) => vec![Self::Tree, Self::Table],
            (false, true) => vec![Self::Table, Self::Tree],
        };
        if shown.is_stream() && has(ColumnKind::Number) {
            forms.push(Self::Chart);
        }
        forms
    }

    fn title(self) -> &'static str {
        match self {
            Self::Table => "Table",
            Self::Tree => "Tree",
            Self::Drawing => "Drawing",
            Self::Chart => "Chart",
        }
    }
}

/// The row numbers in the order that the user chose, if they chose one.
type Order = Option<Shared<Vec<u32>>>;

/// Rows that arrived after the sort keep their own places, at the end.
fn row_at(order: &Order, position: usize) -> usize {
    order.as_ref().and_then(|order| order.get(position)).map_or(position, |&row| row as usize)
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub value: Value,
    #[prop_or_default]
    pub is_loading: bool,
    /// Asks the paused stream for so many more rows.
    #[prop_or_default]
    pub pull: Option<Callback<u32>>,
    /// Whether these are only the first rows of a file.
    #[prop_or_default]
    pub is_preview: bool,
}

#[component]
pub fn ValueCard(props: &Props) -> Html {
    let value = &props.value;
    let shown = value.shown.borrow();
    let forms = use_memo((), |()| Form::all_for(&shown));
    let (chosen, sort) = (use_state_eq(|| 0), use_state_eq(|| None::<table::Sort>));
    // Sorting again for each chunk that arrives would hold up the page, so later rows wait at the end.
    let is_settled = value.has_ended || !props.is_loading;
    let order = use_memo((*sort, is_settled.then_some(value.rows)), |(sort, _)| {
        sort.map(|sort| Shared::new(shown.sorted(sort.column, sort.is_descending)))
    });
    let (value, order) = (value.clone(), (*order).clone());
    let footer = footer(props, &order);
    let type_name = shown.type_name();
    let tabs: Vec<_> = forms.iter().map(|form| Html::from(form.title())).collect();
    html! {
        <div class="shown">
            <div class="shown-bar row">
                <Tabs label="Show as" pills=true {tabs} selected={*chosen} on_select={setter(&chosen)} />
                <code class="shown-type" title={type_name.clone()}>{&type_name}</code>
            </div>
            {match forms[*chosen] {
                Form::Table => html! { <table::Table {value} {order} sort={*sort} on_sort={setter(&sort)} /> },
                Form::Tree => html! { <outline::Outline {value} /> },
                Form::Drawing => html! { <Drawing {value} /> },
                Form::Chart if is_settled => html! { <chart::Chart {value} {order} /> },
                Form::Chart => html! { <p class="empty">{"Waiting for the rows…"}</p> },
            }}
            {footer}
        </div>
    }
}

fn footer(Props { value, is_loading, pull, is_preview }: &Props, order: &Order) -> Html {
    let rows = words::counted(value.rows, "row");
    let extent = match (value.shown.borrow().is_stream(), value.has_ended) {
        _ if *is_preview => "A preview of the start of the file".to_owned(),
        (false, _) => String::new(),
        (true, true) => rows,
        (true, false) if *is_loading => format!("{rows} so far…"),
        (true, false) => format!("First {rows}"),
    };
    let download = |(format, title, name, media_type): (OutputFormat, &'static str, &'static str, &'static str)| {
        let (shown, order) = (value.shown.clone(), order.clone());
        let onclick = move |_| {
            let shown = shown.borrow();
            let order = order.as_ref().map(|order| &order[..]).filter(|order| order.len() == shown.len());
            glue::download(name, media_type, &shown.export(format, order).as_bytes().into());
        };
        let hint = (!value.has_ended).then_some("Only the rows loaded so far");
        html! {
            <button class="button small quiet" aria-label={format!("Download {title}")} title={hint} {onclick}>
                {icon(Icon::Download)}{title}
            </button>
        }
    };
    html! {
        <div class="shown-foot row">
            <span class="extent">{extent}</span>
            if let Some(pull) = pull.as_ref().filter(|_| !value.has_ended) {
                <button class="button small" onclick={pull.reform(|_| PAGE_ROWS)}>{"Load more"}</button>
                <button class="button small" onclick={pull.reform(|_| MOST_ROWS_AT_ONCE)}>{"Load all"}</button>
            }
            <span class="spacer" />
            if !is_preview { <span class="downloads">{for DOWNLOADS.map(download)}</span> }
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub struct ValueProps {
    value: Value,
}

#[component]
fn Drawing(ValueProps { value }: &ValueProps) -> Html {
    const MOST_CHOICES: usize = 200;
    let row = use_state_eq(|| 0);
    let shown = value.shown.borrow();
    let graph = use_memo((*row, value.rows > 0), |&(row, is_there)| {
        is_there.then(|| Shared::new(diagram::of_term(&shown.outline(row))))
    });
    let choices: Vec<_> = (1..=value.rows.min(MOST_CHOICES)).map(|number| format!("Row {number}")).collect();
    html! {
        <>
            if choices.len() > 1 { <div class="chart-axes">{select("Row to draw", choices, *row, setter(&row))}</div> }
            if let Some(graph) = (*graph).clone() { <GraphView {graph} /> }
        </>
    }
}
