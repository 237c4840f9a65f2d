// The JSON and XML benchmarks.

import { attached, npm, type Peer } from "./peer.ts";

type Jsonata = (expression: string) => { evaluate(input: unknown): Promise<number> };

export const jsonata: Peer = async () => {
  const [{ default: compile }, file] = await Promise.all([npm<{ default: Jsonata }>("jsonata"), attached("orders.json")]);
  return async () => String(await compile('$sum($[status = "shipped"].total)').evaluate(JSON.parse(await file.text())));
};

export const plainJson: Peer = async () => {
  const file = await attached("orders.json");
  return async () => {
    const orders = JSON.parse(await file.text()) as { status: string; total: number }[];
    return String(orders.reduce((sum, order) => (order.status === "shipped" ? sum + order.total : sum), 0));
  };
};

interface FontoXPath {
  evaluateXPathToStrings(query: string, context: Node, facade: null, variables: null, options: object): string[];
}

const PURCHASES = `
  let $sold := /site/closed_auctions/closed_auction
  for $p in /site/people/person
  let $id := string($p/@id)
  return concat($p/name, " ", count($sold[buyer/@person = $id]))`;

export const fontoXPath: Peer = async () => {
  const [xpath, file] = await Promise.all([npm<FontoXPath>("fontoxpath"), attached("auction.xml")]);
  return async () => {
    const site = new DOMParser().parseFromString(await file.text(), "application/xml");
    return xpath.evaluateXPathToStrings(PURCHASES, site, null, null, { language: "XQuery3.1" }).join("\n");
  };
};
