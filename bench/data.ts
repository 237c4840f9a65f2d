// The data files and long programs that are measured. They are the same on every run.

const REGIONS = ["Africa", "Americas", "Arctic", "Asia", "Europe", "Oceania"];
const SEGMENTS = ["charity", "government", "home", "retail", "school"];
const STATUSES = ["cancelled", "open", "paid", "shipped"];
const WORDS = "amber birch cedar delta ember fjord grove harbour island juniper kestrel larch meadow north".split(" ");
const CUSTOMERS = 10_000;

class Random {
  private state = 1;

  below(limit: number): number {
    this.state = (this.state * 48271) % 2147483647;
    return this.state % limit;
  }

  pick(choices: string[]): string {
    return choices[this.below(choices.length)];
  }

  words(count: number): string {
    return times(count, () => this.pick(WORDS)).join(" ");
  }

  /** In quarters, so that sums are exact in any order. */
  price(): number {
    return (1 + this.below(2000)) / 4;
  }
}

const times = <T>(count: number, make: (index: number) => T): T[] => Array.from({ length: count }, (_, i) => make(i));
const csv = (header: string, rows: (string | number)[][]) => `${header}\n${rows.map((row) => row.join()).join("\n")}\n`;

function sales(count: number): string {
  const r = new Random();
  const row = (id: number) => [id, r.below(CUSTOMERS), r.pick(REGIONS), r.words(2), 1 + r.below(9), r.price()];
  return csv("id,customer,region,product,quantity,price", times(count, row));
}

function customers(): string {
  const r = new Random();
  const row = (id: number) => [id, `${r.words(1)} ${id}`, r.pick(SEGMENTS)];
  return csv("id,name,segment", times(CUSTOMERS, row));
}

function orders(): string {
  const r = new Random();
  const item = () => ({ sku: `${r.words(1)}-${r.below(1000)}`, quantity: 1 + r.below(9), price: r.price() });
  const order = (id: number) => ({
    id,
    customer: { name: r.words(2), region: r.pick(REGIONS) },
    status: r.pick(STATUSES),
    total: r.price(),
    items: times(1 + r.below(4), item),
  });
  return JSON.stringify(times(221_000, order));
}

/** Shaped like the XMark auction site: most of it is descriptions, which the query does not need. */
function auction(): string {
  const r = new Random();
  const [items, people, auctions] = [2240, 1000, 400];
  const description = () => `<description>${times(3, () => `<text>${r.words(50)}</text>`).join("")}</description>`;
  const item = (id: number) =>
    `<item id="item${id}"><name>${r.words(3)}</name><location>${r.pick(REGIONS)}</location>${description()}</item>`;
  const person = (id: number) =>
    `<person id="person${id}"><name>${r.words(2)}</name><email>person${id}@example.org</email>
     <address><street>${r.below(99)} ${r.words(2)}</street><city>${r.words(1)}</city></address>
     <watches>${times(1 + r.below(24), () => `<watch item="item${r.below(items)}"/>`).join("")}</watches></person>`;
  const sale = () =>
    `<closed_auction><seller person="person${r.below(people)}"/><buyer person="person${r.below(people)}"/>
     <itemref item="item${r.below(items)}"/><price>${r.price()}</price>${description()}</closed_auction>`;
  const list = (tag: string, elements: string[]) => `<${tag}>\n${elements.join("\n")}\n</${tag}>`;
  return list("site", [
    list("items", times(items, item)),
    list("people", times(people, person)),
    list("closed_auctions", times(auctions, sale)),
  ]);
}

export const DATA: Record<string, () => string> = {
  "sales.csv": () => sales(1_000_000),
  "sales-tenth.csv": () => sales(100_000),
  "customers.csv": customers,
  "orders.json": orders,
  "auction.xml": auction,
};

/** A Xen program of about this many lines, with classes, generators, filters and lifted calls. All of it runs. */
export function longProgram(lines: number): string {
  const part = (n: number) => `class Item${n} {
  string name;
  int size;
  maybe<double> weight;
  Item${n}(string name, int size) { this.name = name; this.size = size; }
}
sequence<Item${n}> Items${n}(int count) {
  for (int i = 0; i < count; i++) {
    if (i % 7 == ${n % 7}) continue;
    yield return new Item${n}($"item {i}", i * ${n + 1});
  }
}
long Report${n}() {
  var large = Items${n}(20)[size > ${n}];
  var total = Sum(large.size) + Count(large.name.ToUpper());
  foreach (var item in large) total += (long)(item.weight ?? 1.0);
  return total;
}
sum += Report${n}();
`;
  const parts = times(Math.round(lines / 20), part);
  return `long sum = 0;\n${parts.join("\n")}\nConsole.WriteLine(sum);\n`;
}
