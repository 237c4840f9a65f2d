//! Runs generated `select` queries over tables with empty cells, and compares their rows with SQLite's.
//!
//! `SEED=1000 PROGRAMS=500 cargo test --test queries` tries others.

use fastrand::Rng;
use liftlab_tests::{Engine, run, setting};
use rusqlite::Connection;
use rusqlite::types::Value;

const QUERIES_PER_PROGRAM: usize = 12;
const TABLES: [&str; 3] = ["a", "b", "c"];

#[test]
fn generated_queries_agree_with_sqlite() {
    let first = setting("SEED", 0);
    for seed in first..first + setting("PROGRAMS", 6) {
        let mut generator = Generator { rng: Rng::with_seed(seed), variables: Vec::new() };
        let database = Connection::open_in_memory().unwrap();
        let tables = TABLES.map(|name| (format!("{name}.csv"), generator.table(name, &database)));
        let files: Vec<_> = tables.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect();
        let queries: Vec<_> = (0..QUERIES_PER_PROGRAM).map(|_| generator.query()).collect();

        let mut program: String = TABLES.map(|name| format!("var {name} = Load(\"{name}.csv\");\n")).concat();
        program.extend(queries.iter().map(|query| format!("Console.WriteLine({});\n", query.text.xen)));
        for engine in [Engine::Reference, Engine::Optimised] {
            let outcome = run("main.xen", &program, &files, engine);
            assert_eq!(outcome.out.lines().count(), queries.len(), "seed {seed}: {}", outcome.err);
            for (query, found) in queries.iter().zip(outcome.out.lines()) {
                let Text { xen, sql } = &query.text;
                assert_eq!(found, query.expected(&database), "seed {seed}, {engine:?}\n{xen}\n{sql}\n{tables:#?}");
            }
        }
    }
}

/// One piece of a query, in both languages.
#[derive(Clone, Default)]
struct Text {
    xen: String,
    sql: String,
}

impl Text {
    fn same(text: impl ToString) -> Self {
        Self { xen: text.to_string(), sql: text.to_string() }
    }

    /// Puts the parts in place of `$0`, `$1` and so on.
    fn fill(xen: &str, sql: &str, parts: &[&Text]) -> Self {
        let mut text = Self { xen: xen.to_owned(), sql: sql.to_owned() };
        for (index, part) in parts.iter().enumerate() {
            let hole = format!("${index}");
            text = Self { xen: text.xen.replace(&hole, &part.xen), sql: text.sql.replace(&hole, &part.sql) };
        }
        text
    }

    fn append(&mut self, xen: &str, sql: &str, parts: &[&Text]) {
        let more = Self::fill(xen, sql, parts);
        self.xen += &more.xen;
        self.sql += &more.sql;
    }

    fn list(items: &[Text]) -> Self {
        let join = |side: fn(&Text) -> &str| items.iter().map(side).collect::<Vec<_>>().join(", ");
        Self { xen: join(|item| &item.xen), sql: join(|item| &item.sql) }
    }
}

/// SQL does not say which of two equal rows `distinct` keeps, so it and `top` are applied to SQLite's ordered rows.
struct Query {
    text: Text,
    distinct: bool,
    top: usize,
}

impl Query {
    fn expected(&self, database: &Connection) -> String {
        let mut statement = database.prepare(&self.text.sql).unwrap();
        let columns = statement.column_count();
        let cell = |value| match value {
            Value::Integer(number) => number.to_string(),
            Value::Real(number) => number.to_string(),
            Value::Text(text) => text,
            Value::Null | Value::Blob(_) => String::new(),
        };
        let mut rows = Vec::new();
        let mut cursor = statement.query([]).unwrap();
        while let Some(row) = cursor.next().unwrap().filter(|_| rows.len() < self.top) {
            let cells: Vec<_> = (0..columns).map(|at| format!("c{at} = {}", cell(row.get_unwrap(at)))).collect();
            let row = format!("({})", cells.join(", "));
            if !(self.distinct && rows.contains(&row)) {
                rows.push(row);
            }
        }
        format!("[{}]", rows.join(", "))
    }
}

struct Generator {
    rng: Rng,
    /// The range variables in scope.
    variables: Vec<String>,
}

impl Generator {
    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.rng.usize(..options.len())]
    }

    /// `id` is the row's position. The first row is full, so that each column's type can be inferred.
    fn table(&mut self, name: &str, database: &Connection) -> String {
        database.execute(&format!("create table {name} (id int, k int, n int, r real, s text)"), []).unwrap();
        let mut csv = "id,k,n,r,s\n".to_owned();
        for id in 0..self.rng.usize(1..9) {
            let mut cells = [
                self.rng.i32(0..4).to_string(),
                self.rng.i32(-3..9).to_string(),
                self.pick(if id == 0 { &["0.5"] } else { &["0.5", "1", "2", "2.25"] }).to_owned(),
                self.pick(&["ant", "Bee", "cat"]).to_owned(),
            ];
            cells.iter_mut().filter(|_| id > 0 && self.rng.u8(..4) == 0).for_each(String::clear);
            csv += &format!("{id},{}\n", cells.join(","));
            let cells = cells.map(|cell| Some(cell).filter(|cell| !cell.is_empty()));
            database.execute(&format!("insert into {name} values ({id}, ?, ?, ?, ?)"), cells).unwrap();
        }
        csv
    }

    fn column(&mut self, columns: &[&str]) -> Text {
        let variable = self.variables[self.rng.usize(..self.variables.len())].clone();
        Text::same(format!("{variable}.{}", self.pick(columns)))
    }

    fn number(&mut self) -> Text {
        let column = self.column(&["id", "k", "n", "r"]);
        match self.rng.u8(..6) {
            0 => Text::fill("($0 + $1)", "($0 + $1)", &[&column, &self.number()]),
            1 => Text::fill("($0 * 2)", "($0 * 2)", &[&column]),
            2 => Text::fill("($0 ?? 1)", "coalesce($0, 1)", &[&column]),
            _ => column,
        }
    }

    fn value(&mut self) -> Text {
        if self.rng.u8(..4) == 0 { self.column(&["s"]) } else { self.number() }
    }

    /// Between `variable` and what is in scope.
    fn equality(&mut self, variable: &str) -> Text {
        let mut sides = match self.rng.u8(..4) {
            0 => [Text::same(format!("{variable}s")), self.column(&["s"])],
            _ => [Text::same(format!("{variable}{}", self.pick(&["id", "k", "k", "n", "r"]))), self.number()],
        };
        self.rng.shuffle(&mut sides);
        Text::fill("$0 == $1", "$0 = $1", &[&sides[0], &sides[1]])
    }

    fn condition(&mut self) -> Text {
        let comparison = self.pick(&["$0 < $1", "$0 >= $1", "$0 != $1", "$0 == $1"]);
        match self.rng.u8(..10) {
            0 => Text::fill("($0 && $1)", "($0 and $1)", &[&self.condition(), &self.condition()]),
            1 => Text::fill("($0 || $1)", "($0 or $1)", &[&self.condition(), &self.condition()]),
            2 => Text::fill("!($0)", "not ($0)", &[&self.condition()]),
            3 => Text::fill("$0 == null", "$0 is null", &[&self.column(&["k", "s"])]),
            4 => Text::fill("$0 == \"ant\"", "$0 = 'ant'", &[&self.column(&["s"])]),
            5 => Text::fill(comparison, comparison, &[&self.number(), &self.number()]),
            _ => Text::fill(comparison, comparison, &[&self.number(), &Text::same(self.rng.i32(0..4))]),
        }
    }

    fn aggregate(&mut self) -> Text {
        let number = self.column(&["id", "k", "n", "r"]);
        match self.rng.u8(..8) {
            0 => Text::fill("Count(x0)", "count(*)", &[]),
            1 => Text::fill("Count($0)", "count($0)", &[&self.column(&["n", "s"])]),
            2 => Text::fill("Sum($0 * 2)", "coalesce(sum($0 * 2), 0)", &[&number]),
            3 => Text::fill("Avg($0)", "avg($0)", &[&number]),
            4 => Text::fill("Min($0)", "min($0)", &[&self.column(&["n", "r", "s"])]),
            5 => Text::fill("Max($0)", "max($0)", &[&self.column(&["n", "r", "s"])]),
            6 => Text::fill("Count(Distinct($0))", "count(distinct $0)", &[&number]),
            _ => Text::fill("Sum($0)", "coalesce(sum($0), 0)", &[&number]),
        }
    }

    /// A query or a filter that depends on the current row.
    fn nested(&mut self) -> Text {
        let table = Text::same(self.pick(&TABLES));
        let parts = [&table, &self.equality("y.")];
        match self.rng.u8(..3) {
            0 => Text::fill("Count(select y from y in $0 where $1)", "(select count(*) from $0 y where $1)", &parts),
            1 => Text::fill("Max(select y.n from y in $0 where $1)", "(select max(y.n) from $0 y where $1)", &parts),
            _ => {
                let text = Text::fill("Min($0[$1].id)", "(select min(y.id) from $0 y where $1)", &parts);
                Text { xen: text.xen.replace("y.", self.pick(&["", "it."])), ..text }
            }
        }
    }

    fn sources(&mut self) -> Text {
        self.variables = vec!["x0".to_owned()];
        let mut text = Text::fill(" from x0 in $0", " from $0 x0", &[&Text::same(self.pick(&TABLES))]);
        let mut filters = Vec::new();
        for index in 1..self.rng.usize(1..4) {
            let (variable, table) = (Text::same(format!("x{index}")), Text::same(self.pick(&TABLES)));
            let mut on = self.equality(&format!("x{index}."));
            if self.rng.u8(..4) == 0 {
                on.append(" && $0", " and $0", &[&self.equality(&format!("x{index}."))]);
            }
            self.variables.push(variable.xen.clone());
            match self.rng.u8(..6) {
                0 => on = self.condition(),
                1 => on.append(" && $0", " and $0", &[&self.condition()]),
                _ => {}
            }
            match self.rng.u8(..3) {
                0 => text.append(" join $0 in $1 on $2", " join $1 $0 on $2", &[&variable, &table, &on]),
                1 => text.append(" left join $0 in $1 on $2", " left join $1 $0 on $2", &[&variable, &table, &on]),
                _ => {
                    text.append(", $0 in $1", " join $1 $0", &[&variable, &table]);
                    filters.push(on);
                }
            }
        }
        filters.extend(self.rng.bool().then(|| self.condition()));
        self.rng.shuffle(&mut filters);
        for (index, filter) in filters.iter().enumerate() {
            let (xen, sql) = if index == 0 { (" where $0", " where $0") } else { (" && $0", " and $0") };
            text.append(xen, sql, &[filter]);
        }
        text
    }

    fn query(&mut self) -> Query {
        let mut clauses = self.sources();
        // The place of a row in the nested loops, which is Xen's order where SQL leaves it open.
        let place = |place, variable| format!("({place}) * 10 + coalesce({variable}.id, 0)");
        let mut place = self.variables.iter().fold("0 + 0".to_owned(), place);
        let mut items: Vec<_> = (0..self.rng.usize(1..3)).map(|_| self.value()).collect();
        if self.rng.u8(..5) < 2 {
            clauses.append(" group by $0", " group by $0", &[&Text::list(&items)]);
            // An aggregate of a key would be of the key alone, as it is not a stream.
            let is_of_key = |aggregate: &Text, keys: &[Text]| {
                keys.iter().any(|key| aggregate.xen.contains(key.xen.trim_matches(['(', ')'])))
            };
            let aggregates: Vec<_> = (0..3).map(|_| self.aggregate()).filter(|it| !is_of_key(it, &items)).collect();
            items.extend(aggregates);
            if self.rng.u8(..3) == 0 {
                clauses.append(" having Count(x0) > 1", " having count(*) > 1", &[]);
            }
            place = format!("min({place})");
        } else if self.rng.u8(..3) == 0 {
            items.push(self.nested());
        }
        let mut order = Vec::new();
        for _ in 0..self.rng.usize(0..3) {
            let index = self.rng.usize(..items.len());
            let key = if self.rng.bool() { Text::same(format!("c{index}")) } else { items[index].clone() };
            let direction = self.pick(&["$0", "$0 asc", "$0 desc"]);
            order.push(Text::fill(direction, direction, &[&key]));
        }
        if order.is_empty() {
            clauses.append("", &format!(" order by {place}"), &[]);
        } else {
            clauses.append(" order by $0", &format!(" order by $0, {place}"), &[&Text::list(&order)]);
        }
        for (index, item) in items.iter_mut().enumerate() {
            item.append(&format!(" as c{index}"), &format!(" as c{index}"), &[]);
        }
        let (distinct, top) = (self.rng.u8(..4) == 0, (self.rng.u8(..4) == 0).then(|| self.rng.usize(0..5)));
        let limits = [if distinct { "distinct " } else { "" }, &top.map_or(String::new(), |top| format!("top {top} "))];
        let text =
            Text::fill(&format!("select {}$0$1", limits.concat()), "select $0$1", &[&Text::list(&items), &clauses]);
        Query { text, distinct, top: top.unwrap_or(usize::MAX) }
    }
}
